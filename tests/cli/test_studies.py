"""Sweeps, clusters, comparisons, workbooks and tables as arrays, on a simple beam."""

import csv
import io
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import yaml
from support import COMMAND, ROOT, SAMPLES, analyse, assert_close, beam, cli, process

from spacebeam_cli.cli.study import Study
from spacebeam_cli.output.formats import workbook

MODEL = beam([1], section={"EI": 1000}, loads={"dead": [{"span": "AB", "line": [0, "-w"]}]}) | {
    "units": {"force": "kN", "length": "m"},
    "parameters": {"L": 10, "w": 2},
    "joints": {"A": [0, 0], "B": ["L", 0]},
    "checks": [{"name": "Sagging", "response": "My@AB", "min": -50}],
}
CSV = ("--format", "csv")


def rows(done):
    return list(csv.DictReader(io.StringIO(done.out)))


def test_a_grid(saved, tmp_path):
    words = "--vary", "L=4,8", "--vary", "w=1.5:2.1:0.2", "--response", "My@AB", "--figure", tmp_path / "f.svg"
    found = cli("sweep", saved(MODEL), *words, *CSV).rows
    assert list(found[0]) == ["L", "w", "case", "response", "max", "min", "status"]
    grid = [(length, load) for length in (4, 8) for load in (1.5, 1.7, 1.9, 2.1)]
    assert [(float(row["L"]), float(row["w"])) for row in found] == grid
    assert_close([float(row["min"]) for row in found], [-load * length**2 / 8 for length, load in grid])
    assert "L = 8" in (tmp_path / "f.svg").read_text(encoding="utf-8")


def test_bad_variants_stop_nothing(saved):
    done = cli("sweep", saved(MODEL), "--vary", "L=0,20,1 / 0,10", *CSV)
    assert [(row["status"], row["utilisation"]) for row in rows(done)] == [
        ("2", ""),
        ("1", "2"),
        ("2", ""),
        ("0", "0.5"),
    ]
    assert (done.status, "[L=0]" in done.err, "divides by zero" in done.err) == (2, True, True)


@pytest.mark.parametrize("given", ["L=1:2:0.3", "L=1:2:0", "L=2:1:1", "L=1:2", "L=1,,2", "l=1", "L", "L=0:1:1e-9"])
def test_a_wrong_call_does_no_work(given, saved):
    assert cli("sweep", saved(MODEL), "--vary", given)[:2] == (2, "")


@pytest.mark.parametrize(
    "data",
    [
        b"\xef\xbb\xbfL,w\r\n4,1.5\r\n8,2\r\n,\r\n",
        b"sep=;\nL;w;\n4;1,5;\n\n8;2;\n",
        "L\tw\r\n400 cm\t1,5\r\n8\t2".encode("utf-16"),
        b' L , w \r"4","1,5"\r8,2\r',
    ],
)
def test_rows_as_spreadsheets_save_them(data, saved):
    found = cli("sweep", saved(MODEL), "--rows", saved(data, "rows.csv"), "--response", "Fz@A", *CSV).rows
    assert [row["max"] for row in found] == ["3", "8"]


@pytest.mark.parametrize(
    "text", ['L,w\n"1,250",2', "L;w\n1.250;2", "L,w\n4,1,5", "L,w\n4,", "L,L\n1,2", "L\n", "PK\3\4"]
)
def test_doubtful_rows(text, saved):
    done = cli("sweep", saved(MODEL), "--rows", saved(text, "rows.csv"))
    assert (done.status, done.out, "rows.csv" in done.err) == (2, "", True)


def test_resuming(saved, tmp_path, monkeypatch):
    call, attempt, tried = ("sweep", saved(MODEL), "--vary", "L=1:6:1", "-o", tmp_path / "out.csv"), Study.attempt, []

    def interrupted_once(study, variant):
        tried.append(variant["L"])
        if len(tried) == 4:
            raise KeyboardInterrupt
        return attempt(study, variant)

    monkeypatch.setattr(Study, "attempt", interrupted_once)
    assert (cli(*call).status, call[-1].exists()) == (130, False)
    with (journal := tmp_path / "out.csv.partial").open("a") as stream:
        stream.write("[0, [")
    assert (cli(*call, "--resume").status, tried, journal.exists()) == (0, list("1234456"), False)
    assert call[-1].read_text() == cli(*call[:4], *CSV).out


def test_cores_and_a_cluster_that_loses_a_worker(saved, tmp_path):
    from distributed import LocalCluster

    path = saved(MODEL)
    call = ["sweep", str(path), "--vary", "L=0:399:1", *CSV]
    alone, samples = (
        process(*call),
        [os.path.relpath(SAMPLES / "kamel_girder.yaml", tmp_path), path.name, "absent.yaml"],
    )
    assert process(*call, "-j", "all") == alone
    local = process("run", *samples, "--out-dir", "local", cwd=tmp_path)
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path / "scratch")}
    with LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options
    ) as cluster:
        remote = "--scheduler", cluster.scheduler_address
        with subprocess.Popen([*COMMAND, *call, *remote], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            first = child.stdout.readline() + child.stdout.readline()
            cluster.workers[0].process.process._process.kill()
            assert (first + child.stdout.read()).decode() == alone.out
        # The workers stand in another folder, where these paths lead nowhere.
        assert process("run", *samples, "--out-dir", "remote", *remote, cwd=tmp_path) == local
    files = [
        {one.relative_to(tmp_path / side): one.read_bytes() for one in (tmp_path / side).glob("*/*")}
        for side in ("local", "remote")
    ]
    assert files[0] == files[1] != {}


def test_comparing_models(saved):
    old, new = saved(MODEL, "old.yaml"), saved(MODEL | {"parameters": {"L": 10.1, "w": 2}}, "new.yaml")
    done = cli("compare", old, new, "--tolerance", "1.5%", *CSV)
    changes = {row["quantity"]: float(row["change_percent"]) for row in rows(done)}
    assert (done.status, next(iter(changes)), "Fz" in changes) == (1, "uz", False)
    assert (changes["uz"], changes["My@AB"]) == pytest.approx((-100 * (1.01**4 - 1), -100 * (1.01**2 - 1)))
    done = cli("compare", old, new, "--tolerance", "5%", "--table", "input", *CSV)
    assert (done.status, "Joints,B,X,10,10.1" in done.out, "Spans,AB,length,10,10.1" in done.out) == (0, True, True)
    assert cli("compare", old, new, "--tolerance", "1").status == 2
    assert cli("compare", old, saved(MODEL | {"units": {"force": "N", "length": "m"}})).status == 2
    done = cli("compare", old, saved(MODEL | {"loads": MODEL["loads"] | {"live": MODEL["loads"]["dead"]}}), "--all")
    assert (done.status, "only after" in done.out, "added" in done.out) == (1, True, True)


@pytest.mark.parametrize("name", ["kamel_girder", "floor_beam", "braced_frame", "slender_footbridge", "monorail"])
def test_a_model_agrees_with_its_own_folder(name, tmp_path):
    cli("run", SAMPLES / f"{name}.yaml", "--out-dir", tmp_path)
    assert cli("compare", tmp_path, SAMPLES / f"{name}.yaml", "--tolerance", "0", *CSV).rows == []


def test_a_workbook(saved, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "ROWS", 8)
    model = MODEL | {"loads": dict.fromkeys(["=1+1", "007"], MODEL["loads"]["dead"])}
    path = tmp_path / "out.xlsx"
    assert cli("solve", saved(model), "-o", path).status == 0
    book = openpyxl.load_workbook(path)
    header, first, *_, last = book["reactions"].iter_rows()
    assert [cell.value for cell in header][3:6] == ["Fy [kN]", "Fz [kN]", "Mx [kN·m]"]
    assert (first[0].value, first[0].data_type, last[0].value, first[4].value) == (
        "=1+1",
        "s",
        "007",
        pytest.approx(10),
    )
    assert (book["reactions"].freeze_panes, book["extremes"]["H2"].value) == ("C2", "kN")
    assert [book[name].max_row for name in ("forces", "forces 2", "forces 3")] == [9, 9, 7]
    assert cli("solve", saved(model), "--format", "xlsx").status == 2


@pytest.mark.parametrize("command", ["influence", "equations", "envelope", "check", "sections", "modes"])
def test_each_command_writes_a_workbook(command, tmp_path):
    call = command, SAMPLES / "slender_footbridge.yaml"
    assert cli(*call, "-o", tmp_path / "out.xlsx").status == 0
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames == [
        *cli(*call, "--format", "json").json["tables"],
        "about",
    ]


def test_tables_as_arrays():
    analysis = analyse(MODEL | {"moving": {"crowd": {"uniform": 4}}})
    forces, x = analysis.table("forces", "dead", 4), np.linspace(0, 10, 5)
    assert_close([forces["x"], forces["My"]], [x, -x * (10 - x)])
    moving = analysis.table("extremes", "crowd")
    assert_close(moving["min"][moving["component"] == "My"], [-50])


@pytest.mark.skipif(not shutil.which("make") or os.name != "posix", reason="needs make and a POSIX shell")
def test_the_manuals_pipeline(tmp_path):
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs/studies.md").read_text("utf-8"), re.S | re.M))
    (tmp_path / "Makefile").write_text(blocks["make"])
    (model := tmp_path / "bend.yaml").write_text(blocks["yaml"])
    env = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def status(line):
        return subprocess.run(line, shell=True, cwd=tmp_path, env=env, capture_output=True, check=False).returncode

    assert [status(line) for line in ("make approve", *yaml.safe_load(blocks["yml"])["structures"]["script"])] == [
        0
    ] * 3
    model.write_text(blocks["yaml"].replace("-200", "-260"))
    os.utime(model, (time.time() + 5,) * 2)
    assert status("make verify") != 0
