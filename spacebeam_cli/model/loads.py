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
    primary: Along  # the section forces that the tendon alone gives, along this span
    factor: float
    part: str  # "total", "primary" or "secondary"
    tendon: str


class Strike(NamedTuple):
    """The reverse of a support's reactions in some earlier cases."""

    joint: int
    after: tuple[str, ...]


AtJoint = JointLoad | Settlement | Strike
Load = AtJoint | PointLoad | LineLoad | SelfWeight | ImposedStrain | Prestress
