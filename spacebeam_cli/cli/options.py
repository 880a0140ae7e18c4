"""Options that several commands share."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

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


def _kept(
    *names: str, convert: Callable[[Any], Any] = lambda value: value, **given: Any
) -> Callable[[_Command], _Command]:
    """An option that the shared steps of a job read, so that no command need pass it on."""

    def keep(context: click.Context, option: click.Parameter, value: Any) -> None:
        context.meta[str(option.name)] = convert(value)

    return click.option(*names, expose_value=False, callback=keep, **given)


def kept(name: str) -> Any:
    return click.get_current_context().meta.get(name)


def settings() -> dict[str, str]:
    return dict(kept("settings") or {})


setting = _kept(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    convert=lambda texts: assignments(texts, "R=120"),
    help="Give one of the model's parameters this value. Repeatable.",
)
digits = _kept(
    "--digits",
    metavar="N",
    type=click.IntRange(1, 12),
    help="Significant digits of a column's largest value. Default: 5.",
)
sagging = _kept("--sagging-positive", is_flag=True, help="Show My with its sign reversed, so that sagging is positive.")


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
span = click.option(
    "--span", "spans", metavar="NAME", multiple=True, help="Only this span; G* is a pattern. Repeatable."
)
component = click.option(
    "--component", "components", metavar="C", multiple=True, help="Only this result, such as My, Fz or uz. Repeatable."
)
every = click.option("--all", "every", is_flag=True, help="The long tables, in place of the summary.")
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


def extension(path: str | None) -> str:
    return os.path.splitext(path or "")[1].lower().lstrip(".")


def chosen_format(form: str | None, output: str | None) -> str:
    form = form or next((name for name, known in FORMATS.items() if extension(output) in known.extensions), "text")
    if kept("digits") and not FORMATS[form].for_people:
        raise click.UsageError(f"{form} is for programs, and is not rounded; leave out --digits, or write text")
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


FURTHER_TABLES = ("bearings", "bars", "pressures", "stresses", "peak-stresses")


def called_for(model: "Model") -> list[str]:
    """Of the further tables, those that the model's own features put in the default output."""
    wanted = {
        "bearings": model.bearings,
        "bars": any(span.truss for span in model.spans),
        "pressures": model.has_beds,
        "peak-stresses": model.wants_stresses,
    }
    return [name for name, is_wanted in wanted.items() if is_wanted]
