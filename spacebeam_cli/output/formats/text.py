"""Plain text. Columns are aligned here because tabulate would take longer than the analysis."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from spacebeam_cli.output.formats.fitting import fitted
from spacebeam_cli.output.tables.panels import every_panel
from spacebeam_cli.output.tables.table import Document, Panel

WIDTH = 120


def write_text(document: Document) -> Iterator[str]:
    heading = _prose(filter(None, (document.title, *document.preamble)))
    yield "".join(f"{line}\n" for line in heading)
    separator = "\n" * bool(heading)
    for whole in every_panel(document):
        whole = _on_decimal_points(whole) if whole.gap > 1 else whole
        for panel, widths in fitted(whole, column_widths(whole), whole.gap, WIDTH):
            parts = [_prose([panel.title]), _grid(panel, list(map(int, widths))), _prose(panel.notes)]
            yield separator + "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"
            separator = "\n"


def _prose(paragraphs: Iterable[str]) -> list[str]:
    return [line for text in paragraphs for line in _wrapped(text, WIDTH)]


def _wrapped(text: str, width: int) -> list[str]:
    lines = []
    for line in text.split("\n"):
        room = width if line.isascii() else width // max(1, *map(_width, line))
        lines += [line] if _width(line) <= width else textwrap.wrap(line, room, break_on_hyphens=False)
    return lines


def _on_decimal_points(panel: Panel) -> Panel:
    def aligned(cells: Sequence[str]) -> list[str]:
        tails = [len(cell.lstrip("-+0123456789")) for cell in cells]
        longest = max(tails)
        return [cell + " " * (longest - tail) for cell, tail in zip(cells, tails)]

    columns = (aligned(cells) if numeric else cells for cells, numeric in zip(zip(*panel.rows), panel.numeric))
    return panel._replace(rows=list(zip(*columns)))


def column_widths(panel: Panel) -> list[int]:
    heads = zip_longest(panel.header, panel.units, fillvalue="")
    return [
        max(_width(name) + 2 * (panel.gap == 1 and bool(name)), _width(unit), _widest(cells))
        for (name, unit), cells in zip(heads, zip(*panel.rows))
    ]


def _widest(cells: Sequence[str]) -> int:
    whole = "\n".join(cells)
    return max(map(len if whole.isascii() else _width, whole.split("\n")))


def _grid(panel: Panel, widths: Sequence[int]) -> list[str]:
    gap, lines = " " * panel.gap, []
    plain = gap.join(f"%{'-' * (not numeric)}{width}s" for width, numeric in zip(widths, panel.numeric))
    length = sum(widths) + panel.gap * (len(widths) - 1)
    for row in filter(None, (panel.header, panel.units, ["-" * width for width in widths], *panel.rows)):
        if len(line := plain % tuple(row)) == length and line.isascii() and "\n" not in line:
            lines.append(line.rstrip())
            continue
        for cells in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            room = (" " * (width - _width(cell)) for cell, width in zip(cells, widths))
            padded = (own + cell if numeric else cell + own for cell, own, numeric in zip(cells, room, panel.numeric))
            lines.append(gap.join(padded).rstrip())
    return lines


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(one) else 1 + (unicodedata.east_asian_width(one) in "WF") for one in text)
