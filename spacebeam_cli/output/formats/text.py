"""Plain text. Columns are aligned here because tabulate would take longer than the analysis."""

import unicodedata
from collections.abc import Iterator, Sequence

from spacebeam_cli.output.tables.table import Document, Panel


def write_text(document: Document) -> Iterator[str]:
    heading = [line for line in (document.title, *document.preamble) if line]
    yield "".join(f"{line}\n" for line in heading)
    separator = "\n" * bool(heading)
    for table in document.each_table():
        for panel in table.panels():
            parts = [[panel.title], _grid(panel), panel.notes]
            yield separator + "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"
            separator = "\n"


def _grid(panel: Panel) -> list[str]:
    columns = []
    for name, cells, numeric in zip(panel.header, zip(*panel.rows), panel.numeric):
        columns.append(_padded([name, *(_on_decimal_point(cells) if numeric and panel.gap > 1 else cells)], numeric))
    return [(" " * panel.gap).join(line).rstrip() for line in zip(*columns)]


def _on_decimal_point(cells: Sequence[str]) -> list[str]:
    tails = [len(cell.lstrip("-+0123456789")) for cell in cells]
    longest = max(tails)
    return [cell + " " * (longest - tail) for cell, tail in zip(cells, tails)]


def _padded(cells: list[str], to_the_right: bool) -> list[str]:
    """The header, a rule and the cells, all of one width."""
    sizes = [len(cell) if cell.isascii() else _display_width(cell) for cell in cells]
    width = max(*sizes, sizes[0] + 2 * to_the_right)
    padded = [
        " " * (width - size) + cell if to_the_right else cell + " " * (width - size) for cell, size in zip(cells, sizes)
    ]
    return [padded[0], "-" * width, *padded[1:]]


def _display_width(text: str) -> int:
    return sum(0 if unicodedata.combining(one) else 1 + (unicodedata.east_asian_width(one) in "WF") for one in text)
