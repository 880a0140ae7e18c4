"""Files as people really save them give the clean file's result, or a message with its line."""

import codecs
import itertools
import json

import jsonschema
import pytest
import yaml
from support import ROOT, SAMPLES, analyse, asking, assert_close, beam, cli, process

import spacebeam_cli as sb

CLEAN = """\
title: Brücke café
units: {force: kN, length: m}
materials:
  steel: {E: 200000000, nu: 0.25, alpha: 0.00001}
sections:
  s: {material: steel, A: 0.01, Iy: 0.0002, Iz: 0.0001, J: 0.00005}
joints:
  A: [0, 0, 0]
  B: [6, 0, 0]
  Ç: [12, 0, 0]
supports:
  A: fixed
  B: {fix: [uz]}
spans:
  AB: {from: A, to: B, section: s}
  BC: {from: B, to: Ç, section: s, center: [9, 4]}
loads:
  dead:
    - {span: AB, force: [0, 0, -20], at: 1.5}
    - {span: BC, line: [0, 0, -2.5], axes: local}
    - {joint: B, moment: [3, 0, 0], settlement: {uz: -0.001}}
    - {span: AB, temperature: 20, gradient_z: 10}
"""


def edited(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2]):
        assert old in text
        text = text.replace(old, new)
    return text


SAME = {
    "utf-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "utf-16 big-endian mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "windows line ends": edited("\n", "\r\n"),
    "old mac line ends": edited("\n", "\r"),
    "non-breaking spaces": edited(" ", "\xa0"),
    "minus signs": edited("-20", "−20", "-2.5", "–2.5"),
    "json": json.dumps(yaml.safe_load(CLEAN), indent="\t"),
    "compact json": json.dumps(yaml.safe_load(CLEAN), separators=(",", ":")),
    "anchors": edited("AB: {from", "AB: &one {from", "{from: B, to: Ç, section: s,", "{from: B, <<: [*one], to: Ç,"),
    "empty blocks": "---\n" + CLEAN + "combinations:\nmoving: ~\ninfluence:\nchecks:\nredundants: []\nplane:\n...\n",
    "exponents": edited("200000000", "200e6", "-0.001", "-1e-3", "0.0002", "+2.E-4"),
    "quoted numbers": edited("1.5", "'1.5'", "-20", '"-20"'),
    "tight lists": edited("[6, 0, 0]", "[6,0,0]", "[0, 0, -20]", "[0,0,-20]"),
    "letter case": edited(
        "spans", "SPANS", "from", "From", "Iy", "IY", "fixed", "Fixed", "uz", "UZ", "local", "Local", "kN", "KN"
    ),
    "tight lists with units": edited("[6, 0, 0]", "[6 m,0,0]", "[0, 0, -20]", "[0,0 kN,-20]"),
    "named components": edited("[6, 0, 0]", "{x: 6, Y: 0, z: 0}", "[0, 0, -20]", "{z: -20}"),
    "schema key": "$schema: model.schema.json\n" + CLEAN,
    "words for units": edited("kN, length: m", "kilonewtons, length: metres", "at: 1.5", "at: 150 centimeters"),
    "length first": edited("[3,", "[3 mkN,"),
    "underscores": edited("200000000", "200_000_000", "0.00005", "0.000_05"),
    "other words for fixed": edited("A: fixed", "A: Clamped"),
    "a spring of nothing": edited("fix: [uz]", "fix: [uz], springs: {ry: 0, uz: 0}"),
    "centre": edited("center", "centre"),
    "si units": edited(
        "200000000",
        "200 GPa",
        "A: 0.01",
        "A: 100 cm^2",
        "0.0002",
        "20000 cm4",
        "0.0001,",
        "1e8 mm⁴,",
        "-2.5",
        "-2.5 N/mm",
    ),
    "more units": edited(
        "200000000", "2e5 N/mm²", "at: 1.5", "at: 1500mm", "[3,", "[3 kNm,", "0.00001", "1e-5/°C", ": 20,", ": 20 °C,"
    ),
    "us units": edited(
        "[6,",
        f"[{6 / 0.3048} ft,",
        "-20",
        f"{-20 / 4.4482216152605} kips",
        "200000000",
        f"{2e8 / 6894.757293168361} ksi",
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_variants_give_the_clean_result(saved, name):
    def result(text):
        return cli("solve", saved(text), "--table", "displacements", "--format", "csv", "--strict")

    clean = result(CLEAN)
    assert len(clean.rows) == 3
    assert result(SAME[name]) == clean


@pytest.mark.parametrize(
    "locale", [{"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, {"PYTHONIOENCODING": "cp1252"}]
)
def test_other_scripts_in_any_locale(saved, locale):
    text = edited("Ç", "橋脚", "Brücke café", "Мост α")
    done = process("solve", saved(text), "--all", env=locale)
    assert done.status == 0
    assert done.out.startswith("Мост α\n")
    assert "\n橋脚  " in done.out
    assert "橋脚" in process("solve", "-", input=text.replace("  橋脚:", "  C:").encode(), env=locale).err


def test_names_stay_as_typed(saved):
    names = ["1", "01", "1e3", "no", "null", "1000", "~", "1.0"]
    text = "plane: XZ\nsections: {yes: {EI: 1}}\nsupports: {1: fixed}\n"
    text += "loads: {on: [{joint: null, force: [0, 0, -3]}]}\njoints:\n"
    text += "".join(f"  {name}: [{x}, 0, 0]\n" for x, name in enumerate(names)) + "spans:\n"
    text += "".join(f"  {a}: {{from: {a}, to: {b}, section: yes}}\n" for a, b in itertools.pairwise(names))
    rows = cli("solve", saved(text), "--table", "displacements", "--format", "csv").rows
    assert [row["joint"] for row in rows] == names
    assert (rows[4]["case"], rows[4]["uz"]) == ("on", "-64")


def test_components_in_any_case(saved):
    rows = cli("solve", saved(CLEAN), *asking("My@AB:50%", "MY@AB:3000 mm", "my@AB:3:GLOBAL"), "--format", "csv").rows
    assert len({row["value"] for row in rows}) == 1


FAULTS = [
    (("section: s}", "secton: s}"), 15, "did you mean `section`"),
    (("supports:", "suports:"), 11, "did you mean `supports`"),
    (("  B: [6, 0, 0]", "  B: [6, 0, 0]\n  B: [7, 0, 0]"), 10, "duplicate key `B`"),
    (("Iz:", "IY:"), 6, "duplicate key `Iy`"),
    (("from: A", "from: a"), 15, "did you mean `A`? Names are case-sensitive"),
    (("material: steel", "material: stel"), 6, "did you mean `steel`"),
    (("  A: fixed", "  Z: fixed"), 12, "unknown joint `Z`"),
    (("fixed", "fixd"), 12, "did you mean `fixed`"),
    (("at: 1.5", "at: 1,5"), 19, "decimal comma; write 1.5"),
    (("-2.5]", "-2,5]"), 20, "decimal comma; write -2.5"),
    (("[6, 0, 0]", "[6,5, 0]"), 9, "decimal comma; write 6.5"),
    (("[6, 0, 0]", "[6,0,0,5]"), 9, "decimal comma"),
    (("at: 1.5", "at: '1,5'"), 19, "decimal comma"),
    (("[6, 0, 0]", "[6,0,-1,5]"), 9, "write -1.5"),
    (("200000000", "29,000 ksi"), 4, "write 29000 ksi or 29.000 ksi"),
    (("loads:", "combinations: {c: {dead: [1,35]}}\nloads:"), 17, "write 1.35"),
    (("loads:", "combinations: {c: {dead:1.2}}\nloads:"), 17, "put a space after the `:`"),
    (("  B: {fix: [uz]}", "  B:roller"), 13, "space after the `:`"),
    (("Iy:", "Ix:"), 6, "`Iy` for vertical bending"),
    (("at: 1.5", "at: 5'-6"), 19, "feet and inches"),
    (("-2.5", "-2.5 k/m"), 20, "write `kip` or `kN`"),
    (("-20", "-20 k"), 19, "write `kip` or `kN`"),
    (("force: kN", "force: k"), 2, "write one of N, daN, kN"),
    (("[3,", "[3 mkp,"), 21, "write one such as kN"),
    (("joints:", "nodes:"), 7, "did you mean `joints`"),
    (("spans:", "members:"), 14, "did you mean `spans`"),
    (("spans:", "Elements:"), 14, "did you mean `spans`"),
    (("line:", "udl:"), 20, "did you mean `line`"),
    (("supports:", "hinges:"), 11, "write one of"),
    (("  A: [0, 0, 0]", "  A:[0,0,0]"), 8, "put a space after the `:`"),
    (("  A: fixed", "  A:fixed"), 12, "put a space after the `:`"),
    (("[6, 0, 0]", "[6, 0, 0],"), 9, "ends with a comma"),
    (("section: s}", "section: s},  # first"), 15, "ends with a comma"),
    (("[6, 0, 0]", "[6, 0]"), 9, "write [x, y, z]"),
    (("[6, 0, 0]", "{x: 6, w: 0}"), 9, "write one of x, y, z"),
    (("[6, 0, 0]", "[6 m,0,0,5]"), 9, "decimal comma"),
    (("nu: 0.25, ", ""), 4, "material steel has no shear modulus"),
    (("axes: local", "over: [1, 100 cm]"), 20, "covers nothing"),
    (("fix: [uz]", "springs: {uz: -1}"), 13, "is negative"),
    (("200000000", "200 000 000"), 4, "no separators"),
    (("  B: [6", "\tB: [6"), 9, "indented with a tab"),
    (("[6, 0, 0]", "[6, 0, 0"), 9, "close each `[`"),
    (("to: B,", "to:B,"), 15, "put a space after the `:`"),
    (("-20", ".nan"), 19, "not a finite number"),
    (("-20", "-.inf"), 19, "not a finite number"),
    (("-20", "1e999"), 19, "beyond the limit"),
    (("Iy: 0.0002", "Iy: 0"), 6, "not positive"),
    (("200000000", "-2"), 4, "not positive"),
    (("nu: 0.25", "nu: 3"), 4, "Poisson"),
    ((", J: 0.00005", ""), 6, "has no GJ, which span AB needs"),
    (("[6, 0, 0]", "[0, 0, 0]"), 15, "zero length"),
    (("at: 1.5", "at: 6.1"), 19, "off span AB; write 0 to 6"),
    (("at: 1.5", "at: 101%"), 19, "off span AB"),
    ((", at: 1.5", ""), 19, "needs a position"),
    (("axes: local", "at: 2"), 20, "would have no effect"),
    (("{uz: -0.001}", "{uy: -0.001}"), 21, "free direction"),
    (("[9, 4]", "[8, 4]"), 16, "radii agree"),
    (("[9, 4]", "[9, 0]"), 16, "half circle"),
    (("[9, 4]", "[9, 4], sweep: 90"), 16, "does not reach"),
    (("center: [9, 4]", "through: [20, 0, 0]"), 16, "in line"),
    (("200000000", "200 kN"), 4, "write a stress"),
    (("200000000", "200 GPaa"), 4, "did you mean `GPa`"),
    (("-20", "-2 t"), 19, "is a mass"),
    ((": 20,", ": 20 degF,"), 22, "add `temperature: F`"),
    (("units: {force: kN, length: m}", "", "-20", "-20 kN"), 19, "add `units"),
    ((", alpha: 0.00001", ""), 22, "alpha"),
    (("dead:\n", "dead:\n    - {self_weight: 1}\n"), 19, "unit_weight"),
    (("title", "plane: XZ\ntitle"), 17, "leaves plane XZ"),
    (("  dead:", "  a@b:"), 18, "cannot be a name"),
    (("title", "version: 2\ntitle"), 1, "upgrade"),
    (("section: s}", "section: [[0, s], [3, s]]}"), 15, "from 0 to 100%"),
    (("section: s}", "section: [[0, s], [6, rigid]]}"), 15, "repeat the position"),
    (("loads:", "redundants: [Fz@Ç]\nloads:"), 17, "has no support"),
    (("loads:", "checks: [{response: uz@B, case: daed, max: 1}]\nloads:"), 17, "did you mean `dead`"),
    (("loads:", "combinations: {dead: {dead: 1}}\nloads:"), 17, "already names a case"),
    (
        (
            "loads:",
            "  BD: {from: A, to: Ç, section: s}\n  BE: {from: B, to: A, section: s}\n"
            "lanes:\n  l: {path: [AB, BC, BE]}\nloads:",
        ),
        20,
        "broken between spans BC and BE",
    ),
    (
        ("loads:", "vehicles:\n  v:\n    axles: [1, 2, 3]\n    spacings: [4]\nloads:"),
        20,
        "1 spacings do not fit 3 axles",
    ),
    (("loads:", "moving:\n  m: {vehicle: HL-39}\nloads:"), 18, "did you mean `HL-93`"),
    (("units: {force: kN, length: m}", "moving: {m: {vehicle: LM71}}"), 2, "LM71 needs units"),
    (("loads:", "---\nloads:"), 18, "a second model"),
    (("café", "caf\x00"), 1, "control character"),
]


@pytest.mark.parametrize(
    ("edit", "line", "words"), FAULTS, ids=[f"{index}-{fault[2]}" for index, fault in enumerate(FAULTS)]
)
def test_a_fault_gets_its_line_and_its_cure(saved, edit, line, words):
    path = saved("#" * 200 * ("\x00" in edit[1]) + edited(*edit))
    done = cli("solve", path)
    assert (done.status, done.out) == (2, "")
    assert any(text.startswith(f"{path}:{line}: ") and words in text for text in done.err.splitlines()), done.err


def test_all_faults_in_one_run_and_no_echoes(saved):
    path = saved(edited("nu:", "mu:", "[12, 0, 0]", "[12, 0]", "fixed", "fxed", "span: BC", "span: CB", "-20", "x"))
    lines = [int(text.split(":")[1]) for text in cli("check", path).err.splitlines()]
    assert lines == [4, 10, 12, 19, 20]
    for fault in ("plane: XZ.", "plain: XZ"):
        assert cli("check", saved(edited(", J: 0.00005", "", "title", f"{fault}\ntitle"))).err.count("\n") == 1


@pytest.mark.parametrize(
    "content",
    ["", "# only a comment", "[1, 2]", "{joints: {}, spans: {}}", "text", b"\x89PNG\r\n\x1a\n\0\0", b"\x81\x8d"],
)
def test_a_file_that_is_no_model(saved, content):
    path = saved(content)
    done = cli("solve", path)
    assert done.status == 2
    assert done.err.startswith(f"{path}:1: ")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("E: 200000000", "E: 200"), "check the units of E"),
        (
            ("dead:\n", "dead:\n    - {self_weight: -1}\n", "nu:", "unit_weight: 78, nu:"),
            ":19: a negative `self_weight`",
        ),
        (("loads:", "vehicles: {v: {axles: [1], impact: 0.33}}\nloads:"), "write 1.33"),
        (("supports:", "  D: [1, 1, 1]\nsupports:"), ":11: joint D is unused"),
        (
            ("supports:", "  D: [6, 0, 0]\nsupports:", "loads:", "  DA: {from: D, to: A, section: s}\nloads:"),
            ":11: joints B and D are at the same point",
        ),
        (
            (
                "supports:",
                "  D: [0, 5, 0]\n  E: [4, 5, 0]\nsupports:\n  D: fixed",
                "loads:",
                "  DE: {from: D, to: E, section: s}\nloads:",
            ),
            "2 disconnected parts",
        ),
        (
            ("supports:", "  D: [6, 0.001, 4]\nsupports:", "loads:", "  BD: {from: B, to: D, section: s}\nloads:"),
            "almost vertical",
        ),
    ],
)
def test_warnings_and_strict(saved, edit, words):
    path = saved(edited(*edit))
    done = cli("solve", path)
    assert done.status == 0
    assert done.err.startswith("warning: ")
    assert words in done.err
    assert cli("solve", path, "--strict")[:2] == (1, "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        pytest.param("#" * 8_000_001, "larger than the limit", id="size"),
        pytest.param("a: " + "[" * 200_000, "nested more than", id="nesting"),
        pytest.param("- " * 200_000, "nested more than", id="block nesting"),
        pytest.param(
            "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60)),
            "aliases expanded",
            id="aliases",
        ),
        pytest.param("a: &a [*a]", "no anchor", id="cycle"),
        pytest.param("- 1\n" * 1_000_000, "limit of 500,000 values", id="values"),
        pytest.param(CLEAN + "influence: {divisions: 1e9}", "from 1 to 10,000", id="divisions"),
        pytest.param(edited("[9, 4]", "[9, 4], sweep: 1e9"), "limit of 100 turns", id="turns"),
    ],
)
def test_limits(saved, content, words):
    done = process("solve", saved(content))
    assert done.status == 2
    assert words in done.err


def test_the_python_interface_takes_a_dict_and_names_the_place():
    model = yaml.safe_load(CLEAN)
    assert analyse(model).solve("dead").value("uz@B") == pytest.approx(-0.001)
    assert analyse(model).influence(["Fz@B"], divisions=10).values.shape == (2, 1, 11)
    model["spans"]["AB"]["to"] = "Q"
    with pytest.raises(sb.ModelError, match=r"spans\.AB\.to: unknown joint `Q`"):
        sb.load_model(model)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10'-6\"", 10.5),
        ("10' 6\"", 10.5),
        ("10′6″", 10.5),
        ("-10'-6\"", -10.5),
        ("10'-4 1/2\"", 10.375),
        ("10'", 10),
        ('3/4"', 1 / 16),
        ('18"', 1.5),
        ("10 ft 6 in", 10.5),
        ("126 in.", 10.5),
        ("1_000 feet", 1000),
        ("3.048 metres", 10),
    ],
)
def test_lengths_as_on_a_drawing(text, value):
    model = beam([1], {"A": "fixed"}, units={"force": "kips", "length": "feet"})
    model |= {"joints": {"A": [0, 0], "B": [text, 0]}, "loads": {"p": [{"joint": "B", "force": [0, "-1 k"]}]}}
    assert analyse(model).solve("p").value("My@A") == pytest.approx(-value)


AS_TYPED = """\
units: {force: kips, length: feet}
plane: XZ
materials: {steel: {E: 29_000 ksi}}
sections: {s: {material: steel, Iy: 510 in.^4}}
joints: {A: [0,0], B: {x: 10'-6", z: 0}}
supports: {A: pin, B: {fix: [uz], springs: {ry: 0}}}
spans: {AB: {from: A, to: B, section: s}}
loads:
  w: [{span: AB, line: [0,0], line_end: [0 k/ft,-2 k/ft], over: [126 in, 0]}]
  m: [{joint: B, moment: {y: 21 k-ft}}]
"""


def test_a_model_as_typed(saved):
    analysis = analyse(saved(AS_TYPED))
    assert_close(analysis.solve("w").values(["Fz@A", "Fz@B"]), [7, 3.5])
    assert_close(analysis.solve("m").values(["Fz@B", "ry@B"]), [2, 21 * 10.5 / 3 / (29000 * 510 / 144)])
    assert not analysis.notes + analysis.warnings


@pytest.mark.parametrize(("plane", "reaction"), [("XZ", "Fz"), ("XY", "Fy"), ("YZ", "Fz")])
def test_two_numbers_lie_in_the_plane(plane, reaction):
    model = beam([1], {"A": "fixed"}) | {"plane": plane, "joints": {"A": [0, 0], "B": [3, 4]}}
    model["loads"] = {"p": [{"span": "AB", "line": [0, -2]}]}
    assert analyse(model).solve("p").value(f"{reaction}@A") == pytest.approx(10)
    model["loads"]["p"][0]["axes"] = "local"
    if plane == "YZ":
        with pytest.raises(sb.ModelError, match="two numbers are unclear"):
            analyse(model)
    else:
        assert analyse(model).solve("p").value(f"{reaction}@A") == pytest.approx(6)


@pytest.mark.parametrize("hinge", [{"release": {"end": "hinge"}}, {"connection": {"end": {"My": 0}}}])
def test_other_ways_to_write_a_hinge(hinge):
    model = beam([8], {"A": "fixed", "B": "fixed"}, loads={"w": [{"span": "AB", "line": [0, -1]}]})
    model["spans"]["AB"] |= hinge
    assert analyse(model).solve("w").value("Fz@B") == pytest.approx(3)


@pytest.mark.parametrize("greatest", [50, None, ".inf", "Infinity"])
def test_compact_json_and_an_open_spacing(saved, greatest):
    vehicles = {"v": {"axles": [10, 10, 20, 20], "spacings": [14, 14, [12, greatest]]}}
    model = beam([100], vehicles=vehicles, moving={"m": {"vehicle": "v"}}, combinations={"c": {"m": [1, 2]}})
    path = saved(json.dumps({"$schema": "s.json"} | model, separators=(",", ":")), "model.json")
    assert analyse(path).envelope("c", ["My@AB:50%"]).min == pytest.approx(-2 * (20 * 25 + 20 * 19 + 10 * 18 + 10 * 11))


@pytest.mark.parametrize(
    ("text", "line"), [('{\n "title": "a"\n "plane": "XZ"\n}', 2), ('{\n "joints": {\n  "A": [0, 0}\n}', 3)]
)
def test_a_fault_in_json_is_called_that(saved, text, line):
    done = cli("solve", saved(text, "model.json"))
    assert f"model.json:{line}: this is not valid JSON" in done.err


def test_the_schema_is_current_and_describes_every_key():
    text = cli("schema").out
    assert text == (ROOT / "schemas" / "model.schema.json").read_text(), "run `make schema`"

    def described(part):
        if isinstance(part, dict):
            assert all(key.get("description") for key in part.get("properties", {}).values())
        return [
            described(child)
            for child in (part.values() if isinstance(part, dict) else part)
            if isinstance(child, dict | list)
        ]

    described(json.loads(text))
    jsonschema.Draft7Validator.check_schema(json.loads(text))


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft7Validator(json.loads(cli("schema").out))


def as_json(text):
    return json.loads(json.dumps(yaml.safe_load(text)))


def test_the_schema_takes_what_the_reader_takes(validator):
    texts = [text for name, text in SAME.items() if isinstance(text, str) and "json" not in name and "\xa0" not in text]
    for text in (*texts, AS_TYPED, edited("A: fixed", "A: Pinned")):
        validator.validate(as_json(text))
    for edit in (("title", "version: 2\ntitle"), ("fixed", "fixd"), ("from: A, ", ""), ("spans:", "SPANS: 3\nplane:")):
        assert not validator.is_valid(as_json(edited(*edit))), edit


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_samples_meet_the_schema_and_their_checks(path, validator):
    model = as_json(path.read_text())
    validator.validate(model)
    assert not validator.is_valid(model | {"spnas": {}})
    assert cli("check", path, "--strict").status == 0
    assert cli("example", path.stem).out == path.read_text()


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/released/*/*.yaml")), ids=lambda path: path.stem)
def test_released_models_still_open(path):
    assert cli("check", path, "--strict").status == 0
