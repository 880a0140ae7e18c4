"""Tendons along their paths: the profile, and the force after each loss."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.tables.tendons import along
from spacebeam_cli.output.tables.units import Measure

MOST_TENDONS = 12
_FORCES = {"as jacked": (style.GREY, ":"), "after draw-in": (style.BLUE, "--"), "after the loss": (style.BLUE, "-")}


def tendon_figure(model: Model, names: Sequence[str]) -> Figure:
    figure = style.new_figure(model.title, "Tendons: offsets from the centroid, and force", 0.3 + 2.4 * len(names))
    grid = figure.subplots(2 * len(names), 1, squeeze=False).reshape(-1, 2)
    unit, factor = Measure(model.units, {}).of("elongation")
    for name, (profile, force) in zip(names, grid):
        tendon = model.tendons[name]
        distances, _, values = along(tendon, max(600 // len(tendon.path.spans), 20))
        jacks = (
            f"jacked at its {end}"
            + (f", elongation {style.figure_number(stretch * factor)} {unit}".rstrip() if stretch else "")
            for end, stretch, *_ in tendon.jackings
        )
        profile.set_title(f"{style.short(name)}: {'; '.join(jacks)}", loc="left", pad=13)
        profile.axhline(0, color=style.INK, lw=0.5)
        profile.plot(distances, values[:, 1], color=style.VERMILION, lw=1.2, label="z", gid=f"{name} z")
        if values[:, 0].any():
            profile.plot(distances, values[:, 0], color=style.GREEN, lw=1, ls="--", label="y")
        for (label, (colour, dashes)), curve in zip(_FORCES.items(), values[:, 3:].T):
            force.plot(distances, curve, color=colour, ls=dashes, lw=1.1, label=label, gid=f"{name} {label}")
        profile.set_ylabel(f"offset\n({style.unit(model, 0, 1)})")
        force.set(
            ylabel=f"force\n({style.unit(model, 1, 0)})", xlabel=f"distance along the path ({style.unit(model, 0, 1)})"
        )
        force.sharex(profile)
        ends = [
            model.spans[span][1:3][:: -1 if back else 1] for span, back in zip(tendon.path.spans, tendon.path.backwards)
        ]
        for station, joint in list(zip(tendon.stations, [ends[0][0], *(last for _, last in ends)]))[
            :: len(ends) // 12 + 1
        ]:
            profile.axvline(station, color=style.FAINT, lw=0.6, zorder=0)
            force.axvline(station, color=style.FAINT, lw=0.6, zorder=0)
            text, place = style.short(model.joints[joint].name), profile.get_xaxis_transform()
            profile.text(station, 1.02, text, transform=place, ha="center", color=style.GREY)
        for axes in (profile, force):
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=7)
    return figure
