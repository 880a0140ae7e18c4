"""What a section needs for modes and buckling, beyond its rigidities."""

from collections.abc import Mapping

from spacebeam_cli.model.sections import Section
from spacebeam_cli.model.shapes.catalogue import drawing_of
from spacebeam_cli.model.shapes.outlines import Number, inertias, third_moments


def gyration(properties: Mapping[str, Number]) -> Number:
    """(Iy + Iz)/A; zero for a section that has no area."""
    for names in (("Iy", "Iz", "A"), ("EIy", "EIz", "EA")):
        if set(names) <= properties.keys():
            return (properties[names[0]] + properties[names[1]]) / properties[names[2]]
    return 0.0


def twisting_constants(properties: Mapping[str, Number]) -> list[Number]:
    """(Iy + Iz)/A; then the weights on N, My and Mz that give ∫ σ·ρ² dA, with ρ from the shear centre."""
    ys, zs, on_my, on_mz = properties.get("ys", 0.0), properties.get("zs", 0.0), 0.0, 0.0
    if "beta_y" in properties:
        on_my, on_mz = properties["beta_z"], -properties["beta_y"]
    elif "shape" in properties or "y·r²" in properties:
        outlines = drawing_of(properties["shape"], properties).outlines if "shape" in properties else ()
        third_y, third_z = third_moments(outlines) if outlines else (properties["y·r²"], properties["z·r²"])
        iy, iz, iyz = (
            inertias(outlines)[3:] if outlines else (properties["Iy"], properties["Iz"], properties.get("Iyz", 0.0))
        )
        on_my = (third_z * iz - third_y * iyz) / (iy * iz - iyz**2) - 2 * zs
        on_mz = (third_z * iyz - third_y * iy) / (iy * iz - iyz**2) + 2 * ys
    return [gyration(properties), gyration(properties) + ys**2 + zs**2, on_my, on_mz]


def lacks_constant(section: Section) -> bool:
    """An eccentric shear centre shows that it is not symmetric."""
    known = section.properties
    return bool(known.get("ys") or known.get("zs")) and not known.keys() & {"shape", "y·r²", "beta_y"}
