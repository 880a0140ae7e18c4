"""One look for every figure, and the same bytes on every run."""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.output.streams import printable
from spacebeam_cli.output.tables.units import Measure, spelt

WIDTH = 7.2  # inches: the text width of an A4 page
# From Okabe and Ito's palette for colour-blind readers. The two fills also differ in lightness, for greyscale.
INK, GREY, FAINT = "#1a1a1a", "#707070", "#d0d0d0"
BLUE, VERMILION, GREEN = "#0072b2", "#d55e00", "#009e73"
POSITIVE, NEGATIVE = "#6fadd2", "#fbe3c2"

_Item = TypeVar("_Item")
_SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 8),
    "figure.constrained_layout.w_pad": 0.09,  # room for ticks that widen when the scale is made true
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


_IN_REPORT = ContextVar("in_report", default=False)


@contextmanager
def styled(in_report: bool = False) -> Iterator[None]:
    """Figures are drawn and saved inside this, whatever the user's own matplotlib settings."""
    token = _IN_REPORT.set(in_report)
    try:
        with matplotlib.style.context(["default", _SETTINGS]):
            yield
    finally:
        _IN_REPORT.reset(token)


def is_in_report() -> bool:
    return _IN_REPORT.get()


def tallest() -> float:
    """The inches that a drawing may take. In a report, a taller one would leave much of the page before it empty."""
    return 2.4 if _IN_REPORT.get() else 6.0


def pages(items: Sequence[_Item], most: int) -> list[Sequence[_Item]]:
    """Equal shares, each for a figure of a report. Elsewhere one figure holds all."""
    if not items:
        return []
    size = math.ceil(len(items) / math.ceil(len(items) / max(most, 1))) if _IN_REPORT.get() else len(items)
    return [items[at : at + size] for at in range(0, len(items), size)]


def new_figure(title: str, subject: str, height: float) -> Figure:
    texts = (subject,) if _IN_REPORT.get() else (title, subject)
    lines = [line for text in texts for line in textwrap.wrap(printable(text), 105, max_lines=3)]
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


def as_read(model: Model, kind: Kind, component: int) -> tuple[str, float]:
    """The unit of a result in a figure, and the factor that takes it there."""
    unit, factor = Measure(model.units, {}).of(kind.components[component])
    return unit or result_unit(model, kind, component), factor


def figure_number(value: float) -> str:
    """Four significant digits, with no exponent at everyday sizes."""
    text = f"{value:.0f}" if 1e4 <= abs(value) < 1e8 else f"{value:.4g}"
    return text.replace("-", "−")


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def short(name: str, most: int = 24) -> str:
    name = printable(name)
    return name if len(name) <= most else f"{name[: most - 1]}…"
