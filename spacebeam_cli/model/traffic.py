"""Loads that move: the unit load of an influence line, vehicles and lanes."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.curves import Curve
from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.vectors import DOWN, UP, Vector
from spacebeam_cli.numerics.arrays import Array


class Centrifugal(NamedTuple):
    head: float  # v²/g, which times the curvature is the outward force for a unit of weight
    height: float = 0.0
    vertical: float = 1.0  # the share of the weight that acts with it


class UnitLoad(NamedTuple):
    direction: Vector = DOWN
    local: bool = False
    offset: Pair = (0.0, 0.0)
    arm: float = 0.0  # a further offset, level and to the left
    centrifugal: Centrifugal | None = None

    def turned_round(self) -> "UnitLoad":
        """The same load in the axes of a span that points against the path."""
        x, y, z = self.direction
        direction = (-x, -y, z) if self.local else self.direction
        return self._replace(direction=direction, offset=(-self.offset[0], self.offset[1]), arm=-self.arm)

    @property
    def varies(self) -> bool:
        return bool(self.arm or self.centrifugal)

    def along(self, curve: Curve, fractions: Array) -> Array:
        """The force, and the moment about its offset point."""
        force, moment = np.tile(self.direction, (len(fractions), 1)), np.zeros((len(fractions), 3))
        if self.varies:
            level, _, curvature = curve.in_plan(fractions)
            left, (head, height, vertical) = np.cross(UP, level), self.centrifugal or Centrifugal(0.0)
            force = vertical * force - head * curvature[:, None] * left
            moment = np.cross(self.arm * left + np.multiply(height, UP), force)
        return np.hstack([force, moment])


class Vehicle(NamedTuple):
    name: str
    axles: tuple[float, ...] = ()  # a patch counts as an axle of its whole weight
    spacings: tuple[Pair, ...] = ()  # least and greatest, clear
    impact: float = 1.0
    uniform: float = 0.0
    clearance: float | None = None  # the uniform load keeps this far from the outer axles
    trailing: float = 0.0
    trailing_gap: float = 0.0
    factor: float = 1.0
    drop_relieving: bool = False
    piers_only: bool = False
    lengths: tuple[float, ...] = ()  # of each axle: zero, unless it is a patch

    @property
    def pitches(self) -> tuple[Pair, ...]:
        """From the front of each axle to the front of the next."""
        return tuple((least + length, most + length) for (least, most), length in zip(self.spacings, self.lengths))

    @property
    def shortest(self) -> float:
        gaps = sum(least for least, _ in self.spacings) + self.trailing_gap + 2 * (self.clearance or 0.0)
        return gaps + sum(self.lengths)


class Lane(NamedTuple):
    name: str
    spans: tuple[int, ...]
    backwards: tuple[bool, ...]
    closed: bool
    offset: Pair = (0.0, 0.0)
    indirect: bool = False  # loads reach only its joints

    def turned_round(self) -> "Lane":
        return self._replace(spans=self.spans[::-1], backwards=tuple(not one for one in self.backwards[::-1]))


class LaneRule(NamedTuple):
    """How a loading fills one carriageway. In each list the last entry serves all further lanes."""

    lanes: int
    width: float
    loaded: float  # the width of the strip, anywhere in its lane, that holds the pressure and the vehicle
    wheels: float
    axles: tuple[float, ...]  # for each lane by number: a factor on the vehicle
    pressures: tuple[float, ...]  # and one on its pressure
    on_strip: tuple[float, ...]  # the pressure that goes with each alternative vehicle
    remaining: float  # the pressure everywhere else
    presence: tuple[float, ...]  # a factor for each count of loaded lanes


class MovingLoad(NamedTuple):
    lane: Lane  # on a carriageway, its first girder
    vehicles: tuple[Vehicle, ...]  # the worst of them governs
    load: UnitLoad  # in the path's axes, if local
    facings: tuple[int, ...] = (1, -1)
    reversible: bool = False  # the loads may act the other way
    carriageway: str = ""
    rule: LaneRule | None = None
