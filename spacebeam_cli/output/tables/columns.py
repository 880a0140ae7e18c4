"""The rows of a long table, held as arrays and made only as they are written."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array, batches
from spacebeam_cli.output.tables.table import Cell, Row

_CELL_COST = 10  # a cell as text takes this much more memory than as a number


class Columns:
    """Each block is a list of columns that broadcast together. NaN is an empty cell."""

    def __init__(self, blocks: Iterable[Sequence[Array]] = ()) -> None:
        self.blocks = [list(block) for block in blocks]

    def add(self, *columns: Array | Cell) -> None:
        self.blocks.append([one if isinstance(one, np.ndarray) else np.array(one, object) for one in columns])

    def __len__(self) -> int:
        return sum(np.broadcast(*block).size for block in self.blocks)

    def _in_blocks(self) -> Iterator[list[Array]]:
        for block in progress.steps(self.blocks):
            whole = np.broadcast_arrays(*block)
            if whole[0].size:
                for part in progress.steps(
                    batches(len(whole[0]), _CELL_COST * len(whole) * whole[0].size // len(whole[0]))
                ):
                    yield [column[part].ravel() for column in whole]

    def written(self, write: Callable[[Row], list[str]]) -> Iterator[Iterable[Sequence[str]]]:
        """Rows of text, some at a time. Most cells repeat another, so each distinct one is written once."""

        def of(column: Array) -> Iterable[str]:
            if column.dtype != float:
                distinct = list(set(cells := column.tolist()))
                return map(dict(zip(distinct, write(distinct))).__getitem__, cells)
            values, place = np.unique(column, return_inverse=True)
            return list(texts(write(cells_of(values).tolist())).take(place).tolist())

        return (zip(*map(of, block)) for block in self._in_blocks())

    def __iter__(self) -> Iterator[Row]:
        for block in self._in_blocks():
            yield from zip(*(cells_of(column).tolist() for column in block))


def cells_of(column: Array) -> Array:
    """With None for NaN."""
    if column.dtype != float or not np.isnan(column).any():
        return column
    return np.where(np.isnan(column), np.array(None), column)


def texts(names: Sequence[Cell]) -> Array:
    return np.array(names, object)
