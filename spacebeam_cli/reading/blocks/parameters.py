"""Named numbers, and the values that a call gives them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Parameter
from spacebeam_cli.reading.keys.model import MODEL
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.arithmetic import NAME, Expression, tokens
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.scope import Scope
from spacebeam_cli.reading.syntax.spelling import nearest


def _is_block(key: Node, value: Node) -> bool:
    return str(key.value).lower() == "parameters" and value.is_mapping


def require_parameters(root: Node, names: Mapping[str, object], source: str) -> None:
    blocks = [value for key, value in root.pairs() if _is_block(key, value)] if root.is_mapping else []
    known = [str(key.value) for block in blocks for key, _ in block.pairs()]
    for name in names:
        if name not in known:
            cure = nearest(name, known) if known else f"add `parameters: {{{name}: …}}`, and use it in the model"
            raise ModelError(f"{source}: the model has no parameter `{name}`; {cure}")


def with_settings(root: Node, settings: Mapping[str, str], source: str) -> Node:
    """A new tree; the old one may serve other variants."""
    require_parameters(root, settings, source)

    def entry(key: Node, value: Node) -> tuple[Node, Node]:
        return key, Node(settings[name], f"the value set for {name}") if (name := str(key.value)) in settings else value

    def block(key: Node, old: Node) -> tuple[Node, Node]:
        if not _is_block(key, old):
            return key, old
        return key, Node([node for pair in old.pairs() for node in entry(*pair)], old.place, is_mapping=True)

    return Node([node for pair in root.pairs() for node in block(*pair)], root.place, is_mapping=True)


def read_parameters(block: Node, context: Context) -> None:
    """Into the context's scope. A fault here stops the reading, as every use would only repeat it."""
    nodes: dict[str, Node] = {}
    with suppress(Reported):
        nodes = MODEL.keys["parameters"][0].read(block, context)
    limits.require_at_most(limits.PARAMETERS, len(nodes), f"parameters in {context.source}", "name fewer")
    needs: dict[str, set[str]] = {}
    for name, node in nodes.items():
        with suppress(Reported), context.at(node):
            if not re.fullmatch(NAME, name) or name.lower() in ("pi", "all", "inf", "infinity", "nan"):
                raise ModelError(f"`{name}` cannot name a parameter; use another word of letters, digits and _")
            text = str(node.value).strip()
            if re.match(r"[-+]?[0-9]+,[0-9]", text):
                raise ModelError(units.comma_fault(text))
            needs[name] = set() if _is_literal(text, nodes) else nodes.keys() & set(tokens(text, nodes))
    context.raise_faults()
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        loop = error.args[1][::-1]
        context.fault(nodes[loop[0]], f"parameter {loop[0]} needs itself ({' → '.join(loop)}); give one a number")
        order = []
    # Those still to come are there by name, for a hint at a misspelt one.
    found, done = dict.fromkeys(nodes, Parameter("", "", 0.0)), set[str]()
    for name in order:
        with suppress(Reported), context.at(nodes[name], f"parameter {name}"):
            if needs[name] <= done:
                found[name] = _parameter(str(nodes[name].value).strip(), found, context)
                done.add(name)
    context.raise_faults()
    context.scope = Scope(context.units, found)


def _is_literal(text: str, names: Mapping[str, object]) -> bool:
    """With no dimension to go by, `10 / N` is a quotient if N is a parameter."""
    quotient = re.fullmatch(r"[-+0-9.eE_ ]*/\s*(\w+)", text)
    return units.is_literal(text) and not (quotient and quotient[1] in names)


def _parameter(text: str, found: Mapping[str, Parameter], context: Context) -> Parameter:
    if text in found:
        return found[text]._replace(text=text)
    if not _is_literal(text, found):
        return Parameter(text, "", *Expression(text, found, context.units).value())
    dimension = units.dimension_of(text) or units.PURE
    if dimension is units.PERCENTAGE:
        return Parameter(text, text, units.quantity(text[:-1], units.PURE, None))
    return Parameter(text, text, units.quantity(text, dimension, context.units))
