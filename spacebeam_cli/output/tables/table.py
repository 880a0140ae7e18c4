"""Results as tables, before any format is chosen."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any, NamedTuple

from spacebeam_cli.numerics import progress
from spacebeam_cli.output.tables.units import Measure

Cell = str | float | None
Row = Sequence[Cell]


class Panel(NamedTuple):
    """A table, or a part of one, as people read it."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    notes: Sequence[str] = ()
    gap: int = 2
    units: Sequence[str] = ()  # of each column, if any has one
    keys: int = 1


class Table(NamedTuple):
    """Its columns and rows are for programs. The fields after `notes` say how people read it."""

    name: str
    title: str
    columns: Sequence[str]
    rows: Iterable[Row]  # may be read more than once
    notes: Sequence[str] = ()
    keys: int = 1  # the leading columns that name a row; in a panel, a name is not repeated
    only_if: Sequence[str] = ()  # a panel leaves out the rows in which all these columns are zero
    is_sparse: bool = False  # a panel leaves out its columns of zeros
    measure: Measure | None = None  # gives results their units. Without it, small values keep their digits
    meanings: Sequence[str] = ()  # the result in each leading column, where that is not its name
    units: Sequence[str] = ()  # of the leading columns, where there is no measure
    digits: int | None = None  # unless others are asked for
    number: str = ""  # one format for all
    layout: "Callable[[], Iterable[Table | Panel]] | None" = None  # what people read in its place

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns) if isinstance(self.rows, Sized) else 0

    @property
    def results(self) -> list[str]:
        return [*self.meanings, *self.columns[len(self.meanings) :]]

    def read_as(self, *tables: "Table") -> "Table":
        return self._replace(layout=lambda: tables)


class Document(NamedTuple):
    title: str
    preamble: Sequence[str]
    tables: Sequence[Table]
    facts: Mapping[str, Any]  # the members of a JSON document, beside its tables
    digits: int | None = None

    def each_table(self) -> Iterator[Table]:
        return progress.steps(self.tables, [table.size for table in self.tables])


def remark(title: str, *notes: str) -> Table:
    return Table("", title, ("",), [], notes)


def labelled(labels: Iterable[Row], values: Any) -> list[Row]:
    """Rows of labels followed by the rows of an array."""
    return [(*label, *row) for label, row in zip(labels, values.tolist(), strict=True)]
