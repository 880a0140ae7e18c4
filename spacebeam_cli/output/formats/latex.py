"""LaTeX that needs no package. It compiles as it is, and also serves for \\input."""

import math
import re
from collections.abc import Iterator, Sequence

from spacebeam_cli.output.formats.fitting import fitted
from spacebeam_cli.output.formats.latex_text import escaped, width
from spacebeam_cli.output.tables.panels import every_panel
from spacebeam_cli.output.tables.table import Document, Panel

_DIGIT, _PAGE, _GAP = 4.25, 455, 7  # points, in type of 8. A table may overhang a narrow text, but not the paper
_LINES = 4  # in one tabular, which cannot break across pages
_OPENING = r"""\expandafter\ifx\csname @nodocument\endcsname\relax \def\spacebeamend{}\else
\documentclass[a4paper]{article}\oddsidemargin=-2pt \textwidth=456pt \topmargin=-40pt \textheight=700pt
\def\spacebeamend{\end{document}}\begin{document}\fi
%% A table is set a few rows at a time, so that it can break; a new page repeats its heading.
\def\spacebeamrows#1{\par\nointerlineskip\noindent\makebox[\linewidth]{\fontsize{8}{10}\selectfont\tabcolsep=%spt
\def\columns{\begin{tabular}[t]}\expandafter\columns\expandafter{\spacebeamcolumns}#1\end{tabular}\hfill}\par}
\def\spacebeamroom#1{\ifinner\else\penalty0
\ifdim\dimexpr\pagegoal-\pagetotal\relax<#1\newpage\spacebeamhead\fi\fi}
""" % (_GAP / 2)


def write_latex(document: Document) -> Iterator[str]:
    yield _OPENING
    yield f"\n\\section*{{\\raggedright {escaped(document.title, True)}}}\n" * bool(document.title)
    yield from map(_paragraph, document.preamble)
    for whole in every_panel(document):
        natural = [max(map(width, column)) for column in zip(*filter(None, (whole.header, whole.units, *whole.rows)))]
        natural = [
            one + 0.8 * numeric for one, numeric in zip(natural, whole.numeric)
        ]  # a minus is wider than a hyphen
        for panel, widths in fitted(whole, natural, _GAP / _DIGIT, _PAGE / _DIGIT):
            yield f"\n\\subsection*{{\\raggedright {escaped(panel.title, True)}}}\n"
            yield from _tabulars(panel, widths) if panel.rows else ()
            yield _paragraph("\n".join(panel.notes).replace("`", ""))
    yield "\n\\spacebeamend\n"


def _paragraph(text: str) -> str:
    return f"\n{{\\raggedright\\noindent {escaped(text, True)}\\par}}\n" * bool(text)


def _tabulars(panel: Panel, widths: Sequence[float]) -> Iterator[str]:
    sides = ["r" if numeric else "l" for numeric in panel.numeric]

    def rows(some: Sequence[Sequence[str]], before: str = "", after: str = "") -> str:
        """Boxes in the first hold the columns to their widths."""
        first, *rest = (list(map(_cell, row, panel.numeric, widths)) for row in some)
        boxes = [f"\\makebox[{_DIGIT * one:.1f}pt][{side}]{{{cell}}}" for one, side, cell in zip(widths, sides, first)]
        lines = "".join(" & ".join(cells) + " \\\\\n" for cells in (boxes, *rest))
        return f"\\spacebeamrows{{{before}\n{lines}{after}}}"

    head = rows(list(filter(None, (panel.header, panel.units))), "\\hline", "\\hline")
    yield f"\\def\\spacebeamcolumns{{@{{}}{''.join(sides)}@{{}}}}\n\\def\\spacebeamhead{{{head}}}\n"
    yield "\\spacebeamhead\\nobreak\n"
    for start in range(0, len(panel.rows), _LINES):
        some = panel.rows[start : start + _LINES]
        height = sum(max(map(_height, row, widths)) for row in some)
        yield f"\\spacebeamroom{{{10 * height + 2}pt}}\n" * bool(start)
        yield rows(some, after="\\hline" * (start + _LINES >= len(panel.rows))) + "\n"
    yield "\\smallskip\n"


def _height(cell: str, room: float) -> int:
    """In lines, at most."""
    return sum(1 + (math.ceil(width(part) / room) if width(part) > room else 0) for part in cell.split("\n"))


def _cell(text: str, numeric: bool, room: float) -> str:
    if numeric:
        return f"${text.strip()}$" if re.fullmatch(" *[-+][0-9.]+", text) else escaped(text.strip())
    if width(text) <= room and "\n" not in text:
        return escaped(text)
    return f"\\parbox[t]{{{_DIGIT * room:.1f}pt}}{{\\raggedright {escaped(text, True)}\\strut}}"
