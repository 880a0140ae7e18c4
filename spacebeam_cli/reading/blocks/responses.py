"""The spelling of responses, shared by the model file and the command line."""

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.responses import Kind, Response, normal_moment
from spacebeam_cli.model.stresses import points_of, require_stress_properties
from spacebeam_cli.model.structure import (
    MOVEMENTS,
    PRESSURES,
    REACTIONS,
    SECTION_FORCES,
    STRESSES,
    WARPING_FORCES,
    Span,
)
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.faults import Reported
from spacebeam_cli.reading.syntax.scope import Scope
from spacebeam_cli.reading.syntax.spelling import nearest

_COMPONENTS = {
    name.lower(): name
    for name in (*SECTION_FORCES, *REACTIONS, *MOVEMENTS, "Mn", *WARPING_FORCES, *STRESSES, *PRESSURES)
}
# The kind that a component has along a span, by the axes named after it.
_ON_SPANS = {
    (component, axes): (kind, index)
    for kind, spellings in {
        Kind.SPAN_MOVEMENT: ("", "global", "local"),
        Kind.SECTION_FORCE: ("", "local"),
        Kind.GLOBAL_SECTION_FORCE: ("global",),
        **dict.fromkeys((Kind.WARPING_FORCE, Kind.STRESS, Kind.PRESSURE), ("", "local")),
    }.items()
    for axes in spellings
    for index, component in enumerate(kind.components)
}


def parse_response(text: str, structure: Structure, scope: Scope, anywhere: bool = False) -> Response:
    """With `anywhere`, a span with no position, or with `all`, stands for the extreme over that span."""
    text = text.strip()
    word, at_sign, place = text.partition("@")
    name, *rest = place.split(":")
    axes, before = "", False
    while rest and (last := rest[-1].strip().lower()) in ("local", "global", "before"):
        axes, before = (axes, True) if last == "before" else (last, before)
        rest.pop()
    fibre = ""
    if word.strip().lower() in STRESSES and rest and (len(rest) > 1 or _names_a_fibre(rest[0], name, structure)):
        fibre = rest.pop().strip()
        while rest and rest[-1].strip().lower() == "before":
            before = bool(rest.pop())
    if not at_sign or len(rest) > 1:
        raise ModelError(f"`{text}` is not a response; write it like Fz@B, My@AB:50% or rx@AB:50%:local")
    component = _COMPONENTS.get(word.strip().lower())
    if component is None:
        raise ModelError(f"unknown component `{word}` in `{text}`; {nearest(word, _COMPONENTS.values())}")
    if name in structure.faulty:
        raise Reported
    if not rest and name in structure.span_index and (name not in structure.joint_index or fibre):
        if not anywhere:
            raise ModelError(f"`{text}` names a span but no position; write {component}@{name}:50% or a length")
        rest = ["all"]
    known, what = (structure.span_index, "span") if rest else (structure.joint_index, "joint")
    if name not in known:
        raise ModelError(f"unknown {what} `{name}` in `{text}`; {nearest(name, known)}")
    if not rest:
        if before:
            raise ModelError(
                f"`{text}` names a joint, which has no sides; name a span first, as in Vz@AB:{name}:before"
            )
        return _at_joint(text, component, known[name], axes == "local", structure)
    if (component, axes) not in _ON_SPANS:
        raise ModelError(
            f"`{text}` is not a result along a span; write {', '.join(SECTION_FORCES)} or a movement, "
            f"or {', '.join(REACTIONS)} with `:global` after the position"
        )
    span, (kind, index) = known[name], _ON_SPANS[component, axes]
    local = axes == "local" and kind == Kind.SPAN_MOVEMENT
    anywhere = anywhere and rest[0].strip().lower() == "all"
    at = 0.0 if anywhere else structure.ruler(span).position(rest[0], scope)
    response = Response(text, kind, span, index, at, None, anywhere, local, before and at > 0, fibre)
    if component in STRESSES:
        _require_fibre(response, structure.spans[span])
    if component in PRESSURES and not structure.spans[span].bed:
        raise ModelError(f"`{text}` is the pressure of a bed, but span {name} has none; give it a `foundation`")
    return response


def _names_a_fibre(word: str, span: str, structure: Structure) -> bool:
    """As in sigma@AB:top, with no position."""
    stretches = structure.spans[structure.span_index[span]].stretches if span in structure.span_index else ()
    return any(word.strip() in points_of(one.first, is_shear) for one in stretches for is_shear in (False, True))


def _require_fibre(response: Response, span: Span) -> None:
    is_shear, what = bool(response.component), "point for shear" if response.component else "fibre"
    sections = span.sections() if response.anywhere else [span.section_at(response.at, response.before)]
    for section in sections:
        if not (names := points_of(section, is_shear)):
            cure = "give it a `shape` or a `profile`" + ("" if is_shear else ", or `fibres: {top: [y, z]}`")
            raise ModelError(f"`{response.text}` needs a {what}, and section {section.name} has none; {cure}")
        if response.fibre and response.fibre not in names:
            raise ModelError(
                f"section {section.name} has no {what} `{response.fibre}`; {nearest(response.fibre, names)}"
            )
        require_stress_properties(section)
    if not set.intersection(*(set(points_of(section, is_shear)) for section in sections)):
        raise ModelError(f"the sections of span {span.name} share no {what}; give their fibres the same names")


def require_named_fibre(response: Response) -> None:
    """The worst of several fibres is no single linear response."""
    if response.kind == Kind.STRESS and not response.fibre:
        example = "left" if response.component else "top"
        raise ModelError(
            f"`{response.text}` names no fibre; add one, as in `{response.text}:{example}`, or use `envelope`"
        )


def doubt_about(response: Response, structure: Structure) -> str:
    """A note, if its position may be meant as a share of the span."""
    if "." not in response.text or not 0 < response.at < 1 / 3 or response.axis:
        return ""
    return structure.ruler(response.place).doubt(response.text.split(":")[1])


def _at_joint(text: str, component: str, joint: int, local: bool, structure: Structure) -> Response:
    name, held = structure.joints[joint].name, joint in structure.supports or joint in structure.seated
    if component in MOVEMENTS and (held or not local):
        return Response(text, Kind.JOINT_MOVEMENT, joint, MOVEMENTS.index(component), local=local)
    if component in REACTIONS and (held or joint in structure.props):
        return Response(text, Kind.REACTION, joint, REACTIONS.index(component), local=local)
    spans = [structure.spans[index] for index in structure.attached[joint]]
    if component == "Mn" and len(spans) == 2 and all(joint in span[1:3] for span in spans):
        return normal_moment(text, structure.spans, joint, structure.attached[joint])
    if structure.faulty:
        raise Reported
    if not spans:
        raise ModelError(f"`{text}` needs a span, and none meets {name}; ask for a reaction or a movement there")
    at = {spans[0].start: "0", spans[0].end: "100%"}.get(joint, name)
    section = f"{'My' if component == 'Mn' else component}@{spans[0].name}:{at}"
    if component in MOVEMENTS:
        raise ModelError(
            f"joint {name} has no support to give `{text}` its axes; for the span's, write `{section}:local`"
        )
    if component in REACTIONS and (bearings := [one.name for one in structure.bearings if one.under == joint]):
        raise ModelError(
            f"joint {name} stands on bearings; name one of {listed(bearings)}, as in `{component}@{bearings[0]}`"
        )
    section += ":global" * (component in REACTIONS and component not in SECTION_FORCES)
    if component == "Mn":
        problem = f"`{text}` needs exactly two spans that end at joint {name}"
    elif component in REACTIONS:
        problem = f"`{text}` is a reaction, but joint {name} has no support"
    else:
        problem = f"`{text}` names a joint, but {component} acts on a section"
    raise ModelError(f"{problem}; for a section force write `{section}`")
