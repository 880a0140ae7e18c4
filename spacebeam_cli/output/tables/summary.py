"""What governs: the largest and smallest of each result, for each kind of member, with its place and its case."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacebeam_cli.model.loads import Prestress
from spacebeam_cli.model.model import Model, listed
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import STRESSES, Span
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.focus import TWIST, Focus, Quantities
from spacebeam_cli.output.tables.governing import marked
from spacebeam_cli.output.tables.table import Cell, Row, Table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.results import Results

_MOST_FAMILIES, _LARGE_DECK = 8, 60  # the second counts members between joints
_MAIN_RESULTS = ("N", "Vz", "My", "uz", "sigma")
_SENSES = ("max", "min")


class _Extreme(NamedTuple):
    value: float
    place: str | None = None
    x: float | None = None
    fibre: str | None = None
    case: str | None = None
    governs: str | None = None


_Found = Iterator[tuple[tuple[str, str], list[_Extreme]]]


def families(model: Model, focus: Focus) -> dict[str, Array]:
    """Spans of one section are sized together. A few that were named stand each alone."""
    if 0 < len(focus.spans) <= _MOST_FAMILIES:
        return {model.spans[span].name: np.array([span]) for span in focus.spans}
    spans, found = focus.spans or model.flexible_spans, dict[str, list[int]]()
    for span in spans:
        found.setdefault(listed([one.name for one in model.spans[span].sections()], 2), []).append(span)
    found = found if len(found) <= _MOST_FAMILIES else {"all spans": list(spans)}
    return {name: np.array(own) for name, own in found.items()}


def stressed_cases(model: Model, cases: Sequence[str]) -> list[str]:
    """With only a part of a tendon's effects, the concrete's stresses have no meaning."""
    parts = {
        name: {one.part for one in loads if isinstance(one, Prestress)} - {"total"}
        for name, loads in model.loads.items()
        if model.tendons
    }
    return [case for case in cases if len({one for name in model.parts(case) for one in parts.get(name, ())}) != 1]


def stress_names(model: Model) -> list[str]:
    asks_shear = any(check.response[1:4:2] == (Kind.STRESS, 1) for check in model.checks)
    return list(STRESSES[: 1 + asks_shear]) * model.wants_stresses


def is_large_deck(results: Results, cases: Sequence[str], focus: Focus) -> bool:
    members = sum(len(results.model.spans[span].via) + 1 for span in focus.every_span(results.model))
    return members > _LARGE_DECK and any(map(results.along_spans.is_costly, cases))


def summary_table(results: Results, cases: Sequence[str], focus: Focus) -> Table:
    model, given, cases, best = (
        results.model,
        cases,
        results.model.design_cases(cases),
        dict[tuple[str, str], list[_Extreme]](),
    )
    notes, is_lean = list(_sources(model, given, cases)), is_large_deck(results, cases, focus) and not focus.components
    every = Quantities.of(Kind.SECTION_FORCE, *[Kind.WARPING_FORCE] * model.warps, *[Kind.PRESSURE] * model.has_beds)
    names = [name for name in every.names if name not in ("Tsv", "Tw")] + [
        "ux",
        "uy",
        "uz",
        *[TWIST] * model.warps,
        *stress_names(model),
    ]
    if is_lean:
        names = [name for name in names if name in _MAIN_RESULTS or (name == "T" and not model.warps)]
        notes.append(f"On a large deck only {listed(names)} are searched for; `envelope --component` asks for others.")
    stressed = stressed_cases(model, cases)
    if (partial := [case for case in cases if case not in stressed]) and set(STRESSES) & set(focus.components or names):
        notes.append(f"No stress is taken from case {listed(partial)}, which holds only a part of the prestress.")
    wanted = Quantities.of(*dict.fromkeys(map(Kind, every.kinds)), Kind.SPAN_MOVEMENT, Kind.STRESS, twist=True).only(
        focus.components or names
    )
    for case in progress.steps(cases):
        own = wanted if case in stressed else wanted.only(set(wanted.names) - set(STRESSES))
        for key, pair in (*_along_spans(results, case, own, focus, is_lean), *_at_supports(results, case, focus)):
            both = zip((max, min), best.get(key, pair), pair)
            best[key] = [pick(old, new, key=lambda one: float(f"{one.value:.9g}")) for pick, old, new in both]
    order = [*families(model, focus), "movements", "reactions"]
    rows: list[Row] = [
        (*key, *(cell for one in pair for cell in (one if one.value else _Extreme(0.0))))
        for key, pair in sorted(best.items(), key=lambda item: order.index(item[0][0]))
        if any(one.value for one in pair)
    ]
    columns = [
        "of",
        "component",
        *(f"{name}_{sense}".removeprefix("value_") for sense in _SENSES for name in _Extreme._fields),
    ]
    table = Table("summary", "What governs", columns, rows, notes, keys=2, measure=Measure.of_model(model))
    return table._replace(layout=lambda: _to_read(table, len(cases) > 1))


def _sources(model: Model, given: Sequence[str], designed: Sequence[str]) -> Iterator[str]:
    """Any combination that was not looked at might govern, so each is named."""
    yield f"From case {listed(designed)}."
    if apart := model.uncombined(given, designed):
        yield f"Case {listed(apart)} is no part of these, and is left out here."
    if parts := [case for case in given if case in model.combinations and case not in (*designed, *apart)]:
        yield f"Counted only within others: case {listed(parts)}."
    held = {name for case in designed for name in model.combinations.below(case)[0]}
    others = [case for case in model.design_cases(list(model.combinations)) if case not in given and case not in held]
    if others:
        yield f"Not included: case {listed(others)}. `report` takes every case."


def _along_spans(results: Results, case: str, wanted: Quantities, focus: Focus, is_lean: bool) -> _Found:
    model, by_section, groups = results.model, families(results.model, focus), dict[tuple[str, str], Probes]()
    every = np.hstack(list(by_section.values()))
    girders = np.array([span for span in every if model.spans[span].via], int)
    # A rigid arm moves too, and a slack bar's own movement means nothing.
    watched = focus.among(index for index, span in enumerate(model.spans) if not span.only)
    moving = {"movements": girders if is_lean and len(girders) else watched if len(watched) else every}
    for name, kind in zip(wanted.names, wanted.kinds.tolist()):
        for family, spans in (moving if kind == Kind.SPAN_MOVEMENT else by_section).items():
            spans = spans[np.isin(spans, results.fibres.spans_with(name))] if kind == Kind.STRESS else spans
            groups |= {(family, name): wanted.only([name]).on(spans)} if len(spans) else {}
    if not groups:
        return
    probes = Probes(*map(np.concatenate, zip(*groups.values())))
    group = np.repeat(np.arange(len(groups)), [one.size for one in groups.values()])
    rows, (values, at, fibres, governs) = results.governing(case, probes, group)
    span = probes.place[rows]
    for key, *own in zip(
        groups, *(one.tolist() for one in (values, span, at * results.lengths[span], fibres, governs))
    ):
        yield (
            key,
            [
                _Extreme(value, model.spans[place].name, x, fibre or None, case, formula)
                for value, place, x, fibre, formula in zip(*own)
            ],
        )


def _at_supports(results: Results, case: str, focus: Focus) -> _Found:
    model, wanted = results.model, focus.of(Kind.REACTION)
    joints = focus.joints(model, model.reacting_joints)
    if not (probes := wanted.on(joints)).size:
        return
    extremes = results.extremes(case, probes)
    values, governs = (one.reshape(len(joints), -1, 2) for one in (extremes.values, extremes.governs))
    floor = 1e-9 * np.abs(values).max(axis=0)
    worst = (values * [1, -1] >= (values * [1, -1]).max(axis=0) - floor).argmax(axis=0)
    for index, name in enumerate(wanted.names):
        yield (
            ("reactions", name),
            [
                _Extreme(
                    float(values[row, index, side]),
                    model.joints[joints[row]].name,
                    case=case,
                    governs=governs[row, index, side],
                )
                for side, row in enumerate(worst[index])
            ],
        )


def _pair(row: Row) -> tuple[_Extreme, _Extreme]:
    """The largest and the smallest in a row of the table."""
    size = len(_Extreme._fields)
    return _Extreme._make(row[2:-size]), _Extreme._make(row[-size:])


def _to_read(table: Table, names_cases: bool) -> Iterator[Table]:
    def cells(one: _Extreme) -> tuple[Cell, ...]:
        place = one.place and one.place + (f" at {one.x:.5g}" if one.x is not None else "") + f", {one.fibre}" * bool(
            one.fibre
        )
        return one.value, place, one.case if names_cases else None, one.governs

    rows = [(*row[:2], *(cell for one in _pair(row) for cell in cells(one))) for row in table.rows]
    columns = ("of", "result", *(name for sense in _SENSES for name in (sense, "where", "case", "governs")))
    return marked(table._replace(columns=columns, rows=rows, meanings=("", "component")))


def governing_responses(results: Results, case: str) -> Iterator[str]:
    """The places of one case's extreme moments and vertical reactions, spelt as responses."""
    spans = {one.name: one for one in results.model.spans}
    for row in summary_table(results, [case], Focus(components=("My", "Fz"))).rows:
        for side, (value, place, x, *_) in enumerate(_pair(row)):
            if value and x is None and row[1] == "Fz":
                yield f"Fz@{place}"
            elif value and x is not None:
                texts = _sections_at(results.model, spans[str(place)], x)
                values = results.band(case, Probes.of(results.responses(texts)))[:, side]
                yield texts[int(np.abs(values / value - 1).round(9).argmin())]


def _sections_at(model: Model, span: Span, x: float) -> list[str]:
    """A moment may jump at a joint, so there both sides are meant."""
    for at, joint in span.joints:
        if abs(at - x / span.curve.length) < 1e-7:
            name = model.joints[joint].name
            text = f"My@{span.name}:{name if name[0].isalpha() else f'{100 * at:.13g}%'}"
            return [text, *[f"{text}:before"] * (0 < at < 1)]
    return [f"My@{span.name}:{x:.6g}"]
