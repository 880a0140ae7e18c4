"""A moving load on a carriageway: its vehicles, and the rule by which it fills that width."""

from collections.abc import Mapping

from spacebeam_cli.model import limits
from spacebeam_cli.model.carriageways import Carriageway
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.traffic import LaneRule, MovingLoad, UnitLoad
from spacebeam_cli.reading.blocks.vehicles import Loading, alphas, by_lane, overall_factor, with_options
from spacebeam_cli.reading.syntax.faults import Reported
from spacebeam_cli.reading.syntax.fields import Entry

_ROUNDING = 1 + 1e-9


def on_carriageway(entry: Entry, carriageways: Mapping[str, Carriageway], loading: Loading) -> MovingLoad:
    if others := entry.keys() & {"lane", "direction", "axes", "centrifugal", "reversible"}:
        raise ModelError(f"`{min(others)}` cannot go with `carriageway`; give it a moving load of its own, on a lane")
    if (way := carriageways.get(entry["carriageway"])) is None:
        raise Reported
    vehicles, lanes = (
        [with_options(vehicle, entry) for vehicle in loading.alternatives],
        loading.lanes or Entry(entry.node),
    )
    count, width = _division(way.edges[1] - way.edges[0], loading)
    strip, on_strip = lanes.get("loaded", lanes.get("width", width)), [0.0] * len(vehicles)
    if loading.wheels > min(strip, width) * _ROUNDING or strip > lanes.get("width", strip):
        raise ModelError("its `wheels` must fit the `loaded` strip, and that the lane's `width`; correct the vehicle")
    if "pressure" in lanes and "uniform" in entry:
        raise ModelError("`uniform` does not set this vehicle's pressures on a carriageway; use `alpha`")
    for index, vehicle in enumerate(vehicles if lanes else ()):
        # A line load that keeps clear of the axles must move with them, so it stays on the wheels' lines.
        if "pressure" in lanes or vehicle.clearance is None:
            on_strip[index] = vehicle.factor * (1.0 if "pressure" in lanes else vehicle.uniform / strip)
            vehicles[index] = vehicle._replace(uniform=0.0)
    heaviest = max((axle for vehicle in vehicles for axle in vehicle.axles), default=1.0)
    axles = tuple(axle / heaviest for axle in by_lane(lanes.get("axles", heaviest)))
    on_axles, on_pressure, on_remaining = alphas(entry)
    if any(vehicle.uniform for vehicle in vehicles) and on_axles != on_pressure:
        raise ModelError("this vehicle's `uniform` load moves with its wheels, so it takes one `alpha`; write a number")
    rule = LaneRule(
        count,
        width,
        min(strip, width),
        loading.wheels,
        _product(axles, on_axles),
        _product(by_lane(lanes.get("pressure", 1.0)), on_pressure),
        tuple(on_strip),
        entry.get("pressure", lanes.get("remaining", 0.0)) * on_remaining * overall_factor(entry),
        by_lane(lanes.get("presence", 1.0)),
    )
    return MovingLoad(way.girders[0].path, tuple(vehicles), UnitLoad(), carriageway=entry["carriageway"], rule=rule)


def _division(whole: float, loading: Loading) -> tuple[int, float]:
    """The count of lanes and their width."""
    lanes = loading.lanes or {"width": loading.wheels, "most": 1}
    if whole * _ROUNDING < lanes["width"]:
        raise ModelError(
            f"the carriageway is {whole:.4g} wide, which is narrower than one lane of {lanes['width']:.4g}; widen its "
            "`edges`, or use a `lane`"
        )
    width = float(min(lanes["width"], whole))
    count = int(whole * _ROUNDING / width) if width else 1
    if count == 1 and whole * _ROUNDING >= lanes.get("two_from", 2 * whole):
        count, width = 2, whole / 2
    count = min(count, int(lanes.get("most", count)))
    limits.require_at_most(limits.LANES, count, "lanes", "check the units of the `edges`")
    return count, min(width, whole / count)


def _product(first: tuple[float, ...], second: tuple[float, ...]) -> tuple[float, ...]:
    count = max(len(first), len(second))
    return tuple(a * b for a, b in zip(*((*one, *one[-1:] * count)[:count] for one in (first, second))))
