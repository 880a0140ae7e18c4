"""Many responses at once, as arrays."""

from collections.abc import Sequence
from functools import cache
from operator import itemgetter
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
    before: Array  # the section lies just before a point load at the same place, not just past it

    @classmethod
    def of(cls, responses: Sequence[Response]) -> "Probes":
        count = len(responses)
        kind, place, component = (np.fromiter(map(itemgetter(field), responses), int, count) for field in (1, 2, 3))
        axis = np.zeros((count, 3))
        if rows := [row for row, response in enumerate(responses) if response.axis]:
            axis[rows] = [responses[row].axis for row in rows]
        at = np.array([response.at for response in responses], float)
        return cls(kind, place, component, at, axis, np.zeros(count, bool))

    @classmethod
    def grid(
        cls,
        kind: Array | int,
        place: Array,
        component: Array | int,
        at: Array | float = 0.0,
        before: Array | bool = False,
    ) -> "Probes":
        """The arguments broadcast together."""
        nothing = np.zeros(np.broadcast(kind, place, component, at, before).shape, bool)
        *columns, sides = ((nothing + values).ravel() for values in (kind, place, component, at, before))
        return cls._make([*columns, np.zeros((len(sides), 3)), sides])

    @classmethod
    def sixes(cls, kind: Array | int, place: Array, at: Array | float = 0.0, before: Array | bool = False) -> "Probes":
        """All six components at each place."""
        return cls.grid(
            np.asarray(kind)[..., None],
            place[:, None],
            np.arange(6),
            np.asarray(at)[..., None],
            np.asarray(before)[..., None],
        )

    @property
    def size(self) -> int:
        return len(self.kind)

    @property
    def on_span(self) -> Array:
        return self.are(Kind.SECTION_FORCE, Kind.GLOBAL_SECTION_FORCE, Kind.SPAN_MOVEMENT)

    @property
    def is_section_force(self) -> Array:
        return self.are(Kind.SECTION_FORCE, Kind.GLOBAL_SECTION_FORCE)

    @property
    def is_movement(self) -> Array:
        return self.are(Kind.JOINT_MOVEMENT, Kind.SPAN_MOVEMENT)

    def are(self, *kinds: Kind) -> Array:
        return np.asarray(_marked(kinds)[self.kind])

    def levers(self, scale: float) -> Array:
        """1 for a force or a translation, the length `scale` for a moment, and its inverse for a rotation."""
        return np.where(self.component < 3, 1.0, np.where(self.is_movement, 1 / scale, scale))

    def take(self, rows: Array | slice) -> "Probes":
        return Probes(*(array[rows] for array in self))

    def companions(self) -> "Probes":
        return Probes.sixes(self.kind, self.place, self.at, self.before)
