"""A stage as a model of its own, and where the finished structure's members and joints are found in it."""

from typing import NamedTuple

import numpy as np

from spacebeam_cli.engine.member.cutting import Cut
from spacebeam_cli.model.loads import AtJoint, Load
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics.arrays import Array


class Numbering(NamedTuple):
    """For each member and joint of the finished structure, its number in a stage; −1 if it is absent."""

    members: Array
    joints: Array

    @classmethod
    def of_finished(cls, model: Model) -> "Numbering":
        return cls(np.arange(len(model.spans)), np.arange(len(model.joints)))

    def probes(self, probes: Probes) -> tuple[Array, Probes]:
        """Which of them are there, and those in the stage's numbers."""
        place = np.append(self.members, self.joints)[probes.place + len(self.members) * ~probes.on_span]
        return place >= 0, probes._replace(place=place).take(place >= 0)

    def load(self, load: Load) -> Load:
        if isinstance(load, AtJoint):
            return load._replace(joint=int(self.joints[load.joint]))
        return load._replace(span=int(self.members[load.span]))


def as_built(whole: Model, name: str) -> tuple[Model, Numbering]:
    """Its messages name the stage. It holds no loads: the finished structure's are renumbered."""
    stage = whole.stages[name]
    cut = Cut(whole._replace(spans=stage.spans, supports=stage.supports, bearings=stage.bearings, loads={}, moving={}))
    model, present = cut.model, [span not in stage.absent for span in cut.parts.span.tolist()]
    reached = {joint for member, is_there in zip(model.spans, present) if is_there for joint in member[1:3]}
    ends = {support.joint for support in stage.supports} | {bearing.support.joint for bearing in stage.bearings}
    for link in model.spans[len(present) :]:
        present.append(link.start in reached and (link.end in reached or link.end in ends))
        reached |= {link.end} if present[-1] else set()
    members, joints = (
        np.where(kept, np.cumsum(kept) - 1, -1)
        for kept in (present, np.isin(np.arange(len(model.joints)), list(reached)))
    )
    member, joint = members.tolist(), joints.tolist()
    built = model._replace(
        source=f"{whole.where('stages', name)}: stage {name}",
        places={},
        joints=tuple(one for one, number in zip(model.joints, joint) if number >= 0),
        spans=tuple(
            one._replace(start=joint[one.start], end=joint[one.end]) for one, kept in zip(model.spans, present) if kept
        ),
        supports=tuple(
            one._replace(
                joint=joint[one.joint], along=None if one.along is None or member[one.along] < 0 else member[one.along]
            )
            for one in model.supports
        ),
        bearings=tuple(
            one._replace(
                under=joint[one.under], seat=None, support=one.support._replace(joint=joint[one.support.joint])
            )
            for one in model.bearings
            if one.under in reached
        ),
        stages={},
    )
    return built, Numbering(members, joints)
