"""The report stands alone, can be signed, and grows only with what governs."""

import hashlib
import re

import pytest
import yaml
from support import SAMPLES, beam, cli

import spacebeam_cli as sb


@pytest.mark.parametrize("name", ["space_truss", "helical_stair", "grid", "arch", "hexagon_ring"])
def test_the_report_of_other_structures(name):
    done = cli(
        "report",
        SAMPLES / f"{name}.yaml",
        "--response",
        "uz@" + sb.load_model(SAMPLES / f"{name}.yaml").spans[0].name + ":50%",
    )
    assert (done.status, done.err) == (0, "")
    assert done.out.count("<svg") >= 4


def test_the_report(saved):
    name = "<i>$\\frac$"
    model = beam(
        [4, 4],
        title=f"<script>{name}",
        loads={name: [{"span": "all", "line": [0, 0, -2]}]},
        moving={"crowd": {"uniform": 1}},
    )
    path = saved(model | {"checks": [{"response": "Fz@B", "case": name, "max": 8}]})
    done = cli("report", path)
    html = done.out
    assert done.status == 1
    assert (
        re.findall(r"<h2 .*?>\d\. (.*?)</h2>", html)
        == re.findall("<li><a .*?>(.*?)</a>", html)
        == [
            "Summary",
            "Structure",
            "Loads",
            "Forces and movements",
            "Influence lines",
            "Equilibrium",
            "Geometry and sections",
        ]
    )
    for words in (
        "Not met: 1 of 1",
        ">1.25<",
        "What governs",
        sb.__version__,
        hashlib.sha256(path.read_bytes()).hexdigest(),
        "+0.3840",
    ):
        assert words in html
    assert "case &lt;i&gt;$\\frac$</text>" in html
    assert not re.search(r'<script|<i>|https?:|src=|href="[^#]', html)
    ids = re.findall(r' id="(.*?)"', html)
    assert len(ids) == len(set(ids))


def test_traffic_alone_does_not_govern(saved):
    """A crowd on one span lifts the far end by wL/16, but the dead load holds it down by 3wL/8."""
    loads = {"loads": {"dead": [{"span": "all", "line": [0, -8]}]}, "moving": {"crowd": {"uniform": 8}}}
    page = cli("report", saved(beam([10, 10], **loads, combinations={"both": {"dead": 1, "crowd": 1}}))).out
    row = re.search("<tr><td>reactions</td><td>Fz.*", page)[0]
    assert list(map(float, re.findall('"n">([^<]*)', row))) == [200, 25]


def test_the_title_block(saved):
    project = {"name": "Quay <wall>", "reference": 'Q-1"</style>', "revision": "01", "by": "AB", "checked": "CD"}
    path = saved(beam([4], loads={"dead": [{"span": "AB", "line": [0, -1]}]}, project=project))
    page = cli("report", path).out
    assert dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page)) == {
        "Project": "Quay &lt;wall&gt;",
        "Reference": "Q-1&quot;&lt;/style&gt;",
        "Revision": "01",
        "Date": "",
        "By": "AB",
        "Checked": "CD",
    }
    assert page.count("</style>") == page.count("<style")
    assert cli("solve", path, "--format", "json").json["project"] == project


def test_a_part_of_a_combination_does_not_govern(saved):
    """Traffic with its factors would lift the end; with the dead load the least reaction is 3wL/8 − wL/16."""
    model = beam([10, 10], loads={"dead": [{"span": "all", "line": [0, -8]}]}, moving={"crowd": {"uniform": 8}})
    model["combinations"] = {
        "variable": {"crowd": 1},
        "all": {"dead": 1, "variable": 1},
        "for_deflection": {"crowd": 1},
    }
    model["checks"] = [{"response": "uz@AB", "case": "variable", "min": -1e9}]
    rows = cli("envelope", saved(model), "--table", "summary", "--component", "Fz", "--format", "csv").rows
    assert [(row["case_min"], row["place_min"], float(row["min"])) for row in rows] == [("all", "A", pytest.approx(25))]


def test_more_cases_add_little(saved):
    def page(count):
        loads = {f"L{case}": [{"span": "all", "line": [0, -1 - case]}] for case in range(count)}
        combinations = {f"K{case}": {f"L{case}": 1.5} for case in range(count)}
        return cli("report", saved(beam([5] * 30, loads=loads, combinations=combinations))).out

    few, many = page(5), page(40)
    assert many.count("<svg") == few.count("<svg")
    assert len(many) < 1.1 * len(few)
    assert "Section forces, case K39" in many


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("curved_deck", ["Extreme stresses in each span, case strength_I", "G4", "ksi", "two trucks at"]),
        (
            "staged_viaduct",
            ["Bearing schedule: forces, case ULS", "Extreme stresses in each span, case characteristic", "Jacking"],
        ),
        ("monorail", ["twist", "Extreme stresses in each span, case design", "Buckling shapes"]),
        ("arch_footbridge", ["Bar forces, case ultimate", "Natural modes", "Buckling shapes, case packed"]),
    ],
)
def test_four_jobs_from_a_short_file_to_a_report(name, expected):
    path = SAMPLES / f"{name}.yaml"
    assert len(path.read_text().splitlines()) <= 80
    done = cli("report", path, "--strict")
    assert (done.status, done.err) == (0, "")
    assert [words for words in [*expected, "All checks are met"] if words not in done.out] == []


def test_a_check_on_stress_hides_no_other_combination(saved):
    """6M/bd² with M = wL²/8."""
    section, units = {"material": "m", "shape": "rectangle", "width": 0.5, "depth": 1}, {"force": "kN", "length": "m"}
    model = beam(
        [10], section=section, materials={"m": {"E": 3e7}}, units=units, loads={"w": [{"span": "AB", "line": [0, -20]}]}
    )
    model |= {
        "combinations": {"light": {"w": 1}, "heavy": {"w": 3}},
        "checks": [{"response": "sigma@AB", "case": "light", "max": 5e3}],
    }
    [row] = cli("solve", saved(model), "--table", "summary", "--component", "sigma", "--format", "csv").rows
    assert (row["case_max"], float(row["max"])) == ("heavy", pytest.approx(9000))


def test_stresses_do_not_come_from_a_part_of_the_prestress():
    words = "--table", "summary", "--component", "sigma", "--span", "pour3", "--format", "csv"
    [row] = cli("envelope", SAMPLES / "staged_viaduct.yaml", *words).rows
    assert row["case_max"] == row["case_min"] == "characteristic"


@pytest.mark.parametrize(("moment", "side"), [(50, ""), (-50, ":before")])
def test_the_vehicle_is_shown_on_the_side_of_a_joint_that_governs(saved, moment, side):
    """A couple at mid-span makes the moment jump there by its size."""
    model = beam([10], vehicles={"v": {"axles": [8]}}, moving={"traffic": {"vehicle": "v"}})
    model["joints"]["P"] = {"span": "AB", "at": "50%"}
    model |= {
        "loads": {"couple": [{"joint": "P", "moment": [0, moment, 0]}]},
        "combinations": {"both": {"couple": 1, "traffic": 1}},
    }
    page = cli("report", saved(model)).out
    assert re.search(f'<td>My@AB:P{side}</td><td>max.*\n.*"n">-45<', page)


def test_the_sections_of_every_stage_are_listed():
    page = cli("report", SAMPLES / "composite_girder.yaml").out.partition("Section properties")[2]
    assert all(
        f"<td>{name}</td>" in page
        for name in yaml.safe_load((SAMPLES / "composite_girder.yaml").read_text())["sections"]
    )
