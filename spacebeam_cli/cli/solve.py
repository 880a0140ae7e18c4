import click

from spacebeam_cli.cli import options
from spacebeam_cli.output.formats.registry import FORMATS

TABLES = (
    "redundants",
    "reactions",
    "displacements",
    "forces",
    "deflections",
    "joint-moments",
    "extremes",
    "totals",
    "equilibrium",
)
TENDON_TABLES = ("tendons", "jacking")
REPORTED = ("redundants", "reactions", "displacements", "forces", "extremes")


@click.command(
    params=[options.table(("summary", "responses", *TABLES, *options.FURTHER_TABLES, *TENDON_TABLES, "gaps"))],
    epilog=options.example("solve bridge.yaml", "solve bridge.yaml --case dead --table forces -o forces.csv"),
)
@options.model
@options.case
@options.response
@options.span
@options.component
@options.every
@options.divisions
@click.option("--second-order", is_flag=True, help="Let the first-order forces act on the deformed shape.")
@options.sagging
@options.digits
@options.form
@options.output
@options.strict
def solve(
    model: str,
    tables: tuple[str, ...],
    cases: tuple[str, ...],
    responses: tuple[str, ...],
    spans: tuple[str, ...],
    components: tuple[str, ...],
    every: bool,
    divisions: int | None,
    second_order: bool,
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    """Forces and movements under static loads.

    What governs, and the redundants, reactions and extremes of each load case and combination, with the equilibrium
    residual. Long tables come with --table or --all. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job, narrowing
    from spacebeam_cli.output.tables.heading import document
    from spacebeam_cli.output.tables.statics import StaticTables

    form = options.chosen_format(form, output)
    named = options.chosen_tables(("responses",) * bool(responses) + tables, form, "", ())
    results = job.analyse(job.read(model))
    focus, chosen = narrowing.chosen_focus(results.model, spans, components), job.static_cases(results, cases)
    if second_order:
        results.solve_to_second_order()
        chosen = job.single_cases(results, cases, "--second-order")
    maker = StaticTables(results, chosen, divisions or options.DIVISIONS, results.responses(responses), focus)
    if not cases and (left_out := list(filter(results.model.moves, results.model.combinations))):
        results.note(f"combination {', '.join(left_out)} holds a moving load; see `spacebeam envelope`")
    own = ["jacking"] * bool(results.model.tendons) + ["gaps"] * results.model.has_one_way_parts
    if tables or responses:
        names = narrowing.within(focus, named, True)
    elif form == "csv":
        names = [narrowing.one_table(focus) if spans or components else "responses"]
    else:
        names = narrowing.long_tables(results.model, focus, REPORTED) + narrowing.within(focus, own, False)
    if FORMATS[form].for_people and not (tables or responses or every or divisions):
        *made, rest = narrowing.briefly(results, chosen, focus, ["redundants", "reactions", "extremes", *own], names)
        made += [maker.equilibrium(), rest]
    else:
        made = job.make_tables(maker, names + ["equilibrium"] * (form != "csv" and "equilibrium" not in names))
    job.deliver_tables(results, document(results, made, second_order), form, model, output, strict)
