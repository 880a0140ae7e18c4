"""The keys of alignments, joints, supports, bearings and spans."""

from spacebeam_cli.model.structure import BEARING_KINDS, MOVEMENTS, SECTION_FORCES
from spacebeam_cli.reading.keys.common import CENTER, LEFT_AND_UP, POSITION, one_or_more, positive, size
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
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
)
from spacebeam_cli.reading.syntax.selections import Selection
from spacebeam_cli.reading.syntax.vectors import vector


def _stiffnesses(components: tuple[str, ...]) -> Record:
    linear = size(u.LINE_FORCE), "Force for a unit of movement."
    angular = size(u.MOMENT), "Moment for a radian of rotation."
    return Record({name: linear if index < 3 else angular for index, name in enumerate(components)})


def _at_ends(field: Field) -> Record:
    return Record({"start": (field, "At the `from` joint."), "end": (field, "At the `to` joint.")})


_ELEMENT = Record(
    {
        "line": (positive(u.LENGTH), "The length of a straight."),
        "arc": (positive(u.LENGTH), "The length of a circular arc."),
        "clothoid": (positive(u.LENGTH), "The length of a transition from the curvature so far."),
        "radius": (Number(u.LENGTH), "Positive turns left. A clothoid runs to it, or else to straight."),
    }
)
_VERTEX = Items(
    "[station, level] or [station, level, length of the vertical curve]",
    *(Number(u.LENGTH), Number(u.LENGTH), size(u.LENGTH)),
    least=2,
    most=3,
)
ALIGNMENT = Record(
    {
        "plan": (
            Items("a list such as [{line: 25}, {arc: 55, radius: -150}]", _ELEMENT, least=1),
            "Its elements in order.",
        ),
        "start": (CENTER, "Where it starts in plan. Default: [0, 0]."),
        "heading": (Number(u.ANGLE), "Degrees from +X at the start. Default: 0."),
        "station": (Number(u.LENGTH), "The station at the start. Default: 0."),
        "profile": (Items("a list of [station, level]", _VERTEX, least=1), "Where the grades meet. Default: level 0."),
    },
    required=("plan",),
)

JOINT = Either(
    vector(u.LENGTH),
    Record(
        {
            "radius": (size(u.LENGTH), "Distance in plan from the centre."),
            "angle": (Number(u.ANGLE), "Degrees from +X, anticlockwise from above."),
            "z": (Number(u.LENGTH), "Height. Default: 0."),
            "center": (CENTER, "The centre in plan. Default: [0, 0]."),
        },
        required=("radius", "angle"),
    ),
    Record(
        {
            "alignment": (Reference("alignment"), "The alignment that it is set out from."),
            "at": (Number(u.LENGTH), "Its station."),
            "offset": (LEFT_AND_UP, "Level distance to the left of the alignment, or [left, up]."),
        },
        required=("alignment", "at"),
    ),
    Record(
        {
            "span": (Reference("span"), "The span that it lies on, and is joined to."),
            "at": (Deferred("a length along the span, or a percentage"), "Its position on the span."),
        },
        required=("span", "at"),
    ),
    Record(
        {
            "span": (Reference("span"), "The span that it lies on, and is joined to."),
            "plumb": (Reference("joint"), "The joint that it lies above or below; or else nearest to, in plan."),
        },
        required=("span", "plumb"),
    ),
)

_SKEW_AXES = Record(
    {
        "x": (vector(u.PURE), "Direction of the support's x axis."),
        "y": (vector(u.PURE), "A direction in its xy plane. Default: horizontal, as for a span."),
    },
    required=("x",),
)
_SUPPORT_AXES = Either(Reference("span or alignment"), _SKEW_AXES)
_HINGE = ("pin", "pinned", "hinge", "hinged")
_SUPPORT_WORDS = dict.fromkeys(_HINGE, "pinned") | dict.fromkeys(("fix", "clamped", "encastre"), "fixed")
_HELD = Keyword(*MOVEMENTS, "warp", aliases={"warping": "warp"})
_LIFTS = Keyword("compression"), "Its uz lifts off rather than pull."
_SUPPORT_KINDS = "fixed", "pinned", "roller"
SUPPORT = Either(
    Keyword(*_SUPPORT_KINDS, aliases=_SUPPORT_WORDS),
    Record(
        {
            "fix": (Either(_HELD, Items("a list", _HELD)), "Movements that are held; `warp` is warping."),
            "springs": (_stiffnesses(MOVEMENTS), "Stiffness of each elastic restraint."),
            "axes": (_SUPPORT_AXES, "A span's axes at this joint, an alignment's level axes, or two directions."),
            "level": (Flag(), "Makes z vertical, and keeps the direction of x in plan."),
            "only": _LIFTS,
        }
    ),
)
BEARING = Record(
    {
        "under": (Reference("joint"), "The joint that it carries."),
        "kind": (Keyword(*BEARING_KINDS), "`guided` slides along the deck, `transverse` across it, `free` both ways."),
        "springs": (_stiffnesses(MOVEMENTS), "Stiffness in its own axes, in place of what the kind gives."),
        "offset": (LEFT_AND_UP, "Level distance to the left of the joint, or [left, up]."),
        "only": _LIFTS,
        "seat": (Reference("joint"), "The joint that it stands on. Default: the ground."),
        "axes": (_SUPPORT_AXES, "What its level x axis follows. Default: the deck."),
    },
    required=("under",),
)

_SECTION_NAME = Reference("section", "rigid")
_STATION = Items(
    "[position, section] or [position, section, parabolic]",
    *(POSITION, _SECTION_NAME, Keyword("linear", "parabolic")),
    least=2,
    most=3,
)
_RELEASE = Keyword(*SECTION_FORCES, "B", "hinge", aliases=dict.fromkeys(_HINGE, "hinge"))
_RELEASED = Either(_RELEASE, Items("a list", _RELEASE))
_BED = Record(
    {
        name: (size(u.STRESS), "Force on a unit length, for a unit of movement.")
        if name[0] == "u"
        else (size(u.FORCE), "Moment on a unit length, for a radian.")
        for name in MOVEMENTS
    }
)
SPAN = Record(
    {
        "from": (Reference("joint"), "The joint where local x starts."),
        "to": (Reference("joint"), "The joint where local x ends."),
        "section": (
            Either(_SECTION_NAME, Items("a list of two or more stations", _STATION, least=2)),
            "A section's name, `rigid`, or a list of [position, section] stations.",
        ),
        "roll": (Number(u.ANGLE), "Degrees by which local y and z are turned about x."),
        "through": (vector(u.LENGTH), "A third point, which makes a circular arc in any plane, or a parabola."),
        "rise": (Number(u.LENGTH), "In place of `through`: the height of the curve above the middle of its chord."),
        "curve": (Keyword("arc", "parabola"), "What passes through that point. Default: arc."),
        "along": (Reference("alignment"), "The alignment that it follows, between two joints set out from it."),
        "via": (Selection("joint"), "Joints between its ends, to which it is joined rigidly."),
        "center": (CENTER, "The centre in plan of an arc or helix about a vertical axis."),
        "sweep": (Number(u.ANGLE), "Degrees turned about the centre, anticlockwise from above."),
        "release": (_at_ends(_RELEASED), "Section forces that are not carried across an end. `hinge` is My and Mz."),
        "connection": (_at_ends(_stiffnesses(SECTION_FORCES)), "Stiffness of an elastic connection at an end."),
        "foundation": (_BED, "An elastic bed: stiffnesses for a unit of length, in local axes."),
        "truss": (Flag(), "Ball hinges at both ends."),
        "only": (Keyword("tension", "compression"), "A truss bar that goes slack otherwise."),
    },
    required=("from", "to", "section"),
)

STAGE = Record(
    {
        "loads": (one_or_more(Reference("load case")), "The load cases that act on it."),
        "without": (Selection("span"), "The spans that are not yet built."),
        "sections": (Named(_SECTION_NAME), "For a section of the finished structure, the one that stands in."),
        "supports": (
            Named(Either(Keyword(*_SUPPORT_KINDS, "none", aliases=_SUPPORT_WORDS), SUPPORT.options[1])),
            "Supports that are added or changed, by joint; `none` takes one away.",
        ),
        "bearings": (Named(Keyword(*BEARING_KINDS, "none")), "The kind that a bearing has for now, or `none`."),
        "releases": (Named(Either(Keyword("none"), _at_ends(_RELEASED))), "In place of a span's own `release`."),
    }
)
