"""Alignments."""

import math
from contextlib import suppress
from itertools import pairwise

from spacebeam_cli.model import limits
from spacebeam_cli.model.alignments import Alignment, Element, Vertex
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry


def read_alignments(top: Entry, context: Context) -> dict[str, Alignment]:
    alignments = {}
    for name, entry in top.get("alignments", {}).items():
        subject = f"alignment {name}"
        with suppress(Reported):
            plan: list[Element] = []
            for element in entry["plan"]:
                with context.at(element.node, subject):
                    plan.append(_element(element, plan[-1].last if plan else 0.0))
            with context.at(entry.at("plan"), subject):
                sweep = sum(length * max(abs(first), abs(last)) for length, first, last in plan)
                limits.require_at_most(limits.TURNS, int(sweep / math.tau), "turns", "check the radii")
            with context.at(entry.at("profile"), subject):
                profile = _profile(entry.get("profile", ()))
            origin = entry.get("start", (0.0, 0.0)), entry.get("heading", 0.0), entry.get("station", 0.0)
            alignments[name] = Alignment(name, *origin, plan, profile)
    return alignments


def _element(entry: Entry, curvature_so_far: float) -> Element:
    kinds = [kind for kind in ("line", "arc", "clothoid") if kind in entry]
    if len(kinds) != 1:
        raise ModelError("an element of the plan is one of `line`, `arc` or `clothoid`; give each its own {…}")
    [kind], radius = kinds, entry.get("radius")
    if radius is not None and abs(radius) < 1 / limits.LARGEST_NUMBER:
        raise ModelError("a radius cannot be zero; leave it out for a `line`, or for a `clothoid` that ends straight")
    curvature = 1 / radius if radius else 0.0
    if kind == "line" and radius:
        raise ModelError("a `line` has no radius; write `arc`")
    if kind == "arc" and not radius:
        raise ModelError("an `arc` needs a radius; add `radius`, positive for a turn to the left")
    if kind == "clothoid" and not (curvature or curvature_so_far):
        raise ModelError("this `clothoid` runs from straight to straight; add the `radius` that it reaches")
    return Element(entry[kind], curvature_so_far if kind == "clothoid" else curvature, curvature)


def _profile(given: tuple[tuple[float, ...], ...]) -> list[Vertex]:
    vertices = [Vertex(*numbers) for numbers in given]
    if vertices and (vertices[0].curve or vertices[-1].curve):
        raise ModelError("a vertical curve needs a grade on each side; add a [station, level] beyond it")
    for first, second in pairwise(vertices):
        gap = second.station - first.station
        if gap <= 1e-9 * max(abs(first.station), 1.0):
            raise ModelError(
                f"station {second.station:.10g} follows {first.station:.10g}; list the profile in rising order"
            )
        if (first.curve + second.curve) / 2 > gap * (1 + 1e-9):
            places = f"stations {first.station:.10g} and {second.station:.10g}"
            clash = (
                f"curves at {places} overlap"
                if first.curve and second.curve
                else f"curve does not fit between {places}"
            )
            raise ModelError(f"the vertical {clash}; shorten the curves to at most {2 * gap:.10g} together")
    return vertices
