"""The tables of `envelope`."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.analysis import Analysis
from spacebeam_cli.engine.statics.probes import Probes
from spacebeam_cli.engine.traffic.envelope import Extremes
from spacebeam_cli.engine.traffic.traffic import Standing
from spacebeam_cli.model import limits
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.output.tables.statics import extremes_table, joint_places, span_places
from spacebeam_cli.output.tables.table import Cell, Row, Table

SENSES = ("max", "min")
_POSITION = ("at", "facing", "spacing", "vehicle")
_NOTE = "`at` is the front axle's distance along the lane; `spacing` gives the variable spacings."


def _standing(model: Model, case: str, standing: Standing) -> list[Row]:
    lane, vehicles, *_ = model.moving[case]
    lap = sum(model.spans[span].curve.length for span in lane.spans)
    decimals = 9 - int(np.ceil(np.log10(lap)))
    rows: list[Row] = []
    for index, facing, axles in zip(*(array.tolist() for array in standing)):
        if not facing:
            rows.append((None,) * 4)
            continue
        vehicle = vehicles[index]
        gaps = [
            round(abs(a - b), decimals) for a, b, (low, high) in zip(axles, axles[1:], vehicle.spacings) if low < high
        ]
        spacing = gaps[0] if len(gaps) == 1 else " ".join(f"{gap:.10g}" for gap in gaps) or None
        at = round(axles[0] % lap if lane.closed else axles[0], decimals) + 0.0
        rows.append((at, "forward" if facing > 0 else "backward", spacing, vehicle.name))
    return rows


def positions(model: Model, extremes: Extremes) -> list[Row]:
    """Where the vehicle stands for each extreme. With several moving loads, each cell lists them by name."""
    by_case = {case: _standing(model, case, standing) for case, standing in extremes.standings.items()}
    if len(by_case) < 2:
        return next(iter(by_case.values()), [(None,) * 4] * len(extremes.values))

    def joined(cells: Sequence[Cell]) -> Cell:
        texts = [f"{cell:.10g}" if isinstance(cell, float) else cell for cell in cells]
        return "; ".join(f"{case}: {text}" for case, text in zip(by_case, texts) if text is not None) or None

    return [[joined(cells) for cells in zip(*rows)] for rows in zip(*by_case.values())]


class EnvelopeTables:
    """Each public method makes the table of its name."""

    def __init__(
        self, analysis: Analysis, cases: Sequence[str], divisions: int, responses: Sequence[Response] = ()
    ) -> None:
        self._analysis, self._model = analysis, analysis.model
        self._cases, self._divisions, self._responses = cases, divisions, responses or analysis.reactions

    @cached_property
    def _of_responses(self) -> dict[str, Extremes]:
        probes = Probes.of(self._responses)
        return {case: self._analysis.envelope_of(case).both(probes, coincident=True) for case in self._cases}

    def responses(self) -> Table:
        wide: list[Row] = []
        tall: list[Row] = []
        for case, extremes in self._of_responses.items():
            values, places = extremes.values.tolist(), positions(self._model, extremes)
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

    def _sixes(
        self, name: str, title: str, kind: Kind, keys: Sequence[str], places: Callable[[str], tuple[list[Row], Probes]]
    ) -> Table:
        rows: list[Row] = []
        for case in self._cases:
            labels, probes = places(case)
            count = 12 * probes.size * len(self._cases)
            limits.require_at_most(limits.TABLE_VALUES, count, "values in a table", "ask for fewer cases or divisions")
            extremes = self._analysis.envelope_of(case).both(probes, coincident=True)
            assert extremes.coincident is not None
            heads = ((case, *label, part, sense) for label in labels for part in kind.components for sense in SENSES)
            cells = zip(heads, extremes.values.tolist(), extremes.coincident.tolist(), positions(self._model, extremes))
            rows += [(*head, value, *six, *place) for head, value, six, place in cells]
        columns = ("case", *keys, "component", "extreme", "value", *kind.components, *_POSITION)
        return Table(name, title, columns, rows, [_NOTE], keys=len(keys) + 3, only_if=("value",), number="%.6g")

    def _along_spans(self, name: str, title: str, kind: Kind) -> Table:
        return self._sixes(
            name, title, kind, ("span", "x"), lambda case: span_places(self._analysis, kind, self._divisions, case)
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

    def extremes(self) -> Table:
        return extremes_table(self._analysis, self._cases)
