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
        lap, closed = self.path.length, self.path.closed
        positions = standing.axles % lap if closed else standing.axles
        weights = np.zeros(positions.shape)
        helps = lines.at(positions) > 0
        # The line loads lie in three windows: the uniform one ahead of and behind the axles, and the trailing one.
        starts, ends, intensities = np.zeros((3, lines.count, 3))
        selective = np.ones((lines.count, 3), bool)
        for index, vehicle in enumerate(self.moving.vehicles):
            rows, count = standing.vehicle == index, len(vehicle.axles)
            ends[rows, 0], intensities[rows, :2] = lap, vehicle.factor * vehicle.uniform
            rows &= standing.facing != 0
            if not rows.any():
                continue
            counted = helps[rows, :count] | (not vehicle.drop_relieving)
            weights[rows, :count] = vehicle.factor * vehicle.impact * np.array(vehicle.axles) * counted
            facing, front, rear = standing.facing[rows], standing.axles[rows, 0], standing.axles[rows, count - 1]
            if vehicle.clearance is not None:
                low, high = np.minimum(front, rear) - vehicle.clearance, np.maximum(front, rear) + vehicle.clearance
                starts[rows, 0], ends[rows, 0] = high, (low + lap if closed else lap)
                ends[rows, 1] = 0.0 if closed else low
            limits = rear - facing * vehicle.trailing_gap, front - facing * lap if closed else lap * (facing < 0)
            starts[rows, 2], ends[rows, 2] = np.where(facing > 0, limits[::-1], limits)
            intensities[rows, 2], selective[rows, 2] = vehicle.factor * vehicle.trailing, vehicle.drop_relieving
        if not closed:
            weights *= np.abs(positions - lap / 2) <= lap * (0.5 + END_MARGIN)
        return Applied(positions, weights, *self._patches(lines, starts, ends, intensities, selective))

    def _patches(self, lines: Lines, starts: Array, ends: Array, intensities: Array, selective: Array) -> list[Array]:
        """Cut each window of line load to the lane and, if it is selective, to the adverse parts."""
        lap, parts = self.path.length, [np.zeros((3, lines.count, 0))]
        for window in np.flatnonzero(intensities.any(axis=0)):
            breaks = np.clip(lines.adverse.breaks, 0, lap)
            loaded = intensities[:, window, None] * (lines.adverse.series.any(axis=2) | ~selective[:, window, None])
            for shift in lap * np.arange(-2, 3) if self.path.closed else (0.0,):
                start = np.maximum(breaks[:, :-1], starts[:, window, None] + shift)
                end = np.minimum(breaks[:, 1:], ends[:, window, None] + shift)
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
