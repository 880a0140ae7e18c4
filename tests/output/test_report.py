"""The report stands alone, can be signed, and grows only with what governs."""

import hashlib
import re

import pytest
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
    model["combinations"] = {"variable": {"crowd": 1}, "all": {"dead": 1, "variable": 1}}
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
