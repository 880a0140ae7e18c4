"""Each response as six weights: on a reaction, on a joint's movement, or on the wrench or twist at its section."""

import numpy as np

from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross


def weights_of(frame: Frame, probes: Probes) -> Array:
    weights, on_span = np.eye(6)[probes.component], probes.on_span
    if (turned := probes.local & ~on_span).any():
        weights[turned] = frame.equilibrium.support_frames[probes.place[turned], probes.component[turned]]
    if (reaction := probes.are(Kind.REACTION)).any():
        weights[reaction] = apply_transposed(frame.equilibrium.to_reactions[probes.place[reaction]], weights[reaction])
    if on_span.any():
        weights[on_span] = _on_spans(frame, probes.take(on_span))
    return weights


def _on_spans(frame: Frame, probes: Probes) -> Array:
    places, axes = frame.geometry.places(probes.place, probes.at, probes.before), frame.geometry.axes[probes.place]
    every, local = (np.arange(probes.size), probes.component % 3), probes.are(Kind.SECTION_FORCE) | probes.local
    direction = np.where(local[:, None], places.frame[every], axes.mT[every])
    if probes.axis.any():
        direction = np.where(probes.axis.any(axis=1, keepdims=True), apply(axes, probes.axis), direction)
    direction[probes.are(Kind.SLIP)] *= -1  # the joint's movement less the span's
    about, linear, moving = cross(direction, places.arm), (probes.component < 3)[:, None], probes.is_movement[:, None]
    first, second = np.where(linear, direction, about * ~moving), np.where(linear, about * moving, direction)
    return np.concatenate([first, second], axis=1)
