"""The places at which results are tabulated, and their labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, distinct
from spacebeam_cli.output.tables.columns import texts
from spacebeam_cli.output.tables.focus import Focus, Quantities
from spacebeam_cli.results.results import Results


class Places(NamedTuple):
    """The labels are columns, with a cell for each place."""

    labels: list[Array]
    probes: Probes
    last_labels: Sequence[Array] = ()  # these follow the values


def joint_places(model: Model, kind: Kind, focus: Focus) -> Places:
    """The supports for reactions, and all joints for movements."""
    joints = focus.joints(model, model.reacting_joints if kind == Kind.REACTION else range(len(model.joints)))
    return Places([texts([model.joints[joint].name for joint in joints])], focus.of(kind).on(joints))


def span_places(results: Results, quantities: Quantities, divisions: int, case: str, spans: Array) -> Places:
    model, jumps = results.model, quantities.kinds[0] not in (Kind.SPAN_MOVEMENT, Kind.PRESSURE)
    span, at, before = results.stations(divisions, case if jumps else None, spans)
    labels = [texts([one.name for one in model.spans])[span], at * results.lengths[span]]
    return Places(
        labels, quantities.on(span, at, before), [road_stations(model, span, at)] if has_stations(model) else []
    )


def has_stations(model: Model) -> bool:
    return any(span.stationing for span in model.spans)


def road_stations(model: Model, span: Array, at: Array) -> Array:
    """NaN for a span that follows no alignment."""
    stations = np.full(len(span), np.nan)
    order = np.argsort(span, kind="stable")
    for index, rows in zip(distinct(span).tolist(), np.split(order, np.flatnonzero(np.diff(span[order])) + 1)):
        if stationing := model.spans[index].stationing:
            found = stationing.stations.at(np.zeros(len(rows), int), at[rows])[:, 0]
            decimals = 10 - int(np.log10(model.spans[index].curve.length))
            stations[rows] = np.round(found, decimals) + 0.0
    return stations
