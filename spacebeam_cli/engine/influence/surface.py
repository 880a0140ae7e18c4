"""Influence surfaces over a carriageway. Across it they are straight between the girders, whose lines are found once.

Distances here are from the carriageway's first station.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spacebeam_cli.engine.influence.path import Path
from spacebeam_cli.engine.influence.rows import response_rows
from spacebeam_cli.engine.influence.travelling import TravellingLoad
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.carriageways import CrossSection, lever_moments, lever_shares
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.traffic import Lane, UnitLoad
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, inner, ranges
from spacebeam_cli.numerics.lines import Lines
from spacebeam_cli.numerics.pieces import SAME_PLACE, Pieces

CELLS = 6  # in each piece: the lengths that a pressure covers whole or not at all
_NODES, _LEAST_PIECES = 9, 40


class Deck:
    """`lanes` are the girders' paths, in members."""

    def __init__(self, frame: Frame, name: str, lanes: Sequence[Lane]) -> None:
        self.way = way = frame.model.carriageways[name]
        self.frame, self.lanes, self.length, self.paths = frame, lanes, way.end - way.start, []
        for lane, arm in zip(lanes, way.arms):
            loads = [UnitLoad(arm=-arm if backwards else arm) for backwards in lane.backwards]
            where = frame.model.where("carriageways", name)
            self.paths.append(
                Path(TravellingLoad(frame, lane.spans, loads, f"a load on carriageway {name}", where), lane.backwards)
            )
        stations = [way.stations(girder, path.breaks) for girder, path in enumerate(self.paths)]
        at = (np.hstack([way.breaks, *stations]) - way.start) / self.length
        pieces = Pieces(np.zeros(1, int), np.zeros(1)).split(np.zeros(len(at), int), at)
        # An influence line changes sign within a member, so that sets the size of a cell.
        member = np.median(np.hstack([path.lengths for path in self.paths])) / self.length
        widths = pieces.end - pieces.start
        counts = (
            np.ceil(widths * max(_LEAST_PIECES, (8 if way.arms[0] or way.arms[1] else 2) / member) - 1e-6)
            .astype(int)
            .clip(1, 50)
        )
        step, owner = ranges(np.zeros_like(counts), counts)
        self.breaks = np.append(pieces.start[owner] + widths[owner] * step / counts[owner], 1.0) * self.length
        self.order = 4 if frame.members.plain and way.is_parallel and not way.at(way.breaks).curvature.any() else _NODES
        self.nodes = self.nodes_between(self.breaks)
        self.sections = self.at(self.nodes)

    def nodes_between(self, breaks: Array) -> Array:
        return np.asarray(breaks[..., :-1, None] + np.diff(breaks)[..., None] * (chebyshev.nodes(self.order) + 1) / 2)

    def at(self, distances: Array) -> CrossSection:
        return self.way.at(self.way.start + distances)

    def is_built(self, distances: Array) -> Array:
        """… × girder."""
        first, last = self.way.extents.T - self.way.start + SAME_PLACE * self.length * np.array([[-1], [1]])
        return np.asarray((distances[..., None] >= first) & (distances[..., None] <= last))


class Surfaces:
    """Each has the deck's pieces, and one more breakpoint at its own section."""

    def __init__(self, deck: Deck, probes: Probes) -> None:
        shared = response_rows(deck.frame, probes)
        self.deck, self._girders, cut = deck, [path.lines(probes, shared) for path in deck.paths], np.zeros(probes.size)
        self.size = np.max([lines.size for lines in self._girders], axis=0)
        for girder, path in enumerate(deck.paths):
            rows = np.flatnonzero(~np.isnan(distances := path.sections(probes)))
            cut[rows] = np.clip(deck.way.stations(girder, distances[rows]) - deck.way.start, 0, deck.length)
        self._slot = np.searchsorted(deck.breaks[1:-1], cut, side="right")
        self.breaks = np.sort(np.column_stack([np.tile(deck.breaks, (probes.size, 1)), cut]))

    def at(self, line: Array, distances: Array, offsets: Array) -> Array:
        """The arguments broadcast together."""
        section = self.deck.at(distances)
        shares = lever_shares(section.offsets, offsets) * self.deck.is_built(distances)
        return inner(shares, self._on_girders(line, section.distances))

    def _on_girders(self, line: Array, distances: Array) -> Array:
        values = []
        for lines, path, own in zip(self._girders, self.deck.paths, np.moveaxis(distances, -1, 0)):
            piece = lines.containing(line, own := np.clip(own, 0, path.length))
            values.append(lines.on_pieces(piece, lines.local(piece, own)))
        return np.stack(values, axis=-1)

    @cached_property
    def _nodal(self) -> tuple[CrossSection, Array]:
        """Each is line × piece × node × …: the deck, and the girders' ordinates."""
        deck, line = self.deck, np.arange(len(self._slot))[:, None]
        slots, nodes = np.arange(len(deck.breaks)), deck.nodes_between(self.breaks)
        source, beside = slots - (slots > self._slot[:, None]), (line, self._slot[:, None] + np.arange(2))
        section = CrossSection(*(whole[source] for whole in deck.sections))
        for whole, own in zip(section, deck.at(nodes[beside])):
            whole[beside] = own
        built = deck.is_built(nodes.mean(axis=2, keepdims=True))
        return section, self._on_girders(line[..., None], section.distances) * built

    def under_wheels(self, line: Array, signs: Array, centres: Array, apart: float) -> Lines:
        """The lines of an axle that keeps to one offset. Both signs of one share the search for its roots."""
        (section, ordinates), deck = self._nodal, self.deck
        keys, which = np.unique(line + 1j * centres, return_inverse=True)
        line, centres = keys.real.astype(int), keys.imag
        offsets = deck.way.least if deck.way.is_parallel else section.offsets[line]
        shares = sum(lever_shares(offsets, (centres + side * apart / 2)[:, None, None]) for side in (-1, 1))
        series = inner(ordinates[line], np.asarray(shares) / 2) @ chebyshev.fitting(deck.order).T
        series = np.pad(series, ((0, 0), (1, 1), (0, 0)))
        series *= chebyshev.size(series)[..., None] > 1e-13 * self.size[line, None, None]
        breaks = np.pad(self.breaks[line], ((0, 0), (1, 1)), constant_values=(-deck.length, 2 * deck.length))
        return Lines(breaks, series).signed(which, signs)

    @cached_property
    def cell_edges(self) -> Array:
        starts = self.breaks[:, :-1, None] + np.diff(self.breaks)[..., None] * np.arange(CELLS) / CELLS
        return np.hstack([starts.reshape(len(starts), -1), self.breaks[:, -1:]])

    @cached_property
    def _to_cells(self) -> Array:
        """Takes the values at a piece's nodes to the mean in each cell."""
        order = self.deck.order
        at_edges = chebyshev.basis(np.linspace(-1, 1, CELLS + 1), order + 1)
        return np.asarray(
            np.diff(at_edges, axis=0) @ chebyshev.integration(order) @ chebyshev.fitting(order) * CELLS / 2
        )

    @cached_property
    def cells(self) -> Array:
        """Line × cell × ((1, y) × girder): times a strip's `moments`, the effect of a unit pressure on it."""
        section, ordinates = self._nodal
        area = (section.speed * np.diff(self.breaks)[..., None] / CELLS)[..., None]
        both = np.concatenate([ordinates * area, -ordinates * area * section.curvature[..., None]], axis=-1)
        return np.asarray(self._to_cells @ both).reshape(len(both), -1, both.shape[-1])

    def moments(self, line: Array, edges: Array) -> Array:
        """Of the strips between each line's offsets: line × (cell, or one for all) × strip × as `cells`."""
        offsets = self.deck.way.least
        if not self.deck.way.is_parallel:
            offsets = (self._to_cells @ self._nodal[0].offsets[line]).reshape(len(line), -1, 1, len(offsets))
        moments = np.diff(lever_moments(offsets, edges[:, None]), axis=2)
        return moments.reshape(*moments.shape[:3], -1)


def on_strips(cells: Array, moments: Array) -> Array:
    """Line × cell × strip."""
    return np.asarray(cells @ moments[:, 0].mT if moments.shape[1] == 1 else inner(cells[:, :, None], moments))


def on_cells(pressures: Array, moments: Array) -> Array:
    """From line × cell × strip, to what multiplies `cells`."""
    return np.asarray(
        pressures @ moments[:, 0] if moments.shape[1] == 1 else (pressures[:, :, None] @ moments)[:, :, 0]
    )
