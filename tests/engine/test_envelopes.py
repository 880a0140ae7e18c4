"""Moving loads."""

import itertools

import generators as make
import numpy as np
import pytest
import yaml
from support import FORCES, MOVEMENTS, REACTIONS, SAMPLES, analyse, asking, assert_close, beam, cli

import spacebeam_cli as sb

US, SI = {"force": "kip", "length": "ft"}, {"force": "kN", "length": "m"}


def under(model, vehicle=None, **keys):
    moving = keys | ({"vehicle": "own" if isinstance(vehicle, dict) else vehicle} if vehicle else {})
    return model | {"moving": {"traffic": moving}, "vehicles": {"own": vehicle} if isinstance(vehicle, dict) else {}}


def extremes(model, response):
    result = analyse(model).envelope("traffic", [response])
    return result.max[0], result.min[0]


def anywhere(path, component="My", case="traffic"):
    rows = cli("envelope", path, "--table", "extremes", "--format", "csv", "--case", case).rows
    return [
        {key: float(row[key]) for key in ("max", "x_max", "min", "x_min")}
        for row in rows
        if row["component"] == component
    ]


@pytest.mark.parametrize(
    ("span", "units", "vehicle", "factor", "moment"),
    [
        (100, US, "HL-93-truck", 1, 1523.9),
        (20, SI, "LM71", 1, 6076.7),
        (50, US, "Cooper-E80-train", 0.5, 1901.8),
        (50, US, "Cooper E80", 0.5, 200 * 23.5**2 / 50 - 50 * 5),
    ],
)
def test_simple_span_check_values(saved, span, units, vehicle, factor, moment):
    [found] = anywhere(saved(under(beam([span], units=units), vehicle, factor=factor)))
    assert found["min"] == pytest.approx(-moment, abs=0.05)


def test_the_largest_moment_anywhere_is_barres(saved):
    [found] = anywhere(saved(under(beam([100], units=US), "HL-93-truck")))
    offset = 7 / 3  # half the distance from the middle axle to the resultant
    assert found["min"] == pytest.approx(-(72 * (50 - offset) ** 2 / 100 - 8 * 14), rel=1e-10)
    assert abs(found["x_min"] - 50) == pytest.approx(offset, abs=1e-3)


def test_fhwa_example_2a():
    model = beam([90, 90], units=US, materials={"steel": {"E": "29000 ksi"}})
    model["sections"] = {
        "s": {"material": "steel", "Iy": "48806 in4"},
        "pier": {"material": "steel", "Iy": "50027 in4"},
    }
    model["spans"]["AB"]["section"] = [[0, "s"], [63, "s"], [63, "pier"], [90, "pier"]]
    model["spans"]["BC"]["section"] = [[0, "pier"], [27, "pier"], [27, "s"], [90, "s"]]
    assert extremes(under(model, "HL-93-truck"), "My@AB:40%")[1] == pytest.approx(-1083, abs=0.5)
    assert extremes(under(model, "HL-93"), "My@AB:100%")[0] == pytest.approx(2020, abs=0.5)


def test_where_two_trucks_apply(saved):
    path = saved(under(beam([150, 150], units=US), "HL-93"))
    rows = cli("envelope", path, *asking("My@AB:90%", "My@AB:60%", "Fz@B", "Fz@A", "Vz@BC:0"), "--format", "csv").rows
    assert ["two trucks" in row["max_vehicle"] for row in rows] == [True, False, True, False, False]
    assert not any("two trucks" in row["min_vehicle"] for row in rows)


def test_two_trucks_reach_a_raked_leg_and_its_foot(saved):
    model = beam(
        [100, 160, 100], {"A": "roller", "D": "roller", "F": "pinned", "G": "pinned"}, {"EI": 1, "EA": 1}, units=US
    )
    model["joints"] |= {"F": [40, 0, -60], "G": [320, 0, -60]}
    model["spans"] |= {"FB": {"from": "F", "to": "B", "section": "s"}, "GC": {"from": "G", "to": "C", "section": "s"}}
    model = under(model | {"lanes": {"deck": {"path": ["AB", "BC", "CD"]}}}, "HL-93", lane="deck")
    foot, leg = cli("envelope", saved(model), *asking("Fz@F", "N@FB:0"), "--format", "csv").rows
    assert (foot["max_vehicle"], leg["min_vehicle"]) == ("HL-93 two trucks",) * 2


@pytest.mark.parametrize(
    ("vehicle", "span", "units", "moment"),
    [
        ("HL-93", 20, US, 1.33 * 25 * (5 + 3) + 0.64 * 50),
        ("hl93", 100, US, 1.33 * (32 * 25 + 40 * 18) + 0.64 * 1250),
        ("LM1", 20, SI, 300 * (5 + 4.4) + 27 * 50),
        ("LM1-lane2", 20, SI, 200 * (5 + 4.4) + 7.5 * 50),
        ("LM1-lane3", 20, SI, 100 * (5 + 4.4) + 7.5 * 50),
        ("LM1-other", 20, SI, 7.5 * 50),
        ("LM1", 20_000, {"force": "N", "length": "mm"}, (300 * (5 + 4.4) + 27 * 50) * 1e6),
        ("E80", 16, US, 100 * (4 + 1.5 + 1)),
    ],
)
def test_midspan_moment_by_hand(vehicle, span, units, moment):
    assert extremes(under(beam([span], units=units), vehicle), "My@AB:50%") == pytest.approx((0, -moment))


def test_the_printed_vehicles_can_be_copied():
    copies = {f"my {name}": one for name, one in yaml.safe_load(cli("vehicles").out)["vehicles"].items()}
    for name in copies:
        model = beam([30, 40], units=SI)
        assert extremes(under(model, name) | {"vehicles": copies}, "My@BC:3") == extremes(
            under(model, name[3:]), "My@BC:3"
        )


def test_five_spans(saved):
    model = under(beam([30, 40, 40, 40, 30]), {"axles": [35, 145, 145], "spacings": [4.3, 4.3]})
    rows = anywhere(saved(model))
    found = min(row["min"] for row in rows), max(row["max"] for row in rows)
    assert found == pytest.approx((-1856.85, 1154.14), abs=0.005)


def test_pattern_loading(saved):
    first, _ = anywhere(saved(under(beam([30, 30]), uniform=9.3)))
    assert (first["min"], first["max"]) == pytest.approx((-9.3 * 900 * 49 / 512, 9.3 * 900 / 8), rel=1e-10)
    assert (first["x_min"], first["x_max"]) == pytest.approx((30 * 7 / 16, 30), abs=1e-3)


def test_axles_on_both_a_tip_and_a_section():
    for support, response in (("A", "Vz@AB:2"), ("B", "Vz@AB:3")):
        model = under(beam([5], {support: "fixed"}), {"axles": [10, 20], "spacings": [3]})
        assert max(map(abs, extremes(model, response))) == pytest.approx(30)


def test_travel_impact_and_relieving_axles():
    vehicle = {"axles": [10, 30], "spacings": [2]}
    assert extremes(under(beam([10]), vehicle, travel="forward"), "Fz@B")[0] == pytest.approx(10 + 30 * 0.8)
    assert extremes(under(beam([10]), vehicle, impact=1.5, uniform=2), "Fz@B")[0] == pytest.approx(1.5 * 38 + 10)
    vehicle = {"axles": [30, 30, 30], "spacings": [1, 1]}
    assert extremes(under(beam([10]), vehicle), "Vz@AB:0.5")[0] == pytest.approx(30 * 0.05)
    assert extremes(under(beam([10]), vehicle, travel="forward", relieving="drop"), "Vz@AB:9.5")[1] == pytest.approx(
        -30 * 0.05
    )


def test_braking_follows_the_path_against_a_span():
    model = under(beam([10, 10]), {"axles": [7]}, direction=[1, 0, 0], axes="local")
    model["spans"]["BC"] |= {"from": "C", "to": "B"}
    assert extremes(model, "Fx@A") == pytest.approx((0, -7))


def test_a_combination_of_lanes_and_static_loads(saved):
    model = beam(
        [10, 10],
        loads={"dead": [{"span": "all", "line": [0, 0, -1]}]},
        lanes={"near": {"path": "AB"}, "far": {"path": ["BC"]}},
    )
    model["moving"] = {"one": {"lane": "near", "uniform": 2}, "two": {"lane": "far", "uniform": 4}}
    model["combinations"] = {"ultimate": {"dead": [0.9, 1.35], "one": 1.5, "two": [0, 1.2]}}
    [row] = cli("envelope", saved(model), "--case", "ultimate", *asking("Fz@A"), "--format", "csv").rows
    assert_close(
        [float(row["max"]), float(row["min"])], [1.35 * 3.75 + 1.5 * 2 * 70 / 16, 0.9 * 3.75 - 1.2 * 4 * 10 / 16]
    )


VEHICLES = {
    "plain": {"axles": [3, 9, 7], "spacings": [1.3, 2.1], "uniform": 0.8, "impact": 1.2},
    "variable": {"axles": [3, 9, 7], "spacings": [1.3, [1.5, 9]], "relieving": "drop"},
    "two ranges": {"axles": [5, 9, 7], "spacings": [[1, 4], [2, 6]]},
    "cleared": {"axles": [6, 6], "spacings": [1.6], "uniform": 2, "clearance": 0.8},
    "train": {"axles": [4, 8], "spacings": [[1.5, 3]], "trailing": {"load": 1.5, "gap": 1}},
}


def ring(seed):
    model = yaml.safe_load((SAMPLES / "ring_beam.yaml").read_text())
    model["supports"] = {joint: "fixed" if joint == "C" else "pinned" for joint in "ACDF"}
    return model | {
        "loads": {},
        "lanes": {"lane": {"path": list(model["spans"])[:: 1 if seed % 2 else -1], "offset": 0.4}},
    }


def chosen_responses(model):
    first, *_, last = model["spans"]
    joint = list(model["supports"])[-1]
    return [f"Vz@{first}:30%", f"My@{last}:100%", f"T@{last}:2%", f"My@{first}:55%", f"uz@{last}:45%", f"Fz@{joint}"]


def brute_force(model, vehicle, responses):
    """The best of a dense sweep, on influence lines tabulated at 4,000 points a span."""
    lane, spans = sb.load_model(model).moving["traffic"].lane, sb.load_model(model).spans
    x, lines, start = [], [], 0
    for index, backwards in zip(lane.spans, lane.backwards):
        block = {"spans": spans[index].name, "offset": [lane.offset[0] * (-1 if backwards else 1), 0]}
        lines.append(
            analyse(model | {"influence": block}).influence(responses, 4000).values[0, :, :: -1 if backwards else 1]
        )
        x.append(start + np.linspace(0, spans[index].curve.length, 4001))
        start = x[-1][-1]
    x, lines, length = np.concatenate(x), np.hstack(lines), start
    options = [np.linspace(*gap, 13) if isinstance(gap, list) else [gap] for gap in vehicle["spacings"]]
    front, best = np.linspace(-15, length + 15, 3001), np.zeros((2, len(responses)))
    for (sense, sign), (row, line) in itertools.product(enumerate((1, -1)), enumerate(lines)):
        line, adverse = sign * line, np.maximum(sign * line, 0)

        def area(values, start, end):
            summed = np.append(0, np.cumsum(np.diff(x) * (values[1:] + values[:-1]) / 2))
            low, high = (
                np.interp(at % length, x, summed) + at // length * summed[-1]
                if lane.closed
                else np.interp(at, x, summed)
                for at in (start, end)
            )
            return np.sign(end - start) * (high - low)

        everywhere = vehicle.get("uniform", 0) * np.trapezoid(adverse, x)
        for gaps, facing in itertools.product(itertools.product(*options), (1, -1)):
            axles = front - facing * np.cumsum([0, *gaps])[:, None]
            ordinates = np.interp(
                axles % length if lane.closed else axles, x, adverse if "relieving" in vehicle else line, 0, 0
            )
            effect = vehicle.get("impact", 1) * np.array(vehicle["axles"]) @ ordinates + everywhere
            if "clearance" in vehicle:
                effect -= vehicle["uniform"] * area(adverse, front + facing * 0.8, axles[-1] - facing * 0.8)
            if "trailing" in vehicle:
                effect += 1.5 * area(line, axles[-1] - facing, front - facing * (length if lane.closed else 1000))
            best[sense, row] = max(best[sense, row], effect.max(), everywhere)
    return best


GIRDERS = [
    pytest.param(maker, seed, id=f"{maker.__name__}-{seed}")
    for maker, count in ((make.curved_girder, 6), (ring, 2))
    for seed in range(count)
]


@pytest.mark.parametrize("name", VEHICLES)
@pytest.mark.parametrize(("maker", "seed"), GIRDERS)
def test_no_position_of_a_sweep_exceeds_the_extreme(maker, seed, name):
    model = under(maker(seed), VEHICLES[name], lane="lane")
    responses = chosen_responses(model)
    result = analyse(model).envelope("traffic", responses)
    ours, swept = np.array([result.max, -result.min]), brute_force(model, VEHICLES[name], responses)
    size = ours.max(axis=0) + 1e-9
    # The sweep interpolates its lines, which smears a jump over one of its intervals.
    assert (swept <= ours + size * np.array([2e-4, 1e-6, 2e-4, 1e-6, 1e-6, 1e-6])).all()
    assert (swept >= ours - 0.02 * size).all()


@pytest.mark.parametrize("name", VEHICLES)
@pytest.mark.parametrize(("maker", "seed"), GIRDERS)
def test_the_exported_case_reproduces_the_extreme(saved, maker, seed, name):
    model = under(
        maker(seed),
        VEHICLES[name],
        lane="lane",
        **({"direction": [1, 2, -3], "axes": "local"} if seed % 3 == 1 else {}),
    )
    first = next(iter(model["spans"]))
    model |= {"loads": {"dead": [{"self_weight": 1}]}, "combinations": {"sum": {"dead": [1, 1.3], "traffic": 1.5}}}
    responses = [*chosen_responses(model), f"Vz@{first}:0", f"Vz@{first}:100%", f"T@{list(model['spans'])[-1]}:0"]
    options = saved(model), *asking(*responses)
    exported = yaml.safe_load(cli("envelope", *options, "--as-loads").out)
    static = analyse(model | {block: model[block] | exported[block] for block in exported})
    rows = cli("envelope", *options, "--format", "json").json["tables"]["coincident"]
    assert len(rows) == 2 * len(responses) * 12
    for (case, response, sense), six in itertools.groupby(
        rows, lambda row: (row["case"], row["response"], row["extreme"])
    ):
        place = response.partition("@")[2]
        names = MOVEMENTS if response[0] == "u" else FORCES if ":" in place else REACTIONS
        found = static.solve(f"{case} {sense} {response.replace('@', ' ').replace(':', ' ')}").values(
            [f"{n}@{place}" for n in names]
        )
        expected = [row["value"] for row in six]
        np.testing.assert_allclose(found, expected, atol=1e-8 * max(*map(abs, expected), 1e-3))
        assert expected[names.index(response.partition("@")[0])] == pytest.approx(
            getattr(static.envelope(case, [response]), sense)[0]
        )


@pytest.mark.parametrize("seed", range(4))
def test_no_section_exceeds_a_spans_extreme(saved, seed):
    model = under(make.curved_girder(seed), VEHICLES["plain"], lane="lane")
    model |= {
        "loads": {"dead": [{"span": "all", "force": [0, 0, -9], "at": "31%"}]},
        "combinations": {"sum": {"dead": [1, 2], "traffic": 1}},
    }
    analysis = analyse(model)
    for row in cli("envelope", saved(model), "--table", "extremes", "--format", "csv", "--case", "sum").rows:
        name = f"{row['component']}@{row['span']}"
        dense = analysis.envelope("sum", [f"{name}:{at}%" for at in np.linspace(0, 100, 151)])
        size = max(abs(float(row["max"])), abs(float(row["min"])))
        assert dense.max.max() <= float(row["max"]) + 1e-9 * size
        assert dense.min.min() >= float(row["min"]) - 1e-9 * size
        beside = analysis.envelope("sum", [f"{name}:{max(float(row['x_max']) + step, 0)}" for step in (-1e-7, 1e-7)])
        assert beside.max.max() == pytest.approx(float(row["max"]), abs=1e-6 * size)


def test_a_table_row_holds_the_position_and_the_coincident_forces(saved):
    path = saved(under(beam([10]), {"axles": [30, 10], "spacings": [[2, 4]]}, travel="forward"))
    rows = cli("envelope", path, "--divisions", 2, "--format", "csv").rows
    assert len(rows) == 3 * 6 * 2
    [row] = [row for row in rows if (row["x"], row["component"], row["extreme"]) == ("5", "Vz", "max")]
    assert [row[key] for key in ("value", "Vz", "My", "at", "facing", "spacing")] == [
        "18",
        "18",
        "-90",
        "5",
        "forward",
        "2",
    ]
    for table, count in (("reactions", 24), ("displacements", 24), ("deflections", 132)):
        assert len(cli("envelope", path, "--table", table, "--format", "csv").rows) == count


def test_lm71_leaves_out_the_axles_that_relieve():
    """Against a sweep of the middle span's line, from the three-moment equation."""
    x = np.linspace(0, 3, 3001)
    side, middle = x * (9 - x**2) / 90, np.minimum(x, 3 - x) / 2 - x * (3 - x) / 10
    line, sagging = np.linspace(0, 9, 9001), np.concatenate([-side[:-1], middle, -side[-2::-1]]).clip(0)
    area, front = np.cumsum(sagging) / 1000, np.linspace(0, 14, 14001)
    axles = 250 * sum(np.interp(front - 1.6 * k, line, sagging) for k in range(4))
    uniform = 80 * (area[-1] - np.interp(front + 0.8, line, area) + np.interp(front - 5.6, line, area))
    found = extremes(under(beam([3, 3, 3], units=SI), "LM71"), "My@BC:50%")[1]
    assert found == pytest.approx(-(axles + uniform).max(), rel=1e-4)
    assert round(found, 1) == -136.1
