"""The shapes of modes, on the structure."""

import math

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import cross, inner
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.figures.labels import Labels
from spacebeam_cli.output.figures.scene import Scene
from spacebeam_cli.results.modes import Modes


def mode_figure(model: Model, found: Modes, buckles: bool) -> Figure:
    """Where a span twists, short lines that start level show it."""
    scene, count = Scene(model), len(found.values)
    spans, fractions = np.arange(len(scene.lines))[:, None], np.linspace(0, 1, scene.lines.shape[1])
    probes, frames = (
        Probes.grid(Kind.SPAN_MOVEMENT, spans[..., None], np.arange(6), fractions[:, None]),
        scene.layout.trace(spans, fractions)[1],
    )
    room = scene.lines + scene.reach * np.array([[0, 0, 1], [0, 0, -1]])[:, None, None]
    scene.look_at(*(() if model.plane else (scene.lines + scene.reach * np.eye(3)[:, None, None])))
    columns = 1 if count < 2 or (scene.aspect(room) < 0.25 and count <= 4) else 2
    rows, subject = (
        max(math.ceil(count / columns), 1),
        f"Buckling shapes, case {found.case}" if buckles else f"Natural modes, with the masses of case {found.case}",
    )
    figure = style.new_figure(
        model.title, subject, 0.3 + rows * (0.4 + min(style.WIDTH / columns * scene.aspect(room), 7.5 / rows))
    )
    if not count:
        figure.text(0.5, 0.4, "It cannot buckle.", ha="center")
    for mode, value in enumerate(map(style.figure_number, found.values.tolist())):
        axes, (moved, turned) = (
            figure.add_subplot(rows, columns, mode + 1),
            np.split(found.shape(mode, probes).reshape(*frames.shape[:2], 6), 2, axis=2),
        )
        twist, half = inner(turned, frames[..., 0, :])[..., None] * frames[..., 0, :], 0.5 * scene.reach
        swing = half * cross(twist, frames[..., 1, :])
        factor = scene.reach / max(
            np.linalg.norm(moved, axis=2).max(), 2.5 * np.linalg.norm(swing, axis=2).max(), 1e-30
        )
        scene.structure(axes, Labels(figure), "#a8a8a8", names=False)
        shape = scene.lines + factor * moved
        axes.add_collection(
            LineCollection(list(scene.flat(shape)), colors=style.BLUE, linewidths=1.3, zorder=5, gid=f"mode {mode + 1}")
        )
        twisting = (factor * np.linalg.norm(swing, axis=2).max(axis=1) > 0.1 * half) & ~np.array(
            [span.truss for span in model.spans]
        )
        if twisting.sum() <= 30:
            stride = max(len(fractions) // 20, 1)
            middles, arms = (
                one[twisting, ::stride].reshape(-1, 3) for one in (shape, half * frames[..., 1, :] + factor * swing)
            )
            axes.add_collection(
                LineCollection(
                    list(scene.flat(np.stack([middles - arms, middles + arms], axis=1))),
                    colors=style.VERMILION,
                    linewidths=0.6,
                    zorder=4,
                )
            )
        axes.set_title(f"{mode + 1}: factor {value}" if buckles else f"{mode + 1}: {value} Hz", loc="left")
        axes.update_datalim(scene.flat(np.vstack([room.reshape(-1, 3), shape.reshape(-1, 3)])))
        axes.set_aspect("equal", adjustable="datalim")
        axes.autoscale_view()
        axes.set_axis_off()
    return figure
