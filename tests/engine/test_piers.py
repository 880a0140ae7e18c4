"""Where HL-93's two trucks apply."""

from math import radians, tan

import pytest
from support import analyse, asking, cli

TWO_TRUCKS = {
    "axles": [8, 32, 32, 8, 32, 32],
    "spacings": [14, 14, [50, 280], 14, 14],
    "impact": 1.33,
    "uniform": 0.64,
    "factor": 0.9,
    "relieving": "drop",
}


def bridge(joints, supports, spans, lane):
    return {
        "units": {"force": "kip", "length": "ft"},
        "sections": {"s": {"EI": 1e8, "GJ": 5e7, "EA": 1e8}},
        "joints": joints,
        "supports": supports,
        "spans": {name: dict(zip(("from", "to"), name.split("-")), section="s") for name in spans},
        "vehicles": {"two": TWO_TRUCKS},
        "lanes": {"deck": {"path": lane}},
        "moving": {"traffic": {"lane": "deck", "vehicle": "HL-93"}, "both": {"lane": "deck", "vehicle": "two"}},
    }


def two_trucks_govern(saved, model, *responses):
    rows = cli("envelope", saved(model), "--case", "traffic", *asking(*responses), "--format", "csv").rows
    return ["two trucks" in row["max_vehicle"] + row["min_vehicle"] for row in rows]


@pytest.mark.parametrize("half_width", [12, 70])
def test_a_piers_cap(saved, half_width):
    joints = {"A": [0, 0, 0], "B": [140, 0, 0], "C": [280, 0, 0]}
    for name, y in (("L", half_width), ("R", -half_width)):
        joints |= {name: [140, y, 0], f"{name}0": [140, y, -18]}
    supports = {"A": "pinned", "C": {"fix": ["uy", "uz"]}, "L0": "pinned", "R0": {"fix": ["ux", "uz"]}}
    model = bridge(joints, supports, ["A-B", "B-C", "L-B", "B-R", "L0-L", "R0-R"], ["A-B", "B-C"])
    responses = ["My@L-B:100%", "Vz@B-R:50%", "N@L0-L:0", "Fz@R0"]
    assert two_trucks_govern(saved, model, *responses, "Fz@A", "Vz@B-C:0") == [True] * 4 + [False] * 2
    if half_width == 12:
        assert analyse(model).envelope("traffic", responses).min[0] == pytest.approx(-1520.63, abs=0.005)


@pytest.mark.parametrize("skew", [20, 45, 60])
def test_a_skew_abutment_on_a_spine_is_no_pier(saved, skew):
    shift = 16 * tan(radians(skew))
    joints = {
        "A": [0, 0, 0],
        "S": [shift, 0, 0],
        "B": [200, 0, 0],
        "C": [400, 0, 0],
        "L": [0, 8, 0],
        "R": [shift, -8, 0],
    }
    supports = {"L": "pinned", "R": "roller", "B": "roller", "C": {"fix": ["uy", "uz"]}}
    model = bridge(joints, supports, ["A-S", "S-B", "B-C", "A-L", "S-R"], ["A-S", "S-B", "B-C"])
    assert two_trucks_govern(saved, model, "Fz@L", "Fz@R", "Vz@S-R:0", "Fz@B") == [False, False, False, True]


@pytest.mark.parametrize("lane", [0, 1, 2])
def test_a_skew_grillage(saved, lane):
    places = [(girder, k) for girder in range(3) for k in range(-girder, 31 - girder)]
    joints = {f"J{girder}_{k + 2}": [12 * k, 10 * girder, 0] for girder, k in places}
    spans = [f"J{g}_{k + 1}-J{g}_{k + 2}" for g, k in places if (g, k - 1) in places]
    spans += [f"J{g - 1}_{k + 2}-J{g}_{k + 2}" for g, k in places if (g - 1, k) in places]
    supports = {f"J{girder}_{k + 2 - girder}": "pinned" for k in (0, 15, 30) for girder in range(3)}
    model = bridge(joints, supports, spans, spans[30 * lane : 30 * lane + 30])
    governs = two_trucks_govern(saved, model, *(f"Fz@{joint}" for joint in supports))
    assert not any(governs[:3] + governs[6:])
    assert governs[3 + lane]
