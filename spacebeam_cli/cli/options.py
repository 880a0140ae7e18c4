"""Options that several commands share."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from spacebeam_cli.model import limits
from spacebeam_cli.output.formats.registry import FORMATS

if TYPE_CHECKING:
    from spacebeam_cli.model.model import Model

model = click.argument("model")
models = click.argument("models", metavar="MODEL...", nargs=-1, required=True)
output = click.option("-o", "--output", metavar="FILE", help="Write to this file, not to standard output.")
form = click.option(
    "--format",
    "form",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="Default: from the extension of -o, else text.",
)
case = click.option("--case", "cases", metavar="NAME", multiple=True, help="Only this case or combination. Repeatable.")
response = click.option(
    "--response", "responses", metavar="R", multiple=True, help="A result such as Fz@B or My@AB:50%. Repeatable."
)
divisions = click.option(
    "--divisions", metavar="N", type=click.IntRange(1, limits.DIVISIONS), help="Equal parts of each span. Default: 10."
)
strict = click.option("--strict", is_flag=True, help="Treat warnings as failures (exit status 1).")

DIVISIONS = 10


def table(names: Sequence[str]) -> click.Option:
    return click.Option(
        ["--table", "tables"],
        type=click.Choice(names, case_sensitive=False),
        metavar="NAME",
        multiple=True,
        help=f"Only this table; repeatable, except for CSV. One of {', '.join(names)}.",
    )


def example(*lines: str) -> str:
    return "\b\nExample:\n" + "\n".join(f"  spacebeam {line}" for line in lines)


def chosen_format(form: str | None, output: str | None) -> str:
    extension = os.path.splitext(output or "")[1].lower()
    return form or next((name for name, known in FORMATS.items() if extension in known.extensions), "text")


def chosen_tables(asked: Sequence[str], form: str, single: str, several: Sequence[str]) -> list[str]:
    """The tables asked for, or else the default for a format that holds one table or several."""
    if FORMATS[form].one_table and len(set(asked)) > 1:
        raise click.UsageError(f"{form} holds one table; give --table once, or use `spacebeam run`")
    return list(dict.fromkeys(asked or ([single] if FORMATS[form].one_table else several)))


FURTHER_TABLES = ("bearings", "pressures", "stresses", "peak-stresses")


def called_for(model: "Model") -> list[str]:
    """Of the further tables, those that the model's own features put in the default output."""
    wanted = {"bearings": model.bearings, "pressures": model.has_beds, "peak-stresses": model.wants_stresses}
    return [name for name, is_wanted in wanted.items() if is_wanted]
