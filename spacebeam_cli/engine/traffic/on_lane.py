"""A moving load that keeps to one lane."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from spacebeam_cli.engine.influence.path import Path
from spacebeam_cli.engine.influence.travelling import TravellingLoad
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.traffic.driver import Driver, Standing, joined
from spacebeam_cli.engine.traffic.piers import Piers
from spacebeam_cli.engine.traffic.traffic import Found, Traffic, companions_of
from spacebeam_cli.model.loads import JointLoad, LineLoad, PointLoad
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.lines import Lines
from spacebeam_cli.numerics.pieces import SAME_PLACE

_CHORDS = 60  # in a radian: the linear loads that stand for one that turns with its span


class LaneTraffic(Traffic):
    def __init__(self, frame: Frame, case: str) -> None:
        super().__init__()
        self._frame, self._moving = frame, frame.model.moving[case]
        lane, vehicles, load, facings, *_ = self._moving
        self._loads = [load.turned_round() if backwards else load for backwards in lane.backwards]
        where = frame.model.where_case(case)
        travelling = TravellingLoad(frame, lane.spans, self._loads, f"moving load {case}", where, lane.indirect)
        self.path, self.loaded = (
            Path(travelling, lane.backwards, lane.closed),
            travelling.spans[: 0 if lane.indirect else None],
        )
        self.driver = Driver(vehicles, facings, self.path.length, lane.closed)
        coefficients = (len(travelling.piece) + 3) * (3 if lane.closed else 1) * travelling.order
        self._values_each, self.work = (
            coefficients + 100 + 5 * self.driver.axle_count**2,
            coefficients + self.driver.work,
        )

    def round_off(self, probes: Probes) -> Array:
        return self.driver.heaviest(self._frame.geometry.scale) * self.path.load.round_off(probes)

    @cached_property
    def _piers(self) -> Piers:
        return Piers(self._frame, self._moving.lane)

    def _govern(
        self, driver: Driver, every: Lines, probes: Probes, rows: Array, signs: Array
    ) -> tuple[Lines, Array, Standing]:
        lines, scale = every.signed(rows, signs), self._frame.geometry.scale
        return lines, *driver.govern(
            lines, lambda: self._piers.applies(lines.area > 1e-9 * lines.size * scale, probes.take(rows), signs)
        )

    def _ways(self, every: Lines, probes: Probes, rows: Array, signs: Array) -> Array:
        """1 where the loads do most harm as they are given, and −1 where reversed."""
        if not self._moving.reversible:
            return np.ones(len(rows), int)
        given, reversed_ = (self._govern(self.driver, every, probes, rows, way * signs)[1] for way in (1, -1))
        return np.where(reversed_ > given * (1 + 1e-11), -1, 1)

    def _search(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> tuple[Array, Found | None]:
        every = self.path.lines(probes)
        if not len(live := np.flatnonzero(every.size[which])):
            return live, None
        rows, signs, others = which[live], signs[live], np.zeros((len(live), 0))
        ways = self._ways(every, probes, rows, signs)
        lines, value, standing = self._govern(self.driver, every, probes, rows, ways * signs)
        if coincident:
            companions, place = companions_of(probes)
            sixes = self.path.lines(companions) if companions else every
            others = self.driver.applied(lines, standing).on(sixes, place[rows]) * (ways * (value > 0))[:, None]
        return live, Found(signs * value, others, Standing(*(one[:, None] for one in standing)), np.array(np.nan))

    def ranges(self, probes: Probes) -> Array:
        """The greatest change of each response while one vehicle crosses, facing one way."""
        every, (rows, side) = self.path.lines(probes), np.divmod(np.arange(2 * probes.size), 2)
        drivers = (
            Driver([vehicle], [facing], self.path.length, self.path.closed)
            for vehicle in self.driver.vehicles
            for facing in self._moving.facings
        )
        each = [
            self._govern(driver, every, probes, rows, 1 - 2 * side)[1].reshape(-1, 2).sum(axis=1) for driver in drivers
        ]
        return np.asarray(np.max(each, axis=0))

    def static_loads(self, probe: Probes, sign: int) -> list[PointLoad | LineLoad | JointLoad]:
        every, row = self.path.lines(probe), np.zeros(1, int)
        [way] = ways = self._ways(every, probe, row, np.array([sign]))
        lines, value, standing = self._govern(self.driver, every, probe, row, sign * ways)
        if not value[0]:
            return []
        positions, weights, starts, ends, intensities = (array[0] for array in self.driver.applied(lines, standing))
        parts = [(index, at, at, weight) for index, at, weight in zip(*self.path.locate(positions), weights) if weight]
        for start, end, intensity in joined(starts, ends, intensities):
            for index in range(self.path.locate(np.array(start))[0], self.path.locate(np.array(end))[0] + 1):
                first, last = sorted(self.path.fraction(np.array(index), np.array([start, end])).tolist())
                parts += [(index, first, last, intensity)] * (last - first > 20 * SAME_PLACE)
        if self._moving.lane.indirect:
            return list(self._on_joints(parts, way))
        return [
            load for index, first, last, size in parts for load in self._on_span(probe, index, first, last, way * size)
        ]

    def _on_joints(self, parts: list[tuple[int, float, float, float]], way: int) -> Iterator[JointLoad]:
        geometry, totals = self._frame.geometry, np.zeros((len(self._frame.geometry.points), 6))
        for index, first, last, size in parts:
            span, middle = self.path.load.spans[index], (first + last) / 2
            weight = way * size * ((last - first) * self.path.lengths[index] if first < last else 1.0)
            shares = weight * np.array([[1 - middle], [middle]])
            totals[[geometry.starts[span], geometry.ends[span]]] += shares * self.path.load.at_joints[index]
        return (JointLoad(joint, tuple(value)) for joint, value in enumerate(totals.tolist()) if any(value))

    def _on_span(
        self, probe: Probes, index: int, first: float, last: float, size: float
    ) -> Iterator[PointLoad | LineLoad]:
        span, load, section = self._moving.lane.spans[index], self._loads[index], probe.at[0]
        curve = self._frame.model.spans[span].curve
        if first == last:
            if probe.on_span[0] and span == probe.place[0] and abs(first - section) < 3 * SAME_PLACE:
                # An axle beside the section must stay on its own side of it.
                first = np.clip(section + (3 if first > section or first == 1 else -3) * SAME_PLACE, 0, 1)
            [value] = (size * load.along(curve, np.array([first]))).tolist()
            yield PointLoad(span, float(first), tuple(value), load.local, load.offset)
            return
        at = np.linspace(first, last, 2 + int(load.varies * _CHORDS * curve.sweep * (last - first)))
        if load.varies:
            at = np.union1d(at, [one for one in curve.breaks() if first + SAME_PLACE < one < last - SAME_PLACE])
        # Each passes through the true load at its two Gauss points.
        near, far = (size * load.along(curve, at[:-1] + np.diff(at) * (0.5 + side / 12**0.5)) for side in (-1, 1))
        for over, middle, half in zip(
            pairwise(at.tolist()), (near + far) / 2, (far - near) * 3**0.5 / 2 * [1, 1, 1, 0, 0, 0]
        ):
            yield LineLoad(
                span, over, tuple((middle - half).tolist()), tuple((middle + half).tolist()), load.local, load.offset
            )
