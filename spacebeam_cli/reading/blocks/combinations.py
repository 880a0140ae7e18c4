"""Combinations, which may hold each other."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

from spacebeam_cli.model.combinations import Combination, Combinations, Term
from spacebeam_cli.model.loads import Load, Strike
from spacebeam_cli.reading.keys.loads import SECOND_ORDER, WORST_OF
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.spelling import nearest

_LONGEST_CHAIN_OF_STRIKES = 100


def read_combinations(top: Entry, loads: Mapping[str, Iterable[Load]], context: Context) -> Combinations:
    _require_distinct_case_names(top, context)
    reader, given = _Reader(context), top.get("combinations", {})
    for name, entry in given.items():
        reader.read(name, entry)
    needs = {name: [term.part for term in node.terms] for name, node in reader.nodes.items()}
    needs |= {
        name: [case for one in own if isinstance(one, Strike) for case in one.after] for name, own in loads.items()
    }
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        loop = [name for name in error.args[1][:0:-1] if ":" not in name]
        block = top["combinations" if loop[0] in given else "loads"]
        context.fault(block.at(loop[0]), f"{loop[0]} holds itself: {' → '.join([*loop, loop[0]])}; break the loop")
        return Combinations({}, (), ())
    nodes = {name: reader.nodes[name] for name in order if name in reader.nodes}
    combinations, depths = Combinations(nodes, given, context.declared["moving load"]), dict[str, int]()
    for part, node in reader.reversed:
        if part in combinations.moving:
            what = f"combination {part} holds a moving load, and" if part in nodes else f"moving load {part}"
            context.fault(node, f"{what} has a negative factor; reverse its `direction`")
    for name in combinations.second_order & nodes.keys():
        in_place = ":" in name and name not in combinations.varying
        if in_place or (
            name in combinations.varying and (nodes[name].second_order or not combinations.only_selects(name))
        ):
            context.fault(
                top["combinations"].at(own := name.partition(":")[0]),
                f"`second_order` results do not add, so they cannot go with a pair of factors, a moving load or a "
                f"sum of alternatives in {own}; "
                "name each second-order combination, and list them alone under `worst_of`",
            )
    for name in order:
        strikes = name in loads and bool(needs[name])
        depths[name] = strikes + max((depths[part] for part in needs.get(name, ())), default=0)
        if strikes and (varying := combinations.varying.intersection(needs[name])):
            context.fault(
                top["loads"].at(name),
                f"a prop cannot be struck after {min(varying)}, which has no single answer; name load cases",
            )
        elif strikes and depths[name] == _LONGEST_CHAIN_OF_STRIKES:
            context.fault(
                top["loads"].at(name),
                f"it follows a chain of {depths[name]} strikes, which is the limit; strike several at once",
            )
    return combinations


class _Reader:
    def __init__(self, context: Context) -> None:
        self._context, self.nodes = context, dict[str, Combination]()
        self.reversed: list[tuple[str, Node]] = []  # the parts that have a negative factor

    def read(self, name: str, entry: Entry) -> str:
        cases, terms = self._context.declared["case"], []
        flags = [key for key in entry.keys_at if key.lower() == SECOND_ORDER and key not in cases]
        if len(entry.keys_at) == len(flags):
            self._context.fault(
                entry.node, f"combination {name.partition(':')[0]} is empty; write `case: factor` entries"
            )
        for case, node in entry.keys_at.items():
            if case in flags:
                continue
            if case not in cases and case.lower() != WORST_OF:
                self._context.fault(node, f"unknown load case `{case}`; {nearest(case, cases)}")
            elif case in entry and case in cases:
                factors = entry[case] if isinstance(entry[case], tuple) else (entry[case],)
                terms.append(Term(case, min(factors), max(factors)))
                self.reversed += [(case, node)] * (min(factors) < 0)
            elif case in entry:
                own = name if len(entry) == 1 else f"{name}:{case}"
                parts = [
                    one if isinstance(one, str) else self.read(f"{own}:{at}", one) for at, one in enumerate(entry[case])
                ]
                self.nodes[own] = Combination(tuple(map(Term, parts)), worst=True)
                terms += [Term(own)] * (own != name)
        self.nodes.setdefault(name, Combination(tuple(terms), second_order=any(map(entry.get, flags))))
        return name


def _require_distinct_case_names(top: Entry, context: Context) -> None:
    blocks: dict[str, str] = {}
    for block in ("loads", "moving", "combinations"):
        for name, node in top[block].keys_at.items() if block in top else ():
            if blocks.setdefault(name, block) != block:
                context.fault(node, f"`{name}` already names a case under `{blocks[name]}`; rename one of them")
