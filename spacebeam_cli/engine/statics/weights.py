"""Each response as weights: six on a reaction, on a joint's movement, or on the wrench or twist at its section.

On a span that warps, two more weigh the bimoment and χ = −ψ.
"""

import numpy as np

from spacebeam_cli.engine.statics.derived import derived_weights, in_local_terms
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross


def weights_of(frame: Frame, probes: Probes) -> Array:
    weights, on_span, derived = np.eye(6)[probes.component], probes.on_span, probes.is_derived
    if (turned := probes.local & ~on_span).any():
        weights[turned] = frame.equilibrium.support_frames[probes.place[turned], probes.component[turned]]
    if (reaction := probes.are(Kind.REACTION)).any():
        weights[reaction] = apply_transposed(frame.equilibrium.to_reactions[probes.place[reaction]], weights[reaction])
    if (plain := on_span & ~derived).any():
        weights[plain] = _on_spans(frame, probes.take(plain))
    if derived.any():
        weights[derived] = derived_weights(frame, probes.take(derived))[:, :6]
    return weights


def state_weights(frame: Frame, probes: Probes) -> Array:
    """For responses on spans: weights on the seven forces and the seven movements at their sections."""
    weights, derived = np.zeros((probes.size, 8)), probes.is_derived
    weights[~derived, :6] = _on_spans(frame, probes.take(~derived))
    if derived.any():
        weights[derived] = derived_weights(frame, probes.take(derived))
    on_wrench = probes.reads_wrench[:, None]
    return np.hstack([weights[:, :6] * on_wrench, weights[:, 6:7], weights[:, :6] * ~on_wrench, weights[:, 7:]])


def levers_of(frame: Frame, probes: Probes) -> Array:
    """The size of each response where forces and translations are 1, and moments and rotations go with them."""
    scale = frame.geometry.scale
    levers = np.where(probes.component < 3, 1.0, np.where(probes.is_movement, 1 / scale, scale))
    if (derived := probes.is_derived).any():
        local = np.abs(in_local_terms(frame, probes.take(derived)))
        levers[derived] = (local * scale ** np.array([0, 0, 0, 1, 1, 1, 2, 1])).max(axis=1)
    return levers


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
