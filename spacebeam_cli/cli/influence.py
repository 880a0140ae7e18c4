import click

from spacebeam_cli.cli import options


@click.command(
    epilog=options.example("influence girder.yaml", "influence girder.yaml --response Fz@h --divisions 20 -o h.csv")
)
@options.model
@options.response
@click.option(
    "--span", "spans", metavar="NAME", multiple=True, help="Load only this span; G* is a pattern. Repeatable."
)
@options.divisions
@click.option("--areas", is_flag=True, help="The positive and negative influence areas, not the ordinates.")
@click.option("--carriageway", metavar="NAME", help="Influence surfaces over this carriageway, in place of lines.")
@options.sagging
@options.form
@options.output
@options.strict
def influence(
    model: str,
    responses: tuple[str, ...],
    spans: tuple[str, ...],
    divisions: int | None,
    areas: bool,
    carriageway: str | None,
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    """Influence tables, of the redundants by default.

    The model's `influence` block sets the unit load and the defaults. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.output.tables.heading import document
    from spacebeam_cli.output.tables.influence import areas_table, ordinates_table, unit_load_line
    from spacebeam_cli.output.tables.statics import no_redundants

    if areas and carriageway:
        raise click.UsageError("--areas are those of lines; leave it out, or leave out --carriageway")
    if spans and carriageway:
        raise click.UsageError("a surface covers the whole carriageway; leave out --span")
    form, structure = options.chosen_format(form, output), job.read(model)
    if spans:
        from spacebeam_cli.cli.narrowing import chosen_spans

        structure = structure._replace(influence=structure.influence._replace(spans=chosen_spans(structure, spans)))
    results = job.analyse(structure)
    if carriageway:
        from spacebeam_cli.output.tables.surfaces import surfaces_table

        chosen = results.responses(responses) if responses else results.influence_responses
        table = surfaces_table(results, carriageway, chosen, divisions or results.model.influence.divisions)
        report = document(results, [table])
        report = report._replace(
            preamble=[*report.preamble, f"Load: a unit force downwards on carriageway {carriageway}."]
        )
        job.deliver_tables(results, report, form, model, output, strict)
        return
    result = results.influence(responses or None, divisions)
    if not (responses or results.model.influence.responses or results.redundants):
        results.note(f"{no_redundants(results)}; these tables are for the reactions")
    report = document(results, [areas_table(result) if areas else ordinates_table(results, result)])
    report = report._replace(preamble=[*report.preamble, unit_load_line(results.model)])
    job.deliver_tables(results, report, form, model, output, strict)
