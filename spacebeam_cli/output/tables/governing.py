"""The columns that name the factors and alternatives behind each extreme."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import Columns
from spacebeam_cli.output.tables.table import Panel, Row, Table


def with_governing(table: Table, **columns: Sequence[Array]) -> Table:
    """Each column has an array for each block of rows. They are left out if no case has a choice.

    People read a short mark, and a key below the table.
    """
    if not any(any(part.flat) for parts in columns.values() for part in parts):
        return table
    rows: Iterable[Row]
    if isinstance(table.rows, Columns):
        rows = Columns([[*block, *more] for block, *more in zip(table.rows.blocks, *columns.values(), strict=True)])
    else:
        rows = [(*row, *more) for row, *more in zip(table.rows, *map(np.hstack, columns.values()), strict=True)]
    whole, width = table._replace(columns=[*table.columns, *columns], rows=rows), len(table.columns)

    def panels() -> Iterator[Panel]:
        tested, marks = [table.columns.index(name) for name in table.only_if], dict[object, str]()
        shown = (
            (*row[:width], *(text and marks.setdefault(text, f"[{len(marks) + 1}]") for text in row[width:]))
            for row in rows
            if not tested or any(row[index] for index in tested)
        )
        yield from whole._replace(rows=shown).panels()
        if marks:
            yield Panel(
                "What governs", ("mark", "factors"), [(mark, str(text)) for text, mark in marks.items()], (False, False)
            )

    return whole if table.layout else whole._replace(layout=panels)
