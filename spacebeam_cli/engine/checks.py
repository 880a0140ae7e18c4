"""Limits on responses."""

from typing import NamedTuple

from spacebeam_cli.model.model import Check


class Verdict(NamedTuple):
    check: Check
    case: str
    bound: str  # "min" or "max"
    limit: float
    value: float
    position: float | None  # along the span, for an extreme found anywhere on it
    round_off: float

    @property
    def met(self) -> bool:
        excess = self.value - self.limit if self.bound == "max" else self.limit - self.value
        return excess <= self.round_off

    @property
    def utilisation(self) -> float | None:
        """Above 1 if the limit is passed; None where no ratio has meaning, as against a limit of zero."""
        if self.limit == 0:
            return None
        if (self.limit > 0) == (self.bound == "max"):
            return max(self.value / self.limit, 0.0)
        # The limit asks for at least so much, as for the least reaction on a bearing.
        return self.limit / self.value if self.limit * self.value > 0 else None
