"""Markdown. Users' names are escaped, so that they stay text."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from spacebeam_cli.output.tables.panels import every_panel
from spacebeam_cli.output.tables.table import Document, Panel

_HTML = {"<": "&lt;", ">": "&gt;", "&": "&amp;", "\n": "<br>"}


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|#~$<>&\n]", lambda found: _HTML.get(found[0], f"\\{found[0]}"), text)


def _grid(panel: Panel) -> str:
    from tabulate import tabulate

    if not panel.rows:
        return ""
    header = [_escaped(f"{name} ({unit})" if unit else name) for name, unit in zip_longest(panel.header, panel.units)]
    alignments = ["right" if numeric else "left" for numeric in panel.numeric]
    rows = [list(map(_escaped, row)) for row in panel.rows]
    return tabulate(rows, header, "pipe", colalign=alignments, disable_numparse=True)


def _paragraphs(document: Document) -> Iterator[str]:
    yield f"# {_escaped(document.title)}" * bool(document.title)
    yield from map(_escaped, document.preamble)
    for panel in every_panel(document):
        yield from (f"## {_escaped(panel.title)}", _grid(panel), _escaped("\n".join(panel.notes).replace("`", "")))


def write_markdown(document: Document) -> Iterator[str]:
    return ("\n" * bool(index) + f"{text}\n" for index, text in enumerate(filter(None, _paragraphs(document))))
