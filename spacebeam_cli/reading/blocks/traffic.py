"""Lanes and moving load cases."""

from collections.abc import Mapping
from contextlib import suppress

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.traffic import Lane, MovingLoad, Vehicle
from spacebeam_cli.reading.blocks.plane import require_span_load_in_plane
from spacebeam_cli.reading.blocks.requests import read_unit_load
from spacebeam_cli.reading.blocks.setting_out import left_and_up
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.blocks.vehicles import read_vehicles, standard_vehicle, with_options
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry

_FACINGS = {"both": (1, -1), "forward": (1,), "backward": (-1,)}


def read_moving(top: Entry, structure: Structure, context: Context) -> dict[str, MovingLoad]:
    vehicles, lanes, moving = read_vehicles(top, context), {}, {}
    for name, entry in top.get("lanes", {}).items():
        with suppress(Reported), context.at(entry.at("path"), f"lane {name}"):
            lane = read_path(name, entry.get("path", "all"), structure, "list spans that follow one another")
            lanes[name] = lane._replace(offset=left_and_up(entry))
    for name, entry in top.get("moving", {}).items():
        with suppress(Reported), context.at(top["moving"].at(name), f"moving load {name}"):
            moving[name] = _moving_load(entry, lanes, _vehicles(entry, vehicles, context), structure)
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


def _vehicles(entry: Entry, own: Mapping[str, tuple[Vehicle, ...]], context: Context) -> tuple[Vehicle, ...]:
    if "vehicle" not in entry:
        if not entry.get("uniform"):
            raise ModelError("it holds no load; add `vehicle` or `uniform`")
        if "impact" in entry:
            raise ModelError("`impact` multiplies axles only, and there are none; use `factor`")
        return (Vehicle(""),)
    name = entry["vehicle"].value
    if name not in context.declared["vehicle"]:
        with context.at(entry["vehicle"]):
            return standard_vehicle(name, context)
    if name not in own:
        raise Reported
    return own[name]


def _moving_load(
    entry: Entry, lanes: Mapping[str, Lane], vehicles: tuple[Vehicle, ...], structure: Structure
) -> MovingLoad:
    if "lane" not in entry:
        lane = read_path("", "all", structure, "without `lane` it is all spans in order, so define one under `lanes`")
    elif entry["lane"] in lanes:
        lane = lanes[entry["lane"]]
    else:
        raise Reported
    load = read_unit_load(entry, structure.plane)._replace(offset=lane.offset)
    spans = [structure.spans[index] for index in lane.spans]
    for span in spans:
        require_span_load_in_plane(load.direction, structure.plane, span, load.local, load.offset)
    if lane.closed:
        lap = sum(span.curve.length for span in spans)
        vehicles = tuple(vehicle for vehicle in vehicles if not (vehicle.piers_only and vehicle.shortest >= lap))
        if not vehicles or any(vehicle.shortest >= lap for vehicle in vehicles):
            raise ModelError(f"the vehicle is longer than the closed lane ({lap:.6g}); shorten it")
    vehicles = tuple(with_options(vehicle, entry) for vehicle in vehicles)
    return MovingLoad(lane, vehicles, load, _FACINGS[entry.get("travel", "both")])
