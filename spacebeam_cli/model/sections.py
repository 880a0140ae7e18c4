"""Cross-sections, and how they vary along a span."""

from collections.abc import Mapping
from typing import NamedTuple

from spacebeam_cli.model.shapes.catalogue import Properties, properties_of
from spacebeam_cli.model.shapes.outlines import Number, Outline

# In the order of the section forces N, Vy, Vz, T, My and Mz.
RIGIDITIES = {
    "EA": ("E", "A"),
    "GAy": ("G", "Ay"),
    "GAz": ("G", "Az"),
    "GJ": ("G", "J"),
    "EIy": ("E", "Iy"),
    "EIz": ("E", "Iz"),
}


def derive(shape: str | None, numbers: Mapping[str, Number]) -> Properties:
    """All that follows from a definition. What it gives itself overrides what would be derived."""
    known, warps = dict(numbers), "warping" in numbers
    if shape:
        known = properties_of(shape, numbers, warps) | known | {"shape": shape}
    products = [*RIGIDITIES.items(), ("weight", ("unit_weight", "A")), *[("ECw", ("E", "Cw"))] * warps]
    for product, (first, second) in products:
        if product not in known and first in known and second in known:
            known[product] = known[first] * known[second]
    return known


class Section(NamedTuple):
    name: str
    shape: str | None
    numbers: Mapping[str, float]  # the definition, with its material's constants; `warping` is there only if it warps
    properties: Properties  # derived from it; a rigidity that is absent is infinite
    profile: str = ""
    polygon: tuple[Outline, ...] = ()  # about its centroid


RIGID = Section("rigid", None, {}, {})


class Stretch(NamedTuple):
    """A part of a span, between two fractions of its length, over which the section varies smoothly."""

    start: float
    end: float
    first: Section
    last: Section
    parabolic: bool = False
    window: tuple[float, float] = (0.0, 1.0)  # the part of the way from `first` to `last` that it covers

    @property
    def prismatic(self) -> bool:
        return self.first is self.last or self.first.numbers == self.last.numbers

    def properties_at(self, along: Number) -> Properties:
        """`along` runs from 0 to 1 over the stretch."""
        if self.prismatic:
            return dict(self.first.properties)
        along = self.window[0] + (self.window[1] - self.window[0]) * along
        if self.parabolic:
            along = along**2 if _depth(self.first) <= _depth(self.last) else 1 - (1 - along) ** 2
        last = self.last.numbers
        blend = {name: first * (1 - along) + last[name] * along for name, first in self.first.numbers.items()}
        return derive(self.first.shape, blend)


def _depth(section: Section) -> tuple[float, ...]:
    return tuple(section.properties.get(name, 0.0) for name in ("depth", "diameter", "EIy", "EIz", "EA"))
