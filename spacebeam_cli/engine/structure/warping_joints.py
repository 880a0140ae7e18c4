"""Which ends of warping spans carry a bimoment, and which of those warp as one."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.geometry import Geometry
from spacebeam_cli.engine.member.section_law import WARPING, SectionLaw
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics.arrays import Array

_SHARPEST_KINK = np.radians(30) - 1e-9
_TORSION = 3


class WarpingJoints(NamedTuple):
    carries: Array  # span × (start, end)
    pairs: Array  # pair × its two ends, each numbered 2 × span + end

    @property
    def indeterminacy(self) -> int:
        return int(self.carries.sum()) - len(self.pairs)


def warping_joints(model: Model, geometry: Geometry, law: SectionLaw) -> WarpingJoints:
    end_stretches = np.stack([law.stretches.first[:-1], law.stretches.first[1:] - 1], axis=1)
    joined = law.at_starts[end_stretches, WARPING] > 0
    joined &= ~np.array([span.warps_freely for span in model.spans])
    joined &= ~np.array([span.released[_TORSION::6] for span in model.spans])
    joints = np.stack([geometry.starts, geometry.ends], axis=1)
    carries = joined & np.isin(joints, [support.joint for support in model.supports if support.holds_warping])
    tangents = (geometry.at_ends().frame @ geometry.axes[:, None])[:, :, 0]
    outwards = (tangents * np.array([[1], [-1]])).reshape(-1, 3)

    loose: dict[int, list[int]] = {}
    for end in np.flatnonzero(joined & ~carries).tolist():
        loose.setdefault(int(joints.flat[end]), []).append(end)
    pairs = []
    for ends in loose.values():
        kinks = {
            (one, other): 2 * np.arcsin(min(np.linalg.norm(outwards[one] + outwards[other]) / 2, 1.0))
            for one, other in combinations(ends, 2)
        }
        # A span that runs through the joint pairs with itself, or with nothing.
        within = {end for end in ends if _is_within_span(model, end)}
        for one, other in sorted(kinks, key=lambda pair: round(kinks[pair], 9)):
            same_span = one % 2 and other == one + 1 and other in within
            free = not (carries.flat[one] or carries.flat[other] or within & {one, other})
            if same_span or (free and kinks[one, other] < _SHARPEST_KINK):
                pairs.append((one, other))
                carries.flat[[one, other]] = True
    return WarpingJoints(carries, np.array(pairs, int).reshape(-1, 2))


def _is_within_span(model: Model, end: int) -> bool:
    following = (end + 1) // 2
    return following < len(model.spans) and model.spans[following].continues
