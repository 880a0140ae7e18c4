"""Results drawn on the structure itself."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, largest
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import Diagram
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.scene import Scene
from spacebeam_cli.output.figures.unfolded import Quantity
from spacebeam_cli.results.results import Results


def _sides(scene: Scene, component: str, span: Array, at: Array) -> tuple[Array, Array]:
    """Points on the spans, and the direction of a positive ordinate: for a moment, its tension side."""
    points, frames = scene.layout.trace(span, at)
    if component in ("Vy", "py", "Mz"):
        return points, frames[:, 1] * (-1 if component == "Mz" else 1)
    if component not in ("Vz", "pz", "My") and scene.plane:
        return points, np.cross(np.cross(*scene.view), frames[:, 0])
    return points, frames[:, 2]


def forces_on_frame(model: Model, subject: str, quantities: Sequence[Quantity]) -> Figure:
    scene, diagrams = Scene(model), {quantity.name: quantity.diagram for quantity in quantities}
    if list(diagrams) == ["N"] and all(span.truss for span in model.spans):
        return _bar_forces(scene, subject, diagrams["N"])

    def tips(component: str) -> Array:
        span, at, values, *_ = diagrams[component]
        points, sides = _sides(scene, component, span, at)
        return np.asarray(points + sides * values[:, None] * scene.reach / largest(values))

    scene.look_at(*map(tips, diagrams))
    everything = list(map(tips, diagrams))
    aspect = scene.aspect(*everything)
    columns = 2 if len(diagrams) > 1 and aspect * len(diagrams) > 2 else 1
    rows = math.ceil(len(diagrams) / columns)
    height = min(style.WIDTH / columns * aspect + 0.55, 8.8 / rows, 5.5)
    figure = style.new_figure(model.title, subject, rows * height)
    labels = Labels(figure)
    for index, ((component, unit, diagram, *_), outline) in enumerate(zip(quantities, everything), 1):
        axes = figure.add_subplot(rows, columns, index)
        side = ", on the tension side" if component in ("My", "Mz") else ""
        axes.set_title(f"{component} ({unit}){side}")
        scene.structure(axes, labels, style.GREY, names=len(model.joints) <= 30 and index == 1)
        _diagram(axes, labels, scene, component, diagram, outline)
        scene.frame(axes, labels, *everything)
    labels.place()
    return figure


def _bar_forces(scene: Scene, subject: str, diagram: Diagram) -> Figure:
    """Bands beside the bars of a truss would cover each other, so the bars' widths show their forces."""
    model, forces = scene.model, np.zeros(len(scene.lines))
    for span, _, value in diagram.peaks:
        forces[span] = max(forces[span], value, key=abs)
    height = float(np.clip(style.WIDTH * scene.aspect(), 1.6, 6)) + 0.8
    figure = style.new_figure(model.title, f"{subject}: N ({style.unit(model, 1, 0)})", height)
    axes, labels, lines = figure.subplots(), Labels(figure), scene.flat(scene.lines)
    scene.structure(axes, labels, style.GREY)
    for name, sign, colour in (("tension", 1, style.BLUE), ("compression", -1, "#f0b26b")):
        bars = np.flatnonzero(sign * forces > 0)
        widths = 1.5 + 4 * np.abs(forces[bars]) / largest(forces)
        axes.add_collection(LineCollection(list(lines[bars]), colors=colour, linewidths=widths, zorder=3.5, gid=name))
        axes.plot([], [], color=colour, lw=3, label=name)
        for bar, line, force in zip(bars, lines[bars], forces[bars]):
            # A value on a crossing could belong to either bar.
            spots, others = line[len(line) // 4 : -(len(line) // 4)], np.delete(lines, bar, axis=0).reshape(-1, 2)
            spot = spots[np.linalg.norm(spots[:, None] - others, axis=2).min(axis=1, initial=scene.size).argmax()]
            across = (line[0, 1] - line[-1, 1], line[-1, 0] - line[0, 0])
            rank = -3 * abs(force) / largest(forces)
            labels.add(Label(axes, spot, style.figure_number(force), across, rank, on_line=True))
    figure.legend(loc="outside lower center", ncols=2)
    scene.frame(axes, labels)
    labels.place()
    return figure


def _diagram(axes: Axes, labels: Labels, scene: Scene, component: str, diagram: Diagram, tips: Array) -> None:
    points, tips = scene.flat(_sides(scene, component, diagram.span, diagram.at)[0]), scene.flat(tips)
    outlines, fills, colours, size = [], [], [], largest(diagram.upper)
    for own in np.split(np.arange(len(points)), np.flatnonzero(np.diff(diagram.span)) + 1):
        outlines.append(np.vstack([points[own[0]], tips[own], points[own[-1]]]))
        labels.avoid(axes, outlines[-1])
        for sign, colour in ((1, style.POSITIVE), (-1, style.NEGATIVE)):
            edge = np.where((sign * diagram.upper[own] > 0)[:, None], tips[own], points[own])
            fills.append(np.vstack([edge, points[own][::-1]]))
            colours.append(colour)
    axes.add_collection(PolyCollection(fills, facecolors=colours, linewidths=0, alpha=0.75))
    axes.add_collection(LineCollection(outlines, colors=style.INK, linewidths=0.6, gid=component))
    said: set[tuple[object, ...]] = set()
    for span, at, value in diagram.peaks:
        text, level = style.figure_number(value), np.ptp(diagram.upper[diagram.span == span]) <= 1e-6 * size
        [point], [side] = _sides(scene, component, np.array([span]), np.array([0.5 if level else at]))
        keys = {(text, span), (text, *np.round(point / scene.size, 6))}
        if abs(value) > 0.05 * size and not keys & said:
            said |= keys
            offset = scene.flat(side * value * scene.reach / size)
            governs = abs(value) > size * (1 - 1e-6)
            axes.plot(*(scene.flat(point) + offset), "o", color=style.INK, ms=1.8, zorder=5)
            labels.add(
                Label(axes, scene.flat(point) + offset, text, tuple(offset), -3 * abs(value) / size, bold=governs)
            )


def deflection_figure(results: Results, case: str) -> Figure:
    model, scene = results.model, Scene(results.model)
    spans, count = scene.lines.shape[:2]
    probes = Probes.grid(
        Kind.SPAN_MOVEMENT, np.arange(spans)[:, None, None], np.arange(3), np.linspace(0, 1, count)[:, None]
    )
    movements = results.values(case, probes).reshape(scene.lines.shape)
    furthest = np.linalg.norm(movements, axis=2).max()
    factor = style.round_down(1.2 * scene.reach / furthest) if furthest else 1.0
    shape = scene.lines + factor * movements
    scene.look_at(shape)
    scale = f"movements × {style.figure_number(factor)}" if furthest else "nothing moves"
    height = float(np.clip(style.WIDTH * scene.aspect(shape), 1.0, 6)) + 0.7
    figure = style.new_figure(model.title, f"Deformed shape, case {case}; {scale}", height)
    axes, labels = figure.subplots(), Labels(figure)
    scene.structure(axes, labels, "#909090")
    axes.add_collection(
        LineCollection(list(scene.flat(shape)), colors=style.BLUE, linewidths=1.5, zorder=5, gid="deformed")
    )
    for line in scene.flat(shape):
        labels.avoid(axes, line)
    peaks = results.peaks(case, Probes.grid(Kind.SPAN_MOVEMENT, np.arange(spans)[:, None], np.arange(3)))
    values, places = peaks.values.reshape(spans, 3, 2), peaks.at.reshape(spans, 3, 2)
    for component, name in enumerate(("ux", "uy", "uz")):
        span, sense = divmod(int(np.round(np.abs(values[:, component]) / (furthest or 1), 9).argmax()), 2)
        value, at = values[span, component, sense], places[span, component, sense]
        if abs(value) > 0.05 * furthest:
            movement = results.values(case, Probes.grid(Kind.SPAN_MOVEMENT, np.array(span), np.arange(3), at))
            point = scene.flat(scene.layout.trace(np.array(span), at)[0] + factor * movement)
            axes.plot(*point, "o", color=style.BLUE, ms=3.5, zorder=6)
            text = f"{name} = {style.figure_number(value)} {model.units.length if model.units else ''}".strip()
            labels.add(Label(axes, point, text, tuple(scene.flat(movement)), -4, style.BLUE, bold=True))
    scene.frame(axes, labels, shape)
    labels.place()
    return figure
