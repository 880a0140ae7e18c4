"""Mechanisms, spins, rounded coordinates and rigid parts."""

from math import cos, radians, sin

import generators as make
import numpy as np
import pytest
from support import analyse, assert_close, beam, cli, one_span

import spacebeam_cli as sb

pytestmark = pytest.mark.usefixtures("either_algebra")
SECTION = {"EI": 1000, "GJ": 1, "EA": 1e5}
UNIFORM = {"case": [{"span": "all", "line": [0, 0, -10]}]}


def on_ball_hinges(*points, **blocks):
    model = beam([1] * (len(points) - 1), section=SECTION, loads=UNIFORM)
    del model["plane"]
    return (
        model
        | {"joints": dict(zip(model["joints"], points)), "supports": dict.fromkeys(model["joints"], "pinned")}
        | blocks
    )


def kinked(degrees):
    return on_ball_hinges([0, 0, 0], [12, 0, 0], [12 + 12 * cos(radians(degrees)), 12 * sin(radians(degrees)), 0])


def truss(joints, supports, bars, **blocks):
    spans = {bar: {"from": bar[0], "to": bar[1], "section": "s", "truss": True} for bar in bars.split()}
    return {"sections": {"s": {"EA": 1}}, "joints": joints, "supports": supports, "spans": spans, **blocks}


@pytest.mark.parametrize("loads", [{}, UNIFORM])
@pytest.mark.parametrize("command", ["solve", "influence", "check"])
def test_a_simple_span_with_a_hinge(saved, loads, command):
    model = beam([5, 5], {"A": "pinned", "C": "roller"}, loads=loads)
    model["spans"]["AB"]["release"] = {"end": ["My"]}
    done = cli(command, saved(model))
    assert done.status == 3
    for words in ("joint B can move", "along Z", "fix uz at B", "My at the end of AB"):
        assert words in done.err


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (beam([5], {"A": "roller", "B": "roller"}), "joints A, B can move.*along X; fix ux"),
        (beam([5]) | {"supports": {}}, "add `supports`"),
        (beam([5], section=SECTION) | {"plane": None}, "along Y.*add `plane`"),
        (
            one_span([0, 0, 0], [4, 0, 0], SECTION, {"A": "pinned", "B": "pinned"}, [], through=[2, 0, 1]),
            "AB can swing freely along Y; fix rx",
        ),
        (
            one_span(
                [0, 0, 0], [4, 0, 0], SECTION, {"A": "fixed", "B": "fixed"}, [], release={"start": "N", "end": "N"}
            ),
            "N at its start, N at its end",
        ),
        (
            on_ball_hinges([0, 0, 0], [4, 0, 0], [4, 3, 0], supports={"A": "pinned", "C": "pinned"}),
            "joint B can move freely along Z",
        ),
        (
            truss(
                {"A": [0, 0, 0], "B": [0, 0, 3], "C": [4, 0, 3], "D": [4, 0, 0]},
                {"A": "pinned", "D": "pinned"},
                "AB BC CD",
                plane="XZ",
            ),
            "B, C can move.*bracing bar",
        ),
        (
            truss(
                {"A": [0, 0, 0], "B": [3.464, 0, 2], "C": [8.660, 0, 5.001]},
                {"A": "pinned", "C": "pinned"},
                "AB BC",
                plane="XZ",
            ),
            "B can move.*treated as straight",
        ),
    ],
)
def test_a_mechanism_is_named_with_its_cure(model, words):
    with pytest.raises(sb.UnstableError, match=words):
        analyse(model)


def test_one_loose_joint_in_a_long_beam():
    model = beam([3] * 2000)
    del model["supports"]["J1234"]
    for name, end in (("J1232J1233", "end"), ("J1233J1234", "end"), ("J1235J1236", "start")):
        model["spans"][name]["release"] = {end: ["My"]}
    with pytest.raises(sb.UnstableError, match="joint J1234 can move freely"):
        analyse(model)


def test_a_long_cantilever_is_not_a_mechanism():
    analysis = analyse(beam([0.01] * 1000, {"J0": "fixed"}, loads=UNIFORM))
    assert analysis.solve("case").value("uz@J1000") == pytest.approx(-10 * 10**4 / 8, rel=1e-9)
    assert not analysis.warnings


def test_a_spin_is_held_with_a_note(saved):
    done = cli("solve", saved(kinked(0)), "--response", "My@AB:100%", "--format", "csv", "--strict")
    assert float(done.rows[0]["value"]) == pytest.approx(180)
    assert "note:" in done.err
    assert "spinning" in done.err


@pytest.mark.parametrize(
    "blocks",
    [
        {"loads": {"case": [{"span": "AB", "force": [0, 0, -1], "at": 3, "offset": [0.1, 0]}]}},
        {"loads": {"case": [{"joint": "C", "moment": [1, 0, 0]}]}},
        {"influence": {"offset": [0.1, 0]}},
        {"lanes": {"edge": {"offset": 1}}, "moving": {"crowd": {"lane": "edge", "uniform": 1}}},
    ],
)
def test_a_load_that_drives_a_spin(saved, blocks):
    done = cli("check", saved(kinked(0) | blocks))
    assert done.status == 3
    assert "about its own axis" in done.err


def test_balanced_torques_do_not_drive_a_spin():
    loads = {"case": [{"joint": "A", "moment": [-2, 0, 0]}, {"joint": "C", "moment": [2, 0, 0]}]}
    assert analyse(kinked(0) | {"loads": loads}).solve("case").value("T@BC:3") == pytest.approx(2)


def test_a_truss_needs_no_note_but_takes_no_moment():
    joints, supports = {"A": [3, 0, 0], "B": [-3, 0, 0], "C": [0, 3, 0], "T": [0, 0, 4]}, dict.fromkeys("ABC", "pinned")
    loads = {"down": [{"joint": "T", "force": [0, 0, -8]}], "turn": [{"joint": "T", "moment": [0, 0, 1]}]}
    analysis = analyse(
        truss(
            joints,
            supports,
            "AT BT CT",
            loads=loads | {"twist": [{"span": "AT", "line_moment": [1, 0, 0], "axes": "local"}]},
        )
    )
    assert_close(analysis.solve("down").values(["N@AT:0", "N@BT:0", "N@CT:0"]), [-5, -5, 0])
    assert not analysis.notes + analysis.warnings
    for case, words in (("turn", "joint T"), ("twist", "AT about")):
        with pytest.raises(sb.UnstableError, match=words):
            analysis.solve(case)


@pytest.mark.parametrize(
    "points",
    [([0, 0, 0], [10.392, 6, 0], [20.785, 12, 0]), ([5e5, 6e6, 9], [500010.392, 6000006, 9], [500020.785, 6000012, 9])],
)
def test_rounded_coordinates_are_straight(points):
    analysis = analyse(on_ball_hinges(*points))
    a, b = np.linalg.norm(np.diff(points, axis=0), axis=1)
    moment = analysis.solve("case").value("My@AB:100%")
    assert moment == pytest.approx(10 * (a**3 + b**3) / (8 * (a + b)), rel=1e-8)
    assert round(moment, 1) == 180
    assert "treated as straight" in analysis.notes[0]
    assert not analysis.warnings


@pytest.mark.parametrize("degrees", [0.04, 0.5, 2])
def test_a_small_kink_is_solved_as_given_with_a_warning(degrees):
    analysis = analyse(kinked(degrees))
    assert analysis.solve("case").value("My@AB:100%") == pytest.approx(0, abs=1e-6)
    assert "kinks" in analysis.warnings[0]
    assert "torsional restraint" in analysis.warnings[0]


def test_a_real_bend_or_a_held_twist_needs_no_warning():
    assert not analyse(kinked(5)).warnings
    model = kinked(0.01)
    model["supports"]["A"] = "fixed"
    assert not analyse(model).notes + analyse(model).warnings


def test_a_rounded_inextensible_rafter_is_not_an_arch():
    model = beam(
        [1, 1], {"A": "fixed", "C": "fixed"}, loads={"case": [{"span": "all", "line": [0, 0, -1], "axes": "local"}]}
    )
    model["joints"] = {"A": [0, 0, 0], "B": [3.464, 0, 2], "C": [8.660, 0, 5.001]}
    assert analyse(model).solve("case").value("My@AB:0") == pytest.approx(100 / 12, rel=1e-3)


@pytest.mark.parametrize(("x", "warns"), [([0.9487, 0.3162, 0], False), ([0.95, 0.32, 0], True)])
def test_rounded_support_axes_do_not_free_a_fixed_end_in_silence(x, warns):
    supports = {"A": {"fix": ["ux", "uy", "uz", "ry", "rz"], "axes": {"x": x}}, "B": "pinned"}
    analysis = analyse(one_span([0, 0, 0], [9, 3, 0], SECTION, supports, UNIFORM["case"]))
    assert analysis.solve("case").value("My@AB:0") == pytest.approx(0 if warns else 10 * 90 / 8, abs=1e-7)
    assert ["supports' axes" in warning for warning in analysis.warnings] == [True] * warns


def test_a_rounded_joint_inside_a_span_only_spins():
    model = on_ball_hinges([0, 0, 0], [10, 3.333, 0], [30, 10, 0], supports={"A": "pinned", "C": "pinned"})
    assert analyse(model).solve("case").value("My@BC:0") == pytest.approx(-10 * 1000 / 9, rel=1e-4)


def test_a_coarsely_rounded_inextensible_rafter_gets_a_warning():
    model = beam([1, 1], {"A": "fixed", "C": "fixed"}) | {"joints": {"A": [0, 0, 0], "B": [2, 0, 0.67], "C": [6, 0, 2]}}
    assert "as an arch" in analyse(model).warnings[0]
    assert not analyse(model | {"sections": {"s": SECTION}}).warnings


def test_a_polygonal_arch_gets_none():
    model = beam([1] * 40, {"J0": "pinned", "J40": "pinned"})
    model["joints"] = {f"J{k}": [sin(radians(k - 20)), 0, cos(radians(k - 20))] for k in range(41)}
    assert not analyse(model).warnings


def test_bearings_too_close_to_hold_the_twist():
    model = on_ball_hinges([0, 0, 0], [30, 0, 0], [30, 0.002, 0])
    assert "nearly a mechanism" in analyse(model).warnings[0]


@pytest.mark.parametrize("stiff", [1e14, 1e20])
def test_stiff_end_blocks_do_not_hide_the_forces_of_a_settlement(stiff):
    loads = {"case": [{"joint": "D", "settlement": {"uz": -0.01}}]}
    model = beam([0.3, 5, 0.3], {"A": "fixed", "D": "fixed"}, {"EI": stiff}, loads=loads)
    model["sections"]["real"], model["spans"]["BC"]["section"] = {"EI": 1e5}, "real"
    assert analyse(model).solve("case").value("Fz@A") == pytest.approx(12 * 1e5 * 0.01 / 5**3)


def test_inextensible_spans_share_as_if_equally_stiff():
    model = beam(
        [2, 3, 5],
        {"A": "pinned", "D": "pinned"},
        loads={"case": [{"joint": "B", "force": [10, 0, 0]}, {"span": "CD", "force": [20, 0, 0], "at": 1}]},
    )
    assert_close(analyse(model).solve("case").values(["Fx@A", "Fx@D"]), [-8 - 8, -2 - 12])


@pytest.mark.parametrize("seed", range(8))
def test_inextensible_is_the_limit_of_a_large_area(seed):
    model = make.structure(seed, ["straight"], ["inextensible"])
    model["supports"] |= {"J1": "pinned", "J2": "pinned"}
    stiff = model | {"sections": {"inextensible": model["sections"]["inextensible"] | {"EA": 1e12}}}
    assert_close(*(analyse(one).solve("case").values(make.along_spans(model)) for one in (model, stiff)), 1e-6)


@pytest.mark.parametrize(
    "load",
    [{"span": "AB", "temperature": 1}, {"span": "AB", "misfit": 1e-6}, {"joint": "B", "settlement": {"ux": 0.01}}],
)
def test_a_strain_that_rigid_parts_cannot_take(saved, load):
    model = beam(
        [4], {"A": "pinned", "B": "pinned"}, {"EI": 1, "alpha": 1e-5}, loads={"case": [load, *UNIFORM["case"]]}
    )
    done = cli("solve", saved(model))
    assert done.status == 2
    assert "span AB cannot take" in done.err
    assert "section s `A` or `EA`" in done.err


def softly_fixed(lengths, stiffness):
    supports = {"A": "fixed", "B": {"springs": {"uz": 1}}, "C": {"springs": {"uz": 1}}}
    model = beam(lengths, supports, loads=UNIFORM)
    model["spans"]["AB"] |= {"connection": {"start": {"My": stiffness}}} if stiffness else {"release": {"start": "My"}}
    return model


@pytest.mark.parametrize("lengths", np.random.default_rng(0).uniform(2, 8, (6, 2)).tolist())
def test_lost_digits_are_reported(lengths):
    """Each stiffness is at least a factor of ten from where the verdict changes."""
    responses = ["Fz@A", "Fz@B", "Fz@C", "uz@AB:50%"]
    hinged = analyse(softly_fixed(lengths, 0)).solve("case").values(responses)
    for stiffness, warnings, tolerance in ((1e-7, 0, 1e-5), (1e-11, 1, 1e-2)):
        analysis = analyse(softly_fixed(lengths, stiffness))
        assert ["digits were lost" in warning for warning in analysis.warnings] == [True] * warnings
        assert_close(analysis.solve("case").values(responses), hinged, tolerance)
    for power in range(15, 30):
        with pytest.raises(sb.UnstableError, match="no digit"):
            analyse(softly_fixed(lengths, 10.0**-power))


@pytest.mark.parametrize("power", range(18, 30))
def test_a_frame_that_floats_on_a_soft_spring_is_refused(power):
    model = beam([3.1, 4.3], {"A": "pinned", "C": {"springs": {"uz": 10.0**-power}}}, {"EI": 1, "EA": 1})
    model["joints"]["B"][2] = 2.3
    model["spans"]["AC"] = {"from": "A", "to": "C", "section": "s"}
    with pytest.raises(sb.UnstableError, match="no digit"):
        analyse(model)
