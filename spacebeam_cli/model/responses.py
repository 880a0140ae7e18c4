"""The results that can be asked for."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.structure import (
    MOVEMENTS,
    PRESSURES,
    REACTIONS,
    SECTION_FORCES,
    STRESSES,
    WARPING_FORCES,
    Span,
)
from spacebeam_cli.model.vectors import Vector, cross, dot, norm, scaled, unit


class Kind(IntEnum):
    REACTION = 0
    JOINT_MOVEMENT = 1
    SECTION_FORCE = 2
    GLOBAL_SECTION_FORCE = 3
    SPAN_MOVEMENT = 4
    SLIP = 5  # of a joint, from the start of a span that is released there; only the engine's members have it
    WARPING_FORCE = 6
    STRESS = 7
    PRESSURE = 8

    @property
    def components(self) -> tuple[str, ...]:
        return (
            REACTIONS,
            MOVEMENTS,
            SECTION_FORCES,
            REACTIONS,
            MOVEMENTS,
            MOVEMENTS,
            WARPING_FORCES,
            STRESSES,
            PRESSURES,
        )[self]

    def dimension(self, component: int) -> tuple[int, int]:
        """The powers of force and of length."""
        if self >= Kind.WARPING_FORCE:
            return 1, {Kind.STRESS: -2, Kind.PRESSURE: -1}.get(self, 1 if component else 2)
        return (0, int(component < 3)) if self.components == MOVEMENTS else (1, int(component >= 3))

    @property
    def companions(self) -> "Kind":
        """The kind of the six values that are reported with an extreme of this one."""
        return Kind.SECTION_FORCE if self >= Kind.WARPING_FORCE else self


class Response(NamedTuple):
    text: str
    kind: Kind
    place: int  # a joint or a span
    component: int
    at: float = 0.0
    axis: Vector | None = None  # of Kamel's Mn, in global axes
    anywhere: bool = False  # the extreme over the span, in a check
    local: bool = False  # a reaction or movement, in the support's or the span's axes
    before: bool = False  # the section lies just before a load or joint at the same place, not just past it
    fibre: str = ""  # of a stress; none for the worst of them

    @property
    def is_force(self) -> bool:
        """Whether it can be a redundant."""
        is_bimoment = (self.kind, self.component) == (Kind.WARPING_FORCE, 0)
        return is_bimoment or self.kind in (Kind.REACTION, Kind.SECTION_FORCE, Kind.GLOBAL_SECTION_FORCE)


def section_force(spans: Sequence[Span], span: int, component: str, at_end: bool) -> Response:
    text = f"{component}@{spans[span].name}:{'100%' if at_end else '0'}"
    kind = Kind.SECTION_FORCE if component in SECTION_FORCES else Kind.WARPING_FORCE
    return Response(text, kind, span, kind.components.index(component), float(at_end))


def meeting(spans: Sequence[Span], joint: int, pair: Sequence[int]) -> tuple[int, Vector, Vector]:
    """Of two spans at a joint: the one that enters it, its tangent there, and the other's tangent."""
    entering, leaving = sorted(pair, key=lambda span: (spans[span].end != joint, span))
    first, second = (spans[span].curve.axes_at(spans[span].end == joint)[0] for span in (entering, leaving))
    return entering, first, second


def normal_moment(text: str, spans: Sequence[Span], joint: int, pair: Sequence[int]) -> Response:
    """Kamel's bending redundant at a joint where the two spans `pair` meet."""
    entering, first, second = meeting(spans, joint, pair)
    at_end = spans[entering].end == joint
    normal = cross(first, second)
    if norm(normal) < 1e-9:
        instead = section_force(spans, entering, "My", at_end).text
        raise ModelError(f"the two spans of `{text}` are in line, so they have no normal; ask for `{instead}`")
    normal = unit(normal)
    _, y, z = spans[entering].curve.axes_at(at_end)
    side = next(value for value in (-normal[2], dot(normal, y), dot(normal, z)) if abs(value) > 1e-7)
    return Response(text, Kind.SECTION_FORCE, entering, 5, float(at_end), scaled(normal, 1 if side > 0 else -1))
