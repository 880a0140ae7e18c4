"""Free vibration: the loads are the masses times the shape, and an eigenvalue is 1/ω²."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.eigen.shapes import Feedback, Shape, converged
from spacebeam_cli.engine.statics.actions import Actions, Factored
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.loads import JointLoad
from spacebeam_cli.numerics.arrays import Array, apply, cross_matrix
from spacebeam_cli.numerics.pieces import Pieces


class Vibration(NamedTuple):
    frequencies: Array
    shares: Array  # mode × direction: of the whole mass, that a movement of the ground that way excites
    energies: Array  # mode × direction: of the mode's own kinetic energy
    shapes: list[Solution]
    converged: bool


class Inertia(Feedback):
    """Weights stand for the masses. Each is a 6 × 6 matrix about the axis."""

    def __init__(self, frame: Frame, factored: Factored, pieces: Pieces | None = None) -> None:
        super().__init__(frame, factored, pieces)
        spread, tangent = (
            self.loads.spread(self._mass, 36).reshape(*self.frames.shape[:2], 6, 6),
            self.frames[..., 0, :],
        )
        polar = np.maximum(self.loads.self_weight(), 0) * self.constants[..., 0]
        spread[..., 3:, 3:] += polar[..., None, None] * tangent[..., None] * tangent[..., None, :]
        on_joints = np.maximum(-self.loads.at_joints(JointLoad)[:, 2, None, None], 0) * np.diag([1.0, 1, 1, 0, 0, 0])
        self._masses = spread, *(one.reshape(-1, 6, 6) for one in self.loads.at_points(self._mass, 36)), on_joints

    def _mass(self, span: Array, at: Array, value: Array, local: Array, offset: Array) -> Array:
        force, _, arm = self.in_global_axes(span, at, value, local, offset)
        moving = np.concatenate([np.broadcast_to(np.eye(3), (*arm.shape, 3)), -cross_matrix(arm)], axis=-1)
        weight = np.where(-force[..., 2] > 1e-9 * np.abs(force).max(axis=-1), -force[..., 2], 0.0)
        return np.asarray(weight[..., None, None] * (moving.mT @ moving)).reshape(*weight.shape, 36)

    def _places(self, shape: Shape) -> list[Array]:
        return [shape.at_nodes, *self.at_points(shape), shape.at_joints]

    def actions(self, shape: Shape) -> Actions:
        return self.as_actions(*map(apply, self._masses, self._places(shape)))

    def momenta(self, vector: Array) -> tuple[Array, Array]:
        """Every mass's movement, and that times the mass: both as place × six."""
        places = self._places(self.shape(vector))
        spread, *others = map(apply, self._masses, places)
        return np.vstack([one.reshape(-1, 6) for one in places]), np.vstack(
            [(spread * self.samples.weights[..., None]).reshape(-1, 6), *others]
        )

    @property
    def weight(self) -> float:
        along = self._moves.argmax()
        return float(self.momenta(np.resize(np.eye(6)[along], self.size))[1][:, along].sum())


def vibration(frame: Frame, factored: Factored, gravity: float, count: int) -> Vibration:
    inertia, (values, vectors, is_converged) = converged(Inertia(frame, factored), count)
    shares, energies, momenta = np.zeros((len(values), 3)), np.zeros((len(values), 3)), list[Array]()
    for mode, vector in enumerate(vectors):
        # The shapes of a repeated frequency are made independent, so that their shares add.
        for other, momentum in zip(vectors, momenta):
            vector -= other * np.vdot(inertia.momenta(vector)[0], momentum)
        vector /= np.sqrt(np.vdot(*inertia.momenta(vector)))
        movement, momentum = inertia.momenta(vector)
        momenta.append(momentum)
        shares[mode], energies[mode] = (
            momentum.sum(axis=0)[:3] ** 2 / inertia.weight,
            (movement * momentum).sum(axis=0)[:3],
        )
    return Vibration(
        np.sqrt(gravity / values) / (2 * np.pi), shares, energies, list(map(inertia.response, vectors)), is_converged
    )
