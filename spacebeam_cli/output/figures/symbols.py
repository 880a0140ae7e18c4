"""Symbols for supports, which hang under their joints, and for moments."""

import math
from typing import Any

from matplotlib.path import Path

from spacebeam_cli.model.structure import MOVEMENTS, Support, in_plane
from spacebeam_cli.output.figures.style import GREY, INK


def _marker(*lines: list[tuple[float, float]]) -> Path:
    return Path.make_compound_path(*(Path(line, closed=line[0] == line[-1]) for line in lines))


_TRIANGLE = [(0.0, 0.0), (-0.55, -0.8), (0.55, -0.8), (0.0, 0.0)]
_GROUND = [(-0.65, -1.0), (0.65, -1.0)]
_BLOCK = _marker([(-0.55, 0.0), (0.55, 0.0), (0.55, -0.7), (-0.55, -0.7), (-0.55, 0.0)], [(0.0, -1.0), (0.0, -1.0)])
_PIN = _marker(_TRIANGLE, [(0.0, -1.0), (0.0, -1.0)])
_ROLLER = _marker(_TRIANGLE, _GROUND)
_SPRING = _marker([(0.0, 0.0), (0.35, -0.17), (-0.35, -0.42), (0.35, -0.67), (0.0, -0.84), (0.0, -1.0)], _GROUND)


def turning_arrow(sense: int) -> Path:
    """Anticlockwise for 1, clockwise for −1."""
    arc = [(sense * math.cos(angle / 10), math.sin(angle / 10)) for angle in range(-8, 32)]
    return _marker(arc, [(-sense * 1.25, 0.45), arc[-1], (-sense * 0.6, 0.35)])


def support_symbol(support: Support, plane: str | None) -> tuple[str, dict[str, Any]]:
    """Its name in a legend, and the arguments that draw it."""
    acts = in_plane(support.axes, plane) or ()
    free = {name for name, fixed, acting in zip(MOVEMENTS, support.fixed, acts) if acting and not fixed}
    holds_a_rotation = any(fixed and acting for fixed, acting in zip(support.fixed[3:], acts[3:]))
    if any(support.springs):
        name, marker, fill = "spring", _SPRING, "none"
    elif not free:
        name, marker, fill = "fixed", _BLOCK, INK
    elif holds_a_rotation:
        name, marker, fill = "rotation partly held", _BLOCK, "white"
    elif free & set(MOVEMENTS[:3]):
        name, marker, fill = "sliding", _ROLLER, "white"
    else:
        name, marker, fill = "pinned", _PIN, GREY
    return name, {"marker": marker, "mfc": fill, "mec": INK, "mew": 0.7, "ls": "none", "clip_on": False, "zorder": 4}
