"""What was derived from each section's definition."""

from collections.abc import Sequence

from spacebeam_cli.model.model import Units
from spacebeam_cli.model.sections import Section, derive
from spacebeam_cli.model.shapes.catalogue import ALL_SHAPES
from spacebeam_cli.model.stresses import fibres_of
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.output.tables.units import in_header

_PROPERTIES = ("A", "Iy", "Iz", "J", "Cw")
_POWERS = (None, (0, 2), (0, 4), (0, 4), (0, 4), (0, 6), None, (0, 1), (0, 1), (0, 4), (1, -1))


def describe(section: Section) -> str | None:
    numbers = section.numbers
    if not section.shape:
        return "polygon" if section.polygon else None
    sizes = " × ".join(f"{numbers[name]:.5g}" for name in ALL_SHAPES[section.shape].dimensions)
    text = section.profile or f"{section.shape} {sizes}"
    if "slab width" in numbers:
        text += f", slab {numbers['slab width']:.5g} × {numbers['slab depth']:.5g} / {numbers['slab modular_ratio']:g}"
    return text


def sections_table(sections: Sequence[Section], units: Units | None) -> Table:
    rows: list[Row] = []
    for section in sections:
        # A shape has its Cw even if it is not asked to warp.
        known = derive(section.shape, {**section.numbers, "warping": 1.0})
        values = [float(known[name]) if name in known else None for name in (*_PROPERTIES, "Iyz", "weight")]
        shear_centre = (float(known.get(name, 0.0)) for name in ("ys", "zs"))
        warps = "yes" if "warping" in section.numbers else "no"
        rows.append((section.name, *values[:5], warps, *shear_centre, *values[5:], describe(section)))
    columns = ("section", *_PROPERTIES, "warps", "ys", "zs", "Iyz", "weight", "shape")
    return Table(
        "sections",
        "Sections",
        columns,
        rows,
        ["ys and zs are the shear centre, from the centroid."],
        units=in_header(units, *_POWERS),
        digits=5,
    )


def fibres_table(sections: Sequence[Section], units: Units | None) -> Table:
    rows: list[Row] = [
        (section.name, name, *(_clean(value, size) for value, size in zip(fibre, (reach, reach, reach**2, 1.0))))
        for section in sections
        for fibres in (fibres_of(section.properties),)
        for reach in (max((abs(one.y) + abs(one.z) for one in fibres.values()), default=0.0),)
        for name, fibre in fibres.items()
    ]
    notes = ["From the centroid. A slab's fibre takes a share of the transformed section's stress."]
    return Table(
        "fibres",
        "Fibres",
        ("section", "fibre", "y", "z", "omega", "share"),
        rows,
        notes,
        keys=2,
        units=in_header(units, None, None, (0, 1), (0, 1), (0, 2)),
        digits=5,
    )


def _clean(value: float, size: float) -> float:
    return float(value) if abs(value) > 1e-12 * size else 0.0
