"""Limits on responses."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from spacebeam_cli.model.model import Check


class Verdict(NamedTuple):
    check: Check
    case: str
    bound: str  # "min" or "max"
    limit: float
    value: float
    position: float | None  # along the span, for an extreme found anywhere on it
    fibre: str  # that governs a stress
    governs: str | None  # the factors and alternatives that give it
    round_off: float

    @property
    def met(self) -> bool:
        excess = self.value - self.limit if self.bound == "max" else self.limit - self.value
        return excess <= self.round_off

    @property
    def utilisation(self) -> float | None:
        """Above 1 if the limit is passed; None where no ratio has meaning, as against a limit of zero."""
        if self.limit == 0 or (self.value == math.inf and self.bound == "max"):
            return None
        if (self.limit > 0) == (self.bound == "max"):
            return max(self.value / self.limit, 0.0)
        # The limit asks for at least so much, as for the least reaction on a bearing.
        return self.limit / self.value if self.limit * self.value > 0 else None


def by_case(checks: Sequence[Check]) -> dict[str, tuple[list[int], list[int]]]:
    """Those at a point, and those anywhere along a span."""
    groups: dict[str, tuple[list[int], list[int]]] = {}
    for index, check in enumerate(checks):
        for case in () if check.subject else check.cases:
            groups.setdefault(case, ([], []))[check.response.anywhere].append(index)
    return groups


def judged(
    check: Check,
    case: str,
    values: list[float],
    places: Sequence[float | None],
    fibres: list[str],
    governs: list[str | None],
    round_off: float,
) -> list[Verdict]:
    """`values`, `places`, `fibres` and `governs` are those of the largest and the smallest result."""
    bounds = zip(("max", "min"), (check.highest, check.lowest), values, places, fibres, governs)
    return [
        Verdict(check, case, bound, limit, value, place, fibre, formula, round_off)
        for bound, limit, value, place, fibre, formula in bounds
        if limit is not None
    ]


def overlooked_side(check: Check, highest: float, lowest: float) -> str:
    """A sag is negative, so `max: 0.02` passes whatever the sag; say so where that would hide a failure."""
    if check.lowest is None and check.highest and 0 < check.highest < -lowest:
        return f"{check.response.text} reaches {lowest:.4g}, which `max` does not limit; add `min: {-check.highest:g}`"
    if check.highest is None and check.lowest and 0 < -check.lowest < highest:
        return f"{check.response.text} reaches {highest:.4g}, which `min` does not limit; add `max: {-check.lowest:g}`"
    return ""


def reversed_limits(check: Check) -> Check:
    """The same check, on the response with its sign reversed."""
    lowest, highest = (None if limit is None else 0.0 - limit for limit in (check.highest, check.lowest))
    return check._replace(lowest=lowest, highest=highest)
