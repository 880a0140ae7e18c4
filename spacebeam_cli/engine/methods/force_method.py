"""The classical force method: F·X + τ = 0, by virtual work on the released structure's own unit-load states."""

from collections.abc import Sequence

import numpy as np

from spacebeam_cli.engine.methods.hand_system import HandSystem
from spacebeam_cli.engine.statics.solution import ROUND_OFF, Solution
from spacebeam_cli.engine.statics.weights import levers_of
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.structure.system import System
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array, largest, without_round_off


def redundant_values(probes: Probes, solutions: Sequence[Solution]) -> Array:
    """Redundant × case."""
    return np.array([solution.values(probes) for solution in solutions]).reshape(len(solutions), probes.size).T


def disagreement(frame: Frame, probes: Probes, values: Array, solutions: Sequence[Solution]) -> float:
    """The largest difference from the main solve, relative to the size of the forces in its case."""
    sizes = np.array([solution.force_size or 1.0 for solution in solutions])
    return largest((values - redundant_values(probes, solutions)) / levers_of(frame, probes)[:, None] / sizes)


class ForceMethod:
    """Only the loads of `solutions` enter the working; their forces serve to judge round-off."""

    def __init__(self, hand: HandSystem, probes: Probes, solutions: Sequence[Solution]) -> None:
        frame, whole, count = hand.frame, hand.equations, probes.size
        self._frame, self._whole, self._levers = frame, whole, levers_of(frame, probes)[:, None]
        self._floors = ROUND_OFF * np.array([solution.force_size for solution in solutions])
        released, (equations, forces) = System(whole.released(hand.rows(probes)), frame.typical), hand.shape
        unstrained = np.zeros((forces, count))
        units, unit_movements = released.solve(unstrained, np.eye(equations + count)[:, equations:], unstrained)
        strains, loads, self._limit_strains = hand.sides(solutions)
        cancelled = -hand.at_rest(probes, solutions)
        self.loaded, loaded_movements = released.solve(strains, np.vstack([loads, cancelled]), self._limit_strains)

        self._units = without_round_off(units, 1e-14 * np.abs(units).max(axis=0, initial=0.0))
        self._spring_forces = hand.springs[:, None] * unit_movements[:equations]
        flexibility = (
            self._units.T @ (whole.flexibility @ self._units) + self._spring_forces.T @ unit_movements[:equations]
        )
        deformations = whole.flexibility @ self.loaded + strains
        load_terms = self._units.T @ deformations + self._spring_forces.T @ loaded_movements[:equations]

        self.undeformed = self._undeformed_combinations()
        own = np.sqrt(np.abs(flexibility.diagonal())) * (
            np.einsum("ij,ij->i", self.undeformed, self.undeformed) < 1 - 1e-9
        )
        self._flexibility = without_round_off(flexibility, 1e-11 * np.outer(own, own)) * np.outer(own > 0, own > 0)
        noise = (
            10 * ROUND_OFF * (np.abs(self._units).T @ (np.abs(deformations) + np.abs(strains))).max(axis=0, initial=0.0)
        )
        self._load_terms = without_round_off(load_terms, noise / 100) * (own > 0)[:, None]

    @property
    def unit_states(self) -> Array:
        """The span forces y under a unit value of each redundant."""
        return np.asarray(self._units / self._levers.T)

    @property
    def flexibility(self) -> Array:
        return np.asarray(self._flexibility / self._levers / self._levers.T)

    @property
    def load_terms(self) -> Array:
        return np.asarray(self._load_terms / self._levers)

    def _undeformed_combinations(self) -> Array:
        """Those that stress only rigid parts, and so make F singular."""
        if not self._frame.system.has_limit or not self._units.shape[1]:
            return np.zeros((self._units.shape[1], 0))
        elastic = np.vstack([self._units[~self._whole.rigid], self._spring_forces])
        _, singular, right = np.linalg.svd(elastic)
        return np.asarray(right[int((singular > 1e-8).sum()) :].T)

    def solve(self) -> Array:
        regular = self._flexibility + self._frame.typical * self.undeformed @ self.undeformed.T
        return self.completed(np.linalg.solve(regular, -self._load_terms) * self._levers)

    def completed(self, values: Array) -> Array:
        """A solution of F·X + τ = 0, with what it leaves open settled by the limit of equal rigidities."""
        values = values / self._levers
        if self.undeformed.size:
            states, limit = self._units @ self.undeformed, self._whole.limit_flexibility()
            gaps = states.T @ (limit @ (self.loaded + self._units @ values) + self._limit_strains)
            values = values - self.undeformed @ np.linalg.solve(states.T @ (limit @ states), gaps)
        return np.asarray(without_round_off(values, self._floors) * self._levers)
