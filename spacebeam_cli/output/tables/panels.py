"""Tables as people read them: one for each case, in handy units, with steady decimals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from spacebeam_cli.output.tables.decimals import DIGITS, for_every_value, steady
from spacebeam_cli.output.tables.table import Cell, Document, Panel, Row, Table
from spacebeam_cli.output.tables.units import NAMED, Measure, dimension_of, naming_column

_PAST_A_TIE = 1 + 1e-13  # so that round-off does not decide how 118.125 is rounded


def every_panel(document: Document) -> Iterator[Panel]:
    return (panel for table in document.each_table() for panel in panels(table, document.digits))


def panels(table: Table, digits: int | None = None) -> Iterator[Panel]:
    if table.layout:
        for part in table.layout():
            yield from [part] if isinstance(part, Panel) else panels(part, digits)
        return
    tested = [table.columns.index(name) for name in table.only_if]
    rows = (row for row in table.rows if any(map(row.__getitem__, tested))) if tested else table.rows
    skip, last = int(table.columns[0] == "case" and table.keys > 0), None
    rest = table._replace(
        columns=table.columns[skip:], meanings=table.meanings[skip:], units=table.units[skip:], keys=table.keys - skip
    )
    for case, group in groupby(rows, key=itemgetter(slice(skip))):
        yield from [last] if last else ()
        title = f"{table.title}, case {case[0]}" if skip else table.title
        last = _panel(rest._replace(title=title), list(zip(*group))[skip:], digits)
    yield last._replace(notes=table.notes) if last else Panel(table.title, (), (), (), table.notes or ["None."])


def _panel(table: Table, columns: Sequence[Row], digits: int | None) -> Panel:
    header, keys = list(table.columns), table.keys
    numbers = [[cell for cell in column if cell is not None and not isinstance(cell, str)] for column in columns]
    numeric, row_units = list(map(bool, numbers)), list[str]()
    units, digits = [*table.units, *[""] * (len(header) - len(table.units))], digits or table.digits
    if table.measure is None:
        forms = (
            "z.0f"
            if all(isinstance(cell, int) for cell in own)
            else table.number or for_every_value(own, digits or DIGITS + 1)
            for own in numbers
        )
        texts = [[_text(cell, form) for cell in column] for column, form in zip(columns, forms)]
    else:
        texts, units, row_units = _measured(table.measure, table.results, columns, numeric, digits or DIGITS)
    shown = [index for index in range(keys, len(header)) if any(texts[index])]
    if table.is_sparse and any(any(numbers[index]) for index in shown):
        shown = [index for index in shown if any(columns[index])]
    shown = [*range(keys), *shown]
    if row_units and (named := [index for index in shown if table.results[index] in NAMED]):
        shown.insert(shown.index(named[0]), len(header))
        header, texts, numeric, units = [*header, "unit"], [*texts, row_units], [*numeric, False], [*units, ""]
    _without_repeats(texts[: max(keys - 1, 0)])
    names, units = ([own[index] for index in shown] for own in (header, units))
    cells, kinds = list(zip(*(texts[index] for index in shown))), [numeric[index] for index in shown]
    return Panel(table.title, names, cells, kinds, units=units * any(units), keys=max(keys, 1))


def _text(cell: Cell, form: str, factor: float = 1.0) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return format(cell * factor * _PAST_A_TIE, form) if cell or form[-1] == "f" else "0"


def _without_repeats(columns: Sequence[list[str]]) -> None:
    repeated = [row > 0 for column in columns[:1] for row in range(len(column))]
    for column in columns:
        repeated = [same and cell == above for same, cell, above in zip(repeated, column, ["", *column])]
        column[:] = ["" if same else cell for same, cell in zip(repeated, column)]


def _measured(
    measure: Measure, results: Sequence[str], columns: Sequence[Row], numeric: Sequence[bool], digits: int
) -> tuple[list[list[str]], list[str], list[str]]:
    """The cells, each column's unit and, if they differ, each row's. Columns in one unit share their decimals."""
    naming = naming_column(results)
    mixed = [index for index, name in enumerate(results) if name in NAMED and naming is not None]
    texts, units, alike = [list[str]()] * len(columns), [""] * len(columns), defaultdict[object, list[int]](list)
    for index in (index for index in range(len(columns)) if index not in mixed):
        alike[(numeric[index] and dimension_of(results[index])) or index].append(index)
    for indices in alike.values():
        unit, factor = measure.of(results[indices[0]]) if numeric[indices[0]] else ("", 1.0)
        groups = [_scaled(columns[index], factor) for index in indices]
        [form] = steady([[value for group in groups for value in group]], digits)
        for index, group in zip(indices, groups):
            texts[index], units[index] = (
                [_text(cell, form if group else "z.0f", factor) for cell in columns[index]],
                unit,
            )
    if naming is None:
        return texts, units, []
    names = list(map(str, columns[naming]))
    scales = {name: measure.of_row(name, results[naming]) for name in dict.fromkeys(names)}
    # Each response keeps its digits, and so do the components in each unit.
    are_components = results[naming] in ("component", "stress")
    group_of = {name: (are_components and dimension_of(name)) or name for name in scales}
    grouped = defaultdict[object, list[float]](list)
    for index in mixed:
        for name, cell in zip(names, columns[index]):
            grouped[group_of[name]] += _scaled([cell], scales[name][1])
    forms, row_units = (
        dict(zip(grouped, steady(list(grouped.values()), digits, max(digits - 1 - are_components, 3)))),
        [scales[name][0] for name in names],
    )
    for index in mixed:
        texts[index] = [
            _text(cell, forms[group_of[name]], scales[name][1]) for name, cell in zip(names, columns[index])
        ]
        units[index] = row_units[0] * (len(set(row_units)) == 1)
    return texts, units, row_units * (len(set(row_units)) > 1)


def _scaled(cells: Row, factor: float) -> list[float]:
    return [cell * factor for cell in cells if cell and not isinstance(cell, str)]
