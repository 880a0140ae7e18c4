"""The deformed shape."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, largest
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene, stacked
from spacebeam_cli.results.results import Results


class _Furthest(NamedTuple):
    component: int
    text: str
    point: Array
    movement: Array


def deflection_figures(results: Results, case: str) -> list[Figure]:
    """A bridge that hardly moves in plan has only its elevation."""
    scene = Scene(results.model)
    spans, count = scene.lines.shape[:2]
    probes = Probes.grid(
        Kind.SPAN_MOVEMENT, np.arange(spans)[:, None, None], np.arange(3), np.linspace(0, 1, count)[:, None]
    )
    movements = results.values(case, probes).reshape(scene.lines.shape)
    size = np.linalg.norm(movements, axis=2).max()
    factor = style.round_down(1.2 * scene.drawings()[0].reach / size) if size else 1.0
    shape, marks, figures = scene.lines + factor * movements, list(_furthest(results, case, scene, size)), []
    scene.look_at(shape)
    scale = f"movements × {style.figure_number(factor)}" if size else "nothing moves"
    scenes = [own for own in scene.drawings() if own.view.name != "Plan" or largest(movements[..., :2]) > 0.2 * size]
    for page in style.pages(scenes, 1):
        figure, panels = stacked(results.model.title, f"Deformed shape, case {case}; {scale}", page, 0.1, shape)
        labels = Labels(figure)
        for axes, own in zip(panels, page):
            own.structure(axes, labels, "#909090", names=not own.is_crowded)
            look: dict[str, Any] = {"colors": style.BLUE, "linewidths": 0.8 if own.is_crowded else 1.5, "zorder": 5}
            axes.add_collection(LineCollection(lines := own.drawn(shape), gid="deformed", **look))
            for line in lines:
                labels.avoid(axes, line)
            for component, text, point, movement in marks:
                if not own.view.name or (component == 2) == (own.view.name == "Elevation"):
                    place, away = own.flat(point + factor * movement), tuple(own.view.direction(point, movement))
                    labels.add(Label(axes, place, text, away, -4, style.BLUE, bold=True, tied=True))
            own.frame(axes, labels, shape)
        labels.place()
        figures.append(figure)
    return figures


def _furthest(results: Results, case: str, scene: Scene, size: float) -> Iterator[_Furthest]:
    """In each direction in which it moves much."""
    probes = Probes.grid(Kind.SPAN_MOVEMENT, np.arange(len(scene.lines))[:, None], np.arange(3))
    rows, peaks = results.governing(case, probes, probes.component)
    for component, sense in enumerate(np.round(np.abs(peaks.values) / (size or 1), 9).argmax(axis=1)):
        span, value, at = (
            probes.place[rows[component, sense]],
            peaks.values[component, sense],
            peaks.at[component, sense],
        )
        if abs(value) > 0.05 * size:
            unit, factor = style.as_read(results.model, Kind.SPAN_MOVEMENT, component)
            text = f"u{'xyz'[component]} = {style.figure_number(value * factor)} {unit * bool(results.model.units)}"
            movement = results.values(case, Probes.grid(Kind.SPAN_MOVEMENT, span, np.arange(3), at))
            yield _Furthest(component, text.strip(), scene.layout.trace(np.array(span), at)[0], movement)
