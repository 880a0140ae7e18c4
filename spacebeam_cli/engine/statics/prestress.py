"""Tendons as loads. Past any section, a tendon's pushes and pulls on the concrete add up to its primary forces there.

The loads are found by differentiating those, so each span's are in balance whatever the tendon's course.
"""

from collections.abc import Sequence

import numpy as np

from spacebeam_cli.engine.member.geometry import Places
from spacebeam_cli.engine.member.members import Samples
from spacebeam_cli.model.loads import Prestress
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, apply_transposed, cross
from spacebeam_cli.numerics.pieces import Along

# The shares of the primary forces that act as loads, and that are then added to the section forces.
_SHARES = {"total": (1.0, 0.0), "secondary": (1.0, -1.0), "primary": (0.0, 1.0)}


def primary_wrenches(samples: Samples, factored: Sequence[tuple[float, Prestress]]) -> tuple[Along, Along]:
    """Those that act, and those that are added."""
    pieces, totals = samples.pieces, np.zeros((2, *samples.fractions.shape, 6))
    for factor, load in factored:
        rows = slice(*pieces.first[load.span : load.span + 2])
        totals[:, rows] += np.multiply.outer(
            _SHARES[load.part], factor * load.factor * load.along.on_rows(samples.fractions[rows])
        )
    acting, added = (
        Along(pieces, chebyshev.fitting(samples.node_count) @ _wrench(samples.places, one)) for one in totals
    )
    return acting, added


def _wrench(places: Places, section_forces: Array) -> Array:
    force, moment = (apply_transposed(places.frame, half) for half in np.split(section_forces, 2, axis=-1))
    return np.concatenate([force, moment - cross(places.arm, force)], axis=-1)


def as_loads(beyond: Along, lengths: Array) -> tuple[Array, Array, Array]:
    """Their density at the nodes, the point loads where each piece starts, and those at each span's far end."""
    pieces, count = beyond.pieces, beyond.series.shape[1]
    half_lengths = (pieces.end - pieces.start) * lengths[pieces.span] / 2
    density = -chebyshev.at_nodes(count, count - 1) @ chebyshev.derivative(beyond.series.mT).mT
    before = np.roll(beyond.series.sum(axis=1), 1, axis=0) * (pieces.start > 0)[:, None]
    return density / half_lengths[:, None, None], before - (-1.0) ** np.arange(count) @ beyond.series, beyond.at_ends()
