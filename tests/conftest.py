import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import json

import pytest

from spacebeam_cli.numerics import matrices

pytest.register_assert_rewrite("support")


@pytest.fixture(autouse=True, scope="session")
def _own_cache(tmp_path_factory):
    os.environ["SPACEBEAM_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def saved(tmp_path):
    """Writes a model, given as a dict, text or bytes, and returns its path."""

    def save(model, name="model.yaml"):
        model = json.dumps(model, indent=1) if isinstance(model, dict) else model
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(model if isinstance(model, bytes) else model.encode())
        return path

    return save


@pytest.fixture(params=["dense", "sparse", "condensed"])
def either_algebra(request, monkeypatch):
    """Runs a small model through the large models' code too."""
    if request.param != "dense":
        monkeypatch.setattr(matrices, "MOST_DENSE_SPANS", 0)
    if request.param == "condensed":
        monkeypatch.setattr(matrices, "MOST_LOOPS", -1000)
