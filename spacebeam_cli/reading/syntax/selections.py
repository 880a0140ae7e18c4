"""Lists of spans or joints, with patterns."""

import re
from collections.abc import Iterable
from typing import Any

from spacebeam_cli.model import limits
from spacebeam_cli.model.model import listed
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Either, Items, Reference
from spacebeam_cli.reading.syntax.nodes import Node


class Matched(tuple[str, ...]):
    """The names that patterns stand for, in the order in which they are defined."""


def as_tuple(value: str | tuple[str, ...]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else value


def is_pattern(text: str) -> bool:
    return "*" in text or "?" in text


def matching(pattern: str, names: Iterable[str]) -> Matched:
    """`*` is any text and `?` any one character."""
    from fnmatch import translate

    return Matched(filter(re.compile(translate(pattern.replace("[", "[[]"))).match, names))


class _NameOrPattern(Reference):
    def __init__(self, what: str, *built_in: str, also: str) -> None:
        super().__init__(what, *built_in)
        self.also = also

    def convert(self, node: Node, context: Context) -> Any:
        text, declared = str(node.value), context.declared[self.what]
        if text in context.declared.get(self.also, ()):
            return text
        if text in declared or not is_pattern(text):
            return super().convert(node, context)
        context.names_compared += len(declared)
        with context.at(node):
            limits.require_at_most(
                limits.PATTERN_WORK, context.names_compared, "comparisons of names", "use fewer patterns"
            )
        if names := matching(text, declared):
            return names
        raise context.fault(node, f"no {self.what} matches `{text}`; the {self.what}s are {listed(list(declared))}")


class Selection(Either):
    """One name or a list of them, in which `G*` is a pattern unless something has that very name."""

    def __init__(self, what: str, *built_in: str, also: str = "") -> None:
        one = _NameOrPattern(what, *built_in, also=also)
        super().__init__(one, Items("a list of them", one, least=1))

    def convert(self, node: Node, context: Context) -> str | tuple[str, ...]:
        given = super().convert(node, context)
        if isinstance(given, str | Matched):
            return given
        names = [name for part in given for name in (part if isinstance(part, Matched) else [part])]
        # Patterns may overlap, whereas a name that is written twice is left for the reader to refuse.
        return Matched(dict.fromkeys(names)) if any(isinstance(part, Matched) for part in given) else tuple(names)
