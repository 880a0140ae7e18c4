"""Bearings, against statics and against the same thing built from rigid spans."""

import copy

import generators as make
import pytest
import yaml
from support import MOVEMENTS, REACTIONS, SAMPLES, analyse, asking, assert_close, cli

import spacebeam_cli as sb

DECK = {
    "sections": {"s": {"EI": 1000, "GJ": 400, "EA": 5e4, "alpha": 1e-3}},
    "joints": {"A": [0, 0, 0], "B": [0, 20, 0]},
    "spans": {"AB": {"from": "A", "to": "B", "section": "s"}},
    "bearings": {
        "left": {"under": "A", "offset": [2, -1], "kind": "fixed"},
        "right": {"under": "A", "offset": [-2, -1], "kind": "free"},
        "far": {"under": "B", "offset": [0, -1], "kind": "guided"},
    },
    "loads": {"dead": [{"span": "all", "line": [0, 0, -3]}], "heat": [{"span": "all", "temperature": 5}]},
}


def test_the_schedule_by_hand(saved):
    model = DECK | {"lanes": {"edge": {"offset": 3}}, "vehicles": {"v": {"axles": [8]}}}
    model["moving"] = {"axle": {"lane": "edge", "vehicle": "v"}}
    model["loads"] = DECK["loads"] | {"wind": [{"joint": "B", "force": [-1, 0, 0]}]}
    model["combinations"] = {"all": {"dead": [1, 2], "axle": 1, "heat": [0, 1]}}
    left, right, far = cli("envelope", saved(model), "--case", "all", "--table", "bearings", "--format", "csv").rows
    assert [(row["bearing"], row["kind"]) for row in (left, far)] == [("left", "fixed"), ("far", "guided")]
    assert_close([float(row[f"Fz_{end}"]) for row in (left, right) for end in ("max", "min")], [40, 15, 30, 9])
    slope, by_axle = 3 * 20**3 / 24e3, 8 * 20**2 / (9 * 3**0.5 * 1e3)
    assert_close([float(far[key]) for key in ("ry_max", "ry_min", "uy_max")], [-slope, -2 * slope - by_axle, 0])
    model["combinations"]["static"] = {"dead": [1, 2], "heat": [0, 1]}
    *_, far = cli("solve", saved(model), "--case", "static", "--table", "bearings", "--format", "csv").rows
    assert_close([float(far[key]) for key in ("ux_min", "ux_max")], [2 * slope, 4 * slope + 0.1])
    left, _, far = cli("solve", saved(model), "--case", "wind", "--table", "bearings", "--format", "csv").rows
    assert_close([float(far["Fy_with_max"]), float(left["Fz_min"]), float(far["Fy_max"])], [-1, 0.25, -1])


def on_a_pier():
    model = copy.deepcopy(DECK)
    model["joints"] |= {"top": [0, 20, -1.5], "foot": [0, 20, -7]}
    model["spans"]["pier"] = {"from": "foot", "to": "top", "section": "s"}
    model["supports"], model["bearings"]["far"]["seat"] = {"foot": "fixed"}, "top"
    model["loads"] = {"case": [{"span": "AB", "line": [1, 2, -3], "offset": [0.5, 0], "temperature": 4}]}
    return model


@pytest.mark.parametrize(
    ("bearing", "ends"),
    [
        ({"kind": "free"}, {"release": {"start": ["Vy", "Vz", "T", "My", "Mz"]}}),
        ({"kind": "guided"}, {"release": {"start": ["Vy", "T", "My", "Mz"]}}),
        ({"kind": "transverse"}, {"release": {"start": ["Vz", "T", "My", "Mz"]}}),
        (
            {"kind": "fixed", "springs": {"ux": 7, "uz": 90}},
            {"release": {"start": ["T", "My", "Mz"]}, "connection": {"start": {"Vy": 7, "N": 90}}},
        ),
    ],
)
def test_on_a_pier_it_is_a_released_rigid_span(bearing, ends):
    model = on_a_pier()
    model["bearings"]["far"] |= bearing
    model["bearings"]["right"]["kind"] = "transverse"
    by_hand = {key: copy.deepcopy(value) for key, value in model.items() if key != "bearings"}
    by_hand["joints"] |= {"left": [-2, 0, -1], "right": [2, 0, -1], "far": [0, 20, -1]}
    by_hand["spans"] |= {
        f"to {b}": {"from": a, "to": b, "section": "rigid"} for a, b in (("A", "left"), ("A", "right"), ("B", "far"))
    }
    by_hand["spans"]["link"] = {"from": "far", "to": "top", "section": "rigid", **ends}
    by_hand["supports"] |= {"left": "pinned", "right": {"fix": ["uy", "uz"]}}
    ours, theirs = analyse(model).solve("case"), analyse(by_hand).solve("case")
    for responses in (make.reactions(by_hand), make.movements(by_hand)):
        assert_close(ours.values(responses), theirs.values(responses))
    assert_close(ours.values([f"{n}@far" for n in REACTIONS]), theirs.values([f"{n}@link:0:global" for n in REACTIONS]))
    slip = theirs.values([f"{n}@far" for n in MOVEMENTS]) - theirs.values([f"{n}@link:0" for n in MOVEMENTS])
    assert_close(ours.values([f"{n}@far:local" for n in MOVEMENTS]), slip[[1, 0, 2, 4, 3, 5]] * [1, -1, 1, 1, -1, 1])
    assert not analyse(model).notes + analyse(model).warnings


def test_a_bearing_of_no_height_in_a_plane():
    model = on_a_pier() | {"plane": "YZ", "loads": {"case": [{"span": "AB", "line": [0, 0, -3], "temperature": 4}]}}
    model["joints"]["top"] = [0, 20, 0]
    model["bearings"] = {"near": {"under": "A", "kind": "fixed"}, "far": {"under": "B", "kind": "free", "seat": "top"}}
    analysis = analyse(model)
    assert_close(
        analysis.solve("case").values(["Fz@far", "N@pier:0", "My@AB:100%", "ux@far:local"]), [30, -30, 0, 0.08]
    )
    assert not analysis.notes + analysis.warnings


def test_a_joint_settles_with_its_bearings():
    model = DECK | {
        "loads": {"a": [{"joint": "A", "settlement": {"uz": -1}}], "one": [{"joint": "left", "settlement": {"uz": -1}}]}
    }
    assert_close(analyse(model).solve("a").values(["uz@A", "ry@A"]), [-1, 0])
    assert_close(analyse(model).solve("one").values(["uz@A", "uz@right"]), [-0.5, 0])


def test_a_deck_that_can_slide_names_its_bearings():
    model = copy.deepcopy(DECK)
    model["bearings"]["left"]["kind"] = "guided"
    with pytest.raises(sb.UnstableError, match=r"along Y; make one of bearings left, right, far `guided` or `fixed`"):
        analyse(model)


@pytest.mark.parametrize("method", ["flexibility", "carry-over", "displacement"])
@pytest.mark.parametrize("seed", range(4))
def test_the_hand_methods(saved, seed, method):
    model = make.structure_with_bearings(seed)
    found = cli("equations", saved(model), "--method", method, "--format", "json", "--strict").json
    assert len(found["redundants"]) == found["indeterminacy"]
    assert_close(found["values"]["case"], analyse(model).solve("case").values(found["redundants"]), 1e-7)


def test_redundants_that_only_bearings_carry(saved):
    model = copy.deepcopy(DECK) | {"loads": {"wind": [{"span": "AB", "line": [1, 0, 0]}]}}
    model["bearings"]["right"]["kind"] = "guided"
    found = cli("equations", saved(model), "--format", "json").json
    assert (found["redundants"], found["values"]["wind"]) == (["Fy@left:local"], [pytest.approx(5)])


def test_two_trucks_reach_a_piers_bearing(saved):
    model = yaml.safe_load((SAMPLES / "road_viaduct.yaml").read_text())
    model["moving"]["lane1"]["vehicle"] = "HL-93"
    responses = asking("Fz@B_pot", "N@pier_C:0", "Fz@A_left", "Fz@D_left")
    rows = cli("envelope", saved(model), "--case", "lane1", *responses, "--format", "csv").rows
    assert ["two" in row["max_vehicle"] + row["min_vehicle"] for row in rows] == [True, True, False, False]


def test_the_ramps_bearings_are_level():
    result = analyse(SAMPLES / "curved_ramp.yaml").solve("dead")
    assert abs(result.values(["Fx@A", "Fy@A", "Fx@D", "Fy@D"])).max() < 1e-3 * result.value("Fz@A")
