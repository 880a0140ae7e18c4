"""The steps of a hand method, as the arrays that `equations` prints."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.methods import simple_beams
from spacebeam_cli.engine.methods.carry_over import CarryOver, carry_over
from spacebeam_cli.engine.methods.displacement_method import DisplacementMethod, displacement_method
from spacebeam_cli.engine.methods.force_method import ForceMethod, disagreement, redundant_values
from spacebeam_cli.engine.methods.hand_system import HandSystem
from spacebeam_cli.engine.methods.redundants import kamel_chain
from spacebeam_cli.engine.statics.solution import ROUND_OFF, Solution
from spacebeam_cli.engine.statics.weights import levers_of
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Response
from spacebeam_cli.numerics.arrays import Array, without_round_off

_AGREES = 1e-6


class Counts(NamedTuple):
    span_forces: int
    reactions: int
    degree: int  # of indeterminacy
    is_kamels: bool  # an open chain on ball hinges


class SpanSteps:
    """What comes before any method: the geometry, and each span, from joint to joint, as a simple beam."""

    def __init__(self, hand: HandSystem, cut: Cut, solutions: Mapping[str, Solution]) -> None:
        frame = hand.frame
        self._frame, self._solutions, self.beams = frame, solutions, simple_beams.SimpleBeams(hand)
        joints, count = frame.model.joints, len(cut.parts)
        self.names = [
            member.name
            + f" ({joints[member.start].name} to {joints[member.end].name})" * bool(cut.whole.spans[span].via)
            for member, span in zip(frame.model.spans, cut.parts.span)
        ]
        self.lengths, self.curved = frame.geometry.lengths[:count], frame.geometry.sweeps[:count] > 0
        self.end_forces, self.warps = self.beams.names, frame.chained[:count]
        self.acting = frame.basic.acting[:count]  # span × the section forces that belong to the problem

    @property
    def flexibilities(self) -> Array:
        """Span × end force × end force."""
        return self.beams.flexibilities

    def load_functions(self, case: str) -> Array:
        """Span × end force."""
        return self.beams.load_functions(self._solutions[case])

    @cached_property
    def axes(self) -> tuple[list[tuple[str, str]], Array]:
        """The local axes of a straight span, and of a curved one's start, chord and end; with their labels."""
        geometry, labels, frames = self._frame.geometry, [], []
        ends = geometry.at_ends().frame @ geometry.axes[:, None]
        for name, chord, (start, end), curved in zip(self.names, self.beams.axes, ends, self.curved):
            for at, axes in {"start": start, "chord": chord, "end": end}.items() if curved else [("all", chord)]:
                labels.append((name, at))
                frames.append(axes)
        return labels, without_round_off(np.array(frames), 1e-11)

    @cached_property
    def jointal(self) -> tuple[list[tuple[str]], Array]:
        """Kamel's matrix for each joint where two spans meet at an angle, with their labels."""
        model = self._frame.model
        found = simple_beams.jointal_matrices(model) if model.plane is None else {}
        return [(model.joints[joint].name,) for joint in found], np.array(list(found.values())).reshape(-1, 3, 3)


class Working:
    """Arrays of results are redundant × case."""

    def __init__(
        self,
        hand: HandSystem,
        cut: Cut,
        redundants: Mapping[str, Response],
        solutions: Mapping[str, Solution],
        method: str,
        most_cycles: int,
    ) -> None:
        self._hand, frame = hand, hand.frame
        self._frame, self._solutions, self._most_cycles = frame, list(solutions.values()), most_cycles
        self.method, self.cases, self.labels = method, list(solutions), list(redundants)
        self.spans, self._probes = SpanSteps(hand, cut, solutions), cut.probes(Probes.of(list(redundants.values())))
        self._force_method = ForceMethod(hand, self._probes, self._solutions)
        self.flexibility, self.load_terms = self._force_method.flexibility, self._force_method.load_terms
        self.is_singular = bool(self._force_method.undeformed.size)
        self.values = self._solve()
        self.main_values = redundant_values(self._probes, self._solutions)
        self.disagreement = disagreement(frame, self._probes, self.values, self._solutions)

    def _solve(self) -> Array:
        if self.method == "carry-over":
            return self._force_method.completed(self.carry_over.totals)
        if self.method == "displacement":
            values = self._hand.rows(self._probes) @ self.displacement.forces + self._hand.at_rest(
                self._probes, self._solutions
            )
            floors = ROUND_OFF * np.array([solution.force_size for solution in self._solutions])
            return np.asarray(without_round_off(values, floors) * levers_of(self._frame, self._probes)[:, None])
        return self._force_method.solve()

    @property
    def failure(self) -> str:
        """Why the method's answer is not the main solve's; empty if it is."""
        off = f"its redundants differ from the main solve by {self.disagreement:.0e} of the largest force"
        if self.method == "carry-over" and not self.carry_over.converged:
            cure = "raise `--cycles`, or use `--method flexibility`"
            return f"the carry-over procedure has not converged in {self._most_cycles} cycles: {off}; {cure}"
        return f"the {self.method} method lost digits: {off}; rely on `solve`" if self.disagreement > _AGREES else ""

    @property
    def counts(self) -> Counts:
        """What a bearing on a pier carries counts among the reactions."""
        equilibrium, model = self._frame.equilibrium, self._frame.model
        forces = equilibrium.basic.present.sum(axis=1)
        in_spans, in_links = int(forces[: len(self.spans.names)].sum()), int(forces[len(self.spans.names) :].sum())
        reactions = (
            int(equilibrium.restrained.sum()) + in_links - len(model.bearings) * int(equilibrium.basic.acting[-1].sum())
        )
        return Counts(
            in_spans + int(self._hand.carries.sum()),
            reactions,
            self._hand.indeterminacy,
            kamel_chain(model) is not None,
        )

    @property
    def unit_states(self) -> dict[str, Array]:
        """For a unit value of each redundant: span × end force."""
        return dict(zip(self.labels, map(self.spans.beams.end_forces, self._force_method.unit_states.T)))

    @property
    def load_states(self) -> dict[str, Array]:
        """For the released structure under each case: span × end force."""
        return dict(zip(self.cases, map(self.spans.beams.end_forces, self._force_method.loaded.T, self._solutions)))

    @cached_property
    def carry_over(self) -> CarryOver:
        levers = levers_of(self._frame, self._probes)
        return carry_over(self.flexibility, self.load_terms, levers, self._most_cycles)

    @cached_property
    def displacement(self) -> DisplacementMethod:
        return displacement_method(self._hand, self._solutions)
