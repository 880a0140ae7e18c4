"""What differs between two revisions: in the input, and in the tables that `run` writes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.output.tables.checks import limit_rows
from spacebeam_cli.output.tables.heading import assumptions
from spacebeam_cli.output.tables.influence import unit_load_line
from spacebeam_cli.output.tables.inputs import input_tables
from spacebeam_cli.output.tables.table import Cell, Row, Table
from spacebeam_cli.output.tables.units import powers_of

# These repeat other tables, or depend on an arbitrary choice.
SKIPPED = ("redundants", "flexibility", "load-terms", "joint-moments", "equilibrium", "bars", "envelope-bars")
_PLACES = ("joint", "span", "bearing", "part", "tendon", "jack", "of", "check", "mode", "fibre", "extreme", "bound")
_QUANTITIES = ("component", "stress", "response")
_NOT_RESULTS = re.compile("(x|station|distance|fibre|governs)(_m..)?|kind|.*_with_.*|mass_.|period|result|case")
_SHOWN_OF_A_PART, _MOST_SHOWN = 10, 60
_SMALL = 0.1  # of the largest value of its kind: a smaller one's change is measured against this


class Change(NamedTuple):
    table: str
    case: str | None
    quantity: str
    place: str
    was: float | None
    now: float | None
    percent: float | None  # None for a result that only one side has
    count: int  # type: ignore[assignment]  # of this quantity's values that pass the tolerance


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else "" if cell is None else f"{cell + 0:.10g}"


def input_changes(old: Model | None, new: Model | None) -> Table:
    empty = Table("input", "Changes to the input", ("part", "name", "what", "was", "now"), [], keys=2)
    if not (old and new):
        return empty._replace(notes=["A folder holds none."])
    was, now = ({table.name: table for table in _described(model)} for model in (old, new))
    changes: dict[tuple[str, str, str | None, str | None], list[str]] = defaultdict(list)
    for name, table in (now | was | now).items():
        sides = [list(side[name].rows) if name in side else [] for side in (was, now)]
        for subject, *change in _changed_rows(table, *sides):
            changes[table.title, change[0] or "", change[1], change[2]].append(subject or "")
    rows = [(part, listed(names, 6), *change) for (part, *change), names in changes.items()]
    return empty._replace(rows=rows)


def _described(model: Model) -> list[Table]:
    facts = [("title", model.title), ("assumptions", assumptions(model)), ("unit load", unit_load_line(model))]
    limits = Table("limits", "Checks", ("check", "response", "cases", "min", "max"), limit_rows(model))
    return [Table("model", "Model", ("name", "text"), facts), *input_tables(model), limits]


def _changed_rows(table: Table, was: list[Row], now: list[Row]) -> Iterator[tuple[str | None, ...]]:
    """The name, the property, and its two values."""
    old, new = (Counter(tuple(map(_text, row)) for row in rows) for rows in (was, now))
    gone, come = (defaultdict[tuple[str, ...], list[tuple[str, ...]]](list) for _ in range(2))
    for group, rows in ((gone, old - new), (come, new - old)):
        for row in rows.elements():
            group[row[: table.keys]].append(row[table.keys :])
    for key in gone | come:
        name, before, after = ", ".join(key), gone[key], come[key]
        for first, last in zip(before, after):
            pairs = zip(table.columns[table.keys :], first, last)
            yield from ((name, what, a or None, b or None) for what, a, b in pairs if a != b)
        yield from ((name, "removed", "; ".join(filter(None, row)), None) for row in before[len(after) :])
        yield from ((name, "added", None, "; ".join(filter(None, row))) for row in after[len(before) :])


Values = dict[tuple[str, str], dict[str, list[tuple[float, float]]]]  # case and quantity → place → (x, value)


def _values(table: Table) -> Values:
    found: Values = defaultdict(lambda: defaultdict(list))
    columns = list(table.columns)
    places = [at for at, name in enumerate(columns) if name in _PLACES and not (name == "fibre" and "check" in columns)]
    naming = [at for at, name in enumerate(columns) if name in _QUANTITIES]
    # Beside an extreme stand its coincident values and its position, which jump when two positions tie.
    results = [
        at for at, name in enumerate(columns) if name == "value" or (name == "limit" and "check" in columns)
    ] or [at for at, name in enumerate(columns) if at not in places + naming and not _NOT_RESULTS.fullmatch(name)]
    case, along = (
        next((at for at, name in enumerate(columns) if name in own), None) for own in (["case"], ["x", "distance"])
    )
    for row in table.rows:
        place = [f"mode {_text(row[at])}" if columns[at] == "mode" else _text(row[at]) for at in places]
        x = -1.0 if along is None or table.name == "checks" else float(row[along] or 0)
        for at in results:
            if row[at] is not None and row[at] != "":
                column = columns[at] * (columns[at] != "value")
                quantity = _text(row[naming[0]]) if naming else column
                where = ", ".join(filter(None, [*place, column * bool(naming)]))
                found["" if case is None else _text(row[case]), quantity][where].append((x, float(row[at] or 0)))
    return found


def result_changes(old: Mapping[str, Table], new: Mapping[str, Table], tolerance: float) -> Table:
    changes: list[Change] = []
    for name in (name for name in {**old, **new} if name not in SKIPPED):
        was, now = (_values(side[name]) if name in side else {} for side in (old, new))
        floors = _floors([*was.items(), *now.items()])
        for case, quantity in was | now:
            sides = [side.get((case, quantity), {}) for side in (was, now)]
            floor = floors[case, powers_of(quantity)] if name not in ("checks", "modes", "buckling") else 0.0
            changes += _of_one_quantity(name, case, quantity, sides[0], sides[1], floor, tolerance)
    changes.sort(key=lambda one: (one.percent is None, -abs(float(f"{one.percent or 0:.6g}"))))
    notes = [
        "Each row is the largest change of one quantity, and counts its values that pass the tolerance.",
        "A change is a percentage of the old value, or of a tenth of the quantity's largest if that is more.",
    ]
    columns = (*Change._fields[:-2], "change_percent", "count")
    return Table("changes", "Results that moved", columns, changes, notes * bool(changes), keys=0, number="z.6g")


def _floors(items: Iterable[tuple[tuple[str, str], dict[str, list[tuple[float, float]]]]]) -> dict[object, float]:
    """A value far below others of its dimension is round-off."""
    floors: dict[object, float] = defaultdict(float)
    for (case, quantity), places in items:
        largest = max(abs(value) for points in places.values() for _, value in points)
        floors[case, powers_of(quantity)] = max(floors[case, powers_of(quantity)], 1e-6 * largest)
    return floors


def _of_one_quantity(
    table: str,
    case: str,
    quantity: str,
    was: Mapping[str, list[tuple[float, float]]],
    now: Mapping[str, list[tuple[float, float]]],
    floor: float,
    tolerance: float,
) -> Iterator[Change]:
    sizes = [abs(value) for side in (was, now) for points in side.values() for _, value in points]
    floor, moved = max(floor, _SMALL * max(sizes) * bool(floor)), []
    for place in filter(now.__contains__, was):
        for (_, before), (x, after) in _paired(was[place], now[place]):
            # A CSV file holds ten digits.
            if abs(after - before) > max(tolerance, 2e-9) * (scale := max(abs(before), floor) or abs(after)):
                moved.append((100 * (after - before) / scale, place + f" at {x:.6g}" * (x >= 0), before, after))
    if moved:
        percent, place, before, after = max(moved, key=lambda one: abs(float(f"{one[0]:.6g}")))
        yield Change(table, case or None, quantity, place, before, after, percent, len(moved))
    for word, own, other in (("only before", was, now), ("only after", now, was)):
        if alone := [place for place in own if place not in other]:
            yield Change(table, case or None, quantity, f"{word}: {listed(alone, 2)}", None, None, None, len(alone))


def _paired(
    was: list[tuple[float, float]], now: list[tuple[float, float]]
) -> Iterable[tuple[tuple[float, float], tuple[float, float]]]:
    """In order; or, if point loads have brought other sections, at the shares of the length that both have."""
    if len(was) == len(now):
        return zip(was, now)
    old, new = ({round(x / (points[-1][0] or 1), 6): (x, value) for x, value in points} for points in (was, now))
    return ((old[share], new[share]) for share in old if share in new)


def abridged(table: Table) -> Table:
    """The first few changes to each part of the input; or the largest change of each quantity, in any table or case."""
    column, most = (0, _SHOWN_OF_A_PART) if table.name == "input" else (table.columns.index("quantity"), 1)
    rows, counts, kept = list(table.rows), Counter[Cell](), list[Row]()
    for row in rows:
        counts[row[column]] += 1
        kept += [row] * (counts[row[column]] <= most and len(kept) < _MOST_SHOWN)
    rest = [f"--all lists {len(rows) - len(kept):,} more."] * (len(rows) > len(kept))
    return table._replace(rows=kept, notes=[*table.notes, *rest])
