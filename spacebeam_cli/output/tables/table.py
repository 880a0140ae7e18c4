"""Results as tables, before any format is chosen."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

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
        rows = [row for row in self.rows if not tested or any(row[index] for index in tested)]
        skip = int(self.columns[0] == "case" and self.keys > 0)
        parts = [
            (f"{self.title}, case {case[0]}" if skip else self.title, [row[skip:] for row in group])
            for case, group in groupby(rows, key=lambda row: row[:skip])
        ]
        panels = [
            panel for title, part in parts for panel in self._panels(title, self.columns[skip:], part, self.keys - skip)
        ]
        *others, last = panels or [Panel(self.title, (), (), ())]
        yield from others
        yield last._replace(notes=self.notes or ([] if rows else ["None."]))

    def _panels(self, title: str, header: Sequence[str], rows: list[Row], keys: int) -> Iterator[Panel]:
        number, columns = self.number, list(zip(*rows))
        texts = [
            [
                cell if isinstance(cell, str) else "" if cell is None else number % cell if cell else "0"
                for cell in column
            ]
            for column in columns
        ]
        numeric = [any(isinstance(cell, (int, float)) for cell in column) for column in columns]
        repeated = [False] + [True] * (len(rows) - 1)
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


def labelled(labels: Iterable[Row], values: Any) -> list[Row]:
    """Rows of labels followed by the rows of an array."""
    return [(*label, *row) for label, row in zip(labels, values.tolist(), strict=True)]
