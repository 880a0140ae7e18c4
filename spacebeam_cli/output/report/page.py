"""The calculation report: one HTML file that needs nothing else."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain
from pathlib import Path

from matplotlib.figure import Figure

from spacebeam_cli import __version__
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import REACTIONS
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import flexible_spans, unfolded_order
from spacebeam_cli.output.figures.frame_figures import deflection_figure
from spacebeam_cli.output.figures.kinds import force_figures, influence_figures, lines_worth_drawing, stress_figures
from spacebeam_cli.output.figures.mode_figure import mode_figure
from spacebeam_cli.output.figures.model_figure import model_figure
from spacebeam_cli.output.figures.section_figure import is_drawable, section_figure
from spacebeam_cli.output.figures.tendon_figure import tendon_figure
from spacebeam_cli.output.tables import heading
from spacebeam_cli.output.tables.bearings import bearings_table
from spacebeam_cli.output.tables.checks import checks_table
from spacebeam_cli.output.tables.effort import efforts
from spacebeam_cli.output.tables.envelopes import EnvelopeTables
from spacebeam_cli.output.tables.influence import ordinates_table, unit_load_line
from spacebeam_cli.output.tables.inputs import input_tables
from spacebeam_cli.output.tables.modes import buckling_table, checked, modes_table
from spacebeam_cli.output.tables.places import joint_places
from spacebeam_cli.output.tables.statics import StaticTables, extremes_table
from spacebeam_cli.output.tables.stresses import peak_stresses_table
from spacebeam_cli.output.tables.table import Panel, Row, Table
from spacebeam_cli.output.tables.tendons import jacking_table, tendons_table
from spacebeam_cli.results.results import Results

_MOST_INFLUENCE_ROWS = 600
_AXES = (
    "A span's local x runs from its first joint to its second. Local y is horizontal, to the left, unless the span is "
    "rolled, and z completes the right-handed set. Reactions and movements are in global axes. Plane sections remain "
    "plane and movements are small. A section keeps its shape; if it warps, its torsion is Vlasov's."
)


class Report:
    def __init__(self, results: Results, cases: Sequence[str], responses: Sequence[str], divisions: int | None) -> None:
        self._results, self._model, self._cases = results, results.model, cases
        self._responses, self._divisions, self._figure_count = responses, divisions, 0
        self._single = list(filter(self._model.is_single, cases))
        self._enveloped = [case for case in cases if case not in self._single]
        self._designed = [case for case in cases if case in self._model.combinations] or cases

    def html(self) -> str:
        model, name = self._model, os.path.basename(self._model.source)
        statics = StaticTables(self._results, self._cases, 1)
        efforts(self._results, self._cases, ["extremes", *["peak-stresses"] * model.wants_stresses], 1, 0, 1)
        assumed = heading.units_line(model.units), heading.assumptions(model), heading.SIGNS, _AXES
        # Each is made only as it is read, and has a guess at its share of the time.
        chapters: dict[str, tuple[Iterable[str], float]] = {
            "Input": (chain(self._figures(self._drawings()), _tables(input_tables(model))), 1),
            "Assumptions and signs": (map(_paragraph, assumed), 0),
            "Tendons": (self._tendons(), len(model.tendons) / 3),
            "Static loads": (self._statics(), 2 * len(self._single)),
            "Influence lines": (self._influence(), 2),
            "Envelopes": (self._envelopes(), 4 * len(self._enveloped)),
            "Stresses": (self._stresses(), 4 * len(self._designed) * model.wants_stresses),
            "Vibration and buckling": (self._modes(), sum(bool(check.subject) for check in model.checks)),
            "Bearings": (self._bearings(), 0.1),
            "Equilibrium": (_tables(one for one in (statics.totals(), statics.equilibrium()) if one.rows), 0.1),
        }
        with style.styled():
            each = progress.steps(chapters.items(), [weight for _, weight in chapters.values()])
            sections = {subject: list(content) for subject, (content, _) in each}
            # Written last, so that it holds every warning.
            sections = {"Summary": list(self._summary())} | sections
        title = escape(model.title or name)
        css = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
        parts = [
            f'<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>{title}</title>',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<style>\n{css}</style>\n</head>\n<body>\n<h1>{title}</h1>",
            f'<p class="source">Calculated by spacebeam {__version__} from {escape(name)}',
            f"<br>SHA-256 {model.digest}</p>",
        ]
        for number, (subject, content) in enumerate(((key, value) for key, value in sections.items() if value), 1):
            parts += [f"<h2>{number}. {subject}</h2>", *content]
        return "\n".join([*parts, "</body>\n</html>\n"])

    def _drawings(self) -> Iterator[Figure]:
        model = self._model
        yield model_figure(model, None)
        drawn = list(filter(is_drawable, model.sections())) if model.wants_stresses else []
        yield from (section_figure(model.title, model.units, drawn[at : at + 6]) for at in range(0, len(drawn), 6))

    def _modes(self) -> Iterator[str]:
        for subject, table in (("frequency", modes_table), ("buckling", buckling_table)):
            if any(check.subject == subject for check in self._model.checks):
                yield from _tables([table(found := checked(self._results, subject))])
                yield from self._figures(mode_figure(self._model, one, subject == "buckling") for one in found)

    def _bearings(self) -> Iterator[str]:
        if self._model.bearings and self._cases:
            yield from _tables([bearings_table(self._results, self._designed)])

    def _tendons(self) -> Iterator[str]:
        if names := list(self._model.tendons):
            yield from self._figures(tendon_figure(self._model, names[at : at + 3]) for at in range(0, len(names), 3))
            yield from _tables([jacking_table(self._model), tendons_table(self._model, 4)])

    def _stresses(self) -> Iterator[str]:
        if self._model.wants_stresses and self._cases and self._results.fibres.spans_with("sigma"):
            for case in progress.steps(self._designed):
                yield from self._figures(stress_figures(self._results, case, paged=True))
            yield from _tables([peak_stresses_table(self._results, self._designed)])

    def _summary(self) -> Iterator[str]:
        verdicts = self._results.verdicts
        if unmet := sum(not verdict.met for verdict in verdicts):
            yield _paragraph(f"Not met: {unmet} of {len(verdicts)} checks.", "verdict failed")
        else:
            yield _paragraph(
                f"All checks are met ({len(verdicts)})." if verdicts else "The model sets no checks.", "verdict"
            )
        yield from _tables([checks_table(verdicts)] if verdicts else [])
        yield from _tables([self._governing()] if self._cases else [])
        for label, remarks in (("Warning", self._results.warnings), ("Note", self._results.notes)):
            for remark in remarks:
                yield _paragraph(
                    f"{label}: {remark.replace(self._model.source, os.path.basename(self._model.source))}", "remark"
                )

    def _governing(self) -> Table:
        """The largest and smallest of each result, over all places and combinations; a part alone never acts."""
        found: dict[str, list[tuple[float, str, str]]] = {}
        for case, span, name, high, x_high, low, x_low, *_ in extremes_table(self._results, self._designed).rows:
            for value, x in ((high, x_high), (low, x_low)):
                found.setdefault(str(name), []).append((float(value or 0), f"{span} at {x:.5g}", str(case)))
        [joints], probes, _ = joint_places(self._model, Kind.REACTION)
        for case in self._designed:
            for bound in self._results.bounds(case).values():
                for joint, six in zip(joints, bound(probes).reshape(-1, 6).tolist()):
                    for name, value in zip(REACTIONS, six):
                        found.setdefault(f"reaction {name}", []).append((value, str(joint), case))
        rows: list[Row] = []
        for name, values in found.items():
            high_one, low_one = (pick(values, key=lambda one: float(f"{one[0]:.9g}")) for pick in (max, min))
            kind = next(kind for kind in Kind if name.split()[-1] in kind.components)
            unit = style.result_unit(self._model, kind, kind.components.index(name.split()[-1]))
            rows.append(
                (name, unit, *(cell for one in (high_one, low_one) for cell in (one if one[0] else (0, None, None))))
            )
        columns = ("result", "unit", "largest", "place", "case", "smallest", "place", "case")
        return Table("governing", "What governs", columns, rows, keys=0, only_if=("largest", "smallest"), number="%.5g")

    def _forces(self, case: str) -> list[Figure]:
        """A deck on piers is drawn unfolded as well as on the frame."""
        figures, shown = force_figures(self._results, case, paged=True), flexible_spans(self._model)
        deck = max((moving.lane.spans for moving in self._model.moving.values()), key=len, default=())
        if deck and case in self._single and unfolded_order(self._model, shown) is None:
            figures += force_figures(self._results, case, deck, paged=True)
        return figures

    def _statics(self) -> Iterator[str]:
        for case in progress.steps(self._single):
            loaded = [model_figure(self._model, case)] if case in self._model.loads else []
            yield from self._figures([*loaded, *self._forces(case), deflection_figure(self._results, case)])
        if self._single:
            tables = StaticTables(self._results, self._single, 1)
            yield from _tables(
                [
                    tables.redundants(),
                    tables.reactions(),
                    *[tables.gaps()] * self._model.has_one_way_parts,
                    tables.extremes(),
                ]
            )

    def _influence(self) -> Iterator[str]:
        try:
            result = self._results.influence(self._responses or None, self._divisions)
        except ModelError as error:
            if self._responses or self._model.influence.given:
                raise
            yield _paragraph(f"None are given: {str(error).removeprefix(f'{self._model.source}: ')}.")
            return
        yield _paragraph(unit_load_line(self._model))
        drawn = lines_worth_drawing(self._results, result.responses)
        if len(drawn) < len(result.responses):
            yield _paragraph(f"{len(drawn)} of {len(result.responses)} lines are drawn.")
        yield from self._figures(influence_figures(self._results, drawn, paged=True))
        if len(result.spans) * len(result.responses) > _MOST_INFLUENCE_ROWS:
            yield _paragraph("The tables hold the lines that are drawn; spacebeam influence writes them all.")
            result = self._results.influence(drawn, self._divisions)
        yield from _tables([ordinates_table(self._results, result)])

    def _envelopes(self) -> Iterator[str]:
        for case in progress.steps(self._enveloped):
            yield from self._figures(self._forces(case))
            tables = EnvelopeTables(self._results, [case], 1, self._results.responses(self._responses))
            yield from _tables([tables.extremes(), tables.responses()])

    def _figures(self, figures: Iterable[Figure]) -> Iterator[str]:
        for figure in figures:
            self._figure_count += 1
            svg = style.saved(figure, "svg").decode()
            # Inside HTML an SVG needs no namespaces, and its ids must differ from the other figures'.
            svg = re.sub(r"<[^>]*>", lambda tag: _own_ids(tag[0], self._figure_count), svg[svg.index("<svg") :])
            yield f"<figure>{svg}</figure>"


def _own_ids(tag: str, number: int) -> str:
    tag = re.sub(r' xmlns(:xlink)?="[^"]*"|(?<=<g) id="[^"]*"', "", tag)
    return re.sub(r'( id="|href="#|url\(#)', rf"\1f{number}-", tag)


def _paragraph(text: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if kind else f"<p>{escape(text)}</p>"


def _tables(tables: Iterable[Table]) -> list[str]:
    return [_panel(part) for table in tables for panel in table.panels() for part in _to_page_width(panel)]


def _to_page_width(panel: Panel) -> Iterator[Panel]:
    """Only an influence table with many divisions is wider than the page."""
    if len(panel.header) <= 13:
        yield panel
        return
    for start in range(1, len(panel.header), 11):
        shown = [0, *range(start, min(start + 11, len(panel.header)))]
        header, *rows = ([line[index] for index in shown] for line in (panel.header, *panel.rows))
        yield Panel(panel.title + " (continued)" * (start > 1), header, rows, [panel.numeric[index] for index in shown])


def _panel(panel: Panel) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        opening = [f'<{tag} class="n">' if numeric else f"<{tag}>" for numeric in panel.numeric]
        failed = ' class="failed"' * ("FAILED" in cells[-3:])
        content = "".join(f"{start}{escape(cell.strip())}</{tag}>" for start, cell in zip(opening, cells))
        return f"<tr{failed}>{content}</tr>"

    body = "\n".join(row("td", cells) for cells in panel.rows)
    table = f"<table>\n<thead>{row('th', panel.header)}</thead>\n<tbody>\n{body}\n</tbody>\n</table>" * bool(panel.rows)
    notes = _paragraph(" ".join(panel.notes).replace("`", ""), "note") * bool(panel.notes)
    length = "short" if len(panel.rows) <= 25 else "long"
    return f'<section class="{length}">\n<h3>{escape(panel.title)}</h3>\n{table}{notes}\n</section>'
