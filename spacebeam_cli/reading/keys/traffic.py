"""The keys of vehicles, lanes and moving loads."""

from spacebeam_cli.model import limits
from spacebeam_cli.reading.keys.common import AXES, LEFT_AND_UP, SPANS, pair, positive, size
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Count,
    Deferred,
    Either,
    Field,
    Flag,
    Items,
    Keyword,
    Named,
    Number,
    Record,
    Reference,
    Text,
    UpperLimit,
)
from spacebeam_cli.reading.syntax.vectors import vector

_TRAFFIC_KEYS: dict[str, tuple[Field, str]] = {
    "impact": (positive(u.PURE), "Multiplies the axles only: 1.33 adds 33%."),
    "uniform": (size(u.LINE_FORCE), "Line load on exactly the adverse parts of the lane."),
    "relieving": (Keyword("keep", "drop"), "Whether axles that reduce the effect are counted."),
    "factor": (positive(u.PURE), "Multiplies the axles and the line loads."),
}
_SPACING = Either(
    positive(u.LENGTH),
    Items("[least, greatest]", positive(u.LENGTH), UpperLimit(u.LENGTH, positive=True), least=2, most=2),
)
_TRAILING = Record(
    {
        "load": (positive(u.LINE_FORCE), "Force on a unit length."),
        "gap": (size(u.LENGTH), "Distance behind the last axle at which it starts. Default: 0."),
    },
    required=("load",),
)
_PATCH = Record(
    {"line": (positive(u.LINE_FORCE), "Force on a unit length."), "length": (positive(u.LENGTH), "Along the lane.")},
    required=("line", "length"),
)


def _by_lane(item: Field) -> Either:
    return Either(item, Items("a list of up to 5, by lane", item, least=1, most=5))


_LANES = Record(
    {
        "width": (positive(u.LENGTH), "Of a lane. A carriageway holds as many as fit."),
        "two_from": (positive(u.LENGTH), "A carriageway this wide holds two lanes, narrower if need be."),
        "most": (Count(limits.LANES), "The most lanes that are loaded."),
        "loaded": (positive(u.LENGTH), "The strip, anywhere in its lane, that holds the loads. Default: the lane."),
        "axles": (_by_lane(size(u.FORCE)), "The heaviest axle in lanes 1, 2, …; the last serves the rest."),
        "pressure": (_by_lane(size(u.STRESS)), "The same for the pressure. Default: `uniform`, over the strip."),
        "remaining": (size(u.STRESS), "The pressure everywhere else. Default: 0."),
        "presence": (_by_lane(positive(u.PURE)), "A factor for 1, 2, … loaded lanes; the last serves the rest."),
    },
    required=("width",),
)
_VEHICLE_KEYS: dict[str, tuple[Field, str]] = {
    "axles": (
        Items(
            f"a list of 1 to {limits.AXLES} axle loads", Either(positive(u.FORCE), _PATCH), least=1, most=limits.AXLES
        ),
        "Axle loads, front to rear. {line, length} is a patch.",
    ),
    "spacings": (
        Items("a list of spacings", _SPACING),
        "Clear distances between the axles. A pair is a range, which may end with .inf.",
    ),
    **_TRAFFIC_KEYS,
    "clearance": (size(u.LENGTH), "The uniform load stays this far from the outer axles."),
    "trailing": (_TRAILING, "A line load that follows the last axle without end."),
    "applies": (Keyword("everywhere", "piers"), "`piers`: only to hogging near supports and to inner reactions."),
}
VEHICLES = Named(
    Record(
        {
            **_VEHICLE_KEYS,
            "worst_of": (Named(Record(_VEHICLE_KEYS)), "Named alternatives; the worst governs."),
            "wheels": (size(u.LENGTH), "On a carriageway: the distance between an axle's two wheels. Default: 0."),
            "lanes": (_LANES, "How it fills a carriageway. Default: one vehicle, anywhere."),
        }
    )
)

LANE = Record(
    {
        "path": (SPANS, "The spans in the order of travel. Default: all."),
        "offset": (LEFT_AND_UP, "Distance to the left of the path, or [left, up]."),
        "indirect": (Flag(), "Loads reach only the path's joints, by the lever rule."),
    }
)
EDGES = pair("[right, left]", Number(u.LENGTH))
CARRIAGEWAY = Record(
    {
        "girders": (
            Either(
                SPANS.options[0],
                Items("a list of girders, each a span or a list of spans", SPANS, least=1, most=limits.GIRDERS),
            ),
            "Each is a span, or a list of spans in order.",
        ),
        "edges": (EDGES, "Level offsets to the left of the reference line."),
        "along": (Reference("alignment"), "The reference line. Default: the girders' alignment, or else the first."),
    },
    required=("girders", "edges"),
)
_ALPHA = Record(
    {
        "axles": (_by_lane(size(u.PURE)), "For lanes 1, 2, …; the last serves the rest."),
        "pressure": (_by_lane(size(u.PURE)), "The same for the pressure or the `uniform` load."),
        "remaining": (size(u.PURE), "For the remaining area."),
    }
)
_CENTRIFUGAL = Record(
    {
        "speed": (Text(), "With its unit: km/h, mph, m/s or ft/s."),
        "height": (size(u.LENGTH), "Above the lane. Default: 0."),
        "factor": (positive(u.PURE), "On the outward force. Default: 1."),
        "vertical": (size(u.PURE), "On the weight that acts with it; 0 leaves the outward force alone. Default: 1."),
    },
    required=("speed",),
)
MOVING = Record(
    {
        "lane": (Reference("lane"), "The lane. Default: all spans in order."),
        "vehicle": (Deferred("the name of a vehicle"), "A vehicle of the model or a built-in one, such as HL-93."),
        "carriageway": (Reference("carriageway"), "In place of a lane: the lanes are then placed for each result."),
        **_TRAFFIC_KEYS,
        "pressure": (positive(u.STRESS), "On the adverse parts of a carriageway, outside any lanes."),
        "alpha": (Either(positive(u.PURE), _ALPHA), "Adjustment factors: one for all, or by lane."),
        "centrifugal": (_CENTRIFUGAL, "Adds an outward force that follows the curvature in plan."),
        "reversible": (Flag(), "The loads may also act against their `direction`, as in braking."),
        "travel": (Keyword("both", "forward", "backward"), "Which ways the vehicle faces. Default: both."),
        "direction": (vector(u.PURE), "Direction of the loads. Default: [0, 0, -1]."),
        "axes": (AXES, "Axes of the direction; local x runs along the path. Default: global."),
    }
)
