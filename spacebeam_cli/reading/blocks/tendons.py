"""Tendons, and the loads that they put on spans."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Prestress
from spacebeam_cli.model.stresses import fibres_of
from spacebeam_cli.model.tendon_course import ProfilePoint, course
from spacebeam_cli.model.tendons import Stressing, Tendon
from spacebeam_cli.model.traffic import Lane
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.reading.blocks.plane import require_in_plane
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.blocks.traffic import read_path
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.selections import as_tuple
from spacebeam_cli.reading.syntax.spelling import nearest

_BESIDE = 1e-8
_REVERSE = 0.2
_NEAREST = 1e-6  # of the path, between two points
_STEEPEST = 5.0


def read_tendons(top: Entry, structure: Structure, context: Context) -> dict[str, Tendon]:
    tendons = {}
    for name, entry in top["tendons"].items():
        with suppress(Reported), context.at(top["tendons"].at(name), f"tendon {name}"):
            tendons[name] = _tendon(name, entry, structure, context)
    return tendons


def _tendon(name: str, entry: Entry, structure: Structure, context: Context) -> Tendon:
    if entry.get("draw_in") and "EA" not in entry:
        raise ModelError("`draw_in` needs the steel's rigidity; add `EA`")
    for key in ("loss", "reverse", "friction"):
        _require_share(entry, key)
    if entry.get("wobble") and not entry.get("friction"):
        raise ModelError("`wobble` is an angle, which costs force only through friction; add `friction`")
    path = read_path(name, entry.get("path", "all"), structure, "give it a `path` of spans that follow one another")
    spans = [structure.spans[index] for index in path.spans]
    stations = np.cumsum([0.0, *(span.curve.length for span in spans)])
    points = tuple(_points(entry, path, stations, structure, context))
    for first, last in pairwise(points):
        if last.at - first.at < _NEAREST:
            raise ModelError("the distances of its `profile` must rise; sort the points, and give each once")
        if np.hypot(last.y - first.y, last.z - first.z) > _STEEPEST * (last.at - first.at) * stations[-1]:
            raise ModelError(
                f"its profile runs almost across the span at {first.at * stations[-1]:.6g}; "
                f"write each point as [distance, y, z], in the model's units"
            )
    for span in spans if structure.plane else ():
        for point in points:
            require_in_plane((0.0, point.y, point.z), structure.plane, span.curve.axes)
    line = course([span.curve for span in spans], path.backwards, points, entry.get("reverse", _REVERSE))
    return Tendon(
        path, stations, points, line, Stressing(**{key: entry[key] for key in Stressing._fields if key in entry})
    )


def _require_share(entry: Entry, key: str) -> None:
    if entry.get(key, 0) >= 1:
        raise ModelError(f"`{key}` is a share, below 1; for {entry[key]:g}% write {entry[key] / 100:g}")


def _points(
    entry: Entry, path: Lane, stations: Array, structure: Structure, context: Context
) -> Iterator[ProfilePoint]:
    length, joints = float(stations[-1]), {}
    for index, backwards, (start, end) in list(zip(path.spans, path.backwards, pairwise(stations.tolist())))[::-1]:
        for at, joint in structure.spans[index].joints:
            joints[structure.joints[joint].name] = (start + (end - start) * (1 - at if backwards else at)) / length
    for number, (node, y, z, *flat) in enumerate(entry["profile"]):
        text = str(node.value).strip()
        with context.at(node):
            try:
                at = context.scope.position(text, length, "path")
            except ModelError:
                if text not in joints:
                    raise ModelError(
                        f"`{text}` is not on the tendon's path; write 0 to {length:.10g}, "
                        "a percentage, or one of its joints"
                    ) from None
                at = joints[text]
            sides = [1] if not number else [-1] if number == len(entry["profile"]) - 1 else [-1, 1]
            level = _datum(entry["datum"], path, stations, at, sides, structure) if "datum" in entry else 0.0
        yield ProfilePoint(at, y, z + level, bool(flat))


def _datum(fibre: str, path: Lane, stations: Array, at: float, sides: Sequence[int], structure: Structure) -> float:
    """`sides` are those of the point on which the tendon lies: −1 before it, and 1 after."""
    levels = [_level(fibre, path, stations, at, side, structure) for side in sides]
    if max(levels) - min(levels) > 1e-6 * stations[-1]:
        raise ModelError(f"the section changes here, so `{fibre}` has two heights; move this point to one side")
    return levels[0]


def _level(fibre: str, path: Lane, stations: Array, at: float, side: int, structure: Structure) -> float:
    """Of a fibre above the centroid, at a fraction of the path."""
    distances = (at + np.array([0, side * _BESIDE])) * stations[-1]
    index = int(np.searchsorted(stations[1:-1], distances[1], side="right"))
    fractions = (distances - stations[index]) / (stations[index + 1] - stations[index])
    along, beside = np.clip(1 - fractions if path.backwards[index] else fractions, 0, 1).tolist()
    stretches = structure.spans[path.spans[index]].stretches
    stretch = next((one for one in stretches if beside < one.end), stretches[-1])
    fibres = fibres_of(stretch.properties_at((along - stretch.start) / (stretch.end - stretch.start)))
    if fibre not in fibres:
        cure = nearest(fibre, fibres) if fibres else "give it a shape, or leave out `datum`"
        raise ModelError(f"section {stretch.first.name} has no fibre `{fibre}` for a datum; {cure}")
    return float(fibres[fibre].z)


def prestress(
    entry: Entry, tendons: Mapping[str, Tendon], structure: Structure, context: Context
) -> Iterator[Prestress]:
    _require_share(entry, "loss")
    names, declared = as_tuple(entry["tendon"]), context.declared["tendon"]
    if "all" in names and "all" not in declared:
        names = tuple(declared)
    if not names or len(set(names)) < len(names):
        raise ModelError("list each tendon once, and define it under `tendons`")
    for name in names:
        if name not in tendons:
            raise Reported
        tendon = tendons[name]
        _require_continuity(name, tendon, structure)
        for span, forces in tendon.primary():
            if span in structure.absent:
                raise ModelError(
                    f"tendon {name} enters span {structure.spans[span].name}, which is not yet built in stage "
                    f"{structure.stage}; stress it in a later case"
                )
            yield Prestress(
                span, forces, 1 - entry.get("loss", tendon.stressing.loss), entry.get("part", "total"), name
            )


def _require_continuity(name: str, tendon: Tendon, structure: Structure) -> None:
    """Across a hinge its force would depend on the movement there."""
    first, last = tendon.points[0].at + _NEAREST, tendon.points[-1].at - _NEAREST
    for index, backwards, ends in zip(
        tendon.path.spans, tendon.path.backwards, pairwise(tendon.stations / tendon.stations[-1])
    ):
        span = structure.spans[index]
        for at, part in zip(ends[:: -1 if backwards else 1], (slice(0, 6), slice(6, 12))):
            if first < at < last and any(span.released[part] + span.connections[part]):
                raise ModelError(
                    f"tendon {name} crosses a release or a connection of span {span.name}; anchor it on each side"
                )
