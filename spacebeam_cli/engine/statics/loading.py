"""A load case as arrays: what acts on the joints, and each span as a cantilever under its own loads."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from spacebeam_cli.engine.member.members import Samples, halved_until_smooth
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.loads import (
    Distributed,
    ImposedStrain,
    JointLoad,
    LineLoad,
    Load,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
)
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, largest, ranges
from spacebeam_cli.numerics.pieces import SAME_PLACE, Along, Pieces

if TYPE_CHECKING:
    from spacebeam_cli.engine.statics.cell_loading import CellLoading


class Loading:
    def __init__(self, frame: Frame, factored: Iterable[tuple[float, Load]]) -> None:
        self.frame = frame
        self._by_kind: dict[type, list[tuple[Any, ...]]] = {}
        for factor, load in factored:
            self._by_kind.setdefault(type(load), []).append((factor, *load))
        self.on_joints = self._at_joints(JointLoad)
        self.settlements = apply_transposed(frame.equilibrium.support_frames, self._at_joints(Settlement))

        tendons = [(factor, Prestress(*fields)) for factor, *fields in self._by_kind.get(Prestress, ())]
        shares = [(factor, Distributed(*fields)) for factor, *fields in self._by_kind.get(Distributed, ())]
        curved: list[Prestress | Distributed] = [load for own in (tendons, shares) for _, load in own]
        pieces = self._pieces(curved)
        is_new = curved or pieces is not frame.members.pieces
        self.samples = samples = Samples(frame.members, pieces, bool(curved)) if is_new else frame.members.samples
        self._steps, at_far_end = self._point_loads()
        density = self._line_loads() + self._self_weight() + self._distributed(shares)
        self._has_jump = self._steps.any(axis=1)
        self.added: Along | None = None  # wrenches that are added to the section forces, and cause nothing
        primary_size = 0.0
        if tendons:
            from spacebeam_cli.engine.statics import prestress

            acting, added = prestress.primary_wrenches(samples, tendons)
            more = prestress.as_loads(acting, frame.geometry.lengths)
            density, self._steps, at_far_end = (a + b for a, b in zip((density, self._steps, at_far_end), more))
            self.added = added if added.series.any() else None
            primary_size = largest(*(one.series / frame.equilibrium.levers for one in (acting, added)))
            for steps in (more[1], prestress.as_loads(added, frame.geometry.lengths)[1]):
                self._has_jump |= np.abs(steps / frame.equilibrium.levers).max(axis=1) > 1e-8 * primary_size
        passed = samples.integral(density, self._steps)
        self.resultants = passed.at_ends() + at_far_end
        remaining = -passed.series
        remaining[:, 0] += self.resultants[pieces.span]
        self.beyond = Along(pieces, remaining)  # the wrench of the loads past a section
        self.strains = self._imposed_strains()
        self.imposed = samples.deformation(samples.statics, self.strains) if self.strains.any() else 0 * self.resultants
        elastic = self.samples.deformation(samples.working, samples.compliance * self._working_forces)
        self.deformations = elastic + self.imposed + apply(frame.members.connections[:, 0], self.resultants)
        self.in_cells: CellLoading | None = None
        if frame.chains:
            from spacebeam_cli.engine.statics import cell_loading

            self.in_cells = cell_loading.CellLoading(
                frame.chains.cells, samples, density, self.strains, self._steps, at_far_end
            )
        # Loads that cancel each other still set the size of the round-off.
        parts = density * frame.geometry.lengths[pieces.span, None, None], self._steps, self.resultants, self.on_joints
        self.size = max(largest(*(part / frame.equilibrium.levers for part in parts)), primary_size)

    @property
    def _working_forces(self) -> Array:
        return apply(self.samples.working, self.beyond.at_nodes(self.samples.node_count))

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

    def _columns(self, kind: type) -> list[Array]:
        """The factors of all loads of a kind, then an array for each of its fields."""
        return [np.array(column) for column in zip(*self._by_kind.get(kind, ()))]

    def _at_joints(self, kind: type) -> Array:
        total = np.zeros((len(self.frame.model.joints), 6))
        if kind in self._by_kind:
            factor, joint, value = self._columns(kind)
            np.add.at(total, joint, factor[:, None] * value)
        return total

    def _pieces(self, curved: list[Prestress | Distributed]) -> Pieces:
        pieces, geometry = self.frame.members.pieces, self.frame.geometry
        if starts := [load.along.pieces.start for load in curved]:
            pieces = pieces.split(np.repeat([load.span for load in curved], list(map(len, starts))), np.hstack(starts))
        for kind in (PointLoad, LineLoad, SelfWeight, ImposedStrain):
            if kind in self._by_kind:
                _, span, position, *_ = self._columns(kind)
                pieces = pieces.split(np.repeat(span, position.size // len(span)), position.ravel())
        if LineLoad in self._by_kind:
            _, span, *_, projected = self._columns(LineLoad)
            steep = (np.bincount(span[projected], minlength=len(geometry.lengths)) > 0) & geometry.turn.any(axis=1)
            # The plan length has a kink where an arch's tangent is vertical.
            pieces = pieces.split(*self._steepest_points(np.flatnonzero(steep)))
            pieces = halved_until_smooth(pieces, steep, lambda span, at: 1 + self._in_plan(span, at)[..., None])
        return pieces

    def _steepest_points(self, spans: Array) -> tuple[Array, Array]:
        geometry = self.frame.geometry
        turn, up = geometry.turn[spans], geometry.axes[spans, :, 2]
        inward = turn[:, 2] * up[:, 1] - turn[:, 1] * up[:, 2]
        angles = np.arctan2(inward / np.linalg.norm(turn, axis=1), up[:, 0])[:, None] + np.pi * np.arange(-1, 2)
        return np.repeat(spans, 3), (0.5 + angles / geometry.sweeps[spans, None]).ravel()

    def _in_plan(self, span: Array, fractions: Array) -> Array:
        tangents = self.frame.geometry.trace(span[:, None], fractions)[1][..., 0, :]
        return np.asarray(np.hypot(tangents[..., 0], tangents[..., 1]))

    def _point_loads(self) -> tuple[Array, Array]:
        pieces, geometry = self.samples.pieces, self.frame.geometry
        steps, at_far_end = np.zeros((len(pieces), 6)), np.zeros((len(geometry.lengths), 6))
        if PointLoad in self._by_kind:
            factor, span, at, value, local, offset = self._columns(PointLoad)
            wrenches = geometry.places(span, at).wrench(factor[:, None] * value, local, offset, geometry.axes[span])
            last = at >= 1 - SAME_PLACE
            np.add.at(at_far_end, span[last], wrenches[last])
            np.add.at(steps, pieces.containing(span, at)[~last], wrenches[~last])
        return steps, at_far_end

    def _covered(self, span: Array, over: Array) -> tuple[Array, Array]:
        """Every piece under a spread load, and that load."""
        pieces = self.samples.pieces
        return ranges(pieces.containing(span, over[:, 0]), pieces.containing(span, over[:, 1], before=True) + 1)

    def _total(self, piece: Array, values: Array) -> Array:
        total = np.zeros((*self.samples.fractions.shape, 6))
        np.add.at(total, piece, values)
        return total

    def _line_loads(self) -> Array:
        if LineLoad not in self._by_kind:
            return np.zeros((*self.samples.fractions.shape, 6))
        columns = self._columns(LineLoad)
        piece, load = self._covered(*columns[1:3])
        factor, span, over, first, last, local, offset, projected = (column[load, None] for column in columns)
        at, geometry = self.samples.fractions[piece], self.frame.geometry
        along = ((at - over[..., 0]) / (over[..., 1] - over[..., 0]))[..., None]
        if projected.any():
            factor = factor * np.where(projected, self._in_plan(span[:, 0], at), 1.0)
        value = factor[..., None] * (first + (last - first) * along)
        return self._total(piece, geometry.places(span, at).wrench(value, local, offset, geometry.axes[span]))

    def _distributed(self, factored: list[tuple[float, Distributed]]) -> Array | float:
        if not factored:
            return 0.0
        samples, values = self.samples, np.zeros((*self.samples.fractions.shape, 6))
        for factor, load in factored:
            rows = slice(*samples.pieces.first[load.span : load.span + 2])
            values[rows] += factor * load.along.on_rows(samples.fractions[rows])
        return samples.places.wrench(
            values, np.array(False), np.zeros(2), self.frame.geometry.axes[samples.pieces.span, None]
        )

    def _self_weight(self) -> Array | float:
        if SelfWeight not in self._by_kind:
            return 0.0
        factor, span, over, own_factor = self._columns(SelfWeight)
        piece, load = self._covered(span, over)
        down = -self.frame.geometry.axes[span[load], None, :, 2]
        force = ((factor * own_factor)[load, None] * self.samples.weight[piece])[..., None] * down
        return self._total(piece, np.concatenate([force, cross(force, self.samples.places.arm[piece])], axis=-1))

    def _imposed_strains(self) -> Array:
        if ImposedStrain not in self._by_kind:
            return np.broadcast_to(0.0, (*self.samples.fractions.shape, 6))
        columns = self._columns(ImposedStrain)
        piece, load = self._covered(*columns[1:3])
        factor, span, over, temperature, gradient_y, gradient_z, misfit = (column[load, None] for column in columns)
        alpha, length = self.samples.alpha[piece], self.frame.geometry.lengths[span] * (over[..., 1] - over[..., 0])
        strains = np.zeros((*alpha.shape, 6))
        strains[..., 0] = alpha * temperature + misfit / length
        strains[..., 4], strains[..., 5] = alpha * gradient_z, -alpha * gradient_y
        return self._total(piece, factor[..., None] * strains)
