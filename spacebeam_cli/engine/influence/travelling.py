"""Influence lines as functions: a short series on each piece of each loaded span."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.influence.rows import Rows, response_rows
from spacebeam_cli.engine.statics.cases import DRIVEN, about_own_axis, require_no_spin_of_joints, spin_error
from spacebeam_cli.engine.statics.solution import ROUND_OFF
from spacebeam_cli.engine.statics.weights import levers_of
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.traffic import UnitLoad
from spacebeam_cli.numerics import chebyshev, matrices
from spacebeam_cli.numerics.arrays import Array, apply, batches, distinct, ranges, require_finite
from spacebeam_cli.numerics.matrices import Matrix
from spacebeam_cli.numerics.pieces import SAME_PLACE

_CUBIC = 4
_FEW_STATES, _MOST_KEPT_STATES = 4_000_000, 64_000_000


class Series(NamedTuple):
    """The influence lines of some responses."""

    base: Array  # loaded piece × coefficient × response
    jumps: Array  # response × effect: weights on the effects, to add where the load is past the response's own section
    own: Array  # the position of each response's span among the loaded ones, or −1
    at: Array
    piece: Array  # the loaded piece that holds the section
    in_cell: Array  # the jump ends with that piece, rather than with the span
    round_off: Array


class TravellingLoad:
    """A unit load that crosses some spans. `subject` and `where` name it in messages."""

    def __init__(
        self,
        frame: Frame,
        spans: Sequence[int],
        loads: Sequence[UnitLoad],
        subject: str,
        where: str,
        indirect: bool = False,
    ) -> None:
        self.frame, self.spans, self._loads = frame, np.array(spans), loads
        members, geometry = frame.members, frame.geometry
        self.order = 2 if indirect else _CUBIC if members.plain else members.node_count
        self.piece, self.owner = ranges(members.pieces.first[self.spans], members.pieces.first[self.spans + 1])
        self.first = np.searchsorted(self.owner, np.arange(len(spans) + 1))
        self.coefficient_count, self._asked = len(self.piece) * self.order, 0
        span, fractions = self.spans[self.owner], members.pieces.fractions(chebyshev.nodes(self.order), self.piece)
        self._on_joints = self._shares_of_joints(fractions) if indirect else None
        wrenches = np.zeros((*fractions.shape, 6)) if indirect else self._wrenches(self.owner, fractions)
        twisting = np.abs(wrenches[..., 3]).max(axis=1) > DRIVEN * geometry.scale
        if (twisted := twisting & (frame.spinning | frame.basic.spinning)[span]).any():
            raise spin_error(where, subject, about_own_axis(frame, distinct(span[twisted])))

        flexibilities = [members.cumulative, *([members.cumulative_limit] if frame.system.has_limit else [])]
        shape = (len(span), self.order, 6, 6)
        nodal = [wrenches, *(apply(f.at_nodes(self.order, self.piece).reshape(shape), wrenches) for f in flexibilities)]
        effects = [chebyshev.fitting(self.order) @ values for values in nodal]
        self.effects = np.concatenate(effects[:2], axis=-1)  # piece × coefficient × (W, d)
        counts, sparse = (len(frame.model.spans), len(span)), frame.equilibrium.sparse
        columns = [matrices.from_blocks(part.mT, span, np.arange(len(span)), counts, sparse) for part in effects]
        self._resultants, self._deformations = columns[:2]
        self._in_cells = self._cell_effects(wrenches) if frame.chains else None
        self._sides = frame.sides(
            columns[0], columns[1], columns[2] if frame.system.has_limit else None, self._in_cells
        )
        if self._on_joints is not None:
            strains, on_movements, limits = self._sides
            direct = frame.equilibrium.to_movements.T @ self._on_joints
            require_no_spin_of_joints(frame, direct, subject, where)
            self._sides = strains, on_movements + matrices.padded(direct, on_movements.shape), limits

    def _wrenches(self, owner: Array, fractions: Array) -> Array:
        """At a row of points on each of some loaded spans."""
        span, geometry = self.spans[owner, None], self.frame.geometry
        direction, local, offset = (np.array(column)[owner, None] for column in list(zip(*self._loads))[:3])
        value = np.pad(np.repeat(direction, fractions.shape[1], axis=1), ((0, 0), (0, 0), (0, 3)))
        for index in (index for index, load in enumerate(self._loads) if load.varies):
            rows, curve = owner == index, self.frame.model.spans[self.spans[index]].curve
            value[rows] = self._loads[index].along(curve, fractions[rows].ravel()).reshape(-1, fractions.shape[1], 6)
        return geometry.places(span, fractions).wrench(value, local, offset, geometry.axes[span])

    @cached_property
    def at_joints(self) -> Array:
        """Loaded span × (start, end) × the force and moment on that joint, of a load that stands over it."""
        ends = self._wrenches(np.arange(len(self.spans)), np.tile([0.0, 1.0], (len(self.spans), 1)))
        return apply(self.frame.geometry.to_joints()[self.spans], ends)

    def _shares_of_joints(self, fractions: Array) -> Matrix:
        """By the lever rule."""
        geometry, span = self.frame.geometry, self.spans[self.owner]
        shares = np.stack([1 - fractions, fractions]) @ chebyshev.fitting(self.order).T
        blocks = self.at_joints[self.owner].swapaxes(0, 1)[..., None] * shares[:, :, None]
        joints, pieces = np.append(geometry.starts[span], geometry.ends[span]), np.tile(np.arange(len(span)), 2)
        counts = len(geometry.points), len(span)
        return matrices.from_blocks(
            blocks.reshape(-1, 6, self.order), joints, pieces, counts, self.frame.equilibrium.sparse
        )

    def _cell_effects(self, wrenches: Array) -> Matrix:
        """On a chained span, these take the place of W and d."""
        from spacebeam_cli.engine.member.transfer import STATE, undone

        assert self.frame.chains
        cells = self.frame.chains.cells
        loaded = np.flatnonzero(cells.of_piece[self.piece] >= 0)
        cell, changes = cells.of_piece[self.piece[loaded]], np.pad(-wrenches[loaded], ((0, 0), (0, 0), (0, STATE - 6)))
        transfers = cells.transfers(cell, cells.pieces.fractions(chebyshev.nodes(self.order), self.piece[loaded]))
        self.effects = np.pad(self.effects, ((0, 0), (0, 0), (0, STATE - 12)))
        self.effects[loaded] = chebyshev.fitting(self.order) @ undone(transfers, changes)
        return matrices.from_blocks(self.effects[loaded].mT, cell, loaded, (len(cells), len(self.piece)), sparse=True)

    def round_off(self, probes: Probes) -> Array:
        sizes = np.where(probes.is_movement | probes.reads_twist, 1e-2 * self.frame.typical, 1.0)
        return np.asarray(ROUND_OFF * sizes * levers_of(self.frame, probes))

    def series(self, probes: Probes, rows: Rows | None = None) -> Series:
        """By reciprocity (a solve for each response) or directly (one for each coefficient), whichever is fewer."""
        rows = rows or response_rows(self.frame, probes)
        unknowns = sum(self.frame.system.equations.matrix.shape)
        # A job that keeps asking is worth far more memory.
        most = _MOST_KEPT_STATES if self._asked > self.coefficient_count else _FEW_STATES
        self._asked += probes.size
        if unknowns * self.coefficient_count <= most and self.coefficient_count <= 4 * self._asked:
            forces, movements = self._kept_states
            base = (rows.forces @ forces).T
            base += (rows.movements @ movements).T if abs(rows.movements).sum() else 0.0
        elif self.coefficient_count <= probes.size:
            base = np.empty((self.coefficient_count, probes.size))
            for part in batches(self.coefficient_count, max(unknowns, probes.size)):
                forces, movements = self._states(part)
                base[part] = (rows.forces @ forces + rows.movements @ movements).T
        else:
            base = np.empty((self.coefficient_count, probes.size))
            for part in batches(probes.size, max(unknowns, self.coefficient_count)):
                on_sides = self.frame.system.reciprocal(*(matrices.dense(one[part]).T for one in rows[:2]))
                base[:, part] = sum(side.T @ on for side, on in zip(self._sides, on_sides) if side is not None)
        direct = rows.resultants @ self._resultants + rows.deformations @ self._deformations
        if rows.cells is not None:
            direct = direct + rows.cells @ self._in_cells
        if self._on_joints is not None:
            direct = direct + rows.joints @ self._on_joints
        base = matrices.added(base, direct.T)
        position = np.full(len(self.frame.model.spans), -1)
        position[self.spans] = np.arange(len(self.spans))
        own = np.where(probes.on_span, position[probes.place * probes.on_span], -1)
        pieces, span = self.frame.members.pieces, self.spans[np.maximum(own, 0)]
        piece = self.first[np.maximum(own, 0)] + pieces.containing(span, probes.at, probes.before) - pieces.first[span]
        base, in_cell = base.reshape(len(self.piece), self.order, -1), self.frame.chained[span]
        return Series(base, rows.jumps, own, probes.at, piece, in_cell, self.round_off(probes))

    def _states(self, part: slice) -> tuple[Array, Array]:
        strains, loads, limits = (None if side is None else matrices.dense(side[:, part]) for side in self._sides)
        assert strains is not None and loads is not None
        return self.frame.system.solve(strains, loads, limits)

    @cached_property
    def _kept_states(self) -> tuple[Array, Array]:
        movement_count, force_count = self.frame.system.equations.matrix.shape
        forces, movements = (np.empty((count, self.coefficient_count)) for count in (force_count, movement_count))
        for part in batches(self.coefficient_count, 8 * (force_count + movement_count)):
            forces[:, part], movements[:, part] = self._states(part)
        return forces, movements


class Ordinates:
    """The values of some influence lines, one loaded span at a time."""

    def __init__(self, load: TravellingLoad, probes: Probes) -> None:
        self._load, self._series = load, load.series(probes)
        self.round_off = self._series.round_off
        self._by_span = np.argsort(self._series.own, kind="stable")
        self._bounds = np.searchsorted(self._series.own[self._by_span], np.arange(len(load.spans) + 1)).tolist()
        self._sections = probes.at - 2 * SAME_PLACE * probes.before
        self._first, self._basis = load.first.tolist(), (np.zeros(0), np.zeros(0))

    def on(self, index: int, fractions: Array, out: Array | None = None) -> Array:
        """Response × position, for the loaded span at this position among them."""
        load, series, (first, last) = self._load, self._series, self._first[index : index + 2]
        terms, piece = self._terms(index, fractions)
        table = np.matmul(series.base[first:last].reshape(len(terms), -1).T, terms, out=out)
        if len(rows := self._by_span[self._bounds[index] : self._bounds[index + 1]]):
            # A section lies just past a load at its own position, but the ends are limits from inside the span.
            nudged = np.maximum(fractions, 2 * SAME_PLACE) - SAME_PLACE
            steps = series.jumps[rows] @ load.effects[first:last].reshape(len(terms), -1).T @ terms
            within = (piece == series.piece[rows, None]) | ~series.in_cell[rows, None]
            table[rows] += steps * ((nudged > self._sections[rows, None]) & within)
        return np.asarray(table)

    def _terms(self, index: int, fractions: Array) -> tuple[Array, Array | int]:
        """(Piece and coefficient) × position, and the loaded piece that holds each position."""
        load, (first, last) = self._load, self._first[index : index + 2]
        if last - first == 1:
            if self._basis[0] is not fractions:
                self._basis = fractions, chebyshev.basis(2 * fractions - 1, load.order).T
            return self._basis[1], first
        pieces = load.frame.members.pieces
        piece = pieces.containing(np.full(len(fractions), load.spans[index]), fractions)
        terms = np.zeros((len(fractions), last - first, load.order))
        terms[np.arange(len(fractions)), piece - load.piece[first]] = chebyshev.basis(
            pieces.local(piece, fractions), load.order
        )
        return terms.reshape(len(fractions), -1).T, piece - load.piece[first] + first


def cleaned(series: Array, round_off: Array) -> Array:
    """Series (response × piece × coefficient) with their round-off removed, and the terms that none then needs."""
    sizes = np.abs(series)
    whole = sizes.reshape(-1, sizes.shape[2]) @ np.ones(sizes.shape[2])
    require_finite(whole)
    floors = np.where(whole.reshape(sizes.shape[:2]) > round_off[:, None], round_off[:, None] / 100, np.inf)
    kept = sizes > floors[..., None]
    count = next((k + 1 for k in range(series.shape[2] - 1, 1, -1) if kept[..., k].any()), 2)
    return np.asarray(series[..., :count] * kept[..., :count])
