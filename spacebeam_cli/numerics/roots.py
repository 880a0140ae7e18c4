"""The roots and turning points of many Chebyshev series at once; numpy.polynomial takes one at a time."""

from functools import cache
from math import comb

import numpy as np

from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.chebyshev import derivative, evaluate, size

_NEGLIGIBLE = 1e-10


@cache
def _to_bernstein(count: int) -> Array:
    n = count - 1

    def term(k: int, j: int) -> float:
        shares = ((-1) ** (k - i) * comb(2 * k, 2 * i) * comb(n - k, j - i) for i in range(min(j, k) + 1))
        return sum(shares) / comb(n, j)

    return np.array([[term(k, j) for k in range(count)] for j in range(count)])


def roots(series: Array) -> tuple[Array, Array]:
    """The real roots inside (−1, 1) of a list of series: which series, and where.

    A polynomial has no more roots there than its Bernstein coefficients have changes of sign. That leaves most with
    none, or with one that Newton's method finds.
    """
    count, sizes = series.shape[1], size(series)
    owner = np.flatnonzero(2 * np.abs(series[:, 0]) < sizes)
    if count <= 3:
        return _quadratic_roots(owner, series[owner] / sizes[owner, None])
    control = _to_bernstein(count) @ series[owner].T
    above, below = control > _NEGLIGIBLE * sizes[owner], control < -_NEGLIGIBLE * sizes[owner]
    mixed = np.flatnonzero(above.any(axis=0) & below.any(axis=0))
    owner, control, above, below = owner[mixed], control[:, mixed], above[:, mixed], below[:, mixed]
    first_above, first_below, every = above.argmax(axis=0), below.argmax(axis=0), np.arange(len(owner))
    change = np.maximum(first_above, first_below)
    single = change >= count - np.where(first_above < first_below, above, below)[::-1].argmax(axis=0)
    share = control[change, every] / (control[change, every] - control[change - 1, every])
    x, step = _polished(series[owner], 2 * (change - share) / (count - 1) - 1, 7)
    found = single & (np.abs(step) < 1e-12) & (np.abs(x) < 1 - 1e-7)
    other, elsewhere = _roots_as_eigenvalues(series[owner[~found]])
    return np.append(owner[found], owner[~found][other]), np.append(x[found], elsewhere)


def _quadratic_roots(owner: Array, series: Array) -> tuple[Array, Array]:
    a = 2 * series[:, 2] if series.shape[1] > 2 else np.zeros(len(series))
    b, c = series[:, min(1, series.shape[1] - 1)], series[:, 0] - a / 2
    square = b**2 - 4 * a * c
    larger = -(b + np.copysign(np.sqrt(np.maximum(square, 0)), b)) / 2
    tops, bottoms = np.array([c, larger]), np.array([larger, a])
    inside = (np.abs(tops) < (1 - 1e-9) * np.abs(bottoms)) & (square >= 0)
    return owner[np.nonzero(inside)[1]], tops[inside] / bottoms[inside]


def _polished(series: Array, x: Array, most_steps: int, longest: float = 1.0) -> tuple[Array, Array]:
    """By Newton's method; and its last step."""
    both, step = np.stack([series, np.pad(derivative(series), ((0, 0), (0, 1)))]), np.ones(len(x))
    both, active = np.moveaxis(np.ascontiguousarray(np.moveaxis(both, 2, 0)), 0, 2), np.arange(len(x))
    for _ in range(most_steps):
        value, slope = evaluate(both, x[active])
        usable = np.abs(value) < longest * np.abs(slope)
        step[active] = np.divide(value, slope, out=np.ones_like(value), where=usable)
        x[active] = np.clip(x[active] - step[active] * usable, -1.1, 1.1)
        if not (going := usable & (np.abs(step[active]) > 1e-13)).any():
            break
        if going.sum() < len(going) / 2:
            both, active = both[:, going], active[going]
    return x, step


def _roots_as_eigenvalues(series: Array) -> tuple[Array, Array]:
    if not len(series):
        return np.zeros(0, int), np.zeros(0)
    sizes = np.abs(series)
    degrees = series.shape[1] - 1 - (sizes > _NEGLIGIBLE * sizes.max(axis=1, keepdims=True))[:, ::-1].argmax(axis=1)
    owners, places = [], []
    for degree in np.flatnonzero(np.bincount(degrees)):
        group = np.flatnonzero(degrees == degree)
        found = np.linalg.eigvals(_colleague(series[group, : degree + 1]))
        row, column = np.nonzero((np.abs(found.imag) < 1e-6) & (np.abs(found.real) < 1 + 1e-4))
        owners.append(group[row])
        places.append(found.real[row, column])
    # Newton's steps restore the digits that the dropped terms cost.
    owner = np.concatenate(owners)
    x = _polished(series[owner], np.concatenate(places), 2, 1e-3)[0]
    inside = np.abs(x) < 1 - 1e-9
    return owner[inside], x[inside]


def _colleague(series: Array) -> Array:
    """Matrices whose eigenvalues are the roots."""
    degree = series.shape[1] - 1
    if degree == 1:
        return (-series[:, 0] / series[:, 1])[:, None, None]
    recurrence = (np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2
    recurrence[1, 0] = 1.0
    matrices = np.tile(recurrence, (len(series), 1, 1))
    matrices[:, :, -1] -= series[:, :-1] / (2 * series[:, -1:])
    return matrices


def turning_points(series: Array) -> tuple[Array, Array, Array]:
    """Both ends and every stationary point of a list of series: which series, where, and the value."""
    inner_owner, inner_x = roots(derivative(series))
    every = np.arange(len(series))
    owner = np.concatenate([every, inner_owner, every])
    x = np.concatenate([-np.ones(len(series)), inner_x, np.ones(len(series))])
    ends = series @ (-1.0) ** np.outer(np.arange(series.shape[1]), [1, 0])
    return owner, x, np.concatenate([ends[:, 0], evaluate(series[inner_owner], inner_x), ends[:, 1]])
