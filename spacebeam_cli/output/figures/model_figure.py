"""The structure as it was understood: names, supports, hinges, local axes and one case's loads."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spacebeam_cli.model.loads import (
    ImposedStrain,
    Prestress,
    SelfWeight,
    Settlement,
    Strike,
)
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import apply_transposed
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.load_arrows import Arrows, arrows_of, draw_loads
from spacebeam_cli.output.figures.scene import Scene, arrows, stacked

_LOCAL_AXES = {"x": style.GREY, "y": style.GREEN, "z": style.BLUE}
_MOST_TRIADS = 24
_UNDRAWN = {SelfWeight: "self-weight", Settlement: "settlement", ImposedStrain: "imposed strain"}
_UNDRAWN |= {Prestress: "prestress", Strike: "a strike"}


def model_figures(model: Model, case: str | None) -> list[Figure]:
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
    scenes, drawn = scene.drawings(), [one for factor, load in loads for one in arrows_of(scene, factor, load)]
    if len(scenes) > 1 and style.is_in_report() and case and not any(np.any(one.vectors[:, :2]) for one in drawn):
        scenes = scenes[1:]  # the report has shown the plan
    moving = [part for part in parts or model.moving if part in model.moving and (case or len(scenes) > 1)]
    return [_figure(subject, page, drawn, moving) for page in style.pages(scenes, 1)]


def _figure(subject: str, scenes: Sequence[Scene], drawn: Sequence[Arrows], moving: Sequence[str]) -> Figure:
    room = scenes[0].lines + np.array([0, 0, scenes[0].reach * bool(drawn)])
    figure, panels = stacked(scenes[0].model.title, subject, scenes, 0.4, room)
    labels, legend = Labels(figure), dict[str, Any]()
    for axes, own in zip(panels, scenes):
        legend |= own.structure(axes, labels) | draw_loads(axes, labels, own, drawn)
        if not own.is_crowded:
            axes.plot(*own.flat(own.layout.points).T, "o", color=style.INK, ms=2.5, zorder=5)
        _span_names(axes, labels, own)
        legend |= _local_axes(axes, labels, own)
        for case in moving if own.view.name != "Elevation" else ():
            legend |= _lane(axes, labels, own, case)
        own.frame(axes, labels, room)
    figure.legend(
        legend.values(),
        legend.keys(),
        loc="outside lower center",
        ncols=min(len(legend), 4 if scenes[0].view.name == "Plan" else 5),
        fontsize=7,
        labelspacing=0.9,
        borderpad=0.6,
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
    arrows(axes, labels, line[-4:-3], line[-1:], style.VERMILION, 1.1)
    labels.avoid(axes, line)
    labels.add(Label(axes, line[len(line) // 3], style.short(case), (0, 1), -1, style.VERMILION))
    return {"lane": drawn}


def _span_names(axes: Axes, labels: Labels, scene: Scene) -> None:
    spans, lines = scene.model.spans, scene.flat(scene.lines)
    is_busy = scene.is_crowded or (scene.view.name and len(spans) > _MOST_TRIADS)
    named = [index for index in np.flatnonzero(scene.shows_well()).tolist() if spans[index].via or not is_busy]
    for index in named if is_busy else named[scene.stride // 2 :: scene.stride]:
        middle = int(lines.shape[1] * 0.6)
        along = lines[index, middle] - lines[index, middle - 1]
        below = (along[1], -along[0]) if along[0] >= 0 else (-along[1], along[0])
        name = style.short(spans[index].name)
        labels.add(
            Label(axes, lines[index, middle], name, below, 0, style.GREY, on_line=bool(is_busy and scene.view.name))
        )


def _local_axes(axes: Axes, labels: Labels, scene: Scene) -> dict[str, Any]:
    """Of many spans, for one of each section."""
    spans, legend, is_seen = scene.model.spans, {}, scene.shows_well()
    beams = [
        index
        for index in scene.model.flexible_spans
        if is_seen[index] and not (spans[index].truss or index in scene.absent)
    ]
    if len(beams) > _MOST_TRIADS or scene.is_crowded:
        beams = list({spans[index].stretches[0].first.name: index for index in beams[::-1]}.values())[:_MOST_TRIADS]
    if not (beams := beams[:: 1 if scene.is_crowded else 2 * scene.stride - 1]):
        return {}
    points, frames = scene.layout.trace(np.array(beams), np.full(len(beams), 0.27))
    for axis, (name, colour) in enumerate(_LOCAL_AXES.items()):
        directions = scene.view.direction(points, frames[:, axis])
        if (seen := np.linalg.norm(directions, axis=1) > 0.15).any():
            tails = scene.flat(points[seen])
            tips = tails + min(0.55 * scene.reach, scene.size / 28) * directions[seen]
            arrows(axes, labels, tails, tips, colour, 1.0)
            labels.add(Label(axes, tips[0], name, tuple(directions[seen][0]), -1, colour))
            legend[f"local {name}"] = Line2D([], [], color=colour, lw=1.1)
    return legend
