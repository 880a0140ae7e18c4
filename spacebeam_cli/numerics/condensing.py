"""Solves a large saddle matrix through its stiffness matrix, which fills in far less."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array, largest, rank_in_group, scatter
from spacebeam_cli.numerics.matrices import Matrix

_SOFTENING = 1e-8  # of a typical flexibility
_LARGEST_BLOCK, _MOST_REFINEMENTS = 100, 8
_SETTLED = 1e-12


def condensed(saddle: Matrix, split: int) -> Callable[[Array], Array] | None:
    """For [[−F, Aᵀ], [A, k]], where F is made of small blocks and is `split` wide.

    A rigid mode is made slightly elastic, and refinement against the true equations takes that out again. None, if
    a trial shows that it does not.
    """
    flexibility, equilibrium = -saddle[:split, :split], saddle[split:, :split]
    try:
        stiffnesses = _softened_inverse(flexibility)
        solve = matrices.factorised(saddle[split:, split:] + equilibrium @ stiffnesses @ equilibrium.T, definite=True)
    except np.linalg.LinAlgError:
        return None

    def roughly(sides: Array) -> Array:
        movements = solve(sides[split:] + equilibrium @ (stiffnesses @ sides[:split]))
        return np.vstack([stiffnesses @ (equilibrium.T @ movements - sides[:split]), movements])

    def refined(sides: Array, count: int) -> Array:
        solution = roughly(sides)
        for _ in range(count):
            solution += roughly(sides - saddle @ solution)
        return solution

    probe = scatter(saddle.shape[0])[:, None]
    with np.errstate(all="ignore"):
        trial = roughly(probe)
        for count in range(_MOST_REFINEMENTS):
            trial += (change := roughly(probe - saddle @ trial))
            parts = zip(np.split(change, [split]), np.split(trial, [split]))
            if all(largest(part) <= _SETTLED * largest(whole) < np.inf for part, whole in parts):
                return lambda sides: refined(sides, count)
    return None


def _softened_inverse(flexibility: Matrix) -> Matrix:
    block = connected_components(flexibility != 0, directed=False)[1]
    order, sizes, entries = np.argsort(block, kind="stable"), np.bincount(block), flexibility.tocoo()
    if sizes.max() > _LARGEST_BLOCK:
        raise np.linalg.LinAlgError("the forces are coupled too widely")
    position, found = np.empty(len(block), int), []
    position[order] = rank_in_group(block[order])
    for size in np.unique(sizes).tolist():
        members, own = order[sizes[block[order]] == size].reshape(-1, size), sizes[block[entries.row]] == size
        blocks, number = np.zeros((len(members), size, size)), np.cumsum(sizes == size) - 1
        row, column = entries.row[own], entries.col[own]
        np.add.at(blocks, (number[block[row]], position[row], position[column] % size), entries.data[own])
        is_stiff = np.linalg.eigvalsh(blocks)[:, 0] < _SOFTENING
        inverses = np.linalg.inv(blocks + _SOFTENING * is_stiff[:, None, None] * np.eye(size))
        found.append([one.ravel() for one in np.broadcast_arrays(inverses, members[:, :, None], members[:, None, :])])
    values, rows, columns = map(np.concatenate, zip(*found))
    return csr_array((values, (rows, columns)), shape=flexibility.shape)
