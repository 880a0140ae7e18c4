"""A warping span's cells, condensed to its eight end forces: the six basic ones, and a bimoment at each end."""

import numpy as np

from spacebeam_cli.engine.member.transfer import BIMOMENT
from spacebeam_cli.engine.structure.chains import Chains
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array


class WholeSpans:
    """Each span is a cantilever from its start. They are independent, so one solve serves them all."""

    def __init__(self, chains: Chains) -> None:
        cells, self._chains = chains.cells, chains
        # The rows of the cuts' forces come first, and then those of the cells' movements.
        self._matrix = matrices.stacked(
            [[-chains.cut_flexibility, chains.cell_matrix.T], [chains.cell_matrix, chains.cell_stiffness]]
        )
        first, last = 7 * chains.first_cuts[:, None], 7 * chains.last_cuts[:, None]
        self._ends = np.hstack([last + np.arange(6), first + BIMOMENT, last + BIMOMENT])
        last_cells = np.append(chains.first_cuts[1:], len(cells)) - 1
        self._exist = np.column_stack(
            [np.ones((len(first), 6)), cells.warps[chains.first_cuts], cells.warps[last_cells]]
        )
        unknown = np.ones((chains.cut_count + len(cells), 7), bool)
        unknown[1 : len(cells), BIMOMENT], unknown[chains.cut_count :, BIMOMENT] = (
            cells.warps[1:] & cells.warps[:-1],
            cells.warps,
        )
        unknown.flat[self._ends] = False
        self._unknown = np.flatnonzero(unknown)
        self._solve = matrices.factorised(self._matrix[self._unknown][:, self._unknown])

    def flexibilities(self) -> Array:
        given = np.zeros((self._matrix.shape[0], 8))
        given[self._ends, np.arange(8)] = self._exist
        return self._gaps(given, np.zeros(given.shape))

    def deformations(self, effects: Array) -> Array:
        sides = np.concatenate([self._chains.cut_strains @ effects.ravel(), self._chains.cell_loads @ effects.ravel()])
        return self._gaps(np.zeros((len(sides), 1)), sides[:, None])[..., 0]

    def _gaps(self, state: Array, sides: Array) -> Array:
        """What the joints would have to move by, to go with each end force."""
        for _ in range(3):  # the later rounds refine
            state[self._unknown] += self._solve((sides - self._matrix @ state)[self._unknown])
        return np.asarray((sides - self._matrix @ state)[self._ends] * self._exist[..., None])
