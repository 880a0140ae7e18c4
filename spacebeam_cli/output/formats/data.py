"""CSV and JSON, for programs. Both are written a few rows at a time."""

import re
from collections.abc import Iterator
from functools import lru_cache

from spacebeam_cli.output.tables.table import Cell, Document, Row

_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


@lru_cache(maxsize=65536)
def _csv_text(text: str | None) -> str:
    if not text:
        return ""
    # A spreadsheet would run a name such as =A1 as a formula; the apostrophe keeps it text.
    if text.lstrip()[:1] in ("=", "+", "-", "@") and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def write_csv(document: Document) -> Iterator[str]:
    [table] = document.tables
    yield csv_line(table.columns)
    if hasattr(table.rows, "written"):
        yield from ("\n".join(map(",".join, rows)) + "\n" for rows in table.rows.written(_csv_cells))
    else:
        yield from map(csv_line, table.rows)


def csv_line(cells: Row) -> str:
    return ",".join(_csv_cells(cells)) + "\n"


def _csv_cells(cells: Row) -> list[str]:
    return [
        _csv_text(cell) if cell is None or isinstance(cell, str) else f"{cell:.10g}" if cell else "0" for cell in cells
    ]


def write_json(document: Document) -> Iterator[str]:
    import json

    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    yield "{\n"
    for key, value in {"title": document.title, **document.facts}.items():
        yield f"  {encode(key)}: {encode(value)},\n"
    yield '  "tables": {'
    for count, table in enumerate(document.each_table()):
        yield f"{',' * bool(count)}\n    {encode(table.name)}: ["
        # A user's label may equal one of our own column names.
        keys = [name + ":" * (name in table.columns[: min(at, table.keys)]) for at, name in enumerate(table.columns)]
        for index, row in enumerate(table.rows):
            yield f"{',' * bool(index)}\n      {encode(dict(zip(keys, map(_unsigned_zero, row))))}"
        yield "\n    ]"
    yield "\n  }\n}\n"


def _unsigned_zero(cell: Cell) -> Cell:
    return cell + 0.0 if isinstance(cell, float) else cell
