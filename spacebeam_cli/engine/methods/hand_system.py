"""The equations as a hand calculation has them: each span whole, with a bimoment at each end that carries one."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.influence.rows import plain_rows
from spacebeam_cli.engine.statics.loading import Loading
from spacebeam_cli.engine.statics.solution import Solution, Statics
from spacebeam_cli.engine.statics.weights import levers_of, weights_of
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.structure.system import Equations
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, inner
from spacebeam_cli.numerics.matrices import Matrix

if TYPE_CHECKING:
    from spacebeam_cli.engine.methods.whole_spans import WholeSpans


class HandSystem:
    """The forces are y and then those bimoments; the movements are m and then ψ for each pair of ends.

    A span's *end forces* are its six basic forces, and its bimoments at the start and at the end.
    """

    def __init__(self, frame: Frame) -> None:
        self.frame, count = frame, len(frame.model.spans)
        self.carries = frame.chains.joints.carries if frame.chains else np.zeros((count, 2), bool)
        self.pairs = frame.chains.joints.pairs if frame.chains else np.zeros((0, 2), int)
        (movements, self._plain_count), bimoments = frame.plain.matrix.shape, int(self.carries.sum())
        self.shape = movements + len(self.pairs), self._plain_count + bimoments
        self.indeterminacy = frame.equilibrium.indeterminacy + bimoments - len(self.pairs)
        self.springs = np.pad(frame.equilibrium.springs, (0, len(self.pairs)))
        self._columns = self._plain_count + np.cumsum(self.carries.ravel()) - 1  # of each end's bimoment

    @cached_property
    def matrix(self) -> Matrix:
        if not self.frame.chains:
            return self.frame.plain.matrix
        rows, signs = np.arange(self.shape[0] - len(self.pairs), self.shape[0])[:, None], 2.0 * (self.pairs % 2) - 1
        balance = matrices.from_entries(rows, self._columns[self.pairs], signs, self.shape, sparse=True)
        return matrices.padded(self.frame.plain.matrix, self.shape) + balance

    @cached_property
    def equations(self) -> Equations:
        if not self.frame.chains:
            return self.frame.plain
        ends, blocks = self._to_end_forces, self.flexibilities * self.frame.chained[:, None, None]
        flexibility, no_springs = (
            ends.T @ matrices.block_diagonal(blocks, True) @ ends,
            matrices.diagonal(0 * self.springs, True),
        )
        return self.frame.plain.extended(flexibility, 0 * self.matrix, no_springs)._replace(matrix=self.matrix)

    @cached_property
    def _to_end_forces(self) -> Matrix:
        count, sparse, carrying = len(self.carries), self.frame.equilibrium.sparse, np.flatnonzero(self.carries)
        spread = matrices.block_diagonal(np.tile(np.eye(8)[:, :6], (count, 1, 1)), sparse)
        shape, sizes = (8 * count, self.shape[1]), np.full(len(carrying), self.frame.geometry.scale**2)
        bimoments = matrices.from_entries(
            carrying // 2 * 8 + 6 + carrying % 2, self._columns[carrying], sizes, shape, sparse
        )
        return matrices.padded(spread @ self.frame.equilibrium.to_basic, shape) + bimoments

    def end_forces(self, forces: Array, loading: Loading | None = None) -> Array:
        """Span × 8."""
        values = (self._to_end_forces @ forces).reshape(-1, 8)
        if loading:
            values[:, :6] += (self.frame.particular @ loading.resultants.ravel()).reshape(-1, 6)
        return np.asarray(values)

    @cached_property
    def flexibilities(self) -> Array:
        """Span × 8 × 8."""
        blocks = np.pad(self.frame.members.flexibility, ((0, 0), (0, 2), (0, 2)))
        if self.frame.chains:
            blocks[self.frame.chains.spans] = self._whole_spans.flexibilities()
        return blocks

    def deformations(self, loading: Loading) -> Array:
        """Span × 8, under the loads with no end forces."""
        values = np.pad(loading.deformations, ((0, 0), (0, 2)))
        if self.frame.chains and loading.in_cells:
            values[self.frame.chains.spans] = self._whole_spans.deformations(loading.in_cells.effects)
        return values

    @cached_property
    def _whole_spans(self) -> "WholeSpans":
        from spacebeam_cli.engine.methods.whole_spans import WholeSpans

        assert self.frame.chains
        return WholeSpans(self.frame.chains)

    def sides(self, solutions: Sequence[Solution]) -> tuple[Array, Array, Array]:
        """The arguments of `System.solve`, with a column for each case."""
        frame, (equations, forces) = self.frame, self.shape
        strains, loads, limits = (np.zeros((rows, len(solutions))) for rows in (forces, equations, forces))
        for case, solution in enumerate(solutions):
            loading, resultants = solution.loading, solution.loading.resultants.ravel()
            own = (
                self.deformations(loading)
                + (self.flexibilities @ self.end_forces(np.zeros(forces), loading)[..., None])[..., 0]
            )
            own[:, :6] -= loading.settled.reshape(-1, 6)
            strains[:, case] = self._to_end_forces.T @ own.ravel()
            on_joints = frame.equilibrium.to_movements.T @ loading.on_joints.ravel()
            loads[: len(on_joints), case] = frame.plain_sides(resultants, resultants)[1] + on_joints
            limits[: self._plain_count, case] = frame.limit_strains(resultants, loading.limits.ravel())
        return strains, loads, limits

    def rows(self, probes: Probes) -> Array:
        """Reactions, section forces or bimoments at ends, as weights on the forces. Each is divided by its lever."""
        rows = plain_rows(self.frame, probes, weights_of(self.frame, probes)).forces
        rows = (
            matrices.dense(matrices.padded(rows, (probes.size, self.shape[1]))) / levers_of(self.frame, probes)[:, None]
        )
        bimoments = np.flatnonzero(probes.are(Kind.WARPING_FORCE))
        ends = 2 * probes.place[bimoments] + (probes.at[bimoments] == 1)
        carried = self.carries.ravel()[ends]
        rows[bimoments[carried], self._columns[ends[carried]]] = 1.0
        return np.asarray(rows)

    def at_rest(self, probes: Probes, solutions: Sequence[Solution]) -> Array:
        """The same responses where all those forces are zero, and so divided: response × case."""
        weights, values = weights_of(self.frame, probes), np.zeros((probes.size, len(solutions)))
        for case, solution in enumerate(solutions):
            statics = Statics(solution.loading, np.zeros(self._plain_count), solution.loading.resultants)
            values[:, case] = inner(weights, statics.sixes(probes))
        return np.asarray(values / levers_of(self.frame, probes)[:, None])
