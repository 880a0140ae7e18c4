"""The sets of parameters that a sweep tries: a grid, the rows of a CSV file, or both."""

import csv
import io
import math
import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from itertools import product

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.reading.syntax.text import decode

Variant = dict[str, str]
_DECIMAL_COMMA = re.compile(r"([-+]?[0-9]+),([0-9]+(?:[eE][-+]?[0-9]+)?(?:\s*[^\d\s.,].*)?)")


def variants(varied: Mapping[str, str], rows_file: str | None) -> list[Variant]:
    """The last parameter varies fastest."""
    rows = _rows(rows_file) if rows_file else [{}]
    if twice := [name for name in varied if name in rows[0]]:
        raise ModelError(f"{rows_file}: {twice[0]} is both a column and in --vary; remove one")
    values = [_values(name, text) for name, text in varied.items()]
    limits.require_at_most(limits.VARIANTS, len(rows) * math.prod(map(len, values)), "variants", "try fewer values")
    return [row | dict(zip(varied, own)) for row in rows for own in product(*values)]


def _values(name: str, text: str) -> list[str]:
    values = []
    for part in map(str.strip, re.split(r",(?![^(]*\))", text)):
        if not part:
            raise ModelError(f"--vary {name}={text} has an empty value; remove the extra comma")
        values += _range(name, part) if ":" in part else [part]
    return values


def _range(name: str, text: str) -> list[str]:
    """In decimals, so that 1.5:2.1:0.2 gives just those numbers. A unit after the step applies to all."""
    found = re.fullmatch(r"([^:]+):([^:]+):\s*([-+0-9.]+(?:[eE][-+]?[0-9]+)?)\s*([^:]*)", text)
    try:
        first, last, step = map(Decimal, found.groups()[:3] if found else "???")
        steps = (last - first) / step
        if not steps.is_finite() or steps < 0:
            raise InvalidOperation
    except ArithmeticError:
        raise ModelError(
            f"--vary {name}={text} is no range; write first:last:step, such as 1.5:2.1:0.2, or 9:3:-2 to go down"
        ) from None
    assert found
    if steps >= limits.VARIANTS:
        raise ModelError(f"--vary {name}={text} has more than {limits.VARIANTS:,} values; take a larger step")
    if steps % 1:
        raise ModelError(f"--vary {name}={text} does not end on {last}; end it on {first + int(steps) * step}")
    return [f"{(first + index * step).normalize():f} {found[4]}".strip() for index in range(int(steps) + 1)]


def _rows(path: str) -> list[Variant]:
    try:
        with open(path, "rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise ModelError(f"{path}: cannot read the rows ({error.strerror}); check the path") from None
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ModelError(f"{path}: this is a workbook; save its sheet as CSV")
    text = decode(data, path)
    stated = re.match(r'"?sep=(.)"?\n', text, re.I)
    head = next((line for line in text.splitlines() if re.search(r"\w", line)), "")
    separator = stated[1] if stated else max(",;\t", key=head.count) if re.search("[,;\t]", head) else ";"
    reader = csv.reader(io.StringIO("\n" + text[stated.end() :] if stated else text), delimiter=separator)
    try:
        lines = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader if "".join(cells).strip()]
    except csv.Error as error:
        raise ModelError(f"{path}:{reader.line_num}: this is not CSV ({error}); look for a stray quote") from None
    if len(lines) < 2:
        raise ModelError(f"{path}: there are no rows; give a header of parameters, and a row for each variant")
    (header_line, names), rows = lines[0], []
    if twice := [name for name in names if name and names.count(name) > 1]:
        raise ModelError(f"{path}:{header_line}: column {twice[0]} appears twice; remove one")
    for line, cells in lines[1:]:
        cells += [""] * (len(names) - len(cells))
        if any(cell for at, cell in enumerate(cells) if at >= len(names) or not names[at]):
            raise ModelError(f"{path}:{line}: a value has no header above it; name its column, or remove it")
        if empty := [name for name, cell in zip(names, cells) if name and not cell]:
            raise ModelError(f"{path}:{line}: {empty[0]} is empty; give it a value")
        rows.append({name: cell for name, cell in zip(names, cells) if name})
    return _with_decimal_points(rows, separator, path)


def _with_decimal_points(rows: list[Variant], separator: str, path: str) -> list[Variant]:
    """Where the file's own numbers show that a comma is the decimal mark; 1,250 alone could be either."""
    cells = [cell for row in rows for cell in row.values()]
    commas = [cell for cell in cells if _DECIMAL_COMMA.fullmatch(cell)]
    points = [cell for cell in cells if re.search(r"[0-9]\.[0-9]", cell)]
    grouped = [cell for cell in commas or points if re.match(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9])", cell)]
    is_european = separator == ";" and len(rows[0]) > 1
    if (commas and points) or (grouped == (commas or points) != [] and bool(commas) != is_european):
        raise ModelError(
            f"{path}: `{(commas or points)[0]}` may have a thousands separator or a decimal mark; "
            "save the numbers with one decimal mark and no grouping"
        )
    return [
        {name: cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell for name, cell in row.items()}
        for row in rows
    ]
