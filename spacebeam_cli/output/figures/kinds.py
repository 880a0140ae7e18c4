"""The figures of results, chosen for the structure. Outside a report, the first of a list holds the most."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import STRESSES
from spacebeam_cli.numerics.arrays import largest, without_round_off
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.coloured_figure import coloured_figures
from spacebeam_cli.output.figures.curves import diagrams_of, influence_diagram
from spacebeam_cli.output.figures.frame_figures import forces_on_frame
from spacebeam_cli.output.figures.girders import MOST_GIRDERS, girders_of, runs
from spacebeam_cli.output.figures.unfolded import Quantity, girders_figure, row_count, unfolded_figures
from spacebeam_cli.output.tables.focus import EVERYTHING, Focus, Quantities
from spacebeam_cli.output.tables.influence import unit_load_line
from spacebeam_cli.output.tables.summary import is_large_deck
from spacebeam_cli.results.results import Results

MOST_INFLUENCE_LINES = 12
_GIRDERS_IN_A_FIGURE, _SMALL_FRAME, _MOST_UNFOLDED = 3, 16, 80
_BAND = "largest (solid) and smallest (dashed)"


def force_figures(results: Results, case: str, focus: Focus = EVERYTHING) -> list[Figure]:
    """For a case with no single answer, the band between its extremes."""
    model, single = results.model, results.model.is_single(case)
    drawn = focus.of(Kind.SECTION_FORCE, *[Kind.WARPING_FORCE] * model.warps, *[Kind.PRESSURE] * model.has_beds)
    if focus.components:
        drawn = focus.of(*dict.fromkeys(map(Kind, drawn.kinds)), Kind.SPAN_MOVEMENT)
    subject = (
        f"{'Movements' if Kind(drawn.kinds[0]) == Kind.SPAN_MOVEMENT else 'Section forces'}, case {case}"
        if single
        else f"Envelope, case {case}"
    )
    figures = _figures(results, case, subject, focus.spans or model.flexible_spans, drawn, focus)
    return figures or [_empty(model, subject, "All these results are zero.")]


def stress_figures(results: Results, case: str, focus: Focus = EVERYTHING) -> list[Figure]:
    """The band between the worst fibres."""
    model, subject = results.model, f"Stresses at the worst fibres, case {case}"
    stressed = set(results.fibres.spans_with("sigma"))
    shown = [span for span in focus.spans or model.flexible_spans if span in stressed]
    if not shown:
        raise ModelError(f"{model.source}: no section here has fibres; give one a `shape`, a `profile` or `fibres`")
    has_shear = set(shown) <= set(results.fibres.spans_with("tau"))
    drawn = focus.of(Kind.STRESS).only(STRESSES[: 1 + has_shear])
    figures = _figures(results, case, subject, shown, drawn, focus) if drawn.names else []
    return figures or [_empty(model, subject, "All these stresses are zero.")]


def _figures(
    results: Results, case: str, subject: str, spans: Sequence[int], drawn: Quantities, focus: Focus
) -> list[Figure]:
    """Girders are unfolded, a small frame has its diagrams on it, and other members are coloured."""
    model, figures = results.model, list[Figure]()
    banded = subject + f": {_BAND}" * (not model.is_single(case) or Kind(drawn.kinds[0]) == Kind.STRESS)
    girders = _girders(model, spans, bool(focus.spans))
    if len(girders) == 1:
        quantities = _diagrams(results, case, girders, drawn, by_bay=True)
        figures += unfolded_figures(model, banded, girders[0], quantities) if quantities else []
    elif girders:
        main = drawn if focus.components else drawn.only(_main_results(model, girders))
        quantities = _diagrams(results, case, girders, main)
        figures += [
            girders_figure(model, banded, own, page)
            for page in (style.pages(quantities, 2) if quantities else ())
            for own in style.pages(girders, _GIRDERS_IN_A_FIGURE)
        ]
    elif len(spans) <= _SMALL_FRAME and not all(model.spans[span].truss for span in spans):
        quantities = _diagrams(results, case, [[span] for span in spans], drawn)
        return [forces_on_frame(model, banded, page) for page in (style.pages(quantities, 2) if quantities else ())]
    rest = sorted(set(spans) - {span for girder in girders for span in girder})
    if figures and not style.is_in_report():
        return figures
    bars = [span for span in rest if model.spans[span].truss]
    is_lean = is_large_deck(results, [case], focus)
    beams = ("Vz", "My", "sigma") if is_lean else ("N", "My", "sigma", *["Mz"] * (not girders))
    parts = [(bars, ("N", "sigma"), ", in the bars"), (sorted(set(rest) - set(bars)), beams, ", in the other members")]
    for own, names, which in parts if style.is_in_report() or bars == rest else [(rest, beams, "")]:
        if own and (main := drawn.only(focus.components or names)).names:
            figures += coloured_figures(results, case, subject + which * (len(own) < len(spans)), own, main)
    return figures


def _girders(model: Model, spans: Sequence[int], are_named: bool) -> list[list[int]]:
    """Named spans that form no girders are laid end to end, in the order given."""
    if not are_named:
        chosen = set(spans)
        return [own for girder in girders_of(model) if (own := [span for span in girder if span in chosen])]
    if all(model.spans[span].truss for span in spans):
        return []
    found = runs(model, spans)
    are_long = all(len(run) > 1 or model.spans[run[0]].via for run in found)
    if 1 < len(found) <= MOST_GIRDERS and are_long and sum(map(len, found)) == len(spans):
        return found
    return [list(spans)] if len(spans) <= _MOST_UNFOLDED else []


def _main_results(model: Model, girders: Sequence[Sequence[int]]) -> list[str]:
    """Those that size the girders of a deck."""
    spans = [model.spans[span] for girder in girders for span in girder]
    is_arched = any(abs(span.curve.axes_at(0)[0][2]) > 0.2 for span in spans) or any(span.truss for span in model.spans)
    is_twisted = any(span.curve.sweep for span in spans) and not (model.warps or model.plane or is_arched)
    return ["My", "N" if is_arched else "Vz", *["T"] * is_twisted, "sigma"]


def _diagrams(
    results: Results, case: str, groups: Sequence[Sequence[int]], drawn: Quantities, by_bay: bool = False
) -> list[Quantity]:
    sags = results.sagging_positive
    remarks = {
        "My": f"on the tension side; {'sagging' if sags else 'hogging'} is positive",
        "Mz": "on the tension side, with local +y upwards",
    }
    return [
        Quantity(
            name := drawn.names[index],
            style.as_read(results.model, Kind(drawn.kinds[index]), int(drawn.components[index]))[0],
            diagram,
            remarks.get(name, ""),
            name == "Mz" or (name == "My" and sags),
        )
        for index, diagram in diagrams_of(results, case, groups, drawn, by_bay).items()
    ]


def _empty(model: Model, subject: str, reason: str) -> Figure:
    figure = style.new_figure(model.title, subject, 0.8)
    figure.text(0.5, 0.3, reason, ha="center")
    return figure


def lines_worth_drawing(results: Results, responses: Sequence[str]) -> list[str]:
    """The first few that are not zero everywhere."""
    first = responses[: 5 * MOST_INFLUENCE_LINES]
    lines = [text for text, areas in zip(first, results.influence(first).areas.swapaxes(0, 1)) if areas.any()]
    return (lines or [first[0]])[: MOST_INFLUENCE_LINES if row_count(len(results.model.influence.spans)) == 1 else 3]


def influence_figures(results: Results, responses: Sequence[str]) -> list[Figure]:
    model, quantities = results.model, []
    for text, response in zip(responses, results.responses(responses)):
        diagram, areas = influence_diagram(results, text)
        positive, negative = map(style.figure_number, without_round_off(areas.sum(axis=0), 1e-6 * largest(areas)))
        unit = f"{style.result_unit(model, response.kind, response.component)} per {style.unit(model, 1, 0)}"
        remark = f"areas A: {positive} positive, {negative} negative"
        quantities.append(Quantity(text, unit, diagram, remark, areas=areas))
    return unfolded_figures(model, f"Influence lines. {unit_load_line(model)}", model.influence.spans, quantities)
