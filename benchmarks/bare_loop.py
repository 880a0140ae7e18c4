"""The analyses of the `sweep` job, with nothing around them: MODEL.json OUT.csv."""

import json
import os
import sys
from itertools import product
from pathlib import Path

import spacebeam_cli as sb

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the command does, before numpy is loaded
model, values = json.loads(Path(sys.argv[1]).read_text()), ["max"]
del model["parameters"]
for radius, step in product(range(61, 101), range(25)):
    model["sections"]["box"]["depth"] = 1.5 + 0.05 * step
    for joint in model["joints"].values():
        joint["radius"] = radius
    values.append(repr(sb.Analysis(sb.load_model(model)).solve("dead").value("My@BC:0")))
Path(sys.argv[2]).write_text("\n".join(values))
