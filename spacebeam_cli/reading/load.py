"""Reads a whole model."""

import gc
import hashlib
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, NamedTuple

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model, Units
from spacebeam_cli.model.sections import RIGID, Section
from spacebeam_cli.model.structure import Stage
from spacebeam_cli.reading.blocks import requests
from spacebeam_cli.reading.blocks.assembly import read_structure
from spacebeam_cli.reading.blocks.combinations import read_combinations
from spacebeam_cli.reading.blocks.loads import read_loads
from spacebeam_cli.reading.blocks.sections import read_sections
from spacebeam_cli.reading.blocks.traffic import read_moving
from spacebeam_cli.reading.keys.model import MODEL, PROJECT, UNITS, VERSION
from spacebeam_cli.reading.slips.checks import warn_about_checks
from spacebeam_cli.reading.slips.loads import warn_about_loads, warn_about_traffic
from spacebeam_cli.reading.slips.structure import warn_about_structure
from spacebeam_cli.reading.syntax.faults import MOST_FAULTS, Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry, Record
from spacebeam_cli.reading.syntax.nodes import Node, from_python, from_yaml
from spacebeam_cli.reading.syntax.scope import Scope
from spacebeam_cli.reading.syntax.selections import as_tuple
from spacebeam_cli.reading.syntax.spelling import our_key
from spacebeam_cli.reading.syntax.text import decode

_NAMED_BLOCKS = {
    "material": ("materials",),
    "section": ("sections",),
    "joint": ("joints",),
    "span": ("spans",),
    "alignment": ("alignments",),
    "span or alignment": ("spans", "alignments"),
    "bearing": ("bearings",),
    "vehicle": ("vehicles",),
    "lane": ("lanes",),
    "carriageway": ("carriageways",),
    "tendon": ("tendons",),
    "load case": ("loads",),
    "moving load": ("moving",),
    "combination": ("combinations",),
    "case": ("loads", "moving", "combinations"),
}


class Parsed(NamedTuple):
    root: Node
    name: str
    digest: str


def load_model(
    source: str | os.PathLike[str] | Mapping[str, Any], parameters: Mapping[str, float | str] | None = None
) -> Model:
    """Read a model from a file, or from a dict of the same form. Raises ModelError with all of its faults."""
    settings = {name: str(value) for name, value in (parameters or {}).items()}
    if isinstance(source, Mapping):
        with _collector_paused():
            return build(Parsed(from_python(source), "model", ""), settings)
    name = os.fspath(source)
    return build(parse(file_bytes(name), name), settings)


def file_bytes(name: str) -> bytes:
    try:
        with open(name, "rb") as stream:
            return stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise ModelError(f"{name}: cannot read the model ({error.strerror}); check the path") from None


def parse(data: bytes, name: str) -> Parsed:
    with _collector_paused():
        return Parsed(from_yaml(decode(data, name), name), name, hashlib.sha256(data).hexdigest())


def build(parsed: Parsed, settings: Mapping[str, str]) -> Model:
    with _collector_paused():
        return _build(_set(parsed, settings), parsed.name, parsed.digest)


def _set(parsed: Parsed, settings: Mapping[str, str]) -> Node:
    if not settings:
        return parsed.root
    from spacebeam_cli.reading.blocks.parameters import with_settings

    return with_settings(parsed.root, settings, parsed.name)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many small objects and no cycles; scanning them would more than double its time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _build(root: Node, source: str, digest: str) -> Model:
    context = Context(source)
    root = _plain(root, context)
    top = MODEL.read_all(root, context)
    if "spans" in top and not context.declared["span"]:
        context.fault(top.at("spans"), "the model has no spans; add one, such as `AB: {from: A, to: B, section: s}`")
    structure, stages = read_structure(top, context)
    loads, tendons, carriageways = {}, {}, {}
    if "carriageways" in top:
        from spacebeam_cli.reading.blocks.carriageways import read_carriageways

        carriageways = read_carriageways(top, structure, context)
    if "tendons" in top:
        from spacebeam_cli.reading.blocks.tendons import read_tendons  # a small job does not wait for them
        from spacebeam_cli.reading.slips.tendons import note_tendons

        tendons = read_tendons(top, structure, context)
    with suppress(Reported):
        loads = read_loads(top, structure, stages, tendons, carriageways, context)
    moving, combinations = read_moving(top, structure, carriageways, context), read_combinations(top, loads, context)
    redundants = requests.read_redundants(top, structure, context)
    influence, checks = requests.read_influence(top, structure, context), requests.read_checks(top, structure, context)
    context.raise_faults()
    warn_about_structure(top, structure, loads, context)
    warn_about_loads(top, structure, loads, context)
    warn_about_traffic(top, structure, moving, context)
    warn_about_checks(structure, checks, context)
    if tendons:
        note_tendons(top, structure, tendons, loads, context)
    model = Model(
        source=source,
        digest=digest,
        title=top.get("title", ""),
        units=context.units,
        plane=structure.plane,
        joints=tuple(structure.joints),
        supports=tuple(structure.supports.values()),
        spans=structure.spans,
        bearings=tuple(structure.bearings),
        alignments=structure.alignments,
        loads=loads,
        moving=moving,
        combinations=combinations,
        stages={
            name: Stage(
                one.spans,
                one.absent,
                tuple(one.supports.values()),
                tuple(one.bearings),
                as_tuple(top["stages"][name].get("loads", ())),
            )
            for name, one in stages.items()
        },
        tendons=tendons,
        carriageways=carriageways,
        redundants=redundants,
        influence=influence,
        checks=tuple(check for _, check in checks),
        notes=_first_few(context.notes, source, "notes"),
        warnings=_first_few(context.warnings, source, "warnings"),
        places=_places(top, context),
        parameters=context.scope.parameters,
        project=_title_block(top),
    )
    if not model.has_one_way_parts:
        return model
    named = (
        check if check.subject or "case" in entry else check._replace(cases=tuple(model.default_cases))
        for entry, check in checks
    )
    return model._replace(checks=tuple(named))


def _title_block(top: Entry) -> dict[str, str]:
    given = top.get("project", {})
    return {"name": given} if isinstance(given, str) else {key: given[key] for key in PROJECT.keys if key in given}


def _plain(root: Node, context: Context) -> Node:
    """With any shorthand written out."""
    _look_ahead(root, context)
    if any(str(key.value).lower() == "decks" for key, _ in root.pairs()):
        from spacebeam_cli.reading.blocks.decks import without_decks

        _look_ahead(root := without_decks(root, context), context)
    return root


def expanded(parsed: Parsed, settings: Mapping[str, str]) -> Node:
    """The plain model that a valid file stands for."""
    root = _plain(_set(parsed, settings), Context(parsed.name))
    _build(root, parsed.name, "")
    return root


def _first_few(remarks: list[str], source: str, what: str) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(remarks))
    left_out = len(distinct) - MOST_FAULTS
    return (*distinct[:MOST_FAULTS], f"{source}: {left_out} more {what} are left out") if left_out > 1 else distinct


def only_sections(parsed: Parsed, settings: Mapping[str, str]) -> tuple[str, Units | None, list[Section]]:
    """The title, the units and the sections of a file that need not hold a structure yet."""
    context = Context(parsed.name)
    root = _plain(_set(parsed, settings), context)
    top = Record(MODEL.keys, required=("sections",)).read_all(root, context)
    sections = [section for section in read_sections(top, context).values() if section is not RIGID]
    context.raise_faults()
    return top.get("title", ""), context.units, sections


def title_and_units(parsed: Parsed) -> tuple[str, Units | None]:
    """What no parameter can change."""
    root, context = parsed.root, Context(parsed.name)
    pairs = root.pairs() if root.is_mapping else ()
    kept = [node for pair in pairs if str(pair[0].value).lower() in ("title", "units", "version") for node in pair]
    _look_ahead(root := Node(kept, root.place, is_mapping=True) if root.is_mapping else root, context)
    top = Record(MODEL.keys).read_all(root, context)
    context.raise_faults()
    return top.get("title", ""), context.units


def _look_ahead(root: Node, context: Context) -> None:
    """The version, the units, the parameters, the plane and the declared names are needed wherever they stand."""
    if not root.is_mapping:
        found = "the file is empty" if root.is_empty else "this is not a model"
        raise ModelError(f"{context.where(root)}: {found}; see `spacebeam example` for models to start from")
    blocks: dict[str | None, Node] = {}
    for key, value in islice(root.pairs(), MOST_FAULTS):
        word = str(key.value).lower()
        blocks.setdefault(word if word in MODEL.keys else our_key(word, MODEL.keys), value)
    version = blocks.get("version")
    with suppress(Reported):
        if version and MODEL.keys["version"][0].read(version, context) != VERSION:
            raise ModelError(
                f"{context.where(version)}: the model is in format version {version.value}, "
                f"but this program reads version {VERSION}; upgrade spacebeam"
            )
    if "units" in blocks and not blocks["units"].is_empty:
        try:
            context.units = Units(**UNITS.read(blocks["units"], context))
        except Reported:
            context.units_unreadable = True
    context.scope = Scope(context.units)
    if "parameters" in blocks and not blocks["parameters"].is_empty:
        from spacebeam_cli.reading.blocks.parameters import read_parameters

        read_parameters(blocks["parameters"], context)
    if "plane" in blocks and not blocks["plane"].is_empty:
        try:
            context.plane = MODEL.keys["plane"][0].read(blocks["plane"], context)
        except Reported:
            context.plane_unreadable = True
    for what, names in _NAMED_BLOCKS.items():
        mappings = [blocks[name] for name in names if name in blocks and blocks[name].is_mapping]
        context.declared[what] = {str(key.value): None for block in mappings for key, _ in block.pairs()}


def _places(top: Entry, context: Context) -> dict[tuple[str, str], str]:
    places = {(block, ""): context.where(node) for block, node in top.keys_at.items()}
    for block in ("joints", "spans", "loads", "moving", "combinations", "stages", "carriageways"):
        if block in top:
            places |= {(block, name): context.where(node) for name, node in top[block].keys_at.items()}
    if "bearings" in top:
        places |= {("joints", name): context.where(node) for name, node in top["bearings"].keys_at.items()}
    return places | {("redundants", label): context.where(node) for label, node in requests.redundant_nodes(top)}
