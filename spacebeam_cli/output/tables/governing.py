"""The columns that name the factors and alternatives behind each extreme."""

from collections.abc import Iterator, Sequence

from spacebeam_cli.output.tables.table import Panel, Table


def with_governing(table: Table, **columns: Sequence[str]) -> Table:
    """They are left out if no case has a choice. People read a short mark, and a key below the table."""
    if not any(any(texts) for texts in columns.values()):
        return table
    rows = [
        (*row, *(text or None for text in texts)) for row, *texts in zip(table.rows, *columns.values(), strict=True)
    ]
    whole, width = table._replace(columns=[*table.columns, *columns], rows=rows), len(table.columns)

    def panels() -> Iterator[Panel]:
        tested, marks = [table.columns.index(name) for name in table.only_if], dict[object, str]()
        shown = [
            (*row[:width], *(text and marks.setdefault(text, f"[{len(marks) + 1}]") for text in row[width:]))
            for row in rows
            if not tested or any(row[index] for index in tested)
        ]
        yield from whole._replace(rows=shown).panels()
        if marks:
            yield Panel(
                "What governs", ("mark", "factors"), [(mark, str(text)) for text, mark in marks.items()], (False, False)
            )

    return whole if table.layout else whole._replace(layout=panels)
