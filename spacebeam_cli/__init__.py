"""Exact force-method analysis of beams in space. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spacebeam_cli.analysis import Analysis
    from spacebeam_cli.model.errors import ModelError, UnstableError
    from spacebeam_cli.reading.load import load_model

__version__ = "1.0.0"
__all__ = ["Analysis", "ModelError", "UnstableError", "__version__", "load_model"]

_HOMES = {
    "Analysis": "analysis",
    "ModelError": "model.errors",
    "UnstableError": "model.errors",
    "load_model": "reading.load",
}


def __getattr__(name: str) -> object:
    # Imported on first use, so that `spacebeam --help` does not wait for numpy.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
