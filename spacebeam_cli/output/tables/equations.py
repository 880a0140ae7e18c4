"""The steps of `equations` that belong to a method."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from spacebeam_cli.numerics.arrays import Array
from spacebeam_cli.output.tables.statics import StaticTables, no_redundants, sentence
from spacebeam_cli.output.tables.table import Row, Table, labelled
from spacebeam_cli.output.tables.working import WorkingTables
from spacebeam_cli.results.results import Results


class EquationTables(WorkingTables):
    def __init__(
        self, results: Results, cases: Sequence[str], method: str = "flexibility", most_cycles: int = 1
    ) -> None:
        super().__init__(results, results.working(cases, method, most_cycles))
        self._labels = self._working.labels

    def facts(self) -> dict[str, Any]:
        def by_case(values: Array) -> dict[str, list[float]]:
            return dict(zip(self._cases, (values.T + 0.0).tolist()))

        facts = {
            "method": self._working.method,
            "indeterminacy": self._results.indeterminacy,
            "redundants": self._labels,
            "flexibility": (self._working.flexibility + 0.0).tolist(),
            "load_terms": by_case(self._working.load_terms),
            "values": by_case(self._working.values),
            "disagreement": self._working.disagreement,
        }
        if self._working.method == "carry-over":
            facts["converged"] = self._working.carry_over.converged
        if self._working.method == "displacement":
            unknowns, stiffness, loads, values, *_ = self._working.displacement
            facts |= {"unknowns": unknowns, "stiffness": stiffness.tolist()}
            facts |= {"load_vector": by_case(loads), "movements": by_case(values)}
        return facts

    def _matrix(
        self, name: str, title: str, key: str, names: Sequence[str], matrix: Array, notes: Sequence[str]
    ) -> Table:
        return Table(
            name,
            title,
            (key, *names),
            labelled(((one,) for one in names), matrix),
            notes,
            meanings=[""] * (len(names) + 1),
        )

    def _by_case(self, name: str, title: str, key: str, names: Sequence[str], **columns: Array) -> Table:
        labels = ((case, one) for case in self._cases for one in names)
        rows = labelled(labels, np.stack([values.T.ravel() for values in columns.values()], axis=1))
        return Table(name, title, ("case", key, *columns), rows, keys=2)

    def _states(self, name: str, title: str, key: str, states: dict[str, Array], note: str) -> Table:
        rows: list[Row] = []
        for label, forces in states.items():
            stressed = np.flatnonzero(forces.any(axis=1))
            rows += labelled(((label, self._spans.names[span]) for span in stressed), forces[stressed])
        return Table(
            name, title, (key, "span", *self._spans.end_forces), rows, [note] if rows else [], keys=2, is_sparse=True
        )

    def unit_states(self) -> Table:
        note = "The end forces b of the released structure under a unit value of each redundant."
        return self._states("unit-states", "Unit-load states", "redundant", self._working.unit_states, note)

    def load_states(self) -> Table:
        note = "The end forces b0 of the released structure under the loads."
        return self._states(
            "load-states", "Released structure under the loads", "case", self._working.load_states, note
        )

    def flexibility(self) -> Table:
        notes = [
            "F[i, j] is the sum over the spans of b[i]' f b[j], with f the span's flexibilities, and over any springs."
        ]
        if self._working.is_singular:
            notes.append(
                "F is singular: some redundants stress only rigid parts, and take the limit of equal rigidities."
            )
        notes = notes if self._labels else [sentence(no_redundants(self._results))]
        matrix = self._working.flexibility
        return self._matrix("flexibility", "Flexibility matrix F", "redundant", self._labels, matrix, notes)

    def load_terms(self) -> Table:
        table = self._by_case("load-terms", "Load terms tau", "redundant", self._labels, tau=self._working.load_terms)
        note = "tau[i] is the sum of b[i]' (f b0 + load functions), less its reactions' work on any settlements."
        return table._replace(notes=[note] if table.rows else [])

    def carry_over_factors(self) -> Table:
        notes = ["r[i, j] = -F[i, j] / F[i, i] is what redundant i receives from a unit of redundant j."]
        return self._matrix(
            "carry-over-factors",
            "Carry-over factors r",
            "redundant",
            self._labels,
            self._working.carry_over.factors,
            notes,
        )

    def starting_moments(self) -> Table:
        title = "Starting moments m = -tau / F[i, i]"
        return self._by_case("starting-moments", title, "redundant", self._labels, m=self._working.carry_over.starting)

    def cycles(self) -> Table:
        rows: list[Row] = []
        for case, (last, amounts, _) in zip(self._cases, self._working.carry_over.cases) if self._labels else ():
            names = [f"{done + 1} to {end}" if end > done + 1 else str(end) for done, end in pairwise([0, *last])]
            rows += labelled(((case, name) for name in [*names, "sum"]), np.vstack([amounts, amounts.sum(axis=0)]))
        notes = [
            "From left to right, each redundant gathers what has reached it since its last turn, and passes it on."
        ]
        return Table(
            "cycles",
            "Carry-over cycles",
            ("case", "cycle", *self._labels),
            rows,
            notes,
            keys=2,
            meanings=[""] * (len(self._labels) + 2),
        )

    def ties(self) -> Table:
        unknowns, ties = self._working.displacement.unknowns, self._working.displacement.ties
        rows: list[Row] = []
        for movement, factors in ties.items():
            terms = [(movement, unknown, factor) for unknown, factor in zip(unknowns, factors.tolist()) if factor]
            rows += terms if terms else [(movement, "", 0.0)]
        notes = [
            "Inextensible spans, rigid parts and held spins make each of these the sum of its factors times unknowns."
        ]
        return Table(
            "ties", "Dependent movements", ("movement", "unknown", "factor"), rows, notes if rows else [], keys=2
        )

    def stiffness(self) -> Table:
        unknowns, stiffness, *_ = self._working.displacement
        notes = ["A primed movement is along a support's own axes."] if any("'@" in name for name in unknowns) else []
        return self._matrix("stiffness", "Joint stiffness matrix K", "unknown", unknowns, stiffness, notes)

    def movements(self) -> Table:
        unknowns, _, loads, values, *_ = self._working.displacement
        return self._by_case(
            "movements", "Load vector P and the solution of K u = P", "unknown", unknowns, P=loads, u=values
        )

    def redundants(self) -> Table:
        main = self._working.main_values
        title = "Redundants" if self._working.method == "displacement" else "Solution of F X + tau = 0"
        table = self._by_case(
            "redundants", title, "redundant", self._labels, value=self._working.values, main_solve=main
        )
        agreement = f"the two solutions agree to {self._working.disagreement:.0e} of the largest force"
        return table._replace(notes=[sentence(self._working.failure or agreement)] if table.rows else [])

    def joint_moments(self) -> Table:
        return StaticTables(self._results, self._cases, 1).joint_moments()

    def reactions(self) -> Table:
        return StaticTables(self._results, self._cases, 1).reactions()
