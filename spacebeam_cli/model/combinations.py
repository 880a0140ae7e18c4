"""Combinations as a graph, in which each is held once however many others use it."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple


class Term(NamedTuple):
    part: str
    low: float = 1.0
    high: float = 1.0


class Combination(NamedTuple):
    terms: tuple[Term, ...]
    worst: bool = False  # each result takes one of the terms, not their sum
    second_order: bool = False


class Combinations(Mapping[str, Combination]):
    """The named ones. `nodes` also has those written in place, whose names hold a `:`; parts come before wholes."""

    def __init__(self, nodes: Mapping[str, Combination], names: Collection[str], moving: Collection[str]) -> None:
        self.nodes, self._names = nodes, dict.fromkeys(names)
        self.moving, self.varying = set(moving), set(moving)  # the cases that move, and all with no single answer
        self._rank = {name: rank for rank, name in enumerate(nodes)}
        self.second_order = {name for name, node in nodes.items() if node.second_order}  # and all that hold those
        for name, (terms, worst, _) in nodes.items():
            if any(part in self.second_order for part, _, _ in terms):
                self.second_order.add(name)
            if any(part in self.moving for part, _, _ in terms):
                self.moving.add(name)
            if (worst and len(terms) > 1) or any(low < high or part in self.varying for part, low, high in terms):
                self.varying.add(name)

    def __getitem__(self, name: str) -> Combination:
        return self.nodes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def below(self, case: str, is_whole: Callable[[str], bool] = lambda name: False) -> tuple[list[str], list[str]]:
        """The combinations in a case, parts first, and the cases at which they end, as written."""
        reached, waiting = dict[str, bool](), [case]
        while waiting:
            if (name := waiting.pop()) not in reached:
                reached[name] = name in self.nodes and not is_whole(name)
                waiting += [term.part for term in self.nodes[name].terms[::-1]] if reached[name] else []
        inner = sorted(filter(reached.__getitem__, reached), key=self._rank.__getitem__)
        return inner, [name for name, is_inner in reached.items() if not is_inner]

    def choices(self, case: str) -> tuple[list[str], list[str]]:
        """The same, down to the moving loads and the named cases that have a single answer."""
        return self.below(case, lambda name: name in self._names and name not in self.varying)

    def only_selects(self, case: str) -> bool:
        """Whether each of its results is that of one of its parts, unchanged. Such parts need not be linear."""
        nodes = map(self.nodes.__getitem__, self.choices(case)[0])
        return all(worst or terms == (Term(terms[0].part),) for terms, worst, _ in nodes)

    def factors(self, case: str) -> dict[str, float]:
        """On the load cases and moving loads. Of a pair it takes the higher, and of alternatives the first."""
        (inner, leaves), factors = self.below(case), {case: 1.0}
        for name in inner[::-1]:
            terms, worst, _ = self.nodes[name]
            for part, _, factor in terms[: 1 if worst else None] if name in factors else ():
                factors[part] = factors.get(part, 0.0) + factor * factors[name]
        return {name: factors[name] for name in leaves if name in factors}

    def formula(self, name: str) -> str:
        def written(part: str, low: float, high: float) -> str:
            text = part if ":" not in part else f"({self.formula(part)})"
            return text if worst else f"{f'{low:g}' if low == high else f'({low:g} or {high:g})'} × {text}"

        terms, worst, second_order = self.nodes[name]
        text = "worst of " * worst + (", " if worst else " + ").join(written(*term) for term in terms)
        return text + ", to second order" * second_order
