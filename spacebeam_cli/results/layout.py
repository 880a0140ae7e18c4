"""Where the structure lies, for figures."""

import numpy as np

from spacebeam_cli.engine.member.geometry import Geometry
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array


class Layout:
    """It needs no analysis, so an unstable structure has one too."""

    def __init__(self, model: Model) -> None:
        self.points = np.array([joint.point for joint in model.joints])
        self._geometry = Geometry.of(model)._replace(points=self.points)
        self.starts, self.ends = self._geometry.starts, self._geometry.ends
        self.lengths, self.chords = self._geometry.lengths, self._geometry.chords

    def trace(self, span: Array, fraction: Array | float) -> tuple[Array, Array]:
        """Global positions and local axes."""
        return self._geometry.trace(span, fraction)
