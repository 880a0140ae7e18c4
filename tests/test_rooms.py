"""Each folder of the package says its job and what it may import, and keeps to that."""

import ast
import re
from graphlib import TopologicalSorter

import pytest
from support import ROOT, analyse, beam

PACKAGE = ROOT / "spacebeam_cli"
ROOMS = sorted(".".join(path.parent.relative_to(PACKAGE).parts) for path in PACKAGE.glob("*/**/__init__.py"))


def folder(room):
    return PACKAGE.joinpath(*room.split("."))


def allowed(room):
    job, _, rule = ast.get_docstring(ast.parse((folder(room) / "__init__.py").read_text())).partition(
        "\n\nMay import: "
    )
    assert job
    return set() if rule == "nothing else." else set(re.split(r",\s", rule.removesuffix(".")))


def imported(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def test_every_folder_is_a_room():
    assert {path.parent for path in PACKAGE.glob("*/**/*.py")} == set(map(folder, ROOMS))


@pytest.mark.parametrize("room", ROOMS)
def test_a_room_imports_only_what_it_may(room):
    homes = tuple(f"spacebeam_cli.{name}." for name in {room, *allowed(room)})
    for path in folder(room).rglob("*.py"):
        ours = {name for name in imported(path) if name.startswith("spacebeam_cli.")} - {"spacebeam_cli.__version__"}
        assert not [name for name in ours if not name.startswith(homes)], path


def test_the_rules_run_one_way():
    rules = {room: allowed(room) for room in ROOMS}
    assert set(TopologicalSorter(rules).static_order()) >= set(ROOMS)
    assert not any(name.startswith("engine") for name in rules["output"] | rules["cli"])


def test_analysis_holds_only_what_is_public():
    names = {name for name in dir(analyse(beam([1]))) if not name.startswith("_")}
    assert names == {"solve", "influence", "envelope", "table", "modes", "buckling", "notes", "warnings"}
