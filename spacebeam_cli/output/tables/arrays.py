"""A table by its name, as arrays."""

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.envelopes import EnvelopeTables
from spacebeam_cli.output.tables.statics import StaticTables
from spacebeam_cli.output.tables.table import Row
from spacebeam_cli.results.results import Results
from spacebeam_cli.results.static_cases import require_case

_OF_ANY_CASE = "reactions displacements forces deflections extremes bars bearings pressures stresses peak-stresses"
_OF_STATIC_CASES = "redundants joint-moments totals equilibrium gaps tendons jacking"


def table_as_arrays(results: Results, name: str, case: str, divisions: int) -> dict[str, Array]:
    require_case(results.model, case)
    moves = results.model.moves(case)
    if name not in (names := _OF_ANY_CASE.split() + _OF_STATIC_CASES.split() * (not moves)):
        raise ModelError(f"case {case} has no table `{name}`; name one of {', '.join(names)}")
    divisions = limits.whole_number(divisions, limits.DIVISIONS, "divisions")
    maker = (EnvelopeTables if moves else StaticTables)(results, [case], divisions)
    maker.efforts([name])
    table = getattr(maker, name.replace("-", "_"))()
    return dict(zip(table.columns, map(_array, list(zip(*table.rows)) or [()] * len(table.columns))))


def _array(cells: Row) -> Array:
    """An empty cell is NaN among numbers, and "" among text."""
    if any(isinstance(cell, str) for cell in cells):
        return np.array(["" if cell is None else str(cell) for cell in cells])
    return np.array(cells, float)
