"""The model as it was understood, in the model's units, for the report."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from spacebeam_cli.model.loads import (
    AtJoint,
    Distributed,
    ImposedStrain,
    JointLoad,
    LineLoad,
    Load,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Strike,
)
from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.sections import RIGIDITIES
from spacebeam_cli.model.structure import MOVEMENTS, SECTION_FORCES, Bearing, Span, Support
from spacebeam_cli.model.traffic import LaneRule, Vehicle
from spacebeam_cli.model.vectors import GLOBAL_AXES
from spacebeam_cli.output.tables.sections import describe, sections_table
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.output.tables.units import Measure, in_header

_POWERS = {
    "EA": (1, 0),
    "GAy": (1, 0),
    "GAz": (1, 0),
    "GJ": (1, 2),
    "EIy": (1, 2),
    "EIz": (1, 2),
    "ECw": (1, 4),
    "weight": (1, -1),
}


def _vector(values: Sequence[float]) -> str:
    return f"[{', '.join(f'{0 if abs(value) < 1e-12 * max(map(abs, values)) else value:.6g}' for value in values)}]"


def _named(names: Sequence[str], values: Sequence[float]) -> str:
    return ", ".join(f"{name} = {value:.6g}" for name, value in zip(names, values) if value)


def input_tables(model: Model) -> list[Table]:
    joints = [(joint.name, *joint.point) for joint in model.joints]
    properties = (*RIGIDITIES, "ECw", "weight", "alpha")
    sections = [
        (one.name, describe(one), *map(one.properties.get, properties)) for one in model.sections_of_every_stage()
    ]
    combinations = [(name, model.combinations.formula(name)) for name in model.combinations]
    span_columns = ("span", "from", "to", "length", "curve", "local y at mid-length", "section", "ends")
    bearings = {bearing.support.joint for bearing in model.bearings}
    parameters = [(name, one.text, one.size) for name, one in model.parameters.items()]
    measure = Measure.of_model(model)
    tables = [
        Table("parameters", "Parameters", ("parameter", "as given", "value"), parameters, number="z.10g"),
        Table(
            "plan",
            "Alignments in plan",
            ("alignment", "station", "X", "Y", "heading", "element"),
            list(_plans(model)),
            keys=2,
            measure=measure,
            digits=8,
        ),
        Table(
            "profile",
            "Alignments in profile",
            ("alignment", "station", "level", "vertical curve"),
            [(name, *vertex) for name, alignment in model.alignments.items() for vertex in alignment.profile],
            keys=2,
            measure=measure,
            digits=8,
        ),
        Table("joints", "Joints", ("joint", "X", "Y", "Z"), joints, measure=measure, digits=8),
        Table(
            "supports",
            "Supports",
            ("joint", "fixed", "springs", "axes"),
            [_support(model, one) for one in model.supports if one.joint not in bearings],
        ),
        Table(
            "bearings",
            "Bearings",
            ("bearing", "kind", "under", "on", "fixed", "springs", "axes"),
            [_bearing(model, one) for one in model.bearings],
        ),
        Table(
            "sections",
            "Sections",
            ("section", "shape", *properties),
            sections,
            units=in_header(model.units, None, None, *map(_POWERS.get, properties)),
            digits=5,
        ),
        *(
            [sections_table(model.sections_of_every_stage(), model.units)._replace(title="Section properties")]
            if model.wants_stresses
            else []
        ),
        Table("spans", "Spans", span_columns, [_span(model, span) for span in model.spans], measure=measure, digits=6),
        Table(
            "carriageways",
            "Carriageways",
            ("carriageway", "girders", "from", "to", "right edge", "left edge"),
            [
                (
                    name,
                    "; ".join(dict.fromkeys(", ".join(span.name for span in route.spans) for route in way.girders)),
                    way.start,
                    way.end,
                    *way.edges,
                )
                for name, way in model.carriageways.items()
            ],
        ),
        Table("stages", "Stages", ("stage", "what", "as it then is"), list(_stages(model)), keys=2),
        Table("tendons", "Tendons", ("tendon", "what", "as understood"), list(_tendons(model)), keys=2),
        Table("loads", "Loads", ("load case", "on", "load"), list(_loads(model)), keys=2),
        Table("moving", "Moving loads", ("moving load", "lane", "vehicle", "definition"), list(_moving(model)), keys=3),
        Table("combinations", "Combinations", ("combination", "factors"), combinations),
    ]
    return [table for table in tables if table.rows]


def _support(model: Model, support: Support) -> Row:
    axes = "global" if support.axes == GLOBAL_AXES else f"x {_vector(support.axes[0])}, y {_vector(support.axes[1])}"
    axes = axes if support.along is None else f"of span {model.spans[support.along].name}"
    fixed = ", ".join(
        name
        for name, held in zip((*MOVEMENTS, "warp"), (*support.fixed, support.holds_warping and model.warps))
        if held
    )
    return (
        model.joints[support.joint].name,
        fixed + "; lifts off" * support.lifts,
        _named(MOVEMENTS, support.springs),
        axes,
    )


def _bearing(model: Model, bearing: Bearing) -> Row:
    seat = "the ground" if bearing.seat is None else model.joints[bearing.seat].name
    return bearing.name, bearing.kind, model.joints[bearing.under].name, seat, *_support(model, bearing.support)[1:]


def _plans(model: Model) -> Iterator[Row]:
    """Where each element starts, and the end."""

    def radius(curvature: float) -> str:
        return f"radius {1 / curvature:.6g}" if curvature else "straight"

    for name, alignment in model.alignments.items():
        elements = [
            f"clothoid of {length:.8g}, {radius(first)} to {radius(last)}"
            if first != last
            else f"{'arc' if first else 'line'} of {length:.8g}{f', {radius(first)}' * bool(first)}"
            for length, first, last in alignment.plan
        ]
        for (station, x, y, heading), element in zip(alignment.tangent_points(), [*elements, "end"]):
            yield name, station, round(x, 6) + 0.0, round(y, 6) + 0.0, round(heading, 6) + 0.0, element


def _span(model: Model, span: Span) -> Row:
    curve, sweep = "straight", span.curve.sweep
    if span.stationing:
        first, last = span.stationing.stations.at(np.zeros(2, int), np.array([0.0, 1.0]))[:, 0].round(8) + 0.0
        curve = f"along {span.stationing.alignment}, {first:.10g} to {last:.10g}"
    elif span.curve.trace:
        [middle, end], _ = span.curve.points(np.array([0.5, 1.0]))
        share = float(middle[:2] @ end[:2] / (end[:2] @ end[:2]))
        curve = f"parabola, rise {(middle[2] - share * end[2]) / (4 * share * (1 - share)):.6g}"
    elif sweep:
        climb = sum(a * b for a, b in zip(span.curve.turn, span.curve.axes[0])) * span.curve.length / sweep
        radius = span.curve.length * math.sqrt(max(1 - climb**2, 0)) / sweep
        curve = f"{'helix' if abs(climb) > 1e-9 else 'arc'}, radius {radius:.6g}, {math.degrees(sweep):.6g}°"
    if span.via:
        curve += "; via " + ", ".join(
            f"{model.joints[joint].name} at {at * span.curve.length:.6g}" for at, joint in span.via
        )
    sections = [
        (one.first.name if one.prismatic else f"{one.first.name} → {one.last.name}{' (parabolic)' * one.parabolic}")
        + (f" to {one.end * span.curve.length:.6g}" if one.end < 1 else "")
        for one in span.stretches
    ]
    ends = ["truss bar" + ("", ", tension only", ", compression only")[span.only]] if span.truss else []
    for name, part in (("start", slice(0, 6)), ("end", slice(6, 12))):
        free = [force for force, released in zip(SECTION_FORCES, span.released[part]) if released and not span.truss]
        springs = _named(SECTION_FORCES, [flexibility and 1 / flexibility for flexibility in span.connections[part]])
        ends += [f"{name}: {', '.join(free)} released"] * bool(free) + [f"{name}: stiffness {springs}"] * bool(springs)
    ends += [f"{name}: B released" for name, free in zip(("start", "end"), span.warps_freely) if free]
    ends += [f"on a bed of {_named(MOVEMENTS, span.bed)}"] if span.bed else []
    joints = (model.joints[joint].name for joint in (span.start, span.end))
    y = _vector([round(part, 4) for part in span.curve.axes[1]])
    return span.name, *joints, span.curve.length, curve, y, "; ".join(sections), "; ".join(ends)


def _stages(model: Model) -> Iterator[Row]:
    finished = {support.joint: support for support in model.supports}
    for name, stage in model.stages.items():
        yield name, "load cases", ", ".join(stage.loads)
        if stage.absent:
            yield name, "without", ", ".join(model.spans[span].name for span in sorted(stage.absent))
        built = [
            (own, span) for index, (own, span) in enumerate(zip(stage.spans, model.spans)) if index not in stage.absent
        ]
        exchanged = (
            pair for own, span in built for pair in zip(own.sections(), span.sections()) if pair[0] is not pair[1]
        )
        yield from dict.fromkeys((name, f"section {old.name}", new.name) for new, old in exchanged)
        yield from (
            (name, f"span {own.name}", _span(model, own)[-1] or "no release")
            for own, span in built
            if own.released != span.released
        )
        held, joints = (
            {one.joint: one for one in stage.supports},
            {joint for own, _ in built for _, joint in own.joints},
        )
        for joint in sorted(joints):
            if held.get(joint) != finished.get(joint):
                what = "; ".join(map(str, filter(None, _support(model, held[joint])[1:]))) if joint in held else "none"
                yield name, f"support {model.joints[joint].name}", what
        yield from (
            (name, f"bearing {own.name}", own.kind) for own, last in zip(stage.bearings, model.bearings) if own != last
        )


def _tendons(model: Model) -> Iterator[Row]:
    for name, tendon in model.tendons.items():
        yield name, "path", ", ".join(model.spans[span].name for span in tendon.path.spans)
        points = (_vector((at * tendon.stations[-1], y, z)) + " flat" * flat for at, y, z, flat in tendon.points)
        yield name, "profile, from the centroid", ", ".join(points)
        yield (
            name,
            "stressing",
            ", ".join(
                f"{key} {value if key == 'jack' else f'{value:g}'}"
                for key, value in tendon.stressing._asdict().items()
                if value
            ),
        )


def _loads(model: Model) -> Iterator[Row]:
    for case, loads in model.loads.items():
        for text, alike in groupby(loads, key=lambda load: _load(model, load)):
            places = [model.joints[one[0]] if isinstance(one, AtJoint) else model.spans[one[0]] for one in alike]
            everywhere = len(places) > 1 and tuple(places) == model.spans
            yield case, "all spans" if everywhere else listed([place.name for place in places], len(places)), text


def _wrench(value: Sequence[float], force: str, moment: str) -> str:
    return (
        ", ".join(f"{name} {_vector(part)}" for name, part in ((force, value[:3]), (moment, value[3:])) if any(part))
        or "zero"
    )


def _load(model: Model, load: Load) -> str:
    if isinstance(load, JointLoad):
        return f"at the joint: {_wrench(load.value, 'force', 'moment')}"
    if isinstance(load, Settlement):
        return f"settlement {_named(MOVEMENTS, load.value)}"
    if isinstance(load, Strike):
        return f"struck after {', '.join(load.after)}"
    if isinstance(load, Distributed):
        return f"shares of {load.what}"
    if isinstance(load, Prestress):
        return f"tendon {load.tendon}, {load.part} effects, after a loss of {1 - load.factor:.4g}"
    length = model.spans[load.span].curve.length
    if isinstance(load, PointLoad):
        text = f"{_wrench(load.value, 'force', 'moment')} at {load.at * length:.6g}"
    else:
        if isinstance(load, SelfWeight):
            text = f"self-weight × {load.factor:g}"
        elif isinstance(load, ImposedStrain):
            text = _named(load._fields[2:], load[2:])
        else:
            text = _wrench(load.first, "line", "line moment") + f" to {_vector(load.last[:3])}" * (
                load.first != load.last
            )
            text += " per length in plan" * load.projected
        text += f" from {load.over[0] * length:.6g} to {load.over[1] * length:.6g}" * (load.over != (0, 1))
    if isinstance(load, PointLoad | LineLoad):
        text += ", local axes" * load.local + f", offset {_vector(load.offset)}" * any(load.offset)
    return text


def _moving(model: Model) -> Iterator[Row]:
    for case, (lane, vehicles, load, facings, reversible, carriageway, rule) in model.moving.items():
        path = listed([model.spans[span].name for span in lane.spans], 12) + f"; offset {_vector(lane.offset)}" * any(
            lane.offset
        )
        path += f"; along {_vector(load.direction)}{' local' * load.local}"
        path += ", or reversed" * reversible + "; through its joints" * lane.indirect
        if load.centrifugal:
            head, height, vertical = load.centrifugal
            path += f"; weight × {vertical:g}, and outwards {head:.5g} × the curvature at a height of {height:g}"
        if rule:
            path = f"carriageway {carriageway}"
            yield case, path, "lanes", _rule(rule)
        path += {1: "; forward only", -1: "; backward only", 0: ""}[sum(facings)]
        yield from ((case, path, vehicle.name, _vehicle(vehicle)) for vehicle in vehicles)


def _rule(rule: LaneRule) -> str:
    pressures = _vector([one * rule.on_strip[0] for one in rule.pressures])
    parts = {
        f"up to {rule.lanes} lanes, each {rule.width:.5g} wide": True,
        f"loaded over a width of {rule.loaded:.5g}": rule.loaded != rule.width,
        f"wheels {rule.wheels:.5g} apart": rule.wheels,
        f"in lanes 1, 2, … the axles × {_vector(rule.axles)}": tuple(rule.axles) != (1,),
        f"pressure in lanes 1, 2, … {pressures}": True,
        f"pressure elsewhere {rule.remaining:.5g}": rule.remaining,
        f"for 1, 2, … loaded lanes, all × {_vector(rule.presence)}": tuple(rule.presence) != (1,),
    }
    return "; ".join(text for text, present in parts.items() if present)


def _vehicle(vehicle: Vehicle) -> str:
    spacings = ", ".join(
        f"{low:.5g}" + ("" if low == high else " or more" if high == math.inf else f" to {high:.5g}")
        for low, high in vehicle.spacings
    )
    parts = {
        f"axles {_vector(vehicle.axles or (0,))}": vehicle.axles,
        f"spread over {_vector(vehicle.lengths or (0,))}": any(vehicle.lengths),
        f"spacings [{spacings}]": spacings,
        f"impact {vehicle.impact:g}": vehicle.impact != 1,
        f"uniform {vehicle.uniform:.5g} on adverse parts": vehicle.uniform,
        f"clear by {vehicle.clearance or 0:.5g} of the axles": vehicle.clearance is not None,
        f"trailing {vehicle.trailing:.5g} from {vehicle.trailing_gap:.5g} behind": vehicle.trailing,
        "relieving axles dropped": vehicle.drop_relieving,
        "at piers only": vehicle.piers_only,
        f"all × {vehicle.factor:g}": vehicle.factor != 1,
    }
    return "; ".join(text for text, present in parts.items() if present)
