"""The keys of materials and sections."""

from spacebeam_cli.model.shapes import SHAPES
from spacebeam_cli.reading.keys.common import positive, size
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Keyword,
    Number,
    Record,
    Reference,
)

_ALPHA = Number(u.EXPANSION), "Coefficient of thermal expansion."

MATERIAL = Record(
    {
        "E": (positive(u.STRESS), "Young's modulus."),
        "G": (positive(u.STRESS), "Shear modulus. Give this or nu."),
        "nu": (Number(), "Poisson's ratio. Give this or G."),
        "unit_weight": (size(u.UNIT_WEIGHT), "Weight of a unit volume, for self-weight."),
        "alpha": _ALPHA,
    },
    required=("E",),
)

SECTION = Record(
    {
        "material": (Reference("material"), "The material. Not needed if rigidities are given."),
        "shape": (Keyword(*SHAPES), "A shape from which A, Iy, Iz and J follow."),
        "width": (positive(u.LENGTH), "Overall size along local y."),
        "depth": (positive(u.LENGTH), "Overall size along local z."),
        "diameter": (positive(u.LENGTH), "Outside diameter of a circle or pipe."),
        "thickness": (positive(u.LENGTH), "Wall thickness of a pipe."),
        "flange": (positive(u.LENGTH), "Thickness of each flange of a box or I."),
        "web": (positive(u.LENGTH), "Thickness of each web of a box or I."),
        "A": (positive(u.AREA), "Area. Without it the span is inextensible."),
        "Iy": (positive(u.INERTIA), "Second moment of area about local y, for vertical bending."),
        "Iz": (positive(u.INERTIA), "Second moment of area about local z, for lateral bending."),
        "J": (positive(u.INERTIA), "Saint-Venant torsion constant."),
        "Ay": (positive(u.AREA), "Shear area along local y. Turns on shear deformation."),
        "Az": (positive(u.AREA), "Shear area along local z. Turns on shear deformation."),
        "EA": (positive(u.FORCE), "Axial rigidity."),
        "EI": (positive(u.RIGIDITY), "Bending rigidity about both axes."),
        "EIy": (positive(u.RIGIDITY), "Bending rigidity about local y."),
        "EIz": (positive(u.RIGIDITY), "Bending rigidity about local z."),
        "GJ": (positive(u.RIGIDITY), "Torsional rigidity."),
        "GAy": (positive(u.FORCE), "Shear rigidity along local y."),
        "GAz": (positive(u.FORCE), "Shear rigidity along local z."),
        "alpha": _ALPHA,
        "weight": (size(u.LINE_FORCE), "Weight of a unit length, for self-weight."),
    }
)
