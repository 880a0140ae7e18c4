"""Supports that lift off and bars that go slack."""

import itertools

import numpy as np
import pytest
from support import analyse, asking, assert_close, beam, cli

from spacebeam_cli.numerics.complementarity import Unbounded, gaps

LIFTS = {"fix": ["uz"], "only": "compression"}


def two_spans(**blocks):
    supports = {"A": {"fix": ["ux", "uz"], "only": "compression"}, "B": LIFTS, "C": LIFTS}
    return beam(
        [4, 4],
        supports,
        loads={"left": [{"span": "AB", "line": [0, 0, -3]}], "all": [{"span": "all", "line": [0, 0, -1]}]},
        **blocks,
    )


def test_the_far_end_of_two_spans_lifts(saved):
    rows = cli("solve", saved(two_spans()), "--case", "left", "--table", "gaps", "--format", "csv").rows
    assert_close([[float(row["force"]), float(row["gap"])] for row in rows], [[6, 0], [6, 0], [0, 4 * 3 * 64 / 24]])


def test_a_combination_is_solved_whole_and_its_parts_only_if_asked(saved):
    model = two_spans(combinations={"both": {"left": 1, "all": 1}})
    assert_close(analyse(model).solve("both").values(["Fz@C"]), [1.5 - 0.75])
    assert {row["case"] for row in cli("solve", saved(model), "--format", "csv").rows} == {"both"}


def test_an_envelope_keeps_every_part_engaged_and_warns(saved):
    model = two_spans(combinations={"safe": {"left": [0, 1], "all": 1}, "unsafe": {"left": [0, 3], "all": 1}})
    for case, least, status in (("safe", 0.75, 0), ("unsafe", -0.75, 1)):
        assert analyse(model).envelope(case, ["Fz@C"]).min == pytest.approx(least)
        done = cli("envelope", saved(model), "--case", case, *asking("Fz@C"), "--strict")
        assert (done.status, "C would let go" in done.err) == (status, bool(status))


def test_a_structure_that_overturns_says_about_what(saved):
    model = beam([4, 4], {"A": LIFTS, "B": "pinned"}, loads={"tip": [{"joint": "C", "force": [0, 0, -1]}]})
    done = cli("solve", saved(model))
    assert (done.status, "it lifts off A and turns about B" in done.err) == (3, True)


def braced(sideways, weight):
    joints = {"A": [0, 0], "B": [4, 0], "C": [0, 3], "D": [4, 3]}
    spans = {a + b: {"from": a, "to": b, "section": "s", "truss": True} for a, b in ("AC", "BD", "CD", "AD", "BC")}
    for name in ("AD", "BC"):
        spans[name] |= {"only": "tension", "section": "rod"}
    loads = {"case": [{"joint": "C", "force": [sideways, -weight]}, {"joint": "D", "force": [0, -weight]}]}
    blocks = {"joints": joints, "spans": spans, "supports": {"A": "pinned", "B": "pinned"}, "loads": loads}
    return {"plane": "XZ", "sections": {"s": {"EA": 1e15}, "rod": {"EA": 1000}}, **blocks}


def test_a_slack_brace_to_second_order(saved):
    """The sway stiffness is EA·cos²/L, less the compression in the posts over their height, plus the rod's own."""
    model = braced(8, 30) | {"combinations": {"bent": {"case": 1, "second_order": True}}}
    model["sections"]["s"]["EA"] = 1e11
    analysis, softening = analyse(model), 66 / 3 - 10 / 5 * 0.36
    assert_close(analysis.solve("case").values(["N@AD:1", "N@BC:1"]), [10, 0])
    assert_close(analysis.buckling("case", 1).factors, [128 / softening], 1e-7)
    sway = 8 / (128 - softening)
    assert_close(analysis.solve("bent").values(["ux@C"]), [sway], 1e-7)
    rows = cli("solve", saved(model), "--table", "gaps", "--format", "csv").rows
    assert_close([float(row["gap"]) for row in rows], [0, 0.8 * sway], 1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_gaps_against_every_choice_of_loose_parts(seed):
    rng = np.random.default_rng(seed)
    factor = rng.normal(size=(5, rng.integers(2, 7)))
    stiffness, forces, answers = factor @ factor.T, rng.normal(size=5), []
    for count in range(min(factor.shape) + 1):
        for loose in map(list, itertools.combinations(range(5), count)):
            gap = np.zeros(5)
            gap[loose] = np.linalg.solve(stiffness[np.ix_(loose, loose)], -forces[loose])
            answers += [gap] * bool(min(gap.min(), (forces + stiffness @ gap).min()) > -1e-9)
    if answers:
        assert_close(gaps(forces, stiffness.__getitem__, 1e-3, 1e-12), answers[0], 1e-7)
    else:
        with pytest.raises(Unbounded):
            gaps(forces, stiffness.__getitem__, 1e-3, 1e-12)


def test_a_fault_gets_its_cure(saved):
    model = two_spans()
    model["spans"]["AB"]["only"] = "tension"
    model["supports"]["C"] = {"fix": ["ux"], "only": "compression"}
    assert all(words in cli("solve", saved(model)).err for words in ("add `truss: true`", "it does not hold uz"))
