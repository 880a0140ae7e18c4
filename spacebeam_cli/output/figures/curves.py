"""The values that figures show, sampled finely and with both sides of every jump."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.sections import RIGID
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.places import Quantities
from spacebeam_cli.results.results import Results

Peak = tuple[int, float, float]  # a span, a fraction of it, and the value there


class Diagram(NamedTuple):
    """One quantity along some spans."""

    span: Array
    at: Array
    upper: Array
    lower: Array  # equal to `upper` unless it is an envelope
    peaks: Sequence[Peak]


def divisions(model: Model, most: int) -> int:
    """Enough for smooth curves on the page, and for each turn of a helix."""
    turns = max(span.curve.sweep for span in model.spans) / (2 * np.pi)
    parts = max(len(span.via) for span in model.spans) + 1
    return int(max(min(most * min(parts, 4), 2000 // len(model.spans)), 4 * parts, min(48 * turns, 2000))) // 2 * 2


def diagrams_of(results: Results, case: str, spans: Sequence[int], quantities: Quantities) -> dict[int, Diagram]:
    """By their position among the quantities, for those that are not zero all along these spans."""
    model, count = results.model, len(quantities.kinds)
    owner, (values, places, *_) = results.peaks_between_joints(case, quantities.on(np.sort(spans)))
    span_of, quantity = np.sort(spans)[owner // count], owner % count
    stations, diagrams = results.stations(divisions(model, 40 if model.moves(case) else 60), case, spans), {}
    for index in np.unique(quantity[values.any(axis=1)]).tolist():
        own = quantity == index
        peaks = _worth_a_label(
            model,
            list(zip(np.repeat(span_of[own], 2).tolist(), places[own].ravel().tolist(), values[own].ravel().tolist())),
        )
        extra = [(span, at) for span, at, _ in peaks if np.abs(stations.at[stations.span == span] - at).min() > 1e-8]
        span, at = (
            np.append(stations.span, [one for one, _ in extra]).astype(int),
            np.append(stations.at, [one for _, one in extra]),
        )
        order, before = np.lexsort((at, span)), np.append(stations.before, np.zeros(len(extra), bool))
        probes = Probes.grid(
            quantities.kinds[index], span[order], quantities.components[index], at[order], before[order]
        )
        if model.is_single(case) and quantities.kinds[index] != Kind.STRESS:
            upper = lower = results.values(case, probes)
        else:
            upper, lower = results.extremes(case, probes).values.reshape(-1, 2).T
        diagrams[index] = Diagram(probes.place, probes.at, upper, lower, peaks)
    return diagrams


def _worth_a_label(model: Model, peaks: list[Peak]) -> list[Peak]:
    """Of the extremes between joints: the largest and the smallest from each support to the next."""
    held = {one.joint for one in model.supports} | {one.under for one in model.bearings}
    bays: dict[tuple[int, int], list[Peak]] = {}
    for span, own in groupby(peaks, key=lambda peak: peak[0]):
        passed = np.cumsum([0, *(joint in held for _, joint in model.spans[span].via)])  # for each part, of each fibre
        for index, peak in enumerate(own):
            bays.setdefault((span, passed[index // 2 % len(passed)]), []).append(peak)
    return list(dict.fromkeys(pick(bay, key=lambda peak: peak[2]) for bay in bays.values() for pick in (max, min)))


def influence_diagram(results: Results, text: str) -> tuple[Diagram, Array]:
    """The line, and its positive and negative area on each loaded span."""
    [response], spans = results.responses([text]), results.model.influence.spans
    result, positions = results.influence([text], divisions(results.model, 100)), []
    for span in spans:
        kinks = [at for at, _ in results.model.spans[span].via]
        if response.kind >= Kind.SECTION_FORCE and response.place == span and 0 < response.at < 1:
            kinks += [max(response.at - 1e-9 * response.before, 0.0), min(response.at + 1e-9, 1.0)]
        positions.append(np.sort(np.append(result.positions, kinks)))
    span_of, at = np.repeat(spans, [len(own) for own in positions]), np.concatenate(positions)
    [values] = np.hstack(list(result.tables(positions)))
    peaks = [
        (int(span_of[index]), float(at[index]), float(values[index])) for index in (values.argmax(), values.argmin())
    ]
    return Diagram(span_of, at, values, values, peaks), result.areas[:, 0]


def flexible_spans(model: Model) -> list[int]:
    """The forces in rigid offsets size no member, and would only crowd a figure."""
    spans = [index for index, span in enumerate(model.spans) if any(one.first is not RIGID for one in span.stretches)]
    return spans or list(range(len(model.spans)))


def unfolded_order(model: Model, spans: Sequence[int]) -> list[int] | None:
    """The spans in order, if they follow one another as a girder does."""
    leaving = {model.spans[index].start: index for index in spans}
    entered = {model.spans[index].end for index in spans}
    if not len(leaving) == len(entered) == len(spans) or any(abs(model.spans[i].curve.axes[0][2]) > 0.7 for i in spans):
        return None
    order = [next((index for joint, index in leaving.items() if joint not in entered), spans[0])]
    while (following := leaving.get(model.spans[order[-1]].end, order[0])) != order[0]:
        order.append(following)
    return order if len(order) == len(spans) else None
