"""What a span has besides its curve: its sections and its end conditions."""

from collections.abc import Mapping

import numpy as np

from spacebeam_cli.model import curves, limits, vectors
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.sections import RIGID, RIGIDITIES
from spacebeam_cli.model.structure import MOVEMENTS, PLANE_NORMALS, SECTION_FORCES, Span, in_plane
from spacebeam_cli.reading.blocks.sections import Sections, read_stretches
from spacebeam_cli.reading.blocks.structure import Ruler
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.selections import as_tuple

_ENDS = ("start", "end")


def read_span(span: Span, entry: Entry, ruler: Ruler, sections: Sections, context: Context) -> Span:
    span, plane = span._replace(stretches=read_stretches(entry, ruler, sections, context)), context.plane
    if entry.keys() & {"release", "connection", "truss"}:
        span = _with_end_conditions(span, entry)
    active = in_plane(span.curve.axes, plane)
    if plane and (active is None or not _lies_in(span.curve, plane)):
        raise ModelError(
            f"it leaves plane {plane}, or is rolled by other than right angles; correct it, or remove `plane`"
        )
    assert active is not None
    if "only" in entry:
        if not span.truss or span.via or span.curve.sweep or "foundation" in entry:
            raise ModelError("`only` is for a straight bar with no joints within it and no bed; add `truss: true`")
        span = span._replace(only=1 if entry["only"] == "tension" else -1)
    if "foundation" in entry:
        span = _on_bed(span, entry, active)
    if not (span.truss and span.curve.sweep == 0 and not span.via and not span.bed):
        needed = [rigidity for rigidity, acts in list(zip(RIGIDITIES, active))[3:] if acts]
        for stretch in span.stretches:
            if span.truss and span.via and stretch.first is not RIGID and set(needed) - stretch.first.properties.keys():
                raise ModelError(
                    f"a `truss` span bends at the joints within it, so section {stretch.first.name} needs "
                    f"{' and '.join(needed)}; give those, or make a bar from each joint to the next"
                )
            sections.require(stretch.first, needed, span.name, context)
    return span


def _on_bed(span: Span, entry: Entry, active: tuple[bool, ...]) -> Span:
    given = stiff(entry["foundation"])
    bed = tuple(given.get(movement, 0.0) * acts for movement, acts in zip(MOVEMENTS, active))
    if given and not any(bed):
        choices = ", ".join(movement for movement, acts in zip(MOVEMENTS, active) if acts)
        raise ModelError(
            f"its `foundation` acts only out of the plane; give one of {choices}, in the span's local axes"
        )
    if bed[3] and span.released[3] and span.released[9] and not (span.curve.sweep or span.via):
        raise ModelError("a `foundation` with rx cannot go with a release of T at both ends; keep one of the releases")
    return span._replace(bed=bed if any(bed) else None)


def _lies_in(curve: curves.Curve, plane: str) -> bool:
    normal = PLANE_NORMALS[plane]
    if curve.trace:
        return bool(np.abs(curve.trace.frames.series[..., :3] @ normal).max() < 1e-7)
    twisting = vectors.norm(vectors.cross(curve.turn, normal)) * curve.length
    return abs(vectors.dot(curve.axes[0], normal)) < 1e-7 and twisting < 1e-7


def _with_end_conditions(span: Span, entry: Entry) -> Span:
    truss = entry.get("truss", False)
    released, connections = [], []
    for end in _ENDS:
        free = as_tuple(entry.get("release", {}).get(end, ())) + (SECTION_FORCES[3:] if truss else ())
        free += ("My", "Mz") * ("hinge" in free)
        given = entry.get("connection", {}).get(end, {})
        springs = stiff(given)
        free += tuple(given.keys() - springs.keys())
        if both := [force for force in springs if force in free]:
            raise ModelError(f"{both[0]} at its {end} is both released and connected; keep one of the two")
        released += [force in free for force in SECTION_FORCES]
        connections += [1 / springs[force] if force in springs else 0.0 for force in SECTION_FORCES]
    at_start, at_end = ("B" in as_tuple(entry.get("release", {}).get(name, ())) for name in _ENDS)
    return span._replace(
        released=tuple(released), connections=tuple(connections), truss=truss, warps_freely=(at_start, at_end)
    )


def stiff(springs: Mapping[str, float]) -> dict[str, float]:
    """A spring of no stiffness is no spring."""
    return {name: stiffness for name, stiffness in springs.items() if stiffness >= 1 / limits.LARGEST_NUMBER}
