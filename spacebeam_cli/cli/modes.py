from typing import Any

import click

from spacebeam_cli.cli import options
from spacebeam_cli.model import limits


def _count(default: int) -> click.Option:
    kind = click.IntRange(1, limits.MODES)
    return click.Option(["--count"], metavar="N", type=kind, default=default, help=f"How many. Default: {default}.")


@click.command(
    params=[options.table(("modes", "shapes")), _count(6)],
    epilog=options.example("modes footbridge.yaml", "modes footbridge.yaml --case permanent --count 10"),
)
@options.model
@options.case
@options.divisions
@options.digits
@options.form
@options.output
@options.strict
def modes(**given: Any) -> None:
    """Natural frequencies, and their shapes.

    The masses are a case's downward forces over g; by default, the self-weight. MODEL may be - for standard input.
    """
    _deliver("modes", **given)


@click.command(
    params=[options.table(("buckling", "shapes")), _count(3)],
    epilog=options.example("buckling arch.yaml", "buckling arch.yaml --case ultimate --count 5"),
)
@options.model
@options.case
@options.divisions
@options.digits
@options.form
@options.output
@options.strict
def buckling(**given: Any) -> None:
    """The factors on a case at which the structure buckles, and their shapes.

    By default for each combination with single factors, or else each load case. MODEL may be - for standard input.
    """
    _deliver("buckling", **given)


def _deliver(
    analysis: str,
    model: str,
    tables: tuple[str, ...],
    count: int,
    cases: tuple[str, ...],
    divisions: int | None,
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    from spacebeam_cli.cli import job
    from spacebeam_cli.model.model import OWN_WEIGHT
    from spacebeam_cli.numerics import progress
    from spacebeam_cli.output.tables.heading import document
    from spacebeam_cli.output.tables.modes import buckling_table, modes_table, shapes_table

    form = options.chosen_format(form, output)
    names = options.chosen_tables(tables, form, analysis, [analysis])
    results = job.analyse(job.read(model))
    by_weight = analysis == "modes" and not cases
    chosen = (
        [OWN_WEIGHT] if by_weight else job.single_cases(results, cases, f"`{analysis}`", results.model.combinations)
    )
    with progress.share(0.95):
        found = [getattr(results.eigen, analysis)(case, count) for case in progress.steps(chosen)]
    main = modes_table if analysis == "modes" else buckling_table
    made = [
        shapes_table(results, found, divisions or options.DIVISIONS) if name == "shapes" else main(found)
        for name in names
    ]
    job.deliver_tables(results, document(results, made), form, model, output, strict)
