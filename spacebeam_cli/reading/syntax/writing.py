"""A tree of nodes as YAML again, with each value as it was typed."""

import json
import re
from collections.abc import Iterator

from spacebeam_cli.reading.syntax.nodes import Node

_PLAIN = re.compile(r"(?!null$)-?\.?\w([\w .%/*+^-]*[\w.%*])?", re.IGNORECASE)


def as_yaml(root: Node) -> Iterator[str]:
    """A line for each entry of a block, and for each load."""
    for key, block in root.pairs():
        yield from _entry(_inline(key), block, "", levels=2)


def _entry(key: str, node: Node, indent: str, levels: int) -> Iterator[str]:
    children = node.value if isinstance(node.value, list) else []
    if node.is_mapping and children and levels == 2:
        yield f"{key}:\n"
        for name, value in node.pairs():
            yield from _entry(_inline(name), value, "  ", 1)
    elif node.is_list and children and all(child.is_mapping for child in children):
        yield f"{indent}{key}:\n"
        yield from (f"{indent}  - {_inline(child)}\n" for child in children)
    else:
        yield f"{indent}{key}: {_inline(node)}\n"


def _inline(node: Node) -> str:
    if node.is_mapping:
        return "{" + ", ".join(f"{_inline(key)}: {_inline(value)}" for key, value in node.pairs()) + "}"
    if isinstance(node.value, list):
        return "[" + ", ".join(map(_inline, node.value)) + "]"
    if node.is_empty:
        return node.value or "null"
    return node.value if _PLAIN.fullmatch(node.value) else json.dumps(node.value, ensure_ascii=False)
