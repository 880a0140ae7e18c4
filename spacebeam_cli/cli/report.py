import click

from spacebeam_cli.cli import options
from spacebeam_cli.cli.drawing import missing_glyphs, require_matplotlib
from spacebeam_cli.cli.status import NOT_MET, SUCCESS
from spacebeam_cli.output.streams import say


@click.command(epilog=options.example("report bridge.yaml -o report.html"))
@options.model
@options.case
@options.response
@options.divisions
@options.sagging
@options.digits
@options.output
@options.strict
def report(
    model: str,
    cases: tuple[str, ...],
    responses: tuple[str, ...],
    divisions: int | None,
    output: str | None,
    strict: bool,
) -> int:
    """A calculation report, as one self-contained HTML file.

    --response chooses the influence lines and the enveloped results. If a check is not met, the report is still
    written, and the exit status is 1. MODEL may be - for standard input.
    """
    if (output or "").lower().endswith((".pdf", ".doc", ".docx")):
        raise click.UsageError("the report is HTML; name it .html, and print it to PDF from a browser")
    require_matplotlib()
    from spacebeam_cli.cli import job
    from spacebeam_cli.numerics import progress
    from spacebeam_cli.output.report.chapters import Chapters
    from spacebeam_cli.output.report.page import report_page

    results = job.analyse(job.read(model))
    with progress.share(0.3 if results.model.checks else 0.05):
        results.validate()
    with missing_glyphs():
        chapters = Chapters(results, job.chosen_cases(results, cases, lambda _: True), responses, divisions)
        html = report_page(results.model, chapters, options.kept("digits"))
    job.deliver(results, [html], model, output, strict)
    if unmet := sum(not verdict.met for verdict in results.verdicts):
        say(f"{results.model.source}: {unmet} of {len(results.verdicts)} checks not met")
    return NOT_MET if unmet else SUCCESS
