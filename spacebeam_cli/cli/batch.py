"""Many models in one call: a bad one does not stop the rest."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from spacebeam_cli.cli import job, options
from spacebeam_cli.cli.status import NOT_MET, SUCCESS, UNSTABLE, WRONG, explain
from spacebeam_cli.cli.workers import Workers
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.files import OutputError
from spacebeam_cli.output.streams import say
from spacebeam_cli.output.tables.checks import Outcome
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.reading.load import build
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.results import Results

Work = Callable[[str, Results], Any]
_RESULTS = {NOT_MET: "stopped by --strict", WRONG: "invalid", UNSTABLE: "unstable"}


def outcomes(
    work: Work,
    models: Sequence[str],
    cases: Sequence[str],
    workers: Workers | None = None,
    keep: Callable[[str, Any], None] | None = None,
) -> list[Outcome]:
    """Messages come out in the models' order, however the work is shared. `keep` gets here what the work returns."""
    workers, done = workers or Workers(), list[Outcome]()
    items = [(path, _fetched(path) if workers.scheduler or path == "-" else None) for path in models]
    with closing(workers.each(partial(_attempt, work, cases, options.settings()), items)) as each:
        for path in progress.steps(models):
            outcome, made = next(each)
            try:
                if keep and made is not None:
                    keep(path, made)
            except OutputError as error:
                outcome = _failure(path, error, outcome.messages)
            done.append(outcome)
            if outcome.messages:
                say("\n".join(outcome.messages))
        next(each, None)
    return done


def _fetched(path: str) -> job.Source | ModelError:
    try:
        return job.Source.of(path)
    except ModelError as error:
        return error


def _attempt(
    work: Work, cases: Sequence[str], settings: Mapping[str, str], item: tuple[str, job.Source | ModelError | None]
) -> tuple[Outcome, Any]:
    (path, source), remarks = item, None
    try:
        if isinstance(source, ModelError):
            raise source
        model = job.only_checking(build((source or job.Source.of(path)).parsed(), settings), cases)
        results = Results(model, remarks := Remarks(model))
        made = work(path, results)
        verdicts = results.verdicts
    except Exception as error:
        return _failure(path, error, remarks.lines() if remarks else ()), None
    unmet = sum(not verdict.met for verdict in verdicts)
    result = f"{unmet} of {len(verdicts)} checks not met" if unmet else "ok"
    return Outcome(
        path, NOT_MET if unmet else SUCCESS, result, remarks.lines(), verdicts, Measure.of_model(model)
    ), made


def _failure(path: str, error: Exception, remarks: Sequence[str]) -> Outcome:
    status, message = explain(error)
    messages = [*remarks, message if path in message else f"{path}: {message}"]
    return Outcome(path, status, "not written" if isinstance(error, OutputError) else _RESULTS[status], messages)
