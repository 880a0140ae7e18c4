"""An influence surface in plan, with the lanes and wheels that govern it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spacebeam_cli.model.loads import OnCarriageway
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.numerics.arrays import Array, largest
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.tables.surfaces import grid
from spacebeam_cli.results.layout import Layout
from spacebeam_cli.results.results import Results

_COLOURS = LinearSegmentedColormap.from_list("", [style.VERMILION, "white", style.BLUE])
_SLENDER = 0.16  # a plan that is more slender than this is unrolled, and its width stretched


def surface_figure(results: Results, name: str, response: Response, case: str | None) -> Figure:
    """With a case, one plan for its largest value and one for its smallest."""
    model, way = results.model, results.model.carriageways[name]
    stations = np.union1d(grid(model, name, 12)[0], np.linspace(way.start, way.end, 400))
    offsets = np.unique(np.clip(np.append(np.linspace(*way.edges, 25), way.least), *way.edges))
    [values] = results.surfaces(name, [response], stations, offsets)
    plan = _Plan(results, name)
    points, signs = plan.flat(stations[:, None], offsets), (1, -1) if case else (0,)
    aspect = np.ptp(points[..., 1]) / np.ptp(points[..., 0]) if plan.to_scale else 0.25
    subject = f"Influence surface of {response.text} on carriageway {name}" + f", with the loads of case {case}" * bool(
        case
    )
    figure = style.new_figure(model.title, subject, 0.9 + len(signs) * (0.7 + min(6.2 * aspect, 4)))
    panels, unit = (
        figure.subplots(len(signs), 1, squeeze=False)[:, 0],
        style.result_unit(model, response.kind, response.component),
    )
    size = largest(values) or 1.0
    levels = np.array(MaxNLocator(16).tick_values(min(values.min(), -size / 1e3), max(values.max(), size / 1e3)))
    for axes, sign in zip(panels, signs):
        filled = axes.contourf(
            *points.transpose(2, 0, 1), values, levels, cmap=_COLOURS, vmin=-1.2 * size, vmax=1.2 * size
        )
        axes.contour(
            *points.transpose(2, 0, 1), values, levels[np.abs(levels) > 1e-9 * size], colors=style.GREY, linewidths=0.25
        )
        plan.structure(axes, response)
        if case:
            extreme = results.extremes(case, Probes.of([response])).values[int(sign < 0)]
            axes.set_title(
                f"{'Largest' if sign > 0 else 'Smallest'}: {style.figure_number(extreme)} {unit}", loc="left"
            )
            plan.loads(axes, case, response, sign)
    figure.colorbar(
        filled, ax=list(panels), location="bottom", shrink=0.6, aspect=40, label=f"{unit} per {style.unit(model, 1, 0)}"
    )
    handles = {label: handle for axes in panels for handle, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=5)
    return figure


class _Plan:
    def __init__(self, results: Results, name: str) -> None:
        self._results, self._name, self._way = results, name, results.model.carriageways[name]
        way, self._layout = self._way, Layout(results.model)
        self.to_scale = np.ptp(way.edges) > _SLENDER * (way.end - way.start)

    def flat(self, stations: Array, offsets: Array) -> Array:
        return (
            self._way.in_plan(stations, offsets)
            if self.to_scale
            else np.stack(np.broadcast_arrays(stations, offsets), axis=-1)
        )

    def _of_points(self, points: Array) -> Array:
        return points[:, :2] if self.to_scale else self._way.beside(points)

    def structure(self, axes: Axes, response: Response) -> None:
        model, way = self._results.model, self._way
        for route in way.girders:
            line = self._of_points(route.in_plan(np.linspace(0, route.length, 200))[0])
            axes.plot(*line.T, color=style.INK, lw=0.6, label="girder")
        if held := [support.joint for support in model.supports]:
            axes.plot(
                *self._of_points(self._layout.points[held]).T,
                "^",
                ms=4,
                mfc="white",
                mec=style.INK,
                label="support",
                scalex=False,
                scaley=False,
            )
        on_span = response.kind >= Kind.SECTION_FORCE
        point = (
            self._layout.trace(np.array(response.place), response.at)[0]
            if on_span
            else self._layout.points[response.place]
        )
        axes.plot(*self._of_points(point[None]).T, "*", ms=10, mfc="white", mec=style.INK, label="response", zorder=6)
        length = style.unit(model, 0, 1)
        along = "distance along the girder" if any(way.arms) else "station"
        names = ("X", "Y") if self.to_scale else (along, "offset to the left")
        axes.set(
            xlabel=f"{names[0]} ({length})",
            ylabel=f"{names[1]} ({length})",
            aspect="equal" if self.to_scale else "auto",
        )
        axes.use_sticky_edges = False
        axes.margins(0.02, 0.04)

    def loads(self, axes: Axes, case: str, response: Response, sign: int) -> None:
        results, way = self._results, self._way
        stations, placed = (
            np.linspace(way.start, way.end, 200),
            results.extremes(case, Probes.of([response])).positions(),
        )
        for part, _, loads in results.governing_loads(case, response, sign):
            moving = results.model.moving.get(part)
            if not (moving and moving.rule and moving.carriageway == self._name):
                continue
            for number, centre in enumerate(placed[part].offset[int(sign < 0)].tolist(), 1):
                for side in (-0.5, 0.5) if centre == centre else ():
                    line = self.flat(stations, np.array(centre + side * moving.rule.loaded))
                    axes.plot(
                        *line.T,
                        color=style.GREEN,
                        lw=0.9,
                        ls="--",
                        label="loaded lane",
                        gid=f"lane {number} {sign} {side}",
                    )
                if centre == centre:
                    x, y = self.flat(stations[4], np.array(centre))
                    axes.text(
                        x,
                        y,
                        str(number),
                        color=style.GREEN,
                        weight="bold",
                        ha="center",
                        va="center",
                    )
            for load in loads or ():
                if isinstance(load, OnCarriageway) and load.across[0] == load.across[1]:
                    line, is_wheel = (
                        self.flat(np.linspace(*load.over, 20), np.array(load.across[0])),
                        load.over[0] == load.over[1],
                    )
                    look = {"marker": "s", "ms": 3, "ls": "none"} if is_wheel else {"lw": 2.0}
                    axes.plot(
                        *line[: 1 if is_wheel else None].T,
                        color=style.INK,
                        label="wheel" if is_wheel else "line load",
                        zorder=5,
                        **look,
                    )
