"""The figures of results, chosen for the structure. Outside a report, the first of a list holds the most."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from matplotlib.figure import Figure

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import SECTION_FORCES, STRESSES
from spacebeam_cli.numerics.arrays import largest, without_round_off
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.coloured_figure import coloured_figures
from spacebeam_cli.output.figures.curves import diagrams_of, influence_diagram
from spacebeam_cli.output.figures.frame_figures import forces_on_frame
from spacebeam_cli.output.figures.girders import MOST_GIRDERS, girders_of, is_more_than_a_girder, runs
from spacebeam_cli.output.figures.unfolded import Quantity, girders_figure, row_count, unfolded_figures
from spacebeam_cli.output.tables.focus import EVERYTHING, Focus, Quantities
from spacebeam_cli.output.tables.influence import unit_load_line
from spacebeam_cli.output.tables.summary import is_large_deck
from spacebeam_cli.results.results import Results

MOST_INFLUENCE_LINES = 12
_GIRDERS_IN_A_FIGURE, _SMALL_FRAME, _MOST_UNFOLDED = 3, 16, 80
_MINOR = 0.15
_BAND = "largest (solid) and smallest (dashed)"


def force_figures(results: Results, case: str, focus: Focus = EVERYTHING) -> list[Figure]:
    """For a case with no single answer, the band between its extremes."""
    model = results.model
    kinds = [Kind.SECTION_FORCE, *[Kind.WARPING_FORCE] * model.warps, *[Kind.PRESSURE] * model.has_beds]
    drawn = focus.of(*kinds, *[Kind.SPAN_MOVEMENT] * bool(focus.components))
    what = "Movements" if Kind(drawn.kinds[0]) == Kind.SPAN_MOVEMENT else "Section forces"
    subject = f"{what if model.is_single(case) else 'Envelope'}, case {case}"
    subject += f", span {listed([model.spans[span].name for span in focus.spans], 4)}" * bool(focus.spans)
    figures = _figures(results, case, subject, focus.spans or model.flexible_spans, drawn, focus)
    return figures or [_empty(model, subject, "All these results are zero.")]


def stress_figures(results: Results, case: str, focus: Focus = EVERYTHING) -> list[Figure]:
    """The band between the worst fibres."""
    model, subject = results.model, f"Stresses at the worst fibres, case {case}"
    stressed = set(results.fibres.spans_with("tau" if focus.components == ("tau",) else "sigma"))
    shown = [span for span in focus.spans or model.flexible_spans if span in stressed]
    if not shown:
        raise ModelError(
            f"{model.source}: no section here has such fibres; give one a `shape`, a `profile` or `fibres`"
        )
    has_shear = set(shown) <= set(results.fibres.spans_with("tau"))
    drawn = focus.of(Kind.STRESS).only(STRESSES[: 1 + has_shear])
    return _figures(results, case, subject, shown, drawn, focus) or [
        _empty(model, subject, "All these stresses are zero.")
    ]


def _figures(
    results: Results, case: str, subject: str, spans: Sequence[int], drawn: Quantities, focus: Focus
) -> list[Figure]:
    """Girders are unfolded, a small frame has its diagrams on it, and other members are coloured."""
    model, girders = results.model, _girders(results.model, spans, bool(focus.spans))
    banded = subject + f": {_BAND}" * (not model.is_single(case) or Kind(drawn.kinds[0]) == Kind.STRESS)
    on_girders, figures = [span for girder in girders for span in girder], list[Figure]()
    rest = sorted(set(spans) - set(on_girders))
    is_frame = not girders or (len(girders) == 1 and is_more_than_a_girder(model, rest))
    if is_frame and len(spans) <= _SMALL_FRAME and not all(model.spans[span].truss for span in spans):
        quantities = _diagrams(results, case, [[span] for span in spans], drawn)
        return [forces_on_frame(model, banded, page) for page in style.pages(quantities, 2)]
    if rest and not style.is_in_report():
        banded += f". Not drawn: {listed([model.spans[span].name for span in rest], 2)}; see --span"
    if len(girders) == 1:
        figures = unfolded_figures(model, banded, on_girders, _diagrams(results, case, girders, drawn, by_bay=True))
    elif girders:
        quantities = _diagrams(results, case, girders, _main_results(results, case, on_girders, drawn, focus))
        figures = [
            girders_figure(model, banded, own, page)
            for page in style.pages(quantities, 2)
            for own in style.pages(girders, _GIRDERS_IN_A_FIGURE)
        ]
    if not style.is_in_report():
        return figures or _coloured(results, case, subject, rest, drawn, focus)
    for are_bars, name in ((True, "the bars"), (False, "the other members" if girders else "the members that bend")):
        own = [span for span in rest if model.spans[span].truss == are_bars]
        figures += _coloured(results, case, subject + f", in {name}" * (len(own) < len(spans)), own, drawn, focus)
    return figures


def _coloured(
    results: Results, case: str, subject: str, spans: Sequence[int], drawn: Quantities, focus: Focus
) -> list[Figure]:
    if not spans:
        return []
    if not focus.components:  # a shear has both signs in most members, so its colour says little
        are_bars = all(results.model.spans[span].truss for span in spans)
        drawn = drawn.only(("N", "sigma") if are_bars else set(drawn.names) - {"Vy", "Vz"})
    main = _main_results(results, case, spans, drawn, focus)
    return coloured_figures(results, case, subject, spans, main) if main.names else []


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


def _main_results(results: Results, case: str, spans: Sequence[int], drawn: Quantities, focus: Focus) -> Quantities:
    """Those that are named; or else the forces and the moments that are not small beside the largest of their kind."""
    if focus.components:
        return drawn
    if is_large_deck(results, [case], focus):
        return drawn.only(("Vz", "My", "sigma"))
    if not (forces := drawn.only(SECTION_FORCES)).names:
        return drawn.only(["sigma"])
    probes = forces.on(np.array(spans))
    sizes = np.zeros(6)
    sizes[forces.components] = np.abs(results.governing(case, probes, probes.component)[1].values).max(axis=1)
    is_main = sizes.reshape(2, 3) > _MINOR * sizes.reshape(2, 3).max(axis=1, keepdims=True)
    return drawn.only([*compress(SECTION_FORCES, is_main.ravel()), "pz"])


def _diagrams(
    results: Results, case: str, groups: Sequence[Sequence[int]], drawn: Quantities, by_bay: bool = False
) -> list[Quantity]:
    if not drawn.names:
        return []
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
        remark += "; sagging is positive" * (results.sagging_positive and response[1:4:2] == (Kind.SECTION_FORCE, 4))
        quantities.append(Quantity(text, unit, diagram, remark, areas=areas))
    return unfolded_figures(model, f"Influence lines. {unit_load_line(model)}", model.influence.spans, quantities)
