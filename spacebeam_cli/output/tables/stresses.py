"""The tables of stresses, for `solve` and `envelope`."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import STRESSES
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import Columns, texts
from spacebeam_cli.output.tables.focus import Focus
from spacebeam_cli.output.tables.governing import with_governing
from spacebeam_cli.output.tables.places import has_stations, road_stations
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results

NO_FIBRES = "No section has fibres; give one a `shape`, a `profile` or `fibres`."
_TITLES = {"sigma": "Normal stresses", "tau": "Shear stresses"}


def stresses_table(results: Results, cases: Sequence[str], divisions: int, focus: Focus) -> Table:
    """At every fibre. The further points round a circle are left to `peak-stresses`."""
    model, rows = results.model, Columns()
    for case in progress.steps(cases):
        for component in progress.steps(focus.of(Kind.STRESS).components.tolist()):
            stress = STRESSES[component]
            span, at, before = results.stations(divisions, case, focus.among(results.fibres.spans_with(stress)))
            probes = results.fibres.each(Probes.grid(Kind.STRESS, span, component, at, before))[0]
            probes = probes.take(~np.strings.endswith(probes.fibre, "deg"))
            count = probes.size * len(cases)
            limits.require_at_most(limits.TABLE_VALUES, count, "stresses", "ask for fewer cases or divisions")
            labels = texts([span.name for span in model.spans])[probes.place], probes.at * results.lengths[probes.place]
            stations = [road_stations(model, probes.place, probes.at)] if has_stations(model) else []
            for label, bound in progress.steps(results.bounds(case).items() if probes.size else ()):
                rows.add(label, *labels, stress, probes.fibre.astype(object), bound(probes), *stations)
    columns = ("case", "span", "x", "stress", "fibre", "value", *["station"] * has_stations(model))
    table = Table(
        "stresses", "Stresses", columns, rows, [] if rows else [NO_FIBRES], keys=5, measure=Measure.of_model(model)
    )
    return table._replace(layout=lambda: _by_fibre(table)) if rows else table


def _by_fibre(table: Table) -> Iterator[Table]:
    """With a column for each fibre."""
    for (case, stress), group in groupby(table.rows, key=lambda row: (row[0], row[3])):
        lines: list[tuple[Row, dict[str, float]]] = []
        for _, span, x, _, fibre, value, *_ in group:
            if not lines or lines[-1][0] != (case, span, x) or fibre in lines[-1][1]:
                lines.append(((case, span, x), {}))
            lines[-1][1][str(fibre)] = float(value or 0)
        fibres = list(dict.fromkeys(name for _, values in lines for name in values))
        rows = [(*place, *map(values.get, fibres)) for place, values in lines]
        columns, meanings = (("case", "span", "x", *own) for own in (fibres, [str(stress)] * len(fibres)))
        yield Table("", _TITLES[str(stress)], columns, rows, keys=3, measure=table.measure, meanings=meanings)


def peak_stresses_table(results: Results, cases: Sequence[str], focus: Focus) -> Table:
    components = focus.of(Kind.STRESS).components
    pairs = sorted(
        (span, k) for k in components.tolist() for span in focus.among(results.fibres.spans_with(STRESSES[k])).tolist()
    )
    spans, components = np.array(pairs, int).reshape(-1, 2).T
    rows, governs = list[Row](), list[Array]()
    for case in progress.steps(cases if pairs else ()):
        values, at, fibres, formulas = results.peaks(case, Probes.grid(Kind.STRESS, spans, components))
        governs.append(formulas)
        for (span, k), *own in zip(
            pairs, values.tolist(), (at * results.lengths[spans, None]).tolist(), fibres.tolist()
        ):
            rows.append(
                (case, results.model.spans[span].name, STRESSES[k], *(part[side] for side in (0, 1) for part in own))
            )
    columns = ("case", "span", "stress", "max", "x_max", "fibre_max", "min", "x_min", "fibre_min")
    notes = [] if rows else [NO_FIBRES]
    table = Table(
        "peak-stresses",
        "Extreme stresses in each span",
        columns,
        rows,
        notes,
        keys=3,
        only_if=("max", "min"),
        measure=Measure.of_model(results.model),
    )
    return with_governing(table, governs_max=[one[:, 0] for one in governs], governs_min=[one[:, 1] for one in governs])
