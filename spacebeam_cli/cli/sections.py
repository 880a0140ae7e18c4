import click

from spacebeam_cli.cli import options
from spacebeam_cli.cli.drawing import FIGURE_FORMATS, missing_glyphs, require_matplotlib
from spacebeam_cli.output.formats.registry import FORMATS

TABLES = ("sections", "fibres")


@click.command(
    params=[options.table(TABLES)],
    epilog=options.example("sections bridge.yaml", "sections bridge.yaml -o sections.svg"),
)
@options.model
@click.option(
    "--format",
    "form",
    type=click.Choice([*FORMATS, *FIGURE_FORMATS], case_sensitive=False),
    help="Default: from the extension of -o, else text.",
)
@options.output
def sections(model: str, tables: tuple[str, ...], form: str | None, output: str | None) -> None:
    """The properties and fibres that follow from each section.

    As SVG, PNG or PDF, they are drawn. The file need hold no structure. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.output import files
    from spacebeam_cli.output.tables.heading import in_units
    from spacebeam_cli.output.tables.sections import fibres_table, sections_table
    from spacebeam_cli.reading.load import only_sections

    extension = options.extension(output)
    form = form or (extension if extension in FIGURE_FORMATS else options.chosen_format(None, output))
    title, units, found = only_sections(job.Source.of(model).parsed(), options.settings())
    if form in FIGURE_FORMATS:
        require_matplotlib()
        from spacebeam_cli.output.figures import style
        from spacebeam_cli.output.figures.section_figure import section_figure

        with missing_glyphs(), style.styled():
            files.write(output, style.saved(section_figure(title, units, found), form), [model])
        return
    makers = dict(zip(TABLES, (sections_table, fibres_table)))
    made = [makers[name](found, units) for name in options.chosen_tables(tables, form, "sections", TABLES)]
    files.write(output, job.written(in_units(title, units, [], made), form), [model])
