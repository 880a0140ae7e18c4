"""The calculation report: one HTML file that needs nothing else, with a title block and a list of contents."""

import os
import re
from html import escape
from pathlib import Path

from spacebeam_cli import __version__
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.report.chapters import Chapters
from spacebeam_cli.output.report.markup import Markup

_TITLE_BLOCK = {
    "name": "Project",
    "reference": "Reference",
    "revision": "Revision",
    "date": "Date",
    "by": "By",
    "checked": "Checked",
}


def report_page(model: Model, chapters: Chapters, digits: int | None) -> str:
    markup, name = Markup(digits), os.path.basename(model.source)
    with style.styled(in_report=True):
        planned = chapters.planned()
        each = progress.steps(planned.items(), [weight for _, weight in planned.values()])
        made = {subject: list(markup.of(content)) for subject, (content, _) in each}
        # The summary comes first, but is written last, so that it holds every warning.
        made = {"Summary": list(markup.of(chapters.summary()))} | made
    subjects, title = [subject for subject, content in made.items() if content], escape(model.title or name)
    contents = "".join(f'<li><a href="#part{at}">{subject}</a></li>' for at, subject in enumerate(subjects, 1))
    parts = [
        f'<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>{title}</title>',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<style>\n{Path(__file__).with_name('report.css').read_text(encoding='utf-8')}{_footer(model, name)}</style>",
        f"</head>\n<body>\n<h1>{title}</h1>",
        _title_block(model),
        f'<p class="source">Calculated by spacebeam {__version__} from {escape(name)}<br>SHA-256 {model.digest}</p>',
        f"<nav><h3>Contents</h3><ol>{contents}</ol></nav>",
    ]
    for number, subject in enumerate(subjects, 1):
        parts += [f'<h2 id="part{number}">{number}. {subject}</h2>', *made[subject]]
    return "\n".join([*parts, "</body>\n</html>\n"])


def _title_block(model: Model) -> str:
    """What the model leaves out stays blank, to be filled in by hand."""
    cells = (
        f"<div><dt>{label}</dt><dd>{escape(model.project.get(key, ''))}</dd></div>"
        for key, label in _TITLE_BLOCK.items()
    )
    return f'<dl class="title-block">{"".join(cells)}</dl>'


def _footer(model: Model, name: str) -> str:
    revision = f"revision {model.project['revision']}" if model.project.get("revision") else ""
    text = " · ".join(filter(None, (style.short(model.title or name, 60), model.project.get("reference"), revision)))
    quoted = re.sub(r"[^\w .,·-]", lambda found: f"\\{ord(found[0]):06x} ", text)
    return f'@page {{ @bottom-left {{ content: "{quoted}"; font: 8pt sans-serif; }} }}\n'
