"""Combinations of combinations, against the fully expanded list."""

import itertools
import json

import generators as g
import numpy as np
import pytest
import yaml
from support import FORCES, analyse, asking, assert_close, beam, cli

CASES = ("a", "b", "c", "d")


def random_tree(seed):
    rng, model = np.random.default_rng(seed), g.curved_girder(seed)
    model["loads"] = {case: g.force_loads(rng, model) for case in CASES}
    model |= {
        "vehicles": {"v": {"axles": [9, 14], "spacings": [2]}},
        "moving": {"traffic": {"lane": "lane", "vehicle": "v"}},
    }
    known = list(CASES)

    def entry(depth):
        if depth and rng.random() < 0.5:
            return {"worst_of": [str(rng.choice(known)) if rng.random() < 0.6 else entry(depth - 1) for _ in range(2)]}
        factors = (rng.uniform(-1, 2, rng.integers(1, 3)).round(2).tolist() for _ in range(2))
        return {str(case): pair if len(pair) > 1 else pair[0] for case, pair in zip(rng.choice(known, 2), factors)}

    model["combinations"] = {}
    for name in ("p", "q", "r"):
        model["combinations"][name] = entry(2)
        known.append(name)
    model["combinations"]["top"] = {"q": [0.9, 1.2], "worst_of": [{"r": [-0.5, 1], "traffic": 1.5}, "p"]}
    return model


def expanded(model, entry):
    """Every choice, as factors on the four cases and the traffic."""
    if isinstance(entry, str):
        known = entry in model["combinations"]
        return expanded(model, model["combinations"][entry]) if known else [np.eye(5)[[*CASES, "traffic"].index(entry)]]
    options = [
        [row for one in given for row in expanded(model, one)]
        if part == "worst_of"
        else [factor * row for factor in np.ravel(given) for row in expanded(model, part)]
        for part, given in entry.items()
    ]
    return np.unique([sum(rows) for rows in itertools.product(*options)], axis=0)


@pytest.mark.parametrize("seed", range(12))
def test_the_extremes_are_those_of_the_expanded_list(seed):
    model = random_tree(seed)
    analysis, responses = analyse(model), g.along_spans(model) + g.reactions(model)
    static, moving = [analysis.solve(case).values(responses) for case in CASES], analysis.envelope("traffic", responses)
    for name in model["combinations"]:
        factors, ours = np.array(expanded(model, name)), analysis.envelope(name, responses)
        assert_close(ours.max, (factors @ [*static, moving.max]).max(axis=0))
        assert_close(ours.min, (factors @ [*static, moving.min]).min(axis=0))


@pytest.mark.parametrize("seed", range(5))
def test_the_governing_loads_give_the_extreme_and_its_coincident_forces(saved, seed):
    model = random_tree(seed)
    asked = [saved(model), "--case", "top", *asking("My@S1:30%")]
    rows = cli("envelope", *asked, "--table", "coincident", "--format", "csv").rows
    for block, entries in yaml.safe_load(cli("envelope", *asked, "--as-loads").out).items():
        model[block] |= entries
    for sense in ("max", "min"):
        static = analyse(model).solve(f"top {sense} My S1 30%").values([f"{name}@S1:30%" for name in FORCES])
        assert_close([float(row["value"]) for row in rows if row["extreme"] == sense], static, 1e-8)


def two_spans(**combinations):
    loads = {name: [{"span": span, "line": [0, 0, -16]}] for name, span in (("left", "AB"), ("right", "BC"))}
    return beam([1, 1], loads=loads, combinations=combinations)


def test_each_extreme_names_what_governed(saved):
    model = two_spans(
        both={"left": 1, "right": 1},
        pattern={"left": [0, 1.5], "right": [0, 1.5]},
        design={"worst_of": [{"both": 1.35}, "pattern"]},
        wind={"both": [-2, 1]},
    )
    path = saved(model | {"checks": [{"response": "My@AB", "case": "design", "min": -9}]})
    rows = cli("envelope", path, *asking("Fz@A"), "--format", "csv").rows
    assert [(row["max"], row["max_governs"], row["min"], row["min_governs"]) for row in rows] == [
        ("10.5", "1.5 left", "-1.5", "1.5 right"),
        ("10.5", "pattern: 1.5 left", "-1.5", "pattern: 1.5 right"),
        ("6", "both", "-12", "'-2 both"),
    ]
    [row] = cli("check", path, "--format", "csv").rows
    assert (float(row["value"]), row["governs"]) == (pytest.approx(-(10.5**2) / 48), "pattern: 1.5 left")
    assert "pattern: 1.5 left + 1.5 right" in cli("envelope", path, "--table", "extremes").out


def test_a_deep_graph_is_not_expanded():
    model = two_spans(c0={"worst_of": ["left", "right"]})
    model["combinations"] |= {f"c{i}": {"worst_of": [{f"c{i - 1}": [0.5, 1]}, f"c{i - 1}"]} for i in range(1, 1500)}
    assert_close(analyse(model).envelope("c1499", ["Fz@A"]), [[7], [-1]])


def test_a_load_case_may_still_be_named_worst_of():
    model = two_spans(both={"worst_of": [1, 2]})
    model["loads"]["worst_of"] = model["loads"]["left"]
    assert_close(analyse(model).envelope("both", ["Fz@A"]), [[14], [7]])


@pytest.mark.parametrize(
    ("combinations", "words"),
    [
        ({"a": {"b": 1}, "b": {"worst_of": ["left", {"c": 2}]}, "c": {"a": 1}}, "holds itself: a → b → c → a"),
        ({"a": {"a": 1}}, "a → a"),
        ({"a": {"worst_of": ["left", "rigth"]}}, "did you mean"),
        ({"a": {"worst_of": []}}, "a list of cases"),
        ({"a": {"worst_of": [{}]}}, "combination a is empty"),
        ({"a": {"cars": 1}, "b": {"a": [-1, 1]}}, "holds a moving load, and has a negative factor"),
    ],
)
def test_a_fault_gets_its_cure(saved, combinations, words):
    done = cli("solve", saved(json.loads(json.dumps(two_spans(**combinations))) | {"moving": {"cars": {"uniform": 1}}}))
    assert done.status == 2
    assert words in done.err


def test_totals(saved):
    model = two_spans(both={"left": [1, 2], "right": 1})
    model["spans"]["BC"]["foundation"] = {"uz": 40}
    rows = cli("solve", saved(model), "--case", "both", "--table", "totals", "--format", "csv").rows
    sums = np.array([[float(row[name]) for name in ("Fz", "My")] for row in rows]).reshape(2, 3, 2)
    assert_close(sums[:, 0], [[-16, 8], [-16, 24]])
    assert_close(sums[:, 1] + sums[:, 2], -sums[:, 0])
    assert sums[1, 2, 0] > 1
