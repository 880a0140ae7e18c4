"""The forces and movements everywhere, under one static load case."""

from functools import cached_property

import numpy as np

from spacebeam_cli.engine.statics.loading import Loading
from spacebeam_cli.engine.statics.weights import levers_of, state_weights, weights_of
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, inner, largest, without_round_off
from spacebeam_cli.numerics.pieces import Along, Pieces

ROUND_OFF = 1e-12


class Statics:
    """What follows from the span forces y by statics alone: the reactions, and the section forces off any bed."""

    def __init__(self, loading: Loading, forces: Array, resultants: Array) -> None:
        frame, equilibrium = loading.frame, loading.frame.equilibrium
        self.loading, self.frame, self.resultants = loading, frame, resultants
        self.basic = (equilibrium.to_basic @ forces + frame.particular @ resultants.ravel()).reshape(-1, 6)
        needed = equilibrium.incidence @ self.basic.ravel() - equilibrium.at_starts @ resultants.ravel()
        self.unbalanced = needed.reshape(-1, 6) - loading.on_joints
        self.reactions = apply(equilibrium.to_reactions, self.unbalanced)

    def sixes(self, probes: Probes) -> Array:
        """The reaction or the wrench that each response weighs; zero for any other."""
        states = np.zeros((probes.size, 6))
        if (rows := probes.are(Kind.REACTION)).any():
            states[rows] = self.reactions[probes.place[rows]]
        if (rows := probes.reads_wrench).any():
            span = probes.place[rows]
            states[rows] = self.basic[span] + self.loading.beyond.at(span, probes.at[rows], probes.before[rows])
        return states


class Solution(Statics):
    """`forces` and `movements` are all the unknowns of the system: y and m, and then those of any cells."""

    def __init__(self, loading: Loading, forces: Array, movements: Array) -> None:
        frame, equilibrium, resultants = loading.frame, loading.frame.equilibrium, loading.resultants
        if frame.chains:
            resultants = (frame.unchained(resultants.ravel()) + frame.chains.to_resultants @ forces).reshape(-1, 6)
        super().__init__(loading, forces[: len(equilibrium.rigid)], resultants)
        self._unknowns, self._free_movements = (forces, movements), movements[: len(equilibrium.springs)]
        self.movements = (equilibrium.to_movements @ self._free_movements).reshape(-1, 6) + loading.settlements

        levers, imposed = equilibrium.levers, loading.imposed_size
        # Imposed strains on a determinate structure give no forces, and loads on a rigid one no movements.
        self.force_size = max(
            largest(self.basic / levers, resultants / levers), loading.size, 1e-3 * imposed / frame.softest
        )
        self.movement_size = max(largest(self.movements * levers), imposed, 1e-2 * frame.typical * self.force_size)

    def round_off(self, probes: Probes) -> Array:
        sizes = np.where(probes.is_movement | probes.reads_twist, self.movement_size, self.force_size)
        return np.asarray(ROUND_OFF * sizes * levers_of(self.frame, probes))

    def values(self, probes: Probes) -> Array:
        return without_round_off(self.raw_values(probes), self.round_off(probes))

    def raw_values(self, probes: Probes) -> Array:
        values = self._with_cells(probes) if self.frame.chains else self._off_cells(probes)
        if self.loading.added and (rows := probes.reads_wrench).any():
            own = probes.take(rows)
            values[rows] += inner(weights_of(self.frame, own), self.loading.added.at(own.place, own.at, own.before))
        if self.loading.turned is not None and (rows := probes.reads_wrench & probes.is_derived).any():
            own, turned = (
                probes.take(rows),
                Along(self.pieces, chebyshev.fitting(self.node_count) @ self.loading.turned),
            )
            values[rows] += inner(weights_of(self.frame, own), turned.at(own.place, own.at, own.before))
        return values

    @property
    def pieces(self) -> Pieces:
        return self.loading.samples.pieces

    @property
    def node_count(self) -> int:
        return self.loading.samples.node_count

    @property
    def jumps(self) -> tuple[Array, Array]:
        return self.loading.jumps

    def _with_cells(self, probes: Probes) -> Array:
        values, rows = np.zeros(probes.size), probes.on_span & self.frame.chained[probes.place * probes.on_span]
        own = probes.take(rows)
        values[rows] = inner(state_weights(self.frame, own), self._states.at(own.place, own.at, own.before))
        values[~rows] = self._off_cells(probes.take(~rows))
        return values

    def _off_cells(self, probes: Probes) -> Array:
        states = self.sixes(probes)
        if (rows := probes.are(Kind.JOINT_MOVEMENT)).any():
            states[rows] = self.movements[probes.place[rows]]
        if (rows := probes.reads_twist).any():
            states[rows] = self._twists.at(probes.place[rows], probes.at[rows])
        if (rows := probes.are(Kind.SLIP)).any():
            with_joints = (self.frame.equilibrium.at_starts.T @ self.movements.ravel()).reshape(-1, 6)
            states[rows] -= with_joints[probes.place[rows]]
        return inner(weights_of(self.frame, probes), states)

    @cached_property
    def _states(self) -> Along:
        """The seven forces and the seven movements along the chained spans."""
        samples, in_cells = self.loading.samples, self.loading.in_cells
        assert self.frame.chains and in_cells
        values = in_cells.states(self.frame.chains.states(*self._unknowns))
        series = np.zeros((len(samples.pieces), *values.shape[1:]))
        series[in_cells.piece] = chebyshev.fitting(samples.node_count) @ values
        return Along(samples.pieces, series)

    @cached_property
    def _wrenches(self) -> Array:
        samples = self.loading.samples
        return np.asarray(self.basic[samples.pieces.span, None] + self.loading.beyond.at_nodes(samples.node_count))

    @cached_property
    def _twists(self) -> Along:
        frame, loading, samples = self.frame, self.loading, self.loading.samples
        felt = self._wrenches if loading.turned is None else self._wrenches + loading.turned
        elastic = apply_transposed(samples.working, samples.compliance * apply(samples.working, felt))
        if loading.strains.any():
            elastic += apply_transposed(samples.statics, loading.strains)
        joints_apart = (frame.equilibrium.incidence.T @ self.movements.ravel()).reshape(-1, 6)
        gaps = joints_apart - apply(frame.members.flexibility, self.basic) - loading.deformations
        connection = apply(frame.members.connections[:, 0], self.basic + loading.resultants)
        return samples.integral(
            elastic, samples.pieces.at_starts(frame.start_twists(self.movements, gaps) + connection)
        )

    def at_nodes(self, kind: Kind, local: bool = False) -> Array:
        """Section forces or movements, as piece × node × component."""
        samples, in_cells, moves = self.loading.samples, self.loading.in_cells, kind == Kind.SPAN_MOVEMENT
        states = self._twists.at_nodes(samples.node_count) if moves else self._wrenches.copy()
        if in_cells:
            states[in_cells.piece] = self._states.at_nodes(samples.node_count, in_cells.piece)[..., 7 * moves :][
                ..., :6
            ]
        if self.loading.added and not moves:
            states += self.loading.added.at_nodes(samples.node_count)
        arms = samples.places.arm
        halves = states.reshape(*arms.shape[:2], 2, 3)
        # From the span's end to the section.
        halves[:, :, int(not moves)] += cross(arms, halves[:, :, int(moves)])
        local |= kind == Kind.SECTION_FORCE
        axes = samples.places.frame.mT if local else self.frame.geometry.axes[samples.pieces.span, None]
        return np.asarray(halves @ axes).reshape(states.shape)

    @cached_property
    def residual(self) -> float:
        """The worst imbalance, at any joint or of all loads and reactions, relative to the size of the forces."""
        frame, equilibrium = self.frame, self.frame.equilibrium
        at_joints = equilibrium.to_movements.T @ self.unbalanced.ravel() + equilibrium.springs * self._free_movements
        if frame.chains:
            (forces, movements), equations = self._unknowns, frame.system.equations
            at_joints = equations.matrix @ forces + equations.stiffness @ movements - self.loading.sides()[1][:, 0]
        net = self.totals(np.array(frame.model.joints[0].point)).sum(axis=0)
        net[3:] /= max(largest(frame.geometry.points), frame.geometry.scale)
        return largest(at_joints, net) / self.force_size if self.force_size else 0.0

    def totals(self, origin: Array) -> Array:
        """Of the loads, the reactions and the beds' forces: a force, and a moment about a point."""
        geometry, loading = self.frame.geometry, self.loading
        points = geometry.points + (self.frame.model.joints[0].point - origin)

        def on_spans(wrenches: Array) -> Array:
            return total(apply_transposed(geometry.axes[:, None], wrenches.reshape(-1, 2, 3)), points[geometry.ends])

        loads = total(loading.on_joints, points) + on_spans(loading.resultants)
        return np.array([loads, total(self.reactions, points), on_spans(self.resultants - loading.resultants)])


def total(sixes: Array, points: Array) -> Array:
    """Of forces and moments that act at these points."""
    forces, moments = sixes.reshape(-1, 2, 3).swapaxes(0, 1)
    return np.append(forces.sum(axis=0), (moments + cross(points, forces)).sum(axis=0))
