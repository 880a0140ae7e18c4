import click

from spacebeam_cli.cli import options
from spacebeam_cli.model import limits

_GEOMETRY = ("indeterminacy", "transformations", "inverse-transformations", "jointal", "redundant-matrices")
_SPANS = ("flexibilities", "span-matrices", "load-functions")
_COMPATIBILITY = ("unit-states", "load-states", "flexibility", "load-terms")
_RESULTS = ("redundants", "joint-moments", "reactions")
# For each method, its own steps and the one that CSV holds by default.
_METHODS = {
    "flexibility": (_COMPATIBILITY, "flexibility"),
    "carry-over": ((*_COMPATIBILITY, "carry-over-factors", "starting-moments", "cycles"), "cycles"),
    "displacement": (("ties", "stiffness", "movements"), "stiffness"),
}
_STEPS = tuple(dict.fromkeys(step for steps, _ in _METHODS.values() for step in steps))


@click.command(
    params=[options.table(_GEOMETRY + _SPANS + _STEPS + _RESULTS)],
    epilog=options.example("equations frame.yaml", "equations frame.yaml --method carry-over --table cycles"),
)
@options.model
@click.option(
    "--method", type=click.Choice(list(_METHODS), case_sensitive=False), default="flexibility", show_default=True
)
@click.option(
    "--cycles",
    metavar="N",
    type=click.IntRange(1, limits.CYCLES),
    default=100_000_000,
    show_default=True,
    help="The most cycles of the carry-over procedure.",
)
@options.case
@options.response
@options.digits
@options.form
@options.output
@options.strict
def equations(
    model: str,
    tables: tuple[str, ...],
    method: str,
    cycles: int,
    cases: tuple[str, ...],
    responses: tuple[str, ...],
    form: str | None,
    output: str | None,
    strict: bool,
) -> None:
    """The force method, worked out for checking by hand.

    Geometry, the spans' flexibilities, F X + tau = 0 and its solution. --response names the redundants, in place of
    the model's own or the automatic ones. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.output.tables.equations import EquationTables
    from spacebeam_cli.output.tables.heading import document
    from spacebeam_cli.output.tables.statics import no_redundants

    form, (steps, main_step) = options.chosen_format(form, output), _METHODS[method]
    if foreign := [name for name in tables if name in _STEPS and name not in steps]:
        owner = next(name for name, (own, _) in _METHODS.items() if foreign[0] in own)
        raise click.UsageError(f"table {foreign[0]} belongs to another method; add `--method {owner}`")
    names = options.chosen_tables(tables, form, main_step, _GEOMETRY + _SPANS + steps + _RESULTS)
    results = job.analyse(job.read(model))
    if responses:
        results.release(responses)
    maker = EquationTables(results, job.chosen_cases(results, cases, results.suits_hand), method, cycles)
    if not results.redundants:
        results.note(no_redundants(results))
    made = [table for table in job.make_tables(maker, names) if table.rows or tables or table.name == main_step]
    job.deliver_tables(results, document(results, made, **maker.facts()), form, model, output, strict)
