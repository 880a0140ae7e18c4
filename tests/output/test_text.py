"""Text for people: it fits the page, answers first, and shows the data's own values in handy units."""

import re

import numpy as np
import pytest
from support import SAMPLES, asking, assert_close, beam, cli

from spacebeam_cli.output.tables.decimals import for_every_value, steady

CSV = ("--format", "csv")
RAMP = SAMPLES / "curved_ramp.yaml"


def read(text, title):
    """The table under a title: its header, its units and its rows, by the rule under them."""
    lines = text.split(f"{title}\n\n", 1)[1].split("\n\n")[0].splitlines()
    rule = next(at for at, line in enumerate(lines) if set(line) == {"-", " "})
    spans = [found.span() for found in re.finditer("-+", lines[rule])]
    header, *rest = ([line[start:end].strip() for start, end in spans] for line in lines)
    return header, rest[0] if rule == 2 else None, rest[rule:]


def simple_beam(force, length, load, rigidity, span):
    section = {"EI": rigidity}
    return beam(
        [span],
        section=section,
        units={"force": force, "length": length},
        loads={"w": [{"span": "AB", "line": [0, -load]}]},
    )


@pytest.mark.parametrize(
    ("given", "unit", "factor"),
    [
        (("kN", "m", 12, 4e4, 8), "mm", 1000),
        (("N", "mm", 12, 4e13, 8000), "mm", 1),
        (("kip", "ft", 1, 2e5, 30), "in", 12),
    ],
)
def test_movements_are_in_millimetres_or_inches(saved, given, unit, factor):
    *_, w, rigidity, span = given
    text = cli("solve", saved(simple_beam(*given)), "--table", "deflections", "--divisions", 2).out
    header, units, rows = read(text, "Movements along the spans, case w")
    assert (header, units) == (["span", "x", "uz", "ry"], ["", given[1], unit, "mrad"])
    assert float(rows[1][2]) == pytest.approx(-5 * w * span**4 / (384 * rigidity) * factor, rel=1e-4)
    assert float(rows[0][3]) == pytest.approx(1000 * w * span**3 / (24 * rigidity), rel=1e-4)


@pytest.mark.parametrize(
    ("units", "unit", "factor"),
    [
        ({"force": "kN", "length": "m"}, "MPa", 1e-3),
        ({"force": "kip", "length": "ft"}, "ksi", 1 / 144),
        ({"force": "lb", "length": "in"}, "ksi", 1e-3),
    ],
)
def test_stresses_are_in_mpa_or_ksi(saved, units, unit, factor):
    section = {"material": "m", "shape": "rectangle", "width": 0.5, "depth": 1}
    model = beam(
        [10], section=section, materials={"m": {"E": 3e7}}, units=units, loads={"w": [{"span": "AB", "line": [0, -20]}]}
    )
    expected = pytest.approx(20 * 10**2 / 8 * 6 / 0.5 * factor, rel=5e-4)  # four digits
    header, shown, rows = read(
        cli("solve", saved(model), "--table", "stresses", "--divisions", 2).out, "Normal stresses, case w"
    )
    assert (shown[at := header.index("bottom")], float(rows[1][at])) == (unit, expected)
    text = cli("solve", saved(model), *asking("sigma@AB:50%:bottom", "Fz@A")).out
    stress, reaction = read(text, "Responses, case w")[2]
    assert (stress[1], float(stress[2]), reaction[1], float(reaction[2])) == (unit, expected, units["force"], 100)


def test_a_label_takes_the_unit_of_what_it_stands_for(saved):
    model = simple_beam("kN", "m", 8, 1e5, 10) | {
        "supports": {"A": "fixed", "B": "roller"},
        "redundants": {"uz": "Fz@B"},
    }
    assert read(cli("solve", saved(model), *asking("uz")).out, "Responses, case w")[1:] == (["", "kN"], [["uz", "30"]])


def test_each_model_of_a_check_has_its_own_units(tmp_path, saved):
    paths = []
    for given in (("kN", "m", 12, 4e4, 8), ("kip", "ft", 1, 2e5, 30)):
        model = simple_beam(*given) | {"checks": [{"response": "uz@AB", "min": "-25.4 mm"}]}
        paths.append(saved(model).rename(tmp_path / f"{given[0]}.yaml"))
    text = cli("check", *paths).out
    for unit, limit in (("mm", "-25.4"), ("in", "-1")):
        assert re.search(rf" {unit} +{unit} .*\n.*\nuz@AB +w +min +{limit}\.?0* ", text)


@pytest.mark.parametrize("digits", [3, 5, 9])
def test_decimals_are_steady_and_the_values_are_the_datas(digits):
    words = "solve", RAMP, "--case", "dead", "--table", "forces"
    header, _, rows = read(cli(*words, "--digits", digits).out, "Section forces, case dead")
    data = cli(*words, *CSV).rows
    for at, name in list(enumerate(header))[1:]:
        [places] = {len(row[at].partition(".")[2]) for row in rows}
        assert (
            np.abs([float(row[at]) - float(own[name]) for row, own in zip(rows, data, strict=True)]).max()
            <= 0.51 * 10.0**-places
        )
    assert max(len(re.sub(r"\D", "", row[header.index("My")])) for row in rows) == max(digits, 5)


def test_formats():
    assert steady([[26755.4, -3], [35.45], [0.291]], 5) == ["z.3f"] * 3
    assert steady([[1000.5], [3e-9], []], 5) == ["z.1f", "z.4e", "z.1f"]
    assert steady([[0.0, 2.5, 5.0]], 5) == ["z.1f"]
    assert (for_every_value([120.5, 0.03125], 6), for_every_value([2.0, 1e-7], 6)) == ("z.5f", "z.5e")


@pytest.mark.parametrize(
    "name",
    [path.stem for path in sorted(SAMPLES.glob("*.yaml")) if path.stem not in ("curved_deck", "arch_footbridge")],
)
def test_text_fits_120_columns(name):
    jobs = (
        "solve",
        "solve --all",
        "envelope",
        "envelope --table forces --divisions 1",
        "equations",
        "influence --divisions 20",
        "sections",
    )
    for job in jobs:
        command, *options = job.split()
        assert max(map(len, cli(command, SAMPLES / f"{name}.yaml", *options).out.splitlines()), default=0) <= 120, job


def test_long_names_are_wrapped_and_lose_nothing(saved):
    case = "橋" * 90
    model = beam(
        [4],
        loads={case: [{"span": "AB", "line": [0, -1]}]},
        checks=[{"name": "word " * 40, "response": "Fz@A", "min": 0}],
    )
    text = cli("check", saved(model)).out
    assert (text.count("word"), text.count("橋")) == (40, 90)
    assert max(len(line) + line.count("橋") for line in text.splitlines()) <= 120


def test_a_summary_comes_first_and_long_tables_on_request():
    short, whole = (cli("envelope", RAMP, *more).out for more in ((), ("--all",)))
    assert short.split("\n\n")[1] == "What governs"
    assert len(short.splitlines()) < 100 < 1000 < len(whole.splitlines())
    assert "Envelope of section forces" in whole
    assert set(cli("envelope", RAMP, "--format", "json").json["tables"]) == {"extremes", "reactions", "forces"}


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("curved_ramp", "envelope"),
        ("braced_frame", "solve"),
        ("grid", "envelope"),
        ("space_truss", "solve"),
        ("tied_arch", "envelope"),
    ],
)
def test_the_summary_is_the_worst_of_each_spans_extremes(name, command):
    summary = cli(command, path := SAMPLES / f"{name}.yaml", "--table", "summary", *CSV).rows
    cases = {row[f"case_{sense}"] for row in summary for sense in ("max", "min")} - {""}
    extremes = cli(
        command, path, "--table", "extremes", *(word for case in cases for word in ("--case", case)), *CSV
    ).rows
    for component in {row["component"] for row in summary if row["of"] != "reactions"} - {"sigma", "twist"}:
        ours, theirs = (
            [row for row in rows if row["component"] == component and row.get("of") != "reactions"]
            for rows in (summary, extremes)
        )
        assert_close(
            *(
                [pick(float(row[sense]) for row in rows) for sense, pick in (("max", max), ("min", min))]
                for rows in (ours, theirs)
            )
        )


@pytest.mark.parametrize("table", ["forces", "extremes", "reactions"])
@pytest.mark.parametrize("command", ["solve", "envelope"])
def test_span_and_component_keep_the_same_rows(command, table):
    whole, some = (
        cli(command, RAMP, "--table", table, *CSV, *more).rows for more in ((), ("--span", "?C", "--component", "my"))
    )
    kept = [
        row
        for row in whole
        if row.get("span", "BC") == "BC" and row.get("joint", "B") in "BC" and row.get("component", "My") == "My"
    ]
    assert len(some) == len(kept) > 0
    for name in {"My", "value", "max", "min"} & some[0].keys():
        assert_close(*([float(row[name]) for row in rows] for rows in (some, kept)))


def test_narrowing_saves_the_work(monkeypatch):
    from spacebeam_cli.engine.traffic.traffic import Traffic

    counts, search = [], Traffic._searched
    monkeypatch.setattr(
        Traffic,
        "_searched",
        lambda self, probes, which, *rest: counts.append(len(which)) or search(self, probes, which, *rest),
    )
    cli("envelope", RAMP, "--case", "lane1", *CSV)
    cli("envelope", RAMP, "--case", "lane1", "--span", "BC", "--component", "My", *CSV)
    assert counts == [3 * 11 * 6 * 2, 11 * 2]


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        ("solve --span X*", "unknown span `X*`"),
        ("solve --component B", "write one of N, Vy"),
        ("solve --table reactions --component uz", "ask for Fx, Fy"),
        ("solve --response Fz@B --span AB", "do not apply to table responses"),
        ("envelope --digits 3 --format csv", "leave out --digits"),
        ("plot --kind forces --component sigma", "--kind stress"),
    ],
)
def test_options_that_cannot_apply(words, cure):
    command, *rest = words.split()
    done = cli(command, RAMP, *rest)
    assert (done.status, cure in done.err) == (2, True), done.err


def test_bar_forces(saved):
    """A triangle under a load at its apex, which may also lift by half."""
    bars = {name: {"from": name[0], "to": name[1], "section": "s", "truss": True} for name in ("AB", "AC", "CB")}
    model = beam([4], section={"EA": 1}, loads={"P": [{"joint": "C", "force": [0, -10]}]}) | {"spans": bars}
    model["joints"]["C"], model["combinations"] = [2, 0, 2], {"either": {"P": [-0.5, 1]}}
    header, _, rows = read(cli("solve", saved(model), "--case", "P").out, "Bar forces, case P")
    assert (header[3:], [row[3:] for row in rows]) == (
        ["N", "state"],
        [["5.0000", "tension"], *[["-7.0711", "compression"]] * 2],
    )
    rows = cli("envelope", saved(model), "--table", "bars", *CSV).rows
    assert_close(
        [[float(row["N_max"]), float(row["N_min"])] for row in rows], [[5, -2.5], *[[50**0.5 / 2, -(50**0.5)]] * 2]
    )
    assert {row["state"] for row in rows} == {"reverses"}


def test_sagging_positive(saved):
    """Two equal spans under a crowd: 49/512 wL² at 7/16 of a span, and wL²/8 over the pier."""
    model = beam([16, 16], moving={"crowd": {"uniform": 2}}, checks=[{"response": "My@AB", "min": -50}])
    words = saved(model), "--sagging-positive"
    [row] = cli("envelope", *words, "--table", "extremes", "--span", "AB", "--component", "My", *CSV).rows
    assert_close([float(row[name]) for name in ("max", "x_max", "min", "x_min")], [49, 7, -64, 16], 1e-6)
    assert "sagging My are positive" in " ".join(cli("envelope", *words).out.split())
    assert re.search(r'<td>max</td><td class="n">50</td><td class="n">49<', cli("report", *words).out)


@pytest.mark.parametrize(
    "job",
    [
        "solve --table forces",
        "envelope --table forces",
        "envelope --table reactions",
        "influence --response My@BC:30% --response T@BC:0",
        "influence --areas --response My@BC:30%",
    ],
)
def test_sagging_positive_reverses_my_alone(job):
    command, *rest = job.split()
    usual, turned = (cli(command, RAMP, *rest, *CSV, *more).rows for more in ((), ["--sagging-positive"]))
    other = {"max": "min", "min": "max", "positive": "negative", "negative": "positive"}
    for at, (old, new) in enumerate(zip(usual, turned, strict=True)):
        is_moment = "span" in old and old.get("component", old.get("response", "")).startswith("My")
        old = usual[at ^ 1] if is_moment and "extreme" in old else old
        for name, cell in new.items():
            if name != "extreme" and re.fullmatch(r"-?[0-9.]+(e.*)?", cell):
                reverses = "span" in old and (
                    name == "My" or (is_moment and (name == "value" or command == "influence"))
                )
                expected = float(old[other.get(name, name)]) * (-1 if reverses else 1)
                assert float(cell) == pytest.approx(expected, abs=1e-6), (name, new)


def test_equations_leave_out_what_says_nothing():
    text = cli("equations", SAMPLES / "two_span_beam.yaml").out
    assert "Transformation matrices, local to global\n\nAll are identity matrices." in text
    assert read(text, "Unit-load states")[0] == ["redundant", "span", "My_start", "My_end"]
    assert len(cli("equations", SAMPLES / "two_span_beam.yaml", "--table", "transformations", *CSV).rows) == 6


def test_of_many_bars_the_most_loaded_are_listed(saved):
    """A Warren girder of 20 panels, 1 deep, with 8 at mid-span: the top chord there takes PL/4."""
    joints = {f"J{at}": [at, 0, at % 2] for at in range(41)}
    bars = {
        f"{a}-{b}": {"from": f"J{a}", "to": f"J{b}", "section": "s", "truss": True}
        for a in range(40)
        for b in (a + 1, a + 2)
        if b <= 40
    }
    model = beam([1], {"J0": "pinned", "J40": "roller"}, {"EA": 1}, loads={"P": [{"joint": "J20", "force": [0, -8]}]})
    text = cli("solve", saved(model | {"joints": joints, "spans": bars})).out
    header, _, rows = read(text, "The most loaded bars")
    assert (len(rows), rows[10][1], float(rows[10][header.index("N_min")])) == (20, "19-21", -80)
    assert "bars" in text.partition("On request")[2]


def test_a_mode_is_a_whole_number():
    out = cli("modes", SAMPLES / "slender_footbridge.yaml", "--table", "shapes", "--count", 1, "--divisions", 1).out
    assert re.search(r"^ +1  \w", out, re.M)


def test_the_axes_of_a_twist_are_stated():
    words = "--case", "hoist", "--table", "deflections", "--component", "twist", "--divisions", 8
    assert "span's own axes" in cli("envelope", SAMPLES / "monorail.yaml", *words).out
