"""The whole job of `solve --table reactions` or of `modes` on a building, in OpenSees: MODEL.json OUT.csv [COUNT]."""

import json
import math
import sys
from pathlib import Path

import openseespy.opensees as ops
import structures


def properties(width: float, depth: float) -> tuple[float, ...]:
    long, short = max(width, depth), min(width, depth)
    series = sum(math.tanh(n * math.pi * long / 2 / short) / n**5 for n in range(1, 400, 2))
    torsion = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    shear_modulus = structures.E / 2 / (1 + structures.NU)
    return width * depth, structures.E, shear_modulus, torsion, width * depth**3 / 12, depth * width**3 / 12


model = json.loads(Path(sys.argv[1]).read_text())
sections = {name: properties(one["width"], one["depth"]) for name, one in model["sections"].items()}
tags = {name: tag for tag, name in enumerate(model["joints"], 1)}
ops.model("basic", "-ndm", 3, "-ndf", 6)
for name, point in model["joints"].items():
    ops.node(tags[name], *map(float, point))
for name in model["supports"]:
    ops.fix(tags[name], *[1] * 6)
ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
ops.geomTransf("Linear", 2, -1.0, 0.0, 0.0)
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
for tag, span in enumerate(model["spans"].values(), 1):
    section, is_column = sections[span["section"]], span["section"] == "column"
    weight = structures.UNIT_WEIGHT * section[0]
    mass = ("-mass", (weight + 20 * (not is_column)) / 9.80665, "-cMass") if sys.argv[3:] else ()
    ops.element("elasticBeamColumn", tag, tags[span["from"]], tags[span["to"]], *section, 1 + is_column, *mass)
    ops.eleLoad("-ele", tag, "-type", "-beamUniform", *((0.0, 0.0, -weight) if is_column else (0.0, -weight - 20, 0.0)))
ops.constraints("Plain")
if sys.argv[3:]:
    ops.numberer("RCM")
    ops.system("BandSPD")
    frequencies = (repr(math.sqrt(value) / math.tau) for value in ops.eigen(int(sys.argv[3])))
    Path(sys.argv[2]).write_text("\n".join(["frequency", *frequencies]))
    sys.exit()
ops.numberer("Plain")
ops.system("SparseSYM")
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
ops.analyze(1)
ops.reactions()
rows = (",".join(["dead", name, *map(repr, ops.nodeReaction(tags[name]))]) for name in model["supports"])
Path(sys.argv[2]).write_text("\n".join(["case,joint,Fx,Fy,Fz,Mx,My,Mz", *rows]))
