"""Natural frequencies and buckling factors, with their shapes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.eigen import geometric, inertia
from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.statics.peaks import static_peaks
from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import OWN_WEIGHT, Check
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.unit_sizes import LENGTHS
from spacebeam_cli.numerics.arrays import Array, without_round_off
from spacebeam_cli.reading.syntax.units import GRAVITY
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.static_cases import StaticCases

_SEARCHED = 6, 20, 60  # modes, for the first that moves one way


class Modes(NamedTuple):
    case: str
    values: Array  # frequencies or factors, lowest first
    shares: Array  # mode × direction, of the mass
    energies: Array
    shape: Callable[[int, Probes], Array]  # scaled so that its largest movement is 1


class Eigenproblems:
    def __init__(self, cut: Cut, statics: StaticCases, remarks: Remarks) -> None:
        self._cut, self._model, self._statics, self._remarks = cut, cut.whole, statics, remarks
        self._found: dict[tuple[str, str, int], Modes] = {}

    def modes(self, case: str, count: int) -> Modes:
        if (key := ("modes", case, _counted(count))) not in self._found:
            if self._model.units is None:
                raise ModelError(
                    f"{self._model.source}: a frequency needs g, and so units; "
                    f"add `units: {{force: kN, length: m}}` or your own"
                )
            frame, loads, back = self._statics.on_one_structure(case, "`modes`")
            found = inertia.vibration(frame, loads, GRAVITY / LENGTHS[self._model.units.length], count)
            if not len(found.frequencies):
                cure = (
                    "give the materials a `unit_weight`, or name a --case"
                    if case == OWN_WEIGHT
                    else "its downward forces are the masses, so add some"
                )
                raise ModelError(f"{self._model.source}: case {case} has no mass that can move; {cure}")
            self._remarks.note("modes keep every one-way part engaged" * self._model.has_one_way_parts)
            shares = without_round_off(found.shares, 1e-12)
            self._keep(key, found.frequencies, shares, found.energies, list(map(back, found.shapes)), found.converged)
        return self._found[key]

    def buckling(self, case: str, count: int) -> Modes:
        if (key := ("buckling", case, _counted(count))) not in self._found:
            frame, loads, back = self._statics.as_it_stands(case, "`buckling`")
            self._remarks.about_twisting(frame)
            factors, shapes, converged = geometric.buckling(frame, loads, count)
            self._remarks.note(
                f"case {case} cannot buckle the structure, however large its factor" * (not len(factors))
            )
            none = np.zeros((len(factors), 3))
            self._keep(key, factors, none, none, list(map(back, shapes)), converged)
        return self._found[key]

    def rough_factor(self, case: str) -> float:
        frame, loads, _ = self._statics.as_it_stands(case, "`buckling`")
        return float(geometric.buckling(frame, loads, 1, roughly=True).factors.min(initial=np.inf))

    def _keep(
        self,
        key: tuple[str, str, int],
        values: Array,
        shares: Array,
        energies: Array,
        shapes: list[Static],
        converged: bool,
    ) -> None:
        analysis, case, count = key
        if not converged:
            self._remarks.warn(
                f"{self._model.source}: `{analysis}` did not converge for case {case}; "
                "ask for a smaller --count, or look for very slender parts"
            )
        if 0 < len(values) < count:
            self._remarks.note(f"`{analysis}` finds only {len(values)} for case {case}")
        scales: dict[int, float] = {}

        def shape(mode: int, probes: Probes) -> Array:
            if mode not in scales:
                scales[mode] = _largest_movement(shapes[mode])
            values = shapes[mode].raw_values(self._cut.probes(probes)) / scales[mode]
            return without_round_off(
                values, 1e-7 / np.where(probes.component < 3, 1.0, shapes[mode].frame.geometry.scale)
            )

        self._found[key] = Modes(case, values, shares, energies, shape)

    def value(self, check: Check, case: str) -> float:
        """The lowest factor or frequency; with a direction, that of the first mode that moves mostly that way."""
        if check.subject == "buckling":
            return float(self.buckling(case, 1).values.min(initial=np.inf))
        found, mode = self.first_moving(case, check.response.component)
        return float(found.values[mode])

    def first_moving(self, case: str, direction: int) -> tuple[Modes, int]:
        """Enough modes to hold the first that moves mostly one way, or any way for −1; and which that is."""
        if direction < 0:
            return self.modes(case, 1), 0
        for count in _SEARCHED:
            found = self.modes(case, count)
            if len(own := np.flatnonzero(found.energies[:, direction] > 1 / 3)):
                return found, int(own[0])
        raise ModelError(
            f"{self._model.where('checks')}: none of the first {len(found.values)} modes moves along "
            f"{'XYZ'[direction]}; check `frequency` alone"
        )


def _counted(count: int) -> int:
    return limits.whole_number(count, limits.MODES, "the count of modes")


def _largest_movement(shape: Static) -> float:
    """With its sign: a translation or, in a pure twist, a rotation."""
    geometry = shape.frame.geometry
    values = static_peaks(shape, Probes.sixes(Kind.SPAN_MOVEMENT, np.arange(len(geometry.lengths))))[0].reshape(
        -1, 2, 6
    )
    moved, turned = values[:, 0].ravel(), values[:, 1].ravel()
    own = moved if np.abs(moved).max() > 1e-5 * geometry.scale * np.abs(turned).max() else turned
    return float(own[(np.abs(own) > (1 - 1e-6) * np.abs(own).max()).argmax()])
