"""Members coloured by their forces, where diagrams beside them would cover each other."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, largest
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene
from spacebeam_cli.output.tables.focus import Quantities
from spacebeam_cli.results.results import Results

_COLOURS = LinearSegmentedColormap.from_list("", ["#8f2d00", style.VERMILION, "#e3e0da", style.BLUE, "#003a5c"], 21)
_FEW_BARS = 25


class _Shown(NamedTuple):
    title: str
    values: Array  # for each member
    at: Array
    size: float


def coloured_figures(
    results: Results, case: str, subject: str, spans: Sequence[int], quantities: Quantities
) -> list[Figure]:
    """Each member has the colour of its greatest value. Bars under an envelope have a panel for each extreme."""
    model, members, shown = results.model, np.array(spans), list[_Shown]()
    found, every = results.peaks(case, quantities.on(members)), np.arange(len(members))
    blue = {"N": "tension", "sigma": "tension", "My": "sagging" if results.sagging_positive else "hogging"}
    for index, name in enumerate(quantities.names):
        unit, factor = style.as_read(model, Kind(quantities.kinds[index]), int(quantities.components[index]))
        values, at = factor * found.values[index :: len(quantities.kinds)], found.at[index :: len(quantities.kinds)]
        sides = {"": np.round(np.abs(values) / (largest(values) or 1), 9).argmax(axis=1)}
        if quantities.names == ["N"] and not model.is_single(case):
            sides = {"Largest ": 0 * every, "Smallest ": 0 * every + 1}
        for word, side in sides.items() if values.any() else ():
            title = f"{word}{name} ({unit})" + f"; {blue.get(name)} is blue" * (name in blue)
            shown.append(_Shown(title, values[every, side], at[every, side], largest(values)))
    if not shown:
        return []
    scene = _best_scene(Scene(model), members)
    columns = min(len(shown), 1 + (scene.aspect() > 0.35) + (scene.aspect() > 1))
    height = float(np.clip(0.9 * style.WIDTH / columns * scene.aspect(), 0.9, style.tallest())) + 0.6
    figures = []
    for page in style.pages(shown, columns * max(int((style.tallest() + 0.8) / height), 1)):
        rows = math.ceil(len(page) / columns)
        figures.append(figure := style.new_figure(model.title, subject, rows * height))
        labels = Labels(figure)
        for index, one in enumerate(page, 1):
            _panel(figure.add_subplot(rows, columns, index), labels, scene, members, one)
        labels.place()
    return figures


def _best_scene(scene: Scene, members: Array) -> Scene:
    """A bridge's plan or elevation, if none of the members then hides another."""
    for own in scene.drawings():
        lines = own.flat(scene.lines[members])
        middles = (lines[:, lines.shape[1] // 2] * 200 / scene.size).round()
        is_seen = np.linalg.norm(lines[:, -1] - lines[:, 0], axis=1) > 0.5 * scene.layout.lengths[members]
        if is_seen.all() and len(np.unique(middles, axis=0)) == len(members):
            return own
    return scene


def _panel(axes: Axes, labels: Labels, scene: Scene, members: Array, shown: _Shown) -> None:
    scale, order = (
        ScalarMappable(Normalize(-shown.size, shown.size), _COLOURS),
        np.argsort(np.abs(shown.values), kind="stable"),
    )
    values, thickest = shown.values[order], 4.0 if len(members) <= 100 else 2.0
    axes.set_title(shown.title, loc="left")
    is_few = len(members) <= _FEW_BARS and all(scene.model.spans[span].truss for span in members)
    scene.structure(axes, labels, "#a8a8a8", names=len(scene.model.joints) <= 20, hidden=set(members.tolist()))
    look: dict[str, Any] = {
        "colors": scale.to_rgba(values),
        "linewidths": (0.9 + thickest * np.abs(values) / shown.size).round(1),
    }
    axes.add_collection(LineCollection(scene.drawn(scene.lines[members[order]]), zorder=3.5, gid="coloured", **look))
    axes.figure.colorbar(
        scale, ax=axes, aspect=30, pad=0.02, shrink=0.8, location="bottom" if scene.aspect() > 1 else "right"
    )
    extremes = {int(shown.values.argmax()), int(shown.values.argmin())}
    for row in range(len(members)) if is_few and scene.view.plane else sorted(extremes):
        span, value = scene.model.spans[members[row]], shown.values[row]
        point = scene.flat(scene.layout.trace(np.array(members[row]), 0.4 if span.truss else shown.at[row])[0])
        text, governs = style.figure_number(value), row in extremes
        if abs(value) > 0.01 * shown.size:
            text = f"{style.short(span.name)}: {text}" if governs else text
            labels.add(
                Label(axes, point, text, (0.3, 1), -4.0 * governs, bold=governs, on_line=not governs, tied=governs)
            )
    scene.frame(axes, labels)
