"""Buckling, second order and modes, against closed forms, with one span for a member."""

import generators as g
import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jv
from support import SAMPLES, analyse, asking, assert_close, cli, one_span

UNITS, G = {"units": {"force": "N", "length": "m"}}, 9.80665
SLIDING = {"fix": ["uz", "ry"]}
FORKS = {"A": {"fix": ["ux", "uy", "uz", "rx"]}, "B": {"fix": ["uy", "uz", "rx"]}}
PUSH = [{"joint": "B", "force": [-1, 0, 0]}]


def plane(supports, loads, **section):
    return (
        one_span([0, 0, 0], [5, 0, 0], {"EI": 7, "weight": G * 2} | section, supports, loads) | UNITS | {"plane": "XZ"}
    )


def factors(model, count=1):
    return analyse(model).buckling("case", count).factors


def assert_each_close(actual, expected, tolerance=1e-8):
    np.testing.assert_allclose(actual, expected, rtol=tolerance)


@pytest.mark.parametrize(
    ("supports", "roots"),
    [
        ({"A": "pinned", "B": "roller"}, np.pi * np.arange(1, 6)),
        ({"A": "fixed"}, np.pi * np.array([0.5, 1.5])),
        ({"A": "fixed", "B": "roller"}, [brentq(lambda x: np.tan(x) - x, 4, 4.6)]),
        ({"A": "fixed", "B": SLIDING}, [2 * np.pi]),
    ],
)
def test_eulers_columns(supports, roots, either_algebra):
    assert_each_close(factors(plane(supports, PUSH), len(roots)), 7 * np.square(roots) / 25)


def test_engessers_column_and_greenhills():
    euler = 7 * np.pi**2 / 25
    assert_each_close(
        factors(plane({"A": "pinned", "B": "roller"}, PUSH, GAz=9, EA=50)), [euler / (1 + euler / 9) * 1], 1e-8
    )
    assert_each_close(factors(plane({"A": "fixed"}, [{"span": "AB", "line": [-1, 0, 0]}])), [7.837347439 * 7 / 125])


I_BEAM = {"EA": 4e4, "EIy": 9000, "EIz": 600, "GJ": 8, "ECw": 12}


def on_forks(loads, **section):
    return one_span([0, 0, 0], [5, 0, 0], I_BEAM | section, FORKS, loads)


def test_torsional_and_flexural_torsional_buckling():
    lateral, twisting, gyration = 600 * np.pi**2 / 25, 8 + 12 * np.pi**2 / 25, 9600 / 4e4
    assert_each_close(factors(on_forks(PUSH)), [twisting / gyration])
    coupled = np.roots([gyration, -(lateral * (gyration + 0.04) + twisting), lateral * twisting]).min()
    assert_each_close(factors(on_forks(PUSH, shear_center=[0, 0.2], wagner=[0, 0])), [coupled])


@pytest.mark.parametrize("beta", [0, -0.3, 0.3])
def test_a_uniform_moment_on_an_i(beta):
    sagging = [{"joint": "A", "moment": [0, 1, 0]}, {"joint": "B", "moment": [0, -1, 0]}]
    lateral, twisting = 600 * np.pi**2 / 25, 8 + 12 * np.pi**2 / 25
    expected = lateral * (-beta / 2 + np.sqrt(beta**2 / 4 + twisting / lateral))
    assert_each_close(factors(on_forks(sagging, shear_center=[0, -beta / 2], wagner=[0, beta])), [expected])


def test_a_shape_supplies_the_constant_for_unequal_flanges(saved):
    """By thin plates: the wide flange is on top, where sagging compresses it."""
    sizes = {
        "depth": 1.0,
        "web": 0.004,
        "top_width": 0.5,
        "top_flange": 0.01,
        "bottom_width": 0.2,
        "bottom_flange": 0.01,
    }
    model = on_forks([{"joint": "A", "moment": [0, 1, 0]}, {"joint": "B", "moment": [0, -1, 0]}])
    model |= {
        "materials": {"m": {"E": 2e8, "nu": 0.3}},
        "sections": {"s": {"material": "m", "shape": "plate_girder", "warping": True, **sizes}},
    }
    [row] = cli("sections", saved(model), "--format", "csv").rows
    iy, iz, torsion, cw, zs = (float(row[key]) for key in ("Iy", "Iz", "J", "Cw", "zs"))
    z = (np.arange(10**5) + 0.5) / 10**5
    widths = np.where(z < 0.01, 0.2, np.where(z > 0.99, 0.5, 0.004))
    z -= np.average(z, weights=widths)
    beta, lateral = np.mean(z * (z**2 * widths + widths**3 / 12)) / iy - 2 * zs, 2e8 * iz * np.pi**2 / 25
    twisting = 2e8 * (torsion / 2.6 + cw * np.pi**2 / 25)
    assert_each_close(factors(model), [lateral * (-beta / 2 + np.sqrt(beta**2 / 4 + twisting / lateral))])
    unsure = analyse(on_forks(PUSH, shear_center=[0, 0.2]))
    unsure.buckling("case")
    assert "add `wagner" in unsure.warnings[0]


@pytest.mark.parametrize("height", [0, 0.05, -0.05])
def test_the_height_of_the_load(height):
    """A narrow beam twists as √x·J¼(k·x²/2), with k = P/2√(EI·GJ), and at midspan 2·GJ·φ′ = P·a·φ."""

    def unbalanced(load):
        k = load / (2 * np.sqrt(4800))
        return 16 * k * 2.5 * jv(-0.75, k * 2.5**2 / 2) - load * height * jv(0.25, k * 2.5**2 / 2)

    loads = [{"span": "AB", "at": "50%", "force": [0, 0, -1], "offset": [0, height]}]
    model = one_span([0, 0, 0], [5, 0, 0], {"EIy": 1e9, "EIz": 600, "GJ": 8}, FORKS, loads)
    assert_each_close(factors(model), [brentq(unbalanced, 20, 70, xtol=1e-13)])


def test_a_narrow_cantilever():
    """Timoshenko and Gere's 4.013·√(EI·GJ)/L²."""
    narrow = {"EIy": 1e9, "EIz": 600, "GJ": 8}
    tip = factors(one_span([0, 0, 0], [5, 0, 0], narrow, {"A": "fixed"}, [{"joint": "B", "force": [0, 0, -1]}]))[0]
    assert tip * 25 / np.sqrt(4800) == pytest.approx(4.013, abs=5e-4)


def test_a_curved_beam_under_a_uniform_moment():
    """Timoshenko and Gere's, in either sense: the roots of (M − EI/R)·(M − GJ/R) = EI·GJ·(π/L)²."""
    supports = {joint: FORKS[joint] | {"axes": "AB"} for joint in FORKS}
    found = []
    for sense in (1, -1):
        loads = [{"joint": "A", "moment": [0, sense, 0]}, {"joint": "B", "moment": [0, -sense, 0]}]
        found += [
            factors(
                one_span([-3, 0, 4], [3, 0, 4], {"EIy": 90, "EIz": 6, "GJ": 4}, supports, loads, through=[0, 0, 5])
            )[0]
        ]
    roots = np.roots([1, -2, 24 / 25 - 24 * (np.pi / (10 * np.arcsin(0.6))) ** 2])
    assert_each_close(sorted(found), sorted(np.abs(roots)))


@pytest.mark.parametrize("axial", [-2.5, -0.3, 4, 3000, 20000])
def test_a_beam_column(axial, either_algebra):
    loads = [{"joint": "B", "force": [axial, 0, 0]}, {"span": "AB", "line": [0, 0, -1]}]
    model = plane({"A": "pinned", "B": "roller"}, loads) | {"combinations": {"bent": {"case": 1, "second_order": True}}}
    k = np.sqrt(complex(-axial / 7))
    moment = ((1 / np.cos(2.5 * k) - 1) / k**2).real
    found = analyse(model).solve("bent").values(["My@AB:50%", "uz@AB:50%", "Vz@AB:0"])
    assert_each_close(found, [-moment, (moment - 25 / 8) / axial, -2.5])


def test_a_stress_uses_the_turned_section():
    """At the tip of a cantilever the force is still vertical, and the section is not."""
    section = {"material": "m", "A": 2, "Iy": 7, "fibres": {"middle": [0, 0]}}
    model = plane({"A": "fixed"}, [{"joint": "B", "force": [0, 0, -0.01]}]) | {
        "sections": {"s": section},
        "materials": {"m": {"E": 1}},
    }
    result = analyse(model | {"combinations": {"bent": {"case": 1, "second_order": True}}}).solve("bent")
    assert_close(result.values(["N@AB:5", "sigma@AB:5:middle"]), [0, 0.01 * result.value("ry@B") / 2])


def test_past_the_first_factor_and_none(saved):
    done = cli("solve", saved(plane({"A": "fixed"}, PUSH)), "--second-order")
    assert (done.status, "it buckles at 0.6909 times case case" in done.err) == (3, True)
    pulled = plane({"A": "fixed"}, [{"joint": "B", "force": [1, 0, 1]}]) | {
        "checks": [{"response": "buckling", "case": "case", "min": 10}]
    }
    assert "cannot buckle" in cli("buckling", saved(pulled)).out
    assert cli("check", saved(pulled), "--format", "json").json["tables"]["checks"][0]["result"] == "ok"


ENDS = {
    "pinned": ({"A": "pinned", "B": "roller"}, np.sin, 1),
    "cantilever": ({"A": "fixed"}, lambda x: np.cos(x) + 1 / np.cosh(x), 0.55),
    "fixed": ({"A": "fixed", "B": "fixed"}, lambda x: np.cos(x) - 1 / np.cosh(x), 1.5),
    "propped": ({"A": "fixed", "B": "roller"}, lambda x: np.sin(x) - np.cos(x) * np.tanh(x), 1.25),
}


@pytest.mark.parametrize("ends", ENDS)
def test_five_frequencies_of_a_beam(ends, either_algebra):
    supports, equation, first = ENDS[ends]
    roots = np.array(
        [brentq(equation, np.pi * (first + n - 0.2), np.pi * (first + n + 0.2), xtol=1e-14) for n in range(5)]
    )
    assert_each_close(
        analyse(plane(supports, [])).modes(count=5).frequencies, roots**2 / 25 * np.sqrt(3.5) / (2 * np.pi)
    )


def test_the_shapes_and_shares_of_a_simple_beam():
    found = analyse(plane({"A": "pinned", "B": "roller"}, [])).modes(count=3)
    assert_close(found.mass_shares, [[0, 0, 8 / np.pi**2], [0, 0, 0], [0, 0, 8 / 9 / np.pi**2]], 1e-8)
    shape = found.shape(1, ["uz@AB:25%", "uz@AB:1", "uz@AB:75%"])
    assert_close(shape * np.sign(shape[0]), [1, np.sin(0.4 * np.pi), -1], 1e-7)


def test_a_ring_has_each_frequency_twice():
    """An equal bed every way adds k/m to each ω²."""
    spans = {
        a + b: {
            "from": a,
            "to": b,
            "section": "s",
            "center": [0, 0],
            "sweep": 180,
            "foundation": {"ux": 0.1, "uy": 0.1},
        }
        for a, b in ("AB", "BA")
    }
    model = plane({}, []) | {"plane": "XY", "joints": {"A": [3, 0, 0], "B": [-3, 0, 0]}, "spans": spans}
    model["sections"]["s"] |= {"EA": 1e13}
    n = np.array([0, 1, 1, 2, 2, 3, 3, 4, 4])
    found = analyse(model).modes(count=9)
    assert_each_close(found.frequencies, np.sqrt(3.5 / 81 * n**2 * (n**2 - 1) ** 2 / (n**2 + 1) + 0.05) / (2 * np.pi))
    assert_close(found.mass_shares.sum(axis=0), [1, 1, 0], 1e-7)


def test_twist_with_warping_and_a_mass_on_an_arm():
    model = on_forks([], weight=G) | UNITS
    assert_each_close(analyse(model).modes(count=1).frequencies, [np.sqrt((8 + 12 * np.pi**2 / 25) / 0.24) / 10])
    loads = [{"span": "AB", "at": 5, "force": [0, 0, -3 * G], "offset": [2, 0]}]
    arm = one_span([0, 0, 0], [5, 0, 0], {"EI": 1e3, "GJ": 8}, {"A": "fixed", "B": "pinned"}, loads) | UNITS
    assert_each_close(analyse(arm).modes("case").frequencies[0], np.sqrt(8 / 5 / 12) / (2 * np.pi))


def test_many_equal_bars_buckle_together():
    joints = {f"{end}{k}": [k, 0, 5 * (end == "T")] for k in range(7) for end in "FT"}
    model = plane(
        {name: {"fix": ["ux", "uz"][: 1 + (name[0] == "F")]} for name in joints},
        [{"joint": "T*", "force": [0, 0, -1]}],
        EA=1e5,
    )
    model |= {
        "joints": joints,
        "spans": {f"S{k}": {"from": f"F{k}", "to": f"T{k}", "section": "s", "truss": True} for k in range(7)},
    }
    assert_each_close(factors(model, 8), 7 * np.pi**2 / 25 * np.array([1] * 7 + [4]))


def test_a_tendon_does_not_buckle_its_own_span():
    model = plane({"A": "pinned", "B": "roller"}, [*PUSH, {"tendon": "t"}]) | {
        "tendons": {"t": {"force": 50, "profile": [[0, 0, 0], [5, 0, 0]]}}
    }
    assert_each_close(factors(model), [7 * np.pi**2 / 25])


@pytest.mark.parametrize("seed", range(6))
def test_cutting_a_span_changes_nothing(seed):
    """With curves, tapers, hinges, bearings, warping and beds."""
    model = g.structure_with_bearings(seed)
    model = (g.with_warping_and_beds(model, seed) if seed % 2 else model) | UNITS
    for span in model["spans"].values():  # the forces in a wholly rigid loop are anyone's guess
        span["section"] = "deep" if span["section"] == "rigid" else span["section"]
    model["combinations"] = {"small": {"case": 1e-4, "second_order": True}}
    cut = model | {"joints": model["joints"] | {"cut": {"span": "S0", "at": "9%"}, "other": {"span": "pier", "at": 2}}}
    found = [
        (
            one.modes("case", 3).frequencies,
            one.buckling("case", 1).factors,
            one.solve("small").values(g.along_spans(model)),
        )
        for one in map(analyse, (model, cut))
    ]
    for whole, parts in zip(*found):
        assert_close(parts, whole, 1e-6)


def test_a_stage_buckles_as_it_then_is(saved):
    model = plane({"A": "pinned", "B": "roller"}, PUSH) | {
        "stages": {"early": {"supports": {"A": "fixed", "B": "none"}, "loads": "case"}}
    }
    assert_each_close(factors(model), [7 * np.pi**2 / 100])
    model |= {"loads": model["loads"] | {"late": PUSH}, "combinations": {"both": {"case": 1, "late": 1}}}
    assert "cannot go with `stages`" in cli("buckling", saved(model)).err


def test_check_notes_a_low_factor_and_judges_a_frequency(saved):
    model = plane({"A": "pinned", "B": "roller"}, PUSH) | {
        "materials": {"m": {"E": 7}},
        "combinations": {"ultimate": {"case": 1.5}},
    }
    model |= {
        "sections": {"s": {"material": "m", "Iy": 1, "weight": 2 * G}},
        "checks": [{"response": "frequency:z", "min": "3 Hz"}],
    }
    done = cli("check", saved(model), "--format", "csv")
    assert (done.status, "a buckling factor of about 1.8" in done.err) == (1, True)
    assert f"{np.pi / 50 * np.sqrt(3.5):.10g}" in done.out


@pytest.mark.parametrize(
    ("combinations", "words", "cure"),
    [
        ({"c": {"case": [1, 2], "second_order": True}}, ["solve"], "do not add"),
        ({"c": {"case": 1, "second_order": True}, "d": {"c": [1, 2]}}, ["solve"], "do not add"),
        ({"c": {"case": [1, 2]}}, ["buckling", "--case", "c"], "single factors"),
        ({"c": {"case": [1, 2]}}, ["solve", "--second-order", "--case", "c"], "single factors"),
        ({"c": {"case": 0.1, "second_order": True}}, ["equations", "--case", "c"], "`second_order`"),
        ({}, ["modes", "--case", "case"], "no mass that can move"),
    ],
)
def test_a_fault_gets_its_cure(saved, combinations, words, cure):
    done = cli(*words, saved(plane({"A": "fixed"}, PUSH) | {"combinations": combinations}))
    assert (done.status, cure in done.err) == (2, True), done.err


def test_run_and_report_hold_the_new_results(tmp_path):
    path = SAMPLES / "braced_frame.yaml"
    assert cli("run", path, "--out-dir", tmp_path).status == 0
    assert {"gaps.csv", "buckling.csv"} <= {one.name for one in (tmp_path / "braced_frame").iterdir()}
    assert all(
        words in cli("report", path).out for words in ("Buckling shapes", "One-way parts", "second order in case west")
    )
    [row] = cli("envelope", path, *asking("ux@A2"), "--format", "csv").rows
    assert float(row["max"]) == pytest.approx(analyse(path).solve("west").value("ux@A2"))
