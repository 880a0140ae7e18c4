"""Materials, sections and the stations of a variable section."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.sections import RIGID, RIGIDITIES, Section, Stretch, derive
from spacebeam_cli.model.shapes import SHAPES
from spacebeam_cli.reading.blocks.structure import Ruler
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry

_DIMENSIONS = {name for shape in SHAPES.values() for name in shape.dimensions}


class Sections(dict[str, Section]):
    """The valid sections by name."""

    def __init__(self, top: Entry) -> None:
        super().__init__(rigid=RIGID)
        self._top, self._reported = top, set[tuple[str, ...]]()

    def require(self, section: Section, rigidities: list[str], span: str, context: Context) -> None:
        """A fault is reported once, where it can be mended, however many spans it affects."""
        missing = [rigidity for rigidity in rigidities if rigidity not in section.properties]
        if not missing or section is RIGID:
            return
        material = self._top["sections"][section.name].get("material")
        if missing == ["GJ"] and material and "J" in section.properties:
            block, name = "materials", material
            message = f"material {material} has no shear modulus, which span {span} needs for torsion; add `nu` or `G`"
        else:
            block, name = "sections", section.name
            properties = ", ".join(RIGIDITIES[rigidity][1] for rigidity in missing)
            message = (
                f"section {name} has no {' or '.join(missing)}, which span {span} needs; give that, or {properties} "
                f"and a material{' with `G` or `nu`' if 'GJ' in missing else ''}"
            )
        if (block, name, *missing) not in self._reported:
            self._reported.add((block, name, *missing))
            cure = "`truss`" if context.plane else "`plane` or `truss`"
            context.fault(self._top[block].at(name), f"{message}, or use {cure} if it does not matter")
        raise Reported


def read_sections(top: Entry, context: Context) -> Sections:
    materials, sections = {}, Sections(top)
    for name, entry in top.get("materials", {}).items():
        with suppress(Reported), context.at(entry.node, f"material {name}"):
            materials[name] = _material(entry)
    for name, entry in top.get("sections", {}).items():
        with suppress(Reported), context.at(top["sections"].at(name), f"section {name}"):
            sections[name] = _section(name, entry, materials)
    return sections


def _material(entry: Entry) -> dict[str, float]:
    numbers = dict(entry)
    if "nu" in numbers:
        if "G" in numbers:
            raise ModelError("both `G` and `nu` are given; keep one of them")
        if not -1 < numbers["nu"] <= 0.5:
            raise ModelError(f"Poisson's ratio cannot be {numbers['nu']:g}; write a value above -1 and up to 0.5")
        numbers["G"] = numbers["E"] / (2 + 2 * numbers.pop("nu"))
    return numbers


def _section(name: str, entry: Entry, materials: Mapping[str, Mapping[str, float]]) -> Section:
    if name == "rigid":
        raise ModelError("`rigid` is built in; choose another name")
    numbers = dict(entry)
    shape, material = numbers.pop("shape", None), numbers.pop("material", None)
    _check_dimensions(shape, numbers)
    if "EI" in numbers:
        numbers = dict.fromkeys(("EIy", "EIz"), numbers.pop("EI")) | numbers
    if material is not None:
        if material not in materials:
            raise Reported
        numbers = {**materials[material], **numbers}
    elif shape:
        raise ModelError("a shape needs a material; add `material`")
    properties = {key: float(value) for key, value in derive(shape, numbers).items()}
    for rigidity, (modulus, given) in RIGIDITIES.items():
        # A missing J is only reported where a span needs it, since a plane frame does not.
        if given in entry and rigidity not in properties and (given != "J" or material is None):
            cure = f"add `G` or `nu` to material {material}" if material else "add `material`"
            raise ModelError(f"`{given}` has no {modulus} to go with it; {cure}, or give `{rigidity}` instead")
    return Section(name, shape, numbers, properties)


def _check_dimensions(shape: str | None, numbers: Mapping[str, float]) -> None:
    needed = SHAPES[shape].dimensions if shape else ()
    given = [key for key in numbers if key in _DIMENSIONS]
    if shape is None and given:
        raise ModelError(f"`{given[0]}` needs a shape; add `shape`, one of {', '.join(SHAPES)}")
    if set(given) != set(needed):
        raise ModelError(f"the dimensions do not fit the shape; for `{shape}` give {', '.join(needed)} and no others")
    for count, wall, overall in SHAPES[shape].walls if shape else ():
        if count * numbers[wall] > numbers[overall]:
            raise ModelError(f"`{wall}` is too thick for the {overall}; write at most {numbers[overall] / count:g}")


def read_stretches(
    entry: Entry, ruler: Ruler, sections: Mapping[str, Section], context: Context
) -> tuple[Stretch, ...]:
    given = entry["section"]
    if isinstance(given, str):
        if given not in sections:
            raise Reported
        return (Stretch(0.0, 1.0, sections[given], sections[given]),)
    stations = []
    for node, section, *law in given:
        if section not in sections:
            raise Reported
        with context.at(node):
            stations.append((ruler.position(node.value, context.units), section, law == ["parabolic"]))
    places = [at for at, _, _ in stations]
    if places[0] != 0 or places[-1] < 1 - 2e-4 or places != sorted(places):
        raise ModelError("the stations must run in order from 0 to 100%; sort them, and add any missing end")
    if stations[0][2]:
        raise ModelError("`parabolic` describes the stretch that ends at a station; move it to the next station")
    stretches: list[Stretch] = []
    for (start, first, _), (end, last, parabolic) in pairwise(stations):
        if end - start > 1e-9:
            _check_blend(sections[first], sections[last])
            start = stretches[-1].end if stretches else 0.0
            stretches.append(Stretch(start, end, sections[first], sections[last], parabolic))
    return (*stretches[:-1], stretches[-1]._replace(end=1.0))


def _check_blend(first: Section, last: Section) -> None:
    if first.shape != last.shape or first.numbers.keys() != last.numbers.keys():
        odd = "shape" if first.shape != last.shape else ", ".join(sorted(first.numbers.keys() ^ last.numbers.keys()))
        raise ModelError(
            f"section {first.name} cannot taper into {last.name}, because they are not defined alike ({odd}); "
            "give both the same keys, or repeat the position to make a step"
        )
