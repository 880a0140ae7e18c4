"""The keys of decks, which are shorthand for joints, spans, supports and a carriageway."""

from spacebeam_cli.reading.keys.common import LEFT_AND_UP, one_or_more
from spacebeam_cli.reading.keys.structure import SPAN
from spacebeam_cli.reading.keys.traffic import EDGES
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import Count, Either, Flag, Named, Number, Record, Reference, Text

_PIER = Record(
    {
        "at": (Number(u.LENGTH), "Its station."),
        "skew": (Number(u.ANGLE), "Degrees from the normal, anticlockwise from above. Default: 0."),
        "supported": (Flag(), "False leaves its joints free, for you to join to a pier. Default: true."),
    },
    required=("at",),
)
_GIRDER = Record(
    {
        "offset": (LEFT_AND_UP, "Level distance to the left of the alignment, or [left, up]."),
        "section": SPAN.keys["section"],
    },
    required=("section",),
)
_CROSS_BEAMS = Record(
    {
        "section": (Reference("section", "rigid"), "Of those between the piers."),
        "at_piers": (Reference("section", "rigid"), "Of those at the piers. Default: the same."),
        "bays": (one_or_more(Count(200)), "Equal bays between piers: one number, or one for each span. Default: 1."),
    },
    required=("section",),
)
DECK = Record(
    {
        "along": (Reference("alignment"), "The alignment that it follows."),
        "piers": (Named(Either(Number(u.LENGTH), _PIER)), "Each line of support by name, with its station."),
        "girders": (Named(_GIRDER), "Girders by name. Each is one span, from the first pier to the last."),
        "cross_beams": (_CROSS_BEAMS, "Members between neighbouring girders."),
        "fixed": (Text(), "The pier that holds the deck lengthwise. Default: the first."),
        "edges": (EDGES, "Of a carriageway with the deck's name."),
    },
    required=("along", "piers", "girders"),
)
