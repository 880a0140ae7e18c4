"""Decks, frames, trusses and viaducts of the sizes that users bring."""

import math
from itertools import product
from typing import Any

Model = dict[str, Any]
E, NU, UNIT_WEIGHT = 34e6, 0.2, 25
_BASE = {
    "units": {"force": "kN", "length": "m"},
    "materials": {
        "c": {"E": E, "nu": NU, "unit_weight": UNIT_WEIGHT, "alpha": 1e-5},
        "s": {"E": 200e6, "nu": 0.3, "unit_weight": 78.5},
    },
}
_WEIGHT = {"dead": [{"self_weight": 1}]}
_STRENGTH = {"strength": {"dead": [0.9, 1.25], "traffic": 1.75}}


def _rectangle(width: float, depth: float) -> Model:
    return {"material": "c", "shape": "rectangle", "width": width, "depth": depth}


def _span(start: str, end: str, section: object, **more: object) -> Model:
    return {"from": start, "to": end, "section": section, **more}


def grillage(girders: int = 6, stations: int = 40) -> Model:
    grid = list(product(range(girders), range(stations)))
    along = {f"G{i}_{k}": _span(f"J{i}_{k - 1}", f"J{i}_{k}", "girder") for i, k in grid if k}
    return _BASE | {
        "sections": {"girder": _rectangle(0.6, 1.6), "slab": _rectangle(1.5, 0.25)},
        "joints": {f"J{i}_{k}": [1.5 * k, 2.5 * i, 0] for i, k in grid},
        "supports": {f"J{i}_{k}": "roller" if k else "pinned" for i, k in grid if k % 20 == 0 or k == stations - 1},
        "spans": along | {f"T{i}_{k}": _span(f"J{i - 1}_{k}", f"J{i}_{k}", "slab") for i, k in grid if i},
        "loads": _WEIGHT,
        "lanes": {"lane": {"path": [name for name in along if name.startswith("G1_")]}},
        "moving": {"traffic": {"lane": "lane", "vehicle": "HL-93"}},
        "combinations": _STRENGTH,
    }


def building(bays: int = 7, storeys: int = 17) -> Model:
    grid = list(product(range(bays + 1), range(bays + 1), range(storeys + 1)))
    spans = {
        f"{name}{i}_{j}_{k}": _span(f"J{i - a}_{j - b}_{k - c}", f"J{i}_{j}_{k}", "column" if c else "beam")
        for i, j, k in grid
        for name, a, b, c in (("C", 0, 0, 1), ("X", 1, 0, 0), ("Y", 0, 1, 0))
        if k and i >= a and j >= b
    }
    return _BASE | {
        "sections": {"column": _rectangle(0.5, 0.5), "beam": _rectangle(0.3, 0.6)},
        "joints": {f"J{i}_{j}_{k}": [6 * i, 7 * j, 3.5 * k] for i, j, k in grid},
        "supports": {f"J{i}_{j}_0": "fixed" for i, j, k in grid if not k},
        "spans": spans,
        "loads": {
            "dead": [{"self_weight": 1}, {"span": [name for name in spans if name[0] != "C"], "line": [0, 0, -20]}]
        },
    }


def roof(bays: int = 25) -> Model:
    top = {f"T{i}_{j}": [2 * i, 2 * j, 2] for i, j in product(range(bays + 1), repeat=2)}
    joints = top | {f"L{i}_{j}": [2 * i + 1, 2 * j + 1, 0] for i, j in product(range(bays), repeat=2)}
    grid = list(product(range(bays + 1), repeat=2))
    bars = [(f"{layer}{i}_{j}", f"{layer}{i + a}_{j + 1 - a}") for layer in "TL" for i, j in grid for a in (1, 0)]
    bars += [(f"L{i}_{j}", f"T{i + a}_{j + b}") for i, j in grid for a, b in product((0, 1), repeat=2)]
    return _BASE | {
        "sections": {"bar": {"material": "s", "shape": "pipe", "diameter": 0.14, "thickness": 0.008}},
        "joints": joints,
        "supports": {name: "pinned" for name, (x, y, _) in top.items() if {x, y} & {0, 2 * bays}},
        "spans": {f"{a}-{b}": _span(a, b, "bar", truss=True) for a, b in bars if a in joints and b in joints},
        "loads": _WEIGHT | {"snow": [{"joint": list(top), "force": [0, 0, -4]}]},
        "combinations": {"ultimate": {"dead": [1, 1.35], "snow": 1.5}},
    }


def viaduct(count: int, vehicle: str) -> Model:
    box = {"material": "c", "shape": "box", "width": 6, "flange": 0.3, "web": 0.45}
    haunched = [[0, "pier"], ["25%", "field", "parabolic"], ["75%", "field"], ["100%", "pier", "parabolic"]]
    spans = {f"S{k}": _span(f"P{k - 1}", f"P{k}", haunched, center=[0, 0]) for k in range(1, count + 1)}
    piers = range(count + 1)
    return _BASE | {
        "sections": {"field": box | {"depth": 2}, "pier": box | {"depth": 3.5}},
        "joints": {f"P{k}": {"radius": 800, "angle": round(math.degrees(45 * k / 800), 6)} for k in piers},
        "supports": {
            f"P{k}": {"fix": ["uy", "uz", "rx"] + ["ux"] * (k == count // 2), "axes": f"S{max(k, 1)}"} for k in piers
        },
        "spans": spans,
        "loads": _WEIGHT,
        "lanes": {"lane": {"path": list(spans), "offset": 1.5}},
        "moving": {"traffic": {"lane": "lane", "vehicle": vehicle}},
        "combinations": _STRENGTH,
    }


def combined() -> Model:
    """Three lanes on either side, in 48 combinations."""
    model = viaduct(5, "LM1")
    lanes = {f"{side}{k}": sign * (6.5 - 3 * k) for side, sign in (("L", 1), ("R", -1)) for k in (1, 2, 3)}
    sinking = {f"sink{k}": [{"joint": f"P{k}", "settlement": {"uz": -0.01}}] for k in range(6)}
    heat = {name: [{"span": "all", "gradient_z": gradient}] for name, gradient in (("sun", 6), ("frost", -3))}
    return model | {
        "lanes": {name: {"path": list(model["spans"]), "offset": offset} for name, offset in lanes.items()},
        "moving": {name: {"lane": name, "vehicle": f"LM1-lane{name[1]}".removesuffix("-lane1")} for name in lanes},
        "loads": _WEIGHT | sinking | heat,
        "combinations": {
            f"{side}_{sink}_{weather}_{on_heat}": {"dead": [1, 1.35], sink: [0, 1.2], weather: [0, on_heat]}
            | {f"{side}{k}": on_traffic for k in (1, 2, 3)}
            for side, sink, weather, (on_heat, on_traffic) in product("LR", sinking, heat, ((1.5, 1.0), (0.9, 1.35)))
        },
    }
