"""The keys of materials and sections."""

from spacebeam_cli.model.shapes.catalogue import SHAPES
from spacebeam_cli.reading.keys.common import OFFSET, positive, size
from spacebeam_cli.reading.syntax import units as u
from spacebeam_cli.reading.syntax.fields import (
    Flag,
    Items,
    Keyword,
    Named,
    Number,
    Record,
    Reference,
    Text,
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

_SLAB = Record(
    {
        "width": (positive(u.LENGTH), "Its effective width."),
        "depth": (positive(u.LENGTH), "Its thickness."),
        "modular_ratio": (positive(u.PURE), "The steel's E over the concrete's."),
        "haunch": (size(u.LENGTH), "The gap between the steel and the slab. Default: 0."),
        "unit_weight": (size(u.UNIT_WEIGHT), "Of the concrete, for self-weight. Default: the steel alone is weighed."),
    },
    required=("width", "depth", "modular_ratio"),
)
_RING = Items("a list of 3 to 500 corners [y, z]", OFFSET, least=3, most=500)
_FIBRE = Items("[y, z] or [y, z, omega]", Number(u.LENGTH), Number(u.LENGTH), Number(u.AREA), least=2, most=3)
SECTION = Record(
    {
        "material": (Reference("material"), "The material. Not needed if rigidities are given."),
        "shape": (Keyword(*SHAPES, "polygon", aliases={"t": "tee"}), "A shape from which the properties follow."),
        "profile": (Text(), "A rolled or hollow section, such as IPE300, W14X90 or RHS200x100x8."),
        "width": (positive(u.LENGTH), "Overall size along local y."),
        "depth": (positive(u.LENGTH), "Overall size along local z."),
        "diameter": (positive(u.LENGTH), "Outside diameter of a circle or pipe."),
        "thickness": (positive(u.LENGTH), "Wall thickness of a pipe."),
        "flange": (positive(u.LENGTH), "Thickness of each flange."),
        "web": (positive(u.LENGTH), "Thickness of each web."),
        "top_width": (
            positive(u.LENGTH),
            "Of a plate girder's top flange, or over a box girder's webs under its deck.",
        ),
        "top_flange": (positive(u.LENGTH), "Thickness of the top flange or deck."),
        "bottom_width": (positive(u.LENGTH), "Width of the bottom flange."),
        "bottom_flange": (positive(u.LENGTH), "Thickness of the bottom flange."),
        "slab": (_SLAB, "A concrete slab that acts with an I or a plate girder."),
        "outline": (_RING, "A polygon's corners in order, as [y, z] from any origin."),
        "holes": (Items("a list of outlines", _RING, most=50), "Holes in a polygon."),
        "A": (positive(u.AREA), "Area. Without it the span is inextensible."),
        "Iy": (positive(u.INERTIA), "Second moment of area about local y, for vertical bending."),
        "Iz": (positive(u.INERTIA), "Second moment of area about local z, for lateral bending."),
        "J": (positive(u.INERTIA), "Saint-Venant torsion constant."),
        "Cw": (size(u.SECTORIAL), "Warping constant. Turns on warping torsion."),
        "ECw": (size(u.WARPING_RIGIDITY), "Warping rigidity. Turns on warping torsion."),
        "warping": (Flag(), "Whether torsion includes warping. Default: with Cw, ECw or an open profile."),
        "shear_center": (OFFSET, "The shear centre, from the centroid."),
        "wagner": (OFFSET, "For buckling: ∫ y·r² dA / Iz − 2 ys, and ∫ z·r² dA / Iy − 2 zs. A shape has its own."),
        "fibres": (Named(_FIBRE), "Points at which stresses are found, by name."),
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
