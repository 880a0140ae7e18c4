"""The steps of `equations` that come before any method: geometry, and each span as a simple beam."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.statics import DETERMINATE, sentence
from spacebeam_cli.output.tables.table import Row, Table, labelled
from spacebeam_cli.results.results import Results
from spacebeam_cli.results.working import Working

_JOINT_AXES = ("entering", "normal", "leaving")


class WorkingTables:
    """Each public method makes the table of its name."""

    def __init__(self, results: Results, working: Working) -> None:
        self._results, self._working, self._spans, self._cases = results, working, working.spans, working.cases

    def indeterminacy(self) -> Table:
        (forces, reactions, degree, is_kamels), listed = self._working.counts, len(self._working.labels)
        rows: list[Row] = [
            ("independent span forces", forces),
            ("reactions", reactions),
            ("independent equations of joint equilibrium", forces + reactions - degree),
            ("degree of indeterminacy", degree),
            ("redundants", listed),
        ]
        notes = []
        if not degree:
            notes = [sentence(DETERMINATE)]
        elif listed < degree and not self._results.model.redundants and is_kamels:
            notes = [
                f"The other {degree - listed} are the spans' axial forces, which do not enter the moment equations."
            ]
        elif listed < degree:
            notes = [f"The released structure is itself indeterminate, to degree {degree - listed}."]
        return Table("indeterminacy", "Degree of indeterminacy", ("quantity", "count"), rows, notes)

    def _matrices(
        self,
        name: str,
        title: str,
        keys: Sequence[str],
        labels: Sequence[Row],
        matrices: Array,
        axes: tuple[Sequence[str], Sequence[str]],
        notes: Sequence[str] = (),
    ) -> Table:
        rows = labelled(((*label, axis) for label in labels for axis in axes[0]), matrices.reshape(-1, 3))
        table = Table(name, title, (*keys, "axis", *axes[1]), rows, notes, len(keys) + 1, number="z.4f")
        turned = np.abs(matrices.reshape(-1, 3, 3) - np.eye(3)).max(axis=(1, 2), initial=0) > 1e-12
        if turned.all():
            return table
        rest = "The others are identity matrices." if turned.any() else "All are identity matrices."
        return table.read_as(table._replace(rows=list(compress(rows, np.repeat(turned, 3))), notes=[*notes, rest]))

    def transformations(self) -> Table:
        labels, frames = self._spans.axes
        title = "Transformation matrices, local to global"
        return self._matrices("transformations", title, ("span", "at"), labels, frames.mT, ("XYZ", "xyz"))

    def inverse_transformations(self) -> Table:
        title = "Transformation matrices, global to local"
        return self._matrices("inverse-transformations", title, ("span", "at"), *self._spans.axes, ("xyz", "XYZ"))

    def jointal(self) -> Table:
        return self._matrices("jointal", "Jointal matrices", ("joint",), *self._spans.jointal, ("XYZ", _JOINT_AXES))

    def redundant_matrices(self) -> Table:
        labels, matrices = self._spans.jointal
        notes = ["Each takes the global moment at its joint to the two torsions and Mn."]
        return self._matrices(
            "redundant-matrices", "Redundant matrices", ("joint",), labels, matrices.mT, (_JOINT_AXES, "XYZ"), notes
        )

    def flexibilities(self) -> Table:
        values = self._spans.flexibilities[:, [1, 2, 3, 2, 4, 5, 4, 0], [1, 2, 3, 3, 4, 5, 5, 0]]
        acting = self._spans.acting[:, [3, 4, 4, 4, 5, 5, 5, 0]]
        shown = np.where(acting, values, np.full(values.shape, None))
        values = np.hstack([self._spans.lengths[:, None], shown])
        columns = ("span", "length", "Fx", "Fy_start", "Fy_end", "Gy", "Fz_start", "Fz_end", "Gz", "axial")
        notes = [
            "Each span is a simple beam. F is the rotation at an end under a unit moment there (Fx: under a unit "
            "torque), and G is the rotation at the other end. A curved span is taken in the axes of its chord.",
        ]
        rows = labelled(((name,) for name in self._spans.names), values)
        return Table("flexibilities", "Angular and carry-over flexibilities", columns, rows, notes, is_sparse=True)

    def span_matrices(self) -> Table:
        curved, forces = np.flatnonzero(self._spans.curved | self._spans.warps), self._spans.end_forces
        labels = ((self._spans.names[index], force) for index in curved for force in forces)
        rows = labelled(labels, self._spans.flexibilities[curved].reshape(-1, len(forces)))
        title = f"Full flexibility matrices of the curved{' or warping' * bool(self._spans.warps.any())} spans"
        return Table("span-matrices", title, ("span", "force", *forces), rows, keys=2, only_if=forces, is_sparse=True)

    def load_functions(self) -> Table:
        rows: list[Row] = []
        for case in self._cases:
            values = self._spans.load_functions(case)
            rows += labelled(((case, name) for name in self._spans.names), values)
        notes = [
            "The deformation of the loaded simple beam that goes with each end force. N and T are those at the start."
        ]
        return Table(
            "load-functions",
            "Load functions",
            ("case", "span", *self._spans.end_forces),
            rows,
            notes,
            keys=2,
            is_sparse=True,
        )
