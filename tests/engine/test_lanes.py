"""Patches, indirect loading, horizontal forces and ranges, on a single lane."""

import generators as g
import numpy as np
import pytest
import yaml
from support import FORCES, analyse, asking, assert_close, beam, cli, one_span

UNITS = {"units": {"force": "kN", "length": "m"}}


def extremes(model, *responses):
    return np.transpose(analyse(model).envelope("traffic", responses))


def test_sw0_governs_over_the_pier_of_two_spans():
    """The line of the pier's moment is x·(L² − x²)/4L², and the blocks stand symmetrically."""
    area = np.diff([(400 * x**2 / 2 - x**4 / 4) / 1600 for x in (2.35, 17.35)])[0]
    sw0, lm71 = (
        extremes(beam([20, 20], **UNITS, moving={"traffic": {"vehicle": name, "alpha": 1.21}}), "My@BC:0")[0, 0]
        for name in ("SW/0", "LM71")
    )
    assert sw0 == pytest.approx(1.21 * 133 * 2 * area, rel=1e-9)
    assert lm71 < 0.9 * sw0


@pytest.mark.parametrize(
    ("vehicle", "moment"),
    [("SW/2", 150 * 50), ("LM2", 2000), ("LM2-wheel", 1000), ("FLM3", 120 * (5 + 4.4 + 2 + 1.4))],
)
def test_built_in_vehicles_on_a_simple_span(vehicle, moment):
    assert_close(extremes(beam([20], **UNITS, moving={"traffic": {"vehicle": vehicle}}), "My@AB:50%"), [[0, -moment]])


PATCHES = {"axles": [{"line": 3, "length": 2.5}, 7, {"line": 2, "length": 4}], "spacings": [[1, 3], 0.7]}
MOVING = {
    "patches": ({}, {}),
    "cut patches": ({}, {"relieving": "drop", "uniform": 1}),
    "indirect": ({"indirect": True}, {"uniform": 1}),
    "braking": ({}, {"direction": [1, 0.25, 0], "axes": "local", "reversible": True}),
    "centrifugal": ({}, {"centrifugal": {"speed": "20 km/h", "height": 1.8}, "uniform": 1}),
}


def girder(seed, kind):
    model, (lane, moving) = g.curved_girder(seed), MOVING[kind]
    model["spans"]["S0"] = g.span_between(np.random.default_rng(seed), model["joints"], "J0", "J1", "helix", "tapered")
    model["lanes"]["lane"] |= lane
    model["joints"]["inner"] = {"span": "S1", "at": "60%"}
    model = g.with_warping_and_beds(model, seed) if seed % 2 else model
    return (
        model | UNITS | {"vehicles": {"v": PATCHES}, "moving": {"traffic": {"lane": "lane", "vehicle": "v", **moving}}}
    )


@pytest.mark.parametrize("kind", MOVING)
@pytest.mark.parametrize("seed", range(4))
def test_the_governing_loads_give_the_extreme_and_its_coincident_forces(saved, seed, kind):
    model, asked = girder(seed, kind), asking("My@S1:30%")
    rows = cli("envelope", saved(model), *asked, "--table", "coincident", "--format", "csv").rows
    analysis = analyse(model | yaml.safe_load(cli("envelope", saved(model), *asked, "--as-loads").out))
    for sense in ("max", "min"):
        static = analysis.solve(f"traffic {sense} My S1 30%").values([f"{name}@S1:30%" for name in FORCES])
        # A load that turns with its span is written as short linear ones.
        assert_close(
            [float(row["value"]) for row in rows if row["extreme"] == sense],
            static,
            1e-4 if kind == "centrifugal" else 1e-8,
        )


@pytest.mark.parametrize("response", ["My@AB:3.3", "Vz@BC:2", "Fz@B"])
def test_patches_against_a_dense_sweep(response):
    model = beam([8, 8], vehicles={"v": PATCHES}, moving={"traffic": {"vehicle": "v"}})
    fine = analyse(model).influence([response], 1600).values[:, 0]
    line, sweeps = fine[:, 1::2].ravel(), []
    for gap in range(100, 301, 5):
        train = np.concatenate([np.full(250, 0.03), np.zeros(gap), [7], np.zeros(69), np.full(400, 0.02)])
        sweeps += [np.convolve(line, train), np.convolve(line, train[::-1])]
    assert_close(extremes(model, response), [[np.hstack(sweeps).max(), np.hstack(sweeps).min()]], 2e-3)


def test_a_chord_takes_no_local_bending_through_cross_beams(saved):
    joints = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "T": [4, 3]}
    spans = {a + b: {"from": a, "to": b, "section": "bar", "truss": True} for a, b in ("AB", "BC", "AT", "TC", "BT")}
    model = {
        "plane": "XZ",
        "sections": {"bar": {"EA": 1}},
        "joints": joints,
        "spans": spans,
        "supports": {"A": "pinned", "C": "roller"},
    }
    model |= {
        "lanes": {"floor": {"path": ["AB", "BC"], "indirect": True}},
        "vehicles": {"v": {"axles": [6, 6], "spacings": [1]}},
    }
    model["moving"] = {"traffic": {"lane": "floor", "vehicle": "v", "uniform": 1}}
    expected = [[0, 0], [0, 0], [14.5, 0], [14.5 * 2 / 3, 0], [6 + 5.25 + 4, 0]]
    assert_close(extremes(model, "My@AB:2", "Vz@AB:0", "N@BT:1", "N@AB:2", "Fz@A"), expected)


def test_centrifugal_force_follows_the_curvature():
    """At the tip of a clothoid that ends on a radius of 50, turning left."""
    model = one_span([0, 0, 0], [1, 0, 0], {"EI": 1e9, "GJ": 1e9, "EA": 1e9}, {"A": "fixed"}, []) | UNITS
    model["alignments"] = {"road": {"plan": [{"clothoid": 20, "radius": 50}]}}
    model["joints"] = {name: {"alignment": "road", "at": at} for name, at in (("A", 0), ("B", 20))}
    model["spans"]["AB"]["along"] = "road"
    centrifugal = {"speed": "72 km/h", "height": 1.8, "factor": 0.5, "vertical": 0}
    model |= {"vehicles": {"v": {"axles": [100]}}, "moving": {"traffic": {"vehicle": "v", "centrifugal": centrifugal}}}
    force = 100 * 0.5 * 400 / 9.80665 / 50
    assert_close(extremes(model, "Vy@AB:99.9999%", "T@AB:99.9999%", "Fz@A"), [[0, -force], [1.8 * force, 0], [0, 0]])


def test_braking_acts_both_ways():
    moving = {"traffic": {"vehicle": "v", "direction": [1, 0, 0], "axes": "local", "reversible": True, "lane": "road"}}
    model = beam(
        [10],
        section={"EI": 1, "EA": 1},
        vehicles={"v": {"axles": [30]}},
        moving=moving,
        lanes={"road": {"offset": [0, 2]}},
    )
    assert_close(extremes(model, "Fx@A", "Fz@B"), [[30, -30], [6, -6]])


def test_a_range_is_that_of_one_crossing(saved):
    """The largest shear needs the heavy axle in front, and the smallest needs it behind."""
    model = beam([10], vehicles={"v": {"axles": [10, 2], "spacings": [2]}}, moving={"traffic": {"vehicle": "v"}})
    assert_close(extremes(model, "Vz@AB:5"), [[5.6, -5.6]])
    [row] = cli("envelope", saved(model), "--table", "ranges", *asking("Vz@AB:5"), "--format", "csv").rows
    assert float(row["range"]) == pytest.approx(5.6 + 4.4)


@pytest.mark.parametrize(
    ("moving", "words"),
    [
        ({"centrifugal": {"speed": 80}}, "curve in plan"),
        ({"pressure": 5}, "needs a `carriageway`"),
        ({"alpha": {"axles": [1, 0.8]}}, "give that lane's own"),
    ],
)
def test_a_fault_gets_its_cure(saved, moving, words):
    assert words in cli("envelope", saved(beam([10], **UNITS, moving={"traffic": {"vehicle": "LM1", **moving}}))).err
