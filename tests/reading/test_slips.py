"""A warning for what is almost surely wrong, a note for what may be meant, and silence for the rest."""

import pytest
from support import analyse, asking, beam, cli

import spacebeam_cli as sb

PORTAL = """\
units: {force: kN, length: m}
plane: XZ
materials: {steel: {E: 210 GPa, unit_weight: 78.5}}
sections: {s: {material: steel, A: 0.05, Iy: 0.02}, tie: {EA: 1e5, weight: 0}}
joints: {A: [0, 0, 0], B: [0, 0, 4], C: [6, 0, 4], D: [6, 0, 0]}
supports: {A: fixed, D: pinned}
spans:
  AB: {from: A, to: B, section: s}
  BC: {from: B, to: C, section: s}
  CD: {from: C, to: D, section: s}
loads: {dead: [{self_weight: 1}, {span: BC, force: [0, 0, -1], at: 2}]}
vehicles: {v: {axles: [10]}}
lanes: {deck: {path: [BC]}}
moving: {truck: {lane: deck, vehicle: v, impact: 1.33}}
"""
BC = "to: C, section: s"


def remarks(saved, *pairs):
    text = PORTAL
    for old, new in zip(pairs[::2], pairs[1::2]):
        assert old in text
        text = text.replace(old, new)
    return cli("check", saved(text), "--strict")


@pytest.mark.parametrize(
    ("edit", "line", "words"),
    [
        (("78.5", "7850"), 3, "such as 77 kN/m3"),
        (("78.5", "7.85"), 3, "looks like a density; write 77 kN/m3"),
        (("78.5", "7850", "force: kN", "force: N"), 3, "write 77 kN/m3"),
        (("78.5", "7.85e-9", "kN, length: m", "N, length: mm"), 3, "write 77 kN/m3"),
        (("78.5", "490", "kN, length: m", "kip, length: ft"), 3, "such as 490 pcf"),
        (("1.33", "33"), 14, "to add 33% write 1.33"),
        (("{axles: [10]}", "{worst_of: {a: {axles: [10], impact: 25}}}"), 12, "write 1.25"),
        (("lane: deck, ", ""), 14, "climbs AB, CD; give it a `lane`"),
        (("path: [BC]", "offset: 0"), 14, "climbs AB, CD"),
        ((BC, BC + ", release: {end: Mz}"), 9, "for a hinge write My"),
        ((BC, BC + ", connection: {start: {Mz: 5}}"), 9, "does not act in plane XZ"),
        (("D: pinned", "D: pinned, B: {fix: uy}"), 6, "holds nothing in plane XZ"),
        (("loads:", "  CB: {from: C, to: B, section: s}\nloads:"), 11, "spans BC and CB lie on each other"),
        ((", D: pinned", ""), 10, "add `D: fixed`"),
    ],
)
def test_a_warning(saved, edit, line, words):
    done = remarks(saved, *edit)
    assert done.status == 1
    assert any(f"model.yaml:{line}: " in one and words in one for one in done.err.splitlines() if "warning: " in one)


@pytest.mark.parametrize(
    ("edit", "line", "words"),
    [
        (("at: 2", "at: 0.5"), 11, "for that share of the span write 50%"),
        (("force: [0, 0, -1], at: 2", "line: [0, -1], over: [0, .25]", "span: BC", "span: all"), 11, "write 25%"),
        (("lanes:", "checks: [{response: 'My@BC:0.5', max: 1e9}]\nlanes:"), 13, "write 50%"),
        (("loads: {", "loads: {later: [], "), 11, "load case later is empty"),
        (("D: pinned", "D: {fix: [ux, uz, rz]}"), 6, "the rotation in the plane is ry"),
        (("loads:", "  CB: {from: C, to: B, section: tie, truss: true}\nloads:"), 11, "lie on each other"),
    ],
)
def test_a_note(saved, edit, line, words):
    done = remarks(saved, *edit)
    [note] = done.err.splitlines()
    assert done.status == 0
    assert note.startswith("note: ")
    assert f"model.yaml:{line}: " in note
    assert words in note


@pytest.mark.parametrize(
    "edit",
    [
        (),
        ("at: 2", "at: 0.5 m"),
        ("78.5", "7850", "{self_weight: 1}, ", ""),
        ("78.5", "4.2"),
        ("1.33", "2"),
        ("path: [BC]", "path: [AB, BC]"),
        ("lane: deck", "direction: [1, 0, 0]"),
        (BC, BC + ", release: {end: [My, Mz]}"),
        ("loads:", "  arch: {from: B, to: C, section: s, through: [3, 5]}\nloads:"),
        (", D: pinned", "", "{self_weight: 1}", "{joint: D, force: [0, -5]}"),
    ],
)
def test_silence(saved, edit):
    assert remarks(saved, *edit)[::2] == (0, "")


def test_a_position_on_the_command_line(saved):
    assert "write 40%" in cli("solve", saved(PORTAL), *asking("My@BC:0.4")).err


@pytest.mark.parametrize("command", ["solve", "influence", "check", "plot"])
def test_warnings_come_before_a_refusal(saved, command):
    model = beam([5, 5], {"A": "pinned", "C": "roller"}, loads={"w": [{"span": "all", "line": [0, -1]}]})
    model["joints"]["B2"], model["spans"]["BC"]["from"] = model["joints"]["B"], "B2"
    done = cli(command, saved(model))
    first, *_, last = done.err.splitlines()
    assert done.status == 3
    assert "joints B and B2 are at the same point" in first
    assert "unstable" in last
    with pytest.raises(sb.UnstableError, match="B and B2"):
        analyse(model)


def test_remarks_come_before_a_refused_case(saved):
    model = beam([5], {"A": "pinned", "B": "pinned"}, {"EI": 1, "GJ": 1}, plane=None)
    model |= {"joints": model["joints"] | {"X": [0, 9, 0]}, "loads": {"t": [{"joint": "A", "moment": [1, 0, 0]}]}}
    done = cli("solve", saved(model))
    assert done.status == 3
    assert [done.err.count(words) for words in ("joint X is unused", "spinning", "unstable under")] == [1, 1, 1]


def test_a_roller_that_holds_nothing_is_named_as_the_cause():
    with pytest.raises(sb.UnstableError, match=r"support at B holds nothing in plane XY \(a `roller` holds uz\)"):
        analyse(beam([5], plane="XY"))
