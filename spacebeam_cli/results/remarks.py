"""The notes and warnings of one job. They outlive a refusal, since they often name its cause."""

from spacebeam_cli.engine.structure.frame import Frame
from spacebeam_cli.model.model import Model, listed


class Remarks:
    def __init__(self, model: Model) -> None:
        self._source, self.notes, self.warnings = model.source, list(model.notes), list(model.warnings)
        self._said: set[str] = set()

    def note(self, text: str, source: str = "") -> None:
        if text and (note := f"{source or self._source}: {text}") not in self.notes:
            self.notes.append(note)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def about_twisting(self, frame: Frame) -> None:
        """What buckling and second order must leave out."""
        from spacebeam_cli.model.wagner import lacks_constant

        model = frame.model
        for section in filter(lacks_constant, () if model.plane else model.sections()):
            self.warn(
                f"{self._source}: section {section.name} is not symmetric, and buckling then depends on Wagner's "
                "constants; add `wagner: [y, z]`, or give it a shape"
            )
        rigid = (
            span.name
            for span in model.spans
            if span.truss and span.only != 1 and not span.sections()[0].properties.keys() & {"EIy", "EIz"}
        )
        if names := list(rigid):
            self.note(f"bar {listed(names)} has no bending rigidity, so it cannot buckle between its ends")
        if names := [
            span.name
            for span, spins in zip(model.spans, frame.spinning | frame.basic.spinning)
            if spins and not (span.truss or span.is_link)
        ]:
            self.note(f"{listed(names)} is free to spin, so its lateral-torsional buckling is left out; fix its twist")

    def note_unwarped(self, sections: list[str]) -> None:
        for name in sections:
            self.note(
                f"section {name} is open and carries torsion, but does not warp, so its twist is too large and its "
                "flanges lack their lateral bending; add `warping: true`"
            )

    def lines(self) -> list[str]:
        return [f"note: {note}" for note in self.notes] + [f"warning: {warning}" for warning in self.warnings]

    def unsaid(self) -> list[str]:
        """The lines that have come since the last call."""
        lines = [line for line in self.lines() if line not in self._said]
        self._said.update(lines)
        return lines
