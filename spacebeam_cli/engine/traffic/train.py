"""The effect of loads that move as one, as a function of where they stand."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.influence.path import END_MARGIN
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.lines import Lines


class Term(NamedTuple):
    """Adds weight × lines(x − behind)."""

    lines: Lines
    behind: float
    weight: float


class Candidates(NamedTuple):
    line: Array
    x: Array
    value: Array


class Train:
    """Between the positions at which some load meets a breakpoint, the effect is one polynomial."""

    def __init__(self, terms: Sequence[Term], path_length: float, closed: bool) -> None:
        self._terms, self._nudge = terms, END_MARGIN * path_length
        edges = np.hstack([term.lines.breaks + term.behind for term in terms])
        origin = np.repeat(np.arange(len(terms)), [term.lines.piece_count + 1 for term in terms])
        order = np.argsort(edges, axis=1, kind="stable")
        edges, origin = np.take_along_axis(edges, order, axis=1), origin[order[:, :-1]]
        if closed:
            behinds = [term.behind for term in terms]
            edges = np.clip(edges, max(behinds) - path_length, min(behinds) + 2 * path_length)
        self._start, self._end = edges[:, :-1], edges[:, 1:]
        # Breakpoints that coincide but for round-off must not pair one side of a jump with the other.
        self._real = self._end - self._start > self._nudge / 50
        self._pieces = []
        at_ends, slack = np.zeros((2, *origin.shape)), np.zeros(origin.shape)
        both = np.stack([self._start, self._end])
        for index, (lines, behind, weight) in enumerate(terms):
            piece = np.clip(np.cumsum(origin == index, axis=1) - 1, 0, lines.piece_count - 1)
            piece += lines.piece_count * np.arange(lines.count)[:, None]
            x = lines.local(piece, both - behind)
            at_ends += weight * chebyshev.evaluate(np.take(lines.flat, piece, axis=0), x)
            slack += abs(weight) / 8 * lines.curvature[piece] * (x[1] - x[0]) ** 2
            self._pieces.append(piece)
        reached = np.where(self._real, at_ends.max(axis=0), -np.inf)
        self._bound = reached + slack
        self.at_least, self.at_most = reached.max(axis=1), self._bound.max(axis=1)

    def peaks(self, above: Array, tolerance: Array) -> Candidates:
        """Every local maximum above each line's threshold. At a jump, x lies just on the higher side."""
        line, interval = np.nonzero(self._bound > above[:, None])
        # A point is an end or a stationary point of one of these promising intervals, its `owner`.
        owner, x, value = chebyshev.turning_points(self._effect(line, interval))
        in_order = np.lexsort((x, owner))
        owner, x, value = owner[in_order], x[in_order], value[in_order]
        # Intervals that follow one another on a line get numbers that do.
        number = np.cumsum(self._real, axis=1)[line, interval] + line * (self._real.shape[1] + 2)
        summit = _summits(number[owner], value, tolerance[line[owner]])
        summit = summit[value[summit] > above[line[owner[summit]]]]
        line, interval = line[owner[summit]], interval[owner[summit]]
        return Candidates(line, self._just_inside(line, interval, x[summit]), value[summit])

    def _effect(self, line: Array, interval: Array) -> Array:
        """The polynomial on each of these intervals, as interval × coefficient."""
        start, end = self._start[line, interval], self._end[line, interval]
        order = max(term.lines.order for term in self._terms)
        nodes = start[:, None] + (end - start)[:, None] * (chebyshev.nodes(order) + 1) / 2
        values = np.zeros(nodes.shape)
        for (lines, behind, weight), pieces in zip(self._terms, self._pieces):
            piece = pieces[line, interval, None]
            values += weight * chebyshev.evaluate(lines.flat[piece], lines.local(piece, nodes - behind))
        return np.asarray(values @ chebyshev.fitting(order).T)

    def _just_inside(self, line: Array, interval: Array, x: Array) -> Array:
        """Distances along the path, for `x` from −1 to 1 in each interval."""
        start = self._start[line, interval]
        width = self._end[line, interval] - start
        margin = np.minimum(self._nudge, width / 2)
        return np.asarray(start + np.clip(width * (x + 1) / 2, margin, width - margin))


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
