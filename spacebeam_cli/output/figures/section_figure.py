"""Cross-sections to scale, with their centroids, shear centres and fibres."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Units
from spacebeam_cli.model.sections import Section
from spacebeam_cli.model.shapes.catalogue import drawing_of
from spacebeam_cli.model.shapes.outlines import inertias
from spacebeam_cli.model.stresses import fibres_of
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Label, Labels
from spacebeam_cli.output.tables.sections import describe

_MOST_SECTIONS = 24


def is_drawable(section: Section) -> bool:
    return bool(section.shape or section.polygon or fibres_of(section.properties))


def section_figure(title: str, units: Units | None, sections: Sequence[Section]) -> Figure:
    drawable = list(filter(is_drawable, sections))
    shown, columns = drawable[:_MOST_SECTIONS], min(max(len(drawable), 1), 2 if len(drawable) == 4 else 3)
    subject = "Sections, looking along local x" + f"; the first {len(shown)} of {len(drawable)}" * (shown != drawable)
    figure = style.new_figure(
        title, subject, 0.6 + math.ceil(len(shown) / columns) * min(2.9, 6.4 / columns, 0.9 * style.tallest())
    )
    if not shown:
        figure.text(0.5, 0.3, "No section has a shape or fibres.", ha="center")
        return figure
    labels, unit = Labels(figure), f" ({units.length})" if units else ""
    for index, section in enumerate(shown, 1):
        axes = figure.add_subplot(math.ceil(len(shown) / columns), columns, index)
        axes.set_title(
            "\n".join(
                map(style.short, filter(None, (section.name, (describe(section) or "").split(" ")[0].rstrip(","))))
            )
        )
        axes.set(xlabel=f"y{unit}", ylabel=f"z{unit}")
        _draw(axes, labels, section)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    labels.place()
    return figure


def _draw(axes: Axes, labels: Labels, section: Section) -> None:
    outlines = drawing_of(section.shape, section.numbers).outlines if section.shape else section.polygon
    centroid = inertias(outlines)[1:3] if outlines else (0.0, 0.0)
    for points, weight in outlines:
        corners = np.array([*points, points[0]], float) - centroid
        fill = "white" if weight < 0 else style.POSITIVE if weight == 1 else style.FAINT
        axes.fill(*corners.T, facecolor=fill, edgecolor=style.INK, lw=0.6)
        labels.avoid(axes, corners)
    axes.plot(0, 0, "+", color=style.INK, ms=9, label="centroid")
    shear_centre = section.properties.get("ys", 0.0), section.properties.get("zs", 0.0)
    axes.plot(*shear_centre, "o", mfc="none", color=style.VERMILION, label="shear centre")
    fibres = {
        name: (float(one.y), float(one.z)) for name, one in fibres_of(section.properties).items() if name[-3:] != "deg"
    }
    axes.plot(*np.array(list(fibres.values())).T, ".", color=style.GREEN, ls="none", label="fibre")
    for name, (y, z) in fibres.items():
        # Looking along x, +y is to the left.
        labels.add(
            Label(axes, np.array([y, z]), style.short(name), (-np.sign(y), 2 * np.sign(z)), len(name), style.GREY)
        )
    axes.margins(0.28)
    axes.set_aspect("equal", adjustable="datalim")
    axes.invert_xaxis()
