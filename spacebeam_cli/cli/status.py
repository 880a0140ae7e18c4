"""Exit statuses, and which refusal leads to which."""

from spacebeam_cli.model.errors import ModelError, UnstableError

SUCCESS, NOT_MET, WRONG, UNSTABLE, INTERRUPTED = 0, 1, 2, 3, 130


class StrictWarning(Exception):
    pass


def explain(error: Exception) -> tuple[int, str]:
    """The exit status and the message for any failure."""
    for kind, status in ((ModelError, WRONG), (UnstableError, UNSTABLE), (StrictWarning, NOT_MET)):
        if isinstance(error, kind):
            return status, str(error)
    if isinstance(error, FloatingPointError | OverflowError):
        return WRONG, "the model's numbers are too far apart to compute with; check their exponents and units"
    if isinstance(error, MemoryError):
        return WRONG, "the job does not fit in memory; ask for fewer responses or divisions"
    return WRONG, f"internal error ({error!r}); please report it with the model"
