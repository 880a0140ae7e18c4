"""Formats that give a column, and others like it, a steady number of decimals."""

import math
from collections.abc import Sequence

DIGITS = 5
_LEAST_DIGITS, _MOST_ADDED = 3, 3
_PLAIN = 1e-5, 1e12  # beyond these, an exponent is shorter than the zeros


def _places(size: float, digits: int) -> int:
    return max(digits - 1 - math.floor(math.log10(size) + 1e-9), 0)


def _fixed(places: int, groups: Sequence[Sequence[float]]) -> str:
    """Less the decimals that are zero all the way down."""
    while places and all(round(one, places) == round(one, places - 1) for group in groups for one in group):
        places -= 1
    return f"z.{places}f"


def steady(groups: Sequence[Sequence[float]], digits: int, least: int = _LEAST_DIGITS) -> list[str]:
    """A format for each group. They share the one that gives the largest value its digits, and each group the least.

    A group that is too small for that has its own.
    """
    sizes = [max(map(abs, group), default=0.0) for group in groups]
    plain = [size for size in sizes if _PLAIN[0] <= size < _PLAIN[1]]
    base = _places(max(plain, default=1.0), digits)
    most = base + _MOST_ADDED
    sharing = (size for size in plain if _places(size, min(digits, _LEAST_DIGITS)) <= most)
    needs = {size: min(_places(size, min(digits, least)), most) for size in sharing}
    shared = _fixed(max([base, *needs.values()]), [group for group, size in zip(groups, sizes) if size in needs])
    return [
        shared
        if size in needs or not size
        else _fixed(_places(size, digits), [group])
        if size in plain
        else f"z.{digits - 1}e"
        for group, size in zip(groups, sizes)
    ]


def for_every_value(values: Sequence[float], digits: int) -> str:
    """A format that leaves the smallest value most of its digits too."""
    if not (sizes := list(filter(None, map(abs, values)))):
        return "z.0f"
    base, need = _places(max(sizes), digits), _places(min(sizes), max(digits - 2, min(digits, _LEAST_DIGITS)))
    is_plain = _PLAIN[0] <= min(sizes) and max(sizes) < _PLAIN[1] and need <= base + _MOST_ADDED
    return _fixed(max(base, need), [sizes]) if is_plain else f"z.{digits - 1}e"
