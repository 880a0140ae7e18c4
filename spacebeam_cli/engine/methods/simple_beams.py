"""Each span in the terms of a hand calculation: a simple beam with six end forces, and Kamel's joint matrices."""

import numpy as np

from spacebeam_cli.engine.member.geometry import Places
from spacebeam_cli.engine.methods.hand_system import HandSystem
from spacebeam_cli.engine.statics.solution import ROUND_OFF, Solution
from spacebeam_cli.model import vectors
from spacebeam_cli.model.model import Model, spans_at_joints
from spacebeam_cli.model.responses import meeting, normal_moment
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, without_round_off

END_FORCES = ("N", "T", "My_start", "My_end", "Mz_start", "Mz_end")
_END, _COMPONENT = np.array([0, 0, 0, 1, 0, 1]), np.array([0, 3, 4, 4, 5, 5])


class SimpleBeams:
    """A curved span is described in the axes of its chord, in which the six end forces are always independent.

    The bearings' links, which come last, are left out.
    """

    def __init__(self, hand: HandSystem) -> None:
        frame = hand.frame
        self._hand, self._beams = hand, slice(int((~frame.geometry.is_link).sum()))
        self.names = END_FORCES + ("B_start", "B_end") * bool(frame.chains)
        arms = frame.geometry.at_ends().arm[self._beams]
        x = arms[:, 0] / np.linalg.norm(arms[:, 0], axis=1, keepdims=True)
        # The span's own y axis, unless the chord of a helix runs nearly along it.
        y = np.where(np.abs(x[:, 1:2]) < 0.99, np.eye(3)[1], np.eye(3)[2])
        z = cross(x, y) / np.linalg.norm(cross(x, y), axis=1, keepdims=True)
        chord_axes = np.stack([x, cross(z, x), z], axis=1)
        self.axes = without_round_off(chord_axes @ frame.geometry.axes[self._beams], 1e-15)
        self._from_basic = np.tile(np.eye(8), (len(arms), 1, 1))
        self._from_basic[:, :6, :6] = Places(arms, np.repeat(chord_axes[:, None], 2, axis=1)).statics()[
            :, _END, _COMPONENT
        ]
        self._to_basic, self._flexibility = np.linalg.inv(self._from_basic), hand.flexibilities[self._beams]
        self._basic_levers = frame.geometry.scale ** np.array([0, 0, 0, 1, 1, 1, 2, 2])
        self._levers, self._shown = self._basic_levers[[*_COMPONENT, 6, 7]], slice(len(self.names))

    @property
    def flexibilities(self) -> Array:
        matrices = self._to_basic.mT @ self._flexibility @ self._to_basic
        sizes = np.abs(matrices * self._levers * self._levers[:, None]).max(axis=(1, 2), keepdims=True)
        return without_round_off(matrices, 1e-14 * sizes / self._levers / self._levers[:, None])[
            :, self._shown, self._shown
        ]

    def load_functions(self, solution: Solution) -> Array:
        """The deformations that go with the end forces, under the loads alone."""
        deformations = self._hand.deformations(solution.loading)[self._beams]
        basic = -apply(self._to_basic, self._from_loads(solution))
        values = apply_transposed(self._to_basic, apply(self._flexibility, basic) + deformations)
        sizes = np.abs(deformations * self._basic_levers).max(axis=1, keepdims=True)
        return without_round_off(values, 1e-13 * sizes / self._levers)[:, self._shown]

    def end_forces(self, forces: Array, solution: Solution | None = None) -> Array:
        """Span × end force, for the unknown forces of a state with or without the loads of a case."""
        basic = self._hand.end_forces(forces, solution.loading if solution else None)[self._beams]
        values = apply(self._from_basic, basic) + (self._from_loads(solution) if solution else 0.0)
        size = max(float(np.abs(values / self._levers).max()), solution.loading.size if solution else 0.0)
        return without_round_off(values, ROUND_OFF * size * self._levers)[:, self._shown]

    def _from_loads(self, solution: Solution) -> Array:
        """The end forces of each span as a loaded cantilever."""
        at_start = apply(self._from_basic[:, :6, :6], solution.loading.resultants[self._beams]) * (_END == 0)
        return np.pad(at_start, ((0, 0), (0, 2)))


def jointal_matrices(model: Model) -> dict[int, Array]:
    """Kamel's Eq. 3-19 where two spans meet at an angle. Columns: entering span, normal, leaving span."""
    found = {}
    for joint, pair in enumerate(spans_at_joints(len(model.joints), model.spans)):
        pair = [span for span in pair if not model.spans[span].is_link]
        if len(pair) == 2:
            _, first, second = meeting(model.spans, joint, pair)
            if vectors.norm(vectors.cross(first, second)) > 1e-6:
                normal = normal_moment("", model.spans, joint, pair).axis
                found[joint] = without_round_off(np.array([first, normal, second]).T, 1e-11)
    return found
