"""What governs misses nothing that does, and names what it leaves out."""

import pytest
from support import beam, cli

LINES = {name: [{"span": "AB", "line": [0, size]}] for name, size in (("dead", -10), ("live", -10), ("wind", 8))}
ULS = {"dead": 1.35, "live": 1.5}


def summary(path, command="solve"):
    rows = cli(command, path, "--table", "summary", "--format", "csv").rows
    return {row["component"]: row for row in rows}


def test_a_prop(saved):
    """5wL/4 for two equal spans."""
    model = beam([20], loads={"dead": LINES["dead"]}, stages={"cast": {"supports": {"P": "roller"}, "loads": ["dead"]}})
    model["joints"]["P"] = {"span": "AB", "at": "50%"}
    row = summary(saved(model))["Fz"]
    assert (row["place_max"], float(row["max"])) == ("P", pytest.approx(125))


def test_the_tip_of_a_rigid_arm(saved):
    """P(L³ − a³)/3EI."""
    model = beam([2, 3], {"A": "fixed"}, loads={"tip": [{"joint": "C", "force": [0, -3]}]})
    model["spans"]["BC"]["section"] = "rigid"
    assert float(summary(saved(model))["uz"]["min"]) == pytest.approx(3**3 - 5**3)


def test_a_slack_bar_gives_no_movement(saved):
    """Only the leeward post shortens, by 40/3 × 4/EA; the windward one is idle."""
    bars = {name: {"from": name[0], "to": name[1], "section": "s", "truss": True} for name in ("AB", "BC", "DC")}
    ties = {name: bars["AB"] | {"from": name[0], "to": name[1], "only": "tension"} for name in ("AC", "BD")}
    model = beam([1], {"A": "pinned", "D": "pinned"}, {"EA": 1e7}, loads={"w": [{"joint": "B", "force": [10, 0]}]})
    model |= {"joints": {"A": [0, 0], "B": [0, 4], "C": [3, 4], "D": [3, 0]}, "spans": bars | ties}
    row = summary(saved(model | {"combinations": {"u": {"w": 1, "second_order": True}}}))["uz"]
    assert [float(row["max"]), float(row["min"])] == pytest.approx([0, -160 / 3e7], abs=1e-9)


@pytest.mark.parametrize("dead", [LINES["dead"], [{"self_weight": 1}]])
def test_a_combination_to_which_another_adds_relief(saved, dead):
    """wL²/8."""
    combinations = {"uls": ULS, "windy": {"uls": 1, "wind": 0.9}}
    model = beam([10], section={"EI": 1, "weight": 10}, loads=LINES | {"dead": dead}, combinations=combinations)
    row = summary(saved(model))["My"]
    assert (row["case_min"], float(row["min"])) == ("uls", pytest.approx(-28.5 * 100 / 8))


def test_a_group_with_no_dead_load_is_named_but_does_not_govern(saved):
    path = saved(beam([10], loads=LINES, combinations={"gusts": {"wind": 1}, "all": {"gusts": 1, "dead": 1}}))
    assert float(summary(path)["Fz"]["min"]) == pytest.approx(10)
    assert "Counted only within others: case gusts." in cli("solve", path).out


def test_an_envelope_names_the_combinations_that_it_leaves_to_solve(saved):
    path = saved(beam([10], loads=LINES, combinations={"uls": ULS, "uplift": {"dead": [0.9, 1], "wind": 1.5}}))
    assert "Not included: case uls." in cli("envelope", path).out
    assert "Not included" not in cli("solve", path).out


@pytest.mark.parametrize(("parts", "stress"), [(["secondary"], None), (["primary", "secondary"], -300)])
def test_stresses_need_the_whole_prestress(saved, parts, stress):
    """P/A."""
    model = beam(
        [10],
        section={"material": "c", "shape": "rectangle", "width": 1, "depth": 1},
        materials={"c": {"E": 3e7}},
        tendons={"t": {"force": 300, "profile": [[0, 0, 0], [10, 0, 0]]}},
        loads={part: [{"tendon": "t", "part": part}] for part in parts},
        combinations={"all": dict.fromkeys(parts, 1)},
        checks=[{"response": "sigma@AB", "max": 1}],
    )
    row = summary(saved(model)).get("sigma")
    assert (row and float(row["min"])) == pytest.approx(stress)
    assert ("only a part of the prestress" in cli("solve", saved(model)).out) == (stress is None)
