"""Rolled and hollow sections by name."""

import csv
import re
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.shapes.catalogue import ALL_SHAPES, properties_of
from spacebeam_cli.model.unit_sizes import INCH

_MM = 1e-3
_SERIES = "IPE, HEA, HEB, HEM, UPE, UB, UC, W, C, SHS, RHS, CHS or HSS"
_POWERS = {"A": 2, "Iy": 4, "Iz": 4, "J": 4, "Cw": 6}
_DESIGN_WALL = 0.93  # of the nominal one, for ASTM A500


class Profile(NamedTuple):
    name: str
    shape: str
    numbers: dict[str, float]


def profile(text: str, metres: float) -> Profile:
    """In a unit of length of so many metres."""
    name = re.sub(r"\s*[X×*]\s*", "X", text.strip().upper().replace(",", "."))
    if hollow := re.fullmatch(r"(CF)? ?([RSC]HS|HSS) ?([0-9./ X-]+)|([0-9.X]+) ?([RSC]HS)", name):
        return _hollow(bool(hollow[1]), hollow[2] or hollow[5], hollow[3] or hollow[4], metres)
    name = re.sub(r"[ _-]", "", name)
    name = re.sub(r"^HE([0-9]+)([ABM])$", r"HE\2\1", name)
    name = re.sub(r"^(.*[0-9])(UK?[BC])$|^([0-9]+X[0-9]+)(UK?[BC])([0-9]+)$", _series_first, name).replace("UK", "U")
    if name not in _catalogue():
        raise ModelError(f"unknown profile `{text}`; {_choices(name)}")
    unit, row = _catalogue()[name]
    listed_values = {
        key: float(value) * (unit / metres) ** _POWERS.get(key, 1)
        for key, value in row.items()
        if key != "name" and value
    }
    shape = "rolled channel" if name.startswith(("UPE", "C")) else "rolled I"
    numbers = {key: listed_values[key] for key in ALL_SHAPES[shape].dimensions}
    # As ratios, so that they hold along a taper too.
    derived = properties_of(shape, numbers, with_warping=True)
    numbers |= {f"listed {key}": listed_values[key] / float(derived[key]) for key in _POWERS if key in listed_values}
    if "centroid" in listed_values:
        numbers |= {"listed yc": -listed_values["centroid"], "listed ys": listed_values["shear_center"]}
    return Profile(row["name"], shape, numbers)


def _series_first(found: re.Match[str]) -> str:
    return f"{found[2]}{found[1]}" if found[1] else f"{found[4]}{found[3]}X{found[5]}"


@cache
def _catalogue() -> dict[str, tuple[float, dict[str, str]]]:
    rows: dict[str, tuple[float, dict[str, str]]] = {}
    for table, unit in (("metric", _MM), ("aisc", INCH)):
        lines = Path(__file__).with_name(f"profiles_{table}.csv").read_text(encoding="utf-8").splitlines()
        rows |= {row["name"].upper(): (unit, row) for row in csv.DictReader(line for line in lines if line[0] != "#")}
    return rows


def _choices(name: str) -> str:
    """The profiles of the same serial size, or else of the same series."""
    for start in (name.rpartition("X")[0] + "X", re.sub("[0-9].*", "", name)):
        if family := [
            row["name"] for key, (_, row) in _catalogue().items() if re.match(re.escape(start) + "[0-9]", key)
        ]:
            return f"write one of {listed(family, 24)}"
    return f"write one of the series {_SERIES}, such as IPE300, W14X90 or RHS200x100x8"


def _hollow(cold_formed: bool, series: str, sizes: str, metres: float) -> Profile:
    """Any size is taken: the name holds the dimensions."""
    name = f"{'CF' * cold_formed}{series}{sizes.strip().lower()}"
    try:
        *overall, thickness = (float(sum(map(Fraction, re.split("[ -]", part.strip())))) for part in sizes.split("X"))
    except (ValueError, ZeroDivisionError):
        overall, thickness = [], 0.0
    if len(overall) not in {"CHS": (1,), "RHS": (2,)}.get(series, (1, 2)) or not 0 < 4 * thickness <= min(overall):
        example = {"CHS": "CHS168.3x5", "SHS": "SHS100x5", "RHS": "RHS200x100x8", "HSS": "HSS8X4X1/2 or HSS6.625X0.280"}
        raise ModelError(f"profile `{name}` cannot be read; write the sizes and then the wall, as in {example[series]}")
    if series == "HSS":
        unit, wall = INCH / metres, _DESIGN_WALL * thickness
        outer = 2 * wall
    else:
        unit, wall = _MM / metres, thickness
        outer = wall * (2 + 0.5 * (wall > 6) + 0.5 * (wall > 10) if cold_formed else 1.5)
    if series == "CHS" or (series == "HSS" and len(overall) == 1):
        return Profile(name, "pipe", {"diameter": overall[0] * unit, "thickness": wall * unit})
    inner = outer - wall if cold_formed or series == "HSS" else wall
    dimensions = overall[-1], overall[0], wall, min(outer, min(overall) / 2), min(inner, min(overall) / 2 - wall)
    return Profile(name, "hollow", {key: size * unit for key, size in zip(ALL_SHAPES["hollow"].dimensions, dimensions)})
