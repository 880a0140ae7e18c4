"""Influence lines as tables and areas."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.engine.influence.travelling import Ordinates, TravellingLoad
from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Response
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, batches, distinct, without_round_off


class InfluenceResult:
    def __init__(
        self,
        cut: Cut,
        load: TravellingLoad,
        responses: Sequence[Response],
        divisions: int,
        signs: Callable[[Probes], Array],
    ) -> None:
        self._cut, self._load, self._probes = cut, load, cut.probes(probes := Probes.of(responses))
        self._reversed = np.flatnonzero(signs(probes) < 0)
        self._loaded = cut.whole.influence.spans
        self._first = np.cumsum([0, *(len(cut.members(span)) for span in self._loaded)]).tolist()
        self.responses = [response.text for response in responses]
        self.spans = [cut.whole.spans[span].name for span in self._loaded]
        self.positions = np.arange(divisions + 1) / divisions
        count = len(responses) * max(len(self.spans) * (divisions + 1), load.coefficient_count)
        limits.require_at_most(
            limits.INFLUENCE_VALUES, count, "influence values", "ask for fewer responses or divisions"
        )

    @cached_property
    def values(self) -> Array:
        """Loaded span × response × position."""
        values = np.empty((len(self.spans), len(self.responses), len(self.positions)))
        if self.responses:
            ordinates = Ordinates(self._load, self._probes)
            for index, table in enumerate(values):
                self._fill(table, ordinates, index, self.positions)
        return values

    def tables(self, positions: Sequence[Array] | None = None) -> Iterator[Array]:
        """The values of one loaded span after another, with round-off removed. Each may have its own `positions`."""
        ordinates = Ordinates(self._load, self._probes)
        for index, fractions in progress.steps(enumerate(positions or [self.positions] * len(self.spans))):
            table = np.empty((len(self.responses), len(fractions)))
            self._fill(table, ordinates, index, fractions)
            yield without_round_off(table, ordinates.round_off[:, None])

    def _fill(self, table: Array, ordinates: Ordinates, index: int, fractions: Array) -> None:
        first, last = self._first[index : index + 2]
        if last - first == 1:
            ordinates.on(first, fractions, out=table)
        else:
            span = self._loaded[index]
            members, at = self._cut.locate(np.full(len(fractions), span), fractions, before=True)
            for member in distinct(members).tolist():
                columns = members == member
                table[:, columns] = ordinates.on(first + member - self._cut.members(span)[0], at[columns])
        if len(self._reversed):
            table[self._reversed] *= -1

    @cached_property
    def areas(self) -> Array:
        """Loaded span × response × (positive, negative)."""
        from spacebeam_cli.engine.influence.path import Path  # a table of ordinates does not wait for it

        path, areas = Path(self._load, [False] * self._first[-1]), np.empty((len(self.spans), len(self.responses), 2))
        for part in progress.steps(batches(len(self.responses), 4 * self._load.coefficient_count)):
            areas[:, part] = np.add.reduceat(path.areas(self._probes.take(part)), self._first[:-1])
        areas[:, self._reversed] = 0.0 - areas[:, self._reversed, ::-1]
        return areas
