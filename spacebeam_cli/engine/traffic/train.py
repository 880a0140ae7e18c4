"""The effect of loads that move as one, as a function of where they stand."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, ranges
from spacebeam_cli.numerics.lines import Grid, Lines
from spacebeam_cli.numerics.roots import roots

_CELLS = 100


class Term(NamedTuple):
    """Adds weight × lines(x − behind), for each of some loads whose weights have one sign."""

    lines: Lines
    behind: Array
    weight: Array


class Candidates(NamedTuple):
    line: Array
    x: Array
    value: Array


def grid_for(lines: Lines, start: float, end: float) -> Grid:
    """The cells miss the path's own round numbers."""
    parts = -(-_CELLS // lines.piece_count)
    cells = parts * lines.piece_count
    step = (end - start) / (cells - 0.7371)
    return Grid(start - 0.3183 * step, step, cells, parts)


class Train:
    """Between the positions at which some load meets a breakpoint, the effect is one polynomial.

    Coarse bounds on a grid rule out most of the path, and the polynomials are formed only in the *windows* left.
    """

    def __init__(self, terms: Sequence[Term], grid: Grid, path_length: float, closed: bool, margin: float) -> None:
        self._terms, self._grid, self._nudge = terms, grid, margin * path_length
        behinds, (first, last) = np.hstack([term.behind for term in terms]), terms[0].lines.breaks[0, [0, -1]]
        self._range = first + behinds.min(), last + behinds.max()
        if closed:
            self._range = behinds.max() - path_length, behinds.min() + 2 * path_length
        self._shifts = np.floor(behinds / grid.step).astype(int)
        # A vehicle far longer than the path would need too many cells.
        self._is_bounded = np.ptp(self._shifts) < 8 * grid.cells

    @cached_property
    def _ceiling(self) -> Array:
        """Cell of the position × line."""
        shifts = iter((self._shifts - self._shifts.min()).tolist())
        bounds = np.zeros((self._grid.cells + 3 + np.ptp(self._shifts), self._terms[0].lines.count))
        for lines, _, weights in self._terms:
            own = lines.ceiling(self._grid, 1 if weights[0] >= 0 else -1)
            is_zero_outside = not own[[0, -1]].any()
            for weight, shift in zip(np.abs(weights).tolist(), shifts):
                bounds[shift : shift + len(own)] += weight * own
                if not is_zero_outside:
                    bounds[:shift] += weight * own[0]
                    bounds[shift + len(own) :] += weight * own[-1]
        return bounds

    @cached_property
    def at_most(self) -> Array:
        if self._is_bounded:
            return np.asarray(self._ceiling.max(axis=0))
        return np.asarray(sum(np.abs(weights).sum() * lines.size for lines, _, weights in self._terms))

    def _position(self, cell: Array) -> Array:
        x = self._grid.start + self._grid.step * (cell - 1 + self._shifts.min())
        return np.clip(np.where(cell <= 0, -np.inf, np.where(cell >= len(self._ceiling), np.inf, x)), *self._range)

    def _reached(self, line: Array, cell: Array) -> Array:
        """A value that each of these lines attains, near a cell."""
        x = self._position(cell + np.array([[-0.4], [0.5], [1.4]]))
        total = np.zeros(x.shape)
        for lines, behind, weight in self._terms:
            piece = lines.containing(line, own := x[:, None] - behind[:, None])
            total += weight @ lines.on_pieces(piece, lines.local(piece, own))
        return np.asarray(total.max(axis=0))

    def _windows(self, above: Array, margin: Array | None) -> tuple[Array, Array, Array]:
        """The line, start and end of each."""
        if not self._is_bounded:
            line = np.flatnonzero(above < np.inf)
            return line, np.full(len(line), self._range[0]), np.full(len(line), self._range[1])
        line = np.flatnonzero(self.at_most > above)
        ceiling, above = self._ceiling.T[line], above[line]
        if margin is not None and len(line):
            above = np.maximum(above, self._reached(line, ceiling.argmax(axis=1)) - margin[line])
        open_ = np.zeros((len(line), ceiling.shape[1] + 2), bool)
        open_[:, 1:-1] = ceiling > above[:, None]
        row, cell = np.divmod(np.flatnonzero(open_[:, 1:] != open_[:, :-1]), ceiling.shape[1] + 1)
        return line[row[::2]], self._position(cell[::2]), self._position(cell[1::2])

    def _intervals(self, line: Array, start: Array, end: Array) -> tuple[Array, Array, Array]:
        """The window, start and end of each, in order."""
        every = np.arange(len(line))
        keys = [every + 1j * start, every + 1j * end]
        for lines, behind, _ in self._terms:
            first, last = (lines.containing(line, x - behind[:, None]).ravel() + 1 for x in (start, end))
            piece, owner = ranges(first, last)
            load, window = np.divmod(owner, len(line))
            keys.append(window + 1j * (lines.breaks.take(piece + line.take(window)) + behind.take(load)))
        edges = np.sort(np.concatenate(keys), kind="stable")
        # Breakpoints that coincide but for round-off must not pair one side of a jump with the other.
        real = np.flatnonzero((np.diff(edges.imag) > self._nudge / 50) & (np.diff(edges.real) == 0))
        return edges.real[real].astype(int), edges.imag[real], edges.imag[real + 1]

    def peaks(self, above: Array, tolerance: Array, highest_only: bool = False) -> Candidates:
        """Every local maximum above each line's threshold. At a jump, x lies just on the higher side."""
        line, start, end = self._windows(above, 3 * tolerance if highest_only else None)
        if not len(line):
            return Candidates(line, start, end)
        window, start, end = self._intervals(line, start, end)
        line, ends, slack, pieces = line[window], np.zeros((2, len(start))), np.zeros(len(start)), []
        for lines, behind, weight in self._terms:
            pieces.append(piece := lines.containing(line, (start + end) / 2 - behind[:, None]))
            x = lines.local(piece, np.array([start, end])[:, None] - behind[:, None])
            ends += weight @ lines.on_pieces(piece, x)
            slack += np.abs(weight) / 8 @ (lines.curvature.take(piece) * (x[1] - x[0]) ** 2)
        if highest_only:
            above = above.copy()
            np.maximum.at(above, line, ends.max(axis=0) - 3 * tolerance[line])
        kept = np.flatnonzero(ends.max(axis=0) + slack > above[line])
        # A point is an end or a stationary point of one of these promising intervals, its `owner`.
        bent = kept[np.abs(ends[1, kept] - ends[0, kept]) < 4 * slack[kept]]  # the rest rise or fall all the way
        effect = self._effect([piece[:, bent] for piece in pieces], start[bent], end[bent])
        row, x = roots(chebyshev.derivative(effect))
        value = np.concatenate([ends[0, kept], chebyshev.evaluate(effect[row], x), ends[1, kept]])
        owner, x = np.concatenate([kept, bent[row], kept]), np.concatenate([-np.ones(len(kept)), x, np.ones(len(kept))])
        in_order = np.argsort(owner + (x + 1) / 4, kind="stable")
        owner, x, value = owner[in_order], x[in_order], value[in_order]
        # Intervals that follow one another in a window get numbers that do.
        summit = _summits(owner + 2 * window[owner], value, tolerance[line[owner]])
        summit = summit[value[summit] > above[line[owner[summit]]]]
        owner, width = owner[summit], (end - start)[owner[summit]]
        margin = np.minimum(self._nudge, width / 2)
        x = start[owner] + np.clip(width * (x[summit] + 1) / 2, margin, width - margin)
        return Candidates(line[owner], x, value[summit])

    def _effect(self, pieces: Sequence[Array], start: Array, end: Array) -> Array:
        """The polynomial on each of these intervals, as interval × coefficient."""
        order = max(term.lines.order for term in self._terms)
        nodes = start + (end - start) * (chebyshev.nodes(order)[:, None, None] + 1) / 2
        values = np.zeros((order, len(start)))
        for (lines, behind, weight), piece in zip(self._terms, pieces):
            values += weight @ lines.on_pieces(piece, lines.local(piece, nodes - behind[:, None]))
        return np.asarray(values.T @ chebyshev.fitting(order).T)


def _summits(interval: Array, value: Array, tolerance: Array) -> Array:
    """Of points in order, between which the effect is monotonic: those that are no lower than their neighbours."""
    # Where the effect is continuous, the end of one interval and the start of the next are one point.
    twin = (np.diff(interval, append=-1) == 1) & (np.abs(np.diff(value, append=0)) <= tolerance)
    point = np.flatnonzero(~twin)
    touching, rise, tolerance = np.diff(interval[point]) <= 1, np.diff(value[point]), tolerance[point[1:]]
    highest = np.ones(len(point), bool)
    highest[:-1] &= ~(touching & (rise > tolerance))
    highest[1:] &= ~(touching & (rise < -tolerance))
    return point[highest]
