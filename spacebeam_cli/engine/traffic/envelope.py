"""The extremes of responses under any case: moving loads, static loads, and factors that may take either value."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.traffic.choosing import Choice, choose
from spacebeam_cli.engine.traffic.traffic import Found, Traffic
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, without_round_off


class Extremes(NamedTuple):
    values: Array
    coincident: Array | None  # extreme × the six components at its place
    choice: Choice
    moving: dict[str, Found]


class Envelope:
    """`parts` are the moving loads and the cases with a single answer at which the case's choices end."""

    def __init__(self, frame: Frame, case: str, parts: Mapping[str, Static | Traffic]) -> None:
        self.frame, self.parts, self._case = frame, parts, case
        combinations = frame.model.combinations
        self._nodes = {name: combinations[name] for name in combinations.choices(case)[0]}

    def round_off(self, probes: Probes) -> Array:
        return self.at_most({name: part.round_off(probes) for name, part in self.parts.items()})

    def at_most(self, sizes: Mapping[str, Array]) -> Array:
        """From a bound on the size of something in each part, one for the case, whatever it chooses."""
        floors = dict(sizes)
        for name, (terms, takes_one, _) in self._nodes.items():
            each = [max(abs(low), abs(high)) * floors[part] for part, low, high in terms]
            floors[name] = np.max(each, axis=0) if takes_one else np.sum(each, axis=0)
        return floors[self._case]

    def each_part(self) -> Iterator[tuple[str, Static | Traffic]]:
        return progress.steps(
            self.parts.items(), [part.work if isinstance(part, Traffic) else 1 for part in self.parts.values()]
        )

    def choose(self, harms: Mapping[str, Array], floors: Array) -> Choice:
        return choose(self._case, self._nodes, harms, floors)

    def values(self, probes: Probes, which: Array, signs: Array) -> Array:
        """The values alone of `extremes`."""
        harms = {
            name: signs
            * (part.values(probes, which, signs) if isinstance(part, Traffic) else part.values(probes)[which])
            for name, part in self.each_part()
        }
        floors = self.round_off(probes)[which]
        return without_round_off(signs * self.choose(harms, floors).harm, floors)

    def extremes(self, probes: Probes, which: Array, signs: Array, coincident: bool = False) -> Extremes:
        """The largest (sign 1) or smallest (sign −1) value of the probes listed in `which`."""
        harms, moving, floors = {}, {}, self.round_off(probes)[which]
        for name, part in self.each_part():
            if isinstance(part, Traffic):
                moving[name] = part.extremes(probes, which, signs, coincident)
                values = moving[name].values
            else:
                values = part.values(probes)[which]
            harms[name] = signs * values
        choice = self.choose(harms, floors)
        total, together = without_round_off(signs * choice.harm, floors), np.zeros((len(which), 6))
        if not coincident:
            return Extremes(total, None, choice, moving)
        companions, place = probes.companions()
        for name, part in self.parts.items():
            sixes = (
                moving[name].coincident
                if isinstance(part, Traffic)
                else part.values(companions).reshape(-1, 6)[place[which]]
            )
            together += choice.factors[name][:, None] * sixes
        together = without_round_off(together, self.round_off(companions).reshape(-1, 6)[place[which]])
        return Extremes(total, together, choice, moving)
