"""The spans' curves as arrays, and the statics of a point on them.

Each span has its own fixed axes (the local axes at mid-length) with their origin at its end joint. A force and a
moment in those axes, about that origin, are a *wrench*; wrenches along one span simply add.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.curves import helix_places
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.trace import TERMS
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, cross_matrix, twice
from spacebeam_cli.numerics.pieces import Along, Pieces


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
    sweeps: Array  # the whole angle that each span turns through
    is_link: Array
    traces: Along | None  # the arm, as a share of the length, and the frame; zero for a span with no trace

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
            np.array([span.curve.sweep for span in model.spans]),
            np.array([span.is_link for span in model.spans]),
            _traces(model, axes),
        )

    @property
    def scale(self) -> float:
        """The length that makes moments comparable with forces, whatever the units."""
        return float(self.lengths.mean())

    @property
    def chords(self) -> Array:
        return np.asarray(self.points[self.ends] - self.points[self.starts])

    def places(self, span: Array, fraction: Array | float, before: Array | bool = False) -> Places:
        """`before` chooses the side of a kink."""
        span = np.asarray(span + np.zeros(np.shape(fraction), int))
        fraction, length, turn = np.broadcast_to(fraction, span.shape), self.lengths[span], self.turn[span]
        if turn.any():
            arm, frame = helix_places(turn, length, fraction)
        else:
            arm, frame = np.zeros((*span.shape, 3)), np.broadcast_to(np.eye(3), (*span.shape, 3, 3))
            arm[..., 0] = (1 - fraction) * length
        if self.traces and (rows := (self.sweeps[span] > 0) & ~turn.any(axis=-1)).any():
            values, frame = (
                self.traces.at(span[rows], fraction[rows], np.broadcast_to(before, span.shape)[rows]),
                frame.copy(),
            )
            arm[rows], frame[rows] = values[:, :3] * length[rows, None], values[:, 3:].reshape(-1, 3, 3)
        if (rows := self.is_link[span]).any():
            link = span[rows]
            chords = self.points[self.ends[link]] - self.points[self.starts[link]]
            arm[rows] = (1 - fraction[rows, None]) * apply(self.axes[link], chords)
        return Places(arm, frame)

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


def _traces(model: Model, axes: Array) -> Along | None:
    if not any(span.curve.trace for span in model.spans):
        return None
    starts, series = [], []
    for span, own in zip(model.spans, axes):
        if trace := span.curve.trace:
            offsets, frames = trace.offsets(), trace.frames.series.reshape(-1, TERMS, 3, 3) @ own.T
            arms = np.eye(TERMS)[:, :1] * offsets.at_ends() - offsets.series[:, :TERMS]
            series.append(np.concatenate([arms @ own.T, frames.reshape(-1, TERMS, 9)], axis=2))
        else:
            series.append(np.zeros((1, TERMS, 12)))
        starts.append(trace.frames.pieces.start if trace else np.zeros(1))
    owners = np.repeat(np.arange(len(starts)), [len(part) for part in starts])
    return Along(Pieces(owners, np.concatenate(starts)), np.concatenate(series))
