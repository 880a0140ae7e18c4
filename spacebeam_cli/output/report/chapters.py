"""What a report holds. Its results grow with what governs, not with the cases times the members."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Distributed, JointLoad, LineLoad, PointLoad
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import STRESSES
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.deflection_figure import deflection_figures
from spacebeam_cli.output.figures.girders import unfolded_order
from spacebeam_cli.output.figures.kinds import force_figures, influence_figures, lines_worth_drawing, stress_figures
from spacebeam_cli.output.figures.mode_figure import mode_figure
from spacebeam_cli.output.figures.model_figure import model_figures
from spacebeam_cli.output.figures.section_figure import is_drawable, section_figure
from spacebeam_cli.output.figures.tendon_figure import tendon_figure
from spacebeam_cli.output.report.markup import Content, paragraph
from spacebeam_cli.output.tables import heading
from spacebeam_cli.output.tables.checks import checks_table, worst_verdicts
from spacebeam_cli.output.tables.envelopes import EnvelopeTables
from spacebeam_cli.output.tables.focus import EVERYTHING, TWIST, Focus
from spacebeam_cli.output.tables.influence import ordinates_table, unit_load_line
from spacebeam_cli.output.tables.inputs import input_tables
from spacebeam_cli.output.tables.modes import as_checked, buckling_table, checked, modes_table
from spacebeam_cli.output.tables.overview import overview
from spacebeam_cli.output.tables.statics import StaticTables
from spacebeam_cli.output.tables.summary import governing_responses, stress_names, stressed_cases
from spacebeam_cli.output.tables.table import Table
from spacebeam_cli.output.tables.tendons import jacking_table, tendons_table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results

_MOST_ROWS, _MOST_INFLUENCE_ROWS, _MOST_CHECKS, _MOST_UNASKED = 100, 600, 40, 6
_MOST_DRAWN, _LARGE = 4, 100  # cases in one chapter; and the members from which half as many are drawn
_LOADING = ("stages", "loads", "moving", "combinations")
_AXES = (
    "A span's local x runs from its first joint to its second. Local y is horizontal, to the left, unless the span is "
    "rolled, and z completes the right-handed set. Reactions and movements are in global axes. Plane sections remain "
    "plane and movements are small. A section keeps its shape; if it warps, its torsion is Vlasov's."
)


class Chapters:
    def __init__(self, results: Results, cases: Sequence[str], responses: Sequence[str], divisions: int | None) -> None:
        self._results, self._model, self._cases = results, results.model, cases
        self._responses, self._divisions, self._input = responses, divisions, input_tables(self._model)
        self._designed = self._model.design_cases(cases)
        self._single = list(filter(self._model.is_single, cases))
        self._is_large = sum(len(span.via) + 1 for span in self._model.spans) >= _LARGE
        self._most = _MOST_DRAWN // (1 + self._is_large)

    def planned(self) -> dict[str, tuple[Iterable[Content], float]]:
        """Each is made only as it is read, and has a guess at its share of the time."""
        model = self._model
        StaticTables(self._results, self._designed, 1).efforts(["summary"])
        return {
            "Structure": (self._structure(), 1),
            "Loads": (self._loads(), 1),
            "Tendons": (self._tendons(), len(model.tendons) / 3),
            "Forces and movements": (self._forces(), 8),
            "Stresses": (self._stresses(), 2 * model.wants_stresses),
            "Bearings": (self._tables(["bearings"], self._designed, most=10 * _MOST_ROWS), 0.1),
            "Vibration and buckling": (self._modes(), sum(bool(check.subject) for check in model.checks)),
            "Influence lines": (self._influence(), 1),
            "Equilibrium": (self._equilibrium(), 0.1),
            "Geometry and sections": ([one for one in self._input if one.name not in _LOADING], 0.1),
        }

    def summary(self) -> Iterator[Content]:
        verdicts, source = self._results.verdicts, self._model.source
        if unmet := sum(not verdict.met for verdict in verdicts):
            yield paragraph(f"Not met: {unmet} of {len(verdicts)} checks.", "verdict failed")
        else:
            yield paragraph(
                f"All checks are met ({len(verdicts)})." if verdicts else "The model sets no checks.", "verdict"
            )
        for label, remarks in (("Warning", self._results.warnings), ("Note", self._results.notes)):
            yield from (
                paragraph(f"{label}: {one.replace(source, os.path.basename(source))}", "remark") for one in remarks
            )
        if verdicts:
            shown = verdicts if len(verdicts) <= _MOST_CHECKS else worst_verdicts(verdicts)
            title = "Checks" + ", each in its worst case" * (len(shown) < len(verdicts))
            yield checks_table(shown, Measure.of_model(self._model), title)
        yield from [self._governing] if self._cases else []

    @cached_property
    def _governing(self) -> Table:
        return StaticTables(self._results, self._cases, 1).summary()

    def _ranked(self, cases: Sequence[str], of_stress: bool) -> list[str]:
        """Those that give some of what governs, by how much of it."""
        named = (dict(zip(self._governing.columns, row)) for row in self._governing.rows)
        own = (row for row in named if (row["component"] in STRESSES) == of_stress)
        counts = Counter(row[f"case_{sense}"] for row in own for sense in ("max", "min"))
        return sorted(filter(counts.__getitem__, cases), key=lambda case: -counts[case])

    def _tables(self, names: Sequence[str], cases: Sequence[str], most: int = _MOST_ROWS) -> Iterator[Table]:
        yield from overview(self._results, cases, EVERYTHING, names, most) if cases else ()

    def _few(self, cases: Sequence[str], kind: str) -> Iterator[Content]:
        if rest := cases[self._most :]:
            yield paragraph(f"Not drawn: case {listed(rest)}. spacebeam plot --kind {kind} --case draws any.", "note")

    def _structure(self) -> Iterator[Content]:
        model = self._model
        yield from map(paragraph, (heading.units_line(model.units), heading.assumptions(model)))
        yield paragraph(f"{heading.signs(self._results.sagging_positive)} {_AXES}")
        yield from model_figures(model, None)
        if drawn := list(filter(is_drawable, model.sections())) * model.wants_stresses:
            yield from (section_figure(model.title, model.units, page) for page in style.pages(drawn[:12], 3))

    def _loads(self) -> Iterator[Content]:
        # The shares of several girders would hide one another.
        is_spine = all(any(way.arms) for way in self._model.carriageways.values())
        model, kinds = self._model, (JointLoad, PointLoad, LineLoad, *[Distributed] * is_spine)
        if model.units:
            yield paragraph(f"All values are in {model.units.force} and {model.units.length}.")
        yield from (table for table in self._input if table.name in _LOADING)
        acting = dict.fromkeys(part for case in self._cases for part in model.parts(case))
        seen = [case for case in acting if any(isinstance(load, kinds) for load in model.loads.get(case, ()))]
        # The first case of each stage shows that stage.
        staged = [
            case for stage in model.stages.values() for case in stage.loads[:1] if case in acting and stage.absent
        ]
        cases = list(dict.fromkeys([*staged, *seen]))
        yield from (figure for case in cases[: self._most] for figure in model_figures(model, case))
        yield from self._few(cases, "model")

    def _tendons(self) -> Iterator[Content]:
        if names := list(self._model.tendons):
            yield jacking_table(self._model)
            yield from (tendon_figure(self._model, [name]) for name in names[: 2 * _MOST_DRAWN])
            yield tendons_table(self._model, 4)

    def _forces(self) -> Iterator[Content]:
        if not self._cases:
            return
        model, results = self._model, self._results
        with progress.share(0.6):
            governing = self._ranked(self._designed, of_stress=False)
        if not self._is_large:  # there is room for those that do not govern
            governing = list(
                dict.fromkeys([*governing, *self._designed, *model.uncombined(self._cases, self._designed)])
            )
        for case in progress.steps(drawn := sorted(governing[: self._most], key=self._cases.index)):
            yield from force_figures(results, case)
        yield from self._few(governing, "forces or envelope")
        # Movements from stages that lack some spans do not join up into one shape.
        partial = {case for stage in model.stages.values() if stage.absent for case in stage.loads}
        whole = [case for case in self._single if partial.isdisjoint(model.parts(case))]
        at_rest = [case for case in governing if case in whole] or model.design_cases(whole)
        yield from (figure for case in at_rest[: self._most // 2] for figure in deflection_figures(results, case))
        yield from self._checked_movements()
        varying = [case for case in self._designed if case not in self._single]
        yield from self._tables(["redundants"], self._single, most=_MOST_ROWS // 3)
        yield from self._tables(["reactions", *["gaps"] * model.has_one_way_parts], self._single)
        yield from self._tables(["reactions"], varying)
        yield from self._tables(["extremes", "bars"], self._designed)
        yield from self._positions(list(filter(self._has_vehicles, drawn)))

    def _checked_movements(self) -> Iterator[Content]:
        """The deflection or the twist that a check follows along a span."""
        spans: dict[tuple[str, str], dict[int, None]] = {}
        for check in self._model.checks:
            _, kind, span, component, *_ = response = check.response
            if kind == Kind.SPAN_MOVEMENT and response.anywhere and (not response.local or component == 3):
                for case in filter(self._cases.__contains__, check.cases):
                    spans.setdefault((case, TWIST if response.local else kind.components[component]), {})[span] = None
        for (case, name), own in list(spans.items())[: self._most]:
            yield from force_figures(self._results, case, Focus(tuple(own), (name,)))

    def _has_vehicles(self, case: str) -> bool:
        moving = (self._model.moving[part] for part in self._model.parts(case) if part in self._model.moving)
        return any(vehicle.axles for one in moving for vehicle in one.vehicles)

    def _positions(self, cases: Sequence[str]) -> Iterator[Content]:
        """Where the traffic stands for the responses asked for, or else for the moments and reactions that govern."""
        for case in [case for case in self._cases if case not in self._single] if self._responses else cases:
            texts = self._responses or governing_responses(self._results, case)
            if responses := self._results.responses(list(dict.fromkeys(texts))):
                yield EnvelopeTables(self._results, [case], 1, responses).responses()

    def _stresses(self) -> Iterator[Content]:
        model = self._model
        if model.wants_stresses and self._cases and self._results.fibres.spans_with("sigma"):
            cases, focus = stressed_cases(model, self._designed), Focus(components=tuple(stress_names(model)))
            checked = [case for check in model.checks if check.response.kind == Kind.STRESS for case in check.cases]
            ranked = list(dict.fromkeys([*self._ranked(cases, of_stress=True), *filter(cases.__contains__, checked)]))
            for case in progress.steps(ranked[: self._most]):
                yield from stress_figures(self._results, case, focus)
            yield from self._few(ranked, "stress")
            yield from self._tables(["peak-stresses"], self._designed)

    def _modes(self) -> Iterator[Content]:
        """The shapes that the checks are about are drawn, with the lowest others."""
        if each := [as_checked(self._results, found) for found in checked(self._results, "frequency")]:
            yield modes_table([found for found, _ in each])
            for found, named in each[: self._most // 2]:
                modes = list(dict.fromkeys([*named, *range(len(found.values))]))[:_MOST_DRAWN]
                yield mode_figure(self._model, found, False, sorted(modes))
        if cases := checked(self._results, "buckling"):
            yield buckling_table(cases)
            lowest = min(cases, key=lambda found: found.values.min(initial=math.inf))
            yield mode_figure(self._model, lowest, True)

    def _influence(self) -> Iterator[Content]:
        """If they are asked for, or explain the traffic on one girder."""
        model, results = self._model, self._results
        is_asked = bool(self._responses) or results.wants_influence
        is_one_lane = model.moving and not model.carriageways and unfolded_order(model, model.flexible_spans)
        if not (is_asked or (is_one_lane and results.suits_hand_methods and len(results.redundants) <= _MOST_UNASKED)):
            return
        try:
            result = results.influence(self._responses or None, self._divisions)
        except ModelError as error:
            if self._responses or model.influence.given:
                raise
            yield paragraph(f"None are given: {str(error).removeprefix(f'{model.source}: ')}.")
            return
        yield paragraph(unit_load_line(model))
        drawn = lines_worth_drawing(results, result.responses)
        if len(drawn) < len(result.responses):
            yield paragraph(f"{len(drawn)} of {len(result.responses)} lines are drawn.")
        yield from influence_figures(results, drawn)
        if len(result.spans) * len(result.responses) > _MOST_INFLUENCE_ROWS:
            yield paragraph("The tables hold the lines that are drawn; spacebeam influence writes them all.")
            result = results.influence(drawn, self._divisions)
        yield ordinates_table(results, result)

    def _equilibrium(self) -> Iterator[Content]:
        statics = StaticTables(self._results, self._cases, 1)
        yield from (table for table in (statics.totals(), statics.equilibrium()) if table.rows)
