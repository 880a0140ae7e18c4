"""Markdown and LaTeX. Users' names are escaped, so that they stay text."""

import re
from collections.abc import Callable, Iterator

from spacebeam_cli.output.tables.table import Document, Panel

_LATEX = {symbol: f"\\{symbol}" for symbol in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # Straight after a row's end these would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_HTML = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|#~$<>&]", lambda found: _HTML.get(found[0], f"\\{found[0]}"), text)


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def _grid(panel: Panel, escape: Callable[[str], str], style: str) -> str:
    from tabulate import tabulate

    if not panel.rows:
        return ""
    rows = [[escape(cell) for cell in row] for row in panel.rows]
    alignments = ["right" if numeric else "left" for numeric in panel.numeric]
    return tabulate(rows, [escape(name) for name in panel.header], style, colalign=alignments, disable_numparse=True)


def _paragraphs(
    document: Document, escape: Callable[[str], str], style: str, title: str, heading: str
) -> Iterator[str]:
    yield title % escape(document.title) if document.title else ""
    yield from map(escape, document.preamble)
    for table in document.each_table():
        for panel in table.panels():
            yield heading % escape(panel.title)
            yield _grid(panel, escape, style)
            yield escape(" ".join(panel.notes))


def _separated(paragraphs: Iterator[str]) -> Iterator[str]:
    return ("\n" * bool(index) + f"{text}\n" for index, text in enumerate(filter(None, paragraphs)))


def write_markdown(document: Document) -> Iterator[str]:
    return _separated(_paragraphs(document, _markdown, "pipe", "# %s", "## %s"))


def write_latex(document: Document) -> Iterator[str]:
    """A fragment for \\input; it needs no package."""
    return _separated(_paragraphs(document, _latex, "latex_raw", r"\section*{%s}", r"\subsection*{%s}"))
