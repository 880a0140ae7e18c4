"""Reads the blocks that make up the structure, in the order in which they depend on each other."""

from contextlib import suppress

from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.model.structure import Joint, Span
from spacebeam_cli.reading.blocks.alignments import read_alignments
from spacebeam_cli.reading.blocks.sections import Sections, read_sections
from spacebeam_cli.reading.blocks.setting_out import SettingOut
from spacebeam_cli.reading.blocks.spans import read_span
from spacebeam_cli.reading.blocks.structure import Ruler, Structure
from spacebeam_cli.reading.blocks.supports import read_bearings, read_supports
from spacebeam_cli.reading.blocks.via import join_listed, join_strays
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.selections import as_tuple


def read_structure(top: Entry, context: Context) -> tuple[Structure, dict[str, Structure]]:
    """The finished one, and each stage's. Joints that no span meets are left out."""
    sections, entries = read_sections(top, context), top.get("spans", Entry(top.node))
    for name in context.declared["alignment"].keys() & context.declared["span"].keys():
        context.fault(top.at("alignments"), f"`{name}` names both an alignment and a span; rename one of them")
    layout = SettingOut(top, read_alignments(top, context), context)
    join_listed(entries, layout, context)
    used = _used_joints(top, layout)
    join_strays(entries, layout, _acted_on(top) - used, _able_to_bend(entries, sections), context)
    used |= _used_joints(top, layout)

    some_unread = len(layout.curves) < len(context.declared["span"])
    joints = [Joint(name, point) for name, point in layout.points.items() if name in used or some_unread]
    faulty = context.declared["joint"].keys() - layout.points.keys()
    index, spans = {joint.name: at for at, joint in enumerate(joints)}, []
    for name, entry in entries.items():
        # What a span needs depends on the plane.
        if name in layout.curves and "plane" not in top.unread:
            via = tuple(sorted((at, index[joint]) for joint, at in layout.through.get(name, {}).items()))
            ends, stationing = (index[entry["from"]], index[entry["to"]]), layout.stationing.get(name)
            bare = Span(name, *ends, layout.curves[name], (), via=via, stationing=stationing)
            with suppress(Reported), context.at(entries.at(name), f"span {name}"):
                spans.append(read_span(bare, entry, Ruler(bare, joints, faulty), sections, context))

    structure = Structure(top.get("plane"), joints, spans)
    structure.alignments = layout.alignments
    structure.faulty = faulty | (context.declared["span"].keys() - structure.span_index.keys())
    read_supports(top, structure, layout, context)
    read_bearings(top, structure, layout, context)
    if "stages" not in top:
        return structure, {}
    from spacebeam_cli.reading.blocks.stages import read_stages  # a small job does not wait for it

    return structure, read_stages(top, structure, sections, layout, context)


def _used_joints(top: Entry, layout: SettingOut) -> set[str]:
    """A bearing's seat needs no span if it has a support."""
    ends = {entry[end] for entry in top.get("spans", {}).values() for end in ("from", "to")}
    seats = {entry.get("seat") for entry in top.get("bearings", {}).values()} & top.get("supports", {}).keys()
    return ends.union(seats, *layout.through.values())


def _acted_on(top: Entry) -> set[str]:
    """The joints that have a support, a bearing or a load."""
    loaded = (as_tuple(entry.get("joint", ())) for case in top.get("loads", {}).values() for entry in case)
    borne = ((entry["under"], entry.get("seat", "")) for entry in top.get("bearings", {}).values())
    propped = (stage.get("supports", ()) for stage in top.get("stages", {}).values())
    return set(top.get("supports", ())).union(*loaded, *borne, *propped)


def _able_to_bend(spans: Entry, sections: Sections) -> set[str]:
    """All but the truss bars that have no rigidities for it."""

    def bends(section: object) -> bool:
        known = sections.get(section) if isinstance(section, str) else None
        return known is RIGID or bool(known and {"GJ", "EIy", "EIz"} <= known.properties.keys())

    return {name for name, entry in spans.items() if not entry.get("truss") or bends(entry["section"])}
