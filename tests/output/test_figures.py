"""Figures suit the structure, and show the tables' values."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
import yaml
from matplotlib.text import Text
from support import SAMPLES, asking, assert_close, beam, cli, process

import spacebeam_cli as sb
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.deflection_figure import deflection_figures
from spacebeam_cli.output.figures.kinds import force_figures, influence_figures, stress_figures
from spacebeam_cli.output.figures.model_figure import model_figures
from spacebeam_cli.output.figures.surface_figure import surface_figure
from spacebeam_cli.output.figures.tendon_figure import tendon_figure
from spacebeam_cli.output.tables.focus import Focus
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
    [figure] = deflection_figures(results_of(PORTAL), "midspan")
    factor = float(figure.get_suptitle().rpartition("× ")[2])
    rows = [
        row for row in cli("solve", PORTAL, "--table", "deflections", "--format", "csv").rows if row["span"] == "BC"
    ]
    expected = [(float(row["x"]) + factor * float(row["ux"]), 15 + factor * float(row["uz"])) for row in rows]
    assert_close(drawn(figure, "deformed").get_segments()[1][::4], expected)


def test_the_model_has_true_curves_in_its_own_plane():
    [figure] = model_figures(sb.load_model(SAMPLES / "circular_beam.yaml"), "I")
    assert_close(np.linalg.norm(drawn(figure, "spans").get_segments(), axis=2), np.full((4, 41), 60))
    assert {"X (ft)", "Y (ft)", "01", "4", "10 kip", "fixed", "pinned"} <= texts(figure)


def test_a_deck_on_piers_shows_its_lane_and_unfolds():
    path = SAMPLES / "deck_on_piers.yaml"
    assert "distance along the spans" in cli("plot", path, "--kind", "forces", "--span", "AB", "--span", "BC").out
    assert ">a_in<" not in cli("plot", path, "--kind", "envelope").out
    model = beam([10, 10], {"A": "fixed"}, {"EI": 1, "GJ": 1}, lanes={"l": {"path": ["BC", "AB"], "offset": 2}})
    model["joints"]["C"] = [10, 10, 0]
    model |= {"plane": None, "moving": {"crowd": {"lane": "l", "uniform": 1}}}
    lane = drawn(model_figures(sb.load_model(model), "crowd")[0], "lane of crowd").get_xydata()
    assert_close(lane[[0, -1]] @ [[1, 1], [-1, 1]] / 2**0.5, [[12, 10], [0, -2]])  # the plan lies along the chord


def test_sixty_spans_stay_legible():
    results = results_of(beam([10] * 60, loads={"dead": [{"span": "all", "line": [0, 0, -1]}]}))
    for figure in (*model_figures(results.model, "dead"), *force_figures(results, "dead")):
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


def test_an_unstable_model_is_drawn_but_fails(saved, tmp_path):
    assert cli("plot", saved(beam([4], {"A": "pinned"})), "-o", tmp_path / "a.svg").status == 3
    assert "pinned" in (tmp_path / "a.svg").read_text()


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
    rows = cli("solve", path, "--case", "dead", "--table", "peak-stresses", "--format", "csv").rows
    for row in rows:
        assert_passes_through(drawn(figure, f"{row['stress']} max"), [(float(row["x_max"]), float(row["max"]) / 1000)])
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
    assert "not yet built" in texts(model_figures(sb.load_model(path), "weight1")[0])


def test_a_surface_shows_the_governing_lanes():
    results = results_of(SAMPLES / "curved_deck.yaml")
    figure = surface_figure(results, "bridge", *results.responses(["My@G1:50%"]), "traffic")
    assert_close([drawn(figure, f"lane 1 -1 {side}").get_ydata()[0] for side in (-0.5, 0.5)], [-18.75, -8.75])
    assert {"wheel", "loaded lane"} <= texts(figure)


def test_a_curved_ramp_is_in_plan_and_unrolled_in_elevation():
    model = sb.load_model(SAMPLES / "curved_ramp.yaml")
    [figure] = model_figures(model, "dead")
    assert [axes.get_title("left") for axes in figure.axes] == ["Plan", "Elevation"]
    plan, elevation = (np.vstack(drawn(axes, "spans").get_segments()) for axes in figure.axes)
    lengths = [np.linalg.norm(np.diff(plan, axis=0), axis=1).sum(), np.ptp(elevation[:, 0])]
    rise = model.joints[-1].point[2] - model.joints[0].point[2]
    in_plan = (sum(span.curve.length for span in model.spans) ** 2 - rise**2) ** 0.5
    assert_close(lengths, [in_plan] * 2, 1e-4)
    assert_close(elevation[:, 1], elevation[:, 0] * rise / in_plan, 5e-3)  # its grades differ by 1%; it is no arch


def test_bearings_point_the_way_that_they_slide():
    model = sb.load_model(SAMPLES / "road_viaduct.yaml")
    [figure] = model_figures(model, None)
    assert {"fixed in plan", "slides one way", "slides both ways", "A_left", "B_pot"} <= texts(figure)
    girder = drawn(figure.axes[0], "spans").get_segments()[0]
    along = (girder[1] - girder[0]) / np.linalg.norm(girder[1] - girder[0])
    near_a = [line for line in figure.axes[0].lines if np.linalg.norm(line.get_xydata()[0] - girder[0]) > 2]
    guided = next(line for line in near_a if not isinstance(line.get_marker(), str))
    assert np.abs(guided.get_marker().vertices[-1] @ along) == pytest.approx(1, abs=1e-4)


def test_a_free_bearing_does_not_hide_the_fixed_one_beside_it():
    [figure] = model_figures(sb.load_model(SAMPLES / "staged_viaduct.yaml"), None)
    symbols = [line for line in figure.axes[1].lines if not isinstance(line.get_marker(), str)]
    assert [line.get_markerfacecolor() for line in symbols if np.abs(line.get_xdata()).min() < 1] == [style.GREY]


def test_hinges_show_on_the_model_and_on_its_diagrams():
    model = beam([6, 4], {"A": "fixed", "C": "roller"}, loads={"dead": [{"span": "all", "line": [0, -1]}]})
    model["spans"]["BC"]["release"] = {"start": "hinge"}
    results = results_of(model)
    for [figure] in (model_figures(results.model, None), force_figures(results, "dead", Focus(components=("My",)))):
        assert drawn(figure, "hinge").get_xydata() == pytest.approx(np.array([[6, 0]]), abs=0.15)


def test_each_girder_of_a_deck_has_its_own_diagram():
    path = SAMPLES / "grid.yaml"
    [figure] = force_figures(results_of(path), "dead", Focus(components=("My",)))
    rows = cli("solve", path, "--case", "dead", "--table", "extremes", "--component", "My", "--format", "csv").rows
    assert len(figure.axes) == 3
    for axes, girder in zip(figure.axes, "abc"):
        least = min(float(row["min"]) for row in rows if row["span"] in (f"{girder}1", f"{girder}2"))
        [(point, _, _)] = drawn(axes, "ties").get_xydata().reshape(-1, 3, 2)
        assert (point[1], drawn(axes, "My value").get_ydata().min()) == pytest.approx((least, least))
        assert style.figure_number(least) in texts(axes)


def test_bars_are_coloured_by_their_force():
    """The chords of a triangle under a load at its apex: N = −P / (2 sin 45°), and P / 2 in the tie."""
    bars = {name: {"from": name[0], "to": name[1], "section": "s", "truss": True} for name in ("AB", "AC", "CB")}
    model = beam([4], section={"EA": 1}, loads={"P": [{"joint": "C", "force": [0, -10]}]}) | {"spans": bars}
    model["joints"]["C"] = [2, 0, 2]
    model["combinations"] = {"either": {"P": [-1, 1]}}
    [figure] = force_figures(results_of(model), "P")
    coloured = drawn(figure, "coloured")
    is_level = [np.ptp(line[:, 1]) == 0 for line in coloured.get_segments()]
    assert [blue > red for red, _, blue, _ in coloured.get_colors()] == is_level
    assert {"AB: 5", "AC: −7.071"} <= texts(figure)
    [figure] = force_figures(results_of(model), "either")
    assert len(figure.findobj(lambda one: one.get_gid() == "coloured")) == 2


def test_an_envelope_lies_on_a_small_frame():
    model = yaml.safe_load(PORTAL.read_text()) | {"combinations": {"either": {"midspan": [-1, 1]}}}
    [figure] = force_figures(results_of(model), "either", Focus(components=("My",)))
    upper, lower = (drawn(figure, name).get_segments()[1][:, 1] - 15 for name in ("My", "My min"))
    assert upper.max() > 0
    assert_close(upper, -lower)


def test_sagging_stays_on_the_tension_side_when_it_is_positive():
    model = sb.load_model(beam([4], loads={"dead": [{"span": "AB", "line": [0, -1]}]}))
    [figure] = force_figures(Results(model, sagging_positive=True), "dead", Focus(components=("My",)))
    assert drawn(figure, "My value").get_ydata().max() == pytest.approx(2)
    assert figure.axes[0].yaxis_inverted()
    [usual], [turned] = (force_figures(Results(sb.load_model(PORTAL), None, one), "midspan") for one in (False, True))
    assert_close(*(np.vstack(drawn(one, "My").get_segments()) for one in (usual, turned)))


def test_a_grid_under_wind_shows_its_bending_in_plan():
    model = yaml.safe_load((SAMPLES / "grid.yaml").read_text())
    model["loads"]["wind"] = [{"span": ["a1", "a2"], "line": [0, 5, 0]}]
    [figure] = force_figures(results_of(model), "wind")
    assert len(figure.findobj(lambda one: one.get_gid() == "Mz value")) == 3


@pytest.mark.parametrize("plane", ["XZ", None])
def test_an_overhang_drawn_backwards_is_not_left_out(plane):
    model = beam([10, 3], {"A": "fixed", "B": "roller"}, {"EI": 1, "GJ": 1})
    model["spans"]["BC"] |= {"from": "C", "to": "B"}
    model |= {"loads": {"tip": [{"joint": "C", "force": [0, 0, -77]}]}}
    model = model if plane else {key: value for key, value in model.items() if key != "plane"}
    [figure] = force_figures(results_of(model), "tip", Focus(components=("Vz",)))
    assert {"77", "−77"} & texts(figure)


def test_a_frame_in_plan_is_drawn_whole():
    """The foot of a cantilever, 7 × 4."""
    model = beam([4, 9], {"A": "fixed"}, loads={"push": [{"joint": "C", "force": [7, 0]}]}, plane="XY")
    model["joints"] = {"A": [0, 0], "B": [0, 4], "C": [9, 4]}
    model["spans"]["BC"] |= {"from": "C", "to": "B"}
    [figure] = force_figures(results_of(model), "push")
    assert {"28", "−28"} & texts(figure)


def test_a_figure_of_girders_names_what_it_leaves_out():
    [figure] = force_figures(results_of(SAMPLES / "tied_arch.yaml"), "dead")
    assert "Not drawn: " in figure.get_suptitle().replace("\n", " ")
