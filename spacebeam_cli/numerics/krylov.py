"""The Krylov space of an operator that is known only by its action.

ARPACK finds a repeated eigenvalue only by luck and fails on an operator of low rank, and a structure often has both.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array

Operator = Callable[[Array], Array]
_NOTHING_NEW, _NIL, _SAME = 1e-11, 1e-9, 1e-6
_ROUND_OFF = 1e-14
_MOST_VALUES = 60_000_000


class Eigenpairs(NamedTuple):
    values: Array  # largest first
    vectors: Array  # value × component
    converged: bool


class _Space:
    """An orthonormal basis, and the operator's action on its first `done` vectors (Ruhe's band Arnoldi)."""

    def __init__(self, operator: Operator, size: int, most: int) -> None:
        self._operator, self.most = operator, most
        self.basis, self.action, self.count, self.done = np.empty((most + 1, size)), np.zeros((most + 1, most)), 0, 0

    def add(self, vector: Array, floor: float = 0.0) -> Array:
        """Its components, in the basis as that is afterwards."""
        components, size = np.zeros(len(self.basis)), float(np.linalg.norm(vector))
        for _ in range(2):
            components[: self.count] += (along := self.basis[: self.count] @ vector)
            vector = vector - along @ self.basis[: self.count]
        if (rest := np.linalg.norm(vector)) > _NOTHING_NEW * max(size, floor) and self.count < len(self.basis):
            self.basis[self.count], components[self.count] = vector / rest, rest
            self.count += 1
        return components

    @property
    def can_grow(self) -> bool:
        return self.done < self.count <= self.most

    def grow(self, steps: int) -> None:
        for _ in range(steps):
            if self.can_grow:
                self.action[:, self.done] = self.add(
                    self._operator(self.basis[self.done]), 1e-3 * np.abs(self.action).max()
                )
                self.done += 1


def largest_eigenvalues(
    operator: Operator, size: int, count: int, tolerance: float, start: Array | None = None
) -> Eigenpairs:
    """At most `count` positive ones, with their repeats. `start` has rows that are thought to be near the vectors."""
    space = _Space(operator, size, max(min(_MOST_VALUES // size, 400 + 6 * count), 4 * count + 30))
    chance, block = np.random.default_rng(0), 0
    wanted_block, found = 3, Eigenpairs(np.zeros(0), np.zeros((0, size)), True)
    while True:
        for _ in range(block, wanted_block):
            guess = chance.normal(size=size)
            space.add(
                operator(guess if start is None or block else 1e-3 * guess * start.std() + guess[: len(start)] @ start)
            )
        with progress.share(0.1):
            space.grow(count + 2 * wanted_block if block < wanted_block else 4 + space.done // 8)
        block, done = wanted_block, space.done
        if not done:
            return found
        values, vectors = np.linalg.eig(space.action[:done, :done])
        is_real = (values.real > _NIL * np.abs(space.action).max()) & (np.abs(values.imag) < 0.1 * values.real)
        best = np.flatnonzero(is_real)[np.argsort(-values.real[is_real], kind="stable")][:count]
        errors = np.linalg.norm(space.action[done:, :done] @ vectors[:, best], axis=0) / values.real[best]
        settled = bool((errors < tolerance).all()) and (len(best) == count or space.done == space.count)
        # A value can be found no more often than there are vectors to start from.
        repeats = (np.abs(values[best, None] / values[best] - 1) < _SAME).sum(axis=1)
        if settled and block < count and (repeats >= block).any():
            wanted_block = min(2 * block, count)
        elif settled or not space.can_grow:
            real = np.where(values[best].imag < 0, vectors[:, best].imag, vectors[:, best].real)
            return Eigenpairs(values.real[best], real.T @ space.basis[:done], bool((errors < 1e-4).all()))


def fixed_point(operator: Operator, first: Array, tolerance: float) -> Array | None:
    """The x for which x = first + operator(x), by least residuals; None if it is not reached."""
    space = _Space(operator, len(first), max(min(_MOST_VALUES // len(first), 400), 40))
    target = space.add(first)
    while space.can_grow:
        space.grow(2 + space.done // 8)
        matrix = np.eye(space.count, space.done) - space.action[: space.count, : space.done]
        solution, *_, singular_values = np.linalg.lstsq(matrix, target[: space.count])
        # A taut span's operator is large, and so is the residual that round-off leaves.
        attainable = max(tolerance, _ROUND_OFF * singular_values[0])
        if np.linalg.norm(matrix @ solution - target[: space.count]) <= attainable * np.linalg.norm(solution):
            return np.asarray(solution @ space.basis[: space.done])
    return None if space.count else first
