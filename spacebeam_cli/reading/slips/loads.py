"""Slips in static and moving loads."""

from collections.abc import Mapping, Sequence

from spacebeam_cli.model.loads import Load, SelfWeight
from spacebeam_cli.model.model import Units, listed
from spacebeam_cli.model.traffic import MovingLoad
from spacebeam_cli.model.unit_sizes import FORCES, LENGTHS
from spacebeam_cli.model.vectors import DOWN
from spacebeam_cli.reading.blocks.structure import Structure
from spacebeam_cli.reading.slips.structure import is_column
from spacebeam_cli.reading.syntax import units
from spacebeam_cli.reading.syntax.faults import Context
from spacebeam_cli.reading.syntax.fields import Entry

_HEAVIEST = 250e3  # N/m³: more than any metal
# The ranges of E in GPa and of density in kg/m³, for steel, aluminium and concrete.
_FAMILIAR = (((185, 220), (7700, 8100)), ((65, 75), (2600, 2850)), ((20, 50), (2200, 2600)))
_LEAST_IMPACT, _PERCENTAGE = 0.7, 5


def warn_about_loads(top: Entry, structure: Structure, loads: Mapping[str, Sequence[Load]], context: Context) -> None:
    for name, entries in top.get("loads", {}).items():
        if not entries:
            context.note(top["loads"].at(name), f"load case {name} is empty; list its loads, each after a dash")
        for entry in entries:
            if entry.get("self_weight", 0) < 0:
                context.warn(entry.node, "a negative `self_weight` acts upwards; write 1 for gravity")
    weighed = {load.span for case in loads.values() for load in case if isinstance(load, SelfWeight)}
    sections = {stretch.first.name for span in weighed for stretch in structure.spans[span].stretches}
    used = {entry.get("material") for name, entry in top.get("sections", {}).items() if name in sections}
    for name, entry in top.get("materials", {}).items():
        if context.units and name in used and (slip := _density_slip(entry, context.units)):
            context.warn(entry.at("unit_weight"), f"material {name}: {slip}")


def _density_slip(material: Entry, model_units: Units) -> str:
    force, length = FORCES[model_units.force], LENGTHS[model_units.length]
    given = material.get("unit_weight", 0)
    weight, modulus = given * force / length**3, material["E"] * force / length**2 / 1e9
    if weight > _HEAVIEST:
        customary = length in (LENGTHS["ft"], LENGTHS["in"])
        as_density = f"{given:g} pcf" if customary else f"{given * units.GRAVITY / 1e3:.3g} kN/m3"
        return (
            f"a `unit_weight` of {given:g} {model_units.force}/{model_units.length}3 is more than any material's; "
            f"write a weight with its unit, such as {as_density if 100 < given < 25e3 else '78.5 kN/m3'}"
        )
    for (least_modulus, most_modulus), (least, most) in _FAMILIAR:
        # A mass in kilograms or in tonnes, read as newtons.
        for density in (weight, weight * 1e3):
            if least_modulus <= modulus <= most_modulus and least <= density <= most:
                return (
                    f"a `unit_weight` of {given:g} looks like a density; "
                    f"write {density * units.GRAVITY / 1e3:.3g} kN/m3"
                )
    return ""


def warn_about_traffic(top: Entry, structure: Structure, moving: Mapping[str, MovingLoad], context: Context) -> None:
    vehicles = top.get("vehicles", {}).values()
    alternatives = [one for vehicle in vehicles for one in vehicle.get("worst_of", {}).values()]
    for entry in (*vehicles, *alternatives, *top.get("moving", {}).values()):
        impact = entry.get("impact", 1)
        if not _LEAST_IMPACT <= impact < _PERCENTAGE:
            meant = f"that much write {1 + impact:g}" if impact < 1 else f"{impact:g}% write {1 + impact / 100:g}"
            context.warn(entry.at("impact"), f"`impact` multiplies the axles by {impact:g}; to add {meant}")
    for name, (lane, _, load, *_) in moving.items():
        by_default = not lane.name or top["lanes"][lane.name].get("path", "all") == "all"
        columns = [structure.spans[index].name for index in lane.spans if is_column(structure.spans[index])]
        if by_default and (load.direction, load.local) == (DOWN, False) and 0 < len(columns) < len(lane.spans):
            context.warn(
                top["moving"].at(name),
                f"moving load {name} runs over all spans, so it climbs {listed(columns)}; "
                "give it a `lane` whose `path` lists the deck's spans",
            )
