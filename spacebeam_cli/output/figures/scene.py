"""The structure to scale: in its own plane if it has one, or else in an axonometric view."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import divisions
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.figures.symbols import support_symbol
from spacebeam_cli.results.layout import Layout

_ELEVATION = np.radians(32)
_AZIMUTHS = np.radians([-32, -20, -44, -58, -70, -12, 32, 58, -122, 122])


class Scene:
    def __init__(self, model: Model, absent: frozenset[int] = frozenset()) -> None:
        self.model, self.layout, self.absent = model, Layout(model), absent
        fractions = np.linspace(0, 1, divisions(model, 40) + 1)
        self.lines = self.layout.trace(np.arange(len(model.spans))[:, None], fractions)[0]
        self.size = float(np.linalg.norm(np.ptp(self.lines.reshape(-1, 3), axis=0)))
        # Arrows and diagrams are sized by the spans, within what the page allows.
        typical = np.average(self.layout.lengths, weights=self.layout.lengths)
        self.reach = float(np.clip(0.2 * typical, self.size / 45, self.size / 11))
        # Where the spans are short on the page, only every so many are named.
        self.stride = math.ceil(self.size / 16 / typical)
        parts = np.array([len(span.via) + 1 for span in model.spans])
        self.is_crowded = parts.max() > 1 and self.size > 16 * np.average(
            self.layout.lengths / parts, weights=self.layout.lengths
        )
        self.look_at()

    def look_at(self, *others: Array) -> None:
        """Choose the view that shows the structure together with some other points."""
        points = np.concatenate([part.reshape(-1, 3) for part in (self.lines, self.layout.points, *others)])
        flat = np.ptp(points, axis=0) <= 1e-6 * self.size
        self.plane = self.model.plane or next((name for name, k in (("XZ", 1), ("YZ", 0), ("XY", 2)) if flat[k]), None)
        if self.plane:
            self.view = np.eye(3)[["XYZ".index(axis) for axis in self.plane]]
            return
        views = [
            np.array(
                [
                    [np.cos(a), np.sin(a), 0],
                    [-np.sin(a) * np.sin(_ELEVATION), np.cos(a) * np.sin(_ELEVATION), np.cos(_ELEVATION)],
                ]
            )
            for a in -_AZIMUTHS
        ]
        self.view = max(views, key=self._clarity)

    def _clarity(self, view: Array) -> float:
        """A good view foreshortens no span much, and puts no joint or span behind another."""
        chords = self.layout.chords
        lengths, seen_lengths = np.linalg.norm(chords, axis=1), np.linalg.norm(chords @ view.T, axis=1)
        shortest = min((seen_lengths / lengths).min(), 0.6) * (seen_lengths.sum() / lengths.sum()) ** 3
        seen = np.vstack([self.layout.points[:100], self.lines[:100, self.lines.shape[1] // 2]]) @ view.T
        apart = np.linalg.norm(seen[:, None] - seen, axis=2)[np.triu_indices(len(seen), 1)].min()
        return round(float(shortest * np.clip(2 * apart / self.reach, 0.6, 1.0)), 2)

    def flat(self, points: Array) -> Array:
        return np.asarray(points @ self.view.T)

    def aspect(self, *others: Array) -> float:
        low, high = self._limits(others)
        return float((high - low)[1] / (high - low)[0])

    def _limits(self, others: Sequence[Array]) -> tuple[Array, Array]:
        points = np.concatenate([self.flat(part).reshape(-1, 2) for part in (self.lines, self.layout.points, *others)])
        margin = 0.07 * np.ptp(points, axis=0).max()
        return points.min(axis=0) - margin, points.max(axis=0) + margin

    def frame(self, axes: Axes, labels: Labels, *others: Array) -> None:
        """Set the limits, and show the scale and the directions."""
        low, high = self._limits(others)
        axes.update_datalim([low, high])
        axes.margins(0)
        axes.set_aspect("equal", adjustable="datalim")
        length = style.unit(self.model, 0, 1)
        if self.plane:
            axes.set(xlabel=f"{self.plane[0]} ({length})", ylabel=f"{self.plane[1]} ({length})")
            return
        axes.set_axis_off()
        arm = style.round_down((high - low).max() / 9)
        # The triad goes in the emptiest corner or, if none is empty, to the left of everything.
        near, far = (
            arm * (np.minimum(self.view.min(axis=1), 0) - 0.45),
            arm * (np.maximum(self.view.max(axis=1), 0) + 0.45),
        )
        drawn = np.concatenate([self.flat(part).reshape(-1, 2) for part in (self.lines, *others)])
        corners = [np.where(first, low - near, high - far) for first in ((1, 1), (0, 1), (1, 0), (0, 0))]
        empty = (
            one for one in corners if not ((drawn > one + 1.3 * near) & (drawn < one + 1.3 * far)).all(axis=1).any()
        )
        origin = next(empty, np.array([low[0] - far[0], low[1] - near[1]]))
        axes.update_datalim([origin + near, origin + far])
        for name, direction in zip("XYZ", self.view.T):
            self.arrow(axes, labels, origin, origin + arm * direction, style.GREY)
            text = f"{name}, {arm:g} {length if self.model.units else ''}" if name == "Z" else name
            labels.add(Label(axes, origin + arm * direction, text.strip(), tuple(direction), -3, style.GREY))

    def arrow(self, axes: Axes, labels: Labels, tail: Array, tip: Array, colour: str, **look: Any) -> None:
        shape = {"arrowstyle": "-|>", "color": colour, "lw": 0.7, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6}
        axes.annotate(
            "", tuple(tip), tuple(tail), arrowprops=shape | look, annotation_clip=False, zorder=4
        ).set_in_layout(False)
        axes.update_datalim([tail, tip])
        labels.avoid(axes, np.array([tail, tip]))

    def structure(self, axes: Axes, labels: Labels, colour: str = style.INK, names: bool = True) -> dict[str, Any]:
        """Draws the spans, the supports and the joints' names, and returns the symbols for a legend."""
        lines, joints = self.flat(self.lines), self.flat(self.layout.points)
        widths = [3.0 if span.stretches[0].first is RIGID else 0.9 if span.truss else 1.5 for span in self.model.spans]
        colours = [style.FAINT if span in self.absent else colour for span in range(len(lines))]
        axes.add_collection(LineCollection(list(lines), colors=colours, linewidths=widths, zorder=3, gid="spans"))
        for line in lines:
            labels.avoid(axes, line)
        legend, size = {}, 17 if self.stride + self.is_crowded == 1 else 10 if self.stride <= 2 else 6
        if self.absent:
            legend["not yet built"] = Line2D([], [], color=style.FAINT, lw=1.5)
        if beds := [line for line, span in zip(lines, self.model.spans) if span.bed]:
            axes.add_collection(LineCollection(beds, colors=style.FAINT, linewidths=7, zorder=1, gid="beds"))
            legend["elastic bed"] = Line2D([], [], color=style.FAINT, lw=6)
        links = [
            joints[
                [bearing.under, bearing.support.joint, bearing.support.joint if bearing.seat is None else bearing.seat]
            ]
            for bearing in self.model.bearings
        ]
        if links:
            axes.add_collection(LineCollection(links, colors=style.GREY, linewidths=1.0, zorder=3, gid="bearings"))
        for support in (*self.model.supports, *(one.support for one in self.model.bearings if one.seat is not None)):
            name, look = support_symbol(support, self.model.plane)
            [legend[name]] = axes.plot(*joints[support.joint], ms=size, **look)
            labels.avoid_symbol(axes, joints[support.joint], size)
        outward = np.zeros(joints.shape)
        for ends, near, nearer in ((self.layout.starts, 1, 0), (self.layout.ends, -2, -1)):
            step = lines[:, nearer] - lines[:, near]
            np.add.at(outward, ends, step / np.maximum(np.linalg.norm(step, axis=1, keepdims=True), 1e-300))
        named = list(zip(self.model.joints, joints, outward + np.array([0, 0.5])))[: len(joints) - len(links)]
        if self.is_crowded:
            held = {one.joint for one in self.model.supports} | {one.under for one in self.model.bearings}
            named = [one for joint, one in enumerate(named) if joint in held] or named
        for joint, point, away in named[:: self.stride] if names else ():
            labels.add(Label(axes, point, style.short(joint.name), tuple(away), -2, colour, bold=colour == style.INK))
        return legend
