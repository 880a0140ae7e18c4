"""Symbols for supports, which hang under their joints, and for bearings in plan, hinges and moments."""

import math
from typing import Any

import numpy as np
from matplotlib.path import Path

from spacebeam_cli.model.structure import MOVEMENTS, Span, Support, in_plane
from spacebeam_cli.numerics.arrays import Array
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
    return name, _look(marker, fill)


def _look(marker: Path | str, fill: str) -> dict[str, Any]:
    return {"marker": marker, "mfc": fill, "mec": INK, "mew": 0.7, "ls": "none", "clip_on": False, "zorder": 4}


def _sliding(support: Support) -> list[Array]:
    """The directions in which it lets its joint go."""
    return [np.array(axis) for axis, held in zip(support.axes, support.restrained) if not held and abs(axis[2]) < 0.7]


def slides_along(support: Support, page: Array) -> bool:
    return any(abs(axis @ page[0]) > 0.7 for axis in _sliding(support))


def in_elevation(support: Support, page: Array) -> tuple[str, dict[str, Any]]:
    if any(support.springs[:3]):
        return "spring", _look(_SPRING, "none")
    if slides_along(support, page):
        return "slides along", _look(_ROLLER, "white")
    return ("fixed", _look(_BLOCK, INK)) if all(support.fixed) else ("held along", _look(_PIN, GREY))


def in_plan(support: Support, page: Array) -> tuple[str, dict[str, Any]]:
    """A round bearing, or a square one that holds a rotation, with arrows the ways that it slides."""
    holds_a_rotation, ways = any(support.fixed[3:]), [page @ axis for axis in _sliding(support)]
    corners = np.linspace(0, 2 * np.pi, 5 if holds_a_rotation else 17) + np.pi / 4
    body = (0.42 if holds_a_rotation else 0.32) * np.column_stack([np.cos(corners), np.sin(corners)])
    lines = [[*map(tuple, body[:-1]), tuple(body[0])], [(0.0, 1.0), (0.0, 1.0)]]
    for x, y in (sign * way for way in ways for sign in (1, -1)):
        tip, left, right = ((a * x - b * y, a * y + b * x) for a, b in ((1, 0), (0.72, 0.2), (0.72, -0.2)))
        lines += [[(0.32 * x, 0.32 * y), tip], [left, tip], [right, tip]]
    name = ("on springs" if any(support.springs[:2]) else "fixed in plan", "slides one way", "slides both ways")[
        min(len(ways), 2)
    ]
    fill = "white" if ways else GREY if any(support.springs[:2]) else INK
    return name + ", holds a rotation" * holds_a_rotation, _look(_marker(*lines), fill) | {"zorder": 7}


def end_name(span: Span, end: slice) -> str:
    """What stands between that end and its joint, if anything."""
    if any(span.released[end]):
        return "hinge" if any(span.released[end][4:]) else "other release"
    return "elastic connection" * any(span.connections[end])


def end_symbol(name: str) -> dict[str, Any]:
    return _look({"hinge": "o", "other release": "s"}.get(name, "D"), "white") | {"zorder": 6, "mew": 0.9, "gid": name}
