"""Vehicles: the model's own, and the built-in ones, which are written in the same format."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.traffic import Vehicle
from spacebeam_cli.reading.keys.traffic import VEHICLES
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.nodes import Node, from_yaml
from spacebeam_cli.reading.syntax.spelling import nearest

STANDARD_FILE = Path(__file__).with_name("standard_vehicles.yaml")


class Loading(NamedTuple):
    alternatives: tuple[Vehicle, ...]
    wheels: float = 0.0
    lanes: Entry | None = None


def read_vehicles(top: Entry, context: Context) -> dict[str, Loading]:
    vehicles = {}
    for name, entry in top.get("vehicles", {}).items():
        with suppress(Reported):
            vehicles[name] = _alternatives(name, entry, context)
    return vehicles


def standard_vehicle(name: str, context: Context) -> Loading:
    nodes = _standard_nodes()
    matches = [known for known in nodes if _letters(name) in (_letters(known), _letters(known.removeprefix("Cooper")))]
    if not matches:
        raise ModelError(f"unknown vehicle `{name}`; {nearest(name, [*context.declared['vehicle'], *nodes])}")
    if context.units_unreadable:
        raise Reported
    if context.units is None:
        raise ModelError(
            f"built-in vehicle {matches[0]} needs units; add `units: {{force: kN, length: m}}` or your own"
        )
    return _alternatives(matches[0], VEHICLES.item.read(nodes[matches[0]], context), context)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


@cache
def _standard_nodes() -> dict[str, Node]:
    [(_, block)] = from_yaml(STANDARD_FILE.read_text(encoding="utf-8"), STANDARD_FILE.name).pairs()
    return {str(name.value): node for name, node in block.pairs()}


def _alternatives(name: str, entry: Entry, context: Context) -> Loading:
    """Keys beside `worst_of` are defaults for each of its alternatives."""
    parts = {f"{name} {part}": own for part, own in entry["worst_of"].items()} if "worst_of" in entry else {name: entry}
    if not parts:
        raise context.fault(entry.node, f"vehicle {name} has no valid alternative; list them under `worst_of`")
    vehicles = []
    for full_name, own in parts.items():
        with context.at(own.at("spacings"), f"vehicle {full_name}"):
            merged = Entry(own.node)
            merged.update({**entry, **own})
            vehicles.append(_vehicle(full_name, merged))
    return Loading(tuple(vehicles), entry.get("wheels", 0.0), entry.get("lanes"))


def _vehicle(name: str, entry: Entry) -> Vehicle:
    lengths = tuple(axle["length"] if isinstance(axle, dict) else 0.0 for axle in entry.get("axles", ()))
    axles = tuple(axle["line"] * axle["length"] if isinstance(axle, dict) else axle for axle in entry.get("axles", ()))
    spacings = tuple(gap if isinstance(gap, tuple) else (gap, gap) for gap in entry.get("spacings", ()))
    if not axles and (not entry.get("uniform") or entry.keys() & {"spacings", "clearance", "trailing"}):
        raise ModelError("it has no axles; add `axles: [...]`")
    if axles and len(spacings) != len(axles) - 1:
        raise ModelError(f"{len(spacings)} spacings do not fit {len(axles)} axles; give {len(axles) - 1} spacings")
    if any(least > greatest for least, greatest in spacings):
        raise ModelError("a range of spacings runs backwards; write [least, greatest]")
    ranges = sum(least < greatest for least, greatest in spacings)
    limits.require_at_most(limits.VARIABLE_SPACINGS, ranges, "variable spacings", "fix some of them")
    trailing = entry.get("trailing", {})
    vehicle = Vehicle(
        name,
        axles,
        spacings,
        clearance=entry.get("clearance"),
        trailing=trailing.get("load", 0.0),
        trailing_gap=trailing.get("gap", 0.0),
        piers_only=entry.get("applies") == "piers",
        lengths=lengths,
    )
    return with_options(vehicle, entry)


def with_options(vehicle: Vehicle, entry: Entry) -> Vehicle:
    return vehicle._replace(
        impact=entry.get("impact", vehicle.impact),
        uniform=entry.get("uniform", vehicle.uniform),
        factor=overall_factor(entry) * vehicle.factor,
        drop_relieving=entry["relieving"] == "drop" if "relieving" in entry else vehicle.drop_relieving,
    )


def overall_factor(entry: Entry) -> float:
    alpha = entry.get("alpha", 1.0)
    return float(entry.get("factor", 1.0) * (1.0 if isinstance(alpha, dict) else alpha))


def by_lane(given: float | tuple[float, ...]) -> tuple[float, ...]:
    return given if isinstance(given, tuple) else (given,)


def alphas(entry: Entry) -> tuple[tuple[float, ...], tuple[float, ...], float]:
    """On each lane's axles, on each lane's pressure, and on the remaining area."""
    given = entry["alpha"] if isinstance(entry.get("alpha"), dict) else {}
    return by_lane(given.get("axles", 1.0)), by_lane(given.get("pressure", 1.0)), given.get("remaining", 1.0)
