"""A case's loads, drawn on the structure."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from spacebeam_cli.model.loads import Distributed, JointLoad, LineLoad, Load, PointLoad
from spacebeam_cli.numerics.arrays import Array, apply_transposed, inner
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene, arrows
from spacebeam_cli.output.figures.symbols import turning_arrow

_MANY_LOADS, _MOST_VALUES = 30, 12


class Arrows(NamedTuple):
    points: Array
    vectors: Array
    is_moment: bool
    is_spread: bool


def arrows_of(scene: Scene, factor: float, load: Load) -> list[Arrows]:
    if isinstance(load, JointLoad):
        points, values = scene.layout.points[[load.joint]], np.array([load.value])
    elif isinstance(load, Distributed):
        loaded = np.flatnonzero(load.along.series.any(axis=(1, 2)))
        over = load.along.pieces.start[loaded[0]] + 1e-9, load.along.pieces.end[loaded[-1]] - 1e-9
        at = np.linspace(
            *over, int(np.clip(32 * scene.layout.lengths[load.span] * np.ptp(over) / scene.size, 1, 40)) + 1
        )
        points, values = (
            scene.layout.trace(np.full(len(at), load.span), at)[0],
            load.along.at(np.zeros(len(at), int), at),
        )
    elif isinstance(load, PointLoad | LineLoad):
        if isinstance(load, PointLoad):
            at, values = np.array([load.at]), np.array([load.value])
        else:
            length = scene.layout.lengths[load.span] * (load.over[1] - load.over[0])
            count = int(np.clip(32 * length / scene.size, 1, 40)) + 1
            at, values = np.linspace(*load.over, count), np.linspace(load.first, load.last, count)
        points, frames = scene.layout.trace(np.full(len(at), load.span), at)
        points = points + apply_transposed(frames[:, 1:], np.array(load.offset))
        if load.local:
            values = apply_transposed(frames[:, None], values.reshape(-1, 2, 3)).reshape(-1, 6)
    else:
        return []
    halves = enumerate(np.hsplit(factor * values, 2))
    return [
        Arrows(points, half, bool(second), isinstance(load, LineLoad | Distributed))
        for second, half in halves
        if half.any()
    ]


def draw_loads(axes: Axes, labels: Labels, scene: Scene, loads: Sequence[Arrows]) -> dict[str, Any]:
    """A plan shows only the loads that lie in it, as the elevation has the rest."""
    greatest: dict[tuple[bool, bool], float] = {}
    for load in loads:
        greatest[load[2:]] = max(greatest.get(load[2:], 0.0), float(np.linalg.norm(load.vectors, axis=1).max()))
    legend, said, shafts, backs = {}, Counter[str](), dict[bool, list[Array]](), list[Array]()
    for points, vectors, is_moment, is_spread in loads:
        sizes, tips, page = np.linalg.norm(vectors, axis=1), scene.flat(points), scene.view.axes_at(points)
        relative = max(sizes.max() / greatest[is_moment, is_spread], 0.45) * (0.6 if is_spread else 1.15)
        seen = inner(page, vectors[:, None])
        tails, end_on = tips - seen / sizes.max() * relative * scene.reach, np.linalg.norm(seen, axis=1) < 0.2 * sizes
        if scene.view.name and end_on.all() and not is_moment:
            continue
        for tip, towards in zip(tips[end_on], inner(vectors, np.cross(page[:, 0], page[:, 1]))[end_on]):
            name, marker = _end_on_symbol(is_moment, towards > 0)
            size = 4.5 if is_spread else 18 if is_moment else 9
            look: dict[str, Any] = {"color": style.VERMILION, "mfc": "none", "ls": "none", "mew": 1.1, "zorder": 7}
            [legend[name]] = axes.plot(*tip, marker=marker, ms=size, **look)
            labels.avoid_symbol(axes, tip, size, hanging=False)
        pairs = np.stack([tails, tips], axis=1)[~end_on & (sizes > 0)]
        shafts.setdefault(is_spread, []).append(pairs)
        if is_moment and len(pairs):
            shafts[is_spread].append(np.array([[1, 0], [0.25, 0.75]]) @ pairs)
            legend["moment (two heads)"] = Line2D([], [], color=style.VERMILION)
        if is_spread and not end_on.any():
            backs.append(tails)
            labels.avoid(axes, tails)
        at = len(sizes) // 2 if np.ptp(sizes) < 1e-9 * sizes.max() else sizes.argmax()
        unit = style.unit(scene.model, 1, is_moment - is_spread) if scene.model.units else ""
        said[text := f"{style.figure_number(sizes.max())} {unit}".strip()] += 1
        if said[text] <= (6 if scene.stride == 1 and len(loads) <= _MANY_LOADS else 1) and len(said) <= _MOST_VALUES:
            away = (0, 1) if end_on[at] else tuple(tails[at] - tips[at])
            labels.add(Label(axes, tails[at], text, away, -1, style.VERMILION))
    axes.add_collection(LineCollection(backs, colors=style.VERMILION, linewidths=0.6))
    for is_spread, own in shafts.items():
        if len(pairs := np.concatenate(own)):
            arrows(axes, labels, pairs[:, 0], pairs[:, 1], style.VERMILION, 0.6 if is_spread else 1.2)
    return legend


def _end_on_symbol(is_moment: bool, towards_viewer: bool) -> tuple[str, Any]:
    if is_moment:
        return (
            ("moment, anticlockwise", turning_arrow(1)) if towards_viewer else ("moment, clockwise", turning_arrow(-1))
        )
    return ("load out of the page", ".") if towards_viewer else ("load into the page", "x")
