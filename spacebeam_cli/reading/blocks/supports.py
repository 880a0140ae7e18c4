"""Supports and bearings."""

import math
from collections.abc import Mapping
from contextlib import suppress

from spacebeam_cli.model import curves, vectors
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.structure import (
    BEARING_KINDS,
    MOVEMENTS,
    PLANE_NORMALS,
    Bearing,
    Support,
    in_plane,
)
from spacebeam_cli.model.vectors import GLOBAL_AXES, Axes, Vector
from spacebeam_cli.reading.blocks.setting_out import SettingOut, left_and_up
from spacebeam_cli.reading.blocks.spans import stiff
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.selections import as_tuple
from spacebeam_cli.reading.syntax.spelling import nearest

_STANDARD_SUPPORTS = {
    name: tuple(movement in held for movement in MOVEMENTS)
    for name, held in {"fixed": MOVEMENTS, "pinned": MOVEMENTS[:3], "roller": ("uz",)}.items()
}
_SAME_WAY = math.cos(math.radians(30))


def read_supports(top: Entry, structure: Structure, layout: SettingOut, context: Context) -> None:
    if "supports" not in top:
        return
    entries = top["supports"]
    for name, node in entries.keys_at.items():
        if name not in context.declared["joint"]:
            context.fault(
                node, f"a support stands at unknown joint `{name}`; {nearest(name, context.declared['joint'])}"
            )
        elif name in structure.joint_index:
            joint = structure.joint_index[name]
            with suppress(Reported), context.at(node, f"support {name}"):
                if entries.get(name) == "none":
                    if not structure.supports.pop(joint, None):
                        raise ModelError("the joint has no support to take away; remove this entry")
                    continue
                if name in entries:
                    structure.supports[joint] = _support(joint, entries[name], structure, layout)
            if joint not in structure.supports:
                structure.faulty.add(name)


def _support(joint: int, value: str | Entry, structure: Structure, layout: SettingOut) -> Support:
    if isinstance(value, str):
        return Support(joint, _STANDARD_SUPPORTS[value], holds_warping=value == "fixed")
    fixed, springs = as_tuple(value.get("fix", ())), stiff(value.get("springs", {}))
    if both := [movement for movement in springs if movement in fixed]:
        raise ModelError(f"{both[0]} is both fixed and on a spring; keep one of the two")
    if not fixed and not value.get("springs"):
        raise ModelError("it holds nothing; give `fix` or `springs`, or remove it")
    axes, along = _axes(joint, value["axes"], structure, layout) if "axes" in value else (GLOBAL_AXES, None)
    if value.get("level"):
        axes, along = _levelled(axes[0]), None
    support = _held(joint, fixed, springs, axes, structure.plane)
    return support._replace(along=along, holds_warping="warp" in fixed, lifts=_lifts(value, support, structure))


def _lifts(entry: Entry, support: Support, structure: Structure) -> bool:
    if "only" in entry and not (support.restrained[2] and (in_plane(support.axes, structure.plane) or (True,) * 3)[2]):
        raise ModelError("`only` lets its uz lift off, and it does not hold uz; fix uz, or turn its `axes`")
    return "only" in entry


def _held(joint: int, fixed: tuple[str, ...], springs: Mapping[str, float], axes: Axes, plane: str | None) -> Support:
    if in_plane(axes, plane) is None:
        raise ModelError(f"its axes are skew to plane {plane}; keep two of them in the plane")
    stiffnesses = tuple(springs.get(movement, 0.0) for movement in MOVEMENTS)
    return Support(joint, tuple(movement in fixed for movement in MOVEMENTS), stiffnesses, axes)


def _axes(joint: int, given: str | Entry, structure: Structure, layout: SettingOut) -> tuple[Axes, int | None]:
    """And the span that they are taken from."""
    if not isinstance(given, str):
        return _skew_axes(given), None
    if alignment := layout.alignments.get(given):
        name, point = structure.joints[joint]
        own, place = layout.places.get(name, (None, None))
        return alignment.level_axes(
            place.station if place and own is alignment else alignment.station_beside(point)
        ), None
    if given not in structure.span_index:
        raise Reported
    index = structure.span_index[given]
    for at, other in structure.spans[index].joints:
        if other == joint:
            return structure.spans[index].curve.axes_at(at), index
    raise ModelError(
        f"span {given} does not meet joint {structure.joints[joint].name}; take the axes of a span that does"
    )


def _levelled(x: Vector) -> Axes:
    if math.hypot(x[0], x[1]) < curves.ROUNDING_KINK:
        raise ModelError("its x axis is vertical, so it has no direction in plan; take the axes of a span of the deck")
    return curves.axes_along((x[0], x[1], 0.0))


def _skew_axes(given: Entry) -> Axes:
    x = given["x"]
    if vectors.norm(x) == 0:
        raise ModelError("its x axis has no direction; write a vector that is not zero")
    if "y" not in given:
        return curves.axes_along(x)
    z = vectors.cross(x, given["y"])
    if vectors.norm(z) <= 1e-6 * vectors.norm(x) * vectors.norm(given["y"]):
        raise ModelError("its x and y axes are parallel; write a y across x")
    x, z = vectors.unit(x), vectors.unit(z)
    return x, vectors.cross(z, x), z


def read_bearings(top: Entry, structure: Structure, layout: SettingOut, context: Context) -> None:
    """Each adds a joint of its own name."""
    for name, entry in top.get("bearings", {}).items():
        with suppress(Reported), context.at(top["bearings"].at(name), f"bearing {name}"):
            if name in context.declared["joint"]:
                raise ModelError("a joint has the same name; rename one of them")
            structure.add_bearing(*_bearing(name, entry, structure, layout))
    structure.faulty |= context.declared["bearing"].keys() - structure.joint_index.keys()


def _bearing(name: str, entry: Entry, structure: Structure, layout: SettingOut) -> tuple[Bearing, Vector]:
    if not entry.keys() & {"kind", "springs"}:
        raise ModelError(f"it holds nothing; add `springs`, or a `kind`: one of {', '.join(BEARING_KINDS)}")
    under, seat = structure.joint(entry["under"]), structure.joint(entry["seat"]) if "seat" in entry else None
    if seat == under:
        raise ModelError("it stands on the joint that it carries; give the top of the pier a joint of its own")
    x = (
        _axes(under, entry["axes"], structure, layout)[0][0]
        if "axes" in entry
        else _along_deck(under, structure, layout)
    )
    axes, (left, up) = _levelled(x), left_and_up(entry)
    point = vectors.plus(vectors.plus(structure.joints[under].point, axes[1], left), axes[2], up)
    kind, springs = entry.get("kind", "free"), entry.get("springs", {})
    fixed = tuple(movement for movement in BEARING_KINDS[kind] if movement not in springs)
    support = _held(len(structure.joints), fixed, stiff(springs), axes, structure.plane)
    if structure.plane and any(
        abs(vectors.dot(vectors.minus(point, structure.joints[joint].point), PLANE_NORMALS[structure.plane]))
        > 1e-9 * (abs(left) + abs(up) + 1)
        for joint in (under, under if seat is None else seat)
    ):
        raise ModelError(f"it is offset out of plane {structure.plane}; write `offset: [0, up]`, or remove `plane`")
    for other in structure.bearings:
        if other.under == under and structure.joints[other.support.joint].point == point:
            raise ModelError(f"it is at the same point as bearing {other.name}; give each its own `offset`")
    if "only" in entry and seat is not None:
        raise ModelError("`only` cannot go with `seat`; check that its Fz stays above 0 instead")
    support = support._replace(lifts=_lifts(entry, support, structure))
    return Bearing(name, entry.get("kind", "elastic"), under, seat, support), point


def _along_deck(joint: int, structure: Structure, layout: SettingOut) -> Vector:
    """Along the joint's alignment; else the spans that run through it, or else those that end there."""
    if set_out := layout.places.get(structure.joints[joint].name):
        return set_out[0].level_axes(set_out[1].station)[0]
    spans = [structure.spans[index] for index in structure.attached[joint]]
    tangents = {
        span.name: _levelled(tangent)[0]
        for span in [one for one in spans if joint not in one[1:3]] or spans
        for at, other in span.joints
        if other == joint and abs((tangent := span.curve.axes_at(at)[0])[2]) < _SAME_WAY
    }
    first, total = next(iter(tangents.values()), vectors.ZERO), vectors.ZERO
    cosines = [vectors.dot(first, tangent) for tangent in tangents.values()]
    if min(map(abs, cosines), default=0.0) < _SAME_WAY:
        if structure.faulty:
            raise Reported
        cure = (
            f"add `axes: {next(iter(tangents))}`, or whichever span runs along it"
            if tangents
            else "add `axes: {x: [1, 0, 0]}`"
        )
        raise ModelError(f"the direction of the deck at {structure.joints[joint].name} is unclear; {cure}")
    for tangent, cosine in zip(tangents.values(), cosines):
        total = vectors.plus(total, tangent, math.copysign(1.0, cosine))
    return total
