"""Finds the dependent columns of a matrix whose entries are of order one."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics import matrices
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.matrices import Matrix

DEPENDENT = 1e-9
_BLOCK = 48


class Dependence(NamedTuple):
    holds: Matrix  # orthonormal columns H, as few as possible, such that Mx = 0 and Hᵀx = 0 only for x = 0
    margin: float  # the smallest singular value that was not taken as zero

    @property
    def nullity(self) -> int:
        return int(self.holds.shape[1])


def dependence(matrix: Matrix, among: Array) -> Dependence:
    """Examine the columns that `among` marks, by orthogonal elimination a block at a time.

    Only a front of rows is ever dense, so time and memory grow with the bandwidth, not with the size squared.
    """
    sparse, chosen = matrices.is_sparse(matrix), np.flatnonzero(among)
    if not len(chosen):
        return Dependence(matrices.no_columns(len(among), sparse), 1.0)
    part = matrix[:, chosen]
    used = np.asarray(abs(part).sum(axis=0)).ravel() > DEPENDENT
    idle, chosen, part = chosen[~used], chosen[used], part[:, np.flatnonzero(used)]
    rows, columns, values = [idle], [np.arange(len(idle))], [np.ones(len(idle))]
    count, margin = len(idle), 1.0
    for block, null, smallest in _sweep(part) if sparse and len(chosen) else [(slice(None), *_null_space(part)[1:])]:
        row, column = np.nonzero(np.abs(null) > 1e-14)
        rows.append(chosen[block][row])
        columns.append(count + column)
        values.append(null[row, column])
        count, margin = count + null.shape[1], min(margin, smallest)
    entries = np.concatenate(rows), np.concatenate(columns), np.concatenate(values)
    return Dependence(matrices.from_entries(*entries, (len(among), count), sparse), margin)


def _null_space(block: Matrix) -> tuple[Array, Array, float]:
    """The combinations of rows that vanish, those of columns, and the margin."""
    block = matrices.dense(block)
    height, width = block.shape
    if height >= width:
        margin = float(np.linalg.svd(block, compute_uv=False).min(initial=1.0))
        if margin > DEPENDENT:
            return np.zeros((0, height)), np.zeros((width, 0)), margin
    left, singular, right = np.linalg.svd(block)
    rank = int((singular > DEPENDENT).sum())
    return left[:, rank:].T, right[rank:].T, float(singular[:rank].min(initial=1.0))


def _sweep(matrix: Matrix) -> list[tuple[Array, Array, float]]:
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    order = reverse_cuthill_mckee((abs(matrix).T @ abs(matrix)).tocsr(), symmetric_mode=True)
    matrix = matrix[:, order].tocsr()
    matrix = matrix[np.flatnonzero(np.diff(matrix.indptr))].sorted_indices()
    matrix = matrix[np.argsort(matrix.indices[matrix.indptr[:-1]], kind="stable")]
    leading = matrix.indices[matrix.indptr[:-1]]
    row_of = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    carried, carried_columns, found = np.zeros((0, 0)), np.zeros(0, int), []
    for start in range(0, len(order), _BLOCK):
        width = min(_BLOCK, len(order) - start)
        first, last = np.searchsorted(leading, [start, start + width])
        entries = slice(matrix.indptr[first], matrix.indptr[last])
        active = np.unique(np.concatenate([np.arange(start, start + width), carried_columns, matrix.indices[entries]]))
        front = np.zeros((len(carried) + last - first, len(active)))
        front[: len(carried), np.searchsorted(active, carried_columns)] = carried
        new_rows = row_of[entries] - first + len(carried)
        front[new_rows, np.searchsorted(active, matrix.indices[entries])] = matrix.data[entries]
        triangle = np.asarray(np.linalg.qr(front, mode="r"))
        spare_rows, null, margin = _null_space(triangle[:width, :width])
        carried = np.vstack([spare_rows @ triangle[:width, width:], triangle[width:, width:]])
        carried_columns = active[width:]
        found.append((order[start : start + width], null, margin))
    return found


def independent_rows(rows: Array, count: int, preference: float = 0.1) -> list[int]:
    """Pick `count` rows. Each is the earliest that adds at least `preference` times what the best would add."""
    remaining = np.einsum("ij,ij->i", rows, rows)
    directions = np.zeros((count, rows.shape[1]))
    picked: list[int] = []
    for step in range(count):
        pick = int(np.argmax(remaining >= preference**2 * remaining.max()))
        direction = rows[pick]
        for _ in range(2):
            direction = direction - directions[:step].T @ (directions[:step] @ direction)
        directions[step] = direction / np.linalg.norm(direction)
        remaining = remaining - (rows @ directions[step]) ** 2
        remaining[pick] = 0.0
        picked.append(pick)
    return picked
