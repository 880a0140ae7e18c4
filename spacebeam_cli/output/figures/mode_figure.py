"""The shapes of modes, on the structure."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array, cross, inner
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.scene import Scene
from spacebeam_cli.results.modes import Modes

_MANY_SPANS, _MOST_TWISTING = 30, 8


def mode_figure(model: Model, found: Modes, buckles: bool, modes: Sequence[int] = ()) -> Figure:
    """A bridge's are each in plan and in elevation. Where a span twists, short lines that start level show it."""
    scene, count = Scene(model), len(modes := modes or range(len(found.values)))
    scene.look_at(*(() if model.plane else (scene.lines + scene.reach * np.eye(3)[:, None, None])))
    scenes = scene.drawings()
    room = scene.lines + scenes[0].reach * np.array([[0, 0, 1], [0, 0, -1]])[:, None, None]
    aspect = max(own.aspect(room) for own in scenes)
    columns = (
        2 if len(scenes) > 1 else 1 if count < 2 or (aspect < 0.25 and count <= 4) else 2 + (aspect > 0.6 and count > 2)
    )
    rows = max(math.ceil(count * len(scenes) / columns), 1)
    subject = (
        f"Buckling shapes, case {found.case}" if buckles else f"Natural modes, with the masses of case {found.case}"
    )
    height = min(0.8 * style.WIDTH / columns * aspect, style.tallest() / rows)
    figure = style.new_figure(model.title, subject, 0.2 + rows * (0.25 + height))
    if not count:
        figure.text(0.5, 0.4, "It cannot buckle.", ha="center")
    for place, mode in enumerate(modes):
        (shape, ticks), value = _shape(scenes[0], found, mode), style.figure_number(found.values[mode])
        for index, own in enumerate(scenes, place * len(scenes) + 1):
            axes = figure.add_subplot(rows, columns, index)
            axes.add_collection(LineCollection(own.drawn(own.lines), colors="#b8b8b8", linewidths=0.7))
            width = 0.7 if len(shape) > _MANY_SPANS else 1.3
            axes.add_collection(
                LineCollection(own.drawn(shape), colors=style.BLUE, linewidths=width, zorder=5, gid=f"mode {mode + 1}")
            )
            if len(ticks) and own.view.name != "Plan":  # from above, a level line hardly changes as it turns
                axes.add_collection(
                    LineCollection(list(own.flat(ticks)), colors=style.VERMILION, linewidths=0.6, zorder=4)
                )
                figure.supxlabel("Short lines that start level show the twist.", size=7, color=style.VERMILION)
            title = f"{mode + 1}: factor {value}" if buckles else f"{mode + 1}: {value} Hz"
            axes.set_title(title + f", {own.view.name.lower()}" * bool(own.view.name), loc="left", pad=2)
            axes.set_aspect("equal", adjustable="datalim")
            axes.autoscale_view()
            axes.set_axis_off()
    return figure


def _shape(scene: Scene, found: Modes, mode: int) -> tuple[Array, Array]:
    spans, fractions = np.arange(len(scene.lines))[:, None], np.linspace(0, 1, scene.lines.shape[1])
    probes = Probes.grid(Kind.SPAN_MOVEMENT, spans[..., None], np.arange(6), fractions[:, None])
    frames, half = scene.layout.trace(spans, fractions)[1], 0.5 * scene.reach
    moved, turned = np.split(found.shape(mode, probes).reshape(*frames.shape[:2], 6), 2, axis=2)
    swing = half * cross(inner(turned, frames[..., 0, :])[..., None] * frames[..., 0, :], frames[..., 1, :])
    factor = scene.reach / max(np.linalg.norm(moved, axis=2).max(), 2.5 * np.linalg.norm(swing, axis=2).max(), 1e-30)
    shape, is_bar = scene.lines + factor * moved, np.array([span.truss for span in scene.model.spans])
    twisting = (factor * np.linalg.norm(swing, axis=2).max(axis=1) > 0.1 * half) & ~is_bar
    twisting &= twisting.sum() <= _MOST_TWISTING
    stride = max(len(fractions) * int(twisting.sum()) // 40, 1)
    middles, arms = (
        one[twisting, ::stride].reshape(-1, 3) for one in (shape, half * frames[..., 1, :] + factor * swing)
    )
    return shape, np.stack([middles - arms, middles + arms], axis=1)
