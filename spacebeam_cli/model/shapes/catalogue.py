"""The shapes by name, with their areas, inertias and torsion constants."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.shapes import drawings
from spacebeam_cli.model.shapes.drawings import Drawing, Slab
from spacebeam_cli.model.shapes.outlines import Number, inertias

Properties = dict[str, Number]

_SUM_OF_ODD_INVERSE_FIFTH_POWERS = 1.0045237627951396


def rectangle(width: Number, depth: Number) -> Properties:
    long, short = np.maximum(width, depth), np.minimum(width, depth)
    # Saint-Venant's series of tanh(nπ·long/2short)/n⁵. Summing 1 − tanh instead reaches round-off in six terms.
    series = _SUM_OF_ODD_INVERSE_FIFTH_POWERS - sum(
        (1 - np.tanh(n * np.pi * long / (2 * short))) / n**5 for n in range(1, 13, 2)
    )
    torsion = long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series)
    return {"A": width * depth, "Iy": width * depth**3 / 12, "Iz": depth * width**3 / 12, "J": torsion}


def pipe(diameter: Number, thickness: Number) -> Properties:
    area = np.pi * thickness * (diameter - thickness)
    inertia = area * (diameter**2 + (diameter - 2 * thickness) ** 2) / 16
    return {"A": area, "Iy": inertia, "Iz": inertia, "J": 2 * inertia}


def circle(diameter: Number) -> Properties:
    return pipe(diameter, diameter / 2)


def box(width: Number, depth: Number, flange: Number, web: Number) -> Properties:
    inner_width, inner_depth = width - 2 * web, depth - 2 * flange
    mid_width, mid_depth = width - web, depth - flange
    return {
        "A": width * depth - inner_width * inner_depth,
        "Iy": (width * depth**3 - inner_width * inner_depth**3) / 12,
        "Iz": (depth * width**3 - inner_depth * inner_width**3) / 12,
        "J": 2 * (mid_width * mid_depth) ** 2 / (mid_width / flange + mid_depth / web),  # Bredt
    }


def i_section(width: Number, depth: Number, flange: Number, web: Number) -> Properties:
    clear_depth = depth - 2 * flange
    return {
        "A": 2 * width * flange + clear_depth * web,
        "Iy": (width * depth**3 - (width - web) * clear_depth**3) / 12,
        "Iz": (2 * flange * width**3 + clear_depth * web**3) / 12,
        "J": (2 * width * flange**3 + clear_depth * web**3) / 3,
    }


def _plate(width: Number, thickness: Number) -> Number:
    return rectangle(width, thickness)["J"]


def _tee_junction(flange: Number, web: Number, fillet: Number) -> Number:
    """What a web adds to J where it meets a flange (El Darwish and Johnston 1965), from the circle inscribed there."""
    ratio, rounding = np.minimum(web / flange, 1.2), fillet / flange
    factor = -0.042 + 0.2204 * ratio + 0.1355 * rounding - 0.0865 * ratio * rounding - 0.0725 * ratio**2
    web = ratio * flange
    return np.maximum(factor, 0) * (((flange + fillet) ** 2 + web * (fillet + web / 4)) / (2 * fillet + flange)) ** 4


def _girder_torsion(
    depth: Number, web: Number, flanges: tuple[tuple[Number, Number], ...], fillet: Number = 0.0
) -> Number:
    clear_depth = depth - sum(thickness for _, thickness in flanges)
    return clear_depth * web**3 / 3 + sum(_plate(*flange) + _tee_junction(flange[1], web, fillet) for flange in flanges)


def _tee_torsion(width: Number, depth: Number, flange: Number, web: Number) -> Number:
    """Where the stem is the thicker, it runs through, and the flange makes a junction on each side."""
    thin_stem = _girder_torsion(depth, web, ((width, flange),)) - 0.105 * web**4
    outstands = (width - web) * flange**3 / 3 - 0.21 * flange**4
    return np.where(web <= flange, thin_stem, _plate(depth, web) + outstands + 2 * _corner(web, flange, 0.0))


def _corner(flange: Number, web: Number, fillet: Number) -> Number:
    """The same for a web at the flange's end."""
    ratio, rounding = np.minimum(web / flange, 1.2), fillet / flange
    factor = -0.0908 + 0.2621 * ratio + 0.1231 * rounding - 0.0752 * ratio * rounding - 0.0945 * ratio**2
    web = ratio * flange
    circle = 2 * (3 * fillet + web + flange - np.sqrt(2 * (2 * fillet + web) * (2 * fillet + flange)))
    return np.maximum(factor, 0) * circle**4


def _channel_torsion(width: Number, depth: Number, flange: Number, web: Number, fillet: Number = 0.0) -> Number:
    thin_web = 2 * (_plate(width, flange) + _corner(flange, web, fillet)) + (depth - 2 * flange) * web**3 / 3
    outstands = (width - web) * flange**3 / 3 - 0.105 * flange**4
    return np.where(web <= flange, thin_web, _plate(depth, web) + 2 * (outstands + _corner(web, flange, fillet)))


def _box_girder_torsion(*dimensions: Number) -> Number:
    walls = drawings.box_girder_walls(*dimensions)[0]
    return walls.bredt + walls.open_torsion


def _hollow_torsion(width: Number, depth: Number, thickness: Number, outer: Number, inner: Number) -> Number:
    """Bredt's, on the rounded mid-line, and the wall's own."""
    radius = (outer + inner) / 2
    perimeter = 2 * (width + depth - 2 * thickness) - 2 * radius * (4 - np.pi)
    enclosed = (width - thickness) * (depth - thickness) - radius**2 * (4 - np.pi)
    return 4 * enclosed**2 * thickness / perimeter + perimeter * thickness**3 / 3


Limit = tuple[str, Callable[[Mapping[str, float]], float], str]  # a dimension, the most that it may be, and why


class Shape(NamedTuple):
    dimensions: tuple[str, ...]
    drawing: Callable[..., Drawing]
    closed_form: Callable[..., Properties] | None = None  # A, Iy, Iz and J
    torsion: Callable[..., Number] | None = None  # J, where the rest comes from the drawing
    limits: tuple[Limit, ...] = ()
    is_open: bool = False
    takes_slab: bool = False


def _walls(count: int, wall: str, overall: str) -> Limit:
    return wall, lambda given: given[overall] / count, f"too thick for the {overall}"


_PLATES, _FLANGES = ("width", "depth", "flange", "web"), ("top_flange", "bottom_flange")
_FLANGES_FIT: Limit = (
    "top_flange",
    lambda given: 0.99 * given["depth"] - given["bottom_flange"],
    "too thick for the depth",
)
_OPEN_LIMITS = _walls(2, "flange", "depth"), _walls(1, "web", "width")
SHAPES = {
    "rectangle": Shape(("width", "depth"), drawings.rectangle, rectangle),
    "circle": Shape(("diameter",), lambda diameter: drawings.pipe(diameter, diameter / 2), circle),
    "pipe": Shape(("diameter", "thickness"), drawings.pipe, pipe, limits=(_walls(2, "thickness", "diameter"),)),
    "box": Shape(_PLATES, drawings.tube, box, limits=(_walls(2, "flange", "depth"), _walls(2, "web", "width"))),
    "I": Shape(
        _PLATES,
        lambda b, d, tf, tw, **slab: drawings.girder(d, tw, (b, tf), (b, tf), **slab),
        i_section,
        limits=_OPEN_LIMITS,
        is_open=True,
        takes_slab=True,
    ),
    "plate_girder": Shape(
        ("depth", "web", "top_width", "top_flange", "bottom_width", "bottom_flange"),
        lambda d, tw, bt, tt, bb, tb, **slab: drawings.girder(d, tw, (bt, tt), (bb, tb), **slab),
        torsion=lambda d, tw, bt, tt, bb, tb: _girder_torsion(d, tw, ((bt, tt), (bb, tb))),
        limits=(_FLANGES_FIT, _walls(1, "web", "top_width"), _walls(1, "web", "bottom_width")),
        is_open=True,
        takes_slab=True,
    ),
    "channel": Shape(
        _PLATES,
        drawings.channel,
        torsion=_channel_torsion,
        limits=(_walls(3, "flange", "depth"), _walls(2, "web", "width")),
        is_open=True,
    ),
    "tee": Shape(
        _PLATES,
        drawings.tee,
        torsion=_tee_torsion,
        limits=(_walls(1, "flange", "depth"), _OPEN_LIMITS[1]),
        is_open=True,
    ),
    "box_girder": Shape(
        ("width", "depth", "top_width", "bottom_width", *_FLANGES, "web"),
        drawings.box_girder,
        torsion=_box_girder_torsion,
        limits=(
            _FLANGES_FIT,
            ("top_width", lambda given: given["width"], "more than the `width` of the deck"),
            _walls(3, "web", "top_width"),
            _walls(3, "web", "bottom_width"),
        ),
    ),
}
# The shapes of profiles, which a model cannot name.
ROLLED = {
    "rolled I": Shape(
        (*_PLATES, "fillet"),
        lambda b, d, tf, tw, r, **slab: drawings.girder(d, tw, (b, tf), (b, tf), r, **slab),
        torsion=lambda b, d, tf, tw, r: _girder_torsion(d, tw, ((b, tf), (b, tf)), r),
        is_open=True,
        takes_slab=True,
    ),
    "rolled channel": Shape((*_PLATES, "fillet"), drawings.channel, torsion=_channel_torsion, is_open=True),
    "hollow": Shape(
        ("width", "depth", "thickness", "outer_radius", "inner_radius"),
        lambda b, d, t, *radii: drawings.tube(b, d, t, t, *radii),
        torsion=_hollow_torsion,
    ),
}
ALL_SHAPES = SHAPES | ROLLED


def drawing_of(shape: str, numbers: Mapping[str, Number]) -> Drawing:
    slab = {"slab": Slab(*(numbers[f"slab {key}"] for key in Slab._fields))} if "slab width" in numbers else {}
    return ALL_SHAPES[shape].drawing(*(numbers[name] for name in ALL_SHAPES[shape].dimensions), **slab)


def properties_of(shape: str, numbers: Mapping[str, Number], with_warping: bool) -> Properties:
    """A, Iy, Iz and J; where it has them, Cw and its shear centre ys, zs; and its centroid yc, zc in its drawing."""
    own, has_slab = ALL_SHAPES[shape], "slab width" in numbers
    dimensions = [numbers[name] for name in own.dimensions]
    found = own.closed_form(*dimensions) if own.closed_form else {"J": own.torsion and own.torsion(*dimensions)}
    if own.closed_form and not (has_slab or with_warping):
        return found
    drawing = drawing_of(shape, numbers)
    area, y, z, iy, iz, _ = inertias(drawing.outlines)
    steel = inertias(drawing.outlines[:1]).area if has_slab else area
    if has_slab or not own.closed_form:
        found |= {"A": area, "Iy": iy, "Iz": iz}
    if drawing.warping_constant is not None:
        found["Cw"] = drawing.warping_constant
    if has_slab:
        found["J"] = found["J"] + _plate(numbers["slab width"], numbers["slab depth"]) / numbers["slab modular_ratio"]
        if "unit_weight" in numbers:
            slab_weight = numbers["slab width"] * numbers["slab depth"] * numbers["slab unit_weight"]
            found["weight"] = steel * numbers["unit_weight"] + slab_weight
    else:
        # A catalogue's figures allow for sloping flanges and for digits that its dimensions leave out.
        found = {name: value * numbers.get(f"listed {name}", 1.0) for name, value in found.items()}
    size, (ys, zs) = np.sqrt((iy + iz) / area), drawing.shear_centre or (y, z)
    y, ys = numbers.get("listed yc", y), numbers.get("listed ys", ys)
    offsets = {"yc": y, "zc": z, "ys": ys - y, "zs": zs - z}
    return found | {name: np.where(np.abs(value) > 1e-11 * size, value, 0.0) for name, value in offsets.items()}
