"""The tables of `envelope`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial

from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import Columns, texts
from spacebeam_cli.output.tables.focus import TWIST, Quantities
from spacebeam_cli.output.tables.governing import marked, with_governing
from spacebeam_cli.output.tables.of_cases import CaseTables
from spacebeam_cli.output.tables.places import (
    Places,
    has_stations,
    joint_places,
    span_places,
)
from spacebeam_cli.output.tables.positions import in_words, position_names, position_note, positions
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.results.extremes import Extremes

SENSES = ("max", "min")


class EnvelopeTables(CaseTables):
    _VALUES_EACH = 8

    @cached_property
    def _asked(self) -> Sequence[Response]:
        return self._responses or self._results.reactions

    @cached_property
    def _of_responses(self) -> dict[str, Extremes]:
        probes = Probes.of(self._asked)
        return {case: self._results.extremes(case, probes, coincident=True) for case in progress.steps(self._cases)}

    def _notes(self, found: Iterable[Extremes]) -> list[str]:
        return [position_note(self._model)] * any(
            one.standing.facing.any() for own in found for one, _ in own.moving.values()
        )

    def responses(self) -> Table:
        wide: list[Row] = []
        tall, names = Columns(), texts([one.text for one in self._asked])[:, None]
        stressed = any(response.kind == Kind.STRESS for response in self._asked)
        for case, extremes in self._of_responses.items():
            values, places = extremes.values.tolist(), list(Columns([positions(extremes)]))
            fibres = [(name or None,) * stressed for name in extremes.fibres.tolist()]
            for index, response in enumerate(self._asked):
                both = (2 * index, 2 * index + 1)
                after = (cell for cells in (places, fibres) for at in both for cell in cells[at])
                wide.append((case, response.text, *(values[at] for at in both), *after))
            cells = extremes.values, extremes.fibres.astype(object), extremes.governs, in_words(extremes)
            tall.add(case, names, texts(SENSES), *(one.reshape(-1, 2) for one in cells))
        columns = (
            "case",
            "response",
            *SENSES,
            *(f"{sense}_{name}" for sense in SENSES for name in position_names(self._model)),
        )
        columns += ("max_fibre", "min_fibre") * stressed
        heads = ("case", "response", "extreme", "value", "fibre", "governs", "position")
        to_read = Table("", "Extremes", heads, tall, self._notes(self._of_responses.values()), 3, measure=self._measure)
        governs = [extremes.governs for extremes in self._of_responses.values()]
        table = Table("responses", "Extremes", columns, wide, layout=lambda: marked(to_read))
        return with_governing(
            table, max_governs=[one[::2] for one in governs], min_governs=[one[1::2] for one in governs]
        )

    def ranges(self) -> Table:
        rows, probes = Columns(), Probes.of(self._asked)
        stressed = bool(probes.are(Kind.STRESS).any())
        for case in progress.steps(self._cases):
            values, fibres = self._results.ranges(case, probes)
            rows.add(case, texts([one.text for one in self._asked]), values, *[fibres.astype(object)] * stressed)
        notes = ["The largest value less the smallest, while one vehicle crosses."]
        return Table(
            "ranges",
            "Ranges",
            ("case", "response", "range", *["fibre"] * stressed),
            rows,
            notes,
            keys=2,
            measure=self._measure,
        )

    def coincident(self) -> Table:
        rows: list[Row] = []
        for case, extremes in self._of_responses.items():
            assert extremes.coincident is not None
            for response, pair in zip(self._asked, extremes.coincident.reshape(-1, 2, 6).tolist()):
                for sense, six in zip(SENSES, pair):
                    rows += [
                        (case, response.text, sense, *part) for part in zip(response.kind.companions.components, six)
                    ]
        columns = ("case", "response", "extreme", "component", "value")
        return Table(
            "coincident",
            "Coincident values at the same place",
            columns,
            rows,
            keys=4,
            only_if=("value",),
            measure=self._measure,
        )

    def _each_extreme(
        self, name: str, title: str, quantities: Quantities, keys: Sequence[str], places: Callable[[str], Places]
    ) -> Table:
        """The six components at its place go with every extreme."""
        names, six = quantities.names, Kind(quantities.kinds[0]).companions.components
        rows, found, shape = Columns(), list[Extremes](), (-1, len(names), 2)
        for case in progress.steps(self._cases):
            labels, probes, last_labels = places(case)
            found.append(extremes := self._results.extremes(case, probes, coincident=True))
            assert extremes.coincident is not None
            cells = (one.reshape(shape) for one in (extremes.values, *extremes.coincident.T, *positions(extremes)))
            first, last = ([one[:, None, None] for one in own] for own in (labels, last_labels))
            rows.add(case, *first, texts(names)[:, None], texts(SENSES), *cells, *last)
        columns = ["case", *keys, "component", "extreme", "value", *six]
        value, stations = columns.index("value"), ["station"] * ("span" in keys and has_stations(self._model))

        def to_read() -> Iterator[Table]:
            """A value that is among the six is not repeated."""
            lines = Columns(
                [
                    *block[: len(columns)],
                    *block[len(block) - len(stations) :],
                    one.governs.reshape(shape),
                    in_words(one).reshape(shape),
                ]
                for block, one in zip(rows.blocks, found)
            )
            shown = (
                (*row[:value], None if row[value - 2] in six else row[value], *row[value + 1 :])
                for row in lines
                if row[value]
            )
            heads = [*columns, *stations, "governs", "position"]
            notes = self._notes(found) + ["In a row of twist, all six are in the span's own axes."] * (TWIST in names)
            return marked(Table("", title, heads, shown, notes, value, is_sparse=True, measure=self._measure))

        table = Table(
            name,
            title,
            [*columns, *position_names(self._model), *stations],
            rows,
            [position_note(self._model)],
            value,
            layout=to_read,
        )
        return with_governing(table, governs=[one.governs.reshape(shape) for one in found])

    def _along_spans(self, name: str, title: str, quantities: Quantities, spans: Array) -> Table:
        places = partial(span_places, self._results, quantities, self._divisions, spans=spans)
        return self._each_extreme(name, title, quantities, ("span", "x"), places)

    def _at_joints(self, name: str, title: str, kind: Kind) -> Table:
        places = joint_places(self._model, kind, self._focus)
        return self._each_extreme(name, title, self._focus.of(kind), ("joint",), lambda _: places)

    def forces(self) -> Table:
        forces = self._focus.section_forces(self._model)
        return self._along_spans("forces", "Envelope of section forces", forces, self._spans)

    def deflections(self) -> Table:
        title = "Envelope of movements along the spans"
        return self._along_spans("deflections", title, self._focus.of(Kind.SPAN_MOVEMENT), self._spans)

    def pressures(self) -> Table:
        title = "Envelope of the beds' forces"
        return self._along_spans("pressures", title, self._focus.of(Kind.PRESSURE), self._on_beds())

    def reactions(self) -> Table:
        return self._at_joints("reactions", "Envelope of reactions", Kind.REACTION)

    def displacements(self) -> Table:
        return self._at_joints("displacements", "Envelope of joint movements", Kind.JOINT_MOVEMENT)
