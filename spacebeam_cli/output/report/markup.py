"""Tables, figures and paragraphs as HTML."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from matplotlib.figure import Figure

from spacebeam_cli.output.figures import style
from spacebeam_cli.output.formats.fitting import fitted
from spacebeam_cli.output.formats.text import column_widths
from spacebeam_cli.output.tables.panels import panels
from spacebeam_cli.output.tables.table import Panel, Table

Content = str | Table | Figure  # text is HTML already
_ROOMY, _PAGE, _GAP = 112, 140, 2  # characters across the page, in the usual type and in the smallest
_SHORT, _LONG = 6, 18  # rows that stay together; and narrow tables that stand side by side, or else run in columns


def paragraph(text: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if kind else f"<p>{escape(text)}</p>"


class Markup:
    def __init__(self, digits: int | None) -> None:
        self._digits, self._figure_count = digits, 0

    def of(self, contents: Iterable[Content]) -> Iterator[str]:
        for one in contents:
            if isinstance(one, Table):
                for whole in panels(one, self._digits):
                    yield from (_section(*part) for part in fitted(whole, column_widths(whole), _GAP, _PAGE))
            else:
                yield one if isinstance(one, str) else self._figure(one)

    def _figure(self, figure: Figure) -> str:
        self._figure_count += 1
        svg = style.saved(figure, "svg").decode()
        return f"<figure>{re.sub('<[^>]*>', self._inline, svg[svg.index('<svg') :])}</figure>"

    def _inline(self, found: re.Match[str]) -> str:
        """Inside HTML an SVG needs no namespaces, and its ids must differ from the other figures'."""
        tag = re.sub(r' xmlns(:xlink)?="[^"]*"|(?<=<g) id="[^"]*"', "", found[0])
        if tag.startswith(("<path", "<use")):  # a hundredth of a point is fine enough
            tag = re.sub(r' [dxy]="[^"]*"', lambda points: re.sub(r"(?<=\.\d\d)\d+|\n", "", points[0]), tag)
        return re.sub(r'( id="|href="#|url\(#)', rf"\1f{self._figure_count}-", tag)


def _section(panel: Panel, widths: Sequence[float]) -> str:
    def row(tag: str, cells: Sequence[str], kind: str = "") -> str:
        opening = [f'<{tag} class="n">' if numeric else f"<{tag}>" for numeric in panel.numeric]
        content = "".join(f"{start}{escape(cell.strip())}</{tag}>" for start, cell in zip(opening, cells))
        kind = kind or "failed" * ("FAILED" in cells[-3:])
        return (f'<tr class="{kind}">' if kind else "<tr>") + content.replace("\n", "<br>") + "</tr>"

    width = sum(widths) + _GAP * len(widths) or 1
    head = row("th", panel.header) + row("th", panel.units, "units") * bool(panel.units)
    body = "\n".join(row("td", cells) for cells in panel.rows)
    size = f' style="font-size: {max(8 * _ROOMY / width, 6.4):.1f}pt"' if width > _ROOMY else ""
    shares = "".join(f'<col style="width: {100 * (one + _GAP) / width:.0f}%">' for one in widths) * (width > _ROOMY)
    table = f"<table{size}>{shares}\n<thead>{head}</thead>\n<tbody>\n{body}\n</tbody>\n</table>" * bool(panel.rows)
    abreast = min(int(0.93 * _ROOMY / width), 3)
    if len(panel.rows) > _LONG and abreast > 1:
        table = f'<div style="columns: {abreast}">{table}</div>'
    notes = "".join(f"<span>{escape(note.replace('`', ''))}</span> " for note in panel.notes)
    notes = f'<p class="note">{notes}</p>' * bool(notes)
    length = (
        "narrow" if abreast > 1 and 0 < len(panel.rows) <= _LONG else "short" if len(panel.rows) <= _SHORT else "long"
    )
    return f'<section class="{length}">\n<h3>{escape(panel.title)}</h3>\n{table}{notes}\n</section>'
