"""The other view of the same structure (Mehta 1963): K·u = P in the independent joint movements."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.methods.hand_system import HandSystem
from spacebeam_cli.engine.statics.solution import ROUND_OFF, Solution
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
    forces: Array  # the hand system's, × case


def displacement_method(hand: HandSystem, solutions: Sequence[Solution]) -> DisplacementMethod:
    """Only the loads of `solutions` enter the working."""
    frame, equilibrium, whole = hand.frame, hand.frame.equilibrium, hand.equations
    matrix, rigid = matrices.dense(whole.matrix), whole.rigid
    strains, loads, limit_strains = hand.sides(solutions)
    elastic = matrix[:, ~rigid]
    span_stiffness = np.linalg.inv(matrices.dense(whole.flexibility)[np.ix_(~rigid, ~rigid)])
    full = elastic @ span_stiffness @ elastic.T + np.diag(hand.springs)

    # Rigid modes and held spins tie some movements to the others, as inextensible spans do in slope-deflection.
    ties = np.vstack([matrix[:, rigid].T, matrices.dense(whole.holds).T])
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
    rest = loads - matrix @ forces - hand.springs[:, None] * movements
    forces[rigid] = (left[: rigid.sum(), :rank] / singular[:rank]) @ right[:rank] @ rest
    if frame.system.has_limit:
        states, limit = np.zeros((len(rigid), len(ties) - rank)), whole.limit_flexibility()
        states[rigid] = left[: rigid.sum(), rank:]
        forces -= states @ np.linalg.solve(states.T @ (limit @ states), states.T @ (limit @ forces + limit_strains))

    names, levers = _movement_names(hand), np.broadcast_to(equilibrium.levers, equilibrium.free.shape)[equilibrium.free]
    levers = np.append(levers, np.full(len(hand.pairs), -(frame.geometry.scale**2)))  # the system's unknown is −ψ
    own, diagonal = levers[masters, None], np.sqrt(stiffness.diagonal())
    return DisplacementMethod(
        [names[index] for index in masters],
        without_round_off(stiffness, 10 * ROUND_OFF * np.outer(diagonal, diagonal)) * own * own.T,
        without_round_off(vector, ROUND_OFF * np.array([solution.force_size for solution in solutions])) * own,
        without_round_off(values, ROUND_OFF * np.array([solution.movement_size for solution in solutions])) / own,
        {names[row]: spread[row] * own[:, 0] / levers[row] for row in np.delete(np.arange(len(names)), masters)},
        forces,
    )


def _movement_names(hand: HandSystem) -> list[str]:
    """A prime marks a movement in a support's own axes."""
    frame, joints = hand.frame, hand.frame.model.joints
    skew = (frame.geometry.support_axes != np.eye(3)).any(axis=(1, 2))
    names = [
        MOVEMENTS[component] + "'" * int(skew[joint]) + f"@{joints[joint].name}"
        for joint, component in zip(*np.nonzero(frame.equilibrium.free))
    ]
    ends = [(frame.model.spans[end // 2], end % 2) for end in hand.pairs[:, 0].tolist()]
    return names + [f"psi@{span.name}:{joints[span.joints[end][1]].name}" for span, end in ends]
