"""The structure to scale: a bridge in plan and elevation, and anything else in its own plane or an axonometric view."""

import copy
import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.model.structure import Support
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.figures import style, symbols, views
from spacebeam_cli.output.figures.curves import divisions
from spacebeam_cli.output.figures.girders import centre_line
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.results.layout import Layout

_MOST_NAMES, _MANY_SPANS = 40, 100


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
        between_joints = np.average(self.layout.lengths / parts, weights=self.layout.lengths)
        self.is_crowded = len(model.joints) > _MOST_NAMES and len(model.spans) > len(model.joints)
        self.is_crowded |= bool(parts.max() > 1 and self.size > 16 * between_joints)
        self.look_at()

    def look_at(self, *others: Array) -> None:
        """Choose the view that shows the structure together with some other points."""
        points = np.concatenate([part.reshape(-1, 3) for part in (self.lines, self.layout.points, *others)])
        flat = np.ptp(points, axis=0) <= 1e-6 * self.size
        plane = self.model.plane or next((name for name, k in (("XZ", 1), ("YZ", 0), ("XY", 2)) if flat[k]), None)
        self.view = views.in_plane(plane) if plane else max(views.axonometric_views(self._heading()), key=self._clarity)

    def drawings(self) -> list["Scene"]:
        """A bridge's plan and elevation; or else just this."""
        if self.view.plane == "XZ" or (line := centre_line(self.model, self.layout)) is None:
            return [self]
        both = [copy.copy(self), copy.copy(self)]
        for scene, view in zip(both, views.plan_and_elevation(line)):
            scene.view, scene.reach = view, min(self.reach, self.size / 18)
        return both

    def _heading(self) -> float:
        """The turn from the global axes that most spans share, if they do."""
        chords = self.layout.chords @ np.array([1, 1j, 0])
        shared = np.sum(np.abs(chords) * np.exp(4j * np.angle(chords)))
        return float(np.angle(shared) / 4) if abs(shared) > 0.6 * np.abs(chords).sum() else 0.0

    def _clarity(self, view: views.View) -> float:
        """A good view foreshortens no span much, and puts no joint or span behind another."""
        chords = self.layout.chords
        lengths, seen_lengths = np.linalg.norm(chords, axis=1), np.linalg.norm(view.flat(chords), axis=1)
        shortest = min((seen_lengths / lengths).min(), 0.6) * (seen_lengths.sum() / lengths.sum()) ** 3
        seen = view.flat(np.vstack([self.layout.points[:100], self.lines[:100, self.lines.shape[1] // 2]]))
        apart = np.linalg.norm(seen[:, None] - seen, axis=2)[np.triu_indices(len(seen), 1)].min()
        return round(float(shortest * np.clip(2 * apart / self.reach, 0.6, 1.0)), 2)

    def flat(self, points: Array) -> Array:
        return self.view.flat(points)

    def drawn(self, lines: Array) -> list[Array]:
        """On the page. Of many, the straight ones keep only their ends, which makes a file far smaller."""
        lines = self.flat(lines)
        if len(lines) < _MANY_SPANS:
            return list(lines)
        sag = np.abs(lines - np.linspace(lines[:, 0], lines[:, -1], lines.shape[1], axis=1)).max(axis=(1, 2))
        return [line[[0, -1]] if own < 1e-4 * self.size else line for line, own in zip(lines, sag)]

    def shows_well(self) -> Array:
        """For each span. An elevation shows those that rise, and a plan the rest."""
        rises = np.ptp(self.lines[..., 2], axis=1) > 0.15 * self.layout.lengths
        return np.asarray({"Plan": ~rises, "Elevation": rises}.get(self.view.name, rises | True))

    def aspect(self, *others: Array) -> float:
        low, high = self._limits(others)
        return float((high - low)[1] / (high - low)[0])

    def _limits(self, others: Sequence[Array]) -> tuple[Array, Array]:
        points = np.concatenate([self.flat(part).reshape(-1, 2) for part in (self.lines, self.layout.points, *others)])
        margin = (0.045 if self.view.name else 0.07) * np.ptp(points, axis=0).max()
        return points.min(axis=0) - margin, points.max(axis=0) + margin

    def frame(self, axes: Axes, labels: Labels, *others: Array) -> None:
        """Set the limits, and show the scale and the directions."""
        (low, high), view, length = self._limits(others), self.view, style.unit(self.model, 0, 1)
        axes.update_datalim([low, high])
        axes.margins(0)
        axes.set_aspect("equal", adjustable="datalim")
        if view.plane or view.line is not None:
            across, up = tuple(view.plane or ()) or ("distance in plan along the deck", "Z")
            axes.set(xlabel=f"{across} ({length})", ylabel=f"{up} ({length})")
            axes.locator_params(axis="y", steps=[1, 2, 5, 10])
            return
        axes.set_axis_off()
        arm = style.round_down((high - low).max() / (14 if view.name else 9))
        # The triad goes in the emptiest corner or, if none is empty, to the left of everything.
        near, far = (
            arm * (np.minimum(view.axes.min(axis=1), 0) - 0.45),
            arm * (np.maximum(view.axes.max(axis=1), 0) + 0.45),
        )
        drawn = np.concatenate([self.flat(part).reshape(-1, 2) for part in (self.lines, *others)])
        corners = [np.where(first, low - near, high - far) for first in ((1, 1), (0, 1), (1, 0), (0, 0))]
        empty = (
            one for one in corners if not ((drawn > one + 1.3 * near) & (drawn < one + 1.3 * far)).all(axis=1).any()
        )
        origin = next(empty, np.array([low[0] - far[0], low[1] - near[1]]))
        axes.update_datalim([origin + near, origin + far])
        seen = view.axes.T[: 2 if view.name else 3]
        arrows(axes, labels, np.tile(origin, (len(seen), 1)), origin + arm * seen, style.GREY)
        for name, direction in zip("XYZ", seen):
            text = f"{name}, {arm:g} {length if self.model.units else ''}" if name == "XYZ"[len(seen) - 1] else name
            labels.add(Label(axes, origin + arm * direction, text.strip(), tuple(direction), -3, style.GREY))

    def structure(
        self, axes: Axes, labels: Labels, colour: str = style.INK, names: bool = True, hidden: Collection[int] = ()
    ) -> dict[str, Any]:
        """Draws the spans, their supports and hinges and the joints' names, and returns the symbols for a legend."""
        lines, joints, scale = self.drawn(self.lines), self.flat(self.layout.points), 0.6 if self.is_crowded else 1
        shown = [(index, span) for index, span in enumerate(self.model.spans) if index not in hidden]
        widths = [
            scale * (3.0 if span.stretches[0].first is RIGID else 0.9 if span.truss else 1.5) for _, span in shown
        ]
        colours = [style.FAINT if index in self.absent else colour for index, _ in shown]
        own = [lines[index] for index, _ in shown]
        axes.add_collection(LineCollection(own, colors=colours, linewidths=widths, zorder=3, gid="spans"))
        for line in lines:
            labels.avoid(axes, line)
        legend: dict[str, Any] = {"not yet built": Line2D([], [], color=style.FAINT, lw=1.5)} if self.absent else {}
        if beds := [line for line, span in zip(lines, self.model.spans) if span.bed]:
            axes.add_collection(LineCollection(beds, colors=style.FAINT, linewidths=7, zorder=1, gid="beds"))
            legend["elastic bed"] = Line2D([], [], color=style.FAINT, lw=6)
        links = [
            joints[[one.under, one.support.joint, one.support.joint if one.seat is None else one.seat]]
            for one in self.model.bearings
        ]
        if links:
            axes.add_collection(LineCollection(links, colors=style.GREY, linewidths=1.0, zorder=3, gid="bearings"))
        if names:
            self._names(axes, labels, lines, colour)
        return legend | self._supports(axes, labels) | self._hinges(axes)

    def _supports(self, axes: Axes, labels: Labels) -> dict[str, Any]:
        model, alike = self.model, dict[object, tuple[str, dict[str, Any], list[Array]]]()
        size = 17 if self.stride + self.is_crowded == 1 else 11 if self.stride <= 2 else 7
        supports: list[Support] = [*model.supports, *(one.support for one in model.bearings if one.seat is not None)]
        if self.view.name == "Plan" and model.bearings:  # the piers' feet would hide what stands on them
            feet = {span.start for span in model.spans if abs(span.curve.axes[0][2]) > 0.9}
            feet |= {span.end for span in model.spans if abs(span.curve.axes[0][2]) > 0.9}
            supports = [one for one in supports if one.joint not in feet]
        if self.view.name == "Elevation":
            supports = self._not_hidden_by_one_that_holds(supports)
        for support in supports:
            point = self.layout.points[support.joint]
            if self.view.name:
                symbol = symbols.in_plan if self.view.name == "Plan" else symbols.in_elevation
                name, look = symbol(support, self.view.axes_at(point))
            else:
                name, look = symbols.support_symbol(support, model.plane)
            alike.setdefault((name, id(look["marker"])), (name, look, []))[2].append(self.flat(point))
            labels.avoid_symbol(axes, self.flat(point), size, hanging=self.view.name != "Plan")
        return {name: axes.plot(*np.array(points).T, ms=size, **look)[0] for name, look, points in alike.values()}

    def _not_hidden_by_one_that_holds(self, supports: list[Support]) -> list[Support]:
        """Of bearings in a row across the deck, one that holds it along decides what the row does."""
        points = self.layout.points[[one.joint for one in supports]]
        slides = np.array([symbols.slides_along(*pair) for pair in zip(supports, self.view.axes_at(points))], bool)
        flat = self.flat(points)
        hidden = (np.abs(flat[:, None] - flat[~slides]).max(axis=2) < self.size / 100).any(axis=1) & slides
        return [one for one, is_hidden in zip(supports, hidden) if not is_hidden]

    def _hinges(self, axes: Axes) -> dict[str, Any]:
        """Each lies just within its span. A joint of bars alone is one pin."""
        spans, places = self.model.spans, dict[str, list[tuple[int, float]]]()
        rigid = {joint for span in spans if not span.truss for _, joint in span.joints}
        for index, span in enumerate(spans):
            inset = min(self.size / 90 / span.curve.length, 0.2)
            for joint, end, at in ((span.start, slice(0, 6), 0), (span.end, slice(6, 12), 1)):
                if index not in self.absent and (name := symbols.end_name(span, end)):
                    places.setdefault(name, []).append((index, abs(at - inset * (joint in rigid))))
        legend, size = {}, 2.4 if len(spans) > _MANY_SPANS else 3.8 if len(spans) > 20 else 5.5
        for name, own in places.items() if len(spans) <= 4 * _MANY_SPANS else ():
            points = np.unique(self.flat(self.layout.trace(*map(np.array, zip(*own)))[0]).round(9), axis=0)
            [legend[name]] = axes.plot(*points.T, ms=size, **symbols.end_symbol(name))
        return legend

    def _names(self, axes: Axes, labels: Labels, lines: Sequence[Array], colour: str) -> None:
        joints, held = self.flat(self.layout.points), self.model.held_joints
        outward = np.tile([0.0, 0.5], (len(joints), 1))
        for ends, near, nearer in ((self.layout.starts, 1, 0), (self.layout.ends, -2, -1)):
            step = np.array([line[nearer] - line[near] for line in lines])
            np.add.at(outward, ends, step / np.maximum(np.linalg.norm(step, axis=1, keepdims=True), 1e-300))
        named, stride = list(range(len(joints) - len(self.model.bearings))), self.stride
        if self.is_crowded and held:
            named, stride = sorted(held), 1 if len(held) <= 6 or self.view.plane else len(held) - 1
        if self.view.name == "Plan" and self.model.bearings:
            named = [one.support.joint for one in self.model.bearings]
            outward[named] = joints[named] - joints[[one.under for one in self.model.bearings]] + [0, 1e-9]
        if self.view.name:  # of joints that lie behind one another, or across a crowded deck, the first is named
            apart, kept = self.size / (12 if self.is_crowded else 80), list[int]()
            for joint in named:
                kept += [joint] * bool((np.linalg.norm(joints[kept] - joints[joint], axis=1) > apart).all())
            named, stride = kept, 1 if self.is_crowded else stride
        for joint in named[::stride]:
            name = style.short(self.model.joints[joint].name)
            labels.add(Label(axes, joints[joint], name, tuple(outward[joint]), -2, colour, bold=colour == style.INK))


def arrows(axes: Axes, labels: Labels, tails: Array, tips: Array, colour: str, width: float = 0.7) -> None:
    look: dict[str, Any] = {
        "headwidth": 3.2 / width + 1,
        "headlength": 4.5 / width + 1,
        "headaxislength": 4 / width + 1,
    }
    scale: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "units": "inches", "width": width / 72}
    axes.quiver(*tails.T, *(tips - tails).T, color=colour, zorder=4, clip_on=False, **look, **scale).set_in_layout(
        False
    )
    axes.update_datalim(np.vstack([tails, tips]))
    for pair in np.stack([tails, tips], axis=1):
        labels.avoid(axes, pair)


def stacked(
    title: str, subject: str, scenes: Sequence[Scene], extra: float, *others: Array
) -> tuple[Figure, list[Axes]]:
    """A panel for each, of the height that it needs, with `extra` inches below."""
    most = (style.tallest() + 0.6 * (scenes[0].view.plane is None and not scenes[0].view.name)) / len(scenes)
    heights = [float(np.clip(0.92 * style.WIDTH * scene.aspect(*others), 0.8, most)) for scene in scenes]
    below = sum(0.2 + 0.4 * bool(scene.view.plane or scene.view.line is not None) for scene in scenes)
    figure = style.new_figure(title, subject, sum(heights) + below + extra)
    panels = list(figure.subplots(len(scenes), squeeze=False, height_ratios=heights)[:, 0])
    for axes, scene in zip(panels, scenes):
        axes.set_title(scene.view.name, loc="left")
    return figure, panels
