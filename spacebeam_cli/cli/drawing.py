"""What `plot` and `report` share: matplotlib is an optional extra."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from spacebeam_cli.cli.extras import require_extra

FIGURE_FORMATS = ("svg", "png", "pdf")


def require_matplotlib() -> None:
    require_extra("matplotlib", "plot", "figures")


@contextmanager
def missing_glyphs() -> Iterator[list[warnings.WarningMessage]]:
    """Collects matplotlib's warnings, which would otherwise reach the user as Python's."""
    import numpy as np

    with warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        warnings.filterwarnings("always", "Glyph")
        yield caught
