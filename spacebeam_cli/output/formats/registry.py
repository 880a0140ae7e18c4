"""The table formats. To add one, write a function from a document to its text and list it here."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from spacebeam_cli.output.formats.data import write_csv, write_json
from spacebeam_cli.output.formats.markup import write_latex, write_markdown
from spacebeam_cli.output.formats.text import write_text
from spacebeam_cli.output.tables.table import Document


class Format(NamedTuple):
    write: Callable[[Document], Iterator[str] | bytes]
    extensions: tuple[str, ...]
    one_table: bool = False


def _write_workbook(document: Document) -> bytes:
    from spacebeam_cli.output.formats.workbook import write_workbook

    return write_workbook(document)


FORMATS = {
    "text": Format(write_text, (".txt",)),
    "csv": Format(write_csv, (".csv",), one_table=True),
    "json": Format(write_json, (".json",)),
    "markdown": Format(write_markdown, (".md", ".markdown")),
    "latex": Format(write_latex, (".tex",)),
    "xlsx": Format(_write_workbook, (".xlsx",)),
}
