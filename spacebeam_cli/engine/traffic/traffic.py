"""What all moving load cases share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.traffic.driver import Driver, Standing
from spacebeam_cli.engine.traffic.remembered import Remembered
from spacebeam_cli.model.loads import Placed
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, batches

_MOST_KEPT = 1_000_000  # extremes


class Found(NamedTuple):
    """A row for each extreme."""

    values: Array
    coincident: Array
    standing: Standing  # each × lane, by number
    offsets: Array  # × lane: of the middle of its loads on a carriageway; NaN if it is not loaded


class Traffic(ABC):
    driver: Driver
    loaded: Array  # the spans
    lane_count = 1
    precision = 1e-11  # to which an extreme is worth following along a span
    work: int  # steps of search for one extreme
    _values_each: int

    def __init__(self) -> None:
        self._kept, self._remembered = dict[object, Found](), Remembered()

    @abstractmethod
    def round_off(self, probes: Probes) -> Array: ...

    @abstractmethod
    def static_loads(self, probe: Probes, sign: int) -> Sequence[Placed]:
        """The arrangement that governs one response, as ordinary loads."""

    @abstractmethod
    def _search(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> tuple[Array, Found | None]:
        """The extremes that are not zero all over, and what is found for those."""

    def values(self, probes: Probes, which: Array, signs: Array) -> Array:
        """The values alone of `extremes`. None is searched for twice."""
        return self._remembered.values(
            probes, which, signs, lambda new: self._searched(probes, which[new], signs[new], False).values
        )

    def extremes(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> Found:
        """The largest (sign 1) or smallest (−1) value of the probes in `which`. Combinations share the latest."""
        if (key := (coincident, *(array.tobytes() for array in (which, signs, *probes)))) in self._kept:
            return self._kept[key]
        while sum(len(one.values) for one in self._kept.values()) > _MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        self._kept[key] = found = self._searched(probes, which, signs, coincident)
        return found

    def _searched(self, probes: Probes, which: Array, signs: Array, coincident: bool) -> Found:
        shape = len(which), self.lane_count
        whole = Found(
            np.zeros(len(which)),
            np.zeros((len(which), 6 * coincident)),
            self.driver.nowhere(*shape),
            np.full(shape, np.nan),
        )
        for part in progress.steps(batches(len(which), self._values_each, 12)):
            distinct, rows = np.unique(which[part], return_inverse=True)
            live, found = self._search(probes.take(distinct), rows, signs[part], coincident)
            if found:
                for array, some in zip(*((*one[:2], *one.standing, one.offsets) for one in (whole, found))):
                    array[part.start + live] = some
        return whole


def companions_of(probes: Probes) -> tuple[Probes | None, Array]:
    """As `Probes.companions`; None if they are the probes themselves."""
    companions, place = probes.companions()
    return None if all(np.array_equal(*pair) for pair in zip(probes, companions)) else companions, place
