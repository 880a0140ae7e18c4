"""The kinds of value that several blocks share."""

from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Deferred,
    Either,
    Field,
    Items,
    Keyword,
    Number,
)
from spacebeam_cli.reading.syntax.selections import Selection


def positive(dimension: u.Dimension) -> Number:
    return Number(dimension, positive=True)


def size(dimension: u.Dimension) -> Number:
    return Number(dimension, signed=False)


def pair(form: str, item: Field) -> Items:
    return Items(form, item, least=2, most=2)


def one_or_more(item: Field) -> Either:
    return Either(item, Items("a list of them", item, least=1))


POSITION = Deferred("a length along the span, a percentage, or one of its joints")
RESPONSE = Deferred("a response such as Fz@B or My@AB:50%")
RESPONSES = Items("a list of responses", RESPONSE)
SPANS = Selection("span", "all")
CENTER = pair("[x, y]", Number(u.LENGTH))
OFFSET = pair("[y, z]", Number(u.LENGTH))
LEFT_AND_UP = Either(Number(u.LENGTH), pair("[left, up]", Number(u.LENGTH)))
AXES = Keyword("global", "local")
