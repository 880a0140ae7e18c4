"""A deformed shape as one vector, and the search for shapes that reproduce themselves.

Inertia and geometric loads are linear in the shape, and one static solve gives the shape that they cause in turn. So
each problem is an operator on shapes. Pieces are halved until their series describe the answer.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple, Self, TypeVar

import numpy as np

from spacebeam_cli.engine.member.members import Samples
from spacebeam_cli.engine.statics.actions import Actions, Factored, LoadArrays
from spacebeam_cli.engine.statics.cases import solved
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model import limits
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import in_plane
from spacebeam_cli.model.vectors import GLOBAL_AXES
from spacebeam_cli.model.wagner import twisting_constants
from spacebeam_cli.numerics import chebyshev, progress
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross
from spacebeam_cli.numerics.krylov import Eigenpairs, largest_eigenvalues
from spacebeam_cli.numerics.pieces import Along, Pieces

_FEW_PIECES, _MOST_HALVINGS = 300, 8


class Shape(NamedTuple):
    """Six movements, in global axes."""

    at_nodes: Array
    at_joints: Array


class Feedback(ABC):
    """Takes a shape to the one that its loads cause."""

    def __init__(self, frame: Frame, factored: Factored, pieces: Pieces | None = None) -> None:
        self.frame, self._factored = frame, list(factored)
        own = LoadArrays(frame, self._factored).samples
        self.is_small = len(own.pieces) <= _FEW_PIECES
        self.samples = Samples(
            frame.members, pieces or own.pieces, self.is_small or own.node_count > frame.members.node_count
        )
        self.samples.is_reused = True
        self.loads, self.span = LoadArrays(frame, self._factored, self.samples), self.samples.pieces.span
        self.frames = self.samples.places.frame @ frame.geometry.axes[self.span, None]  # rows: the local axes
        nodes = self.samples.fractions
        self.constants = frame.members.law.at(
            np.repeat(self.span, nodes.shape[1]), nodes.ravel(), np.zeros(nodes.size, bool), twisting_constants
        ).reshape(*nodes.shape, -1)
        self._moves = np.array(in_plane(GLOBAL_AXES, frame.model.plane))
        self.size, self.tolerance = 6 * (nodes.size + len(frame.model.joints)), 1e-9 if self.is_small else 1e-6

    @abstractmethod
    def actions(self, shape: Shape) -> Actions: ...

    def __call__(self, vector: Array) -> Array:
        return self.vector(self.response(vector))

    def response(self, vector: Array) -> Solution:
        return solved(self.frame, self.actions(self.shape(vector)))

    def vector(self, solution: Solution) -> Array:
        movements = np.vstack([solution.at_nodes(Kind.SPAN_MOVEMENT).reshape(-1, 6), solution.movements])
        return np.asarray(movements * self.frame.equilibrium.levers * self._moves).ravel()

    def shape(self, vector: Array) -> Shape:
        movements = vector.reshape(-1, 6) * self._moves / self.frame.equilibrium.levers
        nodes, joints = np.split(movements, [self.samples.fractions.size])
        return Shape(nodes.reshape(len(self.span), -1, 6), joints)

    def at_points(self, shape: Shape) -> tuple[Array, Array]:
        """Where each piece starts, and at each span's far end."""
        count = self.samples.node_count
        ends = chebyshev.basis(np.array([-1.0, 1.0]), count) @ chebyshev.fitting(count) @ shape.at_nodes
        return ends[:, 0], ends[self.samples.pieces.first[1:] - 1, 1]

    def as_actions(self, spread: Array, steps: Array, at_far_ends: Array, on_joints: Array) -> Actions:
        """From forces and moments in global axes, on the spans' axes."""
        geometry, pieces, nothing = self.frame.geometry, self.samples.pieces, (np.array(False), np.zeros(2))
        every = np.arange(len(at_far_ends))
        for values, span, at in ((steps, pieces.span, pieces.start), (at_far_ends, every, np.ones(len(every)))):
            if (rows := values.any(axis=1)).any():
                values[rows] = geometry.places(span[rows], at[rows]).wrench(
                    values[rows], *nothing, geometry.axes[span[rows]]
                )
        no_strains = np.broadcast_to(0.0, spread.shape)
        return Actions(
            self.samples,
            self.wrenches(spread),
            steps,
            at_far_ends,
            on_joints,
            0 * on_joints,
            no_strains,
            np.any(steps, axis=1),
        )

    def wrenches(self, values: Array) -> Array:
        halves = (values.reshape(len(values), -1, 3) @ self.frame.geometry.axes[self.span].mT).reshape(values.shape)
        halves[..., 3:] -= cross(self.samples.places.arm, halves[..., :3])
        return np.asarray(halves)

    def in_global_axes(
        self, span: Array, at: Array, value: Array, local: Array, offset: Array
    ) -> tuple[Array, Array, Array]:
        """The force, the moment and the offset of some loads."""
        frames = self.frame.geometry.trace(span, at)[1]
        turn = np.where(local[..., None, None], frames.mT, np.eye(3))
        return apply(turn, value[..., :3]), apply(turn, value[..., 3:]), apply_transposed(frames[..., 1:, :], offset)

    def finer(self, vectors: Array) -> Pieces | None:
        """None, if every piece describes these shapes."""
        nodes = vectors[:, : 6 * self.samples.fractions.size].reshape(len(vectors), len(self.span), -1, 6)
        tails = np.abs(chebyshev.fitting(self.samples.node_count)[-2:] @ nodes).max(axis=(2, 3))
        allowed = (1e-8 if self.is_small else 1e-4) * np.abs(vectors).max(axis=1, keepdims=True)
        if not (rough := (tails > allowed).any(axis=0)).any():
            return None
        pieces = self.samples.pieces
        limits.require_at_most(limits.PIECES, len(pieces) + int(rough.sum()), "pieces", "ask for a smaller --count")
        return pieces.split(pieces.span[rough], (pieces.start + pieces.end)[rough] / 2)

    def on(self, pieces: Pieces) -> Self:
        return type(self)(self.frame, self._factored, pieces)

    def resampled(self, vectors: Array, finer: "Feedback") -> Array:
        nodes, joints = np.split(vectors, [6 * self.samples.fractions.size], axis=1)
        values = (
            nodes.reshape(len(vectors), len(self.span), -1, 6)
            .transpose(1, 2, 0, 3)
            .reshape(len(self.span), -1, 6 * len(vectors))
        )
        along, at = (
            Along(self.samples.pieces, chebyshev.fitting(self.samples.node_count) @ values),
            finer.samples.fractions,
        )
        found = along.at(np.repeat(finer.span, at.shape[1]), at.ravel()).reshape(-1, len(vectors), 6)
        return np.hstack([found.swapaxes(0, 1).reshape(len(vectors), -1), joints])


_Feedback = TypeVar("_Feedback", bound=Feedback)


def converged(feedback: _Feedback, count: int, roughly: bool = False) -> tuple[_Feedback, Eigenpairs]:
    """The largest eigenvalues, and the operator on the pieces that resolve them."""
    start, before = None, np.zeros(0)
    for remaining in range(_MOST_HALVINGS, -1, -1):
        with progress.share(0.6):
            found = largest_eigenvalues(feedback, feedback.size, count, 1e-3 if roughly else feedback.tolerance, start)
        change = np.abs(found.values / before - 1).max() if 0 < len(before) == len(found.values) else np.inf
        # A section that does not warp may twist in any shape at one load, and no piece describes that.
        if (
            roughly
            or not len(found.values)
            or change < feedback.tolerance
            or not (pieces := feedback.finer(found.vectors))
        ):
            break
        if not remaining:
            return feedback, found._replace(converged=found.converged and change < 1e-3)
        finer = feedback.on(pieces)
        feedback, start, before = finer, feedback.resampled(found.vectors, finer), found.values
    return feedback, found
