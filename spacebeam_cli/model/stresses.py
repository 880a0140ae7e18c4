"""Stresses as weights on N, Vy, Vz, the torque about the shear centre, My, Mz, B and Tsv.

A fibre that a model gives is held among a section's numbers as `name:y`, `name:z`, `name:omega` and `name:share`.
"""

from collections.abc import Mapping
from functools import lru_cache

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.sections import RIGID, Section
from spacebeam_cli.model.shapes.catalogue import drawing_of, properties_of
from spacebeam_cli.model.shapes.drawings import Fibre, ShearPoint
from spacebeam_cli.model.shapes.outlines import Number

_RIGIDITIES = {"A": "EA", "Iy": "EIy", "Iz": "EIz", "Cw": "ECw"}


def fibres_of(properties: Mapping[str, Number]) -> Mapping[str, Fibre]:
    """About the centroid. A prismatic section is drawn only once."""
    if any(getattr(value, "ndim", 0) for value in properties.values()):
        return _fibres(properties)
    return _prismatic_fibres(tuple((key, one if key == "shape" else float(one)) for key, one in properties.items()))


@lru_cache(maxsize=1024)
def _prismatic_fibres(properties: tuple[tuple[str, Number], ...]) -> Mapping[str, Fibre]:
    return _fibres(dict(properties))


def _fibres(properties: Mapping[str, Number]) -> dict[str, Fibre]:
    fibres = {}
    if shape := properties.get("shape"):
        centred = properties if "zc" in properties else properties_of(shape, properties, with_warping=True)
        for name, fibre in drawing_of(shape, properties).fibres.items():
            fibres[name] = fibre._replace(y=fibre.y - centred["yc"], z=fibre.z - centred["zc"])
    for name in (key[:-2] for key in properties if key.endswith(":y")):
        fibres[name] = Fibre(*(properties[f"{name}:{field}"] for field in Fibre._fields))
    return fibres


def shear_points_of(properties: Mapping[str, Number]) -> Mapping[str, ShearPoint]:
    return drawing_of(properties["shape"], properties).shear_points() if "shape" in properties else {}


def points_of(section: Section, is_shear: bool) -> list[str]:
    return list((shear_points_of if is_shear else fibres_of)(section.properties))


def _inverse(name: str, properties: Mapping[str, Number]) -> Number:
    """Zero for a property that is not needed."""
    if name in properties:
        return 1 / properties[name] if name != "Cw" or "ECw" in properties else 0.0
    return properties["E"] / properties[_RIGIDITIES[name]] if {"E", _RIGIDITIES[name]} <= properties.keys() else 0.0


def _first_of(names: str, points: Mapping[str, Fibre | ShearPoint]) -> str:
    """`names` is a name, or else several with `:` between, for a span whose sections differ."""
    return next((name for name in names.split(":") if name in points), "")


def normal_stress(names: str, in_a_plane: bool, properties: Mapping[str, Number]) -> list[Number]:
    fibres = fibres_of(properties)
    if not (name := _first_of(names, fibres)):
        return [0.0] * 8
    y, z, omega, share = fibres[name]
    axial, about_y, about_z, warping = (share * _inverse(key, properties) for key in _RIGIDITIES)
    on_my, on_mz = z * about_y, -y * about_z
    if "Iyz" in properties and not in_a_plane:
        skew = properties["Iyz"] / properties["Iy"]
        on_mz = -(y - skew * z) * about_z / (1 - skew * properties["Iyz"] / properties["Iz"])
        on_my = on_my + skew * on_mz
    return [axial, 0.0, 0.0, 0.0, on_my, on_mz, omega * warping, 0.0]


def shear_stress(names: str, in_a_plane: bool, properties: Mapping[str, Number]) -> list[Number]:
    points = shear_points_of(properties)
    if not (name := _first_of(names, points)):
        return [0.0] * 8
    vy, vz, twist, tw = points[name]
    tw = tw * ("ECw" in properties and not in_a_plane)
    return [0.0, vy, vz, tw, 0.0, 0.0, 0.0, twist / properties["J"] - tw]


def require_stress_properties(section: Section) -> None:
    """Each mode that the section resists must have its area or inertia. A rigid mode would be taken as unstressed."""
    known = section.properties
    needed = [name for name, rigidity in _RIGIDITIES.items() if rigidity in known or name == "A"]
    if section is not RIGID and (missing := [name for name in needed if not _inverse(name, known)]):
        raise ModelError(
            f"a stress needs the {' and '.join(missing)} of section {section.name}; add them, and a material"
        )


def can_stand_in(early: Section, finished: Section, is_shear: bool) -> bool:
    """Whether a stage's section gives stresses at the finished one's fibres. Those that it lacks are not yet built."""
    if early is finished:
        return True
    try:
        require_stress_properties(early)
    except ModelError:
        return False
    return not set(points_of(early, is_shear)).isdisjoint(points_of(finished, is_shear))
