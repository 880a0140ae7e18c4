"""The table formats. To add one, write a function from a document to its text and list it here."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from spacebeam_cli.output.data_formats import write_csv, write_json
from spacebeam_cli.output.markup_formats import write_latex, write_markdown
from spacebeam_cli.output.table import Document
from spacebeam_cli.output.text_format import write_text


class Format(NamedTuple):
    write: Callable[[Document], Iterator[str]]
    extensions: tuple[str, ...]
    one_table: bool = False


FORMATS = {
    "text": Format(write_text, (".txt",)),
    "csv": Format(write_csv, (".csv",), one_table=True),
    "json": Format(write_json, (".json",)),
    "markdown": Format(write_markdown, (".md", ".markdown")),
    "latex": Format(write_latex, (".tex",)),
}
