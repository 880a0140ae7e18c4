"""The unit of a result, from its name; and the unit in which people read it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from spacebeam_cli.model.model import Model, Units
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.unit_sizes import FORCES, INCH, LENGTHS, POUND

Powers = tuple[int, int]  # of force and of length
_POWERS: dict[str, Powers] = {
    **{name.lower(): kind.dimension(index) for kind in Kind for index, name in enumerate(kind.components)},
    **dict.fromkeys(("x", "station", "distance", "y", "z", "length", "elongation", "draw_in_reach", "gap"), (0, 1)),
    **dict.fromkeys(("force", "jacked", "locked", "final"), (1, 0)),
    "mn": (1, 1),
    "twist": (0, 0),
}
_FIXED = {"frequency": "Hz", "period": "s"}
_NAMING = ("component", "stress", "response", "quantity")
NAMED = ("value", "max", "min", "limit", "range", "was", "now")
_SMALL_LENGTHS = ("ux", "uy", "uz", "gap", "elongation")


def _stem(name: str) -> str:
    return re.split("[@_ :]", name.strip().lower())[0]


def powers_of(name: str) -> Powers | None:
    """Of a column, such as Fz_max, or of a response."""
    return _POWERS.get(name.lower(), _POWERS.get(_stem(name)))


def dimension_of(name: str) -> tuple[Powers, bool] | None:
    """Equal for results that are read in one unit."""
    return (powers, _stem(name) in _SMALL_LENGTHS) if (powers := powers_of(name)) else None


def spelt(powers: Powers, names: Sequence[str]) -> str:
    """For example kN·m."""
    parts = [(name + "  ²³⁴⁵⁶"[abs(power)].strip(), power) for name, power in zip(names, powers) if power]
    above = "·".join(name for name, power in parts if power > 0) or "1"
    return above + "".join(f"/{name}" for name, power in parts if power < 0) if parts else "rad"


def in_header(units: Units | None, *powers: Powers | None) -> list[str]:
    return [spelt(own, units[:2]) if own and units else "" for own in powers]


def unit_of(name: str, units: Units | None) -> str:
    """Empty where it has none, or is not known."""
    if (powers := powers_of(name)) is None or (any(powers) and not units):
        return _FIXED.get(name.partition(":")[0].lower(), "")
    return spelt(powers, units[:2] if units else ())


def naming_column(columns: Sequence[str]) -> int | None:
    """The column that says what each row's value is, if the table has one."""
    is_mixed = any(name in NAMED for name in columns)
    return next((columns.index(name) for name in _NAMING if name in columns and is_mixed), None)


class Measure(NamedTuple):
    units: Units | None
    labels: Mapping[str, str]  # the component that each redundant's label stands for

    @classmethod
    def of_model(cls, model: Model) -> "Measure":
        labels = {
            label: "Mn" if one.axis else one.kind.components[one.component] for label, one in model.redundants.items()
        }
        return cls(model.units, labels)

    def of(self, name: str) -> tuple[str, float]:
        """The unit in which a result is read, and the factor that takes it there."""
        powers = powers_of(name)
        if self.units is None or powers is None:
            return _FIXED.get(_stem(name), "rad" if powers == (0, 0) else ""), 1.0
        length, is_imperial = (
            LENGTHS[self.units.length],
            self.units.length in ("in", "inch", "inches", "ft", "foot", "feet", "yd"),
        )
        if _stem(name) in _SMALL_LENGTHS:
            return ("in", length / INCH) if is_imperial else ("mm", length * 1e3)
        if powers == (1, -2):
            pascals = FORCES[self.units.force] / length**2
            return ("ksi", pascals * INCH**2 / (1e3 * POUND)) if is_imperial else ("MPa", pascals / 1e6)
        return (spelt(powers, self.units[:2]), 1.0) if any(powers) else ("mrad", 1e3)

    def of_row(self, name: str, column: str) -> tuple[str, float]:
        """A response with no place is a label, which may look like any result."""
        if column != "response":
            return self.of(name)
        return self.of(self.labels.get(name, name if "@" in name or _stem(name) in _FIXED else ""))
