"""What every report says before its tables: units, signs and assumptions."""

from collections.abc import Sequence
from typing import Any

from spacebeam_cli.model.model import Model, Units, listed
from spacebeam_cli.output.tables.table import Document, Table
from spacebeam_cli.results.results import Results


def signs(sagging_positive: bool = False) -> str:
    if sagging_positive:
        return (
            "Signs: Z is up; tension N and sagging My are positive; the other section forces act on the +x face in "
            "local axes; reactions act on the structure."
        )
    return (
        "Signs: Z is up; section forces act on the +x face in local axes, so tension N and hogging My are positive; "
        "reactions act on the structure."
    )


def document(results: Results, tables: Sequence[Table], second_order: bool = False, **facts: Any) -> Document:
    model = results.model
    values = {name: one.size for name, one in model.parameters.items()}
    used = ", ".join(f"{name} = {one.literal or format(one.size, '.10g')}" for name, one in model.parameters.items())
    lines = [signs(results.sagging_positive), assumptions(model, second_order), *[f"Parameters: {used}."] * bool(used)]
    known = {"project": dict(model.project), "parameters": values, "sagging_positive": results.sagging_positive}
    return in_units(model.title, model.units, lines, tables, **{key: one for key, one in known.items() if one}, **facts)


def in_units(title: str, units: Units | None, lines: Sequence[str], tables: Sequence[Table], **facts: Any) -> Document:
    return Document(title, [units_line(units), *lines], tables, {"units": units._asdict() if units else None, **facts})


def units_line(units: Units | None) -> str:
    if units is None:
        return "Units: those of the model's numbers; rotations in radians."
    return f"Units: {units.force} and {units.length}; rotations in radians. A table may give other units."


def assumptions(model: Model, second_order: bool = False) -> str:
    sections = model.sections()

    def state(rigidities: set[str], in_all: str, in_none: str) -> str:
        without = [section.name for section in sections if not rigidities & section.properties.keys()]
        if len(without) == len(sections):
            return in_none
        return f"{in_all}, except in section {listed(without)}" if without else in_all

    axial = state({"EA"}, "axial deformation included", "spans inextensible")
    shear = state({"GAy", "GAz"}, "shear deformation included", "no shear deformation")
    torsion = f", in plane {model.plane}" if model.plane else "; " + state({"ECw"}, "warping included", "no warping")
    asked = [case for case in model.combinations if case in model.combinations.second_order]
    others = "; elastic beds" * model.has_beds + "; some parts may let go" * model.has_one_way_parts
    others += "; second order" if second_order else f"; second order in case {listed(asked)}" * bool(asked)
    return f"Assumptions: linear elastic{torsion}; {axial}; {shear}{others}."
