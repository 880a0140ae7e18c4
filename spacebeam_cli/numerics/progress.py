"""How far the whole job has got. Each loop shares out what its caller has left, so no loop need know the others."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

_Item = TypeVar("_Item")
_scope = [0.0, 1.0]  # the position, and the end of the step in hand


def done() -> float:
    return _scope[0]


@contextmanager
def share(of_the_rest: float) -> Iterator[None]:
    position, end = _scope
    _scope[1] = own_end = position + of_the_rest * (end - position)
    try:
        yield
    finally:
        _scope[:] = own_end, end


def steps(items: Iterable[_Item], weights: Iterable[float] | None = None) -> Iterator[_Item]:
    listed = list(items)
    sizes = [1.0] * len(listed) if weights is None else list(weights)
    left = sum(sizes)
    for item, size in zip(listed, sizes):
        with share(size / left if left > size else 1.0):
            yield item
        left -= size
