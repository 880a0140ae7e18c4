from math import atan, cos, log, pi, sin, sqrt, tan

import numpy as np
import pytest
from support import analyse, assert_close, beam, cli, one_span

FIXED = {"A": "fixed"}
DOWN = [0, 0, -1]
TIP = [{"joint": "B", "force": DOWN}]


def values(model, *responses):
    return analyse(model).solve("case").values(responses)


def holds(model, **expected):
    """Each keyword is a response, with _ for @ and :."""
    for name, value in expected.items():
        response = name.replace("_", "@", 1).replace("_", ":") + "%" * (name.count("_") == 2)
        assert values(model, response)[0] == pytest.approx(value, rel=1e-9, abs=1e-13), response


def test_quarter_circle_cantilever():
    r, ei, gj = 3, 2, 0.7
    model = one_span([r, 0, 0], [0, r, 0], {"EI": ei, "GJ": gj}, FIXED, TIP, center=[0, 0])
    holds(model, uz_B=-(r**3) * (pi / 4 / ei + (3 * pi / 4 - 2) / gj), My_AB_0=r, T_AB_0=-r)


@pytest.mark.parametrize("count", [3, 4, 6, 40])
def test_uniformly_loaded_ring_on_equal_supports(count):
    r, half = 5, pi / count
    model = {
        "sections": {"s": {"EI": 3, "GJ": 1}},
        "joints": {f"J{i}": {"radius": r, "angle": 360 * i / count} for i in range(count)},
        "supports": {f"J{i}": "pinned" for i in range(count)},
        "spans": {
            f"S{i}": {"from": f"J{i}", "to": f"J{(i + 1) % count}", "section": "s", "center": [0, 0]}
            for i in range(count)
        },
        "loads": {"case": [{"span": "all", "line": DOWN}]},
    }
    holds(model, My_S0_0=r**2 * (1 - half / tan(half)), My_S1_50=r**2 * (1 - half / sin(half)), Fz_J2=2 * half * r)


@pytest.mark.parametrize("turns", [1, 6, 2.5, -3.25])
def test_helical_spring(turns):
    r, height, ei, gj, ea, ga = 0.4, 1.5, 2.0, 1.3, 90.0, 30.0
    sweep = 2 * pi * turns
    end = [r * cos(sweep), r * sin(sweep), height]
    section = {"EI": ei, "GJ": gj, "EA": ea, "GAy": ga, "GAz": ga}
    model = one_span(
        [r, 0, 0], end, section, FIXED, [{"joint": "axis", "force": DOWN}], center=[0, 0], sweep=360 * turns
    )
    model["joints"]["axis"] = [0, 0, height]
    model["spans"]["arm"] = {"from": "B", "to": "axis", "section": "rigid"}
    pitch, length = atan(height / (r * abs(sweep))), sqrt(height**2 + (r * sweep) ** 2)
    s2, c2 = sin(pitch) ** 2, cos(pitch) ** 2
    holds(model, uz_axis=-length * (r**2 * (c2 / gj + s2 / ei) + s2 / ea + c2 / ga))


def rectangles(stations, **depths):
    model = one_span([0, 0, 0], [4, 0, 0], {}, FIXED, TIP) | {
        "plane": "XZ",
        "materials": {"m": {"E": 12, "unit_weight": 3}},
    }
    model["sections"] = {
        name: {"material": "m", "shape": "rectangle", "width": 1, "depth": d} for name, d in depths.items()
    }
    model["spans"]["AB"]["section"] = stations
    return model


@pytest.mark.parametrize("ratio", [1.5, 3, 50, 1000])
def test_tapered_cantilever(ratio):
    model = rectangles([[0, "root"], ["100%", "tip"]], root=ratio, tip=1)
    holds(model, uz_B=-((4 / (ratio - 1)) ** 3) * (log(ratio) + 2 / ratio - 1 / (2 * ratio**2) - 1.5))


@pytest.mark.parametrize("order", [("root", "tip"), ("tip", "root")])
def test_a_parabolic_haunch_is_flat_at_its_shallow_end(order):
    model = rectangles([[0, order[0]], ["100%", order[1], "parabolic"]], root=2, tip=1)
    model["loads"] = {"case": [{"joint": "B", "moment": [0, 1, 0]}, {"self_weight": 0}]}
    holds(model, ry_B=4 * (1 / 4 + 3 * pi / 32))  # the integral of (1 + t²)⁻³
    model["loads"] = {"case": [{"self_weight": 1}]}
    holds(model, Fz_A=3 * 4 * (1 + 1 / 3))


def test_stepped_cantilever():
    model = rectangles([[0, "root"], [1, "root"], [1, "tip"], ["100%", "tip"]], root=2, tip=1)
    holds(model, uz_B=-(3**3 / 3 + (4**3 - 3**3) / 3 / 8))


def test_shear_flexible_propped_cantilever():
    length, ei, ga = 3, 5, 4
    model = beam(
        [length], {"A": "fixed", "B": "roller"}, {"EI": ei, "GAz": ga}, loads={"case": [{"span": "AB", "line": DOWN}]}
    )
    holds(model, Fz_B=(length**4 / 8 / ei + length**2 / 2 / ga) / (length**3 / 3 / ei + length / ga))


@pytest.mark.parametrize(
    ("load", "thrust"),
    [
        ({"force": DOWN, "at": "50%"}, 1 / pi),
        ({"line": DOWN, "projected": True}, 4 * 5 / (3 * pi)),
        ({"line": DOWN}, 5 / 2),
    ],
)
def test_two_hinged_semicircular_arch(load, thrust):
    model = one_span(
        [0, 0, 0], [10, 0, 0], {"EI": 1}, {"A": "pinned", "B": "pinned"}, [{"span": "AB", **load}], through=[5, 0, 5]
    )
    holds(model | {"plane": "XZ"}, Fx_A=thrust)


def test_a_projected_load_counts_both_layers_of_a_horseshoe():
    model = one_span(
        [-3, 0, -4], [3, 0, -4], {"EI": 1}, FIXED, [{"span": "AB", "line": DOWN, "projected": True}], through=[0, 0, 5]
    )
    holds(model | {"plane": "XZ"}, Fz_A=10 + 2 * 2)


@pytest.mark.parametrize("spans", [1e2, 1e4, 1e6, 1e8])
@pytest.mark.parametrize("key", ["center", "through"])
def test_an_arc_tends_to_the_straight_span_without_losing_digits(spans, key):
    r, angle = spans, 2 * np.arcsin(0.5 / spans)
    curve = {"center": [0.5, r * cos(angle / 2)], "through": [0.5, -2 * r * sin(angle / 4) ** 2, 0]}
    model = one_span([0, 0, 0], [1, 0, 0], {"EI": 2, "GJ": 1, "EA": 50}, FIXED, TIP, **{key: curve[key]})
    # The series of r³∫(sin²/EI + (1 − cos)²/GJ).
    deflection = r**3 * ((angle**3 / 3 - angle**5 / 15 + 2 * angle**7 / 315) / 2 + angle**5 / 20 - angle**7 / 168)
    assert values(model, "uz@B")[0] == pytest.approx(-deflection, rel=1e-12)
    assert values(model, "T@AB:0")[0] == pytest.approx(-2 * r * sin(angle / 2) ** 2, abs=1e-15)


def test_hinges_between_fixed_supports():
    loads = [{"span": "AB", "force": [0, 0, -100], "at": 2}]
    release = {"start": ["My", "Mz"], "end": ["My", "Mz"]}
    model = one_span([0, 0, 0], [10, 0, 0], {"EI": 1, "GJ": 1}, {"A": "fixed", "B": "fixed"}, loads, release=release)
    holds(model, Fz_A=80, Fz_B=20, My_A=0, uz_AB_20=-100 * 2**2 * 8**2 / 30)


def test_couple_at_midspan_and_both_sides_of_its_jump(saved):
    model = beam([5], loads={"case": [{"span": "AB", "moment": [0, 10, 0], "at": "50%"}]})
    holds(model, Fz_A=-2, Fz_B=2, My_AB_50=-5)
    rows = cli("solve", saved(model), "--table", "forces", "--divisions", 2, "--format", "csv").rows
    assert [(row["x"], row["My"]) for row in rows] == [("0", "0"), ("2.5", "5"), ("2.5", "-5"), ("5", "0")]


def test_a_load_at_a_spans_end_lies_outside_its_sections():
    model = beam([4], loads={"case": [{"span": "AB", "force": DOWN, "at": at} for at in (0, "100%")]})
    holds(model, Fz_A=1, Fz_B=1, Vz_AB_0=0, Vz_AB_100=0)
    lines = analyse(model).influence(["Vz@AB:0", "Vz@AB:50%", "Vz@AB:100%"], divisions=2).values[0]
    assert_close(lines, [[-1, -0.5, 0], [0, 0.5, 0], [0, 0.5, 1]])


def test_elastic_connection_and_spring_support():
    model = beam([6], {"A": "fixed", "B": "roller"}, {"EI": 4}, loads={"case": [{"span": "AB", "line": DOWN}]})
    model["spans"]["AB"]["connection"] = {"start": {"My": 3}}
    holds(model, My_AB_0=6**2 / 8 / (1 + 3 * 4 / (3 * 6)))
    model = beam(
        [6],
        {"A": "fixed", "B": {"springs": {"uz": 0.1}}},
        {"EI": 4},
        loads={"case": [{"joint": "B", "settlement": {"uz": -1}}]},
    )
    holds(model, Fz_B=-1 / (6**3 / 12 + 10))


def test_inclined_roller():
    supports = {"A": "pinned", "B": {"fix": ["uz"], "axes": {"x": [cos(0.5), 0, sin(0.5)]}}}
    holds(beam([4], supports, loads={"case": [{"span": "AB", "line": DOWN}]}), Fz_B=2, Fx_B=-2 * tan(0.5))


def test_imposed_strains_in_a_fixed_beam():
    section = {"EIy": 7, "EIz": 3, "GJ": 1, "EA": 50, "alpha": 0.01}
    loads = [{"span": "AB", "temperature": 20, "gradient_z": 4, "gradient_y": 5, "misfit": 0.3}]
    model = one_span([0, 0, 0], [6, 0, 0], section, {"A": "fixed", "B": "fixed"}, loads)
    holds(model, N_AB_30=-50 * (0.2 + 0.05), My_AB_30=-7 * 0.04, Mz_AB_30=3 * 0.05, uz_AB_30=0)
    holds(model | {"supports": FIXED}, ux_B=1.5, uz_B=-0.04 * 18, uy_B=-0.05 * 18, My_A=0)


def test_true_extremes_are_found_between_stations(saved):
    model = beam([9], loads={"case": [{"span": "AB", "line": [0, 0, 0], "line_end": DOWN}]})
    rows = {row["component"]: row for row in cli("solve", saved(model), "--table", "extremes", "--format", "csv").rows}
    assert_close([float(rows["My"][key]) for key in ("min", "x_min")], [-81 / (9 * sqrt(3)), 9 / sqrt(3)])
    x = sqrt(1 - sqrt(8 / 15))
    assert float(rows["uz"]["x_min"]) == pytest.approx(9 * x, rel=1e-9)
    assert float(rows["uz"]["min"]) == pytest.approx(-(9**4) * x * (7 - 10 * x**2 + 3 * x**4) / 360, rel=1e-9)


def test_influence_areas(saved):
    rows = cli("influence", saved(beam([10, 10])), "--areas", "--response", "Vz@AB:50%", "--format", "csv").rows
    inside = 10 * (5 / 32 - 1 / 256)  # of the reaction's line, 1 − 5t/4 + t³/4, taken from 1 up to mid-span
    expected = [[inside, inside - 10 * (1 / 2 - 1 / 16) - 2 * inside + 5], [10 / 16, 0]]
    assert_close([[float(row["positive"]), float(row["negative"])] for row in rows], expected)


@pytest.mark.parametrize(
    ("shape", "area", "iy", "iz", "j", "digits"),
    [
        # J of rectangles: Saint-Venant's tabulated coefficients, 0.1406 and 0.229.
        ({"shape": "rectangle", "width": 2, "depth": 2}, 4, 16 / 12, 16 / 12, 0.1406 * 16, 2e-4),
        ({"shape": "rectangle", "width": 1, "depth": 2}, 2, 8 / 12, 2 / 12, 0.229 * 2, 2e-3),
        ({"shape": "circle", "diameter": 2}, pi, pi / 4, pi / 4, pi / 2, 1e-12),
        ({"shape": "pipe", "diameter": 4, "thickness": 1}, 3 * pi, 15 * pi / 4, 15 * pi / 4, 15 * pi / 2, 1e-12),
        ({"shape": "box", "width": 5, "depth": 8, "flange": 2, "web": 1}, 28, 2368 / 12, 892 / 12, 144, 1e-12),
        ({"shape": "I", "width": 5, "depth": 8, "flange": 2, "web": 1, "Iz": 9}, 24, 2304 / 12, 9, 28, 1e-12),
    ],
)
def test_shapes(shape, area, iy, iz, j, digits):
    loads = [{"joint": "B", "force": [1, 0, 0], "moment": [1, 1, 1]}]
    model = one_span([0, 0, 0], [1, 0, 0], {"material": "m", **shape}, FIXED, loads) | {
        "materials": {"m": {"E": 1, "G": 1}}
    }
    holds(model, ux_B=1 / area, ry_B=1 / iy, rz_B=1 / iz)
    assert 1 / values(model, "rx@B")[0] == pytest.approx(j, rel=digits)


def test_combinations(saved):
    loads = {"dead": [{"span": "AB", "line": DOWN}], "wind": [{"span": "AB", "line": [0, 0, 3]}]}
    model = beam(
        [4], loads=loads, combinations={"sum": {"dead": 2, "wind": 0.5}, "worst": {"dead": [1, 1.35], "wind": [0, 1.5]}}
    )
    rows = cli("solve", saved(model), "--response", "Fz@A", "--format", "csv").rows
    assert {row["case"]: float(row["value"]) for row in rows} == {
        "dead": 2,
        "wind": -6,
        "sum": 1,
        "worst:max": 2.7,
        "worst:min": -7,
    }
