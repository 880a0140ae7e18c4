"""The tables of `envelope`."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.structure import SECTION_FORCES
from spacebeam_cli.output.tables.bearings import bearings_table
from spacebeam_cli.output.tables.governing import with_governing
from spacebeam_cli.output.tables.places import (
    Places,
    Quantities,
    has_stations,
    joint_places,
    section_forces,
    span_places,
)
from spacebeam_cli.output.tables.statics import extremes_table
from spacebeam_cli.output.tables.stresses import peak_stresses_table, stresses_table
from spacebeam_cli.output.tables.table import Cell, Row, Table
from spacebeam_cli.results.extremes import Extremes, Position
from spacebeam_cli.results.results import Results

SENSES = ("max", "min")
_POSITION = ("at", "facing", "spacing", "vehicle")
_NOTE = "`at` is the front axle's distance along the lane; `spacing` gives the variable spacings."


def _cells(position: Position | None) -> Row:
    if position is None:
        return (None,) * 4
    at, forward, gaps, vehicle = position
    spacing = gaps[0] if len(gaps) == 1 else " ".join(f"{gap:.10g}" for gap in gaps) or None
    return at, "forward" if forward else "backward", spacing, vehicle


def positions(extremes: Extremes) -> list[Row]:
    """Where the vehicle stands for each extreme. With several moving loads, each cell lists them by name."""
    by_case = {case: list(map(_cells, places)) for case, places in extremes.positions().items()}
    if len(by_case) < 2:
        return next(iter(by_case.values()), [(None,) * 4] * len(extremes.values))

    def joined(cells: Sequence[Cell]) -> Cell:
        texts = [f"{cell:.10g}" if isinstance(cell, float) else cell for cell in cells]
        return "; ".join(f"{case}: {text}" for case, text in zip(by_case, texts) if text is not None) or None

    return [[joined(cells) for cells in zip(*rows)] for rows in zip(*by_case.values())]


class EnvelopeTables:
    """Each public method makes the table of its name."""

    def __init__(
        self, results: Results, cases: Sequence[str], divisions: int, responses: Sequence[Response] = ()
    ) -> None:
        self._results, self._model = results, results.model
        self._cases, self._divisions, self._responses = cases, divisions, responses or results.reactions

    @cached_property
    def _of_responses(self) -> dict[str, Extremes]:
        probes = Probes.of(self._responses)
        return {case: self._results.extremes(case, probes, coincident=True) for case in self._cases}

    def responses(self) -> Table:
        wide: list[Row] = []
        tall: list[Row] = []
        stressed = any(response.kind == Kind.STRESS for response in self._responses)
        for case, extremes in self._of_responses.items():
            values, places = extremes.values.tolist(), positions(extremes)
            fibres = [(name or None,) * stressed for name in extremes.fibres.tolist()]
            for index, response in enumerate(self._responses):
                both = (2 * index, 2 * index + 1)
                after = (cell for cells in (places, fibres) for at in both for cell in cells[at])
                wide.append((case, response.text, *(values[at] for at in both), *after))
                tall += [
                    (case, response.text, sense, values[at], *fibres[at], *places[at])
                    for sense, at in zip(SENSES, both)
                ]
        columns = ("case", "response", *SENSES, *(f"{sense}_{name}" for sense in SENSES for name in _POSITION))
        columns += ("max_fibre", "min_fibre") * stressed
        to_read = Table(
            "",
            "Extremes",
            ("case", "response", "extreme", "value", *["fibre"] * stressed, *_POSITION),
            tall,
            [_NOTE] * any(row[-1] for row in tall),
            keys=3,
        )
        governs = [text for extremes in self._of_responses.values() for text in extremes.governs.tolist()]
        table = Table("responses", "Extremes", columns, wide, layout=with_governing(to_read, governs=governs).panels)
        return with_governing(table, max_governs=governs[::2], min_governs=governs[1::2])

    def coincident(self) -> Table:
        rows: list[Row] = []
        for case, extremes in self._of_responses.items():
            assert extremes.coincident is not None
            for response, pair in zip(self._responses, extremes.coincident.reshape(-1, 2, 6).tolist()):
                for sense, six in zip(SENSES, pair):
                    rows += [
                        (case, response.text, sense, *part) for part in zip(response.kind.companions.components, six)
                    ]
        columns = ("case", "response", "extreme", "component", "value")
        return Table("coincident", "Coincident values at the same place", columns, rows, keys=4, only_if=("value",))

    def _each_extreme(
        self, name: str, title: str, names: Sequence[str], keys: Sequence[str], places: Callable[[str], Places]
    ) -> Table:
        """`names` are the results at each place, and the first six go with every extreme."""
        rows, governs = list[Row](), list[str]()
        for case in self._cases:
            labels, probes, last_cells = places(case)
            count = 12 * probes.size * len(self._cases)
            limits.require_at_most(limits.TABLE_VALUES, count, "values in a table", "ask for fewer cases or divisions")
            extremes = self._results.extremes(case, probes, coincident=True)
            assert extremes.coincident is not None
            governs += extremes.governs.tolist()
            heads = ((case, *label, part, sense) for label in labels for part in names for sense in SENSES)
            cells = zip(heads, extremes.values.tolist(), extremes.coincident.tolist(), positions(extremes))
            own = [(*head, value, *six, *place) for head, value, six, place in cells]
            rows += (
                [(*row, *last_cells[index // (2 * len(names))]) for index, row in enumerate(own)] if last_cells else own
            )
        six = names[:6] if len(names) >= 6 else SECTION_FORCES
        columns = ["case", *keys, "component", "extreme", "value", *six, *_POSITION]
        columns += ["station"] * ("span" in keys and has_stations(self._model))
        table = Table(name, title, columns, rows, [_NOTE], keys=len(keys) + 3, only_if=("value",), number="%.6g")
        return with_governing(table, governs=governs)

    def _along_spans(self, name: str, title: str, quantities: Quantities, spans: list[int] | None = None) -> Table:
        places = partial(span_places, self._results, quantities, self._divisions, spans=spans)
        return self._each_extreme(name, title, quantities.names, ("span", "x"), places)

    def _at_joints(self, name: str, title: str, kind: Kind) -> Table:
        return self._each_extreme(name, title, kind.components, ("joint",), lambda _: joint_places(self._model, kind))

    def forces(self) -> Table:
        return self._along_spans("forces", "Envelope of section forces", section_forces(self._model))

    def deflections(self) -> Table:
        return self._along_spans(
            "deflections", "Envelope of movements along the spans", Quantities.of(Kind.SPAN_MOVEMENT)
        )

    def pressures(self) -> Table:
        on_beds = [index for index, span in enumerate(self._model.spans) if span.bed]
        return self._along_spans("pressures", "Envelope of the beds' forces", Quantities.of(Kind.PRESSURE), on_beds)

    def stresses(self) -> Table:
        return stresses_table(self._results, self._cases, self._divisions)

    def peak_stresses(self) -> Table:
        return peak_stresses_table(self._results, self._cases)

    def reactions(self) -> Table:
        return self._at_joints("reactions", "Envelope of reactions", Kind.REACTION)

    def displacements(self) -> Table:
        return self._at_joints("displacements", "Envelope of joint movements", Kind.JOINT_MOVEMENT)

    def bearings(self) -> Table:
        return bearings_table(self._results, self._cases)

    def extremes(self) -> Table:
        return extremes_table(self._results, self._cases)
