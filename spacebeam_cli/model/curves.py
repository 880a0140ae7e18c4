"""The axis of a span. A line, an arc and a helix are one curve: a frame that turns at a constant rate."""

import math
from typing import NamedTuple

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.vectors import (
    GLOBAL_AXES,
    UP,
    ZERO,
    Axes,
    Vector,
    cos_sin,
    cross,
    dot,
    minus,
    norm,
    plus,
    rotated,
    scaled,
    unit,
)

VERTICAL = 1e-9
ROUNDING_KINK = 1 / 2000
RADIUS_TOLERANCE = 1e-3
SWEEP_TOLERANCE = math.radians(0.5)


class Curve(NamedTuple):
    length: float
    axes: Axes  # local x, y and z at mid-length
    turn: Vector = ZERO  # along the curve's axis, in radians for each unit of length

    @property
    def sweep(self) -> float:
        return norm(self.turn) * self.length

    def axes_at(self, fraction: float) -> Axes:
        if self.turn == ZERO:
            return self.axes
        rotation = scaled(self.turn, (fraction - 0.5) * self.length)
        x, y, z = (rotated(axis, rotation) for axis in self.axes)
        return x, y, z

    def rolled(self, degrees: float) -> "Curve":
        cos, sin = cos_sin(degrees)
        x, y, z = self.axes
        return self._replace(axes=(x, plus(scaled(y, cos), z, sin), plus(scaled(z, cos), y, -sin)))


def axes_along(direction: Vector) -> Axes:
    x = unit(direction)
    if math.hypot(x[0], x[1]) > VERTICAL:
        y = unit(cross(UP, x))
        return x, y, cross(x, y)
    z = unit(cross(x, GLOBAL_AXES[1]))
    return x, cross(z, x), z


def line(start: Vector, end: Vector) -> Curve:
    chord = minus(end, start)
    return Curve(norm(chord), axes_along(chord))


def arc(start: Vector, through: Vector, end: Vector) -> Curve:
    first, second, chord = minus(through, start), minus(end, through), minus(end, start)
    normal = cross(first, second)
    in_line = 1e-12 if dot(first, second) > 0 else 1e-6
    if norm(normal) <= in_line * norm(first) * norm(second):
        raise ModelError(
            "`through` is in line with the span's ends, so no arc passes through the three points; "
            "move it off the line, or leave it out for a straight span"
        )
    half_sweep = math.atan2(norm(normal), dot(first, second))
    length = norm(chord) * half_sweep / math.sin(half_sweep)
    return Curve(length, axes_along(chord), scaled(unit(normal), 2 * half_sweep / length))


def helix(start: Vector, end: Vector, center: tuple[float, float], degrees: float | None) -> Curve:
    """The arc or helix about a vertical axis. The centre moves slightly so that both ends are met exactly."""
    spokes = [(point[0] - center[0], point[1] - center[1], 0.0) for point in (start, end)]
    radius, other_radius = map(norm, spokes)
    if min(radius, other_radius) == 0 or abs(radius - other_radius) > RADIUS_TOLERANCE * max(radius, other_radius):
        raise ModelError(
            f"the ends are {radius:.6g} and {other_radius:.6g} from the centre, so no arc joins them; "
            "correct `center` or the joints until the radii agree to 0.1%"
        )
    chord = minus(end, start)
    plan = (chord[0], chord[1], 0.0)
    if degrees is not None and abs(degrees) > 180 and norm(plan) <= 2 * RADIUS_TOLERANCE * radius:
        return _whole_turns(chord, spokes[0], degrees)
    if norm(plan) == 0:
        raise ModelError("the ends lie one above the other; give `sweep: 360` or another whole number of turns")
    centre_to_the_left = cross(spokes[0], unit(plan))[2]
    shorter = math.copysign(2 * math.atan2(norm(plan) / 2, abs(centre_to_the_left)), centre_to_the_left)
    sweep = _chosen_sweep(shorter, degrees)
    if abs(sweep) > math.pi and abs(dot(plus(spokes[0], plan, 0.5), unit(plan))) > 0.01 * radius:
        raise ModelError("the ends are too close in plan to fix the centre; give their coordinates to more digits")
    tangent = plus(scaled(plan, (sweep / 2) / math.sin(sweep / 2)), UP, chord[2])
    return Curve(norm(tangent), axes_along(tangent), scaled(UP, sweep / norm(tangent)))


def _chosen_sweep(shorter: float, degrees: float | None) -> float:
    if degrees is None:
        if math.pi - abs(shorter) < 2 * RADIUS_TOLERANCE:
            raise ModelError("a half circle can go either way; add `sweep: 180` (anticlockwise) or `sweep: -180`")
        return shorter
    sweep = shorter + math.tau * round((math.radians(degrees) - shorter) / math.tau)
    if abs(sweep - math.radians(degrees)) > SWEEP_TOLERANCE:
        anticlockwise = math.degrees(shorter) % 360
        raise ModelError(
            f"a sweep of {degrees:g} degrees does not reach the end joint; "
            f"write {anticlockwise:.6g} or {anticlockwise - 360:.6g}, plus any whole turns"
        )
    return sweep


def _whole_turns(chord: Vector, spoke: Vector, degrees: float) -> Curve:
    turns = round(degrees / 360)
    sweep = _chosen_sweep(0.0, degrees)
    if math.hypot(chord[0], chord[1]) > 0.01 * abs(chord[2]):
        raise ModelError("a whole turn must rise to a joint straight above or below; split a ring into two spans")
    # With rounded coordinates the axis leans a little, so that the helix ends exactly at the joint.
    axis = scaled(unit(chord), math.copysign(1.0, chord[2]))
    tangent = plus(chord, cross(axis, spoke), sweep * (-1) ** turns)
    return Curve(norm(tangent), axes_along(tangent), scaled(axis, sweep / norm(tangent)))
