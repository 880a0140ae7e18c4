"""What `plot` and `report` share: matplotlib is an optional extra."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from spacebeam_cli.model.errors import ModelError

FIGURE_FORMATS = ("svg", "png", "pdf")


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise ModelError(
            "figures need matplotlib; install it with `pip install matplotlib`, "
            'or install spacebeam with its extra: `pip install ".[plot]"` in its folder'
        )


@contextmanager
def missing_glyphs() -> Iterator[list[warnings.WarningMessage]]:
    """Collects matplotlib's warnings, which would otherwise reach the user as Python's."""
    import numpy as np

    with warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        warnings.filterwarnings("always", "Glyph")
        yield caught
