"""The tables of `modes` and `buckling`."""

from collections.abc import Sequence

from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import MOVEMENTS
from spacebeam_cli.output.tables.columns import Columns, texts
from spacebeam_cli.output.tables.focus import Quantities
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.modes import Modes
from spacebeam_cli.results.results import Results

_UNITLESS = Measure(None, {})
COUNTS = {"frequency": 6, "buckling": 3}  # in a report


def modes_table(found: Sequence[Modes]) -> Table:
    rows: list[Row] = [
        (mode, frequency, 1 / frequency, *shares, one.case)
        for one in found
        for mode, (frequency, shares) in enumerate(zip(one.values.tolist(), one.shares.tolist()), 1)
    ]
    columns = ("mode", "frequency", "period", "mass_x", "mass_y", "mass_z", "case")
    notes = [
        "With the share of the mass that each mode takes along each global axis. Axial force changes no frequency."
    ]
    table = Table("modes", "Natural modes", columns, rows, notes, keys=0, measure=_UNITLESS)
    rounded = [(*row[:3], *(f"{share:.3f}" for share in row[3:6]), row[6]) for row in rows]
    return table.read_as(table._replace(rows=rounded))


def buckling_table(found: Sequence[Modes]) -> Table:
    rows: list[Row] = [(one.case, mode, factor) for one in found for mode, factor in enumerate(one.values.tolist(), 1)]
    notes = [f"Case {one.case} cannot buckle." for one in found if not len(one.values)]
    return Table("buckling", "Buckling factors", ("case", "mode", "factor"), rows, notes, keys=0, measure=_UNITLESS)


def shapes_table(results: Results, found: Sequence[Modes], divisions: int) -> Table:
    rows, (span, at, _) = Columns(), results.stations(divisions)
    labels, probes = (
        (texts([one.name for one in results.model.spans])[span], at * results.lengths[span]),
        Quantities.of(Kind.SPAN_MOVEMENT).on(span, at),
    )
    for one in found:
        for mode in range(len(one.values)):
            rows.add(one.case, mode + 1, *labels, *one.shape(mode, probes).reshape(-1, 6).T)
    notes = ["Each is scaled so that its largest movement is 1; in a pure twist, its largest rotation."]
    return Table(
        "shapes",
        "Shapes",
        ("case", "mode", "span", "x", *MOVEMENTS),
        rows,
        notes,
        keys=4,
        is_sparse=True,
        number="z.5f",
    )


def checked(results: Results, subject: str) -> list[Modes]:
    """For the cases that have a check on it."""
    cases = dict.fromkeys(case for check in results.model.checks if check.subject == subject for case in check.cases)
    find = results.eigen.buckling if subject == "buckling" else results.eigen.modes
    return [find(case, COUNTS[subject]) for case in cases]


def as_checked(results: Results, found: Modes) -> tuple[Modes, list[int]]:
    """The modes up to the last that a check on frequency is about, and those that the checks are about."""
    checks = (check for check in results.model.checks if check.subject == "frequency" and found.case in check.cases)
    each = [results.eigen.first_moving(found.case, check.response.component) for check in checks]
    longest, last = max(each, key=lambda one: one[1])
    if last >= len(found.values):
        found = longest._replace(values=longest.values[: last + 1], shares=longest.shares[: last + 1])
    return found, sorted({mode for _, mode in each})


def checked_tables(results: Results) -> list[Table]:
    makers = (("frequency", modes_table), ("buckling", buckling_table))
    return [make(found) for subject, make in makers if (found := checked(results, subject))]
