"""Vectors and points, in each of the ways that they may be written."""

from typing import Any

from spacebeam_cli.model.vectors import Vector
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Either, Items, Number, Record
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.units import Dimension


class FromPair(tuple[float, ...]):
    """A vector that was written as two numbers in the model's plane."""


class _Listed(Items):
    def __init__(self, dimension: Dimension) -> None:
        super().__init__("[x, y, z]", Number(dimension), least=2, most=3)
        self._in_space = Items(self.form, *self.items, least=3, most=3)

    def convert(self, node: Node, context: Context) -> tuple[Any, ...]:
        if len(node.value) != 2 or not (context.plane or context.plane_unreadable):
            return self._in_space.convert(node, context)
        if context.plane is None:
            raise Reported
        given = dict(zip(context.plane, super().convert(node, context)))
        return FromPair(given.get(axis, 0.0) for axis in "XYZ")


class _Named(Record):
    def convert(self, node: Node, context: Context) -> Any:
        given = super().convert(node, context)
        if not given:
            raise context.fault(node, "found an empty mapping; write [x, y, z]")
        vector: Vector = given.get("x", 0.0), given.get("y", 0.0), given.get("z", 0.0)
        return vector


def vector(dimension: Dimension) -> Either:
    """[x, y, z]; two numbers under `plane`; or {x: …, y: …, z: …}, less any that are zero."""
    named = _Named({axis: (Number(dimension), f"Along {axis}. Default: 0.") for axis in "xyz"})
    return Either(_Listed(dimension), named)
