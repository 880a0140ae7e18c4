"""A curve of any shape, as series in the distance along it. Clothoids and parabolas have no closed form in that."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, cross
from spacebeam_cli.numerics.pieces import Along, Pieces

TERMS = 16
_UNRESOLVED = 2e-14
_MOST_HALVINGS = 24
_UP = np.eye(3)[2]


class Trace(NamedTuple):
    """Functions of the fraction of the curve's length."""

    length: float
    frames: Along  # local x, y and z in global components, as nine values
    parameter: Along  # that the curve was defined by

    def sample(self, fractions: Array, before: bool = False) -> Array:
        return self.frames.at(np.zeros(len(fractions), int), fractions, before).reshape(-1, 3, 3)

    def offsets(self) -> Along:
        """From the start, as a share of the length."""
        return self.frames.pieces.integral(self.frames.at_nodes(TERMS)[..., :3], np.ones(1))

    def sweep(self) -> float:
        """The whole angle through which the tangent turns, kinks included."""
        x = np.concatenate([[-1.0], chebyshev.nodes(TERMS), [1.0]])
        tangents = (chebyshev.basis(x, TERMS) @ self.frames.series[..., :3]).reshape(-1, 3)
        return float(2 * np.arcsin(np.linalg.norm(np.diff(tangents, axis=0), axis=1).clip(0, 2) / 2).sum())

    def transformed(self, rows: Array, columns: Array, length: float) -> "Trace":
        """With every frame R replaced by rows · R · columns."""
        series = rows @ self.frames.series.reshape(-1, TERMS, 3, 3) @ columns
        return Trace(length, self.frames._replace(series=series.reshape(-1, TERMS, 9)), self.parameter)

    def part(self, start: float, end: float) -> "Trace":
        return Trace(self.length * (end - start), self.frames.part(start, end), self.parameter.part(start, end))


def traced(rate: Callable[[Array], Array], breaks: Sequence[float]) -> Trace:
    """The curve whose position changes at this rate with its parameter, and whose local y is level.

    The rate must be smooth between the breaks. They are halved until the series reach round-off.
    """
    waiting = [(start, end, 0) for start, end in pairwise(breaks)][::-1]
    lengths, series = [], []
    while waiting:
        start, end, halvings = waiting.pop()
        length, coefficients, error = _piece(rate, start, end)
        if error > _UNRESOLVED and halvings < _MOST_HALVINGS:
            middle = (start + end) / 2
            waiting += [(middle, end, halvings + 1), (start, middle, halvings + 1)]
        else:
            lengths.append(length)
            series.append(coefficients)
        limits.require_at_most(limits.CURVE_PIECES, len(lengths), "pieces of one curve", "split the span")
    total = float(np.sum(lengths))
    pieces = Pieces(np.zeros(len(lengths), int), np.cumsum([0.0, *lengths[:-1]]) / total)
    return Trace(total, Along(pieces, np.array(series)[..., :9]), Along(pieces, np.array(series)[..., 9:]))


def _piece(rate: Callable[[Array], Array], start: float, end: float) -> tuple[float, Array, float]:
    """Its length, the series of its frame and parameter, and how far they are from having converged."""
    x, fitting = chebyshev.nodes(TERMS), chebyshev.fitting(TERMS)
    middle, half = (start + end) / 2, (end - start) / 2
    speed = fitting @ np.linalg.norm(rate(middle + half * x), axis=1) * abs(half)
    distance = chebyshev.integration(TERMS) @ speed
    length, u = float(distance.sum()), x
    for _ in range(8):  # Newton's method finds the parameter at each node of the distance
        excess = chebyshev.evaluate(distance, u) - length * (x + 1) / 2
        u = np.clip(u - excess / np.maximum(chebyshev.evaluate(speed, u), length / 100), -1, 1)
    tangent = rate(middle + half * u)
    tangent /= np.linalg.norm(tangent, axis=1, keepdims=True)
    level = cross(_UP, tangent) / np.hypot(tangent[:, :1], tangent[:, 1:2])
    frames = np.hstack([tangent, level, cross(tangent, level)])
    # A flexibility holds products of the frames, so they must be resolved too.
    tails = np.abs(fitting[-2:] @ np.column_stack([frames, frames**2, u])).max(), np.abs(speed[-2:]).max() / length
    return length, fitting @ np.column_stack([frames, middle + half * u]), float(max(tails))
