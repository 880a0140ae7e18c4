"""Where a vehicle does most harm.

At the optimum each variable spacing is at one of its limits, or else the parts on either side of it each stand at
a peak of their own. Trying these few possibilities is exact.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.traffic.train import Candidates, Term, Train, grid_for
from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.traffic import Vehicle
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, ranges
from spacebeam_cli.numerics.lines import Lines

TIE = 1e-11


class Placement(NamedTuple):
    value: Array
    facing: Array  # 1 along the path, −1 against it, 0 if the vehicle is best left off
    axles: Array  # line × axle: distances along the path


class Placer:
    def __init__(self, lines: Lines, path_length: float, closed: bool, margin: float) -> None:
        self._one_lap, self._length, self._closed, self._margin = lines, path_length, closed, margin
        self._lines = lines.repeated(path_length) if closed else lines
        self._grid = grid_for(self._lines, -path_length * closed, path_length * (1 + closed))

    def tolerance(self, vehicle: Vehicle) -> Array:
        return np.asarray(TIE * self._lines.size * (sum(vehicle.axles) + vehicle.uniform * self._length / 10))

    def place(self, vehicle: Vehicle, facings: Sequence[int], to_beat: Array) -> Placement:
        """The greatest effect on each line. Where it would not exceed `to_beat`, a lesser one may be returned."""
        count = self._lines.count
        everywhere = vehicle.uniform * self._one_lap.adverse.area if vehicle.uniform else np.zeros(count)
        best = Placement(everywhere.copy(), np.zeros(count, int), np.zeros((count, len(vehicle.axles))))
        symmetric = not vehicle.trailing and all(
            one == one[::-1] for one in (vehicle.axles, vehicle.spacings, vehicle.lengths)
        )
        tolerance = self.tolerance(vehicle)
        for facing in facings[: 1 if symmetric else 2] if vehicle.axles else ():
            constant = everywhere
            if vehicle.trailing and facing < 0 and not self._closed:
                constant = everywhere + vehicle.trailing * self._under_axles(vehicle).area
            for gaps in self._spacings(vehicle):
                above = np.maximum(best.value, to_beat / vehicle.factor) - constant + tolerance
                line, value, axles = self._search(vehicle, facing, gaps, above, tolerance)
                best.value[line], best.facing[line], best.axles[line] = value + constant[line], facing, axles
        return best._replace(value=best.value * vehicle.factor)

    def _under_axles(self, vehicle: Vehicle) -> Lines:
        return self._lines.adverse if vehicle.drop_relieving else self._lines

    def _spacings(self, vehicle: Vehicle) -> Iterator[tuple[Pair, ...]]:
        room = self._length - vehicle.shortest * self._closed
        options = []
        for least, greatest in vehicle.pitches:
            greatest = min(greatest, least + room * (1 if self._closed else 1.01))
            options.append([(least, least), (greatest, greatest), (least, greatest)][: 3 if least < greatest else 1])
        return product(*options)

    def _terms(self, vehicle: Vehicle, facing: int, axles: range, behind: Array) -> list[Term]:
        lines = self._under_axles(vehicle)
        weights, lengths = vehicle.impact * np.array(vehicle.axles)[axles], np.array(vehicle.lengths)[axles]
        patch, tail = lengths > 0, behind[-1] + lengths[-1]
        terms = [] if patch.all() else [Term(lines, facing * behind[~patch], weights[~patch])]
        for side in (0, 1) if patch.any() else ():
            intensities = facing * (1 - 2 * side) * weights[patch] / lengths[patch]
            terms.append(Term(lines.integral, facing * (behind + side * lengths)[patch], intensities))
        front, rear = axles[0] == 0, axles[-1] == len(vehicle.axles) - 1

        def edge(integral: Lines, at: float, intensity: float) -> list[Term]:
            return [Term(integral, np.array([facing * at]), np.array([facing * intensity]))]

        if vehicle.uniform and vehicle.clearance is not None:
            covered = self._lines.adverse.integral
            terms += edge(covered, -vehicle.clearance, -vehicle.uniform) * front
            terms += edge(covered, tail + vehicle.clearance, vehicle.uniform) * rear
        if vehicle.trailing:
            terms += edge(lines.integral, tail + vehicle.trailing_gap, vehicle.trailing) * rear
            terms += edge(lines.integral, self._length, -vehicle.trailing) * (front and self._closed)
        return terms

    def _search(
        self, vehicle: Vehicle, facing: int, gaps: tuple[Pair, ...], above: Array, tolerance: Array
    ) -> tuple[Array, Array, Array]:
        """The lines on which these spacings can exceed `above`, with the effects and the axles' positions."""
        free = [axle for axle, (least, greatest) in enumerate(gaps, 1) if least < greatest]
        groups = [range(*pair) for pair in pairwise([0, *free, len(vehicle.axles)])]
        behinds = [np.cumsum([0.0, *(gaps[axle][0] for axle in group[:-1])]) for group in groups]
        trains = [
            Train(self._terms(vehicle, facing, *part), self._grid, self._length, self._closed, self._margin)
            for part in zip(groups, behinds)
        ]
        at_most = [train.at_most for train in trains[1:]]
        line, x, value = trains[0].peaks(above - sum(at_most), tolerance, highest_only=not free)
        axles = x[:, None] - facing * behinds[0]
        for index, (train, behind, group) in enumerate(zip(trains[1:], behinds[1:], groups[1:]), 1):
            so_far = np.full(len(above), -np.inf)
            np.maximum.at(so_far, line, value)
            following = train.peaks(above - so_far - sum(at_most[index:]), tolerance)
            ahead, chosen = _best_ahead(Candidates(line, axles[:, -1], value), following, facing, gaps[group[0] - 1])
            line, value = following.line[chosen], value[ahead] + following.value[chosen]
            axles = np.hstack([axles[ahead], following.x[chosen, None] - facing * behind])
        better = np.flatnonzero(value > above[line])
        best = better[chebyshev.greatest(line[better], value[better], axles[better, 0], tolerance[line[better]])]
        return line[best], value[best], axles[best]


def _best_ahead(leading: Candidates, following: Candidates, facing: int, gap: Pair) -> tuple[Array, Array]:
    """Pairs each following peak with the best leading one that the spacing allows."""
    keys = leading.line + 1j * leading.x
    order = np.argsort(keys, kind="stable")
    nearest, furthest = np.sort([following.x + facing * limit for limit in gap], axis=0)
    window = (np.searchsorted(keys[order], following.line + 1j * limit) for limit in (nearest, furthest))
    slot, follower = ranges(*window)
    best = chebyshev.greatest(follower, leading.value[order[slot]], -facing * leading.x[order[slot]], 0.0)
    return order[slot[best]], follower[best]
