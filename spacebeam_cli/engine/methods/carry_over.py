"""Tuma's carry-over procedure (P. D. Patel 1962, section 4-3)."""

from functools import cache
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics.arrays import Array, largest

_SINGLE_CYCLES = 16
_LAST_CYCLE, _LAST_BLOCK = 1e-13, 1e-10  # convergence, relative to the largest redundant


class Cycles(NamedTuple):
    """The amounts carried over in one case, which add up to the answer."""

    last: list[int]  # the number of the last cycle in each row
    amounts: Array  # row × redundant
    converged: bool


class CarryOver(NamedTuple):
    factors: Array  # r[i, j]: what redundant i receives from a unit of redundant j
    starting: Array  # redundant × case
    cases: list[Cycles]

    @property
    def totals(self) -> Array:
        return np.array([case.amounts.sum(axis=0) for case in self.cases]).reshape(self.starting.T.shape).T

    @property
    def converged(self) -> bool:
        return all(case.converged for case in self.cases)


def carry_over(flexibility: Array, load_terms: Array, levers: Array, most_cycles: int) -> CarryOver:
    """As by hand, each redundant in turn passes on all that it has gathered.

    That always converges, but may take a million cycles, so the later ones are summed in blocks of doubling length.
    """
    direct = np.where(flexibility.diagonal() > 0, flexibility.diagonal(), np.inf)[:, None]
    factors, starting = -flexibility / direct + 0.0, -load_terms / direct + 0.0
    np.fill_diagonal(factors, 0.0)
    within_cycle = np.linalg.inv(np.eye(len(factors)) - np.tril(factors))

    @cache
    def onward(count: int) -> tuple[Array, Array]:
        """From one cycle: the cycle `count` later, and the sum of all up to it. `count` is a power of two."""
        if count == 1:
            return (within_cycle @ np.triu(factors),) * 2
        later, summed = onward(count // 2)
        return later @ later, summed + later @ summed

    cases = []
    for cycle in (within_cycle @ starting).T:
        last, amounts, done = [1], [cycle], not cycle.any()
        while not done and last[-1] < most_cycles:
            count = 1 if last[-1] < _SINGLE_CYCLES else 1 << min(last[-1], most_cycles - last[-1]).bit_length() - 1
            cycle, amount = (matrix @ cycle for matrix in onward(count))
            tolerance = _LAST_BLOCK if count == last[-1] > 1 else _LAST_CYCLE
            last.append(last[-1] + count)
            amounts.append(amount)
            done = largest(amount / levers) <= tolerance * largest(sum(amounts) / levers)
        cases.append(Cycles(last, np.array(amounts), done))
    return CarryOver(factors, starting, cases)
