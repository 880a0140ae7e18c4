"""The force method and the two other methods."""

from math import cos, sin

import generators as make
import numpy as np
import pytest
from support import SAMPLES, analyse, asking, assert_close, beam, cli

from spacebeam_cli.cli.equations import equations

HELD = {"fixed": 6, "pinned": 3, "roller": 1}


def worked(path, *options):
    return cli("equations", path, "--format", "json", *options).json


def counted_degree(model):
    reactions = sum(
        HELD[s] if isinstance(s, str) else len(s["fix"]) + len(s.get("springs", ())) for s in model["supports"].values()
    )
    releases = sum(len(forces) for span in model["spans"].values() for forces in span.get("release", {}).values())
    return 6 * len(model["spans"]) + reactions - releases - 6 * len(model["joints"])


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("maker", [make.space_beam, make.structure])
def test_all_methods_give_the_main_solves_answer(saved, maker, seed, either_algebra):
    model = maker(seed)
    model["loads"]["sinking"] = [{"joint": "J0", "settlement": {"ux": 0}}]
    path, analysis = saved(model), analyse(model)
    out = worked(path)
    axial = len(model["spans"]) if maker is make.space_beam else 0
    assert len(out["redundants"]) == counted_degree(model) - axial
    flexibility, expected = np.array(out["flexibility"]), analysis.solve("case").values(out["redundants"])
    assert_close(flexibility, flexibility.T, 1e-11)
    assert_close(flexibility @ expected, -np.array(out["load_terms"]["case"]), 1e-8)
    assert_close(out["values"]["case"], expected, 1e-8)
    assert_close(worked(path, "--method", "displacement")["values"]["case"], expected, 1e-8)
    iterated = worked(path, "--method", "carry-over")
    assert iterated["converged"]
    assert_close(iterated["values"]["case"], expected, 1e-7)


@pytest.mark.parametrize("method", ["flexibility", "carry-over", "displacement"])
@pytest.mark.parametrize(
    "name", ["ring_beam", "grid", "arch", "space_truss", "curved_ramp", "two_span_beam", "hexagon_ring"]
)
def test_springs_settlements_and_strains_in_every_method(name, method):
    out = worked(SAMPLES / f"{name}.yaml", "--method", method)
    analysis = analyse(SAMPLES / f"{name}.yaml")
    for case, values in out["values"].items():
        assert_close(values, analysis.solve(case).values(out["redundants"]), 1e-7)


def test_clapeyrons_three_moment_equations(saved):
    out = worked(saved(beam([3, 6, 9, 12], loads={"case": [{"span": "all", "line": [0, 0, -1]}]})))
    assert out["redundants"] == ["My@AB:100%", "My@BC:100%", "My@CD:100%"]
    assert_close(6 * np.array(out["flexibility"]), [[18, 6, 0], [6, 30, 9], [0, 9, 42]])
    assert_close(24 * np.array(out["load_terms"]["case"]), [-(3**3) - 6**3, -(6**3) - 9**3, -(9**3) - 12**3])


def test_span_flexibilities_and_load_functions(saved):
    model = beam(
        [6],
        {"A": "fixed"},
        {"EIy": 2, "EIz": 4, "GJ": 3, "EA": 12},
        loads={"case": [{"span": "AB", "force": [0, 0, -1], "at": 2}]},
    )
    tables = worked(saved(model | {"plane": None}))["tables"]
    assert_close(list(tables["flexibilities"][0].values())[1:], [6, 2, 1, 1, 0.5, 0.5, 0.5, 0.25, 0.5])
    assert_close(list(tables["load-functions"][0].values())[2:], [0, 0, -2 * 4 * 10 / 72, -2 * 4 * 8 / 72, 0, 0])


@pytest.mark.parametrize("name", ["kamel_girder", "circular_beam", "helical_stair", "portal_frame"])
def test_the_printed_steps_lead_to_the_printed_equations(name):
    """The hand check: F = Σ bᵀ f b and τ = Σ bᵀ (f b0 + load functions), from the tables alone."""
    out = worked(SAMPLES / f"{name}.yaml")
    tables, case = out["tables"], next(iter(out["values"]))
    spans = [row["span"] for row in tables["flexibilities"]]

    def by_span(table, key, label):
        rows = {row["span"]: list(row.values())[2:] for row in tables.get(table, ()) if row[key] == label}
        return np.array([rows.get(span, [0] * 6) for span in spans])

    f = np.zeros((len(spans), 6, 6))
    for index, row in enumerate(tables["flexibilities"]):
        entries = [
            row[key] or 0 for key in ("axial", "Fx", "Fy_start", "Fy_end", "Fz_start", "Fz_end", "Gy", "Gy", "Gz", "Gz")
        ]
        f[index, [0, 1, 2, 3, 4, 5, 2, 3, 4, 5], [0, 1, 2, 3, 4, 5, 3, 2, 5, 4]] = entries
        if full := [list(one.values())[2:] for one in tables.get("span-matrices", ()) if one["span"] == row["span"]]:
            f[index] = full
    b = np.array([by_span("unit-states", "redundant", label) for label in out["redundants"]])
    loaded = np.einsum("sij,sj->si", f, by_span("load-states", "case", case)) + by_span("load-functions", "case", case)
    assert_close(np.einsum("asi,sij,bsj->ab", b, f, b), out["flexibility"])
    assert_close(np.einsum("asi,si->a", b, loaded), out["load_terms"][case])


@pytest.mark.parametrize("kink", [0, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2])
def test_a_nearly_straight_joint_in_a_bent_chain(saved, kink):
    model = make.space_beam(3) | {"joints": {"J0": [0, 0, 0]}}
    for index, heading in enumerate([0, 0.5, 0.5 + kink, 1.2, 1.2 + kink]):
        model["joints"][f"J{index + 1}"] = (
            model["joints"][f"J{index}"] + 7 * np.array([cos(heading), sin(heading), 0.1])
        ).tolist()
    model["supports"] = dict.fromkeys(model["joints"], "pinned")
    model["spans"] = {f"S{i}": {"from": f"J{i}", "to": f"J{i + 1}", "section": "inextensible"} for i in range(5)}
    model["loads"] = {"case": make.force_loads(np.random.default_rng(0), model)}
    out = worked(saved(model), "--strict")
    assert len(out["redundants"]) == 2 * 5 - 3
    assert_close(out["values"]["case"], analyse(model).solve("case").values(out["redundants"]))


@pytest.mark.parametrize(
    ("redundants", "words"),
    [
        (["Fz@B", "Fx@A"], "Fx@A is fixed by statics alone"),
        (["My@AB:100%", "My@BC:0"], "My@BC:0 repeats My@AB:100%"),
        (["Fz@B", "Fz@C", "Fz@D"], "Fz@D follows by statics from Fz@B, Fz@C"),
        (["Fz@B", "Fz@B"], "repeats itself"),
        (["uz@B"], "is a movement"),
    ],
)
def test_a_bad_choice_is_refused(saved, redundants, words):
    done = cli("equations", saved(beam([3, 4, 5], redundants=redundants)))
    assert done.status == 2
    assert words in done.err


def test_some_redundants_only_and_inside_a_span(saved):
    path = saved(
        beam([4, 4], {"A": "fixed", "B": "roller", "C": "roller"}, loads={"case": [{"span": "BC", "line": [0, 0, -1]}]})
    )
    out = worked(path, *asking("My@BC:50%"))
    # The released structure is a propped cantilever, with a hinge that carries the unit moment as 2 over B.
    assert out["flexibility"][0][0] == pytest.approx(4 * (4 / 4 + 4 / 3))
    assert out["values"]["case"][0] == pytest.approx(-2 + (8 / 7) / 2)


def test_a_determinate_structure(saved):
    path = saved(beam([4], loads={"case": [{"span": "AB", "line": [0, 0, -1]}]}))
    for command in ("solve", "equations"):
        assert "statically determinate" in cli(command, path).out
    done = cli("influence", path, "--format", "csv")
    assert [row["response"] for row in done.rows] == ["Fx@A", "Fz@A", "Fz@B"]
    assert "statically determinate" in done.err


def test_a_large_structure_solves_without_an_automatic_choice(saved):
    path = saved(beam([2] * 600, loads={"case": [{"span": "all", "line": [0, 0, -1]}]}))
    done = cli("solve", path, "--format", "csv")
    assert {row["response"]: row["value"] for row in done.rows}["Fz@J300"] == "2"
    assert "too large for an automatic choice" in done.err
    assert "limit of 1,500" in cli("equations", path).err


def test_carry_over_factors_cycles_and_failure(saved):
    path = saved(beam([4, 4, 4], loads={"case": [{"span": "AB", "line": [0, 0, -1]}]}))
    tables = worked(path, "--method", "carry-over")["tables"]
    assert_close([list(row.values())[1:] for row in tables["carry-over-factors"]], [[0, -0.25], [-0.25, 0]])
    assert_close([row["m"] for row in tables["starting-moments"]], [1, 0])
    assert_close([list(row.values())[2:] for row in tables["cycles"][:2]], [[1, -1 / 4], [1 / 16, -1 / 64]])
    assert_close(list(tables["cycles"][-1].values())[2:], [16 / 15, -4 / 15])
    done = cli("equations", path, "--method", "carry-over", "--cycles", 2)
    assert "has not converged" in done.out
    assert "has not converged" in done.err
    assert cli("equations", path, "--method", "carry-over", "--cycles", 2, "--strict").status == 1


@pytest.mark.parametrize("form", ["text", "csv", "json", "markdown", "latex"])
def test_every_step_in_every_format(form):
    [names] = [option.type.choices for option in equations.params if option.name == "tables"]
    for name in names:
        path = SAMPLES / (
            "circular_beam.yaml"
            if name == "span-matrices"
            else "kamel_girder.yaml"
            if name != "ties"
            else "portal_frame.yaml"
        )
        done = [
            cli("equations", path, "--table", name, "--format", form, "--method", method)
            for method in ("carry-over", "displacement")
        ]
        assert any(
            one.status == 0 and any(character.isdigit() for character in one.out.splitlines()[-1] + one.out[-600:])
            for one in done
        ), name
