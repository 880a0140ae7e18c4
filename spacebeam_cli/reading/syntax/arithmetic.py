"""Expressions such as `R / 40 + 100 mm`. They are parsed here, so that one can do nothing but compute."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Parameter, Units
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.spelling import nearest

NAME = r"[^\W\d]\w*"
_NUMBER = r"(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"\s*(?:({_NUMBER})|({NAME})|(\*\*|[-+*/^(),]))")
_UNIT = re.compile(r"\s*[*/]?\s*([A-Za-z°]+)(?:\^?[0-9²³⁴⁶](?![\w.]))?(?![\w(])")
_SIGNS = str.maketrans("−–×·÷", "--**/")


def _sine(degrees: float) -> float:
    """Exactly zero at each half turn, so that joints meant to lie in a plane do."""
    return math.sin(math.radians(degrees % 360)) if degrees % 180 else 0.0


_OF_NUMBERS: dict[str, Callable[..., float]] = {
    "sin": _sine,
    "cos": lambda angle: _sine(angle + 90),
    "tan": lambda angle: _sine(angle) / _sine(angle + 90),
    "asin": lambda ratio: math.degrees(math.asin(ratio)),
    "acos": lambda ratio: math.degrees(math.acos(ratio)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "degrees": math.degrees,
    "radians": math.radians,
    "floor": math.floor,
    "ceil": math.ceil,
    "round": lambda value: math.copysign(math.floor(abs(value) + 0.5), value),
}
_OF_LIKE_VALUES: dict[str, Callable[..., float]] = {"min": min, "max": max, "hypot": math.hypot}
FUNCTIONS = (*_OF_NUMBERS, *_OF_LIKE_VALUES, "abs", "sqrt", "atan2")


class Value(NamedTuple):
    size: float  # in the model's units
    powers: tuple[float, ...] | None = None  # of force, length and temperature; a bare number may have any


class Unreadable(ModelError):
    """The text may not be meant as arithmetic at all."""


def measured(text: str, model_units: Units | None) -> Value:
    """A number, with or without a unit."""
    dimension = units.dimension_of(text)
    if dimension is units.ANGLE or dimension is units.PERCENTAGE:
        raise ModelError(f"`{text}` cannot be part of a sum or product; write a bare number, in degrees for an angle")
    size = units.quantity(text, dimension or units.PURE, model_units)
    return Value(size, tuple(dimension[1:]) if dimension else None)


def tokens(text: str, names: Collection[str]) -> list[str]:
    """A number keeps the unit that follows it."""
    if len(text) > limits.EXPRESSION:
        raise Unreadable(f"an expression may have {limits.EXPRESSION} characters; name its parts under `parameters`")
    text, at, found = text.strip().translate(_SIGNS), 0, []
    if re.fullmatch(r"-?[0-9.]+[-+][0-9.]+", text):
        raise ModelError(
            f"`{text}` may be a station, or feet and inches; write one number, or for a sum put spaces round the sign"
        )
    while at < len(text):
        if not (token := _TOKEN.match(text, at)):
            raise Unreadable(f"`{text}` cannot be read at `{text[at:].strip()}`; use + - * / ^ and brackets")
        at = token.end()
        while token[1] and (unit := _UNIT.match(text, at)) and units.is_symbol(unit[1]):
            is_first, is_joined = at == token.end(), unit[0].lstrip()[0] in "*/"
            if is_first == is_joined or (is_joined and unit[1] in names and " " in unit[0]):
                break
            at = unit.end()
        found.append(text[token.start() : at].strip().replace("**", "^"))
    return found


class Expression:
    """By recursive descent. A power binds tighter than a sign, and groups from the right."""

    def __init__(self, text: str, parameters: Mapping[str, Parameter], model_units: Units | None) -> None:
        self._text, self._parameters, self._units = text.strip(), parameters, model_units
        self._rest, self._depth = tokens(text, parameters)[::-1], 0

    def value(self) -> Value:
        try:
            value = self._sum()
        except ZeroDivisionError:
            raise ModelError(f"`{self._text}` divides by zero; check the values in it") from None
        except OverflowError:
            value = Value(math.inf)
        except ValueError as error:
            if isinstance(error, ModelError):
                raise
            raise ModelError(f"`{self._text}` has no real value; check what each root or function is given") from None
        if not abs(value.size) <= limits.LARGEST_NUMBER:
            raise ModelError(f"`{self._text}` is beyond the limit of {limits.LARGEST_NUMBER:g}; check its exponents")
        if self._rest:
            raise Unreadable(f"`{self._text}` cannot be read at `{self._rest[-1]}`; is a * or a bracket missing?")
        return value._replace(size=value.size + 0.0)

    def _take(self, *signs: str) -> str:
        return self._rest.pop() if self._rest and self._rest[-1] in signs else ""

    def _sum(self) -> Value:
        value = self._product()
        while sign := self._take("+", "-"):
            other = self._product()
            value = Value(value.size + float(f"{sign}1") * other.size, self._common([value, other]))
        return value

    def _product(self) -> Value:
        value = self._signed()
        while sign := self._take("*", "/"):
            other, power = self._signed(), 1 if sign == "*" else -1
            powers = value.powers and other.powers and tuple(a + power * b for a, b in zip(value.powers, other.powers))
            value = Value(value.size * other.size if sign == "*" else value.size / other.size, powers)
        return value

    def _signed(self) -> Value:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise ModelError(f"`{self._text}` is nested too deep; name its parts under `parameters`")
        if sign := self._take("+", "-"):
            value = self._signed()
            value = value._replace(size=float(f"{sign}1") * value.size)
        else:
            value = self._operand()
            value = _raised(value, self._signed().size) if self._take("^") else value
        self._depth -= 1
        return value

    def _operand(self) -> Value:
        word = self._rest.pop() if self._rest else ""
        if word == "(":
            return self._in_brackets(1)[0]
        if re.match(_NUMBER, word):
            return measured(word, self._units)
        if not re.fullmatch(NAME, word):
            raise Unreadable(f"`{self._text}` lacks a number or a name {f'before `{word}`' if word else 'at its end'}")
        if self._take("("):
            return self._call(word)
        if word == "pi":
            return Value(math.pi)
        if not (found := self._parameters.get(word)):
            raise Unreadable(f"unknown parameter `{word}` in `{self._text}`; {nearest(word, self._parameters)}")
        return measured(found.literal, self._units) if found.literal else Value(found.size, found.powers)

    def _in_brackets(self, count: int | None) -> list[Value]:
        values = [self._sum()]
        while self._take(","):
            values.append(self._sum())
        if not self._take(")"):
            raise Unreadable(f"`{self._text}` lacks a `)`; close it, and put quotes round any value that holds a comma")
        if len(values) != count and (count or len(values) < 2):
            raise ModelError(
                f"`{self._text}` needs {count or 'two or more'} in its brackets, not {len(values)}; "
                "separate values by commas, and write decimals with a point"
            )
        return values

    def _call(self, name: str) -> Value:
        if name not in FUNCTIONS:
            raise Unreadable(f"unknown function `{name}` in `{self._text}`; {nearest(name, FUNCTIONS)}")
        values = self._in_brackets(None if name in _OF_LIKE_VALUES else 1 + (name == "atan2"))
        sizes, powers = [value.size for value in values], self._common(values)
        if name == "sqrt":
            return _raised(values[0], 0.5)
        if name == "atan2":
            return Value(math.degrees(math.atan2(*sizes)))
        if name in _OF_NUMBERS:
            return Value(float(_OF_NUMBERS[name](*sizes)))
        return Value(_OF_LIKE_VALUES.get(name, abs)(*sizes), powers)

    def _common(self, values: list[Value]) -> tuple[float, ...] | None:
        if len(known := {value.powers for value in values} - {None}) > 1:
            raise ModelError(f"`{self._text}` adds or compares different kinds of quantity; check their units")
        return known.pop() if known else None


def _raised(value: Value, exponent: float) -> Value:
    size = 1 / math.pow(value.size, -exponent) if exponent < 0 and not value.size else math.pow(value.size, exponent)
    return Value(size, value.powers and tuple(round(power * exponent, 9) for power in value.powers))
