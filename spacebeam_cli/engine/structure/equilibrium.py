"""The equilibrium equations of the joints. They depend on geometry and restraint, not on stiffness."""

from functools import cached_property

import numpy as np

from spacebeam_cli.engine.member.basic_forces import basic_forces
from spacebeam_cli.engine.member.geometry import Geometry
from spacebeam_cli.engine.member.section_law import SectionLaw
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.structure import in_plane
from spacebeam_cli.model.vectors import GLOBAL_AXES
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, cross_matrix, levers, twice
from spacebeam_cli.numerics.matrices import Matrix
from spacebeam_cli.numerics.rank import Dependence, dependence

_PLAINLY_HELD = 1e-6


class Equilibrium:
    """A·y = p, in the independent span forces y and the free joint movements m.

    Moments are divided, and rotations multiplied, by the geometry's scale, so that A has no units.
    """

    def __init__(self, model: Model, geometry: Geometry, law: SectionLaw) -> None:
        self.geometry, self.basic = geometry, basic_forces(model, geometry, law)
        joint_count, span_count = len(model.joints), len(model.spans)
        self.sparse = span_count > matrices.MOST_DENSE_SPANS or bool(law.chained.any())
        self.meshed = span_count - joint_count > matrices.MOST_LOOPS
        acting = np.tile(np.array(in_plane(GLOBAL_AXES, model.plane)), (joint_count, 1))
        fixed, springs = np.zeros((joint_count, 6), bool), np.zeros((joint_count, 6))
        if held := [support.joint for support in model.supports]:
            fixed[held] = [support.fixed for support in model.supports]
            springs[held] = [support.springs for support in model.supports]
            if model.plane:
                acting[held] = [in_plane(support.axes, model.plane) for support in model.supports]
        self.free, self.restrained = acting & ~fixed, acting & (fixed | (springs > 0))
        self.levers = levers(geometry.scale)
        self.springs: Array = (springs / self.levers**2)[self.free]
        self.support_frames = twice(geometry.support_axes)
        self.to_reactions = self.support_frames.mT @ (self.restrained[:, :, None] * self.support_frames)

        to_joints, every, counts = geometry.to_joints(), np.arange(span_count), (joint_count, span_count)
        self.at_starts = matrices.from_blocks(to_joints[:, 0], geometry.starts, every, counts, self.sparse)
        at_ends = matrices.from_blocks(to_joints[:, 1], geometry.ends, every, counts, self.sparse)
        self.incidence = at_ends - self.at_starts  # q to the forces that the joints must supply
        self.to_basic = self.blocks(self.basic.basis)[:, np.flatnonzero(self.basic.present)]
        self.to_movements = self.blocks(self.support_frames.mT / self.levers)[:, np.flatnonzero(self.free)]
        self.matrix = self.to_movements.T @ self.incidence @ self.to_basic
        self.rigid: Array = self.basic.rigid[self.basic.present]
        self.on_beds = bool(law.beds.any())
        # All that resists a movement: the spans' forces, and the resultants that the beds can give.
        self.restraints = matrices.stacked([[self.matrix, self._bed_columns(law)]]) if self.on_beds else self.matrix

    def _bed_columns(self, law: SectionLaw) -> Matrix:
        """A bed acts on the joints as any load on its span does. Seven points show every force that it can give."""
        spans, fractions = np.flatnonzero(law.beds.any(axis=1)), np.linspace(0, 1, 7) ** 1.1
        movements = np.roll(self.geometry.places(spans[:, None], fractions).statics(), 3, axis=(-2, -1))
        pressures = movements * (self.levers * (law.beds[spans] > 0))[:, None, :, None] / self.levers
        resultants = np.asarray(np.linalg.qr(pressures.reshape(len(spans), -1, 6), mode="r")).mT * self.levers[:, None]
        loads = matrices.from_blocks(resultants, spans, np.arange(len(spans)), (len(law.beds), len(spans)), self.sparse)
        return self.to_movements.T @ (self.at_starts - self.incidence @ self.blocks(self.basic.particular)) @ loads

    def blocks(self, blocks: Array) -> Matrix:
        return matrices.block_diagonal(blocks, self.sparse)

    @cached_property
    def mechanisms(self) -> Dependence:
        """Movements that deform nothing."""
        among = self.springs == 0
        return dependence(
            self.restraints.T, among & ~self._held_as_bodies()[np.nonzero(self.free)[0]] if self.sparse else among
        )

    def _held_as_bodies(self) -> Array:
        """Joints that unreleased spans join move as one body. Whether each is in one that is plainly held."""
        from scipy.sparse.csgraph import connected_components

        geometry, count = self.geometry, len(self.free)
        whole = self.basic.present.sum(axis=1) == self.basic.acting.sum(axis=1)
        links = matrices.from_entries(
            geometry.starts[whole], geometry.ends[whole], np.ones(whole.sum()), (count, count), True
        )
        bodies, body = connected_components(links, directed=False)
        arms, sizes = (
            geometry.points - geometry.points[np.unique(body, return_index=True)[1]][body],
            np.full(bodies, geometry.scale),
        )
        np.maximum.at(sizes, body, np.linalg.norm(arms, axis=1))
        moving = np.tile(np.eye(6), (count, 1, 1))
        moving[:, :3, 3:] = -cross_matrix(arms / sizes[body, None])
        held, resistance = (
            (self.restrained | ~self.free)[:, :, None] * (self.support_frames @ moving),
            np.zeros((bodies, 6, 6)),
        )
        np.add.at(resistance, body, held.mT @ held)
        return np.asarray(np.linalg.eigvalsh(resistance)[body, 0] > _PLAINLY_HELD)

    @cached_property
    def locked(self) -> Dependence:
        """Forces in rigid parts that balance each other, so that no deformation determines them."""
        return dependence(self.matrix, self.rigid)

    @property
    def equation_count(self) -> int:
        """Independent equations; each spring brings an unknown force of its own."""
        return len(self.springs) - self.mechanisms.nullity

    @property
    def indeterminacy(self) -> int:
        """Not counting bimoments. On a bed it is infinite, and this only says that it is not zero."""
        return int(self.restraints.shape[1]) + int(np.count_nonzero(self.springs)) - self.equation_count
