"""Solves the cases that have a single answer, each load on the stage that it acts on."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.member.staging import Numbering, as_built
from spacebeam_cli.engine.statics.cases import solve_case
from spacebeam_cli.engine.statics.plausibility import doubts, twisted_open_sections
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.statics.superposed import Static, Superposed
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.structure.stability import stable_frame
from spacebeam_cli.model.errors import ModelError, UnstableError
from spacebeam_cli.model.loads import JointLoad, Load, Prestress, SelfWeight, Strike
from spacebeam_cli.model.model import OWN_WEIGHT, Model, listed
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.reading.syntax.spelling import nearest
from spacebeam_cli.results.remarks import Remarks

if TYPE_CHECKING:
    from spacebeam_cli.engine.statics.one_way import OneWayParts

Loads = list[tuple[float, Load]]


def require_case(model: Model, case: str) -> None:
    if not (case in model.loads or case in model.moving or (case in model.combinations and ":" not in case)):
        raise ModelError(f"{model.source}: unknown case `{case}`; {nearest(case, model.cases)}")


class StaticCases:
    """The structure and each of its stages is checked for stability, and factorised, once."""

    def __init__(self, cut: Cut, remarks: Remarks) -> None:
        self._model, self._remarks, self._solutions = cut.whole, remarks, dict[str, Static]()
        self.frame = self._stable(cut.model)
        self._linear, self.gaps, self.all_second_order = dict[str, Static](), dict[str, Array](), False
        self._loosened: dict[bytes, Frame] = {}
        self.one_way: OneWayParts | None = None
        if cut.whole.has_one_way_parts:
            from spacebeam_cli.engine.statics import one_way

            self.one_way = one_way.OneWayParts(self.frame)
        self._stages = {"": (self.frame, Numbering.of_finished(cut.model))}
        self._stage_of = {case: name for name, stage in cut.whole.stages.items() for case in stage.loads}
        for name in cut.whole.stages:
            model, numbering = as_built(cut.whole, name)
            self._stages[name] = self._stable(model), numbering

    def _stable(self, model: Model) -> Frame:
        frame, notes, warnings = stable_frame(model)
        self._remarks.warnings += warnings
        for note in notes:
            self._remarks.note(note, model.source)
        return frame

    def __getitem__(self, case: str) -> Static:
        """To second order if it asks for that, and with any parts that let go."""
        if case not in self._solutions:
            solution = self._to_second_order(case) if self.is_second_order(case) else self._settled(case)
            for own in solution.solutions if isinstance(solution, Superposed) else [solution]:
                self._remarks.warnings += [f"{self._model.where_case(case)}: {doubt}" for doubt in doubts(own, case)]
                self._remarks.note_unwarped(twisted_open_sections(own))
            self._solutions[case] = solution
        return self._solutions[case]

    def _settled(self, case: str) -> Static:
        """To first order."""
        solution = self.linear(case)
        if not self.one_way:
            return solution
        if not isinstance(solution, Solution):
            self.warn_if_letting_go(case, self.one_way.signs * solution.values(self.one_way.probes))
            return solution
        self.gaps[case] = gaps = self.one_way.gaps(solution, case)
        opened = [(gap, load) for gap, load in zip(gaps.tolist(), self.one_way.unit_gaps) if gap]
        return solve_case(self.frame, case, [*self._by_stage(case)[0][""], *opened]) if opened else solution

    def as_a_part(self, case: str) -> Static:
        """As it is added to others in an envelope."""
        return self.linear(case) if self.one_way else self[case]

    def linear(self, case: str) -> Static:
        if case not in self._linear:
            require_case(self._model, case)
            if not self._model.is_single(case):
                reason = "moves" if self._model.moves(case) else "has a pair of factors or a `worst_of`"
                raise ModelError(
                    f"{self._model.where_case(case)}: case {case} {reason}, so it has no single answer; use `envelope`"
                )
            by_stage, struck = self._by_stage(case)
            shares = [
                (solve_case(self._stages[name][0], case, own), self._stages[name][1]) for name, own in by_stage.items()
            ]
            is_plain = list(by_stage) == [""] and not struck.any()
            self._linear[case] = shares[0][0] if is_plain else Superposed(self.frame, shares, struck)
        return self._linear[case]

    def is_second_order(self, case: str) -> bool:
        return self.all_second_order or case in self._model.combinations.second_order

    def warn_if_letting_go(self, case: str, least: Array) -> None:
        assert self.one_way
        if names := [name for name, force in zip(self.one_way.names, least) if force < 0]:
            self._remarks.warn(
                f"{self._model.where_case(case)}: {listed(names)} would let go under case {case}, whose results keep "
                "every part engaged; solve the governing loads as a combination with single factors and no stages"
            )

    def on_one_structure(self, case: str, analysis: str) -> tuple[Frame, Loads, Callable[[Solution], Static]]:
        """The stage on which all of a case acts, its loads there, and the way back to the finished structure."""
        if case == OWN_WEIGHT:
            weights: Loads = [(1.0, SelfWeight(span, (0.0, 1.0), 1.0)) for span in range(len(self.frame.model.spans))]
            return self.frame, weights, lambda solution: solution
        require_case(self._model, case)
        where = self._model.where_case(case)
        if not self._model.is_single(case):
            raise ModelError(
                f"{where}: {analysis} needs a case with a single answer, which {case} is not; "
                "name one with single factors, and no moving load"
            )
        by_stage, struck = self._by_stage(case)
        if len(by_stage) > 1 or struck.any():
            raise ModelError(
                f"{where}: {analysis} cannot go with `stages` added together, as in case {case}; "
                "put its loads on one structure"
            )
        [(name, loads)] = by_stage.items()
        frame, numbering = self._stages[name]
        return (
            frame,
            loads,
            lambda solution: Superposed(self.frame, [(solution, numbering)], struck) if name else solution,
        )

    def as_it_stands(self, case: str, analysis: str) -> tuple[Frame, Loads, Callable[[Solution], Static]]:
        """The same, without the parts that let go."""
        frame, loads, back = self.on_one_structure(case, analysis)
        if case not in self.gaps:
            self._settled(case)
        if not (self.one_way and (loose := self.gaps.get(case, np.zeros(1)) > 0).any()):
            return frame, loads, back
        if (key := loose.tobytes()) not in self._loosened:
            source = (
                f"{self._model.where_case(case)}: {analysis} of case {case}, without "
                f"{listed(np.array(self.one_way.names)[loose].tolist())}, which let go"
            )
            self._loosened[key] = stable_frame(self.one_way.without(loose)._replace(source=source, places={})).frame
        return self._loosened[key], loads, back

    def _to_second_order(self, case: str) -> Static:
        from spacebeam_cli.engine.eigen.geometric import buckling, second_order

        frame, loads, back = self.as_it_stands(case, "second order")
        self._remarks.about_twisting(frame)
        with progress.share(0.5):
            factor = buckling(frame, loads, 1).factors.min(initial=np.inf)
        if factor <= 1 or (solution := second_order(frame, loads)) is None:
            cause = (
                f"it buckles at {factor:.4g} times case {case}"
                if factor < 1.01
                else f"case {case} does not converge to second order"
            )
            raise UnstableError(
                f"{self._model.where_case(case)}: the structure is unstable: {cause}; "
                "see `spacebeam buckling`, and stiffen or brace what moves"
            )
        if self.one_way and case in self.gaps:
            self.gaps[case] = gaps = self.one_way.measured(solution) * (self.gaps[case] > 0)
            if (changed := (gaps < 0) | (self.one_way.signs * solution.values(self.one_way.probes) < 0)).any():
                raise ModelError(
                    f"{self._model.where_case(case)}: second order changes whether "
                    f"{listed(np.array(self.one_way.names)[changed].tolist())} "
                    f"lets go under case {case}, which `only` cannot follow; "
                    "solve copies of the model with and without it"
                )
        return back(solution)

    def _by_stage(self, case: str) -> tuple[dict[str, Loads], Array]:
        """And what props give up, at each joint."""
        by_stage, struck = dict[str, Loads](), np.zeros((len(self._model.joints), 6))
        for part, factor in self._model.combinations.factors(case).items():
            stage = self._stage_of.get(part, "")
            loads = self._with_strikes(part, factor, struck)
            renumbered = map(self._stages[stage][1].load, loads) if stage else loads
            by_stage.setdefault(stage, []).extend((factor, load) for load in renumbered)
        return by_stage, struck

    def _with_strikes(self, case: str, factor: float, struck: Array) -> Iterator[Load]:
        for load in self.frame.model.loads[case]:
            if isinstance(load, Strike):
                probes = Probes.sixes(Kind.REACTION, np.array([load.joint]))
                given_up = -np.sum([self.linear(earlier).values(probes) for earlier in load.after], axis=0)
                struck[load.joint] += factor * given_up
                yield JointLoad(load.joint, tuple(given_up.tolist()))
            else:
                yield load

    def unfit_for_hand(self, case: str) -> str:
        """Why the hand methods cannot work a case, if they cannot."""
        if self.is_second_order(case):
            return "`second_order`; use `solve`"
        for part in self._model.parts(case):
            loads = self._model.loads.get(part, ())
            if part in self._stage_of or any(isinstance(load, Strike) for load in loads):
                return "a case of `stages`; use `solve`, or write that stage as a model of its own"
            if any(isinstance(load, Prestress) and load.part != "total" for load in loads):
                return "one `part` of a tendon; use `solve`, or the whole tendon"
        return ""

    def for_hand(self, case: str) -> Solution:
        if reason := self.unfit_for_hand(case):
            raise ModelError(f"{self._model.where_case(case)}: `equations` cannot work {case}, which holds {reason}")
        solution = self[case]
        assert isinstance(solution, Solution)
        return solution
