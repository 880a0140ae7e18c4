"""Spans that warp or lie on a bed, as short *cells* whose equations are solved to round-off.

The state z at a section has seven forces w, the wrench and the bimoment B, and the seven movements t that go with
them, the twist and χ = −ψ. Along the span

    w′ = K·t − Dᵀ·w − loads        t′ = C·w + D·t + strains

C is the section's compliance, with 1/ECw for B. K holds the bed, and GJ as a bed for χ. D turns ψ into twist. A cell
is a decay length or two, so z(s) = Ψ(s)·(z(0) + Σ Ψ⁻¹·loads) loses no digits to growing exponentials.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.geometry import Geometry, Places
from spacebeam_cli.engine.member.section_law import COMPLIANCE, COUPLING, WARPING, SectionLaw, working_forces
from spacebeam_cli.model import limits
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, batches, ranges
from spacebeam_cli.numerics.pieces import Pieces

STATE, FORCES, MOVEMENTS = 14, slice(0, 7), slice(7, 14)
WRENCH, BIMOMENT, TWIST, CHI = slice(0, 6), 6, slice(7, 13), 13
_NODES = 16
_DECAY_LENGTHS = 2.4
_UNRESOLVED = 3e-13
_MOST_TERMS, _MOST_HALVINGS = 80, 6


class Hybrid(NamedTuple):
    """Each cell as a cantilever: t(end) = F·w(end) + H·t(start), and w(start) = Hᵀ·w(end) − K·t(start)."""

    flexibility: Array
    carry_over: Array
    stiffness: Array


class Cells:
    """The pieces of the chained spans, which this splits as far as they need."""

    def __init__(self, geometry: Geometry, law: SectionLaw, pieces: Pieces) -> None:
        self._geometry, self._law = geometry, law
        self.pieces = self._within_decay_lengths(pieces)
        for _ in range(_MOST_HALVINGS):
            self.piece = np.flatnonzero(law.chained[self.pieces.span])
            _require_few(len(self.piece))
            self.span, start, end = (
                array[self.piece] for array in (self.pieces.span, self.pieces.start, self.pieces.end)
            )
            self.lengths = (end - start) * geometry.lengths[self.span]
            self.start_arms = geometry.places(self.span, start).arm
            own = np.concatenate([self._solved(part) for part in batches(len(self.piece), _NODES * STATE**2)])
            if not (rough := self._are_rough(own)).any():
                break
            self.pieces = self.pieces.split(self.span[rough], (start + end)[rough] / 2)
        else:
            raise FloatingPointError("a cell is not resolved")
        self.of_piece = np.full(len(self.pieces), -1)
        self.of_piece[self.piece] = np.arange(len(self.piece))
        self.warps = law.at(self.span, (start + end) / 2, np.zeros(len(start), bool))[:, WARPING] > 0
        # Ψ takes a state about the cell's start to one about the span's end: cell × coefficient × state × state.
        self.series = moving_origin(-self.start_arms)[:, None] @ own
        self.hybrid = _as_cantilevers(
            moving_origin(geometry.places(self.span, end).arm - self.start_arms) @ own.sum(axis=1)
        )

    def __len__(self) -> int:
        return len(self.piece)

    def containing(self, span: Array, fraction: Array, before: Array | bool = False) -> Array:
        return np.asarray(self.of_piece[self.pieces.containing(span, fraction, before)])

    def transfers(self, cell: Array, fractions: Array) -> Array:
        """Ψ at a row of points in each of these cells."""
        terms = chebyshev.basis(self.pieces.local(self.piece[cell, None], fractions), _NODES)
        flat = terms @ self.series[cell].reshape(len(cell), _NODES, STATE**2)
        return np.asarray(flat.reshape(*fractions.shape, STATE, STATE))

    def _within_decay_lengths(self, pieces: Pieces) -> Pieces:
        piece = np.flatnonzero(self._law.chained[pieces.span])
        span, widths = pieces.span[piece], (pieces.end - pieces.start)[piece]
        law, beds = self._law.sample(span, pieces.fractions(chebyshev.nodes(5), piece)), self._law.beds[span, None]
        compliance = law[..., COMPLIANCE]
        squares = [beds * compliance, np.sqrt(beds[..., [2, 1]] * compliance[..., 4:])]
        squares.append(law[..., WARPING, None] / np.where(compliance[..., 3:4] > 0, compliance[..., 3:4], np.inf))
        rates = np.sqrt(np.concatenate(squares, axis=2).max(axis=(1, 2)))
        counts = np.maximum(np.ceil(rates * widths * self._geometry.lengths[span] / _DECAY_LENGTHS), 1)
        _require_few(int(counts.sum()))
        step, owner = ranges(np.ones(len(counts), int), counts.astype(int))
        return pieces.split(span[owner], pieces.start[piece[owner]] + widths[owner] * step / counts[owner])

    def _equations(self, part: slice) -> Array:
        """z′ = this · z, about each cell's start: cell × node × state × state."""
        span, fractions = self.span[part], self.pieces.fractions(chebyshev.nodes(_NODES), self.piece[part])
        places, law = self._geometry.places(span[:, None], fractions), self._law.sample(span, fractions)
        statics = Places(places.arm - self.start_arms[part, None], places.frame).statics()
        working, compliance = working_forces(law[..., COUPLING]) @ statics, law[..., COMPLIANCE].copy()
        warps = law[..., WARPING] > 0
        torque, torsional_rigidity = (
            working[..., 3, :] * warps[..., None],
            warps / np.where(warps, compliance[..., 3], 1.0),
        )
        compliance[warps, 3] = 0.0
        movements = np.roll(statics, 3, axis=(-2, -1))  # takes a twist to the section's own movements

        matrix = np.zeros((*fractions.shape, STATE, STATE))
        matrix[..., TWIST, WRENCH] = working.mT @ (compliance[..., None] * working)
        matrix[..., WRENCH, TWIST] = movements.mT @ (self._law.beds[span, None, :, None] * movements)
        matrix[..., CHI, BIMOMENT], matrix[..., BIMOMENT, CHI] = law[..., WARPING], torsional_rigidity
        matrix[..., BIMOMENT, WRENCH], matrix[..., TWIST, CHI] = torque, -torque
        return matrix

    def _solved(self, part: slice) -> Array:
        """By Picard's iteration, which keeps the digits of small terms beside large ones, whatever their units."""
        matrix = self._equations(part) * self.lengths[part, None, None, None] / 2
        integral = chebyshev.at_nodes(_NODES, _NODES + 1) @ chebyshev.integration(_NODES) @ chebyshev.fitting(_NODES)
        term = np.tile(np.eye(STATE).ravel(), (len(matrix), _NODES, 1))
        total, size = term.copy(), np.abs(term[:, 0])
        for _ in range(_MOST_TERMS):
            term = integral @ (matrix @ term.reshape(matrix.shape)).reshape(term.shape)
            total += term
            last = np.abs(term[:, -1])
            size = np.maximum(size, last)
            if (last <= 1e-17 * size).all():
                break
        return np.asarray(chebyshev.fitting(_NODES) @ total).reshape(matrix.shape)

    def _are_rough(self, series: Array) -> Array:
        """Each of the four blocks of Ψ is judged by its largest term, with the cell's length as the unit."""
        own = state_levers(self.lengths)
        own = np.hstack([own, 1 / own])
        scaled = np.abs(series) * own[:, None, None, :] / own[:, None, :, None]
        blocks = scaled.reshape(len(series), _NODES, 2, 7, 2, 7).max(axis=(3, 5))
        # The positions in a narrow cell are known to fewer digits.
        allowed = _UNRESOLVED * np.maximum(1.0, 0.01 * self._geometry.lengths[self.span] / self.lengths)
        return np.asarray((blocks[:, -1] > allowed[:, None, None] * blocks.max(axis=1)).any(axis=(1, 2)))


def _require_few(count: int) -> None:
    cure = "a very small Cw needs `warping: false`, and a very stiff `foundation` a support"
    limits.require_at_most(limits.CELLS, count, "decay lengths of warping or of a bed", cure)


def state_levers(lengths: Array | float) -> Array:
    """The length to the power that each of the seven forces holds."""
    return np.asarray(np.asarray(lengths)[..., None] ** np.array([0, 0, 0, 1, 1, 1, 2]))


def moving_origin(arms: Array) -> Array:
    """Takes a state to a new origin; the arm runs from that to the old one."""
    statics = Places(arms, np.broadcast_to(np.eye(3), (len(arms), 3, 3))).statics()
    matrices = np.tile(np.eye(STATE), (len(arms), 1, 1))
    matrices[:, WRENCH, WRENCH], matrices[:, TWIST, TWIST] = statics, np.roll(statics, 3, axis=(1, 2))
    return matrices


def undone(transfers: Array, changes: Array) -> Array:
    """Ψ⁻¹·changes. By the reciprocal theorem, Ψ⁻¹ is Ψ's own blocks rearranged."""
    swapped = np.concatenate([changes[..., MOVEMENTS], -changes[..., FORCES]], axis=-1)
    product = np.einsum("...ji,...j->...i", transfers, swapped)
    return np.concatenate([-product[..., MOVEMENTS], product[..., FORCES]], axis=-1)


def _as_cantilevers(transfers: Array) -> Hybrid:
    inverse = np.linalg.inv(transfers[:, FORCES, FORCES])
    flexibility, stiffness = transfers[:, MOVEMENTS, FORCES] @ inverse, inverse @ transfers[:, FORCES, MOVEMENTS]
    return Hybrid((flexibility + flexibility.mT) / 2, inverse.mT, (stiffness + stiffness.mT) / 2)
