"""What a sweep has done so far, kept beside its output until that is whole."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

from spacebeam_cli import __version__
from spacebeam_cli.output.files import OutputError
from spacebeam_cli.output.streams import say


class Journal:
    """A line that identifies the job, then a line of JSON for each variant."""

    def __init__(self, stream: BinaryIO | None = None) -> None:
        self._stream, self.kept = stream, list[Any]()

    def add(self, entry: object) -> None:
        if self._stream:
            try:
                self._stream.write(json.dumps(entry).encode() + b"\n")
            except OSError as error:
                raise OutputError(f"{self._stream.name}: cannot write ({error.strerror}); make room") from None


@contextmanager
def journal_for(output: str | None, identity: object, resume: bool) -> Iterator[Journal]:
    is_a_file = output and output != "-" and not output.startswith("/dev/")
    if not output or not is_a_file or (os.path.exists(output) and not os.path.isfile(output)):
        yield Journal()
        return
    path, mark = f"{output}.partial", b"spacebeam sweep "
    first = mark + hashlib.sha256(repr((__version__, identity)).encode()).hexdigest().encode() + b"\n"
    try:
        stream = open(path, "a+b", buffering=0)  # noqa: SIM115
    except OSError as error:
        raise OutputError(f"{path}: cannot write ({error.strerror}); check that its folder is writable") from None
    with stream:
        stream.seek(0)
        lines, journal = stream.readall().splitlines(keepends=True), Journal(stream)
        if lines and not lines[0].startswith(mark):
            raise OutputError(f"{path}: this file is in the way; move it, or choose another -o")
        size = len(first) if resume and lines[:1] == [first] else 0
        if resume and lines and not size:
            say(f"note: {path} is from another model or call, so the sweep starts afresh")
        with suppress(ValueError):  # the last line may be cut short
            for line in filter(lambda line: line.endswith(b"\n"), lines[1:] if size else ()):
                journal.kept.append(json.loads(line))
                size += len(line)
        stream.truncate(size)
        stream.write(first * (not size))
        try:
            yield journal
        except BaseException:
            say(f"note: the variants done so far are in {path}; repeat the call with --resume")
            raise
    os.unlink(path)
