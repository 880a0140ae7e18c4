"""Lanes and moving load cases."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.traffic import Centrifugal, Lane, MovingLoad, Vehicle
from spacebeam_cli.model.unit_sizes import LENGTHS
from spacebeam_cli.reading.blocks.plane import require_span_load_in_plane
from spacebeam_cli.reading.blocks.requests import read_unit_load
from spacebeam_cli.reading.blocks.setting_out import left_and_up
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.blocks.vehicles import Loading, alphas, read_vehicles, standard_vehicle, with_options
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry

if TYPE_CHECKING:
    from spacebeam_cli.model.carriageways import Carriageway

_SPEEDS = {"km/h": 1 / 3.6, "kph": 1 / 3.6, "mph": 0.44704, "m/s": 1.0, "ft/s": 0.3048}
_FACINGS = {"both": (1, -1), "forward": (1,), "backward": (-1,)}


def read_moving(
    top: Entry, structure: Structure, carriageways: Mapping[str, "Carriageway"], context: Context
) -> dict[str, MovingLoad]:
    vehicles, lanes, moving = read_vehicles(top, context), {}, {}
    for name, entry in top.get("lanes", {}).items():
        with suppress(Reported), context.at(entry.at("path"), f"lane {name}"):
            lane = read_path(name, entry.get("path", "all"), structure, "list spans that follow one another")
            lanes[name] = lane._replace(offset=left_and_up(entry), indirect=entry.get("indirect", False))
    for name, entry in top.get("moving", {}).items():
        with suppress(Reported), context.at(top["moving"].at(name), f"moving load {name}"):
            loading = _loading(entry, vehicles, context)
            if "carriageway" in entry:
                from spacebeam_cli.reading.blocks.lane_rules import on_carriageway

                own = on_carriageway(entry, carriageways, loading)
            else:
                own = _on_lane(entry, lanes, loading, structure, context)
            moving[name] = own._replace(facings=_FACINGS[entry.get("travel", "both")])
    return moving


def read_path(name: str, path: str | tuple[str, ...], structure: Structure, cure: str) -> Lane:
    indices = structure.select_spans(path)
    if not indices or (path == "all" and structure.faulty):
        raise Reported
    first, *others = (structure.spans[index] for index in indices)
    backwards = [bool(others) and first.end not in (others[0].start, others[0].end)]
    origin, joint = (first.end, first.start) if backwards[0] else (first.start, first.end)
    for before, span in zip([first, *others], others):
        if joint not in (span.start, span.end):
            raise ModelError(f"the path is broken between spans {before.name} and {span.name}; {cure}")
        backwards.append(span.start != joint)
        joint = span.start if backwards[-1] else span.end
    return Lane(name, indices, tuple(backwards), closed=joint == origin)


def _loading(entry: Entry, own: Mapping[str, Loading], context: Context) -> Loading:
    if "vehicle" not in entry:
        if not (entry.get("uniform") or "pressure" in entry):
            raise ModelError("it holds no load; add `vehicle` or `uniform`")
        if "impact" in entry:
            raise ModelError("`impact` multiplies axles only, and there are none; use `factor`")
        return Loading((Vehicle(""),))
    name = entry["vehicle"].value
    if name not in context.declared["vehicle"]:
        with context.at(entry["vehicle"]):
            return standard_vehicle(name, context)
    if name not in own:
        raise Reported
    return own[name]


def _centrifugal(entry: Entry, context: Context) -> Centrifugal:
    given = entry["centrifugal"]
    if entry.keys() & {"direction", "axes", "reversible"}:
        raise ModelError("`centrifugal` sets the direction of the loads; remove `direction`, `axes` and `reversible`")
    number, unit = re.fullmatch("(.*?) ?([a-z/]*)", given["speed"], re.I).groups()  # type: ignore[union-attr]
    if (unit := unit.lower()) not in _SPEEDS or context.units is None:
        raise ModelError(f"a `speed` needs the model's `units`, and one of {', '.join(_SPEEDS)}; write it as 80 km/h")
    speed = context.scope.quantity(number, units.PURE) * _SPEEDS[unit]
    head = given.get("factor", 1.0) * speed**2 / units.GRAVITY / LENGTHS[context.units.length]
    return Centrifugal(head, given.get("height", 0.0), given.get("vertical", 1.0))


def _on_lane(
    entry: Entry, lanes: Mapping[str, Lane], loading: Loading, structure: Structure, context: Context
) -> MovingLoad:
    if "pressure" in entry:
        raise ModelError("`pressure` needs a `carriageway`; on a lane write `uniform`")
    vehicles, (on_axles, on_uniform, _) = loading.alternatives, alphas(entry)
    if len(on_axles) > 1 or len(on_uniform) > 1:
        raise ModelError("a list of `alpha` factors needs a `carriageway`; on a lane give that lane's own")
    if "lane" not in entry:
        lane = read_path("", "all", structure, "without `lane` it is all spans in order, so define one under `lanes`")
    elif entry["lane"] in lanes:
        lane = lanes[entry["lane"]]
    else:
        raise Reported
    load = read_unit_load(entry, structure.plane)._replace(offset=lane.offset)
    spans = [structure.spans[index] for index in lane.spans]
    if "centrifugal" in entry:
        if structure.plane or not any(span.curve.sweep for span in spans):
            raise ModelError(
                "`centrifugal` needs spans that curve in plan, and no `plane`; give them `center` or `along`"
            )
        load = load._replace(centrifugal=_centrifugal(entry, context))
    for span in spans:
        require_span_load_in_plane(load.direction, structure.plane, span, load.local, load.offset)
    if lane.closed:
        lap = sum(span.curve.length for span in spans)
        vehicles = tuple(vehicle for vehicle in vehicles if not (vehicle.piers_only and vehicle.shortest >= lap))
        if not vehicles or any(vehicle.shortest >= lap for vehicle in vehicles):
            raise ModelError(f"the vehicle is longer than the closed lane ({lap:.6g}); shorten it")
    vehicles = tuple(with_options(vehicle, entry) for vehicle in vehicles)
    vehicles = tuple(
        one._replace(impact=one.impact * on_axles[0], uniform=one.uniform * on_uniform[0]) for one in vehicles
    )
    return MovingLoad(lane, vehicles, load, reversible=entry.get("reversible", False))
