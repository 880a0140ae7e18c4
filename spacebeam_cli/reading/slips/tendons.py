"""Slips in tendons."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from spacebeam_cli.model.loads import Load, Prestress
from spacebeam_cli.model.sections import Stretch
from spacebeam_cli.model.shapes.catalogue import drawing_of
from spacebeam_cli.model.shapes.outlines import inertias
from spacebeam_cli.model.tendons import Tendon
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry

_SAMPLES = 40  # in each stretch of a span


def note_tendons(
    top: Entry,
    structure: Structure,
    tendons: Mapping[str, Tendon],
    loads: Mapping[str, Sequence[Load]],
    context: Context,
) -> None:
    stressed = {load.tendon for case in loads.values() for load in case if isinstance(load, Prestress)}
    for name, tendon in tendons.items():
        if name not in stressed:
            context.note(
                top["tendons"][name].node, f"no load case stresses tendon {name}; add `{{tendon: {name}}}` to one"
            )
        if place := _first_place_outside(tendon, structure):
            context.note(
                top["tendons"].at(name),
                f"tendon {name} lies outside {place}; its y and z are from the centroid, or z from its `datum`",
            )


def _first_place_outside(tendon: Tendon, structure: Structure) -> str:
    """One in the cell of a box is inside its outline."""
    points = np.array([point.at for point in tendon.points])
    for index, backwards, ends in zip(
        tendon.path.spans, tendon.path.backwards, pairwise(tendon.stations / tendon.stations[-1])
    ):
        span, (start, end) = structure.spans[index], ends[:: -1 if backwards else 1]
        for stretch in span.stretches:
            first, last = start + (end - start) * np.array(stretch[:2])
            if min(max(first, last), points[-1]) - max(min(first, last), points[0]) < 1e-8:
                continue  # it only touches the anchorage
            along = np.append((np.arange(_SAMPLES) + 0.5) / _SAMPLES, (points - first) / (last - first))
            at = first + (last - first) * along
            kept = (np.abs(along - 0.5) <= 0.5) & (at >= points[0]) & (at <= points[-1])
            y, z = tendon.at(at[kept], at[kept] >= points[-1])[:, :2].T
            if (outside := _outside(stretch, along[kept], -y if backwards else y, z)).any():
                distance = at[kept][outside].min() * tendon.stations[-1]
                return f"section {stretch.first.name} of span {span.name}, {distance:.4g} along its path"
    return ""


def _outside(stretch: Stretch, along: Array, y: Array, z: Array) -> Array:
    """By counting the edges that lie to one side of each point."""
    section = stretch.first
    outlines = drawing_of(section.shape, stretch.properties_at(along)).outlines if section.shape else section.polygon
    outside = np.full(len(y), bool(outlines))
    centroid = inertias(outlines)[1:3] if outlines else (0.0, 0.0)
    y, z = (1 - 1e-9) * y + centroid[0], (1 - 1e-9) * z + centroid[1]
    for corners, weight in outlines:
        inside = np.zeros(len(y), bool)
        for (y0, z0), (y1, z1) in pairwise([*corners, corners[0]]):
            inside ^= ((z0 > z) != (z1 > z)) & (((y1 - y0) * (z - z0) > (y - y0) * (z1 - z0)) == (z1 > z0))
        outside &= ~inside | np.all(weight < 0)
    return outside
