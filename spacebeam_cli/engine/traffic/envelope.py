"""The extremes of responses under any case: moving loads, static loads, and factors that may take either value."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.traffic.choosing import Choice, choose
from spacebeam_cli.engine.traffic.traffic import Standing, Traffic
from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array, batches, without_round_off

Progress = Callable[[int, int], None]


class Extremes(NamedTuple):
    values: Array
    coincident: Array | None  # extreme × the six components at its place
    choice: Choice
    standings: dict[str, Standing]  # of each moving case


class Envelope:
    """`parts` are the moving loads and the cases with a single answer at which the case's choices end."""

    def __init__(self, frame: Frame, case: str, parts: Mapping[str, Static | Traffic], progress: Progress) -> None:
        self.frame, self.parts, self._case, self._progress = frame, parts, case, progress
        combinations = frame.model.combinations
        self._nodes = {name: combinations[name] for name in combinations.choices(case)[0]}

    def round_off(self, probes: Probes) -> Array:
        floors = {name: part.round_off(probes) for name, part in self.parts.items()}
        for name, (terms, takes_one) in self._nodes.items():
            each = [max(abs(low), abs(high)) * floors[part] for part, low, high in terms]
            floors[name] = np.max(each, axis=0) if takes_one else np.sum(each, axis=0)
        return floors[self._case]

    def both(self, probes: Probes, coincident: bool = False) -> Extremes:
        """The largest and then the smallest value of each response, in turn."""
        return self.extremes(probes, np.repeat(np.arange(probes.size), 2), np.tile([1, -1], probes.size), coincident)

    def extremes(self, probes: Probes, which: Array, signs: Array, coincident: bool = False) -> Extremes:
        """The largest (sign 1) or smallest (sign −1) value of the probes listed in `which`."""
        harms, others, standings, floors = {}, {}, {}, self.round_off(probes)[which]
        for name, part in self.parts.items():
            if isinstance(part, Traffic):
                values, others[name], standings[name] = self._moving(part, probes, which, signs, coincident)
            else:
                values = part.values(probes)[which]
            harms[name] = signs * values
        choice = choose(self._case, self._nodes, harms, floors)
        standings = {
            name: one._replace(facing=one.facing * (choice.factors[name] > 0)) for name, one in standings.items()
        }
        total, together = without_round_off(signs * choice.harm, floors), np.zeros((len(which), 6))
        if not coincident:
            return Extremes(total, None, choice, standings)
        companions, place = probes.companions()
        for name, part in self.parts.items():
            sixes = others[name] if isinstance(part, Traffic) else part.values(companions).reshape(-1, 6)[place[which]]
            together += choice.factors[name][:, None] * sixes
        together = without_round_off(together, self.round_off(companions).reshape(-1, 6)[place[which]])
        return Extremes(total, together, choice, standings)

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
                companions, place = own.companions()
                sixes, row = traffic.path.lines(companions), 6 * place[rows[acting]]
                others[part.start + acting] = np.stack([applied.on(sixes.take(row + k)) for k in range(6)], axis=1)
        self._progress(len(which), len(which))
        return values, others, Standing(*map(np.concatenate, zip(*standings)))
