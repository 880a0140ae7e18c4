"""What every report says before its tables: units, signs and assumptions."""

from collections.abc import Sequence
from typing import Any

from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.sections import RIGID, Section
from spacebeam_cli.output.tables.table import Document, Table

SIGNS = (
    "Signs: Z is up; section forces act on the +x face in local axes, so tension N and hogging My are positive; "
    "reactions act on the structure."
)


def document(model: Model, tables: Sequence[Table], **facts: Any) -> Document:
    units = model.units._asdict() if model.units else None
    return Document(model.title, [units_line(model), SIGNS, assumptions(model)], tables, {"units": units, **facts})


def units_line(model: Model) -> str:
    if model.units is None:
        return "Units: those of the model's numbers; rotations in radians."
    return f"Units: {model.units.force} and {model.units.length}; rotations in radians."


def used_sections(model: Model) -> list[Section]:
    ends = (end for span in model.spans for stretch in span.stretches for end in (stretch.first, stretch.last))
    return list({section.name: section for section in ends if section is not RIGID}.values())


def assumptions(model: Model) -> str:
    sections = used_sections(model)

    def state(rigidities: set[str], in_all: str, in_none: str) -> str:
        without = [section.name for section in sections if not rigidities & section.properties.keys()]
        if len(without) == len(sections):
            return in_none
        return f"{in_all}, except in section {listed(without)}" if without else in_all

    axial = state({"EA"}, "axial deformation included", "spans inextensible")
    shear = state({"GAy", "GAz"}, "shear deformation included", "no shear deformation")
    return f"Assumptions: linear elastic{f', in plane {model.plane}' if model.plane else ''}; {axial}; {shear}."
