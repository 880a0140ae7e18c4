"""The extremes that a moving load has been searched for, which cases, checks, tables and figures then share."""

from collections.abc import Callable

import numpy as np

from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array

_MOST_KEPT, _MOST_VARIANTS = 4_000_000, 1 << 20


class Remembered:
    def __init__(self) -> None:
        self._keys, self._values, self._variants = np.zeros(0, complex), np.zeros(0), dict[object, int]()

    def values(self, probes: Probes, which: Array, signs: Array, search: Callable[[Array], Array]) -> Array:
        """`search` finds those of the extremes that are new."""
        keys = self._keys_of(probes)[which] + (signs > 0)
        slot = np.searchsorted(self._keys, keys)
        known, values = np.append(self._keys, -1)[slot] == keys, np.append(self._values, 0.0)[slot]
        if len(new := np.flatnonzero(~known)):
            values[new] = search(new)
            distinct, first = np.unique(keys[new], return_index=True)
            if len(self._keys) < _MOST_KEPT:
                self._keys = np.insert(self._keys, slot[new[first]], distinct)
                self._values = np.insert(self._values, slot[new[first]], values[new[first]])
        return np.asarray(values)

    def _keys_of(self, probes: Probes) -> Array:
        variant = np.zeros(probes.size, int)
        special = np.flatnonzero((probes.fibre != "") | probes.axis.any(axis=1))
        variant[special] = [
            self._variants.setdefault(one, len(self._variants) + 1)
            for one in zip(probes.fibre[special].tolist(), *probes.axis[special].T.tolist())
        ]
        code = probes.place
        before = probes.before & (probes.at < 1)
        for digit, base in ((probes.kind, len(Kind)), (probes.component, 6), (probes.local, 2), (before, 2)):
            code = code * base + digit
        return np.asarray(2 * (code * _MOST_VARIANTS + variant) + 1j * probes.at.round(12))
