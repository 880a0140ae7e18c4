"""The tables of `envelope`."""

from collections.abc import Callable, Sequence
from functools import cached_property

from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.output.tables.bearings import bearings_table
from spacebeam_cli.output.tables.places import Places, has_stations, joint_places, span_places
from spacebeam_cli.output.tables.statics import extremes_table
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
        for case, extremes in self._of_responses.items():
            values, places = extremes.values.tolist(), positions(extremes)
            for index, response in enumerate(self._responses):
                both = (2 * index, 2 * index + 1)
                wide.append((case, response.text, *(values[at] for at in both), *places[both[0]], *places[both[1]]))
                tall += [(case, response.text, sense, values[at], *places[at]) for sense, at in zip(SENSES, both)]
        columns = ("case", "response", *SENSES, *(f"{sense}_{name}" for sense in SENSES for name in _POSITION))
        to_read = Table(
            "",
            "Extremes",
            ("case", "response", "extreme", "value", *_POSITION),
            tall,
            [_NOTE] * any(row[-1] for row in tall),
            keys=3,
        )
        return Table("responses", "Extremes", columns, wide, layout=to_read.panels)

    def coincident(self) -> Table:
        rows: list[Row] = []
        for case, extremes in self._of_responses.items():
            assert extremes.coincident is not None
            for response, pair in zip(self._responses, extremes.coincident.reshape(-1, 2, 6).tolist()):
                for sense, six in zip(SENSES, pair):
                    rows += [(case, response.text, sense, *part) for part in zip(response.kind.components, six)]
        columns = ("case", "response", "extreme", "component", "value")
        return Table("coincident", "Coincident values at the same place", columns, rows, keys=4, only_if=("value",))

    def _sixes(self, name: str, title: str, kind: Kind, keys: Sequence[str], places: Callable[[str], Places]) -> Table:
        rows: list[Row] = []
        for case in self._cases:
            labels, probes, last_cells = places(case)
            count = 12 * probes.size * len(self._cases)
            limits.require_at_most(limits.TABLE_VALUES, count, "values in a table", "ask for fewer cases or divisions")
            extremes = self._results.extremes(case, probes, coincident=True)
            assert extremes.coincident is not None
            heads = ((case, *label, part, sense) for label in labels for part in kind.components for sense in SENSES)
            cells = zip(heads, extremes.values.tolist(), extremes.coincident.tolist(), positions(extremes))
            own = [(*head, value, *six, *place) for head, value, six, place in cells]
            rows += [(*row, *last_cells[index // 12]) for index, row in enumerate(own)] if last_cells else own
        columns = ["case", *keys, "component", "extreme", "value", *kind.components, *_POSITION]
        columns += ["station"] * ("span" in keys and has_stations(self._model))
        return Table(name, title, columns, rows, [_NOTE], keys=len(keys) + 3, only_if=("value",), number="%.6g")

    def _along_spans(self, name: str, title: str, kind: Kind) -> Table:
        return self._sixes(
            name, title, kind, ("span", "x"), lambda case: span_places(self._results, kind, self._divisions, case)
        )

    def _at_joints(self, name: str, title: str, kind: Kind) -> Table:
        return self._sixes(name, title, kind, ("joint",), lambda _: joint_places(self._model, kind))

    def forces(self) -> Table:
        return self._along_spans("forces", "Envelope of section forces", Kind.SECTION_FORCE)

    def deflections(self) -> Table:
        return self._along_spans("deflections", "Envelope of movements along the spans", Kind.SPAN_MOVEMENT)

    def reactions(self) -> Table:
        return self._at_joints("reactions", "Envelope of reactions", Kind.REACTION)

    def displacements(self) -> Table:
        return self._at_joints("displacements", "Envelope of joint movements", Kind.JOINT_MOVEMENT)

    def bearings(self) -> Table:
        return bearings_table(self._results, self._cases)

    def extremes(self) -> Table:
        return extremes_table(self._results, self._cases)
