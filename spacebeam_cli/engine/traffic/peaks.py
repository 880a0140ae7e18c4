"""The extreme of an envelope anywhere along a span.

At any one section the envelope is exact. Along the span it is the upper edge of many smooth curves, so it cannot
rise far above a chord; every interval that might still hold a higher value is halved until none can.
"""

import numpy as np

from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.engine.traffic.choosing import Choice
from spacebeam_cli.engine.traffic.envelope import Envelope
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, rank_in_group, without_round_off
from spacebeam_cli.numerics.pieces import SAME_PLACE

_FIRST_DIVISIONS = 24
_COARSE_HALVINGS, _MOST_HALVINGS = 5, 30
_MOST_INTERVALS = 10  # refined at once, for each extreme
_NARROWEST = 20 * SAME_PLACE
_CONVERGED = 1e-11


def envelope_peaks(envelope: Envelope, probes: Probes) -> tuple[Array, Array, Choice]:
    """Values and positions, each probe × (largest, smallest), and what governs them.

    The probes' own positions are ignored."""
    signs = np.tile([1, -1], probes.size)

    def evaluate(curve: Array, at: Array) -> Array:
        sections = probes.take(curve // 2)._replace(at=at)
        return np.asarray(signs[curve] * envelope.extremes(sections, np.arange(len(at)), signs[curve]).values)

    curve, at = _first_sections(envelope, probes)
    value, floor = evaluate(curve, at), np.repeat(envelope.round_off(probes), 2)
    sharpest = np.zeros(len(signs))
    np.maximum.at(sharpest, curve[:-1], _bend(at, value))
    for halvings in range(_MOST_HALVINGS):
        best = np.full(len(signs), -np.inf)
        np.maximum.at(best, curve, value)
        enough = (best + floor + _CONVERGED * np.abs(best))[curve[:-1]]
        # While the samples are coarse, any interval may hide the sharpest bend seen anywhere on its curve.
        bend = np.maximum(_bend(at, value), sharpest[curve[:-1]] * (halvings < _COARSE_HALVINGS))
        width = np.diff(at)
        bound = np.maximum(value[:-1], value[1:]) + bend * width**2 / 8
        open_ = np.flatnonzero((bound > enough) & (width > _NARROWEST))
        if not len(open_):
            break
        open_ = open_[np.lexsort((-bound[open_], curve[open_]))]
        open_ = np.sort(open_[rank_in_group(curve[open_]) < _MOST_INTERVALS])
        middle = at[open_] + width[open_] / 2
        value = np.insert(value, open_ + 1, evaluate(curve[open_], middle))
        curve, at = np.insert(curve, open_ + 1, curve[open_]), np.insert(at, open_ + 1, middle)
    summit = chebyshev.greatest(curve, value, at, floor[curve] / 10)
    positions = np.where(np.abs(at[summit] - 0.5) > 0.5 - _NARROWEST, np.round(at[summit]), at[summit])
    every = np.arange(len(signs))
    choice = envelope.extremes(probes.take(every // 2)._replace(at=at[summit]), every, signs).choice
    return without_round_off(signs * value[summit], floor).reshape(-1, 2), positions.reshape(-1, 2), choice


def _first_sections(envelope: Envelope, probes: Probes) -> tuple[Array, Array]:
    """Equal divisions, and both sides of every breakpoint."""
    pieces = envelope.frame.members.pieces
    for part in envelope.parts.values():
        if isinstance(part, Static):
            pieces = pieces.split(part.pieces.span, part.pieces.start)
    sections = []
    for span in probes.place:
        breaks = pieces.start[pieces.first[span] : pieces.first[span + 1]]
        equal = np.linspace(0, 1, max(_FIRST_DIVISIONS, int(8 * envelope.frame.geometry.sweeps[span])) + 1)
        apart = np.abs(equal[:, None] - breaks).min(axis=1) > _NARROWEST
        sections += [np.sort(np.concatenate([equal[apart], breaks, breaks[1:] - 2 * SAME_PLACE]))] * 2
    return np.repeat(np.arange(len(sections)), [len(row) for row in sections]), np.concatenate(sections)


def _bend(at: Array, value: Array) -> Array:
    """For each interval, a generous bound on the second derivative, from the differences at its two ends."""
    width = np.maximum(np.diff(at), _NARROWEST)
    smooth = (width[:-1] > _NARROWEST) & (width[1:] > _NARROWEST)
    second = np.pad(2 * np.abs(np.diff(np.diff(value) / width)) / (width[:-1] + width[1:]) * smooth, 1)
    return np.asarray(4 * np.maximum(second[:-1], second[1:]))
