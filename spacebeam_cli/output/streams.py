"""Standard output and standard error, which may be closed, full, or a terminal that obeys escape sequences."""

import errno
import os
import re
import sys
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


def say(message: str) -> None:
    show(f"{printable(message)}\n")


def show(text: str) -> None:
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
    try:
        sys.stdout.buffer.writelines(chunks)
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
