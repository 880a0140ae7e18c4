"""The table formats. To add one, write a function from a document to its text and list it here."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from spacebeam_cli.output.tables.table import Document


class Format(NamedTuple):
    module: str  # imported only when it is used, so that help is instant
    function: str
    extensions: tuple[str, ...]
    one_table: bool = False
    for_people: bool = False

    def write(self, document: "Document") -> Iterator[str] | bytes:
        content: Iterator[str] | bytes = getattr(import_module(f"{__package__}.{self.module}"), self.function)(document)
        return content


FORMATS = {
    "text": Format("text", "write_text", ("txt",), for_people=True),
    "csv": Format("data", "write_csv", ("csv",), one_table=True),
    "json": Format("data", "write_json", ("json",)),
    "markdown": Format("markdown", "write_markdown", ("md", "markdown"), for_people=True),
    "latex": Format("latex", "write_latex", ("tex",), for_people=True),
    "xlsx": Format("workbook", "write_workbook", ("xlsx",)),
}
