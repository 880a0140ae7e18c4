"""Slips in joints, spans and supports."""

import math
from collections.abc import Mapping, Sequence
from itertools import compress, product

from spacebeam_cli.model.curves import ROUNDING_KINK, VERTICAL
from spacebeam_cli.model.loads import JointLoad, LineLoad, Load, PointLoad
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.model.structure import MOVEMENTS, SECTION_FORCES, Span, in_plane
from spacebeam_cli.model.vectors import scaled
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry

_STEEP = 0.9  # the sine of the slope above which a span is a column


def warn_about_structure(
    top: Entry, structure: Structure, loads: Mapping[str, Sequence[Load]], context: Context
) -> None:
    _unjoined(top, structure, context)
    _leaning(top, structure, context)
    _twin_spans(top, structure, context)
    _hanging_piers(top, structure, loads, context)
    if structure.plane:
        _out_of_plane(top, structure, context)


def _unjoined(top: Entry, structure: Structure, context: Context) -> None:
    joints = top["joints"]
    for name in joints:
        if name not in structure.joint_index:
            lost = ", with its support" * (name in top.get("supports", ()))
            context.warn(
                joints.at(name), f"joint {name} is unused and is left out{lost}; connect a span to it, or remove it"
            )
    for first, second in _coincident_joints(structure):
        context.warn(
            joints.at(second),
            f"joints {first} and {second} are at the same point but are not joined; use one name if they should be",
        )
    if len(parts := _parts(structure)) > 1:
        context.warn(
            joints.at(parts[1]),
            f"the structure is in {len(parts)} disconnected parts, holding joints {listed(parts)}; "
            "check each span's `from` and `to`",
        )


def _leaning(top: Entry, structure: Structure, context: Context) -> None:
    for span in structure.spans:
        if VERTICAL < math.hypot(*span.curve.axes[0][:2]) < ROUNDING_KINK and not span.truss and not structure.plane:
            context.warn(
                top["spans"].at(span.name),
                f"span {span.name} is almost vertical, so its slight lean decides its local y axis; "
                "give both joints the same x and y",
            )


def _twin_spans(top: Entry, structure: Structure, context: Context) -> None:
    between: dict[frozenset[int], list[Span]] = {}
    for span in structure.spans:
        others = between.setdefault(frozenset(span[1:3]), [])
        twin = next((other for other in others[:10] if _coincide(span, other)), None)
        others.append(span)
        if twin:
            alike = {one.first.name for one in span.stretches} == {one.first.name for one in twin.stretches}
            (context.warn if alike and span.truss == twin.truss else context.note)(
                top["spans"].at(span.name),
                f"spans {twin.name} and {span.name} lie on each other, and both carry load; "
                "correct `from` and `to` if one is a copy",
            )


def _coincide(span: Span, other: Span) -> bool:
    sense = 1 if span.start == other.start else -1
    tangents = span.curve.axes_at(0.0)[0], scaled(other.curve.axes_at(float(sense < 0))[0], sense)
    return math.dist(*tangents) + abs(span.curve.length / other.curve.length - 1) < 1e-6


def _hanging_piers(top: Entry, structure: Structure, loads: Mapping[str, Sequence[Load]], context: Context) -> None:
    """A column whose foot has no support, no other span and no load hangs from what it should carry."""
    loaded = {load.joint for case in loads.values() for load in case if isinstance(load, JointLoad)}
    loaded |= {bearing.under for bearing in structure.bearings}
    pushed = {load.span for case in loads.values() for load in case if isinstance(load, PointLoad | LineLoad)}
    for index, span in enumerate(structure.spans):
        foot = span.start if span.curve.axes[0][2] > 0 else span.end
        if is_column(span) and len(structure.attached[foot]) == 1 and foot not in structure.supports:
            meant = foot in loaded or index in pushed or span.stretches[0].first is RIGID
            meant = meant or span.other_end(foot) in structure.supports
            name = structure.joints[foot].name
            if not meant:
                context.warn(
                    top["spans"].at(span.name),
                    f"span {span.name} hangs free, since its foot {name} has no support; add `{name}: fixed` under "
                    "`supports` if it is a pier",
                )


def is_column(span: Span) -> bool:
    return abs(span.curve.axes[0][2]) > _STEEP and not span.curve.sweep


def _out_of_plane(top: Entry, structure: Structure, context: Context) -> None:
    """Restraints and releases that a plane problem ignores, where nothing in the plane goes with them."""
    plane = structure.plane
    for support in structure.supports.values():
        if structure.joints[support.joint].name not in top.get("supports", ()):
            continue
        name, acts = structure.joints[support.joint].name, in_plane(support.axes, plane) or ()
        held, ignored, choices = _split(MOVEMENTS, support.restrained, acts)
        if ignored and not held:
            context.warn(
                top["supports"].at(name),
                f"the support at {name} holds nothing in plane {plane}, only {', '.join(ignored)}; "
                f"write `{{fix: [...]}}` with some of {', '.join(choices)}",
            )
        elif choices[2] not in held and (turns := [one for one in ignored if one[0] == "r" and one != "rx"]):
            context.note(
                top["supports"].at(name),
                f"{turns[0]} at {name} has no effect in plane {plane}; the rotation in the plane is {choices[2]}",
            )
    for span in structure.spans:
        acts = in_plane(span.curve.axes, plane) or ()
        for end, part in (("start", slice(0, 6)), ("end", slice(6, 12))):
            softened = [free or spring > 0 for free, spring in zip(span.released[part], span.connections[part])]
            effective, ignored, choices = _split(SECTION_FORCES, softened, acts)
            if ignored and not effective:
                (context.note if ignored == ["T"] else context.warn)(
                    top["spans"].at(span.name),
                    f"{', '.join(ignored)} at the {end} of span {span.name} does not act in plane {plane}, so the end "
                    f"stays rigid; for a hinge write {choices[2]}",
                )


def _split(names: Sequence[str], chosen: Sequence[bool], acts: Sequence[bool]) -> tuple[list[str], ...]:
    """The chosen names in the plane, those out of it, and all that are in it."""
    given, inside = list(compress(names, chosen)), list(compress(names, acts))
    return [name for name in given if name in inside], [name for name in given if name not in inside], inside


def _coincident_joints(structure: Structure) -> list[tuple[str, str]]:
    """Pairs closer than a hundred-thousandth of the shortest chord, found by binning."""
    points = [joint.point for joint in structure.joints[: len(structure.joints) - len(structure.bearings)]]
    seated = {frozenset((bearing.under, bearing.seat)) for bearing in structure.bearings}
    reach = 1e-5 * min(math.dist(points[span.start], points[span.end]) for span in structure.spans)
    bins: dict[tuple[int, ...], int] = {}
    pairs = {}
    for index, point in enumerate(points):
        cells = [{round((value - reach) / (1000 * reach)), round((value + reach) / (1000 * reach))} for value in point]
        for cell in product(*cells):
            other = bins.setdefault(cell, index)
            if other != index and frozenset((index, other)) not in seated and math.dist(point, points[other]) <= reach:
                pairs[index] = other
    return [(structure.joints[other].name, structure.joints[index].name) for index, other in pairs.items()]


def _parts(structure: Structure) -> list[str]:
    """The first joint of each connected part."""
    seen, firsts, borne = set(), [], dict[int, list[int]]()
    for bearing in structure.bearings:
        joints = [bearing.under, bearing.support.joint, *([] if bearing.seat is None else [bearing.seat])]
        for one in joints:
            borne.setdefault(one, []).extend(joints)
    crossed = set[int]()
    for first, joint in enumerate(structure.joints):
        if first in seen:
            continue
        firsts.append(joint.name)
        waiting = [first]
        while waiting:
            if (current := waiting.pop()) not in seen:
                seen.add(current)
                waiting += borne.get(current, ())
                for index in set(structure.attached[current]) - crossed:
                    crossed.add(index)
                    waiting += (other for _, other in structure.spans[index].joints)
    return firsts
