from collections.abc import Iterator

import click

from spacebeam_cli.cli import options
from spacebeam_cli.cli.drawing import FIGURE_FORMATS, missing_glyphs, require_matplotlib


@click.command(
    epilog=options.example(
        "sweep ramp.yaml --vary R=60,80,100 --vary depth=1.5:2.1:0.2 --response T@AB:0",
        "sweep ramp.yaml --rows options.csv -j all -o study.xlsx --figure study.svg",
    )
)
@options.model
@click.option(
    "--vary",
    "varied",
    metavar="NAME=VALUES",
    multiple=True,
    callback=lambda _, __, texts: options.assignments(texts, "R=60,80,100"),
    help="A list, or first:last:step. Repeatable; the last varies fastest.",
)
@click.option("--rows", "rows_file", metavar="FILE", help="A CSV file with a column for each parameter.")
@options.case
@options.response
@click.option("--checks", is_flag=True, help="Add the checks' utilisations. The default, with no --response.")
@click.option("--figure", metavar="FILE", help="Also draw the results, as SVG, PNG or PDF.")
@click.option("--resume", is_flag=True, help="Go on from where the same call with -o was interrupted.")
@options.jobs
@options.scheduler
@options.digits
@options.form
@options.output
@options.strict
def sweep(
    model: str,
    varied: dict[str, str],
    rows_file: str | None,
    cases: tuple[str, ...],
    responses: tuple[str, ...],
    checks: bool,
    figure: str | None,
    resume: bool,
    jobs: int,
    scheduler: str | None,
    form: str | None,
    output: str | None,
    strict: bool,
) -> int:
    """Results for many values of a model's parameters.

    A bad variant gets a row with its status, and stops nothing. The exit status is the highest of the variants' own.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.cli.journal import journal_for
    from spacebeam_cli.cli.study import Study, parsed_once
    from spacebeam_cli.cli.variants import variants
    from spacebeam_cli.cli.workers import Workers
    from spacebeam_cli.output import files
    from spacebeam_cli.output.formats.data import csv_line
    from spacebeam_cli.output.tables.heading import in_units, signs
    from spacebeam_cli.output.tables.sweep import sweep_rows, sweep_table
    from spacebeam_cli.output.tables.table import Row
    from spacebeam_cli.output.tables.units import unit_of
    from spacebeam_cli.reading.blocks.parameters import require_parameters
    from spacebeam_cli.reading.load import title_and_units

    form, checks, settings = options.chosen_format(form, output), checks or not responses, options.settings()
    picture = _require_a_sound_call(bool(varied or rows_file), figure, resume, output)
    inputs, tried, source = [model, *filter(None, [rows_file])], variants(varied, rows_file), job.Source.of(model)
    if twice := settings.keys() & tried[0]:
        raise click.UsageError(f"{min(twice)} is both set and varied; remove one")
    parsed = parsed_once(source)
    title, units = title_and_units(parsed)
    require_parameters(parsed.root, settings | tried[0], parsed.name)
    for path in filter(None, (output, figure)):
        files.Inputs(inputs).protect(path)
    study, rows, statuses = Study(source, settings, cases, responses, checks, strict), list[Row](), [0]
    table = sweep_table(list(tried[0]), rows, checks, units)
    with journal_for(output, (study, tried), resume) as journal:

        def as_they_come() -> Iterator[str]:
            yield csv_line(table.columns)
            for one, variant in zip(study.each(tried, Workers(jobs, scheduler), journal), tried):
                statuses.append(one.status)
                rows.extend(own := list(sweep_rows(variant, one.status, one.rows, checks)))
                yield from (*map(csv_line, own if form == "csv" else ()), files.FLUSH)

        content: files.Content = as_they_come()
        if form != "csv":
            list(content)
            fixed = ["Set: " + ", ".join(f"{name} = {value}" for name, value in settings.items()) + "."] * bool(
                settings
            )
            content = job.written(in_units(title, units, [signs(), *fixed], [table]), form)
        files.write(output, content, inputs)
    if figure:
        from spacebeam_cli.output.figures import style
        from spacebeam_cli.output.figures.sweep_figure import sweep_figure

        scales = {str(text): unit_of(str(text), units) for text in {row[len(tried[0]) + 1] for row in rows}}
        with missing_glyphs(), style.styled():
            files.write(figure, style.saved(sweep_figure(title, table, len(tried[0]), scales), picture), inputs)
    return max(statuses)


def _require_a_sound_call(varies: bool, figure: str | None, resume: bool, output: str | None) -> str:
    """Returns the figure's format."""
    picture = options.extension(figure)
    if not varies:
        raise click.UsageError("nothing varies; add --vary or --rows")
    if resume and not output:
        raise click.UsageError("--resume goes on with a file; add -o")
    if figure and picture not in FIGURE_FORMATS:
        raise click.UsageError("name the --figure .svg, .png or .pdf")
    if figure:
        require_matplotlib()
    return picture
