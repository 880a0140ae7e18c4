"""Supports that lift off and bars that go slack, as gaps imposed on the linear structure."""

from functools import cache

import numpy as np

from spacebeam_cli.engine.statics.cases import solve_case
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.errors import UnstableError
from spacebeam_cli.model.loads import ImposedStrain, Load, Settlement
from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import complementarity
from spacebeam_cli.numerics.arrays import Array, apply


class OneWayParts:
    """`probes` times `signs` are the forces that must not fall below zero. A bar's is that at its middle."""

    def __init__(self, frame: Frame) -> None:
        self._frame, model = frame, frame.model
        joints, bars = (
            [one.joint for one in model.supports if one.lifts],
            [at for at, span in enumerate(model.spans) if span.only],
        )
        self.names = [model.joints[joint].name for joint in joints] + [model.spans[bar].name for bar in bars]
        self.is_bar, self.signs = (
            np.arange(len(self.names)) >= len(joints),
            np.array([1] * len(joints) + [model.spans[bar].only for bar in bars]),
        )
        kinds = np.where(self.is_bar, Kind.SECTION_FORCE, Kind.REACTION)
        self.probes = Probes.grid(
            kinds, np.array(joints + bars, int), 2 * ~self.is_bar, 0.5 * self.is_bar, local=~self.is_bar
        )
        self.unit_gaps: list[Load] = [Settlement(joint, (0.0, 0.0, 1.0, 0.0, 0.0, 0.0)) for joint in joints]
        self.unit_gaps += [ImposedStrain(bar, (0.0, 1.0), misfit=-model.spans[bar].only) for bar in bars]
        self._stiffness = cache(self._under_unit_gap)

    def _under_unit_gap(self, part: int) -> Array:
        solution = solve_case(self._frame, f"(a gap at {self.names[part]})", [(1.0, self.unit_gaps[part])])
        return np.asarray(self.signs * solution.values(self.probes))

    def gaps(self, engaged: Solution, case: str) -> Array:
        forces, floor = self.signs * engaged.values(self.probes), 100 * engaged.round_off(self.probes).max()
        try:
            return complementarity.gaps(forces, self._stiffness, 1e-3 / self._frame.softest, floor)
        except complementarity.Unbounded as error:
            raise UnstableError(
                f"{self._frame.model.where_case(case)}: {self._collapse(error.opening, case)}"
            ) from None

    def without(self, loose: Array) -> Model:
        """A slack bar keeps its weight, but slides at its start."""
        model, (joints, bars) = (
            self._frame.model,
            (set(self.probes.place[loose & (self.is_bar == own)].tolist()) for own in (False, True)),
        )
        supports = (
            one._replace(
                fixed=(*one.fixed[:2], False, *one.fixed[3:]), springs=(*one.springs[:2], 0.0, *one.springs[3:])
            )
            if one.joint in joints
            else one
            for one in model.supports
        )
        spans = (
            span._replace(released=(True, *span.released[1:])) if at in bars else span
            for at, span in enumerate(model.spans)
        )
        return model._replace(supports=tuple(supports), spans=tuple(spans))

    def measured(self, solution: Solution) -> Array:
        """The gaps, in a solution `without` some parts."""
        moving = self.probes._replace(
            kind=np.where(self.is_bar, Kind.SLIP, Kind.JOINT_MOVEMENT),
            at=0 * self.probes.at,
            local=np.ones(len(self.signs), bool),
        )
        lifted = apply(solution.frame.equilibrium.support_frames, solution.loading.settlements)[
            self.probes.place * ~self.is_bar, 2
        ]
        return np.asarray(self.signs * solution.values(moving) - lifted * ~self.is_bar)

    def _collapse(self, opening: list[int], case: str) -> str:
        model, lifted = self._frame.model, [self.names[part] for part in opening if not self.is_bar[part]]
        if slack := [self.names[part] for part in opening if self.is_bar[part]]:
            return (
                f"the structure is unstable under case {case}, once bar {listed(slack)} is slack; "
                "brace it the other way too"
            )
        left = [
            name for one in model.supports if one.restrained[2] and (name := model.joints[one.joint].name) not in lifted
        ]
        what = f"overturns under case {case}: it lifts off {listed(lifted)} and turns about {listed(left)}"
        return (
            f"the structure {what if left else f'lifts off all its supports under case {case}'}; "
            "add weight, or hold a support down"
        )
