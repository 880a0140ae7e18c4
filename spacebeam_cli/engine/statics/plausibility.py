"""Doubts about a solution that is otherwise in order."""

import numpy as np

from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.numerics.arrays import largest

_LARGE_RESIDUAL = 1e-8
_LARGE_MOVEMENT = 0.1  # of the span, or of the whole structure


def doubts(solution: Solution, case: str) -> list[str]:
    found = []
    if solution.residual > _LARGE_RESIDUAL:
        found.append(
            f"digits were lost in case {case}, whose equilibrium residual is {solution.residual:.0e}; "
            "look for extreme differences of stiffness"
        )
    if _moves_too_far(solution):
        found.append(
            f"case {case} moves the structure by over a tenth of a span, where linear analysis does not hold; "
            "check the units of E, the sections and the loads"
        )
    return found


def _moves_too_far(solution: Solution) -> bool:
    """Only a model with units and materials is judged: textbook rigidities such as EI = 1 are not meant as real."""
    model, geometry = solution.frame.model, solution.frame.geometry
    sections = (stretch.first for span in model.spans for stretch in span.stretches)
    if model.units is None or not all("E" in section.numbers or section is RIGID for section in sections):
        return False
    probes = Probes.grid(Kind.SPAN_MOVEMENT, np.arange(len(model.spans))[:, None], np.arange(3), 0.5)
    joints = solution.movements[:, :3]
    sag = solution.values(probes).reshape(-1, 3) - (joints[geometry.starts] + joints[geometry.ends]) / 2
    size = largest(np.ptp(geometry.points, axis=0), geometry.lengths)
    return largest((sag / geometry.lengths[:, None])[~geometry.is_link], joints / size) > _LARGE_MOVEMENT
