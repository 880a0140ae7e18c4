"""The steps that every command on one model takes: read it, analyse it, pass on remarks, write."""

import sys
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

import click
import numpy as np

from spacebeam_cli.cli import options
from spacebeam_cli.cli.status import StrictWarning
from spacebeam_cli.model import limits
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.numerics import progress
from spacebeam_cli.output import files
from spacebeam_cli.output.formats.registry import FORMATS
from spacebeam_cli.output.streams import say
from spacebeam_cli.output.tables.table import Document, Table
from spacebeam_cli.reading.load import Parsed, build, file_bytes, parse
from spacebeam_cli.results.remarks import Remarks
from spacebeam_cli.results.results import Results
from spacebeam_cli.results.static_cases import require_case


def read(path: str) -> Model:
    return build(Source.of(path).parsed(), options.settings())


def refuse_overflow() -> None:
    np.seterr(all="raise", under="ignore")


class Source(NamedTuple):
    """A model's bytes, which can travel to a worker that has no way to its file."""

    name: str
    data: bytes

    @classmethod
    def of(cls, path: str) -> "Source":
        if path != "-":
            return cls(path, file_bytes(path))
        if sys.stdin is None:
            raise ModelError("standard input is closed; name a model file in place of `-`")
        return cls("<stdin>", sys.stdin.buffer.read(limits.FILE_BYTES + 1))

    def parsed(self) -> Parsed:
        refuse_overflow()
        return parse(self.data, self.name)


def only_checking(model: Model, cases: Sequence[str]) -> Model:
    """With its checks cut down to these cases, if any are named."""
    for case in cases:
        require_case(model, case)
    kept = (check._replace(cases=tuple(case for case in check.cases if case in cases)) for check in model.checks)
    return model._replace(checks=tuple(kept)) if cases else model


def analyse(model: Model) -> Results:
    """The remarks are shown however the command ends."""
    remarks = Remarks(model)
    click.get_current_context().call_on_close(partial(_say, remarks))
    with progress.share(0.03):
        return Results(model, remarks, bool(options.kept("sagging_positive")))


def _say(remarks: Remarks) -> None:
    for line in remarks.unsaid():
        say(line)


def chosen_cases(results: Results, asked: Sequence[str], default: Callable[[str], bool]) -> list[str]:
    for case in asked:
        require_case(results.model, case)
    return list(dict.fromkeys(asked)) or list(filter(default, results.model.default_cases))


def static_cases(results: Results, asked: Sequence[str]) -> list[str]:
    model = results.model
    cases = chosen_cases(results, asked, lambda case: not model.moves(case))
    if moving := list(filter(model.moves, cases)):
        cure = "use `spacebeam envelope`, or `plot --kind envelope`"
        raise ModelError(f"{model.where_case(moving[0])}: case {moving[0]} moves; {cure}")
    if not cases:
        other = "envelope" if model.moving else "influence"
        raise ModelError(f"{model.source}: the model has no static load case; add `loads`, or use `spacebeam {other}`")
    return cases


def single_cases(results: Results, asked: Sequence[str], analysis: str, preferred: Collection[str] = ()) -> list[str]:
    """By default all that have a single answer, or those among the preferred if there are any."""
    model, cases = results.model, chosen_cases(results, asked, results.model.is_single)
    if varying := [case for case in cases if not model.is_single(case)] if cases else model.cases:
        raise ModelError(
            f"{model.where_case(varying[0])}: {analysis} cannot go with a pair of factors, a `worst_of` or a moving "
            f"load, as in case {varying[0]}; write a combination with single factors"
        )
    if not cases:
        raise ModelError(f"{model.source}: the model has no static load case; add `loads`")
    return cases if asked else [case for case in cases if case in preferred] or cases


def enveloped_cases(results: Results, asked: Sequence[str]) -> list[str]:
    model = results.model
    if cases := chosen_cases(results, asked, lambda case: not model.is_single(case)):
        return cases
    raise ModelError(f"{model.source}: the model has no moving load; add `moving`, or use `spacebeam solve`")


def make_tables(maker: object, names: Sequence[str], share: float = 0.8) -> list[Table]:
    """A maker has a method for each table, of the same name. One that can tell their cost refuses before any work."""
    efforts = maker.efforts(names) if hasattr(maker, "efforts") else None
    with progress.share(share):
        return [getattr(maker, name.replace("-", "_"))() for name in progress.steps(names, efforts)]


def require_no_warnings(results: Results) -> None:
    if results.warnings:
        raise StrictWarning(f"{results.model.source}: stopped by --strict; mend the warnings, or leave out --strict")


def deliver(results: Results, content: files.Content, path: str, output: str | None, strict: bool) -> None:
    _say(results.remarks)
    if strict:
        require_no_warnings(results)
    files.write(output, content, [path])


def written(document: Document, form: str) -> files.Content:
    return FORMATS[form].write(document._replace(digits=options.kept("digits")))


def deliver_tables(
    results: Results, document: Document, form: str, path: str, output: str | None, strict: bool
) -> None:
    deliver(results, written(document, form), path, output, strict)
