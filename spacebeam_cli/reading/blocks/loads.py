"""Load cases."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.loads import (
    ImposedStrain,
    JointLoad,
    LineLoad,
    Load,
    Pair,
    PointLoad,
    SelfWeight,
    Settlement,
    Strike,
)
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.model.structure import MOVEMENTS, Span
from spacebeam_cli.model.vectors import DOWN, ZERO
from spacebeam_cli.reading.blocks.plane import require_clear_pairs, require_in_plane, require_span_load_in_plane
from spacebeam_cli.reading.blocks.structure import Ruler, Structure
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.nodes import Node
from spacebeam_cli.reading.syntax.selections import as_tuple

if TYPE_CHECKING:
    from spacebeam_cli.model.carriageways import Carriageway
    from spacebeam_cli.model.tendons import Tendon

_POINT = ("force", "moment")
_LINE = ("line", "line_moment")
_THERMAL = ("temperature", "gradient_y", "gradient_z")
_SPREAD = (*_LINE, "self_weight", *_THERMAL, "misfit")
_QUALIFIES = {
    "at": _POINT,
    "line_end": ("line",),
    "over": _SPREAD,
    "projected": _LINE,
    "axes": _POINT + _LINE,
    "offset": ("force", "line"),
}


_OFF_SPANS = {"joint", "carriageway", "tendon", "strike"}
_ALONE = {"tendon": ("part", "loss"), "strike": ("after",)}


def read_loads(
    top: Entry,
    structure: Structure,
    stages: Mapping[str, Structure],
    tendons: Mapping[str, "Tendon"],
    carriageways: Mapping[str, "Carriageway"],
    context: Context,
) -> dict[str, tuple[Load, ...]]:
    given = top.get("loads", {})
    acts_on = dict.fromkeys(given, structure) | {
        case: stage for name, stage in stages.items() for case in as_tuple(top["stages"][name].get("loads", ()))
    }
    selections = [
        entry.get("span", "all") for case in given.values() for entry in case if not entry.keys() & _OFF_SPANS
    ]
    count = sum(len(structure.spans) if names in ("all", ("all",)) else len(as_tuple(names)) for names in selections)
    with context.at(top.at("loads")):
        limits.require_at_most(limits.SPAN_LOADS, count, "span loads", "split the model")
    cases = {}
    for name, entries in given.items():
        loads: list[Load] = []
        for entry in entries:
            with suppress(Reported), context.at(entry.node):
                _check_keys_that_stand_alone(entry)
                if "tendon" in entry:
                    from spacebeam_cli.reading.blocks.tendons import prestress

                    loads += prestress(entry, tendons, acts_on[name], context)
                elif "carriageway" in entry:
                    from spacebeam_cli.reading.blocks.carriageways import on_carriageway

                    loads += on_carriageway(entry, carriageways, acts_on[name], context)
                elif "strike" in entry:
                    loads += _strikes(entry, acts_on[name], acts_on, structure)
                else:
                    loads += (
                        _on_joints(entry, acts_on[name])
                        if "joint" in entry
                        else _on_spans(entry, acts_on[name], context)
                    )
        cases[name] = tuple(loads)
    return cases


def _check_keys_that_stand_alone(entry: Entry) -> None:
    if "carriageway" not in entry and (lone := entry.keys() & {"pressure", "across", "by_station"}):
        raise ModelError(f"`{min(lone)}` applies to a carriageway; add `carriageway`, or give a span a `line`")
    for key, own in _ALONE.items():
        if key in entry and (others := entry.keys() - {key, *own}):
            raise ModelError(f"`{min(others)}` does not go with `{key}`; give it an entry of its own")
        if key not in entry and (lone := entry.keys() & set(own)):
            raise ModelError(f"`{min(lone)}` would have no effect; remove it, or add `{key}`")


def _strikes(
    entry: Entry, structure: Structure, acts_on: Mapping[str, Structure], finished: Structure
) -> Iterator[Strike]:
    if "after" not in entry:
        raise ModelError("a strike needs the cases that loaded the prop; add `after: [...]`")
    after, names = as_tuple(entry["after"]), as_tuple(entry["strike"])
    if len(set(after)) < len(after) or len(set(names)) < len(names):
        raise ModelError("a prop or a case is listed twice; list each once")
    # Which stages a combination holds is not yet known.
    earlier = [acts_on[case] for case in after] if set(after) <= acts_on.keys() else list(acts_on.values())
    for name in names:
        if (joint := structure.joint(name)) in structure.seated:
            raise ModelError(f"`strike` cannot take out bearing {name}, which has a `seat`; make the prop a support")
        held, now = (
            [stage.supports[joint] for stage in earlier if joint in stage.supports],
            structure.supports.get(joint),
        )
        if finished.faulty:
            raise Reported
        if all(one == now for one in held):
            raise ModelError(
                f"joint {name} is held in this case as it was in {listed(after)}, so nothing is struck; "
                "list those cases under a stage that has the prop"
            )
        sections = (
            one for stage in earlier for span in structure.attached[joint] for one in stage.spans[span].sections()
        )
        frees_warping = any(one.holds_warping for one in held) and not (now and now.holds_warping)
        if frees_warping and not structure.plane and any("warping" in one.numbers for one in sections):
            raise ModelError(f"`strike` cannot free the warping at {name}; give the prop a `fix` without `warp`")
        yield Strike(joint, after)


def _on_joints(entry: Entry, structure: Structure) -> Iterator[Load]:
    for key, value in entry.items():
        if key not in ("joint", *_POINT, "settlement") and (key, value) != ("axes", "global"):
            raise ModelError(f"`{key}` does not apply to a joint; give a load on a span its own entry, with `span`")
    if not entry.keys() & {*_POINT, "settlement"}:
        raise ModelError("this entry names a joint but no load; add `force`, `moment` or `settlement`")
    for name in as_tuple(entry["joint"]):
        joint = structure.joint(name)
        if entry.keys() & set(_POINT):
            value = entry.get("force", ZERO) + entry.get("moment", ZERO)
            require_in_plane(value, structure.plane)
            yield JointLoad(joint, value)
        if "settlement" in entry:
            yield from _settlements(joint, entry["settlement"], structure)


def _settlements(joint: int, given: Entry, structure: Structure) -> Iterator[Settlement]:
    """A joint that stands on bearings sinks with all of them."""
    bearings = [one for one in structure.bearings if joint in (one.under, one.support.joint)]
    if seats := [structure.joints[one.seat].name for one in bearings if one.seat is not None]:
        if joint not in structure.supports:
            raise ModelError(f"{structure.joints[joint].name} rests on {seats[0]}; settle the support below that")
    elif bearings and joint not in structure.supports:
        if given.keys() != {"uz"}:
            raise ModelError(
                f"only `uz` can apply to all bearings of a joint; name one, as `joint: {bearings[0].name}`"
            )
        yield from (_settlement(bearing.support.joint, given, structure) for bearing in bearings)
        return
    yield _settlement(joint, given, structure)


def _settlement(joint: int, given: Mapping[str, float], structure: Structure) -> Settlement:
    name, support = structure.joints[joint].name, structure.supports.get(joint)
    if support is None:
        raise ModelError(f"joint {name} has no support to settle; add one under `supports`")
    for movement in given:
        if not support.restrained[MOVEMENTS.index(movement)]:
            raise ModelError(f"a settlement {movement} is in a free direction at {name}; fix {movement} at its support")
    value = tuple(given.get(movement, 0.0) for movement in MOVEMENTS)
    require_in_plane(value, structure.plane, support.axes)
    return Settlement(joint, value)


def _on_spans(entry: Entry, structure: Structure, context: Context) -> Iterator[Load]:
    _check_span_keys(entry)
    spans = structure.select_spans(entry["span"]) if "span" in entry else structure.built
    local, offset = entry.get("axes") == "local", entry.get("offset", (0.0, 0.0))
    require_clear_pairs(entry, structure.plane)
    point = entry.get("force", ZERO) + entry.get("moment", ZERO)
    first = entry.get("line", ZERO) + entry.get("line_moment", ZERO)
    last = entry.get("line_end", first[:3]) + first[3:]
    strains = [entry.get(key, 0.0) for key in (*_THERMAL, "misfit")]
    for index in spans:
        span, ruler = structure.spans[index], structure.ruler(index)
        start, end = _loaded_part(entry, ruler, context)
        over = min(start, end), max(start, end)
        for value in (point, first, last):
            require_span_load_in_plane(value, structure.plane, span, local, offset)
        if "at" in entry:
            yield PointLoad(index, _position(entry["at"], ruler, context), point, local, offset)
        if any(first) or any(last):
            values = (first, last) if start < end else (last, first)
            yield LineLoad(index, over, *values, local, offset, entry.get("projected", False))
        if "self_weight" in entry:
            require_in_plane(DOWN, structure.plane)
            _require_property(span, "weight", "give it `weight`, or `A` and a material with `unit_weight`")
            yield SelfWeight(index, over, entry["self_weight"])
        if any(strains[:3]):
            require_in_plane((0.0, *strains[1:3]), structure.plane, span.curve.axes)
            _require_property(span, "alpha", "give `alpha` to it or to its material")
            if entry["span"] == span.name and all(stretch.first is RIGID for stretch in span.stretches):
                raise ModelError(f"span {span.name} is rigid and does not expand; use `misfit`, or a real section")
        if any(strains):
            yield ImposedStrain(index, over, *strains)


def _check_span_keys(entry: Entry) -> None:
    if "settlement" in entry:
        raise ModelError("a settlement belongs to a support; write `joint` in place of `span`")
    if not entry.keys() & {*_POINT, *_SPREAD}:
        raise ModelError(f"this entry holds no load; add one of {', '.join(_POINT + _SPREAD)}")
    if "span" not in entry and entry.keys() != {"self_weight"}:
        raise ModelError("this load has nowhere to act; add `span` or `joint`")
    if entry.keys() & set(_POINT) and "at" not in entry:
        raise ModelError("a point load on a span needs a position; add `at: 50%` or a length")
    for key, loads in _QUALIFIES.items():
        if key in entry and not entry.keys() & set(loads):
            raise ModelError(f"`{key}` would have no effect; remove it, or add {' or '.join(loads[:3])}")


def _position(node: Node, ruler: Ruler, context: Context) -> float:
    context.note(node, ruler.doubt(str(node.value)))
    return ruler.position(str(node.value), context.scope)


def _loaded_part(entry: Entry, ruler: Ruler, context: Context) -> Pair:
    if "over" not in entry:
        return 0.0, 1.0
    start, end = (_position(node, ruler, context) for node in entry["over"])
    if abs(end - start) < 1e-9:
        raise ModelError(f"`over` covers nothing of span {ruler.span.name}; write two different positions")
    return start, end


def _require_property(span: Span, name: str, cure: str) -> None:
    for stretch in span.stretches:
        if name not in stretch.first.properties and stretch.first is not RIGID:
            raise ModelError(f"this load needs the {name} of section {stretch.first.name}; {cure}")
