"""The choice of redundants: Kamel's for his beams, an engineer's for the rest, or the user's."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.methods.hand_system import HandSystem
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model import limits, vectors
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model, listed, spans_at_joints
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response, meeting, normal_moment
from spacebeam_cli.model.structure import REACTIONS
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.matrices import Matrix
from spacebeam_cli.numerics.rank import independent_rows

# Kamel's three directions at a joint are nearly dependent below this kink, so My and Mz take their place.
_LEAST_KINK = 1 / 200
_BALL_HINGE = (True,) * 3 + (False,) * 3


class Chain(NamedTuple):
    """An open chain of straight spans on ball hinges, in order."""

    spans: list[int]
    joints: list[int]


class Redundants(NamedTuple):
    responses: dict[str, Response]  # by label
    too_large: bool = False


def kamel_chain(model: Model) -> Chain | None:
    if model.plane or not len(model.supports) == len(model.joints) == len(model.spans) + 1:
        return None
    if any(support.fixed != _BALL_HINGE or any(support.springs) for support in model.supports):
        return None
    attached = spans_at_joints(len(model.joints), model.spans)
    tips = [joint for joint, spans in enumerate(attached) if len(spans) == 1]
    if len(tips) != 2 or max(map(len, attached)) > 2 or any(s.curve.sweep or any(s.released) for s in model.spans):
        return None
    tip = min(tips, key=lambda joint: (model.spans[attached[joint][0]].start != joint, attached[joint]))
    chain = Chain([], [tip])
    while onward := [span for span in attached[chain.joints[-1]] if span not in chain.spans[-1:]]:
        chain.spans.append(onward[0])
        chain.joints.append(model.spans[onward[0]].other_end(chain.joints[-1]))
    return chain if len(chain.spans) == len(model.spans) else None


def choose_redundants(hand: HandSystem, cut: Cut, named: Mapping[str, Response]) -> Redundants:
    frame = hand.frame
    if named:
        _require_bimoments_at_ends(cut, named)
        if is_small(frame) and not frame.equilibrium.on_beds:
            _require_independent(hand, cut, named)
        return Redundants(dict(named))
    if frame.equilibrium.on_beds:
        return Redundants({})
    if chain := kamel_chain(frame.model):
        responses = _kamels(frame, cut, chain)
    elif frame.equilibrium.indeterminacy == 0:
        responses = []
    elif is_small(frame):
        responses = _an_engineers(hand, cut)
    else:
        return Redundants({}, too_large=True)
    # Each bimoment is independent of the other forces: one for a pair of ends, and one for an end that is held.
    ends = np.setdiff1d(np.flatnonzero(hand.carries), hand.pairs[:, 1]).tolist()
    responses += [cut.end_force(end // 2, "B", bool(end % 2)) for end in ends]
    return Redundants({response.text: response for response in responses})


def _require_bimoments_at_ends(cut: Cut, named: Mapping[str, Response]) -> None:
    probes = cut.probes(Probes.of(list(named.values())))
    for label, within in zip(named, probes.is_derived & (probes.at > 0) & (probes.at < 1)):
        if within:
            raise ModelError(
                f"{cut.whole.where('redundants', label)}: redundant {label} is a bimoment within a span; take one at a "
                "joint, or place a joint there"
            )


def is_small(frame: Frame) -> bool:
    return len(frame.equilibrium.rigid) <= limits.DENSE_FORCES


def _kamels(frame: Frame, cut: Cut, chain: Chain) -> list[Response]:
    spans, pairs = frame.model.spans, list(zip(chain.spans, chain.spans[1:]))
    kinks = [vectors.norm(vectors.cross(*meeting(spans, *at)[1:])) for at in zip(chain.joints[1:], pairs)]
    least = 2.0 if frame.spinning.any() else min(_LEAST_KINK, max(kinks, default=0.0))
    last_bend = max((index for index, kink in enumerate(kinks) if kink >= least), default=-1)
    responses = []
    for index, (joint, pair, kink) in enumerate(zip(chain.joints[1:], pairs, kinks)):
        if kink >= least:
            normal = normal_moment(f"Mn@{frame.model.joints[joint].name}", spans, joint, pair)
            responses.append(
                cut.end_force(normal.place, "Mz", normal.at == 1)._replace(text=normal.text, axis=normal.axis)
            )
            responses += [cut.end_force(pair[1], "T", at_end=False)] * (index < last_bend)
        else:
            responses += [cut.end_force(pair[0], name, spans[pair[0]].end == joint) for name in ("My", "Mz")]
    return responses


def _self_stresses(matrix: Matrix, springs: Array, indeterminacy: int) -> Array:
    """An orthonormal basis of the span forces that are in equilibrium with no load."""
    return np.asarray(np.linalg.svd(matrices.dense(matrix)[springs == 0])[2][matrix.shape[1] - indeterminacy :].T)


def _an_engineers(hand: HandSystem, cut: Cut) -> list[Response]:
    """Moments over the supports, then torsions, other end moments, ties, axial forces, shears and bearings' forces."""
    frame, model, equilibrium = hand.frame, hand.frame.model, hand.frame.equilibrium
    supported = {support.joint for support in model.supports} | {bearing.under for bearing in model.bearings}
    preference = {"My": 0, "Mz": 0, "T": 1, "N": 4, "Vz": 5, "Vy": 5}

    def rank(span: int, name: str, at_end: bool) -> tuple[int, bool, int]:
        if model.spans[span].truss and name == "N":
            return 3, at_end, span
        joint = model.spans[span].end if at_end else model.spans[span].start
        return (
            preference[name] + 2 * (preference[name] < 2 and joint not in supported),
            at_end != (name[0] == "M"),
            span,
        )

    options = [(span, name, end) for span in range(len(cut.parts)) for name in preference for end in (False, True)]
    candidates = [cut.end_force(*option) for option in sorted(options, key=lambda option: rank(*option))]
    candidates += [
        Response(f"{name}@{bearing.name}:local", Kind.REACTION, bearing.support.joint, component, local=True)
        for bearing in model.bearings
        for component, name in enumerate(REACTIONS)
    ]
    probes = cut.probes(Probes.of(candidates))
    # Weigh a force by its own span, or the shear in a short span would always look the best choice.
    own = np.minimum(frame.geometry.lengths[probes.place * probes.on_span] / frame.geometry.scale, 1)
    weights = np.where((probes.component < 3) & (np.arange(probes.size) < len(options)), own, 1)
    states = _self_stresses(equilibrium.matrix, equilibrium.springs, equilibrium.indeterminacy)
    rows = weights[:, None] * (hand.rows(probes)[:, : len(states)] @ states)
    chosen = [candidates[index] for index in independent_rows(rows, frame.equilibrium.indeterminacy)]
    return sorted(chosen, key=lambda one: (-one.kind, one.place, one.at, not one.before, one.component))


def _require_independent(hand: HandSystem, cut: Cut, named: Mapping[str, Response]) -> None:
    model, labels = hand.frame.model, list(named)
    on_forces = hand.rows(cut.probes(Probes.of(list(named.values())[: hand.indeterminacy + 1])))
    rows = on_forces @ _self_stresses(hand.matrix, hand.springs, hand.indeterminacy)
    triangle = np.asarray(np.linalg.qr(rows.T, mode="r"))
    pivots = np.abs(np.append(triangle.diagonal(), 0.0)[: len(rows)])
    if pivots.min() > 1e-7:
        return
    index = int(np.argmax(pivots <= 1e-7))
    shares = np.linalg.solve(triangle[:index, :index], triangle[:index, index])
    partners = [label for label, share in zip(labels, shares) if abs(share) > 1e-6]
    if not partners:
        problem = "is fixed by statics alone, so releasing it leaves a mechanism"
    elif len(partners) == 1:
        problem = f"repeats {partners[0]}, so releasing both leaves a mechanism"
    else:
        problem = f"follows by statics from {listed(partners)}, so releasing them all leaves a mechanism"
    raise ModelError(
        f"{model.where('redundants', labels[index])}: redundant {labels[index]} {problem}; change or remove "
        f"{labels[index]} (the degree of indeterminacy is {hand.indeterminacy})"
    )
