"""Joints, spans and supports."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

from spacebeam_cli.model import curves, limits, vectors
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import spans_at_joints
from spacebeam_cli.model.sections import RIGIDITIES
from spacebeam_cli.model.structure import MOVEMENTS, PLANE_NORMALS, SECTION_FORCES, Joint, Span, Support, in_plane
from spacebeam_cli.model.vectors import GLOBAL_AXES, Axes, Vector
from spacebeam_cli.reading.blocks.sections import Sections, read_sections, read_stretches
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.spelling import nearest

_STANDARD_SUPPORTS = {
    name: tuple(movement in held for movement in MOVEMENTS)
    for name, held in {"fixed": MOVEMENTS, "pinned": MOVEMENTS[:3], "roller": ("uz",)}.items()
}
_ENDS = ("start", "end")


class Structure:
    """The valid joints, spans and supports, with look-ups for the blocks that refer to them."""

    def __init__(
        self, plane: str | None, joints: tuple[Joint, ...], spans: tuple[Span, ...], supports: tuple[Support, ...]
    ) -> None:
        self.plane, self.joints, self.spans = plane, joints, spans
        self.supports = {support.joint: support for support in supports}
        self.joint_index = {joint.name: index for index, joint in enumerate(joints)}
        self.span_index = {span.name: index for index, span in enumerate(spans)}
        self.faulty: set[str] = set()  # names whose faults are already reported

    @cached_property
    def attached(self) -> list[list[int]]:
        return spans_at_joints(len(self.joints), self.spans)

    def joint(self, name: str) -> int:
        if name in self.faulty:
            raise Reported
        if name not in self.joint_index:
            raise ModelError(f"no span meets joint {name}; connect it, or name another joint")
        return self.joint_index[name]

    def select_spans(self, names: str | tuple[str, ...]) -> tuple[int, ...]:
        names = (names,) if isinstance(names, str) else names
        if names == ("all",):
            if "all" in self.span_index and len(self.spans) > 1:
                raise ModelError("`all` is both a span's name and the word for every span; rename the span")
            return tuple(range(len(self.spans)))
        if "all" in names and "all" not in self.span_index:
            raise ModelError("`all` stands in a list of spans; write it alone")
        if len(set(names)) < len(names):
            raise ModelError("a span is listed twice; list each once")
        if any(name not in self.span_index for name in names):
            raise Reported
        return tuple(self.span_index[name] for name in names)


def as_tuple(value: str | tuple[str, ...]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else value


def read_structure(top: Entry, context: Context) -> Structure:
    """Joints that no span meets are left out."""
    plane, sections = top.get("plane"), read_sections(top, context)
    points = {name: _point(value) for name, value in top.get("joints", {}).items()}
    entries = top.get("spans", {})
    used = {entry[end] for entry in entries.values() for end in ("from", "to")}
    some_unread = len(entries) < len(context.declared["span"])
    joints = tuple(Joint(name, point) for name, point in points.items() if name in used or some_unread)
    index = {joint.name: at for at, joint in enumerate(joints)}
    size = max((max(axis) - min(axis) for axis in zip(*(joint.point for joint in joints))), default=0.0)
    spans = []
    for name, entry in entries.items():
        if entry["from"] in index and entry["to"] in index:
            with suppress(Reported), context.at(entries.at(name), f"span {name}"):
                ends = index[entry["from"]], index[entry["to"]]
                curve = _curve(entry, joints[ends[0]].point, joints[ends[1]].point, size)
                if "plane" in top.unread:
                    raise Reported  # what a span needs depends on the plane
                spans.append(_span(name, entry, ends, curve, sections, plane, context))
    structure = Structure(plane, joints, tuple(spans), ())
    structure.faulty = context.declared["joint"].keys() - points.keys()
    structure.faulty |= context.declared["span"].keys() - structure.span_index.keys()
    _read_supports(top, structure, context)
    return structure


def _point(value: Vector | Entry) -> Vector:
    if isinstance(value, tuple):
        return value
    (x, y), (cos, sin) = value.get("center", (0.0, 0.0)), vectors.cos_sin(value["angle"])
    return (x + value["radius"] * cos, y + value["radius"] * sin, value.get("z", 0.0))


def _curve(entry: Entry, start: Vector, end: Vector, model_size: float) -> curves.Curve:
    if vectors.norm(vectors.minus(end, start)) <= max(1e-9 * model_size, 1 / limits.LARGEST_NUMBER):
        cure = "split a full circle into two spans" if "center" in entry else "correct the joints, or remove the span"
        raise ModelError(f"it has zero length, since {entry['from']} and {entry['to']} are at one point; {cure}")
    if "center" in entry and "through" in entry:
        raise ModelError("both `center` and `through` are given; keep one of them")
    if "sweep" in entry and "center" not in entry:
        raise ModelError("`sweep` needs a centre; add `center: [x, y]`")
    if abs(entry.get("sweep", 0)) > 360 * limits.TURNS:
        raise ModelError(f"the sweep is more than the limit of {limits.TURNS} turns; split the span")
    if "center" in entry:
        curve = curves.helix(start, end, entry["center"], entry.get("sweep"))
    else:
        curve = curves.arc(start, entry["through"], end) if "through" in entry else curves.line(start, end)
    return curve.rolled(entry["roll"]) if "roll" in entry else curve


def _span(
    name: str,
    entry: Entry,
    ends: tuple[int, int],
    curve: curves.Curve,
    sections: Sections,
    plane: str | None,
    context: Context,
) -> Span:
    span = Span(name, *ends, curve, read_stretches(name, entry, curve.length, sections, context))
    if entry.keys() & {"release", "connection", "truss"}:
        span = _with_end_conditions(span, entry)
    active = in_plane(curve.axes, plane)
    if plane and (active is None or not _lies_in(curve, plane)):
        raise ModelError(
            f"it leaves plane {plane}, or is rolled by other than right angles; correct it, or remove `plane`"
        )
    assert active is not None
    if not (span.truss and curve.sweep == 0):
        needed = [rigidity for rigidity, acts in list(zip(RIGIDITIES, active))[3:] if acts]
        for stretch in span.stretches:
            sections.require(stretch.first, needed, name, context)
    return span


def _lies_in(curve: curves.Curve, plane: str) -> bool:
    normal = PLANE_NORMALS[plane]
    twisting = vectors.norm(vectors.cross(curve.turn, normal)) * curve.length
    return abs(vectors.dot(curve.axes[0], normal)) < 1e-7 and twisting < 1e-7


def _with_end_conditions(span: Span, entry: Entry) -> Span:
    truss = entry.get("truss", False)
    released, connections = [], []
    for end in _ENDS:
        free = as_tuple(entry.get("release", {}).get(end, ())) + (SECTION_FORCES[3:] if truss else ())
        free += ("My", "Mz") * ("hinge" in free)
        given = entry.get("connection", {}).get(end, {})
        springs = _stiff(given)
        free += tuple(given.keys() - springs.keys())
        if both := [force for force in springs if force in free]:
            raise ModelError(f"{both[0]} at its {end} is both released and connected; keep one of the two")
        released += [force in free for force in SECTION_FORCES]
        connections += [1 / springs[force] if force in springs else 0.0 for force in SECTION_FORCES]
    return span._replace(released=tuple(released), connections=tuple(connections), truss=truss)


def _stiff(springs: Mapping[str, float]) -> dict[str, float]:
    """A spring of no stiffness is no spring."""
    return {name: stiffness for name, stiffness in springs.items() if stiffness >= 1 / limits.LARGEST_NUMBER}


def _read_supports(top: Entry, structure: Structure, context: Context) -> None:
    if "supports" not in top:
        return
    entries = top["supports"]
    for name, node in entries.keys_at.items():
        if name not in context.declared["joint"]:
            context.fault(
                node, f"a support stands at unknown joint `{name}`; {nearest(name, context.declared['joint'])}"
            )
        elif name in structure.joint_index:
            joint = structure.joint_index[name]
            with suppress(Reported), context.at(node, f"support {name}"):
                if name in entries:
                    structure.supports[joint] = _support(joint, entries[name], structure)
            if joint not in structure.supports:
                structure.faulty.add(name)


def _support(joint: int, value: str | Entry, structure: Structure) -> Support:
    if isinstance(value, str):
        return Support(joint, _STANDARD_SUPPORTS[value])
    fixed, springs = as_tuple(value.get("fix", ())), _stiff(value.get("springs", {}))
    if both := [movement for movement in springs if movement in fixed]:
        raise ModelError(f"{both[0]} is both fixed and on a spring; keep one of the two")
    if not fixed and not value.get("springs"):
        raise ModelError("it holds nothing; give `fix` or `springs`, or remove it")
    axes, along = GLOBAL_AXES, None
    if isinstance(value.get("axes"), str):
        if value["axes"] not in structure.span_index:
            raise Reported
        along = structure.span_index[value["axes"]]
        span = structure.spans[along]
        if joint not in (span.start, span.end):
            raise ModelError(f"span {span.name} does not meet this joint; take the axes of a span that does")
        axes = span.curve.axes_at(joint == span.end)
    elif "axes" in value:
        axes = _skew_axes(value["axes"])
    if in_plane(axes, structure.plane) is None:
        raise ModelError(f"its axes are skew to plane {structure.plane}; keep two of them in the plane")
    stiffnesses = tuple(springs.get(movement, 0.0) for movement in MOVEMENTS)
    return Support(joint, tuple(movement in fixed for movement in MOVEMENTS), stiffnesses, axes, along)


def _skew_axes(given: Entry) -> Axes:
    x = given["x"]
    if vectors.norm(x) == 0:
        raise ModelError("its x axis has no direction; write a vector that is not zero")
    if "y" not in given:
        return curves.axes_along(x)
    z = vectors.cross(x, given["y"])
    if vectors.norm(z) <= 1e-6 * vectors.norm(x) * vectors.norm(given["y"]):
        raise ModelError("its x and y axes are parallel; write a y across x")
    x, z = vectors.unit(x), vectors.unit(z)
    return x, vectors.cross(z, x), z
