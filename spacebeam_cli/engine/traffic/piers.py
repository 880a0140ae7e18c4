"""The responses to which a loading for piers applies, such as HL-93's two trucks.

The deck is the lane and the spans that run the same way. A *bent* is a support with all that stands between it and
the deck: columns, caps, bearings and their offsets. It is a pier if the deck is also held behind it and ahead of it.
"""

import heapq
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.statics.weights import weights_of
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.model import Model, spans_at_joints
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.traffic import Lane
from spacebeam_cli.numerics.arrays import Array, apply_transposed, batches, cross, inner

_SAME_WAY = np.radians(20)  # so an abutment may be skewed by up to 70 degrees
_UP = np.eye(3)[2]


class _Route(NamedTuple):
    """The shortest way along the spans from a joint to the lane."""

    station: int  # which of the lane's joints it reaches
    first_span: int | None


class _Bent(NamedTuple):
    supports: set[int]
    spans: set[int]


class Piers:
    def __init__(self, frame: Frame, lane: Lane) -> None:
        model, geometry = frame.model, frame.geometry
        self._frame, self._attached = frame, spans_at_joints(len(model.joints), model.spans)
        spans, backwards = np.array(lane.spans), np.array(lane.backwards)
        first_joints = np.where(backwards, geometry.ends[spans], geometry.starts[spans])
        lane_joints = np.append(first_joints, model.spans[spans[-1]].other_end(first_joints[-1]))
        self._routes = _routes_to(model, self._attached, lane_joints.tolist())

        # Each joint takes the direction of travel from the nearest of the lane's joints.
        tangents = geometry.trace(spans[:, None], np.array([0.0, 1.0]))[1][:, :, 0]
        tangents = np.where(backwards[:, None, None], -tangents[:, ::-1], tangents)
        station = np.array([self._routes.get(joint, (0,))[0] for joint in range(len(model.joints))])
        travel = np.vstack([tangents[:, 0], tangents[-1, 1]])[station]
        from_lane = geometry.points - geometry.points[lane_joints[station]]
        distances = np.append(0.0, np.cumsum(geometry.lengths[spans]))[station]
        along = distances + inner(from_lane[:, :2], travel[:, :2])
        self._in_plan = np.stack([along, inner(from_lane, cross(_UP, travel))], axis=1)

        self._directions = np.where(geometry.is_link[:, None], 0.0, geometry.axes[:, 0])
        between = travel[geometry.starts] + travel[geometry.ends]
        self._is_deck = np.abs(inner(self._directions, between)) > np.cos(_SAME_WAY) * np.linalg.norm(between, axis=1)
        self._is_deck &= ~geometry.is_link
        self._is_deck[spans] = True

        self._supports, self._members = np.zeros(len(model.joints), bool), np.zeros(len(model.spans), bool)
        bents = self._bents()
        for bent, is_pier in zip(bents, np.ones(len(bents), bool) if lane.closed else self._are_inner(bents)):
            self._supports[list(bent.supports)] |= is_pier
            self._members[list(bent.spans)] |= is_pier

    def applies(self, is_adverse: Array, probes: Probes, signs: Array) -> Array:
        """Hogging where a full uniform load `is_adverse`, and the forces in piers and their supports."""
        geometry, sections = self._frame.geometry, probes.reads_wrench
        bending = probes.is_section_force & (probes.component >= 3) | probes.are(Kind.STRESS) & (probes.component == 0)
        bending &= ~geometry.is_link[probes.place * sections]
        own = probes.take(bending)
        axis = apply_transposed(geometry.axes[own.place], weights_of(self._frame, own)[:, 3:])
        hogging_axis = cross(_UP, geometry.trace(own.place, own.at)[1][:, 0])
        # A stress counts if hogging adds to it at all.
        least = np.where(own.are(Kind.STRESS), 1e-6 * np.linalg.norm(axis, axis=1), 0.7)
        applies = np.zeros(probes.size, bool)
        applies[bending] = signs[bending] * inner(axis, hogging_axis) > least
        applies &= is_adverse
        for rows, marked in ((sections, self._members), (probes.are(Kind.REACTION), self._supports)):
            applies[rows] |= marked[probes.place[rows]]
        return applies

    def _bents(self) -> list[_Bent]:
        """Supports that share any span of their substructure make one bent."""
        bents: dict[int, _Bent] = {}
        owners: dict[int, int] = {}
        for support in self._frame.model.supports:
            if support.joint in self._routes:
                bent = _Bent({support.joint}, self._substructure(support.joint))
                for other in {owners[span] for span in bent.spans if span in owners}:
                    bent = _Bent(bent.supports | bents[other].supports, bent.spans | bents.pop(other).spans)
                bents[support.joint] = bent
                owners |= dict.fromkeys(bent.spans, support.joint)
        return list(bents.values())

    def _substructure(self, support: int) -> set[int]:
        """It ends at the deck, unless it runs straight on, as a cap does under several girders."""
        spans, waiting, joint = self._frame.model.spans, [], support
        if not self._is_deck[self._attached[support]].any():
            waiting += self._attached[support]
        while (span := self._routes[joint].first_span) is not None and not self._is_deck[span]:
            waiting.append(span)
            joint = spans[span].other_end(joint)
        found = set()
        while waiting:
            if (span := waiting.pop()) not in found and not self._is_deck[span]:
                found.add(span)
                for others in (self._attached[spans[span].start], self._attached[spans[span].end]):
                    in_line = np.abs(self._directions[others] @ self._directions[span]) > 0.99
                    waiting += np.array(others)[in_line | ~self._is_deck[others].any()].tolist()
        return found

    def _are_inner(self, bents: list[_Bent]) -> Array:
        """Whether other bents' supports lie both ways along the lane, seen from a support or from amid the legs."""
        spans = self._frame.model.spans
        supports, owners = np.array([(joint, index) for index, bent in enumerate(bents) for joint in bent.supports]).T
        is_leg = np.abs(self._directions[:, 2]) > np.sin(_SAME_WAY)
        joints = [bent.supports.union(*(spans[span][1:3] for span in bent.spans if is_leg[span])) for bent in bents]
        views = np.vstack([self._in_plan[supports], [self._in_plan[list(own)].mean(axis=0) for own in joints]])
        viewers, inner_bents = np.append(owners, np.arange(len(bents))), np.zeros(len(bents), bool)
        for part in batches(len(views), len(supports)):
            along, across = np.moveaxis(self._in_plan[supports] - views[part, None], 2, 0)
            in_sight = (np.abs(across) < np.tan(_SAME_WAY) * np.abs(along)) & (owners != viewers[part, None])
            both_ways = (in_sight & (along > 0)).any(axis=1) & (in_sight & (along < 0)).any(axis=1)
            inner_bents[viewers[part][both_ways]] = True
        return inner_bents


def _routes_to(model: Model, attached: list[list[int]], lane_joints: list[int]) -> dict[int, _Route]:
    routes: dict[int, _Route] = {}
    waiting = [(0.0, station, joint, -1) for station, joint in enumerate(lane_joints)]
    while waiting:
        distance, station, joint, through = heapq.heappop(waiting)
        if joint not in routes:
            routes[joint] = _Route(station, None if through < 0 else through)
            for index in attached[joint]:
                span = model.spans[index]
                heapq.heappush(waiting, (distance + span.curve.length, station, span.other_end(joint), index))
    return routes
