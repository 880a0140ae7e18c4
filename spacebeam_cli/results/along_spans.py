"""The extremes anywhere along spans. Asking only for the worst of a group saves most of the search."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.statics.peaks import static_peaks
from spacebeam_cli.model import limits
from spacebeam_cli.model.model import spans_at_joints
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array, ranges
from spacebeam_cli.results.extremes import Peaks, formulas
from spacebeam_cli.results.fibres import Fibres, worst_of
from spacebeam_cli.results.static_cases import StaticCases

if TYPE_CHECKING:
    from spacebeam_cli.engine.traffic.envelope import Envelope

_MOST_KEPT = 20
_LEVEL = 0.3  # the sine of a cross-beam's slope, at most


class AlongSpans:
    def __init__(self, cut: Cut, statics: StaticCases, fibres: Fibres, envelope: Callable[[str], "Envelope"]) -> None:
        self._cut, self._model, self._statics, self._fibres, self._envelope = cut, cut.whole, statics, fibres, envelope
        self._kept: dict[object, tuple[Array, Peaks]] = {}

    @cached_property
    def bays(self) -> Array:
        """The number of each member's bay, which runs along its span from one support, pier or hanger to the next."""
        model = self._model
        held, meeting = model.held_joints, spans_at_joints(len(model.joints), model.spans)
        steep = [abs(span.curve.axes[0][2]) > _LEVEL for span in model.spans]
        starts = [
            not at or joint in held or any(steep[other] for other in meeting[joint] if other != index)
            for index, span in enumerate(model.spans)
            for at, joint in span.joints[:-1]
        ]
        return np.asarray(np.cumsum(starts) - 1)

    def is_costly(self, case: str) -> bool:
        """Whether it places lanes on a deck of several girders."""
        model = self._model
        ways = [model.moving[part].carriageway for part in model.parts(case) if part in model.moving]
        return any(way and not any(model.carriageways[way].arms) for way in ways)

    def divisions(self, case: str) -> Array:
        """Of each member, for a search to start from. Between a deck's cross-beams, few are enough."""
        parts = self._cut.parts
        if not self.is_costly(case):
            return np.full(len(parts), limits.SEARCH_DIVISIONS)
        share = (parts.end - parts.start) / np.bincount(self.bays, parts.end - parts.start)[self.bays]
        return np.asarray(2 * np.maximum((share * limits.SEARCH_DIVISIONS / 2 + 1e-3).astype(int), 1))

    def starting_places(self, case: str) -> tuple[Array, Array, Array]:
        """The span, fraction and side of about the sections from which a search starts."""
        counts = self.divisions(case)
        step, member = ranges(np.zeros_like(counts), counts + 1)
        return *self._cut.on_span(member, step / counts[member]), step == counts[member]

    def governing(self, case: str, probes: Probes, groups: Array, by_bay: bool) -> tuple[Array, Peaks]:
        """For each group, or each of its bays, in order: the probes that give its extremes, and those."""
        key = case, by_bay, *(array.tobytes() for array in (groups, *probes))
        if key not in self._kept:
            # A table and a figure may both ask, one after the other.
            self._kept = dict(list(self._kept.items())[-_MOST_KEPT:])
            self._kept[key] = self._searched(case, probes, groups, by_bay)
        return self._kept[key]

    def _searched(self, case: str, probes: Probes, groups: Array, by_bay: bool) -> tuple[Array, Peaks]:
        # Of equal stresses a table names the first fibre, unless that would cost much.
        each, owner = (self._fibres.outermost if self.is_costly(case) else self._fibres.each)(probes, anywhere=True)
        members, row = self._cut.all_members(each.place)
        own, owner = each.take(row)._replace(place=members), owner[row]
        rivals = groups[owner] * len(self._cut.parts) + self.bays[members] if by_bay else groups[owner]
        rivals = np.unique(rivals, return_inverse=True)[1]
        if self._model.is_single(case):
            values, at = static_peaks(self._statics[case], own)
        else:
            from spacebeam_cli.engine.traffic.peaks import envelope_peaks

            values, at, choice = envelope_peaks(self._envelope(case), own, rivals, self.divisions(case)[members])
        at = self._cut.on_span(members[:, None], at)[1]
        governs = formulas(choice).reshape(-1, 2) if self._model.has_choices(case) else np.full(at.shape, None)
        found = Peaks(values, at, self._fibres.found_at(each.take(row), at), governs)
        best = worst_of(rivals, values, 2 * owner[:, None] + at.round(9), 1e-11 * np.abs(values).max(axis=1))
        return owner[best], Peaks(*(array[best, np.arange(2)] for array in found))
