"""Where a tendon runs in space. Positions are fractions of its whole path."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.curves import Curve
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross
from spacebeam_cli.numerics.pieces import Along, Pieces

NODES = 16
OFFSET, DIRECTION, LENGTH, ANGLE, PRESENT = slice(0, 2), slice(2, 5), 5, 6, 7
_UNRESOLVED, _MOST_HALVINGS = 1e-11, 24


class ProfilePoint(NamedTuple):
    at: float
    y: float
    z: float
    flat: bool


def _parabolas(points: Sequence[ProfilePoint], reverse: float) -> Iterator[tuple[float, Array]]:
    """Where each starts, and its y and z as a polynomial in the fraction from there."""
    for first, last in pairwise(points):
        start, rise, run = np.array(first[1:3]), np.subtract(last[1:3], first[1:3]), last.at - first.at
        if not (first.flat or last.flat):
            yield first.at, np.array([start, rise / run, 0 * rise])
            continue
        # The share that is curved about the first end.
        share = (reverse if first.z >= last.z else 1 - reverse) if first.flat and last.flat else float(first.flat)
        if share > 0:
            yield first.at, np.array([start, 0 * rise, rise / share / run**2])
        if share < 1:
            yield first.at + share * run, np.array([start + share * rise, 2 * rise / run, rise / (share - 1) / run**2])


class _Tracer:
    def __init__(
        self, curves: Sequence[Curve], backwards: Sequence[bool], points: Sequence[ProfilePoint], reverse: float
    ) -> None:
        self._curves, self._backwards, self._ends = curves, backwards, (points[0].at, points[-1].at)
        stations = np.cumsum([0.0, *(curve.length for curve in curves)])
        self.length, self._joints = float(stations[-1]), stations / stations[-1]
        self._starts, self._polynomials = map(np.array, zip(*_parabolas(points, reverse)))

    def first_pieces(self) -> Pieces:
        breaks = [self._joints, self._starts, np.array(self._ends)]
        for curve, backwards, (start, end) in zip(self._curves, self._backwards, pairwise(self._joints)):
            breaks.append(start + (end - start) * (1 - curve.breaks() if backwards else curve.breaks()))
        at = np.concatenate(breaks)
        return Pieces(np.zeros(1, int), np.zeros(1)).split(np.zeros(len(at), int), at)

    def _axes(self, pieces: Pieces, at: Array) -> tuple[Array, Array]:
        """The axes in the direction of travel, and their rate of turning in those axes."""
        frames, turning = np.zeros((*at.shape, 3, 3)), np.zeros((*at.shape, 3))
        owner = np.searchsorted(self._joints, at.mean(axis=1)) - 1
        for index in np.unique(owner).tolist():
            rows, curve, (start, end) = owner == index, self._curves[index], self._joints[index : index + 2]
            own, way = ((at[rows] - start) / (end - start)).ravel(), -1 if self._backwards[index] else 1
            own = own if way > 0 else 1 - own
            local, turn = curve.frames(own) * np.array([way, way, 1])[:, None], curve.turning(own)
            frames[rows], turning[rows] = local.reshape(-1, NODES, 3, 3), way * apply(local, turn).reshape(-1, NODES, 3)
        return frames, turning

    def sample(self, pieces: Pieces) -> tuple[Array, Array, Array]:
        """At the nodes: the columns of a course, with rates for its length and angle; the direction in space; and
        whether each piece holds the tendon."""
        at = pieces.fractions(chebyshev.nodes(NODES))
        middle = at.mean(axis=1)
        present = (middle > self._ends[0]) & (middle < self._ends[1])
        owner = np.maximum(np.searchsorted(self._starts, middle) - 1, 0)
        x, (a, b, c) = (at - self._starts[owner, None])[..., None], self._polynomials[owner, None].transpose(2, 0, 1, 3)
        offset, slope = (np.pad(one, ((0, 0), (0, 0), (1, 0))) for one in (a + x * (b + x * c), b + 2 * x * c))
        frames, turning = self._axes(pieces, at)
        velocity = np.eye(3)[0] + slope / self.length + cross(turning, offset)
        speed = np.linalg.norm(velocity, axis=2, keepdims=True)
        in_space = apply_transposed(frames, velocity / speed)
        series = chebyshev.derivative((chebyshev.fitting(NODES) @ (in_space - in_space[:, :1])).mT).mT
        # Differentiating leaves round-off, which would add up as an angle.
        bend = np.linalg.norm(chebyshev.at_nodes(NODES, NODES - 1) @ series, axis=2, keepdims=True)
        bend *= (bend.max(axis=1, keepdims=True) > 1e-12) * 2 / self.length / (pieces.end - pieces.start)[:, None, None]
        columns = np.concatenate([offset[..., 1:], velocity / speed, speed, bend, np.ones_like(bend)], axis=2)
        return columns * present[:, None, None], in_space, present


def course(curves: Sequence[Curve], backwards: Sequence[bool], points: Sequence[ProfilePoint], reverse: float) -> Along:
    """Its offset and direction in the axes of travel, its own length and the angle turned so far, and 1 where it is."""
    tracer = _Tracer(curves, backwards, points, reverse)
    pieces = tracer.first_pieces()
    for remaining in range(_MOST_HALVINGS, -1, -1):
        values, in_space, present = tracer.sample(pieces)
        tails, widths = np.abs(chebyshev.fitting(NODES)[-2:] @ values).max(axis=1), pieces.end - pieces.start
        errors = np.maximum(tails[:, ANGLE] * widths * tracer.length, tails[:, DIRECTION].max(axis=1))
        if not (remaining and (rough := errors > _UNRESOLVED).any()):
            break
        pieces = pieces.split(pieces.span[rough], (pieces.start + widths / 2)[rough])
        limits.require_at_most(limits.TENDON_PIECES, len(pieces), "pieces of a tendon", "give it a smoother profile")
    starts, ends = (chebyshev.basis(np.array([-1.0, 1.0]), NODES) @ chebyshev.fitting(NODES) @ in_space).swapaxes(0, 1)
    kinks, steps = np.linalg.norm(starts[1:] - ends[:-1], axis=1), np.zeros((len(pieces), 2))
    steps[1:, 1] = 2 * np.arcsin(np.minimum(kinks / 2, 1)) * (present[1:] & present[:-1] & (kinks > 1e-10))
    series = np.pad(chebyshev.fitting(NODES) @ values, ((0, 0), (0, 1), (0, 0)))
    series[..., [LENGTH, ANGLE]] = pieces.integral(
        values[..., [LENGTH, ANGLE]], np.array([tracer.length]), steps
    ).series
    return Along(pieces, series)
