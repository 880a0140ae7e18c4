"""One model under many sets of parameters. A bad variant stops nothing."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

from spacebeam_cli.cli import job
from spacebeam_cli.cli.journal import Journal
from spacebeam_cli.cli.status import NOT_MET, SUCCESS, explain
from spacebeam_cli.cli.variants import Variant
from spacebeam_cli.cli.workers import Workers
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.probes import Probes
from spacebeam_cli.numerics import progress
from spacebeam_cli.output.streams import say
from spacebeam_cli.output.tables.table import Row
from spacebeam_cli.reading.load import build
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.results import Results

parsed_once = lru_cache(maxsize=1)(job.Source.parsed)


class Tried(NamedTuple):
    status: int
    messages: Sequence[str]
    rows: Sequence[Row]  # case, response, max, min, check, utilisation


class Study(NamedTuple):
    source: job.Source
    settings: Mapping[str, str]
    cases: Sequence[str]
    responses: Sequence[str]
    checks: bool
    strict: bool

    def each(self, variants: Sequence[Variant], workers: Workers, journal: Journal) -> Iterator[Tried]:
        """A remark is shown once, for the first variant that draws it."""
        said, kept = set[str](), [Tried(*one) for one in journal.kept]
        with closing(workers.each(self.attempt, variants[len(kept) :])) as each:
            for index, variant in progress.steps(enumerate(variants)):
                if index >= len(kept):
                    journal.add(tried := next(each))
                else:
                    tried = kept[index]
                label = ", ".join(f"{name}={value}" for name, value in variant.items())
                for message in tried.messages:
                    if message not in said or not message.startswith(("note: ", "warning: ")):
                        say(f"{message} [{label}]")
                said.update(tried.messages)
                yield tried
            next(each, None)

    def attempt(self, variant: Variant) -> Tried:
        job.refuse_overflow()
        remarks = None
        try:
            model = job.only_checking(build(parsed_once(self.source), {**self.settings, **variant}), self.cases)
            results = Results(model, remarks := Remarks(model))
            rows = [*self._of_responses(results), *(_of_checks(results) if self.checks else ())]
            if not rows:
                raise ModelError(
                    f"{model.source}: there is nothing to tabulate; add --response and `loads`, or `checks`"
                )
            if self.strict:
                job.require_no_warnings(results)
        except Exception as error:
            status, message = explain(error)
            return Tried(status, [*(remarks.lines() if remarks else ()), message], [[None] * 6])
        is_met = not self.checks or all(verdict.met for verdict in results.verdicts)
        return Tried(SUCCESS if is_met else NOT_MET, remarks.lines(), rows)

    def _of_responses(self, results: Results) -> Iterator[Row]:
        asked = results.responses(list(dict.fromkeys(self.responses)), anywhere=True)
        for case in job.chosen_cases(results, self.cases, lambda _: True) if asked else ():
            found: dict[str, list[float]] = {}
            for anywhere, search in ((False, results.extremes), (True, results.peaks)):
                if own := [response for response in asked if response.anywhere == anywhere]:
                    pairs = search(case, Probes.of(own)).values.reshape(-1, 2).tolist()
                    found |= zip((response.text for response in own), pairs)
            yield from ((case, response.text, *found[response.text], None, None) for response in asked)


def _of_checks(results: Results) -> Iterator[Row]:
    for verdict in results.verdicts:
        value, text = verdict.value if isfinite(verdict.value) else None, verdict.check.response.text
        extremes = (value, None) if verdict.bound == "max" else (None, value)
        yield verdict.case, text, *extremes, verdict.check.name or text, verdict.utilisation
