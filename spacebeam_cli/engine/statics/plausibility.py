"""Doubts about a solution that is otherwise in order."""

import math
from collections.abc import Iterable

import numpy as np

from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.sections import RIGID, Section
from spacebeam_cli.model.shapes.catalogue import ALL_SHAPES
from spacebeam_cli.numerics.arrays import largest

_LARGE_RESIDUAL = 1e-8
_REAL_TORSION = 0.01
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


def _unwarped_open_sections(model: Model, spans: Iterable[int]) -> dict[int, Section]:
    return {
        span: section
        for span in (() if model.plane else spans)
        for section in (model.spans[span].stretches[0].first,)
        if section.shape
        and ALL_SHAPES[section.shape].is_open
        and section.shape != "tee"
        and "warping" not in section.numbers
    }


def twisted_open_sections(solution: Solution) -> list[str]:
    """Those that do not warp, and whose stress from torsion is a real share of that from bending."""
    model, pieces = solution.frame.model, solution.loading.samples.pieces
    if not (sections := _unwarped_open_sections(model, range(len(model.spans)))):
        return []
    forces = np.maximum.reduceat(np.abs(solution.at_nodes(Kind.SECTION_FORCE)).max(axis=1), pieces.first[:-1])
    torsion, bending = np.zeros((2, len(model.spans)))
    for span, section in sections.items():
        known, (_, vy, vz, torque, moment, _) = section.properties, forces[span]
        torque += abs(known.get("ys", 0.0)) * vz + abs(known.get("zs", 0.0)) * vy
        torsion[span], bending[span] = torque * known["web"] / known["J"], moment * known["depth"] / 2 / known["Iy"]
    real = torsion > max(_REAL_TORSION * bending.max(), 1e-9 * solution.force_size / solution.frame.geometry.scale**2)
    return list(dict.fromkeys(sections[span].name for span in np.flatnonzero(real).tolist()))


def open_sections_off_lane_axis(model: Model, case: str) -> list[str]:
    """Those that do not warp, under a lane that is eccentric or is curved in plan."""
    lane = model.moving[case].lane
    alone = bool(name := model.moving[case].carriageway) and any(model.carriageways[name].arms)
    sections = _unwarped_open_sections(model, lane.spans)
    turning = {
        span for span in sections if math.dist(*(model.spans[span].curve.axes_at(at)[1] for at in (0, 1))) > 0.01
    }
    return list(dict.fromkeys(one.name for span, one in sections.items() if lane.offset[0] or alone or span in turning))
