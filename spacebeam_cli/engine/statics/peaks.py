"""The extremes of a static case anywhere along the spans, from the stationary points of its series."""

import numpy as np

from spacebeam_cli.engine.statics.solution import Solution
from spacebeam_cli.engine.statics.superposed import Static
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics import chebyshev
from spacebeam_cli.numerics.arrays import Array, batches, ranges, without_round_off


def static_peaks(solution: Static, probes: Probes) -> tuple[Array, Array]:
    """Values and positions, each probe × (largest, smallest). The probes' own positions are ignored."""
    pieces, floors = solution.pieces, solution.round_off(probes)
    piece, probe = ranges(pieces.first[probes.place], pieces.first[probes.place + 1])
    values = _at_nodes(solution, probes.take(probe), piece) @ chebyshev.fitting(solution.node_count).T
    series = without_round_off(values, floors[probe, None] / 100)
    series = series[:, : max(np.flatnonzero(series.any(axis=0)).max(initial=0) + 1, 2)]
    owner, x, value = chebyshev.turning_points(series)
    at, groups = pieces.fractions(x[:, None], piece[owner])[:, 0], probe[owner]
    best = np.stack([chebyshev.greatest(groups, sign * value, at, floors[groups]) for sign in (1, -1)], axis=1)
    return without_round_off(value[best], floors[:, None]), at[best]


def _at_nodes(solution: Static, probes: Probes, piece: Array) -> Array:
    """Each probe on its own piece: probe × node."""
    fractions = solution.pieces.fractions(chebyshev.nodes(solution.node_count))
    values, kinds = (
        np.empty((probes.size, fractions.shape[1])),
        np.where(probes.is_derived, -1, 2 * probes.kind + probes.local),
    )
    for kind in np.unique(kinds).tolist():
        rows = np.flatnonzero(kinds == kind)
        if kind >= 0 and isinstance(solution, Solution):
            values[rows] = solution.at_nodes(Kind(kind // 2), bool(kind % 2))[piece[rows], :, probes.component[rows]]
            continue
        for part in batches(len(rows), 100 * fractions.shape[1]):
            sections = probes.take(np.repeat(rows[part], fractions.shape[1]))._replace(
                at=fractions[piece[rows[part]]].ravel()
            )
            values[rows[part]] = solution.raw_values(sections).reshape(-1, fractions.shape[1])
    return values
