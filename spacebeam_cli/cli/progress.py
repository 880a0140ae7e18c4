"""A progress line for a terminal. A log gets nothing."""

import sys
import time

from spacebeam_cli.output import streams

_QUIET_SECONDS = 0.5


class Progress:
    def __init__(self, what: str) -> None:
        self._what, self._started, self._shown = what, time.monotonic(), ""

    def __call__(self, done: int, total: int) -> None:
        """The line is wiped when `done` reaches `total`."""
        if not streams.is_terminal(sys.stderr) or time.monotonic() - self._started < _QUIET_SECONDS:
            return
        line = f"{done:,} of {total:,} {self._what}" if done < total else ""
        streams.show(f"\r{' ' * len(self._shown)}\r{line}")
        self._shown = line
