"""Small operations on stacks of vectors and matrices."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
EPSILON = float(np.finfo(float).eps)

_VALUES_AT_ONCE = 1_000_000
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def apply(matrices: Array, vectors: Array) -> Array:
    return np.asarray(np.einsum("...ij,...j->...i", matrices, vectors))


def apply_transposed(matrices: Array, vectors: Array) -> Array:
    return np.asarray(np.einsum("...ji,...j->...i", matrices, vectors))


def inner(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", first, second))


def cross(first: Array, second: Array) -> Array:
    """np.cross spends most of its time on axes that we never move."""
    return np.asarray(first[..., _NEXT] * second[..., _LAST] - first[..., _LAST] * second[..., _NEXT])


def cross_matrix(vectors: Array) -> Array:
    """The matrices that take v to `vectors` × v."""
    matrices = np.zeros((*vectors.shape, 3))
    for axis, (row, column) in enumerate(((2, 1), (0, 2), (1, 0))):
        matrices[..., row, column], matrices[..., column, row] = vectors[..., axis], -vectors[..., axis]
    return matrices


def least_rotation(before: Array, after: Array) -> Array:
    """Of row vectors, that takes one unit vector to the other. It is two reflections."""
    first, second = (
        np.eye(3) - 2 * v[..., :, None] * v[..., None, :] / inner(v, v)[..., None, None]
        for v in (before, before + after)
    )
    return np.asarray(first @ second)


def twice(rotations: Array) -> Array:
    """The 6 × 6 matrices that turn a force and a moment alike."""
    matrices = np.zeros((*rotations.shape[:-2], 6, 6))
    matrices[..., :3, :3] = matrices[..., 3:, 3:] = rotations
    return matrices


def levers(lengths: Array | float) -> Array:
    """1 for the three forces and the length for the three moments: dividing by it leaves forces alone."""
    return np.where(np.arange(6) < 3, 1.0, np.asarray(lengths)[..., None])


def largest(*arrays: Array) -> float:
    return max(float(np.abs(array).max(initial=0.0)) for array in arrays)


def require_finite(values: Array) -> None:
    if not np.isfinite(values).all():
        raise FloatingPointError("a result is not finite")


def without_round_off(values: Array, floor: Array | float) -> Array:
    """Every result passes through here, so this is also where one that overflowed is stopped."""
    require_finite(values)
    return np.where(np.abs(values) <= floor, 0.0, values)


def ranges(starts: Array, stops: Array) -> tuple[Array, Array]:
    """Every integer of each range, and the range that it came from."""
    counts = stops - starts
    owner = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts - starts, counts), owner


def rank_in_group(groups: Array) -> Array:
    """0, 1, 2, … within each run of a sorted array."""
    return np.asarray(np.arange(len(groups)) - np.searchsorted(groups, groups))


def first_of_group(groups: Array, *keys: Array) -> Array:
    """For each group in rising order, the index of its member that sorts first by the keys."""
    order = np.lexsort((*keys[::-1], groups))
    return np.asarray(order[np.diff(groups[order], prepend=-1) != 0])


def batches(count: int, values_each: int, together: int = 1) -> Iterator[slice]:
    """Slices small enough that the work on one of them stays in modest memory. Their size is a multiple
    of `together`."""
    size = together * max(1, _VALUES_AT_ONCE // max(1, values_each * together))
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def scatter(count: int) -> Array:
    """Fixed numbers in (−1, 1) with no pattern, for probing a matrix."""
    return np.asarray(np.sin(np.arange(1.0, count + 1) ** 2))


def distinct(values: Array) -> Array:
    """As np.unique, which imports all of numpy.ma."""
    values = np.sort(values, axis=None)
    return np.asarray(values[np.append(True, values[1:] != values[:-1])[: len(values)]])
