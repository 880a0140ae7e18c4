"""The figures of results. Each function makes one figure or, with `paged`, as many as A4 pages need."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.structure import SECTION_FORCES
from spacebeam_cli.numerics.arrays import largest, without_round_off
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.curves import flexible_spans, force_diagrams, influence_diagram, unfolded_order
from spacebeam_cli.output.figures.frame_figures import forces_on_frame
from spacebeam_cli.output.figures.unfolded import Quantity, row_count, unfolded_figure
from spacebeam_cli.output.tables.influence import unit_load_line
from spacebeam_cli.results.results import Results

MOST_INFLUENCE_LINES = 12
_PANELS_ON_A_PAGE = 6
_REMARKS = {4: "on the tension side; hogging is positive", 5: "on the tension side, with local +y upwards"}


def force_figures(results: Results, case: str, spans: Sequence[int] = (), paged: bool = False) -> list[Figure]:
    """For a case with no single answer, the band between its extremes. Named spans are always unfolded."""
    model, shown = results.model, spans or flexible_spans(results.model)
    diagrams = force_diagrams(results, case, shown)
    order, single = spans or unfolded_order(model, shown), model.is_single(case)
    subject = (
        f"Section forces, case {case}" if single else f"Envelope, case {case}: largest (solid) and smallest (dashed)"
    )
    if not diagrams:
        figure = style.new_figure(model, subject, 0.8)
        figure.text(0.5, 0.3, "All section forces are zero.", ha="center")
        return [figure]
    if order is None and single:
        return [forces_on_frame(model, subject, diagrams)]
    quantities = [
        Quantity(SECTION_FORCES[k], style.result_unit(model, False, k), diagram, _REMARKS.get(k, ""), downwards=k == 5)
        for k, diagram in diagrams.items()
    ]
    return _pages(model, subject, order or shown, quantities, paged)


def lines_worth_drawing(results: Results, responses: Sequence[str]) -> list[str]:
    """The first few that are not zero everywhere."""
    first = responses[: 5 * MOST_INFLUENCE_LINES]
    lines = [text for text, areas in zip(first, results.influence(first).areas.swapaxes(0, 1)) if areas.any()]
    return (lines or [first[0]])[: MOST_INFLUENCE_LINES if row_count(len(results.model.influence.spans)) == 1 else 3]


def influence_figures(results: Results, responses: Sequence[str], paged: bool = False) -> list[Figure]:
    model, quantities = results.model, []
    probes = Probes.of(results.responses(responses))
    for text, moves, component in zip(responses, probes.is_movement, probes.component.tolist()):
        diagram, areas = influence_diagram(results, text)
        positive, negative = map(style.figure_number, without_round_off(areas.sum(axis=0), 1e-6 * largest(areas)))
        unit = f"{style.result_unit(model, moves, component)}/{style.unit(model, 1, 0)}"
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
