"""Static loads. A position on a span is a fraction of its length; six values are a force and then a moment."""

from typing import NamedTuple

from spacebeam_cli.model.structure import Six
from spacebeam_cli.numerics.pieces import Along

Pair = tuple[float, float]


class JointLoad(NamedTuple):
    joint: int
    value: Six


class Settlement(NamedTuple):
    joint: int
    value: Six  # in the support's axes


class PointLoad(NamedTuple):
    span: int
    at: float
    value: Six
    local: bool = False
    offset: Pair = (0.0, 0.0)


class LineLoad(NamedTuple):
    span: int
    over: Pair
    first: Six
    last: Six
    local: bool = False
    offset: Pair = (0.0, 0.0)
    projected: bool = False


class SelfWeight(NamedTuple):
    span: int
    over: Pair
    factor: float


class ImposedStrain(NamedTuple):
    span: int
    over: Pair
    temperature: float = 0.0
    gradient_y: float = 0.0
    gradient_z: float = 0.0
    misfit: float = 0.0


class Prestress(NamedTuple):
    span: int
    along: Along  # the primary section forces
    factor: float
    part: str  # "total", "primary" or "secondary"
    tendon: str


class Distributed(NamedTuple):
    """Any load along a span: a girder's share of one on a carriageway."""

    span: int
    along: Along  # a force and a moment on a unit length, in global axes
    what: str


class OnCarriageway(NamedTuple):
    """Downwards: a pressure if it has width, a line load if only length, and else a force."""

    carriageway: str
    value: float
    over: Pair
    across: Pair
    by_station: bool = False  # a line load is for a unit of station, not of its own length in plan


class Strike(NamedTuple):
    """The reverse of a support's reactions in some earlier cases."""

    joint: int
    after: tuple[str, ...]


AtJoint = JointLoad | Settlement | Strike
Load = AtJoint | PointLoad | LineLoad | SelfWeight | ImposedStrain | Prestress | Distributed
Placed = PointLoad | LineLoad | JointLoad | OnCarriageway  # a moving load, as it stands for one result
