"""The section law C(s) of every span, with its weight and its thermal expansion."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.sections import RIGIDITIES
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.pieces import Pieces

COMPLIANCE, WEIGHT, ALPHA = slice(0, 6), 6, 7


def _columns(properties: Mapping[str, Any]) -> list[Any]:
    """A rigid mode is a compliance of zero."""
    compliances = [1 / properties[name] if name in properties else 0.0 for name in RIGIDITIES]
    return [*compliances, properties.get("weight", 0.0), properties.get("alpha", 0.0)]


class SectionLaw:
    def __init__(self, model: Model) -> None:
        self._stretches = [stretch for span in model.spans for stretch in span.stretches]
        spans = np.repeat(np.arange(len(model.spans)), [len(span.stretches) for span in model.spans])
        self.stretches = Pieces(spans, np.array([stretch.start for stretch in self._stretches]))
        sections = {stretch.first.name: stretch.first for stretch in self._stretches}
        columns = {name: _columns(section.properties) for name, section in sections.items()}
        self.at_starts = np.array([columns[stretch.first.name] for stretch in self._stretches])
        self.tapered = np.array([not stretch.prismatic for stretch in self._stretches])

    def sample(self, span: Array, fractions: Array) -> Array:
        """The six compliances, weight and alpha, for rows of points that each lie within one stretch."""
        owner = self.stretches.containing(span, fractions.mean(axis=1))
        values = np.repeat(self.at_starts[owner, None], fractions.shape[1], axis=1)
        for index in set(owner[self.tapered[owner]].tolist()):
            stretch, rows = self._stretches[index], owner == index
            along = np.clip((fractions[rows] - stretch.start) / (stretch.end - stretch.start), 0, 1)
            values[rows] = np.stack(np.broadcast_arrays(along, *_columns(stretch.properties_at(along)))[1:], axis=-1)
        return values
