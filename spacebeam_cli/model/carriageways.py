"""A roadway on girders. A point on it is a *station* along the reference line and a level *offset* to its left."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Distributed, OnCarriageway, Pair, PointLoad
from spacebeam_cli.model.routes import Line, Route, extended, left_of
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, inner
from spacebeam_cli.numerics.pieces import SAME_PLACE, Along, Pieces
from spacebeam_cli.numerics.roots import roots

_NODES, _NEWTON_STEPS = 16, 12
_STEEPEST, _MOST_ASKEW = 0.5, 0.7  # cosines: to the level, and to the reference line


class CrossSection(NamedTuple):
    """At some stations. Past its end, a girder keeps its last distance and offset."""

    distances: Array  # … × girder: along each
    offsets: Array  # … × girder
    speed: Array  # the reference line's length in plan, for a unit of station
    curvature: Array


def _within(reach: Array, gaps: Array) -> Array:
    """How far a point lies into each gap between girders. The first and the last run on without end."""
    gap = np.arange(gaps.shape[-1])
    return np.clip(reach, np.where(gap > 0, 0.0, -np.inf), np.where(gap < gap[-1], gaps, np.inf))


def lever_shares(offsets: Array, y: Array) -> Array:
    """… × girder, of a load at offset y. Beyond the outer girder, the outer two share it."""
    along = (y[..., None] - offsets[..., :-1]) / np.diff(offsets)
    along = _within(along, np.ones(along.shape[-1]))
    ramps = np.concatenate([np.ones_like(along[..., :1]), along, np.zeros_like(along[..., :1])], axis=-1)
    return -np.diff(ramps)


def lever_moments(offsets: Array, y: Array) -> Array:
    """… × (1, y) × girder: the shares times these, integrated up to offset y from some fixed place."""
    first, gap = offsets[..., :-1], np.diff(offsets)
    whole = y[..., None] - first
    within = _within(whole, gap)
    past, rising = np.maximum(whole - within, 0), within**2 / (2 * gap)
    ramps = np.stack([rising + past, rising * (first + 2 * within / 3) + past * (first + gap + past / 2)], axis=-2)
    level = np.broadcast_to(np.stack([y, y**2 / 2], axis=-1)[..., None], (*ramps.shape[:-1], 1))
    return -np.diff(np.concatenate([level, ramps, 0 * level], axis=-1))


class Carriageway:
    """Its girders are in order from right to left. One alone is held as two, each at the end of a rigid `arm`."""

    def __init__(self, routes: Sequence[Route], reference: Line, edges: Pair) -> None:
        self.reference, self.edges, alone = reference, edges, len(routes) == 1
        if any(route.in_plan(_middles(route.breaks))[2].min() < _STEEPEST for route in routes):
            raise ModelError("a girder is steeper than 60°; list the spans of the deck alone")
        known = [route.breaks if alone else self._stations_of(route) for route in routes]
        self.start, self.end = min(float(own[0]) for own in known), max(float(own[-1]) for own in known)
        at = self._fraction(np.hstack([*known, reference.breaks]))
        pieces = Pieces(np.zeros(1, int), np.zeros(1)).split(np.zeros(len(at), int), at)
        stations = self._station(pieces.fractions(chebyshev.nodes(_NODES))).ravel()
        self.arms = list(edges) if alone else [0.0] * len(routes)
        if alone:
            routes, known, found = [*routes] * 2, known * 2, [(stations, 0 * stations + arm) for arm in edges]
        else:
            found = [self._on_normals(route, own, stations) for route, own in zip(routes, known)]
        order = np.argsort([offsets.mean() for _, offsets in found]).tolist()
        self.girders, self._known = [routes[index] for index in order], [known[index] for index in order]
        distances, offsets = np.array([found[index] for index in order]).transpose(1, 2, 0)
        self._require_apart(stations, offsets)
        self.least, self.most = offsets.min(axis=0), offsets.max(axis=0)
        self.is_parallel = bool((self.most - self.least).max() < 1e-9 * (self.end - self.start))
        columns = np.column_stack([distances, offsets, *extended(reference, stations)[2:]])
        if (np.outer(columns[:, -1], edges) >= 1).any():
            raise ModelError("an edge reaches the centre of curvature; bring the `edges` nearer")
        self._table = Along(pieces, chebyshev.fitting(_NODES) @ columns.reshape(len(pieces), _NODES, -1))

    def _fraction(self, stations: Array) -> Array:
        return (stations - self.start) / (self.end - self.start)

    def _station(self, fractions: Array) -> Array:
        return self.start + fractions * (self.end - self.start)

    def _stations_of(self, route: Route) -> Array:
        """Of its breakpoints."""
        points, own = route.in_plan(route.breaks)[:2]
        stations = station_beside(self.reference, points)
        if (inner(own, extended(self.reference, stations)[1]) < _MOST_ASKEW).any() or (
            np.diff(stations) < -1e-9 * route.length
        ).any():
            raise ModelError(f"girder {route.spans[0].name} does not run along the road; list only the girders that do")
        return stations

    def _on_normals(self, route: Route, known: Array, stations: Array) -> tuple[Array, Array]:
        stations = np.clip(stations, known[0], known[-1])
        (origin, level, _, _), distances = extended(self.reference, stations), np.interp(stations, known, route.breaks)
        for _ in range(_NEWTON_STEPS):
            points, own, speed, _ = route.in_plan(distances)
            step = inner(origin - points, level) / (speed * inner(own, level))
            distances = np.clip(distances + step, 0, route.length)
            if np.abs(step).max() < 1e-13 * route.length:
                break
        return distances, inner(points - origin, left_of(level))

    def _require_apart(self, stations: Array, offsets: Array) -> None:
        for (right, left), gaps in zip(pairwise(self.girders), np.diff(offsets).T):
            if gaps.min() < 1e-3 * (self.edges[1] - self.edges[0]):
                names = right.spans[0].name, left.spans[0].name
                raise ModelError(
                    f"girders {names[0]} and {names[1]} meet or cross near station {stations[gaps.argmin()]:.4g}; keep "
                    f"them apart or, if they are spans of one girder, write `[[{names[0]}, {names[1]}]]`"
                )

    @property
    def breaks(self) -> Array:
        return self._station(np.append(self._table.pieces.start, 1.0))

    @property
    def extents(self) -> Array:
        """Girder × its first and last station."""
        return np.array([own[[0, -1]] for own in self._known])

    def at(self, stations: Array) -> CrossSection:
        values = self._table.at(np.zeros(stations.size, int), self._fraction(stations.ravel()))
        values, count = values.reshape(*stations.shape, values.shape[-1]), len(self.girders)
        return CrossSection(values[..., :count], values[..., count:-2], values[..., -2], values[..., -1])

    def stations(self, girder: int, distances: Array) -> Array:
        """Of points along a girder."""
        own, known = self.girders[girder].breaks, self._known[girder]
        guess = stations = np.interp(distances, own, known)
        for _ in range(_NEWTON_STEPS):
            reached = np.interp(self.at(stations).distances[..., girder], own, known)
            stations = stations + guess - reached
            if np.abs(guess - reached).max(initial=0.0) < 1e-14 * (self.end - self.start):
                break
        return np.asarray(stations)

    def in_plan(self, stations: Array, offsets: Array) -> Array:
        """X and Y."""
        stations, offsets = np.broadcast_arrays(stations, offsets)
        points, level = extended(self.reference, stations.ravel())[:2]
        return np.asarray(points + offsets.reshape(-1, 1) * left_of(level))[:, :2].reshape(*stations.shape, 2)

    def beside(self, points: Array) -> Array:
        """The station and offset of each."""
        stations = station_beside(self.reference, points)
        origin, level = extended(self.reference, stations)[:2]
        return np.column_stack([stations, inner(points - origin, left_of(level))])

    def loads(self, load: OnCarriageway, what: str) -> Iterator[PointLoad | Distributed]:
        """The girders' shares. One whose girder has ended goes to the ground."""
        if load.over[0] < load.over[1]:
            for girder in range(len(self.girders)):
                yield from self._spread(girder, load, what)
            return
        section, margin = self.at(np.array(load.over[:1])), SAME_PLACE * (self.end - self.start)
        shares = load.value * lever_shares(section.offsets, np.array(load.across[:1]))[0]
        for girder, (route, (first, last)) in enumerate(zip(self.girders, self.extents)):
            if shares[girder] and first - margin <= load.over[0] <= last + margin:
                [(index, _, [at])] = route.each_span(section.distances[:, girder])
                [value] = shares[girder] * self._unit_load(girder, section.distances[:, girder])
                yield PointLoad(route.path.spans[index], float(at), tuple(value.tolist()))

    def _unit_load(self, girder: int, distances: Array) -> Array:
        force = np.tile([0.0, 0.0, -1.0], (len(distances), 1))
        arm = (
            self.arms[girder] * left_of(self.girders[girder].in_plan(distances)[1]) if self.arms[girder] else 0 * force
        )
        return np.hstack([force, np.cross(arm, force)])

    def _spread(self, girder: int, load: OnCarriageway, what: str) -> Iterator[Distributed]:
        route, count, across = self.girders[girder], len(self.girders), np.array(load.across)
        # The shares have a kink where a girder passes under an edge of the load.
        offsets = self._table.series[..., count:-2].transpose(2, 0, 1) - across.reshape(2, 1, 1, 1) * np.eye(_NODES)[0]
        row, x = roots(offsets.reshape(-1, _NODES) * (not self.is_parallel))
        kinks = self._station(self._table.pieces.fractions(x[:, None], row % len(self._table.pieces))[:, 0])
        edges = np.hstack([load.over, np.clip(np.append(self.breaks, kinks), *load.over)])
        at = self.at(edges).distances[:, girder] / route.length
        pieces = Pieces(np.zeros(1, int), np.zeros(1)).split(np.zeros(len(at), int), at)
        distances = pieces.fractions(chebyshev.nodes(_NODES)) * route.length
        covered = (distances[:, 1] > at[0] * route.length) & (distances[:, 1] < at[1] * route.length)
        stations = self.stations(girder, distances := distances[covered])
        section = self.at(stations)
        if across[0] < across[1]:
            moments = np.diff(lever_moments(section.offsets, across[:, None, None]), axis=0)[0, ..., girder]
            intensity = moments[..., 0] - section.curvature * moments[..., 1]
        else:
            intensity = lever_shares(section.offsets, across[0])[..., girder]
            intensity = (
                intensity / section.speed if load.by_station else intensity * (1 - section.curvature * across[0])
            )
        if np.abs(intensity).max(initial=0.0) <= 1e-12 * (np.ptp(across) or 1.0):
            return
        level, (_, own, speed, _) = extended(self.reference, stations.ravel())[1], route.in_plan(distances.ravel())
        stretch = 1 - section.curvature * (section.offsets[..., girder] - self.arms[girder])
        intensity = load.value * intensity / stretch * (speed * inner(own, level)).reshape(stations.shape)
        density = np.zeros((len(pieces), _NODES, 6))
        density[covered] = intensity[..., None] * self._unit_load(girder, distances.ravel()).reshape(-1, _NODES, 6)
        whole = Along(pieces, chebyshev.fitting(_NODES) @ density)
        for span, backwards, ends in zip(
            route.path.spans, route.path.backwards, pairwise(route.stations / route.length)
        ):
            if (part := whole.part(*ends)).series.any():
                yield Distributed(span, part.mirrored() if backwards else part, what)


def _middles(breaks: Array) -> Array:
    return np.asarray((breaks[1:] + breaks[:-1]) / 2)


def station_beside(line: Line, points: Array) -> Array:
    coarse = np.linspace(line.breaks[:-1], line.breaks[1:], 8).ravel()
    stations = coarse[np.linalg.norm(line.in_plan(coarse)[0] - points[:, None], axis=2).argmin(axis=1)]
    for _ in range(2 * _NEWTON_STEPS):
        origin, level, speed, curvature = extended(line, stations)
        stretch = np.maximum(1 - curvature * inner(points - origin, left_of(level)), 0.1)
        stations = stations + (step := inner(points - origin, level) / speed / stretch)
        if np.abs(step).max() < 1e-14 * np.ptp(coarse):
            break
    return np.asarray(stations)
