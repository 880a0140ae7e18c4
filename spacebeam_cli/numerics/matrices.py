"""Matrices that are dense for a small model and sparse for a large one.

Importing scipy takes longer than solving a small model, so it is imported only when it pays.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from spacebeam_cli.numerics.arrays import Array, scatter

Matrix = Any  # a numpy array or a scipy sparse array: both have @, .T, + and indexing by rows
MOST_DENSE_SPANS = 30
MOST_LOOPS = 150  # of a structure whose saddle matrix is factorised whole
_SIDES_IN_CACHE = 32


def from_entries(rows: Array, columns: Array, values: Array, shape: tuple[int, int], sparse: bool) -> Matrix:
    """The indices broadcast to the values. Repeated entries add up."""
    if not sparse:
        entries = np.bincount((rows * shape[1] + columns).ravel(), values.ravel(), shape[0] * shape[1])
        return entries.reshape(shape).astype(float, copy=False)
    from scipy.sparse import csr_array

    kept = values != 0
    rows, columns = (np.broadcast_to(indices, values.shape)[kept] for indices in (rows, columns))
    return csr_array((values[kept], (rows, columns)), shape=shape)


def from_blocks(blocks: Array, rows: Array, columns: Array, counts: tuple[int, int], sparse: bool) -> Matrix:
    """`rows`, `columns` and `counts` are measured in blocks."""
    height, width = blocks.shape[1:]
    row = (rows * height)[:, None, None] + np.arange(height)[:, None]
    column = (columns * width)[:, None, None] + np.arange(width)
    return from_entries(row, column, blocks, (counts[0] * height, counts[1] * width), sparse)


def block_diagonal(blocks: Array, sparse: bool) -> Matrix:
    every = np.arange(len(blocks))
    return from_blocks(blocks, every, every, (len(blocks), len(blocks)), sparse)


def diagonal(values: Array, sparse: bool) -> Matrix:
    return block_diagonal(values[:, None, None], sparse)


def no_columns(rows: int, sparse: bool) -> Matrix:
    nothing = np.zeros(0, int)
    return from_entries(nothing, nothing, np.zeros(0), (rows, 0), sparse)


def padded(matrix: Matrix, shape: tuple[int, int]) -> Matrix:
    """With further rows and columns of zeros."""
    if matrix.shape == shape:
        return matrix
    if not is_sparse(matrix):
        return np.pad(matrix, [(0, size - own) for size, own in zip(shape, matrix.shape)])
    larger = matrix.tocsr(copy=True)
    larger.resize(shape)
    return larger


def is_sparse(matrix: Matrix) -> bool:
    return not isinstance(matrix, np.ndarray)


def dense(matrix: Matrix) -> Array:
    return np.asarray(matrix.toarray() if is_sparse(matrix) else matrix)


def stacked(blocks: Sequence[Sequence[Matrix]]) -> Matrix:
    if not any(is_sparse(block) for row in blocks for block in row):
        return np.block([list(row) for row in blocks])
    from scipy.sparse import block_array, coo_array

    return block_array([[coo_array(block) for block in row] for row in blocks], format="csr")


def factorised(matrix: Matrix, definite: bool = False) -> Callable[[Array], Array]:
    """A function that solves for any right-hand sides. Raises LinAlgError if the matrix is singular."""
    if not is_sparse(matrix) or matrix.shape[0] == 0:
        return np.linalg.inv(dense(matrix)).__matmul__
    from scipy.sparse.linalg import splu

    order: Array | slice = slice(None)
    try:
        if definite:
            # Minimum degree breaks ties by number, which goes badly wrong on a regular truss unless they are shuffled.
            order = np.argsort(scatter(matrix.shape[0]))
            shuffled = matrix.tocsr()[order][:, order].tocsc()
            factors = splu(shuffled, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        else:
            factors = splu(matrix.tocsc())
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None

    def solve(sides: Array) -> Array:
        solution = np.empty(sides.shape)
        for start in range(0, sides.shape[1], _SIDES_IN_CACHE):
            part = slice(start, start + _SIDES_IN_CACHE)
            # Effects decay along a beam until they are subnormal and slow; a negligible offset stops them first.
            own = sides[order, part]
            solution[order, part] = factors.solve(own + 1e-200 * own.any(axis=0))
        return solution

    return solve


def added(array: Array, matrix: Matrix) -> Array:
    """`array` with `matrix` added in place."""
    if is_sparse(matrix):
        entries = matrix.tocoo()
        array[entries.row, entries.col] += entries.data
    else:
        array += matrix
    return array
