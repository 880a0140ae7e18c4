"""The sum of solutions on different stages, in the finished structure's numbers."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.engine.member.staging import Numbering
from spacebeam_cli.engine.statics.solution import Solution, total
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.stresses import can_stand_in, points_of
from spacebeam_cli.numerics.arrays import Array, inner, without_round_off
from spacebeam_cli.numerics.pieces import Pieces


class Superposed:
    """`struck` is what props give up, at each joint. It acts as a load, and is reported as a change of reaction."""

    def __init__(self, frame: Frame, shares: Sequence[tuple[Solution, Numbering]], struck: Array) -> None:
        self.frame, self._shares, self._struck = frame, shares, struck
        self.solutions = [solution for solution, _ in shares]
        self.node_count = max(solution.node_count for solution, _ in shares)

    @property
    def residual(self) -> float:
        return max(solution.residual for solution, _ in self._shares)

    def round_off(self, probes: Probes) -> Array:
        floors = np.zeros(probes.size)
        for solution, numbering in self._shares:
            rows, own = numbering.probes(probes)
            floors[rows] += solution.round_off(own) if own.size else 0.0
        return floors

    def values(self, probes: Probes) -> Array:
        return without_round_off(self.raw_values(probes), self.round_off(probes))

    def raw_values(self, probes: Probes) -> Array:
        # A support may have other axes in a stage, so its values are added in global ones.
        turned = probes.local & ~probes.on_span
        values = self._added(probes._replace(local=probes.local & ~turned, fibre=self._own_fibres(probes)))
        if turned.any():
            own, axes = probes.take(turned), self.frame.geometry.support_axes.copy()
            for prop in self.frame.model.props:
                axes[prop.joint] = prop.axes
            halves = self._added(Probes.sixes(own.kind, own.place)).reshape(-1, 2, 3)
            values[turned] = inner(axes[own.place, own.component % 3], halves[np.arange(own.size), own.component // 3])
        return values

    def _own_fibres(self, probes: Probes) -> Array:
        """The finished section decides where one fibre stands in for another. A stage's may only lack it."""
        fibres, rows = probes.fibre.copy(), np.flatnonzero(np.strings.find(probes.fibre, ":") >= 0)
        own, stretches = probes.take(rows), [one for span in self.frame.model.spans for one in span.stretches]
        owner = self.frame.members.law.stretches.containing(own.place, own.at, own.before)
        for stretch, names, component in set(zip(owner.tolist(), own.fibre.tolist(), own.component.tolist())):
            first, other = names.split(":")
            alike = (owner == stretch) & (own.fibre == names) & (own.component == component)
            fibres[rows[alike]] = first if first in points_of(stretches[stretch].first, bool(component)) else other
        return fibres

    def _added(self, probes: Probes) -> Array:
        values, reactions = np.zeros(probes.size), probes.are(Kind.REACTION)
        values[reactions] = self._struck[probes.place[reactions], probes.component[reactions]]
        for solution, numbering in self._shares:
            rows, own = numbering.probes(probes)
            if own.size:
                self._require_fibres(solution.frame, numbering, probes.take(rows & probes.are(Kind.STRESS)))
                values[rows] += solution.raw_values(own)
        return values

    def _require_fibres(self, stage: Frame, numbering: Numbering, stresses: Probes) -> None:
        for member, component in set(zip(stresses.place.tolist(), stresses.component.tolist())):
            spans = self.frame.model.spans[member], stage.model.spans[numbering.members[member]]
            for finished, own in zip(*(span.stretches for span in spans)):
                if not can_stand_in(own.first, finished.first, bool(component)):
                    raise ModelError(
                        f"{stage.model.source}: section {own.first.name} gives no stress at the fibres of "
                        f"{finished.first.name}; give it a `shape`, or `fibres` of the same names with its A and Iy"
                    )

    def _in_finished(self, places: Sequence[tuple[Array, Array]]) -> tuple[Array, Array]:
        members = (
            np.flatnonzero(numbering.members >= 0)[own] for (own, _), (_, numbering) in zip(places, self._shares)
        )
        return np.hstack(list(members)), np.hstack([at for _, at in places])

    @cached_property
    def pieces(self) -> Pieces:
        starts = [(solution.pieces.span, solution.pieces.start) for solution, _ in self._shares]
        return self.frame.members.pieces.split(*self._in_finished(starts))

    @property
    def jumps(self) -> tuple[Array, Array]:
        return self._in_finished([solution.jumps for solution, _ in self._shares])

    def totals(self, origin: Array) -> Array:
        points = self.frame.geometry.points + (self.frame.model.joints[0].point - origin)
        added = np.sum([solution.totals(origin) for solution, _ in self._shares], axis=0)
        return np.asarray(added + np.outer([-1, 1, 0], total(self._struck, points)))


Static = Solution | Superposed
