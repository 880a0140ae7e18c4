"""Everything that the commands can ask of one model. Each answer is worked out when it is first needed."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.influence.travelling import TravellingLoad
from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.methods.hand_system import HandSystem
from spacebeam_cli.engine.methods.redundants import choose_redundants, is_small
from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError, UnstableError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.structure import REACTIONS, SECTION_FORCES
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, largest, levers, without_round_off
from spacebeam_cli.numerics.chebyshev import greatest
from spacebeam_cli.reading.blocks.plane import require_span_load_in_plane
from spacebeam_cli.reading.blocks.responses import doubt_about, parse_response, require_named_fibre
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.scope import Scope
from spacebeam_cli.results.along_spans import AlongSpans
from spacebeam_cli.results.checks import Verdict, reversed_limits
from spacebeam_cli.results.extremes import Extremes, Peaks, Share, formulas
from spacebeam_cli.results.fibres import Fibres, worst_of
from spacebeam_cli.results.influence import InfluenceResult
from spacebeam_cli.results.moving_cases import MovingCases
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.static_cases import StaticCases, require_case
from spacebeam_cli.results.stations import Stations, stations
from spacebeam_cli.results.verdicts import require_few_checks, verdicts

if TYPE_CHECKING:
    from spacebeam_cli.engine.traffic.envelope import Envelope
    from spacebeam_cli.results.modes import Eigenproblems
    from spacebeam_cli.results.working import Working

_CHEAP_PIECES, _CHEAP_CASES = 1000, 12
_SECTIONS_TRIED = 12  # for an extreme along a member, on average


class Results:
    """The structure is checked for stability and factorised once. Raises UnstableError for a mechanism."""

    def __init__(self, model: Model, remarks: Remarks | None = None, sagging_positive: bool = False) -> None:
        self.model, self.remarks, self.sagging_positive = model, remarks or Remarks(model), sagging_positive
        self.notes, self.warnings, self.note = self.remarks.notes, self.remarks.warnings, self.remarks.note
        self._cut = Cut(model)
        self._statics = StaticCases(self._cut, self.remarks)
        self._frame = self._statics.frame
        self._moving = MovingCases(self._cut, self._frame, self.remarks)
        self.fibres, self._hand = Fibres(model), HandSystem(self._frame)
        self._structure = Structure.of(model)
        self._examined: set[str] = set()
        self.along_spans = AlongSpans(self._cut, self._statics, self.fibres, self._envelope)

    def _signs(self, probes: Probes) -> Array:
        """From the engine's convention to the one that is shown."""
        if not self.sagging_positive:
            return np.ones(probes.size, int)
        return np.where(probes.are(Kind.SECTION_FORCE) & (probes.component == SECTION_FORCES.index("My")), -1, 1)

    @cached_property
    def lengths(self) -> Array:
        return np.bincount(self._cut.parts.span, self._frame.geometry.lengths[: len(self._cut.parts)])

    @property
    def indeterminacy(self) -> float:
        """Infinite on a bed."""
        return math.inf if self._frame.equilibrium.on_beds else self._hand.indeterminacy

    @property
    def suits_hand_methods(self) -> bool:
        return is_small(self._frame) and not self._frame.equilibrium.on_beds

    def values(self, case: str, probes: Probes) -> Array:
        """Under a case that has a single answer."""
        if (probes.are(Kind.STRESS) & (probes.fibre == "")).any():
            raise ModelError(
                f"{self.model.source}: a stress names no fibre; add one, as in sigma@AB:50%:top, or use `envelope "
                f"--case {case}` for the worst of them"
            )
        return np.asarray(self._signs(probes) * self._statics[case].values(self._cut.probes(probes)) + 0.0)

    def residual(self, case: str, as_a_part: bool = False) -> float:
        return (self._statics.as_a_part(case) if as_a_part else self._statics[case]).residual

    def totals(self, case: str, as_a_part: bool = False) -> Array:
        """The loads, the reactions and the beds' forces, each as a force and a moment about the origin."""
        solution = self._statics.as_a_part(case) if as_a_part else self._statics[case]
        reach = largest(np.array([joint.point for joint in self.model.joints]))
        floor = solution.round_off(Probes.grid(Kind.SECTION_FORCE, np.arange(len(self._frame.model.spans)), 0)).max()
        return without_round_off(solution.totals(np.zeros(3)), 100 * floor * levers(reach + self._frame.geometry.scale))

    def suits_hand(self, case: str) -> bool:
        return self.model.is_single(case) and not self._statics.unfit_for_hand(case)

    def extremes(self, case: str, probes: Probes, coincident: bool = False) -> Extremes:
        """The largest and then the smallest value of each response, in turn."""
        envelope = self._envelope(case)
        if not probes.size:
            return Extremes(np.zeros(0), np.zeros((0, 6)), self.model, {}, probes.fibre, probes.fibre)
        limits.require_at_most(
            limits.STEPS, int(self.effort([case], probes.size, 0)), "steps of search", "ask for fewer responses"
        )
        each, rows = self._governing(case, probes)
        signs = self._signs(each)[rows]
        found = envelope.extremes(self._cut.probes(each), rows, signs * np.tile([1, -1], probes.size), coincident)
        if found.coincident is not None and self.sagging_positive:
            companions, place = each.companions()
            found.coincident[:] = found.coincident * self._signs(companions).reshape(-1, 6)[place[rows]] + 0.0
        governs = formulas(found.choice) if self.model.has_choices(case) else np.full(len(rows), None)
        moving = {name: (one, found.choice.factors[name] > 0) for name, one in found.moving.items()}
        return Extremes(signs * found.values + 0.0, found.coincident, self.model, moving, each.fibre[rows], governs)

    def _governing(self, case: str, probes: Probes) -> tuple[Probes, Array]:
        """Probes with named fibres, and which of them gives each extreme."""
        each, owner = self.fibres.each(probes)
        if each is probes:
            return probes, np.repeat(owner, 2)
        with progress.share(0.8):
            both = np.repeat(np.arange(each.size), 2), np.tile([1, -1], each.size)
            values = self._envelope(case).values(self._cut.probes(each), *both).reshape(-1, 2)
        return each, worst_of(owner, values, np.arange(each.size)[:, None], self.round_off(case, each)).ravel()

    def round_off(self, case: str, probes: Probes) -> Array:
        return self._envelope(case).round_off(self._cut.probes(probes))

    def governing_loads(self, case: str, response: Response, sign: int) -> list[Share]:
        """The parts of a case as they act for the largest (sign 1) or smallest (−1) value of a response."""
        each, rows = self._governing(case, Probes.of([response]))
        envelope, probe = self._envelope(case), self._cut.probes(each.take(rows[[int(sign < 0)]]))
        sign *= int(self._signs(each)[0])
        factors = envelope.extremes(probe, np.array([0]), np.array([sign])).choice.factors
        alternatives = any(self.model.combinations[name].worst for name in self.model.combinations.choices(case)[0])
        return [
            Share(
                name,
                float(factors[name][0]),
                None if isinstance(part, Static) else self._cut.on_spans(part.static_loads(probe, sign)),
            )
            for name, part in envelope.parts.items()
            if factors[name][0] or not alternatives
        ]

    def influence(self, responses: Sequence[str] | None = None, divisions: int | None = None) -> InfluenceResult:
        """For the unit load of the model's `influence` block, which also holds the defaults."""
        request = self.model.influence
        divisions = request.divisions if divisions is None else divisions
        divisions = limits.whole_number(divisions, limits.DIVISIONS, "divisions")
        chosen = self.influence_responses if responses is None else self.responses(responses)
        with self._in_source():
            for response in chosen:
                require_named_fibre(response)
        return InfluenceResult(self._cut, self._unit_load, chosen, divisions, self._signs)

    def working(self, cases: Sequence[str], method: str = "flexibility", most_cycles: int = 1) -> "Working":
        """The steps of a hand method, with a warning if they do not lead to the main solve's answer."""
        from spacebeam_cli.results.working import Working

        if on_beds := [span.name for span in self.model.spans if span.bed]:
            raise ModelError(
                f"{self.model.where('spans', on_beds[0])}: `equations` cannot work a `foundation`, whose pressure is "
                "no finite set of redundants; use `solve`, or put springs at joints in its place"
            )
        cure = "`equations` uses dense matrices, so use `solve` or a smaller model"
        limits.require_at_most(limits.DENSE_FORCES, len(self._frame.equilibrium.rigid), "unknown span forces", cure)
        solutions = {case: self._statics.for_hand(case) for case in cases}
        working = Working(self._hand, self._cut, self.redundants, solutions, method, most_cycles)
        if working.failure:
            self.warnings.append(f"{self.model.source}: {working.failure}")
        return working

    def responses(self, texts: Sequence[str], anywhere: bool = False) -> list[Response]:
        """Each is spelt out, or is the label of one of the model's redundants."""
        named, scope = self.model.redundants, Scope(self.model.units, self.model.parameters)
        with self._in_source():
            responses = [
                named[text]._replace(text=text)
                if text in named
                else parse_response(text, self._structure, scope, anywhere)
                for text in ([texts] if isinstance(texts, str) else texts)
            ]
        self.note(next(filter(None, (doubt_about(response, self._structure) for response in responses)), ""))
        return responses

    @contextmanager
    def _in_source(self) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            raise ModelError(f"{self.model.source}: {error}") from None

    def _envelope(self, case: str) -> "Envelope":
        # Imported here, so that a static job does not wait for it.
        from spacebeam_cli.engine.traffic.envelope import Envelope

        require_case(self.model, case)
        parts = self.model.combinations.choices(case)[1]
        static = self._statics.__getitem__ if self.model.combinations.only_selects(case) else self._statics.as_a_part
        envelope = Envelope(
            self._frame,
            case,
            {part: self._moving[part] if part in self.model.moving else static(part) for part in parts},
        )
        # A moving load alone is a state of the structure only where no combination holds it.
        is_state = case in self.model.combinations or not self.model.combinations
        is_linear = self.model.moves(case) or not self.model.combinations.only_selects(case)
        if (loose := self._statics.one_way) and is_state and is_linear and case not in self._examined:
            self._examined.add(case)
            least = envelope.extremes(loose.probes, np.arange(len(loose.signs)), -loose.signs).values
            self._statics.warn_if_letting_go(case, loose.signs * least)
        return envelope

    @cached_property
    def eigen(self) -> "Eigenproblems":
        from spacebeam_cli.results.modes import Eigenproblems

        return Eigenproblems(self._cut, self._statics, self.remarks)

    def solve_to_second_order(self) -> None:
        """Every case, from now on."""
        self._statics.all_second_order = True

    def is_second_order(self, case: str) -> bool:
        return self._statics.is_second_order(case)

    def gaps(self, case: str) -> list[tuple[str, str, float, float]]:
        """Each one-way part: its name and kind, its force and its gap."""
        parts, solution = self._statics.one_way, self._statics[case]
        if not parts or case not in self._statics.gaps:
            return []
        kinds, gaps = np.where(parts.is_bar, "bar", "support").tolist(), self._statics.gaps[case]
        return list(
            zip(parts.names, kinds, (solution.values(parts.probes) * (gaps == 0) + 0.0).tolist(), gaps.tolist())
        )

    def note_low_buckling_factors(self) -> None:
        """Where that costs little, and the rigidities are meant as real."""
        model = self.model
        cases = [case for case in model.combinations if model.is_single(case) and not self.is_second_order(case)]
        is_real = model.units and all("E" in section.numbers for section in model.sections())
        if is_real and len(self._frame.members.pieces) * len(cases) <= _CHEAP_PIECES and len(cases) <= _CHEAP_CASES:
            checked = {case for check in model.checks if check.subject == "buckling" for case in check.cases}
            for case in (case for case in cases if case not in checked):
                with suppress(ModelError, UnstableError):  # it adds stages together, or rocks on what has let go
                    if (factor := self.eigen.rough_factor(case)) < 10:
                        self.note(
                            f"case {case} has a buckling factor of about {factor:.2g}; "
                            "see `spacebeam buckling`, and consider `second_order: true`"
                        )

    def ranges(self, case: str, probes: Probes) -> tuple[Array, Array]:
        """The greatest change of each response under one crossing, and the fibre that has it."""
        require_case(self.model, case)
        if case not in self.model.moving or self.model.moving[case].carriageway:
            raise ModelError(
                f"{self.model.where_case(case)}: a range is that of one vehicle on one lane, and case {case} is "
                f"{'on a carriageway' if case in self.model.moving else 'no moving load'}; "
                "name a moving load with a `lane`"
            )
        each, owner = self.fibres.each(probes)
        values = self._moving.ranges(case, self._cut.probes(each))
        worst = greatest(owner, values, np.arange(each.size), 1e-10 * values)
        return values[worst], each.fibre[worst]

    def surfaces(self, carriageway: str, responses: Sequence[Response], stations: Array, offsets: Array) -> Array:
        """Response × station × offset: the effect of a unit load downwards."""
        with self._in_source():
            for response in responses:
                require_named_fibre(response)
        count = len(responses) * stations.size * offsets.shape[-1]
        limits.require_at_most(
            limits.INFLUENCE_VALUES, count, "influence values", "ask for fewer responses or divisions"
        )
        probes = Probes.of(responses)
        values = self._moving.surfaces(carriageway, self._cut.probes(probes), stations, offsets)
        return np.asarray(self._signs(probes)[:, None, None] * values + 0.0)

    def effort(self, cases: Sequence[str], at_points: int, anywhere: int) -> float:
        """The steps that so many results take, each at one section or anywhere along a member."""
        total, searched = 0.0, set[str]()
        for case in cases if at_points or anywhere else ():
            nodes, parts = self.model.combinations.choices(case)
            work = {part: self._moving[part].work for part in parts if part in self.model.moving}
            terms = sum(len(self.model.combinations[node].terms) for node in nodes) + 4 * len(parts)
            # Cases share the search of a moving load at given sections.
            total += 2 * at_points * (terms + sum(work[part] for part in work.keys() - searched))
            total += 2 * anywhere * _SECTIONS_TRIED * (terms + sum(work.values()))
            searched |= work.keys()
        return total

    def bounds(self, case: str) -> dict[str, Callable[[Probes], Array]]:
        """A case's values under its name or, if it has no single answer, under `name:max` and `name:min`."""
        if self.model.is_single(case):
            return {case: partial(self.values, case)}
        return {
            f"{case}:max": lambda probes: self.band(case, probes, (1,))[:, 0],
            f"{case}:min": lambda probes: self.band(case, probes, (-1,))[:, 0],
        }

    def band(self, case: str, probes: Probes, senses: Sequence[int] = (1, -1)) -> Array:
        """Response × sense: the largest (1) or smallest (−1) value alone."""
        # With the fibres named as a costly search names them, its sections are not searched again.
        each, owner = self.fibres.outermost(probes, anywhere=self.along_spans.is_costly(case))
        worst = np.full((probes.size, len(senses)), -np.inf)
        which, signs = np.repeat(np.arange(each.size), len(senses)), np.outer(self._signs(each), senses)
        values = self._envelope(case).values(self._cut.probes(each), which, signs.ravel())
        np.maximum.at(worst, owner, signs * values.reshape(signs.shape))
        return np.asarray(worst * senses + 0.0)

    def stations(self, divisions: int, case: str | None = None, spans: Sequence[int] | Array | None = None) -> Stations:
        """With a case, both sides of its point loads and of the joints within spans are included."""
        count = len(self.model.spans) * (divisions + 1)
        limits.require_at_most(limits.STATIONS, count, "sections in a table", "ask for fewer divisions")
        members, jumps = self._cut.parts, []
        if case is not None:
            loaded = filter(self.model.is_single, self.model.combinations.choices(case)[1])
            jumps = [self._cut.on_span(*self._statics.linear(part).jumps) for part in loaded]
            jumps.append((members.span[members.start > 0], members.start[members.start > 0]))
        found = stations(len(self.model.spans), divisions, jumps)
        return found if spans is None else Stations(*(array[np.isin(found.span, spans)] for array in found))

    def peaks(self, case: str, probes: Probes) -> Peaks:
        """The extremes anywhere along each probe's span, whatever its own position."""
        return self.governing(case, probes, np.arange(probes.size))[1]

    def governing(self, case: str, probes: Probes, groups: Array, by_bay: bool = False) -> tuple[Array, Peaks]:
        """The same for the worst of each group, or of each of its bays; with the probes that give them."""
        rows, found = self.along_spans.governing(case, probes, groups, by_bay)
        signs = self._signs(probes)[rows]
        turned = np.arange(len(rows))[:, None], np.where(signs < 0, [1, 0], [0, 1])
        found = Peaks(*(array[turned] for array in found))
        return rows[turned], found._replace(values=signs * found.values + 0.0)

    def validate(self) -> None:
        """Raise whatever any command would raise for this model."""
        require_few_checks(self)
        with progress.share(0.3 if self.model.checks else 1):
            for case in progress.steps(self.model.default_cases):
                self._envelope(case)
        if self.model.redundants:
            _ = self.redundants
        if self.model.influence.given:
            self.influence([])
        _ = self.verdicts

    def release(self, texts: Sequence[str]) -> None:
        """Take these as the redundants, in place of the model's."""
        responses = self.responses(texts)
        if not all(response.is_force for response in responses) or len(set(texts)) < len(texts):
            raise ModelError(f"{self.model.source}: redundants are reactions, section forces or B, each named once")
        self.redundants = choose_redundants(self._hand, self._cut, dict(zip(texts, responses))).responses

    @property
    def known_redundants(self) -> list[Response]:
        """Those already chosen; the choice is not made only to title a table."""
        return list(self.__dict__.get("redundants", self.model.redundants).values())

    @property
    def wants_influence(self) -> bool:
        return self.model.influence.given or not self.model.cases

    @cached_property
    def redundants(self) -> dict[str, Response]:
        responses, too_large = choose_redundants(self._hand, self._cut, self.model.redundants)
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
        signs = self._signs(Probes.of([one.response for one in self.model.checks]))
        return verdicts(
            self, [reversed_limits(one) if sign < 0 else one for one, sign in zip(self.model.checks, signs)]
        )
