"""The ways in which points in space are put on the page."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics.arrays import Array, batches, inner

_ELEVATION = np.radians(32)
_AZIMUTHS = np.radians([-32, -20, -44, -58, -70, -12, 32, 58, -122, 122])


class View(NamedTuple):
    axes: Array  # the page's two, in space
    plane: str | None = None  # of the global axes, if the page is one
    name: str = ""  # "Plan" or "Elevation", of a bridge
    line: Array | None = None  # along which an elevation is unrolled

    def flat(self, points: Array) -> Array:
        if self.line is None:
            return np.asarray(points @ self.axes.T)
        return np.stack([self._along(points)[0], points[..., 2]], axis=-1)

    def axes_at(self, points: Array) -> Array:
        """… × 2 × 3."""
        if self.line is None:
            return np.broadcast_to(self.axes, (*points.shape[:-1], 2, 3))
        tangents = self._along(points)[1]
        return np.stack([tangents, np.broadcast_to([0, 0, 1], tangents.shape)], axis=-2)

    def direction(self, points: Array, vectors: Array) -> Array:
        return inner(self.axes_at(points), vectors[..., None, :])

    def _along(self, points: Array) -> tuple[Array, Array]:
        """The distance along the line in plan, and its level tangent there."""
        assert self.line is not None
        steps, every = np.diff(self.line, axis=0) * [1, 1, 0], points.reshape(-1, 3)
        lengths, middles = np.linalg.norm(steps, axis=1), self.line[:-1] + steps / 2
        nearest = np.zeros(len(every), int)
        here, there = (one[:, :2] - middles[0, :2] for one in (every, middles))
        for part in batches(len(every), len(steps)):
            nearest[part] = (inner(there, there) / 2 - here[part] @ there.T).argmin(axis=1)
        tangents = (steps / lengths[:, None])[nearest]
        along = (np.cumsum(lengths) - lengths / 2)[nearest] + inner(every - middles[nearest], tangents)
        return along.reshape(points.shape[:-1]), tangents.reshape(points.shape)


def in_plane(plane: str) -> View:
    return View(np.eye(3)[["XYZ".index(axis) for axis in plane]], plane)


def axonometric_views(heading: float) -> list[View]:
    """For a structure whose plan is turned by this angle."""
    up, level = np.sin(_ELEVATION), np.cos(_ELEVATION)
    return [
        View(np.array([[np.cos(a), np.sin(a), 0], [-np.sin(a) * up, np.cos(a) * up, level]]))
        for a in heading - _AZIMUTHS
    ]


def plan_and_elevation(line: Array) -> list[View]:
    """The plan is turned to lie across the page, unless it nearly does."""
    x, y = (chord := line[-1, :2] - line[0, :2]) / np.linalg.norm(chord)
    plan = in_plane("XY") if x > 0.985 else View(np.array([[x, y, 0], [-y, x, 0]]))
    return [plan._replace(name="Plan"), View(np.eye(3)[::2], None, "Elevation", line)]
