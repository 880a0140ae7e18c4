"""Solves a static case, and refuses one that the structure cannot take."""

from collections.abc import Iterable

import numpy as np

from spacebeam_cli.engine.statics.actions import Actions, LoadArrays
from spacebeam_cli.engine.statics.loading import Loading
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.structure.stability import locked_spans
from spacebeam_cli.model.errors import ModelError, UnstableError
from spacebeam_cli.model.loads import Load
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, largest, scatter
from spacebeam_cli.numerics.matrices import Matrix

DRIVEN = 1e-9


def solve_case(frame: Frame, case: str, factored: Iterable[tuple[float, Load]]) -> Solution:
    loading = Loading(frame, LoadArrays(frame, factored).actions())
    forces, movements = frame.system.solve(*loading.sides())
    _require_no_spin(loading, movements[: len(frame.equilibrium.springs), 0], case)
    _require_room_for_strains(loading, case)
    return Solution(loading, forces[:, 0], movements[:, 0])


def solved(frame: Frame, actions: Actions) -> Solution:
    """Without asking whether the structure can take them."""
    loading = Loading(frame, actions)
    forces, movements = frame.system.solve(*loading.sides())
    return Solution(loading, forces[:, 0], movements[:, 0])


def spin_error(where: str, load: str, part: str) -> UnstableError:
    return UnstableError(
        f"{where}: the structure is unstable under {load}: it turns {part}, and nothing resists that; "
        "fix that rotation at a support (`fix: [ux, uy, uz, rx]` with `axes:` a span), or remove a release of T"
    )


def about_own_axis(frame: Frame, spans: Array) -> str:
    return f"{listed([frame.model.spans[span].name for span in spans])} about its own axis"


def require_no_spin_of_joints(frame: Frame, loads: Matrix, load: str, where: str) -> None:
    """`loads` has a column of loads p for each of some unit loads."""
    holds, (count, _) = frame.equilibrium.mechanisms.holds, frame.system.equations.matrix.shape
    if holds.shape[1]:
        mixed = matrices.padded(loads @ scatter(loads.shape[1])[:, None], (count, 1))
        movements = frame.system.solve(np.zeros((len(frame.system.equations.rigid), 1)), mixed)[1][: holds.shape[0]]
        if largest(holds.T @ movements) > frame.typical * max(
            DRIVEN * largest(mixed), 1e-13 * largest(movements) / frame.typical
        ):
            raise spin_error(where, load, "the joints of its lane")


def _require_no_spin(loading: Loading, movements: Array, case: str) -> None:
    frame, equilibrium = loading.frame, loading.frame.equilibrium
    model, holds, tolerance = frame.model, equilibrium.mechanisms.holds, DRIVEN * loading.size
    twisted = frame.basic.spinning & (np.abs(loading.resultants[:, 3]) > tolerance * frame.geometry.scale)
    if twisted.any():
        raise spin_error(model.where_case(case), f"case {case}", about_own_axis(frame, np.flatnonzero(twisted)))
    resisted = holds @ (holds.T @ movements) / frame.typical
    if largest(resisted) > max(tolerance, 1e-13 * largest(movements) / frame.typical):
        moments = np.abs(equilibrium.to_movements @ resisted).reshape(-1, 6).max(axis=1)
        joints = moments > 1e-3 * moments.max()
        spans = np.flatnonzero(frame.spinning & ~frame.basic.spinning & joints[frame.geometry.starts])
        hinges = f"joint {listed([model.joints[joint].name for joint in np.flatnonzero(joints)])}"
        raise spin_error(model.where_case(case), f"case {case}", about_own_axis(frame, spans) if len(spans) else hinges)


def _require_room_for_strains(loading: Loading, case: str) -> None:
    frame, equilibrium, locks = loading.frame, loading.frame.equilibrium, loading.frame.plain.locks
    if not (frame.system.has_limit and (loading.imposed.any() or loading.settlements.any())):
        return
    forces = frame.under_strains(equilibrium.to_basic.T @ (loading.imposed.ravel() - loading.settled.ravel()))[0]
    misfit = locks @ (locks.T @ forces)
    if largest(misfit) <= max(1e-8 * loading.imposed_size / frame.typical, 1e-12 * largest(forces)):
        return
    spans = [frame.model.spans[index] for index in locked_spans(frame, misfit)]
    sections = {stretch.first.name for span in spans for stretch in span.stretches if stretch.first is not RIGID}
    cure = f"give section {listed(sorted(sections))} `A` or `EA`" if sections else "replace `rigid` by a real section"
    raise ModelError(
        f"{frame.model.where_case(case)}: case {case} imposes a strain or settlement that span "
        f"{listed([span.name for span in spans])} cannot take, being inextensible and held; {cure}, or free a support"
    )
