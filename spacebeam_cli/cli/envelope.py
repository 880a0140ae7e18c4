import click

from spacebeam_cli.cli import options
from spacebeam_cli.output.formats.registry import FORMATS

TABLES = ("extremes", "reactions", "displacements", "forces", "deflections")
REPORTED = ("extremes", "reactions", "forces")


@click.command(
    params=[options.table(("summary", "responses", "coincident", "ranges", *TABLES, *options.FURTHER_TABLES))],
    epilog=options.example(
        "envelope bridge.yaml --response My@AB:40%", "envelope bridge.yaml --case traffic --table forces -o forces.csv"
    ),
)
@options.model
@options.case
@options.response
@options.span
@options.component
@options.every
@options.divisions
@click.option("--as-loads", is_flag=True, help="Write the arrangements that govern each --response as load cases.")
@options.sagging
@options.digits
@options.form
@options.output
@options.strict
def envelope(
    model: str,
    tables: tuple[str, ...],
    cases: tuple[str, ...],
    responses: tuple[str, ...],
    spans: tuple[str, ...],
    components: tuple[str, ...],
    every: bool,
    divisions: int | None,
    as_loads: bool,
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    """Exact extremes under moving loads.

    What governs; and with --response, --table or --all, where the vehicle stands and the coincident forces. By
    default, for every moving load and every combination that has no single answer. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job, narrowing
    from spacebeam_cli.output.formats.load_cases import governing_loads
    from spacebeam_cli.output.tables.envelopes import EnvelopeTables
    from spacebeam_cli.output.tables.heading import document

    if as_loads and (tables or form or spans or components or not responses):
        raise click.UsageError(
            "--as-loads writes YAML for each --response; give one, and no --table, --format, --span or --component"
        )
    if responses and tables and not {"responses", "coincident", "ranges"} & set(tables):
        tables = ("responses", *tables)
    form = options.chosen_format(form, output)
    defaults = ("responses", ("responses", "coincident")) if responses else ("forces", REPORTED)
    names = options.chosen_tables(tables, form, *defaults)
    results = job.analyse(job.read(model))
    chosen, asked = job.enveloped_cases(results, cases), results.responses(responses)
    if "ranges" in names and not cases:
        on_lanes = [name for name, moving in results.model.moving.items() if not moving.carriageway]
        chosen = on_lanes or chosen
    if as_loads:
        job.deliver(results, [governing_loads(results, chosen, asked)], model, output, strict)
        return
    focus = narrowing.chosen_focus(results.model, spans, components)
    if tables or responses:
        names = narrowing.within(focus, names, True)
    elif form == "csv":
        names = [narrowing.one_table(focus)]
    else:
        names = narrowing.long_tables(results.model, focus, names)
    if FORMATS[form].for_people and not (tables or responses or every or divisions):
        made = narrowing.briefly(results, chosen, focus, ["reactions", "extremes"], names)
    else:
        made = job.make_tables(EnvelopeTables(results, chosen, divisions or options.DIVISIONS, asked, focus), names)
    job.deliver_tables(results, document(results, made), form, model, output, strict)
