"""The sections at which results are tabulated."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.numerics.pieces import SAME_PLACE


class Stations(NamedTuple):
    span: Array
    at: Array
    before: Array


def stations(span_count: int, divisions: int, jumps: Iterable[tuple[Array, Array]] = ()) -> Stations:
    """Equal divisions of every span, and both sides of each jump."""
    keys = np.sort(np.concatenate([np.zeros(0), *(span + 1j * at for span, at in jumps)]))
    keys = keys[np.abs(np.diff(keys, prepend=-1)) > SAME_PLACE]
    jump_span, jump_at = keys.real.astype(int), keys.imag
    span, step = np.divmod(np.arange(span_count * (divisions + 1)), divisions + 1)
    nearest, kept = np.round(jump_at * divisions).astype(int), np.ones(len(span), bool)
    kept[(jump_span * (divisions + 1) + nearest)[np.abs(jump_at - nearest / divisions) <= SAME_PLACE]] = False
    span = np.concatenate([jump_span, jump_span, span[kept]])
    at = np.concatenate([jump_at, jump_at, step[kept] / divisions])
    order = np.lexsort((at, span))
    return Stations(span[order], at[order], order < len(keys))
