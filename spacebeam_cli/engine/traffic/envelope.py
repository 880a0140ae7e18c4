"""The extremes of responses under any case: moving loads, static loads, and factors that may take either value."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.traffic.traffic import Standing, Traffic
from spacebeam_cli.model import limits
from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array, batches, without_round_off

Progress = Callable[[int, int], None]


class Extremes(NamedTuple):
    values: Array
    coincident: Array | None  # extreme × the six components at its place
    factors: dict[str, Array]  # that each case takes
    standings: dict[str, Standing]  # of each moving case


class Envelope:
    def __init__(self, frame: Frame, parts: dict[str, tuple[Pair, Solution | Traffic]], progress: Progress) -> None:
        self.frame, self.parts, self._progress = frame, parts, progress

    def round_off(self, probes: Probes) -> Array:
        return np.asarray(sum(max(map(abs, pair)) * part.round_off(probes) for pair, part in self.parts.values()))

    def both(self, probes: Probes, coincident: bool = False) -> Extremes:
        """The largest and then the smallest value of each response, in turn."""
        return self.extremes(probes, np.repeat(np.arange(probes.size), 2), np.tile([1, -1], probes.size), coincident)

    def extremes(self, probes: Probes, which: Array, signs: Array, coincident: bool = False) -> Extremes:
        """The largest (sign 1) or smallest (sign −1) value of the probes listed in `which`."""
        total, together, factors, standings = np.zeros(len(which)), np.zeros((len(which), 6)), {}, {}
        for case, ((low, high), part) in self.parts.items():
            if isinstance(part, Solution):
                values = part.values(probes)[which]
                others = part.values(probes.companions()).reshape(-1, 6)[which] if coincident else np.zeros(6)
            else:
                values, others, standings[case] = self._moving(part, probes, which, signs, coincident)
            factors[case] = np.where(signs * values > 0, high, low)
            total += factors[case] * values
            together += factors[case][:, None] * others
        total = without_round_off(total, self.round_off(probes)[which])
        if not coincident:
            return Extremes(total, None, factors, standings)
        together = without_round_off(together, self.round_off(probes.companions()).reshape(-1, 6)[which])
        return Extremes(total, together, factors, standings)

    def _moving(
        self, traffic: Traffic, probes: Probes, which: Array, signs: Array, coincident: bool
    ) -> tuple[Array, Array, Standing]:
        work = len(which) * traffic.work
        limits.require_at_most(limits.ENVELOPE_WORK, work, "steps of search", "ask for fewer responses or divisions")
        values, others, standings = np.zeros(len(which)), np.zeros((len(which), 6)), []
        for part in batches(len(which), traffic.work):
            self._progress(part.start, len(which))
            distinct, rows = np.unique(which[part], return_inverse=True)
            own = probes.take(distinct)
            lines = traffic.path.lines(own).take(rows).times(signs[part])
            value, standing = traffic.govern(lines, own.take(rows), signs[part])
            values[part] = signs[part] * value
            standings.append(standing)
            if coincident and len(acting := np.flatnonzero(value)):
                applied = traffic.applied(lines.take(acting), Standing(*(array[acting] for array in standing)))
                places = np.stack(
                    [np.where(own.is_derived, -1, own.kind), own.place, own.at, own.before, own.local], axis=1
                )
                _, first, place = np.unique(places, axis=0, return_index=True, return_inverse=True)
                sixes, row = traffic.path.lines(own.take(first).companions()), 6 * place.ravel()[rows[acting]]
                others[part.start + acting] = np.stack([applied.on(sixes.take(row + k)) for k in range(6)], axis=1)
        self._progress(len(which), len(which))
        return values, others, Standing(*map(np.concatenate, zip(*standings)))
