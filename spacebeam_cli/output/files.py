"""Writes results so that a file is always whole: the old one, or the new one."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from spacebeam_cli.model.errors import ModelError

Content = Iterable[str] | bytes
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
_DESCRIPTORS = ("/dev/fd/", "/dev/stderr", "/proc/")
_BUFFER = 1 << 16


class OutputError(ModelError):
    pass


class Inputs:
    """The model files, known by identity, so that no link or other spelling lets an output overwrite one."""

    def __init__(self, models: Iterable[str] = ()) -> None:
        self._models = {}
        for model in models:
            with suppress(OSError):
                found = os.fstat(0) if model == "-" else os.stat(model)
                if stat.S_ISREG(found.st_mode):
                    self._models[found.st_dev, found.st_ino] = model

    def protect(self, path: str) -> os.stat_result | None:
        """Returns the status of whatever stands at `path`."""
        try:
            found = os.stat(path)
        except OSError:
            return None
        if model := self._models.get((found.st_dev, found.st_ino)):
            raise OutputError(f"{path}: the output would overwrite the model {model}; choose another name")
        return found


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
        write_all({path: content}, Inputs(inputs))
        return
    try:
        sys.stdout.buffer.writelines(_encoded(content))
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try to flush again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise OutputError(f"cannot write to standard output ({error.strerror}); make room, or use -o") from None


def write_all(contents: Mapping[str, Content], inputs: Inputs) -> None:
    """No file is replaced until all are written. They are then moved into place in the order given."""
    staged: list[tuple[str, str]] = []
    path = ""
    try:
        for path, content in contents.items():
            old = inputs.protect(path)
            # A device or a pipe must be written to, never replaced.
            if path.startswith(_DESCRIPTORS) or (old and not stat.S_ISREG(old.st_mode)):
                with suppress(BrokenPipeError), open(path, "ab") as stream:
                    stream.writelines(_encoded(content))
                continue
            target = os.path.realpath(path) if os.path.islink(path) else path
            temporary = os.path.join(os.path.dirname(target), f".spacebeam-{os.urandom(6).hex()}.tmp")
            staged.append((temporary, target))
            with open(temporary, "xb") as stream:
                stream.writelines(_encoded(content))
            if old:
                os.chmod(temporary, stat.S_IMODE(old.st_mode))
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
