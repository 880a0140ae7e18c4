"""Many responses at once, as arrays."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.numerics.arrays import Array


@cache
def _marked(kinds: tuple[Kind, ...]) -> Array:
    return np.array([kind in kinds for kind in Kind])


class Probes(NamedTuple):
    kind: Array
    place: Array
    component: Array
    at: Array
    axis: Array  # of Kamel's Mn; zero for the others
    local: Array
    before: Array
    fibre: Array

    @classmethod
    def of(cls, responses: Sequence[Response]) -> "Probes":
        count = len(responses)
        if not count:
            return cls.grid(np.zeros(0, int), np.array(0), 0)
        _, kind, place, component, at, axes, _, local, before, fibre = zip(*responses)
        axis = np.zeros((count, 3))
        if any(axes):
            axis[:] = [one or (0, 0, 0) for one in axes]
        kind_, place_, component_ = (np.fromiter(column, int, count) for column in (kind, place, component))
        return cls(
            kind_, place_, component_, np.array(at, float), axis, np.array(local), np.array(before), np.array(fibre)
        )

    @classmethod
    def grid(
        cls,
        kind: Array | int,
        place: Array,
        component: Array | int,
        at: Array | float = 0.0,
        before: Array | bool = False,
        local: Array | bool = False,
        fibre: Array | str = "",
    ) -> "Probes":
        """The arguments broadcast together."""
        arguments = kind, place, component, at, local, before
        nothing = np.zeros(np.broadcast(*arguments, fibre).shape, bool)
        columns = [(nothing + values).ravel() for values in arguments]
        return cls._make(
            [*columns[:4], np.zeros((nothing.size, 3)), *columns[4:], np.broadcast_to(fibre, nothing.shape).ravel()]
        )

    @classmethod
    def sixes(
        cls,
        kind: Array | int,
        place: Array,
        at: Array | float = 0.0,
        before: Array | bool = False,
        local: Array | bool = False,
    ) -> "Probes":
        """All six components at each place."""
        kind, at, before, local = (np.asarray(values)[..., None] for values in (kind, at, before, local))
        return cls.grid(kind, place[:, None], np.arange(6), at, before, local)

    @property
    def size(self) -> int:
        return len(self.kind)

    @property
    def on_span(self) -> Array:
        return np.asarray(self.kind >= Kind.SECTION_FORCE)

    @property
    def is_section_force(self) -> Array:
        return self.are(Kind.SECTION_FORCE, Kind.GLOBAL_SECTION_FORCE)

    @property
    def is_derived(self) -> Array:
        """From the section's properties too."""
        return np.asarray(self.kind >= Kind.WARPING_FORCE)

    @property
    def reads_wrench(self) -> Array:
        return self.are(Kind.SECTION_FORCE, Kind.GLOBAL_SECTION_FORCE, Kind.WARPING_FORCE, Kind.STRESS)

    @property
    def reads_twist(self) -> Array:
        return self.are(Kind.SPAN_MOVEMENT, Kind.SLIP, Kind.PRESSURE)

    @property
    def is_movement(self) -> Array:
        return self.are(Kind.JOINT_MOVEMENT, Kind.SPAN_MOVEMENT, Kind.SLIP)

    def are(self, *kinds: Kind) -> Array:
        return np.asarray(_marked(kinds)[self.kind])

    def take(self, rows: Array | slice) -> "Probes":
        return Probes(*(array[rows] for array in self))

    def companions(self) -> tuple["Probes", Array]:
        """The six components at each distinct place, and the place of each probe among those."""
        kind = np.where(self.is_derived, Kind.SECTION_FORCE, self.kind)
        keys = ((self.place * len(Kind) + kind) * 2 + self.before) * 2 + self.local + 1j * self.at
        _, first, place = np.unique(keys, return_index=True, return_inverse=True)
        return Probes.sixes(*(column[first] for column in (kind, self.place, self.at, self.before, self.local))), place
