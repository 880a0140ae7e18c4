"""A tree of untyped values that remember where they stood.

It is built from the YAML parser's events. PyYAML's own loaders would turn `no` and `01` into other values, hide
duplicate keys, and recurse without bound.
"""

import re
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

import yaml

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.reading.syntax.diagnosis import find_json_fault, yaml_faults

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"values are nested more than {limits.NESTING} deep; no model needs that, so look for stray brackets"
_TOO_MANY = f"the model holds more than the limit of {limits.FILE_VALUES:,} values, aliases expanded; split it"


class Node:
    """`value` is text, a list of nodes, or for a mapping a list of keys and values in turn."""

    __slots__ = ("glued", "is_mapping", "place", "plain", "tight", "value")

    def __init__(self, value: "str | list[Node]", place: int | str, is_mapping: bool = False) -> None:
        self.value = value
        self.place = place  # a line, or a path of keys for a model given as a dict
        self.is_mapping = is_mapping
        self.plain = True  # not in quotes
        self.tight = False  # straight after a comma
        self.glued = False  # straight after a digit and a comma, as the 5 in 2,5

    @property
    def is_list(self) -> bool:
        return not self.is_mapping and isinstance(self.value, list)

    @property
    def is_empty(self) -> bool:
        return self.value in ("", "~", "null", "Null", "NULL") and self.plain

    def pairs(self) -> Iterator[tuple["Node", "Node"]]:
        assert isinstance(self.value, list)
        return zip(self.value[::2], self.value[1::2])


def from_python(value: object) -> Node:
    count = 0

    def convert(value: Any, path: str, depth: int) -> Node:
        nonlocal count
        count += 1
        if isinstance(value, (str, float, int)):
            return Node(str(value), path)
        if depth > limits.NESTING or count > limits.FILE_VALUES:
            raise ModelError(f"model: {_TOO_DEEP if depth > limits.NESTING else _TOO_MANY}")
        if isinstance(value, Mapping):
            children = []
            for key, child in value.items():
                inner = f"{path}.{key}" if path else str(key)
                children += [convert(key, inner, depth + 1), convert(child, inner, depth + 1)]
            return Node(children, path, is_mapping=True)
        if value is None or isinstance(value, Real):
            return Node("" if value is None else str(float(value)), path)
        if hasattr(value, "tolist"):
            return convert(value.tolist(), path, depth)
        if isinstance(value, (list, tuple)):
            return Node([convert(child, f"{path}[{at}]", depth + 1) for at, child in enumerate(value)], path)
        raise ModelError(f"model, {path}: a {type(value).__name__} cannot be read; use dicts, lists, text and numbers")

    return convert(value, "", 0)


def from_yaml(text: str, source: str) -> Node:
    # Each of these signs announces a value, so most files that are too large are refused without parsing.
    if sum(map(text.count, (",", ": ", "[", "{", "- "))) > limits.FILE_VALUES:
        raise ModelError(f"{source}: {_TOO_MANY}")
    braced = text.lstrip().startswith("{")
    json_fault = find_json_fault(text) if braced else None
    if braced:
        text = _json_as_yaml(text)
    try:
        return _compose(text, source, is_json=braced and json_fault is None)
    except yaml.MarkedYAMLError as error:
        if "nesting depth" in (error.problem or ""):
            raise ModelError(
                f"{source}:{error.problem_mark.line + 1 if error.problem_mark else 1}: {_TOO_DEEP}"
            ) from None
        meant_as_json = json_fault and (source.lower().endswith(".json") or re.match(r'\s*{\s*"', text))
        faults = [json_fault] if json_fault and meant_as_json else yaml_faults(error, text)
        raise ModelError("\n".join(f"{source}:{line}: {message}" for line, message in faults)) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise ModelError(f"{source}: this is not valid YAML ({error}); save it as UTF-8 text") from None


def _json_as_yaml(text: str) -> str:
    """JSON may be indented with tabs and may escape a character as two halves; YAML allows neither."""
    halves = r"\\u(d[89ab]..)\\u(d[c-f]..)"
    text = re.sub(halves, lambda pair: bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be"), text, flags=re.I)
    return text.replace("\t", " ")


def _compose(text: str, source: str, is_json: bool) -> Node:
    documents: list[Node] = []
    siblings = documents
    open_nodes: list[tuple[Node, list[Node], str | None, int]] = []
    anchors: dict[str, tuple[Node, int]] = {}
    count = 0
    next_event = _Parser(text).get_event
    while (event := next_event()) is not None:
        kind, mark = type(event), event.start_mark
        line = mark.line + 1
        if kind is yaml.ScalarEvent:
            node = Node(event.value, line)
            node.plain = not event.style
            at = mark.index
            node.tight = at > 1 and text[at - 1] == "," and not is_json  # JSON has no decimal commas
            node.glued = node.tight and text[at - 2].isdigit() and event.value[:1].isdigit()
            siblings.append(node)
            count += 1
            if event.anchor:
                anchors[event.anchor] = node, 1
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            if len(open_nodes) >= limits.NESTING:
                raise ModelError(f"{source}:{line}: {_TOO_DEEP}")
            children: list[Node] = []
            node = Node(children, line, kind is yaml.MappingStartEvent)
            siblings.append(node)
            open_nodes.append((node, siblings, event.anchor, count))
            siblings = children
            count += 1
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            node, siblings, anchor, count_before = open_nodes.pop()
            if node.is_mapping:
                _merge(node, source)
            if anchor:
                anchors[anchor] = node, count - count_before
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                raise ModelError(f"{source}:{line}: `*{event.anchor}` has no anchor; write `&{event.anchor}` earlier")
            node, size = anchors[event.anchor]
            siblings.append(node)
            count += size
        if count > limits.FILE_VALUES:
            raise ModelError(f"{source}:{line}: {_TOO_MANY}")
    documents = [node for node in documents if not node.is_empty]
    if len(documents) > 1:
        raise ModelError(f"{source}:{documents[1].place}: a second model starts here; give each its own file")
    return documents[0] if documents else Node("", 1)


def _merge(mapping: Node, source: str) -> None:
    """Replace YAML's merge key `<<` by the entries that it brings and that the mapping does not override."""
    if not any(key.value == "<<" for key, _ in mapping.pairs()):
        return
    own = [node for pair in mapping.pairs() if pair[0].value != "<<" for node in pair]
    taken = {str(key.value) for key in own[::2]}
    for key, value in mapping.pairs():
        if key.value != "<<":
            continue
        for other in value.value if isinstance(value.value, list) and value.is_list else [value]:
            if not other.is_mapping:
                raise ModelError(f"{source}:{key.place}: `<<` merges a mapping; write `<<: *name`")
            own += [node for pair in other.pairs() if str(pair[0].value) not in taken for node in pair]
            taken.update(str(name.value) for name, _ in other.pairs())
    mapping.value = own
