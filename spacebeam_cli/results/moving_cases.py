"""Sets up each moving load once. Its code is imported only then, so that a static job does not wait for it."""

from typing import TYPE_CHECKING

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.engine.statics.plausibility import open_sections_off_lane_axis
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, batches, without_round_off
from spacebeam_cli.results.remarks import Remarks

if TYPE_CHECKING:
    from spacebeam_cli.engine.influence.surface import Deck
    from spacebeam_cli.engine.traffic.traffic import Traffic


class MovingCases:
    def __init__(self, cut: Cut, frame: Frame, remarks: Remarks) -> None:
        self._cut, self._frame, self._remarks = cut, frame, remarks
        self._traffic: dict[str, Traffic] = {}
        self._decks: dict[str, Deck] = {}

    def __getitem__(self, case: str) -> "Traffic":
        if case not in self._traffic:
            if name := self._frame.model.moving[case].carriageway:
                from spacebeam_cli.engine.traffic.on_carriageway import CarriagewayTraffic

                self._traffic[case] = CarriagewayTraffic(self._deck(name), case)
            else:
                from spacebeam_cli.engine.traffic.on_lane import LaneTraffic

                self._traffic[case] = LaneTraffic(self._frame, case)
            self._remarks.note_unwarped(open_sections_off_lane_axis(self._frame.model, case))
        return self._traffic[case]

    def _deck(self, name: str) -> "Deck":
        from spacebeam_cli.engine.influence.surface import Deck

        if name not in self._decks:
            girders = self._frame.model.carriageways[name].girders
            self._decks[name] = Deck(self._frame, name, [self._cut.lane(route.path) for route in girders])
        return self._decks[name]

    def ranges(self, case: str, probes: Probes) -> Array:
        from spacebeam_cli.engine.traffic.on_lane import LaneTraffic

        traffic = self[case]
        assert isinstance(traffic, LaneTraffic)
        parts = [traffic.ranges(probes.take(part)) for part in progress.steps(batches(probes.size, traffic.work))]
        return without_round_off(np.hstack([[], *parts]), traffic.round_off(probes))

    def surfaces(self, name: str, probes: Probes, stations: Array, offsets: Array) -> Array:
        from spacebeam_cli.engine.influence.surface import Surfaces

        deck, values = self._deck(name), np.empty((probes.size, len(stations), offsets.shape[-1]))
        for part in progress.steps(
            batches(probes.size, len(deck.paths) * (len(stations) * offsets.shape[-1] + deck.nodes.size))
        ):
            line = np.arange(part.stop - part.start)[:, None, None]
            values[part] = Surfaces(deck, probes.take(part)).at(line, stations[:, None] - deck.way.start, offsets)
        floors = 10 * deck.paths[0].load.round_off(probes) + 1e-10 * np.abs(values).max(axis=(1, 2))
        return without_round_off(values, floors[:, None, None])
