"""The tables of `influence`. As text they follow Kamel's Tables 7-5 to 7-7."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spacebeam_cli.model import limits
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind, Response
from spacebeam_cli.numerics.arrays import Array, distinct, largest
from spacebeam_cli.output.tables.table import Panel, Row, Table, labelled
from spacebeam_cli.results.influence import InfluenceResult
from spacebeam_cli.results.results import Results

_READABLE = 0.01, 100_000  # with four decimals


def unit_load_line(model: Model) -> str:
    direction, local, offset, *_ = model.influence.load
    along = ", ".join(f"{part + 0.0:.4g}" for part in direction)
    moved = f", offset by [{offset[0]:g}, {offset[1]:g}] along local y and z" if any(offset) else ""
    return f"Load: a unit force along [{along}] in {'local' if local else 'global'} axes{moved}."


class _Ordinates:
    """Made one loaded span at a time, so that a huge table never stands in memory."""

    def __init__(self, result: InfluenceResult) -> None:
        self._result = result

    def __iter__(self) -> Iterator[Row]:
        for span, values in zip(self._result.spans, self._result.tables()):
            yield from labelled(((span, response) for response in self._result.responses), values)


def ordinates_table(results: Results, result: InfluenceResult) -> Table:
    columns = ("span", "response", *(f"{position:.10g}" for position in result.positions))
    return Table(
        "influence",
        "Influence values",
        columns,
        _Ordinates(result),
        keys=2,
        layout=lambda: _kamels_panels(results, result),
    )


def areas_table(result: InfluenceResult) -> Table:
    areas = result.areas
    net = areas.sum(axis=2, keepdims=True)
    areas = np.concatenate([areas, np.where(np.abs(net) > 1e-11 * areas[..., :1], net, 0.0)], axis=2)
    rows = labelled(((span, name) for span in result.spans for name in result.responses), areas.reshape(-1, 3))
    table = Table("areas", "Influence areas", ("span", "response", "positive", "negative", "net"), rows, keys=2)
    total = areas.sum(axis=0)
    total[np.abs(total[:, 2]) <= 1e-11 * total[:, 0], 2] = 0.0
    totals = labelled(((name,) for name in result.responses), total)
    whole = Table("", "Influence areas of all loaded spans together", table.columns[1:], totals)
    return table.read_as(table, whole)


def is_too_long_to_read(result: InfluenceResult) -> bool:
    return len(result.spans) * len(result.responses) * len(result.positions) > limits.TEXT_VALUES


def _kamels_panels(results: Results, result: InfluenceResult) -> Iterator[Panel]:
    count = len(result.spans) * len(result.responses) * len(result.positions)
    limits.require_at_most(limits.TEXT_VALUES, count, "values in a text table", "use `--format csv`")
    model, responses = results.model, results.responses(result.responses)
    symbols = [_symbol(model, response) for response in responses]
    if not responses:
        yield Panel("Influence values", (), (), (), ["There is no redundant or reaction; name a --response."])
        return
    width = max(map(len, symbols))
    names = [f"{symbol:<{width}}  {name}" if width else name for symbol, name in zip(symbols, result.responses)]
    heads = [_position(position) for position in result.positions]
    # Forces, movements and stresses differ by orders of magnitude, so they cannot share a power of ten.
    probes = Probes.of(responses)
    group = np.where(probes.are(Kind.STRESS), 2, probes.is_movement)
    groups = [
        (_subject(results, [responses[row] for row in rows]), rows)
        for rows in (np.flatnonzero(group == one) for one in distinct(group))
        if len(rows)
    ]
    for span, values in zip(result.spans, result.tables()):
        for subject, rows in groups:
            first = int(not values[rows, 0].any())
            scale = _readable_scale(values[rows], model.influence.scale)
            cells = [
                [names[row], *(f" {value:+.4f}" if value else "0" for value in (scale * values[row, first:]).tolist())]
                for row in rows
            ]
            title = f"Influence values for {subject}, member {span}{_times(scale)}"
            yield Panel(title, ["", *heads[first:]], cells, [False] + [True] * len(heads[first:]), gap=1)


def _position(fraction: float) -> str:
    return "1.0" if fraction == 1 else f"{fraction:.4g}".removeprefix("0") or "0"


def _symbol(model: Model, response: Response) -> str:
    """The user's label, or else Kamel's symbol where his one-letter subscripts can be formed."""
    for label, named in model.redundants.items():
        if named.text == response.text != label:
            return label
    if response.kind != Kind.SECTION_FORCE:
        return ""
    if model.spans[response.place].via:
        return ""
    near, far = (model.joints[joint].name for joint in model.spans[response.place][1:3])
    near, far = (far, near) if response.at == 1 else (near, far)
    if len(near) == 1 and response.axis:
        return f"M_{near}{near}z"
    return f"M_{near}{far}x" if len(near) == len(far) == 1 and response.component == 3 and response.at in (0, 1) else ""


def _subject(results: Results, responses: Sequence[Response]) -> str:
    if all(response.kind in (Kind.JOINT_MOVEMENT, Kind.SPAN_MOVEMENT) for response in responses):
        return "movements"
    if responses[0].kind == Kind.STRESS:
        return "stresses"
    if [response.text for response in responses] == [response.text for response in results.known_redundants]:
        return (
            "redundant moments"
            if all(response.kind.dimension(response.component)[1] for response in responses)
            else "redundants"
        )
    return "reactions" if all(response.kind == Kind.REACTION for response in responses) else "forces and moments"


def _readable_scale(values: Array, scale: float) -> float:
    size = largest(values) * scale
    return scale if size == 0 or _READABLE[0] <= size < _READABLE[1] else scale * 10.0 ** -math.floor(math.log10(size))


def _times(scale: float) -> str:
    power = round(math.log10(scale))
    if not math.isclose(scale, 10.0**power):
        return f" (x {scale:.10g})"
    return f" (x 10^{power})" if power else ""
