"""Results against the last parameter of a sweep, with a line for each set of the others."""

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.tables.table import Cell, Table

_MOST_PANELS, _MOST_NAMED = 12, 12
Points = list[tuple[Cell, float]]


def sweep_figure(title: str, table: Table, count: int, unit: dict[str, str]) -> Figure:
    """`count` columns are parameters."""
    rows, names = list(table.rows), table.columns[:count]
    along = max(range(count), key=lambda index: (len({row[index] for row in rows}) > 1, index))
    panels: dict[tuple[str, str], dict[str, dict[str, Points]]] = {}
    for row in rows:
        case, response, highest, lowest, _, check, utilisation = (*row[count:], None, None)[:7]
        label = ", ".join(f"{names[at]} = {_text(row[at])}" for at in range(count) if at != along)
        ends = {"max": highest} if highest == lowest else {"max": highest, "min": lowest}
        subject, scale = f"{check or response}, case {case}", unit.get(str(response), "")
        if utilisation is not None:
            ends, scale = {"max" if lowest is None else "min": utilisation}, "utilisation"
        for end, value in ends.items():
            if isinstance(value, float):
                line = panels.setdefault((subject, scale), {}).setdefault(label, {})
                line.setdefault(end, []).append((row[along], value))
    if not panels:
        raise ModelError("no variant has a result to draw; mend the faults above")
    shown, across = list(panels.items())[:_MOST_PANELS], min(len(panels), 2)
    down, labels = -(-len(shown) // across), list(dict.fromkeys(label for _, lines in shown for label in lines))
    subject = "Sweep" + f": the first {len(shown)} of {len(panels)} results" * (len(shown) < len(panels))
    subject += "; smallest values are dashed" * any(len(both) > 1 for _, lines in shown for both in lines.values())
    figure = style.new_figure(title, subject, 2.3 * down + 0.5)
    are_numbers, handles = all(isinstance(row[along], float) for row in rows), dict[str, Line2D]()
    for index, ((subject, scale), lines) in enumerate(shown, 1):
        axes = figure.add_subplot(down, across, index, title=subject, xlabel=names[along], ylabel=scale)
        axes.grid(color=style.FAINT, linewidth=0.4)
        for label, both in lines.items():
            colour = colormaps["viridis"](0.85 * labels.index(label) / max(len(labels) - 1, 1))
            for end, points in both.items():
                at, values = zip(*(sorted(points) if are_numbers else [(_text(x), y) for x, y in points]))
                dashes = "--" if end == "min" and len(both) > 1 else "-"
                marker = "o" * (len(points) < 30)
                [drawn] = axes.plot(at, values, dashes, color=colour, marker=marker, markersize=3, linewidth=1)
                handles.setdefault(label, drawn)
        if scale == "utilisation":
            axes.axhline(1, color=style.VERMILION, linewidth=0.8)
    if labels != [""]:
        named = labels[:: -(-len(labels) // _MOST_NAMED)]
        figure.legend([handles[label] for label in named], named, loc="outside lower center", ncols=min(len(named), 4))
    return figure


def _text(cell: Cell) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else style.short(str(cell))
