"""A load case on the cells of the chained spans."""

import numpy as np

from spacebeam_cli.engine.member.members import Samples
from spacebeam_cli.engine.member.transfer import STATE, TWIST, WRENCH, Cells, undone
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed
from spacebeam_cli.numerics.pieces import Pieces


class CellLoading:
    """The loads' own pieces subdivide the cells. `piece` lists those that lie in one."""

    def __init__(
        self, cells: Cells, samples: Samples, density: Array, strains: Array, steps: Array, at_far_ends: Array
    ) -> None:
        pieces, self._node_count = samples.pieces, samples.node_count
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
        starts = (cells.pieces.local(cells.piece[self._cell], pieces.start[piece]) + 1) / 2
        self._passed = Pieces(self._cell, starts).integral(
            undone(cells.transfers(self._cell, self._fractions), changes),
            cells.lengths,
            effect_of(steps[piece], self._cell, pieces.start[piece]),
        )
        self.effects = self._passed.at_ends()
        last = np.flatnonzero(np.diff(cells.span, append=-1))
        self.effects[last] += effect_of(at_far_ends[cells.span[last]], last, np.ones(len(last)))

    def states(self, at_starts: Array) -> Array:
        """Piece × node × state, from the state at the start of each cell."""
        initial = at_starts[self._cell, None] + self._passed.at_nodes(self._node_count)
        return apply(self._cells.transfers(self._cell, self._fractions), initial)
