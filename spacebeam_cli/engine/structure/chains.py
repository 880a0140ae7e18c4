"""The cells of the chained spans, as further unknowns of the same two sets of equations.

The forces gain the seven at each *cut*: the start of every cell, and each span's end. The movements gain the seven at
the start of every cell, and ψ for each pair of ends that warp as one. A chained span's resultant W, which includes
its bed's pressure, is thus an unknown, and its loads act on its cells through their *effects* Σ Ψ⁻¹·loads.
"""

import numpy as np

from spacebeam_cli.engine.member.members import Members
from spacebeam_cli.engine.member.transfer import BIMOMENT, FORCES, MOVEMENTS, STATE, WRENCH, moving_origin, state_levers
from spacebeam_cli.engine.structure.equilibrium import Equilibrium
from spacebeam_cli.engine.structure.warping_joints import warping_joints
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.matrices import Matrix


class Chains:
    """Cut c is the start of cell c; the spans' ends follow. The forces at a cut are about its own point."""

    def __init__(self, model: Model, equilibrium: Equilibrium, members: Members) -> None:
        assert members.cells
        self.cells = cells = members.cells
        self._equilibrium, self._span_count = equilibrium, len(model.spans)
        self.joints = warping_joints(model, equilibrium.geometry, members.law)
        self.spans, self.first_cuts = np.unique(cells.span, return_index=True)
        self.last_cuts = len(cells) + np.arange(len(self.spans))
        self._next_cuts = np.arange(1, len(cells) + 1)
        self._next_cuts[np.append(self.first_cuts[1:], len(cells)) - 1] = self.last_cuts
        self.cut_count = len(cells) + len(self.spans)

        self._number_forces()
        self._number_movements()
        # In the cuts' forces and the cells' movements: −F·w + Aᵀ·t = d and A·w + K·t = W.
        every, (flexibility, carry_over, stiffness) = np.arange(len(cells)), cells.hybrid
        self._at_starts = self._blocks(np.tile(np.eye(7), (len(cells), 1, 1)), every, every, len(cells), self.cut_count)
        self.cut_flexibility = self._blocks(
            flexibility, self._next_cuts, self._next_cuts, self.cut_count, self.cut_count
        )
        self.cut_flexibility += self._connections(members)
        self.cell_matrix = self._at_starts - self._blocks(
            carry_over.mT, every, self._next_cuts, len(cells), self.cut_count
        )
        self.cell_stiffness = self._blocks(stiffness, every, every, len(cells), len(cells))
        nothing = np.zeros(stiffness.shape)
        self.cut_strains = self._blocks(
            np.dstack([nothing, carry_over]), self._next_cuts, every, self.cut_count, len(cells)
        )
        self.cell_loads = self._blocks(
            -np.dstack([nothing + np.eye(7), stiffness]), every, every, len(cells), len(cells)
        )

        # What the joints must supply, beyond what the plain unknowns ask of them.
        hinged = equilibrium.blocks(equilibrium.basic.particular)
        self.on_joints = (equilibrium.incidence @ hinged - equilibrium.at_starts) @ self.to_resultants
        self.flexibility = self.to_cuts.T @ self.cut_flexibility @ self.to_cuts
        self.stiffness = self.to_cells.T @ self.cell_stiffness @ self.to_cells
        self.matrix = (
            self.to_cells.T @ self.cell_matrix @ self.to_cuts
            + self._at_pairs() @ self.to_cuts
            + matrices.padded(equilibrium.to_movements.T @ self.on_joints, (self.movement_count, self.force_count))
        )

    def _blocks(self, blocks: Array, rows: Array, columns: Array, *counts: int) -> Matrix:
        return matrices.from_blocks(blocks, rows, columns, (counts[0], counts[1]), sparse=True)

    def _number_forces(self) -> None:
        """Makes `to_cuts` and `to_resultants`, which take all the unknown forces to the cuts' and to each span's W."""
        equilibrium, cells, basic = self._equilibrium, self.cells, self._equilibrium.basic
        present = np.zeros((self.cut_count, 7), bool)
        present[: len(cells), WRENCH] = basic.acting[cells.span]
        present[1 : len(cells), BIMOMENT] = cells.warps[1:] & cells.warps[:-1]
        present[self.first_cuts, BIMOMENT], present[self.last_cuts, BIMOMENT] = self.joints.carries[self.spans].T
        plain_count = len(equilibrium.rigid)
        self.force_count = plain_count + int(present.sum())
        own = _selection(present, state_levers(equilibrium.geometry.scale), plain_count, self.force_count)

        # At a span's first cut, the six new unknowns are W rather than the forces themselves.
        wrench = np.tile(np.eye(7)[:6], (len(self.spans), 1, 1))
        picking = self._blocks(wrench, self.spans, self.first_cuts, self._span_count, self.cut_count)
        self.to_resultants = picking @ own
        from_forces = matrices.padded(equilibrium.to_basic, (6 * self._span_count, self.force_count))
        to_basic = from_forces + equilibrium.blocks(basic.particular) @ self.to_resultants
        # A rigid force runs through all the cuts as one unknown, so that those that lock are still found among y.
        rigid = from_forces @ matrices.diagonal(
            np.pad(equilibrium.rigid, (0, self.force_count - plain_count)) * 1.0, True
        )
        shifts, inner = (
            moving_origin(cells.start_arms)[:, FORCES, WRENCH],
            np.delete(np.arange(len(cells)), self.first_cuts),
        )
        counts = self.cut_count, self._span_count
        self.to_cuts = (
            own
            - picking.T @ self.to_resultants
            + self._blocks(shifts[self.first_cuts], self.first_cuts, self.spans, *counts)
            @ (to_basic + self.to_resultants)
            + self._blocks(shifts[inner], inner, cells.span[inner], *counts) @ rigid
            + self._blocks(wrench.mT, self.last_cuts, self.spans, *counts) @ to_basic
        )

    def _number_movements(self) -> None:
        """Makes `to_cells`, which takes all the unknown movements to those at the start of each cell."""
        equilibrium, cells = self._equilibrium, self.cells
        present = np.column_stack([equilibrium.basic.acting[cells.span], cells.warps])
        plain_count = len(equilibrium.springs)
        self.movement_count = plain_count + int(present.sum()) + len(self.joints.pairs)
        self.to_cells = _selection(
            present, 1 / state_levers(equilibrium.geometry.scale), plain_count, self.movement_count
        )

    def _at_pairs(self) -> Matrix:
        """The balance of bimoments at each pair of ends, whose ψ are the last of the unknown movements."""
        span, at_end = np.divmod(self.joints.pairs, 2)
        position = np.searchsorted(self.spans, span)
        cuts = np.where(at_end, self.last_cuts[position], self.first_cuts[position])
        rows = np.arange(self.movement_count - len(cuts), self.movement_count)[:, None]
        signs = (2.0 * at_end - 1) / self._equilibrium.geometry.scale**2
        return matrices.from_entries(rows, 7 * cuts + BIMOMENT, signs, (self.movement_count, 7 * self.cut_count), True)

    def _connections(self, members: Members) -> Matrix:
        back = moving_origin(-self.cells.start_arms[self.first_cuts])[:, WRENCH, FORCES]
        first, last = back.mT @ members.connections[self.spans, 0] @ back, members.connections[self.spans, 1]
        cuts, blocks = (
            np.append(self.first_cuts, self.last_cuts),
            np.vstack([first, np.pad(last, ((0, 0), (0, 1), (0, 1)))]),
        )
        return self._blocks(blocks, cuts, cuts, self.cut_count, self.cut_count)

    def sides(self, effects: Matrix) -> tuple[Matrix, Matrix]:
        """The strains and loads for `System.solve`, from columns of the cells' effects."""
        return self.to_cuts.T @ (self.cut_strains @ effects), self.to_cells.T @ (self.cell_loads @ effects)

    def states(self, forces: Array, movements: Array) -> Array:
        """z at the start of each cell."""
        halves = self._at_starts @ (self.to_cuts @ forces), self.to_cells @ movements
        return np.hstack([half.reshape(-1, 7) for half in halves])

    def weights_on_unknowns(
        self, rows: Array, cells: Array, on_states: Array, row_count: int
    ) -> tuple[Matrix, Matrix, Matrix]:
        """For weights on the state at the start of some cells: those on the forces, the movements and the effects."""
        on_forces, on_movements, on_effects = (
            self._blocks(on_states[:, None, part], rows, cells, row_count, len(self.cells))
            for part in (FORCES, MOVEMENTS, slice(STATE))
        )
        return on_forces @ self._at_starts @ self.to_cuts, on_movements @ self.to_cells, on_effects


def _selection(present: Array, scales: Array, first_column: int, column_count: int) -> Matrix:
    """Gives each entry that is present an unknown of its own."""
    rows = np.flatnonzero(present)
    values = np.broadcast_to(scales, present.shape).ravel()[rows]
    return matrices.from_entries(rows, first_column + np.arange(len(rows)), values, (present.size, column_count), True)
