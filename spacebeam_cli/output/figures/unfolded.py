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
from spacebeam_cli.output.figures.symbols import support_symbol

_SPANS_IN_A_ROW, _MOST_ROWS = 20, 4
PANEL_HEIGHT = 1.5


class Quantity(NamedTuple):
    name: str
    unit: str
    diagram: Diagram
    remark: str = ""
    downwards: bool = False  # positive values are drawn below the axis
    areas: Array | None = None  # loaded span × (positive, negative)


def row_count(span_count: int) -> int:
    return min(math.ceil(span_count / _SPANS_IN_A_ROW), _MOST_ROWS)


def unfolded_figure(model: Model, subject: str, order: Sequence[int], quantities: Sequence[Quantity]) -> Figure:
    """A long girder is folded into rows, which share their scale."""
    rows = np.array_split(np.array(order), row_count(len(order)))
    figure = style.new_figure(
        model.title, subject, 0.35 + PANEL_HEIGHT * len(rows) * len(quantities) + 0.5 * (len(quantities) == 1)
    )
    labels, lengths = Labels(figure), np.array([span.curve.length for span in model.spans])
    starts = np.zeros(len(lengths))
    starts[list(order)] = np.cumsum(lengths[list(order)]) - lengths[list(order)]
    panels = iter(figure.subplots(len(rows) * len(quantities), squeeze=False)[:, 0])
    for quantity in quantities:
        for index, spans in enumerate(rows):
            axes = next(panels)
            _scale(axes, quantity)
            _girder(axes, labels, model, spans, starts, lengths)
            _curves(axes, labels, quantity, spans, starts, lengths)
            if quantity.areas is not None:
                _areas(axes, labels, quantity, order, spans, starts, lengths)
            if quantity.remark and not index:
                axes.set_title(quantity.remark, loc="left", size=7.5, color=style.GREY)
    axes.set_xlabel(f"distance along the spans ({style.unit(model, 0, 1)})")
    labels.place()
    return figure


def _scale(axes: Axes, quantity: Quantity) -> None:
    high, low = quantity.diagram.upper.max(initial=0), quantity.diagram.lower.min(initial=0)
    margin = 0.3 * (high - low or 1)
    axes.set_ylim(*(low - margin, high + margin)[:: -1 if quantity.downwards else 1])
    axes.set_ylabel(f"{style.short(quantity.name)}\n({quantity.unit})")
    axes.locator_params(axis="y", nbins=4)


def _girder(axes: Axes, labels: Labels, model: Model, spans: Array, starts: Array, lengths: Array) -> None:
    """The axis, its supports, and along the top the joints' names or, if the spans do not join, their own."""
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
    for x, here in joints.items() if len(spans) <= 60 else ():
        axes.axvline(x, color=style.FAINT, lw=0.5, zorder=0)
        if len(set(here)) == 1 and here[0] in supports:
            axes.plot([x], [0], ms=13, **support_symbol(supports[here[0]], model.plane)[1])
            labels.avoid_symbol(axes, np.array([x, 0]), 13)
    names = {x: model.joints[here[0]].name for x, here in joints.items()}
    if any(len(set(here)) > 1 for here in joints.values()):
        names = {starts[span] + lengths[span] / 2: model.spans[span].name for span in spans}
    ticks, taken = {}, -np.inf
    for x, name in names.items():
        half_width = (len(style.short(name)) + 1) * 0.006 * (last - first)
        if x - half_width > taken:
            ticks[x], taken = style.short(name), x + half_width
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(ticks), list(ticks.values()))
    top.tick_params(length=0, pad=1, labelsize=7, labelcolor=style.GREY)
    top.spines["top"].set_visible(False)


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
    for span, at, value in sorted(diagram.peaks, key=lambda peak: -abs(peak[2])):
        place, text = starts[span] + at * lengths[span], style.figure_number(value)
        if span in spans and abs(value) > 0.02 * size and (key := (f"{place:.6g}", value > 0)) not in shown:
            shown.add(key)
            up = 1.0 if (value > 0) != quantity.downwards else -1.0
            axes.plot([place], [value], "o", color=style.INK, ms=2, zorder=5)
            governs = abs(value) > size * (1 - 1e-6)
            labels.add(
                Label(
                    axes, np.array([place, value]), text, (0, up), -abs(value) / size, bold=governs, close=not governs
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
