"""Influence surfaces, as a table."""

from collections.abc import Iterator, Sequence

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.responses import Response
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import Columns, texts
from spacebeam_cli.output.tables.table import Table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results


def grid(model: Model, name: str, divisions: int) -> tuple[Array, Array]:
    """Stations, and at each the offsets between which a surface is straight: the edges and the girders."""
    if name not in model.carriageways:
        cure = f"write one of {listed(list(model.carriageways))}" if model.carriageways else "add `carriageways`"
        raise ModelError(f"{model.source}: unknown carriageway `{name}`; {cure}")
    way = model.carriageways[name]
    route, held = way.girders[middle := len(way.girders) // 2], model.held_joints
    ends = (
        route.distance(index, np.array([at for at, joint in span.via if joint in held] + [0, 1]))
        for index, span in enumerate(route.spans)
    )
    piers = way.stations(middle, np.unique(np.hstack(list(ends))))
    stations = np.append(np.linspace(piers[:-1], piers[1:], divisions + 1), [way.start, way.end])
    decimals = 11 - int(np.ceil(np.log10(way.end - way.start)))
    stations = np.unique(stations.round(decimals) + 0.0)
    inner = np.zeros((len(stations), int(way.edges[0] < 0 < way.edges[1])))
    if not any(way.arms):
        inner = way.at(stations).offsets[:, (way.most > way.edges[0]) & (way.least < way.edges[1])]
    return stations, np.pad(np.clip(inner, *way.edges), ((0, 0), (1, 1)), constant_values=way.edges).round(
        decimals
    ) + 0.0


def surfaces_table(results: Results, name: str, responses: Sequence[Response], divisions: int) -> Table:
    stations, offsets = grid(results.model, name, divisions)
    rows, values = Columns(), results.surfaces(name, responses, stations, offsets)
    rows.add(texts([one.text for one in responses])[:, None, None], stations[:, None], offsets, values)
    table = Table("surfaces", "Influence surfaces", ("response", "station", "offset", "value"), rows, keys=3)

    def by_offset() -> Iterator[Table]:
        for response, own in zip(responses, values):
            lines, header = (
                np.column_stack([stations, own]).tolist(),
                ("station", *(f"{one:.6g}" for one in offsets[0])),
            )
            meanings = ("station", *["ordinate"] * len(offsets[0]))
            title = f"Influence surface of {response.text}, by offset"
            yield Table("", title, header, lines, measure=Measure.of_model(results.model), meanings=meanings)

    return table._replace(layout=by_offset) if results.model.carriageways[name].is_parallel else table
