"""Joints, supports and spans. They refer to each other by index."""

from typing import NamedTuple

from spacebeam_cli.model.curves import Curve
from spacebeam_cli.model.sections import Section, Stretch
from spacebeam_cli.model.vectors import GLOBAL_AXES, Axes, Vector, dot
from spacebeam_cli.numerics.pieces import SAME_PLACE, Along

MOVEMENTS = ("ux", "uy", "uz", "rx", "ry", "rz")
REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
WARPING_FORCES, STRESSES, PRESSURES = ("B", "Tsv", "Tw"), ("sigma", "tau"), ("px", "py", "pz")
SECTION_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
BEARING_KINDS = {"free": ("uz",), "guided": ("uy", "uz"), "transverse": ("ux", "uz"), "fixed": ("ux", "uy", "uz")}
PLANE_NORMALS = {"YZ": GLOBAL_AXES[0], "XZ": GLOBAL_AXES[1], "XY": GLOBAL_AXES[2]}

Six = tuple[float, ...]
NO_SIX: Six = (0.0,) * 6


class Joint(NamedTuple):
    name: str
    point: Vector


class Support(NamedTuple):
    joint: int
    fixed: tuple[bool, ...]
    springs: Six = NO_SIX
    axes: Axes = GLOBAL_AXES
    along: int | None = None  # the span that the axes were taken from
    holds_warping: bool = False
    lifts: bool = False  # its uz takes only compression

    @property
    def restrained(self) -> tuple[bool, ...]:
        return tuple(fixed or spring > 0 for fixed, spring in zip(self.fixed, self.springs))


class Stationing(NamedTuple):
    alignment: str
    stations: Along


class Bearing(NamedTuple):
    """It has a joint of its own name, fixed to the joint above it. On the ground, that joint also has the support."""

    name: str
    kind: str
    under: int
    seat: int | None
    support: Support


class Span(NamedTuple):
    name: str
    start: int
    end: int
    curve: Curve
    stretches: tuple[Stretch, ...]
    # These two list the six section forces at the start, then the six at the end.
    released: tuple[bool, ...] = (False,) * 12
    connections: tuple[float, ...] = (0.0,) * 12  # flexibilities
    truss: bool = False
    via: tuple[tuple[float, int], ...] = ()  # the joints between its ends, in order: a fraction and a joint
    stationing: Stationing | None = None
    bed: Six | None = None  # stiffnesses for a unit of length, in local axes
    warps_freely: tuple[bool, bool] = (False, False)  # B is released at the start, and at the end
    only: int = 0  # 1 for a bar that takes only tension, and −1 only compression
    # Only the engine's members have these.
    whole_sweep: float = 0.0  # of the span that it is a part of
    continues: bool = False  # the member before it is of the same span
    is_link: bool = False  # of a bearing: it keeps the bearing's axes, wherever its ends are

    @property
    def joints(self) -> tuple[tuple[float, int], ...]:
        return (0.0, self.start), *self.via, (1.0, self.end)

    def sections(self) -> list[Section]:
        """Those with which its stretches start."""
        return list({stretch.first.name: stretch.first for stretch in self.stretches}.values())

    def section_at(self, fraction: float, before: bool = False) -> Section:
        nudged = fraction + (-SAME_PLACE if before else SAME_PLACE)
        return next((stretch for stretch in self.stretches if nudged < stretch.end), self.stretches[-1]).first

    def other_end(self, joint: int) -> int:
        return self.end if joint == self.start else self.start


class Stage(NamedTuple):
    """The structure at some time before it is finished. It keeps the finished one's numbering."""

    spans: tuple[Span, ...]
    absent: frozenset[int]
    supports: tuple[Support, ...]
    bearings: tuple[Bearing, ...]
    loads: tuple[str, ...]


def in_plane(axes: Axes, plane: str | None) -> tuple[bool, ...] | None:
    """Which of six components along `axes` belong to a plane problem; None unless an axis is normal to the plane."""
    if plane is None:
        return (True,) * 6
    cosines = [abs(dot(axis, PLANE_NORMALS[plane])) for axis in axes]
    lying = tuple(cosine < 1e-7 for cosine in cosines)
    return (*lying, *(not flat for flat in lying)) if sum(lying) == 2 else None
