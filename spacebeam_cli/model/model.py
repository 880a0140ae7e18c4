"""A whole, validated model."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from spacebeam_cli.model.alignments import Alignment
from spacebeam_cli.model.combinations import Combinations, Term
from spacebeam_cli.model.loads import Load, Prestress, SelfWeight
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.sections import RIGID, Section
from spacebeam_cli.model.structure import Bearing, Joint, Span, Stage, Support
from spacebeam_cli.model.traffic import MovingLoad, UnitLoad

if TYPE_CHECKING:
    from spacebeam_cli.model.carriageways import Carriageway
    from spacebeam_cli.model.tendons import Tendon

OWN_WEIGHT = "(self-weight)"  # stands for a case, where that is the default


class Units(NamedTuple):
    force: str
    length: str
    temperature: str = "C"


class InfluenceRequest(NamedTuple):
    load: UnitLoad
    spans: tuple[int, ...]
    divisions: int = 10
    scale: float = 1.0
    responses: tuple[Response, ...] = ()
    given: bool = False  # whether the file has an `influence` block


class Parameter(NamedTuple):
    text: str  # as given
    literal: str  # the number and unit that it stands for, unless it is computed
    size: float  # in the model's units
    powers: tuple[float, ...] | None = None


class Check(NamedTuple):
    name: str
    response: Response
    cases: tuple[str, ...]
    lowest: float | None
    highest: float | None
    subject: str = ""  # "frequency" or "buckling", where the response is only a name for that


class Model(NamedTuple):
    source: str  # the file's name, for messages
    digest: str  # SHA-256 of the file
    title: str
    units: Units | None
    plane: str | None
    joints: tuple[Joint, ...]
    supports: tuple[Support, ...]
    spans: tuple[Span, ...]
    bearings: tuple[Bearing, ...]
    alignments: Mapping[str, Alignment]
    loads: Mapping[str, tuple[Load, ...]]
    moving: Mapping[str, MovingLoad]
    combinations: Combinations
    stages: Mapping[str, Stage]
    tendons: Mapping[str, "Tendon"]
    carriageways: Mapping[str, "Carriageway"]
    redundants: Mapping[str, Response]  # by label; empty for the automatic choice
    influence: InfluenceRequest
    checks: tuple[Check, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    places: Mapping[tuple[str, str], str]  # (block, name) -> "file:line"
    parameters: Mapping[str, Parameter]
    project: Mapping[str, str]  # the title block

    def where(self, block: str, name: str = "") -> str:
        return self.places.get((block, name)) or self.places.get((block, ""), self.source)

    def where_case(self, case: str) -> str:
        return self.where("loads" if case in self.loads else "moving" if case in self.moving else "combinations", case)

    @property
    def cases(self) -> list[str]:
        return [*self.loads, *self.moving, *self.combinations]

    @property
    def has_one_way_parts(self) -> bool:
        return any(one.lifts for one in self.supports) or any(span.only for span in self.spans)

    @property
    def default_cases(self) -> list[str]:
        """Where parts may let go, a load case alone may be a state that never occurs."""
        if not self.has_one_way_parts:
            return self.cases
        held = {part for case in filter(self.is_single, self.combinations) for part in self.parts(case)}
        return [case for case in self.cases if case not in held]

    def design_cases(self, cases: Sequence[str]) -> list[str]:
        """Those that act as they are: the combinations that are no mere part of another, less any of traffic alone;
        or else all."""
        combinations, nodes = [case for case in cases if case in self.combinations], self.combinations.nodes
        inner = {name for case in combinations for name in self.combinations.below(case)[0]}
        mere_parts = {term.part for name in inner for term in nodes[name].terms if not self._is_base(term, name)}
        whole = [case for case in combinations if case not in mere_parts]
        return [case for case in whole if not self.moving.keys() >= set(self.parts(case))] or whole or list(cases)

    def _is_base(self, term: Term, holder: str) -> bool:
        """Whether the holder only adds to a combination that has all its permanent load. What it adds may relieve."""
        if term.part not in self.combinations or term != Term(term.part) or self.combinations[holder].worst:
            return False
        static = list(filter(set(self.parts(holder)).__contains__, self.loads))
        permanent = [
            part for part in static if any(isinstance(one, (SelfWeight, Prestress)) for one in self.loads[part])
        ]
        return set(permanent or static[:1]) <= set(self.parts(term.part))

    def uncombined(self, cases: Sequence[str], designed: Sequence[str]) -> list[str]:
        """Of these cases, those that neither are design cases nor belong to any combination."""
        held = {term.part for node in self.combinations.nodes.values() for term in node.terms}
        return [case for case in cases if case not in held and case not in designed]

    def sections(self) -> list[Section]:
        """Those in use."""
        ends = (end for span in self.spans for stretch in span.stretches for end in (stretch.first, stretch.last))
        return list({section.name: section for section in ends if section is not RIGID}.values())

    def sections_of_every_stage(self) -> list[Section]:
        staged = (self._replace(spans=stage.spans).sections() for stage in self.stages.values())
        return list({one.name: one for own in (self.sections(), *staged) for one in own}.values())

    @property
    def warps(self) -> bool:
        return not self.plane and any("warping" in section.numbers for section in self.sections())

    @property
    def has_beds(self) -> bool:
        return any(span.bed for span in self.spans)

    @property
    def wants_stresses(self) -> bool:
        """Any shape has fibres, so a shape alone does not put stresses in the default output."""
        named = any(one.profile or one.polygon or any(":" in key for key in one.numbers) for one in self.sections())
        return named or self.warps or any(check.response.kind == Kind.STRESS for check in self.checks)

    @property
    def flexible_spans(self) -> list[int]:
        """The forces in rigid offsets size no member."""
        spans = [
            index for index, span in enumerate(self.spans) if any(one.first is not RIGID for one in span.stretches)
        ]
        return spans or list(range(len(self.spans)))

    @property
    def held_joints(self) -> set[int]:
        """Those with a support, or with bearings under them."""
        return {one.joint for one in self.supports} | {one.under for one in self.bearings}

    @property
    def reacting_joints(self) -> list[int]:
        """Those with a reaction in any stage."""
        return [one.joint for one in (*self.supports, *self.props)]

    @property
    def props(self) -> list[Support]:
        """The supports that only stages have."""
        kept = {support.joint for support in self.supports}
        stages = list(self.stages.values())[::-1]
        return list({one.joint: one for stage in stages for one in stage.supports if one.joint not in kept}.values())

    def stage_of(self, case: str) -> str | None:
        return next((name for name, stage in self.stages.items() if case in stage.loads), None)

    def parts(self, case: str) -> list[str]:
        """The load cases and moving loads that a case holds."""
        return self.combinations.below(case)[1]

    def moves(self, case: str) -> bool:
        return case in self.combinations.moving

    def is_single(self, case: str) -> bool:
        """Whether the case has one answer, rather than a largest and a smallest."""
        return case not in self.combinations.varying

    def has_choices(self, case: str) -> bool:
        """Whether its results may take different factors or alternatives."""
        nodes = map(self.combinations.nodes.__getitem__, self.combinations.choices(case)[0])
        return any(worst or any(low < high for _, low, high in terms) for terms, worst, _ in nodes)


def spans_at_joints(joint_count: int, spans: Sequence[Span]) -> list[list[int]]:
    attached: list[list[int]] = [[] for _ in range(joint_count)]
    for index, span in enumerate(spans):
        attached[span.start].append(index)
        attached[span.end].append(index)
        for _, joint in span.via:
            attached[joint].append(index)
    return attached


def listed(names: Sequence[str], most: int = 8) -> str:
    """Names for a message, cut short on a large model."""
    names = list(dict.fromkeys(names))
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
