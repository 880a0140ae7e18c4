"""What a model asks for: redundants, influence tables and checks."""

import re
from contextlib import suppress

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import OWN_WEIGHT, Check, InfluenceRequest, listed
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.traffic import UnitLoad
from spacebeam_cli.model.vectors import DOWN, norm, unit
from spacebeam_cli.reading.blocks.plane import require_clear_pairs
from spacebeam_cli.reading.blocks.responses import doubt_about, parse_response, require_named_fibre
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry, Number
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.selections import as_tuple, is_pattern, matching

_DIMENSIONS = {
    (one.force, one.length): one
    for one in (units.LENGTH, units.ROTATION, units.FORCE, units.MOMENT, units.RIGIDITY, units.STRESS, units.LINE_FORCE)
}


def _response(node: Node, structure: Structure, context: Context, anywhere: bool = False) -> Response:
    with context.at(node):
        response = parse_response(str(node.value), structure, context.scope, anywhere)
    context.note(node, doubt_about(response, structure))
    return response


def redundant_nodes(top: Entry) -> list[tuple[str, Node]]:
    given = top.get("redundants", ())
    return list(given.items()) if isinstance(given, dict) else [(node.value.strip(), node) for node in given]


def read_redundants(top: Entry, structure: Structure, context: Context) -> dict[str, Response]:
    redundants: dict[str, Response] = {}
    for label, node in redundant_nodes(top):
        with suppress(Reported):
            response = _response(node, structure, context)
            if not response.is_force:
                what = "is a movement" if response.text[0] in "uUrR" else "cannot be released"
                raise context.fault(node, f"`{response.text}` {what}; write a reaction, a section force or B")
            if label in redundants:
                raise context.fault(node, f"redundant `{label}` repeats itself; change or remove one of the two")
            redundants[label] = response
    return redundants


def read_unit_load(entry: Entry, plane: str | None) -> UnitLoad:
    require_clear_pairs(entry, plane)
    direction = entry.get("direction", DOWN)
    if norm(direction) == 0:
        raise ModelError("`direction` is zero; write a vector such as [0, 0, -1]")
    return UnitLoad(unit(direction), entry.get("axes") == "local", entry.get("offset", (0.0, 0.0)))


def read_influence(top: Entry, structure: Structure, context: Context) -> InfluenceRequest:
    request = InfluenceRequest(UnitLoad(), tuple(range(len(structure.spans))))
    if "influence" not in top:
        return request
    entry, responses = top["influence"], []
    for node in entry.get("responses", ()):
        with suppress(Reported):
            responses.append(response := _response(node, structure, context))
            with context.at(node):
                require_named_fibre(response)
    with suppress(Reported), context.at(top.at("influence")):
        spans = structure.select_spans(entry["spans"]) if "spans" in entry else request.spans
        layout = entry.get("divisions", request.divisions), entry.get("scale", request.scale)
        request = InfluenceRequest(read_unit_load(entry, structure.plane), spans, *layout, tuple(responses), given=True)
    return request


def read_checks(top: Entry, structure: Structure, context: Context) -> list[tuple[Entry, Check]]:
    checks = []
    for entry in top.get("checks", ()):
        with suppress(Reported), context.at(entry.node):
            checks += [
                (entry, _check(entry, node, structure, context))
                for node in _each_match(entry["response"], structure, context)
            ]
    return checks


def _each_match(node: Node, structure: Structure, context: Context) -> list[Node]:
    """A pattern in a check, as in sigma@G*, stands for every span that it matches, or else every joint that has it."""
    found = re.fullmatch("([^@]*@ *)([^:]*?)( *(?::.*)?)", str(node.value))
    spans, joints = context.declared["span"], context.declared["joint"] | context.declared["bearing"]
    if not found or not is_pattern(name := found[2]) or name in spans or name in joints:
        return [node]
    word = found[1].strip(" @").lower()
    at_joints = word in ("fx", "fy", "fz", "mx") and "global" not in found[3].lower()
    with context.at(node):
        context.names_compared += len(spans) + len(joints)
        limits.require_at_most(
            limits.PATTERN_WORK, context.names_compared, "comparisons of names", "use fewer patterns"
        )
    if not (names := matching(name, () if at_joints else spans) or matching(name, joints)):
        raise context.fault(node, f"no span or joint matches `{name}`; the spans are {listed(list(spans))}")
    held = {structure.joints[joint].name for joint in (*structure.supports, *structure.seated, *structure.props)}
    supported = [one for one in names if at_joints and one in held]
    return [Node(found[1] + one + found[3], node.place) for one in supported or names]


def _check(entry: Entry, given: Node, structure: Structure, context: Context) -> Check:
    text = str(given.value).strip()
    if found := re.fullmatch("(buckling)|(frequency)(?::([xyz]))?", text.lower()):
        subject, limit = found[1] or found[2], Number()
        response = Response(text, Kind.REACTION, 0, "xyz".index(found[3]) if found[3] else -1)
        for node in (entry[key] for key in ("min", "max") if key in entry and found[2]):
            node.value = re.sub(" ?hz$", "", node.value, flags=re.IGNORECASE)
        if found[1] and "case" not in entry:
            raise ModelError("a buckling factor is that of one case; add `case`")
    else:
        subject, response = "", _response(given, structure, context, anywhere=True)
        limit = Number(_DIMENSIONS[response.kind.dimension(response.component)])
    lowest, highest = (limit.read(entry[key], context) if key in entry else None for key in ("min", "max"))
    if lowest is None and highest is None:
        raise ModelError("this check has no limit; add `min` or `max`")
    if lowest is not None and highest is not None and lowest > highest:
        raise ModelError("`min` is above `max`, so the check can never be met; swap them")
    cases = as_tuple(entry.get("case", OWN_WEIGHT if subject else tuple(context.declared["case"])))
    if not cases:
        raise ModelError("the model has no load case to check; add one under `loads`")
    return Check(entry.get("name", ""), response, cases, lowest, highest, subject)
