"""The `spacebeam` command. Each subcommand imports the engine only when it runs, so that help is instant."""

import io
import os
import signal
import sys
from typing import NoReturn

import click

from spacebeam_cli import __version__
from spacebeam_cli.cli import check, envelope, equations, example, influence, plot, report, run, schema, solve
from spacebeam_cli.cli.status import INTERRUPTED, WRONG, explain

_EXAMPLE = """\b
Example:
  spacebeam example kamel_girder > girder.yaml
  spacebeam influence girder.yaml

Exit status: 0 success; 1 a check is not met, or a warning under --strict; 2 a wrong call, an invalid model or an
output that cannot be written; 3 an unstable structure."""


@click.group(
    commands=[
        *(solve.solve, influence.influence, equations.equations, envelope.envelope, check.check, run.run),
        *(plot.plot, report.report, example.example, example.vehicles, schema.schema),
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=_EXAMPLE,
)
@click.version_option(__version__, message="spacebeam %(version)s")
def spacebeam() -> None:
    """Exact force-method analysis of beams in space, from a YAML model."""


def execute(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit status."""
    try:
        return int(spacebeam.main(arguments, prog_name="spacebeam", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return WRONG
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except Exception as error:
        status, message = explain(error)
        click.echo(message, err=True)
        return status


def main() -> NoReturn:
    # One thread starts sooner, gives the same digits on every run, and leaves the other cores to `-j`.
    for library in ("OPENBLAS", "MKL", "OMP"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    # As an exception, a request to stop unwinds the stack and so removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    sys.exit(execute())
