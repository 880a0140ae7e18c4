"""Figures show the tables' values, and the report stands alone."""

import hashlib
import itertools
import re
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.text import Text
from support import SAMPLES, asking, assert_close, beam, cli, process

import spacebeam_cli as sb
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.frame_figures import deflection_figure
from spacebeam_cli.output.figures.kinds import force_figures, influence_figures, stress_figures
from spacebeam_cli.output.figures.model_figure import model_figure
from spacebeam_cli.output.figures.surface_figure import surface_figure
from spacebeam_cli.output.figures.tendon_figure import tendon_figure
from spacebeam_cli.results.results import Results

FLOOR, PORTAL = SAMPLES / "floor_beam.yaml", SAMPLES / "portal_frame.yaml"
FLOOR_STARTS = {"AB": 0, "BC": 7, "CD": 15, "overhang": 22}


@pytest.fixture(autouse=True)
def _styled():
    with style.styled():
        yield


def results_of(model):
    return Results(sb.load_model(model))


def drawn(figure, name):
    [artist] = figure.findobj(lambda one: one.get_gid() == name)
    return artist


def texts(figure):
    return {text.get_text() for text in figure.findobj(Text)}


def assert_passes_through(line, points):
    for point in points:
        assert np.isclose(line.get_xydata(), point, rtol=1e-8, atol=1e-7).all(axis=1).any(), point


def test_forces_with_both_sides_of_a_jump():
    path = SAMPLES / "two_span_beam.yaml"
    [figure] = force_figures(results_of(path), "example")
    rows = cli("solve", path, "--case", "example", "--table", "forces", "--format", "csv").rows
    for name in ("Vz", "My"):
        assert_passes_through(
            drawn(figure, f"{name} value"),
            [(float(row["x"]) + (row["span"] == "BC"), float(row[name])) for row in rows],
        )
    assert {"My\n(force·length)", "0.6429", "−1.911"} <= texts(figure)


def test_envelope_and_its_governing_values():
    [figure] = force_figures(results_of(FLOOR), "ultimate")
    rows = [
        row for row in cli("envelope", FLOOR, "--case", "ultimate", "--format", "csv").rows if row["component"] == "My"
    ]
    peaks = [
        row
        for row in cli("envelope", FLOOR, "--case", "ultimate", "--table", "extremes", "--format", "csv").rows
        if row["component"] == "My"
    ]
    for sense in ("max", "min"):
        points = [
            (FLOOR_STARTS[row["span"]] + float(row["x"]), float(row["value"]))
            for row in rows
            if row["extreme"] == sense
        ]
        points += [(FLOOR_STARTS[row["span"]] + float(row[f"x_{sense}"]), float(row[sense])) for row in peaks]
        assert_passes_through(drawn(figure, f"My {sense}"), points)
    assert style.figure_number(max(float(row["max"]) for row in peaks)) in texts(figure)


def test_influence_line_and_its_areas(saved):
    path = saved(beam([10]))
    [figure] = influence_figures(results_of(path), ["Vz@AB:3.33"])
    [row] = cli("influence", path, *asking("Vz@AB:3.33"), "--format", "csv").rows
    points = [(10 * float(at), float(value)) for at, value in list(row.items())[2:]]
    assert_passes_through(drawn(figure, "Vz@AB:3.33 value"), [*points, (3.33, 0.333), (3.33, -0.667)])
    assert {"A = 0.5544", "A = −2.224"} <= texts(figure)


def test_moments_on_a_frame_lie_on_the_tension_side():
    [figure] = force_figures(results_of(PORTAL), "midspan")
    left, top, right = drawn(figure, "My").get_segments()
    assert top[len(top) // 2, 1] < 15 < top[1, 1]
    assert left[-2, 0] < 0 < left[1, 0]
    assert right[-2, 0] < 12 < right[1, 0]
    rows = cli("solve", PORTAL, *asking("My@BC:0", "My@BC:50%"), "--format", "csv").rows
    assert (top[1, 1] - 15) / (top[:, 1].min() - 15) == pytest.approx(float(rows[0]["value"]) / float(rows[1]["value"]))


def test_deflection_is_the_table_times_the_stated_factor():
    figure = deflection_figure(results_of(PORTAL), "midspan")
    factor = float(figure.get_suptitle().rpartition("× ")[2])
    rows = [
        row for row in cli("solve", PORTAL, "--table", "deflections", "--format", "csv").rows if row["span"] == "BC"
    ]
    expected = [(float(row["x"]) + factor * float(row["ux"]), 15 + factor * float(row["uz"])) for row in rows]
    assert_close(drawn(figure, "deformed").get_segments()[1][::4], expected)


def test_the_model_has_true_curves_in_its_own_plane():
    figure = model_figure(sb.load_model(SAMPLES / "circular_beam.yaml"), "I")
    assert_close(np.linalg.norm(drawn(figure, "spans").get_segments(), axis=2), np.full((4, 41), 60))
    assert {"X (ft)", "Y (ft)", "01", "4", "10 kip", "fixed", "pinned"} <= texts(figure)


def test_a_deck_on_piers_shows_its_lane_and_unfolds():
    path = SAMPLES / "deck_on_piers.yaml"
    assert "distance along the spans" in cli("plot", path, "--kind", "forces", "--span", "AB", "--span", "BC").out
    assert ">a_in<" not in cli("plot", path, "--kind", "envelope").out
    model = beam([10, 10], {"A": "fixed"}, {"EI": 1, "GJ": 1}, lanes={"l": {"path": ["BC", "AB"], "offset": 2}})
    model["joints"]["C"] = [10, 10, 0]
    model |= {"plane": None, "moving": {"crowd": {"lane": "l", "uniform": 1}}}
    lane = drawn(model_figure(sb.load_model(model), "crowd"), "lane of crowd").get_xydata()
    assert_close(lane[[0, -1]], [[12, 10], [0, -2]])


def test_sixty_spans_stay_legible():
    results = results_of(beam([10] * 60, loads={"dead": [{"span": "all", "line": [0, 0, -1]}]}))
    for figure in (model_figure(results.model, "dead"), *force_figures(results, "dead")):
        boxes = [text.get_window_extent() for axes in figure.axes for text in axes.texts if text.get_text()]
        assert len(boxes) > 15
        assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
        assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)


@pytest.mark.parametrize(
    ("form", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("html", b"<!DOCTYPE")]
)
def test_the_same_model_gives_the_same_bytes(tmp_path, form, start):
    paths = [tmp_path / f"{seed}.{form}" for seed in "12"]
    for path in paths:
        assert process(
            "report" if form == "html" else "plot", PORTAL, "-o", path, env={"PYTHONHASHSEED": path.stem}
        ) == (0, "", "")
    assert paths[0].read_bytes().startswith(start)
    assert paths[0].read_bytes() == paths[1].read_bytes()


@pytest.mark.parametrize("kind", ["model", "forces", "deflection", "influence", "envelope"])
def test_every_kind_through_the_command(kind):
    assert "Continuous floor beam" in cli("plot", FLOOR, "--kind", kind).out


@pytest.mark.parametrize("name", ["space_truss", "helical_stair", "grid", "arch", "hexagon_ring"])
def test_the_report_of_other_structures(name):
    done = cli(
        "report",
        SAMPLES / f"{name}.yaml",
        "--response",
        "uz@" + sb.load_model(SAMPLES / f"{name}.yaml").spans[0].name + ":50%",
    )
    assert (done.status, done.err) == (0, "")
    assert done.out.count("<svg") >= 5


def test_an_unstable_model_is_drawn_but_fails(saved, tmp_path):
    assert cli("plot", saved(beam([4], {"A": "pinned"})), "-o", tmp_path / "a.svg").status == 3
    assert "pinned" in (tmp_path / "a.svg").read_text()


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
    assert re.findall(r"<h2>\d\. (.*?)</h2>", html) == [
        "Summary",
        "Input",
        "Assumptions and signs",
        "Static loads",
        "Influence lines",
        "Envelopes",
        "Equilibrium",
    ]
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


def test_without_matplotlib_the_cure_is_given():
    code = "import sys; sys.modules['matplotlib'] = None; from spacebeam_cli.cli.main import main; main()"
    for command, status in (("plot", 2), ("report", 2), ("solve", 0)):
        done = subprocess.run(
            [sys.executable, "-c", code, command, PORTAL], capture_output=True, text=True, check=False
        )
        assert done.returncode == status
        assert ("pip install" in done.stderr) == bool(status)


def test_stresses_and_sections_are_drawn(tmp_path):
    path = SAMPLES / "monorail.yaml"
    [figure] = stress_figures(results_of(path), "dead")
    rows = cli("solve", path, "--table", "peak-stresses", "--format", "csv").rows
    for row in rows:
        assert_passes_through(drawn(figure, f"{row['stress']} max"), [(float(row["x_max"]), float(row["max"]))])
    assert len(rows) == 2
    assert cli("sections", path, "-o", tmp_path / "sections.svg").status == 0
    assert all(word in (tmp_path / "sections.svg").read_text() for word in ("IPE300", "bottom_left", "shear centre"))
    page = cli("report", path).out
    assert all(words in page for words in ("warping included", "Extreme stresses", "bottom_left"))


def test_tendons_are_drawn_and_reported():
    path = SAMPLES / "staged_viaduct.yaml"
    figure = tendon_figure(sb.load_model(path), ["T3"])
    rows = [row for row in cli("solve", path, "--table", "tendons", "--format", "csv").rows if row["tendon"] == "T3"]
    for line, column in (("T3 z", "z"), ("T3 after draw-in", "locked")):
        assert_passes_through(drawn(figure, line), [(float(row["distance"]), float(row[column])) for row in rows])
    assert "not yet built" in texts(model_figure(sb.load_model(path), "weight1"))


def test_a_surface_shows_the_governing_lanes():
    results = results_of(SAMPLES / "curved_deck.yaml")
    figure = surface_figure(results, "bridge", *results.responses(["My@G1:50%"]), "traffic")
    assert_close([drawn(figure, f"lane 1 -1 {side}").get_ydata()[0] for side in (-0.5, 0.5)], [-18.75, -8.75])
    assert {"wheel", "loaded lane"} <= texts(figure)


def test_traffic_alone_does_not_govern(saved):
    """A crowd on one span lifts the far end by wL/16, but the dead load holds it down by 3wL/8."""
    loads = {"loads": {"dead": [{"span": "all", "line": [0, -8]}]}, "moving": {"crowd": {"uniform": 8}}}
    page = cli("report", saved(beam([10, 10], **loads, combinations={"both": {"dead": 1, "crowd": 1}}))).out
    row = re.search("<tr><td>reaction Fz.*", page)[0]
    assert re.findall('"n">([^<]*)', row) == ["200", "25"]
