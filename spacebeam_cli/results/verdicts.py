"""Applies a model's checks, searching for all those of one case together."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.model import Check
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import progress
from spacebeam_cli.results.checks import Verdict, by_case, judged, overlooked_side

if TYPE_CHECKING:
    from spacebeam_cli.results.results import Results


def require_few_checks(results: "Results") -> None:
    checks, cure = results.model.checks, "give the checks a `case`, or name one with --case"
    limits.require_at_most(limits.VERDICTS, sum(len(check.cases) for check in checks), "checks × cases", cure)
    steps = (results.effort([case], *map(len, groups)) for case, groups in by_case(checks).items())
    limits.require_at_most(limits.STEPS, int(sum(steps)), "steps of search for the checks", cure)


def verdicts(results: "Results", checks: Sequence[Check]) -> list[Verdict]:
    require_few_checks(results)
    found, given = dict[tuple[int, str], list[Any]](), list[Verdict]()
    for case, groups in progress.steps(by_case(checks).items()):
        for indices in progress.steps(filter(None, groups)):
            probes = Probes.of([checks[index].response for index in indices])
            if checks[indices[0]].response.anywhere:
                values, at, fibres, governs = results.peaks(case, probes)
                at = at * results.lengths[probes.place, None]
            else:
                values, *_, fibres, governs = results.extremes(case, probes)
                at = np.full(len(values), None)
            (each, owner), floors = results.fibres.each(probes), np.zeros(probes.size)
            np.maximum.at(floors, owner, results.round_off(case, each))
            pairs = (one.reshape(-1, 2).tolist() for one in (values, at, fibres, governs))
            found |= {(index, case): own for index, *own in zip(indices, *pairs, floors.tolist())}
    for index, check in enumerate(checks):
        for case in check.cases:
            if check.subject:
                found[index, case] = [[results.eigen.value(check, case)] * 2, [None] * 2, [""] * 2, [None] * 2, 0.0]
            given += judged(check, case, *found[index, case])
            is_movement = check.response.kind in (Kind.JOINT_MOVEMENT, Kind.SPAN_MOVEMENT)
            if is_movement and (cure := overlooked_side(check, *found[index, case][0])):
                results.warnings.append(f"{results.model.where('checks')}: under {case}, {cure}")
    return given
