"""In a plane problem, a load out of the plane would be lost without trace, so it is refused."""

from collections.abc import Sequence

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.structure import Span, in_plane
from spacebeam_cli.model.vectors import GLOBAL_AXES, Axes
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.vectors import FromPair


def require_in_plane(value: Sequence[float], plane: str | None, axes: Axes = GLOBAL_AXES) -> None:
    if any(part and not acts for part, acts in zip(value, in_plane(axes, plane) or ())):
        raise ModelError(f"the load acts out of plane {plane}; turn it into the plane, or remove `plane`")


def require_span_load_in_plane(
    value: Sequence[float], plane: str | None, span: Span, local: bool, offset: Pair
) -> None:
    if plane:
        require_in_plane(value, plane, span.curve.axes if local else GLOBAL_AXES)
        require_in_plane((0.0, *offset), plane, span.curve.axes)


def require_clear_pairs(entry: Entry, plane: str | None) -> None:
    """Two numbers stand for the plane's two letters, and local x is not among Y and Z."""
    if plane == "YZ" and entry.get("axes") == "local" and any(isinstance(value, FromPair) for value in entry.values()):
        raise ModelError("two numbers are unclear in local axes under plane YZ; write [x, y, z]")
