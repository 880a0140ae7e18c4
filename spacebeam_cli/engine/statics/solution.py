"""The forces and movements everywhere, under one static load case."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.engine.statics.loading import Loading
from spacebeam_cli.engine.statics.weights import weights_of
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, inner, largest, without_round_off
from spacebeam_cli.numerics.pieces import Along

ROUND_OFF = 1e-12


class Solution:
    """`forces` and `movements` are the unknowns y and m of the system."""

    def __init__(self, loading: Loading, forces: Array, movements: Array) -> None:
        frame, equilibrium = loading.frame, loading.frame.equilibrium
        self.loading, self.frame, self._free_movements = loading, frame, movements
        resultants = loading.resultants.ravel()
        self.basic = (equilibrium.to_basic @ forces + frame.particular @ resultants).reshape(-1, 6)
        self.movements = (equilibrium.to_movements @ movements).reshape(-1, 6) + loading.settlements
        needed = equilibrium.incidence @ self.basic.ravel() - equilibrium.at_starts @ resultants
        self._unbalanced = needed.reshape(-1, 6) - loading.on_joints
        self.reactions = apply(equilibrium.to_reactions, self._unbalanced)

        levers, imposed = equilibrium.levers, loading.imposed_size
        # Imposed strains on a determinate structure give no forces, and loads on a rigid one no movements.
        self.force_size = max(largest(self.basic / levers), loading.size, 1e-3 * imposed / frame.softest)
        self.movement_size = max(largest(self.movements * levers), imposed, 1e-2 * frame.typical * self.force_size)

    def round_off(self, probes: Probes) -> Array:
        sizes = np.where(probes.is_movement, self.movement_size, self.force_size)
        return np.asarray(ROUND_OFF * sizes * probes.levers(self.frame.geometry.scale))

    def values(self, probes: Probes) -> Array:
        states = np.zeros((probes.size, 6))
        for joint_kind, state in ((Kind.REACTION, self.reactions), (Kind.JOINT_MOVEMENT, self.movements)):
            if (rows := probes.are(joint_kind)).any():
                states[rows] = state[probes.place[rows]]
        if (rows := probes.is_section_force).any():
            span = probes.place[rows]
            states[rows] = self.basic[span] + self.loading.beyond.at(span, probes.at[rows], probes.before[rows])
        if (rows := probes.are(Kind.SPAN_MOVEMENT, Kind.SLIP)).any():
            states[rows] = self._twists.at(probes.place[rows], probes.at[rows])
        if (rows := probes.are(Kind.SLIP)).any():
            states[rows] -= (self.frame.equilibrium.at_starts.T @ self.movements.ravel()).reshape(-1, 6)[
                probes.place[rows]
            ]
        return without_round_off(inner(weights_of(self.frame, probes), states), self.round_off(probes))

    @cached_property
    def _wrenches(self) -> Array:
        samples = self.loading.samples
        return np.asarray(self.basic[samples.pieces.span, None] + self.loading.beyond.at_nodes(samples.node_count))

    @cached_property
    def _twists(self) -> Along:
        frame, loading, samples = self.frame, self.loading, self.loading.samples
        strains = samples.compliance * apply(samples.statics, self._wrenches) + loading.strains
        joints_apart = (frame.equilibrium.incidence.T @ self.movements.ravel()).reshape(-1, 6)
        gaps = joints_apart - apply(frame.members.flexibility, self.basic) - loading.deformations
        connection = apply(frame.members.connections[:, 0], self.basic + loading.resultants)
        first = samples.pieces.at_starts(frame.start_twists(self.movements, gaps) + connection)
        return samples.integral(apply_transposed(samples.statics, strains), first)

    def _at_nodes(self, kind: Kind, local: bool) -> Array:
        """Piece × node × component."""
        samples = self.loading.samples
        if kind == Kind.SECTION_FORCE:
            return apply(samples.statics, self._wrenches)
        moves, arms = kind == Kind.SPAN_MOVEMENT, samples.places.arm
        states = self._twists.at_nodes(samples.node_count) if moves else self._wrenches.copy()
        halves = states.reshape(*arms.shape[:2], 2, 3)
        # From the span's end to the section.
        halves[:, :, int(not moves)] += cross(arms, halves[:, :, int(moves)])
        axes = samples.places.frame.mT if local else self.frame.geometry.axes[samples.pieces.span, None]
        return np.asarray(halves @ axes).reshape(states.shape)

    def peaks(self, kind: Kind, components: Sequence[int], local: bool = False) -> tuple[Array, Array]:
        """Values and positions, each span × component × (largest, smallest), found from the stationary points."""
        samples, count, values = self.loading.samples, len(self.basic), self._at_nodes(kind, local)
        pieces, nodes = samples.pieces, samples.node_count
        width, floors = len(components), self.round_off(Probes.grid(kind, np.array(0), np.array(components)))
        series = without_round_off(chebyshev.fitting(nodes) @ values[..., components], floors / 100)
        series = series[:, : max(np.flatnonzero(series.any(axis=(0, 2))).max(initial=0) + 1, 2)]
        owner, x, value = chebyshev.turning_points(series.mT.reshape(-1, series.shape[1]))
        piece, component = np.divmod(owner, width)
        at, groups = pieces.fractions(x[:, None], piece)[:, 0], pieces.span[piece] * width + component
        best = np.stack([chebyshev.greatest(groups, sign * value, at, floors[component]) for sign in (1, -1)], axis=1)
        return without_round_off(value[best].reshape(count, width, 2), floors[:, None]), at[best].reshape(
            count, width, 2
        )

    @cached_property
    def residual(self) -> float:
        """The worst imbalance, at any joint or of all loads and reactions, relative to the size of the forces."""
        frame, equilibrium = self.frame, self.frame.equilibrium
        at_joints = equilibrium.to_movements.T @ self._unbalanced.ravel() + equilibrium.springs * self._free_movements
        on_spans = apply_transposed(frame.geometry.axes[:, None], self.loading.resultants.reshape(-1, 2, 3))
        external = np.concatenate([(self.reactions + self.loading.on_joints).reshape(-1, 2, 3), on_spans])
        points = np.concatenate([frame.geometry.points, frame.geometry.points[frame.geometry.ends]])
        moment = (external[:, 1] + cross(points, external[:, 0])).sum(axis=0) / max(
            largest(points), frame.geometry.scale
        )
        return largest(at_joints, external[:, 0].sum(axis=0), moment) / self.force_size if self.force_size else 0.0
