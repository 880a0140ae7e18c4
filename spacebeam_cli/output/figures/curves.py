"""The values that figures show, sampled finely and with both sides of every jump."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.figures import style
from spacebeam_cli.output.tables.focus import Quantities
from spacebeam_cli.results.results import Results

_FEW_JOINTS = 12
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


def diagrams_of(
    results: Results, case: str, groups: Sequence[Sequence[int]], quantities: Quantities, by_bay: bool = False
) -> dict[int, Diagram]:
    """By their position among the quantities, for those that are not zero all along. They are in the units in which
    they are read, and have the peaks of each group of spans, or of each of its bays."""
    model, count, spans = results.model, len(quantities.kinds), np.concatenate(groups)
    probes = quantities.on(spans)
    group = np.repeat(np.arange(len(groups)), list(map(len, groups)))[:, None] * count + np.arange(count)
    rows, (values, places, *_) = results.governing(case, probes, group.ravel(), by_bay)
    diagrams = {}
    for index in np.unique(rows[values != 0] % count).tolist():
        kind, component, own = Kind(quantities.kinds[index]), int(quantities.components[index]), rows % count == index
        factor = style.as_read(model, kind, component)[1]
        peaks = list(
            dict.fromkeys(zip(probes.place[rows[own]].tolist(), places[own].tolist(), (factor * values[own]).tolist()))
        )
        span, at, before = _sections(results, case, spans, peaks)
        sections = quantities.only([quantities.names[index]]).on(span, at, before)
        if model.is_single(case) and kind != Kind.STRESS:
            upper = lower = factor * results.values(case, sections)
        else:
            upper, lower = factor * results.band(case, sections).T
        diagrams[index] = Diagram(span, at, upper, lower, peaks)
    return diagrams


def _sections(results: Results, case: str, spans: Array, peaks: Sequence[Peak]) -> tuple[Array, Array, Array]:
    """In order, with the peaks and both sides of each step. A costly case keeps to what its search has tried."""
    model = results.model
    if results.along_spans.is_costly(case) and max(len(model.spans[span].via) for span in spans) > _FEW_JOINTS:
        span, at, before = results.along_spans.starting_places(case)
        span, at, before = (array[np.isin(span, spans)] for array in (span, at, before))
    else:
        span, at, before = results.stations(divisions(model, 40 if model.moves(case) else 60), case, spans)
    steps = [
        (own, one.start + side)
        for own in spans.tolist()
        for one in model.spans[own].stretches[1:]
        for side in (-1e-8, 0)
    ]
    extra = [(own, place) for own, place, *_ in (*peaks, *steps) if np.abs(at[span == own] - place).min() > 1e-9]
    span, at = np.append(span, [own for own, _ in extra]).astype(int), np.append(at, [place for _, place in extra])
    before = np.append(before, np.zeros(len(extra), bool))
    order = np.lexsort((~before, at, span))
    return span[order], at[order], before[order]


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
