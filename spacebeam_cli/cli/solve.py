import click

from spacebeam_cli.cli import options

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
    params=[options.table(("responses", *TABLES, *options.FURTHER_TABLES, *TENDON_TABLES, "gaps"))],
    epilog=options.example("solve bridge.yaml", "solve bridge.yaml --case dead --table forces -o forces.csv"),
)
@options.model
@options.case
@options.response
@options.divisions
@click.option("--second-order", is_flag=True, help="Let the first-order forces act on the deformed shape.")
@options.form
@options.output
@options.strict
def solve(
    model: str,
    tables: tuple[str, ...],
    cases: tuple[str, ...],
    responses: tuple[str, ...],
    divisions: int | None,
    second_order: bool,
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    """Forces and movements under static loads.

    Redundants, reactions, section forces and movements for each load case and combination, with the equilibrium
    residual. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.output.tables.heading import document
    from spacebeam_cli.output.tables.statics import StaticTables

    form = options.chosen_format(form, output)
    names = options.chosen_tables(("responses",) * bool(responses) + tables, form, "responses", REPORTED)
    results = job.analyse(job.read(model))
    names += (
        []
        if tables or responses or form == "csv"
        else options.called_for(results.model)
        + ["jacking"] * bool(results.model.tendons)
        + ["gaps"] * results.model.has_one_way_parts
    )
    names += ["equilibrium"] * (form != "csv" and "equilibrium" not in names)
    chosen = job.static_cases(results, cases)
    if second_order:
        results.solve_to_second_order()
        chosen = job.single_cases(results, cases, "--second-order")
    maker = StaticTables(results, chosen, divisions or options.DIVISIONS, results.responses(responses))
    if not cases and (left_out := list(filter(results.model.moves, results.model.combinations))):
        results.note(f"combination {', '.join(left_out)} holds a moving load; see `spacebeam envelope`")
    job.deliver_tables(
        results, document(results.model, job.make_tables(maker, names), second_order), form, model, output, strict
    )
