"""Tendons, against closed forms and against their loads applied one by one."""

import generators as g
import numpy as np
import pytest
from support import FORCES, MOVEMENTS, analyse, assert_close, beam, cli, one_span

PARTS = {part: [{"tendon": "t", "part": part}] for part in ("total", "primary", "secondary")}
SECTION = {"EA": 900, "EI": 70, "GJ": 40}


def stressed(model, **tendon):
    return model | {"tendons": {"t": {"force": 100} | tendon}, "loads": PARTS}


def table(saved, model, name):
    rows = cli("solve", saved(model), "--table", name, "--format", "csv").rows
    return {key: np.array([float(row[key]) for row in rows]) for key in list(rows[0])[2:] if rows[0][key]}


def wandering(seed):
    model = g.curved_girder(seed)
    profile = [
        ["3%", 0.2, 0.1],
        ["25%", -0.1, -0.3, "flat"],
        ["55%", 0.1, 0.3, "flat"],
        ["80%", 0, -0.2],
        ["100%", 0.1, 0],
    ]
    losses = {"friction": 0.2, "wobble": 0.01, "jack": "both", "EA": 2e4, "draw_in": 0.003, "loss": 0.1}
    return stressed(model, profile=profile, **losses)


@pytest.mark.parametrize("seed", range(8))
def test_a_determinate_structure_has_no_reaction(seed):
    model = wandering(seed) | {"supports": {"J0": "fixed"}}
    analysis = analyse(g.with_warping_and_beds(model, seed, beds=False) if seed % 2 else model)
    assert not analysis.solve("total").values(g.reactions(model)).any()
    assert not analysis.solve("secondary").values(g.along_spans(model)).any()
    assert analysis.solve("total").value("N@S0:50%") < -20


@pytest.mark.parametrize("seed", range(8))
def test_the_parts_add_up_and_the_secondary_one_follows_from_the_reactions(seed):
    model = wandering(seed)
    model["joints"]["inner"] = {"span": "S1", "at": "37%"}
    model = g.with_warping_and_beds(model, seed, beds=False) if seed % 2 else model
    total, primary, secondary = map(analyse(model).solve, PARTS)
    for responses in (g.along_spans(model) + g.reactions(model), g.along_spans(model, MOVEMENTS)):
        assert_close(primary.values(responses) + secondary.values(responses), total.values(responses))
    loads = [{"joint": joint, "force": total.values([f"F{k}@{joint}" for k in "xyz"])} for joint in model["supports"]]
    free = analyse(
        model
        | {"supports": {"J0": "fixed"}, "loads": {"case": [one | {"force": one["force"].tolist()} for one in loads]}}
    )
    assert_close(secondary.values(g.along_spans(model)), free.solve("case").values(g.along_spans(model)))


@pytest.mark.parametrize("extra", [{}, {"foundation": {"uz": 3, "uy": 2, "rx": 5}}])
def test_a_polygon_is_its_forces_at_the_anchors_and_the_deviator(extra):
    points = np.array([[1, 0.2, 0.1], [4, -0.3, -0.5], [9, 0.1, 0.2]])
    section = SECTION | {"ECw": 60, "shear_center": [0.1, -0.2]}
    model = stressed(
        one_span([0, 0, 0], [10, 0, 0], section, {"A": "fixed", "B": "fixed"}, [], **extra),
        profile=points.tolist(),
        friction=0.25,
    )
    first, second = np.diff(points, axis=0) / np.linalg.norm(np.diff(points, axis=0), axis=1, keepdims=True)
    first, second = 100 * first, 100 * second * np.exp(-0.25 * np.arccos(first @ second))
    forces = zip(points.tolist(), (first, second - first, -second))
    model["loads"] = PARTS | {
        "case": [{"span": "AB", "at": x, "offset": yz, "force": force.tolist()} for (x, *yz), force in forces]
    }
    analysis = analyse(model)
    for names in ((*FORCES, "B", "Tw"), MOVEMENTS):
        responses = [f"{name}@AB:{at}" for name in names for at in (0.5, 3, "4:before", 4, 7)]
        assert_close(analysis.solve("total").values(responses), analysis.solve("case").values(responses))


def test_a_flat_parabola_is_the_textbook_load():
    """8·P·e/L² upwards on both spans; the tendon's slope is all that the textbook neglects."""
    sag, points = 1e-5, [[0, 0, 0], [5, 0, -1e-5, "flat"], ["B", 0, 0], [15, 0, -1e-5, "flat"], ["C", 0, 0]]
    analysis = analyse(stressed(beam([10, 10], section=SECTION), profile=points))
    load = 8 * 100 * sag / 100
    assert_close(analysis.solve("total").values(["My@AB:100%", "My@AB:5"]), [-load * 100 / 8, load * 100 / 16], 1e-7)
    assert_close(analysis.solve("secondary").values(["My@AB:100%", "My@AB:5"]), [-100 * sag, -50 * sag], 1e-7)


def test_a_concordant_tendon_has_no_secondary_moment():
    """It follows the moments of a load at the middle of each span: 5/32 and 6/32."""
    points = [[0, 0, 0], [5, 0, -5e-5], [10, 0, 6e-5], [15, 0, -5e-5], [20, 0, 0]]
    analysis = analyse(stressed(beam([10, 10], section=SECTION), profile=points))
    assert abs(analysis.solve("secondary").value("My@BC:0")) < 1e-9 * 6e-3
    assert analysis.solve("total").value("My@BC:0") == pytest.approx(-6e-3)


def circle(**tendon):
    model = one_span([20, 0, 0], [-20, 0, 0], SECTION, {"A": "fixed"}, [], center=[0, 0], sweep=180)
    return stressed(model, profile=[[0, 1, 0], ["100%", 1, 0]], friction=0.2, wobble=0.01, EA=5e4, **tendon)


def test_friction_on_a_circle(saved):
    """The tendon's radius is 19."""
    rate, length = 0.2 * (1 / 19 + 0.01), 19 * np.pi
    forces = 100 * np.exp(-rate * length * np.linspace(0, 1, 11))
    for jack, expected in (("start", forces), ("end", forces[::-1]), ("both", np.maximum(forces, forces[::-1]))):
        model = circle(jack=jack, loss=0.2)
        assert_close(table(saved, model, "tendons")["jacked"], expected)
        found = (
            analyse(model)
            .solve("total")
            .values([f"{name}@AB:{at}%" for at in range(0, 101, 10) for name in ("N", "Mz")])
        )
        assert_close(found, 0.8 * np.outer(expected, [-1, 1]).ravel())
    whole, half = (100 * (1 - np.exp(-rate * reach)) / rate / 5e4 for reach in (length, length / 2))
    assert_close(table(saved, circle(jack="both"), "jacking")["elongation"], [whole, 2 * half - whole])


@pytest.mark.parametrize("draw_in", [0.004, 0.06])
def test_draw_in_mirrors_the_friction(saved, draw_in):
    rate, length, lost = 0.2 * (1 / 19 + 0.01), 19 * np.pi, draw_in * 5e4 / 100
    reach, along = -np.log(1 - np.sqrt(lost * rate)) / rate, length * np.linspace(0, 1, 11)
    anchor = np.exp(-2 * rate * reach)
    if reach > length:
        reach, anchor = length, (1 - np.exp(-rate * length) - lost * rate) / (np.exp(rate * length) - 1)
    model, expected = circle(draw_in=draw_in), 100 * np.minimum(np.exp(-rate * along), anchor * np.exp(rate * along))
    assert_close(table(saved, model, "tendons")["locked"], expected)
    assert_close(table(saved, model, "jacking")["draw_in_reach"], [reach])
    assert_close(analyse(model).solve("total").values([f"N@AB:{at}%" for at in range(0, 101, 10)]), -expected)


def test_with_no_friction_the_draw_in_is_lost_once():
    model = stressed(beam([10]), profile=[[0, 0, 0], [10, 0, 0]], jack="both", EA=1e4, draw_in=0.006, loss=0.5)
    model["loads"] = {"transfer": [{"tendon": "all", "loss": 0}]}
    assert analyse(model).solve("transfer").value("N@AB:3") == pytest.approx(-94, rel=1e-12)


def test_a_span_may_point_against_the_path():
    model = wandering(3)
    turned = model | {"spans": dict(model["spans"])}
    turned["spans"]["S1"] = {
        **model["spans"]["S1"],
        "from": model["spans"]["S1"]["to"],
        "to": model["spans"]["S1"]["from"],
    }
    for one in (model, turned):
        one["spans"]["S1"]["section"] = "prismatic"
    responses = g.reactions(model) + g.along_spans(model)[:6]
    assert_close(analyse(turned).solve("total").values(responses), analyse(model).solve("total").values(responses))


def test_a_tendon_outside_its_section_gets_a_note():
    box = {"material": "m", "shape": "box", "width": 2, "depth": 1, "flange": 0.1, "web": 0.1}
    for z, expected in ((-0.2, []), (-0.5, []), (-0.55, ["tendon t lies outside section s of span BC"])):
        model = stressed(
            beam([10, 10], section=box, materials={"m": {"E": 1}}), profile=[[0, 0, 0], [15, 0, z], [20, 0, 0]]
        )
        assert [note.split(": ")[1].split(",")[0] for note in analyse(model).notes] == expected


@pytest.mark.parametrize(
    ("tendon", "words"),
    [
        ({"draw_in": 0.006}, "add `EA`"),
        ({"draw_in": 6, "EA": 1e4}, "more than its whole elongation"),
        ({"loss": 15}, "for 15% write 0.15"),
        ({"wobble": 0.01}, "add `friction`"),
        ({"wobble": 5, "friction": 0.2}, "almost none of its force"),
        ({"profile": [[5, 0, 0], [2, 0, 0]]}, "must rise"),
        ({"profile": [[0, 0, 0], [30, 0, 0]]}, "write 0 to 20"),
        ({"profile": [[0, 0, 0], [9, 0, -500]]}, "in the model's units"),
        ({"profile": [[0, 1, 0], [9, 0, 0]]}, "out of plane XZ"),
        ({"profile": [[0, 0, 0], [12, 0, 0]]}, "crosses a release"),
    ],
)
def test_a_fault_gets_its_cure(saved, tendon, words):
    model = stressed(beam([10, 10]), **{"profile": [[0, 0, 0], [10, 0, 0]]} | tendon)
    model["spans"]["BC"]["release"] = {"start": "hinge"}
    done = cli("solve", saved(model))
    assert done.status == 2
    assert words in done.err


def test_heights_from_the_soffit_of_a_haunch(saved):
    """The soffit of a rectangle is half its depth below the centroid, and the depth here runs from 1 to 2."""
    sections = {
        name: {"material": "c", "shape": "rectangle", "width": 1, "depth": depth}
        for name, depth in (("s", 1), ("t", 2))
    }
    tendon = {"force": 100, "datum": "bottom", "profile": [[0, 0, 0.5], [5, 0, 0.2], [10, 0, 0.2]]}
    model = beam(
        [10], materials={"c": {"E": 3e7}}, sections=sections, tendons={"T": tendon}, loads={"P": [{"tendon": "T"}]}
    )
    model["spans"]["AB"]["section"] = [[0, "s"], [10, "t"]]
    rows = cli("solve", saved(model), "--table", "tendons", "--divisions", 1, "--format", "csv").rows
    assert {row["distance"]: float(row["z"]) for row in rows} == pytest.approx({"0": 0, "5": -0.55, "10": -0.8})
    tendon["datum"] = "botom"
    assert "`bottom`" in cli("solve", saved(model)).err


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize(("ends", "height"), [((0, 10), -0.8), ((10, 20), -0.3)])
def test_a_datum_at_a_change_of_section(saved, ends, height, backwards):
    sections = {
        name: {"material": "c", "shape": "rectangle", "width": 1, "depth": depth}
        for name, depth in (("s", 2), ("t", 1))
    }
    tendon = {"force": 100, "datum": "bottom", "path": ["AB", "BC"], "profile": [[at, 0, 0.2] for at in ends]}
    model = beam(
        [10, 10], materials={"c": {"E": 3e7}}, sections=sections, tendons={"T": tendon}, loads={"P": [{"tendon": "T"}]}
    )
    model["spans"]["BC"] |= {"section": "t"} | ({"from": "C", "to": "B"} if backwards else {})
    done = cli("solve", saved(model), "--table", "tendons", "--format", "csv")
    assert ({round(float(row["z"]), 9) for row in done.rows}, "outside" in done.err) == ({height}, False)
    tendon["profile"] = [[at, 0, 0.2] for at in (0, 10, 20)]
    assert "`bottom` has two heights" in cli("solve", saved(model)).err
