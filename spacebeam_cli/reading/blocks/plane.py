"""In a plane problem, a load out of the plane would be lost without trace, so it is refused."""

from collections.abc import Sequence

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import Pair
from spacebeam_cli.model.structure import Span, in_plane
from spacebeam_cli.model.vectors import GLOBAL_AXES, Axes


def require_in_plane(value: Sequence[float], plane: str | None, axes: Axes = GLOBAL_AXES) -> None:
    if any(part and not acts for part, acts in zip(value, in_plane(axes, plane) or ())):
        raise ModelError(f"the load acts out of plane {plane}; turn it into the plane, or remove `plane`")


def require_span_load_in_plane(
    value: Sequence[float], plane: str | None, span: Span, local: bool, offset: Pair
) -> None:
    if plane:
        require_in_plane(value, plane, span.curve.axes if local else GLOBAL_AXES)
        require_in_plane((0.0, *offset), plane, span.curve.axes)
