"""Where the joints and the spans' curves lie. A joint may be placed on a span, so each may wait for the other."""

from collections import deque
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from spacebeam_cli.model import curves, limits, vectors
from spacebeam_cli.model.alignments import Alignment, Place
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.structure import Stationing
from spacebeam_cli.model.vectors import Vector
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.nodes import Node


def left_and_up(entry: Entry) -> Pair:
    offset = entry.get("offset", 0.0)
    return offset if isinstance(offset, tuple) else (offset, 0.0)


def _plumb(curve: curves.Curve, offset: Vector) -> float | None:
    """The fraction at which a curve comes abreast of a point in plan, if it does so once between its ends."""
    low, high = 0.0, 1.0
    for _ in range(8):
        points, tangents = curve.points(fractions := np.linspace(low, high, 129))
        is_past = ((points - offset) * tangents)[:, :2].sum(axis=1) >= 0
        if len(passed := np.flatnonzero(is_past[1:] & ~is_past[:-1])) != 1:
            break
        low, high = fractions[passed[0] : passed[0] + 2].tolist()
    return high if high - low < 1e-9 and limits.SHORTEST_PART < high < 1 - limits.SHORTEST_PART else None


class SettingOut:
    """Whatever is faulty, or rests on something faulty, is left out."""

    def __init__(self, top: Entry, alignments: Mapping[str, Alignment], context: Context) -> None:
        self.alignments, self._context = alignments, context
        self._joints, self._spans = top.get("joints", {}), top.get("spans", {})
        self.points: dict[str, Vector] = {}
        self.curves: dict[str, curves.Curve] = {}
        self.stationing: dict[str, Stationing] = {}
        self.places: dict[str, tuple[Alignment, Place]] = {}  # of the joints on alignments
        self.through: dict[str, dict[str, float]] = {}  # for each span, the fractions at which joints lie within it
        self._placed: dict[str, list[str]] = {}
        for name, value in self._joints.items():
            if isinstance(value, Entry) and "span" in value:
                self._placed.setdefault(value["span"], []).append(name)
                continue
            with suppress(Reported), context.at(self._joints.at(name), f"joint {name}"):
                self.points[name] = self._point(name, value)
        ends = [
            self.points[entry[end]]
            for entry in self._spans.values()
            for end in ("from", "to")
            if entry[end] in self.points
        ]
        self._size = max((max(axis) - min(axis) for axis in zip(*ends)), default=0.0)
        self._lay_spans()
        self.points = {name: self.points[name] for name in self._joints if name in self.points}

    def node_of(self, joint: str) -> Node:
        node: Node = self._joints.at(joint)
        return node

    def _point(self, name: str, value: Vector | Entry) -> Vector:
        if isinstance(value, tuple):
            return value
        if "alignment" in value:
            if value["alignment"] not in self.alignments:
                raise Reported
            alignment, place = self.alignments[value["alignment"]], Place(value["at"], *left_and_up(value))
            self.places[name] = alignment, place
            return alignment.point(place)
        (x, y), (cos, sin) = value.get("center", (0.0, 0.0)), vectors.cos_sin(value["angle"])
        return (x + value["radius"] * cos, y + value["radius"] * sin, value.get("z", 0.0))

    def _lay_spans(self) -> None:
        ready, waiting, plumbed = deque(self._spans), dict[str, list[str]](), dict[str, list[str]]()
        while ready:
            entry = self._spans[name := ready.popleft()]
            if missing := [entry[end] for end in ("from", "to") if entry[end] not in self.points]:
                waiting.setdefault(missing[0], []).append(name)
                continue
            with suppress(Reported), self._context.at(self._spans.at(name), f"span {name}"):
                curve = self._curve(name, entry)
                self.curves[name] = curve.rolled(entry["roll"]) if "roll" in entry else curve
                unplaced = deque(self._placed.get(name, ()))
                while unplaced:
                    if (other := self._joints[joint := unplaced.popleft()].get("plumb")) and other not in self.points:
                        plumbed.setdefault(other, []).append(joint)
                        continue
                    with suppress(Reported), self._context.at(self._joints.at(joint), f"joint {joint}"):
                        self._place_on_span(joint, self._joints[joint]["span"])
                        ready += waiting.pop(joint, ())
                        unplaced += plumbed.pop(joint, ())
        self._refuse_loops({span: joint for joint, spans in waiting.items() for span in spans})
        for other, (joint, *_) in () if self._context.has_faults else plumbed.items():
            cure = f"place {other} by its coordinates, or with `at`"
            self._context.fault(
                self._joints.at(joint), f"joint {joint} is plumb with {other}, which waits for it in turn; {cure}"
            )

    def _refuse_loops(self, waits_for: Mapping[str, str]) -> None:
        hosts, seen = {joint: span for span, joints in self._placed.items() for joint in joints}, set()
        for span in waits_for:
            chain = []
            while span in waits_for and span not in seen:
                seen.add(span)
                chain.append(span)
                span = hosts.get(waits_for[span], "")
            if span in chain:
                loop = [waits_for[one] for one in chain[chain.index(span) :]]
                self._context.fault(
                    self._joints.at(loop[0]),
                    f"joint {loop[0]} is placed on a span that needs it to be placed first (through {listed(loop)}); "
                    "give it coordinates, and list it under that span's `via`",
                )

    def _place_on_span(self, joint: str, span: str) -> None:
        curve, entry, given = self.curves[span], self._spans[span], self._joints[joint]
        if "plumb" in given:
            at = _plumb(curve, vectors.minus(self.points[given["plumb"]], self.points[entry["from"]]))
            if at is None:
                raise ModelError(
                    f"span {span} does not pass joint {given['plumb']} just once in plan; place {joint} with `at`"
                )
        else:
            self._context.note(node := given["at"], units.doubt_about_position(node.value, curve.length, span))
            at = self._context.scope.position(node.value, curve.length, span)
        self.join(span, joint, at)
        self.points[joint] = vectors.plus(self.points[entry["from"]], curve.points(np.array([at]))[0][0].tolist())

    def join(self, span: str, joint: str, at: float) -> None:
        entry, through = self._spans[span], self.through.setdefault(span, {})
        for other, there in (*through.items(), (entry["from"], 0.0), (entry["to"], 1.0)):
            if abs(at - there) < limits.SHORTEST_PART:
                raise ModelError(f"{joint} and {other} are at the same place on span {span}; use one joint for both")
        limits.require_at_most(limits.JOINTS_ON_A_SPAN, len(through) + 1, f"joints within span {span}", "split it")
        through[joint] = at

    def _curve(self, name: str, entry: Entry) -> curves.Curve:
        start, end = self.points[entry["from"]], self.points[entry["to"]]
        if vectors.norm(vectors.minus(end, start)) <= max(1e-9 * self._size, 1 / limits.LARGEST_NUMBER):
            round_ = "center" in entry or "along" in entry
            cure = "split a full circle into two spans" if round_ else "correct the joints, or remove the span"
            raise ModelError(f"it has zero length, since {entry['from']} and {entry['to']} are at one point; {cure}")
        if len(ways := [key for key in ("center", "through", "rise", "along") if key in entry]) > 1:
            raise ModelError(f"both `{ways[0]}` and `{ways[1]}` are given; keep one of them")
        if "sweep" in entry and "center" not in entry:
            raise ModelError("`sweep` needs a centre; add `center: [x, y]`")
        if (
            "curve" in entry
            and not {"through", "rise"} & entry.keys()
            and (entry["curve"], ways) != ("arc", ["center"])
        ):
            raise ModelError(f"`curve: {entry['curve']}` needs a third point; add `through: [x, y, z]` or `rise`")
        if abs(entry.get("sweep", 0)) > 360 * limits.TURNS:
            raise ModelError(f"the sweep is more than the limit of {limits.TURNS} turns; split the span")
        if "along" in entry:
            return self._along(name, entry)
        if "center" in entry:
            return curves.helix(start, end, entry["center"], entry.get("sweep"))
        if ways:
            middle = vectors.plus(vectors.scaled(vectors.plus(start, end), 0.5), (0.0, 0.0, entry.get("rise", 0.0)))
            curve = curves.parabola if entry.get("curve") == "parabola" else curves.arc
            return curve(start, entry.get("through", middle), end)
        return curves.line(start, end)

    def _along(self, name: str, entry: Entry) -> curves.Curve:
        if (alignment := self.alignments.get(entry["along"])) is None:
            raise Reported
        for joint in (entry["from"], entry["to"]):
            if self.places.get(joint, (None,))[0] is not alignment:
                station = alignment.station_beside(self.points[joint])
                raise ModelError(
                    f"joint {joint} is not set out from alignment {alignment.name}; write it as "
                    f"`{{alignment: {alignment.name}, at: {station:.8g}}}`, with any `offset`"
                )
        curve, stations = alignment.between(self.places[entry["from"]][1], self.places[entry["to"]][1])
        self.stationing[name] = Stationing(alignment.name, stations)
        return curve
