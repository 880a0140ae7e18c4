"""The responses to which a loading for piers applies, such as HL-93's two trucks."""

import heapq

import numpy as np

from spacebeam_cli.engine.statics.weights import weights_of
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.model import Model, spans_at_joints
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.traffic import Lane
from spacebeam_cli.numerics.arrays import Array, apply_transposed, cross, inner
from spacebeam_cli.numerics.lines import Lines

_STEEP = 0.5  # the sine of the slope above which a span counts as a column


class Piers:
    def __init__(self, frame: Frame, lane: Lane) -> None:
        model = frame.model
        self._frame = frame
        self._supports, self._columns = np.zeros(len(model.joints), bool), np.zeros(len(model.spans), bool)
        routes = _routes_to_lane(model, lane)
        stations = {one.joint: routes[one.joint][0] for one in model.supports if one.joint in routes}
        ends = () if lane.closed else (min(stations.values()), max(stations.values()))
        for joint in (joint for joint, station in stations.items() if station not in ends):
            self._supports[joint] = True
            while (span := routes[joint][1]) is not None:
                self._columns[span] = abs(model.spans[span].curve.axes[0][2]) > _STEEP
                joint = model.spans[span].other_end(joint)

    def applies(self, lines: Lines, probes: Probes, signs: Array) -> Array:
        """Hogging where a full uniform load also hogs, and the forces in inner supports and their columns."""
        geometry, sections = self._frame.geometry, probes.is_section_force
        moment = sections & (probes.component >= 3)
        span = probes.place[moment]
        axis = apply_transposed(geometry.axes[span], weights_of(self._frame, probes.take(moment))[:, 3:])
        hogging_axis = cross(np.eye(3)[2], geometry.trace(span, probes.at[moment])[1][:, 0])
        applies = np.zeros(probes.size, bool)
        applies[moment] = signs[moment] * inner(axis, hogging_axis) > 0.7
        applies &= lines.area > 1e-9 * lines.size * geometry.scale
        for rows, marked in ((sections, self._columns), (probes.are(Kind.REACTION), self._supports)):
            applies[rows] |= marked[probes.place[rows]]
        return applies


def _routes_to_lane(model: Model, lane: Lane) -> dict[int, tuple[int, int | None]]:
    """For each joint: which of the lane's joints is nearest along the spans, and the first span on the way there."""
    attached, routes = spans_at_joints(len(model.joints), model.spans), dict[int, tuple[int, int | None]]()
    ends = [model.spans[span][1:3][:: -1 if backwards else 1] for span, backwards in zip(lane.spans, lane.backwards)]
    waiting = [(0.0, station, joint, -1) for station, joint in enumerate([ends[0][0], *(end for _, end in ends)])]
    while waiting:
        distance, station, joint, through = heapq.heappop(waiting)
        if joint not in routes:
            routes[joint] = station, None if through < 0 else through
            for index in attached[joint]:
                span = model.spans[index]
                heapq.heappush(waiting, (distance + span.curve.length, station, span.other_end(joint), index))
    return routes
