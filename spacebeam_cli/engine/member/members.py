"""Each span's flexibility, ∫ bᵀ C b ds."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.member.geometry import Geometry
from spacebeam_cli.engine.member.section_law import (
    ALPHA,
    COMPLIANCE,
    COUPLING,
    WARPING,
    WEIGHT,
    SectionLaw,
    working_forces,
)
from spacebeam_cli.model import limits
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, batches, levers, ranges
from spacebeam_cli.numerics.pieces import Along, Pieces

if TYPE_CHECKING:
    from spacebeam_cli.engine.member.transfer import Cells

# Eight nodes are exact for straight prismatic spans. Sixteen reach round-off on 45 degrees of a curve.
_PLAIN_NODES, _CURVED_NODES, _PIECE_SWEEP = 8, 16, np.pi / 4
_UNRESOLVED = 1e-13
_MOST_HALVINGS = 26


class Samples:
    """Statics and section properties at the quadrature nodes of some pieces."""

    def __init__(self, members: "Members", pieces: Pieces, curved: bool = False) -> None:
        """`curved` is for loads that are no polynomials."""
        self.pieces, self._geometry = pieces, members.geometry
        self.node_count = _CURVED_NODES if curved else members.node_count
        self.fractions = pieces.fractions(chebyshev.nodes(self.node_count))
        self.places = members.geometry.places(pieces.span[:, None], self.fractions)
        self.statics = self.places.statics()
        properties = members.law.sample(pieces.span, self.fractions)
        self.compliance, self.weight, self.alpha = (properties[..., part] for part in (COMPLIANCE, WEIGHT, ALPHA))
        self.warping, self.coupling = properties[..., WARPING], properties[..., COUPLING]
        self.is_reused = False
        self.transfers: Array | None = None  # of its cells, if it is
        # b(s), for the forces on which the compliance is diagonal.
        self.working = (
            working_forces(properties[..., COUPLING]) @ self.statics if members.law.is_coupled else self.statics
        )

    @property
    def limit_compliance(self) -> Array:
        """Equal rigidities in place of the infinite ones. Shear stays rigid, as in Kamel's Eq. 4-57, except in a
        link, which may have no length to bend."""
        modes = np.array([1, 0, 0, 1, 1, 1]) | self._geometry.is_link[self.pieces.span, None, None]
        return np.asarray((self.compliance == 0) * modes / levers(self._geometry.scale) ** 2)

    def integral(self, values: Array, steps: Array | None = None) -> Along:
        return self.pieces.integral(values, self._geometry.lengths, steps)

    @cached_property
    def weights(self) -> Array:
        """Of the nodes, in an integral."""
        on_one = (chebyshev.integration(self.node_count) @ chebyshev.fitting(self.node_count)).sum(axis=0)
        return np.outer((self.pieces.end - self.pieces.start) * self._geometry.lengths[self.pieces.span] / 2, on_one)

    def deformation(self, statics: Array, strains: Array) -> Array:
        """∫ bᵀ·ε ds over each span."""
        count = len(self.pieces)
        each = (strains * self.weights[..., None]).reshape(count, 1, -1) @ statics.reshape(count, -1, 6)
        return np.add.reduceat(each[:, 0], self.pieces.first[:-1])

    def whole_flexibility(self, compliance: Array) -> Array:
        statics = self.working.reshape(len(self.pieces), -1, 6)
        weights, each = (
            (compliance * self.weights[..., None]).reshape(len(statics), -1, 1),
            np.empty((len(statics), 6, 6)),
        )
        for part in batches(len(statics), statics[0].size):
            each[part] = statics[part].mT @ (weights[part] * statics[part])
        return np.add.reduceat(each, self.pieces.first[:-1])

    def flexibility(self, compliance: Array) -> Along:
        density = self.working.mT @ (compliance[..., None] * self.working)
        return self.integral(density.reshape(*density.shape[:2], 36))


class Members:
    def __init__(self, model: Model, geometry: Geometry, law: SectionLaw) -> None:
        self.geometry, self.law = geometry, law
        self.plain = not (geometry.sweeps.any() or law.tapered.any() or law.chained.any())
        self.node_count = _PLAIN_NODES if self.plain else _CURVED_NODES
        self.pieces = self._resolved_pieces()
        self.cells: Cells | None = None
        if law.chained.any():
            from spacebeam_cli.engine.member import transfer  # a model without them does not wait for it

            self.cells = transfer.Cells(geometry, law, self.pieces)
            self.pieces = self.cells.pieces
        self.samples = Samples(self, self.pieces)
        ends = geometry.at_ends().statics()
        springs = np.array([span.connections for span in model.spans]).reshape(-1, 2, 6, 1)
        self.connections = ends.mT @ (springs * ends)  # span × (start, end) × 6 × 6
        self.own_flexibility = self.samples.whole_flexibility(self._nominal_compliance())
        self.flexibility = self.own_flexibility + self.connections.sum(axis=1)

    def _nominal_compliance(self) -> Array:
        """A chained span's f only sets the scale of its equations, so it need only have the right size."""
        if not self.cells:
            return self.samples.compliance
        compliance, span = self.samples.compliance.copy(), self.pieces.span
        restraint = 10 / self.geometry.lengths[span, None] ** 2 * compliance[..., 3]
        compliance[..., 3] /= 1 + np.divide(
            restraint, self.samples.warping, out=0 * restraint, where=self.samples.warping > 0
        )
        cell_counts = np.where(self.law.beds.any(axis=1), np.diff(self.pieces.first), 1)
        return np.asarray(compliance / cell_counts[span, None, None] ** 3)

    @cached_property
    def cumulative(self) -> Along:
        """f from the span's first joint to each section."""
        cumulative = self.samples.flexibility(self._nominal_compliance())
        cumulative.series[:, 0] += self.connections[self.pieces.span, 0].reshape(-1, 36)
        return cumulative

    @cached_property
    def cumulative_limit(self) -> Along:
        return self.samples.flexibility(self.samples.limit_compliance)

    def _resolved_pieces(self) -> Pieces:
        counts = np.maximum(
            np.ceil(self.geometry.sweeps * self.geometry.turn.any(axis=1) / _PIECE_SWEEP - 1e-6).astype(int), 1
        )
        limits.require_at_most(limits.PIECES, int(counts.sum()), "spans and eighths of a turn", "split the model")
        step, span = ranges(np.ones_like(counts), counts)
        pieces = self.law.stretches.split(span, step / counts[span])
        if traces := self.geometry.traces:
            pieces = pieces.split(traces.pieces.span, traces.pieces.start)
        tapered = np.zeros(len(counts), bool)
        tapered[self.law.stretches.span[self.law.tapered]] = True
        return halved_until_smooth(pieces, tapered, self.law.sample)


def halved_until_smooth(pieces: Pieces, spans: Array, function: Callable[[Array, Array], Array]) -> Pieces:
    """Halve the pieces of the marked spans until a series describes `function` to round-off on each."""
    for _ in range(_MOST_HALVINGS):
        piece = np.flatnonzero(spans[pieces.span])
        if not len(piece):
            break
        values = function(pieces.span[piece], pieces.fractions(chebyshev.nodes(_CURVED_NODES), piece))
        tail = np.abs(chebyshev.fitting(_CURVED_NODES)[-2:] @ values).max(axis=1)
        # A narrow piece adds little to an integral, and its positions are known to fewer digits.
        allowed = _UNRESOLVED * np.maximum(1.0, 0.01 / (pieces.end - pieces.start)[piece, None])
        rough = piece[(tail > allowed * np.abs(values).max(axis=1)).any(axis=1)]
        spans = np.bincount(pieces.span[rough], minlength=len(spans)) > 0
        pieces = pieces.split(pieces.span[rough], (pieces.start[rough] + pieces.end[rough]) / 2)
        limits.require_at_most(limits.PIECES, len(pieces), "pieces of tapered spans", "use gentler tapers")
    return pieces
