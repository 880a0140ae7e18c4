"""The model as the engine sees it: a *member* from each joint to the next, and a rigid *link* for each bearing.

Beyond this file, the engine's spans are these members. Places, loads and lanes are translated here, both ways.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model import curves
from spacebeam_cli.model.loads import (
    AtJoint,
    Distributed,
    ImposedStrain,
    LineLoad,
    Load,
    Placed,
    PointLoad,
    Prestress,
)
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response, section_force
from spacebeam_cli.model.sections import RIGID, Stretch
from spacebeam_cli.model.structure import Bearing, Joint, Span, Support
from spacebeam_cli.model.traffic import Lane
from spacebeam_cli.model.vectors import Vector, minus, norm, plus
from spacebeam_cli.numerics.arrays import Array, ranges
from spacebeam_cli.numerics.pieces import SAME_PLACE, Pieces

_MISFIT = 1e-9  # of a member's length: a joint that is further from its end bends it
_SHORTEST_LINK = 0.01  # of the mean span; a link of no length still needs one, to scale its forces


class Cut:
    def __init__(self, whole: Model) -> None:
        self.whole = whole
        counts = [len(span.via) + 1 for span in whole.spans]
        starts = [at for span in whole.spans for at, _ in span.joints[:-1]]
        self.parts = Pieces(np.repeat(np.arange(len(counts)), counts), np.array(starts))
        self.is_plain = len(starts) == len(counts) and not whole.bearings
        self._seat_links = np.full(len(whole.joints), -1)
        self.model = whole if self.is_plain else self._cut_model()

    def members(self, span: int) -> range:
        return range(self.parts.first[span], self.parts.first[span + 1])

    def all_members(self, spans: Array) -> tuple[Array, Array]:
        """And the position in `spans` that each came from."""
        return ranges(self.parts.first[spans], self.parts.first[spans + 1])

    def locate(self, span: Array, at: Array, before: Array | bool) -> tuple[Array, Array]:
        """The member and the fraction of it. At a joint, that is the member past it, or the one `before` it."""
        member = self.parts.containing(span, at, before)
        start, end = self.parts.start[member], self.parts.end[member]
        inside = np.where(at >= end - SAME_PLACE, 1.0, (at - start) / (end - start))
        return member, np.where(at <= start + SAME_PLACE, 0.0, inside)

    def on_span(self, member: Array, at: Array) -> tuple[Array, Array]:
        """The inverse of `locate`."""
        return self.parts.span[member], self.parts.start[member] * (1 - at) + self.parts.end[member] * at

    def probes(self, probes: Probes) -> Probes:
        if self.is_plain:
            return probes
        kind, place, at, on_span = probes.kind.copy(), probes.place.copy(), probes.at.copy(), probes.on_span
        place[on_span], at[on_span] = self.locate(place[on_span], at[on_span], probes.before[on_span])
        # What a bearing on a seat carries, and how far it slides, are found at the start of its link.
        link = np.where(on_span, -1, self._seat_links[probes.place * ~on_span])
        carried, slides = (link >= 0) & probes.are(Kind.REACTION), (link >= 0) & probes.is_movement & probes.local
        kind[carried] = np.where(probes.local[carried], Kind.SECTION_FORCE, Kind.GLOBAL_SECTION_FORCE)
        kind[slides], place[carried | slides] = Kind.SLIP, link[carried | slides]
        return probes._replace(kind=kind, place=place, at=at)

    def end_force(self, member: int, component: str, at_end: bool) -> Response:
        """A member's section force, as a response of its span."""
        span, at = int(self.parts.span[member]), float((self.parts.end if at_end else self.parts.start)[member])
        response = section_force(self.whole.spans, span, component, at_end)
        if at in (0, 1):
            return response
        joint = self.whole.joints[self.model.spans[member].joints[at_end][1]].name
        # A name that starts like a number would be read as a length.
        position = joint if joint[0].isalpha() else f"{100 * at:.13g}%"
        text = f"{component}@{self.whole.spans[span].name}:{position}{':before' * at_end}"
        return response._replace(text=text, at=at, before=at_end)

    def on_spans(self, loads: Iterable[Placed]) -> list[Placed]:
        """Loads on members, as loads on their spans."""
        found: list[Placed] = []
        for load in loads:
            if not isinstance(load, PointLoad | LineLoad):
                found.append(load)
                continue
            span, start, end = (
                array[load.span].item() for array in (self.parts.span, self.parts.start, self.parts.end)
            )
            if isinstance(load, LineLoad):
                over = start + (end - start) * load.over[0], start + (end - start) * load.over[1]
                last = found[-1] if found else None
                if (
                    isinstance(last, LineLoad)
                    and (last.span, last[2:]) == (span, load[2:])
                    and load.first == load.last
                    and _touch(last.over, over)
                ):
                    over = min(*over, *last.over), max(*over, *last.over)
                    found.pop()
                found.append(load._replace(span=span, over=over))
            else:
                # One that stands beside a joint must stay on its own side of it.
                margin = 3 * SAME_PLACE * (0 < load.at < 1)
                at = min(max(start + (end - start) * load.at, start + margin), end - margin)
                found.append(load._replace(span=span, at=at))
        return found

    def _cut_model(self) -> Model:
        whole, points = self.whole, _points_on_spans(self.whole)
        members = [member for span in whole.spans for member in _members(span, whole, points)]
        shortest = _SHORTEST_LINK * float(np.mean([member.curve.length for member in members]))
        for bearing in whole.bearings:
            members += _links(bearing, points, shortest)
            if bearing.seat is not None:
                self._seat_links[bearing.support.joint] = len(members) - 1
        loaded = self.all_members(np.array(whole.influence.spans))[0]
        return whole._replace(
            joints=tuple(Joint(joint.name, point) for joint, point in zip(whole.joints, points)),
            supports=tuple(self._support(support, members) for support in whole.supports),
            spans=tuple(members),
            loads={
                name: tuple(part for load in case for part in self._load(load)) for name, case in whole.loads.items()
            },
            moving={name: one._replace(lane=self.lane(one.lane)) for name, one in whole.moving.items()},
            influence=whole.influence._replace(spans=tuple(loaded.tolist())),
        )

    def _support(self, support: Support, members: list[Span]) -> Support:
        if support.along is None:
            return support
        meeting = [member for member in self.members(support.along) if support.joint in members[member][1:3]]
        return support._replace(along=meeting[-1])

    def lane(self, lane: Lane) -> Lane:
        steps = [
            (member, backwards)
            for span, backwards in zip(lane.spans, lane.backwards)
            for member in self.members(span)[:: -1 if backwards else 1]
        ]
        return lane._replace(spans=tuple(one for one, _ in steps), backwards=tuple(one for _, one in steps))

    def _load(self, load: Load) -> Iterator[Load]:
        if isinstance(load, AtJoint):
            yield load
        elif len(members := self.members(load.span)) == 1:
            yield load._replace(span=members[0])
        elif isinstance(load, Prestress | Distributed):
            for member in members:
                if (own := load.along.part(self.parts.start[member], self.parts.end[member])).series.any():
                    yield load._replace(span=member, along=own)
        elif isinstance(load, PointLoad):
            [member], [at] = self.locate(np.array([load.span]), np.array([load.at]), before=True)
            yield load._replace(span=int(member), at=float(at))
        else:
            for member in members:
                if share := _overlap(load.over, (self.parts.start[member].item(), self.parts.end[member].item())):
                    part = load._replace(span=member, over=share.of_member)
                    if isinstance(part, LineLoad):
                        first, last = (
                            tuple(a + (b - a) * t for a, b in zip(part.first, part.last)) for t in share.of_own
                        )
                        part = part._replace(first=first, last=last)
                    elif isinstance(part, ImposedStrain):
                        part = part._replace(misfit=part.misfit * (share.of_own[1] - share.of_own[0]))
                    yield part


class _Overlap(NamedTuple):
    of_own: tuple[float, float]
    of_member: tuple[float, float]


def _overlap(own: tuple[float, float], member: tuple[float, float]) -> _Overlap | None:
    """The part that two stretches of a span share, as fractions of each."""
    low, high = max(own[0], member[0]), min(own[1], member[1])
    if high - low <= SAME_PLACE:
        return None
    return _Overlap(*(((low - start) / (end - start), (high - start) / (end - start)) for start, end in (own, member)))


def _touch(first: tuple[float, float], second: tuple[float, float]) -> bool:
    return abs(max(first[0], second[0]) - min(first[1], second[1])) < SAME_PLACE


def _points_on_spans(whole: Model) -> list[Vector]:
    """Each joint that a span runs through is put exactly on the first such span. Its bearings move with it."""
    points = [joint.point for joint in whole.joints]
    for span in whole.spans[::-1]:
        if span.via:
            offsets = span.curve.points(np.array([at for at, _ in span.via]))[0]
            for (_, joint), offset in zip(span.via, offsets.tolist()):
                points[joint] = plus(whole.joints[span.start].point, offset)
    for bearing in whole.bearings:
        moved = minus(points[bearing.under], whole.joints[bearing.under].point)
        points[bearing.support.joint] = plus(points[bearing.support.joint], moved)
    return points


def _members(span: Span, whole: Model, points: list[Vector]) -> Iterator[Span]:
    if span.via:
        offsets = span.curve.points(np.array([at for at, _ in span.joints]))[0]
        chords = np.diff(offsets, axis=0).tolist()
    else:
        chords = [minus(whole.joints[span.end].point, whole.joints[span.start].point)]
    for ((start, first), (end, last)), own_chord in zip(pairwise(span.joints), chords):
        curve, chord = span.curve.part(start, end) if span.via else span.curve, minus(points[last], points[first])
        stretches = [
            stretch._replace(start=share.of_member[0], end=share.of_member[1], window=share.of_own)
            for stretch in span.stretches
            if (share := _overlap(stretch[:2], (start, end)))
        ]
        stretches[0] = stretches[0]._replace(start=0.0)
        keeps = (start == 0,) * 6 + (end == 1,) * 6
        yield Span(
            span.name,
            first,
            last,
            curve.fitted(chord) if math.dist(chord, own_chord) > _MISFIT * curve.length else curve,
            tuple(stretches),
            tuple(released and kept for released, kept in zip(span.released, keeps)),
            tuple(flexibility * kept for flexibility, kept in zip(span.connections, keeps)),
            span.truss and not span.via,
            bed=span.bed,
            only=span.only,
            warps_freely=(span.warps_freely[0] and start == 0, span.warps_freely[1] and end == 1),
            continues=start > 0,
            whole_sweep=span.curve.sweep,
        )


def _links(bearing: Bearing, points: list[Vector], shortest: float) -> Iterator[Span]:
    """One from the joint above, and one to the seat that is free where the bearing is."""
    support = bearing.support

    def link(start: int, end: int) -> Span:
        curve = curves.Curve(max(norm(minus(points[end], points[start])), shortest), support.axes)
        return Span(bearing.name, start, end, curve, (Stretch(0.0, 1.0, RIGID, RIGID),), is_link=True)

    yield link(bearing.under, support.joint)
    if bearing.seat is not None:
        yield link(support.joint, bearing.seat)._replace(
            released=tuple(not held for held in support.restrained) + (False,) * 6,
            connections=tuple(spring and 1 / spring for spring in support.springs) + (0.0,) * 6,
        )
