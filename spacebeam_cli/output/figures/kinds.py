"""The figures of results. Each function makes one figure or, with `paged`, as many as A4 pages need."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import largest, without_round_off
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import Diagram, diagrams_of, flexible_spans, influence_diagram, unfolded_order
from spacebeam_cli.output.figures.frame_figures import forces_on_frame
from spacebeam_cli.output.figures.unfolded import Quantity, row_count, unfolded_figure
from spacebeam_cli.output.tables.influence import unit_load_line
from spacebeam_cli.output.tables.places import Quantities
from spacebeam_cli.results.results import Results

MOST_INFLUENCE_LINES = 12
_PANELS_ON_A_PAGE = 6
_REMARKS = {"My": "on the tension side; hogging is positive", "Mz": "on the tension side, with local +y upwards"}
_BAND = "largest (solid) and smallest (dashed)"


def force_figures(results: Results, case: str, spans: Sequence[int] = (), paged: bool = False) -> list[Figure]:
    """For a case with no single answer, the band between its extremes. Named spans are always unfolded."""
    model, shown = results.model, spans or flexible_spans(results.model)
    drawn = Quantities.of(Kind.SECTION_FORCE, *[Kind.WARPING_FORCE] * model.warps, *[Kind.PRESSURE] * model.has_beds)
    diagrams = diagrams_of(results, case, shown, drawn)
    order, single = spans or unfolded_order(model, shown), model.is_single(case)
    subject = f"Section forces, case {case}" if single else f"Envelope, case {case}: {_BAND}"
    if not diagrams:
        return [_empty(model, subject, "All section forces are zero.")]
    quantities = _labelled(model, drawn, diagrams)
    if order is None and single:
        return [forces_on_frame(model, subject, quantities)]
    return _pages(model, subject, order or shown, quantities, paged)


def stress_figures(results: Results, case: str, spans: Sequence[int] = (), paged: bool = False) -> list[Figure]:
    """The band between the worst fibres."""
    model, subject = results.model, f"Stresses, case {case}: {_BAND} of all fibres"
    stressed = set(results.fibres.spans_with("sigma"))
    shown = [span for span in spans or flexible_spans(model) if span in stressed]
    if not shown:
        raise ModelError(f"{model.source}: no section here has fibres; give one a `shape`, a `profile` or `fibres`")
    count = 1 + (set(shown) <= set(results.fibres.spans_with("tau")))
    drawn = Quantities(np.full(count, Kind.STRESS), np.arange(count))
    if not (quantities := _labelled(model, drawn, diagrams_of(results, case, shown, drawn))):
        return [_empty(model, subject, "All stresses are zero.")]
    return _pages(model, subject, (None if spans else unfolded_order(model, shown)) or shown, quantities, paged)


def _labelled(model: Model, drawn: Quantities, diagrams: Mapping[int, Diagram]) -> list[Quantity]:
    return [
        Quantity(
            name, style.result_unit(model, Kind(kind), component), diagrams[index], _REMARKS.get(name, ""), name == "Mz"
        )
        for index, (name, kind, component) in enumerate(
            zip(drawn.names, drawn.kinds.tolist(), drawn.components.tolist())
        )
        if index in diagrams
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


def influence_figures(results: Results, responses: Sequence[str], paged: bool = False) -> list[Figure]:
    model, quantities = results.model, []
    for text, response in zip(responses, results.responses(responses)):
        diagram, areas = influence_diagram(results, text)
        positive, negative = map(style.figure_number, without_round_off(areas.sum(axis=0), 1e-6 * largest(areas)))
        unit = f"{style.result_unit(model, response.kind, response.component)} per {style.unit(model, 1, 0)}"
        remark = f"areas A: {positive} positive, {negative} negative"
        quantities.append(Quantity(text, unit, diagram, remark, areas=areas))
    return _pages(model, f"Influence lines. {unit_load_line(model)}", model.influence.spans, quantities, paged)


def _pages(
    model: Model, subject: str, order: Sequence[int], quantities: Sequence[Quantity], paged: bool
) -> list[Figure]:
    most = max(_PANELS_ON_A_PAGE // row_count(len(order)), 1) if paged else len(quantities)
    pages = -(-len(quantities) // most)
    size = -(-len(quantities) // pages)
    return [
        unfolded_figure(model, subject, order, quantities[at : at + size]) for at in range(0, len(quantities), size)
    ]
