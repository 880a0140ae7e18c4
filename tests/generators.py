"""Seeded random models."""

import copy

import numpy as np
from support import FORCES, MOVEMENTS, REACTIONS

CURVES = ("straight", "arc", "helix", "parabola")
LAWS = ("prismatic", "inextensible", "shear", "stepped", "tapered", "parabolic", "rigid")
ENDS = {
    "continuous": {},
    "hinge": {"release": {"start": ["My", "Mz"]}},
    "sliding": {"release": {"start": ["T"], "end": ["N", "Vz"]}},
    "elastic": {"connection": {"start": {"My": 40, "Vy": 90}, "end": {"T": 20, "N": 300}}},
}
SUPPORTS = {
    "fixed": "fixed",
    "pinned": "pinned",
    "roller": "roller",
    "springs": {"fix": ["uy"], "springs": {"uz": 5, "rx": 30}},
    "skew": {"fix": ["ux", "uz", "ry"], "axes": {"x": [3, 1, 1], "y": [0, 2, -1]}},
}
SECTIONS = {
    "materials": {"m": {"E": 3000, "nu": 0.25, "unit_weight": 2, "alpha": 1e-3}},
    "sections": {
        "prismatic": {"material": "m", "shape": "rectangle", "width": 0.5, "depth": 0.6},
        "deep": {"material": "m", "shape": "rectangle", "width": 0.4, "depth": 1.3},
        "inextensible": {"EIy": 30, "EIz": 12, "GJ": 9, "weight": 0.7, "alpha": 2e-3},
        "shear": {"material": "m", "A": 0.3, "Iy": 0.01, "Iz": 0.02, "J": 0.015, "Ay": 0.02, "Az": 0.05},
    },
}
_STATIONS = {
    "stepped": [[0, "deep"], ["35%", "deep"], ["35%", "shear"], ["100%", "shear"]],
    "tapered": [[0, "deep"], ["60%", "prismatic"], ["100%", "prismatic"]],
    "parabolic": [[0, "prismatic"], ["100%", "deep", "parabolic"]],
}


def vector(rng, size=1.0):
    return (size * rng.uniform(-1, 1, 3)).tolist()


def span_between(rng, joints, start, end, curve, law):
    a, b = np.array(joints[start]), np.array(joints[end])
    span = {"from": start, "to": end, "section": _STATIONS.get(law, law), "roll": float(rng.uniform(-90, 90))}
    if curve == "arc":
        bulge = np.cross(b - a, rng.normal(size=3))
        span["through"] = ((a + b) / 2 + bulge / np.linalg.norm(bulge) * rng.uniform(0.5, 3)).tolist()
    if curve == "parabola":
        span |= {"curve": "parabola", "through": (0.6 * a + 0.4 * b + [0, 0, rng.uniform(0.5, 2)]).tolist()}
    if curve == "helix":
        chord = (b - a)[:2]
        span["center"] = ((a + b)[:2] / 2 + rng.choice([-1, 1]) * rng.uniform(0.4, 2) * chord[::-1] * [-1, 1]).tolist()
    return span


def wandering_joints(rng, count, turn=1.0):
    headings = np.cumsum(rng.choice([-1, 1], count) * rng.uniform(0.15, 1, count) * turn)
    steps = rng.uniform(4, 9, (count, 1)) * np.stack(
        [np.cos(headings), np.sin(headings), rng.uniform(-0.3, 0.3, count)], 1
    )
    return {f"J{index}": point for index, point in enumerate(np.cumsum(steps, axis=0).tolist())}


def force_loads(rng, model):
    loads = []
    for span in model["spans"]:
        axes = {"axes": str(rng.choice(["local", "global"])), "offset": vector(rng, 0.5)[:2]}
        at = f"{rng.uniform(5, 95)}%"
        loads.append({"span": span, "force": vector(rng, 9), "moment": vector(rng, 9), "at": at, **axes})
        loads.append({"span": span, "line": vector(rng), "line_end": vector(rng), "line_moment": vector(rng), **axes})
    return loads + [{"joint": joint, "force": vector(rng, 5), "moment": vector(rng, 5)} for joint in model["joints"]]


def space_beam(seed):
    """One of Kamel's: an open chain of straight spans on ball hinges."""
    rng = np.random.default_rng(seed)
    joints = wandering_joints(rng, int(rng.integers(3, 8)))
    spans = {
        f"S{i}": span_between(rng, joints, f"J{i}", f"J{i + 1}", "straight", str(rng.choice(LAWS[:3])))
        for i in range(len(joints) - 1)
    }
    model = {**SECTIONS, "joints": joints, "supports": dict.fromkeys(joints, "pinned"), "spans": spans}
    return model | {"loads": {"case": force_loads(rng, model)}}


def structure(seed, curves=CURVES[:3], laws=LAWS):
    """A tree that is fixed at its root, and so stable, with further spans and supports of every kind."""
    rng = np.random.default_rng(seed)
    joints = wandering_joints(rng, int(rng.integers(3, 7)))
    pairs = [(int(rng.integers(max(0, end - 2), end)), end) for end in range(1, len(joints))]
    tree = len(pairs)
    pairs += [tuple(rng.choice(len(joints), 2, replace=False)) for _ in range(int(rng.integers(1, 4)))]
    spans = {}
    for index, (start, end) in enumerate(pairs):
        span = span_between(rng, joints, f"J{start}", f"J{end}", str(rng.choice(curves)), str(rng.choice(laws)))
        spans[f"S{index}"] = span | ENDS[str(rng.choice(["continuous", "elastic"] if index < tree else list(ENDS)))]
    supports = {joint: SUPPORTS[str(rng.choice(list(SUPPORTS)))] for joint in joints if rng.random() < 0.5}
    model = {**SECTIONS, "joints": joints, "supports": supports | {"J0": "fixed"}, "spans": spans}
    return model | {"loads": {"case": [*force_loads(rng, model), {"self_weight": 1}]}}


def structure_with_bearings(seed):
    """With joints within some spans, which are braced to each other or stand on bearings of every kind."""
    rng, model = np.random.default_rng(seed), structure(seed, CURVES)
    inner = {f"P{span}": {"span": span, "at": f"{rng.uniform(15, 85)}%"} for span in list(model["spans"])[:3]}
    point = np.array(model["joints"]["J1"]) + np.array([1, 2, -4])
    model["joints"] |= inner | {"top": point.tolist(), "foot": (point - np.array([0, 0, 5])).tolist()}
    model["spans"] |= {
        "pier": {"from": "foot", "to": "top", "section": "deep"},
        "tie": {"from": "PS0", "to": "PS1", "section": "shear"},
    }
    model["supports"]["foot"] = "fixed"
    kinds = [{"kind": kind} for kind in ("free", "guided", "transverse", "fixed")] + [
        {"springs": {"ux": 3, "uz": 8, "ry": 5}}
    ]
    model["bearings"] = {
        name: {"under": under, "offset": vector(rng)[:2], "axes": {"x": vector(rng)}, **kinds[rng.integers(5)], **seat}
        for name, under, seat in (("ground", "PS0", {}), ("seated", "PS1", {"seat": "top"}))
    }
    return model


def with_warping_and_beds(model, seed, beds=True):
    """Most sections warp and have an eccentric shear centre, and some spans lie on beds."""
    rng, model = np.random.default_rng(seed), copy.deepcopy(model)
    tip = {"fibres": {"tip": [0.2, 0.3, 0.05]}}
    girder = {
        "material": "m",
        "shape": "plate_girder",
        "web": 0.15,
        "top_flange": 0.2,
        "bottom_flange": 0.1,
        "warping": True,
    }
    model["sections"] = {
        "prismatic": girder | tip | {"depth": 0.8, "top_width": 0.9, "bottom_width": 0.7},
        "deep": girder | tip | {"depth": 1.3, "top_width": 0.8, "bottom_width": 1.1},
        "inextensible": SECTIONS["sections"]["shear"] | tip | {"Cw": 0.03, "shear_center": [0.2, -0.1]},
        "shear": SECTIONS["sections"]["shear"] | tip | {"shear_center": [-0.1, 0.15]},
    }
    for span in model["spans"].values():
        span["section"] = "deep" if span["section"] == "rigid" else span["section"]
        if beds and rng.random() < 0.5:
            span["foundation"] = dict(zip(MOVEMENTS, (10 ** rng.uniform(-1, 1.3, 6)).tolist()))
    return model


def chained_structure(seed, beds=True):
    model = with_warping_and_beds(structure(seed, CURVES), seed, beds)
    model["spans"]["S0"]["section"] = "prismatic"
    return model


def curved_girder(seed):
    """With a lane that is eccentric, and that runs against some of the spans."""
    rng = np.random.default_rng(seed)
    joints = wandering_joints(rng, int(rng.integers(3, 5)), turn=0.5)
    spans = {}
    for index in range(len(joints) - 1):
        ends = [f"J{index}", f"J{index + 1}"][:: rng.choice([1, -1])]
        spans[f"S{index}"] = span_between(
            rng, joints, *ends, str(rng.choice(CURVES[:3])), str(rng.choice(LAWS[:6]))
        ) | {"roll": 0}
    supports = {"J0": "fixed"} | {joint: "pinned" for joint in list(joints)[1:] if rng.random() < 0.8}
    lanes = {"lane": {"path": list(spans), "offset": float(rng.uniform(-1, 1))}}
    return {**SECTIONS, "joints": joints, "supports": supports, "spans": spans, "lanes": lanes}


def reactions(model):
    return [f"{name}@{joint}" for joint in [*model["supports"], *model.get("bearings", ())] for name in REACTIONS]


def movements(model):
    return [f"{name}@{joint}" for joint in model["joints"] for name in MOVEMENTS]


def along_spans(model, names=FORCES, at="41%"):
    return [f"{name}@{span}:{at}" for span in model["spans"] for name in names]
