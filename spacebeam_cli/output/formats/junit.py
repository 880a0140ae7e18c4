"""The outcome of `check` as JUnit XML."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from spacebeam_cli.output.tables.checks import Outcome


def junit(outcomes: Sequence[Outcome]) -> str:
    root = Element("testsuites", name="spacebeam")
    for outcome in outcomes:
        unmet = sum(not verdict.met for verdict in outcome.verdicts)
        invalid, warned = outcome.status > 1, outcome.status == 1 and not unmet
        counts = {"tests": len(outcome.verdicts) + 1, "failures": unmet + warned, "errors": int(invalid)}
        suite = SubElement(root, "testsuite", {"name": outcome.model} | {key: str(n) for key, n in counts.items()})
        sound = SubElement(suite, "testcase", classname=outcome.model, name="valid and stable")
        if invalid or warned:
            _fail(sound, "error" if invalid else "failure", "\n".join(outcome.messages))
        for verdict in outcome.verdicts:
            limit = f"{verdict.check.response.text} {verdict.bound} {verdict.limit:g} under {verdict.case}"
            case = SubElement(suite, "testcase", classname=outcome.model, name=f"{verdict.check.name} {limit}".strip())
            if not verdict.met:
                _fail(case, "failure", f"{verdict.value:.6g} is beyond the limit: {limit}")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _fail(case: Element, tag: str, message: str) -> None:
    """Some readers show the attribute, and GitLab shows the body."""
    SubElement(case, tag, message=message).text = message
