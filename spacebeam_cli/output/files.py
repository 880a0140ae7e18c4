"""Writes results so that a file is always whole: the old one, or the new one."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from spacebeam_cli.model.errors import ModelError

Content = Iterable[str] | bytes
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
_BUFFER = 1 << 16


class OutputError(ModelError):
    pass


def _encoded(content: Content) -> Iterator[bytes]:
    """UTF-8 with plain line feeds, whatever the locale and the system."""
    if isinstance(content, bytes):
        yield content
        return
    pending, size = [], 0
    for text in content:
        pending.append(text)
        size += len(text)
        if size > _BUFFER:
            yield "".join(pending).encode(errors="backslashreplace")
            pending, size = [], 0
    yield "".join(pending).encode(errors="backslashreplace")


def write(path: str | None, content: Content, inputs: Sequence[str] = ()) -> None:
    if path is not None and path not in _STANDARD_OUTPUT:
        write_all({path: content}, inputs)
        return
    try:
        sys.stdout.buffer.writelines(_encoded(content))
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try to flush again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise OutputError(f"cannot write to standard output ({error.strerror}); make room, or use -o") from None


def write_all(contents: Mapping[str, Content], inputs: Sequence[str] = ()) -> None:
    """No file is replaced until all are written. They are then moved into place in the order given."""
    staged: list[tuple[str, str]] = []
    path = ""
    try:
        for path, content in contents.items():
            require_not_input(path, inputs)
            if _is_stream(path):
                with suppress(BrokenPipeError), open(path, "ab") as stream:
                    stream.writelines(_encoded(content))
                continue
            target = os.path.realpath(path) if os.path.islink(path) else path
            temporary = os.path.join(os.path.dirname(target), f".spacebeam-{os.urandom(6).hex()}.tmp")
            staged.append((temporary, target))
            with open(temporary, "xb") as stream:
                stream.writelines(_encoded(content))
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        while staged:
            path = staged[0][1]
            os.replace(*staged[0])
            staged.pop(0)
    except OSError as error:
        cure = "check that its folder exists, is writable and has room"
        raise OutputError(f"{path}: cannot write the output ({error.strerror}); {cure}") from None
    finally:
        for temporary, _ in staged:
            with suppress(OSError):
                os.unlink(temporary)


def require_not_input(path: str, inputs: Sequence[str]) -> None:
    try:
        target = os.stat(path)
    except OSError:
        return
    for model in inputs if stat.S_ISREG(target.st_mode) else ():
        with suppress(OSError):
            if os.path.samestat(target, os.fstat(0) if model == "-" else os.stat(model)):
                raise OutputError(f"{path}: the output would overwrite the model {model}; choose another name")


def _is_stream(path: str) -> bool:
    """A device or a pipe, which must be written to and never replaced."""
    return path.startswith(("/dev/fd/", "/dev/stderr", "/proc/")) or (Path(path).exists() and not Path(path).is_file())
