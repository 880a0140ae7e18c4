"""What people get by default: what governs, and then those of the other tables that are short."""

from collections.abc import Sequence

from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.tables.focus import Focus
from spacebeam_cli.output.tables.governing import marked
from spacebeam_cli.output.tables.statics import StaticTables
from spacebeam_cli.output.tables.summary import is_large_deck, stress_names, stressed_cases
from spacebeam_cli.output.tables.table import Cell, Row, Table
from spacebeam_cli.results.results import Results

_MOST_ROWS, _MOST_LOADED, _MOST_SORTED = 60, 10, 100_000


def overview(
    results: Results, cases: Sequence[str], focus: Focus, names: Sequence[str], most: int = _MOST_ROWS
) -> list[Table]:
    """A table that is too long for all the cases is given for those that govern, or else not at all."""
    model, designed, plans = results.model, results.model.design_cases(cases), list[tuple[str, StaticTables]]()
    for name in names:
        own, rows = focus, _rows_of_one_case(results, name, focus)
        options = [designed] if any(map(model.moves, cases)) and name != "summary" else [cases, designed]
        if name == "peak-stresses":
            own = focus._replace(components=focus.components or tuple(stress_names(model)))
            options = [stressed_cases(model, one) for one in options]
        if name == "extremes" and is_large_deck(results, cases, focus) and not focus.components:
            continue
        if fitting := next((one for one in options if 0 < rows * len(one) <= most or name == "summary"), None):
            plans.append((name, StaticTables(results, fitting, 1, focus=own)))
        elif name == "bars" and 0 < rows * len(designed) <= _MOST_SORTED:
            plans.append((name, StaticTables(results, designed, 1, focus=own)))
    weights = [sum(maker.efforts([name])) for name, maker in plans]
    made = (_compact(maker, name, most) for name, maker in progress.steps(plans, weights))
    return [one for one in made if one.name != "reactions" or any(any(row[one.keys :]) for row in one.rows)]


def _compact(maker: StaticTables, name: str, most: int) -> Table:
    table: Table = getattr(maker, name.replace("-", "_"))()
    if name == "bars" and len(list(table.rows)) > most:
        return _most_loaded(table)
    return _both_extremes(table) if name == "reactions" and any(":" in str(row[0]) for row in table.rows) else table


def _most_loaded(bars: Table) -> Table:
    """Each in the case that loads it most."""
    rows: list[Row] = []
    for column, sign in ((bars.columns.index("N_max"), 1), (bars.columns.index("N_min"), -1)):
        ranked = sorted(
            ((float(f"{sign * float(row[column] or 0):.9g}"), row) for row in bars.rows), key=lambda one: -one[0]
        )
        worst: dict[Cell, Row] = {}
        for _, row in (one for one in ranked if one[0] > 0):
            worst.setdefault(row[1], row)
        rows += [row for row in list(worst.values())[:_MOST_LOADED] if row not in rows]
    shown = bars._replace(name="", title="The most loaded bars", rows=rows, keys=0)
    return shown._replace(layout=lambda: marked(shown))


def _both_extremes(table: Table) -> Table:
    """The largest and the smallest reactions are read together."""
    rows = [
        (case, joint, sense or None, *values)
        for label, joint, *values in table.rows
        for case, _, sense in [str(label).partition(":")]
    ]
    ranks = {key: rank for rank, key in enumerate(dict.fromkeys(row[:2] for row in rows))}
    columns = (*table.columns[:2], "extreme", *table.columns[2:])
    notes = ["Each is an extreme of its own; `envelope --table reactions` gives the values that go with it."]
    return table._replace(columns=columns, rows=sorted(rows, key=lambda row: ranks[row[:2]]), keys=3, notes=notes)


def _rows_of_one_case(results: Results, name: str, focus: Focus) -> int:
    """About so many; none if the table has no place here."""
    model, spans = results.model, focus.every_span(results.model)
    bars = sum(model.spans[span].truss for span in spans)
    if name == "redundants":
        return (
            max(len(results.redundants), 1)
            if model.redundants or (results.suits_hand_methods and results.indeterminacy <= _MOST_ROWS)
            else 0
        )
    if name == "extremes":
        each = len(focus.components) or (4 if model.plane else 6)
        return each * len(spans) * (bars < len(spans))
    supports = len(focus.joints(model, model.reacting_joints))
    bearings = {one.support.joint for one in model.bearings}
    only_bearings = bearings.issuperset(model.reacting_joints)
    return {
        "reactions": supports * bool(focus.of(Kind.REACTION).names) * (not only_bearings),
        "bearings": len(model.bearings),
        "bars": bars,
        "peak-stresses": len(focus.among(results.fibres.spans_with("sigma"))) if name == "peak-stresses" else 0,
    }.get(name, 1)
