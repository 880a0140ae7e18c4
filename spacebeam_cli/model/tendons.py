"""The force along a tendon, and the primary section forces that it gives. Positions are fractions of its path."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.tendon_course import ANGLE, DIRECTION, LENGTH, NODES, OFFSET, PRESENT, ProfilePoint
from spacebeam_cli.model.traffic import Lane
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, cross
from spacebeam_cli.numerics.pieces import Along, Pieces
from spacebeam_cli.numerics.roots import roots

_MOST_STEPS = 60
_GREATEST_EXPONENT = 7.0  # a thousandth of the force is left


class Stressing(NamedTuple):
    force: float
    friction: float = 0.0
    wobble: float = 0.0
    jack: str = "start"  # or "end", or "both": the start and then the end
    draw_in: float = 0.0
    EA: float | None = None
    loss: float = 0.0


class Jacking(NamedTuple):
    end: str
    elongation: float | None  # at the jack, before the wedges draw in
    reach: float  # of the draw-in, along the tendon
    locked: float  # the force at that anchor afterwards


class _Force(NamedTuple):
    """As a share of the jack's, and a function of the exponent u = friction·(θ + wobble·s) from the start."""

    of: Callable[[Array], Array]
    lines: tuple[tuple[int, float], ...]  # its logarithm is everywhere one of these slope·u + constant


class Tendon:
    def __init__(
        self, path: Lane, stations: Array, points: tuple[ProfilePoint, ...], course: Along, stressing: Stressing
    ) -> None:
        self.path, self.stations, self.points, self.course, self.stressing = path, stations, points, course, stressing
        self.length, self.angle = course.at_ends()[0, [LENGTH, ANGLE]].tolist()
        self._exponent = Along(course.pieces, self._exponent_of(course.series)[..., None])
        self._whole = float(self._exponent.at_ends()[0, 0])
        if self._whole > _GREATEST_EXPONENT:
            raise ModelError(
                "friction leaves almost none of its force; check `friction`, and that `wobble` is in radians"
            )
        self.jackings: list[Jacking] = []
        self._jacked = self._locked = _Force(np.zeros_like, ())
        for end in ("start", "end") if stressing.jack == "both" else (stressing.jack,):
            self._stress(end)

    def _exponent_of(self, columns: Array) -> Array:
        return self.stressing.friction * (columns[..., ANGLE] + self.stressing.wobble * columns[..., LENGTH])

    def _stress(self, end: str) -> None:
        """The jack lifts the force to exp(−u) where it was less. The draw-in then reverses friction near the anchor,
        which mirrors that curve, over a length whose loss of stretch equals it."""
        slope, constant = (-1, 0.0) if end == "start" else (1, -self._whole)
        force, rigidity, before = self.stressing.force, self.stressing.EA, self._locked

        def lifted(old: _Force) -> _Force:
            return _Force(
                lambda u: np.maximum(old.of(u), np.exp(slope * u + constant)), (*old.lines, (slope, constant))
            )

        def capped(share: float) -> _Force:
            mirror = -slope, np.log(share) - constant
            return _Force(lambda u: np.minimum(held.of(u), np.exp(mirror[0] * u + mirror[1])), (*held.lines, mirror))

        self._jacked, held = lifted(self._jacked), lifted(before)
        self._locked, stretch, share, reach = held, self._integral(held.of, held), 1.0, 0.0
        if rigidity and (lost := self.stressing.draw_in * rigidity / force):
            if lost >= stretch:
                raise ModelError(f"`draw_in` is more than its whole elongation of {stretch * force / rigidity:.3g}")
            # The loss is convex in the share that is left at the anchor, so Newton's steps rise to it.
            share = 1e-12
            for _ in range(_MOST_STEPS):
                self._locked = after = capped(share)
                rate = self._integral(lambda u, after=after: after.of(u) * (after.of(u) < held.of(u)), after) / share  # type: ignore[misc]
                step = (stretch - self._integral(after.of, after) - lost) / rate if rate else 0.0
                if step < 1e-13:
                    break
                share += step
            reach = self._integral(lambda u: 1.0 * (after.of(u) < held.of(u)), after)
        elongation = rigidity and (stretch - self._integral(before.of, before)) * force / rigidity
        self.jackings.append(Jacking(end, elongation, reach, share * force))

    def _pieces(self, force: _Force) -> Pieces:
        """On each of which the force is smooth."""
        pieces, series = self._exponent.pieces, self._exponent.series[..., 0]
        levels = [(b - a) / 2 for rising, a in force.lines for falling, b in force.lines if rising > falling]
        shifted = series - np.array(levels).reshape(-1, 1, 1) * np.eye(series.shape[1])[0]
        row, x = roots(shifted.reshape(-1, series.shape[1]))
        return self.course.pieces.split(np.zeros(len(row), int), pieces.fractions(x[:, None], row % len(pieces))[:, 0])

    def _at_nodes(self, pieces: Pieces) -> Array:
        return self.course.on_rows(pieces.fractions(chebyshev.nodes(NODES)))

    def _integral(self, function: Callable[[Array], Array], force: _Force) -> float:
        """Along the tendon's own length."""
        columns = self._at_nodes(self._pieces(force))
        rates = chebyshev.derivative(columns[..., LENGTH] @ chebyshev.fitting(NODES).T)
        values = function(self._exponent_of(columns)) * (rates @ chebyshev.at_nodes(NODES, NODES - 1).T)
        return float((values @ (chebyshev.integration(NODES) @ chebyshev.fitting(NODES)).T).sum())

    def at(self, fractions: Array, before: Array | bool = False) -> Array:
        """The offsets y and z, the angle turned, and the force: as jacked, once locked off, and in the long term."""
        columns = self.course.at(np.zeros(len(fractions), int), fractions, before)
        jacked, locked = (
            self.stressing.force * one.of(self._exponent_of(columns)) for one in (self._jacked, self._locked)
        )
        return np.column_stack(
            [columns[:, OFFSET], columns[:, ANGLE], jacked, locked, locked * (1 - self.stressing.loss)]
        )

    @cached_property
    def pieces(self) -> Pieces:
        return self._pieces(self._locked)

    def primary(self) -> Iterator[tuple[int, Along]]:
        """Each span that it enters, and the section forces there once it is locked off."""
        columns = self._at_nodes(self.pieces)
        pull = self.stressing.force * self._locked.of(self._exponent_of(columns)) * columns[..., PRESENT]
        force, offset = (
            -pull[..., None] * columns[..., DIRECTION],
            np.pad(columns[..., OFFSET], ((0, 0), (0, 0), (1, 0))),
        )
        whole = Along(self.pieces, chebyshev.fitting(NODES) @ np.concatenate([force, cross(offset, force)], axis=2))
        for span, backwards, ends in zip(
            self.path.spans, self.path.backwards, pairwise(self.stations / self.stations[-1])
        ):
            if (own := whole.part(*ends)).series.any():
                own = own.mirrored() if backwards else own
                yield span, own._replace(series=own.series * np.tile([1, 1, -1 if backwards else 1], 2))
