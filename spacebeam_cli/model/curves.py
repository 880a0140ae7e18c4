"""The axis of a span. A line, an arc and a helix are a frame that turns at a constant rate; any other is a trace."""

import math
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.trace import Trace, traced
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
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, cross_matrix, inner, least_rotation
from spacebeam_cli.numerics.pieces import Along

VERTICAL = 1e-9
ROUNDING_KINK = 1 / 2000
RADIUS_TOLERANCE = 1e-3
ON_SPAN = 1e-3  # a point this near, as a share of the length, lies on a span
_STRAIGHT = 1e-12
SWEEP_TOLERANCE = math.radians(0.5)


class Curve(NamedTuple):
    length: float
    axes: Axes  # local x, y and z at mid-length
    turn: Vector = ZERO  # along the curve's axis, in radians for each unit of length
    trace: Trace | None = None
    sweep: float = 0.0  # the angle turned, in all

    def axes_at(self, fraction: float) -> Axes:
        if self.trace:
            return _as_axes(self.trace.sample(np.array([fraction]))[0])
        if self.turn == ZERO:
            return self.axes
        rotation = scaled(self.turn, (fraction - 0.5) * self.length)
        x, y, z = (rotated(axis, rotation) for axis in self.axes)
        return x, y, z

    def frames(self, fractions: Array) -> Array:
        """`axes_at` many points."""
        if self.trace:
            return self.trace.sample(fractions)
        axes = np.array(self.axes)
        return np.asarray(helix_places(axes @ self.turn, np.array(self.length), fractions)[1] @ axes)

    def turning(self, fractions: Array) -> Array:
        """The rate at which the axes turn, in global components."""
        if not self.trace:
            return np.tile(self.turn, (len(fractions), 1))
        pieces, series = self.trace.frames
        rates = chebyshev.derivative(series.mT).mT * (2 / self.length / (pieces.end - pieces.start))[:, None, None]
        change = Along(pieces, rates).at(np.zeros(len(fractions), int), fractions).reshape(-1, 3, 3)
        return np.asarray(np.cross(self.frames(fractions), change).sum(axis=1) / 2)

    def in_plan(self, fractions: Array) -> tuple[Array, Array, Array]:
        """The level unit vector along it, its length in plan for a unit of its own, and its curvature to the left."""
        tangent = self.frames(fractions)[:, 0]
        level, speed = tangent * [1, 1, 0], np.maximum(np.hypot(tangent[:, 0], tangent[:, 1]), VERTICAL)
        bend = np.cross(level, np.cross(self.turning(fractions), tangent))[:, 2]
        return level / speed[:, None], speed, bend / speed**3

    def breaks(self) -> Array:
        """The starts of parts that are smooth, and turn little."""
        count = int(self.sweep / 0.6) + 1
        return self.trace.frames.pieces.start if self.trace else np.arange(count) / count

    def points(self, fractions: Array) -> tuple[Array, Array]:
        """The offsets from the start and the tangents, in global components."""
        if self.trace:
            offsets = self.trace.offsets().at(np.zeros(len(fractions), int), fractions)
            return offsets * self.length, self.trace.sample(fractions)[:, 0]
        axes = np.array(self.axes)
        to_end, frames = helix_places(axes @ self.turn, np.array(self.length), np.append(0.0, fractions))
        return (to_end[0] - to_end[1:]) @ axes, frames[1:, 0] @ axes

    def nearest(self, offsets: Array) -> tuple[Array, Array]:
        """For some offsets from the start: the fraction at which the curve comes nearest, and the distance."""
        if not self.sweep:
            fractions = np.clip(offsets @ self.axes[0] / self.length, 0, 1)
            return fractions, np.linalg.norm(offsets - np.outer(fractions * self.length, self.axes[0]), axis=1)
        coarse = np.linspace(0, 1, 16 + int(32 * self.sweep))
        samples = self.points(coarse)[0]
        fractions = coarse[(np.sum(samples**2, axis=1) - 2 * offsets @ samples.T).argmin(axis=1)]
        for _ in range(20):
            points, tangents = self.points(fractions)
            before, fractions = fractions, np.clip(fractions + inner(offsets - points, tangents) / self.length, 0, 1)
            if np.abs(fractions - before).max() < 1e-14:
                break
        return fractions, np.linalg.norm(offsets - points, axis=1)

    def rolled(self, degrees: float) -> "Curve":
        cos, sin = cos_sin(degrees)
        x, y, z = self.axes
        rows = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
        return self._replace(
            axes=(x, plus(scaled(y, cos), z, sin), plus(scaled(z, cos), y, -sin)),
            trace=self.trace and self.trace.transformed(rows, np.eye(3), self.length),
        )

    def part(self, start: float, end: float) -> "Curve":
        if self.trace:
            return following(self.trace.part(start, end))
        return turning(self.length * (end - start), self.axes_at((start + end) / 2), self.turn)

    def fitted(self, chord: Vector) -> "Curve":
        """Turned as little as possible, and stretched, to have this chord."""
        own = self.points(np.ones(1))[0][0]
        stretch, rotation = norm(chord) / norm(own), least_rotation(own / norm(own), np.array(unit(chord)))
        x, y, z = (self.turn @ rotation / stretch).tolist()
        trace = self.trace and self.trace.transformed(np.eye(3), rotation, self.length * stretch)
        return Curve(self.length * stretch, _as_axes(self.axes @ rotation), (x, y, z), trace, self.sweep)


def _as_axes(frame: Array) -> Axes:
    x, y, z = ((a, b, c) for a, b, c in frame.tolist())
    return x, y, z


def turning(length: float, axes: Axes, turn: Vector) -> Curve:
    return Curve(length, axes, turn, None, norm(turn) * length)


def following(trace: Trace) -> Curve:
    axes, sweep = _as_axes(trace.sample(np.array([0.5]))[0]), trace.sweep()
    return Curve(trace.length, axes, ZERO, trace, sweep) if sweep > _STRAIGHT else Curve(trace.length, axes)


def helix_places(turn: Array, length: Array, fraction: Array | float) -> tuple[Array, Array]:
    """The arm from each point to the curve's end, and its frame. These and `turn` are in the axes at mid-length."""
    rate = np.linalg.norm(turn, axis=-1)
    across = cross_matrix(turn / np.where(rate > 0, rate, 1.0)[..., None])
    inward = across @ across

    def from_middle(distance: Array) -> Array:
        # sinc keeps every digit as the radius grows without bound.
        angle = (rate * distance)[..., None]
        sideways, short = np.sin(angle / 2) * np.sinc(angle / (2 * np.pi)), 1 - np.sinc(angle / np.pi)
        return np.asarray(distance[..., None] * (np.eye(3)[0] + sideways * across[..., 0] + short * inward[..., 0]))

    distance = (fraction - 0.5) * length
    angle = (rate * distance)[..., None, None]
    frame = np.eye(3) - np.sin(angle) * across + 2 * np.sin(angle / 2) ** 2 * inward
    return from_middle(np.asarray(length / 2)) - from_middle(distance), frame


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
    return turning(length, axes_along(chord), scaled(unit(normal), 2 * half_sweep / length))


def parabola(start: Vector, through: Vector, end: Vector) -> Curve:
    """With a vertical axis."""
    chord, point = minus(end, start), minus(through, start)
    run = math.hypot(*chord[:2])
    share = (point[0] * chord[0] + point[1] * chord[1]) / run**2 if run > VERTICAL * norm(chord) else 0.0
    if not 1e-6 < share < 1 - 1e-6:
        raise ModelError("a parabola has a vertical axis, so `through` must lie between its ends in plan; move it")
    *aside, rise = plus(point, chord, -share)
    if math.hypot(*aside) > ON_SPAN * run:
        x, y, _ = plus(start, chord, share)
        raise ModelError(
            f"`through` is off the vertical plane of the parabola's ends; give it x = {x:.8g}, y = {y:.8g}"
        )
    bulge = rise / (share * (1 - share))
    if not 1e-12 * run < abs(bulge) < 4e3 * run:
        raise ModelError("`through` is in line with the parabola's ends, or is far too high; correct its level")
    return following(traced(lambda t: np.add(chord, np.outer(bulge * (1 - 2 * t), UP)), (0.0, 1.0)))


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
    return turning(norm(tangent), axes_along(tangent), scaled(UP, sweep / norm(tangent)))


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
    return turning(norm(tangent), axes_along(tangent), scaled(axis, sweep / norm(tangent)))
