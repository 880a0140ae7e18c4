"""Things that are valid but are usually mistakes."""

import math
from itertools import product

from spacebeam_cli.model.curves import ROUNDING_KINK, VERTICAL
from spacebeam_cli.model.model import listed
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry


def warn_about_structure(top: Entry, structure: Structure, context: Context) -> None:
    joints = top["joints"]
    for name in joints:
        if name not in structure.joint_index:
            context.warn(joints.at(name), f"joint {name} is unused and is left out; connect a span to it, or remove it")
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
    for span in structure.spans:
        if VERTICAL < math.hypot(*span.curve.axes[0][:2]) < ROUNDING_KINK and not span.truss and not structure.plane:
            context.warn(
                top["spans"].at(span.name),
                f"span {span.name} is almost vertical, so its slight lean decides its local y axis; "
                "give both joints the same x and y",
            )


def warn_about_traffic(top: Entry, context: Context) -> None:
    for block in ("vehicles", "moving"):
        for entry in top.get(block, {}).values():
            if (impact := entry.get("impact", 1)) < 0.7:
                context.warn(
                    entry.at("impact"),
                    f"`impact` multiplies the axles by {impact:g}; to add that much write {1 + impact:g}",
                )


def _coincident_joints(structure: Structure) -> list[tuple[str, str]]:
    """Pairs closer than a hundred-thousandth of the shortest chord, found by binning."""
    points = [joint.point for joint in structure.joints]
    reach = 1e-5 * min(math.dist(points[span.start], points[span.end]) for span in structure.spans)
    bins: dict[tuple[int, ...], int] = {}
    pairs = {}
    for index, point in enumerate(points):
        cells = [{round((value - reach) / (1000 * reach)), round((value + reach) / (1000 * reach))} for value in point]
        for cell in product(*cells):
            other = bins.setdefault(cell, index)
            if other != index and math.dist(point, points[other]) <= reach:
                pairs[index] = other
    return [(structure.joints[other].name, structure.joints[index].name) for index, other in pairs.items()]


def _parts(structure: Structure) -> list[str]:
    """The first joint of each connected part."""
    seen, firsts = set(), []
    for first, joint in enumerate(structure.joints):
        if first in seen:
            continue
        firsts.append(joint.name)
        waiting = [first]
        while waiting:
            if (current := waiting.pop()) not in seen:
                seen.add(current)
                for index in structure.attached[current]:
                    waiting += (structure.spans[index].start, structure.spans[index].end)
    return firsts
