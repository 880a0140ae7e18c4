"""The tables of `solve`."""

from collections.abc import Callable

import numpy as np

from spacebeam_cli.model.probes import Probes
from spacebeam_cli.model.responses import Kind
from spacebeam_cli.model.structure import REACTIONS
from spacebeam_cli.numerics import progress
from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.columns import Columns, texts
from spacebeam_cli.output.tables.focus import Quantities
from spacebeam_cli.output.tables.of_cases import CaseTables
from spacebeam_cli.output.tables.places import (
    Places,
    has_stations,
    joint_places,
    span_places,
)
from spacebeam_cli.output.tables.table import Table
from spacebeam_cli.results.results import Results

DETERMINATE = "the structure is statically determinate, so it has no redundants"


def no_redundants(results: Results) -> str:
    degree = "infinite, on a bed" if results.model.has_beds else results.indeterminacy
    return f"no redundants are listed; the degree of indeterminacy is {degree}" if degree else DETERMINATE


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


class StaticTables(CaseTables):
    def _rows(self, places: Callable[[str], Places], width: int) -> Columns:
        rows = Columns()
        for case in progress.steps(self._cases):
            labels, probes, last_labels = places(case)
            for name, values in progress.steps(self._results.bounds(case).items() if probes.size else ()):
                rows.add(name, *labels, *values(probes).reshape(-1, width).T, *last_labels)
        return rows

    def responses(self) -> Table:
        responses = self._responses or [*self._results.redundants.values(), *self._results.reactions]
        places = Places([texts([response.text for response in responses])], Probes.of(responses))
        return Table(
            "responses",
            "Responses",
            ("case", "response", "value"),
            self._rows(lambda _: places, 1),
            keys=2,
            measure=self._measure,
        )

    def redundants(self) -> Table:
        chosen = self._results.redundants
        places = Places(
            [texts(list(chosen)), texts([one.text for one in chosen.values()])], Probes.of(list(chosen.values()))
        )
        notes = [] if chosen else [sentence(no_redundants(self._results))]
        columns, rows = ("case", "redundant", "response", "value"), self._rows(lambda _: places, 1)
        table = Table("redundants", "Redundants", columns, rows, notes, keys=2, measure=self._measure)
        if self._model.redundants and any(label != response.text for label, response in chosen.items()):
            return table
        unlabelled = Columns([[*block[:2], block[3]] for block in rows.blocks])
        return table.read_as(
            table._replace(columns=columns[:2] + columns[3:], rows=unlabelled, meanings=("case", "response"))
        )

    def _at_joints(self, name: str, title: str, kind: Kind) -> Table:
        names = self._focus.of(kind).names
        rows = self._rows(lambda _: joint_places(self._model, kind, self._focus), len(names))
        return Table(name, title, ("case", "joint", *names), rows, keys=2, is_sparse=True, measure=self._measure)

    def reactions(self) -> Table:
        return self._at_joints("reactions", "Reactions", Kind.REACTION)

    def displacements(self) -> Table:
        return self._at_joints("displacements", "Joint movements", Kind.JOINT_MOVEMENT)

    def _along_spans(self, name: str, title: str, quantities: Quantities, spans: Array) -> Table:
        names = quantities.names
        rows = self._rows(lambda case: span_places(self._results, quantities, self._divisions, case, spans), len(names))
        columns = ("case", "span", "x", *names, *["station"] * has_stations(self._model))
        return Table(name, title, columns, rows, keys=3, is_sparse=True, measure=self._measure)

    def forces(self) -> Table:
        return self._along_spans("forces", "Section forces", self._focus.section_forces(self._model), self._spans)

    def deflections(self) -> Table:
        movements = self._focus.of(Kind.SPAN_MOVEMENT)
        return self._along_spans("deflections", "Movements along the spans", movements, self._spans)

    def pressures(self) -> Table:
        title = "Forces of the beds on a unit length"
        return self._along_spans("pressures", title, self._focus.of(Kind.PRESSURE), self._on_beds())

    def joint_moments(self) -> Table:
        spans = self._model.spans
        # A span that runs through a joint has a section on each side of it.
        ends = sorted(
            (joint, index, at, past)
            for index in self._spans.tolist()
            for at, joint in spans[index].joints
            for past in (False, True)[at == 0 : 2 - (at == 1)]
        )
        labels = [texts([self._model.joints[end[0]].name for end in ends]), texts([spans[end[1]].name for end in ends])]
        _, span, at, past = (np.array(column)[:, None] for column in zip(*ends))
        kinds = np.repeat([Kind.GLOBAL_SECTION_FORCE, Kind.SECTION_FORCE], 3)
        probes = Probes.grid(kinds, span, np.tile([3, 4, 5], 2), at, ~past & (at < 1))
        columns = ("case", "joint", "span", *REACTIONS[3:], "T", "My_local", "Mz_local")
        notes = ["The moment on the section at the span's end: Mx, My, Mz in global axes, then in local axes."]
        return Table(
            "joint-moments",
            "Joint moments",
            columns,
            self._rows(lambda _: Places(labels, probes), 6),
            notes,
            keys=3,
            is_sparse=True,
            measure=self._measure,
        )

    def gaps(self) -> Table:
        rows = [
            (case, *part) for case in filter(self._model.is_single, self._cases) for part in self._results.gaps(case)
        ]
        notes = ["A part with a gap has let go. The force is a support's own Fz, or a bar's N at its middle."]
        return Table(
            "gaps",
            "One-way parts",
            ("case", "part", "kind", "force", "gap"),
            rows,
            notes * bool(rows),
            keys=2,
            measure=self._measure,
        )

    def tendons(self) -> Table:
        from spacebeam_cli.output.tables.tendons import tendons_table

        return tendons_table(self._model, self._divisions)

    def jacking(self) -> Table:
        from spacebeam_cli.output.tables.tendons import jacking_table

        return jacking_table(self._model)

    def _solved(self) -> list[str]:
        """For a case with no single answer, its parts that have one."""
        parts = (part for case in self._cases for part in self._model.combinations.choices(case)[1])
        return list(filter(self._model.is_single, dict.fromkeys(parts)))

    def totals(self) -> Table:
        names = ("loads", "reactions", "beds")[: 2 + self._model.has_beds]
        rows = [
            (case, name, *six)
            for case in self._solved()
            for name, six in zip(names, self._results.totals(case, case not in self._cases).tolist())
        ]
        notes = ["In global axes, with moments about the origin. Each case's rows add up to zero."]
        table = Table(
            "totals", "Totals", ("case", "of", *REACTIONS), rows, notes, keys=2, is_sparse=True, measure=self._measure
        )
        return table.read_as(table._replace(columns=("load case", *table.columns[1:])))

    def equilibrium(self) -> Table:
        rows = [
            (case, float(f"{self._results.residual(case, case not in self._cases):.1e}")) for case in self._solved()
        ]
        notes = ["The largest imbalance, at a joint or of all loads and reactions, relative to the largest force."]
        return Table("equilibrium", "Equilibrium residual", ("case", "residual"), rows, notes, keys=0, number="z.1e")
