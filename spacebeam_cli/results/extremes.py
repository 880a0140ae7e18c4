"""Extremes under any case, with the place of the vehicles that cause them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spacebeam_cli.model.loads import LineLoad, PointLoad
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array

if TYPE_CHECKING:
    from spacebeam_cli.engine.traffic.choosing import Choice
    from spacebeam_cli.engine.traffic.traffic import Standing


class Position(NamedTuple):
    at: float  # of the front axle, along the lane
    forward: bool
    spacings: list[float]  # the variable ones
    vehicle: str


class Extremes(NamedTuple):
    values: Array
    coincident: Array | None  # extreme × the six components at its place
    model: Model
    standings: "dict[str, Standing]"
    fibres: Array  # that govern
    governs: Array  # the factors and alternatives, in words; empty if the case leaves no choice

    def positions(self) -> dict[str, list[Position | None]]:
        """For each moving case and each extreme; None if the vehicle is best left off."""
        return {case: _positions(self.model, case, standing) for case, standing in self.standings.items()}


class Peaks(NamedTuple):
    """Each is response × (largest, smallest)."""

    values: Array
    at: Array  # fractions of the span
    fibres: Array
    governs: Array


class Share(NamedTuple):
    """One part of a case, as it acts for an extreme."""

    case: str
    factor: float
    loads: Sequence[PointLoad | LineLoad] | None  # of a moving case


def formulas(choice: "Choice") -> Array:
    """For each result, as in `6.10b: 1.15 permanent + 1.35 traffic`."""
    columns, count = np.array([*choice.factors.values(), *choice.taken.values()]), len(choice.factors)
    distinct, row = np.unique(columns.T, axis=0, return_inverse=True)
    texts = []
    for one in distinct.tolist():
        terms = (f"{factor:.6g} {name}".removeprefix("1 ") for name, factor in zip(choice.factors, one) if factor)
        names = ", ".join(name for name, taken in zip(choice.taken, one[count:]) if taken)
        texts.append(f"{names}: " * bool(names) + (" + ".join(terms).replace("+ -", "- ") or "nothing"))
    return np.asarray(np.array(texts, object)[row.ravel()])


def _positions(model: Model, case: str, standing: "Standing") -> list[Position | None]:
    lane, vehicles, *_ = model.moving[case]
    lap = sum(model.spans[span].curve.length for span in lane.spans)
    decimals = 9 - int(np.ceil(np.log10(lap)))
    positions: list[Position | None] = []
    for index, facing, axles in zip(*(array.tolist() for array in standing)):
        if not facing:
            positions.append(None)
            continue
        vehicle = vehicles[index]
        gaps = [
            round(abs(a - b), decimals) for a, b, (low, high) in zip(axles, axles[1:], vehicle.spacings) if low < high
        ]
        at = round(axles[0] % lap if lane.closed else axles[0], decimals) + 0.0
        positions.append(Position(at, facing > 0, gaps, vehicle.name))
    return positions
