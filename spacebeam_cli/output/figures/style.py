"""One look for every figure, and the same bytes on every run."""

import io
import math
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.output.streams import printable
from spacebeam_cli.output.tables.units import spelt

WIDTH = 7.2  # inches: the text width of an A4 page
# From Okabe and Ito's palette for colour-blind readers. The two fills also differ in lightness, for greyscale.
INK, GREY, FAINT = "#1a1a1a", "#707070", "#d0d0d0"
BLUE, VERMILION, GREEN = "#0072b2", "#d55e00", "#009e73"
POSITIVE, NEGATIVE = "#6fadd2", "#fbe3c2"

_SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 8),
    "legend.frameon": False,
    "path.simplify": False,
    "text.parse_math": False,  # a $ in a name is not mathematics
    "svg.fonttype": "none",
    "svg.hashsalt": "spacebeam",
    "pdf.fonttype": 42,
}
_NO_DATES: dict[str, dict[str, str | None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}


@contextmanager
def styled() -> Iterator[None]:
    """Figures are drawn and saved inside this, whatever the user's own matplotlib settings."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def new_figure(title: str, subject: str, height: float) -> Figure:
    lines = [line for text in (title, subject) for line in textwrap.wrap(printable(text), 95, max_lines=3)]
    figure = Figure((WIDTH, height + 0.17 * len(lines)), layout="constrained")
    FigureCanvasAgg(figure)
    figure.suptitle("\n".join(lines), fontsize=9)
    return figure


def saved(figure: Figure, form: str) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=form, dpi=170, metadata=_NO_DATES[form])
    return printable(stream.getvalue().decode()).encode() if form == "svg" else stream.getvalue()


def unit(model: Model, force: int, length: int) -> str:
    """For example kN·m. A model with no units gets the names of the dimensions."""
    return spelt((force, length), model.units[:2] if model.units else ("force", "length")) if force or length else "1"


def result_unit(model: Model, kind: Kind, component: int) -> str:
    powers = kind.dimension(component)
    return unit(model, *powers) if any(powers) else "rad"


def figure_number(value: float) -> str:
    """Four significant digits, with no exponent at everyday sizes."""
    text = f"{value:.0f}" if 1e4 <= abs(value) < 1e8 else f"{value:.4g}"
    return text.replace("-", "−")


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def short(name: str) -> str:
    name = printable(name)
    return name if len(name) <= 24 else f"{name[:23]}…"
