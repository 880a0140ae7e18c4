"""The line of a road or railway: lines, arcs and clothoids in plan, with grades and vertical curves."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model import curves
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.trace import TERMS, traced
from spacebeam_cli.model.vectors import UP, Axes, Vector, scaled
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, distinct, inner
from spacebeam_cli.numerics.pieces import Along, Pieces

_SAME_STATION = 1e-9  # of the alignment's length
_LEAST_RADIUS_SHARE = 1e-3


class Element(NamedTuple):
    """Its curvature, positive to the left, varies linearly."""

    length: float
    first: float
    last: float


class Vertex(NamedTuple):
    """Where two grades meet."""

    station: float
    level: float
    curve: float = 0.0  # the length in plan of the parabola centred here


class Place(NamedTuple):
    station: float
    left: float = 0.0
    up: float = 0.0


class Alignment:
    """The private methods take distances from its start, which keep their digits at any station."""

    def __init__(
        self,
        name: str,
        start: tuple[float, float],
        heading: float,
        station: float,
        plan: Sequence[Element],
        profile: Sequence[Vertex],
    ) -> None:
        self.name, self.start, self.heading, self.station = name, start, heading, station
        self.plan, self.profile = tuple(plan), tuple(profile)
        lengths, self._first, last = np.array(plan).T
        self._edges, self._change = np.append(0.0, np.cumsum(lengths)), (last - self._first) / lengths
        self._headings = math.radians(heading) + np.append(0.0, np.cumsum(lengths * (self._first + last) / 2))
        self.length = float(self._edges[-1])
        self._vertices, self._levels, self._curves = np.array(profile or [Vertex(station, 0.0)]).T
        self._vertices -= station
        self._grades = np.diff(self._levels) / np.diff(self._vertices) if len(profile) > 1 else np.zeros(1)
        self._offsets = self._integrated_plan(lengths * np.maximum(np.abs(self._first), np.abs(last)))

    def point(self, place: Place) -> Vector:
        distance = np.array([self._distance(place.station)])
        self._require_room(place, place)
        [angle], [level] = self._heading(distance), self._level(distance)[0]
        [[x, y]] = self._offsets.at(np.zeros(1, int), distance / self.length).tolist()
        x, y = x - place.left * math.sin(angle), y + place.left * math.cos(angle)
        return self.start[0] + x, self.start[1] + y, float(level) + place.up

    def tangent_points(self) -> list[list[float]]:
        """The station, X, Y and heading in degrees at each end of an element."""
        points = self._offsets.at(np.zeros(len(self._edges), int), self._edges / self.length) + self.start
        return list(np.column_stack([self.station + self._edges, points, np.degrees(self._headings)]).tolist())

    def level_axes(self, station: float) -> Axes:
        [angle] = self._heading(np.array([station - self.station]))
        return curves.axes_along((math.cos(angle), math.sin(angle), 0.0))

    def in_plan(self, stations: Array) -> tuple[Array, Array, Array, Array]:
        """Its points, and then as `Curve.in_plan`."""
        distances = stations - self.station
        plan = self._offsets.at(np.zeros(len(stations), int), distances / self.length) + self.start
        points, angle = np.column_stack([plan, self._level(distances)[0]]), self._heading(distances)
        return (
            points,
            np.column_stack([np.cos(angle), np.sin(angle), 0 * angle]),
            np.ones(len(angle)),
            self._curvature(distances),
        )

    @property
    def breaks(self) -> Array:
        return np.asarray(np.append(self._offsets.pieces.start, 1.0) * self.length + self.station)

    def station_beside(self, point: Vector) -> float:
        """Of the nearest place in plan."""
        target, pieces = np.subtract(point[:2], self.start), self._offsets.pieces
        nearest = np.linalg.norm(self._offsets.at_nodes(TERMS) - target, axis=2).argmin()
        distance = pieces.fractions(chebyshev.nodes(TERMS)).ravel()[[nearest]] * self.length
        for _ in range(30):
            angle, away = self._heading(distance), target - self._offsets.at(np.zeros(1, int), distance / self.length)
            along, left = (inner(away, np.stack([np.cos(a), np.sin(a)], axis=1)) for a in (angle, angle + np.pi / 2))
            distance = np.clip(distance + along / np.maximum(1 - self._curvature(distance) * left, 0.1), 0, self.length)
        return self.station + float(distance[0])

    def between(self, first: Place, last: Place) -> tuple[curves.Curve, Along]:
        """The curve whose offsets vary linearly with the station, and the station along it."""
        start, end = self._distance(first.station), self._distance(last.station)
        if abs(end - start) <= _SAME_STATION * self.length:
            raise ModelError(f"both ends are at station {first.station:.10g} of {self.name}; leave out `along`")
        self._require_room(first, last)
        drift, climb = (last.left - first.left) / (end - start), (last.up - first.up) / (end - start)

        def rate(distance: Array) -> Array:
            angle, speed = (
                self._heading(distance),
                1 - self._curvature(distance) * (first.left + drift * (distance - start)),
            )
            cos, sin, rise = np.cos(angle), np.sin(angle), self._level(distance)[1] + climb
            forwards = np.stack([speed * cos - drift * sin, speed * sin + drift * cos, rise], axis=1)
            return forwards if start < end else -forwards

        breaks = self._breaks(start, end)
        trace = traced(rate, breaks.tolist())
        stations = trace.parameter._replace(series=trace.parameter.series + self.station * np.eye(TERMS)[:, :1])
        inside = (breaks[:-1, None] + np.diff(breaks)[:, None] * np.array([0.25, 0.75])).ravel()
        curvature, grade, curve = self._curvature(inside), self._level(inside)[1], curves.following(trace)
        if curve.trace and not (np.ptp(curvature) or np.ptp(grade) or drift):
            turn = scaled(UP, float(curvature[0]) * (end - start) / curve.length)
            return curves.turning(curve.length, curve.axes, turn), stations
        return curve, stations

    def _distance(self, station: float) -> float:
        ranges = {"plan": (0.0, self.length), "profile": (self._vertices[0], self._vertices[-1])}
        for part, (low, high) in list(ranges.items())[: 1 + (len(self.profile) > 1)]:
            if not low - _SAME_STATION * self.length <= station - self.station <= high + _SAME_STATION * self.length:
                raise ModelError(
                    f"station {station:.10g} is outside the {part} of alignment {self.name}; write "
                    f"{self.station + low:.10g} to {self.station + high:.10g}, or extend the `{part}`"
                )
        return min(max(station - self.station, 0.0), self.length)

    def _require_room(self, first: Place, last: Place) -> None:
        """An offset must stop short of the centre of curvature."""
        start, end = first.station - self.station, last.station - self.station
        breaks = self._breaks(start, end)
        distances = (breaks[:-1, None] + np.diff(breaks)[:, None] * np.linspace(1e-9, 1 - 1e-9, 33)).ravel()
        lefts = first.left + (last.left - first.left) * (distances - start) / ((end - start) or 1.0)
        curvatures = self._curvature(distances)
        worst = int((curvatures * lefts).argmax())
        if curvatures[worst] * lefts[worst] > 1 - _LEAST_RADIUS_SHARE:
            raise ModelError(
                f"an offset of {lefts[worst]:.6g} at station {self.station + distances[worst]:.6g} reaches the "
                f"centre of curvature of {self.name}, whose radius there is {1 / curvatures[worst]:.6g}; reduce it"
            )

    def _breaks(self, start: float, end: float) -> Array:
        """From one distance to the other, with the ends of the elements and vertical curves between them."""
        edges = distinct(np.hstack([self._edges, self._vertices - self._curves / 2, self._vertices + self._curves / 2]))
        margin = _SAME_STATION * self.length
        edges = edges[(edges > min(start, end) + margin) & (edges < max(start, end) - margin)]
        edges = edges[np.diff(edges, prepend=-np.inf) > margin]
        return np.concatenate([[start], edges[:: 1 if start < end else -1], [end]])

    def _element(self, distances: Array) -> tuple[Array, Array]:
        element = np.searchsorted(self._edges[1:-1], distances, side="right")
        return element, distances - self._edges[element]

    def _curvature(self, distances: Array) -> Array:
        element, along = self._element(distances)
        return np.asarray(self._first[element] + self._change[element] * along)

    def _heading(self, distances: Array) -> Array:
        element, along = self._element(distances)
        return np.asarray(self._headings[element] + (self._first[element] + self._change[element] * along / 2) * along)

    def _level(self, distances: Array) -> tuple[Array, Array]:
        """And the grade."""
        stretch = np.searchsorted(self._vertices[1:-1], distances, side="right")
        grade = self._grades[stretch]
        level = self._levels[stretch] + grade * (distances - self._vertices[stretch])
        changes = np.concatenate([[0.0], np.diff(self._grades), [0.0]])
        # The vertical curve behind each point may still last, and the one ahead may have begun.
        for vertex, side in ((stretch, -1), (stretch + 1, 1)) if len(self._vertices) > 2 else ():
            depth = np.maximum(self._curves[vertex] / 2 - np.abs(distances - self._vertices[vertex]), 0.0)
            bend = changes[vertex] / np.where(self._curves[vertex] > 0, self._curves[vertex], 1.0)
            level, grade = level + bend * depth**2 / 2, grade + side * bend * depth
        return level, grade

    def _integrated_plan(self, sweeps: Array) -> Along:
        """The offsets from the start. On half a radian a series is exact to round-off."""
        counts = np.ceil(2 * sweeps + 1e-9).astype(int)
        parts = [np.linspace(a, b, count, endpoint=False) for a, b, count in zip(self._edges, self._edges[1:], counts)]
        pieces = Pieces(np.zeros(counts.sum(), int), np.concatenate(parts) / self.length)
        angles = self._heading(pieces.fractions(chebyshev.nodes(TERMS)) * self.length)
        return pieces.integral(np.stack([np.cos(angles), np.sin(angles)], axis=2), np.array([self.length]))
