"""Diagrams along spans that are laid end to end."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array, largest
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import Diagram
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.symbols import end_name, end_symbol, support_symbol

_SPANS_IN_A_ROW, _MOST_ROWS, _PANELS_IN_A_FIGURE = 20, 4, 2
_PANEL_HEIGHT, _GIRDER_HEIGHT, _MOST_JOINTS = 1.3, 0.9, 14


class Quantity(NamedTuple):
    name: str
    unit: str
    diagram: Diagram
    remark: str = ""
    downwards: bool = False  # positive values are drawn below the axis
    areas: Array | None = None  # loaded span × (positive, negative)


def row_count(span_count: int) -> int:
    return min(math.ceil(span_count / _SPANS_IN_A_ROW), _MOST_ROWS)


def unfolded_figures(model: Model, subject: str, order: Sequence[int], quantities: Sequence[Quantity]) -> list[Figure]:
    """A long girder is folded into rows, which share their scale."""
    rows = np.array_split(np.array(order), row_count(len(order)))
    return [
        _unfolded(model, subject, order, own, page)
        for page in style.pages(quantities, _PANELS_IN_A_FIGURE // len(rows))
        for own in style.pages(rows, _PANELS_IN_A_FIGURE)
    ]


def _unfolded(
    model: Model, subject: str, order: Sequence[int], rows: Sequence[Array], quantities: Sequence[Quantity]
) -> Figure:
    height = 0.35 + _PANEL_HEIGHT * len(rows) * len(quantities) + 0.4 * (len(quantities) == 1)
    figure = style.new_figure(model.title, subject, height)
    labels, panels = Labels(figure), iter(figure.subplots(len(rows) * len(quantities), squeeze=False)[:, 0])
    for quantity in quantities:
        for index, spans in enumerate(rows):
            _panel(axes := next(panels), labels, model, quantity, order, spans)
            axes.set_ylabel(f"{style.short(quantity.name)}\n({quantity.unit})")
            if quantity.remark and not index:
                axes.set_title(quantity.remark, loc="left", size=7.5, color=style.GREY)
    axes.set_xlabel(f"distance along the spans ({style.unit(model, 0, 1)})")
    labels.place()
    return figure


def girders_figure(
    model: Model, subject: str, girders: Sequence[Sequence[int]], quantities: Sequence[Quantity]
) -> Figure:
    """A row for each girder, and the quantities side by side in pairs. Each has one scale for all the girders."""
    columns = min(len(quantities), 2)
    blocks = math.ceil(len(quantities) / columns)
    figure = style.new_figure(model.title, subject, 0.2 + blocks * (0.45 + _GIRDER_HEIGHT * len(girders)))
    labels, grid = Labels(figure), figure.add_gridspec(blocks * len(girders), columns)
    longest = max(sum(model.spans[span].curve.length for span in order) for order in girders)
    for index, quantity in enumerate(quantities):
        for row, order in enumerate(girders):
            axes = figure.add_subplot(grid[index // columns * len(girders) + row, index % columns])
            _panel(axes, labels, model, quantity, order, np.array(order), columns * (not row))
            axes.set_xlim(-0.025 * longest, 1.025 * longest)
            axes.tick_params(labelbottom=row == len(girders) - 1)
            ends = dict.fromkeys(style.short(model.spans[span].name) for span in (order[0], order[-1]))
            axes.set_ylabel("\nto ".join(ends), weight="bold")
            if not row:
                axes.set_title(
                    ", ".join(filter(None, (f"{quantity.name} ({quantity.unit})", quantity.remark))),
                    loc="left",
                    size=7.5,
                )
        axes.set_xlabel(f"distance along the girder ({style.unit(model, 0, 1)})")
    labels.place()
    return figure


def _panel(
    axes: Axes, labels: Labels, model: Model, quantity: Quantity, order: Sequence[int], spans: Array, columns: int = 1
) -> None:
    """`columns` is the count of panels abreast, or 0 for one that needs no names."""
    lengths, starts = np.array([span.curve.length for span in model.spans]), np.zeros(len(model.spans))
    starts[list(order)] = np.cumsum(lengths[list(order)]) - lengths[list(order)]
    _scale(axes, quantity)
    _girder(axes, labels, model, spans, starts, lengths, columns)
    _curves(axes, labels, quantity, spans, starts, lengths)
    if quantity.areas is not None:
        _areas(axes, labels, quantity, order, spans, starts, lengths)


def _scale(axes: Axes, quantity: Quantity) -> None:
    high, low = quantity.diagram.upper.max(initial=0), quantity.diagram.lower.min(initial=0)
    margin = 0.34 * (high - low or 1)
    axes.set_ylim(*(low - margin, high + margin)[:: -1 if quantity.downwards else 1])
    axes.locator_params(axis="y", nbins=4, min_n_ticks=3)


def _girder(
    axes: Axes, labels: Labels, model: Model, spans: Array, starts: Array, lengths: Array, columns: int
) -> None:
    """The axis, its supports and hinges, and the joints' names or, if the spans do not join, their own."""
    joints: dict[float, list[int]] = {}
    for span in spans:
        for at, joint in model.spans[span].joints:
            joints.setdefault(float(f"{starts[span] + at * lengths[span]:.10g}"), []).append(joint)
    first, last = min(joints), max(joints)
    axes.set_xlim(first - 0.025 * (last - first), last + 0.025 * (last - first))
    axes.plot([first, last], [0, 0], color=style.INK, lw=0.9, zorder=3)
    labels.avoid(axes, np.array([[first, 0], [last, 0]]))
    supports = {support.joint: support for support in model.supports}
    supports |= {bearing.under: bearing.support for bearing in model.bearings[::-1]}
    is_broken = any(len(set(here)) > 1 for here in joints.values())
    if len(joints) > _MOST_JOINTS // (columns or 2) and not is_broken:
        joints = {x: here for x, here in joints.items() if here[0] in supports or x in (first, last)}
    for span in spans if len(spans) <= 60 else ():
        for end, at in ((slice(0, 6), 0), (slice(6, 12), 1)):
            if name := end_name(model.spans[span], end):
                axes.plot([starts[span] + at * lengths[span]], [0], ms=5, **end_symbol(name))
    for x, here in joints.items() if len(spans) <= 60 else ():
        axes.axvline(x, color=style.FAINT, lw=0.5, zorder=0)
        if len(set(here)) == 1 and here[0] in supports:
            axes.plot([x], [0], ms=11, **support_symbol(supports[here[0]], model.plane)[1])
            labels.avoid_symbol(axes, np.array([x, 0]), 11)
    names = {x: model.joints[here[0]].name for x, here in joints.items()}
    if is_broken:
        names = {starts[span] + lengths[span] / 2: model.spans[span].name for span in spans}
    ticks, taken = {}, -np.inf
    for x, name in names.items() if columns else ():
        half_width = (len(style.short(name)) + 1) * 0.006 * columns * (last - first)
        if x - half_width > taken:
            ticks[x], taken = style.short(name), x + half_width
    for x, name in ticks.items():
        side = "left" if x == first else "right" if x == last else "center"
        axes.text(x, 1, name, transform=axes.get_xaxis_transform(), ha=side, va="top", size=7, color=style.GREY)
        labels.reserve(axes.texts[-1])


def _curves(axes: Axes, labels: Labels, quantity: Quantity, spans: Array, starts: Array, lengths: Array) -> None:
    diagram = quantity.diagram
    points = np.concatenate([np.flatnonzero(diagram.span == span) for span in spans])
    x = (starts[diagram.span] + diagram.at * lengths[diagram.span])[points]
    upper, lower = diagram.upper[points], diagram.lower[points]
    if diagram.upper is diagram.lower:
        for sign, colour in ((1, style.POSITIVE), (-1, style.NEGATIVE)):
            axes.fill_between(x, upper, where=(sign * upper >= 0).tolist(), interpolate=True, color=colour, lw=0)
        lines = {"value": (upper, style.INK, "-")}
    else:
        axes.fill_between(x, lower, upper, color="#d6e7f2", lw=0)
        lines = {"max": (upper, style.BLUE, "-"), "min": (lower, style.VERMILION, "--")}
    for name, (values, colour, dashes) in lines.items():
        axes.plot(x, values, color=colour, ls=dashes, lw=0.9, gid=f"{quantity.name} {name}")
        labels.avoid(axes, np.stack([x, values], axis=1))
    size, shown = largest(diagram.upper, diagram.lower), set()
    own = [value for span, _, value in diagram.peaks if span in spans]
    for span, at, value in sorted(diagram.peaks, key=lambda peak: -abs(peak[2])):
        place, text = starts[span] + at * lengths[span], style.figure_number(value)
        if span in spans and abs(value) > 0.02 * size and (key := (f"{place:.6g}", value > 0)) not in shown:
            shown.add(key)
            up = 1.0 if (value > 0) != quantity.downwards else -1.0
            governs, is_needed = abs(value) > size * (1 - 1e-6), value in (max(own), min(own))
            labels.add(
                Label(
                    axes,
                    np.array([place, value]),
                    text,
                    (0, up),
                    -abs(value) / size,
                    bold=governs,
                    close=not is_needed,
                    needed=is_needed,
                    tied=True,
                )
            )


def _areas(
    axes: Axes, labels: Labels, quantity: Quantity, order: Sequence[int], spans: Array, starts: Array, lengths: Array
) -> None:
    assert quantity.areas is not None
    diagram = quantity.diagram
    for span in spans:
        own = diagram.span == span
        for area, sign in zip(quantity.areas[order.index(span)], (1, -1)):
            weights = np.maximum(sign * diagram.upper[own], 0)
            if abs(area) > 0.01 * largest(quantity.areas) and weights.any():
                middle = np.searchsorted(np.cumsum(weights), weights.sum() / 2)
                point = np.array([starts[span] + diagram.at[own][middle] * lengths[span], sign * weights[middle] / 2])
                text = f"A = {style.figure_number(area)}"
                labels.add(
                    Label(
                        axes, point, text, (0, sign), 1 - abs(area) / largest(quantity.areas), centred=True, close=True
                    )
                )
