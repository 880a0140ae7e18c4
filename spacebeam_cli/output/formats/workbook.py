"""An Excel workbook, with a sheet for each table."""

import io
import tempfile
from datetime import datetime
from itertools import chain, islice
from typing import Any

import xlsxwriter

from spacebeam_cli.model.model import Units
from spacebeam_cli.output.files import OutputError
from spacebeam_cli.output.streams import printable
from spacebeam_cli.output.tables.table import Document, Table
from spacebeam_cli.output.tables.units import naming_column, unit_of

ROWS, COLUMNS = 1_048_575, 16_383  # that a sheet holds, less the header and the units


def write_workbook(document: Document) -> bytes:
    stream, units = io.BytesIO(), Units(**given) if (given := document.facts.get("units")) else None
    try:
        with tempfile.TemporaryDirectory() as scratch:
            book = xlsxwriter.Workbook(stream, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
            # A fixed date gives the same bytes on every run.
            book.set_properties({"title": printable(document.title), "created": datetime(2000, 1, 1)})
            for table in document.each_table():
                _add_sheets(book, table, units)
            about = book.add_worksheet("about")
            notes = (f"{table.name}: {note}" for table in document.tables for note in table.notes)
            for row, line in enumerate(filter(None, (document.title, *document.preamble, *notes))):
                about.write_string(row, 0, printable(line))
            book.close()
    except (OSError, xlsxwriter.exceptions.FileCreateError) as error:
        raise OutputError(f"cannot make the workbook ({error}); make room in the temporary folder") from None
    return stream.getvalue()


def _add_sheets(book: Any, table: Table, units: Units | None) -> None:
    """A table that is too long goes on in further sheets."""
    if len(table.columns) > COLUMNS:
        raise OutputError(f"table {table.name} is too wide for a sheet; write it as CSV")
    header = [
        f"{name} [{unit}]" if (unit := unit_of(result, units)) else name
        for name, result in zip(table.columns, table.results)
    ]
    naming = naming_column(table.columns) if units else None
    header += ["unit"] * (naming is not None)
    rows, bold, count = iter(table.rows), book.add_format({"bold": True, "bottom": 1}), 0
    while (first := list(islice(rows, min(200, ROWS)))) or not count:
        count += 1
        sheet = book.add_worksheet(table.name + f" {count}" * (count > 1))
        sheet.freeze_panes(1, table.keys)
        for at, name in enumerate(header):
            texts = [row[at] for row in first if at < len(row) and isinstance(row[at], str)]
            sheet.set_column(at, at, min(max(12, 3 + max(map(len, map(str, [name, *texts])))), 60))
            sheet.write_string(0, at, printable(name), bold)
        line = 0
        for line, row in enumerate(chain(first, islice(rows, ROWS - len(first))), 1):
            for at, cell in enumerate(row if naming is None else (*row, unit_of(str(row[naming]), units) or None)):
                if isinstance(cell, str):
                    sheet.write_string(line, at, printable(cell))
                elif cell is not None:
                    sheet.write_number(line, at, cell + 0)
        sheet.autofilter(0, 0, line, len(header) - 1)
