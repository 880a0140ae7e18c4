"""The spelling of responses, shared by the model file and the command line."""

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Units
from spacebeam_cli.model.responses import Kind, Response, normal_moment
from spacebeam_cli.model.structure import MOVEMENTS, REACTIONS, SECTION_FORCES
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.faults import Reported
from spacebeam_cli.reading.syntax.spelling import nearest
from spacebeam_cli.reading.syntax.units import doubt_about_position, position

_COMPONENTS = {name.lower(): name for name in (*SECTION_FORCES, *REACTIONS, *MOVEMENTS, "Mn")}
_AXES = {Kind.SPAN_MOVEMENT: ("", "global"), Kind.SECTION_FORCE: ("", "local"), Kind.GLOBAL_SECTION_FORCE: ("global",)}
_ON_SPANS = {
    (component, axes): (kind, index)
    for kind, spellings in _AXES.items()
    for axes in spellings
    for index, component in enumerate(kind.components)
}


def parse_response(text: str, structure: Structure, units: Units | None, anywhere: bool = False) -> Response:
    """With `anywhere`, a span with no position, or with `all`, stands for the extreme over that span."""
    text = text.strip()
    word, at_sign, place = text.partition("@")
    name, *rest = place.split(":")
    if not at_sign or len(rest) > 2:
        raise ModelError(f"`{text}` is not a response; write it like Fz@B, My@AB:50% or Mx@AB:0:global")
    component = _COMPONENTS.get(word.strip().lower())
    if component is None:
        raise ModelError(f"unknown component `{word}` in `{text}`; {nearest(word, _COMPONENTS.values())}")
    if name in structure.faulty:
        raise Reported
    if not rest and name in structure.span_index and name not in structure.joint_index:
        if not anywhere:
            raise ModelError(f"`{text}` names a span but no position; write {component}@{name}:50% or a length")
        rest = ["all"]
    known, what = (structure.span_index, "span") if rest else (structure.joint_index, "joint")
    if name not in known:
        raise ModelError(f"unknown {what} `{name}` in `{text}`; {nearest(name, known)}")
    if not rest:
        return _at_joint(text, component, known[name], structure)
    span, meaning = known[name], _ON_SPANS.get((component, rest[1].strip().lower() if len(rest) > 1 else ""))
    if meaning is None:
        raise ModelError(
            f"`{text}` is not a result along a span; write {', '.join(SECTION_FORCES)} or a movement, "
            f"or {', '.join(REACTIONS)} with `:global` after the position"
        )
    kind, index = meaning
    if anywhere and rest[0].strip().lower() == "all":
        return Response(text, kind, span, index, anywhere=True)
    return Response(text, kind, span, index, position(rest[0], structure.spans[span].curve.length, name, units))


def doubt_about(response: Response, structure: Structure) -> str:
    """A note, if its position may be meant as a share of the span."""
    if "." not in response.text or not 0 < response.at < 1 / 3 or ":" not in response.text:
        return ""
    span = structure.spans[response.place]
    return doubt_about_position(response.text.split(":")[1], span.curve.length, span.name)


def _at_joint(text: str, component: str, joint: int, structure: Structure) -> Response:
    name = structure.joints[joint].name
    if component in MOVEMENTS:
        return Response(text, Kind.JOINT_MOVEMENT, joint, MOVEMENTS.index(component))
    if component in REACTIONS and joint in structure.supports:
        return Response(text, Kind.REACTION, joint, REACTIONS.index(component))
    spans = structure.attached[joint]
    if component == "Mn" and len(spans) == 2:
        return normal_moment(text, structure.spans, joint, spans)
    if structure.faulty:
        raise Reported
    span = structure.spans[spans[0]]
    section = f"{'My' if component == 'Mn' else component}@{span.name}:{'100%' if span.end == joint else 0}"
    section += ":global" * (component in REACTIONS and component not in SECTION_FORCES)
    if component == "Mn":
        problem = f"`{text}` needs exactly two spans at joint {name}, which has {len(spans)}"
    elif component in REACTIONS:
        problem = f"`{text}` is a reaction, but joint {name} has no support"
    else:
        problem = f"`{text}` names a joint, but {component} acts on a section"
    raise ModelError(f"{problem}; for a section force write `{section}`")
