"""Functions along the spans, held as a Chebyshev series on each piece between breakpoints."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, rank_in_group

SAME_PLACE = 1e-10  # as a fraction of the span


class Pieces:
    """They are sorted by span and position, and cover every span."""

    def __init__(self, span: Array, start: Array) -> None:
        self.span, self.start = span, start
        self.first = np.searchsorted(span, np.arange(span[-1] + 2))  # of each span, and one past the last
        self.end = np.append(start[1:], 1.0)
        self.end[self.first[1:] - 1] = 1.0
        self._keys = span + 1j * start  # complex numbers sort by their real and then their imaginary part

    def __len__(self) -> int:
        return len(self.span)

    def split(self, span: Array, fraction: Array) -> "Pieces":
        inside = (fraction > SAME_PLACE) & (fraction < 1 - SAME_PLACE)
        if not inside.any():
            return self
        keys = np.sort(np.concatenate([self._keys, span[inside] + 1j * fraction[inside]]))
        keys = keys[np.abs(np.diff(keys, prepend=-1)) > SAME_PLACE / 2]
        return Pieces(keys.real.astype(int), keys.imag)

    def containing(self, span: Array, fraction: Array, before: Array | bool = False) -> Array:
        """At a breakpoint, the piece just past it, or just `before` it; but always one of the span."""
        nudged = np.maximum(fraction + np.where(before, -SAME_PLACE, SAME_PLACE), 0.0)
        return np.asarray(np.searchsorted(self._keys, span + 1j * nudged, side="right") - 1)

    def fractions(self, x: Array, piece: Array | slice = slice(None)) -> Array:
        return np.asarray(self.start[piece, None] + (self.end - self.start)[piece, None] * (x + 1) / 2)

    def local(self, piece: Array, fraction: Array) -> Array:
        """The inverse of `fractions`."""
        along = (fraction - self.start[piece]) / (self.end[piece] - self.start[piece])
        return np.asarray(np.clip(2 * along - 1, -1, 1))

    @cached_property
    def _successors(self) -> list[Array]:
        """The second pieces of all spans, then the third ones, and so on."""
        rank = rank_in_group(self.span)
        return np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1])[1:]

    def integral(self, values: Array, lengths: Array, steps: Array | None = None) -> "Along":
        """From each span's start, of `values` (piece × node × any), with `steps` added where each piece starts."""
        count = values.shape[1]
        half_lengths = (self.end - self.start) * lengths[self.span] / 2
        series = chebyshev.integration(count) @ chebyshev.fitting(count) @ values * half_lengths[:, None, None]
        if steps is not None:
            series[:, 0] += steps
        for piece in self._successors:
            series[piece, 0] += series[piece - 1].sum(axis=1)
        return Along(self, series)

    def at_starts(self, values: Array) -> Array:
        """Steps that give each span's integral its starting value."""
        steps = np.zeros((len(self), values.shape[1]))
        steps[self.first[:-1]] = values
        return steps


class Along(NamedTuple):
    pieces: Pieces
    series: Array  # piece × coefficient × component

    def at(self, span: Array, fraction: Array, before: Array | bool = False) -> Array:
        piece = self.pieces.containing(span, fraction, before)
        terms = chebyshev.basis(self.pieces.local(piece, fraction), self.series.shape[1])
        return np.asarray(np.einsum("pk,pkc->pc", terms, self.series[piece]))

    def on_rows(self, fractions: Array) -> Array:
        """For a single span, at rows of points that each lie within one piece."""
        piece = self.pieces.containing(np.zeros(1, int), fractions.mean(axis=1))
        terms = chebyshev.basis(self.pieces.local(piece[:, None], fractions), self.series.shape[1])
        return np.asarray(terms @ self.series[piece])

    def at_nodes(self, count: int, piece: Array | slice = slice(None)) -> Array:
        return np.asarray(chebyshev.at_nodes(count, self.series.shape[1]) @ self.series[piece])

    def part(self, start: float, end: float) -> "Along":
        """The functions of a single span between two fractions of it, as those of a whole span."""
        pieces = self.pieces
        first, last = pieces.containing(np.zeros(2, int), np.array([start, end]), np.array([False, True]))
        piece = np.arange(first, max(first, last) + 1)
        edges = np.concatenate([[start], pieces.start[piece[1:]], [end]])
        low, high = pieces.local(piece, edges[:-1])[:, None], pieces.local(piece, edges[1:])[:, None]
        series = chebyshev.restricted(self.series[piece].mT, low, high).mT
        return Along(Pieces(np.zeros(len(piece), int), (edges[:-1] - start) / (end - start)), series)

    def mirrored(self) -> "Along":
        """The functions of a single span, from its other end."""
        signs = (-1.0) ** np.arange(self.series.shape[1])
        return Along(Pieces(self.pieces.span, 1 - self.pieces.end[::-1]), self.series[::-1] * signs[:, None])

    def at_ends(self) -> Array:
        return np.asarray(self.series[self.pieces.first[1:] - 1].sum(axis=1))
