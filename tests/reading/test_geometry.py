"""Faults and doubts in alignments, joints on spans, bearings and patterns."""

import pytest
from support import analyse, asking, assert_close, beam, cli, one_span

import spacebeam_cli as sb

MODEL = """\
sections: {s: {EI: 1e6, GJ: 1e6, EA: 1e7}, bar: {EA: 1e5}}
alignments:
  road:
    plan:
      - {line: 10}
      - {clothoid: 20, radius: 50}
      - {arc: 30, radius: 50}
    profile: [[0, 0], [20, 1, 10], [40, 0, 10], [60, 1]]
joints:
  A: {alignment: road, at: 0}
  B: {alignment: road, at: 25}
  C: {alignment: road, at: 55}
  P: {span: G, at: 70%}
  Q: [5, 0, -6]
spans:
  G: {from: A, to: C, section: s, along: road, via: [B]}
  prop: {from: Q, to: P, section: bar, truss: true}
supports: {A: fixed, B: {fix: uz, axes: road}, Q: pinned}
bearings:
  end: {under: C, offset: [1, -1], kind: guided}
loads: {dead: [{span: G*, line: [0, 0, -1], over: [B, P]}]}
checks: [{response: "uz@G:P", min: -1}]
"""
PROP = "section: bar, truss: true"


def checked(saved, *pairs):
    text = MODEL
    for old, new in zip(pairs[::2], pairs[1::2]):
        assert old in text
        text = text.replace(old, new)
    return cli("check", saved(text), "--strict")


def test_the_model_is_clean(saved):
    assert checked(saved)[::2] == (0, "")


@pytest.mark.parametrize(
    ("edit", "line", "words"),
    [
        (("at: 55", "at: 61"), 12, "station 61 is outside the plan of alignment road; write 0 to 60"),
        (("[60, 1]", "[50, 1]"), 12, "outside the profile of alignment road; write 0 to 50"),
        (("1, 10]", "1, 32]"), 8, "curves at stations 20 and 40 overlap; shorten the curves to at most 40"),
        (("[60, 1]", "[44, 1]"), 8, "does not fit between stations 40 and 44"),
        (("[60, 1]", "[60, 1, 4]"), 8, "a grade on each side"),
        (("[40, 0", "[15, 0"), 8, "rising order"),
        (("at: 55", "at: 55, offset: 50"), 12, "reaches the centre of curvature of road, whose radius there is 50"),
        (("at: 0}", "at: 0, offset: 120}"), 16, "reaches the centre of curvature"),
        (("{arc: 30, radius: 50}", "{arc: 30}"), 7, "needs a radius"),
        (("{line: 10}", "{line: 10, radius: 9}"), 5, "write `arc`"),
        (("{line: 10}", "{clothoid: 10}"), 5, "from straight to straight"),
        (("{line: 10}", "{line: 10, arc: 4}"), 5, "one of `line`, `arc` or `clothoid`"),
        (("{arc: 30, radius: 50}", "{arc: 30, radius: 0}"), 7, "cannot be zero"),
        (("{arc: 30, radius: 50}", "{arc: 30, radius: 1e-9}"), 4, "check the radii"),
        (("at: 25}", "at: 25, offset: 0.2}"), 16, "joint B lies 0.2 off the span; move it to ["),
        (("{alignment: road, at: 0}", "[2, 1, 0]"), 16, "write it as `{alignment: road, at: 2}`"),
        (("at: 55", "at: 0, offset: 2"), 16, "both ends are at station 0"),
        (("along: road", "along: road, center: [0, 0]"), 16, "both `center` and `along`"),
        (("along: road", "along: raod"), 16, "did you mean `road`"),
        (("at: 70%", "at: 170%"), 13, "off span G"),
        (("at: 70%", "at: 100%"), 13, "P and C are at the same place on span G"),
        (("{span: G,", "{span: prop,"), 13, "needs it to be placed first"),
        (("via: [B]", "via: [Z*]"), 16, "no joint matches `Z*`"),
        ((PROP, PROP + ", curve: parabola"), 17, "needs a third point"),
        ((PROP, "section: s, curve: parabola, through: [90, 0, 0]"), 17, "between its ends in plan"),
        ((PROP, "section: s, curve: parabola, through: [20, 0, 5]"), 17, "off the vertical plane"),
        (("spans:", "  R: {span: prop, at: 1}\nspans:"), 18, "a `truss` span bends at the joints within it"),
        (("[B, P]", "[B, Q]"), 21, "one of its joints: A, B, P, C"),
        (("under: C,", "under: C, seat: C,"), 20, "the joint that it carries"),
        ((", kind: guided", ""), 20, "add `springs`, or a `kind`"),
        (("end: {", "A: {"), 20, "a joint has the same name"),
        (("under: C", "under: Q", "[5, 0, -6]", "[37.6, 6, -60]"), 20, "direction of the deck at Q is unclear"),
        (("uz@G:P", "Fz@C"), 22, "name one of end"),
        (("uz@G:P", "ux@P:local"), 22, "write `ux@G:P:local`"),
        (("uz@G:P", "Fz@B:before"), 22, "has no sides"),
        (("{span: G*, line: [0, 0, -1], over: [B, P]}", "{joint: C, settlement: {uy: 1}}"), 21, "`joint: end`"),
    ],
)
def test_a_fault_gets_its_line_and_its_cure(saved, edit, line, words):
    done = checked(saved, *edit)
    [message] = done.err.splitlines()
    assert done.status == 2
    assert f"model.yaml:{line}: " in message
    assert words in message


@pytest.mark.parametrize(
    ("response", "status", "words"),
    [
        ("rx@G", 1, "write `rx@G:local`"),
        ("rx@G:90%", 1, "write `rx@G:90%:local`"),
        ("rx@C", 1, "write `rx@G:100%:local`"),
        ("rx@G:5", 0, ""),
        ("rx@G:local", 0, ""),
        ("rx@G:90%:global", 0, ""),
        ("rx@C:global", 0, ""),
        ("ry@G:50%", 0, ""),
    ],
)
def test_a_limit_on_a_global_rotation(saved, response, status, words):
    done = checked(saved, "uz@G:P", response)
    assert (done.status, bool(done.err)) == (status, bool(words))
    assert words in done.err


def test_a_joint_that_another_span_uses_stays_apart():
    model = beam([5, 5], {"A": "fixed", "F": "fixed"}, loads={"p": [{"joint": "B", "force": [0, 0, -1]}]})
    model["joints"]["F"] = [5, 0, -3]
    model["spans"] = {name: {"from": name[0], "to": name[1], "section": "s"} for name in ("AC", "FB")}
    analysis = analyse(model)
    assert_close(analysis.solve("p").values(["Fz@A", "Fz@F"]), [0, 1])
    assert (
        "joint B lies on span AC but is not joined to it; to join them, list it under the span's `via`"
        in analysis.notes[0]
    )


def test_a_support_on_two_spans_or_on_a_bar_is_not_guessed_at():
    model = beam([5, 5], {"A": "pinned", "B": "roller", "C": "pinned"}, {"EA": 1})
    bar = {"from": "A", "to": "C", "section": "s", "truss": True}
    for spans, section in (({"bar": bar}, {"EA": 1}), ({"one": bar, "two": bar}, {"EI": 1, "GJ": 1})):
        analysis = analyse(model | {"spans": spans, "sections": {"s": section}})
        assert "`via`" in analysis.notes[0]
        assert "joint B is unused and is left out, with its support" in analysis.warnings[0]


def test_patterns(saved):
    model = beam([1] * 4, {"A": "fixed"}, influence={"spans": "?D"}, lanes={"l": {"path": ["AB", "*C", "C?"]}})
    model["spans"]["D*"] = model["spans"].pop("DE")
    model["spans"]["D[1]"] = {"from": "E", "to": "F", "section": "s"}
    model["joints"]["F"] = [9, 0, 0]
    model["loads"] = {
        name: [{"span": spans, "line": [0, 0, -1]}]
        for name, spans in {"overlapping": ["*B*", "BC"], "named": "D*", "bracket": "D[*"}.items()
    }
    model["loads"]["joints"] = [{"joint": "*", "force": [0, 0, -1]}]
    model["moving"] = {"crowd": {"lane": "l", "uniform": 1}}
    analysis = analyse(model)
    assert_close([analysis.solve(case).value("Fz@A") for case in model["loads"]], [2, 1, 5, 6])
    assert (analysis.influence().spans, analysis.envelope("crowd", ["Fz@A"]).max) == (["CD"], pytest.approx(3))
    picture = cli("plot", saved(model), "--kind", "influence", "--span", "*C*", *asking("Fz@A")).out
    assert (">B<" in picture, ">A<" in picture) == (True, False)


def arch_with(**joints):
    model = beam([40], section={"EI": 1, "EA": 1})
    model["spans"] = {"rib": {"from": "A", "to": "B", "section": "s", "curve": "parabola", "through": [20, 8]}} | model[
        "spans"
    ]
    return model | {"joints": joints | model["joints"]}


def test_a_joint_plumb_with_one_that_is_placed_later():
    model = sb.load_model(arch_with(R={"span": "rib", "plumb": "T"}, T={"span": "AB", "at": 7}))
    assert_close(model.joints[0].point, [7, 0, 4 * 8 * 7 * 33 / 40**2], 1e-12)


@pytest.mark.parametrize(
    ("joints", "cure"),
    [
        ({"R": {"span": "rib", "plumb": "T"}, "T": [50, 0]}, "place R with `at`"),
        ({"R": {"span": "rib", "plumb": "A"}}, "place R with `at`"),
        ({"R": {"span": "rib", "plumb": "T"}, "T": {"span": "AB", "plumb": "R"}}, "waits for it in turn"),
    ],
)
def test_a_joint_that_cannot_be_plumb(joints, cure):
    with pytest.raises(sb.ModelError, match=cure):
        sb.load_model(arch_with(**joints))


def test_a_pattern_in_a_check():
    model = beam([4, 4], loads={"dead": [{"span": "all", "line": [0, -1]}]})
    checks = [{"response": "My@*:50%", "max": 9}, {"response": "Fz@?", "min": 0}, {"response": "uz@B?", "min": -9}]
    texts = [check.response.text for check in sb.load_model(model | {"checks": checks}).checks]
    assert texts == ["My@AB:50%", "My@BC:50%", "Fz@A", "Fz@B", "Fz@C", "uz@BC"]
    overhung = beam(
        [6, 4], {"A": "fixed", "B": "roller"}, checks=[{"response": "Fz@*", "min": 0}], loads=model["loads"]
    )
    assert [check.response.text for check in sb.load_model(overhung).checks] == ["Fz@A", "Fz@B"]
    with pytest.raises(sb.ModelError, match="no span or joint matches"):
        sb.load_model(model | {"checks": [{"response": "My@G*", "max": 9}]})


@pytest.mark.parametrize(("curve", "height"), [("parabola", 6), ("arc", (29**2 - 10**2) ** 0.5 - 21)])
def test_a_rise_in_any_direction(curve, height):
    """A rise of 8 on 40 is a radius of 29."""
    model = one_span(
        (0, 0, 0),
        (32, 24, 0),
        {"EI": 1, "GJ": 1},
        {"A": "fixed"},
        [{"joint": "Q", "force": [0, 0, -1]}],
        curve=curve,
        rise=8,
    )
    model["joints"] |= {"Q": {"span": "AB", "plumb": "mark"}, "mark": [8, 6, 0]}
    assert_close(sb.load_model(model).joints[2].point, [8, 6, height])
