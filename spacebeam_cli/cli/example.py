import textwrap
from pathlib import Path

import click

from spacebeam_cli.cli import options
from spacebeam_cli.output import files

_PACKAGE = Path(__file__).parents[1]


@click.command(epilog=options.example("example", "example kamel_girder -o girder.yaml"))
@click.argument("name", required=False)
@options.output
def example(name: str | None, output: str | None) -> None:
    """Print a sample model, or list them."""
    # A wheel carries the samples inside the package; a checkout has them beside it.
    folder = _PACKAGE / "samples" if (_PACKAGE / "samples").is_dir() else _PACKAGE.parent / "sample_inputs"
    samples = {path.stem: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.yaml"))}
    if name is None:
        width = max(map(len, samples))
        lines = (f"{key:<{width}}  {text.splitlines()[0].lstrip('# ')}" for key, text in samples.items())
        files.write(output, (textwrap.fill(line, 120, subsequent_indent=" " * (width + 2)) + "\n" for line in lines))
    elif name.removesuffix(".yaml") in samples:
        files.write(output, [samples[name.removesuffix(".yaml")]])
    else:
        from spacebeam_cli.reading.syntax.spelling import nearest

        raise click.UsageError(f"unknown example `{name}`; {nearest(name, samples)}")


@click.command(epilog=options.example("vehicles -o vehicles.yaml"))
@options.output
def vehicles(output: str | None) -> None:
    """Print the built-in vehicles, to read or to copy."""
    files.write(output, (_PACKAGE / "reading" / "blocks" / "standard_vehicles.yaml").read_bytes())
