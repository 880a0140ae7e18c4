"""A section of any outline. Its torsion comes from sectionproperties' finite elements, and is kept for the next run."""

import hashlib
import json
import math
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.shapes.outlines import Outline, Point, inertias, third_moments

_METHOD = 1  # changes whenever the kept results would
_ELEMENTS = 700
_MOST_NODES = 30_000
_NOISE = 1e-4  # of the radius of gyration: what a mesh leaves of a symmetric section's shear centre
_DIRECTIONS = {"top": (0, 1), "bottom": (0, -1), "top_left": (1, 1), "top_right": (-1, 1)}
_DIRECTIONS |= {"bottom_left": (1, -1), "bottom_right": (-1, -1)}


def polygon(outline: Sequence[Point], holes: Sequence[Sequence[Point]]) -> tuple[dict[str, float], tuple[Outline, ...]]:
    """Its numbers, and its outlines about the centroid."""
    rings = [_distinct(ring) for ring in (outline, *holes)]
    if any(len(ring) < 3 or np.linalg.matrix_rank(np.diff(ring, axis=0)) < 2 for ring in rings):
        raise ModelError("an outline or a hole encloses nothing; give at least three corners that are not in line")
    with np.errstate(all="ignore"):
        area, y, z, iy, iz, iyz = inertias([Outline(ring, -1.0 if index else 1.0) for index, ring in enumerate(rings)])
    if not (area > 0 and iy > 0 and iz > 0):
        raise ModelError("the outline crosses itself, or its holes fill it; list the corners in order round it")
    rings, size = [[(float(a - y), float(b - z)) for a, b in ring] for ring in rings], math.sqrt((iy + iz) / area)
    torsion, constant, ys, zs, *omegas = _torsion([(np.array(ring) / size).round(10).tolist() for ring in rings])
    numbers = {"A": area, "Iy": iy, "Iz": iz, "J": torsion * size**4, "Cw": constant * size**6}
    numbers |= {name: value * size * (abs(value) > _NOISE) for name, value in (("ys", ys), ("zs", zs))}
    numbers |= {"Iyz": iyz} if abs(iyz) > 1e-9 * math.sqrt(iy * iz) else {}
    for name, corners in _fibres(rings[0]).items():
        y, z, omega = np.mean([(*rings[0][corner], omegas[corner] * size**2) for corner in corners], axis=0)
        numbers |= {f"{name}:y": y, f"{name}:z": z, f"{name}:omega": omega, f"{name}:share": 1.0}
    outlines = tuple(Outline(ring, -1.0 if index else 1.0) for index, ring in enumerate(rings))
    numbers |= zip(("y·r²", "z·r²"), third_moments(outlines))
    return {name: float(value) for name, value in numbers.items()}, outlines


def _distinct(ring: Sequence[Point]) -> list[Point]:
    return [point for point, before in zip(ring, [None, *ring]) if point != before][
        : -1 if ring[0] == ring[-1] else None
    ]


def _fibres(ring: list[Point]) -> dict[str, list[int]]:
    """The corners whose mean is each fibre: the usual six, and any other that may be the worst."""
    from scipy.spatial import ConvexHull

    points = np.array(ring) / np.ptp(ring, axis=0)
    named: dict[str, list[int]] = {}
    for name, direction in _DIRECTIONS.items():
        # A corner belongs to the top or the bottom first, and only then to a side.
        reach = points @ np.multiply(direction, (1e-3, 1))
        named[name] = [int(corner) for corner in np.flatnonzero(reach > reach.max() - 1e-9)]
    taken = [corners[0] for corners in named.values() if len(corners) == 1]
    return named | {
        f"p{corner + 1}": [corner] for corner in sorted(map(int, ConvexHull(points).vertices)) if corner not in taken
    }


def _cache_folder() -> Path:
    home = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(os.environ.get("SPACEBEAM_CACHE") or Path(home or os.path.expanduser("~/.cache")) / "spacebeam")


def _torsion(rings: list[list[list[float]]]) -> list[float]:
    """J, Cw, the shear centre, and ω at each corner of the outline. A cache that cannot be used is passed over."""
    path = _cache_folder() / f"{hashlib.sha256(json.dumps([_METHOD, rings]).encode()).hexdigest()}.json"
    with suppress(OSError, ValueError, TypeError):
        kept = [float(value) for value in json.loads(path.read_text())]
        if len(kept) == 4 + len(rings[0]) and np.isfinite(kept).all() and kept[0] > 0:
            return kept
    found = _by_finite_elements(rings)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary = path.with_suffix(f".{os.getpid()}.tmp")
        temporary.write_text(json.dumps(found))
        temporary.replace(path)
    return found


def _by_finite_elements(rings: list[list[list[float]]]) -> list[float]:
    if find_spec("sectionproperties") is None:
        raise ModelError(
            "a polygon needs sectionproperties; install it with `pip install sectionproperties`, "
            'or install spacebeam with its extra: `pip install ".[polygons]"` in its folder'
        )
    from sectionproperties.analysis.section import Section
    from sectionproperties.pre.geometry import Geometry
    from shapely import Polygon

    shape = Polygon(rings[0], rings[1:])
    if not shape.is_valid:
        raise ModelError("the outline crosses itself, or a hole is not inside it; list the corners in order round each")
    if shape.length**2 / shape.area > _MOST_NODES or shape.minimum_clearance < 1e-5:
        raise ModelError("the polygon has a wall or an edge too fine to mesh; simplify it, or give `J` and `Cw` alone")
    with np.errstate(all="ignore"):
        section = Section(Geometry(shape).create_mesh(shape.area / _ELEMENTS))
        section.calculate_geometric_properties()
        section.calculate_warping_properties()
    nodes, (ys, zs) = np.array(section.mesh["vertices"]), section.get_sc_t()
    # Its warping function is about the centroid, and has the other sign.
    omega = -np.array(section.section_props.omega) - ys * nodes[:, 1] + zs * nodes[:, 0]
    # In a six-noded triangle, the mean of the three mid-side nodes is the element's mean.
    triangles = np.array(section.mesh["triangles"])
    sides = nodes[triangles[:, 1:3]] - nodes[triangles[:, :1]]
    omega -= np.average(omega[triangles[:, 3:]].mean(axis=1), weights=np.abs(np.linalg.det(sides)))
    corners = [np.linalg.norm(nodes - corner, axis=1).argmin() for corner in rings[0]]
    return [float(value) for value in (section.get_j(), max(section.get_gamma(), 0.0), ys, zs, *omega[corners])]
