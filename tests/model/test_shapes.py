"""Shapes and profiles, against sectionproperties' finite elements and against published tables."""

import re
from math import pi

import numpy as np
import pytest
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry, Material, library
from shapely import Polygon
from support import ROOT, analyse, assert_close, cli, one_span

from spacebeam_cli.reading.blocks import polygons

PROPERTIES = ("A", "Iy", "Iz", "J", "Cw")
TOLERANCES = (0.005, 0.005, 0.005, 0.03, 0.03)


def file_of(section, length="mm"):
    materials = {"m": {"E": 1, "nu": 0, "unit_weight": 2}}
    return {
        "units": {"force": "N", "length": length},
        "materials": materials,
        "sections": {"s": {"material": "m", **section}},
    }


def derived(saved, section, length="mm"):
    [row] = cli("sections", saved(file_of(section, length)), "--format", "csv").rows
    return {key: float(value) for key, value in row.items() if re.fullmatch("[-+.0-9e]+", value)}


def stresses(section, force, moment, *responses):
    """At the tip of a cantilever, where the section forces are these loads."""
    load = {"joint": "B", "force": force, "moment": moment}
    model = one_span([0, 0, 0], [5000, 0, 0], {}, {"A": "fixed"}, [load]) | file_of(section)
    return analyse(model).solve("case").values([response.replace(":", "@AB:100%:") for response in responses])


def meshed(geometry, elements=250):
    section = Section(geometry.create_mesh(geometry.calculate_area() / elements))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    return section


def assert_agrees(ours, section, names=(*PROPERTIES, "zs")):
    iy, iz, _ = section.get_ic()
    theirs = dict(zip(PROPERTIES, (section.get_area(), iy, iz, section.get_j(), section.get_gamma())))
    for name, tolerance in zip(PROPERTIES, TOLERANCES):
        assert name not in names or ours[name] == pytest.approx(theirs[name], rel=tolerance), name
    shear_centre = np.subtract(section.get_sc(), section.get_c()) * [-1, 1]
    gyration = np.sqrt((iy + iz) / section.get_area())
    assert "zs" not in names or [ours["ys"], ours["zs"]] == pytest.approx(shear_centre, abs=0.02 * gyration)


def polygon(left_half, hole=()):
    rings = [[*half, *((-y, z) for y, z in half[::-1])] for half in (left_half, hole) if half]
    return Geometry(Polygon(rings[0], rings[1:]))


GIRDER = {
    "shape": "plate_girder",
    "depth": 1200,
    "web": 14,
    "top_width": 350,
    "top_flange": 22,
    "bottom_width": 550,
    "bottom_flange": 40,
}
GIRDER_OUTLINE = [(275, 0), (275, 40), (7, 40), (7, 1178), (175, 1178), (175, 1200)]
TUB = {
    "shape": "box_girder",
    "width": 4000,
    "depth": 1520,
    "top_width": 2600,
    "bottom_width": 1600,
    "top_flange": 20,
    "bottom_flange": 25,
    "web": 18,
}
LEVEL_WEB = 18 * np.hypot(1, 1 / 3)
PLATES = ("width", "depth", "flange", "web")
SHAPES = {
    "I": ({"shape": "I", **dict(zip(PLATES, (400, 900, 16, 12)))}, lambda: library.i_section(900, 400, 16, 12, 0, 1)),
    "plate girder": (GIRDER, lambda: polygon(GIRDER_OUTLINE)),
    "channel": (
        {"shape": "channel", **dict(zip(PLATES, (100, 300, 12, 8)))},
        lambda: library.channel_section(300, 100, 12, 8, 0, 1),
    ),
    "deep channel": (
        {"shape": "channel", **dict(zip(PLATES, (150, 400, 10, 14)))},
        lambda: library.channel_section(400, 150, 10, 14, 0, 1),
    ),
    "tee": (
        {"shape": "tee", **dict(zip(PLATES, (200, 220, 14, 9)))},
        lambda: library.tee_section(220, 200, 14, 9, 0, 1),
    ),
    "concrete tee": (
        {"shape": "tee", **dict(zip(PLATES, (2000, 1200, 180, 300)))},
        lambda: library.tee_section(1200, 2000, 180, 300, 0, 1),
    ),
    "box": (
        {"shape": "box", **dict(zip(PLATES, (400, 1000, 16, 10)))},
        lambda: polygon([(200, 0), (200, 1000)], [(190, 16), (190, 984)]),
    ),
    "tub": (
        TUB,
        lambda: polygon(
            [(800, 0), (1300, 1500), (2000, 1500), (2000, 1520)],
            [(800 + 25 / 3 - LEVEL_WEB, 25), (1300 - LEVEL_WEB, 1500)],
        ),
    ),
    "UPE200": ({"profile": "UPE 200"}, lambda: library.channel_section(200, 80, 11, 6, 13, 12)),
    "UPE400": ({"profile": "UPE400"}, lambda: library.channel_section(400, 115, 18, 13.5, 18, 12)),
    "HEM300": ({"profile": "HE 300 M"}, lambda: library.i_section(340, 310, 39, 21, 27, 12)),
    "RHS": ({"profile": "RHS 200x100x8"}, lambda: library.rectangular_hollow_section(200, 100, 8, 12, 12, 8)),
    "cold-formed": ({"profile": "CFSHS100x5"}, lambda: library.rectangular_hollow_section(100, 100, 5, 10, 12, 5)),
}
# The manual says how far off these are.
NOT_THIN = {"concrete tee": {"Cw", "zs"}, "RHS": {"Cw"}, "cold-formed": {"Cw"}}


@pytest.mark.parametrize("name", SHAPES)
def test_against_finite_elements(saved, name):
    section, geometry = SHAPES[name]
    assert_agrees(derived(saved, section), meshed(geometry()), {*PROPERTIES, "zs"} - NOT_THIN.get(name, set()))


@pytest.mark.parametrize(
    ("name", "length", "published"),
    [
        ("IPE 300", "cm", (53.81, 8356, 603.8, 20.12, 125.9e3)),
        ("ipe-600", "cm", (156.0, 92080, 3387, 165.4, 2846e3)),
        ("HE 200 A", "cm", (53.83, 3692, 1336, 20.98, 108.0e3)),
        ("HEA200", "cm", (53.83, 3692, 1336, 20.98, 108.0e3)),
        ("HEB 300", "cm", (149.1, 25170, 8563, 185.0, 1688e3)),
        ("HEM200", "cm", (131.3, 10640, 3651, 259.4, 346.3e3)),
        ("UB 457x191x67", "cm", (85.5, 29400, 1450, 37.1, 705e3)),
        ("610 × 229 × 101 UKB", "cm", (129, 75800, 2910, 77.0, 2520e3)),
        ("254x254UC73", "cm", (93.1, 11400, 3910, 57.6, 562e3)),
        ("W14X90", "in", (26.5, 999, 362, 4.06, 16000)),
        ("w 8 x 10", "in", (2.96, 30.8, 2.09, 0.0426, 30.9)),
        ("C10x15.3", "in", (4.48, 67.3, 2.27, 0.209, 45.5)),
        ("HSS8X4X1/2", "in", (9.74, 71.8, 23.6, 61.1)),
        ("HSS5-1/2X5-1/2X1/4", "in", (4.77, 21.7, 21.7, 34.8)),
        ("HSS6.625X0.280", "in", (5.20, 26.4, 26.4, 52.7)),
        ("SHS 100x100x5", "cm", (18.7, 279, 279, 439)),
        ("168.3x5 CHS", "cm", (25.7, 856, 856, 1710)),
    ],
)
def test_against_published_tables(saved, name, length, published):
    ours = derived(saved, {"profile": name}, length)
    for key, value, tolerance in zip(PROPERTIES, published, TOLERANCES):
        assert ours[key] == pytest.approx(value, rel=tolerance), key


def test_every_profile_is_read_and_weighs_what_its_name_says(saved):
    tables = (ROOT / "spacebeam_cli" / "reading" / "blocks").glob("profiles_*.csv")
    names = [name for table in tables for name in re.findall("^([A-Z][^,]*),", table.read_text(), re.M)]
    model = file_of({}, "m") | {"sections": {name: {"material": "m", "profile": name} for name in names}}
    rows = cli("sections", saved(model), "--format", "csv").rows
    assert len(rows) > 600
    for row in rows:
        # AISC's own area for the C3X3.5 is 6% above its name.
        if mass := re.fullmatch("(?!C3X3.5)([UWC]).*[xX]([0-9.]+)", row["section"]):
            named = float(mass[2]) * (1 if mass[1] == "U" else 1.48816)
            assert 7850 * float(row["A"]) == pytest.approx(named, rel=0.03), row["section"]


def test_a_composite_girder(saved):
    slab = {"width": 2400, "depth": 220, "modular_ratio": 7, "haunch": 50, "unit_weight": 0.5}
    ours, concrete = derived(saved, GIRDER | {"slab": slab}), Material("c", 1 / 7, 0, 1, 1, "w")
    steel = polygon([*GIRDER_OUTLINE, (4, 1200), (4, 1250)]).geom
    parts = Geometry(steel, Material("s", 1, 0, 1, 1, "k")) + Geometry(
        polygon([(4, 1250), (1200, 1250), (1200, 1470)]).geom, concrete
    )
    section = meshed(parts, 600)
    iy, iz, _ = section.get_eic()
    for name, value, tolerance in zip(
        PROPERTIES, (section.get_ea(), iy, iz, section.get_ej(), section.get_egamma()), TOLERANCES
    ):
        assert ours[name] == pytest.approx(value, rel=tolerance), name
    centroid, area = section.get_c()[1], 550 * 40 + 350 * 22 + 1138 * 14
    assert ours["zs"] == pytest.approx(section.get_sc()[1] - centroid, rel=0.02)
    assert ours["weight"] == pytest.approx(2 * area + 0.5 * 2400 * 220)
    found = stresses(GIRDER | {"slab": slab}, [0, 0, 0], [0, iy, 0], "sigma:bottom", "sigma:top", "sigma:slab_top")
    assert_close(found, [-centroid, 1200 - centroid, (1470 - centroid) / 7], 0.005)


def test_the_fibres_of_an_i(saved):
    path = saved(file_of({"shape": "I", **dict(zip(PLATES, (200, 400, 20, 10))), "fibres": {"weld": [5, 180]}}))
    rows = {
        row["fibre"]: [float(row[key]) for key in ("y", "z", "omega")]
        for row in cli("sections", path, "--table", "fibres", "--format", "csv").rows
    }
    assert_close(
        [rows[name] for name in ("top_left", "bottom_left", "top", "weld")],
        [[100, 200, -19000], [100, -200, 19000], [0, 200, 0], [5, 180, 0]],
    )


@pytest.mark.parametrize(
    ("section", "geometry", "points"),
    [
        (
            {"shape": "rectangle", "width": 200, "depth": 500},
            lambda: library.rectangular_section(500, 200),
            {"left": (200, 250, 0, 1), "top": (100, 500, -1, 0)},
        ),
        (
            {"shape": "pipe", "diameter": 200, "thickness": 10},
            lambda: library.circular_hollow_section(200, 10, 128),
            {"right": (-100, 0, 0, -1), "top": (0, 100, -1, 0)},
        ),
        (*SHAPES["box"], {"left": (200, 500, 0, 1), "bottom": (0, 0, 1, 0)}),
        (*SHAPES["plate girder"], {"left": (7, 470, 0, 1), "right": (-7, 470, 0, -1)}),
        (*SHAPES["tub"], {"top": (0, 1520, -1, 0), "bottom": (0, 0, 1, 0)}),
    ],
)
def test_shear_stresses(saved, section, geometry, points):
    """Each point is its place, and the direction in which a positive torque shears it."""
    elements, own = meshed(geometry(), 500), derived(saved, section)
    places, directions = np.hsplit(np.array(list(points.values()), float), 2)
    for vy, vz, torque in ((1e3, 0, 0), (0, 1e3, 0), (0, 0, 1e5)):
        # That of a shear force is the mean across the wall, which for a pipe is found half way through it.
        depth = 0.01 if torque else section.get("thickness", 0.02) / 2
        inwards = places + depth * directions @ [[0, 1], [-1, 0]]
        theirs = np.array(elements.get_stress_at_points(inwards.tolist(), vx=vy, vy=vz, mzz=torque))[:, 1:]
        about_centroid = torque + own["ys"] * vz - own["zs"] * vy
        ours = stresses(section, [0, vy, vz], [about_centroid, 0, 0], *(f"tau:{name}" for name in points))
        expected = (theirs * directions).sum(axis=1)
        assert ours == pytest.approx(
            expected, abs=0.04 * max(np.abs(expected).max(), 0.3 * max(vy, vz) / elements.get_area())
        )


def test_the_shear_of_warping_in_a_flange():
    """Where warping is held, each flange carries T/h as a rectangle would."""
    section = file_of({"shape": "I", **dict(zip(PLATES, (200, 400, 20, 10))), "warping": True})
    model = one_span([0, 0, 0], [900, 0, 0], {}, {"A": "fixed"}, [{"joint": "B", "moment": [3800, 0, 0]}]) | section
    found = (
        analyse(model)
        .solve("case")
        .values([f"tau@AB:0:{name}" for name in ("top_left", "top_right_inner", "bottom_left", "left")])
    )
    assert_close(found, 1.5 * 10 / 4000 * np.array([1, -1, 1, 0]))


def test_a_polygon_with_a_hole_is_a_box(saved):
    outline, hole = [[0, 0], [400, 0], [400, 1000], [0, 1000], [0, 0]], [[10, 16], [10, 984], [390, 984], [390, 16]]
    ours, box = derived(saved, {"outline": outline, "holes": [hole]}), derived(saved, SHAPES["box"][0])
    for name, tolerance in zip(PROPERTIES, (1e-12, 1e-12, 1e-12, 0.03, 0.03)):
        assert ours[name] == pytest.approx(box[name], rel=tolerance)
    assert (ours["ys"], ours["zs"]) == (0, 0)


def test_a_polygon_has_the_shear_centre_and_the_omega_of_a_channel(saved):
    half = [[0, 150], [-100, 150], [-100, 146], [-3, 146]]
    sections = (
        {"shape": "polygon", "outline": half + [[y, -z] for y, z in half[::-1]]},
        {"shape": "channel", **dict(zip(PLATES, (100, 300, 4, 3)))},
    )
    assert_close(*(derived(saved, section)["ys"] for section in sections), 0.005)
    ours, channel = (
        {
            row["fibre"]: float(row["omega"])
            for row in cli("sections", saved(file_of(one)), "--table", "fibres", "--format", "csv").rows
        }
        for one in sections
    )
    names = ("top_left", "top_right", "bottom_left", "bottom_right")
    assert_close([ours[name] for name in names], [channel[name] for name in names], 0.04)


def test_an_angle_bends_about_its_principal_axes():
    outline = [[0, 0], [100, 0], [100, 10], [10, 10], [10, 150], [0, 150]]
    elements = meshed(Geometry(Polygon(outline)))
    (iy, iz, iyz), corners = elements.get_ic(), np.array([[100, 0], [0, 0], [10, 150]]) - elements.get_c()
    model = one_span([0, 0, 0], [2000, 0, 0], {}, {"A": "fixed"}, [{"joint": "B", "moment": [0, 7, 3]}]) | file_of(
        {"outline": outline}
    )
    along_y, along_z = np.linalg.solve([[iyz, iy], [-iz, -iyz]], [7, 3])
    result = analyse(model).solve("case")
    assert_close(result.values(["ry@B", "rz@B"]), [2000 * along_z, -2000 * along_y])
    assert_close(
        result.values([f"sigma@AB:5:{name}" for name in ("bottom_left", "bottom_right", "top_left")]),
        corners @ [along_y, along_z],
    )


def test_a_polygon_is_meshed_once_and_needs_its_extra(saved, monkeypatch, tmp_path):
    monkeypatch.setenv("SPACEBEAM_CACHE", str(tmp_path / "cache"))
    triangle = {"outline": [[0, 0], [60, 0], [30, 30 * 3**0.5]]}
    first = derived(saved, triangle)
    assert first["J"] == pytest.approx(3**0.5 * 60**4 / 80, rel=1e-4)
    monkeypatch.setattr(polygons, "find_spec", lambda name: None)
    assert derived(saved, triangle) == first
    next((tmp_path / "cache").iterdir()).write_text("[1, 2")
    assert 'pip install ".[polygons]"' in cli("sections", saved(file_of(triangle))).err


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ({"profile": "IPE310"}, "write one of IPE80, IPE100"),
        ({"profile": "W14X91"}, "W14X873"),
        ({"profile": "XYZ"}, "write one of the series"),
        ({"profile": "RHS200x8"}, "as in RHS200x100x8"),
        ({"profile": "HSS8X4X1/0"}, "cannot be read"),
        ({"profile": "IPE300", "depth": 3}, "not both"),
        ({"profile": "UPE200", "slab": {"width": 1, "depth": 1, "modular_ratio": 7}}, "a `slab` goes on"),
        ({"shape": "rectangle", "width": 1, "depth": 2, "warping": True}, "add `Cw`"),
        (TUB | {"top_width": 5000}, "more than the `width`"),
        (GIRDER | {"top_flange": 1190}, "too thick for the depth"),
        ({"outline": [[0, 0], [1, 1], [2, 2]]}, "encloses nothing"),
        ({"outline": [[0, 0], [4, 3], [4, 0], [0, 1]]}, "crosses itself"),
        ({"outline": [[0, 0], [9, 0], [0, 9]], "holes": [[[20, 0], [21, 0], [20, 1]]]}, "a hole is not inside"),
    ],
)
def test_a_fault_gets_its_cure(saved, section, words):
    done = cli("sections", saved(file_of(section)))
    assert done.status == 2
    assert words in done.err


def test_a_round_section_does_not_warp_and_has_its_worst_fibre():
    model = one_span([0, 0, 0], [1, 0, 0], {}, {"A": "fixed"}, [{"joint": "B", "moment": [5, 3, 4]}])
    analysis = analyse(model | file_of({"shape": "circle", "diameter": 2, "warping": True}))
    assert_close(analysis.solve("case").values(["B@AB:0", "Tsv@AB:0", "tau@AB:0:top"]), [0, 5, 10 / pi])
    assert analysis.envelope("case", ["sigma@AB:0"]).max == pytest.approx(20 / pi, rel=0.009)
