"""The benchmark models."""

import math
from typing import Any

E, G, A, IY, IZ, J = 200e6, 80e6, 0.05, 0.02, 0.01, 0.005
FIVE_SPANS, AXLES, SPACINGS = (30, 40, 40, 40, 30), (35, 145, 145), (4.3, 4.3)


def points(count: int) -> list[list[float]]:
    """G(n): spans of 30, each rising 3, span k at a heading of 18°·sin(0.7k)."""
    joints, plan = [[0.0, 0.0, 0.0]], math.sqrt(30**2 - 3**2)
    for k in range(count):
        (x, y, z), heading = joints[-1], math.radians(18) * math.sin(0.7 * k)
        joints.append([x + plan * math.cos(heading), y + plan * math.sin(heading), z + 3])
    return joints


def girder(count: int) -> dict[str, Any]:
    return {
        "materials": {"steel": {"E": E, "G": G}},
        "sections": {"s": {"material": "steel", "A": A, "Iy": IY, "Iz": IZ, "J": J}},
        "joints": {f"J{k}": point for k, point in enumerate(points(count))},
        "supports": {f"J{k}": "pinned" for k in range(count + 1)},
        "spans": {f"S{k}": {"from": f"J{k}", "to": f"J{k + 1}", "section": "s"} for k in range(count)},
    }


def reactions_and_end_moments(count: int) -> list[str]:
    reactions = [f"F{axis}@J{k}" for k in range(count + 1) for axis in "xyz"]
    return reactions + [
        f"{name}@S{k}:{end}" for k in range(count) for end in ("0", "100%") for name in ("T", "My", "Mz")
    ]


def five_spans() -> dict[str, Any]:
    return {
        "plane": "XZ",
        "sections": {"s": {"EI": 1}},
        "joints": {f"J{k}": [sum(FIVE_SPANS[:k]), 0, 0] for k in range(6)},
        "supports": {f"J{k}": "roller" if k else "pinned" for k in range(6)},
        "spans": {f"S{k}": {"from": f"J{k}", "to": f"J{k + 1}", "section": "s"} for k in range(5)},
        "vehicles": {"lorry": {"axles": AXLES, "spacings": SPACINGS}},
        "moving": {"traffic": {"vehicle": "lorry"}},
    }
