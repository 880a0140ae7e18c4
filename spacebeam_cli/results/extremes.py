"""Extremes under any case, with the place of the vehicles that cause them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spacebeam_cli.model.loads import Placed
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array

if TYPE_CHECKING:
    from spacebeam_cli.engine.traffic.choosing import Choice
    from spacebeam_cli.engine.traffic.traffic import Found


class Positions(NamedTuple):
    """For each extreme × lane. Where the vehicle is best left off, numbers are NaN."""

    at: Array  # of the front axle, along the lane
    facing: Array  # 1 along the lane, −1 against it, or 0
    spacings: Array  # × the variable ones
    vehicle: Array
    offset: Array  # on a carriageway


class Extremes(NamedTuple):
    values: Array
    coincident: Array | None  # extreme × the six components at its place
    model: Model
    moving: "dict[str, tuple[Found, Array]]"  # and the extremes in which each takes part
    fibres: Array  # that govern
    governs: Array  # the factors and alternatives, in words; None if the case leaves no choice

    def positions(self) -> dict[str, Positions]:
        """For each moving case."""
        return {case: _positions(self.model, case, *found) for case, found in self.moving.items()}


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
    loads: Sequence[Placed] | None  # of a moving case


def formulas(choice: "Choice") -> Array:
    """For each result, as in `6.10b: 1.15 permanent + 1.35 traffic`."""
    columns, count = np.array([*choice.factors.values(), *choice.taken.values()]), len(choice.factors)
    row, texts = np.zeros(columns.shape[1], int), []
    for column in columns:
        _, first, row = np.unique(row + 1j * column, return_index=True, return_inverse=True)
    for one in columns.T[first].tolist():
        terms = (f"{factor:.6g} {name}".removeprefix("1 ") for name, factor in zip(choice.factors, one) if factor)
        names = ", ".join(name for name, taken in zip(choice.taken, one[count:]) if taken)
        texts.append(f"{names}: " * bool(names) + (" + ".join(terms).replace("+ -", "- ") or "nothing"))
    return np.asarray(np.array(texts, object)[row.ravel()])


def _positions(model: Model, case: str, found: "Found", takes_part: Array) -> Positions:
    moving, (which, facing, axles) = model.moving[case], found.standing
    facing, lap = facing * takes_part[:, None], sum(model.spans[span].curve.length for span in moving.lane.spans)
    decimals = (6 if moving.carriageway else 9) - int(np.ceil(np.log10(lap)))
    variable = [[index for index, (low, high) in enumerate(one.spacings) if low < high] for one in moving.vehicles]
    gaps = np.full((*facing.shape, max(map(len, variable))), np.nan)
    for index, (own, vehicle) in enumerate(zip(variable, moving.vehicles)):
        rows = (which == index) & (facing != 0)
        gaps[rows, : len(own)] = (
            (np.abs(np.diff(axles[rows]))[:, own] - np.take(vehicle.lengths, own)).round(decimals) if own else 0
        )
    front = axles[..., 0] if axles.shape[2] else np.zeros(facing.shape)
    front = front + model.carriageways[moving.carriageway].start if moving.carriageway else front
    at = np.where(facing, (front % lap if moving.lane.closed else front).round(decimals) + 0.0, np.nan)
    names = np.array([*(vehicle.name for vehicle in moving.vehicles), None], object)
    offsets = np.where(takes_part[:, None], found.offsets.round(decimals) + 0.0, np.nan)
    return Positions(at, facing, gaps, names[np.where(facing, which, -1)], offsets)
