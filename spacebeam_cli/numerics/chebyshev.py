"""Stacks of Chebyshev series on [−1, 1], with the coefficients along the last axis."""

from functools import cache

import numpy as np

from spacebeam_cli.numerics.arrays import Array, first_of_group

_FEW = 200  # values, for which the number of numpy calls matters more than their work


@cache
def nodes(count: int) -> Array:
    return np.asarray(-np.cos(np.pi * (np.arange(count) + 0.5) / count))


def basis(x: Array, count: int) -> Array:
    if x.size < _FEW:
        return np.asarray(np.cos(np.arccos(x)[..., None] * np.arange(count)))
    terms, double = np.ones((max(count, 2), *x.shape)), 2 * x
    terms[1] = x
    for k in range(2, count):
        np.subtract(double * terms[k - 1], terms[k - 2], out=terms[k])
    return np.moveaxis(terms[:count], 0, -1)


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
        following = double * later
        following += series[..., k]
        following -= latest
        later, latest = following, later
    return np.asarray(series[..., 0] + x * later - latest)


def restricted(series: Array, start: Array, end: Array) -> Array:
    """The series that describe the same functions between `start` and `end`."""
    count = series.shape[-1]
    x = (start + end) / 2 + np.multiply.outer(nodes(count), (end - start) / 2)
    values = evaluate(np.moveaxis(np.ascontiguousarray(np.moveaxis(series, -1, 0)), 0, -1), x)
    return np.asarray(np.moveaxis(values, 0, -1) @ fitting(count).T)


def size(series: Array) -> Array:
    """A bound on the magnitude. A product sums a short axis far faster than `sum` does."""
    return np.asarray(np.abs(series).reshape(-1, series.shape[-1]) @ np.ones(series.shape[-1])).reshape(
        series.shape[:-1]
    )


def curvature(series: Array) -> Array:
    """A bound on the second derivative."""
    squares = np.arange(series.shape[-1]) ** 2
    return np.asarray(np.abs(series) @ (squares * (squares - 1) / 3))


def greatest(groups: Array, values: Array, positions: Array, tolerance: Array | float) -> Array:
    """The index of each group's greatest value; of values equal within `tolerance`, the first by position."""
    best = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(best, groups, values)
    near = np.flatnonzero(values >= best[groups] - tolerance)
    return np.asarray(near[first_of_group(groups[near], positions[near])])
