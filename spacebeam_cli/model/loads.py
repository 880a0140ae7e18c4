"""Static loads. A position on a span is a fraction of its length; six values are a force and then a moment."""

from typing import NamedTuple

from spacebeam_cli.model.structure import Six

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


Load = JointLoad | Settlement | PointLoad | LineLoad | SelfWeight | ImposedStrain
Combination = dict[str, Pair]  # each case's lower and upper factor
