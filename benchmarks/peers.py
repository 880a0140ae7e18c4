"""The same jobs in other programs, each used in its fastest way, with results in spacebeam's order and signs."""

import tempfile
from pathlib import Path

import girders
import numpy as np
import openseespy.opensees as ops
import pycba
from numpy.typing import NDArray
from Pynite import FEModel3D

Array = NDArray[np.float64]
_END_MOMENTS, _TO_SECTION = [3, 4, 5, 9, 10, 11], np.array([-1, -1, -1, 1, 1, 1])
_PATTERNS_AT_ONCE = 275


def opensees(count: int, divisions: int) -> Array:
    """Every step visits every load pattern, so rebuilding the model for each few hundred beats one long analysis."""
    values, size = np.empty((count, divisions + 1, 9 * count + 3)), max(1, _PATTERNS_AT_ONCE // (divisions + 1))
    for first in range(0, count, size):
        values[first : first + size] = _opensees_part(count, divisions, range(first, min(first + size, count)))
    return values.mT


def _opensees_part(count: int, divisions: int, loaded: range) -> Array:
    """One factorisation. All patterns are defined beforehand, because swapping them between steps gives NaN."""
    points = np.array(girders.points(count))
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate(points.tolist(), 1):
        ops.node(tag, *point)
        ops.fix(tag, 1, 1, 1, 0, 0, 0)
    step = 0
    for tag, chord in enumerate(np.diff(points, axis=0), 1):
        x = chord / np.linalg.norm(chord)
        along, upright = -float(x[2]), -float(np.hypot(x[0], x[1]))
        ops.geomTransf("Linear", tag, 0.0, 0.0, 1.0)
        section = girders.A, girders.E, girders.G, girders.J, girders.IY, girders.IZ
        ops.element("elasticBeamColumn", tag, tag, tag + 1, *section, tag)
        for point in range(divisions + 1) if tag - 1 in loaded else ():
            step += 1
            ops.timeSeries("Rectangular", step, step - 0.5, step + 0.5)
            ops.pattern("Plain", step, step)
            ops.eleLoad("-ele", tag, "-type", "-beamPoint", 0.0, upright, point / divisions, along)
    with tempfile.TemporaryDirectory() as folder:
        reactions, forces = f"{folder}/reactions", f"{folder}/forces"
        ops.recorder("Node", "-binary", reactions, "-nodeRange", 1, count + 1, "-dof", 1, 2, 3, "reaction")
        ops.recorder("Element", "-binary", forces, "-eleRange", 1, count, "localForce")
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandSPD")
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        ops.analyze(step)
        ops.wipe()
        moments = _recorded(forces, 12 * count).reshape(step, count, 12)[..., _END_MOMENTS] * _TO_SECTION
        values = np.hstack([_recorded(reactions, 3 * count + 3), moments.reshape(step, -1)])
    return values.reshape(len(loaded), divisions + 1, -1)


def _recorded(path: str, width: int) -> Array:
    return np.fromfile(Path(path), np.dtype([("values", float, width), ("line end", "u1")]))["values"]


def pynite(count: int, divisions: int) -> Array:
    """Its Y is up: our x, y, z are its x, −z, y. One load combination for each position, and one linear analysis."""
    frame = FEModel3D()
    frame.add_material("steel", girders.E, girders.G, 0.25, 0)
    frame.add_section("s", girders.A, girders.IZ, girders.IY, girders.J)
    for k, (x, y, z) in enumerate(girders.points(count)):
        frame.add_node(f"J{k}", x, z, -y)
        frame.def_support(f"J{k}", True, True, True)
    for k in range(count):
        frame.add_member(f"S{k}", f"J{k}", f"J{k + 1}", "steel", "s")
        for point in range(divisions + 1):
            at = frame.members[f"S{k}"].L() * point / divisions
            frame.add_member_pt_load(f"S{k}", "FY", -1, min(at, frame.members[f"S{k}"].L()), case=f"{k} {point}")
            frame.add_load_combo(f"{k} {point}", {f"{k} {point}": 1})
    frame.analyze_linear(check_stability=False)
    rows = []
    for case in frame.load_combos:
        reactions = [(node.RxnFX[case], -node.RxnFZ[case], node.RxnFY[case]) for node in frame.nodes.values()]
        ends = np.array([member.f(case)[[3, 5, 4, 9, 11, 10], 0] for member in frame.members.values()])
        rows.append(np.append(reactions, ends * _TO_SECTION * [1, -1, 1, 1, -1, 1]))
    return np.reshape(rows, (count, divisions + 1, -1)).mT


def cba(step: float) -> Array:
    """(Moment, shear) × (largest, smallest) × station, for one direction of travel."""
    beam = pycba.BeamAnalysis(list(girders.FIVE_SPANS), 1, [-1, 0] * 6)
    beam.npts = 100
    vehicle = pycba.Vehicle(np.array(girders.SPACINGS), np.array(girders.AXLES))
    result = pycba.BridgeAnalysis(beam, vehicle).run_vehicle(step)
    values = -np.array([[result.Mmin, result.Mmax], [result.Vmin, result.Vmax]])
    # It repeats each span's end stations, to close its diagrams.
    return values.reshape(2, 2, 5, 103)[..., 1:-1].reshape(2, 2, -1)
