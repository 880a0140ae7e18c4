"""Many piecewise polynomial functions of the distance along a path, each with its own breakpoints."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, inner, rank_in_group
from spacebeam_cli.numerics.roots import roots


class Grid(NamedTuple):
    """Equal cells along the path, and an endless one on each side."""

    start: float
    step: float
    cells: int
    parts: int  # in which each piece is sampled


class Lines:
    """The first and last piece of each line lie off the path, where it is constant. All lines end alike."""

    def __init__(self, breaks: Array, series: Array, source: "tuple[Lines, Array, Array] | None" = None) -> None:
        self.breaks, self.series = breaks, series  # line × (piece + 1), and line × piece × coefficient
        self.count, self.piece_count, self.order = series.shape
        self._source, self._ceilings = source, dict[tuple[Grid, int], Array]()

    def take(self, rows: Array) -> "Lines":
        return self.signed(rows, np.ones(len(rows)))

    def signed(self, rows: Array, signs: Array) -> "Lines":
        """Some of the lines, each times a sign. They share the search for roots."""
        series = self.series.take(rows, axis=0)
        series *= signs[:, None, None]
        return Lines(self.breaks.take(rows, axis=0), series, (self, rows, signs))

    @cached_property
    def flat(self) -> Array:
        return self.series.reshape(-1, self.order)

    @cached_property
    def _by_coefficient(self) -> Array:
        return np.ascontiguousarray(self.flat.T)

    @cached_property
    def widths(self) -> Array:
        return np.diff(self.breaks).ravel()

    @cached_property
    def _maps(self) -> tuple[Array, Array]:
        return self.breaks[:, :-1].ravel(), 2 / np.where(self.widths > 0, self.widths, np.inf)

    def local(self, piece: Array, x: Array) -> Array:
        """`piece` indexes `flat`."""
        starts, rates = self._maps
        local = (x - starts.take(piece)) * rates.take(piece)
        return np.asarray(np.minimum(np.maximum(local, 0, out=local), 2, out=local) - 1)

    def on_pieces(self, piece: Array, local: Array) -> Array:
        series = self._by_coefficient.take(piece, axis=1)
        return chebyshev.evaluate(series.transpose(*range(1, series.ndim), 0), local)

    @cached_property
    def size(self) -> Array:
        """A bound on each line's magnitude."""
        if self._source:
            return self._source[0].size.take(self._source[1])
        return np.asarray(chebyshev.size(self.series).max(axis=1))

    @cached_property
    def curvature(self) -> Array:
        """A bound on each piece's second derivative, in its local coordinate."""
        return chebyshev.curvature(self.flat)

    @cached_property
    def _keys(self) -> tuple[Array, Array]:
        shifts = np.arange(self.count) * 2 * (self.breaks[0, -1] - self.breaks[0, 0])
        return shifts, (self.breaks[:, 1:-1] + shifts[:, None]).ravel()

    def containing(self, line: Array, x: Array) -> Array:
        """The pieces, in `flat`, that hold these points."""
        (shifts, keys), breaks = self._keys, self.breaks.ravel()
        x = np.minimum(np.maximum(x, self.breaks[0, 0]), self.breaks[0, -1])
        piece = np.searchsorted(keys, x + shifts.take(line), side="right") + line
        # The shifts cost digits, which matter beside a jump.
        while (wrong := x < breaks.take(piece + line)).any():
            piece -= wrong
        return np.asarray(piece)

    def at(self, x: Array) -> Array:
        """`x` has a row for each line."""
        piece = self.containing(np.arange(self.count)[:, None], x)
        return self.on_pieces(piece, self.local(piece, x))

    @cached_property
    def _areas(self) -> Array:
        areas = self.flat @ chebyshev.integration(self.order).sum(axis=0) * self.widths / 2
        return np.asarray(areas.reshape(self.count, -1))

    @cached_property
    def integral(self) -> "Lines":
        series = (self.flat @ chebyshev.integration(self.order).T) * self.widths[:, None] / 2
        series = series.reshape(self.count, self.piece_count, -1)
        series[:, 1:, 0] += np.cumsum(self._areas[:, :-1], axis=1)
        return Lines(self.breaks, series)

    def integral_on_pieces(self, piece: Array, local: Array) -> Array:
        """The same as `integral.on_pieces`, for a few points."""
        before = np.cumsum(self._areas, axis=1) - self._areas
        terms = chebyshev.basis(local, self.order + 1) @ chebyshev.integration(self.order)
        return np.asarray(
            before.take(piece) + inner(self.flat.take(piece, axis=0), terms) * self.widths.take(piece) / 2
        )

    @property
    def area(self) -> Array:
        return np.asarray(self._areas.sum(axis=1))

    @cached_property
    def between_roots(self) -> "Lines":
        """The same lines, with a breakpoint wherever one changes sign."""
        if self._source:
            return self._source[0].between_roots.signed(*self._source[1:])
        cut, x = roots(self.flat)
        if not len(cut):
            return Lines(self.breaks, self.series)
        order = np.lexsort((x, cut))
        cut, x = cut[order], x[order]
        line, position = np.divmod(cut, self.piece_count)
        slot = position + rank_in_group(line) + 1
        is_new = np.zeros((self.count, self.piece_count + (slot - position).max()), bool)
        is_new[line, slot] = True
        source, every = np.cumsum(~is_new, axis=1) - 1, np.arange(self.count)[:, None]
        breaks = self.breaks.take(np.minimum(source, self.piece_count) + every * (self.piece_count + 1))
        breaks[line, slot] = self.breaks[line, position] + self.widths.take(cut) * (x + 1) / 2
        series = self.flat.take(np.minimum(source, self.piece_count - 1) + every * self.piece_count, axis=0)
        first, last = np.diff(cut, prepend=-1) > 0, np.diff(cut, append=-1) != 0
        series[line, slot] = chebyshev.restricted(self.flat[cut], x, np.where(last, 1.0, np.roll(x, -1)))
        series[line[first], slot[first] - 1] = chebyshev.restricted(
            self.flat[cut[first]], -np.ones(first.sum()), x[first]
        )
        return Lines(np.hstack([breaks, self.breaks[:, -1:]]), series)

    @cached_property
    def adverse(self) -> "Lines":
        """Equal to the lines where they are positive, and zero elsewhere."""
        split = self.between_roots
        return Lines(split.breaks, split.series * (split.series[..., :1] > 0))

    def ceiling(self, grid: Grid, sign: int) -> Array:
        """Cell × line: a bound on sign × each line, over that cell and the one before it."""
        if (key := (grid, sign)) not in self._ceilings:
            samples = sign * chebyshev.basis(np.linspace(-1, 1, grid.parts + 1), self.order) @ self.flat.T
            highest = (np.maximum(samples[:-1], samples[1:]) + self.curvature / (2 * grid.parts**2)).T.ravel()
            starts = (self.breaks[:, :-1] - grid.start).ravel() / grid.step + 1
            starts = starts + np.outer(np.arange(grid.parts) / grid.parts / grid.step, self.widths)
            cell = np.clip(starts, 0, grid.cells + 1).astype(int).T.reshape(self.count, -1)
            cell = (cell + (grid.cells + 3) * np.arange(self.count)[:, None]).ravel()
            # A cell holds the part that reaches into it, and those that start in it.
            counts = np.bincount(cell, minlength=self.count * (grid.cells + 3))
            bounds = highest.take(np.cumsum(counts) - counts - 1)
            bounds[:: grid.cells + 3] = -np.inf
            np.maximum.at(bounds, cell, highest)
            bounds = np.ascontiguousarray(bounds.reshape(self.count, -1).T)
            bounds[1:] = np.maximum(bounds[1:], bounds[:-1])
            self._ceilings[key] = bounds
        return self._ceilings[key]

    def repeated(self, lap: float) -> "Lines":
        """Three laps of a closed path, from −lap to 2·lap."""
        inner = [self.breaks[:, 1:-2] + shift * lap for shift in (-1, 0, 1)]
        breaks = np.hstack([self.breaks[:, :1] - lap, *inner, self.breaks[:, -2:] + lap])
        return Lines(breaks, np.hstack([self.series[:, :1], *[self.series[:, 1:-1]] * 3, self.series[:, -1:]]))
