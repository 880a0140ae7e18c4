"""Solves the cases that have a single answer, each load on the stage that it acts on."""

from collections.abc import Iterator

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.member.staging import Numbering, as_built
from spacebeam_cli.engine.statics.cases import solve_case
from spacebeam_cli.engine.statics.plausibility import doubts, twisted_open_sections
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.statics.superposed import Static, Superposed
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.structure.stability import stable_frame
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import JointLoad, Load, Prestress, Strike
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.reading.syntax.spelling import nearest
from spacebeam_cli.results.remarks import Remarks


def require_case(model: Model, case: str) -> None:
    if not (case in model.loads or case in model.moving or (case in model.combinations and ":" not in case)):
        raise ModelError(f"{model.source}: unknown case `{case}`; {nearest(case, model.cases)}")


class StaticCases:
    """The structure and each of its stages is checked for stability, and factorised, once."""

    def __init__(self, cut: Cut, remarks: Remarks) -> None:
        self._model, self._remarks, self._solutions = cut.whole, remarks, dict[str, Static]()
        self.frame = self._stable(cut.model)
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
        if case not in self._solutions:
            require_case(self._model, case)
            if not self._model.is_single(case):
                reason = "moves" if self._model.moves(case) else "has a pair of factors or a `worst_of`"
                raise ModelError(
                    f"{self._model.where_case(case)}: case {case} {reason}, so it has no single answer; use `envelope`"
                )
            self._solutions[case] = self._solved(case)
        return self._solutions[case]

    def _solved(self, case: str) -> Static:
        by_stage: dict[str, list[tuple[float, Load]]] = {}
        struck = np.zeros((len(self._model.joints), 6))
        for part, factor in self._model.combinations.factors(case).items():
            stage = self._stage_of.get(part, "")
            loads = self._with_strikes(part, factor, struck)
            renumbered = map(self._stages[stage][1].load, loads) if stage else loads
            by_stage.setdefault(stage, []).extend((factor, load) for load in renumbered)
        shares = [
            (solve_case(self._stages[name][0], case, own), self._stages[name][1]) for name, own in by_stage.items()
        ]
        for solution, _ in shares:
            self._remarks.warnings += [f"{self._model.where_case(case)}: {doubt}" for doubt in doubts(solution, case)]
            self._remarks.note_unwarped(twisted_open_sections(solution))
        return shares[0][0] if list(by_stage) == [""] and not struck.any() else Superposed(self.frame, shares, struck)

    def _with_strikes(self, case: str, factor: float, struck: Array) -> Iterator[Load]:
        for load in self.frame.model.loads[case]:
            if isinstance(load, Strike):
                probes = Probes.sixes(Kind.REACTION, np.array([load.joint]))
                given_up = -np.sum([self[earlier].values(probes) for earlier in load.after], axis=0)
                struck[load.joint] += factor * given_up
                yield JointLoad(load.joint, tuple(given_up.tolist()))
            else:
                yield load

    def unfit_for_hand(self, case: str) -> str:
        """Why the hand methods cannot work a case, if they cannot."""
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
