"""Laws that every linear elastic structure obeys, on seeded random models."""

import copy
import itertools

import generators as make
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import FORCES, MOVEMENTS, REACTIONS, analyse, assert_close

import spacebeam_cli as sb

MODELS = [
    pytest.param(maker, seed, id=f"{maker.__name__}-{seed}")
    for maker in (make.space_beam, make.structure)
    for seed in range(10)
]
WITH_BEARINGS = [pytest.param(make.structure_with_bearings, seed, id=f"bearings-{seed}") for seed in range(6)]
CHAINED = [pytest.param(make.chained_structure, seed, id=f"chained-{seed}") for seed in range(6)]
STRAIGHT = [make.space_beam(seed) for seed in range(6)] + [
    make.structure(seed, ["straight"], make.LAWS[:3]) for seed in range(6)
]


def solved(model, responses, case="case"):
    return analyse(model).solve(case).values(responses)


def assert_same_results(model, other, forces=None, other_forces=None):
    for responses in (make.reactions(model), make.movements(model)):
        assert_close(solved(other, responses), solved(model, responses))
    if forces:
        assert_close(solved(other, other_forces or forces), solved(model, forces))


def only_point_loads(model, seed):
    rng = np.random.default_rng(seed)
    loads = [
        {"span": span, "force": make.vector(rng), "moment": make.vector(rng), "at": f"{rng.uniform(5, 95)}%"}
        for span in model["spans"]
    ]
    return copy.deepcopy(model) | {"loads": {"case": loads}}


@pytest.mark.parametrize("seed", range(len(STRAIGHT)))
def test_reactions_balance_the_loads(seed):
    model = only_point_loads(STRAIGHT[seed], seed)
    points, acting = [], []
    for load in model["loads"]["case"]:
        start, end = (np.array(model["joints"][model["spans"][load["span"]][key]]) for key in ("from", "to"))
        points.append(start + (end - start) * float(load["at"][:-1]) / 100)
        acting.append(load["force"] + load["moment"])
    points += [model["joints"][joint] for joint in model["supports"]]
    acting = np.vstack([acting, solved(model, make.reactions(model)).reshape(-1, 6)])
    assert np.abs(acting[:, :3].sum(axis=0)).max() < 1e-10
    assert np.abs((acting[:, 3:] + np.cross(points, acting[:, :3])).sum(axis=0)).max() < 1e-9


@pytest.mark.parametrize(("maker", "seed"), MODELS + WITH_BEARINGS + CHAINED)
def test_maxwell_betti(maker, seed, either_algebra):
    model = maker(seed)
    places = [(span, component) for span in list(model["spans"])[-2:] for component in range(6)]
    unit = np.eye(6).tolist()
    model["loads"] |= {
        str(place): [{"span": place[0], "at": "37%", "force": unit[place[1]][:3], "moment": unit[place[1]][3:]}]
        for place in places
    }
    analysis = analyse(model)
    responses = [f"{MOVEMENTS[component]}@{span}:37%" for span, component in places]
    flexibility = np.array([analysis.solve(str(place)).values(responses) for place in places])
    assert_close(flexibility, flexibility.T)
    assert analysis.solve("case").residual < 1e-12
    assert not analysis.warnings


@pytest.mark.parametrize(("maker", "seed"), MODELS + WITH_BEARINGS + CHAINED[:3])
@pytest.mark.parametrize("axes", ["local", "global"])
def test_an_ordinate_is_a_static_solve(maker, seed, axes, either_algebra):
    model = maker(seed)
    load = {"axes": axes, "offset": [0.4, -0.2]}
    model["influence"] = {"direction": [2, -1, 2], **load}
    places = list(itertools.product(model["spans"], (0, 1, 2, 4, 5)))
    model["loads"] = {
        str(p): [{"span": p[0], "at": f"{20 * p[1]}%", "force": [2 / 3, -1 / 3, 2 / 3], **load}] for p in places
    }
    analysis = analyse(model)
    forces = make.reactions(model) + make.along_spans(model, at="40%") + make.along_spans(model, REACTIONS, "7%:global")
    movements = (
        make.movements(model)
        + make.along_spans(model, MOVEMENTS, "40%")
        + make.along_spans(model, MOVEMENTS, "7%:local")
    )
    forces += [f"{response}:local" for response in make.reactions(model)]
    movements += [
        f"{name}@{joint}:local" for joint in [*model["supports"], *model.get("bearings", ())] for name in MOVEMENTS
    ]
    for responses in (forces, movements):
        static = np.array([analysis.solve(str(place)).values(responses) for place in places])
        static = static.reshape(len(model["spans"]), 5, -1).mT
        assert_close(analysis.influence(responses, 5).values[..., [0, 1, 2, 4, 5]], static)
        # One response alone is found by reciprocity.
        for row in range(2, len(responses), 17):
            alone = analysis.influence([responses[row]], 5).values[:, 0][:, [0, 1, 2, 4, 5]]
            np.testing.assert_allclose(alone, static[:, row], atol=1e-9 * np.abs(static).max())


@pytest.mark.parametrize(("maker", "seed"), MODELS + CHAINED)
def test_moving_the_model_far_away_and_turning_it_in_plan(maker, seed):
    model = maker(seed)
    turn = Rotation.from_euler("z", 1.1 + seed)

    def placed(point):
        return (turn.apply([*point, 0][:3]) + np.array([3000, -2000, 100])).tolist()[: len(point)]

    other = copy.deepcopy(model)
    other["joints"] = {name: placed(point) for name, point in model["joints"].items()}
    for span in other["spans"].values():
        span |= {key: placed(span[key]) for key in ("through", "center") if key in span}
    for joint, support in model["supports"].items():
        if isinstance(support, dict):
            axes = support.get("axes", {"x": [1, 0, 0], "y": [0, 1, 0]})
            other["supports"][joint] = support | {
                "axes": {key: turn.apply(axis).tolist() for key, axis in axes.items()}
            }
    for load in other["loads"]["case"]:
        if load.get("axes") != "local":
            load |= {
                key: turn.apply(value).tolist()
                for key, value in load.items()
                if key.startswith(("force", "moment", "line"))
            }
    assert_close(solved(other, make.along_spans(model)), solved(model, make.along_spans(model)))
    for responses in (make.reactions(model), make.movements(model)):
        assert_close(solved(other, responses), turn.apply(solved(model, responses).reshape(-1, 3)).ravel())


@pytest.mark.parametrize("seed", range(6))
def test_turning_a_beam_of_round_section_in_space(seed):
    model = only_point_loads(make.space_beam(seed), seed)
    model["sections"] = {name: {"EI": 5 + len(name), "GJ": 3} for name in model["sections"]}
    turn, other = Rotation.random(random_state=seed), copy.deepcopy(model)
    other["joints"] = {name: turn.apply(point).tolist() for name, point in model["joints"].items()}
    for load in other["loads"]["case"]:
        load |= {key: turn.apply(load[key]).tolist() for key in ("force", "moment")}
    for responses in (make.reactions(model), make.movements(model)):
        assert_close(solved(other, responses), turn.apply(solved(model, responses).reshape(-1, 3)).ravel())


@pytest.mark.parametrize("seed", range(15))
def test_reversing_every_span(seed):
    model = only_point_loads(make.structure(seed, laws=make.LAWS[:3]) if seed % 2 else make.space_beam(seed), seed)
    model = make.with_warping_and_beds(model, seed) if seed >= 10 else model
    other = copy.deepcopy(model)
    for section in other["sections"].values():
        if "shear_center" in section:
            section["shear_center"][0] *= -1
    for span in other["spans"].values():
        span |= {"from": span["to"], "to": span["from"], "roll": -span["roll"]}
        for key in {"release", "connection"} & span.keys():
            span[key] = {{"start": "end", "end": "start"}[end]: value for end, value in span[key].items()}
    for load in other["loads"]["case"]:
        load["at"] = f"{100 - float(load['at'][:-1])}%"
    assert_same_results(model, other)
    signs = np.tile([1, 1, -1, 1, 1, -1], len(model["spans"]))
    assert_close(signs * solved(other, make.along_spans(model, at="59%")), solved(model, make.along_spans(model)))


@pytest.mark.parametrize("seed", range(len(STRAIGHT)))
def test_splitting_a_span(seed):
    model = copy.deepcopy(STRAIGHT[seed])
    model["loads"]["case"] = [{"span": "all", "line": [1, -2, 3], "line_moment": [1, 0, 2], "offset": [0.3, 0.1]}]
    other, span = copy.deepcopy(model), model["spans"]["S1"]
    start, end = (np.array(model["joints"][span[key]]) for key in ("from", "to"))
    other["joints"]["cut"] = (start + 0.3 * (end - start)).tolist()
    for name, ends, kept in (("S1", {"to": "cut"}, "start"), ("rest", {"from": "cut"}, "end")):
        other["spans"][name] = (
            span | ends | ({"connection": {kept: span["connection"][kept]}} if "connection" in span else {})
        )
    assert_same_results(model, other, [f"{name}@S1:65%" for name in FORCES], [f"{name}@rest:50%" for name in FORCES])
    assert_close(
        solved(other, [f"{name}@cut" for name in MOVEMENTS]), solved(model, [f"{name}@S1:30%" for name in MOVEMENTS])
    )


POWERS = {  # of force and length
    **dict.fromkeys(("joints", "through", "center", "offset", "width", "depth"), (0, 1)),
    **dict.fromkeys(("A", "Ay", "Az"), (0, 2)),
    **dict.fromkeys(("Iy", "Iz", "J"), (0, 4)),
    **dict.fromkeys(("force", "line_moment"), (1, 0)),
    **dict.fromkeys(("moment", "My", "T", "rx", "ry"), (1, 1)),
    **dict.fromkeys(("EIy", "EIz", "GJ"), (1, 2)),
    **dict.fromkeys(("line", "line_end", "weight", "N", "Vy", "ux", "uz"), (1, -1)),
    **dict.fromkeys(("web", "top_flange", "bottom_flange", "top_width", "bottom_width", "shear_center"), (0, 1)),
    "Cw": (0, 6),
    "E": (1, -2),
    "unit_weight": (1, -3),
}


@pytest.mark.parametrize(("maker", "seed"), MODELS + WITH_BEARINGS + CHAINED[:3])
@pytest.mark.parametrize(("force", "length"), [(1e3, 1e3), (0.2248, 3.2808), (1e-6, 1e-4)])
def test_changing_units(maker, seed, force, length):
    def converted(value, powers=(0, 0)):
        if isinstance(value, dict):
            if "foundation" in value:
                bed = {key: k * force / length ** (2 * (key[0] == "u")) for key, k in value["foundation"].items()}
                return converted({key: inner for key, inner in value.items() if key != "foundation"}) | {
                    "foundation": bed
                }
            return {key: converted(inner, POWERS.get(key, powers)) for key, inner in value.items()}
        if isinstance(value, list):
            return [converted(inner, powers) for inner in value]
        return value if isinstance(value, str | bool) else value * force ** powers[0] * length ** powers[1]

    model = maker(seed)
    here, there = analyse(model), analyse(converted(model))
    for responses, factors in (
        (make.along_spans(model), [force, force * length]),
        (make.movements(model), [length, 1]),
    ):
        factors = np.resize(np.repeat(factors, 3), len(responses))
        assert_close(there.solve("case").values(responses) / factors, here.solve("case").values(responses), 1e-10)
    assert there.influence().responses == here.influence().responses
    assert there.warnings == here.warnings


def gauss_points(breaks, count=14):
    nodes, weights = np.polynomial.legendre.leggauss(count)
    for start, end in itertools.pairwise(breaks):
        yield from zip((start + (end - start) * (nodes + 1) / 2).tolist(), (weights * (end - start) / 2).tolist())


@pytest.mark.parametrize(("curve", "law", "ends"), list(itertools.product(make.CURVES, make.LAWS, make.ENDS)))
def test_every_load_on_every_kind_of_span(curve, law, ends):
    """Spread loads equal their point loads, and imposed strains obey virtual work, on each kind of support."""
    rng = np.random.default_rng(0)
    joints = {"A": [0, 0, 0], "B": [6, 2, 1], "C": [8, 7, 0]}
    span = make.span_between(rng, joints, "A", "B", curve, law) | make.ENDS[ends]
    spans = {"S": span, "other": {"from": "B", "to": "C", "section": "shear"}}
    base = {**make.SECTIONS, "joints": joints, "spans": spans, "supports": {"A": "fixed", "C": "fixed"}}
    axis = sb.load_model(base).spans[0].curve
    whole, part = list(gauss_points([0, 0.2, 0.35, 0.6, 0.8, 1])), list(gauss_points([0.2, 0.35, 0.6, 0.8]))
    first, last, local = np.array([1, -2, 3]), np.array([0, 1, -4]), {"axes": "local", "offset": [0.3, -0.4]}
    depths = {"tapered": lambda t: max(1.3 - 0.7 * t / 0.6, 0.6), "parabolic": lambda t: 0.6 + 0.7 * t**2}

    def weight(t):
        if law in depths:
            return 2 * depths[law](t) * (0.5 - (depths[law](t) - 0.6) / 7)
        return {"inextensible": 0.7, "rigid": 0, "stepped": 1.04 if t < 0.35 else 0.6}.get(law, 0.6)

    def lumped(points, force, moment=(0, 0, 0), **keys):
        scaled = [(t, w * axis.length * np.array([force(t), moment])) for t, w in points]
        return [{"span": "S", "at": f"{100 * t}%", "force": f, "moment": m, **keys} for t, (f, m) in scaled]

    over = {"span": "S", "over": ["20%", "80%"]}
    pairs = {
        "trapezoid": (
            {**over, "line": first, "line_end": last, "line_moment": [1, 2, 0], **local},
            lumped(part, lambda t: first + (last - first) * (t - 0.2) / 0.6, [1, 2, 0], **local),
        ),
        "projected": (
            {**over, "line": first, "projected": True},
            lumped(part, lambda t: first * np.hypot(*axis.axes_at(t)[0][:2])),
        ),
        "weight": (
            {"span": "S", "self_weight": 1},
            [*lumped(whole, lambda t: [0, 0, -weight(t)]), {"joint": "B", "force": first}],
        ),
    }
    loads = {name: [spread] for name, (spread, _) in pairs.items()} | {
        f"{name} lumped": points for name, (_, points) in pairs.items()
    }
    loads["weight"].append({"joint": "B", "force": first})
    loads["unit"] = [{"span": "other", "at": "50%", "force": [0, 0, 1]}]
    loads["strain"] = [
        {"span": "all", "over": ["20%", "80%"], "temperature": 9, "gradient_y": 4, "gradient_z": -7},
        {**over, "misfit": 0.02},
    ]
    loads["strain"].append(
        {"span": "other", "over": ["20%", "80%"], "temperature": -9, "gradient_y": -4, "gradient_z": 7}
    )
    loads["settlement"] = [{"joint": "C", "settlement": dict(zip(MOVEMENTS, [1, 2, 3, 0.1, 0.2, 0.3]))}]
    alpha = {"inextensible": 2e-3, "rigid": 0}.get(law, 1e-3)
    for support in [*make.SUPPORTS.values(), {"fix": ["uy", "rx"], "axes": "S"}]:
        model = base | {"loads": loads, "supports": base["supports"] | {"B": support}}
        analysis, responses = analyse(model), make.reactions(model)
        for name in pairs:
            assert_close(analysis.solve(name).values(responses), analysis.solve(f"{name} lumped").values(responses))
        unit = analysis.solve("unit")
        work = unit.values([f"{name}@C" for name in REACTIONS]) @ [1, 2, 3, 0.1, 0.2, 0.3]
        assert analysis.solve("settlement").value("uz@other:50%") == pytest.approx(-work, rel=1e-9)
        forces = unit.values([f"{name}@S:{100 * t}%" for t, _ in part for name in ("N", "My", "Mz")]).reshape(-1, 3)
        work = (
            np.array([w for _, w in part])
            @ forces
            @ [9 * alpha * axis.length + 0.02 / 0.6, -7 * alpha * axis.length, -4 * alpha * axis.length]
        )
        try:
            assert analysis.solve("strain").value("uz@other:50%") == pytest.approx(work, rel=1e-9, abs=1e-12)
        except sb.ModelError as error:
            assert law == "rigid" or (law, curve) == ("inextensible", "straight")
            assert "cannot take" in str(error)
