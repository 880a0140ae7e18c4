"""Carriageways, and static loads on them."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from spacebeam_cli.model.carriageways import Carriageway, station_beside
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Distributed, OnCarriageway, PointLoad
from spacebeam_cli.model.routes import Line, Route
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.blocks.traffic import read_path
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.selections import Matched, as_tuple

_KINK = 2e-3
_KEYS = {"pressure": {"over", "across"}, "line": {"over", "across", "by_station"}, "force": {"at", "across"}}


def read_carriageways(top: Entry, structure: Structure, context: Context) -> dict[str, Carriageway]:
    found = {}
    for name, entry in top["carriageways"].items():
        with suppress(Reported), context.at(top["carriageways"].at(name), f"carriageway {name}"):
            found[name] = _carriageway(entry, structure)
    return found


def _carriageway(entry: Entry, structure: Structure) -> Carriageway:
    if structure.plane:
        raise ModelError("a carriageway cannot go with `plane`, since its loads twist the deck; use a lane")
    # A pattern stands for several girders, and a list within the list for the spans of one.
    paths = [
        path for given in as_tuple(entry["girders"]) for path in (given if isinstance(given, Matched) else [given])
    ]
    lanes = [read_path("", path, structure, "list each girder's spans in order") for path in paths]
    if any(lane.closed for lane in lanes):
        raise ModelError("a girder is a closed ring, which a carriageway cannot be; use a lane")
    routes, (right, left) = [Route(lane, structure.spans, structure.joints) for lane in lanes], sorted(entry["edges"])
    if left - right < 1e-6 * routes[0].length:
        raise ModelError("its `edges` leave no width; write [right, left], as offsets to the left")
    reference = _reference(entry, routes, structure)
    for index, route in enumerate(routes if len(routes) > 1 else ()):
        first, last = station_beside(reference, route.in_plan(np.array([0, route.length]))[0])
        routes[index] = route if first < last else Route(route.path.turned_round(), structure.spans, structure.joints)
    way = Carriageway(routes, reference, (right, left))
    low, high = (way.least[0], way.most[-1]) if len(routes) > 1 else (0.0, 0.0)
    if max(right - high, low - left) >= (left - right) / 2 * (len(routes) == 1):
        where = f"lie from {low:.4g} to {high:.4g}" if len(routes) > 1 else "is at 0"
        raise ModelError(
            f"it is off its girders, whose offset{'s' * (len(routes) > 1)} {where}; measure the `edges` to the left of "
            + (f"girder {routes[0].spans[0].name}" if isinstance(reference, Route) else "the alignment")
        )
    return way


def _reference(entry: Entry, routes: list[Route], structure: Structure) -> Line:
    if len(routes) == 1:
        if "along" in entry:
            raise ModelError("one girder is its own reference line; remove `along`, and measure the `edges` from it")
        return routes[0]
    followed = {span.stationing and span.stationing.alignment for route in routes for span in route.spans}
    if name := entry.get("along") or (len(followed) == 1 and followed.pop()):
        if name not in structure.alignments:
            raise Reported
        return structure.alignments[name]
    if routes[0].sharpest_kink() > _KINK:
        raise ModelError(
            f"girder {routes[0].spans[0].name} has a kink, so it cannot be the reference line; add an alignment, and "
            "name it in `along`"
        )
    return routes[0]


def on_carriageway(
    entry: Entry, carriageways: Mapping[str, Carriageway], structure: Structure, context: Context
) -> Iterator[PointLoad | Distributed]:
    if (way := carriageways.get(entry["carriageway"])) is None:
        raise Reported
    if len(kinds := entry.keys() & _KEYS.keys()) != 1:
        raise ModelError("a load on a carriageway is one of `pressure`, `line` or `force`; give each its own entry")
    [kind] = kinds
    if others := entry.keys() - {"carriageway", kind} - _KEYS[kind]:
        raise ModelError(f"`{min(others)}` does not apply to a `{kind}` on a carriageway; remove it")
    if kind != "pressure" and any(entry[kind][:2]):
        raise ModelError("a carriageway takes only vertical loads; put the others on a span")
    across = entry.get("across", way.edges)
    if isinstance(across, tuple) != (kind == "pressure") or (kind == "pressure" and across[0] == across[1]):
        raise ModelError(
            f"a `{kind}` needs `across: {'[from, to]' if kind == 'pressure' else 'offset'}`; add or change it"
        )
    if kind == "force" and "at" not in entry:
        raise ModelError("a force on a carriageway needs a station; add `at`")
    nodes = [entry["at"]] * 2 if kind == "force" else entry.get("over")
    first, last = sorted(_station(node, way, context) for node in nodes) if nodes else (way.start, way.end)
    if kind != "force" and first == last:
        raise ModelError("`over` covers nothing of the carriageway; write two different stations")
    value, across = (
        (entry[kind], (min(across), max(across))) if kind == "pressure" else (-entry[kind][2], (across, across))
    )
    width, (right, left) = way.edges[1] - way.edges[0], way.edges
    if across[0] < min(right, way.least[0]) - width or across[1] > max(left, way.most[-1]) + width:
        raise ModelError(f"`across` is far off the carriageway, whose edges are {right:g} and {left:g}; correct it")
    what = f"{kind} {value:g} down on {entry['carriageway']}, stations {first:.6g} to {last:.6g}, offset "
    what += " to ".join(f"{offset:.6g}" for offset in dict.fromkeys(across))
    for load in way.loads(
        OnCarriageway(entry["carriageway"], value, (first, last), across, entry.get("by_station", False)), what
    ):
        if load.span in structure.absent:
            raise ModelError(
                f"this load reaches span {structure.spans[load.span].name}, which is not yet built in stage "
                f"{structure.stage}; limit it with `over`"
            )
        yield load


def _station(node: Node, way: Carriageway, context: Context) -> float:
    text, length = str(node.value).strip(), way.end - way.start
    share, is_percentage = context.scope.along(text, length)
    station = way.start + length * share if is_percentage else context.scope.quantity(text, units.LENGTH)
    if not way.start - 2e-4 * length <= station <= way.end + 2e-4 * length:
        raise ModelError(
            f"station {text} is off the carriageway; write {way.start:.10g} to {way.end:.10g}, or 0% to 100%"
            + ", as one girder's stations are distances along it" * any(way.arms)
        )
    stationing = way.girders[0].spans[0].stationing
    if (
        any(way.arms)
        and stationing
        and not is_percentage
        and abs(stationing.stations.at(np.zeros(1, int), np.zeros(1))[0, 0]) > 1e-6 * length
    ):
        context.note(node, f"{text} is a distance along the only girder, and not a station of {stationing.alignment}")
    return min(max(station, way.start), way.end)
