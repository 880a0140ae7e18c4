"""Influence lines as tables and areas."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.engine.influence.travelling import TravellingLoad
from spacebeam_cli.model import limits
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Response
from spacebeam_cli.numerics.arrays import Array, batches, without_round_off


class InfluenceResult:
    def __init__(self, load: TravellingLoad, responses: Sequence[Response], divisions: int) -> None:
        self._load, self._probes = load, Probes.of(responses)
        self.responses = [response.text for response in responses]
        self.spans = [load.frame.model.spans[span].name for span in load.spans]
        self.positions = np.arange(divisions + 1) / divisions
        count = len(responses) * max(len(self.spans) * (divisions + 1), load.coefficient_count)
        limits.require_at_most(
            limits.INFLUENCE_VALUES, count, "influence values", "ask for fewer responses or divisions"
        )

    @cached_property
    def values(self) -> Array:
        """Loaded span × response × position."""
        return self.ordinates_at(self.positions)

    def ordinates_at(self, fractions: Array) -> Array:
        values = np.empty((len(self.spans), len(self.responses), len(fractions)))
        if self.responses:
            for _ in self._load.ordinates(self._load.series(self._probes), fractions, out=values):
                pass
        return values

    def tables(self) -> Iterator[Array]:
        """The values of one loaded span after another, with round-off removed."""
        series = self._load.series(self._probes)
        for table in self._load.ordinates(series, self.positions):
            yield without_round_off(table, series.round_off[:, None])

    @cached_property
    def areas(self) -> Array:
        """Loaded span × response × (positive, negative)."""
        from spacebeam_cli.engine.influence.path import Path  # a table of ordinates does not wait for it

        path, areas = Path(self._load, [False] * len(self.spans)), np.empty((len(self.spans), len(self.responses), 2))
        for part in batches(len(self.responses), 4 * self._load.coefficient_count):
            areas[:, part] = path.areas(self._probes.take(part))
        return areas
