from functools import partial
from typing import TYPE_CHECKING

import click

from spacebeam_cli.cli import options

if TYPE_CHECKING:
    from spacebeam_cli.results.results import Results


@click.command(epilog=options.example("check bridge.yaml", "check models/*.yaml --strict --junit checks.xml"))
@options.models
@options.case
@click.option("--junit", metavar="FILE", help="Also write the outcome as JUnit XML.")
@options.digits
@options.form
@options.output
@options.strict
def check(
    models: tuple[str, ...],
    cases: tuple[str, ...],
    junit: str | None,
    form: str | None,
    output: str | None,
    strict: bool,
) -> int:
    """Whether each model is valid and stable and meets its checks.

    Prints each utilisation. The exit status is the highest of the models' own.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.cli.batch import outcomes
    from spacebeam_cli.output import files
    from spacebeam_cli.output.formats.registry import FORMATS
    from spacebeam_cli.output.tables.checks import batch_tables
    from spacebeam_cli.output.tables.heading import signs
    from spacebeam_cli.output.tables.table import Document

    for path in filter(None, (junit, output)):
        files.Inputs(models).protect(path)
    form = options.chosen_format(form, output)
    writer = FORMATS[form]
    done = outcomes(partial(_examine, strict), list(dict.fromkeys(models)), cases)
    checks, summary = batch_tables(done)
    tables = [checks] if writer.one_table else [checks, summary] if checks.rows or form == "json" else [summary]
    if junit:
        from spacebeam_cli.output.formats.junit import junit as as_junit

        files.write(junit, [as_junit(done)], models)
    files.write(output, job.written(Document("", [signs()] if checks.rows else [], tables, {}), form), models)
    return max(outcome.status for outcome in done)


def _examine(strict: bool, path: str, results: "Results") -> None:
    from spacebeam_cli.cli import job

    results.validate()
    results.note_low_buckling_factors()
    if strict:
        job.require_no_warnings(results)
