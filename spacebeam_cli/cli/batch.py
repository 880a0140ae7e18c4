"""Many models in one call: a bad one does not stop the rest."""

import signal
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial

from spacebeam_cli.cli import job
from spacebeam_cli.cli.status import NOT_MET, SUCCESS, UNSTABLE, WRONG, explain
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.files import OutputError
from spacebeam_cli.output.streams import say
from spacebeam_cli.output.tables.checks import Outcome
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.results import Results

Work = Callable[[str, Results], None]
_MOST_ON_WINDOWS = 61  # workers that one pool can wait for
_RESULTS = {NOT_MET: "stopped by --strict", WRONG: "invalid", UNSTABLE: "unstable"}


def outcomes(work: Work, models: Sequence[str], cases: Sequence[str], jobs: int = 1) -> list[Outcome]:
    """Messages come out in the models' order, however the work is shared."""
    done = list[Outcome]()
    with closing(_each(partial(_attempt, work, cases), models, jobs)) as each:
        for _ in progress.steps(models):
            done.append(next(each))
            if done[-1].messages:
                say("\n".join(done[-1].messages))
        next(each, None)
    return done


def _each(attempt: Callable[[str], Outcome], models: Sequence[str], jobs: int) -> Generator[Outcome, None, None]:
    if jobs == 1 or len(models) == 1 or "-" in models:
        yield from map(attempt, models)
        return
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    pool = ProcessPoolExecutor(min(jobs, len(models)), initializer=_prepare_worker)
    try:
        yield from pool.map(attempt, models, chunksize=max(1, len(models) // (8 * jobs)))
    except BrokenProcessPool:
        raise OutputError("a worker process was killed, perhaps for want of memory; use a smaller -j") from None
    except BaseException:
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


class _Stopped(BaseException):
    pass


def _prepare_worker() -> None:
    """The parent answers an interrupt, and then tells its workers to stop."""

    def stop(number: int, frame: object) -> None:
        raise _Stopped

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, stop)


def _attempt(work: Work, cases: Sequence[str], path: str) -> Outcome:
    remarks = None
    try:
        model = job.only_checking(job.read(path), cases)
        results = Results(model, remarks := Remarks(model))
        work(path, results)
        verdicts = results.verdicts
    except Exception as error:
        status, message = explain(error)
        messages = [*(remarks.lines() if remarks else ()), message if path in message else f"{path}: {message}"]
        return Outcome(path, status, "not written" if isinstance(error, OutputError) else _RESULTS[status], messages)
    except _Stopped:
        # The files are tidy by now. An ordinary exit would only be passed to the pool as this model's result.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)
        raise
    unmet = sum(not verdict.met for verdict in verdicts)
    result = f"{unmet} of {len(verdicts)} checks not met" if unmet else "ok"
    return Outcome(path, NOT_MET if unmet else SUCCESS, result, remarks.lines(), verdicts)
