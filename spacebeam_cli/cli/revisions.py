"""One side of a comparison: a model, or a folder that `run` wrote."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from spacebeam_cli.cli import job
from spacebeam_cli.cli.results_folder import EVERY_TABLE, every_table
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import Model
from spacebeam_cli.output.streams import printable
from spacebeam_cli.output.tables.heading import units_line
from spacebeam_cli.output.tables.table import Table


class Revision(NamedTuple):
    units: str  # as a report states them
    tables: Mapping[str, Table]
    model: Model | None = None


def revision(path: str, other: str, cases: Sequence[str], divisions: int | None, strict: bool) -> Revision:
    if Path(path).is_dir():
        return _from_folder(Path(path), Path(other).stem, cases)
    results = job.analyse(job.only_checking(job.read(path), cases))
    tables = every_table(results, cases or results.model.default_cases, divisions)
    if strict:
        job.require_no_warnings(results)
    return Revision(units_line(results.model.units), {table.name: table for table in tables}, results.model)


def _from_folder(folder: Path, stem: str, cases: Sequence[str]) -> Revision:
    folder = folder / stem if (folder / stem / "report.txt").is_file() else folder
    try:
        units = re.search("^Units: .*", (folder / "report.txt").read_text("utf-8-sig", "replace"), re.M)
        paths = (path for name in EVERY_TABLE if (path := folder / f"{name}.csv").exists())
        tables = {path.stem: _table(path, cases) for path in paths}
    except OSError as error:
        raise ModelError(
            f"{error.filename}: cannot read it ({error.strerror}); name a model's folder that `spacebeam run` wrote"
        ) from None
    return Revision(units[0].strip() if units else "", tables)


def _table(path: Path, cases: Sequence[str]) -> Table:
    header, *rows = list(filter(None, csv.reader(io.StringIO(path.read_text("utf-8-sig", "replace"))))) or [[]]
    if len(header) < 2 or any(len(row) != len(header) for row in rows):
        raise ModelError(f"{path}: this is not as `spacebeam run` wrote it; write the folder again")
    rows = [[re.sub(r"^'(?=\s*[-=+@])", "", cell) for cell in row] for row in rows]
    if cases and "case" in header:
        wanted = {printable(case) for case in cases}
        rows = [row for row in rows if row[header.index("case")].partition(":")[0] in wanted]
    return Table(path.stem, "", header, rows)
