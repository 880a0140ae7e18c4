"""Parameters and arithmetic."""

import math

import pytest
import yaml
from support import SAMPLES, analyse, assert_close, beam, cli

import spacebeam_cli as sb

UNITS = {"units": {"force": "kN", "length": "m"}}
GIVEN = {"a": 3, "b": "2 * c", "c": "a + 1", "t": "250 mm", "P": "2 MN", "turn": "30 deg", "share": "25%", "m": 5}


def cantilever(length, **more):
    """Its fixing moment is its length."""
    model = beam([1], {"A": "fixed"}, parameters=GIVEN | more, loads={"c": [{"joint": "B", "force": [0, 1]}]}) | UNITS
    return model | {"joints": {"A": [0, 0], "B": [length, 0]}}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[
            ("b", 8),
            ("t", 0.25),
            ("a + b * 2", 19),
            ("(a + b) / 2", 5.5),
            ("2^3^2", 512),
            ("10 + -2^2", 6),
            ("2**-1", 0.5),
        ],
        *[
            ("a - 250 mm", 2.75),
            ("1 m - t", 0.75),
            ("2 m", 2),
            ("2 * m", 10),
            ("10 / m", 2),
            ("8 / 2 / 2", 2),
            ("a×2", 6),
        ],
        *[("2 * sin(30)", 1), ("atan2(1, 1)", 45), ("hypot(a, c)", 5), ("max(a, b, c)", 8), ("pi", math.pi)],
        *[
            ("sqrt(t * 1 m)", 0.5),
            ("P / (500 kN/m)", 4),
            ("round(2.5)", 3),
            ("1 + 1e20 * cos(90)", 1),
            ("1 + 250", 251),
        ],
    ],
)
def test_values(text, value):
    assert analyse(cantilever(text)).solve("c").value("My@A") == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[("a / (c - 4)", "divides by zero"), ("tan(90)", "divides by zero"), ("sqrt(-a)", "no real value")],
        *[("9^9^9", "beyond the limit"), ("(-8)^0.5", "no real value"), ("2 * tt", "unknown parameter `tt`")],
        *[("t + P", "different kinds"), ("t * t", "do not give a length"), ("P", "wrong kind of unit")],
        *[("2 * turn", "in degrees"), ("2 * share", "bare number"), ("1+250", "station"), ("10-6", "feet and inches")],
        *[("2 a", "missing"), ("max(a", "quotes"), ("(1,5)", "decimals with a point"), ("a +", "at its end")],
        *[("(" * 30 + "a" + ")" * 30, "too deep"), ("a + " * 200 + "a", "500 characters")],
        *[
            ("__import__('os').getpid()", "cannot be read"),
            ("open(1)", "unknown function"),
            ("a.real", "cannot be read"),
        ],
    ],
)
def test_faults_have_their_line(text, message, saved):
    path = saved(cantilever(text))
    line = next(number for number, one in enumerate(path.read_text().splitlines(), 1) if '"B": [' in one) + 1
    done = cli("solve", path)
    assert (done.status, f"{path}:{line}: " in done.err, message in done.err) == (2, True, True), done.err


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"a": "b"}, "needs itself"),
        ({"z": "zz"}, "unknown parameter"),
        ({"pi": 3}, "cannot name"),
        ({"a": "1,5"}, "comma"),
    ],
)
def test_faulty_parameters(more, message):
    with pytest.raises(sb.ModelError, match=message):
        sb.load_model(cantilever(1, **more))


def test_a_long_chain():
    chain = {f"p{k}": f"p{k + 1} + 1" for k in range(3000)} | {"p3000": 0}
    assert analyse(cantilever("p0", **chain)).solve("c").value("My@A") == pytest.approx(3000)


def test_positions():
    found = (
        analyse(cantilever("b")).solve("c").values([f"My@AB:{at}" for at in ("a", "share", "b / 2", "(10 * m)%", "t")])
    )
    assert_close(found, [-5, -6, -4, -4, -7.75])
    with pytest.raises(sb.ModelError, match="both a parameter and a joint"):
        analyse(cantilever(9, B=2)).solve("c").value("My@AB:B")


def test_setting(saved):
    path = saved(cantilever("b"))
    assert sb.Analysis(sb.load_model(path, parameters={"a": 5})).solve("c").value("My@A") == pytest.approx(12)
    found = cli("solve", path, "--set", "a=2 m", "--format", "json").json
    assert (found["parameters"]["b"], found["tables"]["reactions"][0]["My"]) == (6, pytest.approx(6))
    for command in ("solve", "influence", "equations", "report"):
        assert "77.125" in cli(command, path, "--set", "a=77.125").out
    assert "a: 7\n" in cli("expand", path, "--set", "a=7").out
    for command in ("check", "envelope", "modes", "buckling", "plot", "sections"):
        assert "no parameter `aa`" in cli(command, path, "--set", "aa=1").err


@pytest.mark.parametrize("name", [path.stem for path in sorted(SAMPLES.glob("*.yaml"))])
def test_every_number_of_a_sample_may_be_arithmetic(name, saved):
    named = {"from", "to", "via", "span", "spans", "joint", "path", "under", "axes", "version", "section"}

    def computed(value, key=None):
        if isinstance(value, dict):
            return {own: computed(child, own) for own, child in value.items()}
        if isinstance(value, list):
            return [computed(child, key) for child in value]
        return f"one * {value!r}" if type(value) in (int, float) and key not in named else value

    model = yaml.safe_load((SAMPLES / f"{name}.yaml").read_text())
    plain, worked = (
        cli("influence", saved(one), "--format", "csv", "--divisions", 2)
        for one in (model, computed(model) | {"parameters": {"one": 1, **model.get("parameters", {})}})
    )
    assert (worked.status, worked.out) == (plain.status, plain.out), worked.err
