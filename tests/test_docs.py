"""The examples in the manual run, and print what it says."""

import doctest
import re
import shlex

import pytest
from support import ROOT, cli, process

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def printed(line):
    """The output of a command line, which may be a pipeline."""
    out = ""
    for command in line.split(" | "):
        program, *words = shlex.split(command)
        assert program == "spacebeam"
        done = process(*words, input=out.encode()) if "-" in words else cli(*words)
        assert (done.status, done.err) == (0, ""), line
        out = done.out
    return out


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda page: page.stem
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(r"^```(yaml|console)\n(.*?)^```", page.read_text(), re.S | re.M):
        if language == "yaml":
            with open(re.match(r"# (?:add to )?(\w+\.yaml)", block)[1], "a", encoding="utf-8") as model:
                model.write(block)
            continue
        for line, expected in re.findall(r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", block, re.M):
            pattern = "(?:.*\n)*".join(map(re.escape, expected.split("...\n")))
            assert re.fullmatch(pattern, printed(line)), line


def test_the_python_page():
    result = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert (result.failed, result.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
        headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(), re.M)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]


def test_the_readmes_figure_and_the_samples_suggestions(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    command = re.search(r"`(spacebeam plot [^`]*) -o\s", PAGES[0].read_text())[1]
    assert "Envelope, case strength" in printed(command)
    monkeypatch.chdir(ROOT / "sample_inputs")
    for sample in sorted((ROOT / "sample_inputs").glob("*.yaml")):
        assert printed(re.search(r"# Try: (.*)", sample.read_text())[1])
