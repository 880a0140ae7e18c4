"""Fits a panel to the width of a page: long text is wrapped, and columns that still do not fit go on below."""

import math
from collections.abc import Iterator, Sequence

from spacebeam_cli.output.tables.table import Panel

_NARROWEST, _LONGEST_WORD, _MOST_KEYS = 10, 30, 4


def fitted(panel: Panel, widths: Sequence[float], gap: float, page: float) -> Iterator[tuple[Panel, list[float]]]:
    """Each part, with the widths that its columns may take. All are in characters."""
    if sum(widths) + gap * (len(widths) - 1) <= page:
        yield panel, list(widths)
        return
    every, least = range(len(widths)), list(map(_least_width, widths, panel.numeric, zip(panel.header, *panel.rows)))

    def capped(columns: Sequence[int], most: float) -> list[float]:
        return [max(least[index], min(widths[index], most)) for index in columns]

    def fits(columns: Sequence[int], most: float = 0) -> bool:
        return sum(capped(columns, most)) + gap * (len(columns) - 1) <= page

    names = next((index for index in every if panel.numeric[index]), 1)
    keys = every[: max(panel.keys, min(names, _MOST_KEYS))]
    while len(keys) > 1 and not all(fits([*keys, index]) for index in every[len(keys) :]):
        keys = keys[:-1]
    parts = [list(keys)]
    for index in every[len(keys) :]:
        if len(parts[-1]) > len(keys) and not fits([*parts[-1], index]):
            parts.append(list(keys))
        parts[-1].append(index)
    for columns in parts:
        header, units, *rows = (
            [line[at] for at in columns if line] for line in (panel.header, panel.units, *panel.rows)
        )
        part = panel._replace(
            title=panel.title + " (continued)" * (columns is not parts[0]),
            header=header,
            units=units * any(units),
            rows=rows,
            numeric=[panel.numeric[index] for index in columns],
            notes=panel.notes if columns is parts[-1] else (),
        )
        yield part, capped(columns, next((most for most in range(int(page), 0, -1) if fits(columns, most)), 0))


def _least_width(width: float, numeric: bool, cells: Sequence[str]) -> float:
    """Text is wrapped between its words, unless one is very long."""
    if numeric:
        return width
    text = "\n".join(cells)
    share = max(map(len, text.split()), default=0) / (max(map(len, text.split("\n"))) or 1)
    return min(width, max(_NARROWEST, min(math.ceil(width * share), _LONGEST_WORD)))
