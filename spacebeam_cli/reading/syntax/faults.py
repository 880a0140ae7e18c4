"""Collects all the faults of a model, so that one run reports them together."""

from collections.abc import Iterator
from contextlib import contextmanager

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Units
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.scope import Scope

MOST_FAULTS = 100


class Reported(Exception):
    """This value cannot be used, and its fault is already on the list."""


class Context:
    def __init__(self, source: str) -> None:
        self.source = source
        self.units: Units | None = None
        self.units_unreadable = False
        self.scope = Scope()
        self.plane: str | None = None
        self.plane_unreadable = False
        self.declared: dict[str, dict[str, None]] = {}  # the names in each block, valid or not
        self.names_compared = 0  # with patterns
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self._noted: set[Node] = set()
        self._faults: dict[str, int] = {}

    def where(self, node: Node) -> str:
        if isinstance(node.place, int):
            return f"{self.source}:{node.place}"
        return f"{self.source}, {node.place}" if node.place else self.source

    def fault(self, node: Node, message: str) -> Reported:
        if len(message) > 600:
            message = f"{message[:200]}…{message[-300:]}"
        message = message.replace("\n", " ")
        self._faults[f"{self.where(node)}: {message}"] = node.place if isinstance(node.place, int) else 0
        if len(self._faults) >= MOST_FAULTS:
            raise TooManyFaults(f"{self._report()}\n{self.source}: stopped after {MOST_FAULTS} faults")
        return Reported()

    def warn(self, node: Node, message: str) -> None:
        """For what is almost surely wrong."""
        self.warnings.append(f"{self.where(node)}: {message}")

    def note(self, node: Node, message: str) -> None:
        """For what may be meant; at most one for a value, however many spans it serves. An empty message is none."""
        if message and node not in self._noted:
            self._noted.add(node)
            self.notes.append(f"{self.where(node)}: {message}")

    @contextmanager
    def at(self, node: Node, subject: str = "") -> Iterator[None]:
        """Give a place to a fault raised by code that knows none."""
        try:
            yield
        except TooManyFaults:
            raise
        except ModelError as error:
            raise self.fault(node, f"{subject}: {error}" if subject else str(error)) from None

    @property
    def has_faults(self) -> bool:
        return bool(self._faults)

    def raise_faults(self) -> None:
        if self._faults:
            raise ModelError(self._report())

    def _report(self) -> str:
        return "\n".join(sorted(self._faults, key=self._faults.__getitem__))


class TooManyFaults(ModelError):
    pass
