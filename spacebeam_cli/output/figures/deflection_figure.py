"""The deformed shape."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene, stacked
from spacebeam_cli.results.results import Results


def deflection_figure(results: Results, case: str) -> Figure:
    model, scene = results.model, Scene(results.model)
    spans, count = scene.lines.shape[:2]
    probes = Probes.grid(
        Kind.SPAN_MOVEMENT, np.arange(spans)[:, None, None], np.arange(3), np.linspace(0, 1, count)[:, None]
    )
    movements = results.values(case, probes).reshape(scene.lines.shape)
    furthest = np.linalg.norm(movements, axis=2).max()
    factor = style.round_down(1.2 * scene.drawings()[0].reach / furthest) if furthest else 1.0
    shape = scene.lines + factor * movements
    scene.look_at(shape)
    scenes, scale = scene.drawings(), f"movements × {style.figure_number(factor)}" if furthest else "nothing moves"
    if len(scenes) > 1 and np.abs(movements[..., :2]).max() < 0.05 * furthest:
        scenes = scenes[1:]
    figure, panels = stacked(model.title, f"Deformed shape, case {case}; {scale}", scenes, 0.1, shape)
    labels, probes = Labels(figure), Probes.grid(Kind.SPAN_MOVEMENT, np.arange(spans)[:, None], np.arange(3))
    rows, peaks = results.governing(case, probes, probes.component)
    for axes, own in zip(panels, scenes):
        own.structure(axes, labels, "#909090", names=not own.is_crowded)
        lines = own.drawn(shape)
        axes.add_collection(
            LineCollection(
                lines, colors=style.BLUE, linewidths=0.8 if own.is_crowded else 1.5, zorder=5, gid="deformed"
            )
        )
        for line in lines:
            labels.avoid(axes, line)
        own.frame(axes, labels, shape)
    for component, sense in enumerate(np.round(np.abs(peaks.values) / (furthest or 1), 9).argmax(axis=1)):
        span, value, at = (
            probes.place[rows[component, sense]],
            peaks.values[component, sense],
            peaks.at[component, sense],
        )
        if abs(value) > 0.05 * furthest:
            axes, own = (panels[-1], scenes[-1]) if component == 2 else (panels[0], scenes[0])
            movement = results.values(case, Probes.grid(Kind.SPAN_MOVEMENT, span, np.arange(3), at))
            point, (unit, size) = (
                scene.layout.trace(np.array(span), at)[0],
                style.as_read(model, Kind.SPAN_MOVEMENT, component),
            )
            text = f"u{'xyz'[component]} = {style.figure_number(value * size)} {unit * bool(model.units)}".strip()
            away = tuple(own.view.direction(point, movement))
            labels.add(
                Label(axes, own.flat(point + factor * movement), text, away, -4, style.BLUE, bold=True, tied=True)
            )
    labels.place()
    return figure
