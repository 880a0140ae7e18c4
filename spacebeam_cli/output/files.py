"""Writes results so that a file is always whole: the old one, or the new one."""

import os
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.numerics import progress
from spacebeam_cli.output import streams

Content = Iterable[str] | bytes
_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
_DESCRIPTORS = ("/dev/fd/", "/dev/stderr", "/proc/")
_BUFFER = 1 << 16


class OutputError(ModelError):
    pass


FLUSH = ""  # in a content: pass on what has come so far


class Inputs:
    """The model files, known by identity, so that no link or other spelling lets an output overwrite one."""

    def __init__(self, models: Iterable[str] = ()) -> None:
        self._models = {}
        for model in models:
            with suppress(OSError):
                found = os.fstat(0) if model == "-" else os.stat(model)
                if stat.S_ISREG(found.st_mode):
                    self._models[_identity(model, found)] = model

    def __contains__(self, path: str) -> bool:
        try:
            return _identity(path, os.stat(path)) in self._models
        except OSError:
            return False

    def protect(self, path: str) -> os.stat_result | None:
        """Returns the status of whatever stands at `path`."""
        try:
            found = os.stat(path)
        except OSError:
            return None
        if model := self._models.get(_identity(path, found)):
            raise OutputError(f"{path}: the output would overwrite the model {model}; choose another name")
        # A rename would succeed where a write would not, and the superuser may write anything.
        if stat.S_ISREG(found.st_mode) and not (found.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OutputError(f"{path}: the file is read-only; make it writable, or choose another name")
        return found


def _identity(path: str, status: os.stat_result) -> object:
    """Some network and cloud drives on Windows give every file the number 0."""
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))


def _encoded(content: Content) -> Iterator[bytes]:
    """UTF-8 with plain line feeds, whatever the locale and the system."""
    if isinstance(content, bytes):
        yield content
        return
    pending, size = [], 0
    for text in content:
        pending.append(text)
        size += len(text)
        if size > _BUFFER or text == FLUSH:
            yield streams.printable("".join(pending)).encode()
            pending, size = [], 0
    yield streams.printable("".join(pending)).encode()


def write(path: str | None, content: Content, inputs: Sequence[str] = ()) -> None:
    if path is not None and path not in _STANDARD_OUTPUT:
        write_all({path: content}, Inputs(inputs))
        return
    try:
        streams.write_result(_encoded(content))
    except OSError as error:
        raise OutputError(f"cannot write to standard output ({error.strerror}); make room, or use -o") from None


def write_all(
    contents: Mapping[str, Content],
    inputs: Inputs,
    obsolete: Iterable[str] = (),
    weights: Iterable[float] | None = None,
) -> None:
    """All the files are replaced, in the order given, and the obsolete ones removed; or else nothing changes."""
    staged: dict[str, str | None] = {path: None for path in obsolete if path not in inputs and os.path.isfile(path)}
    try:
        for path in staged:
            inputs.protect(path)
        for path, content in progress.steps(contents.items(), weights):
            old = inputs.protect(path)
            with _naming(path):
                if path.startswith(_DESCRIPTORS) or (old and not stat.S_ISREG(old.st_mode)):
                    _write_through(path, content)
                    continue
                target = os.path.realpath(path) if os.path.islink(path) else path
                staged[target] = temporary = _beside(target)
                with open(temporary, "xb") as stream:
                    stream.writelines(_encoded(content))
                if old:
                    os.chmod(temporary, stat.S_IMODE(old.st_mode))
        _move_into_place(staged)
    finally:
        _remove(staged.values())


def _write_through(path: str, content: Content) -> None:
    """A device or a pipe must be written to, never replaced."""
    stream = open(path, "ab")  # noqa: SIM115
    try:
        with stream:
            stream.writelines(_encoded(content))
    except OSError as error:
        if not streams.is_closed_pipe(error):
            raise


def _move_into_place(staged: Mapping[str, str | None]) -> None:
    """A file that another program has locked cannot be moved, so the old ones are kept until the last is in place."""
    set_aside: dict[str, str | None] = {}
    try:
        for count, (path, temporary) in enumerate(staged.items(), 1):
            with _naming(path):
                if count < len(staged):
                    set_aside[path] = backup = _beside(path) if os.path.lexists(path) else None
                    if backup:
                        os.replace(path, backup)
                if temporary:
                    os.replace(temporary, path)
    except BaseException:
        _remove(path for path, backup in set_aside.items() if not backup)
        for path, backup in set_aside.items():
            if backup:
                with suppress(OSError):
                    os.replace(backup, path)
        raise
    _remove(set_aside.values())


def _beside(path: str) -> str:
    return os.path.join(os.path.dirname(path), f".spacebeam-{os.urandom(6).hex()}.tmp")


def _remove(paths: Iterable[str | None]) -> None:
    for path in filter(None, paths):
        with suppress(OSError):
            os.unlink(path)


@contextmanager
def _naming(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = "check that its folder exists, is writable and has room"
        if isinstance(error, PermissionError):
            cure = "close it in any program that has it open, and check that its folder is writable"
        raise OutputError(f"{path}: cannot write the output ({error.strerror}); {cure}") from None
