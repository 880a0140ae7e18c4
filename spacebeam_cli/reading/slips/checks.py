"""Slips in checks."""

import math
from collections.abc import Sequence

import numpy as np

from spacebeam_cli.model.model import Check
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.model.structure import Span
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.slips.structure import is_column
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry

_ALIGNED = math.radians(2)


def warn_about_checks(structure: Structure, checks: Sequence[tuple[Entry, Check]], context: Context) -> None:
    """rx is the twist only of a span that runs along X, and ry of one along Y."""
    for entry, (_, response, *_) in checks:
        turns = response.kind in (Kind.JOINT_MOVEMENT, Kind.SPAN_MOVEMENT) and response.component in (3, 4)
        if structure.plane or not turns or response.local or "global" in response.text.lower().split(":"):
            continue
        sections = _sections(response, structure)
        tangents = [np.abs(span.curve.axes_at(at)[0]) for span, at in sections]
        own, other = (0, 1) if response.component == 3 else (1, 0)
        angles = [math.atan2(tangent[other], tangent[own]) for tangent in tangents]
        worst = max(angles, default=0.0) if response.anywhere else min(angles, default=0.0)
        # Across a span, or nearer across than along for ry, the rotation is a slope, and may be meant.
        slope = min(angles, default=0.0) > (math.pi / 2 - _ALIGNED if own == 0 else math.pi / 4)
        if worst > _ALIGNED and (own == 0 or not slope):
            span, at = sections[0]
            position = "" if response.anywhere else f":{100 * at:.10g}%"
            (context.note if slope else context.warn)(
                entry.node,
                f"{response.text} turns about global {'XY'[own]}, which is up to {math.degrees(worst):.0f} "
                f"degrees off span {span.name}; for its twist write `rx@{span.name}{position}:local`, "
                "or else add `:global`",
            )


def _sections(response: Response, structure: Structure) -> list[tuple[Span, float]]:
    if response.kind == Kind.JOINT_MOVEMENT:
        spans = [structure.spans[index] for index in structure.attached[response.place]]
        places = [(span, at) for span in spans for at, joint in span.joints if joint == response.place]
    else:
        fractions = np.linspace(0, 1, 9).tolist() if response.anywhere else [response.at]
        places = [(structure.spans[response.place], at) for at in fractions]
    return [(span, at) for span, at in places if not (is_column(span) or span.truss)]
