"""The blocks of a model, and the keys of what it asks for."""

from collections.abc import Mapping

from spacebeam_cli.model import limits
from spacebeam_cli.model.structure import PLANE_NORMALS
from spacebeam_cli.model.unit_sizes import FORCES, LENGTHS
from spacebeam_cli.reading.keys.common import (
    AXES,
    OFFSET,
    RESPONSE,
    RESPONSES,
    SPANS,
    one_or_more,
    positive,
)
from spacebeam_cli.reading.keys.decks import DECK
from spacebeam_cli.reading.keys.loads import COMBINATION, LOAD, TENDON
from spacebeam_cli.reading.keys.sections import MATERIAL, SECTION
from spacebeam_cli.reading.keys.structure import ALIGNMENT, BEARING, JOINT, SPAN, STAGE, SUPPORT
from spacebeam_cli.reading.keys.traffic import CARRIAGEWAY, LANE, MOVING, VEHICLES
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Block,
    Collection,
    Count,
    Deferred,
    Keyword,
    Named,
    Record,
    Reference,
    Text,
)
from spacebeam_cli.reading.syntax.vectors import vector

VERSION = 1


def _unit(symbols: Mapping[str, float]) -> Keyword:
    return Keyword(*symbols, aliases={word: symbol for word, symbol in u.SPELT_OUT.items() if symbol in symbols})


UNITS = Record(
    {
        "force": (_unit(FORCES), "Unit of force."),
        "length": (_unit(LENGTHS), "Unit of length."),
        "temperature": (_unit(u.TEMPERATURES), "Unit of temperature change. Default: C."),
    },
    required=("force", "length"),
)

PROJECT = Record(
    {
        "name": (Text(), "The project that the structure belongs to."),
        "reference": (Text(), "The number of the job or of this calculation."),
        "revision": (Text(), "Of this calculation."),
        "date": (Text(), "Of this revision."),
        "by": (Text(), "Who made it."),
        "checked": (Text(), "Who checked it."),
    }
)

INFLUENCE = Record(
    {
        "direction": (vector(u.PURE), "Direction of the unit load. Default: [0, 0, -1]."),
        "axes": (AXES, "Axes of the direction. Default: global."),
        "offset": (OFFSET, "Moves the unit load along local y and z."),
        "divisions": (Count(limits.DIVISIONS), "Equal parts of each span. Default: 10."),
        "scale": (positive(u.PURE), "Multiplies the values in text tables. Default: 1."),
        "spans": (SPANS, "The spans that the load crosses. Default: all."),
        "responses": (RESPONSES, "Responses to tabulate. Default: the redundants."),
    }
)

CHECK = Record(
    {
        "response": (RESPONSE, "The response. With no position, as in My@AB, its extreme over the span."),
        "case": (one_or_more(Reference("case")), "Load cases, moving loads or combinations. Default: all."),
        "min": (Deferred("a number"), "The lowest value allowed."),
        "max": (Deferred("a number"), "The highest value allowed."),
        "name": (Text(), "A name for reports."),
    },
    required=("response",),
)

MODEL = Record(
    {
        "$schema": (Block(Text()), "Tells an editor where this schema is."),
        "version": (Count(1000), "Version of the model format. Default: 1."),
        "title": (Block(Text()), "Heads every report."),
        "project": (Block(Text(), PROJECT), "The report's title block, or just the project's name."),
        "units": (Block(UNITS), "Units of bare numbers and of all results."),
        "plane": (Block(Keyword(*PLANE_NORMALS)), "Makes a plane problem; out-of-plane properties are not needed."),
        "parameters": (Block(Named(Deferred("a number or an expression"))), "Numbers by name, for use in any other."),
        "materials": (Block(Named(MATERIAL)), "Materials by name."),
        "sections": (Block(Named(SECTION)), "Cross-sections by name."),
        "alignments": (Block(Named(ALIGNMENT)), "Lines of roads or railways, by name."),
        "joints": (
            Named(JOINT),
            "Joints by name: [x, y, z] with Z up, cylindrical coordinates, or a place on an alignment or a span.",
        ),
        "decks": (Block(Named(DECK)), "Shorthand for girders along an alignment, with cross-beams and supports."),
        "supports": (Block(Named(SUPPORT)), "Supports by joint."),
        "bearings": (Block(Named(BEARING)), "Bridge bearings by name."),
        "spans": (Named(SPAN), "Spans by name, each from one joint to another."),
        "loads": (Block(Named(Collection("a list of loads, each after a dash", LOAD))), "Load cases by name."),
        "combinations": (Block(Named(COMBINATION)), "Factors on cases or combinations. A pair takes the worse factor."),
        "stages": (Block(Named(STAGE)), "The structure before it is finished, and the load cases that act then."),
        "tendons": (Block(Named(TENDON)), "Prestressing tendons by name."),
        "redundants": (Block(Named(RESPONSE), RESPONSES), "Redundant forces. Default: chosen automatically."),
        "influence": (Block(INFLUENCE), "The unit load and the layout of influence tables."),
        "vehicles": (Block(VEHICLES), "Vehicles by name."),
        "lanes": (Block(Named(LANE)), "Lanes by name."),
        "carriageways": (Block(Named(CARRIAGEWAY)), "Roadways on one girder or several, by name."),
        "moving": (Block(Named(MOVING)), "Moving load cases by name."),
        "checks": (Block(Collection("a list of checks, each after a dash", CHECK)), "Limits on responses."),
    },
    required=("joints", "spans"),
)
