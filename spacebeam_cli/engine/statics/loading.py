"""The effects of a load case: each span as a cantilever under its own loads, and the sides of the equations."""

from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.statics.actions import Actions
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.numerics.arrays import Array, apply, largest
from spacebeam_cli.numerics.pieces import Along

if TYPE_CHECKING:
    from spacebeam_cli.engine.statics.cell_loading import CellLoading


class Loading:
    def __init__(self, frame: Frame, actions: Actions) -> None:
        self.frame, self.samples, self.on_joints, self.settlements = (
            frame,
            actions.samples,
            actions.on_joints,
            actions.settlements,
        )
        self.strains, self._has_jump, self.added, self.primary, self.turned = (
            actions.strains,
            actions.has_jump,
            actions.added,
            actions.primary,
            actions.turned,
        )
        samples, pieces = self.samples, self.samples.pieces
        passed = samples.integral(actions.density, actions.steps)
        self.resultants = passed.at_ends() + actions.at_far_ends
        remaining = -passed.series
        remaining[:, 0] += self.resultants[pieces.span]
        self.beyond = Along(pieces, remaining)  # the wrench of the loads past a section
        self.imposed = samples.deformation(samples.statics, self.strains) if self.strains.any() else 0 * self.resultants
        elastic = samples.deformation(samples.working, samples.compliance * self._working_forces)
        self.deformations = elastic + self.imposed + apply(frame.members.connections[:, 0], self.resultants)
        self.in_cells: CellLoading | None = None
        if frame.chains:
            from spacebeam_cli.engine.statics import cell_loading

            self.in_cells = cell_loading.CellLoading(frame.chains.cells, actions)
        # Loads that cancel each other still set the size of the round-off.
        parts = (
            actions.density * frame.geometry.lengths[pieces.span, None, None],
            actions.steps,
            self.resultants,
            self.on_joints,
        )
        self.size = max(largest(*(part / frame.equilibrium.levers for part in parts)), actions.size)

    @property
    def _working_forces(self) -> Array:
        wrenches = self.beyond.at_nodes(self.samples.node_count)
        return apply(self.samples.working, wrenches if self.turned is None else wrenches + self.turned)

    @property
    def imposed_size(self) -> float:
        """The largest imposed deformation or settlement, as a length."""
        levers = self.frame.equilibrium.levers
        return largest(self.imposed * levers, self.settlements * levers)

    @property
    def jumps(self) -> tuple[Array, Array]:
        """The spans and positions of the point loads inside spans."""
        pieces = self.samples.pieces
        loaded = self._has_jump & (pieces.start > 0)
        return pieces.span[loaded], pieces.start[loaded]

    def sides(self) -> tuple[Array, Array, Array | None]:
        """The arguments of `System.solve`."""
        frame, equilibrium = self.frame, self.frame.equilibrium
        strains, loads, limits = frame.sides(
            self.resultants.reshape(-1, 1),
            self.deformations.reshape(-1, 1),
            self.limits.reshape(-1, 1) if frame.system.has_limit else None,
            self.in_cells.effects.reshape(-1, 1) if self.in_cells else None,
        )
        strains[: len(equilibrium.rigid)] -= equilibrium.to_basic.T @ self.settled
        loads[: len(equilibrium.springs)] += equilibrium.to_movements.T @ self.on_joints.reshape(-1, 1)
        if frame.chains:
            strains -= frame.chains.on_joints.T @ self.settlements.reshape(-1, 1)
        return strains, loads, limits

    @property
    def limits(self) -> Array:
        """The deformations under the equal rigidities that stand in for infinite ones."""
        return self.samples.deformation(self.samples.working, self.samples.limit_compliance * self._working_forces)

    @property
    def settled(self) -> Array:
        """The deformation that the settlements alone would force on the spans."""
        return np.asarray(self.frame.equilibrium.incidence.T @ self.settlements.reshape(-1, 1))
