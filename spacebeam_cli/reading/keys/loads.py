"""The keys of static loads and their combinations."""

from spacebeam_cli.model.structure import MOVEMENTS
from spacebeam_cli.reading.keys.common import AXES, OFFSET, POSITION, SPANS, pair
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Either,
    Factors,
    Flag,
    Number,
    Record,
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
    }
)

FACTOR = Either(Number(), Factors("[favourable, unfavourable]", Number(), least=2, most=2))
