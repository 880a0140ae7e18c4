"""What kind of structure a model is, as far as its figures care: its girders, and whether it is a bridge."""

from collections.abc import Sequence

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.vectors import dot, minus, norm
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.results.layout import Layout

MOST_GIRDERS = 12
_STEEP, _IN_LINE = 0.7, 0.85  # the sine of a slope, and the cosine of a kink


def unfolded_order(model: Model, spans: Sequence[int]) -> list[int] | None:
    """The spans in order, if they follow one another as a girder does."""
    leaving = {model.spans[index].start: index for index in spans}
    entered = {model.spans[index].end for index in spans}
    if not len(leaving) == len(entered) == len(spans) or any(_is_steep(model, index) for index in spans):
        return None
    order = [next((index for joint, index in leaving.items() if joint not in entered), spans[0])]
    while (following := leaving.get(model.spans[order[-1]].end, order[0])) != order[0]:
        order.append(following)
    return order if len(order) == len(spans) else None


def _is_steep(model: Model, span: int) -> bool:
    return abs(model.spans[span].curve.axes[0][2]) > _STEEP


def runs(model: Model, spans: Sequence[int]) -> list[list[int]]:
    """The beams among these spans, joined wherever one goes straight on from another."""
    beams = [index for index in spans if not (model.spans[index].truss or _is_steep(model, index))]
    leaving, following = dict[int, list[int]](), dict[int, int]()
    for index in beams:
        leaving.setdefault(model.spans[index].start, []).append(index)
    for index in beams:
        tangent, others = model.spans[index].curve.axes_at(1)[0], leaving.get(model.spans[index].end, [])
        cosine, best = max(
            ((dot(tangent, model.spans[one].curve.axes_at(0)[0]), one) for one in others), default=(0, 0)
        )
        if cosine > _IN_LINE:
            following[index] = best
            others.remove(best)
    continued = set(following.values())
    found = [[index] for index in beams if index not in continued]
    for run in found:
        while run[-1] in following:
            run.append(following[run[-1]])
    return found


def girders_of(model: Model) -> list[list[int]]:
    """The one that all spans form; or those of its carriageways; or the long, parallel runs of a bridge or a grid."""
    if order := unfolded_order(model, model.flexible_spans):
        return [order]
    is_flat = not model.plane and np.ptp([joint.point[2] for joint in model.joints]) == 0
    if not (_carries_traffic(model) or is_flat) or not (found := runs(model, model.flexible_spans)):
        return []
    lengths = [sum(model.spans[span].curve.length for span in run) for run in found]
    chords = [
        minus(model.joints[model.spans[run[-1]].end].point, model.joints[model.spans[run[0]].start].point)
        for run in found
    ]
    driven = {span for moving in model.moving.values() for span in moving.lane.spans}
    driven |= {span for way in model.carriageways.values() for route in way.girders for span in route.path.spans}
    main = max(
        range(len(found)), key=lambda at: (not driven.isdisjoint(found[at]), round(lengths[at] / max(lengths), 6))
    )
    girders = [
        run
        for run, length, chord in zip(found, lengths, chords)
        if length > 0.5 * lengths[main] and abs(dot(chord, chords[main])) >= _IN_LINE * norm(chord) * norm(chords[main])
    ]
    return girders if len(girders) <= MOST_GIRDERS else []


def is_more_than_a_girder(model: Model, others: Sequence[int]) -> bool:
    """Whether these spans make a frame with the only girder, and are not just a bridge's piers."""
    if model.plane:
        return bool(others)
    return not (model.bearings or model.carriageways) and bool(runs(model, others))


def _carries_traffic(model: Model) -> bool:
    return bool(model.moving or model.bearings or model.alignments)


def centre_line(model: Model, layout: Layout) -> Array | None:
    """Points along the deck, if the model is a bridge in space: long, nearly level, and less than a half circle."""
    if model.plane or not _carries_traffic(model):
        return None
    paths = girders_of(model) or [
        own for one in model.moving.values() if (own := unfolded_order(model, one.lane.spans))
    ]
    lines = [
        layout.trace(np.array(path)[:, None], np.linspace(0, 1, max(200 // len(path), 2)))[0].reshape(-1, 3)
        for path in paths
    ]
    for line in sorted(lines, key=lambda line: round(float(np.ptp(line[:, 2]) / layout.lengths.max()), 2))[:1]:
        steps = np.linalg.norm(np.diff(line[:, :2], axis=0), axis=1)
        line, length = line[np.append(True, steps > 1e-9 * steps.max())], steps.sum()
        is_open = np.linalg.norm(line[-1, :2] - line[0, :2]) > 0.6 * length
        if is_open and np.ptp(line[:, 2]) < 0.15 * length and np.ptp(layout.points[:, 2]) < 0.6 * length:
            return np.asarray(line)
    return None
