"""Lays the influence lines of the loaded spans end to end."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.influence.rows import Rows
from spacebeam_cli.engine.influence.travelling import Series, TravellingLoad, cleaned
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, ranges, without_round_off
from spacebeam_cli.numerics.lines import Lines

# An axle this far past an end, as a fraction of the path, is still on it. So one that stands exactly on the end
# counts together with another that stands exactly on a section.
END_MARGIN = 1e-12


class _Cut(NamedTuple):
    """Where each line's own section lies."""

    span: Array  # its position among the path's spans
    on_path: Array
    slot: Array
    distance: Array  # along the path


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
        self.breaks = np.append(self.stations[owner] + starts * self.lengths[owner], self.length)

    def locate(self, distances: Array) -> tuple[Array, Array]:
        """The position of each distance among the path's spans, and the fraction along that span's own x."""
        index = np.searchsorted(self.stations[1:-1], distances, side="right")
        return index, self.fraction(index, distances)

    def fraction(self, index: Array, distances: Array) -> Array:
        along = np.clip((distances - self.stations[index]) / self.lengths[index], 0, 1)
        return np.asarray(np.where(self.backwards[index], 1 - along, along))

    def sections(self, probes: Probes) -> Array:
        """The distance to each probe's section; NaN if it is not on the path."""
        index = np.full(len(self.load.frame.model.spans), -1)
        index[self.load.spans] = np.arange(len(self.load.spans))
        own = np.where(probes.on_span, index[probes.place * probes.on_span], -1)
        along = np.where(self.backwards[own], 1 - probes.at, probes.at)
        return np.where(own >= 0, self.stations[own] + along * self.lengths[own], np.nan)

    def lines(self, probes: Probes, rows: Rows | None = None) -> Lines:
        """Every line gets one more breakpoint: at its own section, or at the start if that is not on the path.

        The arrays of coefficients are line × slot × coefficient, where a slot is a piece in the order of travel.
        """
        series = self.load.series(probes, rows)
        cut = self._cut(series)
        # The slot that holds the section comes twice: once for each side of it.
        slots = np.arange(len(self._order) + 1)
        source = slots - (slots > cut.slot[:, None])
        # Each line also gets a piece of zeros before the path and one after it.
        padded = np.zeros((probes.size, len(slots), self.load.order))
        padded[:, 1:] = series.base.transpose(2, 0, 1)
        taken = np.pad(self._order[source] + 1, ((0, 0), (1, 1))) + len(slots) * np.arange(probes.size)[:, None]
        whole = padded.reshape(-1, self.load.order).take(taken, axis=0)
        coefficients = whole[:, 1:-1]
        if self.backwards.any():
            coefficients *= self._mirror[source]
        self._add_jumps(coefficients, source, series, cut)
        self._trim_at_section(coefficients, cut)
        return Lines(self._breaks_with(source, cut), cleaned(whole, series.round_off))

    def _cut(self, series: Series) -> _Cut:
        span, on_path = np.maximum(series.own, 0), series.own >= 0
        along = np.where(self.backwards[span], 1 - series.at, series.at) * on_path
        distance = self.stations[span] + along * self.lengths[span]
        slot = self._order[series.piece] * on_path
        return _Cut(span, on_path, slot, np.clip(distance, self.breaks[slot], self.breaks[slot + 1]))

    def _add_jumps(self, coefficients: Array, source: Array, series: Series, cut: _Cut) -> None:
        """On the section's own span or cell, a load beyond the section acts on it directly too."""
        backwards = self.backwards[cut.span]
        own_first = np.where(series.in_cell, cut.slot, self.load.first[cut.span])
        own_last = np.where(series.in_cell, cut.slot + 1, self.load.first[cut.span + 1])
        first, last = np.where(backwards, own_first, cut.slot + 1), np.where(backwards, cut.slot + 1, own_last + 1)
        slot, line = ranges(first * cut.on_path, last * cut.on_path)
        piece = source[line, slot]
        jumps = np.einsum("pkc,pc->pk", self.load.effects[self._order[piece]], series.jumps[line])
        coefficients[line, slot] += jumps * self._mirror[piece]

    def _trim_at_section(self, coefficients: Array, cut: _Cut) -> None:
        """Each copy of the slot that holds the section keeps its own side."""
        line, one = np.arange(len(cut.slot)), np.ones(len(cut.slot))
        left, right = self.breaks[cut.slot], self.breaks[cut.slot + 1]
        section = 2 * (cut.distance - left) / (right - left) - 1
        coefficients[line, cut.slot] = chebyshev.restricted(coefficients[line, cut.slot], -one, section)
        coefficients[line, cut.slot + 1] = chebyshev.restricted(coefficients[line, cut.slot + 1], section, one)

    def _breaks_with(self, source: Array, cut: _Cut) -> Array:
        """Line × breakpoint, with the section, and with one piece before the path and one after it."""
        length = np.full((len(source), 1), self.length)
        breaks = np.hstack([self.breaks[source], length])
        breaks[np.arange(len(source)), cut.slot + 1] = cut.distance
        if not self.closed:
            breaks[:, [0, -1]] += END_MARGIN * self.length * np.array([-1, 1])
        return np.hstack([-length, breaks, 2 * length])

    def areas(self, probes: Probes) -> Array:
        """Loaded span × response × (positive, negative)."""
        lines, stations = self.lines(probes), np.tile(self.stations, (probes.size, 1))
        every, signs = np.arange(probes.size), np.ones(probes.size)
        parts = [sign * np.diff(lines.signed(every, sign * signs).adverse.integral.at(stations)).T for sign in (1, -1)]
        floors = self.lengths[:, None] * self.load.round_off(probes)
        return without_round_off(np.stack(parts, axis=-1), floors[..., None])
