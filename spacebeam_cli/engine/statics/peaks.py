"""The extremes of a static case anywhere along the spans, from the stationary points of its series."""

import numpy as np

from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, batches, distinct, ranges, without_round_off
from spacebeam_cli.numerics.pieces import Pieces
from spacebeam_cli.numerics.roots import turning_points


def static_peaks(solution: Static, probes: Probes) -> tuple[Array, Array]:
    """Values and positions, each probe × (largest, smallest). The probes' own positions are ignored."""
    pieces, floors = solution.pieces, solution.round_off(probes)
    piece, probe = ranges(pieces.first[probes.place], pieces.first[probes.place + 1])
    series = static_series(solution, probes.take(probe), pieces, piece, floors[probe])
    owner, x, value = turning_points(series)
    at, groups = pieces.fractions(x[:, None], piece[owner])[:, 0], probe[owner]
    best = np.stack([chebyshev.greatest(groups, sign * value, at, floors[groups]) for sign in (1, -1)], axis=1)
    return without_round_off(value[best], floors[:, None]), at[best]


def static_series(solution: Static, probes: Probes, pieces: Pieces, piece: Array, floors: Array) -> Array:
    """Each probe on its own piece, as probe × coefficient. The pieces are the solution's, or finer."""
    values = _at_nodes(solution, probes, pieces, piece) @ chebyshev.fitting(solution.node_count).T
    series = without_round_off(values, floors[:, None] / 100)
    return series[:, : next((k + 1 for k in range(series.shape[1] - 1, 1, -1) if series[:, k].any()), 2)]


def _at_nodes(solution: Static, probes: Probes, pieces: Pieces, piece: Array) -> Array:
    fractions = pieces.fractions(chebyshev.nodes(solution.node_count))
    values, kinds = (
        np.empty((probes.size, fractions.shape[1])),
        np.where(probes.is_derived, -1, 2 * probes.kind + probes.local),
    )
    for kind in distinct(kinds).tolist():
        rows = np.flatnonzero(kinds == kind)
        if kind >= 0 and isinstance(solution, Solution) and len(pieces) == len(solution.pieces):
            values[rows] = solution.at_nodes(Kind(kind // 2), bool(kind % 2))[piece[rows], :, probes.component[rows]]
            continue
        for part in batches(len(rows), 100 * fractions.shape[1]):
            sections = probes.take(np.repeat(rows[part], fractions.shape[1]))._replace(
                at=fractions[piece[rows[part]]].ravel()
            )
            values[rows[part]] = solution.raw_values(sections).reshape(-1, fractions.shape[1])
    return values
