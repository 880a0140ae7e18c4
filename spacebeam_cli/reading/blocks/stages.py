"""Stages: the structure with spans left out, sections exchanged, and supports or releases changed."""

from collections.abc import Iterator
from contextlib import suppress
from copy import copy

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.model.structure import BEARING_KINDS, MOVEMENTS, NO_SIX, Bearing, Span
from spacebeam_cli.reading.blocks.sections import Sections
from spacebeam_cli.reading.blocks.setting_out import SettingOut
from spacebeam_cli.reading.blocks.spans import read_span
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.blocks.supports import read_supports
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.selections import as_tuple
from spacebeam_cli.reading.syntax.spelling import nearest


def read_stages(
    top: Entry, finished: Structure, sections: Sections, layout: SettingOut, context: Context
) -> dict[str, Structure]:
    stages, owners = {}, dict[str, str]()
    with suppress(Reported), context.at(top.at("stages")):
        work = len(top["stages"]) * len(finished.spans)
        limits.require_at_most(limits.STAGE_SPANS, work, "spans in all stages together", "use fewer stages")
        for name, entry in top["stages"].items():
            for case in as_tuple(entry.get("loads", ())):
                if owners.setdefault(case, name) != name:
                    context.fault(
                        entry.at("loads"),
                        f"load case {case} already acts on stage {owners[case]}; give each stage its own",
                    )
            with suppress(Reported), context.at(top["stages"].at(name), f"stage {name}"):
                stages[name] = stage = _stage(name, entry, top, finished, sections, layout, context)
                finished.props |= stage.supports.keys() - finished.supports.keys()
            if not entry.get("loads"):
                context.note(top["stages"].at(name), f"stage {name} lists no `loads`, so it changes no result")
    return stages


def _stage(
    name: str, entry: Entry, top: Entry, finished: Structure, sections: Sections, layout: SettingOut, context: Context
) -> Structure:
    for key, what in (("sections", "section"), ("bearings", "bearing"), ("releases", "span")):
        for given, node in entry[key].keys_at.items() if key in entry else ():
            if given not in context.declared[what]:
                raise context.fault(node, f"unknown {what} `{given}`; {nearest(given, context.declared[what])}")
    stage = copy(finished)
    stage.stage, stage.supports = name, dict(finished.supports)
    stage.absent = frozenset(finished.select_spans(entry["without"]) if "without" in entry else ())
    if len(stage.absent) == len(finished.spans):
        raise Reported if finished.faulty else ModelError("it leaves out every span; keep at least one")
    exchanged = _exchanged(entry, finished, sections, context)
    stage.spans = tuple(_spans(entry, top, finished, exchanged, context))
    stage.bearings = [_bearing(one, entry.get("bearings", {}).get(one.name)) for one in finished.bearings]
    for bearing in stage.bearings:
        if bearing.seat is None:
            stage.supports[bearing.support.joint] = bearing.support
    read_supports(entry, stage, layout, context)
    built = {joint for index, span in enumerate(stage.spans) if index not in stage.absent for _, joint in span.joints}
    for bearing in stage.bearings:
        built |= {bearing.support.joint, *stage.supports.keys() & {bearing.seat}} if bearing.under in built else set()
    stage.absent_joints = frozenset(range(len(stage.joints))) - built
    for joint, kind in entry.get("supports", {}).items():
        if kind != "none" and stage.joint_index.get(joint) in stage.absent_joints:
            raise ModelError(f"no span of this stage meets joint {joint}; remove its support")
    stage.supports = {
        joint: one
        for joint, one in stage.supports.items()
        if joint in built and (any(one.restrained) or one.holds_warping)
    }
    return stage


def _exchanged(entry: Entry, finished: Structure, sections: Sections, context: Context) -> Sections:
    exchanged = copy(sections)
    used = {end.name for span in finished.spans for one in span.stretches for end in (one.first, one.last)}
    for old, new in entry.get("sections", {}).items():
        if old not in sections or new not in sections:
            raise Reported
        if old not in used and not finished.faulty:
            raise context.fault(entry["sections"].at(old), f"no span has section {old}; write `finished: stand-in`")
        exchanged[old] = sections[new]
    return exchanged


def _spans(entry: Entry, top: Entry, finished: Structure, sections: Sections, context: Context) -> Iterator[Span]:
    for index, span in enumerate(finished.spans):
        names = {end.name for one in span.stretches for end in (one.first, one.last) if end is not RIGID}
        release = entry.get("releases", {}).get(span.name)
        if release is None and not names & entry.get("sections", {}).keys():
            yield span
            continue
        own = copy(top["spans"][span.name])
        if release is not None:
            own["release"] = {} if release == "none" else release
            # A release takes the place of a connection at that end.
            own["connection"] = {
                end: one for end, one in own.get("connection", {}).items() if end not in own["release"]
            }
        yield read_span(span, own, finished.ruler(index), sections, context)


def _bearing(bearing: Bearing, kind: str | None) -> Bearing:
    if kind is None:
        return bearing
    fixed = tuple(movement in BEARING_KINDS.get(kind, ()) for movement in MOVEMENTS)
    return bearing._replace(kind=kind, support=bearing.support._replace(fixed=fixed, springs=NO_SIX))
