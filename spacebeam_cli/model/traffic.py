"""Loads that move: the unit load of an influence line, vehicles and lanes."""

from typing import NamedTuple

from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.vectors import DOWN, Vector


class UnitLoad(NamedTuple):
    direction: Vector = DOWN
    local: bool = False
    offset: Pair = (0.0, 0.0)

    def turned_round(self) -> "UnitLoad":
        """The same load in the axes of a span that points against the path."""
        x, y, z = self.direction
        return UnitLoad((-x, -y, z) if self.local else self.direction, self.local, (-self.offset[0], self.offset[1]))


class Vehicle(NamedTuple):
    name: str
    axles: tuple[float, ...] = ()
    spacings: tuple[Pair, ...] = ()  # least and greatest
    impact: float = 1.0
    uniform: float = 0.0
    clearance: float | None = None  # the uniform load keeps this far from the outer axles
    trailing: float = 0.0
    trailing_gap: float = 0.0
    factor: float = 1.0
    drop_relieving: bool = False
    piers_only: bool = False

    @property
    def shortest(self) -> float:
        return sum(least for least, _ in self.spacings) + self.trailing_gap + 2 * (self.clearance or 0.0)


class Lane(NamedTuple):
    name: str
    spans: tuple[int, ...]
    backwards: tuple[bool, ...]
    closed: bool
    offset: Pair = (0.0, 0.0)


class MovingLoad(NamedTuple):
    lane: Lane
    vehicles: tuple[Vehicle, ...]  # the worst of them governs
    load: UnitLoad  # in the path's axes, if local
    facings: tuple[int, ...] = (1, -1)
