"""Everything that the commands can ask of one model. Each answer is worked out when it is first needed."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.influence.travelling import TravellingLoad
from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.methods.redundants import choose_redundants, is_small
from spacebeam_cli.engine.statics.cases import solve_case
from spacebeam_cli.engine.statics.plausibility import doubts
from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.structure.stability import stable_frame
from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.structure import REACTIONS
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.reading.blocks.plane import require_span_load_in_plane
from spacebeam_cli.reading.blocks.responses import doubt_about, parse_response
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.spelling import nearest
from spacebeam_cli.results.checks import Verdict, judged, overlooked_side
from spacebeam_cli.results.extremes import Extremes, Share
from spacebeam_cli.results.influence import InfluenceResult
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.stations import Stations, stations

if TYPE_CHECKING:
    from spacebeam_cli.engine.traffic.envelope import Envelope, Progress
    from spacebeam_cli.engine.traffic.traffic import Traffic
    from spacebeam_cli.results.working import Working


def require_case(model: Model, case: str) -> None:
    if case not in model.cases:
        raise ModelError(f"{model.source}: unknown case `{case}`; {nearest(case, model.cases)}")


class Results:
    """The structure is checked for stability and factorised once. Raises UnstableError for a mechanism."""

    def __init__(self, model: Model, remarks: Remarks | None = None) -> None:
        self.model, self.remarks = model, remarks or Remarks(model)
        self.notes, self.warnings, self.note = self.remarks.notes, self.remarks.warnings, self.remarks.note
        self._cut = Cut(model)
        self._frame, notes, warnings = stable_frame(self._cut.model)
        self.warnings += warnings
        for note in notes:
            self.note(note)
        self.progress: Progress = lambda done, total: None
        self._structure = Structure.of(model)
        self._solutions: dict[str, Solution] = {}
        self._traffic: dict[str, Traffic] = {}
        self._peaks: dict[object, tuple[Array, Array]] = {}

    @cached_property
    def lengths(self) -> Array:
        return np.bincount(self._cut.parts.span, self._frame.geometry.lengths[: len(self._cut.parts)])

    @property
    def indeterminacy(self) -> int:
        return self._frame.equilibrium.indeterminacy

    @property
    def suits_hand_methods(self) -> bool:
        return is_small(self._frame)

    def values(self, case: str, probes: Probes) -> Array:
        """Under a case that has a single answer."""
        return self._solution(case).values(self._cut.probes(probes))

    def residual(self, case: str) -> float:
        return self._solution(case).residual

    def extremes(self, case: str, probes: Probes, coincident: bool = False) -> Extremes:
        """The largest and then the smallest value of each response, in turn."""
        envelope = self._envelope(case)
        if not probes.size:
            return Extremes(np.zeros(0), np.zeros((0, 6)), self.model, {})
        found = envelope.both(self._cut.probes(probes), coincident)
        return Extremes(found.values, found.coincident, self.model, found.standings)

    def round_off(self, case: str, probes: Probes) -> Array:
        return self._envelope(case).round_off(self._cut.probes(probes))

    def governing_loads(self, case: str, response: Response, sign: int) -> list[Share]:
        """The parts of a case as they act for the largest (sign 1) or smallest (−1) value of a response."""
        envelope, probe = self._envelope(case), self._cut.probes(Probes.of([response]))
        factors = envelope.extremes(probe, np.array([0]), np.array([sign])).factors
        return [
            Share(
                name,
                float(factors[name][0]),
                None if isinstance(part, Solution) else self._cut.on_spans(part.static_loads(probe, sign)),
            )
            for name, (_, part) in envelope.parts.items()
        ]

    def influence(self, responses: Sequence[str] | None = None, divisions: int | None = None) -> InfluenceResult:
        """For the unit load of the model's `influence` block, which also holds the defaults."""
        request = self.model.influence
        divisions = request.divisions if divisions is None else divisions
        if not 1 <= divisions <= limits.DIVISIONS or divisions % 1:
            raise ModelError(f"divisions cannot be {divisions}; give a whole number from 1 to {limits.DIVISIONS:,}")
        chosen = self.influence_responses if responses is None else self.responses(responses)
        return InfluenceResult(self._cut, self._unit_load, chosen, int(divisions))

    def working(self, cases: Sequence[str], method: str = "flexibility", most_cycles: int = 1) -> "Working":
        """The steps of a hand method, with a warning if they do not lead to the main solve's answer."""
        from spacebeam_cli.results.working import Working

        cure = "`equations` uses dense matrices, so use `solve` or a smaller model"
        limits.require_at_most(limits.DENSE_FORCES, len(self._frame.equilibrium.rigid), "unknown span forces", cure)
        solutions = {case: self._solution(case) for case in cases}
        working = Working(self._frame, self._cut, self.redundants, solutions, method, most_cycles)
        if working.failure:
            self.warnings.append(f"{self.model.source}: {working.failure}")
        return working

    def responses(self, texts: Sequence[str]) -> list[Response]:
        """Each is spelt out, or is the label of one of the model's redundants."""
        named = self.model.redundants
        try:
            responses = [
                named[text]._replace(text=text)
                if text in named
                else parse_response(text, self._structure, self.model.units)
                for text in ([texts] if isinstance(texts, str) else texts)
            ]
        except ModelError as error:
            raise ModelError(f"{self.model.source}: {error}") from None
        self.note(next(filter(None, (doubt_about(response, self._structure) for response in responses)), ""))
        return responses

    def _solution(self, case: str) -> Solution:
        if case not in self._solutions:
            require_case(self.model, case)
            if not self.model.is_single(case):
                reason = "moves" if self.model.moves(case) else "has a pair of factors"
                raise ModelError(
                    f"{self.model.where_case(case)}: case {case} {reason}, so it has no single answer; use `envelope`"
                )
            self._solutions[case] = solution = solve_case(self._frame, case)
            self.warnings += [f"{self.model.where_case(case)}: {doubt}" for doubt in doubts(solution, case)]
        return self._solutions[case]

    def _envelope(self, case: str) -> "Envelope":
        # Imported here, so that a static job does not wait for it.
        from spacebeam_cli.engine.traffic.envelope import Envelope
        from spacebeam_cli.engine.traffic.traffic import Traffic

        require_case(self.model, case)
        parts = {}
        for part, pair in self.model.factors(case).items():
            if part in self.model.moving and part not in self._traffic:
                self._traffic[part] = Traffic(self._frame, part)
            parts[part] = pair, self._traffic.get(part) or self._solution(part)
        return Envelope(self._frame, parts, self.progress)

    def bounds(self, case: str) -> dict[str, Callable[[Probes], Array]]:
        """A case's values under its name or, if it has no single answer, under `name:max` and `name:min`."""
        if self.model.is_single(case):
            return {case: partial(self.values, case)}
        envelope = self._envelope(case)

        def bound(sign: int, probes: Probes) -> Array:
            return envelope.extremes(
                self._cut.probes(probes), np.arange(probes.size), np.full(probes.size, sign)
            ).values

        return {f"{case}:max": partial(bound, 1), f"{case}:min": partial(bound, -1)}

    def stations(self, divisions: int, case: str | None = None) -> Stations:
        """With a case, both sides of its point loads and of the joints within spans are included."""
        count = len(self.model.spans) * (divisions + 1) * 6
        limits.require_at_most(limits.TABLE_VALUES, count, "values in a table", "ask for fewer divisions")
        if case is None:
            return stations(len(self.model.spans), divisions)
        members, loaded = self._cut.parts, [part for part in self.model.factors(case) if part in self.model.loads]
        jumps = [self._cut.on_span(*self._solution(part).loading.jumps) for part in loaded]
        joints = members.span[members.start > 0], members.start[members.start > 0]
        return stations(len(self.model.spans), divisions, [joints, *jumps])

    def peaks(
        self, case: str, kind: Kind, spans: Sequence[int], components: Sequence[int], local: bool = False
    ) -> tuple[Array, Array]:
        """The values and positions of the extremes anywhere along spans: span × component × (largest, smallest)."""
        owner, values, at = self.peaks_between_joints(case, kind, spans, components, local)
        if len(owner) == len(spans):
            return values, at
        floors = self.round_off(case, Probes.grid(kind, np.array(0), np.array(components)))[:, None]
        groups = owner[:, None, None] * values[0].size + np.arange(values[0].size).reshape(values[0].shape)
        tolerance = np.broadcast_to(floors, values.shape).ravel()
        best = chebyshev.greatest(groups.ravel(), (values * [1, -1]).ravel(), at.ravel(), tolerance)
        return values.ravel()[best].reshape(len(spans), -1, 2), at.ravel()[best].reshape(len(spans), -1, 2)

    def peaks_between_joints(
        self, case: str, kind: Kind, spans: Sequence[int], components: Sequence[int], local: bool = False
    ) -> tuple[Array, Array, Array]:
        """The same for each part of a span from one joint to the next, with its span's position in `spans`."""
        from spacebeam_cli.engine.traffic.peaks import envelope_peaks

        # A static case yields all its spans at once, whereas an envelope is searched only where it is asked for.
        single, (members, owner) = self.model.is_single(case), self._cut.all_members(np.array(spans))
        key = case, kind, () if single else tuple(spans), tuple(components), local
        if key not in self._peaks:
            if single:
                self._peaks[key] = self._solution(case).peaks(kind, components, local)
            else:
                probes = Probes.grid(kind, members[:, None], np.array(components), local=local)
                values, positions = envelope_peaks(self._envelope(case), probes)
                self._peaks[key] = values.reshape(len(members), -1, 2), positions.reshape(len(members), -1, 2)
        values, positions = (array[members] if single else array for array in self._peaks[key])
        return owner, values, self._cut.on_span(members[:, None, None], positions)[1]

    def validate(self) -> None:
        """Raise whatever any command would raise for this model."""
        for case in self.model.cases:
            self._envelope(case)
        if self.model.redundants:
            _ = self.redundants
        if self.model.influence.given:
            self.influence([])
        _ = self.verdicts

    def release(self, texts: Sequence[str]) -> None:
        """Take these as the redundants, in place of the model's."""
        responses = self.responses(texts)
        if Probes.of(responses).is_movement.any() or len(set(texts)) < len(texts):
            raise ModelError(f"{self.model.source}: redundants are reactions or section forces, each named once")
        self.redundants = choose_redundants(self._frame, self._cut, dict(zip(texts, responses))).responses

    @property
    def known_redundants(self) -> list[Response]:
        """Those already chosen; the choice is not made only to title a table."""
        return list(self.__dict__.get("redundants", self.model.redundants).values())

    @property
    def wants_influence(self) -> bool:
        return self.model.influence.given or not self.model.cases

    @cached_property
    def redundants(self) -> dict[str, Response]:
        responses, too_large = choose_redundants(self._frame, self._cut, self.model.redundants)
        if too_large:
            self.note(
                "the structure is too large for an automatic choice of redundants; it is solved all the same, "
                "and any that you list under `redundants` are reported"
            )
        return responses

    @cached_property
    def reactions(self) -> list[Response]:
        """The components that each support can exert."""
        acts = np.abs(self._frame.equilibrium.to_reactions.diagonal(axis1=1, axis2=2)) > 1e-24
        return [
            Response(
                f"{REACTIONS[component]}@{self.model.joints[support.joint].name}",
                Kind.REACTION,
                support.joint,
                component,
            )
            for support in self.model.supports
            for component in np.flatnonzero(acts[support.joint]).tolist()
        ]

    @property
    def influence_responses(self) -> list[Response]:
        return list(self.model.influence.responses or self.redundants.values() or self.reactions)

    @cached_property
    def _unit_load(self) -> TravellingLoad:
        model, (load, spans, *_) = self._cut.model, self._cut.model.influence
        where = model.where("influence")
        try:
            for span in spans if model.plane else ():
                require_span_load_in_plane(load.direction, model.plane, model.spans[span], load.local, load.offset)
        except ModelError:
            raise ModelError(
                f"{where}: the unit load acts out of plane {model.plane}; give `influence` a `direction` and an "
                "`offset` that lie in the plane"
            ) from None
        return TravellingLoad(self._frame, spans, [load] * len(spans), "the unit load", where)

    @cached_property
    def verdicts(self) -> list[Verdict]:
        verdicts = []
        for check in self.model.checks:
            probes, response = Probes.of([check.response]), check.response
            for case in check.cases:
                places: list[float | None] = [None, None]
                if response.anywhere:
                    [[values]], [[fractions]] = self.peaks(
                        case, response.kind, [response.place], [response.component], response.local
                    )
                    places = (fractions * self.lengths[response.place]).tolist()
                else:
                    values = self.extremes(case, probes).values
                verdicts += judged(check, case, values.tolist(), places, float(self.round_off(case, probes)[0]))
                if probes.is_movement[0] and (cure := overlooked_side(check, *values.tolist())):
                    self.warnings.append(f"{self.model.where('checks')}: under {case}, {cure}")
        return verdicts
