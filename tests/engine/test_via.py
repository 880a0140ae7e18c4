"""A span through joints is the same girder cut at them, and stays one span."""

import copy
from itertools import pairwise

import generators as make
import numpy as np
import pytest
import yaml
from support import FORCES, MOVEMENTS, analyse, asking, assert_close, beam, cli

import spacebeam_cli as sb

JOINTS = "ABCD"
ROAD = {
    "heading": 20,
    "plan": [{"line": 4}, {"clothoid": 9, "radius": 25}, {"arc": 6, "radius": 25}, {"clothoid": 8}],
    "profile": [[0, 0], [12, 1.2, 10], [27, 0.4]],
}
VEHICLE = {"axles": [3, 9, 7], "spacings": [1.3, [1.5, 6]], "uniform": 0.8}


class Pair:
    """One girder from A to D through B and C, as a span `G` and as the spans `AB`, `BC` and `CD`."""

    def __init__(self, curve, seed):
        rng = np.random.default_rng(seed)
        shares = [0, rng.uniform(0.25, 0.4), rng.uniform(0.6, 0.8), 1]
        joints, keys = self.geometry(curve, shares)
        sections = {"deep": make.SECTIONS["sections"]["deep"], "slim": make.SECTIONS["sections"]["prismatic"]}
        base = {
            **make.SECTIONS,
            "sections": sections,
            "alignments": {"road": ROAD},
            "joints": joints | {"F": [7, 9, -5]},
            "supports": {"A": "fixed", "B": list(make.SUPPORTS.values())[1 + seed % 4], "D": "pinned", "F": "fixed"},
            "vehicles": {"v": VEHICLE},
            "moving": {"traffic": {"lane": "lane", "vehicle": "v"}},
            "combinations": {"sum": {"case": [1, 1.3], "traffic": 1.5}},
        }
        prop, ends = {"prop": {"from": "F", "to": "C", "section": "slim"}}, list(make.ENDS.values())[seed % 4]
        girder = {"from": "A", "to": "D", "section": "deep", "via": ["C", "B"], **keys(0, 3), **ends}
        parts = {
            a + b: {"from": a, "to": b, "section": "deep", **keys(k, k + 1)}
            for k, (a, b) in enumerate(pairwise(JOINTS))
        }
        for key, value in ends.items():
            for name, end in (("AB", "start"), ("CD", "end")):
                parts[name][key] = {end: value.get(end, [] if key == "release" else {})}
        order = 1 if seed % 2 else -1
        self.cut = base | {"spans": parts | prop, "lanes": {"lane": {"path": list(parts)[::order], "offset": 0.3}}}
        self.cut["loads"] = {"case": []}
        self.lengths = [span.curve.length for span in sb.load_model(self.cut).spans[:3]]
        self.starts = np.cumsum([0, *self.lengths])
        self.whole = base | {"spans": {"G": girder} | prop, "lanes": {"lane": {"path": "G", "offset": 0.3 * order}}}
        self.add_taper(sections)
        self.add_loads(rng)

    @staticmethod
    def geometry(curve, shares):
        def point(t):
            if curve == "helix":
                return [12 * np.cos(2 * t), 12 * np.sin(2 * t), 3 * t]
            return [20 * t, 8 * t, 3 * t + 16 * t * (1 - t) * (curve == "parabola")]

        def keys(first, last):
            through = {"curve": "parabola", "through": point((shares[first] + shares[last]) / 2)}
            return {"helix": {"center": [0, 0]}, "parabola": through, "road": {"along": "road"}}.get(curve, {}) | {
                "roll": 10
            }

        if curve == "road":
            return {
                n: {"alignment": "road", "at": 1 + 25 * t, "offset": [1 - 3 * t, t]} for n, t in zip(JOINTS, shares)
            }, keys
        return {name: np.array(point(t)).tolist() for name, t in zip(JOINTS, shares)}, keys

    def add_taper(self, sections):
        """From deep at A to slim at C."""
        share = self.starts[1] / self.starts[2]
        sections["between"] = sections["deep"] | {
            key: sections["deep"][key] * (1 - share) + sections["slim"][key] * share for key in ("width", "depth")
        }
        self.whole["spans"]["G"]["section"] = [[0, "deep"], ["C", "slim"], ["100%", "slim"]]
        for name, ends in {"AB": ("deep", "between"), "BC": ("between", "slim"), "CD": ("slim", "slim")}.items():
            self.cut["spans"][name]["section"] = [[0, ends[0]], ["100%", ends[1]]]

    def add_loads(self, rng):
        first, last, point = (np.array(make.vector(rng)) for _ in range(3))
        low, high = 0.5 * self.starts[1], self.starts[2] + 0.4 * self.lengths[2]
        local = {"axes": "local", "offset": [0.2, 0.1]}
        everywhere = [{"self_weight": 1}, {"span": "all", "temperature": 3, "gradient_z": 2}]
        whole = [{"span": "G", "line": first, "line_end": last, "over": [low, high], "misfit": 0.1, **local}]
        whole += [{"span": "G", "force": point, "at": at, **local} for at in ("B", self.starts[1] + 1)]
        cut = [{"span": span, "force": point, "at": at, **local} for span, at in (("AB", "100%"), ("BC", 1))]
        for name, start, end in zip(self.cut["spans"], self.starts, self.starts[1:]):
            a, b = max(low, start), min(high, end)
            line, line_end = (first + (last - first) * (x - low) / (high - low) for x in (a, b))
            cut.append({"span": name, "line": line, "line_end": line_end, "over": [a - start, b - start], **local})
            cut[-1]["misfit"] = 0.1 * (b - a) / (high - low)
        for model, loads in ((self.whole, whole), (self.cut, cut)):
            listed = [{key: np.asarray(value).tolist() for key, value in load.items()} for load in loads]
            model["loads"] = {"case": listed + everywhere}

    def responses(self, names, suffix=""):
        places = {"0": "AB:0", "B:before": "AB:100%", "B": "BC:0", "C": "CD:0", "100%": "CD:100%"}
        places[str(self.starts[1] + 2)] = "BC:2"
        return (
            [f"{name}@G:{at}{suffix}" for at in places for name in names],
            [f"{name}@{at}{suffix}" for at in places.values() for name in names],
        )


PAIRS = pytest.mark.parametrize(
    ("curve", "seed"),
    [(curve, k + 3 * n) for k, curve in enumerate(("straight", "helix", "parabola", "road")) for n in range(2)],
)


@PAIRS
def test_statics(curve, seed, either_algebra):
    pair = Pair(curve, seed)
    whole, cut = (analyse(model).solve("case") for model in (pair.whole, pair.cut))
    for ours, theirs in (pair.responses(FORCES), pair.responses(MOVEMENTS, ":local"), [make.reactions(pair.cut)] * 2):
        assert_close(whole.values(ours), cut.values(theirs))


@PAIRS
def test_influence_lines(curve, seed):
    pair = Pair(curve, seed)
    ours, theirs = pair.responses(FORCES)
    whole = analyse(pair.whole).influence(ours, 7)
    assert whole.spans == ["G", "prop"]
    assert_close(whole.areas[0], analyse(pair.cut).influence(theirs).areas[:3].sum(axis=0))
    for column, x in enumerate(whole.positions[1:-1] * pair.starts[-1], 1):
        part = np.searchsorted(pair.starts, x) - 1
        load = {"span": list(pair.cut["spans"])[part], "at": x - pair.starts[part], "force": [0, 0, -1]}
        static = analyse(pair.cut | {"loads": {"case": [load]}}).solve("case")
        assert_close(whole.values[0, :, column], static.values(theirs))


@PAIRS
def test_envelopes(saved, curve, seed):
    pair = Pair(curve, seed)
    ours, theirs = pair.responses(("Vz", "T", "My"))
    assert_close(analyse(pair.whole).envelope("sum", ours), analyse(pair.cut).envelope("sum", theirs))
    exported = yaml.safe_load(cli("envelope", saved(pair.whole), "--case", "traffic", *asking(*ours), "--as-loads").out)
    assert {load["span"] for case in exported["loads"].values() for load in case} == {"G"}
    static = analyse(pair.whole | {"loads": pair.whole["loads"] | exported["loads"]})
    for sense, expected in static.envelope("traffic", ours)._asdict().items():
        names = (f"traffic {sense} {text.replace('@', ' ').replace(':', ' ')}" for text in ours)
        assert_close([static.solve(name).value(text) for name, text in zip(names, ours)], expected, 1e-8)


@pytest.mark.parametrize(("curve", "command", "case"), [("road", "solve", "case"), ("straight", "envelope", "sum")])
def test_extremes(saved, curve, command, case):
    pair = Pair(curve, 1)
    whole, cut = (
        cli(command, saved(model), "--case", case, "--table", "extremes", "--format", "csv").rows
        for model in (pair.whole, pair.cut)
    )
    assert len(whole) == 18
    for index, row in enumerate(whole[:9]):
        for sense, pick in (("max", max), ("min", min)):
            value, x = pick(
                (float(one[sense]), float(one[f"x_{sense}"]) + start)
                for one, start in zip(cut[index::9], pair.starts[:3])
            )
            assert float(row[sense]) == pytest.approx(value, rel=1e-8, abs=1e-9)
            assert not value or float(row[f"x_{sense}"]) == pytest.approx(x, abs=1e-3)


@PAIRS
@pytest.mark.parametrize("method", ["flexibility", "displacement"])
def test_equations(saved, curve, seed, method):
    pair = Pair(curve, seed)
    whole, cut = (
        cli("equations", saved(model), "--method", method, "--format", "json").json for model in (pair.whole, pair.cut)
    )
    assert_close(whole["flexibility"], cut["flexibility"], 1e-8)
    for key in ("load_terms", "values"):
        assert_close(whole[key]["case"], cut[key]["case"], 1e-8)
    assert whole["tables"]["flexibilities"][1]["span"] == "G (B to C)"
    assert_close(analyse(pair.whole).solve("case").values(whole["redundants"]), whole["values"]["case"], 1e-8)


def three_spans(**joints):
    model = beam([10, 10, 10], loads={"w": [{"span": "beam", "line": [0, 0, -6]}]})
    return model | {"joints": model["joints"] | joints, "spans": {"beam": {"from": "A", "to": "D", "section": "s"}}}


def test_supports_that_lie_on_a_span_are_joined_to_it(saved):
    analysis = analyse(three_spans())
    assert_close(analysis.solve("w").values(["Fz@A", "Fz@B", "Fz@C", "Fz@D", "My@beam:10"]), [24, 66, 66, 24, 60])
    assert ["is joined to it" in note for note in analysis.notes] == [True, True]
    assert not analysis.warnings
    rows = cli("solve", saved(three_spans()), "--table", "forces", "--divisions", 3, "--format", "csv").rows
    assert [(row["x"], row["Vz"]) for row in rows][:4] == [("0", "-24"), ("10", "36"), ("10", "-30"), ("20", "30")]
    rows = cli("solve", saved(three_spans()), "--table", "joint-moments", "--format", "csv").rows
    assert [row["joint"] + row["My"] for row in rows] == ["A0", "B60", "B60", "C60", "C60", "D0"]


def test_an_overhang_and_a_loaded_joint_on_a_span():
    model = beam([4, 4, 4], {"B": "pinned", "D": "roller"}, loads={"p": [{"joint": ["A", "C"], "force": [0, 0, -5]}]})
    model["spans"] = {"beam": {"from": "A", "to": "D", "section": "s"}}
    assert_close(analyse(model).solve("p").values(["Fz@B", "Fz@D"]), [7.5 + 2.5, -2.5 + 2.5])


def test_an_ordinate_at_a_joint_within_a_span():
    responses = ["Vz@beam:B", "Vz@beam:B:before", "Fz@B"]
    assert_close(analyse(three_spans()).influence(responses, 3).values[0, :, 1], [0, 0, 1])
    model = three_spans() | {"supports": {"A": "pinned", "D": "roller"}}
    model["spans"]["beam"]["via"] = ["B", "C"]
    assert_close(analyse(model).influence(responses[:2], 3).values[0, :, 1], [1 / 3, -2 / 3])


def test_a_rounded_joint_neither_twists_the_beam_nor_turns_its_column():
    model = three_spans(B=[10, 0.02, 0.01], F=[10, 0.02, -4]) | {"plane": None}
    model["sections"] = {"s": {"EI": 1, "GJ": 1}}
    model["supports"] = dict.fromkeys("ABCD", "pinned")
    del model["joints"]["F"]
    model["spans"]["beam"]["via"] = ["B", "C"]
    analysis = analyse(model)
    assert analysis.solve("w").value("My@beam:B") == pytest.approx(60)
    assert "joint B lies 0.0224 off span beam" in analysis.notes[0]
    assert not analysis.warnings

    framed = copy.deepcopy(model)
    framed["joints"]["F"], framed["sections"]["c"] = [10, 0.02, -4], {"EIy": 9, "EIz": 1, "GJ": 1}
    framed["spans"]["column"] = {"from": "F", "to": "B", "section": "c"}
    framed["supports"] = {"A": "fixed", "D": "pinned", "F": "fixed"}
    exact = framed | {"joints": framed["joints"] | {"B": [10, 0, 0], "F": [10, 0, -4]}}
    assert_close(*(analyse(one).solve("w").values(["My@column:0", "N@column:0"]) for one in (framed, exact)), 1e-3)
    assert analyse(framed).solve("w").residual < 1e-12


def test_two_spans_that_cross_at_one_joint():
    """Equal beams share a central load equally."""
    joints = {"A": [-5, 0, 0], "B": [5, 0, 0], "C": [0, -5, 0], "D": [0, 5, 0], "M": [0, 0, 0]}
    spans = {name: {"from": name[0], "to": name[1], "section": "s", "via": "M"} for name in ("AB", "CD")}
    model = {"sections": {"s": {"EI": 1, "GJ": 1, "EA": 1}}, "joints": joints, "spans": spans}
    model |= {"supports": dict.fromkeys("ABCD", "pinned"), "loads": {"p": [{"joint": "M", "force": [0, 0, -8]}]}}
    assert_close(analyse(model).solve("p").values(["My@AB:M", "My@CD:50%", "uz@M"]), [-10, -10, -4000 / 48])
