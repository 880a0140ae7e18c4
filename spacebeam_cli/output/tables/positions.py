"""Where the vehicles stand for each extreme: in columns for programs, and in words for people."""

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import cells_of, texts
from spacebeam_cli.output.tables.table import Cell
from spacebeam_cli.results.extremes import Extremes, Positions


def _cells(position: Positions, on_carriageway: bool) -> list[Array]:
    """On a carriageway, each cell lists the lanes by number."""
    at, facing, gaps, vehicle, offset = position
    spacing = gaps[..., 0] if gaps.shape[2] else np.full(at.shape, np.nan)
    if gaps.shape[2] > 1 and (several := ~np.isnan(gaps[..., 1])).any():
        spacing = cells_of(spacing).astype(object)
        spacing[several] = [" ".join(f"{gap:.10g}" for gap in row if gap == gap) for row in gaps[several].tolist()]
    columns = [at, texts([None, "forward", "backward"])[facing], spacing, vehicle, *[offset] * on_carriageway]
    if at.shape[1] == 1:
        return [column[:, 0] for column in columns]
    return [texts([_listed(row) for row in cells_of(column).tolist()]) for column in columns]


def _listed(cells: list[Cell]) -> Cell:
    words = (cell if cell is None or isinstance(cell, str) else f"{cell:.10g}" for cell in cells)
    return " | ".join(f"L{lane} {word}" for lane, word in enumerate(words, 1) if word) or None


def position_names(model: Model) -> tuple[str, ...]:
    return ("at", "facing", "spacing", "vehicle", *["offset"] * bool(model.carriageways))


def positions(extremes: Extremes) -> list[Array]:
    """Where the vehicle stands for each extreme. With several moving loads, each cell lists them by name."""
    by_case = {case: _cells(places, bool(extremes.model.carriageways)) for case, places in extremes.positions().items()}
    if len(by_case) < 2:
        return next(iter(by_case.values()), [np.full(len(extremes.values), None)] * len(position_names(extremes.model)))

    def named(case: str, column: Array) -> list[str]:
        return [
            f"{case}: {cell}; "
            if isinstance(cell, str)
            else f"{case}: {cell:.10g}; "
            if cell is not None and cell == cell
            else ""
            for cell in column.tolist()
        ]

    return [
        texts(["".join(cells)[:-2] or None for cells in zip(*map(named, by_case, columns))])
        for columns in zip(*by_case.values())
    ]


def position_note(model: Model) -> str:
    if ways := model.carriageways.values():
        along = "distance along the girder" if all(any(way.arms) for way in ways) else "station on the reference line"
        return f"`at` is the front axle's {along}. `offset` is the middle of a lane's loads."
    return "`at` is the front axle's distance along the lane."


def in_words(extremes: Extremes) -> Array:
    """A line for each moving load and lane."""
    lines, by_case = [list[str]() for _ in extremes.values], extremes.positions()
    for case, (at, facing, gaps, vehicle, offset) in by_case.items():
        for row, lane in np.argwhere((facing != 0) | ~np.isnan(offset)).tolist():
            here, words = (row, lane), [f"{vehicle[row, lane]} at {at[row, lane]:.5g}"] * bool(facing[row, lane])
            words += ["forward" if facing[here] > 0 else "backward"] * bool(words)
            words += [f"spacing {gap:.5g}" for gap in gaps[here].tolist() if gap == gap]
            words += [f"offset {offset[here]:.4g}"] * bool(offset[here] == offset[here])
            name = " ".join([case] * (len(by_case) > 1) + [f"L{lane + 1}"] * (at.shape[1] > 1))
            lines[row].append(f"{name}: " * bool(name) + ", ".join(words))
    return texts(["\n".join(own) or None for own in lines])
