"""Standard output and standard error, which may be closed, full, or a terminal that obeys escape sequences."""

import errno
import os
import re
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

_UNPRINTABLE = "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
_ASCII_CONTROLS = bytes([*range(9), *range(11, 32), 127])


def printable(text: str) -> str:
    """Characters that would drive a terminal or break XML are spelt out, as JSON and YAML would spell them."""
    if text.isascii() and len(text.encode().translate(None, _ASCII_CONTROLS)) == len(text):
        return text
    return re.sub(_UNPRINTABLE, lambda found: f"\\u{ord(found[0]):04x}", text)


class _StatusLine:
    """It is drawn from another thread, and wiped before anything else reaches the terminal."""

    def __init__(self) -> None:
        self.lock, self._shown, self._is_open = threading.RLock(), "", True

    def draw(self, text: str) -> None:
        with self.lock:
            if self._is_open and text != self._shown:
                _show(f"\r{text:<{len(self._shown)}}" + "\r" * (not text))
                self._shown = text

    def close(self) -> None:
        with self.lock:
            self.draw("")
            self._is_open = False


status = _StatusLine()


def say(message: str) -> None:
    with status.lock:
        status.draw("")
        _show(f"{printable(message)}\n")


def _show(text: str) -> None:
    """On standard error. If that cannot be written, the job goes on without it."""
    if sys.stderr is None:
        return
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except OSError:
        _abandon(sys.stderr)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def write_result(chunks: Iterable[bytes]) -> None:
    """On standard output. Raises OSError, unless the reader has only stopped reading."""
    if sys.stdout is None:
        raise OSError(errno.EBADF, "it is closed")
    if not sys.stdout.seekable() or sys.stdout.isatty():
        status.close()  # the rows themselves show the progress, perhaps in a pager
    try:
        for chunk in chunks:
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
    except OSError as error:
        _abandon(sys.stdout)
        if not is_closed_pipe(error):
            raise


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


def _abandon(stream: TextIO) -> None:
    """Python would try to flush it again as it exits, and fail."""
    with suppress(OSError):
        descriptor = stream.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
