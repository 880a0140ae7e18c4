"""The unit of a result, from its name."""

import re
from collections.abc import Sequence

from spacebeam_cli.model.model import Units
from spacebeam_cli.model.responses import Kind

Powers = tuple[int, int]  # of force and of length
_POWERS: dict[str, Powers] = {
    **{name.lower(): kind.dimension(index) for kind in Kind for index, name in enumerate(kind.components)},
    **dict.fromkeys(("x", "station", "distance", "y", "z", "length", "elongation", "draw_in_reach", "gap"), (0, 1)),
    **dict.fromkeys(("force", "jacked", "locked", "final"), (1, 0)),
    "mn": (1, 1),
}
_FIXED = {"frequency": "Hz", "period": "s"}
_NAMING = ("component", "stress", "response", "quantity")
_NAMED = ("value", "max", "min", "limit", "range", "was", "now")


def powers_of(name: str) -> Powers | None:
    """Of a column, such as Fz_max, or of a response."""
    return _POWERS.get(name.lower(), _POWERS.get(re.split("[@_ ]", name.strip().lower())[0]))


def spelt(powers: Powers, names: Sequence[str]) -> str:
    """For example kN·m."""
    parts = [(name + {1: "", 2: "²"}[abs(power)], power) for name, power in zip(names, powers) if power]
    above = "·".join(name for name, power in parts if power > 0) or "1"
    return above + "".join(f"/{name}" for name, power in parts if power < 0) if parts else "rad"


def unit_of(name: str, units: Units | None) -> str:
    """Empty where it has none, or is not known."""
    if (powers := powers_of(name)) is None or (any(powers) and not units):
        return _FIXED.get(name.partition(":")[0].lower(), "")
    return spelt(powers, units[:2] if units else ())


def naming_column(columns: Sequence[str]) -> int | None:
    """The column that says what each row's value is, if the table has one."""
    is_mixed = any(name in _NAMED for name in columns)
    return next((columns.index(name) for name in _NAMING if name in columns and is_mixed), None)
