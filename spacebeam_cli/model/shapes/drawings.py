"""Each shape's outline and walls, with the points at which its stresses are found."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.shapes.outlines import Number, Outline, Point, box, mirrored, rounded
from spacebeam_cli.model.shapes.thin_walls import ThinWalls, Wall

_LEFT, _RIGHT, _UP, _DOWN = (1, 0), (-1, 0), (0, 1), (0, -1)
_ROUND_POINTS = 24
_BY_ANGLE = {0: "left", 45: "top_left", 90: "top", 135: "top_right", 180: "right", 225: "bottom_right", 270: "bottom"}
_CATALAN = 0.915965594177219


class Fibre(NamedTuple):
    y: Number
    z: Number
    omega: Number = 0.0
    share: Number = 1.0  # of the stress in the transformed section


class ShearPoint(NamedTuple):
    """The stress on a face under a unit of each force; positive the way that a positive torque shears that face."""

    vy: Number
    vz: Number
    twist: Number  # times Tsv/J
    tw: Number = 0.0


class Drawing(NamedTuple):
    """In any axes parallel to y and z."""

    outlines: Sequence[Outline]
    fibres: Mapping[str, Fibre]
    shear_points: Callable[[], Mapping[str, ShearPoint]]
    shear_centre: Point | None = None  # the centroid, by default
    warping_constant: Number | None = None


class Slab(NamedTuple):
    width: Number
    depth: Number
    haunch: Number
    modular_ratio: Number


def _six(top: Point, bottom: Point, omegas: Sequence[Number] = (0.0, 0.0)) -> dict[str, Fibre]:
    """Of a section symmetric about z, from its left corners."""
    return {
        f"{name}{side}": Fibre(sign * y, z, sign * omega)
        for name, (y, z), omega in zip(("top", "bottom"), (top, bottom), omegas)
        for side, sign in (("", 0), ("_left", 1), ("_right", -1))
    }


def _on_walls(
    walls: ThinWalls, warping_constant: Number, places: Mapping[str, tuple[int, Number, int]]
) -> Callable[[], dict[str, ShearPoint]]:
    """A place is a wall, a fraction of it, and 1 for the face on its right as it runs from y towards z, or else −1."""

    def point(wall: int, fraction: Number, side: int) -> ShearPoint:
        vy, vz, tw = (side * one for one in walls.shear_stresses(wall, fraction, warping_constant))
        own = walls.walls[wall]
        return ShearPoint(vy, vz, own.thickness + side * own.in_cell * walls.cell_flow / own.thickness, tw)

    return lambda: {name: point(*place) for name, place in places.items()}


def _flange_faces(name: str, wall: int, outer_side: int) -> dict[str, tuple[int, Number, int]]:
    """Where it leaves the web."""
    return {name: (wall, 0.0, outer_side), f"{name}_inner": (wall, 0.0, -outer_side)}


def _web_faces(walls: ThinWalls, wall: int) -> dict[str, tuple[int, Number, int]]:
    """Of a web that runs upwards, at the level of the centroid."""
    return {name: (wall, walls.at_centroid_level(wall), side) for name, side in (("left", 1), ("right", -1))}


def rectangle(width: Number, depth: Number) -> Drawing:
    def twist(side: Number, other: Number) -> Number:
        """Saint-Venant's series for the middle of a side, in whichever form converges fast."""
        ratio, odd = np.minimum(np.maximum(side / other, other / side), 30), range(1, 26, 2)
        long = 1 - 8 / np.pi**2 * sum(
            2 * np.exp(-n * np.pi * ratio / 2) / (1 + np.exp(-n * np.pi * ratio)) / n**2 for n in odd
        )
        short = _CATALAN - sum((-1) ** (n // 2) * (1 - np.tanh(n * np.pi * ratio / 2)) / n**2 for n in odd)
        return np.where(side >= other, other * long, side * 8 / np.pi**2 * short)

    def points() -> dict[str, ShearPoint]:
        peak, at_sides, at_top = 1.5 / (width * depth), twist(depth, width), twist(width, depth)
        return {
            "left": ShearPoint(0.0, peak, at_sides),
            "right": ShearPoint(0.0, -peak, at_sides),
            "top": ShearPoint(-peak, 0.0, at_top),
            "bottom": ShearPoint(peak, 0.0, at_top),
        }

    return Drawing(
        [Outline(box(width, -depth / 2, depth / 2))], _six((width / 2, depth / 2), (width / 2, -depth / 2)), points
    )


def pipe(diameter: Number, thickness: Number) -> Drawing:
    outer, inner = diameter / 2, diameter / 2 - thickness
    angles = np.linspace(0, 2 * np.pi, 96, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]).round(15).tolist()
    names = [
        (_BY_ANGLE | {315: "bottom_left"}).get(angle, f"{angle}deg") for angle in range(0, 360, 360 // _ROUND_POINTS)
    ]
    places = dict(zip(names, circle[:: len(circle) // _ROUND_POINTS]))
    peak = 4 / 3 * (outer**2 + outer * inner + inner**2) / (np.pi * (outer**4 - inner**4))
    return Drawing(
        [
            Outline([(radius * y, radius * z) for y, z in circle], weight)
            for radius, weight in ((outer, 1), (inner, -1))
        ],
        {name: Fibre(outer * y, outer * z) for name, (y, z) in places.items()},
        lambda: {name: ShearPoint(-peak * z, peak * y, outer) for name, (y, z) in places.items()},
        warping_constant=0.0,
    )


def tube(
    width: Number, depth: Number, flange: Number, web: Number, outer: Number = 0.0, inner: Number = 0.0
) -> Drawing:
    """`outer` and `inner` are the radii of its corners."""

    def outline(y: Number, z: Number, radius: Number) -> list[Point]:
        return mirrored([*rounded((y, -z), radius, _RIGHT, _UP), *rounded((y, z), radius, _DOWN, _RIGHT)])

    y, z = (width - web) / 2, (depth - flange) / 2
    corners = ((y, z), web), ((-y, z), flange), ((-y, -z), web), ((y, -z), flange)
    walls = ThinWalls((y, -z), [Wall(start, *wall, in_cell=True) for start, wall in enumerate(corners)])
    places = {name: (wall, 0.5, 1) for wall, name in enumerate(("left", "top", "right", "bottom"))}
    return Drawing(
        [
            Outline(outline(width / 2, depth / 2, outer)),
            Outline(outline(width / 2 - web, depth / 2 - flange, inner), -1),
        ],
        _six((width / 2, depth / 2), (width / 2, -depth / 2), (walls.omega[1], walls.omega[0])),
        _on_walls(walls, np.inf, places),
        warping_constant=walls.warping_constant,
    )


def girder(
    depth: Number, web: Number, top: Point, bottom: Point, fillet: Number = 0.0, slab: Slab | None = None
) -> Drawing:
    """An I, whose flanges are each a width and a thickness. A slab is joined to it along the web's line."""
    (top_width, top_flange), (bottom_width, bottom_flange) = top, bottom
    low, high, under_top = bottom_flange / 2, depth - top_flange / 2, depth - top_flange
    half = [
        (bottom_width / 2, 0.0),
        (bottom_width / 2, bottom_flange),
        *rounded((web / 2, bottom_flange), fillet, _LEFT, _UP),
    ]
    half += [*rounded((web / 2, under_top), fillet, _DOWN, _LEFT), (top_width / 2, under_top), (top_width / 2, depth)]
    outlines = [Outline(mirrored(half))]
    plates = [Wall(0, (0.0, high), web)]
    plates += [Wall(1, (side * top_width / 2, high), top_flange) for side in (1, -1)]
    plates += [Wall(0, (side * bottom_width / 2, low), bottom_flange) for side in (1, -1)]
    if slab:
        soffit, share = depth + slab.haunch, 1 / slab.modular_ratio
        outlines.append(Outline(box(slab.width, soffit, soffit + slab.depth), share))
        plates.append(Wall(1, (0.0, soffit + slab.depth / 2), web, weight=0.0))
        plates += [Wall(6, (side * slab.width / 2, soffit + slab.depth / 2), slab.depth, share) for side in (1, -1)]
    walls = ThinWalls((0.0, low), plates)
    fibres = _six((top_width / 2, depth), (bottom_width / 2, 0.0), (walls.omega[2], walls.omega[4]))
    if slab:
        fibres |= {
            "slab_top": Fibre(0.0, soffit + slab.depth, 0.0, share),
            "slab_bottom": Fibre(0.0, soffit, 0.0, share),
        }
    constant = walls.warping_constant + (walls.warping_through_walls if slab else 0.0)
    places = _web_faces(walls, 0) | _flange_faces("top_left", 1, -1) | _flange_faces("top_right", 2, 1)
    places |= _flange_faces("bottom_left", 3, 1) | _flange_faces("bottom_right", 4, -1)
    return Drawing(outlines, fibres, _on_walls(walls, constant, places), (0.0, walls.shear_centre[1]), constant)


def channel(width: Number, depth: Number, flange: Number, web: Number, fillet: Number = 0.0) -> Drawing:
    """The back of its web is on the left, at y = 0."""
    inside, middle = depth / 2 - flange, (depth - flange) / 2
    upper = [(0.0, depth / 2), (-width, depth / 2), (-width, inside), *rounded((-web, inside), fillet, _RIGHT, _DOWN)]
    plates = [Wall(0, (-web / 2, middle), web), Wall(1, (-width, middle), flange), Wall(0, (-width, -middle), flange)]
    walls = ThinWalls((-web / 2, -middle), plates)
    fibres = {}
    for name, z, heel, toe in (("top", depth / 2, 1, 2), ("bottom", -depth / 2, 0, 3)):
        for side, share in (("", 0.5), ("_left", 0.0), ("_right", 1.0)):
            along = (share * width - web / 2) / (width - web / 2)
            omega = walls.omega[heel] + (walls.omega[toe] - walls.omega[heel]) * np.maximum(along, 0)
            fibres[name + side] = Fibre(-share * width, z, omega)
    constant = walls.warping_constant + walls.warping_through_walls
    places = _web_faces(walls, 0) | _flange_faces("top_left", 1, 1) | _flange_faces("bottom_left", 2, -1)
    outline = Outline([*upper, *((y, -z) for y, z in upper[::-1])])
    return Drawing([outline], fibres, _on_walls(walls, constant, places), (walls.shear_centre[0], 0.0), constant)


def tee(width: Number, depth: Number, flange: Number, web: Number) -> Drawing:
    middle = depth - flange / 2
    half = [(web / 2, 0.0), (web / 2, depth - flange), (width / 2, depth - flange), (width / 2, depth)]
    walls = ThinWalls(
        (0.0, 0.0), [Wall(0, (0.0, middle), web), *(Wall(1, (side * width / 2, middle), flange) for side in (1, -1))]
    )
    # The stem's own stiffness across it draws the shear centre down from the flange.
    stem, top = (depth - flange) * web**3, flange * width**3
    drop = stem / (stem + top) * depth / 2
    constant = walls.warping_through_walls - (stem + top) / 12 * drop**2
    places = _web_faces(walls, 0) | _flange_faces("top_left", 1, -1) | _flange_faces("top_right", 2, 1)
    fibres = _six((width / 2, depth), (web / 2, 0.0))
    return Drawing([Outline(mirrored(half))], fibres, _on_walls(walls, np.inf, places), (0.0, middle - drop), constant)


def box_girder_walls(
    width: Number,
    depth: Number,
    top_width: Number,
    bottom_width: Number,
    top_flange: Number,
    bottom_flange: Number,
    web: Number,
) -> tuple[ThinWalls, list[Outline]]:
    """`top_width` is between the webs' outer faces, under the deck."""
    slope = (top_width - bottom_width) / 2 / (depth - top_flange)
    level_web = web * np.hypot(1, slope)

    def web_at(z: Number, inwards: float) -> Point:
        return bottom_width / 2 + slope * z - inwards * level_web, z

    soffit = depth - top_flange
    outside = mirrored([web_at(0.0, 0), web_at(soffit, 0), (width / 2, soffit), (width / 2, depth)])
    (low_y, low_z), (high_y, high_z) = web_at(bottom_flange / 2, 0.5), web_at(depth - top_flange / 2, 0.5)
    corners = (
        ((high_y, high_z), web),
        ((-high_y, high_z), top_flange),
        ((-low_y, low_z), web),
        ((low_y, low_z), bottom_flange),
    )
    plates = [Wall(start, *wall, in_cell=True) for start, wall in enumerate(corners)]
    plates += [Wall(1, (width / 2, high_z), top_flange), Wall(2, (-width / 2, high_z), top_flange)]
    return ThinWalls((low_y, low_z), plates), [
        Outline(outside),
        Outline(mirrored([web_at(bottom_flange, 1), web_at(soffit, 1)]), -1),
    ]


def box_girder(width: Number, depth: Number, top_width: Number, bottom_width: Number, *thicknesses: Number) -> Drawing:
    walls, outlines = box_girder_walls(width, depth, top_width, bottom_width, *thicknesses)
    places = {"left": (0, walls.at_centroid_level(0), 1), "right": (2, walls.at_centroid_level(2), 1)}
    places |= {"top_left": (1, 0.0, 1), "top": (1, 0.5, 1), "top_right": (1, 1.0, 1)}
    places |= {"bottom_right": (3, 0.0, 1), "bottom": (3, 0.5, 1), "bottom_left": (3, 1.0, 1)}
    fibres = _six((width / 2, depth), (bottom_width / 2, 0.0), (walls.omega[5], walls.omega[0]))
    constant = walls.warping_constant + walls.warping_through_walls
    return Drawing(outlines, fibres, _on_walls(walls, constant, places), (0.0, walls.shear_centre[1]), constant)
