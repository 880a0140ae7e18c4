"""Numbers with units."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Units
from spacebeam_cli.model.unit_sizes import FOOT, FORCES, INCH, LENGTHS, POUND
from spacebeam_cli.reading.syntax.spelling import closest


class Dimension(NamedTuple):
    name: str
    force: int = 0
    length: int = 0
    temperature: int = 0


GRAVITY = 9.80665  # m/s²
PURE = Dimension("a plain number")
ANGLE = Dimension("an angle")
PERCENTAGE = Dimension("a percentage")
ROTATION = Dimension("a rotation, in rad or deg")
LENGTH = Dimension("a length", 0, 1)
PER_LENGTH = Dimension("an angle per length", 0, -1)
AREA = Dimension("an area", 0, 2)
INERTIA = Dimension("a length to the fourth power", 0, 4)
SECTORIAL = Dimension("a length to the sixth power", 0, 6)
WARPING_RIGIDITY = Dimension("a force times a length to the fourth power", 1, 4)
FORCE = Dimension("a force", 1)
MOMENT = Dimension("a force times a length", 1, 1)
RIGIDITY = Dimension("a force times a length squared", 1, 2)
LINE_FORCE = Dimension("a force per length", 1, -1)
STRESS = Dimension("a stress", 1, -2)
UNIT_WEIGHT = Dimension("a force per volume", 1, -3)
TEMPERATURE = Dimension("a change of temperature", 0, 0, 1)
GRADIENT = Dimension("degrees per length", 0, -1, 1)
EXPANSION = Dimension("a strain per degree", 0, 0, -1)

TEMPERATURES = {"C": 1.0, "K": 1.0, "F": 5 / 9}
_FAMILIES = {
    FORCE: FORCES,
    LENGTH: LENGTHS,
    TEMPERATURE: {prefix + name: size for name, size in TEMPERATURES.items() for prefix in ("", "deg", "°")},
    STRESS: {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "psi": POUND / INCH**2, "ksi": 1e3 * POUND / INCH**2}
    | {"psf": POUND / FOOT**2, "ksf": 1e3 * POUND / FOOT**2},
    LINE_FORCE: {"plf": POUND / FOOT, "klf": 1e3 * POUND / FOOT},
    UNIT_WEIGHT: {"pcf": POUND / FOOT**3, "kcf": 1e3 * POUND / FOOT**3},
    PURE: {"rad": 1.0, "mrad": 1e-3, "deg": math.pi / 180, "°": math.pi / 180},
}
_SYMBOLS = {name: (size, dimension) for dimension, family in _FAMILIES.items() for name, size in family.items()}
_METRIC = {"m": "", "mm": "milli", "cm": "centi", "km": "kilo"}
_IN_WORDS = {symbol: f"{prefix}metre {prefix}meter" for symbol, prefix in _METRIC.items()}
_IN_WORDS |= {"N": "newton", "kN": "kilonewton", "MN": "meganewton", "lb": "pound", "yd": "yard"}
_IN_WORDS |= {"deg": "degree", "rad": "radian", "C": "celsius", "F": "fahrenheit", "K": "kelvin"}
SPELT_OUT = {word + s: symbol for symbol, words in _IN_WORDS.items() for word in words.split() for s in ("", "s")}
_ANY_CASE = {name.lower(): name for name in _SYMBOLS} | SPELT_OUT
_OTHER_UNITS = {"mN", "mPa", "Mm", "k"}  # not to be mistaken for MN, MPa, mm and K
_COMMON = "kN, kip, m, mm, ft, in, MPa, ksi, C or deg"
_TYPOGRAPHY = str.maketrans("−–‐‑‒²³⁴⁶¹⁻º", "-----23461-°")
_DIGITS = "[0-9]+(?:_[0-9]+)*"
_DECIMAL = rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})"
_NUMBER = re.compile(rf"([-+]?{_DECIMAL}(?:[eE][-+]?[0-9]+)?)\s*(.*)", re.S)
_FEET_ANDINCHES = (
    rf"([-+]?)(?:({_DECIMAL})\s*(?:['′’]|ft\.?|feet|foot)(?:\s*-?\s*(?=[0-9.]))?)?"
    rf"(?:({_DECIMAL})?(?:(?:(?<=[0-9])[ -]|(?<![0-9]))([0-9]+)/([1-9][0-9]*))?\s*(\"|''|″|”|in\.?|inch|inches))?"
)
_FACTOR = re.compile(r"\s*([/*·⋅×.-]?)\s*([A-Za-z°]+)(?:(?:\^|\*\*)?(-?[0-9]))?")


@lru_cache(maxsize=1024)
def quantity(text: str, dimension: Dimension, units: Units | None) -> float:
    """The value in the model's units; an angle in degrees."""
    match = _NUMBER.fullmatch(text) or _NUMBER.fullmatch(text.strip().translate(_TYPOGRAPHY))
    if not match:
        if text.lower().strip("+-. ") in ("nan", "inf", "infinity"):
            raise ModelError(f"`{text}` is not a finite number; write the real value")
        raise ModelError(
            (f"`{text}` is not a number" if text else "a number is missing") + "; write one such as 2.5 or 200e6"
        )
    value, unit = float(match[1]), match[2].strip()
    if re.search("['\"′″’”]|(ft|feet|foot)[ .-]+[0-9]|/[0-9]", unit) and (inches := _inches(text)) is not None:
        value, unit = inches, "in"
    if unit:
        value *= _conversion(unit, text, dimension, units)
    if abs(value) > limits.LARGEST_NUMBER:
        raise ModelError(f"`{text}` is beyond the limit of {limits.LARGEST_NUMBER:g}; check its exponent")
    return value


def _inches(text: str) -> float | None:
    """Of a length written as on a drawing: 10'-6", 6 1/2" or 10 ft 6 in."""
    match = re.fullmatch(_FEET_ANDINCHES, text.strip().translate(_TYPOGRAPHY)) if len(text) < 40 else None
    if not match:
        return None
    sign, feet, inches, above, below, _ = match.groups()
    return float(f"{sign}1") * (12 * float(feet or 0) + float(inches or 0) + float(above or 0) / float(below or 1))


def comma_fault(text: str) -> str:
    if re.search(r"[1-9][0-9]*,[0-9]{3}(?![0-9])", text):
        both = f"{text.replace(',', '')} or {text.replace(',', '.', 1)}"
        return f"`{text}` has a thousands separator or a decimal comma; write {both}, whichever is meant"
    return f"`{text}` looks like a decimal comma; write {text.replace(',', '.', 1)}"


def _conversion(unit: str, text: str, dimension: Dimension, units: Units | None) -> float:
    if re.match(",[0-9]", unit):
        raise ModelError(comma_fault(text))
    if unit[0] in "'\"′″":
        raise ModelError(f"`{text}` cannot be read as feet and inches; write it like 10'-6\", or 10.5 ft")
    if unit == "%":
        raise ModelError(f"`{text}` is a percentage, which only a position may be; write a factor, such as 1.33")
    if not re.match(r"((1\s*)?/\s*)?([^\W\d_]|[°º])", unit):
        raise ModelError(f"`{text}` is not a number; write it with no separators, such as 1250.5")
    # The full stop of an abbreviation, as in in.^4; and k for kip, where nothing metric is about.
    plain = re.sub(r"(?<=in|ft|lb)\.(?![A-Za-z])", "", unit)
    if re.search(r"\b(in|ft|f[eo]+t)", plain) or (units and units.force.startswith(("kip", "lb")) and plain == "k"):
        plain = re.sub(r"\bk\b", "kip", plain)
    size, powers, symbols = _parse_unit(plain)
    if powers != tuple(dimension[1:]) or (dimension is PURE and symbols):
        raise ModelError(f"`{unit}` is the wrong kind of unit in `{text}`; write {dimension.name}")
    if dimension is ANGLE:
        return math.degrees(size)
    if not any(powers):
        return size
    if units is None:
        raise ModelError(f"`{text}` has a unit, but the model has none; add `units`, such as {_likely(symbols)}")
    if units.temperature != "F" and any(symbol.endswith("F") for symbol in symbols):
        raise ModelError(f"`{text}` is in Fahrenheit, but bare numbers are in Celsius; add `temperature: F` to `units`")
    base = FORCES[units.force], LENGTHS[units.length], TEMPERATURES[units.temperature]
    return size / math.prod(unit_size**power for unit_size, power in zip(base, powers))


def _likely(symbols: tuple[str, ...]) -> str:
    customary = any(symbol.startswith(("kip", "lb", "in", "f", "ps", "ks", "plf", "klf", "pcf")) for symbol in symbols)
    return "{force: kip, length: ft}" if customary else "{force: kN, length: m}"


@lru_cache(maxsize=256)
def _parse_unit(unit: str) -> tuple[float, tuple[int, ...], tuple[str, ...]]:
    """Its size in newtons, metres and kelvins, the powers of these, and the symbols used."""
    rest = unit.translate(_TYPOGRAPHY).removeprefix("1")
    powers: tuple[int, ...] = (0, 0, 0)
    size, used = 1.0, list[str]()
    while rest:
        factor = _FACTOR.match(rest)
        if not factor or len(used) > 3:
            raise ModelError(f"the unit `{unit}` cannot be read; write it like kN/m, kN*m2 or cm^4")
        symbols = _split_symbols(factor[2])
        for position, symbol in enumerate(symbols, 1):
            power = (int(factor[3] or 1) if position == len(symbols) else 1) * (-1 if factor[1] == "/" else 1)
            symbol_size, dimension = _SYMBOLS[symbol]
            size *= symbol_size**power
            powers = tuple(have + power * more for have, more in zip(powers, dimension[1:]))
        used += symbols
        rest = rest[factor.end() :]
    return size, powers, tuple(used)


def _split_symbols(word: str) -> list[str]:
    """One symbol, or a force and a length run together as in kNm or ftlb."""
    lower = word.lower()
    if not word.startswith(("mN", "mPa")) and word not in _OTHER_UNITS:
        if lower in _ANY_CASE:
            return [_ANY_CASE[lower]]
        for force in FORCES:
            if lower.startswith(force.lower()) and lower[len(force) :] in LENGTHS:
                return [force, lower[len(force) :]]
        for force in FORCES:
            if word.endswith(force) and word[: -len(force)] in LENGTHS:
                return [word[: -len(force)], force]
    if lower in ("kg", "t", "tonne", "ton"):
        raise ModelError(f"`{word}` is a mass; write a force, in kN, kgf, tf or kip")
    if word == "k":
        raise ModelError("`k` may be a kip or a kilonewton; write `kip` or `kN`")
    guess = closest(word, _SYMBOLS) if lower not in _ANY_CASE else None
    raise ModelError(
        f"unknown unit `{word}`; " + (f"did you mean `{guess}`?" if guess else f"write one such as {_COMMON}")
    )


def is_symbol(word: str) -> bool:
    try:
        return bool(_split_symbols(word))
    except ModelError:
        return False


def dimension_of(text: str) -> Dimension | None:
    """That of a number's unit, if it has one. Raises ModelError for any other text."""
    text = text.strip().translate(_TYPOGRAPHY)
    if not (match := _NUMBER.fullmatch(text)):
        raise ModelError(f"`{text}` is not a number")
    if not (unit := match[2].strip()) or unit == "%":
        return PERCENTAGE if unit else None
    if _inches(text) is not None:
        return LENGTH
    _, powers, _ = _parse_unit(re.sub(r"\bk\b", "kip", re.sub(r"(?<=in|ft|lb)\.(?![A-Za-z])", "", unit)))
    if not re.match(r"/?\s*[A-Za-z°]", unit):
        raise ModelError(f"`{text}` is not a number")
    return Dimension("", *powers) if any(powers) else ANGLE


def is_literal(text: str) -> bool:
    """A number, with a unit of any kind or with none."""
    try:
        dimension_of(text)
    except ModelError:
        return False
    return True


def doubt_about_position(text: str, length: float, span: str) -> str:
    """A note if a bare number below 1 may be meant as a share of the span."""
    if length < 3 or not re.fullmatch(r"\s*0?\.[0-9]*[1-9][0-9]*\s*", text):
        return ""
    return (
        f"position {text.strip()} is a length along span {span}, which is {length:.6g} long; "
        f"for that share of the span write {100 * float(text):.6g}%"
    )
