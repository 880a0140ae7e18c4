"""The keys of static loads and their combinations."""

from spacebeam_cli.model.structure import MOVEMENTS
from spacebeam_cli.reading.keys.common import AXES, OFFSET, POSITION, SPANS, one_or_more, pair, positive, size
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import (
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
    Schema,
    Text,
)
from spacebeam_cli.reading.syntax.selections import Selection
from spacebeam_cli.reading.syntax.vectors import vector

_SETTLEMENT = Record(
    {
        name: (Number(u.LENGTH), "Imposed movement.") if name[0] == "u" else (Number(u.ROTATION), "In radians.")
        for name in MOVEMENTS
    }
)
LOAD = Record(
    {
        "joint": (Selection("joint", also="bearing"), "The loaded joint or joints, or a bearing."),
        "span": (SPANS, "The loaded span, a list of spans, or `all`."),
        "force": (vector(u.FORCE), "A point force."),
        "moment": (vector(u.MOMENT), "A point moment."),
        "at": (POSITION, "Where a point load acts on the span."),
        "line": (vector(u.LINE_FORCE), "Force on a unit length."),
        "line_end": (vector(u.LINE_FORCE), "Its value at the far end, if it varies linearly."),
        "line_moment": (vector(u.FORCE), "Moment on a unit length."),
        "over": (pair("[from, to]", POSITION), "The loaded part of the span. Default: all of it."),
        "projected": (Flag(), "The line load is for a unit length in plan."),
        "axes": (AXES, "Axes of the load's vectors. Default: global."),
        "offset": (OFFSET, "Moves the point of application along local y and z."),
        "self_weight": (Number(), "A factor on the spans' own weight."),
        "settlement": (_SETTLEMENT, "Movement imposed on a support, in its own axes."),
        "temperature": (Number(u.TEMPERATURE), "Uniform rise of temperature."),
        "gradient_y": (Number(u.GRADIENT), "Rise of temperature for a unit of length along local y."),
        "gradient_z": (Number(u.GRADIENT), "Rise of temperature for a unit of length along local z."),
        "misfit": (Number(u.LENGTH), "The span is made too long by this much."),
        "carriageway": (Reference("carriageway"), "The loaded carriageway; `at` and `over` are then its stations."),
        "pressure": (Number(u.STRESS), "Downwards, on a unit of a carriageway's area in plan."),
        "across": (
            Either(Number(u.LENGTH), pair("[from, to]", Number(u.LENGTH))),
            "The offset of a force or a line on a carriageway, or the two between which a pressure lies.",
        ),
        "by_station": (Flag(), "A line on a carriageway is for a unit of station, not of its own length in plan."),
        "tendon": (Selection("tendon", "all"), "The tendon or tendons that are stressed."),
        "part": (Keyword("total", "primary", "secondary"), "Of a tendon's effects. Default: total."),
        "loss": (size(u.PURE), "In place of the tendon's own long-term loss; 0 gives the force at transfer."),
        "strike": (Selection("joint", also="bearing"), "The prop or props that are taken out."),
        "after": (one_or_more(Reference("case")), "The cases whose reactions they give up."),
    }
)

WORST_OF, SECOND_ORDER = "worst_of", "second_order"


class _Combination(Named):
    """Factors by case. `worst_of` lists cases, or further combinations written in place."""

    form = "`case: factor` entries"

    def field_for(self, name: str, context: Context) -> Field:
        if name.lower() not in (WORST_OF, SECOND_ORDER) or name in context.declared["case"]:
            return self.item
        if name.lower() == SECOND_ORDER:
            return Flag()
        return Items("a list of cases or of {case: factor} entries", Either(Reference("case"), self), least=1)

    def schema(self) -> Schema:
        about = "Each result takes the worst one of these cases or combinations."
        return super().schema() | {
            "properties": {WORST_OF: {"description": about}, SECOND_ORDER: {"description": "Solve it to second order."}}
        }


COMBINATION = _Combination(Either(Number(), Factors("[favourable, unfavourable]", Number(), least=2, most=2)))

_PROFILE_POINT = Items(
    "[distance, y, z] or [distance, y, z, flat]",
    *(POSITION, Number(u.LENGTH), Number(u.LENGTH), Keyword("flat")),
    least=3,
    most=4,
)
TENDON = Record(
    {
        "path": (SPANS, "The spans that it runs along, in order. Default: all."),
        "profile": (
            Items("a list of 2 to 1,000 points [distance, y, z]", _PROFILE_POINT, least=2, most=1000),
            "Distances along the path, with offsets from the centroid. `flat` makes parabolas on each side.",
        ),
        "datum": (Text(), "The fibre, such as bottom or top, from which each z is measured. Default: the centroid."),
        "reverse": (size(u.PURE), "Between two flat points, the share next to the higher one. Default: 0.2."),
        "force": (positive(u.FORCE), "At the jack."),
        "jack": (Keyword("start", "end", "both"), "Where it is stressed. Default: start."),
        "friction": (size(u.PURE), "The coefficient of friction. Default: 0."),
        "wobble": (size(u.PER_LENGTH), "The unintended angle in a unit of length, in radians. Default: 0."),
        "EA": (positive(u.FORCE), "Of the steel, for the draw-in and the elongation."),
        "draw_in": (size(u.LENGTH), "The slip of the wedges at each jack. Default: 0."),
        "loss": (size(u.PURE), "The share of the force that is lost in the long term. Default: 0."),
    },
    required=("profile", "force"),
)
