"""The steps of `equations` that come before any method: geometry, and each span as a simple beam."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.analysis import Analysis
from spacebeam_cli.engine.methods.redundants import kamel_chain
from spacebeam_cli.engine.methods.working import END_FORCES, SimpleBeams, jointal_matrices
from spacebeam_cli.numerics.arrays import Array, without_round_off
from spacebeam_cli.output.tables.statics import DETERMINATE, sentence
from spacebeam_cli.output.tables.table import Row, Table, labelled

_JOINT_AXES = ("entering", "normal", "leaving")


class WorkingTables:
    """Each public method makes the table of its name."""

    def __init__(self, analysis: Analysis, cases: Sequence[str]) -> None:
        self._analysis, self._model, self._frame, self._cases = analysis, analysis.model, analysis.frame, cases
        self._beams = SimpleBeams(analysis.frame)

    def indeterminacy(self) -> Table:
        equilibrium, listed = self._frame.equilibrium, len(self._analysis.redundants)
        degree, reactions = equilibrium.indeterminacy, int(equilibrium.restrained.sum())
        equations = len(equilibrium.rigid) + reactions - degree
        rows: list[Row] = [
            ("independent span forces", len(equilibrium.rigid)),
            ("reactions", reactions),
            ("independent equations of joint equilibrium", equations),
            ("degree of indeterminacy", degree),
            ("redundants", listed),
        ]
        notes = []
        if not degree:
            notes = [sentence(DETERMINATE)]
        elif listed < degree and not self._model.redundants and kamel_chain(self._model):
            notes = [
                f"The other {degree - listed} are the spans' axial forces, which do not enter the moment equations."
            ]
        elif listed < degree:
            notes = [f"The released structure is itself indeterminate, to degree {degree - listed}."]
        return Table("indeterminacy", "Degree of indeterminacy", ("quantity", "count"), rows, notes)

    @cached_property
    def _frames(self) -> tuple[list[Row], Array]:
        geometry, labels, frames = self._frame.geometry, list[Row](), []
        ends = geometry.at_ends().frame @ geometry.axes[:, None]
        for span, chord, (start, end), sweep in zip(self._model.spans, self._beams.axes, ends, geometry.sweeps):
            for at, axes in {"start": start, "chord": chord, "end": end}.items() if sweep else [("all", chord)]:
                labels.append((span.name, at))
                frames.append(axes)
        return labels, without_round_off(np.array(frames), 1e-11)

    def _matrices(
        self,
        name: str,
        title: str,
        keys: Sequence[str],
        labels: Sequence[Row],
        matrices: Array,
        axes: tuple[Sequence[str], Sequence[str]],
    ) -> Table:
        rows = labelled(((*label, axis) for label in labels for axis in axes[0]), matrices.reshape(-1, 3))
        return Table(name, title, (*keys, "axis", *axes[1]), rows, keys=len(keys) + 1, number="%.4f")

    def transformations(self) -> Table:
        labels, frames = self._frames
        title = "Transformation matrices, local to global"
        return self._matrices("transformations", title, ("span", "at"), labels, frames.mT, ("XYZ", "xyz"))

    def inverse_transformations(self) -> Table:
        title = "Transformation matrices, global to local"
        return self._matrices("inverse-transformations", title, ("span", "at"), *self._frames, ("xyz", "XYZ"))

    @cached_property
    def _jointal(self) -> tuple[list[Row], Array]:
        found = jointal_matrices(self._model) if self._model.plane is None else {}
        return [(self._model.joints[joint].name,) for joint in found], np.array(list(found.values())).reshape(-1, 3, 3)

    def jointal(self) -> Table:
        return self._matrices("jointal", "Jointal matrices", ("joint",), *self._jointal, ("XYZ", _JOINT_AXES))

    def redundant_matrices(self) -> Table:
        labels, matrices = self._jointal
        table = self._matrices(
            "redundant-matrices", "Redundant matrices", ("joint",), labels, matrices.mT, (_JOINT_AXES, "XYZ")
        )
        return table._replace(notes=["Each takes the global moment at its joint to the two torsions and Mn."])

    def flexibilities(self) -> Table:
        values = self._beams.flexibilities[:, [1, 2, 3, 2, 4, 5, 4, 0], [1, 2, 3, 3, 4, 5, 5, 0]]
        acting = self._frame.basic.acting[:, [3, 4, 4, 4, 5, 5, 5, 0]]
        shown = np.where(acting, values, np.full(values.shape, None))
        values = np.hstack([self._frame.geometry.lengths[:, None], shown])
        columns = ("span", "length", "Fx", "Fy_start", "Fy_end", "Gy", "Fz_start", "Fz_end", "Gz", "axial")
        notes = [
            "Each span is a simple beam. F is the rotation at an end under a unit moment there (Fx: under a unit",
            "torque), and G is the rotation at the other end. A curved span is taken in the axes of its chord.",
        ]
        rows = labelled(((span.name,) for span in self._model.spans), values)
        return Table("flexibilities", "Angular and carry-over flexibilities", columns, rows, notes)

    def span_matrices(self) -> Table:
        curved, spans = np.flatnonzero(self._frame.geometry.sweeps), self._model.spans
        labels = ((spans[index].name, force) for index in curved for force in END_FORCES)
        rows = labelled(labels, self._beams.flexibilities[curved].reshape(-1, 6))
        title = "Full flexibility matrices of the curved spans"
        return Table("span-matrices", title, ("span", "force", *END_FORCES), rows, keys=2)

    def load_functions(self) -> Table:
        rows: list[Row] = []
        for case in self._cases:
            values = self._beams.load_functions(self._analysis.solution(case))
            rows += labelled(((case, span.name) for span in self._model.spans), values)
        notes = [
            "The deformation of the loaded simple beam that goes with each end force. N and T are those at the start."
        ]
        return Table("load-functions", "Load functions", ("case", "span", *END_FORCES), rows, notes, keys=2)
