"""The vehicles of one moving load on some lines: which governs, where it stands, and the loads that it then applies."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.influence.path import END_MARGIN
from spacebeam_cli.engine.traffic.placing import Placer
from spacebeam_cli.model.traffic import Vehicle
from spacebeam_cli.numerics.arrays import Array, rank_in_group
from spacebeam_cli.numerics.lines import Lines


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

    def on(self, sixes: Lines, place: Array, width: int = 6) -> Array:
        """Extreme × the six lines at its place, which share their breakpoints."""
        count, effects = len(place), np.zeros((width, len(place)))
        for x, weights, read in (
            (self.positions, self.weights, sixes.on_pieces),
            (
                np.hstack([self.ends, self.starts]),
                np.hstack([self.intensities, -self.intensities]),
                sixes.integral_on_pieces,
            ),
        ):
            row, column = np.nonzero(weights)
            piece = sixes.containing(width * place[row], x[row, column])
            values = read(piece + sixes.piece_count * np.arange(width)[:, None], sixes.local(piece, x[row, column]))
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


class Driver:
    """`margin` is how far to its worse side of a jump an axle stands, as a share of the length."""

    def __init__(
        self,
        vehicles: Sequence[Vehicle],
        facings: Sequence[int],
        length: float,
        closed: bool,
        margin: float = END_MARGIN,
    ) -> None:
        self.vehicles, self._facings, self._length, self._closed, self._margin = (
            vehicles,
            facings,
            length,
            closed,
            margin,
        )
        self.axle_count = max(len(vehicle.axles) for vehicle in vehicles)
        # For one extreme. A step takes up to a tenth of a microsecond.
        self.work = sum(
            3 ** sum(low < high for low, high in one.spacings) * 4 * (len(one.axles) + 2) ** 2 for one in vehicles
        )

    def heaviest(self, length: float) -> float:
        return max(
            one.factor * (one.impact * sum(one.axles) + (one.uniform + one.trailing) * length) for one in self.vehicles
        )

    def nowhere(self, *shape: int) -> Standing:
        return Standing(np.zeros(shape, int), np.zeros(shape, int), np.zeros((*shape, self.axle_count)))

    def govern(self, lines: Lines, at_piers: Callable[[], Array], among: Sequence[int] = ()) -> tuple[Array, Standing]:
        """The greatest effect on each line. `at_piers` tells the lines to which a loading for piers applies."""
        placer = Placer(lines, self._length, self._closed, self._margin)
        value, standing = np.zeros(lines.count), self.nowhere(lines.count)
        standing.vehicle[:] = among[0] if among else 0
        for index in among or range(len(self.vehicles)):
            rows, own, vehicle = np.arange(lines.count), placer, self.vehicles[index]
            if vehicle.piers_only:
                if not len(rows := np.flatnonzero(at_piers())):
                    continue
                own = Placer(lines.take(rows), self._length, self._closed, self._margin)
            placed = own.place(vehicle, self._facings, value[rows])
            wins = placed.value > value[rows] + own.tolerance(vehicle)
            rows = rows[wins]
            value[rows], standing.vehicle[rows], standing.facing[rows] = placed.value[wins], index, placed.facing[wins]
            standing.axles[rows, : len(vehicle.axles)] = placed.axles[wins]
        return value, standing

    def applied(self, lines: Lines, standing: Standing) -> Applied:
        """The loads that stand on the lane for each extreme, whose influence line is in `lines`."""
        positions = standing.axles % self._length if self._closed else standing.axles
        weights = self._axle_loads(lines, standing, positions)
        return Applied(positions, weights, *self._patches(lines, self._windows(standing)))

    def _axle_loads(self, lines: Lines, standing: Standing, positions: Array) -> Array:
        """Extreme × axle; zero for an axle that is dropped, or is off the lane."""
        weights, adverse = np.zeros(positions.shape), lines.at(positions) > 0
        for index, vehicle in enumerate(self.vehicles):
            rows, count = (standing.vehicle == index) & (standing.facing != 0), len(vehicle.axles)
            counted = adverse[rows, :count] | (not vehicle.drop_relieving)
            weights[rows, :count] = (
                vehicle.factor * vehicle.impact * np.array(vehicle.axles) * counted * np.equal(vehicle.lengths, 0)
            )
        if not self._closed:
            weights *= np.abs(positions - self._length / 2) <= self._length * (0.5 + END_MARGIN)
        return weights

    def _windows(self, standing: Standing) -> list[_Window]:
        """Where line loads may lie: the uniform one after and before the axles, the trailing one, and each patch."""
        lap, closed, count = self._length, self._closed, len(standing.facing)
        after, before, trailing = (_Window.empty(count) for _ in range(3))
        patches = []
        for index, vehicle in enumerate(self.vehicles):
            rows = standing.vehicle == index
            after.end[rows] = lap
            after.intensity[rows] = before.intensity[rows] = vehicle.factor * vehicle.uniform
            rows &= standing.facing != 0
            if not rows.any():
                continue
            facing = standing.facing[rows]
            front, rear = (
                standing.axles[rows, 0],
                standing.axles[rows, len(vehicle.axles) - 1] - facing * vehicle.lengths[-1],
            )
            for axle in np.flatnonzero(vehicle.lengths).tolist():
                patches.append(patch := _Window.empty(count))
                ends = standing.axles[rows, axle] - facing * np.array([[0], [vehicle.lengths[axle]]])
                patch.start[rows], patch.end[rows] = np.sort(ends, axis=0)
                patch.intensity[rows] = vehicle.factor * vehicle.impact * vehicle.axles[axle] / vehicle.lengths[axle]
                patch.adverse_only[rows] = vehicle.drop_relieving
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
        return [window for window in (after, before, trailing, *patches) if window.intensity.any()]

    def _patches(self, lines: Lines, windows: list[_Window]) -> list[Array]:
        """Starts, ends and intensities, each extreme × patch: the windows cut to the lane and to the adverse parts."""
        lap, parts = self._length, [np.zeros((3, lines.count, 0))]
        if not windows:
            return list(parts[0])
        adverse = _positive_stretches(lines.between_roots)
        for window in windows:
            whole = np.array([0.0, lap])[:, None, None] * (np.arange(adverse.shape[2]) == 0)
            first, last = np.where(window.adverse_only[:, None], np.clip(adverse, 0, lap), whole)
            for shift in lap * np.arange(-2, 3) if self._closed else (0.0,):
                start, end = (
                    np.maximum(first, window.start[:, None] + shift),
                    np.minimum(last, window.end[:, None] + shift),
                )
                part = np.stack([start, end, window.intensity[:, None] * (end > start)])
                parts.append(part[:, :, part[2].any(axis=0)])
        return list(np.concatenate(parts, axis=2))


def _positive_stretches(lines: Lines) -> Array:
    """(Start, end) × line × stretch, for lines that keep their sign on each piece. Unused ones have no length."""
    positive = lines.series[..., 0] > 0
    line, piece = np.nonzero(positive[:, 1:] != positive[:, :-1])
    stretches = np.zeros((2, lines.count, np.bincount(line, minlength=1).max() // 2 + 1))
    stretches[:, line[::2], rank_in_group(line[::2])] = lines.breaks[line, piece + 1].reshape(-1, 2).T
    return stretches


def joined(starts: Array, ends: Array, intensities: Array) -> list[tuple[float, float, float]]:
    patches: list[tuple[float, float, float]] = []
    for intensity, start, end in sorted(zip(intensities.tolist(), starts.tolist(), ends.tolist())):
        if patches and patches[-1][1:] == (start, intensity):
            start = patches.pop()[0]
        if intensity:
            patches.append((start, end, intensity))
    return patches
