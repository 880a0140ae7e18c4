"""The outcome of `check`, as tables."""

from collections.abc import Sequence
from typing import NamedTuple

from spacebeam_cli.output.tables.table import Row, Table
from spacebeam_cli.results.checks import Verdict

COLUMNS = ("check", "response", "case", "bound", "limit", "value", "x", "utilisation", "result")


class Outcome(NamedTuple):
    """What became of one model in a batch."""

    model: str
    status: int
    result: str  # in a few words
    messages: Sequence[str]
    verdicts: Sequence[Verdict] = ()


def _row(verdict: Verdict) -> Row:
    check, result = verdict.check, "ok" if verdict.met else "FAILED"
    limit = verdict.case, verdict.bound, verdict.limit
    return (
        check.name or None,
        check.response.text,
        *limit,
        verdict.value,
        verdict.position,
        verdict.utilisation,
        result,
    )


def checks_table(verdicts: Sequence[Verdict]) -> Table:
    return Table("checks", "Checks", COLUMNS, [_row(verdict) for verdict in verdicts], keys=0)


def batch_tables(outcomes: Sequence[Outcome]) -> tuple[Table, Table]:
    rows = [(outcome.model, *_row(verdict)) for outcome in outcomes for verdict in outcome.verdicts]
    summary = [(outcome.model, outcome.status, outcome.result) for outcome in outcomes]
    checks = Table("checks", "Checks", ("model", *COLUMNS), rows)
    return checks, Table("models", "Models", ("model", "status", "result"), summary)
