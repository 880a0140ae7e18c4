"""Each span in the terms of a hand calculation: a simple beam with six end forces, and Kamel's joint matrices."""

import numpy as np

from spacebeam_cli.engine.member.geometry import Places
from spacebeam_cli.engine.statics.solution import ROUND_OFF, Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model import vectors
from spacebeam_cli.model.model import Model, spans_at_joints
from spacebeam_cli.model.responses import meeting, normal_moment
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, levers, without_round_off

END_FORCES = ("N", "T", "My_start", "My_end", "Mz_start", "Mz_end")
_END, _COMPONENT = np.array([0, 0, 0, 1, 0, 1]), np.array([0, 3, 4, 4, 5, 5])


class SimpleBeams:
    """A curved span is described in the axes of its chord, in which the six end forces are always independent.

    The bearings' links, which come last, are left out.
    """

    def __init__(self, frame: Frame) -> None:
        self._frame, self._beams = frame, slice(int((~frame.geometry.is_link).sum()))
        arms = frame.geometry.at_ends().arm[self._beams]
        x = arms[:, 0] / np.linalg.norm(arms[:, 0], axis=1, keepdims=True)
        # The span's own y axis, unless the chord of a helix runs nearly along it.
        y = np.where(np.abs(x[:, 1:2]) < 0.99, np.eye(3)[1], np.eye(3)[2])
        z = cross(x, y) / np.linalg.norm(cross(x, y), axis=1, keepdims=True)
        chord_axes = np.stack([x, cross(z, x), z], axis=1)
        self.axes = without_round_off(chord_axes @ frame.geometry.axes[self._beams], 1e-15)
        self._from_basic = Places(arms, np.repeat(chord_axes[:, None], 2, axis=1)).statics()[:, _END, _COMPONENT]
        self._to_basic, self._flexibility = np.linalg.inv(self._from_basic), frame.members.flexibility[self._beams]
        self._levers = levers(frame.geometry.scale)[_COMPONENT]

    @property
    def flexibilities(self) -> Array:
        matrices = self._to_basic.mT @ self._flexibility @ self._to_basic
        sizes = np.abs(matrices * self._levers * self._levers[:, None]).max(axis=(1, 2), keepdims=True)
        return without_round_off(matrices, 1e-14 * sizes / self._levers / self._levers[:, None])

    def load_functions(self, solution: Solution) -> Array:
        """The deformations that go with the six end forces, under the loads alone."""
        deformations = solution.loading.deformations[self._beams]
        basic = -apply(self._to_basic, self._from_loads(solution))
        values = apply_transposed(self._to_basic, apply(self._flexibility, basic) + deformations)
        sizes = np.abs(deformations * self._frame.equilibrium.levers).max(axis=1, keepdims=True)
        return without_round_off(values, 1e-13 * sizes / self._levers)

    def end_forces(self, forces: Array, solution: Solution | None = None) -> Array:
        """Span × 6, for the unknowns y of a state with or without the loads of a case."""
        basic = (self._frame.equilibrium.to_basic @ forces).reshape(-1, 6)
        if solution:
            basic = basic + apply(self._frame.basic.particular, solution.loading.resultants)
        values = apply(self._from_basic, basic[self._beams]) + (self._from_loads(solution) if solution else 0.0)
        size = max(float(np.abs(values / self._levers).max()), solution.loading.size if solution else 0.0)
        return without_round_off(values, ROUND_OFF * size * self._levers)

    def _from_loads(self, solution: Solution) -> Array:
        """The end forces of each span as a loaded cantilever."""
        return np.asarray(apply(self._from_basic, solution.loading.resultants[self._beams]) * (_END == 0))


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
