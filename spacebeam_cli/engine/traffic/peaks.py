"""The extreme of an envelope anywhere along a span.

At any one section the envelope is exact. Along the span it is the upper edge of many smooth curves, so it cannot
rise far above a chord; every interval that might still hold a higher value is halved until none can. The static parts
are series, whose curvature is bounded. That of a moving load is estimated from the samples, generously.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.statics.peaks import static_series
from spacebeam_cli.engine.traffic.choosing import Choice
from spacebeam_cli.engine.traffic.envelope import Envelope
from spacebeam_cli.engine.traffic.traffic import Traffic
from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import chebyshev, progress
from spacebeam_cli.numerics.arrays import Array, ranges, rank_in_group, without_round_off
from spacebeam_cli.numerics.pieces import SAME_PLACE

_CUBIC_DIVISIONS = 4
_SMOOTH = 1e-6
_COARSE_HALVINGS, _MOST_HALVINGS = 5, 30
_MOST_INTERVALS = 10  # refined at once, for each extreme
_NARROWEST = 20 * SAME_PLACE


class _Samples(NamedTuple):
    strip: Array
    along: Array  # from 0 to 1 over the strip
    harm: Array
    moving: Array  # sample × the harm of each moving load


class _Strips:
    """A *strip* is a smooth part of one extreme's curve. Harm is the value, signed so that more is worse."""

    def __init__(self, envelope: Envelope, probes: Probes, divisions: Array) -> None:
        self._envelope, self._probes, pieces = envelope, probes, (fixed := envelope.frame.members.pieces)
        statics = {name: part for name, part in envelope.parts.items() if not isinstance(part, Traffic)}
        self._moving = {name: part for name, part in envelope.parts.items() if isinstance(part, Traffic)}
        self.precision = max((part.precision for part in self._moving.values()), default=Traffic.precision)
        for part in statics.values():
            pieces = pieces.split(part.pieces.span, part.pieces.start)
        piece, probe = ranges(pieces.first[probes.place], pieces.first[probes.place + 1])
        own, self.floors = probes.take(probe), np.repeat(envelope.round_off(probes), 2)
        self._series = {
            name: static_series(part, own, pieces, piece, part.round_off(own)) for name, part in statics.items()
        }
        self._starts, self._ends = pieces.start[piece], pieces.end[piece]  # of each row of the series
        self._rows = probe + 1j * self._starts
        bends = {name: np.zeros(len(piece)) for name in envelope.parts}
        bends |= {name: chebyshev.curvature(series) for name, series in self._series.items()}
        bend = envelope.at_most(bends) * (2 / (self._ends - self._starts)) ** 2
        # Where samples are few and costly, a strip runs on through the breaks that only smooth static loads make.
        runs_on = (divisions[probe] < limits.SEARCH_DIVISIONS) & ~np.isin(
            own.place + 1j * self._starts, fixed.span + 1j * fixed.start
        )
        leading = np.flatnonzero(~(runs_on & self._is_smooth()) if runs_on.any() else ~runs_on)
        first = np.repeat(np.searchsorted(probe[leading], np.arange(probes.size + 1)), 2)
        strip, self.curve = ranges(first[:-2], first[2:])
        self._first, self._last = leading[strip], np.append(leading[1:], len(piece))[strip] - 1
        self.start, self.end = self._starts[self._first], self._ends[self._last]
        self.static_bend = np.maximum.reduceat(bend, leading)[strip]
        self.divisions = np.ceil(self._moving_divisions(divisions)[self.curve // 2] * (self.end - self.start)).astype(
            int
        )

    def _is_smooth(self) -> Array:
        """Whether each row of every series goes on from the row before with the same value and slope."""
        smooth, widths = np.ones(len(self._starts), bool), self._ends - self._starts
        for series in self._series.values():
            size = _SMOOTH * chebyshev.size(series)
            for own in (series, chebyshev.derivative(series) * 2 / widths[:, None]):
                start, end = (chebyshev.evaluate(own, np.full(len(own), side)) for side in (-1.0, 1.0))
                smooth &= np.abs(start - np.roll(end, 1)) <= size + np.roll(size, 1)
        return smooth

    def _moving_divisions(self, divisions: Array) -> Array:
        """In a straight span that no moving load enters, each load gives a linear force and a cubic movement. The upper
        edge of straight lines stays below its chord, so that force needs no samples."""
        frame, probes = self._envelope.frame, self._probes
        plain, law = (frame.geometry.sweeps == 0) & ~frame.chained, frame.members.law
        plain[law.stretches.span[law.tapered]] = False
        for part in self._moving.values():
            plain[part.loaded] = False
        # A loading for piers starts and stops with the hogging.
        at_piers = any(vehicle.piers_only for part in self._moving.values() for vehicle in part.driver.vehicles)
        convex = probes.reads_wrench & ~(at_piers & ((probes.component > 3) | ~probes.are(Kind.SECTION_FORCE)))
        general = np.maximum(divisions, 8 * frame.geometry.sweeps[probes.place])
        return np.asarray(np.where(plain[probes.place], _CUBIC_DIVISIONS * ~convex, general) * bool(self._moving))

    def at(self, strip: Array, along: Array) -> Array:
        """The end of a strip stays on its own side of the breakpoint."""
        start, end = self.start[strip], self.end[strip]
        return np.asarray(np.minimum(start * (1 - along) + end * along, end - 2 * SAME_PLACE * (end < 1)))

    def choose(self, strip: Array, along: Array, moving: Array) -> Choice:
        """`moving` has a row of harms for each moving load."""
        curve, harms = self.curve[strip], dict(zip(self._moving, moving))
        row, local = self._first[strip], 2 * along - 1
        if len(long := np.flatnonzero(self._last[strip] > row)):
            at = self.at(strip[long], along[long])
            row[long] = own = np.searchsorted(self._rows, curve[long] // 2 + 1j * at, side="right") - 1
            local[long] = 2 * (at - self._starts[own]) / (self._ends - self._starts)[own] - 1
        for name, series in self._series.items():
            values = chebyshev.evaluate(series.take(row, axis=0), local)
            harms[name] = (1 - 2 * (curve % 2)) * without_round_off(values, self.floors[curve] / 10)
        return self._envelope.choose({name: harms[name] for name in self._envelope.parts}, self.floors[curve])

    def tried(self, strip: Array, along: Array) -> "_Samples":
        curve, moving = self.curve[strip], np.zeros((len(self._moving), len(strip)))
        if self._moving:
            # The largest and the smallest value at one section share its influence line.
            keys, which = np.unique(curve // 2 + 1j * self.at(strip, along), return_inverse=True)
            sections, order = self._probes.take(keys.real.astype(int))._replace(at=keys.imag), np.argsort(which)
            signs = 1 - 2 * (curve[order] % 2)
            for harms, part in progress.steps(zip(moving, self._moving.values())):
                harms[order] = signs * part.values(sections, which[order], signs)
        return _Samples(strip, along, self.choose(strip, along, moving).harm, moving.T)


def envelope_peaks(envelope: Envelope, probes: Probes, groups: Array, divisions: Array) -> tuple[Array, Array, Choice]:
    """Values and positions, each probe × (largest, smallest), and what governs them.

    The probes' own positions are ignored. Of those in one group only the worst is wanted, and the rest may fall short.
    The search starts from `divisions` of each probe's span.
    """
    strips = _Strips(envelope, probes, divisions)
    counts = np.where(strips.divisions > 0, np.maximum(strips.divisions, 2), 1)
    step, strip = ranges(np.zeros_like(counts), counts + 1)
    along, rivals = (
        step / counts[strip],
        (2 * np.unique(groups, return_inverse=True)[1][:, None] + np.arange(2)).ravel(),
    )
    with progress.share(0.7):
        tried = [strips.tried(strip, along)]
    value, (best, sharpest) = tried[0].harm, np.full((2, len(rivals)), -np.inf)
    np.maximum.at(best, rivals[strips.curve[strip]], value)
    for halvings in range(_MOST_HALVINGS):
        curve, own = strips.curve[strip[:-1]], strip[:-1]
        width = np.diff(along) * (strips.end - strips.start)[own] * (np.diff(strip) == 0)
        bend = _bend(width, value) * (strips.divisions[own] > 0)
        if not halvings:
            np.maximum.at(sharpest, curve, bend)
        # While the samples are coarse, any interval may hide the sharpest bend seen anywhere on its curve.
        bend = np.maximum(bend, sharpest[curve] * (halvings < _COARSE_HALVINGS))
        bulge = np.maximum(bend, strips.static_bend[own]) * width**2 / 2
        rise = np.maximum(bulge - np.abs(np.diff(value)), 0)
        bound = np.maximum(value[:-1], value[1:]) + rise * rise / np.where(rise > 0, 4 * bulge, 1.0)
        enough = best[rivals[curve]] + strips.precision * np.abs(best[rivals[curve]]) + strips.floors[curve]
        open_ = np.flatnonzero((bound > enough) & (width > _NARROWEST))
        if not len(open_):
            break
        if np.bincount(curve[open_]).max() > _MOST_INTERVALS:
            open_ = open_[np.lexsort((-bound[open_], curve[open_]))]
            open_ = np.sort(open_[rank_in_group(curve[open_]) < _MOST_INTERVALS])
        with progress.share(0.2):
            tried.append(strips.tried(strip[open_], (along[open_] + along[open_ + 1]) / 2))
        np.maximum.at(best, rivals[curve[open_]], tried[-1].harm)
        going = np.insert(np.bincount(curve[open_], minlength=len(rivals))[strips.curve[strip]] > 0, open_ + 1, True)
        strip, along, value = (
            np.insert(old, open_ + 1, more)[going] for old, more in zip((strip, along, value), tried[-1])
        )
    strip, along, value, moving = map(np.concatenate, zip(*tried))
    curve, at = strips.curve[strip], strips.at(strip, along)
    summit = chebyshev.greatest(curve, value, at, strips.floors[curve] / 10)
    values = without_round_off(value[summit], strips.floors).reshape(-1, 2) * [1, -1] + 0.0
    return values, at[summit].reshape(-1, 2), strips.choose(strip[summit], along[summit], moving[summit].T)


def _bend(width: Array, value: Array) -> Array:
    """For each interval, a generous bound on the second derivative, from the differences at its two ends."""
    width = np.maximum(width, _NARROWEST)
    smooth = (width[:-1] > _NARROWEST) & (width[1:] > _NARROWEST)
    second = np.pad(2 * np.abs(np.diff(np.diff(value) / width)) / (width[:-1] + width[1:]) * smooth, 1)
    return np.asarray(4 * np.maximum(second[:-1], second[1:]))
