"""The outcome of `check`, as tables and as JUnit XML."""

import re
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


def junit(outcomes: Sequence[Outcome]) -> str:
    from xml.etree import ElementTree

    def add(parent: ElementTree.Element, tag: str, **values: object) -> ElementTree.Element:
        texts = {key: re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", str(value)) for key, value in values.items()}
        return ElementTree.SubElement(parent, tag, texts)

    root = ElementTree.Element("testsuites", name="spacebeam")
    for outcome in outcomes:
        unmet = sum(not verdict.met for verdict in outcome.verdicts)
        invalid, warned = outcome.status > 1, outcome.status == 1 and not unmet
        counts = {"tests": len(outcome.verdicts) + 1, "failures": unmet + warned, "errors": int(invalid)}
        suite = add(root, "testsuite", name=outcome.model, **counts)
        sound = add(suite, "testcase", classname=outcome.model, name="valid and stable")
        if invalid or warned:
            add(sound, "error" if invalid else "failure", message="\n".join(outcome.messages))
        for verdict in outcome.verdicts:
            limit = f"{verdict.check.response.text} {verdict.bound} {verdict.limit:g} under {verdict.case}"
            case = add(suite, "testcase", classname=outcome.model, name=f"{verdict.check.name} {limit}".strip())
            if not verdict.met:
                add(case, "failure", message=f"{verdict.value:.6g} is beyond the limit: {limit}")
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
