"""From the bytes of a file, however an editor saved them, to clean text."""

import codecs
import re

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029]")
_PASTED_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")


def decode(data: bytes, source: str) -> str:
    if len(data) > limits.FILE_BYTES:
        raise ModelError(f"{source}: the file is larger than the limit of {limits.FILE_BYTES:,} bytes; split the model")
    text = _LINE_END.sub("\n", _decoded(data, source)).rstrip("\x1a")
    text = _INVISIBLE.sub("", _PASTED_SPACE.sub(" ", text))
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise ModelError(
            f"{source}:{line}: a model is plain text, but this line holds the control character "
            f"U+{ord(control[0]):04X}; remove it, or save the file as UTF-8 text"
        )
    return text


def _decoded(data: bytes, source: str) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        try:
            return data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            return data.decode("cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ModelError(
            f"{source}:{line}: the text is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8"
        ) from None
