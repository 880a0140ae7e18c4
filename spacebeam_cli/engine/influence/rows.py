"""Responses as linear functions of the unknowns and of a load's effects.

Every matrix here has a row for each response. Its columns are six for each joint or span, unless it says otherwise.
"""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.statics.weights import state_weights, weights_of
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, apply_transposed, batches
from spacebeam_cli.numerics.matrices import Matrix


class Rows(NamedTuple):
    """The weights for a load that stands before the response's section, or on another span."""

    forces: Matrix  # on the unknowns y
    movements: Matrix  # on the unknowns m
    resultants: Matrix  # on each span's W
    deformations: Matrix  # on each span's d
    joints: Matrix  # on loads at the joints
    jumps: Array  # response × effects: to add for a load past the section, on the section's own span or cell
    cells: Matrix | None = None  # on each cell's effects


def response_rows(frame: Frame, probes: Probes) -> Rows:
    """On all the unknowns of the system."""
    if frame.chains is None:
        return plain_rows(frame, probes, weights_of(frame, probes))
    chains, in_cell = frame.chains, probes.on_span & frame.chained[probes.place * probes.on_span]
    plain, own = plain_rows(frame, probes, weights_of(frame, probes) * ~in_cell[:, None]), probes.take(in_cell)
    # In a cell, z = Ψ·(z at its start + the effects of the loads passed).
    cell, on_states = chains.cells.containing(own.place, own.at, own.before), state_weights(frame, own)
    for part in batches(own.size, chains.cells.series[0].size):
        on_states[part] = apply_transposed(
            chains.cells.transfers(cell[part], own.at[part, None])[:, 0], on_states[part]
        )
    forces, movements, cells = chains.weights_on_unknowns(np.flatnonzero(in_cell), cell, on_states, probes.size)
    jumps = np.pad(plain.jumps, ((0, 0), (0, 2)))
    jumps[in_cell] = -on_states
    return Rows(
        forces=matrices.padded(plain.forces, forces.shape) + plain.resultants @ chains.to_resultants + forces,
        movements=matrices.padded(plain.movements, movements.shape) + movements,
        resultants=frame.unchained(plain.resultants.T).T,
        deformations=plain.deformations,
        joints=plain.joints,
        jumps=jumps,
        cells=cells,
    )


def plain_rows(frame: Frame, probes: Probes, weights: Array) -> Rows:
    """On y and m, as if no span were chained."""
    equilibrium = frame.equilibrium
    joint_count, span_count = len(frame.model.joints), len(frame.model.spans)

    def at_places(chosen: Array, sixes: Array, place_count: int) -> Matrix:
        which = np.flatnonzero(chosen)
        counts = (probes.size, place_count)
        return matrices.from_blocks(sixes[which, None], which, probes.place[which], counts, equilibrium.sparse)

    # A reaction is what the spans need from its joint: their basic forces q, and at their starts their loads too.
    on_reactions = at_places(probes.are(Kind.REACTION), weights, joint_count)
    on_basic = on_reactions @ equilibrium.incidence
    on_resultants = -on_reactions @ equilibrium.at_starts

    # A section force is b(s)·q, and b(s)·W more once the load is past the section.
    is_force = probes.reads_wrench
    on_basic = on_basic + at_places(is_force, weights, span_count)
    jump_on_resultant = weights * is_force[:, None]

    on_joint_movements = at_places(probes.are(Kind.JOINT_MOVEMENT), weights, joint_count)

    # A point of a span moves with the span's start, and by the deformation up to it: f(s)·q, and then d for a load
    # before it or f(s)·W for a load past it.
    moves = probes.reads_twist
    on_deformations = on_twists = at_places(moves, weights, span_count)
    if moves.any():
        up_to_section = frame.members.cumulative.at(probes.place[moves], probes.at[moves]).reshape(-1, 6, 6)
        jump_on_resultant[moves] = apply_transposed(up_to_section, weights[moves])
        on_basic = on_basic + at_places(moves, jump_on_resultant, span_count)
        # The start moves with its joint, but for its releases' share of the gap: joints apart − f·q − d.
        with_joint = at_places(moves & ~probes.are(Kind.SLIP), weights, span_count)
        on_gaps = -on_twists @ frame.particular.T
        on_joint_movements = (
            on_joint_movements + with_joint @ equilibrium.at_starts.T + on_gaps @ equilibrium.incidence.T
        )
        on_basic = on_basic - on_gaps @ frame.span_flexibility
        on_deformations = on_twists - on_gaps

    # q = N·y + Q·W
    return Rows(
        forces=on_basic @ equilibrium.to_basic,
        movements=on_joint_movements @ equilibrium.to_movements,
        resultants=on_resultants + on_basic @ frame.particular,
        deformations=on_deformations,
        joints=-on_reactions,
        jumps=np.hstack([jump_on_resultant, -weights * moves[:, None]]),
    )
