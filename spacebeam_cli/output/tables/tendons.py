"""Each tendon's profile and force, and what is read at its jacks."""

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.tendons import Tendon
from spacebeam_cli.numerics.arrays import Array, without_round_off
from spacebeam_cli.numerics.pieces import SAME_PLACE
from spacebeam_cli.output.tables.table import Row, Table, labelled
from spacebeam_cli.output.tables.units import Measure


def along(tendon: Tendon, divisions: int) -> tuple[Array, Array, Array]:
    """Distances, spans and `Tendon.at`: at each point of its profile and equal parts of each span, and on both sides
    of a kink."""
    joints, points = tendon.stations / tendon.stations[-1], np.array([point.at for point in tendon.points])
    at = np.append(np.linspace(joints[:-1], joints[1:], divisions + 1), points)
    at = np.sort(at[(at >= points[0]) & (at <= points[-1])])
    at = np.repeat(at[np.diff(at, prepend=-1) > 10 * SAME_PLACE], 2)[1:-1]
    before = np.arange(len(at)) % 2 == 1
    values = tendon.at(at, before)
    kept = np.append(True, before[1:] | (np.diff(values[:, 2]) > 1e-9))
    span = np.searchsorted(joints[1:-1], at + np.where(before, -SAME_PLACE, SAME_PLACE))
    values[:, :3] = without_round_off(values[:, :3], 1e-11 * np.abs(values[:, :3]).max(axis=0))
    return at[kept] * tendon.stations[-1], np.array(tendon.path.spans)[span[kept]], values[kept]


def tendons_table(model: Model, divisions: int) -> Table:
    count = sum(len(tendon.path.spans) for tendon in model.tendons.values()) * divisions * 7
    limits.require_at_most(limits.TEXT_VALUES, count, "values in a table", "ask for fewer divisions")
    rows: list[Row] = []
    for name, tendon in model.tendons.items():
        distances, spans, values = along(tendon, divisions)
        rows += labelled(((name, model.spans[span].name) for span in spans), np.column_stack([distances, values]))
    columns = ("tendon", "span", "distance", "y", "z", "angle", "jacked", "locked", "final")
    notes = ["The angle turned from its start, in radians. The force as jacked, after the draw-in, and after the loss."]
    return Table("tendons", "Tendons", columns, rows, notes * bool(rows), keys=3, measure=Measure.of_model(model))


def jacking_table(model: Model) -> Table:
    rows = [
        (name, end, tendon.length, tendon.angle, tendon.stressing.force, elongation, reach, locked)
        for name, tendon in model.tendons.items()
        for end, elongation, reach, locked in tendon.jackings
    ]
    columns = ("tendon", "jack", "length", "angle", "force", "elongation", "draw_in_reach", "locked")
    notes = ["The angle is in radians. The elongation is the steel's alone, before the draw-in; it needs `EA`."]
    return Table("jacking", "Jacking", columns, rows, notes * bool(rows), keys=2, measure=Measure.of_model(model))
