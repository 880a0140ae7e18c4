from functools import partial

import click

from spacebeam_cli.cli import options


@click.command(epilog=options.example("run models/*.yaml --out-dir results -j 4"))
@options.models
@click.option("--out-dir", metavar="DIR", required=True, help="Gets a folder for each model.")
@options.jobs
@options.scheduler
@options.case
@options.divisions
@options.form
@options.output
@options.strict
def run(
    models: tuple[str, ...],
    out_dir: str,
    jobs: int,
    scheduler: str | None,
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
    from spacebeam_cli.cli.results_folder import folder_names, handed_over, made_folder, write_folder
    from spacebeam_cli.cli.workers import Workers
    from spacebeam_cli.output import files
    from spacebeam_cli.output.formats.registry import FORMATS
    from spacebeam_cli.output.tables.checks import batch_tables
    from spacebeam_cli.output.tables.table import Document

    form, folders = options.chosen_format(form, output), folder_names(models, out_dir)
    write = partial(write_folder, folders, files.Inputs(models))
    work = partial(handed_over, partial(made_folder, cases, divisions, strict), None if scheduler else write)
    done = outcomes(work, list(folders), cases, Workers(jobs, scheduler), write)
    failed = sum(outcome.status != 0 for outcome in done)
    summary = batch_tables(done)[1]._replace(notes=[f"{len(done) - failed} succeeded, {failed} failed."])
    files.write(output, FORMATS[form].write(Document("", [], [summary], {})), models)
    return max(outcome.status for outcome in done)
