"""Kinks that are only rounded coordinates.

Taken literally, a tiny kink lets a beam on ball hinges twist and shed its support moments, and lets an
inextensible one carry load as an arch. So a run of nearly collinear spans is made straight where that would make a
difference in kind: where straightening it frees a movement or locks a force.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.geometry import Geometry
from spacebeam_cli.engine.member.section_law import SectionLaw
from spacebeam_cli.engine.structure.equilibrium import Equilibrium
from spacebeam_cli.model.curves import ROUNDING_KINK
from spacebeam_cli.model.model import Model, listed, spans_at_joints
from spacebeam_cli.numerics.arrays import Array, cross, inner, least_rotation, rank_in_group

_DOUBTFUL_KINK = np.radians(2.05)
_EXACTLY_STRAIGHT = 1e-11
_WIDEST_RUN = np.radians(30)
_MOST_SPANS_AT_A_JOINT = 30


class Run(NamedTuple):
    spans: list[int]
    joints: list[int]


class Straightened(NamedTuple):
    equilibrium: Equilibrium
    runs: list[Run]  # that were made straight
    # These are kept as given, although if straight they would be free to move, or could not act as arches.
    twisting: list[Run]
    arching: list[Run]


def resolve_kinks(model: Model, law: SectionLaw) -> Straightened:
    chosen, straightened = Equilibrium(model, Geometry.of(model), law), []
    runs, trial = _trial(model, chosen, law, ROUNDING_KINK * 1.001)
    # A kinked beam that swings is, when straight, a beam that only spins.
    may_spin = trial.mechanisms.nullity > 0 and any(not model.spans[run.spans[0]].truss for run in runs)
    if may_spin or trial.mechanisms.nullity > chosen.mechanisms.nullity or trial.locked.nullity > chosen.locked.nullity:
        chosen, straightened = trial, runs
    runs, trial = _trial(model, chosen, law, _DOUBTFUL_KINK)
    # A curve, or a polygon that bends far, is meant to be an arch.
    shallow = [
        run
        for run in runs
        if not chosen.geometry.sweeps[run.spans].any() and _keeps_within(chosen.geometry, run, _DOUBTFUL_KINK)
    ]
    twisting = runs if trial.mechanisms.nullity > chosen.mechanisms.nullity else []
    arching = shallow if shallow and trial.locked.nullity > chosen.locked.nullity else []
    return Straightened(chosen, straightened, twisting, arching)


def _trial(model: Model, given: Equilibrium, law: SectionLaw, most: float) -> tuple[list[Run], Equilibrium]:
    """The structure with no kink of up to `most` radians, between two spans or between a span and its support."""
    runs = _kinked_runs(model, given.geometry, most)
    geometry = _straight(model, given.geometry, runs) if runs else given.geometry
    geometry, aligned = _aligned_supports(model, geometry, most)
    in_runs = {span for run in runs for span in run.spans}
    runs += [Run([span], list(model.spans[span][1:3])) for span in aligned if span not in in_runs]
    return runs, Equilibrium(model, geometry, law) if runs else given


def _aligned_supports(model: Model, geometry: Geometry, most: float) -> tuple[Geometry, list[int]]:
    """A support that holds bending but frees the twist must free it about the span's true axis."""
    partial = [one for one in model.supports if one.along is None and sum(one.restrained[3:]) in (1, 2)]
    if model.plane or not partial:
        return geometry, []
    attached, axes, aligned = spans_at_joints(len(model.joints), model.spans), geometry.support_axes.copy(), []
    for support in partial:
        free = axes[support.joint][~np.array(support.restrained[3:])]
        for span in attached[support.joint]:
            along = geometry.axes[span, 0]
            nearest = free.T @ (free @ along)
            if (
                not (geometry.sweeps[span] or geometry.is_link[span])
                and _EXACTLY_STRAIGHT < np.linalg.norm(along - nearest) <= most
            ):
                axes[support.joint] = axes[support.joint] @ least_rotation(nearest / np.linalg.norm(nearest), along)
                aligned.append(span)
                break
    return geometry._replace(support_axes=axes), sorted(set(aligned))


def _keeps_within(geometry: Geometry, run: Run, angle: float) -> bool:
    """Whether every span lies within this angle of the run's chord."""
    steps = np.diff(geometry.points[run.joints], axis=0)
    whole = steps.sum(axis=0)
    return bool((steps @ whole > np.cos(angle) * np.linalg.norm(steps, axis=1) * np.linalg.norm(whole)).all())


def names_of(model: Model, runs: Sequence[Run]) -> str:
    return listed([model.spans[span].name for run in runs for span in run.spans])


def _kinked_runs(model: Model, geometry: Geometry, most: float) -> list[Run]:
    """Chains of spans that are straight within `most` radians at every joint, but not exactly."""
    directions = _directions(geometry)
    sweeps = np.maximum(geometry.sweeps, [span.whole_sweep * (span.whole_sweep > most) for span in model.spans])
    flat = ((sweeps <= most) & ~geometry.is_link).tolist()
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
    if kinks.min(initial=np.inf) > most and not (sweeps[sweeps <= most]).any():
        return []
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
        run = Run([seed], [model.spans[seed].start, model.spans[seed].end])
        for _ in range(2):
            run = Run(run.spans[::-1], run.joints[::-1])
            while (span := onward.get((run.joints[-1], run.spans[-1]), seed)) not in taken:
                taken.add(span)
                run.spans.append(span)
                run.joints.append(model.spans[span].other_end(run.joints[-1]))
        if _keeps_within(geometry, run, _WIDEST_RUN):
            runs.append(run)
    pinned = {support.joint for support in model.supports if all(support.fixed[:3])}
    plain = [{s.start, s.end} <= pinned and not any(s.released) and not s.curve.sweep for s in model.spans]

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
    turn, sweeps, spans = geometry.turn.copy(), geometry.sweeps.copy(), [span for run in runs for span in run.spans]
    turn[spans], sweeps[spans] = 0.0, 0.0
    return _refitted(model, geometry, geometry._replace(points=points, turn=turn, sweeps=sweeps))


def _directions(geometry: Geometry) -> Array:
    """Of the chords. A link's is its own x, since it may have no length."""
    chords = np.where(geometry.is_link[:, None], geometry.axes[:, 0], geometry.chords)
    return np.asarray(chords / np.linalg.norm(chords, axis=1, keepdims=True))


def _rounds(joints: Array) -> list[Array]:
    """Groups of entries in which no joint appears twice."""
    order = np.argsort(joints, kind="stable")
    rank = rank_in_group(joints[order])
    return [order[rank == round_] for round_ in range(rank.max(initial=-1) + 1)]


def _refitted(model: Model, old: Geometry, new: Geometry) -> Geometry:
    """Turn and stretch every span, and the supports that follow one, to fit the moved joints."""
    old_size, new_size = (np.where(one.is_link, one.lengths, np.linalg.norm(one.chords, axis=1)) for one in (old, new))
    before, after = np.where(new.sweeps[:, None] > 0, _directions(old), old.axes[:, 0]), _directions(new)
    lengths = np.where(new.sweeps > 0, old.lengths * new_size / old_size, new_size)
    turn = new.turn * (old.lengths / lengths)[:, None]
    new = new._replace(axes=old.axes @ least_rotation(before, after), lengths=lengths, turn=turn)
    support_axes, frames = old.support_axes.copy(), new.at_ends().frame @ new.axes[:, None]
    for support in model.supports:
        if support.along is not None:
            support_axes[support.joint] = frames[support.along, int(new.ends[support.along] == support.joint)]
    return new._replace(support_axes=support_axes)
