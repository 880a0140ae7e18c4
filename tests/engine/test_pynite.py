"""Straight-span frames against Pynite, an independent stiffness-method program whose Y axis is up."""

from collections import defaultdict
from itertools import pairwise

import generators as make
import numpy as np
import pytest
import yaml
from Pynite import FEModel3D
from scipy.linalg import block_diag, eigh
from support import MOVEMENTS, SAMPLES, analyse, assert_close

TO_PYNITE = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
# Our x, y, z are its x, −z, y, in global and in local axes alike.
ORDER = (0, 2, 1, 3, 5, 4)


def in_pynite(model):
    """Reactions and joint movements, in our axes."""
    frame = FEModel3D()
    frame.add_material("m", 1, 1, 0.3, 0)
    for name, section in model["sections"].items():
        frame.add_section(name, section["EA"], section["EIz"], section["EIy"], section["GJ"])
    for name, point in model["joints"].items():
        frame.add_node(str(name), *(TO_PYNITE @ point))
    for name, span in model["spans"].items():
        frame.add_member(name, str(span["from"]), str(span["to"]), "m", span["section"], rotation=span.get("roll", 0))
        if "release" in span:
            frame.def_releases(name, Ryi=True, Rzi=True)
    for name, support in model["supports"].items():
        fixed = (
            {"fixed": MOVEMENTS, "pinned": MOVEMENTS[:3], "roller": ["uz"]}[support]
            if isinstance(support, str)
            else support["fix"]
        )
        frame.def_support(str(name), *(MOVEMENTS[index] in fixed for index in ORDER))
        if isinstance(support, dict):
            frame.def_support_spring(name, "DY", support["springs"]["uz"])
            frame.def_support_spring(name, "RX", support["springs"]["rx"])
    for load in model["loads"]["case"]:
        for key, letter in (("force", "F"), ("moment", "M"), ("line", "F")):
            for index, axis in enumerate("XYZ" if key in load else ""):
                value, direction = (TO_PYNITE @ load[key])[index], letter + axis
                if "joint" in load:
                    frame.add_node_load(load["joint"], direction, value)
                    continue
                length = frame.members[load["span"]].L()
                if key == "line":
                    last = (TO_PYNITE @ load["line_end"])[index]
                    frame.add_member_dist_load(
                        load["span"], direction, value, last, *(length * float(at[:-1]) / 100 for at in load["over"])
                    )
                else:
                    frame.add_member_pt_load(load["span"], direction, value, length * float(load["at"][:-1]) / 100)
    frame.analyze_linear(check_stability=False)

    def results(joints, names):
        values = [[getattr(frame.nodes[str(joint)], name)["Combo 1"] for name in names.split()] for joint in joints]
        return (np.reshape(values, (-1, 3)) @ TO_PYNITE).ravel()

    return results(model["supports"], "RxnFX RxnFY RxnFZ RxnMX RxnMY RxnMZ"), results(
        model["joints"], "DX DY DZ RX RY RZ"
    )


def random_loads(rng, model):
    loads = [{"joint": str(joint), "force": make.vector(rng), "moment": make.vector(rng)} for joint in model["joints"]]
    for span in model["spans"]:
        loads.append(
            {"span": span, "force": make.vector(rng), "moment": make.vector(rng), "at": f"{rng.uniform(5, 95)}%"}
        )
        loads.append({"span": span, "line": make.vector(rng), "line_end": make.vector(rng), "over": ["15%", "70%"]})
    return {"case": loads}


def assert_agrees(ours, theirs):
    result = analyse(ours).solve("case")
    reactions, movements = in_pynite(theirs)
    assert_close(result.values(make.reactions(ours)), reactions, 1e-8)
    assert_close(result.values(make.movements(ours)), movements, 1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_random_frames(seed, either_algebra):
    rng, model = np.random.default_rng(seed), make.structure(seed, ["straight"], make.LAWS[:3])
    model["sections"] = {
        name: dict(zip(("EA", "EIy", "EIz", "GJ"), rng.uniform(1, 9, 4) * [100, 10, 5, 2])) for name in make.LAWS[:3]
    }
    for span in model["spans"].values():
        span.pop("connection", None)
        if "release" in span:
            span |= make.ENDS["hinge"]
    model["supports"] = {
        joint: "pinned" if "axes" in support else support for joint, support in model["supports"].items()
    }
    model["loads"] = random_loads(rng, model)
    assert_agrees(model, model)


def test_kamels_inextensible_girder():
    """Every joint is pinned, so any EA gives the inextensible girder's reactions."""
    model = yaml.safe_load((SAMPLES / "kamel_girder.yaml").read_text())
    model["loads"] = random_loads(np.random.default_rng(1), model)
    assert_agrees(model, model | {"sections": {"girder": model["sections"]["girder"] | {"EA": 10}}})


def plain_frame(seed):
    """Rigid joints and fixed supports, with no loads."""
    rng, model = np.random.default_rng(seed), make.structure(seed, ["straight"], make.LAWS[:3])
    sections = {
        name: dict(zip(("EA", "EIy", "EIz", "GJ", "weight"), (rng.uniform(1, 9, 5) * [1e3, 10, 5, 2, 0.1]).tolist()))
        for name in make.LAWS[:3]
    }
    spans = {
        name: {key: span[key] for key in ("from", "to", "section", "roll") if key in span}
        # Pynite joins members that lie on each other.
        for name, span in {frozenset((s["from"], s["to"])): (n, s) for n, s in model["spans"].items()}.values()
    }
    supports = dict.fromkeys(model["supports"], "fixed")
    units = {"force": "kN", "length": "m"}
    return {"units": units, "joints": model["joints"], "sections": sections, "spans": spans, "supports": supports}


def cut_in_pynite(model, count):
    """The frame, and the weight that each node carries."""
    frame, weights = FEModel3D(), defaultdict(lambda: np.zeros((6, 6)))
    frame.add_material("m", 1, 1, 0.3, 0)
    for name, section in model["sections"].items():
        frame.add_section(name, section["EA"], *(section.get(key, 1e-9) for key in ("EIz", "EIy", "GJ")))
    for name, point in model["joints"].items():
        frame.add_node(str(name), *(TO_PYNITE @ point))
    for name, span in model["spans"].items():
        points = np.linspace(model["joints"][span["from"]], model["joints"][span["to"]], count + 1)
        inner = [frame.add_node(f"{name}/{index}", *(TO_PYNITE @ points[index])) for index in range(1, count)]
        section, chord = model["sections"][span["section"]], TO_PYNITE @ (points[1] - points[0])
        polar = (
            (section.get("EIy", 0) + section.get("EIz", 0)) / section["EA"] * np.outer(chord, chord) / (chord @ chord)
        )
        weight = section.get("weight", 0) * np.linalg.norm(chord) * block_diag(np.eye(3), polar)
        for index, ends in enumerate(pairwise([str(span["from"]), *inner, str(span["to"])])):
            for end in ends:
                weights[end] += weight / 2
            bar = {"tension_only": "only" in span, "rotation": span.get("roll", 0)}
            frame.add_member(f"{name}:{index}", *ends, "m", span["section"], **bar)
    for name in model["supports"]:
        frame.def_support(str(name), *[True] * 6)
    return frame, weights


def lumped_frequencies(model, count):
    """From Pynite's stiffness matrix, with each piece's mass at its ends."""
    frame, weights = cut_in_pynite(model, count)
    frame.analyze_linear(check_stability=False)
    stiffness = frame.Ke(check_stability=False, sparse=False)
    free = [node for node in frame.nodes.values() if not node.support_DX]
    rows = (6 * np.array([node.ID for node in free])[:, None] + np.arange(6)).ravel()
    mass = block_diag(*(weights[node.name] / 9.80665 for node in free))
    return eigh(mass, stiffness[np.ix_(rows, rows)], eigvals_only=True)[:-5:-1] ** -0.5 / (2 * np.pi)


@pytest.mark.parametrize("seed", range(4))
def test_frequencies_of_random_frames(seed):
    model = plain_frame(seed)
    coarse, fine = lumped_frequencies(model, 16), lumped_frequencies(model, 32)
    found = analyse(model).modes(count=4).frequencies
    assert found == pytest.approx((4 * fine - coarse) / 3, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_random_frames_with_rods_that_go_slack(seed):
    rng, model = np.random.default_rng(seed), plain_frame(seed)
    model["sections"]["rod"] = {"EA": 5.0}
    model["joints"], free = (
        dict(model["joints"]),
        [joint for joint in model["joints"] if joint not in model["supports"]],
    )
    for joint in free[:2]:
        reach = rng.normal(size=3) * 3
        for side in (-1, 1):
            anchor = f"anchor{joint}_{side + 1}"
            model["joints"][anchor] = (model["joints"][joint] + side * reach).tolist()
            model["supports"][anchor] = "fixed"
            model["spans"][anchor] = {"from": anchor, "to": joint, "section": "rod", "truss": True, "only": "tension"}
    model["loads"] = {"case": [{"joint": str(joint), "force": make.vector(rng)} for joint in free]}
    frame, _ = cut_in_pynite(model, 1)
    for load in model["loads"]["case"]:
        for axis, value in zip("XYZ", TO_PYNITE @ load["force"]):
            frame.add_node_load(load["joint"], f"F{axis}", value)
    frame.analyze(check_stability=False)
    assert not all(member.active["Combo 1"] for member in frame.members.values())
    theirs = [[getattr(frame.nodes[str(joint)], f"D{axis}")["Combo 1"] for axis in "XYZ"] for joint in free]
    ours = analyse(model).solve("case").values([f"u{axis}@{joint}" for joint in free for axis in "xyz"])
    assert_close(ours, (theirs @ TO_PYNITE).ravel(), 1e-7)
