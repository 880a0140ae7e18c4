"""The columns that name the factors and alternatives behind each extreme."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import Columns
from spacebeam_cli.output.tables.table import Row, Table


def with_governing(table: Table, **columns: Sequence[Array]) -> Table:
    """Each column has an array for each block of rows. They are left out if no case has a choice."""
    if not any(any(part.flat) for parts in columns.values() for part in parts):
        return table
    rows: Iterable[Row]
    if isinstance(table.rows, Columns):
        rows = Columns([[*block, *more] for block, *more in zip(table.rows.blocks, *columns.values(), strict=True)])
    else:
        rows = [(*row, *more) for row, *more in zip(table.rows, *map(np.hstack, columns.values()), strict=True)]
    whole = table._replace(columns=[*table.columns, *columns], rows=rows)
    return whole._replace(layout=table.layout or (lambda: marked(whole)))


def marked(table: Table) -> Iterator[Table]:
    """People read a short mark in place of each formula, and a key below the table."""
    formulas = [index for index, name in enumerate(table.columns) if "governs" in name and index >= table.keys]
    tested, marks, notes = [table.columns.index(name) for name in table.only_if], dict[object, str](), list(table.notes)

    def shown() -> Iterator[Row]:
        for row in map(list, table.rows):
            if not tested or any(row[index] for index in tested):
                for index in formulas:
                    row[index] = row[index] and marks.setdefault(row[index], f"[{len(marks) + 1}]")
                yield row
        notes[:0] = (f"{mark} {formula}" for formula, mark in marks.items())  # they are read after the rows

    columns = [name.replace("governs", "by") if index in formulas else name for index, name in enumerate(table.columns)]
    yield table._replace(columns=columns, rows=shown(), notes=notes, layout=None)
