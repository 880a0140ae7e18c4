"""The spans and components that tables and figures keep to."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array

TWIST = "twist"  # the rotation about a span's own axis


class Quantities(NamedTuple):
    """Some results at each place."""

    kinds: Array
    components: Array
    names: list[str]

    @classmethod
    def of(cls, *kinds: Kind, twist: bool = False) -> "Quantities":
        each = [(kind, index, name) for kind in kinds for index, name in enumerate(kind.components)]
        each += [(Kind.SPAN_MOVEMENT, 3, TWIST)] * twist
        numbers = np.array([one[:2] for one in each], int).reshape(-1, 2)
        return cls(numbers[:, 0], numbers[:, 1], [one[2] for one in each])

    def only(self, names: Collection[str]) -> "Quantities":
        kept = np.array([name in names for name in self.names], bool)
        return Quantities(self.kinds[kept], self.components[kept], [name for name in self.names if name in names])

    def on(self, place: Array, at: Array | float = 0.0, before: Array | bool = False) -> Probes:
        at, before = (np.asarray(values)[..., None] for values in (at, before))
        local = np.array([name == TWIST for name in self.names], bool)
        return Probes.grid(self.kinds, place[:, None], self.components, at, before, local)


class Focus(NamedTuple):
    """Where either is empty, all are meant."""

    spans: tuple[int, ...] = ()
    components: tuple[str, ...] = ()

    def among(self, spans: Iterable[int]) -> Array:
        chosen = set(self.spans)
        return np.array([span for span in spans if span in chosen or not chosen], int)

    def every_span(self, model: Model) -> Array:
        return self.among(range(len(model.spans)))

    def joints(self, model: Model, joints: Iterable[int]) -> Array:
        """Those on the spans, and the bearings under them."""
        on_spans = {joint for span in self.spans for _, joint in model.spans[span].joints}
        on_spans |= {one.support.joint for one in model.bearings if one.under in on_spans}
        return np.array([joint for joint in joints if joint in on_spans or not self.spans], int)

    def of(self, *kinds: Kind) -> Quantities:
        if not self.components:
            return Quantities.of(*kinds)
        return Quantities.of(*kinds, twist=Kind.SPAN_MOVEMENT in kinds).only(self.components)

    def section_forces(self, model: Model) -> Quantities:
        return self.of(Kind.SECTION_FORCE, *[Kind.WARPING_FORCE] * model.warps)

    def translations(self) -> Quantities:
        """Rotations only if they are named."""
        return Quantities.of(Kind.SPAN_MOVEMENT, twist=True).only(self.components or ("ux", "uy", "uz"))


EVERYTHING = Focus()
