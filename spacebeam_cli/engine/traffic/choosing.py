"""The factors and alternatives that make each result of a combination worst.

Parts add, so each is made worst on its own, and no product of alternatives is ever listed.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.combinations import Combination
from spacebeam_cli.numerics.arrays import Array


class Choice(NamedTuple):
    harm: Array
    factors: dict[str, Array]  # on each part, for each result
    taken: dict[str, Array]  # whether each alternative that is itself a named choice was taken


def choose(case: str, nodes: Mapping[str, Combination], harms: Mapping[str, Array], tolerance: Array) -> Choice:
    """`harms` are the parts' values, signed so that more is worse. `nodes` lists parts before wholes."""
    # Under a negative factor a part does most harm at its other extreme, so both are kept: most, and −least.
    ways = np.array([[1.0], [-1.0]])[: 1 + any(term.low < 0 for node in nodes.values() for term in node.terms)]
    worst, picked = {name: ways * harm for name, harm in harms.items()}, {}

    def factored(part: str, factor: float) -> Array:
        return np.asarray(abs(factor) * worst[part][:: -1 if factor < 0 else 1])

    for name, (terms, takes_one, _) in nodes.items():
        parts, lows, highs = zip(*terms)
        low, high = (np.array(list(map(factored, parts, own))) for own in (lows, highs))
        values, factors = np.maximum(low, high), np.where(high > low, *np.array([highs, lows])[..., None, None])
        if takes_one:
            chosen = np.arange(len(terms))[:, None, None] == (values >= values.max(axis=0) - tolerance).argmax(axis=0)
            values, factors = values * chosen, factors * chosen
        worst[name], picked[name] = values.sum(axis=0), factors

    weights, taken = {case: (ways > 0) * np.ones(len(tolerance))}, dict[str, Array]()
    for name, (terms, takes_one, _) in list(nodes.items())[::-1]:
        for (part, _, _), factors in zip(terms, picked[name]):
            share = weights[name] * factors
            weights[part] = weights.get(part, 0.0) + np.maximum(share, 0) + np.maximum(-share, 0)[::-1]
            if takes_one and part in nodes and ":" not in part:
                taken[part] = taken.get(part, False) | share.any(axis=0)
    return Choice(worst[case][0], {name: (ways * weights[name]).sum(axis=0) for name in harms}, taken)
