"""Where the lanes of a carriageway do most harm: how many, in what order, and at which offsets.

The best lanes touch each other or an edge, or have a wheel on a girder, or else lie where a small move changes little.
So a few offsets are candidates, and the choice among them is made one lane at a time, from right to left.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.carriageways import Carriageway
from spacebeam_cli.model.traffic import LaneRule
from spacebeam_cli.numerics.arrays import Array

_STEPS = 32  # across one lane
_STEPS_OF_A_SPLAY = 150  # from one girder to the next, where one passes under the wheels


class Layout(NamedTuple):
    """For each extreme. A lane that is not loaded has the centre −1."""

    value: Array
    presence: Array
    centre: Array  # × lane, by number: an index of `Across.centres`
    kind: Array  # × lane


class Across:
    def __init__(self, way: Carriageway, rule: LaneRule) -> None:
        self._rule, (right, left), play = rule, way.edges, (rule.width - rule.loaded) / 2
        # A *kind* is the loading of a lane. The last may be repeated.
        count = max(len(rule.axles), len(rule.pressures))
        kinds = [[own[min(lane, len(own) - 1)] for own in (rule.axles, rule.pressures)] for lane in range(count)]
        self.axles, self.pressures = np.array(kinds[: rule.lanes]).T
        first, last, margin = right + rule.width / 2, left - rule.width / 2, 1e-9 * (left - right)
        step = np.diff(way.least + way.most).min() / 2 / _STEPS_OF_A_SPLAY
        inner = [
            np.linspace(low, high, 2 + int((high - low) / step)) for low, high in zip(way.least[1:-1], way.most[1:-1])
        ]
        kinks = np.add.outer(np.hstack([[], *inner]), [-rule.wheels / 2, rule.wheels / 2]).ravel()
        pitch = rule.width if rule.lanes > 1 else left - right
        seeds = np.hstack([last, first + pitch * np.arange(_STEPS) / _STEPS, kinks - play, kinks + play])

        def distinct(offsets: Array, reach: float) -> Array:
            kept = np.sort(offsets[(offsets > first - reach - margin) & (offsets < last + reach + margin)])
            return np.asarray(kept[np.diff(kept, prepend=-np.inf) > margin])

        lanes = distinct(np.add.outer(seeds, pitch * np.arange(-rule.lanes, rule.lanes + 1)).ravel(), 0.0)
        self.centres = distinct(np.hstack([lanes - play, lanes + play, kinks]), play)
        # Between these, a vehicle's greatest effect is convex in its offset.
        self.knots = np.searchsorted(
            self.centres, distinct(np.hstack([first - play, kinks, last + play]), play) - margin
        )
        low, high = (np.searchsorted(self.centres, lanes + side * (play + margin)) for side in (-1, 1))
        self._within = np.minimum(low[:, None] + np.arange((high - low).max()), high[:, None] - 1)
        self._room = np.searchsorted(lanes, lanes - rule.width + margin)  # the count of places clear to its right
        self.size = len(self.axles) * self._within.size  # of the largest array, for one extreme
        most = [1] * (len(self.axles) - 1) + [rule.lanes - len(self.axles) + 1]
        self._states = list(product(*(range(one + 1) for one in most)))

    def _before(self, used: tuple[int, ...]) -> list[tuple[int, tuple[int, ...]]]:
        """Each kind that the last lane may have, and the lanes used until then."""
        return [(kind, (*used[:kind], count - 1, *used[kind + 1 :])) for kind, count in enumerate(used) if count]

    def best(self, harms: Array, elsewhere: Array) -> Layout:
        """`harms` is kind × extreme × centre: what a lane adds to the harm that is done `elsewhere`."""
        in_lane, (_, count, _) = harms[..., self._within].max(axis=3), harms.shape
        # For each set of lanes: the most harm that they do in the first 0, 1, 2, … places.
        most, last = {self._states[0]: np.zeros((count, len(self._room) + 1))}, {}
        for used in self._states[1:]:
            last[used] = np.array([most[before][:, self._room] + in_lane[kind] for kind, before in self._before(used)])
            most[used] = np.maximum.accumulate(
                np.hstack([np.full((count, 1), -np.inf), last[used].max(axis=0)]), axis=1
            )
        presence = np.array(
            [self._rule.presence[min(max(sum(used), 1), len(self._rule.presence)) - 1] for used in self._states]
        )
        totals = presence[:, None] * (elsewhere + np.array([most[used][:, -1] for used in self._states]))
        state = (totals >= totals.max(axis=0) * (1 - 1e-12)).argmax(axis=0)
        layout = Layout(totals.max(axis=0), presence[state], *np.full((2, count, self._rule.lanes), -1))
        limit = np.full(count, len(self._room))
        for index, used in list(enumerate(self._states))[:0:-1]:
            if not len(rows := np.flatnonzero(state == index)):
                continue
            options = np.where(np.arange(len(self._room)) < limit[rows, None], last[used][:, rows], -np.inf)
            option, place = np.divmod(options.swapaxes(0, 1).reshape(len(rows), -1).argmax(axis=1), len(self._room))
            kind, before = np.array([(kind, self._states.index(before)) for kind, before in self._before(used)])[
                option
            ].T
            within, lane = self._within[place], kind + np.array(used)[kind] - 1
            chosen = harms[kind[:, None], rows[:, None], within].argmax(axis=1)
            layout.centre[rows, lane], layout.kind[rows, lane] = within[np.arange(len(rows)), chosen], kind
            state[rows], limit[rows] = before, self._room[place]
        return layout
