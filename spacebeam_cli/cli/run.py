from functools import partial

import click

from spacebeam_cli.cli import options


@click.command(epilog=options.example("run models/*.yaml --out-dir results -j 4"))
@options.models
@click.option("--out-dir", metavar="DIR", required=True, help="Gets a folder for each model.")
@click.option("-j", "--jobs", metavar="N", type=click.IntRange(1, 256), default=1, help="Models to work on at once.")
@options.case
@options.divisions
@options.form
@options.output
@options.strict
def run(
    models: tuple[str, ...],
    out_dir: str,
    jobs: int,
    cases: tuple[str, ...],
    divisions: int | None,
    form: str | None,
    output: str | None,
    strict: bool,
) -> int:
    """Every table that each model calls for.

    Writes DIR/<model>/<table>.csv and DIR/<model>/report.txt, and prints a summary, to which --format and -o
    apply. The exit status is the highest of the models' own.
    """
    from spacebeam_cli.cli.batch import outcomes
    from spacebeam_cli.cli.results_folder import folder_names, write_results
    from spacebeam_cli.output import files
    from spacebeam_cli.output.formats.registry import FORMATS
    from spacebeam_cli.output.tables.checks import batch_tables
    from spacebeam_cli.output.tables.table import Document

    folders = folder_names(models, out_dir)
    done = outcomes(
        partial(write_results, folders, files.Inputs(models), cases, divisions, strict), list(folders), cases, jobs
    )
    failed = sum(outcome.status != 0 for outcome in done)
    summary = batch_tables(done)[1]._replace(notes=[f"{len(done) - failed} succeeded, {failed} failed."])
    files.write(output, FORMATS[options.chosen_format(form, output)].write(Document("", [], [summary], {})), models)
    return max(outcome.status for outcome in done)
