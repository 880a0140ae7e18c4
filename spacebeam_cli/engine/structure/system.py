"""Compatibility and equilibrium, solved together:  −F·y + Aᵀ·m = g  and  A·y + k·m = p."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import EPSILON, Array, largest, scatter
from spacebeam_cli.numerics.matrices import Matrix
from spacebeam_cli.numerics.rank import dependence

_FEW_SIDES = 16
_MOST_REFINEMENTS = 4


class Equations(NamedTuple):
    flexibility: Matrix  # F
    matrix: Matrix  # A
    stiffness: Matrix  # k
    rigid: Array  # the forces that deform nothing
    locks: Matrix  # for the forces that are left open
    holds: Matrix  # for the movements that are
    limit_flexibility: Callable[[], Matrix]
    meshed: bool  # it has so many loops that the whole matrix would fill in

    def extended(self, flexibility: Matrix, matrix: Matrix, stiffness: Matrix) -> "Equations":
        """With further unknowns. These three matrices have the larger size, and are added."""
        movements, forces = matrix.shape
        return Equations(
            matrices.padded(self.flexibility, (forces, forces)) + flexibility,
            matrices.padded(self.matrix, (movements, forces)) + matrix,
            matrices.padded(self.stiffness, (movements, movements)) + stiffness,
            np.pad(self.rigid, (0, forces - len(self.rigid))),
            matrices.padded(self.locks, (forces, self.locks.shape[1])),
            matrices.padded(self.holds, (movements, self.holds.shape[1])),
            lambda: matrices.padded(self.limit_flexibility(), (forces, forces)),
            self.meshed,
        )

    def released(self, rows: Array) -> "Equations":
        """A release is one more equilibrium equation: a force equals the value applied across the cut."""
        matrix = matrices.stacked([[self.matrix], [rows]])
        count = matrix.shape[0]
        return self._replace(
            matrix=matrix,
            stiffness=matrices.padded(self.stiffness, (count, count)),
            locks=dependence(matrix, self.rigid).holds,
            holds=matrices.padded(self.holds, (count, self.holds.shape[1])),
        )


class Saddle:
    """The two sets of equations, factorised once.

    Where they leave forces or movements undetermined, unit springs along the holds make them regular. Under any
    load that the structure can carry these springs stay idle, so they do not change the answer.
    `error` estimates the round-off in an answer, relative to its largest value.
    """

    def __init__(
        self,
        flexibility: Matrix,
        equilibrium: Matrix,
        stiffness: Matrix,
        locks: Matrix,
        holds: Matrix,
        meshed: bool = False,
    ) -> None:
        self._split = flexibility.shape[0]
        flexibility = flexibility + locks @ locks.T if locks.shape[1] else flexibility
        stiffness = stiffness + holds @ holds.T if holds.shape[1] else stiffness
        self._matrix = matrices.stacked([[-flexibility, equilibrium.T], [equilibrium, stiffness]])
        solve = None
        if meshed and matrices.is_sparse(self._matrix) and self._split:
            from spacebeam_cli.numerics.condensing import condensed

            solve = condensed(self._matrix, self._split)
        self._solve = solve or matrices.factorised(self._matrix)
        probe = scatter(self._matrix.shape[0])[:, None]
        trial = self._solve(probe)
        self._refinements = 1
        unrefined = self._relative(self._correction(probe, trial), trial)
        # A residual may be small by luck. Disturbing every term of the equations by its own round-off is a fair test.
        self.error = max(self._sensitivity(trial, pattern) for pattern in (probe, probe[::-1]))
        self._needs_refining = unrefined > 1e-13
        if unrefined > 1e-10:
            self._refinements = _MOST_REFINEMENTS
            trial = np.vstack(self.solve(*np.split(probe, [self._split])))
            self.error = max(self.error, self._relative(self._correction(probe, trial), trial))

    def _correction(self, sides: Array, solution: Array) -> Array:
        return self._solve(sides - self._matrix @ solution)

    def _sensitivity(self, solution: Array, pattern: Array) -> float:
        return self._relative(self._solve(EPSILON * pattern * (abs(self._matrix) @ np.abs(solution))), solution)

    def _relative(self, change: Array, solution: Array) -> float:
        """The worse of the forces and the movements, each against the largest of its kind."""
        parts = zip(np.split(change, [self._split]), np.split(solution, [self._split]))
        return max(largest(part) / max(largest(whole), 1.0) for part, whole in parts)

    def solve(self, strains: Array, loads: Array) -> tuple[Array, Array]:
        sides = np.concatenate([strains, loads])
        solution = self._solve(sides)
        for _ in range(self._refinements if self._needs_refining or sides.shape[1] <= _FEW_SIDES else 0):
            solution += self._correction(sides, solution)
        return solution[: self._split], solution[self._split :]


class System:
    """Adds scaling, and the limit of equal rigidities for forces that rigid parts leave open.

    Every argument and result of a solve has a column for each case.
    """

    def __init__(self, equations: Equations, typical: float) -> None:
        flexibility, equilibrium, stiffness, rigid, locks, holds, limit_flexibility, meshed = equations
        self.equations, self.typical = equations, typical
        self.saddle = Saddle(flexibility / typical, equilibrium, stiffness * typical, locks, holds, meshed)
        self.has_limit = bool(locks.shape[1])
        if self.has_limit:
            # The rigid parts alone, made slightly elastic, share out what the first solve left open.
            self._rigid = np.flatnonzero(rigid)
            self._limit_flexibility = limit_flexibility()[self._rigid]
            skeleton = equilibrium[:, self._rigid]
            skeleton = skeleton[np.flatnonzero(np.asarray(abs(skeleton).sum(axis=1)).ravel())]
            self._joint_count = skeleton.shape[0]
            loose = dependence(skeleton.T, np.ones(self._joint_count, bool)).holds
            own = self._limit_flexibility[:, self._rigid]
            self._limit_scale = float(own.diagonal().max())
            no_springs = matrices.diagonal(np.zeros(self._joint_count), matrices.is_sparse(skeleton))
            self._limit = Saddle(own / self._limit_scale, skeleton, no_springs, own[:, :0], loose, meshed)

    def solve(self, strains: Array, loads: Array, limit_strains: Array | None = None) -> tuple[Array, Array]:
        """Span forces and joint movements. `limit_strains` are the strains g under the equal rigidities."""
        forces, movements = self.saddle.solve(strains / self.typical, loads)
        if self.has_limit and limit_strains is not None:
            forces[self._rigid] += self._shared(self._limit_flexibility @ forces + limit_strains[self._rigid])
        return forces, movements * self.typical

    def reciprocal(self, on_forces: Array, on_movements: Array) -> tuple[Array, Array, Array]:
        """For results that weigh the forces and movements so: their weights on the three arguments of `solve`."""
        on_limit = np.zeros_like(on_forces)
        if self.has_limit:
            on_limit[self._rigid] = self._shared(on_forces[self._rigid])
            on_forces = on_forces + self._limit_flexibility.T @ on_limit[self._rigid]
        on_strains, on_loads = self.saddle.solve(on_forces, on_movements * self.typical)
        return on_strains / self.typical, on_loads, on_limit

    def _shared(self, strains: Array) -> Array:
        return self._limit.solve(strains / self._limit_scale, np.zeros((self._joint_count, strains.shape[1])))[0]
