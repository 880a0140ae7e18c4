"""Three-component vectors as tuples: for one vector at a time they are much faster than arrays."""

import math
from collections.abc import Sequence

Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]

ZERO: Vector = (0.0, 0.0, 0.0)
GLOBAL_AXES: Axes = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
UP = GLOBAL_AXES[2]
DOWN: Vector = (0.0, 0.0, -1.0)


def plus(a: Sequence[float], b: Sequence[float], times: float = 1.0) -> Vector:
    return (a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2])


def minus(a: Sequence[float], b: Sequence[float]) -> Vector:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def scaled(a: Sequence[float], factor: float) -> Vector:
    return (a[0] * factor, a[1] * factor, a[2] * factor)


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def norm(a: Sequence[float]) -> float:
    return math.hypot(*a)


def unit(a: Sequence[float]) -> Vector:
    length = norm(a)
    return (a[0] / length, a[1] / length, a[2] / length)


def rotated(a: Vector, rotation: Vector) -> Vector:
    """`a` turned about the vector `rotation`, whose length is the angle in radians."""
    angle = norm(rotation)
    if angle == 0:
        return a
    axis = unit(rotation)
    across = cross(axis, a)
    return plus(plus(a, across, math.sin(angle)), cross(axis, across), 2 * math.sin(angle / 2) ** 2)


def cos_sin(degrees: float) -> tuple[float, float]:
    """Exact at right angles, where `math.cos` would leave 6e-17."""
    quarters, rest = divmod(degrees, 90)
    cos, sin = math.cos(math.radians(rest)), math.sin(math.radians(rest))
    return ((cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos))[int(quarters) % 4]
