"""LaTeX compiles, alone or within a document, and every number lands on the paper."""

import re
import shutil
import subprocess
from collections import Counter

import pytest
from support import SAMPLES, beam, cli

pytestmark = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext"
)


def printed(folder, latex, preamble=None):
    """The text that lies on the pages of the PDF."""
    (folder / "table.tex").write_text(latex, encoding="ascii")
    (folder / "main.tex").write_text(f"{preamble}\\begin{{document}}Before\\input{{table}}After\\end{{document}}")
    name = "main" if preamble else "table"
    log = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", name], cwd=folder, capture_output=True, check=False
    )
    transcript = (folder / f"{name}.log").read_text("latin-1")
    assert log.returncode == 0, transcript[-1500:]
    assert not re.search("Overfull|Missing character", transcript)
    # Less a margin that a printer cannot reach.
    within = ["-x", "28", "-y", "28", "-W", "539", "-H", "786"]
    return subprocess.run(
        ["pdftotext", "-layout", *within, f"{name}.pdf", "-"], cwd=folder, capture_output=True, text=True, check=True
    ).stdout


def numbers(text):
    return Counter(re.findall(r"-?\d+\.\d+", text.replace("−", "-")))


@pytest.mark.parametrize("preamble", [None, r"\documentclass[a4paper,12pt]{article}"])
@pytest.mark.parametrize(
    "job",
    [
        "envelope curved_ramp --all",
        "equations kamel_girder",
        "influence kamel_girder --divisions 20",
        "envelope staged_viaduct --response My@pour2:P2",
    ],
)
def test_nothing_is_lost(tmp_path, job, preamble):
    command, name, *rest = job.split()
    latex, markdown = (
        cli(command, SAMPLES / f"{name}.yaml", *rest, "--format", form).out for form in ("latex", "markdown")
    )
    text, expected = printed(tmp_path, latex, preamble), numbers(markdown)
    assert expected
    assert not expected - numbers(text)
    assert ("After" in text) == bool(preamble)


def test_any_name(tmp_path, saved):
    names = ["γG ψ₀ Δ", "Brücke café İí ß ǘ ά", "橋", 'a--b [*] <|> ~^\\ {$} "%&#_`', "W" * 150]
    loads = {name: [{"span": "AB", "line": [0, -1]}] for name in names}
    text = printed(tmp_path, cli("solve", saved(beam([4], title="γ × 90°", loads=loads)), "--format", "latex").out)
    assert all(word in text for word in ("γG", "ψ", "[U+6A4B]", "a--b [*] <|>", "{$}"))
    assert text.count("W") >= 150
