"""The structure as it was understood: names, supports, hinges, local axes and one case's loads."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spacebeam_cli.model.loads import (
    Distributed,
    ImposedStrain,
    JointLoad,
    LineLoad,
    Load,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Strike,
)
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array, apply_transposed
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import flexible_spans
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene
from spacebeam_cli.output.figures.symbols import turning_arrow

_LOCAL_AXES = {"x": (style.GREY, "-"), "y": (style.GREEN, ":"), "z": (style.BLUE, "-")}
_MOST_TRIADS = 24
_UNDRAWN = {SelfWeight: "self-weight", Settlement: "settlement", ImposedStrain: "imposed strain"}
_UNDRAWN |= {Prestress: "prestress", Strike: "a strike"}


class _Arrows(NamedTuple):
    points: Array
    vectors: Array
    is_moment: bool
    is_spread: bool


def model_figure(model: Model, case: str | None) -> Figure:
    """A load case is drawn on its stage."""
    name = model.stage_of(case) if case else None
    stage = model.stages[name] if name else None
    model = model._replace(spans=stage.spans, supports=stage.supports, bearings=stage.bearings) if stage else model
    scene = Scene(model, stage.absent if stage else frozenset())
    parts = model.combinations.factors(case) if case else {}
    loads = [(factor, load) for part, factor in parts.items() for load in model.loads.get(part, ())]
    undrawn = dict.fromkeys(_UNDRAWN[type(load)] for _, load in loads if type(load) in _UNDRAWN)
    subject = (f"Model, with the loads of case {case}" if loads else "Model") + (
        f" (and {', '.join(undrawn)})" * bool(undrawn)
    )
    subject += f", in stage {name}" * bool(name)
    room = scene.lines + np.array([0, 0, scene.reach]) if loads else scene.lines
    figure = style.new_figure(model.title, subject, float(np.clip(style.WIDTH * scene.aspect(room), 1.0, 6)) + 1.2)
    axes, labels = figure.subplots(), Labels(figure)
    legend = scene.structure(axes, labels) | _end_conditions(axes, scene) | _local_axes(axes, labels, scene)
    axes.plot(*scene.flat(scene.layout.points).T, "o", color=style.INK, ms=2.5, zorder=5)
    named = [
        (span, line) for span, line in zip(model.spans, scene.flat(scene.lines)) if span.via or not scene.is_crowded
    ]
    for span, line in named[scene.stride // 2 :: scene.stride]:
        middle = int(len(line) * 0.6)
        along = line[middle] - line[middle - 1]
        below = (along[1], -along[0]) if along[0] >= 0 else (-along[1], along[0])
        labels.add(Label(axes, line[middle], style.short(span.name), below, 0, style.GREY))
    legend |= _loads(axes, labels, scene, [one for factor, load in loads for one in _arrows(scene, factor, load)])
    for part in parts:
        legend |= _lane(axes, labels, scene, part) if part in model.moving else {}
    scene.frame(axes, labels, room)
    figure.legend(
        legend.values(),
        legend.keys(),
        loc="outside lower center",
        ncols=min(len(legend), 5),
        fontsize=7,
        labelspacing=1.0,
        borderpad=1.0,
    )
    labels.place()
    return figure


def _lane(axes: Axes, labels: Labels, scene: Scene, case: str) -> dict[str, Any]:
    if name := scene.model.moving[case].carriageway:
        way = scene.model.carriageways[name]
        stations = np.linspace(way.start, way.end, 200)
        levels = way.girders[0].in_plan(way.at(stations).distances[:, 0])[0][:, 2]
        for edge in way.edges:
            line = scene.flat(np.column_stack([way.in_plan(stations, np.array(edge)), levels]))
            [drawn] = axes.plot(*line.T, color=style.VERMILION, ls="--", lw=1.1, zorder=6)
        return {"edge of the carriageway": drawn}
    lane, count = scene.model.moving[case].lane, scene.lines.shape[1]
    at = np.where(np.array(lane.backwards)[:, None], np.linspace(1, 0, count), np.linspace(0, 1, count))
    points, frames = scene.layout.trace(np.array(lane.spans)[:, None], at)
    offsets = np.where(np.array(lane.backwards)[:, None, None], [-1, 1], 1) * lane.offset
    line = scene.flat(points + apply_transposed(frames[..., 1:, :], offsets)).reshape(-1, 2)
    [drawn] = axes.plot(*line.T, color=style.VERMILION, ls="--", lw=1.1, zorder=6, gid=f"lane of {case}")
    scene.arrow(axes, labels, line[-3], line[-1], style.VERMILION, mutation_scale=10)
    labels.avoid(axes, line)
    labels.add(Label(axes, line[len(line) // 3], style.short(case), (0, 1), -1, style.VERMILION))
    return {"lane": drawn}


def _end_conditions(axes: Axes, scene: Scene) -> dict[str, Any]:
    legend = {}
    for index, span in enumerate(scene.model.spans):
        inset = min(scene.size / 70 / span.curve.length, 0.2)
        for end, at in ((slice(0, 6), inset), (slice(6, 12), 1 - inset)):
            for name, marker, present in (
                ("release", "o", span.released),
                ("elastic connection", "D", span.connections),
            ):
                if any(present[end]):
                    point = scene.flat(scene.layout.trace(np.array(index), at)[0])
                    [legend[name]] = axes.plot(*point, marker, ms=3.6, mfc="white", mec=style.INK, mew=0.7, zorder=6)
    return legend


def _local_axes(axes: Axes, labels: Labels, scene: Scene) -> dict[str, Any]:
    beams = [
        index for index in flexible_spans(scene.model) if not (scene.model.spans[index].truss or index in scene.absent)
    ]
    legend = {}
    for index in beams[:: max(math.ceil(len(beams) / _MOST_TRIADS), 2 * scene.stride - 1)]:
        point, frame = (scene.flat(part) for part in scene.layout.trace(np.array(index), 0.27))
        for (name, (colour, dashes)), direction in zip(_LOCAL_AXES.items(), frame):
            if np.linalg.norm(direction) > 0.15:
                tip = point + min(0.55 * scene.reach, scene.size / 28) * direction
                scene.arrow(axes, labels, point, tip, colour, ls=dashes, lw=1.1, mutation_scale=8)
                if f"local {name}" not in legend:
                    labels.add(Label(axes, tip, name, tuple(direction), -1, colour))
                legend[f"local {name}"] = Line2D([], [], color=colour, ls=dashes, lw=1.1)
    return dict(sorted(legend.items()))


def _arrows(scene: Scene, factor: float, load: Load) -> list[_Arrows]:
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
        _Arrows(points, half, bool(second), isinstance(load, LineLoad | Distributed))
        for second, half in halves
        if half.any()
    ]


def _loads(axes: Axes, labels: Labels, scene: Scene, loads: Sequence[_Arrows]) -> dict[str, Any]:
    greatest: dict[tuple[bool, bool], float] = {}
    for load in loads:
        greatest[load[2:]] = max(greatest.get(load[2:], 0.0), float(np.linalg.norm(load.vectors, axis=1).max()))
    legend, said = {}, Counter[str]()
    for points, vectors, is_moment, is_spread in loads:
        sizes, tips = np.linalg.norm(vectors, axis=1), scene.flat(points)
        relative = max(sizes.max() / greatest[is_moment, is_spread], 0.45) * (0.6 if is_spread else 1.15)
        tails = tips - scene.flat(vectors) / sizes.max() * relative * scene.reach
        end_on = np.linalg.norm(scene.flat(vectors), axis=1) < 0.2 * sizes
        for tail, tip, vector, is_end_on in zip(tails, tips, vectors, end_on):
            if is_end_on:
                name, marker = _end_on_symbol(is_moment, vector @ np.cross(*scene.view) > 0)
                size = 4.5 if is_spread else 18 if is_moment else 9
                [legend[name]] = axes.plot(
                    *tip, marker=marker, ms=size, color=style.VERMILION, mfc="none", ls="none", mew=1.1, zorder=7
                )
                labels.avoid_symbol(axes, tip, size, hanging=False)
            elif vector.any():
                scene.arrow(axes, labels, tail, tip, style.VERMILION, lw=0.6 if is_spread else 1.2)
                if is_moment:
                    scene.arrow(axes, labels, tail, tip + 0.25 * (tail - tip), style.VERMILION)
                    legend["moment (two heads)"] = Line2D([], [], color=style.VERMILION)
        if is_spread and not end_on.any():
            axes.plot(*tails.T, color=style.VERMILION, lw=0.6)
            labels.avoid(axes, tails)
        at = len(sizes) // 2 if np.ptp(sizes) < 1e-9 * sizes.max() else sizes.argmax()
        unit = style.unit(scene.model, 1, is_moment - is_spread) if scene.model.units else ""
        text = f"{style.figure_number(sizes.max())} {unit}"
        said[text] += 1
        if said[text] <= (6 if scene.stride == 1 else 1):
            away = (0, 1) if end_on[at] else tuple(tails[at] - tips[at])
            labels.add(Label(axes, tails[at], text.strip(), away, -1, style.VERMILION))
    return legend


def _end_on_symbol(is_moment: bool, towards_viewer: bool) -> tuple[str, Any]:
    if is_moment:
        return (
            ("moment, anticlockwise", turning_arrow(1)) if towards_viewer else ("moment, clockwise", turning_arrow(-1))
        )
    return ("load out of the page", ".") if towards_viewer else ("load into the page", "x")
