import click

from spacebeam_cli.cli import options


@click.command(epilog=options.example("schema -o model.schema.json"))
@options.output
def schema(output: str | None) -> None:
    """Print the JSON Schema of the model file, for editors."""
    import json

    from spacebeam_cli.output import files
    from spacebeam_cli.reading.keys.schema import json_schema

    files.write(output, [json.dumps(json_schema(), indent=1), "\n"])
