"""Many piecewise polynomial functions of the distance along a path, each with its own breakpoints."""

from functools import cached_property

import numpy as np

from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, rank_in_group


class Lines:
    """The first and last piece of each line lie off the path, where it is constant."""

    def __init__(self, breaks: Array, series: Array) -> None:
        self.breaks, self.series = breaks, series  # line × (piece + 1), and line × piece × coefficient
        self.count, self.piece_count, self.order = series.shape

    def take(self, rows: Array) -> "Lines":
        return Lines(self.breaks[rows], self.series[rows])

    def times(self, factors: Array) -> "Lines":
        return Lines(self.breaks, self.series * factors[:, None, None])

    @cached_property
    def flat(self) -> Array:
        return self.series.reshape(-1, self.order)

    @cached_property
    def _maps(self) -> tuple[Array, Array]:
        widths = np.diff(self.breaks).ravel()
        return self.breaks[:, :-1].ravel(), 2 / np.where(widths > 0, widths, np.inf)

    def local(self, piece: Array, x: Array) -> Array:
        """`piece` indexes `flat`."""
        starts, rates = self._maps
        return np.asarray(np.clip((x - starts[piece]) * rates[piece] - 1, -1, 1))

    @cached_property
    def size(self) -> Array:
        """A bound on each line's magnitude."""
        return np.asarray(np.abs(self.series).sum(axis=2).max(axis=1))

    @cached_property
    def curvature(self) -> Array:
        """A bound on each piece's second derivative, in its local coordinate."""
        squares = np.arange(self.order) ** 2
        return np.asarray(np.abs(self.flat) @ (squares * (squares - 1) / 3))

    def at(self, x: Array) -> Array:
        """`x` has a row for each line."""
        line = np.arange(self.count)[:, None]
        found = np.searchsorted((line + 1j * self.breaks[:, 1:-1]).ravel(), line + 1j * x, side="right")
        return chebyshev.evaluate(self.flat[found + line], self.local(found + line, x))

    @cached_property
    def integral(self) -> "Lines":
        series = self.series @ chebyshev.integration(self.order).T * np.diff(self.breaks)[..., None] / 2
        series[:, 1:, 0] += np.cumsum(series.sum(axis=2), axis=1)[:, :-1]
        return Lines(self.breaks, series)

    @property
    def area(self) -> Array:
        return self.integral.series[:, -1, 0]

    @cached_property
    def adverse(self) -> "Lines":
        """Equal to the lines where they are positive, and zero elsewhere."""
        cut, roots = chebyshev.roots(self.flat)
        piece, start = (
            np.concatenate([np.arange(len(self.flat)), cut]),
            np.concatenate([-np.ones(len(self.flat)), roots]),
        )
        order = np.lexsort((start, piece))
        piece, start = piece[order], start[order]
        end = np.where(np.diff(piece, append=-1) == 0, np.roll(start, -1), 1.0)
        series, part = self.flat[piece], (start > -1) | (end < 1)
        series[part] = chebyshev.restricted(series[part], start[part], end[part])
        positive = series[:, 0] > 0
        line, position = np.divmod(piece, self.piece_count)
        kept = positive | np.roll(positive, 1) | (position == 0)
        line, position, start = line[kept], position[kept], start[kept]
        left, right, slot = self.breaks[line, position], self.breaks[line, position + 1], rank_in_group(line)
        breaks = np.repeat(self.breaks[:, -1:], slot.max() + 2, axis=1)
        breaks[line, slot] = left + (right - left) * (start + 1) / 2
        padded = np.zeros((self.count, slot.max() + 1, self.order))
        padded[line, slot] = (series * positive[:, None])[kept]
        return Lines(breaks, padded)

    def repeated(self, lap: float) -> "Lines":
        """Three laps of a closed path, from −lap to 2·lap."""
        inner = [self.breaks[:, 1:-2] + shift * lap for shift in (-1, 0, 1)]
        breaks = np.hstack([self.breaks[:, :1] - lap, *inner, self.breaks[:, -2:] + lap])
        return Lines(breaks, np.hstack([self.series[:, :1], *[self.series[:, 1:-1]] * 3, self.series[:, -1:]]))
