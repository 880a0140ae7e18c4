"""What `run` writes for one model, and where."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from spacebeam_cli.cli import envelope, job, options, solve
from spacebeam_cli.numerics import progress
from spacebeam_cli.output import files
from spacebeam_cli.output.formats.data import write_csv
from spacebeam_cli.output.formats.text import write_text
from spacebeam_cli.output.tables.bearings import bearings_table
from spacebeam_cli.output.tables.checks import checks_table
from spacebeam_cli.output.tables.envelopes import EnvelopeTables
from spacebeam_cli.output.tables.equations import EquationTables
from spacebeam_cli.output.tables.heading import document
from spacebeam_cli.output.tables.influence import areas_table, is_too_long_to_read, ordinates_table, unit_load_line
from spacebeam_cli.output.tables.statics import StaticTables
from spacebeam_cli.output.tables.table import Table, remark
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results

_EQUATIONS = ("flexibility", "load-terms")
_ENVELOPES = ("extremes", "reactions", "displacements", "forces")
EVERY_TABLE = (
    *solve.TABLES,
    *_EQUATIONS,
    "influence",
    "areas",
    *(f"envelope-{name}" for name in _ENVELOPES),
    "checks",
    *options.FURTHER_TABLES,
    *solve.TENDON_TABLES,
    "gaps",
    "modes",
    "buckling",
    *(f"envelope-{name}" for name in options.FURTHER_TABLES[1:]),
)
_IN_REPORT = {
    "checks",
    "totals",
    "jacking",
    "gaps",
    "modes",
    "buckling",
    "bearings",
    "bars",
    "envelope-bars",
    "pressures",
    "peak-stresses",
    "envelope-peak-stresses",
    *solve.REPORTED,
    "equilibrium",
    *_EQUATIONS,
    "influence",
}
_IN_REPORT |= {f"envelope-{name}" for name in envelope.REPORTED}


def folder_names(models: Sequence[str], out_dir: str) -> dict[str, str]:
    """A file's stem, with as much of its path as tells it from the others, even where letter case does not count."""
    paths = {model: path for path, model in {Path(os.path.abspath(model)): model for model in models}.items()}

    def name(model: str, depth: int) -> str:
        path = paths[model]
        parts = [*path.parent.parts[1:], "stdin" if model == "-" else path.stem]
        return re.sub(r"^[. ]+$|[\\:]", "_", "-".join(parts[-depth:]))

    names = {model: name(model, 1) for model in paths}
    for depth in range(2, max(len(path.parts) for path in paths.values())):
        parents = {(names[model].casefold(), path.parent) for model, path in paths.items()}
        homes = Counter(folded for folded, _ in parents)
        names |= {model: name(model, depth) for model, own in names.items() if homes[own.casefold()] > 1}
    counts, taken = Counter(map(str.casefold, names.values())), set(map(str.casefold, names.values()))
    for model in sorted(model for model in names if counts[names[model].casefold()] > 1):
        names[model] += paths[model].suffix.replace(".", "-")
        while names[model].casefold() in taken:
            names[model] += "_"
        taken.add(names[model].casefold())
    return {model: os.path.join(out_dir, own) for model, own in names.items()}


class Folder(NamedTuple):
    contents: Mapping[str, Iterable[str]]  # by file name
    weights: Sequence[float]


def made_folder(cases: Sequence[str], divisions: int | None, strict: bool, path: str, results: Results) -> Folder:
    with progress.share(0.75):
        tables = every_table(results, cases or results.model.default_cases, divisions)
    if strict:
        job.require_no_warnings(results)
    report = document(results, [table for table in tables if table.name in _IN_REPORT])
    remarks = [line.replace(results.model.source, os.path.basename(path)) for line in results.remarks.lines()]
    unit_load = [unit_load_line(results.model)] * results.wants_influence
    contents = {f"{table.name}.csv": write_csv(report._replace(tables=[table])) for table in tables}
    # The report comes last, so that a Makefile can take it as proof that the folder is complete.
    contents["report.txt"] = write_text(report._replace(preamble=[*report.preamble, *unit_load, *remarks]))
    return Folder(contents, [table.size for table in tables] + [3 * sum(table.size for table in report.tables)])


def write_folder(folders: Mapping[str, str], inputs: files.Inputs, path: str, made: Folder) -> None:
    folder = folders[path]
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise files.OutputError(f"{folder}: cannot make the folder ({error.strerror}); check --out-dir") from None
    obsolete = [os.path.join(folder, f"{table}.csv") for table in EVERY_TABLE if f"{table}.csv" not in made.contents]
    contents = {os.path.join(folder, name): content for name, content in made.contents.items()}
    files.write_all(contents, inputs, obsolete, made.weights)


def handed_over(
    make: Callable[[str, Results], Folder], write: Callable[[str, Folder], None] | None, path: str, results: Results
) -> Folder | None:
    """Written as it is made; or, by a worker that shares no disk, made whole and sent back."""
    made = make(path, results)
    if write is None:
        return made._replace(contents={name: ["".join(content)] for name, content in made.contents.items()})
    write(path, made)
    return None


def every_table(results: Results, cases: Sequence[str], divisions: int | None) -> list[Table]:
    model, stations = results.model, divisions or options.DIVISIONS
    further = [name for name in options.called_for(model) if name in ("bars", "pressures")]
    further += ["stresses", "peak-stresses"] * model.wants_stresses
    static, moving = [case for case in cases if not model.moves(case)], list(filter(model.moves, cases))
    statics = (
        StaticTables(results, static, stations),
        [*solve.TABLES, *further, *solve.TENDON_TABLES * bool(model.tendons), *["gaps"] * model.has_one_way_parts],
    )
    envelopes = EnvelopeTables(results, moving, stations), [*_ENVELOPES, *further]
    static_effort, moving_effort = (1 + sum(maker.efforts(names)) for maker, names in (statics, envelopes))
    with progress.share(0.1):
        results.validate()
        tables = [checks_table(results.verdicts, Measure.of_model(model))] if model.checks else []
        tables += [bearings_table(results, cases)] if model.bearings and cases else []
        if any(check.subject for check in model.checks):
            from spacebeam_cli.output.tables.modes import checked_tables

            tables += checked_tables(results)
    if static:
        tables += job.make_tables(*statics, static_effort / (static_effort + moving_effort))
    if model.redundants and results.suits_hand_methods:
        tables += job.make_tables(EquationTables(results, list(filter(results.suits_hand, static))), _EQUATIONS, 0)
    if results.wants_influence:
        result = results.influence(divisions=divisions)
        ordinates = ordinates_table(results, result)
        if is_too_long_to_read(result):
            ordinates = ordinates.read_as(remark(ordinates.title, "See influence.csv."))
        with progress.share(0.1 if moving else 1):
            tables += [ordinates, areas_table(result)]
    if moving:
        tables += [table._replace(name=f"envelope-{table.name}") for table in job.make_tables(*envelopes, 1)]
    return tables
