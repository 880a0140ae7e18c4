"""The keys of vehicles, lanes and moving loads."""

from spacebeam_cli.model import limits
from spacebeam_cli.reading.keys.common import AXES, LEFT_AND_UP, SPANS, positive, size
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Deferred,
    Either,
    Field,
    Items,
    Keyword,
    Named,
    Record,
    Reference,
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
_VEHICLE_KEYS: dict[str, tuple[Field, str]] = {
    "axles": (
        Items(f"a list of 1 to {limits.AXLES} axle loads", positive(u.FORCE), least=1, most=limits.AXLES),
        "Axle loads, front to rear.",
    ),
    "spacings": (
        Items("a list of spacings", _SPACING),
        "Distances between the axles. A pair is a range, which may end with .inf.",
    ),
    **_TRAFFIC_KEYS,
    "clearance": (size(u.LENGTH), "The uniform load stays this far from the outer axles."),
    "trailing": (_TRAILING, "A line load that follows the last axle without end."),
    "applies": (Keyword("everywhere", "piers"), "`piers`: only to hogging near supports and to inner reactions."),
}
VEHICLES = Named(
    Record({**_VEHICLE_KEYS, "worst_of": (Named(Record(_VEHICLE_KEYS)), "Named alternatives; the worst governs.")})
)

LANE = Record(
    {
        "path": (SPANS, "The spans in the order of travel. Default: all."),
        "offset": (LEFT_AND_UP, "Distance to the left of the path, or [left, up]."),
    }
)
MOVING = Record(
    {
        "lane": (Reference("lane"), "The lane. Default: all spans in order."),
        "vehicle": (Deferred("the name of a vehicle"), "A vehicle of the model or a built-in one, such as HL-93."),
        **_TRAFFIC_KEYS,
        "travel": (Keyword("both", "forward", "backward"), "Which ways the vehicle faces. Default: both."),
        "direction": (vector(u.PURE), "Direction of the loads. Default: [0, 0, -1]."),
        "axes": (AXES, "Axes of the direction; local x runs along the path. Default: global."),
    }
)
