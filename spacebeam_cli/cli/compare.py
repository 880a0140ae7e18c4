import re

import click

from spacebeam_cli.cli import options
from spacebeam_cli.cli.status import NOT_MET, SUCCESS


def _tolerance(_: click.Context, __: click.Parameter, text: str) -> float:
    if not (found := re.fullmatch(r"0|([0-9]*\.?[0-9]+(?:e-?[0-9]{1,2})?) ?%", text.strip())):
        raise click.BadParameter(f"`{text}` is not a percentage; write it like 1% or 0.05%")
    return float(found[1] or 0) / 100


@click.command(
    params=[options.table(("input", "changes"))],
    epilog=options.example("compare old.yaml new.yaml", "compare approved/bridge bridge.yaml --tolerance 0.5%"),
)
@click.argument("old")
@click.argument("new")
@options.setting
@click.option("--tolerance", metavar="P%", default="0.01%", callback=_tolerance, help="Default: 0.01%.")
@click.option("--all", "every", is_flag=True, help="List every change, and not only the main ones.")
@options.case
@options.divisions
@options.form
@options.output
@options.strict
def compare(
    old: str,
    new: str,
    tables: tuple[str, ...],
    tolerance: float,
    every: bool,
    cases: tuple[str, ...],
    divisions: int | None,
    form: str | None,
    output: str | None,
    strict: bool,
) -> int:
    """What changed between two revisions, and the results that moved most.

    OLD and NEW are models, or folders that `run` wrote. The exit status is 1 if a result moves by more than the
    tolerance, or if only one side has it.
    """
    from spacebeam_cli.cli.revisions import revision
    from spacebeam_cli.model.errors import ModelError
    from spacebeam_cli.numerics import progress
    from spacebeam_cli.output import files
    from spacebeam_cli.output.formats.registry import FORMATS
    from spacebeam_cli.output.tables.changes import abridged, input_changes, result_changes
    from spacebeam_cli.output.tables.table import Document

    form = options.chosen_format(form, output)
    names = options.chosen_tables(tables, form, "changes", ("input", "changes"))
    was, now = [revision(*paths, cases, divisions, strict) for paths in progress.steps([(old, new), (new, old)])]
    if was.units.partition(";")[0] != now.units.partition(";")[0]:
        raise ModelError(
            f"{old} and {new} differ in their `units`; give both the same, as each number may keep its own"
        )
    try:
        changes = result_changes(was.tables, now.tables, tolerance)
    except ValueError as error:
        raise ModelError(
            f"a table of {old if now.model else new} is damaged ({error}); write the folder again"
        ) from None
    moved = list(changes.rows)
    made = {"input": input_changes(was.model, now.model), "changes": changes}
    if not every and FORMATS[form].for_people:
        made = {name: abridged(table) for name, table in made.items()}
    verdict = f"Quantities that moved by more than {100 * tolerance:g}%: {len(moved) or 'none'}."
    units = next((side.model.units._asdict() for side in (now, was) if side.model and side.model.units), None)
    document = Document(f"From {old} to {new}", [now.units, verdict], [made[name] for name in names], {"units": units})
    files.write(output, FORMATS[form].write(document), [old, new])
    return NOT_MET if moved else SUCCESS
