"""Options that several commands share."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

import click

from spacebeam_cli.cli.extras import require_extra
from spacebeam_cli.model import limits
from spacebeam_cli.output.formats.registry import FORMATS

if TYPE_CHECKING:
    from spacebeam_cli.model.model import Model

_Command = TypeVar("_Command", bound=Callable[..., object])


def assignments(texts: Sequence[str], example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise click.BadParameter(f"`{text}` needs a name and a value; write it like {example}")
        if name in found:
            raise click.BadParameter(f"{name} is given twice; remove one")
        found[name] = value
    return found


def settings() -> dict[str, str]:
    return dict(click.get_current_context().meta.get("settings", {}))


setting = click.option(
    "--set",
    metavar="NAME=VALUE",
    multiple=True,
    expose_value=False,
    callback=lambda context, _, texts: context.meta.update(settings=assignments(texts, "R=120")),
    help="Give one of the model's parameters this value. Repeatable.",
)


def model(command: _Command) -> _Command:
    return click.argument("model")(setting(command))


def models(command: _Command) -> _Command:
    return click.argument("models", metavar="MODEL...", nargs=-1, required=True)(setting(command))


def _count_of_jobs(context: click.Context, option: click.Parameter, text: str) -> int:
    if text.lower() != "all":
        return int(click.IntRange(1, 256)(text, option, context))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


jobs = click.option(
    "-j",
    "--jobs",
    metavar="N",
    default="1",
    callback=_count_of_jobs,
    help="Processes to work in, or `all` for every core.",
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster instead.")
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
    form = form or next((name for name, known in FORMATS.items() if extension in known.extensions), "text")
    if form == "xlsx":
        require_extra("xlsxwriter", "xlsx", "workbooks")
        if not output:
            raise click.UsageError("a workbook needs a file; add `-o results.xlsx`")
    return form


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
