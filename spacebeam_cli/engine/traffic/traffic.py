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
from spacebeam_cli.numerics.arrays import Array, inner
from spacebeam_cli.numerics.lines import Lines
from spacebeam_cli.numerics.pieces import SAME_PLACE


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

    def on(self, lines: Lines) -> Array:
        effect = inner(self.weights, lines.at(self.positions))
        if self.intensities.size:
            effect += inner(self.intensities, lines.integral.at(self.ends) - lines.integral.at(self.starts))
        return effect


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
        self.path = Path(travelling, lane.backwards, lane.closed)
        self._axle_count = max(len(vehicle.axles) for vehicle in self.moving.vehicles)
        self.work = (len(travelling.piece) + 4) * (3 if lane.closed else 1) * (self._axle_count + 2) ** 2

    def round_off(self, probes: Probes) -> Array:
        heaviest = max(
            one.factor * (one.impact * sum(one.axles) + (one.uniform + one.trailing) * self.frame.geometry.scale)
            for one in self.moving.vehicles
        )
        return heaviest * self.path.load.round_off(probes)

    def govern(self, lines: Lines, probes: Probes, signs: Array) -> tuple[Array, Standing]:
        """The greatest effect on `lines`, which are the probes' influence lines times the signs."""
        count, placer = lines.count, Placer(lines, self.path.length, self.path.closed)
        value = np.zeros(count)
        standing = Standing(np.zeros(count, int), np.zeros(count, int), np.zeros((count, self._axle_count)))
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
        for window in windows:
            breaks = np.clip(lines.adverse.breaks, 0, lap)
            loaded = window.intensity[:, None] * (lines.adverse.series.any(axis=2) | ~window.adverse_only[:, None])
            for shift in lap * np.arange(-2, 3) if self.path.closed else (0.0,):
                start = np.maximum(breaks[:, :-1], window.start[:, None] + shift)
                end = np.minimum(breaks[:, 1:], window.end[:, None] + shift)
                part = np.stack([start, end, loaded * (end > start)])
                parts.append(part[:, :, part[2].any(axis=0)])
        return list(np.concatenate(parts, axis=2))

    def static_loads(self, probe: Probes, sign: int) -> list[PointLoad | LineLoad]:
        """The arrangement that governs one response, as ordinary loads."""
        signs = np.array([sign])
        lines = self.path.lines(probe).times(signs)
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


def _joined(starts: Array, ends: Array, intensities: Array) -> list[tuple[float, float, float]]:
    patches: list[tuple[float, float, float]] = []
    for intensity, start, end in sorted(zip(intensities.tolist(), starts.tolist(), ends.tolist())):
        if patches and patches[-1][1:] == (start, intensity):
            start = patches.pop()[0]
        if intensity:
            patches.append((start, end, intensity))
    return patches
