"""Spans end to end, as one line in space."""

from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from spacebeam_cli.model.structure import Joint, Span
from spacebeam_cli.model.traffic import Lane
from spacebeam_cli.numerics.arrays import Array


class Line(Protocol):
    @property
    def breaks(self) -> Array:
        """Its ends, and the places between which it is smooth."""

    def in_plan(self, stations: Array) -> tuple[Array, Array, Array, Array]:
        """Its points, and then as `Curve.in_plan`."""


class Route:
    def __init__(self, path: Lane, spans: Sequence[Span], joints: Sequence[Joint]) -> None:
        self.path, self.spans = path, [spans[index] for index in path.spans]
        self._origins = [joints[span.start].point for span in self.spans]
        self.stations = np.cumsum([0.0, *(span.curve.length for span in self.spans)])
        self.length = float(self.stations[-1])
        own = [np.append(span.curve.breaks(), [at for at, _ in span.joints]) for span in self.spans]
        self.breaks = np.unique(np.hstack([self.distance(index, at) for index, at in enumerate(own)]))

    def distance(self, index: int, fractions: Array) -> Array:
        along = 1 - fractions if self.path.backwards[index] else fractions
        return np.asarray(self.stations[index] * (1 - along) + self.stations[index + 1] * along)

    def each_span(self, distances: Array) -> Iterator[tuple[int, Array, Array]]:
        """Its position in the route, the points that lie on it, and their fractions of it."""
        owner = np.searchsorted(self.stations[1:-1], distances, side="right")
        for index in np.unique(owner).tolist():
            rows = np.flatnonzero(owner == index)
            along = np.clip((distances[rows] - self.stations[index]) / self.spans[index].curve.length, 0, 1)
            yield index, rows, 1 - along if self.path.backwards[index] else along

    def in_plan(self, stations: Array) -> tuple[Array, Array, Array, Array]:
        (points, levels), (speeds, curvatures) = np.empty((2, len(stations), 3)), np.empty((2, len(stations)))
        for index, rows, at in self.each_span(stations):
            curve, way = self.spans[index].curve, -1 if self.path.backwards[index] else 1
            level, speeds[rows], curvature = curve.in_plan(at)
            points[rows], levels[rows], curvatures[rows] = (
                curve.points(at)[0] + self._origins[index],
                way * level,
                way * curvature,
            )
        return points, levels, speeds, curvatures

    def sharpest_kink(self) -> float:
        before, after = (self.in_plan(self.stations[1:-1] + side * 1e-9 * self.length)[1] for side in (-1, 1))
        return float(np.linalg.norm(after - before, axis=1).max(initial=0.0))


def extended(line: Line, stations: Array) -> tuple[Array, Array, Array, Array]:
    """`in_plan`; past each end the line keeps its curvature there."""
    inside = np.clip(stations, line.breaks[0], line.breaks[-1])
    points, level, speed, curvature = line.in_plan(inside)
    run, left = (stations - inside) * speed, left_of(level)
    half = (run * curvature / 2)[:, None]
    chord = run[:, None] * np.sinc(half / np.pi) * (np.cos(half) * level + np.sin(half) * left)
    return points + chord, np.cos(2 * half) * level + np.sin(2 * half) * left, speed, curvature


def left_of(level: Array) -> Array:
    return np.asarray(level[..., [1, 0, 2]] * [-1, 1, 0])
