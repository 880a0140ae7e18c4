"""The `spacebeam` command. Each subcommand imports the engine only when it runs, so that help is instant."""

import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

import click

from spacebeam_cli import __version__
from spacebeam_cli.cli import (
    check,
    compare,
    envelope,
    equations,
    example,
    expand,
    influence,
    modes,
    plot,
    progress,
    report,
    run,
    schema,
    sections,
    solve,
    sweep,
)
from spacebeam_cli.cli.status import INTERRUPTED, WRONG, explain
from spacebeam_cli.output import files
from spacebeam_cli.output.streams import say
from spacebeam_cli.output.streams import status as status_line

_EXAMPLE = """\b
Example:
  spacebeam example kamel_girder > girder.yaml
  spacebeam influence girder.yaml

Exit status: 0 success; 1 a check is not met, or a warning under --strict; 2 a wrong call, an invalid model or an
output that cannot be written; 3 an unstable structure."""


def _printing(text: Callable[[click.Context], str]) -> Callable[[click.Context, click.Parameter, bool], None]:
    """Click's own printing would make an internal error of a full disk, and a failure of a closed pipe."""

    def callback(context: click.Context, _: click.Parameter, asked: bool) -> None:
        if asked and not context.resilient_parsing:
            files.write(None, [text(context), "\n"])
            context.exit()

    return callback


_help = click.help_option("-h", "--help", callback=_printing(click.Context.get_help))
_COMMANDS = (
    *(solve.solve, influence.influence, equations.equations, envelope.envelope, check.check, run.run),
    *(modes.modes, modes.buckling, sweep.sweep, compare.compare),
    *(sections.sections, expand.expand, plot.plot, report.report, example.example, example.vehicles, schema.schema),
)


@click.group(commands=[_help(command) for command in _COMMANDS], epilog=_EXAMPLE)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_printing(lambda _: f"spacebeam {__version__}"),
    help="Show the version and exit.",
)
@_help
def spacebeam() -> None:
    """Exact force-method analysis of beams in space, from a YAML model."""


def execute(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit status."""
    try:
        return int(spacebeam.main(arguments, prog_name="spacebeam", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show(message := io.StringIO())
        context = error.ctx if isinstance(error, click.UsageError) else None
        hint = f"\nTry '{context.command_path} --help' for help.\n\nError: " if context else "\n\nError: "
        say(message.getvalue().rstrip().replace("\n\nError: ", hint, 1))
        return WRONG
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except Exception as error:
        status, explanation = explain(error)
        say(explanation)
        return status


def main() -> NoReturn:
    # One thread starts sooner, gives the same digits on every run, and leaves the other cores to `-j`.
    for library in ("OPENBLAS", "MKL", "OMP"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    # As an exception, a request to stop unwinds the stack and so removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    # Imports and tables make many objects and few cycles. Looking for those costs a tenth of a small job.
    gc.set_threshold(200_000)
    progress.watch()
    try:
        sys.exit(execute())
    finally:
        status_line.close()
        gc.freeze()
