"""Gaps that open until no part pulls where it can only push."""

from collections.abc import Callable

import numpy as np

from spacebeam_cli.numerics.arrays import Array, largest


class Unbounded(Exception):
    """Opening these gaps together meets no resistance."""

    def __init__(self, opening: list[int]) -> None:
        self.opening = opening


def gaps(forces: Array, stiffness: Callable[[int], Array], softest: float, floor: float) -> Array:
    """g ≥ 0 such that forces + K·g ≥ 0, and is zero where g is not. `stiffness` gives a column of K.

    The worst part is let go, while those already loose stay free of force, or close again (Goldfarb and Idnani).
    """
    gap, loose, forces = np.zeros(len(forces)), list[int](), forces.copy()
    for _ in range(20 * len(forces) + 20):
        if forces[worst := int(forces.argmin())] >= -floor:
            return gap
        while True:
            columns = np.array([stiffness(part) for part in (*loose, worst)]).T
            opening = np.append(-np.linalg.solve(columns[loose, :-1], columns[loose, -1]), 1.0)
            change, closing = columns @ opening, np.flatnonzero(opening < -1e-9)
            resisted = change[worst] > 1e-9 * max(largest(columns[worst] * opening), softest)
            steps = np.append(
                -gap[loose][closing] / opening[closing], -forces[worst] / change[worst] if resisted else np.inf
            )
            if steps.min() == np.inf:
                raise Unbounded([part for part, rate in zip((*loose, worst), opening) if rate > 1e-9])
            gap[[*loose, worst]] += steps.min() * opening
            forces += steps.min() * change
            if steps.argmin() == len(closing):
                break
            gap[loose.pop(closing[steps.argmin()])] = 0.0
        loose.append(worst)
        forces[loose] = 0.0
    raise FloatingPointError("the gaps do not settle")
