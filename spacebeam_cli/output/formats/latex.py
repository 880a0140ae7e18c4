"""LaTeX that needs no package. It compiles as it is, and also serves for \\input."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from spacebeam_cli.output.formats.fitting import fitted
from spacebeam_cli.output.formats.latex_text import escaped, width
from spacebeam_cli.output.tables.panels import every_panel
from spacebeam_cli.output.tables.table import Document, Panel

_DIGIT, _PAGE, _GAP = 4.25, 455, 7  # points, in type of 8. A table may overhang a narrow text, but not the paper
_LINES = 25  # in one tabular, which cannot break across pages
_OPENING = r"""\expandafter\ifx\csname @nodocument\endcsname\relax \def\spacebeamend{}\else
\documentclass[a4paper]{article}\oddsidemargin=-2pt \textwidth=456pt \topmargin=-40pt \textheight=700pt
\def\spacebeamend{\end{document}}\begin{document}\fi
"""
_BEGIN = r"""
\noindent\makebox[\linewidth]{\fontsize{8}{10}\selectfont\tabcolsep=%spt
\begin{tabular}[t]{@{}%s@{}}
\hline
"""
_END = "\\hline\n\\end{tabular}\\hfill}\\par\\smallskip\n"


def write_latex(document: Document) -> Iterator[str]:
    yield _OPENING
    yield f"\n\\section*{{\\raggedright {escaped(document.title, True)}}}\n" * bool(document.title)
    yield from map(_paragraph, document.preamble)
    for whole in every_panel(document):
        natural = [max(map(width, column)) for column in zip(*filter(None, (whole.header, whole.units, *whole.rows)))]
        for panel, widths in fitted(whole, natural, _GAP / _DIGIT, _PAGE / _DIGIT):
            yield f"\n\\subsection*{{\\raggedright {escaped(panel.title, True)}}}\n"
            yield from _tabulars(panel, widths)
            yield _paragraph("\n".join(panel.notes).replace("`", ""))
    yield "\n\\spacebeamend\n"


def _paragraph(text: str) -> str:
    return f"\n{{\\raggedright\\noindent {escaped(text, True)}\\par}}\n" * bool(text)


def _tabulars(panel: Panel, widths: Sequence[float]) -> Iterator[str]:
    """Each repeats the header, which holds the columns to the same widths."""
    sides = ["r" if numeric else "l" for numeric in panel.numeric]

    def line(cells: Iterable[str]) -> str:
        return " & ".join(cells) + " \\\\\n"

    def cells_of(row: Sequence[str]) -> Iterator[str]:
        return map(_cell, row, panel.numeric, widths)

    boxes = (
        f"\\makebox[{_DIGIT * one:.1f}pt][{side}]{{{cell}}}"
        for one, side, cell in zip(widths, sides, cells_of(panel.header))
    )
    head = (
        _BEGIN % (_GAP / 2, "".join(sides))
        + line(boxes)
        + line(cells_of(panel.units)) * bool(panel.units)
        + "\\hline\n"
    )
    body, count = "", 0
    for row in panel.rows:
        height = max(
            sum(math.ceil(width(part) / most) or 1 for part in cell.split("\n")) for cell, most in zip(row, widths)
        )
        if body and count + height > _LINES:
            yield head + body + _END
            body, count = "", 0
        body, count = body + line(cells_of(row)), count + height
    yield head + body + _END if body else ""


def _cell(text: str, numeric: bool, room: float) -> str:
    if numeric:
        return f"${text.strip()}$" if re.fullmatch(" *[-+][0-9.]+", text) else escaped(text.strip())
    if width(text) <= room and "\n" not in text:
        return escaped(text)
    return f"\\parbox[t]{{{_DIGIT * room:.1f}pt}}{{\\raggedright {escaped(text, True)}\\strut}}"
