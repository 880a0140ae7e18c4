"""The tables that `solve` and `envelope` share."""

from collections.abc import Sequence

import numpy as np

from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.bearings import bearings_table
from spacebeam_cli.output.tables.columns import Columns, texts
from spacebeam_cli.output.tables.effort import efforts
from spacebeam_cli.output.tables.focus import EVERYTHING, Focus
from spacebeam_cli.output.tables.governing import with_governing
from spacebeam_cli.output.tables.places import has_stations, road_stations
from spacebeam_cli.output.tables.stresses import peak_stresses_table, stresses_table
from spacebeam_cli.output.tables.summary import summary_table
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results


class CaseTables:
    """Each public method makes the table of its name."""

    _VALUES_EACH = 1

    def __init__(
        self,
        results: Results,
        cases: Sequence[str],
        divisions: int,
        responses: Sequence[Response] = (),
        focus: Focus = EVERYTHING,
    ) -> None:
        self._results, self._model, self._measure = results, results.model, Measure.of_model(results.model)
        self._cases, self._divisions, self._responses, self._focus = cases, divisions, responses, focus
        self._spans = focus.every_span(self._model)

    def efforts(self, names: Sequence[str]) -> list[float]:
        count = len(self._responses or self._results.reactions)
        return efforts(self._results, self._cases, names, self._divisions, count, self._VALUES_EACH, self._focus)

    def _on_beds(self) -> Array:
        return self._focus.among(index for index, span in enumerate(self._model.spans) if span.bed)

    def summary(self) -> Table:
        return summary_table(self._results, self._cases, self._focus)

    def stresses(self) -> Table:
        return stresses_table(self._results, self._cases, self._divisions, self._focus)

    def peak_stresses(self) -> Table:
        return peak_stresses_table(self._results, self._cases, self._focus)

    def bearings(self) -> Table:
        return bearings_table(self._results, self._cases, self._focus)

    def extremes(self) -> Table:
        results, model, focus, rows, governs = self._results, self._model, self._focus, Columns(), list[Array]()
        groups = [focus.section_forces(model), focus.translations(), *[focus.of(Kind.PRESSURE)] * model.has_beds]
        groups = [group for group in groups if group.names]
        every, spans = self._spans, texts([model.spans[span].name for span in self._spans])[:, None]
        for case in progress.steps(self._cases, [20 if model.moves(case) else 1 for case in self._cases]):
            found = [results.peaks(case, group.on(every)) for group in progress.steps(groups)]
            values, at, _, formulas = (
                np.hstack([one.reshape(len(spans), -1, 2) for one in part]) for part in zip(*found)
            )
            governs.append(formulas)
            cells = [one[..., side] for side in (0, 1) for one in (values, at * results.lengths[every, None, None])]
            if has_stations(model):
                cells += list(
                    road_stations(model, np.repeat(every, at[0].size), at.ravel()).reshape(at.shape).transpose(2, 0, 1)
                )
            rows.add(case, spans, texts([name for group in groups for name in group.names]), *cells)
        columns = ["case", "span", "component", "max", "x_max", "min", "x_min"]
        columns += ["station_max", "station_min"] * has_stations(model)
        table = Table(
            "extremes", "Extremes along each span", columns, rows, keys=3, only_if=("max", "min"), measure=self._measure
        )
        return with_governing(
            table, governs_max=[one[..., 0] for one in governs], governs_min=[one[..., 1] for one in governs]
        )

    def bars(self) -> Table:
        """The truss bars; or, for a truss with rigid joints, any span."""
        model, rows, governs = self._model, list[Row](), list[Array]()
        bars = np.array([span for span in self._spans if model.spans[span].truss] or self._spans)
        labels = [
            (model.spans[bar].name, model.spans[bar].stretches[0].first.name, float(self._results.lengths[bar]))
            for bar in bars
        ]
        for case in progress.steps(self._cases):
            found = self._results.peaks(case, Focus(components=("N",)).of(Kind.SECTION_FORCE).on(bars))
            governs.append(found.governs)
            rows += [(case, *label, *pair, _state(*pair)) for label, pair in zip(labels, found.values.tolist())]
        columns = ("case", "bar", "section", "length", "N_max", "N_min", "state")
        table = Table("bars", "Bar forces", columns, rows, keys=2, measure=self._measure)
        if all(row[4] == row[5] for row in rows):
            return table.read_as(
                table._replace(columns=(*columns[:4], "N", "state"), rows=[(*row[:5], row[6]) for row in rows])
            )
        return with_governing(
            table, governs_max=[one[:, 0] for one in governs], governs_min=[one[:, 1] for one in governs]
        )


def _state(largest: float, smallest: float) -> str:
    if largest > 0:
        return "reverses" if smallest < 0 else "tension"
    return "compression" if smallest < 0 else "unloaded"
