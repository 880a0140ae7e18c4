"""Exit statuses, and which refusal leads to which."""

from spacebeam_cli.model.errors import ModelError, UnstableError

SUCCESS, NOT_MET, WRONG, UNSTABLE, INTERRUPTED = 0, 1, 2, 3, 130


class StrictWarning(Exception):
    pass


REFUSALS = (ModelError, UnstableError, StrictWarning, ArithmeticError, MemoryError)


def explain(error: Exception) -> tuple[int, str]:
    if isinstance(error, ArithmeticError):
        return WRONG, "the model's numbers are too far apart to compute with; check their exponents and units"
    if isinstance(error, MemoryError):
        return WRONG, "the job does not fit in memory; ask for fewer responses or divisions"
    return UNSTABLE if isinstance(error, UnstableError) else NOT_MET if isinstance(
        error, StrictWarning
    ) else WRONG, str(error)
