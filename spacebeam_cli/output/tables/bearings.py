"""The bearing schedule."""

from collections.abc import Iterator, Sequence

import numpy as np

from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.tables.focus import EVERYTHING, Focus
from spacebeam_cli.output.tables.table import Row, Table, labelled
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results

_VERTICAL = ("Fz_max", "Fx_with_max", "Fy_with_max", "Fz_min", "Fx_with_min", "Fy_with_min")
_HORIZONTAL, _SLIDING, _ROTATION = (
    tuple(f"{name}_{sense}" for name in names for sense in ("max", "min"))
    for names in (("Fx", "Fy"), ("ux", "uy"), ("rx", "ry", "rz"))
)
_NOTES = [
    "In each bearing's own axes. Forces act on the deck, so a negative Fz is uplift.",
    "Movements are those of the deck relative to the seat. Temperature does not widen the deck between its bearings.",
]


def bearings_table(results: Results, cases: Sequence[str], focus: Focus = EVERYTHING) -> Table:
    """For a model with no `bearings`, its supports."""
    model, rows = results.model, list[Row]()
    kinds = {one.support.joint: one.kind for one in model.bearings} or dict.fromkeys(
        one.joint for one in model.supports
    )
    kinds = {joint: kinds[joint] for joint in focus.joints(model, kinds).tolist()}
    joints = np.array(list(kinds), int)[:, None]
    vertical, horizontal = (Probes.grid(Kind.REACTION, joints, np.array(k), local=True) for k in ([2], [0, 1]))
    movements = Probes.grid(Kind.JOINT_MOVEMENT, joints, np.array([0, 1, 3, 4, 5]), local=True)
    for case in progress.steps(cases if kinds else ()):
        together = results.extremes(case, vertical, coincident=True).coincident
        assert together is not None
        parts = together[:, [2, 0, 1]], *(results.extremes(case, probes).values for probes in (horizontal, movements))
        labels = ((case, model.joints[joint].name, kind) for joint, kind in kinds.items())
        rows += labelled(labels, np.hstack([part.reshape(len(kinds), -1) for part in parts]))
    columns = ("case", "bearing", "kind", *_VERTICAL, *_HORIZONTAL, *_SLIDING, *_ROTATION)
    table = Table("bearings", "Bearing schedule", columns, rows, keys=2, measure=Measure.of_model(model))
    return table._replace(layout=lambda: _to_read(table))


def _to_read(table: Table) -> Iterator[Table]:
    """One row for the largest values and one for the smallest keep it to the width of a page."""
    forces, movements = list[Row](), list[Row]()
    for case, bearing, kind, *values in table.rows:
        vertical, horizontal, moved = values[:6], values[6:10], values[10:]
        for index, sense in enumerate(("max", "min")):
            forces.append((case, bearing, kind, sense, *vertical[3 * index : 3 * index + 3], *horizontal[index::2]))
            movements.append((case, bearing, sense, *moved[index::2]))
    columns = ("case", "bearing", "kind", "extreme", "Fz", "Fx with it", "Fy with it", "Fx", "Fy")
    yield Table(
        "", f"{table.title}: forces", columns, forces, _NOTES[:1], keys=4, is_sparse=True, measure=table.measure
    )
    others = ("case", "bearing", "extreme", "ux", "uy", "rx", "ry", "rz")
    yield Table("", f"{table.title}: movements", others, movements, _NOTES[1:], keys=3, measure=table.measure)
