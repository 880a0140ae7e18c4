"""Straight-span frames against Pynite, an independent stiffness-method program whose Y axis is up."""

import generators as make
import numpy as np
import pytest
import yaml
from Pynite import FEModel3D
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
