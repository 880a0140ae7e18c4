"""The assembled and factorised structure."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.member.members import Members
from spacebeam_cli.engine.member.section_law import SectionLaw
from spacebeam_cli.engine.structure.equilibrium import Equilibrium
from spacebeam_cli.engine.structure.system import Equations, System
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import EPSILON, Array
from spacebeam_cli.numerics.matrices import Matrix

if TYPE_CHECKING:
    from spacebeam_cli.engine.structure.chains import Chains


class Frame:
    """The loads on a span reach the rest of the structure through three wrenches, its *effects*.

    They are the loads' resultant W, the deformation d that they give the span as a cantilever from its start, and
    the same deformation under the equal rigidities that stand in for infinite ones.
    """

    def __init__(self, model: Model, equilibrium: Equilibrium, law: SectionLaw) -> None:
        self.model, self.equilibrium = model, equilibrium
        self.geometry, self.basic = equilibrium.geometry, equilibrium.basic
        self.members = Members(model, self.geometry, law)
        self.chained = law.chained
        self.span_flexibility = equilibrium.blocks(self.members.flexibility * ~law.chained[:, None, None])
        self.particular = equilibrium.blocks(self.basic.particular)
        self.typical, self.softest = self._flexibility_range()
        # In y and m alone, with the chained spans rigid.
        self.plain = equations = Equations(
            self._on_forces(self.span_flexibility),
            equilibrium.matrix,
            matrices.diagonal(equilibrium.springs, equilibrium.sparse),
            equilibrium.rigid,
            equilibrium.locked.holds,
            equilibrium.mechanisms.holds,
            self._limit_flexibility,
            equilibrium.meshed,
        )
        self.chains: Chains | None = None
        if self.members.cells:
            from spacebeam_cli.engine.structure import chains  # a model without them does not wait for it

            self.chains = chains.Chains(model, equilibrium, self.members)
            equations = equations.extended(self.chains.flexibility, self.chains.matrix, self.chains.stiffness)
        self.system = System(equations, self.typical)
        self.spinning = np.zeros(len(model.spans), bool)  # set once stability has been examined

    def _on_forces(self, flexibility: Matrix) -> Matrix:
        return self.equilibrium.to_basic.T @ flexibility @ self.equilibrium.to_basic

    def _flexibility_range(self) -> tuple[float, float]:
        """The median of the spans' softest modes, which scales the equations, and the softest mode of all.

        A connection counts only where its span is rigid: a soft one acts as a hinge, and adds little movement.
        """
        basis, flexible = self.basic.basis, self.basic.present & ~self.basic.rigid
        own, whole = (
            (np.einsum("sij,sij->sj", basis, flexibility @ basis) * flexible).max(axis=1)
            for flexibility in (self.members.own_flexibility, self.members.flexibility)
        )
        spans = own if own.any() else whole
        springs = self.equilibrium.springs
        if self.equilibrium.on_beds:
            springs = np.append(
                springs, self.members.law.beds * self.geometry.lengths[:, None] / self.equilibrium.levers**2
            )
        springs = 1 / springs[springs > 0]
        values = np.sort(spans[spans > 0] if spans.any() else springs)
        if not len(values):
            return 1.0, 1.0
        return float(values[len(values) // 2]), float(springs.max(initial=whole.max()))

    def swamping(self) -> Array:
        """For each span, the relative error with which its stiffest mode survives beside its softest.

        A very soft connection or stretch wipes out the rest of f before anything is solved, so no residual shows it.
        """
        basis, flexible = self.basic.basis, self.basic.present & ~self.basic.rigid
        blocks = basis.mT @ self.members.flexibility @ basis
        diagonal = blocks.diagonal(axis1=1, axis2=2)
        scales = flexible / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        scaled = blocks * scales[:, :, None] * scales[:, None, :] + ~flexible[:, None] * np.eye(6)
        return np.asarray(EPSILON / np.maximum(np.linalg.eigvalsh(scaled)[:, 0], EPSILON))

    @cached_property
    def _span_limit_flexibility(self) -> Matrix:
        return self.equilibrium.blocks(self.members.samples.whole_flexibility(self.members.samples.limit_compliance))

    def _limit_flexibility(self) -> Matrix:
        return self._on_forces(self._span_limit_flexibility)

    def plain_sides(self, resultants: Matrix, deformations: Matrix) -> tuple[Matrix, Matrix]:
        """The strains g and the loads p, in y and m alone, for columns of effects."""
        equilibrium, hinged = self.equilibrium, self.particular @ resultants
        strains = equilibrium.to_basic.T @ (self.span_flexibility @ hinged + deformations)
        return strains, equilibrium.to_movements.T @ (
            equilibrium.at_starts @ resultants - equilibrium.incidence @ hinged
        )

    def limit_strains(self, resultants: Matrix, limits: Matrix) -> Matrix:
        return self.equilibrium.to_basic.T @ (self._span_limit_flexibility @ (self.particular @ resultants) + limits)

    def sides(
        self, resultants: Matrix, deformations: Matrix, limits: Matrix | None, in_cells: Matrix | None
    ) -> tuple[Matrix, Matrix, Matrix]:
        """The arguments of `System.solve` for columns of effects. A chained span's come through its cells."""
        (movements, forces), count = self.system.equations.matrix.shape, resultants.shape[1]
        if limits is not None:
            limits = matrices.padded(self.limit_strains(resultants, limits), (forces, count))
        if self.chains is None:
            return *self.plain_sides(resultants, deformations), limits
        strains, loads = self.plain_sides(self.unchained(resultants), self.unchained(deformations))
        more_strains, more_loads = self.chains.sides(in_cells)
        return (
            matrices.padded(strains, (forces, count)) + more_strains,
            matrices.padded(loads, (movements, count)) + more_loads,
            limits,
        )

    def unchained(self, effects: Matrix) -> Matrix:
        """With the rows of the chained spans made zero."""
        return matrices.diagonal(np.repeat(~self.chained, 6) * 1.0, True) @ effects if self.chains else effects

    def under_strains(self, strains: Array) -> tuple[Array, Array]:
        """y and m, for one column of strains in y."""
        (movements, forces), plain = self.system.equations.matrix.shape, self.equilibrium.matrix.shape
        found = self.system.solve(matrices.padded(strains[:, None], (forces, 1)), np.zeros((movements, 1)))
        return found[0][: plain[1], 0], found[1][: plain[0], 0]

    def start_twists(self, movements: Array, gaps: Array) -> Array:
        """Each span's movement just inside its start; `gaps` is the deformation taken up by its releases."""
        return np.asarray(self.equilibrium.at_starts.T @ movements.ravel() - self.particular.T @ gaps.ravel()).reshape(
            -1, 6
        )
