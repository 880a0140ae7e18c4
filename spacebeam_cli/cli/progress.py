"""What goes on beside a job: a progress bar for a terminal, and a guard that makes Ctrl-C work at once."""

import os
import signal
import sys
import threading
import time

from spacebeam_cli.cli.status import INTERRUPTED
from spacebeam_cli.numerics import progress
from spacebeam_cli.output import streams

_QUIET_SECONDS, _TICK, _GRACE = 1.0, 0.2, 0.5
_WIDTH = 30


def watch() -> None:
    """A log gets no bar, nor does a terminal at which the model is being typed."""
    if streams.is_terminal(sys.stderr) and not ("-" in sys.argv and streams.is_terminal(sys.stdin)):
        threading.Thread(target=_draw, args=(time.monotonic(),), daemon=True).start()
    if os.name == "posix" and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        _guard_interrupt()


def _draw(started: float) -> None:
    time.sleep(_QUIET_SECONDS)
    while True:
        done = min(progress.done(), 0.99)
        streams.status.draw(f"[{'#' * int(_WIDTH * done):<{_WIDTH}}] {done:.0%}, {time.monotonic() - started:.0f} s")
        time.sleep(_TICK)


def _guard_interrupt() -> None:
    """Python answers a signal only between its own steps, and one factorisation may be a long step."""
    answered, (reader, writer) = threading.Event(), os.pipe()

    def answer(number: int, frame: object) -> None:
        answered.set()
        raise KeyboardInterrupt

    def guard() -> None:
        while os.read(reader, 1)[0] != signal.SIGINT or answered.wait(_GRACE):
            pass
        streams.status.close()
        os._exit(INTERRUPTED)

    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer)
    signal.signal(signal.SIGINT, answer)
    threading.Thread(target=guard, daemon=True).start()
