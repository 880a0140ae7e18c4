"""Running the command, and small models to start from."""

import contextlib
import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

import spacebeam_cli as sb
from spacebeam_cli.cli.main import execute

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_inputs"
COMMAND = [sys.executable, "-m", "spacebeam_cli"]
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
MOVEMENTS = ("ux", "uy", "uz", "rx", "ry", "rz")


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def cli(*words):
    """The command's entry point, in this process."""
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), np.errstate():
        status = execute([str(word) for word in words])
    out.flush()
    assert "internal error" not in err.getvalue(), err.getvalue()
    return Done(status, out.buffer.getvalue().decode(), err.getvalue())


def process(*words, env=(), **options):
    """The command as a process of its own."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": os.environ | dict(env)} | options
    done = subprocess.run([*COMMAND, *map(str, words)], check=False, timeout=120, **options)
    return Done(done.returncode, (done.stdout or b"").decode(), (done.stderr or b"").decode())


def analyse(model):
    return sb.Analysis(sb.load_model(model))


def asking(*responses):
    return [word for response in responses for word in ("--response", response)]


def beam(lengths, supports=None, section=None, **blocks):
    """A straight beam along X with joints A, B, C, …, on a pin and rollers unless told otherwise."""
    names = [chr(ord("A") + index) if len(lengths) < 26 else f"J{index}" for index in range(len(lengths) + 1)]
    return {
        "plane": "XZ",
        "sections": {"s": section or {"EI": 1}},
        "joints": {name: [x, 0, 0] for name, x in zip(names, np.cumsum([0, *lengths]).tolist())},
        "supports": supports or {name: "roller" if index else "pinned" for index, name in enumerate(names)},
        "spans": {
            names[i] + names[i + 1]: {"from": names[i], "to": names[i + 1], "section": "s"} for i in range(len(lengths))
        },
        **blocks,
    }


def one_span(start, end, section, supports, loads, **span):
    return {
        "sections": {"s": section},
        "joints": {"A": list(start), "B": list(end)},
        "supports": supports,
        "spans": {"AB": {"from": "A", "to": "B", "section": "s", **span}},
        "loads": {"case": loads},
    }


def assert_close(actual, expected, tolerance=1e-9):
    """Relative to the largest expected value."""
    expected = np.asarray(expected, float)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max(initial=0))
