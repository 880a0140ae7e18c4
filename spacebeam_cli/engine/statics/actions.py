"""Loads as arrays, at the nodes of pieces on which they are smooth."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from spacebeam_cli.engine.member.members import Samples, halved_until_smooth
from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.loads import (
    Distributed,
    ImposedStrain,
    JointLoad,
    LineLoad,
    Load,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
)
from spacebeam_cli.numerics.arrays import Array, apply_transposed, largest, ranges
from spacebeam_cli.numerics.pieces import SAME_PLACE, Along, Pieces

Factored = Iterable[tuple[float, Load]]
# Takes the spans, fractions, values, `local` flags and offsets of some loads to anything that adds up.
Measure = Callable[[Array, Array, Array, Array, Array], Array]


class Actions(NamedTuple):
    """Those on spans are wrenches."""

    samples: Samples
    density: Array  # piece × node
    steps: Array  # where each piece starts
    at_far_ends: Array  # of each span
    on_joints: Array
    settlements: Array
    strains: Array  # piece × node
    has_jump: Array
    added: Along | None = None  # to the section forces; it causes nothing
    primary: Along | None = None  # the part of the section forces that tendons balance
    turned: Array | None = None  # piece × node: what the section feels beyond its forces, for having turned
    size: float = 0.0  # of forces that cancel in the rest


class LoadArrays:
    def __init__(self, frame: Frame, factored: Factored, samples: Samples | None = None) -> None:
        """`samples` must have every breakpoint that the loads need."""
        self.frame = frame
        self._by_kind: dict[type, list[tuple[Any, ...]]] = {}
        for factor, load in factored:
            self._by_kind.setdefault(type(load), []).append((factor, *load))
        self._tendons = [(factor, Prestress(*fields)) for factor, *fields in self._by_kind.get(Prestress, ())]
        self._shares = [(factor, Distributed(*fields)) for factor, *fields in self._by_kind.get(Distributed, ())]
        if samples is None:
            curved: list[Prestress | Distributed] = [load for own in (self._tendons, self._shares) for _, load in own]
            pieces = self._pieces(curved)
            is_new = curved or pieces is not frame.members.pieces
            samples = Samples(frame.members, pieces, bool(curved)) if is_new else frame.members.samples
        self.samples = samples

    def actions(self) -> Actions:
        frame, (steps, at_far_ends) = self.frame, self.at_points(self._wrench, 6)
        actions = Actions(
            self.samples,
            self.spread(self._wrench, 6),
            steps,
            at_far_ends,
            self.at_joints(JointLoad),
            apply_transposed(frame.equilibrium.support_frames, self.at_joints(Settlement)),
            self._imposed_strains(),
            np.any(steps, axis=1),
        )
        if not self._tendons:
            return actions
        from spacebeam_cli.engine.statics import prestress

        (acting, added), levers = prestress.primary_wrenches(self.samples, self._tendons), frame.equilibrium.levers
        more, others = (prestress.as_loads(one, frame.geometry.lengths) for one in (acting, added))
        size = largest(acting.series / levers, added.series / levers)
        return actions._replace(
            density=actions.density + more[0],
            steps=steps + more[1],
            at_far_ends=at_far_ends + more[2],
            has_jump=actions.has_jump | ((np.abs(more[1]) + np.abs(others[1])) / levers > 1e-8 * size).any(axis=1),
            added=added if added.series.any() else None,
            primary=acting._replace(series=acting.series + added.series),
            size=size,
        )

    def _wrench(self, span: Array, at: Array, value: Array, local: Array, offset: Array) -> Array:
        return self.frame.geometry.places(span, at).wrench(value, local, offset, self.frame.geometry.axes[span])

    def _columns(self, kind: type) -> list[Array]:
        """The factors of all loads of a kind, then an array for each of its fields."""
        return [np.array(column) for column in zip(*self._by_kind.get(kind, ()))]

    def at_joints(self, kind: type) -> Array:
        total = np.zeros((len(self.frame.model.joints), 6))
        if kind in self._by_kind:
            factor, joint, value = self._columns(kind)
            np.add.at(total, joint, factor[:, None] * value)
        return total

    def _pieces(self, curved: list[Prestress | Distributed]) -> Pieces:
        pieces, geometry = self.frame.members.pieces, self.frame.geometry
        if starts := [load.along.pieces.start for load in curved]:
            pieces = pieces.split(np.repeat([load.span for load in curved], list(map(len, starts))), np.hstack(starts))
        for kind in (PointLoad, LineLoad, SelfWeight, ImposedStrain):
            if kind in self._by_kind:
                _, span, position, *_ = self._columns(kind)
                pieces = pieces.split(np.repeat(span, position.size // len(span)), position.ravel())
        if LineLoad in self._by_kind:
            _, span, *_, projected = self._columns(LineLoad)
            steep = (np.bincount(span[projected], minlength=len(geometry.lengths)) > 0) & geometry.turn.any(axis=1)
            # The plan length has a kink where an arch's tangent is vertical.
            pieces = pieces.split(*self._steepest_points(np.flatnonzero(steep)))
            pieces = halved_until_smooth(pieces, steep, lambda span, at: 1 + self._in_plan(span, at)[..., None])
        return pieces

    def _steepest_points(self, spans: Array) -> tuple[Array, Array]:
        geometry = self.frame.geometry
        turn, up = geometry.turn[spans], geometry.axes[spans, :, 2]
        inward = turn[:, 2] * up[:, 1] - turn[:, 1] * up[:, 2]
        angles = np.arctan2(inward / np.linalg.norm(turn, axis=1), up[:, 0])[:, None] + np.pi * np.arange(-1, 2)
        return np.repeat(spans, 3), (0.5 + angles / geometry.sweeps[spans, None]).ravel()

    def _in_plan(self, span: Array, fractions: Array) -> Array:
        tangents = self.frame.geometry.trace(span[:, None], fractions)[1][..., 0, :]
        return np.asarray(np.hypot(tangents[..., 0], tangents[..., 1]))

    def at_points(self, measure: Measure, width: int) -> tuple[Array, Array]:
        """Where each piece starts, and at each span's far end."""
        pieces = self.samples.pieces
        steps, at_far_ends = np.zeros((len(pieces), width)), np.zeros((len(self.frame.geometry.lengths), width))
        if PointLoad in self._by_kind:
            factor, span, at, value, local, offset = self._columns(PointLoad)
            measured, last = measure(span, at, factor[:, None] * value, local, offset), at >= 1 - SAME_PLACE
            np.add.at(at_far_ends, span[last], measured[last])
            np.add.at(steps, pieces.containing(span, at)[~last], measured[~last])
        return steps, at_far_ends

    def _covered(self, span: Array, over: Array) -> tuple[Array, Array]:
        """Every piece under a spread load, and that load."""
        pieces = self.samples.pieces
        return ranges(pieces.containing(span, over[:, 0]), pieces.containing(span, over[:, 1], before=True) + 1)

    def spread(self, measure: Measure, width: int) -> Array:
        """Piece × node, for a unit of length."""
        samples, total = self.samples, np.zeros((*self.samples.fractions.shape, width))
        if LineLoad in self._by_kind:
            columns = self._columns(LineLoad)
            piece, load = self._covered(*columns[1:3])
            factor, span, over, first, last, local, offset, projected = (column[load, None] for column in columns)
            at = samples.fractions[piece]
            along = ((at - over[..., 0]) / (over[..., 1] - over[..., 0]))[..., None]
            if projected.any():
                factor = factor * np.where(projected, self._in_plan(span[:, 0], at), 1.0)
            np.add.at(
                total, piece, measure(span, at, factor[..., None] * (first + (last - first) * along), local, offset)
            )
        if self._shares or SelfWeight in self._by_kind:
            on_axis = -self.self_weight()[..., None] * np.eye(6)[2]
            for weight, share in self._shares:
                rows = slice(*samples.pieces.first[share.span : share.span + 2])
                on_axis[rows] += weight * share.along.on_rows(samples.fractions[rows])
            total += measure(samples.pieces.span[:, None], samples.fractions, on_axis, np.array(False), np.zeros(2))
        return total

    def self_weight(self) -> Array:
        """Piece × node."""
        if SelfWeight not in self._by_kind:
            return np.zeros(self.samples.fractions.shape)
        factor, span, over, own_factor = self._columns(SelfWeight)
        piece, load = self._covered(span, over)
        return np.asarray(
            np.bincount(piece, (factor * own_factor)[load], len(self.samples.pieces))[:, None] * self.samples.weight
        )

    def _imposed_strains(self) -> Array:
        if ImposedStrain not in self._by_kind:
            return np.broadcast_to(0.0, (*self.samples.fractions.shape, 6))
        columns = self._columns(ImposedStrain)
        piece, load = self._covered(*columns[1:3])
        factor, span, over, temperature, gradient_y, gradient_z, misfit = (column[load, None] for column in columns)
        alpha, length = self.samples.alpha[piece], self.frame.geometry.lengths[span] * (over[..., 1] - over[..., 0])
        strains = np.zeros((*alpha.shape, 6))
        strains[..., 0] = alpha * temperature + misfit / length
        strains[..., 4], strains[..., 5] = alpha * gradient_z, -alpha * gradient_y
        total = np.zeros((*self.samples.fractions.shape, 6))
        np.add.at(total, piece, factor[..., None] * strains)
        return total
