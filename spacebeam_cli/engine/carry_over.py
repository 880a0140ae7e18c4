"""Tuma's carry-over procedure (P. D. Patel 1962, section 4-3)."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.arrays import Array

_CONVERGED = 1e-10


class CarryOver(NamedTuple):
    factors: Array  # r[i, j]: what redundant i receives from a unit of redundant j
    starting: Array  # redundant × case
    cycles: list[Array]  # for each case, cycle × redundant: the amounts carried over, which add up to the answer
    converged: list[bool]

    @property
    def totals(self) -> Array:
        return np.array([cycles.sum(axis=0) for cycles in self.cycles]).reshape(self.starting.T.shape).T


def carry_over(flexibility: Array, load_terms: Array, levers: Array, most_cycles: int) -> CarryOver:
    """As by hand, each redundant in turn passes on all that it has gathered. This converges for any real F."""
    direct = np.where(flexibility.diagonal() > 0, flexibility.diagonal(), np.inf)[:, None]
    factors, starting = -flexibility / direct + 0.0, -load_terms / direct + 0.0
    np.fill_diagonal(factors, 0.0)
    within_cycle = np.linalg.inv(np.eye(len(factors)) - np.tril(factors))
    to_next_cycle = within_cycle @ np.triu(factors)
    all_cycles, converged = [], []
    for first in (within_cycle @ starting).T:
        cycles, total, done = [first], first, not first.any()
        while not done and len(cycles) < most_cycles:
            cycles.append(to_next_cycle @ cycles[-1])
            total = total + cycles[-1]
            last, before, size = (np.abs(values / levers).max() for values in (cycles[-1], cycles[-2], total))
            # Slow convergence leaves much more to come than the last cycle shows: sum the geometric series.
            done = bool(last == 0 or (last < before and last * before / (before - last) <= _CONVERGED * size))
            done = done or bool(last <= 1e-15 * size)
        all_cycles.append(np.array(cycles))
        converged.append(done)
    return CarryOver(factors, starting, all_cycles, converged)
