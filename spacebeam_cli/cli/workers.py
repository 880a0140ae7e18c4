"""Work that is shared among processes or a Dask cluster, with its results in order."""

import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import spacebeam_cli
from spacebeam_cli.cli.extras import require_extra
from spacebeam_cli.output.files import OutputError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_MOST_ON_WINDOWS = 61  # workers that one pool can wait for
_MOST_IN_A_CHUNK, _SECONDS_TO_CONNECT = 8, 10


class Workers(NamedTuple):
    jobs: int = 1
    scheduler: str | None = None

    def each(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> Generator[_Result, None, None]:
        """Only a few chunks are ahead at any time, so results that wait their turn take little memory."""
        if not items or (not self.scheduler and min(self.jobs, len(items)) == 1):
            yield from map(function, items)
            return
        with _cluster(self.scheduler) if self.scheduler else _pool(min(self.jobs, len(items))) as (executor, count):
            size = min(max(1, len(items) // (8 * count)), _MOST_IN_A_CHUNK)
            ahead: deque[Future[list[_Result]]] = deque()
            for start in range(0, len(items), size):
                ahead.append(executor.submit(_chunk, spacebeam_cli.__version__, function, items[start : start + size]))
                if len(ahead) > 8 * count + 16:
                    yield from ahead.popleft().result()
            while ahead:
                yield from ahead.popleft().result()


def _chunk(version: str, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
    if version != (own := spacebeam_cli.__version__):
        raise OutputError(f"a worker has spacebeam {own}, not {version}; install the same version on all")
    try:
        return list(map(function, items))
    except _Stopped:
        # The files are tidy by now. An ordinary exit would only be passed to the pool as this chunk's result.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)
        raise


@contextmanager
def _pool(jobs: int) -> Iterator[tuple["Executor", int]]:
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    jobs, others = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs, multiprocessing.active_children()
    pool = ProcessPoolExecutor(jobs, initializer=_prepare_worker)
    try:
        yield pool, jobs
    except BrokenProcessPool:
        raise OutputError("a worker process was killed, perhaps for want of memory; use a smaller -j") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - set(others):
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[tuple["Executor", int]]:
    """The scheduler itself gives a lost worker's chunks to another."""
    require_extra("distributed", "cluster", "clusters")
    from concurrent.futures import CancelledError

    from distributed import Client, KilledWorker

    from spacebeam_cli.output.streams import say

    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OutputError(f"{address}: no Dask scheduler answers ({error}); check --scheduler") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            say(f"note: {address} has no workers yet; waiting for one")
        try:
            yield client.get_executor(pure=False), max(threads, 1)
        except (CancelledError, KilledWorker, OSError, ImportError) as error:
            raise OutputError(
                f"{address}: the cluster gave up the work ({error!r}); "
                "check that it is running, and that each worker has spacebeam and enough memory"
            ) from None


class _Stopped(BaseException):
    pass


def _prepare_worker() -> None:
    """The parent answers an interrupt, and then tells its workers to stop."""

    def stop(number: int, frame: object) -> None:
        raise _Stopped

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, stop)
