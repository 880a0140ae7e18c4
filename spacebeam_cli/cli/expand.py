import click

from spacebeam_cli.cli import options


@click.command(epilog=options.example("expand bridge.yaml -o plain.yaml"))
@options.model
@options.output
def expand(model: str, output: str | None) -> None:
    """Print the plain model that a file's decks stand for.

    Anchors are written out too, and comments are lost. MODEL may be - for standard input.
    """
    from spacebeam_cli.cli import job
    from spacebeam_cli.output import files
    from spacebeam_cli.reading.load import expanded
    from spacebeam_cli.reading.syntax.writing import as_yaml

    files.write(output, as_yaml(expanded(job.Source.of(model).parsed(), options.settings())), [model])
