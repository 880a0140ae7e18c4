"""Decides whether a structure stands, and says in an engineer's terms why it does not."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.section_law import SectionLaw
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.engine.structure.straightening import names_of, resolve_kinks
from spacebeam_cli.engine.structure.system import Saddle
from spacebeam_cli.model.errors import ModelError, UnstableError
from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.structure import MOVEMENTS, SECTION_FORCES
from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, apply, apply_transposed, cross, largest, scatter

_STILL = 1e-7  # of the largest movement in a mode
_AMPLIFIED = 500.0
_NEARLY_LOCKED = 1e-3
_DIGITS_LOST, _NO_DIGITS = 1e-7, 1e-3
_TOO_SOFT = "look for a very soft spring, connection or section, and use `section: rigid` in place of a huge stiffness"


class Stable(NamedTuple):
    frame: Frame
    notes: list[str]
    warnings: list[str]


class Mode:
    """A movement of the joints, seen as a rigid movement of each span."""

    def __init__(self, frame: Frame, free_movements: Array) -> None:
        equilibrium, geometry = frame.equilibrium, frame.geometry
        self.joints = (equilibrium.to_movements @ free_movements).reshape(-1, 6)
        self.gaps = (equilibrium.incidence.T @ self.joints.ravel()).reshape(-1, 6)
        self.twists = frame.start_twists(self.joints, self.gaps)
        self.still = _STILL * largest(free_movements)
        self.travel = np.linalg.norm(self.joints[:, :3], axis=1)
        # Two points that are not symmetric about mid-length show any swing of a curve.
        arms = geometry.places(np.arange(len(self.twists))[:, None], np.array([0.31, 0.57])).arm
        self.points = self.twists[:, None, :3] - cross(self.twists[:, None, 3:], arms)
        self.swing = np.linalg.norm(self.points, axis=2).max(axis=1)

    @property
    def moves_a_point(self) -> bool:
        return largest(self.travel, self.swing) > self.still


def stable_frame(model: Model) -> Stable:
    law = SectionLaw(model)
    equilibrium, straightened, twisting, arching = resolve_kinks(model, law)
    notes, warnings = [], []
    if straightened:
        notes.append(
            f"spans {names_of(model, straightened)} are treated as straight and in line with their supports: "
            "a departure of less than 1 in 2,000 is taken as rounding"
        )
    try:
        frame = Frame(model, equilibrium, law)
    except np.linalg.LinAlgError:
        raise _beyond_precision(model, _TOO_SOFT) from None
    if equilibrium.mechanisms.nullity:
        frame.spinning = _spinning_spans(frame, notes)
    if equilibrium.on_beds and equilibrium.locked.nullity:
        _require_no_lock_on_a_bed(frame)
    beams = [
        span.name
        for span, spins in zip(model.spans, frame.spinning | frame.basic.spinning)
        if spins and not (span.truss or span.is_link)
    ]
    if beams:
        notes.append(
            f"nothing stops {listed(beams)} spinning about its own axis; the spin is held, and carries nothing"
        )
    error, cause = _round_off(frame)
    if not error < _NO_DIGITS:
        raise _beyond_precision(model, cause)
    if twisting:
        warnings.append(
            f"the answer hangs on the small kinks in spans {names_of(model, twisting)} or at their supports' axes, and "
            "on their having no torsional restraint; if they are meant to be straight, give more digits, and fix rx "
            "where a bearing does"
        )
    else:
        warnings += _near_mechanism(frame)
    if arching:
        warnings.append(
            f"spans {names_of(model, arching)} are nearly straight, inextensible and held at both ends, so their small "
            "kinks carry load as an arch would; give their sections `A` or `EA`"
        )
    elif equilibrium.locked.margin < _NEARLY_LOCKED:
        warnings.append(
            "rigid or inextensible spans almost lock each other, so their forces hang on small differences of "
            "geometry; give their sections `A` or `EA`"
        )
    if error > _DIGITS_LOST:
        warnings.append(f"digits were lost: only about {int(-np.log10(error))} are reliable; {cause}")
    return Stable(frame, notes, [f"{model.source}: {warning}" for warning in warnings])


def locked_spans(frame: Frame, misfit: Array) -> Array:
    """The spans that share the forces which rigid parts leave open, when these are strained by `misfit`."""
    locked = np.abs(frame.equilibrium.to_basic @ frame.under_strains(misfit)[0]).reshape(-1, 6).max(axis=1)
    return np.flatnonzero(locked > 1e-6 * locked.max())


def _require_no_lock_on_a_bed(frame: Frame) -> None:
    """The limit of equal rigidities is taken under the loads alone, so no pressure may act on a locked force."""
    locks, law, model = frame.plain.locks, frame.members.law, frame.model
    spans = locked_spans(frame, locks @ (2 + scatter(locks.shape[1])))
    bends = law.at_starts[law.stretches.first[spans], 4:6].any(axis=1)
    pressed = np.where(bends, law.beds[spans, 0] > 0, law.beds[spans].any(axis=1))
    if names := [model.spans[span].name for span in spans[pressed]]:
        raise ModelError(
            f"{model.where('spans', names[0])}: span {listed(names)} has a `foundation`, and is rigid or inextensible "
            "and held, so its forces cannot be found; give it a section with `A` or `EA`"
        )


def _round_off(frame: Frame) -> tuple[float, str]:
    """The relative error to expect in the results, and its cure."""
    # Statics alone gives a determinate structure's forces, whatever became of its flexibilities.
    swamping = frame.swamping() * bool(frame.equilibrium.indeterminacy)
    error = float(np.append(swamping, frame.system.saddle.error).max())
    if swamping.max() <= _DIGITS_LOST:
        return error, _TOO_SOFT
    span = frame.model.spans[int(swamping.argmax())]
    cure = f"a connection or a stretch of span {span.name} is far softer than the rest of it, so use a `release`"
    return error, cure


def _beyond_precision(model: Model, cure: str) -> UnstableError:
    return UnstableError(f"{model.source}: no digit of the answer can be trusted; {cure}")


def _spinning_spans(frame: Frame, notes: list[str]) -> Array:
    """Raises UnstableError unless every mechanism is a pure spin."""
    equilibrium = frame.equilibrium
    holds, count = equilibrium.mechanisms.holds, equilibrium.restraints.shape[1]
    # Unit stiffnesses keep the modes sharp, however much the real ones differ.
    unit = matrices.diagonal(np.ones(count), equilibrium.sparse)
    springs = matrices.diagonal(np.sign(equilibrium.springs), equilibrium.sparse)
    saddle = Saddle(unit, equilibrium.restraints, springs, unit[:, :0], holds, equilibrium.meshed)

    def under(loads: Array) -> Array:
        return saddle.solve(np.zeros((count, 1)), loads[:, None])[1][:, 0]

    mixed = Mode(frame, under(holds @ (2 + scatter(holds.shape[1]))))
    if not mixed.moves_a_point:
        return np.asarray(np.abs(mixed.twists[:, 3]) * frame.geometry.scale > mixed.still)
    mode = mixed
    if mixed.travel.max() > mixed.still:
        # One mechanism is easier to picture than a blend: release the hold that most resists the furthest movement.
        push = np.zeros(mixed.joints.shape)
        push[np.unravel_index(np.abs(mixed.joints[:, :3]).argmax(), (len(push), 3))] = 1.0
        mode = Mode(frame, under(holds @ (holds.T @ under(equilibrium.to_movements.T @ push.ravel()))))
    raise UnstableError(_diagnosis(frame, mode, mixed) + "".join(f". Note that {note}" for note in notes))


def _diagnosis(frame: Frame, mode: Mode, mixed: Mode) -> str:
    model = frame.model
    moving = np.flatnonzero(mode.travel > mode.still)
    if len(moving):
        joint = int(moving[np.round(mode.travel[moving] / mode.travel.max(), 6).argmax()])
        names, movement = [model.joints[index].name for index in moving], mode.joints[joint, :3]
        what = f"joints {listed(names)} can move freely, {model.joints[joint].name}"
        what = f"{f'joint {names[0]} can move freely' if len(names) == 1 else what} {_direction(movement)}"
        own = frame.geometry.support_axes[joint] @ movement
        where = model.where("joints", model.joints[joint].name)
        cure = f"fix {MOVEMENTS[int(np.abs(own).argmax())]} at {model.joints[joint].name}"
    else:
        span = int(mode.swing.argmax())
        joint, swinging = model.spans[span].start, np.flatnonzero(mode.swing > mode.still)
        movement = apply_transposed(frame.geometry.axes[span], mode.points[span, 1])
        what = f"span {listed([model.spans[index].name for index in swinging])} can swing freely {_direction(movement)}"
        own = frame.geometry.support_axes[joint] @ mode.joints[joint, 3:]
        where = model.where("spans", model.spans[span].name)
        cure = f"fix {MOVEMENTS[3 + int(np.abs(own).argmax())]} at {model.joints[joint].name}"
    if hinges := _working_releases(frame, mode):
        bars = [name for name in hinges if name.startswith("bar ")]
        cure += ", or add a bracing bar" if len(bars) == len(hinges) else f", or remove a release ({listed(hinges, 4)})"
    idle = [model.joints[one.joint].name for one in model.supports if not frame.equilibrium.restrained[one.joint].any()]
    if idle and model.plane:
        cure = f"the support at {listed(idle)} holds nothing in plane {model.plane} (a `roller` holds uz), so {cure}"
    if bearings := [
        one.name for one in model.bearings if mode.travel[[one.under, one.support.joint]].max() > mode.still
    ]:
        cure = f"make one of bearings {listed(bearings)} `guided` or `fixed`, or set them further apart, or {cure}"
    if frame.equilibrium.on_beds:
        cure += ", or give the `foundation` a stiffness that way"
    if not (model.supports or frame.equilibrium.on_beds):
        cure = "add `supports`"
    elif model.plane is None and _leaves_its_plane(frame, mixed):
        cure += "; for a plane problem add `plane`"
    others = np.flatnonzero((mixed.travel > mixed.still) & (mode.travel <= mode.still))
    more = f". Joints {listed([model.joints[index].name for index in others])} can move too" if len(others) else ""
    return f"{where}: the structure is unstable: {what}; {cure}{more}"


def _direction(movement: Array) -> str:
    direction = movement / movement[np.abs(movement).argmax()]
    direction = np.round(direction / np.linalg.norm(direction), 2) + 0.0
    if np.count_nonzero(direction) == 1:
        return f"along {'XYZ'[int(direction.argmax())]}"
    return f"along [{', '.join(f'{part:g}' for part in direction)}]"


def _leaves_its_plane(frame: Frame, mode: Mode) -> bool:
    """Whether the joints lie in a vertical plane and move out of it."""
    flat = np.ptp(frame.geometry.points[:, :2], axis=0) == 0
    return largest(mode.joints[:, :2][:, flat]) > mode.still


def _working_releases(frame: Frame, mode: Mode) -> list[str]:
    """The releases that turn or slide in a mechanism."""
    levers, names = frame.equilibrium.levers, []
    statics = frame.geometry.at_ends().statics().reshape(-1, 12, 6)
    for index in np.flatnonzero(np.abs(mode.gaps * levers).max(axis=1) > mode.still)[:20]:
        span = frame.model.spans[index]
        rows = np.flatnonzero(span.released)
        amounts = np.linalg.lstsq(statics[index, rows].T, mode.gaps[index])[0] * levers[rows % 6]
        ends = [f"{SECTION_FORCES[row % 6]} at the {'end' if row >= 6 else 'start'}" for row in rows]
        working = [f"{end} of {span.name}" for end, amount in zip(ends, amounts) if abs(amount) > mode.still]
        names += [f"bar {span.name}"] if span.truss else [] if span.is_link else working
    return names


def _near_mechanism(frame: Frame) -> list[str]:
    """In a sound structure, strains of some size turn the spans by about as much."""
    equilibrium, geometry = frame.equilibrium, frame.geometry
    strains = scatter(len(equilibrium.rigid)) * ~equilibrium.rigid
    movements = frame.under_strains(strains)[1]
    joints = (equilibrium.to_movements @ movements).reshape(-1, 6)
    drift = np.linalg.norm(apply(geometry.axes, joints[geometry.ends, :3] - joints[geometry.starts, :3])[:, 1:], axis=1)
    turning = np.linalg.norm(joints[:, 3:], axis=1) * geometry.scale
    turning = np.maximum(
        turning[geometry.starts], drift * geometry.scale / np.maximum(geometry.lengths, geometry.scale)
    )
    if turning.max() <= _AMPLIFIED * np.linalg.norm(strains):
        return []
    names = [frame.model.spans[index].name for index in np.flatnonzero(turning > turning.max() / 10)]
    return [
        f"the structure is nearly a mechanism, so the answer hangs on small differences of geometry: spans "
        f"{listed(names)} turn far more than they deform; restrain them, or give coordinates and axes to more digits"
    ]
