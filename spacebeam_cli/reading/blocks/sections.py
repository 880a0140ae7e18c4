"""Materials, sections and the stations of a variable section."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise

from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.sections import RIGID, RIGIDITIES, Section, Stretch, derive
from spacebeam_cli.model.shapes.catalogue import ALL_SHAPES, SHAPES
from spacebeam_cli.model.unit_sizes import LENGTHS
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
            sections[name] = _section(name, entry, materials, context)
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


def _section(name: str, entry: Entry, materials: Mapping[str, Mapping[str, float]], context: Context) -> Section:
    if name == "rigid":
        raise ModelError("`rigid` is built in; choose another name")
    section, material = _form(name, entry, context), entry.get("material")
    numbers = {**section.numbers, **_given_numbers(entry)}
    if material is not None:
        if material not in materials:
            raise Reported
        numbers = {**materials[material], **numbers}
    elif section.shape or section.polygon:
        raise ModelError(f"a {'profile' if section.profile else 'shape'} needs a material; add `material`")
    by_default = bool(entry.keys() & {"Cw", "ECw"}) or bool(section.profile and ALL_SHAPES[str(section.shape)].is_open)
    numbers = _with_warping(numbers, section.shape, entry.get("warping", by_default))
    properties = {
        key: value if key == "shape" else float(value) for key, value in derive(section.shape, numbers).items()
    }
    for rigidity, (modulus, given) in (*RIGIDITIES.items(), *[("ECw", ("E", "Cw"))] * ("warping" in numbers)):
        # A missing J is only reported where a span needs it, since a plane frame does not.
        if given in entry and rigidity not in properties and (given != "J" or material is None):
            cure = f"add `G` or `nu` to material {material}" if material else "add `material`"
            raise ModelError(f"`{given}` has no {modulus} to go with it; {cure}, or give `{rigidity}` instead")
    if not {"GJ", "EIy", "EIz"} <= properties.keys():
        # It can serve only as a bar, or in a plane, where nothing warps.
        numbers, properties = (
            {key: one[key] for key in one if key not in ("warping", "ECw")} for one in (numbers, properties)
        )
    return section._replace(numbers=numbers, properties=properties)


def _form(name: str, entry: Entry, context: Context) -> Section:
    """With only its shape and its dimensions."""
    shape, dimensions = entry.get("shape"), {key: value for key, value in entry.items() if key in _DIMENSIONS}
    if "profile" in entry:
        if shape or dimensions or "outline" in entry:
            raise ModelError("a profile has its own shape and dimensions; keep `profile` or `shape`, not both")
        if context.units is None:
            raise (
                Reported
                if context.units_unreadable
                else ModelError("a profile needs units; add `units: {force: kN, length: m}`")
            )
        from spacebeam_cli.reading.blocks.profiles import profile

        known, shape, dimensions = profile(entry["profile"], LENGTHS[context.units.length])
        section = Section(name, shape, dimensions, {}, known)
    elif shape == "polygon" or entry.keys() & {"outline", "holes"}:
        if shape not in (None, "polygon") or dimensions or "outline" not in entry:
            raise ModelError("a polygon has an `outline` and any `holes`, and no other dimensions; correct its keys")
        from spacebeam_cli.reading.blocks.polygons import polygon

        numbers, outlines = polygon(entry["outline"], entry.get("holes", ()))
        section = Section(name, None, numbers, {}, polygon=outlines)
    else:
        _check_dimensions(shape, dimensions)
        section = Section(name, shape, dimensions, {})
    if "slab" not in entry:
        return section
    if not (section.shape and ALL_SHAPES[section.shape].takes_slab):
        raise ModelError("a `slab` goes on an `I`, a `plate_girder` or an I profile; choose one of those")
    slab = {f"slab {key}": value for key, value in ({"haunch": 0.0, "unit_weight": 0.0} | entry["slab"]).items()}
    return section._replace(numbers={**section.numbers, **slab})


def _given_numbers(entry: Entry) -> dict[str, float]:
    numbers = {key: value for key, value in entry.items() if isinstance(value, float)}
    if "EI" in numbers:
        numbers = dict.fromkeys(("EIy", "EIz"), numbers.pop("EI")) | numbers
    numbers |= zip(("ys", "zs"), entry.get("shear_center", ()))
    numbers |= zip(("beta_y", "beta_z"), entry.get("wagner", ()))
    for name, (y, z, *omega) in entry.get("fibres", {}).items():
        numbers |= {f"{name}:y": y, f"{name}:z": z, f"{name}:omega": sum(omega, 0.0), f"{name}:share": 1.0}
    return numbers


def _with_warping(numbers: dict[str, float], shape: str | None, asked: bool) -> dict[str, float]:
    """A section whose warping constant is nil, as a round one's is, does not warp."""
    if asked:
        known = derive(shape, numbers | {"warping": 1.0})
        if not known.keys() & {"Cw", "ECw"}:
            raise ModelError("`warping` needs a warping constant, which this section does not have; add `Cw`")
        nil = 1e-12 * known["Iy"] * known["Iz"] / known["A"] if shape else 0.0
        if known["ECw"] > 0 if "ECw" in numbers else known["Cw"] > nil:
            return numbers | {"warping": 1.0}
    return {key: value for key, value in numbers.items() if key != "ECw"}


def _check_dimensions(shape: str | None, given: Mapping[str, float]) -> None:
    needed = SHAPES[shape].dimensions if shape else ()
    if shape is None and given:
        raise ModelError(f"`{next(iter(given))}` needs a shape; add `shape`, one of {', '.join(SHAPES)}")
    if set(given) != set(needed):
        raise ModelError(f"the dimensions do not fit the shape; for `{shape}` give {', '.join(needed)} and no others")
    for dimension, most, reason in SHAPES[shape].limits if shape else ():
        if given[dimension] > most(given):
            raise ModelError(f"`{dimension}` is {reason}; write at most {most(given):g}")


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
            stations.append((ruler.position(node.value, context.scope), section, law == ["parabolic"]))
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
    if first is not last and (first.polygon or last.polygon):
        raise ModelError(
            f"a polygon cannot taper, so {first.name} cannot into {last.name}; repeat the position to make a step"
        )
    if first.shape != last.shape or first.numbers.keys() != last.numbers.keys():
        odd = "shape" if first.shape != last.shape else ", ".join(sorted(first.numbers.keys() ^ last.numbers.keys()))
        raise ModelError(
            f"section {first.name} cannot taper into {last.name}, because they are not defined alike ({odd}); "
            "give both the same keys, or repeat the position to make a step"
        )
