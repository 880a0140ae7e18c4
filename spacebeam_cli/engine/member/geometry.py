"""The spans' curves as arrays, and the statics of a point on them.

Each span has its own fixed axes (the local axes at mid-length) with their origin at its end joint. A force and a
moment in those axes, about that origin, are a *wrench*; wrenches along one span simply add.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, cross_matrix, twice


class Places(NamedTuple):
    """Points on spans. Both arrays are in the span's axes."""

    arm: Array  # from the point to the span's end
    frame: Array  # rows: local x, y and z

    def statics(self) -> Array:
        """b(s): takes the wrench on the part beyond the point to the section forces."""
        matrices = twice(self.frame)
        matrices[..., 3:, :3] = self.frame @ cross_matrix(self.arm)
        return matrices

    def wrench(self, value: Array, local: Array, offset: Array, span_axes: Array) -> Array:
        """Of a force and a moment, in local or global axes, applied at an offset from each point."""
        to_span = np.where(local[..., None, None], self.frame.mT, span_axes)
        force, moment = apply(to_span, value[..., :3]), apply(to_span, value[..., 3:])
        lever = apply_transposed(self.frame[..., 1:, :], offset) - self.arm
        return np.concatenate([force, moment + cross(lever, force)], axis=-1)


class Geometry(NamedTuple):
    points: Array  # joints, measured from the first, so that survey coordinates lose no digits
    starts: Array
    ends: Array
    axes: Array  # rows: each span's axes, in global components
    turn: Array  # radians for a unit of length, in the span's axes
    lengths: Array
    support_axes: Array  # for every joint

    @classmethod
    def of(cls, model: Model) -> "Geometry":
        points = np.array([joint.point for joint in model.joints])
        axes = np.array([span.curve.axes for span in model.spans])
        support_axes = np.tile(np.eye(3), (len(points), 1, 1))
        for support in model.supports:
            support_axes[support.joint] = support.axes
        return cls(
            points - points[0],
            np.array([span.start for span in model.spans]),
            np.array([span.end for span in model.spans]),
            axes,
            apply(axes, np.array([span.curve.turn for span in model.spans])),
            np.array([span.curve.length for span in model.spans]),
            support_axes,
        )

    @property
    def scale(self) -> float:
        """The length that makes moments comparable with forces, whatever the units."""
        return float(self.lengths.mean())

    @property
    def sweeps(self) -> Array:
        return np.asarray(np.linalg.norm(self.turn, axis=1) * self.lengths)

    @property
    def chords(self) -> Array:
        return np.asarray(self.points[self.ends] - self.points[self.starts])

    def places(self, span: Array, fraction: Array | float) -> Places:
        span = span + np.zeros(np.shape(fraction), int)
        length, turn = self.lengths[span], self.turn[span]
        if not turn.any():
            arm = np.zeros((*span.shape, 3))
            arm[..., 0] = (1 - fraction) * length
            return Places(arm, np.broadcast_to(np.eye(3), (*span.shape, 3, 3)))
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
        return Places(from_middle(length / 2) - from_middle(distance), frame)

    def at_ends(self) -> Places:
        """The start and the end of every span."""
        return self.places(np.arange(len(self.lengths))[:, None], np.array([0.0, 1.0]))

    def to_joints(self) -> Array:
        """For the start and the end of every span: takes a wrench to a global force and moment at that joint."""
        return self.at_ends()._replace(frame=np.repeat(self.axes.mT[:, None], 2, axis=1)).statics()

    def trace(self, span: Array, fraction: Array | float) -> tuple[Array, Array]:
        """Global positions, from the first joint, and local axes."""
        places = self.places(span, fraction)
        return self.points[self.ends[span]] - apply_transposed(self.axes[span], places.arm), places.frame @ self.axes[
            span
        ]
