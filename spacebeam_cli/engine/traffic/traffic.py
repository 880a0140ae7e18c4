"""One moving load case: the governing vehicle for each response, and the loads that it then applies."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.influence.path import END_MARGIN, Path
from spacebeam_cli.engine.influence.travelling import TravellingLoad
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.traffic.piers import Piers
from spacebeam_cli.engine.traffic.placing import Placer
from spacebeam_cli.model.loads import LineLoad, PointLoad
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.vectors import ZERO, scaled
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, batches, rank_in_group
from spacebeam_cli.numerics.lines import Lines
from spacebeam_cli.numerics.pieces import SAME_PLACE

_MOST_KEPT = 1_000_000  # extremes


class Standing(NamedTuple):
    """How the moving load stands for each of some extremes."""

    vehicle: Array  # which of the alternatives
    facing: Array  # 1 along the lane, −1 against it, 0 if no vehicle is on it
    axles: Array  # extreme × axle: distances along the lane, front first; padded to the longest alternative


class Applied(NamedTuple):
    """Loads on the lane, a row for each extreme. Unused entries have no weight."""

    positions: Array
    weights: Array
    starts: Array
    ends: Array
    intensities: Array

    def on(self, sixes: Lines, place: Array) -> Array:
        """Extreme × the six lines at its place, which share their breakpoints."""
        count, effects = len(place), np.zeros((6, len(place)))
        for x, weights, read in (
            (self.positions, self.weights, sixes.on_pieces),
            (
                np.hstack([self.ends, self.starts]),
                np.hstack([self.intensities, -self.intensities]),
                sixes.integral_on_pieces,
            ),
        ):
            row, column = np.nonzero(weights)
            piece = sixes.containing(6 * place[row], x[row, column])
            values = read(piece + sixes.piece_count * np.arange(6)[:, None], sixes.local(piece, x[row, column]))
            effects += [np.bincount(row, one, count) for one in values * weights[row, column]]
        return effects.T


class _Window(NamedTuple):
    """A stretch of the lane that a line load may cover, for each extreme."""

    start: Array
    end: Array
    intensity: Array
    adverse_only: Array

    @classmethod
    def empty(cls, count: int) -> "_Window":
        return cls(np.zeros(count), np.zeros(count), np.zeros(count), np.ones(count, bool))


class Traffic:
    def __init__(self, frame: Frame, case: str) -> None:
        self.frame, self.moving = frame, frame.model.moving[case]
        lane, load = self.moving.lane, self.moving.load
        self._loads = [load.turned_round() if backwards else load for backwards in lane.backwards]
        travelling = TravellingLoad(frame, lane.spans, self._loads, f"moving load {case}", frame.model.where_case(case))
        self.loaded = travelling.spans
        self.path = Path(travelling, lane.backwards, lane.closed)
        self._axle_count = max(len(vehicle.axles) for vehicle in self.moving.vehicles)
        self._kept: dict[object, tuple[Array, Array, Standing]] = {}
        pieces = (len(travelling.piece) + 3) * (3 if lane.closed else 1)
        self._values_each = pieces * travelling.order + 100 + 5 * self._axle_count**2
        # For one extreme. A step takes up to a tenth of a microsecond.
        self.work = pieces * travelling.order + sum(
            3 ** sum(low < high for low, high in one.spacings) * 4 * (len(one.axles) + 2) ** 2
            for one in self.moving.vehicles
        )

    def round_off(self, probes: Probes) -> Array:
        heaviest = max(
            one.factor * (one.impact * sum(one.axles) + (one.uniform + one.trailing) * self.frame.geometry.scale)
            for one in self.moving.vehicles
        )
        return heaviest * self.path.load.round_off(probes)

    def extremes(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> tuple[Array, Array, Standing]:
        """The values, the six that go with each, and how the load stands. Combinations share the latest searches."""
        key = coincident, *(array.tobytes() for array in (which, signs, *probes))
        if key not in self._kept:
            while sum(len(values) for values, *_ in self._kept.values()) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
            self._kept[key] = self._search(probes, which, signs, coincident)
        return self._kept[key]

    def _search(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> tuple[Array, Array, Standing]:
        values, others, standing = (
            np.zeros(len(which)),
            np.zeros((len(which), 6 * coincident)),
            self._nowhere(len(which)),
        )
        for part in progress.steps(batches(len(which), self._values_each, 12)):
            distinct, rows = np.unique(which[part], return_inverse=True)
            own = probes.take(distinct)
            every = self.path.lines(own)
            if not len(live := np.flatnonzero(every.size[rows])):
                continue
            rows, live = rows[live], part.start + live
            lines = every.signed(rows, signs[live])
            value, found = self.govern(lines, own.take(rows), signs[live])
            values[live] = signs[live] * value
            for whole, some in zip(standing, found):
                whole[live] = some
            if coincident:
                companions, place = own.companions()
                is_same = all(np.array_equal(*pair) for pair in zip(own, companions))
                sixes = every if is_same else self.path.lines(companions)
                others[live] = self.applied(lines, found).on(sixes, place[rows]) * (value > 0)[:, None]
        return values, others, standing

    def _nowhere(self, count: int) -> Standing:
        return Standing(np.zeros(count, int), np.zeros(count, int), np.zeros((count, self._axle_count)))

    def govern(self, lines: Lines, probes: Probes, signs: Array) -> tuple[Array, Standing]:
        """The greatest effect on `lines`, which are the probes' influence lines times the signs."""
        count, placer = lines.count, Placer(lines, self.path.length, self.path.closed)
        value, standing = np.zeros(count), self._nowhere(count)
        for index, vehicle in enumerate(self.moving.vehicles):
            rows, own = np.arange(count), placer
            if vehicle.piers_only:
                rows = np.flatnonzero(self._piers.applies(lines, probes, signs))
                if not len(rows):
                    continue
                own = Placer(lines.take(rows), self.path.length, self.path.closed)
            placed = own.place(vehicle, self.moving.facings, value[rows])
            wins = placed.value > value[rows] + own.tolerance(vehicle)
            rows = rows[wins]
            value[rows], standing.vehicle[rows], standing.facing[rows] = placed.value[wins], index, placed.facing[wins]
            standing.axles[rows, : len(vehicle.axles)] = placed.axles[wins]
        return value, standing

    @cached_property
    def _piers(self) -> Piers:
        return Piers(self.frame, self.moving.lane)

    def applied(self, lines: Lines, standing: Standing) -> Applied:
        """The loads that stand on the lane for each extreme, whose influence line is in `lines`."""
        positions = standing.axles % self.path.length if self.path.closed else standing.axles
        weights = self._axle_loads(lines, standing, positions)
        return Applied(positions, weights, *self._patches(lines, self._windows(standing)))

    def _axle_loads(self, lines: Lines, standing: Standing, positions: Array) -> Array:
        """Extreme × axle; zero for an axle that is dropped, or is off the lane."""
        weights, adverse = np.zeros(positions.shape), lines.at(positions) > 0
        for index, vehicle in enumerate(self.moving.vehicles):
            rows, count = (standing.vehicle == index) & (standing.facing != 0), len(vehicle.axles)
            counted = adverse[rows, :count] | (not vehicle.drop_relieving)
            weights[rows, :count] = vehicle.factor * vehicle.impact * np.array(vehicle.axles) * counted
        if not self.path.closed:
            weights *= np.abs(positions - self.path.length / 2) <= self.path.length * (0.5 + END_MARGIN)
        return weights

    def _windows(self, standing: Standing) -> list[_Window]:
        """Where line loads may lie: the uniform one after and before the axles, and the trailing one."""
        lap, closed, count = self.path.length, self.path.closed, len(standing.facing)
        after, before, trailing = (_Window.empty(count) for _ in range(3))
        for index, vehicle in enumerate(self.moving.vehicles):
            rows = standing.vehicle == index
            after.end[rows] = lap
            after.intensity[rows] = before.intensity[rows] = vehicle.factor * vehicle.uniform
            rows &= standing.facing != 0
            if not rows.any():
                continue
            facing = standing.facing[rows]
            front, rear = standing.axles[rows, 0], standing.axles[rows, len(vehicle.axles) - 1]
            if vehicle.clearance is not None:
                gap_start = np.minimum(front, rear) - vehicle.clearance
                after.start[rows] = np.maximum(front, rear) + vehicle.clearance
                # On a ring, one window runs all the way round to the gap.
                after.end[rows], before.end[rows] = (gap_start + lap, 0.0) if closed else (lap, gap_start)
            near = rear - facing * vehicle.trailing_gap
            far = front - facing * lap if closed else lap * (facing < 0)
            trailing.start[rows], trailing.end[rows] = np.where(facing > 0, (far, near), (near, far))
            trailing.intensity[rows] = vehicle.factor * vehicle.trailing
            trailing.adverse_only[rows] = vehicle.drop_relieving
        return [window for window in (after, before, trailing) if window.intensity.any()]

    def _patches(self, lines: Lines, windows: list[_Window]) -> list[Array]:
        """Starts, ends and intensities, each extreme × patch: the windows cut to the lane and to the adverse parts."""
        lap, parts = self.path.length, [np.zeros((3, lines.count, 0))]
        if not windows:
            return list(parts[0])
        adverse = _positive_stretches(lines.between_roots)
        for window in windows:
            whole = np.array([0.0, lap])[:, None, None] * (np.arange(adverse.shape[2]) == 0)
            first, last = np.where(window.adverse_only[:, None], np.clip(adverse, 0, lap), whole)
            for shift in lap * np.arange(-2, 3) if self.path.closed else (0.0,):
                start, end = (
                    np.maximum(first, window.start[:, None] + shift),
                    np.minimum(last, window.end[:, None] + shift),
                )
                part = np.stack([start, end, window.intensity[:, None] * (end > start)])
                parts.append(part[:, :, part[2].any(axis=0)])
        return list(np.concatenate(parts, axis=2))

    def static_loads(self, probe: Probes, sign: int) -> list[PointLoad | LineLoad]:
        """The arrangement that governs one response, as ordinary loads."""
        signs = np.array([sign])
        lines = self.path.lines(probe).signed(np.zeros(1, int), signs)
        value, standing = self.govern(lines, probe, signs)
        if not value[0]:
            return []
        positions, weights, starts, ends, intensities = (array[0] for array in self.applied(lines, standing))
        spans, loads = self.moving.lane.spans, list[PointLoad | LineLoad]()
        for index, at, weight in zip(*self.path.locate(positions[weights > 0]), weights[weights > 0]):
            load, section = self._loads[index], probe.at[0]
            if probe.on_span[0] and spans[index] == probe.place[0] and abs(at - section) < 3 * SAME_PLACE:
                # An axle beside the section must stay on its own side of it.
                past = at > section or at == 1
                at = np.clip(section + (3 if past else -3) * SAME_PLACE, 0, 1)
            loads.append(PointLoad(spans[index], float(at), scaled(load.direction, float(weight)) + ZERO, *load[1:]))
        for start, end, intensity in _joined(starts, ends, intensities):
            for index in range(self.path.locate(np.array(start))[0], self.path.locate(np.array(end))[0] + 1):
                first, last = sorted(self.path.fraction(np.array(index), np.array([start, end])).tolist())
                value_each = scaled(self._loads[index].direction, intensity) + ZERO
                if last - first > 20 * SAME_PLACE:
                    loads.append(LineLoad(spans[index], (first, last), value_each, value_each, *self._loads[index][1:]))
        return loads


def _positive_stretches(lines: Lines) -> Array:
    """(Start, end) × line × stretch, for lines that keep their sign on each piece. Unused ones have no length."""
    positive = lines.series[..., 0] > 0
    line, piece = np.nonzero(positive[:, 1:] != positive[:, :-1])
    stretches = np.zeros((2, lines.count, np.bincount(line, minlength=1).max() // 2 + 1))
    stretches[:, line[::2], rank_in_group(line[::2])] = lines.breaks[line, piece + 1].reshape(-1, 2).T
    return stretches


def _joined(starts: Array, ends: Array, intensities: Array) -> list[tuple[float, float, float]]:
    patches: list[tuple[float, float, float]] = []
    for intensity, start, end in sorted(zip(intensities.tolist(), starts.tolist(), ends.tolist())):
        if patches and patches[-1][1:] == (start, intensity):
            start = patches.pop()[0]
        if intensity:
            patches.append((start, end, intensity))
    return patches
