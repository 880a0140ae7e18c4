"""The table of a sweep."""

import re
from collections.abc import Iterator, Mapping, Sequence

from spacebeam_cli.output.tables.table import Cell, Row, Table

_COLUMNS = ("case", "response", "max", "min", "status", "check", "utilisation")


def sweep_rows(variant: Mapping[str, str], status: int, found: Sequence[Row], checks: bool) -> Iterator[Row]:
    values = [_cell(text) for text in variant.values()]
    return ((*values, *row[:4], status, *row[4:] * checks) for row in map(tuple, found))


def sweep_table(names: Sequence[str], rows: Sequence[Row], checks: bool) -> Table:
    # A parameter may have the name of one of our own columns.
    columns = (*(name + ":" * (name in _COLUMNS) for name in names), *_COLUMNS[: 7 if checks else 5])
    return Table("sweep", "Sweep", columns, rows, keys=0)


def _cell(text: str) -> Cell:
    return float(text) if re.fullmatch(r"[-+]?[0-9]{0,20}\.?[0-9]{1,20}([eE][-+]?[0-9]{1,2})?", text) else text
