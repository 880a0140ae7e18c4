"""Area, inertias and torsion constant of the standard shapes. Width lies along y and depth along z."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

Number = Any  # a float, or an array of them along a tapered span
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


class Shape(NamedTuple):
    dimensions: tuple[str, ...]
    properties: Callable[..., Properties]
    walls: tuple[tuple[int, str, str], ...] = ()  # so many of this thickness must fit in that dimension


_PLATES = ("width", "depth", "flange", "web")
SHAPES = {
    "rectangle": Shape(("width", "depth"), rectangle),
    "circle": Shape(("diameter",), circle),
    "pipe": Shape(("diameter", "thickness"), pipe, ((2, "thickness", "diameter"),)),
    "box": Shape(_PLATES, box, ((2, "flange", "depth"), (2, "web", "width"))),
    "I": Shape(_PLATES, i_section, ((2, "flange", "depth"), (1, "web", "width"))),
}
