"""The tables of `envelope`."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.structure import SECTION_FORCES
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.bearings import bearings_table
from spacebeam_cli.output.tables.columns import Columns, cells_of, texts
from spacebeam_cli.output.tables.effort import efforts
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
from spacebeam_cli.results.extremes import Extremes, Positions
from spacebeam_cli.results.results import Results

SENSES = ("max", "min")
_NOTE = "`at` is the front axle's distance along the lane; `spacing` gives the variable spacings."
_LANES = "On a carriageway `at` is a station and `offset` the middle of the loads, for each lane by number."


def _cells(position: Positions, on_carriageway: bool) -> list[Array]:
    """On a carriageway, each cell lists the lanes by number."""
    at, facing, gaps, vehicle, offset = position
    spacing = gaps[..., 0] if gaps.shape[2] else np.full(at.shape, np.nan)
    if gaps.shape[2] > 1 and (several := ~np.isnan(gaps[..., 1])).any():
        spacing = cells_of(spacing).astype(object)
        spacing[several] = [" ".join(f"{gap:.10g}" for gap in row if gap == gap) for row in gaps[several].tolist()]
    columns = [at, texts([None, "forward", "backward"])[facing], spacing, vehicle, *[offset] * on_carriageway]
    if at.shape[1] == 1:
        return [column[:, 0] for column in columns]
    return [texts([_listed(row) for row in cells_of(column).tolist()]) for column in columns]


def _listed(cells: list[Cell]) -> Cell:
    words = (cell if cell is None or isinstance(cell, str) else f"{cell:.10g}" for cell in cells)
    return " | ".join(f"L{lane} {word}" for lane, word in enumerate(words, 1) if word) or None


def _position_names(model: Model) -> tuple[str, ...]:
    return ("at", "facing", "spacing", "vehicle", *["offset"] * bool(model.carriageways))


def positions(extremes: Extremes) -> list[Array]:
    """Where the vehicle stands for each extreme. With several moving loads, each cell lists them by name."""
    by_case = {case: _cells(places, bool(extremes.model.carriageways)) for case, places in extremes.positions().items()}
    if len(by_case) < 2:
        return next(
            iter(by_case.values()), [np.full(len(extremes.values), None)] * len(_position_names(extremes.model))
        )

    def named(case: str, column: Array) -> list[str]:
        return [
            f"{case}: {cell}; "
            if isinstance(cell, str)
            else f"{case}: {cell:.10g}; "
            if cell is not None and cell == cell
            else ""
            for cell in column.tolist()
        ]

    return [
        texts(["".join(cells)[:-2] or None for cells in zip(*map(named, by_case, columns))])
        for columns in zip(*by_case.values())
    ]


class EnvelopeTables:
    """Each public method makes the table of its name."""

    def __init__(
        self, results: Results, cases: Sequence[str], divisions: int, responses: Sequence[Response] = ()
    ) -> None:
        self._results, self._model = results, results.model
        self._cases, self._divisions, self._responses = cases, divisions, responses or results.reactions
        self._position, self._notes = _position_names(self._model), [_NOTE, *[_LANES] * bool(self._model.carriageways)]

    def efforts(self, names: Sequence[str]) -> list[float]:
        return efforts(self._results, self._cases, names, self._divisions, len(self._responses), 8)

    @cached_property
    def _of_responses(self) -> dict[str, Extremes]:
        probes = Probes.of(self._responses)
        return {case: self._results.extremes(case, probes, coincident=True) for case in progress.steps(self._cases)}

    def responses(self) -> Table:
        wide: list[Row] = []
        tall: list[Row] = []
        stressed = any(response.kind == Kind.STRESS for response in self._responses)
        for case, extremes in self._of_responses.items():
            values, places = extremes.values.tolist(), list(Columns([positions(extremes)]))
            fibres = [(name or None,) * stressed for name in extremes.fibres.tolist()]
            for index, response in enumerate(self._responses):
                both = (2 * index, 2 * index + 1)
                after = (cell for cells in (places, fibres) for at in both for cell in cells[at])
                wide.append((case, response.text, *(values[at] for at in both), *after))
                tall += [
                    (case, response.text, sense, values[at], *fibres[at], *places[at])
                    for sense, at in zip(SENSES, both)
                ]
        columns = ("case", "response", *SENSES, *(f"{sense}_{name}" for sense in SENSES for name in self._position))
        columns += ("max_fibre", "min_fibre") * stressed
        to_read = Table(
            "",
            "Extremes",
            ("case", "response", "extreme", "value", *["fibre"] * stressed, *self._position),
            tall,
            self._notes * any(any(row[-len(self._position) :]) for row in tall),
            keys=3,
        )
        governs = [extremes.governs for extremes in self._of_responses.values()]
        table = Table("responses", "Extremes", columns, wide, layout=with_governing(to_read, governs=governs).panels)
        return with_governing(
            table, max_governs=[one[::2] for one in governs], min_governs=[one[1::2] for one in governs]
        )

    def ranges(self) -> Table:
        rows, probes = Columns(), Probes.of(self._responses)
        stressed = bool(probes.are(Kind.STRESS).any())
        for case in progress.steps(self._cases):
            values, fibres = self._results.ranges(case, probes)
            rows.add(case, texts([one.text for one in self._responses]), values, *[fibres.astype(object)] * stressed)
        notes = ["The largest value less the smallest, while one vehicle crosses."]
        return Table("ranges", "Ranges", ("case", "response", "range", *["fibre"] * stressed), rows, notes, keys=2)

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
        rows, governs, shape = Columns(), list[Array](), (-1, len(names), 2)
        for case in progress.steps(self._cases):
            labels, probes, last_labels = places(case)
            extremes = self._results.extremes(case, probes, coincident=True)
            assert extremes.coincident is not None
            governs.append(extremes.governs.reshape(shape))
            cells = (one.reshape(shape) for one in (extremes.values, *extremes.coincident.T, *positions(extremes)))
            first, last = ([one[:, None, None] for one in own] for own in (labels, last_labels))
            rows.add(case, *first, texts(names)[:, None], texts(SENSES), *cells, *last)
        six = names[:6] if len(names) >= 6 else SECTION_FORCES
        columns = ["case", *keys, "component", "extreme", "value", *six, *self._position]
        columns += ["station"] * ("span" in keys and has_stations(self._model))
        table = Table(name, title, columns, rows, self._notes, keys=len(keys) + 3, only_if=("value",), number="%.6g")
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
