"""The assembled and factorised structure."""

from functools import cached_property

import numpy as np

from spacebeam_cli.engine.member.members import Members
from spacebeam_cli.engine.member.section_law import SectionLaw
from spacebeam_cli.engine.structure.equilibrium import Equilibrium
from spacebeam_cli.engine.structure.system import System
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import EPSILON, Array
from spacebeam_cli.numerics.matrices import Matrix


class Frame:
    """The loads on a span reach the rest of the structure through three wrenches, its *effects*.

    They are the loads' resultant W, the deformation d that they give the span as a cantilever from its start, and
    the same deformation under the equal rigidities that stand in for infinite ones.
    """

    def __init__(self, model: Model, equilibrium: Equilibrium, law: SectionLaw) -> None:
        self.model, self.equilibrium = model, equilibrium
        self.geometry, self.basic = equilibrium.geometry, equilibrium.basic
        self.members = Members(model, self.geometry, law)
        self.span_flexibility = equilibrium.blocks(self.members.flexibility)
        self.particular = equilibrium.blocks(self.basic.particular)
        self.flexibility = self._on_forces(self.span_flexibility)
        self.typical, self.softest = self._flexibility_range()
        self.system = self.system_for(equilibrium.matrix, equilibrium.locked.holds)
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
        springs = 1 / self.equilibrium.springs[self.equilibrium.springs > 0]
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
        return self.equilibrium.blocks(self.members.cumulative_limit.at_ends().reshape(-1, 6, 6))

    def limit_flexibility(self) -> Matrix:
        return self._on_forces(self._span_limit_flexibility)

    def system_for(self, matrix: Matrix, locks: Matrix) -> System:
        """`matrix` is the equilibrium matrix, perhaps followed by the rows of further releases."""
        equilibrium = self.equilibrium
        releases, holds = matrix.shape[0] - len(equilibrium.springs), equilibrium.mechanisms.holds
        if releases:
            holds = matrices.stacked([[holds], [np.zeros((releases, holds.shape[1]))]])
        springs = np.append(equilibrium.springs, np.zeros(releases))
        return System(
            self.flexibility, matrix, springs, equilibrium.rigid, locks, holds, self.limit_flexibility, self.typical
        )

    def sides(self, resultants: Matrix, deformations: Matrix, limits: Matrix | None) -> tuple[Matrix, Matrix, Matrix]:
        """The arguments of `System.solve` for columns of effects."""
        equilibrium, hinged = self.equilibrium, self.particular @ resultants
        strains = equilibrium.to_basic.T @ (self.span_flexibility @ hinged + deformations)
        loads = equilibrium.to_movements.T @ (equilibrium.at_starts @ resultants - equilibrium.incidence @ hinged)
        if limits is not None:
            limits = equilibrium.to_basic.T @ (self._span_limit_flexibility @ hinged + limits)
        return strains, loads, limits

    def start_twists(self, movements: Array, gaps: Array) -> Array:
        """Each span's movement just inside its start; `gaps` is the deformation taken up by its releases."""
        return np.asarray(self.equilibrium.at_starts.T @ movements.ravel() - self.particular.T @ gaps.ravel()).reshape(
            -1, 6
        )
