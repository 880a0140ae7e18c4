"""Kinks that are only rounded coordinates.

Taken literally, a tiny kink lets a beam on ball hinges twist and shed its support moments, and lets an
inextensible one carry load as an arch. So a run of nearly collinear spans is made straight where that would make a
difference in kind: where straightening it frees a movement or locks a force.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.arrays import Array, cross, inner
from spacebeam_cli.engine.equilibrium import Equilibrium
from spacebeam_cli.engine.geometry import Geometry
from spacebeam_cli.engine.section_law import SectionLaw
from spacebeam_cli.model.curves import ROUNDING_KINK
from spacebeam_cli.model.model import Model, listed, spans_at_joints
from spacebeam_cli.model.vectors import ZERO

_DOUBTFUL_KINK = np.radians(2.05)
_EXACTLY_STRAIGHT = 1e-11
_WIDEST_RUN = np.cos(np.radians(30))
_MOST_SPANS_AT_A_JOINT = 30


class Run(NamedTuple):
    spans: list[int]
    joints: list[int]


class Straightened(NamedTuple):
    equilibrium: Equilibrium
    runs: list[Run]  # that were made straight
    doubtful: list[Run]  # that are kept as given, although they would be free to move if straight


def resolve_kinks(model: Model, law: SectionLaw) -> Straightened:
    given = Equilibrium(model, Geometry.of(model), law)
    chosen, straightened = given, []
    if runs := _kinked_runs(model, given.geometry, ROUNDING_KINK * 1.001):
        trial = Equilibrium(model, _straight(model, given.geometry, runs), law)
        if trial.mechanisms.nullity > given.mechanisms.nullity or trial.locked.nullity > given.locked.nullity:
            chosen, straightened = trial, runs
    if runs := _kinked_runs(model, chosen.geometry, _DOUBTFUL_KINK):
        trial = Equilibrium(model, _straight(model, chosen.geometry, runs), law)
        if trial.mechanisms.nullity > chosen.mechanisms.nullity:
            return Straightened(chosen, straightened, runs)
    return Straightened(chosen, straightened, [])


def names_of(model: Model, runs: Sequence[Run]) -> str:
    return listed([model.spans[span].name for run in runs for span in run.spans])


def _kinked_runs(model: Model, geometry: Geometry, most: float) -> list[Run]:
    """Chains of spans that are straight within `most` radians at every joint, but not exactly."""
    directions = geometry.chords / np.linalg.norm(geometry.chords, axis=1, keepdims=True)
    sweeps, starts, ends = geometry.sweeps, geometry.starts.tolist(), geometry.ends.tolist()
    flat = (sweeps <= most).tolist()
    attached = spans_at_joints(len(model.joints), model.spans)
    pairs = [
        (joint, *pair)
        for joint, spans in enumerate(attached)
        for pair in combinations([span for span in spans if flat[span]][:_MOST_SPANS_AT_A_JOINT], 2)
    ]
    joint, first, second = np.array(pairs, int).reshape(-1, 3).T
    outward = [
        np.where((geometry.starts[span] == joint)[:, None], 1, -1) * directions[span] for span in (first, second)
    ]
    kinks = np.linalg.norm(outward[0] + outward[1], axis=1)
    onward: dict[tuple[int, int], int] = {}
    seeds = np.flatnonzero((sweeps > 0) & (sweeps <= most)).tolist()
    for index in sorted(np.flatnonzero(kinks <= most).tolist(), key=kinks.__getitem__):
        at, one, other = pairs[index]
        if (at, one) not in onward and (at, other) not in onward:
            onward[at, one], onward[at, other] = other, one
            seeds += [one] * bool(kinks[index] > _EXACTLY_STRAIGHT)
    runs, taken = [], set()
    for seed in sorted(seeds):
        if seed in taken:
            continue
        taken.add(seed)
        run = Run([seed], [starts[seed], ends[seed]])
        for _ in range(2):
            run = Run(run.spans[::-1], run.joints[::-1])
            while (span := onward.get((run.joints[-1], run.spans[-1]), seed)) not in taken:
                taken.add(span)
                run.spans.append(span)
                run.joints.append(starts[span] + ends[span] - run.joints[-1])
        steps = np.diff(geometry.points[run.joints], axis=0)
        whole = steps.sum(axis=0)
        if (steps @ whole > _WIDEST_RUN * np.linalg.norm(steps, axis=1) * np.linalg.norm(whole)).all():
            runs.append(run)
    pinned = {support.joint for support in model.supports if all(support.fixed[:3])}
    plain = [{s.start, s.end} <= pinned and not any(s.released) and s.curve.turn == ZERO for s in model.spans]

    def is_anchored(run: Run) -> bool:
        """Pinned all along, and joined at an angle to another such span: straight or not, it cannot move."""
        others = [span for joint in run.joints for span in attached[joint] if plain[span]]
        sines = np.linalg.norm(cross(directions[others], directions[run.spans[0]]), axis=1)
        in_run = set(run.spans)
        return all(plain[span] for span in in_run) and any(
            sine > most and span not in in_run for span, sine in zip(others, sines.tolist())
        )

    return [run for run in runs if not is_anchored(run)]


def _straight(model: Model, geometry: Geometry, runs: Sequence[Run]) -> Geometry:
    points = geometry.points.copy()
    inside, first, last = (
        np.array([(joint, run.joints[0], run.joints[-1]) for run in runs for joint in run.joints[1:-1]], int)
        .reshape(-1, 3)
        .T
    )
    # Where runs cross or end on each other, moving a joint on to one disturbs the other, so repeat.
    turns = _rounds(inside)
    for _ in range(60):
        before = points.copy()
        for turn in turns:
            origin, line = points[first[turn]], points[last[turn]] - points[first[turn]]
            along = inner(points[inside[turn]] - origin, line) / inner(line, line)
            points[inside[turn]] = origin + line * along[:, None]
        if np.abs(points - before).max() <= 1e-15 * np.abs(points).max():
            break
    turn, moved = geometry.turn.copy(), geometry._replace(points=points)
    turn[[span for run in runs for span in run.spans]] = 0.0
    return _refitted(model, geometry, moved._replace(turn=turn))


def _rounds(joints: Array) -> list[Array]:
    """Groups of entries in which no joint appears twice."""
    order = np.argsort(joints, kind="stable")
    rank = np.arange(len(joints)) - np.searchsorted(joints[order], joints[order])
    return [order[rank == round_] for round_ in range(rank.max(initial=-1) + 1)]


def _refitted(model: Model, old: Geometry, new: Geometry) -> Geometry:
    """Turn and stretch every span, and the supports that follow one, to fit the moved joints."""
    old_size, new_size = np.linalg.norm(old.chords, axis=1), np.linalg.norm(new.chords, axis=1)
    before, after = old.chords / old_size[:, None], new.chords / new_size[:, None]
    between = before + after
    mirrors = [np.eye(3) - 2 * v[:, :, None] * v[:, None, :] / inner(v, v)[:, None, None] for v in (before, between)]
    lengths = np.where(new.turn.any(axis=1), old.lengths * new_size / old_size, new_size)
    turn = new.turn * (old.lengths / lengths)[:, None]
    new = new._replace(axes=old.axes @ mirrors[0] @ mirrors[1], lengths=lengths, turn=turn)
    support_axes, frames = old.support_axes.copy(), new.at_ends().frame @ new.axes[:, None]
    for support in model.supports:
        if support.along is not None:
            support_axes[support.joint] = frames[support.along, int(new.ends[support.along] == support.joint)]
    return new._replace(support_axes=support_axes)
