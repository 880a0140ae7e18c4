"""Results as tables, before any format is chosen."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from spacebeam_cli.numerics import progress

Cell = str | float | None
Row = Sequence[Cell]

_WIDEST = 9  # columns of a matrix on one page


class Panel(NamedTuple):
    """A table, or a part of one, as people read it."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    notes: Sequence[str] = ()
    gap: int = 2


class Table(NamedTuple):
    name: str
    title: str
    columns: Sequence[str]
    rows: Iterable[Row]  # may be read more than once
    notes: Sequence[str] = ()
    keys: int = 1  # the leading columns that name a row; in a panel, a name is not repeated
    only_if: Sequence[str] = ()  # a panel leaves out the rows in which all these columns are zero
    number: str = "%.6g"
    is_matrix: bool = False  # a panel wraps its columns
    layout: Callable[[], Iterator[Panel]] | None = None

    def panels(self) -> Iterator[Panel]:
        """One for each case, if the table has a case column."""
        if self.layout:
            yield from self.layout()
            return
        tested = [self.columns.index(name) for name in self.only_if]
        rows = (row for row in self.rows if any(map(row.__getitem__, tested))) if tested else self.rows
        skip, last = int(self.columns[0] == "case" and self.keys > 0), None
        for case, group in groupby(rows, key=itemgetter(slice(skip))):
            title = f"{self.title}, case {case[0]}" if skip else self.title
            for panel in self._panels(title, self.columns[skip:], list(zip(*group))[skip:], self.keys - skip):
                yield from [last] if last else ()
                last = panel
        yield last._replace(notes=self.notes) if last else Panel(self.title, (), (), (), self.notes or ["None."])

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns) if isinstance(self.rows, Sized) else 0

    def _panels(self, title: str, header: Sequence[str], columns: Sequence[Row], keys: int) -> Iterator[Panel]:
        number = self.number
        texts = [
            [
                cell if isinstance(cell, str) else "" if cell is None else number % cell if cell else "0"
                for cell in column
            ]
            for column in columns
        ]
        numeric = [any(isinstance(cell, (int, float)) for cell in column) for column in columns]
        repeated = [False] + [True] * (len(columns[0]) - 1)
        for column in texts[: max(keys - 1, 0)]:
            repeated = [same and cell == above for same, cell, above in zip(repeated, column, ["", *column])]
            column[:] = ["" if same else cell for same, cell in zip(repeated, column)]
        values = [index for index in range(keys, len(header)) if any(texts[index])]
        width = _WIDEST if self.is_matrix else len(header)
        for start in range(0, max(len(values), 1), width):
            shown = [*range(keys), *values[start : start + width]]
            cells = list(zip(*(texts[index] for index in shown)))
            heading = f"{title} (continued)" if start else title
            yield Panel(heading, [header[index] for index in shown], cells, [numeric[index] for index in shown])


class Document(NamedTuple):
    title: str
    preamble: Sequence[str]
    tables: Sequence[Table]
    facts: Mapping[str, Any]  # the members of a JSON document, beside its tables

    def each_table(self) -> Iterator[Table]:
        return progress.steps(self.tables, [table.size for table in self.tables])


def labelled(labels: Iterable[Row], values: Any) -> list[Row]:
    """Rows of labels followed by the rows of an array."""
    return [(*label, *row) for label, row in zip(labels, values.tolist(), strict=True)]
