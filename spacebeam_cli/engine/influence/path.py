"""Lays the influence lines of the loaded spans end to end."""

from collections.abc import Sequence

import numpy as np

from spacebeam_cli.engine.influence.travelling import TravellingLoad, cleaned
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, ranges, without_round_off
from spacebeam_cli.numerics.lines import Lines
from spacebeam_cli.numerics.pieces import SAME_PLACE

# An axle this far past an end, as a fraction of the path, is still on it. So one that stands exactly on the end
# counts together with another that stands exactly on a section.
END_MARGIN = 1e-12


class Path:
    def __init__(self, load: TravellingLoad, backwards: Sequence[bool], closed: bool = False) -> None:
        self.load, self.backwards, self.closed = load, np.array(backwards), closed
        self.lengths = load.frame.geometry.lengths[load.spans]
        self.stations = np.append(0.0, np.cumsum(self.lengths))
        self.length = float(self.stations[-1])
        owner, every = load.owner, np.arange(len(load.owner))
        flipped = self.backwards[owner]
        self._order = np.where(flipped, load.first[owner] + load.first[owner + 1] - 1 - every, every)
        self._mirror = np.where(flipped[:, None], (-1.0) ** np.arange(load.order), 1.0)
        pieces, piece = load.frame.members.pieces, load.piece[self._order]
        starts = np.where(flipped, 1 - pieces.end[piece], pieces.start[piece])
        self._breaks = np.append(self.stations[owner] + starts * self.lengths[owner], self.length)

    def locate(self, distances: Array) -> tuple[Array, Array]:
        """The position of each distance among the path's spans, and the fraction along that span's own x."""
        index = np.searchsorted(self.stations[1:-1], distances, side="right")
        return index, self.fraction(index, distances)

    def fraction(self, index: Array, distances: Array) -> Array:
        along = np.clip((distances - self.stations[index]) / self.lengths[index], 0, 1)
        return np.asarray(np.where(self.backwards[index], 1 - along, along))

    def lines(self, probes: Probes) -> Lines:
        """Every line gets one more breakpoint: at its own section, or at the start if that is not on the path."""
        load, count = self.load, len(self._order)
        series, every = load.series(probes), np.arange(probes.size)
        own, on_path = np.maximum(series.own, 0), series.own >= 0
        backwards = self.backwards[own] & on_path
        along = np.where(backwards, 1 - probes.at, probes.at) * on_path
        section = self.stations[own] + along * self.lengths[own]
        cut = np.searchsorted(self._breaks, section + SAME_PLACE * self.lengths[own]) - 1
        cut = np.clip(cut, load.first[own], load.first[own + 1] - 1)
        left, right = self._breaks[cut], self._breaks[cut + 1]
        section = np.clip(section, left, right)

        source = np.arange(count + 1) - (np.arange(count + 1) > cut[:, None])
        lines = (series.base[self._order] * self._mirror[..., None]).transpose(2, 0, 1)[every[:, None], source]
        before, after = (load.first[own], cut + 1), (cut + 1, load.first[own + 1] + 1)
        first, last = (np.where(backwards, one, other) * on_path for one, other in zip(before, after))
        slot, row = ranges(first, last)
        piece = source[row, slot]
        steps = np.einsum("pkc,pc->pk", load.effects[self._order[piece]], series.jumps[row])
        lines[row, slot] += steps * self._mirror[piece]
        x, one = 2 * (section - left) / (right - left) - 1, np.ones(probes.size)
        lines[every, cut] = chebyshev.restricted(lines[every, cut], -one, x)
        lines[every, cut + 1] = chebyshev.restricted(lines[every, cut + 1], x, one)

        breaks = np.hstack([self._breaks[source], np.full((probes.size, 1), self.length)])
        breaks[every, cut + 1] = section
        if not self.closed:
            breaks[:, [0, -1]] += END_MARGIN * self.length * np.array([-1, 1])
        breaks = np.hstack([-self.length * one[:, None], breaks, 2 * self.length * one[:, None]])
        return Lines(breaks, np.pad(cleaned(lines, series.round_off), ((0, 0), (1, 1), (0, 0))))

    def areas(self, probes: Probes) -> Array:
        """Loaded span × response × (positive, negative)."""
        lines, stations = self.lines(probes), np.tile(self.stations, (probes.size, 1))
        signs = np.ones(probes.size)
        parts = [sign * np.diff(lines.times(sign * signs).adverse.integral.at(stations)).T for sign in (1, -1)]
        floors = self.lengths[:, None] * self.load.round_off(probes)
        return without_round_off(np.stack(parts, axis=-1), floors[..., None])
