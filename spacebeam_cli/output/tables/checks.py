"""The outcome of `check`, as tables."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from spacebeam_cli.model.model import Check, Model
from spacebeam_cli.output.tables.columns import texts
from spacebeam_cli.output.tables.governing import with_governing
from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.output.tables.units import Measure
from spacebeam_cli.results.checks import Verdict

COLUMNS = ("check", "response", "case", "bound", "limit", "value", "x", "utilisation", "result")


class Outcome(NamedTuple):
    """What became of one model in a batch."""

    model: str
    status: int
    result: str  # in a few words
    messages: Sequence[str]
    verdicts: Sequence[Verdict] = ()
    measure: Measure | None = None


def _row(verdict: Verdict) -> Row:
    check, result = verdict.check, "ok" if verdict.met else "FAILED"
    limit = verdict.case, verdict.bound, verdict.limit
    return (
        check.name or None,
        check.response.text,
        *limit,
        verdict.value if math.isfinite(verdict.value) else None,  # it cannot buckle
        verdict.position,
        verdict.utilisation,
        result,
    )


def _table(
    keys: tuple[str, ...], title: str, verdicts: Sequence[tuple[Row, Verdict]], measure: Measure | None = None
) -> Table:
    stressed = any(verdict.fibre for _, verdict in verdicts)
    rows = [(*labels, *_row(verdict), *[verdict.fibre or None] * stressed) for labels, verdict in verdicts]
    table = Table("checks", title, (*keys, *COLUMNS, *["fibre"] * stressed), rows, keys=len(keys), measure=measure)
    return with_governing(table, governs=[texts([verdict.governs for _, verdict in verdicts])])


def limit_rows(model: Model) -> list[Row]:
    return [
        (one.name or one.response.text, one.response.text, ", ".join(one.cases), one.lowest, one.highest)
        for one in model.checks
    ]


def checks_table(verdicts: Sequence[Verdict], measure: Measure | None, title: str = "Checks") -> Table:
    return _table((), title, [((), verdict) for verdict in verdicts], measure)


def batch_tables(outcomes: Sequence[Outcome]) -> tuple[Table, Table]:
    checks = _table(
        ("model",), "Checks", [((outcome.model,), verdict) for outcome in outcomes for verdict in outcome.verdicts]
    )
    # Each model has its own units.
    checks = checks._replace(
        layout=lambda: (
            checks_table(one.verdicts, one.measure, f"Checks of {one.model}") for one in outcomes if one.verdicts
        )
    )
    summary = [(outcome.model, outcome.status, outcome.result) for outcome in outcomes]
    return checks, Table("models", "Models", ("model", "status", "result"), summary)


def worst_verdicts(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """For each limit, the case that comes nearest to it or passes it furthest."""
    worst: dict[tuple[Check, str], Verdict] = {}
    for verdict in verdicts:
        key, pick = (verdict.check, verdict.bound), max if verdict.bound == "max" else min
        worst[key] = pick(worst.get(key, verdict), verdict, key=lambda one: one.value)
    return list(worst.values())
