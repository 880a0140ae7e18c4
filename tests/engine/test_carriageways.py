"""Carriageways, against closed forms, a search on a grid, and their own loads solved statically."""

import itertools

import numpy as np
import pytest
import yaml
from support import SAMPLES, analyse, asking, assert_close, cli, one_span

import spacebeam_cli as sb
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.output.tables.focus import Quantities
from spacebeam_cli.results.results import Results

UNITS = {"units": {"force": "kN", "length": "m"}}
GIRDER = {"EA": 2e7, "EIy": 9e6, "EIz": 4e6, "GJ": 8e5}


def straight(edges, **moving):
    model = one_span(
        [0, 0, 0], [20, 0, 0], GIRDER, {"A": {"fix": ["ux", "uy", "uz", "rx"]}, "B": {"fix": ["uy", "uz"]}}, []
    )
    return (
        model
        | UNITS
        | {
            "carriageways": {"road": {"girders": "AB", "edges": edges}},
            "moving": {"traffic": {"carriageway": "road", **moving}},
        }
    )


def extremes(model, *responses):
    return np.transpose(analyse(model).envelope("traffic", responses))


@pytest.mark.parametrize(
    ("width", "axles", "line"),
    [(3, 300, 27), (5.3, 300, 27 + 5.75), (5.6, 500, 11.5 * 2.8), (8, 500, 27 + 12.5), (16, 600, 27 + 32.5)],
)
def test_lm1_divides_the_width(width, axles, line):
    model = straight([-width / 2, width / 2], vehicle="LM1")
    assert_close(extremes(model, "My@AB:50%"), [[0, -axles * 9.4 - line * 50]], 1e-7)


def test_lm1_twists_with_the_adverse_side_of_a_lane():
    """Lane 2 runs from −0.6 to 2.4, so only a part of its pressure counts; lane 3 would relieve."""
    alpha = {"axles": [0.9, 0.8], "pressure": [0.7, 1], "remaining": 1}
    tandems, pressure = 540 * 3.9 + 320 * 0.9, 20 * (6.3 * 3 * 3.9 + 2.5 * 2.4**2 / 2)
    assert_close(extremes(straight([-4.6, 5.4], vehicle="LM1", alpha=alpha), "Mx@A")[0, 0], tandems + pressure, 1e-4)


@pytest.mark.parametrize(("feet", "lanes"), [(13, 1.2), (21, 2), (37, 2.55), (49, 2.6), (62, 3.25)])
def test_hl93_tries_every_count_of_lanes(feet, lanes):
    model = straight([0, feet * 0.3048], vehicle="HL-93")
    one_lane = extremes(model | {"moving": {"traffic": {"vehicle": "HL-93"}}}, "My@AB:40%", "Vz@AB:30%")
    assert_close(extremes(model, "My@AB:40%", "Vz@AB:30%"), lanes * one_lane, 1e-7)


def test_any_vehicle_runs_anywhere():
    model = straight([-3, 4], vehicle="crane") | {
        "vehicles": {"crane": {"axles": [50, {"line": 10, "length": 4}], "spacings": [2], "wheels": 2}}
    }
    assert_close(extremes(model, "Mx@A"), [[90 * 3, -90 * 2]], 1e-7)
    assert_close(extremes(straight([-3, 3], pressure=4), "Mx@A", "Fz@B"), [[360, -360], [240, 0]])


def random_deck(seed):
    """Curved or not, skew or not; one girder in four is splayed, and one deck in four has a single girder."""
    rng = np.random.default_rng(seed)
    count, radius = 1 if seed % 4 == 0 else int(rng.integers(2, 6)), float(rng.choice([-1, 1]) * rng.uniform(60, 300))
    offsets = (np.arange(count) - (count - 1) / 2) * 7 / max(count - 1, 1) + rng.uniform(-0.3, 0.3, count)
    road = {"plan": [{"line": 16}, {"clothoid": 20, "radius": radius}, {"arc": 30, "radius": radius}], "station": 100}
    deck = {
        "along": "road",
        "piers": {
            name: {"at": at, "skew": rng.uniform(-30, 30) * (seed % 2)} for name, at in zip("ABC", (106, 128, 158))
        },
        "girders": {f"G{k}": {"offset": offset, "section": "girder"} for k, offset in enumerate(offsets.tolist())},
        "cross_beams": {"section": "cross", "bays": 3},
        "edges": [-rng.uniform(3.5, 5), rng.uniform(4, 5.5)],
    }
    sections = {
        "girder": GIRDER | {"ECw": 3e6} if seed % 3 == 0 else GIRDER,
        "cross": GIRDER | {"EIy": 10 ** rng.uniform(5, 7)},
    }
    blocks = {
        "alignments": {"road": road | {"profile": [[100, 0], [166, 2]]}},
        "sections": sections,
        "decks": {"deck": deck},
    }
    return (
        UNITS
        | blocks
        | {"moving": {"traffic": {"carriageway": "deck", "vehicle": "HL-93" if seed % 3 == 1 else "LM1"}}}
    )


def plain(saved, seed):
    model = yaml.safe_load(cli("expand", saved(random_deck(seed))).out)
    if seed % 4 == 3:
        for name, joint in model["joints"].items():
            joint["offset"][0] += (joint["at"] - 130) / 40 * name.startswith("G1")
    first = model["spans"]["G0"]
    first |= {"from": first["to"], "to": first["from"], "roll": 4} if seed % 8 < 3 else {}
    return model


RESPONSES = ("My@G0:20%", "Vz@G0:55%", "T@G0:70%", "Fz@G0_A", "Fz@G0_B", "uz@G0:75%")


@pytest.mark.parametrize("seed", range(8))
def test_the_governing_loads_give_the_extreme_and_its_coincident_forces(saved, seed):
    model, responses = plain(saved, seed), RESPONSES[seed % 2 :: 2]
    rows = cli("envelope", saved(model), *asking(*responses), "--table", "coincident", "--format", "csv").rows
    analysis = analyse(
        model | yaml.load(cli("envelope", saved(model), *asking(*responses), "--as-loads").out, yaml.BaseLoader)
    )
    for (response, sense), six in itertools.groupby(rows, lambda row: (row["response"], row["extreme"])):
        names, values = zip(*((f"{row['component']}@{response.partition('@')[2]}", float(row["value"])) for row in six))
        static = analysis.solve(f"traffic {sense} {response.replace('@', ' ').replace(':', ' ')}")
        assert_close(static.values(names), values, 1e-4 if seed % 4 == 3 else 1e-6)
        assert values[names.index(response)] == pytest.approx(
            getattr(analysis.envelope("traffic", [response]), sense)[0]
        )


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 6, 7])
def test_no_arrangement_on_a_grid_beats_the_envelope(saved, seed):
    model = plain(saved, seed) | {"moving": {"traffic": {"carriageway": "deck", "vehicle": "LM1"}}}
    results, (right, left) = Results(sb.load_model(model)), model["carriageways"]["deck"]["edges"]
    way, step, ours = results.model.carriageways["deck"], 0.05, extremes(model, *RESPONSES)
    stations = np.arange(way.start + step / 2, way.end, step)
    section, count = way.at(stations), int((left - right) / 3)
    # The grid starts at one edge and then at the other, so that lanes can touch either.
    for offsets in (np.arange(right, left + 1e-9, step), np.arange(left, right - 1e-9, -step)):
        areas = step**2 * section.speed[:, None] * (1 - np.outer(section.curvature, offsets))
        for surface, found in zip(results.surfaces("deck", results.responses(RESPONSES), stations, offsets), ours):
            for sign, value in zip((1, -1), found):
                adverse = (np.maximum(sign * surface, 0) * areas).sum(axis=0)
                adverse = np.append(0, np.cumsum(adverse[1:] + adverse[:-1]) / 2)
                axles = np.pad(sign * (surface[:, 10:-50] + surface[:, 50:-10]) / 2, ((24, 24), (0, 0)))
                tandem = np.maximum((axles[24:] + axles[:-24]).max(axis=0), 0)
                lanes = [300 * tandem + 6.5 * (adverse[60:] - adverse[:-60]), 200 * tandem, 100 * tandem][:count]
                places = np.ix_(*[np.arange(len(tandem))] * count)
                total = sum(lane[place] for lane, place in zip(lanes, places)) + 2.5 * adverse[-1]
                for first, second in itertools.combinations(places, 2):
                    total = np.where(np.abs(first - second) >= 60, total, 0)
                assert -0.001 < (sign * value - total.max()) / np.abs(found).max() < 0.02


def test_a_surface_is_the_effect_of_a_wheel_by_the_lever_rule(saved):
    model = yaml.safe_load(cli("expand", saved(random_deck(2))).out)
    rows = cli(
        "influence", saved(model), "--carriageway", "deck", *asking("My@G1:30%"), "--divisions", 3, "--format", "csv"
    ).rows
    edge, (inner, outer) = float(rows[0]["offset"]), (model["joints"][f"G{k}_A"]["offset"][0] for k in (0, 1))
    share = (edge - outer) / (inner - outer)
    for row, joint in zip(
        (row for row in rows if float(row["offset"]) == edge), ("A", "A.1", "A.2", "B", "B.1"), strict=False
    ):
        loads = [{"joint": f"G{k}_{joint}", "force": [0, 0, -part]} for k, part in enumerate((share, 1 - share))]
        assert float(row["value"]) == pytest.approx(
            analyse(model | {"loads": {"case": loads}}).solve("case").value("My@G1:30%"), abs=1e-8
        )


@pytest.mark.parametrize("girders", [1, 3])
def test_a_static_load_acts_on_its_true_area_and_length(saved, girders):
    model = random_deck(1) | {
        "alignments": {"road": {"plan": [{"arc": 60, "radius": 40}], "start": [40, 0], "heading": 90}}
    }
    own = {f"G{k}": {"offset": 3 * k - 3 * (girders > 1), "section": "girder"} for k in range(girders)}
    model["decks"]["deck"] |= {"piers": {"A": 0, "B": 25, "C": 60}, "girders": own, "edges": [-5, 4]}
    model["loads"] = {
        "slab": [{"carriageway": "deck", "pressure": 2, "over": [0, 40]}],
        "kerb": [{"carriageway": "deck", "line": [0, 0, -3], "across": -5}],
        "wheel": [{"carriageway": "deck", "force": [0, 0, -7], "at": "50%", "across": 4}],
    }
    rows = cli("solve", saved(model), "--table", "totals", "--format", "csv").rows
    expected = [
        [45**2 - 36**2, 2 * (45**3 - 36**3) / 3 * np.sin(1)],
        [3 * 45 * 1.5, 3 * 45**2 * np.sin(1.5)],
        [7, 7 * 36 * np.cos(0.75)],
    ]
    assert_close([[float(row["Fz"]), -float(row["My"])] for row in rows[1::2]], expected)


def test_the_lever_rule_on_five_girders():
    """Unconnected simple spans, so each one's reaction is half its own share."""
    girders = {f"G{k}": {"offset": offset, "section": "girder"} for k, offset in enumerate((-4, -2, 1, 2, 4))}
    deck = {"along": "road", "piers": {"A": 0, "B": 2}, "girders": girders, "edges": [-5, 4]}
    loads = {
        "slab": [{"carriageway": "deck", "pressure": 1}],
        "lines": [{"carriageway": "deck", "line": [0, 0, -3], "across": across} for across in (-5, 0)],
    }
    model = {"alignments": {"road": {"plan": [{"line": 2}]}}, "sections": {"girder": GIRDER}, "decks": {"deck": deck}}
    analysis, reactions = analyse(model | {"loads": loads}), [f"Fz@{girder}_A" for girder in girders]
    assert_close(analysis.solve("slab").values(reactions), [2.25, 2.25, 2, 1.5, 1])
    assert_close(analysis.solve("lines").values(reactions), [4.5, -0.5, 2, 0, 0])


def test_a_share_whose_girder_has_ended_goes_to_the_ground(saved):
    model = random_deck(1) | {"alignments": {"road": {"plan": [{"line": 60}]}}}
    piers = {"A": {"at": 10, "skew": 45}, "B": {"at": 40, "skew": 45}}
    girders = {name: {"offset": offset, "section": "girder"} for name, offset in (("R", -2), ("L", 2))}
    model["decks"]["deck"] |= {"piers": piers, "girders": girders, "edges": [-3, 3]}
    model["loads"] = {
        "slab": [{"carriageway": "deck", "pressure": 1}],
        "corner": [{"carriageway": "deck", "force": [0, 0, -4], "at": 9, "across": 1}],
    }
    assert_close(
        [float(row["Fz"]) for row in cli("solve", saved(model), "--table", "totals", "--format", "csv").rows[1::2]],
        [180, 3],
    )


def test_expand_gives_the_same_model(saved):
    path = SAMPLES / "curved_deck.yaml"
    expanded = cli("expand", path).out
    assert "decks" not in expanded
    words = ["--table", "reactions", "--format", "csv"]
    assert cli("solve", saved(expanded), *words).out == cli("solve", path, *words).out != ""


def test_the_files_own_supports_replace_a_decks():
    model = random_deck(2) | {
        "supports": {"G1_B": {"springs": {"uz": 9}}},
        "bearings": {"pad": {"under": "G0_B", "kind": "free"}},
    }
    loaded = sb.load_model(model)
    held = {loaded.joints[one.joint].name: one for one in loaded.supports}
    assert (held["G1_B"].springs[2], "G0_B" in held, "pad" in held) == (9, False, True)


def test_stresses_and_combinations_name_their_lanes(saved):
    path = SAMPLES / "curved_deck.yaml"
    [row] = cli("envelope", path, "--case", "strength_I", *asking("sigma@G1:50%"), "--format", "csv").rows
    assert row["max_offset"].startswith("L1 -13.75 | L2 -1.75")  # both strips at the outer edge of their lanes
    assert row["max_governs"] == "1.25 DC + 1.5 surfacing + 1.75 traffic"
    model = yaml.load(path.read_text().split("checks:")[0], yaml.SafeLoader)
    for block, entries in yaml.safe_load(
        cli("envelope", path, "--case", "strength_I", *asking("sigma@G1:50%"), "--as-loads").out
    ).items():
        model[block] |= entries
    static = analyse(model).solve("strength_I max sigma G1 50%")
    assert static.value(f"sigma@G1:50%:{row['max_fibre']}") == pytest.approx(float(row["max"]), rel=1e-6)


def test_the_extreme_along_a_girder():
    """Under the front axle, 0.27 m or so from the middle."""
    x = np.linspace(9, 11, 200001)
    expected = (300 * x * (38.8 - 2 * x) / 20 + 27 * x * (20 - x) / 2).max()
    results = Results(
        sb.load_model(
            straight([-1.5, 1.5], vehicle="LM1") | {"checks": [{"response": "My@AB", "case": "traffic", "min": -1}]}
        )
    )
    assert results.verdicts[0].value == pytest.approx(-expected, rel=1e-7)


@pytest.mark.parametrize(
    ("way", "moving", "words"),
    [
        ({"edges": [-1, 1]}, {}, "narrower than one lane of 3"),
        ({"edges": [20, 30]}, {}, "it is off its girders"),
        ({"girders": ["G0", "G0"]}, {}, "meet or cross"),
        ({"girders": ["G0", "x_G0_B"]}, {}, "does not run along the road"),
        ({"girders": "G0", "along": "road"}, {}, "its own reference line"),
        ({}, {"direction": [1, 0, 0]}, "`direction` cannot go with `carriageway`"),
        ({}, {"uniform": 3}, "use `alpha`"),
    ],
)
def test_a_fault_gets_its_cure(saved, way, moving, words):
    model = plain(saved, 5)
    model["carriageways"]["deck"] |= way
    model["moving"]["traffic"] |= moving
    done = cli("envelope", saved(model))
    assert (done.status, words in done.err) == (2, True), done.err


def test_girders_that_cross_are_refused(saved):
    model = plain(saved, 5)
    for name, joint in model["joints"].items():
        joint["offset"][0] += (joint["at"] - 106) / 6 * name.startswith("G0")
    assert "girders G" in cli("check", saved(model)).err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"piers": {"A": 150, "B": 110}}, "list them by rising station"),
        ({"piers": {"A": 110, "B": 900}}, "extend the `plan`"),
        ({"cross_beams": {"section": "cross", "bays": [1, 2, 3]}}, "3 `bays` do not fit 3 piers"),
        ({"fixed": "D"}, "unknown pier `D`"),
        ({"girders": {"G": {"section": "nope"}}}, "unknown section `nope`"),
    ],
)
def test_a_fault_in_a_deck_gets_its_cure(saved, change, words):
    model = random_deck(2)
    model["decks"]["deck"] |= change
    assert words in cli("check", saved(model)).err


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_search_between_cross_beams_misses_no_peak(seed):
    """It starts from two divisions of each member. Twelve of each find nothing higher."""
    random = np.random.default_rng(seed)
    first, second = random.uniform(20, 35, 2).tolist()
    plate = {
        "material": "steel",
        "shape": "I",
        "width": 0.6,
        "depth": 1.8,
        "flange": 0.04,
        "web": 0.016,
        "warping": True,
    }
    model = {
        "units": {"force": "kN", "length": "m"},
        "materials": {"steel": {"E": 2.1e8, "nu": 0.3, "unit_weight": 78.5}},
        "sections": {"plate": plate, "cross": {"EI": 1e6, "GJ": 1e2, "EA": 2e6, "weight": 1}},
        "alignments": {"road": {"plan": [{"arc": first + second, "radius": float(random.uniform(80, 300))}]}},
        "decks": {
            "deck": {
                "along": "road",
                "piers": {"A": 0, "P": {"at": first, "skew": 15 * seed}, "B": first + second},
                "girders": {"R": {"offset": -2.5, "section": "plate"}, "L": {"offset": 2.5, "section": "plate"}},
                "cross_beams": {"section": "cross", "bays": 7},
                "edges": [-4, 4],
            }
        },
        "loads": {"dead": [{"self_weight": 1}, {"carriageway": "deck", "pressure": 6, "over": [3, first + 9]}]},
        "moving": {"traffic": {"carriageway": "deck", "vehicle": ("LM1", "HL-93")[seed % 2]}},
        "combinations": {"all": {"dead": [1, 1.35], "traffic": 1.35}},
    }
    results, wanted = (
        Results(sb.load_model(model)),
        Quantities.of(Kind.SECTION_FORCE, Kind.SPAN_MOVEMENT, Kind.WARPING_FORCE, Kind.STRESS).only(
            ["Vz", "T", "My", "uz", "B", "sigma"]
        ),
    )
    span, at, before = results.stations(12 * 14, "all", [0])
    dense = results.band("all", wanted.on(span, at, before)).reshape(len(span), -1, 2) * [1, -1]
    found = results.peaks("all", wanted.on(np.array([0]))).values * [1, -1]
    above = (found - dense.max(axis=0)) / np.abs(found).max(axis=1, keepdims=True)
    assert -1e-4 < above.min() <= above.max() < 0.02


def test_a_distance_on_one_girder_is_told_from_a_station(saved):
    model = {
        "sections": {"s": {"EI": 1, "GJ": 1}},
        "alignments": {"road": {"station": 5, "plan": [{"line": 20}]}},
        "decks": {
            "deck": {"along": "road", "piers": {"A": 5, "B": 25}, "girders": {"G": {"section": "s"}}, "edges": [-2, 2]}
        },
        "loads": {"wheel": [{"carriageway": "deck", "force": [0, 0, -4], "at": 15, "across": 0}]},
    }
    done = cli("solve", saved(model), *asking("Fz@G_B"), "--format", "csv")
    assert (float(done.rows[0]["value"]), "not a station of road" in done.err) == (pytest.approx(3), True)
