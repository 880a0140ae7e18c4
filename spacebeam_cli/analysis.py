"""The Python interface. Everything here is public, and docs/python.md describes it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from spacebeam_cli.model.errors import UnstableError
from spacebeam_cli.model.model import OWN_WEIGHT, Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.results.influence import InfluenceResult
from spacebeam_cli.results.results import Results

if TYPE_CHECKING:
    from spacebeam_cli.results.modes import Modes


class StaticResult:
    def __init__(self, results: Results, case: str) -> None:
        self._results, self._case = results, case
        self.residual = results.residual(case)

    def value(self, response: str) -> float:
        return float(self.values([response])[0])

    def values(self, responses: Sequence[str]) -> Array:
        return self._results.values(self._case, Probes.of(self._results.responses(responses)))


class EnvelopeResult(NamedTuple):
    max: Array
    min: Array


class ModalResult:
    def __init__(self, results: Results, found: "Modes") -> None:
        self._results, self._found = results, found

    def shape(self, index: int, responses: Sequence[str]) -> Array:
        """Of the mode at this index, scaled so that its largest movement is 1."""
        return self._found.shape(index, Probes.of(self._results.responses(responses)))


class VibrationResult(ModalResult):
    @property
    def frequencies(self) -> Array:
        return self._found.values

    @property
    def mass_shares(self) -> Array:
        return self._found.shares


class BucklingResult(ModalResult):
    @property
    def factors(self) -> Array:
        return self._found.values


class Analysis:
    """A model's structure, checked for stability and factorised once. Raises UnstableError for a mechanism."""

    def __init__(self, model: Model) -> None:
        try:
            self._results = Results(model)
        except UnstableError as error:
            for warning in model.warnings:
                error.add_note(f"warning: {warning}")
            raise
        self.notes, self.warnings = self._results.notes, self._results.warnings

    def solve(self, case: str) -> StaticResult:
        """A load case, or a combination of load cases with single factors."""
        return StaticResult(self._results, case)

    def influence(self, responses: Sequence[str] | None = None, divisions: int | None = None) -> InfluenceResult:
        """For the unit load of the model's `influence` block, which also holds the defaults."""
        return self._results.influence(responses, divisions)

    def envelope(self, case: str, responses: Sequence[str]) -> EnvelopeResult:
        """The extremes under a moving load or any combination."""
        values = self._results.extremes(case, Probes.of(self._results.responses(responses))).values
        return EnvelopeResult(values[::2], values[1::2])

    def table(self, name: str, case: str, divisions: int = 10) -> dict[str, Array]:
        """A table of `solve`, or of `envelope` for a case that moves, as an array for each column."""
        from spacebeam_cli.output.tables.arrays import table_as_arrays

        return table_as_arrays(self._results, name, case, divisions)

    def modes(self, case: str | None = None, count: int = 6) -> VibrationResult:
        """The masses are the case's downward forces over g; by default, the self-weight."""
        return VibrationResult(self._results, self._results.eigen.modes(OWN_WEIGHT if case is None else case, count))

    def buckling(self, case: str, count: int = 3) -> BucklingResult:
        """There are no factors if the case cannot buckle the structure."""
        return BucklingResult(self._results, self._results.eigen.buckling(case, count))
