"""What a number may draw on: the model's units and its parameters."""

import re
from collections.abc import Mapping

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Parameter, Units
from spacebeam_cli.reading.syntax import units


class Scope:
    def __init__(self, model_units: Units | None = None, parameters: Mapping[str, Parameter] | None = None) -> None:
        self.units, self.parameters = model_units, dict(parameters or {})

    def quantity(self, text: str, dimension: units.Dimension) -> float:
        """What reads as a number with a unit is one. A parameter alone stands for its text, unit and all."""
        try:
            return units.quantity(self._literal(text), dimension, self.units)
        except ModelError as error:
            if units.is_literal(self._literal(text)) and text.partition("/")[2].strip() not in self.parameters:
                raise
            return self._computed(text, dimension, error)

    def _literal(self, text: str) -> str:
        found = self.parameters.get(text.strip()) if self.parameters else None
        return found.literal if found and found.literal else text

    def _computed(self, text: str, dimension: units.Dimension, as_a_number: ModelError) -> float:
        from spacebeam_cli.reading.syntax.arithmetic import Expression, Unreadable

        try:
            size, powers = Expression(text, self.parameters, self.units).value()
        except Unreadable:
            uses_parameters = self.parameters.keys() & set(re.findall(r"[^\W\d]\w*", text))
            if uses_parameters or "(" in text or (self.parameters and not re.match(r"[-+. ]*[0-9_.]+ *[\w,%]", text)):
                raise
            raise as_a_number from None
        if powers not in (None, tuple(dimension[1:])):
            raise ModelError(f"the units in `{text}` do not give {dimension.name}; check them")
        return size

    def position(self, text: str, length: float, span: str) -> float:
        """A length along a span, or a percentage, as a fraction of the span."""
        fraction, is_percentage = self.along(text, length)
        # A nominal length may overshoot a span whose coordinates were rounded.
        if not 0 <= fraction <= (1 if is_percentage else 1 + 2e-4):
            shown = text.strip() + f" = {fraction * length:.6g}" * (not units.is_literal(text))
            raise ModelError(f"position {shown} is off span {span}; write 0 to {length:.10g}, or 0% to 100%")
        return 1.0 if fraction > 1 - 1e-10 else fraction

    def along(self, text: str, length: float) -> tuple[float, bool]:
        """As a share of the length, and whether it was written as one."""
        if (literal := self._literal(text).strip()).endswith("%"):
            return self.quantity(literal[:-1], units.PURE) / 100, True
        return self.quantity(text.strip(), units.LENGTH) / length, False
