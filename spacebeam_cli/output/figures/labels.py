"""Places labels where they touch nothing. One that finds no room is left out, since the tables hold every value."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text

from spacebeam_cli.numerics.arrays import Array, ranges
from spacebeam_cli.output.figures.style import INK

_MOST_LABELS = 400
_TURNS = np.radians([0, 45, -45, 90, -90, 135, -135, 180])
_GAPS = (3.0, 6.0, 10.0, 15.0, 22.0)  # points


class Label(NamedTuple):
    axes: Axes
    point: Array
    text: str
    towards: tuple[float, float]
    rank: float  # the lowest is placed first
    colour: str = INK
    bold: bool = False
    centred: bool = False  # may sit on the point itself
    close: bool = False  # stays on the side that it points to, where it cannot be taken for a neighbour's
    on_line: bool = False  # may cover a line, on a white ground
    needed: bool = False  # covers a line rather than be left out, as a bold one does
    tied: bool = False  # its point is marked, and joined to it by a line


class Labels:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._labels, self._fixed = list[Label](), list[Text]()
        self._lines: dict[Axes, list[tuple[Array, Array]]] = {}

    def add(self, label: Label) -> None:
        self._labels.append(label)

    def reserve(self, text: Text) -> None:
        """Keep labels off text that stands where it is."""
        self._fixed.append(text)

    def avoid(self, axes: Axes, points: Array) -> None:
        """Keep labels off the line through these points."""
        self._lines.setdefault(axes, []).append((points, np.zeros(2)))

    def avoid_symbol(self, axes: Axes, point: Array, size: float, hanging: bool = True) -> None:
        """Keep labels off a symbol that hangs under the point, as a support's does, or is centred on it."""
        outline = size * np.array([[0, 0], [-0.3, -0.1], [-0.35, -0.55], [0.35, -0.55], [0.3, -0.1], [0, 0]])
        if not hanging:
            outline = size / 2 * np.array([[-1, -1], [-1, 1], [1, 1], [1, -1], [-1, -1], [1, 1]])
        self._lines.setdefault(axes, []).append((np.tile(point, (len(outline), 1)), outline))

    def place(self) -> None:
        figure, canvas = self._figure, self._figure.canvas
        assert isinstance(canvas, FigureCanvasAgg)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        for axes in figure.axes:
            if axes.get_aspect() == 1:
                # Each pass of the layout widened the limits to keep the scale true; now one widening is enough.
                axes.autoscale()
                axes.apply_aspect()
        pixels = figure.dpi / 72
        inked = {axes: self._ink(axes, pixels) for axes in {label.axes for label in self._labels}}
        extents = (text.get_window_extent() for text in self._fixed)
        boxes = (
            np.array([[one.x0 + one.x1, one.y0 + one.y1, one.width, one.height] for one in extents]).reshape(-1, 4) / 2
        )
        ties = dict[Axes, list[Any]]()
        for label in sorted(self._labels, key=lambda label: label.rank)[:_MOST_LABELS]:
            axes, weight = label.axes, "bold" if label.bold else "normal"
            text = axes.text(0, 0, label.text, ha="center", va="center", size=7, color=label.colour, weight=weight)
            is_needed = label.needed or label.bold
            half = np.array(text.get_window_extent().size) / 2 + pixels * np.array([1.2, 0.6])
            angles = np.arctan2(label.towards[1], label.towards[0]) + _TURNS[: 3 if label.close else None]
            if label.tied:  # a level line would be read as a minus
                angles = np.round(angles / _TURNS[1]) * _TURNS[1]
                angles = angles[np.abs(np.sin(angles)) > 0.1]
            directions = np.stack([np.cos(angles), np.sin(angles)], axis=1)
            reach = np.clip(1.5 * directions, -1, 1) * half
            offsets = np.concatenate(
                [
                    np.zeros((int(label.centred or label.on_line), 2)),
                    *(reach + gap * pixels * directions for gap in _GAPS[label.tied : 4 + is_needed]),
                ]
            )
            anchor = axes.transData.transform(label.point)
            centres, ink = anchor + offsets, inked[axes]
            ink = ink[(np.abs(ink - anchor) < 2 * half + 25 * pixels).all(axis=1)]
            free = ((centres - half >= axes.bbox.min) & (centres + half <= axes.bbox.max)).all(axis=1)
            free &= ~(np.abs(centres[:, None] - boxes[:, :2]) < half + boxes[:, 2:]).all(axis=2).any(axis=1)
            clear = free & ~(np.abs(centres[:, None] - ink) < half).all(axis=2).any(axis=1)
            if label.on_line or (is_needed and not clear.any()):
                text.set(zorder=8, bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.8})
            else:
                free = clear
            if not free.any():
                text.remove()
                continue
            text.set_position(tuple(axes.transData.inverted().transform(centres[free.argmax()])))
            boxes = np.vstack([boxes, [*centres[free.argmax()], *half]])
            if label.tied:
                nearest = np.clip(anchor, boxes[-1, :2] - half, boxes[-1, :2] + half)
                ties.setdefault(axes, []).extend(
                    [label.point, axes.transData.inverted().transform(nearest), [np.nan] * 2]
                )
        for axes, points in ties.items():
            look: dict[str, Any] = {
                "color": INK,
                "lw": 0.5,
                "marker": "o",
                "ms": 1.6,
                "markevery": 3,
                "zorder": 7,
                "gid": "ties",
            }
            axes.add_artist(Line2D(*np.array(points).T, **look))

    def _ink(self, axes: Axes, pixels: float) -> Array:
        """Points at most two pixels apart along everything drawn."""
        lines = self._lines.get(axes, [(np.zeros((1, 2)), np.full(2, 1e9))])
        shifts = np.concatenate([np.broadcast_to(shift, points.shape) for points, shift in lines])
        line = axes.transData.transform(np.concatenate([points for points, _ in lines])) + shifts * pixels
        steps = np.diff(line, axis=0, append=line[-1:])
        steps[np.cumsum([len(points) for points, _ in lines]) - 1] = 0
        counts = np.clip(np.ceil(np.linalg.norm(steps, axis=1) / 2), 1, 2000).astype(int)
        step, segment = ranges(np.zeros_like(counts), counts)
        return np.asarray(line[segment] + steps[segment] * (step / counts[segment])[:, None])
