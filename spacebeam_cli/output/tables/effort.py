"""What some tables will cost, found before any of them is made."""

from collections.abc import Sequence

from spacebeam_cli.model import limits
from spacebeam_cli.results.results import Results

_FIBRES = 14  # of an I, with its points for shear


def efforts(
    results: Results, cases: Sequence[str], names: Sequence[str], divisions: int, responses: int, values_each: int
) -> list[float]:
    """Refuses a job that is beyond the limits. `values_each` are kept for each result and bound."""
    model, forces = results.model, 6 + 3 * results.model.warps
    members = sum(len(span.via) + 1 for span in model.spans)
    stations = len(model.spans) * (divisions - 1) + 2 * members
    at_points = {
        "responses": responses,
        "ranges": responses,
        "reactions": 6 * len(model.supports),
        "displacements": 6 * len(model.joints),
        "forces": forces * stations,
        "deflections": 6 * stations,
        "pressures": 3 * stations,
        "stresses": _FIBRES * stations,
        "joint-moments": 12 * members,
        "bearings": 8 * len(model.supports),
    }
    anywhere = {"extremes": (forces + 3) * members, "peak-stresses": _FIBRES * members}
    bounds = sum(1 if values_each == 1 and model.is_single(case) else 2 for case in cases)
    cure = "name fewer cases with --case, or lower --divisions, or ask for --response"
    for name in names:
        count = at_points.get(name, 0) * bounds * values_each
        limits.require_at_most(limits.TABLE_VALUES, count, f"values in table {name}", cure)
    each = [results.effort(cases, at_points.get(name, 0), anywhere.get(name, 0)) for name in names]
    limits.require_at_most(limits.STEPS, int(sum(each)), "steps of search", cure)
    return [effort + 1e4 for effort in each]
