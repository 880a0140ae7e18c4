"""Warping torsion and elastic beds, against closed forms and the laws of statics."""

import copy

import generators as make
import mpmath as mp
import numpy as np
import pytest
import yaml
from support import SAMPLES, analyse, asking, assert_close, beam, cli, one_span

import spacebeam_cli as sb

mp.mp.dps = 60
LENGTH, FORK = 5, {"fix": ["ux", "uy", "uz", "rx"]}
DECAYS = [1e-7, 1e-3, 0.5, 3, 40, 1000]
PLACES = [0, 0.0004, 0.13, 0.5, 0.77, 1]


def warping(kl):
    return {"EI": 50, "EA": 900, "ECw": 7, "GJ": 7 * (kl / LENGTH) ** 2}, mp.mpf(7) * (kl / LENGTH) ** 2


def assert_along(result, **exact):
    for name, function in exact.items():
        found = result.values([f"{name}@AB:{100 * at}%" for at in PLACES])
        assert_close(found, [float(function(mp.mpf(at) * LENGTH)) for at in PLACES])


@pytest.mark.parametrize("kl", DECAYS)
def test_a_cantilever_held_against_warping_under_a_torque(kl):
    section, gj = warping(kl)
    k, model = (
        mp.sqrt(gj / 7),
        one_span([0, 0, 0], [LENGTH, 0, 0], section, {"A": "fixed"}, [{"joint": "B", "moment": [3, 0, 0]}]),
    )
    analysis = analyse(model)
    assert_along(
        analysis.solve("case"),
        rx=lambda x: 3 / gj * (x - (mp.sinh(k * LENGTH) - mp.sinh(k * (LENGTH - x))) / (k * mp.cosh(k * LENGTH))),
        B=lambda x: -3 * mp.sinh(k * (LENGTH - x)) / (k * mp.cosh(k * LENGTH)),
        Tw=lambda x: 3 * mp.cosh(k * (LENGTH - x)) / mp.cosh(k * LENGTH),
    )
    assert_close(analysis.solve("case").values(["Tsv@AB:100%", "T@AB:1"]), [float(3 - 3 / mp.cosh(k * LENGTH)), 3])
    assert not analysis.warnings


@pytest.mark.parametrize("kl", DECAYS)
def test_a_beam_on_forks_under_uniform_torque(kl):
    section, gj = warping(kl)
    k, loads = mp.sqrt(gj / 7), [{"span": "AB", "line_moment": [2, 0, 0]}]
    analysis = analyse(one_span([0, 0, 0], [LENGTH, 0, 0], section, {"A": FORK, "B": FORK}, loads))

    def bimoment(x):
        return 2 / k**2 * (1 - mp.cosh(k * (x - LENGTH / 2)) / mp.cosh(k * LENGTH / 2))

    assert_along(analysis.solve("case"), B=bimoment, rx=lambda x: (x * (LENGTH - x) - bimoment(x)) / gj)
    assert not analysis.warnings


@pytest.mark.parametrize("kl", DECAYS[:3])
def test_free_warping_is_saint_venants_however_small_gj_is(kl):
    section, gj = warping(kl)
    supports = {"A": {"fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}}
    model = one_span([0, 0, 0], [LENGTH, 0, 0], section, supports, [{"joint": "B", "moment": [3, 0, 0]}])
    assert analyse(model).solve("case").value("rx@B") == pytest.approx(float(3 * LENGTH / gj), rel=1e-9)


@pytest.mark.parametrize("kl", DECAYS)
def test_the_influence_line_and_the_envelope_of_a_bimoment(kl):
    section, gj = warping(kl)
    model = one_span([0, 0, 0], [LENGTH, 0, 0], section, {"A": FORK, "B": FORK}, [])
    model |= {"influence": {"offset": [-1, 0]}, "lanes": {"l": {"offset": -1}}, "vehicles": {"v": {"axles": [1]}}}
    analysis, k = analyse(model | {"moving": {"m": {"lane": "l", "vehicle": "v"}}}), mp.sqrt(gj / 7)

    def ordinate(at):
        return float(mp.sinh(k * min(at, 1.85)) * mp.sinh(k * (LENGTH - max(at, 1.85))) / (k * mp.sinh(k * LENGTH)))

    line = analysis.influence(["B@AB:1.85"], 1000)
    assert_close(line.values[0, 0], [ordinate(mp.mpf(at) / 200) for at in range(1001)])
    assert analysis.envelope("m", ["B@AB:1.85"]).max == pytest.approx(ordinate(1.85), rel=1e-9)


def test_a_load_through_the_shear_centre_does_not_twist():
    for section in ({"ECw": 2}, {}):
        section |= {"EIy": 50, "EIz": 9, "GJ": 3, "shear_center": [0.2, -0.1]}
        loads = [{"span": "AB", "line": [0, 1, -2], "offset": [0.2, -0.1]}]
        result = analyse(one_span([0, 0, 0], [LENGTH, 0, 0], section, {"A": "fixed"}, loads)).solve("case")
        assert_close(result.values(["rx@B", "B@AB:0", "Tsv@AB:1", "uz@B"]), [0, 0, 0, -2 * LENGTH**4 / 400])


def on_a_bed(beta_l, loads, **section):
    model = beam([LENGTH], {"A": {"fix": "ux"}}, {"EI": 7, **section}, loads={"case": loads})
    model["spans"]["AB"]["foundation"] = {"uz": 4 * 7 * (beta_l / LENGTH) ** 4}
    return model, mp.mpf(beta_l) / LENGTH, 4 * 7 * (mp.mpf(beta_l) / LENGTH) ** 4


@pytest.mark.parametrize("beta_l", [0.01, 0.7, 3, 12, 300])
def test_hetenyis_finite_beam(beta_l):
    """Under a load at its middle, and one at its end (Hetényi 1946, chapter 3)."""
    model, beta, k = on_a_bed(beta_l, [{"span": "AB", "at": "50%", "force": [0, 0, -3]}])
    analysis, z = analyse(model), mp.mpf(beta_l)
    below = mp.sinh(z) + mp.sin(z)
    sag = (
        3 * beta / (2 * k) * (mp.cosh(z) + mp.cos(z) + 2) / below,
        6 * beta / k * mp.cosh(z / 2) * mp.cos(z / 2) / below,
    )
    result = analysis.solve("case")
    assert_close(result.values(["uz@AB:50%", "uz@A"]), [-float(one) for one in sag])
    assert result.value("pz@AB:50%") == pytest.approx(float(k * sag[0]), rel=1e-9)
    assert result.value("My@AB:50%") == pytest.approx(
        float(-3 / (4 * beta) * (mp.cosh(z) - mp.cos(z)) / below), rel=1e-9
    )

    def under_end_load(x):
        near, far = beta * x, beta * (LENGTH - x)
        shape = mp.sinh(z) * mp.cos(near) * mp.cosh(far) - mp.sin(z) * mp.cosh(near) * mp.cos(far)
        return -2 * beta / k * shape / (mp.sinh(z) ** 2 - mp.sin(z) ** 2)

    assert_along(analyse(on_a_bed(beta_l, [{"joint": "A", "force": [0, 0, -1]}])[0]).solve("case"), uz=under_end_load)
    assert_close(
        analysis.influence(["uz@A"], 500).values[0, 0], [float(under_end_load(mp.mpf(at) / 100)) for at in range(501)]
    )
    assert not analysis.warnings


def test_a_rigid_footing_and_a_pile():
    model, *_ = on_a_bed(1, [{"span": "AB", "at": 3, "force": [0, 0, -10]}])
    model["spans"]["AB"]["section"] = "rigid"
    assert_close(analyse(model).solve("case").values(["pz@AB:0", "pz@AB:100%"]), [2 - 1.2, 2 + 1.2])
    pile = one_span(
        [0, 0, 0],
        [0, 0, -LENGTH],
        {"EI": 1, "GJ": 1, "EA": 8},
        {},
        [{"joint": "A", "force": [0, 0, -3]}],
        foundation={"ux": 2, "uy": 1, "uz": 1},
    )
    assert analyse(pile).solve("case").value("uz@A") == pytest.approx(-3 / (4 * np.tanh(LENGTH / 2)))


def test_a_bed_holds_only_the_ways_that_it_has_a_stiffness():
    model = on_a_bed(2, [])[0] | {"supports": {}}
    with pytest.raises(sb.UnstableError, match=r"along X; fix ux at A, or give the `foundation` a stiffness that way"):
        analyse(model)


@pytest.mark.parametrize(
    ("change", "command", "words"),
    [
        ({}, "equations", "`equations` cannot work a `foundation`"),
        ({"foundation": {"ux": 1, "uz": 1}}, "solve", "has a `foundation`, and is rigid or inextensible and held"),
        ({"foundation": {"uy": 1}}, "solve", "acts only out of the plane"),
        ({"foundation": {"uz": 1e25}}, "solve", "decay lengths"),
    ],
)
def test_what_a_bed_cannot_go_with(saved, change, command, words):
    model = on_a_bed(2, [{"joint": "A", "moment": [0, 1, 0]}])[0] | {"supports": {"A": "pinned", "B": "pinned"}}
    assert cli("solve", saved(model), "--strict").status == 0
    model["spans"]["AB"] |= change
    done = cli(command, saved(model))
    assert done.status == 2
    assert words in done.err


def derived_responses(model):
    fibres = [f"sigma@{span}:63%:tip" for span in model["spans"]]
    beds = [f"p{axis}@{name}:63%" for name, span in model["spans"].items() if "foundation" in span for axis in "xyz"]
    return make.along_spans(model, ("B", "Tsv", "Tw"), "63%") + beds, fibres


@pytest.mark.parametrize("seed", range(8))
def test_a_joint_within_a_chained_span_changes_nothing(seed):
    model = make.chained_structure(seed)
    other = copy.deepcopy(model)
    other["joints"] |= {f"on {span}": {"span": span, "at": "63%" if seed % 2 else "22%"} for span in model["spans"]}
    for responses in (make.reactions(model), make.movements(model), make.along_spans(model), *derived_responses(model)):
        assert_close(*(analyse(one).solve("case").values(responses) for one in (model, other)))


@pytest.mark.parametrize("seed", range(8))
def test_derived_ordinates_are_static_solves(seed):
    model = make.chained_structure(seed) | {"influence": {"offset": [0.3, 0.2]}}
    places = [(span, at) for span in model["spans"] for at in (1, 3, 4)]
    model["loads"] = {
        str(p): [{"span": p[0], "at": f"{20 * p[1]}%", "force": [0, 0, -1], "offset": [0.3, 0.2]}] for p in places
    }
    analysis = analyse(model)
    for responses in derived_responses(model):
        static = np.array([analysis.solve(str(place)).values(responses) for place in places])
        assert_close(analysis.influence(responses, 5).values[..., [1, 3, 4]].mT.reshape(static.shape), static)


@pytest.mark.parametrize("seed", range(6))
def test_a_bed_is_many_springs_and_balances_its_loads(seed):
    """The bed's pressures, applied as loads to the same structure with no bed, give the same state."""
    model = make.chained_structure(seed)
    model["loads"]["case"] = [load for load in model["loads"]["case"] if "at" not in load]
    model["loads"]["case"].append({"span": "all", "temperature": 5, "gradient_z": 3})
    model["loads"]["case"].append({"joint": "J0", "settlement": {"uz": 0.1, "rx": 0.02}})
    bare, result = copy.deepcopy(model), analyse(model).solve("case")
    nodes, weights = np.polynomial.legendre.leggauss(14)
    for (name, span), own in zip(bare["spans"].items(), sb.load_model(model).spans):
        bed, edges = span.pop("foundation", None), np.array([0, 0.2, 0.35, 0.6, 0.8, 1])
        for at, weight in (
            zip(
                (edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2).ravel(),
                np.outer(np.diff(edges), weights / 2).ravel(),
            )
            if bed
            else ()
        ):
            force = result.values([f"p{axis}@{name}:{100 * at}%" for axis in "xyz"])
            moment = [-bed[f"r{axis}"] * result.value(f"r{axis}@{name}:{100 * at}%:local") for axis in "xyz"]
            force, moment = (np.multiply(part, weight * own.curve.length).tolist() for part in (force, moment))
            bare["loads"]["case"].append(
                {"span": name, "at": f"{100 * at}%", "force": force, "moment": moment, "axes": "local"}
            )
    for responses in (make.reactions(model), make.movements(model)):
        assert_close(analyse(bare).solve("case").values(responses), result.values(responses), 1e-8)


@pytest.mark.parametrize("method", ["flexibility", "carry-over", "displacement"])
@pytest.mark.parametrize("seed", range(5))
def test_the_hand_methods(saved, seed, method):
    model = make.chained_structure(seed, beds=False)
    found = cli("equations", saved(model), "--method", method, "--format", "json").json
    assert len(found["redundants"]) == found["indeterminacy"]
    assert any(name.startswith("B@") for name in found["redundants"])
    assert_close(found["values"]["case"], analyse(model).solve("case").values(found["redundants"]), 1e-7)


def test_the_three_bimoment_equation(saved):
    section, gj = warping(2)
    model = beam(
        [LENGTH] * 2, dict.fromkeys("ABC", FORK), section, loads={"m": [{"span": "all", "line_moment": [1, 0, 0]}]}
    )
    found = cli("equations", saved(model | {"plane": None}), "--format", "json").json
    rows = {row["force"]: row for row in found["tables"]["span-matrices"] if row["span"] == "AB"}
    k, gj = 2 / LENGTH, float(gj)
    assert_close(
        [rows["B_end"][key] for key in ("B_end", "B_start", "T")], [k / gj / np.tanh(2), -k / gj / np.sinh(2), -1 / gj]
    )
    over_support = (np.tanh(1) - 1) / k**2 / (1 / np.tanh(2) - 1 / 2)
    assert found["values"]["m"][found["redundants"].index("B@AB:100%")] == pytest.approx(over_support)


@pytest.mark.parametrize("seed", range(4))
def test_the_exported_case_reproduces_the_extreme(saved, seed):
    model = make.with_warping_and_beds(make.curved_girder(seed), seed)
    model |= {
        "vehicles": {"v": {"axles": [3, 9], "spacings": [[1, 3]], "uniform": 1}},
        "moving": {"m": {"lane": "lane", "vehicle": "v"}},
    }
    responses = [
        *derived_responses(model)[0],
        *(f"{name}@{span}:{at}" for span in model["spans"] for name in ("sigma", "T") for at in ("0", "63%")),
    ]
    exported = yaml.safe_load(cli("envelope", saved(model), *asking(*responses), "--as-loads").out)
    static, lines = analyse(model | exported), analyse(model)
    for sense, expected in lines.envelope("m", responses)._asdict().items():
        names = [f"m {sense} {text.replace('@', ' ').replace(':', ' ')}" for text in responses]
        assert_close(
            [getattr(static.envelope(name, [text]), sense)[0] for name, text in zip(names, responses)], expected, 1e-8
        )


@pytest.mark.parametrize(("command", "case"), [("solve", "dead"), ("envelope", "design")])
def test_no_fibre_of_any_section_exceeds_the_peak_stress(command, case):
    path = SAMPLES / "monorail.yaml"
    analysis = analyse(path)
    for row in cli(command, path, "--case", case, "--table", "peak-stresses", "--format", "csv").rows:
        dense = analysis.envelope(case, [f"{row['stress']}@rail:{at}%" for at in range(101)])
        assert float(row["min"]) * (1 + 1e-9) <= dense.min.min() < dense.max.max() <= float(row["max"]) * (1 + 1e-9)
        beside = [
            f"{row['stress']}@rail:{max(float(row['x_max']) + step, 0)}:{row['fibre_max']}" for step in (-1e-7, 1e-7)
        ]
        assert analysis.envelope(case, beside).max.max() == pytest.approx(float(row["max"]), rel=1e-6)


def test_a_stress_by_hand_along_a_taper(saved):
    model = beam([4], {"A": "fixed"}, loads={"p": [{"joint": "B", "force": [6, 0, -3]}]}, materials={"m": {"E": 1}})
    model["sections"] = {
        name: {"material": "m", "shape": "rectangle", "width": 0.5, "depth": d} for name, d in (("s", 3), ("t", 1))
    }
    model["spans"]["AB"]["section"] = [[0, "s"], [4, "t"]]
    x = np.linspace(0, 4, 400001)
    top = 12 / (3 - x / 2) + 36 * (4 - x) / (3 - x / 2) ** 2
    sigma, _ = cli("solve", saved(model), "--table", "peak-stresses", "--format", "csv").rows
    assert_close([float(sigma["max"]), float(sigma["x_max"])], [top.max(), x[top.argmax()]], 1e-6)
    rows = cli("solve", saved(model), "--table", "stresses", "--divisions", 2, "--format", "csv").rows
    found = {(row["stress"], row["fibre"]): float(row["value"]) for row in rows if row["x"] == "2"}
    assert_close([found["sigma", "top"], found["sigma", "bottom_left"], found["tau", "left"]], [24, -12, -4.5])


def test_two_trucks_apply_to_the_stress_over_a_pier(saved):
    model = beam([150, 150], section={"material": "m", "profile": "W36X150"}, units={"force": "kip", "length": "ft"})
    model |= {"materials": {"m": {"E": "29000 ksi"}}, "moving": {"m": {"vehicle": "HL-93"}}}
    moment, stress = cli("envelope", saved(model), *asking("My@BC:0", "sigma@BC:0"), "--format", "csv").rows
    assert float(stress["max"]) == pytest.approx(float(moment["max"]) * 35.9 / 24 / (9040 / 12**4))
    assert [stress[key] for key in ("max_vehicle", "min_vehicle", "max_fibre", "min_fibre")] == [
        "HL-93 two trucks"
    ] * 2 + ["top", "bottom"]


@pytest.mark.parametrize(
    ("response", "words"),
    [
        ("sigma@AB:50%", "names no fibre"),
        ("sigma@AB:50%:tp", "has no fibre `tp`; write one of top"),
        ("sigma@BC:1:top", "section plain has none; give it a `shape`"),
        ("tau@AB:1:top", "has no point for shear `top`"),
        ("pz@AB:1", "give it a `foundation`"),
        ("sigma@CD:1:top", "needs the A and Iz of section partial"),
    ],
)
def test_a_response_that_the_section_cannot_give(saved, response, words):
    model = beam(
        [1, 1, 1],
        {"A": "fixed"},
        {"material": "m", "profile": "IPE300"},
        plane=None,
        units={"force": "kN", "length": "m"},
    )
    model |= {"materials": {"m": {"E": 2e8, "nu": 0.3}}, "loads": {"dead": [{"joint": "B", "force": [0, 0, 1]}]}}
    model["sections"] |= {
        "plain": {"EI": 1, "GJ": 1},
        "partial": {"EI": 1, "GJ": 1, "Iy": 1, "fibres": {"top": [0, 1]}},
    }
    model["spans"]["BC"]["section"], model["spans"]["CD"]["section"] = "plain", "partial"
    for command in ("solve", "influence"):
        done = cli(command, saved(model), *asking(response))
        assert done.status == 2
        assert words in done.err


@pytest.mark.parametrize(("offset", "warps", "noted"), [(0.05, False, True), (0, False, False), (0.05, True, False)])
def test_a_note_for_an_open_section_that_twists_without_warping(saved, offset, warps, noted):
    section = {
        "material": "m",
        "shape": "I",
        "width": 0.15,
        "depth": 0.3,
        "flange": 0.01,
        "web": 0.007,
        "warping": warps,
    }
    model = one_span(
        [0, 0, 0], [4, 0, 0], section, {"A": "fixed"}, [{"span": "AB", "line": [0, 0, -1], "offset": [offset, 0]}]
    )
    model |= {
        "materials": {"m": {"E": 2e8, "nu": 0.3}},
        "lanes": {"l": {"offset": offset}},
        "moving": {"m": {"lane": "l", "uniform": 1}},
    }
    for command in ("solve", "envelope"):
        done = cli(command, saved(model), "--table", "reactions", "--strict")
        assert (done.status, "add `warping: true`" in done.err) == (0, noted)
        assert ("; warping included;" if warps else "; no warping;") in done.out
