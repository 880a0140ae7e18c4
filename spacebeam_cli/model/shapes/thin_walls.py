"""The theory of thin walls: the shear centre, the warping function ω and the shear flow, from the walls' mid-lines."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.shapes.outlines import Number, Point

Field = list[Number]  # a value at each node, linear along each wall


class Wall(NamedTuple):
    """Wall k runs to node k + 1, from the node `start` before it."""

    start: int
    end: Point
    thickness: Number
    weight: Number = 1.0  # 1/n for another material
    in_cell: bool = False  # such walls run anticlockwise from node 0, and the last returns to it


class ThinWalls:
    """For a section whose principal axes are y and z, with at most one cell."""

    def __init__(self, first: Point, walls: Sequence[Wall]) -> None:
        self.walls, nodes = walls, [first, *(wall.end for wall in walls)]
        self._steps = [(wall.end[0] - nodes[wall.start][0], wall.end[1] - nodes[wall.start][1]) for wall in walls]
        self._lengths = [np.hypot(*step) for step in self._steps]
        self._areas = [length * wall.thickness * wall.weight for length, wall in zip(self._lengths, walls)]
        self._y, self._z = (self._centred([node[axis] for node in nodes]) for axis in (0, 1))
        self.centroid = first[0] - self._y[0], first[1] - self._z[0]
        swept = [self._y[wall.start] * dz - self._z[wall.start] * dy for wall, (dy, dz) in zip(walls, self._steps)]
        self._slenderness = [wall.in_cell * length / wall.thickness for length, wall in zip(self._lengths, walls)]
        enclosed = sum(twice * wall.in_cell for twice, wall in zip(swept, walls))
        # The shear flow round the cell, for a unit rate of twist and a unit G.
        self.cell_flow = enclosed / sum(self._slenderness) if any(wall.in_cell for wall in walls) else 0.0
        self.bredt = self.cell_flow * enclosed
        about_centroid: Field = [0.0]
        for wall, twice, slenderness in zip(walls, swept, self._slenderness):
            about_centroid.append(about_centroid[wall.start] + twice - self.cell_flow * slenderness)
        ys = self._product(about_centroid, self._z) / self._product(self._z, self._z)
        zs = -self._product(about_centroid, self._y) / self._product(self._y, self._y)
        self.shear_centre = self.centroid[0] + ys, self.centroid[1] + zs
        self._pole = ys, zs
        self.omega = self._centred([omega - ys * z + zs * y for omega, y, z in zip(about_centroid, self._y, self._z)])

    def _centred(self, field: Field) -> Field:
        mean = self._product(field, [1.0] * len(field)) / sum(self._areas)
        return [value - mean for value in field]

    def _product(self, f: Field, g: Field) -> Number:
        """∫ f·g dA"""
        return sum(
            area * (f[wall.start] * (2 * g[wall.start] + g[end]) + f[end] * (g[wall.start] + 2 * g[end])) / 6
            for end, (wall, area) in enumerate(zip(self.walls, self._areas), 1)
        )

    @cached_property
    def warping_constant(self) -> Number:
        return self._product(self.omega, self.omega)

    @property
    def warping_through_walls(self) -> Number:
        """What each wall adds by bending about its own mid-plane: all that a tee has."""
        total = 0.0
        for wall, (dy, dz), length, area in zip(self.walls, self._steps, self._lengths, self._areas):
            along = (self._y[wall.start] - self._pole[0]) * dy + (self._z[wall.start] - self._pole[1]) * dz
            near = along / np.maximum(length, 1e-300)
            total = total + area * wall.thickness**2 / 12 * (near**2 + near * length + length**2 / 3)
        return total

    @property
    def open_torsion(self) -> Number:
        return sum(area * wall.thickness**2 / 3 for wall, area in zip(self.walls, self._areas))

    def at_centroid_level(self, wall: int) -> Number:
        """The fraction along a web."""
        return np.clip(-self._z[self.walls[wall].start] / self._steps[wall][1], 0, 1)

    def shear_stresses(self, wall: int, fraction: Number, warping_constant: Number) -> list[Number]:
        """Along the wall, under a unit Vy, Vz and Tw."""
        fields = self._y, self._z, self.omega
        sizes = self._product(self._y, self._y), self._product(self._z, self._z), np.maximum(warping_constant, 1e-300)
        return [
            self._flow(field, wall, fraction) / size / self.walls[wall].thickness for field, size in zip(fields, sizes)
        ]

    def _flow(self, field: Field, wall: int, fraction: Number) -> Number:
        """It balances the change of stress on all that lies beyond, and does not twist the cell."""
        beyond: Field = [0.0] * len(field)
        for end, (one, area) in reversed(list(enumerate(zip(self.walls, self._areas), 1))):
            beyond[one.start] = beyond[one.start] + beyond[end] + area * (field[one.start] + field[end]) / 2
        near, far = field[self.walls[wall].start], field[wall + 1]
        flow = beyond[wall + 1] + self._areas[wall] * (1 - fraction) * (near + (far - near) * fraction + far) / 2
        if not self.walls[wall].in_cell:
            return flow
        slip = sum(
            slenderness * (beyond[end] + area * (field[one.start] + 2 * field[end]) / 6)
            for end, (one, area, slenderness) in enumerate(zip(self.walls, self._areas, self._slenderness), 1)
        )
        return flow - slip / sum(self._slenderness)
