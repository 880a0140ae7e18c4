"""A stress that names no fibre stands for the worst of its section's."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

import numpy as np

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.sections import Section
from spacebeam_cli.model.shapes.drawings import Fibre
from spacebeam_cli.model.stresses import can_stand_in, fibres_of, points_of, require_stress_properties
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array


class Fibres:
    def __init__(self, model: Model) -> None:
        self._model, self._names = model, dict[tuple[str, bool], list[str]]()

    def of(self, section: Section, is_shear: bool) -> list[str]:
        if (key := (section.name, is_shear)) not in self._names:
            self._names[key] = points_of(section, is_shear)
        return self._names[key]

    def spans_with(self, stress: str) -> list[int]:
        """Those along which `sigma` or `tau` can be found."""
        is_shear, usable = stress == "tau", set()
        for section in self._model.sections():
            with suppress(ModelError):
                require_stress_properties(section)
                usable |= {section.name} if self.of(section, is_shear) else set()
        for stage in self._model.stages.values():
            spans = ((own, span) for own, span in zip(stage.spans, self._model.spans) if own is not span)
            pairs = {
                (a.first.name, b.first.name): (a.first, b.first)
                for own, span in spans
                for a, b in zip(own.stretches, span.stretches)
            }
            usable -= {last.name for first, last in pairs.values() if not can_stand_in(first, last, is_shear)}
        return [
            index
            for index, span in enumerate(self._model.spans)
            if all(one.first.name in usable for one in span.stretches)
        ]

    def each(self, probes: Probes, anywhere: bool = False) -> tuple[Probes, Array]:
        """A probe for every fibre, and the probe that each came from."""
        open_ = np.flatnonzero(probes.are(Kind.STRESS) & (probes.fibre == ""))
        if not len(open_):
            return probes, np.arange(probes.size)
        names = [[name] for name in probes.fibre.tolist()]
        for row in open_.tolist():
            span, is_shear = self._model.spans[probes.place[row]], bool(probes.component[row])
            sections = span.sections() if anywhere else [span.section_at(probes.at[row], probes.before[row])]
            lists = [self.of(section, is_shear) for section in sections]
            # Where a section lacks a fibre, one that they all have stands in.
            common = [name for name in lists[0] if all(name in others for others in lists)]
            every = dict.fromkeys(name for own in lists for name in own)
            names[row] = [name if name in common or not common else f"{name}:{common[0]}" for name in every]
        owner = np.repeat(np.arange(probes.size), [len(own) for own in names])
        return probes.take(owner)._replace(fibre=np.array([name for own in names for name in own])), owner

    @cached_property
    def _between_others(self) -> list[str]:
        """The fibres that lie midway between two others in every section, and so never govern alone."""
        every = [own for one in self._model.sections_of_every_stage() if (own := fibres_of(one.properties))]

        def is_midway(own: Mapping[str, Fibre], name: str) -> bool:
            three = [own.get(name + side) for side in ("", "_left", "_right")]
            if None in three:
                return not any(three)
            middle, left, right = np.array(three, float)
            return bool(np.allclose(2 * middle, left + right, rtol=0, atol=1e-12 * np.abs(left).max()))

        return [name for name in ("top", "bottom") if all(is_midway(own, name) for own in every)]

    def outermost(self, probes: Probes, anywhere: bool = False) -> tuple[Probes, Array]:
        """As `each`, less the fibres that add nothing to an extreme."""
        each, owner = self.each(probes, anywhere)
        if each is probes:
            return each, owner
        kept = (probes.fibre[owner] != "") | (each.component > 0) | ~np.isin(each.fibre, self._between_others)
        return each.take(kept), owner[kept]

    def found_at(self, probes: Probes, fractions: Array) -> Array:
        """The name of each probe's fibre at a row of positions, where another may stand in for it."""
        names = np.repeat(probes.fibre[:, None], fractions.shape[1], axis=1)
        for row, column in np.argwhere(np.strings.find(names, ":") >= 0).tolist():
            own, stand_in = names[row, column].split(":")
            section = self._model.spans[probes.place[row]].section_at(fractions[row, column])
            names[row, column] = own if own in self.of(section, bool(probes.component[row])) else stand_in
        return names


def worst_of(owner: Array, values: Array, order: Array, tolerance: Array) -> Array:
    """For values of row × (largest, smallest): the rows that govern for each owner. Ties go by `order`."""
    order = np.broadcast_to(order, values.shape)
    return np.stack(
        [chebyshev.greatest(owner, sign * values[:, k], order[:, k], tolerance) for k, sign in enumerate((1, -1))],
        axis=1,
    )
