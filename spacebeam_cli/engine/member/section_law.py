"""The section law C(s) of every span, with its weight and its thermal expansion."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.sections import RIGIDITIES
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.pieces import Pieces

COMPLIANCE, WEIGHT, ALPHA, WARPING, COUPLING = slice(0, 6), 6, 7, 8, slice(9, 12)

Columns = Callable[[Mapping[str, Any]], Sequence[Any]]


def _in_a_plane(properties: Mapping[str, Any]) -> list[Any]:
    """A rigid mode is a compliance of zero."""
    compliances = [1 / properties[name] if name in properties else 0.0 for name in RIGIDITIES]
    return [*compliances, properties.get("weight", 0.0), properties.get("alpha", 0.0), 0.0, 0.0, 0.0, 0.0]


def _in_space(properties: Mapping[str, Any]) -> list[Any]:
    """With 1/ECw if the section warps, its shear centre, and Iyz/Iy."""
    columns, skew = _in_a_plane(properties), 0.0
    if "Iyz" in properties:
        skew = properties["Iyz"] / properties["Iy"]
        columns[5] /= 1 - skew * properties["Iyz"] / properties["Iz"]
    columns[WARPING] = 1 / properties["ECw"] if "ECw" in properties else 0.0
    columns[COUPLING] = properties.get("ys", 0.0), properties.get("zs", 0.0), skew
    return columns


def working_forces(coupling: Array) -> Array:
    """Takes the section forces to those on which C is diagonal: the torque is about the shear centre, and Mz is
    what remains once My has bent the section about y alone."""
    matrices = np.tile(np.eye(6), (*coupling.shape[:-1], 1, 1))
    matrices[..., 3, 2], matrices[..., 3, 1], matrices[..., 5, 4] = (
        -coupling[..., 0],
        coupling[..., 1],
        coupling[..., 2],
    )
    return matrices


class SectionLaw:
    def __init__(self, model: Model) -> None:
        self._stretches = [stretch for span in model.spans for stretch in span.stretches]
        self._columns = _in_a_plane if model.plane else _in_space
        spans = np.repeat(np.arange(len(model.spans)), [len(span.stretches) for span in model.spans])
        self.stretches = Pieces(spans, np.array([stretch.start for stretch in self._stretches]))
        self._sections = list({stretch.first.name: stretch.first for stretch in self._stretches}.values())
        numbers = {section.name: number for number, section in enumerate(self._sections)}
        self._section_of = np.array([numbers[stretch.first.name] for stretch in self._stretches])
        self.at_starts = np.array([self._columns(section.properties) for section in self._sections])[self._section_of]
        self.tapered = np.array([not stretch.prismatic for stretch in self._stretches])
        self.is_coupled = bool(self.at_starts[:, COUPLING].any()) or any(
            any(self._columns(stretch.last.properties)[COUPLING])
            for stretch in self._stretches
            if not stretch.prismatic
        )
        self.warps = np.bincount(spans, self.at_starts[:, WARPING] > 0) > 0
        self.beds = np.zeros((len(model.spans), 6))
        if on_beds := [index for index, span in enumerate(model.spans) if span.bed]:
            self.beds[on_beds] = [model.spans[index].bed for index in on_beds]
        # These are statically indeterminate within themselves.
        self.chained = self.warps | self.beds.any(axis=1)

    def sample(self, span: Array, fractions: Array) -> Array:
        """All the columns, for rows of points that each lie within one stretch."""
        owner = self.stretches.containing(span, fractions.mean(axis=1))
        return self._blended(
            np.repeat(self.at_starts[owner, None], fractions.shape[1], axis=1), owner, fractions, self._columns
        )

    def at(self, span: Array, fractions: Array, before: Array, columns: Columns | None = None) -> Array:
        """The law's own columns at single points, or any others that follow from the sections' properties."""
        owner, columns = self.stretches.containing(span, fractions, before), columns or self._columns
        sections, section = np.unique(self._section_of[owner], return_inverse=True)
        values = np.array([columns(self._sections[number].properties) for number in sections.tolist()], float)
        return self._blended(values[section], owner, fractions, columns)

    def _blended(self, values: Array, owner: Array, fractions: Array, columns: Columns) -> Array:
        for index in set(owner[self.tapered[owner]].tolist()):
            stretch, rows = self._stretches[index], owner == index
            along = np.clip((fractions[rows] - stretch.start) / (stretch.end - stretch.start), 0, 1)
            values[rows] = np.stack(np.broadcast_arrays(along, *columns(stretch.properties_at(along)))[1:], axis=-1)
        return values
