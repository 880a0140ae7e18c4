"""The area and inertias of polygons. Every coordinate may be an array, along a tapered span."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

Number = Any  # a float, or an array of them along a tapered span
Point = tuple[Number, Number]  # y and z

_ARC_STEPS = 16


class Outline(NamedTuple):
    points: Sequence[Point]  # in either direction
    weight: Number = 1.0  # −1 for a hole, and 1/n for another material


class Inertias(NamedTuple):
    area: Number
    y: Number  # of the centroid
    z: Number
    iy: Number
    iz: Number
    iyz: Number


def inertias(outlines: Sequence[Outline]) -> Inertias:
    """By Green's theorem."""
    total: list[Number] = [0.0] * 6
    for points, weight in outlines:
        flat = np.array(np.broadcast_arrays(*(value for point in points for value in point), weight), float)
        y, z, next_y, next_z = (
            flat[:-1:2],
            flat[1::2],
            np.roll(flat[:-1:2], -1, axis=0),
            np.roll(flat[1::2], -1, axis=0),
        )
        twice = y * next_z - next_y * z
        terms = [
            np.full(y.shape, 1 / 2),
            (y + next_y) / 6,
            (z + next_z) / 6,
            (z**2 + z * next_z + next_z**2) / 12,
            (y**2 + y * next_y + next_y**2) / 12,
            (2 * y * z + y * next_z + next_y * z + 2 * next_y * next_z) / 24,
        ]
        sums = (np.array(terms) * twice).sum(axis=1) * np.sign(twice.sum(axis=0)) * flat[-1]
        total = [one + other for one, other in zip(sums, total)]
    area, first_y, first_z, iy, iz, iyz = total
    y, z = first_y / area, first_z / area
    return Inertias(area, y, z, iy - area * z**2, iz - area * y**2, iyz - area * y * z)


def third_moments(outlines: Sequence[Outline]) -> tuple[Number, Number]:
    """∫ y·r² dA and ∫ z·r² dA, about the centroid."""
    centroid, total = inertias(outlines)[1:3], [0.0, 0.0]
    for points, weight in outlines:
        flat = np.array(
            np.broadcast_arrays(*(value - own for point in points for value, own in zip(point, centroid))), float
        )
        first = np.array([flat[::2], flat[1::2]])
        last = np.roll(first, -1, axis=1)
        twice, across = first[0] * last[1] - last[0] * first[1], (first * last).sum(axis=0)
        near, far = (first**2).sum(axis=0), (last**2).sum(axis=0)
        terms = (first * (3 * near + 2 * across + far) + last * (3 * far + 2 * across + near)) / 60
        total = [
            old + (twice * new).sum(axis=0) * np.sign(twice.sum(axis=0)) * weight for old, new in zip(total, terms)
        ]
    return total[0], total[1]


def mirrored(left_half: Sequence[Point]) -> list[Point]:
    return [*left_half, *((-y, z) for y, z in left_half[::-1])]


def box(width: Number, bottom: Number, top: Number) -> list[Point]:
    return mirrored([(width / 2, bottom), (width / 2, top)])


def rounded(corner: Point, radius: Number, before: Point, after: Point) -> list[Point]:
    """A right-angled corner as an arc. `before` and `after` are unit vectors from the corner along its two sides."""
    if not np.any(radius):
        return [corner]
    angles = np.linspace(0, np.pi / 2, _ARC_STEPS + 1)
    return [
        (corner[0] + radius * (a * before[0] + b * after[0]), corner[1] + radius * (a * before[1] + b * after[1]))
        for a, b in zip(1 - np.sin(angles), 1 - np.cos(angles))
    ]
