"""The valid joints, spans and supports, with look-ups for the blocks that refer to them."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from spacebeam_cli.model.alignments import Alignment
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model, listed, spans_at_joints
from spacebeam_cli.model.structure import (
    Bearing,
    Joint,
    Span,
    Support,
)
from spacebeam_cli.model.vectors import Vector
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Reported
from spacebeam_cli.reading.syntax.scope import Scope
from spacebeam_cli.reading.syntax.selections import Matched, as_tuple


class Ruler(NamedTuple):
    """Reads positions on one span."""

    span: Span
    joints: Sequence[Joint]
    faulty: Collection[str]

    def position(self, text: str, scope: Scope) -> float:
        """A length, a percentage or the name of one of the span's joints, as a fraction of the span."""
        text, length, name = text.strip(), self.span.curve.length, self.span.name
        if text in scope.parameters and text in self._fractions():
            raise ModelError(f"`{text}` is both a parameter and a joint of span {name}; rename one of them")
        if text[-1:] != "%" and text in self._fractions() and not units.is_literal(text):
            return self._fractions()[text]
        try:
            return scope.position(text, length, name)
        except ModelError:
            is_a_name = (
                text[:1] not in "+-.(0123456789" and not re.search("[-+*/(%]", text) and text not in scope.parameters
            )
            if not is_a_name and text not in self._fractions() and text not in self.faulty:
                raise
        if text in self.faulty:
            raise Reported
        if text not in (fractions := self._fractions()):
            raise ModelError(
                f"`{text}` is no position on span {name}; write a length, a percentage, "
                f"{'a parameter, ' * bool(scope.parameters)}or one of its joints: {listed(list(fractions))}"
            )
        return fractions[text]

    def doubt(self, text: str) -> str:
        return units.doubt_about_position(text, self.span.curve.length, self.span.name)

    def _fractions(self) -> dict[str, float]:
        return {self.joints[joint].name: at for at, joint in self.span.joints}


class Structure:
    def __init__(self, plane: str | None, joints: Sequence[Joint], spans: Sequence[Span]) -> None:
        self.plane, self.joints, self.spans = plane, list(joints), tuple(spans)
        self.supports: dict[int, Support] = {}
        self.bearings: list[Bearing] = []
        self.alignments: Mapping[str, Alignment] = {}
        self.seated: set[int] = set()  # the joints of the bearings that stand on other joints
        self.props: set[int] = set()  # the joints that have a support only in some stage
        self.stage, self.absent, self.absent_joints = "", frozenset[int](), frozenset[int]()
        self.joint_index = {joint.name: index for index, joint in enumerate(joints)}
        self.span_index = {span.name: index for index, span in enumerate(spans)}
        self.faulty: set[str] = set()  # names whose faults are already reported

    @classmethod
    def of(cls, model: Model) -> "Structure":
        structure = cls(model.plane, model.joints, model.spans)
        structure.supports, structure.bearings = {one.joint: one for one in model.supports}, list(model.bearings)
        structure.seated = {bearing.support.joint for bearing in model.bearings if bearing.seat is not None}
        structure.props = {support.joint for support in model.props}
        return structure

    def add_bearing(self, bearing: Bearing, point: Vector) -> None:
        self.attached.append([])
        self.joint_index[bearing.name] = joint = len(self.joints)
        self.joints.append(Joint(bearing.name, point))
        self.bearings.append(bearing)
        if bearing.seat is None:
            self.supports[joint] = bearing.support
        else:
            self.seated.add(joint)

    @property
    def built(self) -> tuple[int, ...]:
        return tuple(span for span in range(len(self.spans)) if span not in self.absent)

    def ruler(self, span: int) -> Ruler:
        return Ruler(self.spans[span], self.joints, self.faulty)

    @cached_property
    def attached(self) -> list[list[int]]:
        return spans_at_joints(len(self.joints), self.spans)

    def joint(self, name: str) -> int:
        if name in self.faulty:
            raise Reported
        if name not in self.joint_index:
            raise ModelError(f"no span meets joint {name}; list it under a span's `via`, or name another joint")
        if self.joint_index[name] in self.absent_joints:
            raise ModelError(f"joint {name} is not yet built in stage {self.stage}; move this load to a later case")
        return self.joint_index[name]

    def select_spans(self, names: str | tuple[str, ...]) -> tuple[int, ...]:
        """In a stage, `all` and patterns stand for the spans that are there."""
        spans = self._selected(names)
        if (absent := self.absent.intersection(spans)) and not (isinstance(names, Matched) or "all" in as_tuple(names)):
            name = self.spans[min(absent)].name
            raise ModelError(f"span {name} is not yet built in stage {self.stage}; move this load to a later case")
        return tuple(span for span in spans if span not in absent) if absent else spans

    def _selected(self, names: str | tuple[str, ...]) -> tuple[int, ...]:
        names = as_tuple(names)
        if names == ("all",):
            if "all" in self.span_index and len(self.spans) > 1:
                raise ModelError("`all` is both a span's name and the word for every span; rename the span")
            return tuple(range(len(self.spans)))
        if "all" in names and "all" not in self.span_index:
            raise ModelError("`all` stands in a list of spans; write it alone")
        if len(set(names)) < len(names):
            raise ModelError("a span is listed twice; list each once")
        if any(name not in self.span_index for name in names):
            raise Reported
        return tuple(self.span_index[name] for name in names)
