"""A load case on the cells of the chained spans."""

import numpy as np

from spacebeam_cli.engine.member.transfer import BIMOMENT, STATE, TWIST, WRENCH, Cells, undone
from spacebeam_cli.engine.statics.actions import Actions
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed
from spacebeam_cli.numerics.pieces import Pieces


class CellLoading:
    """The loads' own pieces subdivide the cells. `piece` lists those that lie in one."""

    def __init__(self, cells: Cells, actions: Actions) -> None:
        samples, density, steps, at_far_ends, _, _, strains, *_ = actions
        pieces, self._samples = samples.pieces, samples
        cell = cells.containing(pieces.span, (pieces.start + pieces.end) / 2)
        self.piece = piece = np.flatnonzero(cell >= 0)
        self._cell, self._cells, self._fractions = cell[piece], cells, samples.fractions[piece]

        def effect_of(wrenches: Array, cell: Array, fractions: Array) -> Array:
            changes = np.pad(-wrenches, ((0, 0), (0, STATE - 6)))
            return undone(cells.transfers(cell, fractions[:, None])[:, 0], changes)

        changes = np.zeros((*self._fractions.shape, STATE))
        changes[..., WRENCH], changes[..., TWIST] = (
            -density[piece],
            apply_transposed(samples.statics[piece], strains[piece]),
        )
        if actions.turned is not None:
            # Where the section warps, a torque strains nothing directly: it drives the bimoment.
            felt, warps = apply(samples.working[piece], actions.turned[piece]), samples.warping[piece] > 0
            changes[..., BIMOMENT] = felt[..., 3] * warps
            felt[..., 3] *= ~warps
            changes[..., TWIST] += apply_transposed(samples.working[piece], samples.compliance[piece] * felt)
        starts = (cells.pieces.local(cells.piece[self._cell], pieces.start[piece]) + 1) / 2
        self._passed = Pieces(self._cell, starts).integral(
            undone(self._transfers(), changes),
            cells.lengths,
            effect_of(steps[piece], self._cell, pieces.start[piece]),
        )
        self.effects = self._passed.at_ends()
        last = np.flatnonzero(np.diff(cells.span, append=-1))
        self.effects[last] += effect_of(at_far_ends[cells.span[last]], last, np.ones(len(last)))

    def _transfers(self) -> Array:
        """They are large, so they are kept only for samples that are solved again and again."""
        if self._samples.transfers is not None:
            return self._samples.transfers
        found = self._cells.transfers(self._cell, self._fractions)
        self._samples.transfers = found if self._samples.is_reused else None
        return found

    def states(self, at_starts: Array) -> Array:
        """Piece × node × state, from the state at the start of each cell."""
        initial = at_starts[self._cell, None] + self._passed.at_nodes(self._samples.node_count)
        return apply(self._transfers(), initial)
