"""Stages, against closed forms and against each stage written as a model of its own."""

import copy

import generators as g
import numpy as np
import pytest
from support import MOVEMENTS, SAMPLES, analyse, assert_close, beam, cli


def test_span_by_span():
    model = beam([8, 8], loads={f"on {span}": [{"span": span, "line": [0, 0, -1]}] for span in ("AB", "BC")})
    model |= {
        "stages": {"first": {"without": "BC", "loads": "on AB"}},
        "combinations": {"all": {"on AB": 1, "on BC": 1}},
    }
    assert_close(analyse(model).solve("all").values(["My@BC:0", "Fz@A", "Fz@B", "Fz@C"]), [4, 3.5, 9, 3.5])
    assert analyse(model).solve("on AB").values(["My@BC:3", "Fz@C", "uz@BC:3"]).tolist() == [0, 0, 0]


def test_made_continuous_over_a_hinge():
    model = beam([8, 8], loads={"girders": [{"span": "all", "line": [0, 0, -1]}]})
    model["stages"] = {"simple": {"releases": {"BC": {"start": "hinge"}}, "loads": "girders"}}
    assert_close(analyse(model).solve("girders").values(["My@BC:0", "My@AB:4"]), [0, -8])


@pytest.mark.parametrize("seed", range(10))
def test_a_stage_is_a_model_of_its_own(seed):
    model = g.structure_with_bearings(seed)
    model = g.with_warping_and_beds(model, seed) if seed % 2 else model
    for span in model["spans"].values():
        # Forces that rigid parts leave open are shared by a rule that depends on the mean length of all members.
        span["section"] = "deep" if span["section"] == "rigid" else span["section"]
    own, last = copy.deepcopy(model), [name for name in model["spans"] if name[0] == "S"][-1]
    absent = ["tie", "pier", *[last] * (last > "S2")]
    own["spans"] = {name: span for name, span in own["spans"].items() if name not in absent}
    own["joints"] = {name: point for name, point in own["joints"].items() if name not in ("top", "foot")}
    own["sections"] = own["sections"] | {"shear": own["sections"]["inextensible"]}
    own["supports"] = {joint: one for joint, one in own["supports"].items() if joint != "foot"} | {
        "J1": g.SUPPORTS["skew"]
    }
    own["bearings"] = {"ground": own["bearings"]["ground"] | {"kind": "fixed", "springs": {}}}
    loads = [load for load in model["loads"]["case"] if load.get("span") not in absent]
    own["loads"] = model["loads"] = {"case": loads}
    stage = {"without": absent, "sections": {"shear": "inextensible"}, "bearings": {"ground": "fixed"}, "loads": "case"}
    model["stages"] = {"early": stage | {"supports": {"J1": g.SUPPORTS["skew"]}}}
    staged, alone = analyse(model).solve("case"), analyse(own).solve("case")
    derived = g.along_spans(own, ["B", "Tw", "sigma"], "41%:tip")[2::3] * (seed % 2)
    for responses in (
        g.reactions(own) + g.along_spans(own) + derived,
        g.movements(own) + g.along_spans(own, MOVEMENTS),
    ):
        assert_close(staged.values(responses), alone.values(responses))
    assert not staged.values(["N@tie:1", "Fz@foot", "uz@top", "Fz@seated"]).any()


@pytest.mark.parametrize("seed", range(8))
def test_once_a_prop_is_struck_it_might_never_have_been(saved, seed):
    model = g.structure_with_bearings(seed)
    model["spans"] = {name: span | {"section": "deep"} for name, span in model["spans"].items()}
    props = {"PS2": {"fix": ["ux", "uz", "ry"], "axes": {"x": [1, 2, 1]}}, "J1": "fixed"}
    model["supports"]["J1"] = g.SUPPORTS["skew" if seed % 2 else "springs"]
    loads = {"early": model["loads"]["case"], "strike": [{"strike": ["PS2", "J1", "ground"], "after": "early"}]}
    model["stages"] = {"propped": {"supports": props, "bearings": {"ground": "fixed"}, "loads": "early"}}
    model["bearings"]["ground"] |= {"kind": "free"}
    model |= {"loads": model["loads"] | loads, "combinations": {"built": {"early": 1, "strike": 1}}}
    analysis, local = analyse(model), [f"{name}@J1:local" for name in ("Fx", "Fz", "My")]
    for responses in (
        g.reactions(model) + g.along_spans(model) + local + ["Fz@PS2", "Fx@PS2:local"],
        g.movements(model),
    ):
        assert_close(analysis.solve("built").values(responses), analysis.solve("case").values(responses))
    for table in ("extremes", "totals"):
        built, at_once = (
            [float(row[key]) for row in rows for key in ("max", "min", "Fx", "My") if key in row]
            for case in ("built", "case")
            for rows in [cli("solve", saved(model), "--case", case, "--table", table, "--format", "csv").rows]
        )
        assert_close(built, at_once, 1e-8)


def composite(**changes):
    sections = {
        "s": {"material": "m", "A": 3, "Iy": 4, "fibres": {"bottom": [0, -2], "deck": [0, 1]}},
        "bare": {"material": "m", "A": 1, "Iy": 1, "fibres": {"bottom": [0, -1]}},
        "plain": {"EI": 1},
    }
    loads = {name: [{"span": "all", "line": [0, 0, -1]}] for name in ("wet", "dry")}
    stages = {"casting": {"sections": {"s": "bare"}, "loads": "wet"} | changes}
    blocks = {"materials": {"m": {"E": 1}}, "sections": sections, "loads": loads, "stages": stages}
    return beam([8]) | blocks | {"combinations": {"all": {"wet": 1, "dry": 1}}}


def test_stresses_add_across_stages(saved):
    model = composite()
    assert_close(analyse(model).solve("all").values(["sigma@AB:4:bottom", "sigma@AB:4:deck"]), [8 + 4, -2])
    # A fibre that is not yet built takes no stress, even where it stands for the worst.
    model["spans"]["AB"]["section"] = [[0, "bare"], [1, "bare"], [1, "s"], [8, "s"]]
    [row] = cli("solve", saved(model), "--case", "all", "--table", "peak-stresses", "--format", "csv").rows
    assert [row[key] for key in ("max", "x_max", "min", "x_min", "fibre_min")] == ["12", "4", "-2", "4", "deck"]


def test_an_unstable_stage_is_named(saved):
    done = cli("check", saved(composite(supports={"B": "none"})))
    assert done.status == 3
    assert "stage casting: the structure is unstable" in done.err


@pytest.mark.parametrize(
    ("stage", "loads", "command", "words"),
    [
        ({"without": "AB"}, None, [], "it leaves out every span"),
        ({"sections": {"bare": "s"}}, None, [], "write `finished: stand-in`"),
        ({"sections": {"t": "s"}}, None, [], "unknown section `t`"),
        ({"supports": {"Q": "roller"}}, None, [], "unknown joint `Q`"),
        ({"sections": {"s": "plain"}}, None, ["--response", "sigma@AB:4:bottom"], "plain gives no stress"),
        ({}, [{"strike": "B", "after": "wet"}], [], "nothing is struck"),
        ({}, [{"strike": "B"}], [], "add `after"),
        ({}, [{"strike": "B", "after": "wet", "force": [0, 0, 1]}], [], "does not go with `strike`"),
        ({"supports": {"B": "fixed"}}, [{"strike": "B", "after": "all"}], [], "holds itself"),
        ({"supports": {"B": "fixed"}}, [{"joint": "B", "settlement": {"ry": 1}}], [], "free direction"),
    ],
)
def test_a_fault_gets_its_cure(saved, stage, loads, command, words):
    model = composite(**stage)
    model["loads"]["dry"] = loads or model["loads"]["dry"]
    done = cli("solve", saved(model), *command)
    assert done.status == 2
    assert words in done.err


def test_what_is_not_yet_built_takes_no_load(saved):
    for load in ({"span": "BC", "line": [0, 0, 1]}, {"joint": "C", "moment": [0, 1, 0]}, {"tendon": "t"}):
        model = beam([8, 8], loads={"early": [load]}, stages={"first": {"without": "BC", "loads": "early"}})
        model["tendons"] = {"t": {"force": 1, "profile": [[0, 0, 0], [12, 0, 0]]}}
        assert "not yet built in stage first" in cli("solve", saved(model)).err


def test_equations_works_the_finished_structure_alone():
    path = SAMPLES / "staged_viaduct.yaml"
    out = cli("equations", path, "--format", "json").json
    assert {"weight3", "stress_at_once"} <= out["values"].keys() - {"weight1"}
    assert np.abs(out["disagreement"]) < 1e-9
    assert "a case of `stages`" in cli("equations", path, "--case", "G").err
    assert "one `part` of a tendon" in cli("equations", path, "--case", "secondary3").err
