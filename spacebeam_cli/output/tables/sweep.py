"""The table of a sweep."""

import re
from collections.abc import Iterator, Mapping, Sequence

from spacebeam_cli.model.model import Units
from spacebeam_cli.output.tables.table import Cell, Row, Table
from spacebeam_cli.output.tables.units import Measure

_COLUMNS = ("case", "response", "max", "min", "status", "check", "utilisation")


def sweep_rows(variant: Mapping[str, str], status: int, found: Sequence[Row], checks: bool) -> Iterator[Row]:
    values = [_cell(text) for text in variant.values()]
    return ((*values, *row[:4], status, *row[4:] * checks) for row in map(tuple, found))


def sweep_table(names: Sequence[str], rows: Sequence[Row], checks: bool, units: Units | None) -> Table:
    # A parameter may have the name of one of our own columns.
    columns = (*(name + ":" * (name in _COLUMNS) for name in names), *_COLUMNS[: 7 if checks else 5])
    table = Table("sweep", "Sweep", columns, rows, keys=0, measure=Measure(units, {}), meanings=[""] * len(names))
    # However close the values of a parameter are, people must tell them apart.
    given = len(names)
    return table._replace(
        layout=lambda: [table._replace(rows=[(*map(_exact, row[:given]), *row[given:]) for row in rows])]
    )


def _exact(cell: Cell) -> Cell:
    return f"{cell:.10g}" if isinstance(cell, float) else cell


def _cell(text: str) -> Cell:
    return float(text) if re.fullmatch(r"[-+]?[0-9]{0,20}\.?[0-9]{1,20}([eE][-+]?[0-9]{1,2})?", text) else text
