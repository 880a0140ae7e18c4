"""Alignments and parabolas, against closed forms."""

from math import asinh, cos, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import fresnel
from support import FORCES, MOVEMENTS, analyse, assert_close, cli, one_span

import spacebeam_cli as sb

SECTION = {"EIy": 900, "EIz": 2000, "GJ": 300, "EA": 1e4}


def on_road(road, first, last, loads=(), supports=None):
    joints = {
        name: {"alignment": "road", "at": at, "offset": offset} for name, (at, *offset) in zip("AB", (first, last))
    }
    model = one_span([], [], SECTION, supports or {"A": "fixed"}, list(loads), along="road")
    return model | {"alignments": {"road": road}, "joints": joints}


@pytest.mark.parametrize(("length", "radius"), [(50, 150), (120, -40), (300, 20)])
def test_a_clothoid_by_fresnels_integrals(length, radius):
    road = {"start": [5e5, 6e6], "heading": 30, "station": 1200, "plan": [{"clothoid": length, "radius": radius}]}
    loads = [{"joint": "B", "force": [0, 0, 1]}]
    model, scale = on_road(road, (1200, 0, 0), (1200 + length, 0, 0), loads), sqrt(pi * abs(radius) * length)

    def point(s):
        y, x = scale * np.array(fresnel(s / scale)) * [np.sign(radius), 1]
        return np.array([x * cos(pi / 6) - y * sin(pi / 6), x * sin(pi / 6) + y * cos(pi / 6)])

    assert_close(np.subtract(sb.load_model(model).joints[1].point[:2], [5e5, 6e6]), point(length))
    # The moment of a unit load at the tip measures the arm from each section.
    result, distances = analyse(model).solve("case"), np.linspace(0, length, 8)
    arms = [result.values([f"My@AB:{s}:global", f"Mx@AB:{s}:global"]) * [-1, 1] for s in distances]
    assert_close(arms, [point(length) - point(s) for s in distances], 1e-12)

    def energy(s):
        (x, y), angle = point(length) - point(s), pi / 6 + s**2 / (2 * radius * length)
        return (y * cos(angle) - x * sin(angle)) ** 2 / 300 + (x * cos(angle) + y * sin(angle)) ** 2 / 900

    assert result.value("uz@B") == pytest.approx(quad(energy, 0, length, epsrel=1e-13, limit=200)[0], rel=1e-11)


def test_a_transition_back_to_straight_is_the_mirror_image():
    plan = [{"clothoid": 40, "radius": 60}, {"arc": 25, "radius": 60}, {"clothoid": 40}, {"line": 10}]
    model = on_road({"plan": plan}, (0, 0, 0), (105, 0, 0))
    x, y, _ = sb.load_model(model).joints[1].point
    assert np.arctan2(y, x) == pytest.approx((40 + 25) / 60 / 2, abs=1e-13)


@pytest.mark.parametrize("order", [1, -1])
def test_an_arc_on_a_grade_is_a_helix(order):
    road = {
        "start": [30, 0],
        "heading": 90,
        "plan": [{"arc": 15, "radius": 30}, {"arc": 45, "radius": 30}],
        "profile": [[0, 0], [60, 6]],
    }
    loads = [{"span": "AB", "line": [1, 2, -3], "axes": "local"}]
    ends = [(0, -2, 1), (60, -2, 1)][::order]
    helix = one_span(
        *[(32, 0, 1), (32 * cos(2), 32 * sin(2), 7)][::order], SECTION, {"A": "fixed"}, loads, center=[0, 0]
    )
    nearly = road | {"profile": [[0, 0], [30, 3 + 1e-12, 20], [60, 6]]}
    for names in (FORCES, MOVEMENTS):
        responses = [f"{name}@AB:37%" for name in names]
        for one in (road, nearly):
            assert_close(
                *(analyse(model).solve("case").values(responses) for model in (on_road(one, *ends, loads), helix))
            )


def test_varying_offsets_and_a_kink_in_the_profile_meet_both_joints():
    road = {"plan": [{"line": 10}, {"arc": 20, "radius": -25}], "profile": [[0, 0], [8, 1], [20, 0, 12], [30, 2]]}
    model = on_road(road, (28, 3, -1), (1, -2, 0.5), [{"joint": "B", "force": [1, 2, 3]}])
    a, b = (np.array(joint.point) for joint in sb.load_model(model).joints)
    assert_close(b, [1, -2, 0.625], 1e-14)
    assert_close(analyse(model).solve("case").values(["Mx@A", "My@A", "Mz@A"]), np.cross(a - b, [1, 2, 3]), 1e-12)


def test_a_vertical_curve_and_the_stations_of_a_table(saved):
    road = {"station": 100, "plan": [{"line": 80}], "profile": [[100, 0], [140, 8, 80], [180, 0]]}
    loads, supports = [{"span": "AB", "line": [0, 0, -2], "projected": True}], {"A": "fixed", "B": "pinned"}
    model = on_road(road, (100, 0, 0), (180, 0, 0), loads, supports) | {"sections": {"s": {"EI": 1, "GJ": 1}}}
    model["moving"] = {"crowd": {"uniform": 1}}
    rows = cli("solve", saved(model), "--table", "forces", "--divisions", 4, "--format", "csv").rows
    for row in rows:
        slope = (140 - float(row["station"])) / 200
        from_crown = 100 * (slope * sqrt(1 + slope**2) + asinh(slope))
        assert float(row["x"]) + from_crown == pytest.approx(float(rows[2]["x"]), abs=1e-6)
        assert float(row["N"]) == pytest.approx(-2 * 80**2 / (8 * 4) * sqrt(1 + slope**2))
    assert cli("envelope", saved(model), "--divisions", 2, "--format", "csv").rows[12]["station"] == "140"
    assert cli("solve", saved(model), "--table", "extremes", "--format", "csv").rows[0]["station_max"] == "140"


@pytest.mark.parametrize(("rise", "right"), [(8, 0), (3, 5), (-6, 2), (60, 0), (0.5, 0)])
@pytest.mark.parametrize("support", ["pinned", "fixed"])
def test_a_parabolic_arch_has_no_moment_under_a_load_uniform_in_plan(rise, right, support):
    loads = [{"span": "AB", "line": [0, 0, -3], "projected": True}]
    through = [10, 0, right / 4 + 0.75 * rise]
    model = one_span(
        [0, 0, 0], [40, 0, right], {"EI": 1}, dict.fromkeys("AB", support), loads, curve="parabola", through=through
    )
    result = analyse(model | {"plane": "XZ"}).solve("case")
    assert result.value("Fx@A") == pytest.approx(3 * 40**2 / (8 * rise), rel=1e-11)
    assert np.abs(result.values([f"My@AB:{at}%" for at in range(0, 101, 5)])).max() < 1e-11 * 3 * 40**2 / 8


def test_the_twist_of_a_quarter_circle_is_local(saved):
    model = one_span([5, 0, 0], [0, 5, 0], SECTION, {"A": "fixed"}, [{"joint": "B", "force": [0, 0, 1]}], center=[0, 0])
    twist = 25 * ((1 - pi / 4) / 300 - pi / 4 / 900)
    assert analyse(model).solve("case").value("rx@AB:100%:local") == pytest.approx(twist)
    dense = (
        analyse(model)
        .solve("case")
        .values(
            [f"{name}@AB:{at / 10}%:{axes}" for name, axes in (("rx", "local"), ("Mx", "global")) for at in range(1001)]
        )
    )
    checks = [{"response": response, "max": 1e9} for response in ("rx@AB:local", "Mx@AB:all:global")]
    rows = cli("check", saved(model | {"checks": checks}), "--format", "csv").rows
    assert_close([float(row["value"]) for row in rows], dense.reshape(2, -1).max(axis=1), 1e-6)


def test_level_axes_carry_no_sideways_force():
    road = {"plan": [{"line": 50}], "heading": 40, "profile": [[0, 0], [50, 10]]}
    for axes in ({"axes": "road"}, {"axes": "AB", "level": True}):
        supports = {"A": {"fix": ["ux", "uy", "uz", "rx"], **axes}, "B": {"fix": ["uy", "uz"], **axes}}
        loads = [{"span": "AB", "at": "50%", "force": [4 * -sin(radians(40)), 4 * cos(radians(40)), -10]}]
        result = analyse(on_road(road, (0, 0, 0), (50, 0, 0), loads, supports)).solve("case")
        assert_close(result.values(["Fx@A:local", "Fy@B:local", "Fz@B:local", "Fz@B"]), [0, -2, 5, 5])
