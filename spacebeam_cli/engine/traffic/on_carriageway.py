"""A moving load whose lanes are placed anew for each result.

A vehicle's greatest effect is convex in its offset until a wheel meets a girder, so chords between the offsets tried
bound it. Lanes are laid out on those bounds, and tried, until the bound is all but reached. A pressure covers each
small cell of the surface that is adverse. What is reported is the effect of the loads as they then stand.
"""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.influence.surface import CELLS, Deck, Surfaces, on_cells, on_strips
from spacebeam_cli.engine.traffic.across import Across, Layout
from spacebeam_cli.engine.traffic.driver import Applied, Driver, Standing, joined
from spacebeam_cli.engine.traffic.piers import Piers
from spacebeam_cli.engine.traffic.traffic import Found, Traffic, companions_of
from spacebeam_cli.model.loads import OnCarriageway
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array

_STRIPS = 60
_NEAR_ENOUGH, _MOST_ROUNDS = 5e-5, 12
_MARGIN = 1e-8  # an axle's station must fall on the same side of a jump in every girder's own measure


class _Arrangement(NamedTuple):
    """The loads for some extremes."""

    standing: Standing  # each × lane
    offsets: Array  # × lane
    extreme: Array  # of each loaded lane
    centre: Array  # of each
    applied: Applied  # a row for each
    edges: Array  # × the offsets between strips
    pressures: Array  # × cell × strip
    on_cells: Array


class CarriagewayTraffic(Traffic):
    precision = 1e-6

    def __init__(self, deck: Deck, case: str) -> None:
        super().__init__()
        moving, way = deck.frame.model.moving[case], deck.way
        assert moving.rule
        self._deck, self._name, self._rule, self._across = (
            deck,
            moving.carriageway,
            moving.rule,
            Across(way, moving.rule),
        )
        self.driver, self.lane_count = (
            Driver(moving.vehicles, moving.facings, deck.length, False, _MARGIN),
            moving.rule.lanes,
        )
        self.loaded = np.hstack([path.load.spans for path in deck.paths])
        # Alternatives that bring the same pressure are searched together.
        keys = [(pressure, vehicle.piers_only) for pressure, vehicle in zip(moving.rule.on_strip, moving.vehicles)]
        self._groups = {key: [index for index, own in enumerate(keys) if own == key] for key in keys}
        girders = [0.0] if any(way.arms) else way.least
        self._edges = np.unique(np.clip(np.append(np.linspace(*way.edges, _STRIPS + 1), girders), *way.edges))
        pieces, tried = len(deck.breaks), len(self._across.knots) + self.lane_count
        on_strips = pieces * CELLS * len(self._edges) * (1 if way.is_parallel else 2 * len(way.girders))
        self._values_each = max(
            self._across.size // 2, on_strips // 4, tried * (pieces * deck.order + 5 * self.driver.axle_count**2) // 2
        )
        self.work = tried * (self.driver.work + pieces * deck.order) + on_strips // 4

    def round_off(self, probes: Probes) -> Array:
        scale, rule = self._deck.frame.geometry.scale, self._rule
        lane = self.driver.heaviest(scale) + (
            max(rule.on_strip) * max(rule.pressures) + rule.remaining
        ) * scale * np.ptp(self._edges)
        return np.asarray(10 * rule.lanes * lane * self._deck.paths[0].load.round_off(probes))

    @cached_property
    def _piers(self) -> Piers:
        return Piers(self._deck.frame, self._deck.lanes[len(self._deck.lanes) // 2])

    def _search(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> tuple[Array, Found | None]:
        surfaces = Surfaces(self._deck, probes)
        if not len(live := np.flatnonzero(surfaces.size[which])):
            return live, None
        line, signs, others = which[live], signs[live], np.zeros((len(live), 0))
        loads = self._arranged(surfaces, probes, line, signs)
        if coincident:
            companions, place = companions_of(probes)
            sixes = Surfaces(self._deck, companions) if companions else surfaces
            others = np.column_stack([self._effect(loads, sixes, 6 * place[line] + k) for k in range(6)])
        return live, Found(self._effect(loads, surfaces, line), others, loads.standing, loads.offsets)

    def _effect(self, loads: _Arrangement, surfaces: Surfaces, line: Array) -> Array:
        own, applied, apart = line[loads.extreme], loads.applied, self._rule.wheels
        wheels = loads.centre[:, None] + np.array([-apart, apart])[:, None, None] / 2
        effects = (applied.weights * surfaces.at(own[:, None], applied.positions, wheels).mean(axis=0)).sum(axis=1)
        if applied.intensities.any():
            lines = surfaces.under_wheels(own, np.ones(len(own)), loads.centre, apart)
            effects += applied._replace(weights=0 * applied.weights).on(lines, np.arange(len(own)), 1)[:, 0]
        return np.asarray(
            np.bincount(loads.extreme, effects, len(line))
            + np.einsum("ecg,ecg->e", loads.on_cells, surfaces.cells[line])
        )

    def _arranged(self, surfaces: Surfaces, probes: Probes, line: Array, signs: Array) -> _Arrangement:
        across, rule, cells = self._across, self._rule, surfaces.cells[line] * signs[:, None, None]
        effects = on_strips(cells, surfaces.moments(line, self._edges[None]))
        floors = 1e-13 * np.maximum(effects.max(axis=(1, 2)), -effects.min(axis=(1, 2)))
        every = np.ones(effects.shape[1])  # a product sums a middle axis faster than `sum` does
        net = (every @ effects).sum(axis=1)
        adverse = np.pad(np.cumsum(every @ np.maximum(effects, 0, out=effects), axis=1), ((0, 0), (1, 0)))
        sides = [
            np.interp(across.centres + side * rule.loaded / 2, self._edges, np.arange(len(self._edges)))
            for side in (-1, 1)
        ]
        on_strip = np.diff([_between(adverse, place) for place in sides], axis=0)[0]
        at_piers = np.zeros(len(line), bool)
        if any(piers_only for _, piers_only in self._groups):
            at_piers = self._piers.applies(net > 1e-9 * adverse[:, -1], probes.take(line), signs)
        layout, standing, pressure = self._laid_out(
            surfaces, line, signs, on_strip, rule.remaining * adverse[:, -1], at_piers
        )

        extreme, lane = np.nonzero(layout.centre >= 0)
        offsets = np.where(layout.centre >= 0, across.centres[layout.centre], np.nan)
        lines = (
            surfaces.under_wheels(line[extreme], signs[extreme], offsets[extreme, lane], rule.wheels)
            if len(extreme)
            else None
        )
        applied = (
            Applied(*np.zeros((5, 0, 0)))
            if lines is None
            else self.driver.applied(lines, Standing(*(one[extreme, lane] for one in standing)))
        )
        factor = (layout.presence[:, None] * across.axles[layout.kind])[extreme, lane, None]
        applied = applied._replace(weights=applied.weights * factor, intensities=applied.intensities * factor)
        standing.facing[across.axles[layout.kind] == 0] = 0

        sides = [np.nan_to_num(offsets + side * rule.loaded / 2, nan=self._edges[0]) for side in (-1, 1)]
        edges = np.sort(np.hstack([np.tile(self._edges, (len(line), 1)), *sides]))
        middles = (edges[:, 1:, None] + edges[:, :-1, None]) / 2
        inside = (middles > sides[0][:, None]) & (middles < sides[1][:, None])
        by_strip = rule.remaining + (inside * (pressure * across.pressures[layout.kind] - rule.remaining)[:, None]).sum(
            axis=2
        )
        moments = surfaces.moments(line, edges)
        pressures = on_strips(cells, moments)
        np.multiply(pressures > floors[:, None, None], (by_strip * layout.presence[:, None])[:, None], out=pressures)
        return _Arrangement(
            standing, offsets, extreme, offsets[extreme, lane], applied, edges, pressures, on_cells(pressures, moments)
        )

    def _laid_out(
        self, surfaces: Surfaces, line: Array, signs: Array, on_strip: Array, elsewhere: Array, at_piers: Array
    ) -> tuple[Layout, Standing, Array]:
        """With each lane's vehicle, and the pressure that goes with that."""
        across, rule, shape = self._across, self._rule, on_strip.shape
        applies = np.array([at_piers | (not piers_only) for _, piers_only in self._groups])
        group_pressures = np.array([pressure for pressure, _ in self._groups])
        added = np.outer(across.pressures, group_pressures) - rule.remaining  # kind × group
        tried, values, standings = (
            np.zeros(shape, bool),
            np.zeros((len(applies), *shape)),
            self.driver.nowhere(len(applies), *shape),
        )

        def try_at(extreme: Array, centre: Array) -> None:
            tried[extreme, centre] = True
            for group, among in enumerate(self._groups.values()):
                rows, own = extreme[applies[group, extreme]], centre[applies[group, extreme]]
                if len(rows):
                    lines = surfaces.under_wheels(line[rows], signs[rows], across.centres[own], rule.wheels)
                    values[group, rows, own], standing = self.driver.govern(
                        lines, partial(np.ones, len(rows), bool), among
                    )
                    for whole, some in zip(standings, standing):
                        whole[group, rows, own] = some

        def harms(rows: Array) -> Array:
            """Kind × group × extreme × centre."""
            bounds = _chords(values[:, rows], tried[rows], across.centres)
            each = across.axles[:, None, None, None] * bounds + added[..., None, None] * on_strip[rows]
            return np.where(applies[:, rows, None], each, -np.inf)

        rows = np.arange(len(line))
        try_at(np.repeat(rows, len(across.knots)), np.tile(across.knots, len(rows)))
        best = Layout(np.full(len(rows), -np.inf), np.ones(len(rows)), *np.full((2, len(rows), rule.lanes), -1))
        groups = np.zeros(best.centre.shape, int)
        for _ in range(_MOST_ROUNDS):
            bound = across.best(harms(rows).max(axis=1), elsewhere[rows])
            row, lane = np.nonzero((bound.centre >= 0) & ~tried[rows[:, None], bound.centre])
            try_at(rows[row], bound.centre[row, lane])
            own = harms(rows)[bound.kind, :, np.arange(len(rows))[:, None], bound.centre]
            reached = bound.presence * (elsewhere[rows] + np.where(bound.centre >= 0, own.max(axis=2), 0).sum(axis=1))
            better = reached > best.value[rows]
            for whole, some in zip((*best, groups), (*bound._replace(value=reached), own.argmax(axis=2))):
                whole[rows[better]] = some[better]
            if not len(rows := rows[bound.value > best.value[rows] * (1 + _NEAR_ENOUGH)]):
                break
        chosen = Standing(*(one[groups, np.arange(len(line))[:, None], best.centre] for one in standings))
        return best, chosen._replace(facing=chosen.facing * (best.centre >= 0)), group_pressures[groups]

    def static_loads(self, probe: Probes, sign: int) -> list[OnCarriageway]:
        surfaces, start, loads = Surfaces(self._deck, probe), self._deck.way.start, list[OnCarriageway]()
        if not surfaces.size[0]:
            return loads
        found = self._arranged(surfaces, probe, np.zeros(1, int), np.array([sign]))
        sides = [-0.5, 0.5] if self._rule.wheels else [0.0]
        for centre, (positions, weights, *lines) in zip(found.centre.tolist(), zip(*found.applied)):
            for y in (centre + side * self._rule.wheels for side in sides):
                axles = zip((start + positions).tolist(), (weights / len(sides)).tolist())
                loads += [OnCarriageway(self._name, weight, (at, at), (y, y)) for at, weight in axles if weight]
                loads += [
                    OnCarriageway(self._name, size / len(sides), (start + a, start + b), (y, y), True)
                    for a, b, size in joined(*lines)
                ]
        stations, patches = start + surfaces.cell_edges[0], dict[tuple[float, float, float], list[list[float]]]()
        for right, left, pressures in zip(found.edges[0].tolist(), found.edges[0, 1:].tolist(), found.pressures[0].T):
            sized = np.diff(stations) > 1e-9 * self._deck.length
            for patch in (
                joined(stations[:-1][sized], stations[1:][sized], pressures[sized])
                if left - right > 1e-9 * np.ptp(self._edges)
                else ()
            ):
                strips = patches.setdefault(patch, [[right, right]])
                strips += [[right, right]] * bool(right - strips[-1][1] > 1e-8 * np.ptp(self._edges))
                strips[-1][1] = left
        return loads + [
            OnCarriageway(self._name, size, (a, b), (y0, y1)) for (a, b, size), own in patches.items() for y0, y1 in own
        ]


def _between(values: Array, places: Array) -> Array:
    """Each row at some places between its columns."""
    column = np.minimum(places.astype(int), values.shape[1] - 2)
    return np.asarray(values[:, column] + (places - column) * (values[:, column + 1] - values[:, column]))


def _chords(values: Array, known: Array, x: Array) -> Array:
    """Group × row × column: straight between the columns that are known in each row."""
    columns = np.arange(len(x))
    before = np.maximum.accumulate(np.where(known, columns, 0), axis=1)
    after = np.minimum.accumulate(np.where(known, columns, columns[-1])[:, ::-1], axis=1)[:, ::-1]
    first, last = (np.take_along_axis(values, side[None], axis=2) for side in (before, after))
    return np.asarray(first + (last - first) * (x - x[before]) / np.where(known, 1.0, x[after] - x[before]))
