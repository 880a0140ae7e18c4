"""Stacks of Chebyshev series on [−1, 1], with the coefficients along the last axis.

numpy.polynomial handles one series at a time when it finds roots; an envelope needs thousands at once.
"""

from functools import cache

import numpy as np

from spacebeam_cli.numerics.arrays import Array, first_of_group


@cache
def nodes(count: int) -> Array:
    return np.asarray(-np.cos(np.pi * (np.arange(count) + 0.5) / count))


def basis(x: Array, count: int) -> Array:
    return np.asarray(np.cos(np.arccos(x)[..., None] * np.arange(count)))


@cache
def at_nodes(node_count: int, count: int) -> Array:
    """Takes coefficients to the values at the nodes."""
    return basis(nodes(node_count), count)


@cache
def fitting(count: int) -> Array:
    """Takes the values at the nodes to coefficients."""
    return np.linalg.inv(at_nodes(count, count))


@cache
def integration(count: int) -> Array:
    """Takes coefficients to those of the integral from −1."""
    matrix = np.zeros((count + 1, count))
    for k in range(count):
        matrix[k + 1, k] = 1 / (2 * k + 2) if k else 1.0
        if k > 1:
            matrix[k - 1, k] = -1 / (2 * k - 2)
    matrix[0] = -((-1.0) ** np.arange(count + 1)) @ matrix
    return matrix


def derivative(series: Array) -> Array:
    return np.asarray(series @ _differentiation(series.shape[-1]))


@cache
def _differentiation(count: int) -> Array:
    k, j = np.arange(count)[:, None], np.arange(max(count - 1, 1))
    return np.where((k > j) & ((k - j) % 2 == 1), np.where(j == 0, k, 2.0 * k), 0.0)


def evaluate(series: Array, x: Array) -> Array:
    """Clenshaw's recurrence; `x` broadcasts against all but the last axis."""
    double, later, latest = 2 * x, series[..., -1], np.zeros(())
    if series.shape[-1] == 1:
        return np.asarray(later + 0 * x)
    for k in range(series.shape[-1] - 2, 0, -1):
        later, latest = series[..., k] + double * later - latest, later
    return np.asarray(series[..., 0] + x * later - latest)


def restricted(series: Array, start: Array, end: Array) -> Array:
    """The series that describe the same functions between `start` and `end`."""
    count = series.shape[-1]
    x = ((start + end) / 2)[..., None] + ((end - start) / 2)[..., None] * nodes(count)
    return np.asarray(evaluate(series[..., None, :], x) @ fitting(count).T)


def roots(series: Array) -> tuple[Array, Array]:
    """The real roots inside (−1, 1) of a list of series: which series, and where."""
    sizes = np.abs(series)
    possible = np.flatnonzero(2 * sizes[:, 0] < sizes.sum(axis=1))
    matters = sizes[possible] > 1e-10 * sizes[possible].max(axis=1, keepdims=True)
    degrees = series.shape[1] - 1 - matters[:, ::-1].argmax(axis=1)
    owners, places = [np.zeros(0, int)], [np.zeros(0)]
    for degree in np.flatnonzero(np.bincount(degrees)):
        group = possible[degrees == degree]
        found = np.linalg.eigvals(_colleague(series[group, : degree + 1]))
        row, column = np.nonzero((np.abs(found.imag) < 1e-6) & (np.abs(found.real) < 1 + 1e-4))
        owners.append(group[row])
        places.append(found.real[row, column])
    owner, x = np.concatenate(owners), np.concatenate(places)
    # Newton's steps restore the digits that the dropped terms cost.
    own, slopes = series[owner], derivative(series[owner])
    for _ in range(2):
        value, slope = evaluate(own, x), evaluate(slopes, x)
        x = x - np.divide(value, slope, out=np.zeros_like(x), where=np.abs(value) < 1e-3 * np.abs(slope))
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
    return owner, x, evaluate(series[owner], x)


def greatest(groups: Array, values: Array, positions: Array, tolerance: Array | float) -> Array:
    """The index of each group's greatest value; of values equal within `tolerance`, the first by position."""
    best = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(best, groups, values)
    near = np.flatnonzero(values >= best[groups] - tolerance)
    return np.asarray(near[first_of_group(groups[near], positions[near])])
