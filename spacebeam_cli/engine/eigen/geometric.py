"""Buckling and second order: the first-order forces n and m act on a shape with movements u and rotations φ.

Equilibrium of the deformed rod adds a moment u′ × n along it, and (φ × e) × q for a load q at an offset e. The turned
section feels its forces less φ × n and φ × m, and its torque less Wagner's ψ·∫ σ·ρ² dA.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.eigen.shapes import Feedback, Shape, converged
from spacebeam_cli.engine.statics.actions import Actions, Factored
from spacebeam_cli.engine.statics.cases import solved
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.loads import JointLoad
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, cross_matrix, inner, without_round_off
from spacebeam_cli.numerics.krylov import fixed_point
from spacebeam_cli.numerics.pieces import Pieces

_MOST_HALVINGS = 14
_GREATEST_FACTOR = 1e12


class Buckling(NamedTuple):
    factors: Array
    shapes: list[Solution]
    converged: bool


class Geometric(Feedback):
    def __init__(self, frame: Frame, factored: Factored, pieces: Pieces | None = None) -> None:
        super().__init__(frame, factored, pieces)
        self.given = self.loads.actions()
        self.first_order = solved(frame, self.given)
        forces, levers = self.first_order.at_nodes(Kind.SECTION_FORCE), frame.equilibrium.levers
        if self.given.primary:
            # A tendon moves with its span, so its push and the concrete's cancel.
            forces -= apply(self.samples.statics, self.given.primary.at_nodes(self.samples.node_count))
        forces = without_round_off(forces, 1e-11 * self.first_order.force_size * levers)
        # What is free to spin has no lateral-torsional strength to find, so only its axial force counts.
        forces[(frame.spinning | frame.basic.spinning)[self.span], :, 1:] = 0.0
        self._axial, self._wagner = forces[..., :1], inner(self.constants[..., 1:], forces[..., [0, 4, 5]])
        self._n, self._m = (apply_transposed(self.frames, half) for half in np.split(forces, 2, axis=2))
        on_joints = -cross_matrix(self.loads.at_joints(JointLoad)[:, 3:]) / 2
        heights = self.loads.spread(self._height, 9), *self.loads.at_points(self._height, 9)
        self._heights = *(one.reshape(*one.shape[:-1], 3, 3) for one in heights), on_joints
        softens = (forces[..., 0] < 0).any() or any(one.any() for one in self._heights)
        self.may_buckle = bool(softens or (forces[..., 1:].any() and not frame.model.plane))

    def _height(self, span: Array, at: Array, value: Array, local: Array, offset: Array) -> Array:
        """Takes φ to the moment that a load gains. An applied moment turns by φ/2, and so is conservative."""
        force, moment, arm = self.in_global_axes(span, at, value, local, offset)
        gained = cross_matrix(force) @ cross_matrix(arm) - cross_matrix(moment) / 2 * (not self.frame.model.plane)
        return np.asarray(gained).reshape(*force.shape[:-1], 9)

    def actions(self, shape: Shape) -> Actions:
        pieces, count, turn = self.samples.pieces, self.samples.node_count, shape.at_nodes[..., 3:]
        differentiation = chebyshev.at_nodes(count, count - 1) @ chebyshev.derivative(chebyshev.fitting(count).T).T
        half_lengths = (pieces.end - pieces.start) * self.frame.geometry.lengths[self.span] / 2
        slope, bend = np.split(differentiation @ shape.at_nodes / half_lengths[:, None, None], 2, axis=2)
        tangent, places = self.frames[..., 0, :], (shape.at_nodes, *self.at_points(shape), shape.at_joints)
        moments = [
            np.concatenate([0 * one[..., 3:], apply(height, one[..., 3:])], axis=-1)
            for height, one in zip(self._heights, places)
        ]
        moments[0][..., 3:] += cross(slope, self._n)
        twist = inner(bend, tangent)[..., None]
        # Engesser's shear force is across the deflected axis, not along the turned section.
        shear = apply(self.frames, slope - cross(turn, tangent))[..., 1:] - twist * self.samples.coupling[
            ..., 1::-1
        ] * [1, -1]
        shear = apply_transposed(self.frames[..., 1:, :], shear * (self.samples.compliance[..., 1:3] > 0))
        felt = (
            cross(self._n, turn) - self._axial * shear,
            cross(self._m, turn) - self._wagner[..., None] * twist * tangent,
        )
        return self.as_actions(*moments)._replace(turned=self.wrenches(np.concatenate(felt, axis=2)))


def buckling(frame: Frame, factored: Factored, count: int, roughly: bool = False) -> Buckling:
    if not (geometric := Geometric(frame, factored)).may_buckle:
        return Buckling(np.zeros(0), [], True)
    geometric, (values, vectors, is_converged) = converged(geometric, count, roughly)
    real = values > 1 / _GREATEST_FACTOR
    return Buckling(1 / values[real], list(map(geometric.response, vectors[real])), is_converged)


def second_order(frame: Frame, factored: Factored) -> Solution | None:
    """None, if it does not converge."""
    geometric = Geometric(frame, factored)
    for _ in range(_MOST_HALVINGS):
        if (
            vector := fixed_point(geometric, geometric.vector(geometric.first_order), 1e-3 * geometric.tolerance)
        ) is None:
            break
        if pieces := geometric.finer(vector[None]):
            geometric = geometric.on(pieces)
            continue
        given, more = geometric.given, geometric.actions(geometric.shape(vector))
        sums = {
            name: getattr(given, name) + getattr(more, name)
            for name in ("density", "steps", "at_far_ends", "on_joints")
        }
        return solved(frame, given._replace(turned=more.turned, **sums))
    return None
