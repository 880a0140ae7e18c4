"""What some tables will cost, found before any of them is made."""

from collections.abc import Sequence

from spacebeam_cli.model import limits
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.output.tables.focus import Focus
from spacebeam_cli.results.results import Results

_FIBRES = 14  # of an I, with its points for shear


def efforts(
    results: Results,
    cases: Sequence[str],
    names: Sequence[str],
    divisions: int,
    responses: int,
    values_each: int,
    focus: Focus,
) -> list[float]:
    """Refuses a job that is beyond the limits. `values_each` are kept for each result and bound."""
    model, spans = results.model, [results.model.spans[span] for span in focus.every_span(results.model)]
    forces, members = len(focus.section_forces(model).kinds), sum(len(span.via) + 1 for span in spans)
    stations = len(spans) * (divisions - 1) + 2 * members
    at_points = {
        "responses": responses,
        "ranges": responses,
        "reactions": 6 * len(model.supports),
        "displacements": 6 * min(len(model.joints), 2 * members + len(model.bearings)),
        "forces": forces * stations,
        "deflections": len(focus.of(Kind.SPAN_MOVEMENT).kinds) * stations,
        "pressures": 3 * stations,
        "stresses": _FIBRES * stations,
        "joint-moments": 12 * members,
        "bearings": 8 * len(model.supports),
    }
    anywhere = {"extremes": (forces + len(focus.translations().kinds)) * members, "peak-stresses": _FIBRES * members}
    anywhere |= {"bars": members, "summary": anywhere["extremes"] // 2}
    bounds = sum(1 if values_each == 1 and model.is_single(case) else 2 for case in cases)
    cure = "ask for less with --case, --span, --component or --divisions, or ask for --response"
    for name in names:
        count = at_points.get(name, 0) * bounds * values_each
        limits.require_at_most(limits.TABLE_VALUES, count, f"values in table {name}", cure)
    each = [results.effort(cases, at_points.get(name, 0), anywhere.get(name, 0)) for name in names]
    limits.require_at_most(limits.STEPS, int(sum(each)), "steps of search", cure)
    return [effort + 1e4 for effort in each]
