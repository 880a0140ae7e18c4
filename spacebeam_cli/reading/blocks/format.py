"""Version 1 of the model format: the one source of the reader's keys and of the JSON Schema."""

from collections.abc import Mapping

from spacebeam_cli.model import limits
from spacebeam_cli.model.shapes import SHAPES
from spacebeam_cli.model.structure import MOVEMENTS, PLANE_NORMALS, SECTION_FORCES
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Block,
    Collection,
    Count,
    Deferred,
    Either,
    Factors,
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

VERSION = 1


def _positive(dimension: u.Dimension) -> Number:
    return Number(dimension, positive=True)


def _size(dimension: u.Dimension) -> Number:
    return Number(dimension, signed=False)


def _unit(symbols: Mapping[str, float]) -> Keyword:
    return Keyword(*symbols, aliases={word: symbol for word, symbol in u.SPELT_OUT.items() if symbol in symbols})


def _pair(form: str, item: Field) -> Items:
    return Items(form, item, least=2, most=2)


def _one_or_more(item: Field) -> Either:
    return Either(item, Items("a list of them", item, least=1))


def _stiffnesses(components: tuple[str, ...]) -> Record:
    linear = _size(u.LINE_FORCE), "Force for a unit of movement."
    angular = _size(u.MOMENT), "Moment for a radian of rotation."
    return Record({name: linear if index < 3 else angular for index, name in enumerate(components)})


def _at_ends(field: Field) -> Record:
    return Record({"start": (field, "At the `from` joint."), "end": (field, "At the `to` joint.")})


_POSITION = Deferred("a length along the span, or a percentage")
_RESPONSE = Deferred("a response such as Fz@B or My@AB:50%")
_RESPONSES = Items("a list of responses", _RESPONSE)
_SPANS = _one_or_more(Reference("span", "all"))
_CENTER = _pair("[x, y]", Number(u.LENGTH))
_OFFSET = _pair("[y, z]", Number(u.LENGTH))
_AXES = Keyword("global", "local")
_ALPHA = Number(u.EXPANSION), "Coefficient of thermal expansion."

UNITS = Record(
    {
        "force": (_unit(u.FORCES), "Unit of force."),
        "length": (_unit(u.LENGTHS), "Unit of length."),
        "temperature": (_unit(u.TEMPERATURES), "Unit of temperature change. Default: C."),
    },
    required=("force", "length"),
)

_MATERIAL = Record(
    {
        "E": (_positive(u.STRESS), "Young's modulus."),
        "G": (_positive(u.STRESS), "Shear modulus. Give this or nu."),
        "nu": (Number(), "Poisson's ratio. Give this or G."),
        "unit_weight": (_size(u.UNIT_WEIGHT), "Weight of a unit volume, for self-weight."),
        "alpha": _ALPHA,
    },
    required=("E",),
)

_SECTION = Record(
    {
        "material": (Reference("material"), "The material. Not needed if rigidities are given."),
        "shape": (Keyword(*SHAPES), "A shape from which A, Iy, Iz and J follow."),
        "width": (_positive(u.LENGTH), "Overall size along local y."),
        "depth": (_positive(u.LENGTH), "Overall size along local z."),
        "diameter": (_positive(u.LENGTH), "Outside diameter of a circle or pipe."),
        "thickness": (_positive(u.LENGTH), "Wall thickness of a pipe."),
        "flange": (_positive(u.LENGTH), "Thickness of each flange of a box or I."),
        "web": (_positive(u.LENGTH), "Thickness of each web of a box or I."),
        "A": (_positive(u.AREA), "Area. Without it the span is inextensible."),
        "Iy": (_positive(u.INERTIA), "Second moment of area about local y, for vertical bending."),
        "Iz": (_positive(u.INERTIA), "Second moment of area about local z, for lateral bending."),
        "J": (_positive(u.INERTIA), "Saint-Venant torsion constant."),
        "Ay": (_positive(u.AREA), "Shear area along local y. Turns on shear deformation."),
        "Az": (_positive(u.AREA), "Shear area along local z. Turns on shear deformation."),
        "EA": (_positive(u.FORCE), "Axial rigidity."),
        "EI": (_positive(u.RIGIDITY), "Bending rigidity about both axes."),
        "EIy": (_positive(u.RIGIDITY), "Bending rigidity about local y."),
        "EIz": (_positive(u.RIGIDITY), "Bending rigidity about local z."),
        "GJ": (_positive(u.RIGIDITY), "Torsional rigidity."),
        "GAy": (_positive(u.FORCE), "Shear rigidity along local y."),
        "GAz": (_positive(u.FORCE), "Shear rigidity along local z."),
        "alpha": _ALPHA,
        "weight": (_size(u.LINE_FORCE), "Weight of a unit length, for self-weight."),
    }
)

_JOINT = Either(
    vector(u.LENGTH),
    Record(
        {
            "radius": (_size(u.LENGTH), "Distance in plan from the centre."),
            "angle": (Number(u.ANGLE), "Degrees from +X, anticlockwise from above."),
            "z": (Number(u.LENGTH), "Height. Default: 0."),
            "center": (_CENTER, "The centre in plan. Default: [0, 0]."),
        },
        required=("radius", "angle"),
    ),
)

_SKEW_AXES = Record(
    {
        "x": (vector(u.PURE), "Direction of the support's x axis."),
        "y": (vector(u.PURE), "A direction in its xy plane. Default: horizontal, as for a span."),
    },
    required=("x",),
)
_HINGE = ("pin", "pinned", "hinge", "hinged")
_SUPPORT_WORDS = dict.fromkeys(_HINGE, "pinned") | dict.fromkeys(("fix", "clamped", "encastre"), "fixed")
_SUPPORT = Either(
    Keyword("fixed", "pinned", "roller", aliases=_SUPPORT_WORDS),
    Record(
        {
            "fix": (Either(Keyword(*MOVEMENTS), Items("a list", Keyword(*MOVEMENTS))), "Movements that are held."),
            "springs": (_stiffnesses(MOVEMENTS), "Stiffness of each elastic restraint."),
            "axes": (Either(Reference("span"), _SKEW_AXES), "A span's axes at this joint, or two directions."),
        }
    ),
)

_SECTION_NAME = Reference("section", "rigid")
_STATION = Items(
    "[position, section] or [position, section, parabolic]",
    *(_POSITION, _SECTION_NAME, Keyword("linear", "parabolic")),
    least=2,
    most=3,
)
_RELEASE = Keyword(*SECTION_FORCES, "hinge", aliases=dict.fromkeys(_HINGE, "hinge"))
_RELEASED = Either(_RELEASE, Items("a list", _RELEASE))
_SPAN = Record(
    {
        "from": (Reference("joint"), "The joint where local x starts."),
        "to": (Reference("joint"), "The joint where local x ends."),
        "section": (
            Either(_SECTION_NAME, Items("a list of two or more stations", _STATION, least=2)),
            "A section's name, `rigid`, or a list of [position, section] stations.",
        ),
        "roll": (Number(u.ANGLE), "Degrees by which local y and z are turned about x."),
        "through": (vector(u.LENGTH), "A third point, which makes a circular arc in any plane."),
        "center": (_CENTER, "The centre in plan of an arc or helix about a vertical axis."),
        "sweep": (Number(u.ANGLE), "Degrees turned about the centre, anticlockwise from above."),
        "release": (_at_ends(_RELEASED), "Section forces that are not carried across an end. `hinge` is My and Mz."),
        "connection": (_at_ends(_stiffnesses(SECTION_FORCES)), "Stiffness of an elastic connection at an end."),
        "truss": (Flag(), "Ball hinges at both ends."),
    },
    required=("from", "to", "section"),
)

_SETTLEMENT = Record(
    {
        name: (Number(u.LENGTH), "Imposed movement.") if name[0] == "u" else (Number(u.ROTATION), "In radians.")
        for name in MOVEMENTS
    }
)
_LOAD = Record(
    {
        "joint": (_one_or_more(Reference("joint")), "The loaded joint or joints."),
        "span": (_SPANS, "The loaded span, a list of spans, or `all`."),
        "force": (vector(u.FORCE), "A point force."),
        "moment": (vector(u.MOMENT), "A point moment."),
        "at": (_POSITION, "Where a point load acts on the span."),
        "line": (vector(u.LINE_FORCE), "Force on a unit length."),
        "line_end": (vector(u.LINE_FORCE), "Its value at the far end, if it varies linearly."),
        "line_moment": (vector(u.FORCE), "Moment on a unit length."),
        "over": (_pair("[from, to]", _POSITION), "The loaded part of the span. Default: all of it."),
        "projected": (Flag(), "The line load is for a unit length in plan."),
        "axes": (_AXES, "Axes of the load's vectors. Default: global."),
        "offset": (_OFFSET, "Moves the point of application along local y and z."),
        "self_weight": (Number(), "A factor on the spans' own weight."),
        "settlement": (_SETTLEMENT, "Movement imposed on a support, in its own axes."),
        "temperature": (Number(u.TEMPERATURE), "Uniform rise of temperature."),
        "gradient_y": (Number(u.GRADIENT), "Rise of temperature for a unit of length along local y."),
        "gradient_z": (Number(u.GRADIENT), "Rise of temperature for a unit of length along local z."),
        "misfit": (Number(u.LENGTH), "The span is made too long by this much."),
    }
)

_INFLUENCE = Record(
    {
        "direction": (vector(u.PURE), "Direction of the unit load. Default: [0, 0, -1]."),
        "axes": (_AXES, "Axes of the direction. Default: global."),
        "offset": (_OFFSET, "Moves the unit load along local y and z."),
        "divisions": (Count(limits.DIVISIONS), "Equal parts of each span. Default: 10."),
        "scale": (_positive(u.PURE), "Multiplies the values in text tables. Default: 1."),
        "spans": (_SPANS, "The spans that the load crosses. Default: all."),
        "responses": (_RESPONSES, "Responses to tabulate. Default: the redundants."),
    }
)

_TRAFFIC_KEYS: dict[str, tuple[Field, str]] = {
    "impact": (_positive(u.PURE), "Multiplies the axles only: 1.33 adds 33%."),
    "uniform": (_size(u.LINE_FORCE), "Line load on exactly the adverse parts of the lane."),
    "relieving": (Keyword("keep", "drop"), "Whether axles that reduce the effect are counted."),
    "factor": (_positive(u.PURE), "Multiplies the axles and the line loads."),
}
_SPACING = Either(
    _positive(u.LENGTH),
    Items("[least, greatest]", _positive(u.LENGTH), UpperLimit(u.LENGTH, positive=True), least=2, most=2),
)
_TRAILING = Record(
    {
        "load": (_positive(u.LINE_FORCE), "Force on a unit length."),
        "gap": (_size(u.LENGTH), "Distance behind the last axle at which it starts. Default: 0."),
    },
    required=("load",),
)
_VEHICLE_KEYS: dict[str, tuple[Field, str]] = {
    "axles": (
        Items(f"a list of 1 to {limits.AXLES} axle loads", _positive(u.FORCE), least=1, most=limits.AXLES),
        "Axle loads, front to rear.",
    ),
    "spacings": (
        Items("a list of spacings", _SPACING),
        "Distances between the axles. A pair is a range, which may end with .inf.",
    ),
    **_TRAFFIC_KEYS,
    "clearance": (_size(u.LENGTH), "The uniform load stays this far from the outer axles."),
    "trailing": (_TRAILING, "A line load that follows the last axle without end."),
    "applies": (Keyword("everywhere", "piers"), "`piers`: only to hogging near supports and to inner reactions."),
}
VEHICLES = Named(
    Record({**_VEHICLE_KEYS, "worst_of": (Named(Record(_VEHICLE_KEYS)), "Named alternatives; the worst governs.")})
)

_LANE = Record(
    {
        "path": (_SPANS, "The spans in the order of travel. Default: all."),
        "offset": (Either(Number(u.LENGTH), _OFFSET), "Distance to the left of the path, or [left, up]."),
    }
)
_MOVING = Record(
    {
        "lane": (Reference("lane"), "The lane. Default: all spans in order."),
        "vehicle": (Deferred("the name of a vehicle"), "A vehicle of the model or a built-in one, such as HL-93."),
        **_TRAFFIC_KEYS,
        "travel": (Keyword("both", "forward", "backward"), "Which ways the vehicle faces. Default: both."),
        "direction": (vector(u.PURE), "Direction of the loads. Default: [0, 0, -1]."),
        "axes": (_AXES, "Axes of the direction; local x runs along the path. Default: global."),
    }
)

_CHECK = Record(
    {
        "response": (_RESPONSE, "The response. With no position, as in My@AB, its extreme over the span."),
        "case": (_one_or_more(Reference("case")), "Load cases, moving loads or combinations. Default: all."),
        "min": (Deferred("a number"), "The lowest value allowed."),
        "max": (Deferred("a number"), "The highest value allowed."),
        "name": (Text(), "A name for reports."),
    },
    required=("response",),
)

_FACTOR = Either(Number(), Factors("[favourable, unfavourable]", Number(), least=2, most=2))
MODEL = Record(
    {
        "$schema": (Block(Text()), "Tells an editor where this schema is."),
        "version": (Count(1000), "Version of the model format. Default: 1."),
        "title": (Block(Text()), "Heads every report."),
        "units": (Block(UNITS), "Units of bare numbers and of all results."),
        "plane": (Block(Keyword(*PLANE_NORMALS)), "Makes a plane problem; out-of-plane properties are not needed."),
        "materials": (Block(Named(_MATERIAL)), "Materials by name."),
        "sections": (Block(Named(_SECTION)), "Cross-sections by name."),
        "joints": (
            Named(_JOINT),
            "Joints by name: [x, y, z] with Z up, two of them under `plane`, or cylindrical coordinates.",
        ),
        "supports": (Block(Named(_SUPPORT)), "Supports by joint."),
        "spans": (Named(_SPAN), "Spans by name, each from one joint to another."),
        "loads": (Block(Named(Collection("a list of loads, each after a dash", _LOAD))), "Load cases by name."),
        "combinations": (Block(Named(Named(_FACTOR))), "Factors on cases. A pair takes the worse factor."),
        "redundants": (Block(Named(_RESPONSE), _RESPONSES), "Redundant forces. Default: chosen automatically."),
        "influence": (Block(_INFLUENCE), "The unit load and the layout of influence tables."),
        "vehicles": (Block(VEHICLES), "Vehicles by name."),
        "lanes": (Block(Named(_LANE)), "Lanes by name."),
        "moving": (Block(Named(_MOVING)), "Moving load cases by name."),
        "checks": (Block(Collection("a list of checks, each after a dash", _CHECK)), "Limits on responses."),
    },
    required=("joints", "spans"),
)
