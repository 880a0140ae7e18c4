"""Diagrams drawn on a small frame itself."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array, largest
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene
from spacebeam_cli.output.figures.unfolded import Quantity

_FEW_SPANS = 6
_REMARKS = {
    ("My", False): ", on the tension side",
    ("My", True): ", on the tension side; sagging is positive",
    ("Mz", True): ", on the tension side",
}


def _sides(scene: Scene, quantity: Quantity, span: Array, at: Array) -> tuple[Array, Array]:
    """Points on the spans, and the direction of a positive ordinate: for a moment, its tension side."""
    (points, frames), sign = scene.layout.trace(span, at), -1 if quantity.downwards else 1
    if quantity.name in ("Vy", "py", "Mz"):
        return points, sign * frames[:, 1]
    if quantity.name not in ("Vz", "pz", "My") and scene.view.plane:
        return points, np.cross(np.cross(*scene.view.axes), frames[:, 0])
    return points, sign * frames[:, 2]


def forces_on_frame(model: Model, subject: str, quantities: Sequence[Quantity]) -> Figure:
    scene = Scene(model)

    def tips(quantity: Quantity) -> Array:
        """Of the largest values, and of the smallest."""
        span, at, upper, lower, _ = quantity.diagram
        points, sides = _sides(scene, quantity, span, at)
        return np.asarray(points + sides * np.array([upper, lower])[..., None] * scene.reach / largest(upper, lower))

    scene.look_at(*map(tips, quantities))
    everything = list(map(tips, quantities))
    aspect = scene.aspect(*everything)
    columns = 2 if len(quantities) > 1 and aspect * len(quantities) > style.tallest() / 5 else 1
    rows = math.ceil(len(quantities) / columns)
    height = min(style.WIDTH / columns * aspect + 0.55, (style.tallest() + 0.6) / min(rows, 2))
    figure = style.new_figure(model.title, subject, rows * height)
    labels = Labels(figure)
    for index, (quantity, outline) in enumerate(zip(quantities, everything), 1):
        axes = figure.add_subplot(rows, columns, index)
        axes.set_title(f"{quantity.name} ({quantity.unit})" + _REMARKS.get((quantity.name, quantity.downwards), ""))
        scene.structure(axes, labels, style.GREY, names=index == 1)
        _diagram(axes, labels, scene, quantity, outline)
        _values(axes, labels, scene, quantity)
        scene.frame(axes, labels, *everything)
    labels.place()
    return figure


def _diagram(axes: Axes, labels: Labels, scene: Scene, quantity: Quantity, tips: Array) -> None:
    diagram, fills, colours = quantity.diagram, [], []
    points, tips = scene.flat(_sides(scene, quantity, diagram.span, diagram.at)[0]), scene.flat(tips)
    spans = np.split(np.arange(len(points)), np.flatnonzero(np.diff(diagram.span)) + 1)
    for side, harm, colour in ((0, diagram.upper, style.POSITIVE), (1, -diagram.lower, style.NEGATIVE)):
        edge = np.where((harm > 0)[:, None], tips[side], points)
        fills += [np.vstack([edge[own], points[own][::-1]]) for own in spans]
        colours += [colour] * len(spans)
        if not side or diagram.upper is not diagram.lower:
            outlines = [np.vstack([points[own[0]], tips[side, own], points[own[-1]]]) for own in spans]
            look: dict[str, Any] = {"linestyles": "--" if side else "-", "gid": quantity.name + " min" * side}
            axes.add_collection(LineCollection(outlines, colors=style.INK, linewidths=0.6, **look))
            for outline in outlines:
                labels.avoid(axes, outline)
    axes.add_collection(PolyCollection(fills, facecolors=colours, linewidths=0, alpha=0.75, zorder=0.5))


def _values(axes: Axes, labels: Labels, scene: Scene, quantity: Quantity) -> None:
    """The extremes of each span if there are few, or else of all."""
    diagram, said = quantity.diagram, set[tuple[object, ...]]()
    size, peaks = largest(diagram.upper, diagram.lower), sorted(diagram.peaks, key=lambda peak: peak[2])
    for span, at, value in peaks if len(scene.lines) <= _FEW_SPANS else (peaks[0], peaks[-1]):
        own = diagram.span == span
        text, level = (
            style.figure_number(value),
            max(np.ptp(diagram.upper[own]), np.ptp(diagram.lower[own])) <= 1e-6 * size,
        )
        [point], [side] = _sides(scene, quantity, np.array([span]), np.array([0.5 if level else at]))
        keys = {(text, span), (text, *np.round(point / scene.size, 6))}
        if abs(value) > 0.05 * size and not keys & said:
            said |= keys
            offset, governs = scene.flat(side * value * scene.reach / size), abs(value) > size * (1 - 1e-6)
            rank = -3 - abs(value) / size
            labels.add(Label(axes, scene.flat(point) + offset, text, tuple(offset), rank, bold=governs, tied=True))
