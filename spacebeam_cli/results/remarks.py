"""The notes and warnings of one job. They outlive a refusal, since they often name its cause."""

from spacebeam_cli.model.model import Model


class Remarks:
    def __init__(self, model: Model) -> None:
        self._source, self.notes, self.warnings = model.source, list(model.notes), list(model.warnings)
        self._said: set[str] = set()

    def note(self, text: str, source: str = "") -> None:
        if text and (note := f"{source or self._source}: {text}") not in self.notes:
            self.notes.append(note)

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
