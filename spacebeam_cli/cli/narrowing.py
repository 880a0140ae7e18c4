"""What --span and --component ask for, and which tables `solve` and `envelope` then make."""

from collections.abc import Sequence

import click

from spacebeam_cli.cli import options
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import MOVEMENTS, PRESSURES, REACTIONS, SECTION_FORCES, STRESSES, WARPING_FORCES
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.tables.focus import TWIST, Focus
from spacebeam_cli.output.tables.overview import overview
from spacebeam_cli.output.tables.table import Table, remark
from spacebeam_cli.reading.syntax.selections import matching
from spacebeam_cli.reading.syntax.spelling import nearest
from spacebeam_cli.results.results import Results

_FORCES = (*SECTION_FORCES, *WARPING_FORCES)
# The tables that can be narrowed, and the components that each holds.
_HELD = {
    "summary": (*_FORCES, *MOVEMENTS, TWIST, *REACTIONS, *STRESSES, *PRESSURES),
    "reactions": REACTIONS,
    "bearings": (*REACTIONS[:3], *MOVEMENTS),
    "displacements": MOVEMENTS,
    "deflections": (*MOVEMENTS, TWIST),
    "forces": _FORCES,
    "joint-moments": ("T", "My", "Mz", "Mx"),
    "extremes": (*_FORCES, *MOVEMENTS, TWIST, *PRESSURES),
    "bars": ("N",),
    "pressures": PRESSURES,
    "stresses": STRESSES,
    "peak-stresses": STRESSES,
}


def chosen_spans(model: Model, asked: Sequence[str]) -> tuple[int, ...]:
    indices = {span.name: index for index, span in enumerate(model.spans)}
    found = {name: [name] if name in indices else matching(name, indices) for name in asked}
    if unknown := [name for name, matches in found.items() if not matches]:
        raise ModelError(f"{model.source}: unknown span `{unknown[0]}`; {nearest(unknown[0], indices)}")
    return tuple(dict.fromkeys(indices[name] for matches in found.values() for name in matches))


def chosen_focus(model: Model, spans: Sequence[str], components: Sequence[str]) -> Focus:
    absent = {*Kind.WARPING_FORCE.components * (not model.warps), *PRESSURES * (not model.has_beds)}
    known = {name.lower(): name for name in _HELD["summary"] if name not in absent}
    words = [word.strip() for text in components for word in text.split(",")]
    if unknown := [word for word in words if word.lower() not in known]:
        raise ModelError(
            f"{model.source}: the model has no component `{unknown[0]}`; write one of {', '.join(known.values())}"
        )
    return Focus(chosen_spans(model, spans), tuple(dict.fromkeys(known[word.lower()] for word in words)))


def _holds(name: str, focus: Focus) -> bool:
    return name in _HELD and not (focus.components and set(_HELD[name]).isdisjoint(focus.components))


def within(focus: Focus, names: Sequence[str], are_named: bool) -> list[str]:
    """Of the default tables, those that hold what is asked for. One that was named must hold it."""
    if focus == Focus():
        return list(names)
    kept = [name for name in names if _holds(name, focus)]
    if empty := [name for name in names if are_named and name in _HELD and name not in kept]:
        raise click.UsageError(f"table {empty[0]} holds none of these components; ask for {', '.join(_HELD[empty[0]])}")
    if not kept and are_named:
        raise click.UsageError(f"--span and --component do not apply to table {names[0]}; leave them out")
    return list(names) if are_named else kept


def long_tables(model: Model, focus: Focus, usual: Sequence[str]) -> list[str]:
    """The usual ones and those that the model calls for, and any other that holds a component asked for."""
    others = ("deflections", "pressures", "peak-stresses", "stresses") if focus.components else ()
    return within(focus, list(dict.fromkeys([*usual, *options.called_for(model), *others])), False)


def one_table(focus: Focus) -> str:
    """What CSV holds by default."""
    return next(name for name in ("forces", "deflections", "reactions", "stresses", "pressures") if _holds(name, focus))


def briefly(
    results: Results, cases: Sequence[str], focus: Focus, short: Sequence[str], long: Sequence[str]
) -> list[Table]:
    """The summary and the tables that are short, and a list of those left out."""
    further = [name for name in options.called_for(results.model) if name != "pressures"]
    stresses = ["peak-stresses"] * bool(set(STRESSES) & set(focus.components))
    names = within(focus, list(dict.fromkeys(["summary", *short, *further, *stresses])), False)
    with progress.share(0.9):
        tables = overview(results, cases, focus, names)
    made = {table.name for table in tables}
    rest = [
        name
        for name in dict.fromkeys([*names, *long])
        if name not in made and (focus == Focus() or _holds(name, focus))
    ]
    named = f"`--table NAME` gives {', '.join(rest)}. " * bool(rest)
    return [*tables, remark("On request", f"{named}`--all` gives the long tables, for every case.")]
