"""The other view of the same structure (Mehta 1963): K·u = P in the independent joint movements."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.methods.force_method import case_sides
from spacebeam_cli.engine.statics.solution import ROUND_OFF, Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.structure import MOVEMENTS
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, without_round_off
from spacebeam_cli.numerics.rank import independent_rows


class DisplacementMethod(NamedTuple):
    unknowns: list[str]
    stiffness: Array
    loads: Array  # unknown × case
    values: Array
    ties: dict[str, Array]  # each dependent movement, as multiples of the unknowns
    solutions: list[Solution]


def displacement_method(frame: Frame, solutions: Sequence[Solution]) -> DisplacementMethod:
    """Only the loads of `solutions` enter the working."""
    equilibrium = frame.equilibrium
    matrix, rigid = matrices.dense(equilibrium.matrix), equilibrium.rigid
    strains, loads, limit_strains = case_sides(frame, solutions)
    elastic = matrix[:, ~rigid]
    span_stiffness = np.linalg.inv(matrices.dense(frame.flexibility)[np.ix_(~rigid, ~rigid)])
    full = elastic @ span_stiffness @ elastic.T + np.diag(equilibrium.springs)

    # Rigid modes and held spins tie some movements to the others, as inextensible spans do in slope-deflection.
    ties = np.vstack([matrix[:, rigid].T, matrices.dense(equilibrium.mechanisms.holds).T])
    rank = len(ties) - equilibrium.locked.nullity
    left, singular, right = np.linalg.svd(ties)
    imposed = (right[:rank].T / singular[:rank]) @ left[: rigid.sum(), :rank].T @ strains[rigid]
    masters = sorted(independent_rows(right[rank:].T, len(right) - rank, preference=0.3))
    spread = without_round_off(right[rank:].T @ np.linalg.inv(right[rank:, masters].T), ROUND_OFF)
    imposed -= spread @ imposed[masters]

    fixed_end = elastic @ span_stiffness @ strains[~rigid]
    stiffness, vector = spread.T @ full @ spread, spread.T @ (loads + fixed_end - full @ imposed)
    values = np.linalg.solve(stiffness, vector)
    movements = imposed + spread @ values
    forces = np.zeros(strains.shape)
    forces[~rigid] = span_stiffness @ (elastic.T @ movements - strains[~rigid])
    rest = loads - matrix @ forces - equilibrium.springs[:, None] * movements
    forces[rigid] = (left[: rigid.sum(), :rank] / singular[:rank]) @ right[:rank] @ rest
    if frame.system.has_limit:
        states, limit = np.zeros((len(rigid), len(ties) - rank)), frame.limit_flexibility()
        states[rigid] = left[: rigid.sum(), rank:]
        forces -= states @ np.linalg.solve(states.T @ (limit @ states), states.T @ (limit @ forces + limit_strains))

    names, levers = (
        _movement_names(frame),
        np.broadcast_to(equilibrium.levers, equilibrium.free.shape)[equilibrium.free],
    )
    own, diagonal = levers[masters, None], np.sqrt(stiffness.diagonal())
    return DisplacementMethod(
        [names[index] for index in masters],
        without_round_off(stiffness, 10 * ROUND_OFF * np.outer(diagonal, diagonal)) * own * own.T,
        without_round_off(vector, ROUND_OFF * np.array([solution.force_size for solution in solutions])) * own,
        without_round_off(values, ROUND_OFF * np.array([solution.movement_size for solution in solutions])) / own,
        {names[row]: spread[row] * own[:, 0] / levers[row] for row in np.delete(np.arange(len(names)), masters)},
        [Solution(one.loading, forces[:, case], movements[:, case]) for case, one in enumerate(solutions)],
    )


def _movement_names(frame: Frame) -> list[str]:
    """A prime marks a movement in a support's own axes."""
    skew = (frame.geometry.support_axes != np.eye(3)).any(axis=(1, 2))
    return [
        MOVEMENTS[component] + "'" * int(skew[joint]) + f"@{frame.model.joints[joint].name}"
        for joint, component in zip(*np.nonzero(frame.equilibrium.free))
    ]
