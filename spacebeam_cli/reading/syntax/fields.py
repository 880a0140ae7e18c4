"""The kinds of value in a model file. Each reads a node and states its own JSON Schema, so the two cannot drift."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.spelling import nearest, our_key

Schema = dict[str, Any]
_OTHER_SPELLINGS = {"centre": "center", "shear_centre": "shear_center", "fibers": "fibres", "Iw": "Cw", "EIw": "ECw"}
_SCALAR = ["string", "number", "boolean"]
_NOT_IN_NAMES = re.compile("[@:\x00-\x1f\x7f-\x9f\u2028\u2029]")


class Field:
    form = "a single value"

    def fits(self, node: Node) -> bool:
        return isinstance(node.value, str)

    def read(self, node: Node, context: Context) -> Any:
        if not self.fits(node):
            found = "a mapping" if node.is_mapping else "a list" if node.is_list else f"`{node.value}`"
            hint = ", with a space after each `:`" if isinstance(node.value, str) and ":" in node.value else ""
            raise context.fault(node, f"found {'nothing' if node.is_empty else found}; write {self.form}{hint}")
        return self.convert(node, context)

    def convert(self, node: Node, context: Context) -> Any:
        return node.value

    def schema(self) -> Schema:
        return {"type": _SCALAR}


class Text(Field):
    def convert(self, node: Node, context: Context) -> str:
        return " ".join(re.sub("[\x00-\x1f\x7f-\x9f]", " ", str(node.value)).split())


class Deferred(Field):
    """Left as a node, because its meaning depends on the structure: a position or a response."""

    def __init__(self, form: str) -> None:
        self.form = form

    def convert(self, node: Node, context: Context) -> Node:
        return node


class Number(Field):
    form = "a number"

    def __init__(self, dimension: units.Dimension = units.PURE, positive: bool = False, signed: bool = True) -> None:
        self.dimension, self.positive, self.signed = dimension, positive, signed

    def convert(self, node: Node, context: Context) -> float:
        try:
            value = context.scope.quantity(str(node.value), self.dimension)
        except ModelError as error:
            if context.units_unreadable and "the model has none" in str(error):
                raise Reported from None
            raise context.fault(node, str(error)) from None
        if self.positive and value < 1 / limits.LARGEST_NUMBER:
            raise context.fault(node, f"`{node.value}` is not positive; write a value above zero")
        if value < 0 and not self.signed:
            raise context.fault(node, f"`{node.value}` is negative; write its size alone, with no sign")
        return value

    def schema(self) -> Schema:
        bound = {"exclusiveMinimum": 0} if self.positive else {} if self.signed else {"minimum": 0}
        return {"type": ["number", "string"], **bound}


class UpperLimit(Number):
    """It may be left open."""

    def convert(self, node: Node, context: Context) -> float:
        if node.is_empty or str(node.value).lower().lstrip("+.") in ("inf", "infinity"):
            return math.inf
        return super().convert(node, context)

    def schema(self) -> Schema:
        return super().schema() | {"type": ["number", "string", "null"]}


class Count(Field):
    def __init__(self, most: int) -> None:
        self.most, self.form = most, f"a whole number from 1 to {most:,}"

    def convert(self, node: Node, context: Context) -> int:
        value = Number().convert(node, context)
        if not (value.is_integer() and 1 <= value <= self.most):
            raise context.fault(node, f"`{node.value}` is out of range; write {self.form}")
        return int(value)

    def schema(self) -> Schema:
        return {"type": ["integer", "string"], "minimum": 1, "maximum": self.most}


class Keyword(Field):
    def __init__(self, *words: str, aliases: Mapping[str, str] | None = None) -> None:
        self.words, self.form = words, f"one of {', '.join(words)}"
        self.spellings = {word.lower(): word for word in words} | dict(aliases or {})

    def convert(self, node: Node, context: Context) -> Any:
        word = str(node.value).strip()
        if word.lower() not in self.spellings:
            raise context.fault(node, f"`{word}` is not known here; {nearest(word, self.words)}")
        return self.spellings[word.lower()]

    def schema(self) -> Schema:
        # An editor offers the first list, and accepts the second.
        return {"anyOf": [{"enum": list(self.words)}, {"type": "string", "pattern": any_case(self.spellings)}]}


class Flag(Keyword):
    def __init__(self) -> None:
        super().__init__("true", "false", aliases={"yes": "true", "on": "true", "no": "false", "off": "false"})

    def convert(self, node: Node, context: Context) -> bool:
        return bool(super().convert(node, context) == "true")

    def schema(self) -> Schema:
        return {"type": ["boolean", "string"], "pattern": any_case(self.spellings)}


class Reference(Field):
    """The name of something declared elsewhere, or one of some built-in words."""

    def __init__(self, what: str, *built_in: str) -> None:
        self.what, self.built_in, self.form = what, built_in, f"the name of a {what}"

    def convert(self, node: Node, context: Context) -> str:
        name, declared = str(node.value), context.declared[self.what]
        if name in declared:
            return name
        if name.lower() in self.built_in:
            return name.lower()
        raise context.fault(node, f"unknown {self.what} `{name}`; {nearest(name, [*declared, *self.built_in])}")


class Items(Field):
    """A list. With several fields, each reads the item at its own position."""

    def __init__(self, form: str, *items: Field, least: int = 0, most: int | None = None) -> None:
        self.form, self.items, self.least, self.most = form, items, least, most

    def fits(self, node: Node) -> bool:
        return node.is_list

    def convert(self, node: Node, context: Context) -> tuple[Any, ...]:
        children = node.value
        assert isinstance(children, list)
        if not isinstance(self.items[0], Reference):
            self._refuse_decimal_commas(children, context)
        if not self._count_fits(len(children)):
            raise context.fault(node, f"this list's length is {len(children)}; write {self.form}, with commas between")
        values, last = [], len(self.items) - 1
        for position, child in enumerate(children):
            try:
                values.append(self.items[min(position, last)].read(child, context))
            except Reported:
                continue
        if len(values) < len(children):
            raise Reported
        return tuple(values)

    def _count_fits(self, count: int) -> bool:
        return self.least <= count <= (self.most or count)

    def _refuse_decimal_commas(self, children: list[Node], context: Context) -> None:
        """[1,5, 2] is ambiguous, whereas [1,5,2] only saves spaces."""
        for before, child in list(pairwise(children))[::-1]:
            if not child.glued:
                continue
            evenly_spaced = all(other.tight or not str(other.value)[:1].isdigit() for other in children[1:])
            if not evenly_spaced or re.match("0[0-9]", str(child.value)) or not self._count_fits(len(children)):
                raise _decimal_comma(before, child, context)

    def schema(self) -> Schema:
        items = [item.schema() for item in self.items]
        bounds = {"minItems": self.least} | ({"maxItems": self.most} if self.most else {})
        return {"type": "array", "items": items[0] if len(items) == 1 else items, **bounds}


class Factors(Items):
    """A pair of load factors, where [1,35] is far more likely to mean 1.35 than 1 or 35."""

    def convert(self, node: Node, context: Context) -> tuple[Any, ...]:
        if isinstance(node.value, list) and len(node.value) == 2 and node.value[1].glued:
            first, second = node.value
            if re.fullmatch("(?!0,1$)[0-9]+,[0-9]+", f"{first.value},{second.value}"):
                raise _decimal_comma(first, second, context)
        return super().convert(node, context)


class Collection(Items):
    """A list of independent entries: a faulty one is left out, and the others are still examined."""

    def fits(self, node: Node) -> bool:
        return node.is_list or node.is_empty

    def convert(self, node: Node, context: Context) -> tuple[Any, ...]:
        values = []
        for child in node.value if isinstance(node.value, list) else []:
            with suppress(Reported):
                values.append(self.items[0].read(child, context))
        return tuple(values)

    def schema(self) -> Schema:
        return super().schema() | {"type": ["array", "null"]}


class Either(Field):
    """Alternatives that differ in form: a single value, a list, or mappings that differ in their keys."""

    def __init__(self, *options: Field) -> None:
        self.options: list[Field] = [
            one for option in options for one in (option.options if isinstance(option, Either) else [option])
        ]
        self.form = ", or ".join(option.form for option in self.options)

    def fits(self, node: Node) -> bool:
        return any(option.fits(node) for option in self.options)

    def convert(self, node: Node, context: Context) -> Any:
        fitting = [option for option in self.options if option.fits(node)]
        if len(fitting) > 1 and node.is_mapping:
            keys = {str(key.value).lower() for key, _ in node.pairs()}
            fitting.sort(key=lambda one: -len(keys & one.spellings.keys()) if isinstance(one, Record) else 0)
        return fitting[0].convert(node, context)

    def schema(self) -> Schema:
        return {"anyOf": [option.schema() for option in self.options]}


class Entry(dict[str, Any]):
    """The values of a mapping, and the nodes of its keys for messages."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.keys_at: dict[str, Node] = {}
        self.unread: set[str | None] = set()  # the keys that were misspelt or had faulty values

    def at(self, key: str) -> Node:
        return self.keys_at.get(key, self.node)


class Record(Field):
    """A mapping with known keys, in any letter case. Each key is given with its field and its description."""

    def __init__(self, keys: Mapping[str, tuple[Field, str]], required: Iterable[str] = ()) -> None:
        self.keys, self.required = keys, tuple(required)
        self.spellings = {key.lower(): key for key in keys}
        self.spellings |= {other.lower(): key for other, key in _OTHER_SPELLINGS.items() if key in keys}
        self.form = "{" + ", ".join(f"{key}: …" for key in self.required or list(keys)[:2]) + "}"

    def fits(self, node: Node) -> bool:
        return node.is_mapping

    def convert(self, node: Node, context: Context) -> Entry:
        entry = self.read_all(node, context)
        if entry.unread:
            raise Reported
        return entry

    def read_all(self, node: Node, context: Context) -> Entry:
        """The values that can be read."""
        entry, before = Entry(node), node
        for key_node, value in node.pairs():
            key = None
            try:
                key = self.spellings.get(_key_text(key_node, value, before, context).lower())
                if key is None:
                    key = our_key(str(key_node.value).partition(":")[0], self.keys)
                    raise context.fault(key_node, self._unknown(str(key_node.value), key))
                _claim(entry, key, key_node, context)
                field = self.keys[key][0]
                if not (value.is_empty and isinstance(field, Block)):
                    entry[key] = field.read(value, context)
            except Reported:
                entry.unread.add(key)
            before = value
        for key in self.required:
            if key not in entry and key not in entry.unread:
                context.fault(node, f"`{key}` is missing; add it. {self.keys[key][1]}")
                entry.unread.add(key)
        return entry

    def _unknown(self, key: str, meant: str | None) -> str:
        if ":" in key:
            return _one_word(key)
        if key.lower() in ("i", "ix", "ixx") and "Iy" in self.keys:
            return f"unknown key `{key}`; write `Iy` for vertical bending, `Iz` for lateral bending, `J` for torsion"
        return f"unknown key `{key}`; {nearest(key, self.keys, meant)}"

    def schema(self) -> Schema:
        keys = {key: {"description": about, **field.schema()} for key, (field, about) in self.keys.items()}
        keys |= {other: keys[key] for other, key in _OTHER_SPELLINGS.items() if key in keys}
        required = {"required": list(self.required)} if self.required else {}
        return {"type": "object", "properties": keys, "additionalProperties": False, **required}


class Named(Field):
    """A mapping from the user's names to values. A faulty entry is left out, and the others are still examined."""

    form = "`name: value` entries"

    def __init__(self, item: Field) -> None:
        self.item = item

    def fits(self, node: Node) -> bool:
        return node.is_mapping

    def convert(self, node: Node, context: Context) -> Entry:
        entry, before = Entry(node), node
        for key_node, value in node.pairs():
            try:
                name = _key_text(key_node, value, before, context)
                if ":" in name and value.is_empty:
                    raise context.fault(key_node, _one_word(name))
                if not name.strip() or _NOT_IN_NAMES.search(name):
                    raise context.fault(key_node, f"{name!r} cannot be a name; write one line of text with no @ or :")
                _claim(entry, name, key_node, context)
                entry[name] = self.field_for(name, context).read(value, context)
            except Reported:
                pass
            before = value
        return entry

    def field_for(self, name: str, context: Context) -> Field:
        return self.item

    def schema(self) -> Schema:
        return {"type": "object", "additionalProperties": self.item.schema()}


class Block(Either):
    """An optional part of the file, which may be left empty."""

    def schema(self) -> Schema:
        return {"anyOf": [*super().schema()["anyOf"], {"type": "null"}]}


def any_case(words: Iterable[str]) -> str:
    """A pattern for these words in any letter case; JSON Schema has no flag for that."""

    def letters(word: str) -> str:
        return "".join(f"[{one.upper()}{one.lower()}]" if one.isalpha() else one.replace("$", "[$]") for one in word)

    return f"^({'|'.join(map(letters, words))})$"


def _key_text(key: Node, value: Node, value_before: Node, context: Context) -> str:
    if not isinstance(key.value, str):
        raise context.fault(key, "a list or mapping stands where a key should be; write `key: value`")
    if key.glued and value.is_empty:
        raise _decimal_comma(value_before, key, context)
    return key.value


def _one_word(key: str) -> str:
    return f"`{key}` is read as one word; put a space after the `:`"


def _claim(entry: Entry, key: str, node: Node, context: Context) -> None:
    if key in entry.keys_at:
        first = context.where(entry.keys_at[key])
        raise context.fault(node, f"duplicate key `{key}`, first given at {first}; remove or rename one of them")
    entry.keys_at[key] = node


def _decimal_comma(whole: Node, decimals: Node, context: Context) -> Reported:
    text = f"{whole.value},{decimals.value}"
    return context.fault(decimals, f"{units.comma_fault(text)}, or put a space after each comma between two values")
