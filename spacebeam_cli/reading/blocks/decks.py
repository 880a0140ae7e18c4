"""Writes out the joints, spans, supports and carriageway that each deck stands for."""

import math
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.alignments import Alignment
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.routes import extended, left_of
from spacebeam_cli.reading.blocks.alignments import read_alignments
from spacebeam_cli.reading.blocks.setting_out import left_and_up
from spacebeam_cli.reading.keys.model import MODEL
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry, Record
from spacebeam_cli.reading.syntax.nodes import Node, from_python
from spacebeam_cli.reading.syntax.spelling import nearest

Blocks = dict[str, dict[str, Any]]
_MOST_SKEW = 75


def without_decks(root: Node, context: Context) -> Node:
    """What the file itself gives a deck's joint, as a support or a bearing, takes the place of the deck's support."""
    keys = {str(key.value).lower(): (key, value) for key, value in root.pairs()}
    needed = [node for name in ("alignments", "decks") for node in keys.get(name, ())]
    top = Record(MODEL.keys).read_all(Node(needed, root.place, is_mapping=True), context)
    alignments, added = read_alignments(top, context), dict[str, list[Node]]()
    own = {name: list(value.pairs()) for name, (_, value) in keys.items() if value.is_mapping}
    held = {key.value for key, _ in own.get("supports", ()) if isinstance(key.value, str)}
    held |= {
        str(value.value)
        for _, one in own.get("bearings", ())
        if one.is_mapping
        for key, value in one.pairs()
        if str(key.value).lower() == "under"
    }
    for name, entry in top.get("decks", {}).items():
        with suppress(Reported), context.at(node := top["decks"].at(name), f"deck {name}"):
            if entry["along"] not in alignments:
                raise Reported
            blocks = _deck(name, entry, alignments[entry["along"]])
            blocks["supports"] = {joint: one for joint, one in blocks["supports"].items() if joint not in held}
            for block, entries in blocks.items():
                added.setdefault(block, []).extend(
                    child for pair in _placed(from_python(entries), node).pairs() for child in pair
                )
    context.raise_faults()
    children = []
    for key, value in root.pairs():
        if (name := str(key.value).lower()) == "decks":
            for block in (block for block in list(added) if block not in keys and added[block]):
                children += [Node(block, key.place), Node(added.pop(block), key.place, is_mapping=True)]
        elif name in added and (value.is_mapping or value.is_empty):
            children += [
                key,
                Node(
                    [*added.pop(name), *(value.value if isinstance(value.value, list) else ())],
                    value.place,
                    is_mapping=True,
                ),
            ]
        else:
            children += [key, value]
    return Node(children, root.place, is_mapping=True)


def _placed(node: Node, deck: Node) -> Node:
    """A fault in what a deck stands for is reported at the deck."""
    node.place, node.plain = deck.place, False
    for child in node.value if isinstance(node.value, list) else ():
        _placed(child, deck)
    return node


def _deck(name: str, entry: Entry, alignment: Alignment) -> Blocks:
    piers = {pier: given if isinstance(given, dict) else {"at": given} for pier, given in entry["piers"].items()}
    girders = dict(sorted(entry["girders"].items(), key=lambda girder: left_and_up(girder[1])))
    if len(piers) < len(entry["piers"].keys_at) or len(girders) < len(entry["girders"].keys_at):
        raise Reported
    if len(piers) < 2 or not girders:
        raise ModelError("it needs at least two `piers` and one girder; add them")
    if any(left_and_up(a)[0] == left_and_up(b)[0] for a, b in pairwise(girders.values())):
        raise ModelError("two girders have the same `offset`; give each its own")
    if (fixed := entry.get("fixed", next(iter(piers)))) not in piers:
        raise ModelError(f"unknown pier `{fixed}`; {nearest(fixed, piers)}")
    cross, bays = entry.get("cross_beams", {}), entry.get("cross_beams", {}).get("bays", 1)
    bays = bays if isinstance(bays, tuple) else (bays,) * (len(piers) - 1)
    if len(bays) != len(piers) - 1:
        raise ModelError(f"{len(bays)} `bays` do not fit {len(piers)} piers; give one number, or {len(piers) - 1}")
    limits.require_at_most(limits.GIRDERS, len(girders), "girders", "split the deck")
    limits.require_at_most(limits.JOINTS_ON_A_SPAN, sum(bays), "bays", "split the deck")
    lines = [f"{pier}.{bay}" if bay else pier for pier, count in zip(piers, (*bays, 1)) for bay in range(count)]
    guided = min(girders, key=lambda girder: abs(left_and_up(girders[girder])[0]))
    blocks: Blocks = {"joints": {}, "supports": {}, "spans": {}}
    for girder, given in girders.items():
        offset, joints = left_and_up(given), [f"{girder}_{line}" for line in lines]
        ends = [_crossing(alignment, pier, own, offset[0]) for pier, own in piers.items()]
        if any(last <= first for first, last in pairwise(ends)):
            raise ModelError(f"its piers are not in order along girder {girder}; list them by rising station")
        stations = np.interp(np.arange(len(lines)), np.cumsum([0, *bays]), ends).tolist()
        for joint, station in zip(joints, stations):
            blocks["joints"][joint] = {"alignment": alignment.name, "at": float(f"{station:.14g}"), "offset": offset}
        section = (
            given["section"]
            if isinstance(given["section"], str)
            else [[at.value, *rest] for at, *rest in given["section"]]
        )
        via = {"via": joints[1:-1]} if len(joints) > 2 else {}
        blocks["spans"][girder] = {
            "from": joints[0],
            "to": joints[-1],
            "section": section,
            "along": alignment.name,
            **via,
        }
        for pier in (pier for pier, own in piers.items() if own.get("supported", True)):
            fix = ["ux"] * (pier == fixed) + ["uy"] if girder == guided or not cross else []
            fix += ["uz", "rx"] if len(girders) == 1 or not cross else ["uz"]
            blocks["supports"][f"{girder}_{pier}"] = {"fix": fix, "axes": alignment.name}
    for line in lines if cross else ():
        section = cross.get("at_piers", cross["section"]) if line in piers else cross["section"]
        for right, left in pairwise(girders):
            blocks["spans"][f"x_{right}_{line}"] = {
                "from": f"{right}_{line}",
                "to": f"{left}_{line}",
                "section": section,
            }
    if "edges" in entry:
        blocks["carriageways"] = {name: {"girders": list(girders), "edges": entry["edges"]}}
    return blocks


def _crossing(alignment: Alignment, name: str, pier: dict[str, Any], offset: float) -> float:
    """The station at which a girder meets a pier's line."""
    if abs(pier.get("skew", 0)) > _MOST_SKEW:
        raise ModelError(f"pier {name} is skewed by over {_MOST_SKEW}°; measure `skew` from the normal to the road")
    station, skew = np.array([pier["at"]]), math.radians(pier.get("skew", 0))
    [origin], [level], _, _ = extended(alignment, station)
    normal = math.cos(skew) * level + math.sin(skew) * left_of(level)
    for _ in range(30 * bool(skew)):
        [point], [level], _, curvature = extended(alignment, station)
        station = station - (point + offset * left_of(level) - origin) @ normal / (
            (1 - curvature * offset) * (level @ normal)
        )
    return float(station[0])
