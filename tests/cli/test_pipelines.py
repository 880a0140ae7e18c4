"""The command as a part of scripts, Makefiles and CI."""

import os
import re
import shutil
import signal
import stat
import subprocess
import sys
import time
from xml.etree import ElementTree

import numpy as np
import pytest
from support import COMMAND, ROOT, SAMPLES, asking, beam, cli, process

import spacebeam_cli as sb
from spacebeam_cli.cli import job
from spacebeam_cli.cli.main import execute, spacebeam
from spacebeam_cli.engine.traffic.traffic import Traffic
from spacebeam_cli.model import limits
from spacebeam_cli.numerics import arrays, progress

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX devices and signals")
KAMEL = SAMPLES / "kamel_girder.yaml"
SIMPLE = beam([4], loads={"dead": [{"span": "AB", "line": [0, 0, -2]}]})
LONG_JOB = ["influence", KAMEL, "--divisions", 10_000, *asking(*(f"My@hi:{at}%" for at in range(100)))]


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", spacebeam.commands)
def test_help_has_an_example(name):
    assert f"spacebeam {name} " in cli(name, "--help").out.partition("Example:")[2]


def test_version_and_wrong_calls():
    assert process("--version")[:2] == (0, f"spacebeam {sb.__version__}\n")
    for words in (
        ["slove"],
        ["solve"],
        ["solve", "absent.yaml"],
        ["example", "absent"],
        ["solve", KAMEL, "--case", "Dead"],
        ["envelope", KAMEL],
    ):
        done = cli(*words)
        assert (done.status, done.out) == (2, "")
        assert done.err


@pytest.mark.parametrize(
    ("words", "unwanted"), [(["--help"], "numpy yaml"), (["influence", KAMEL], "scipy tabulate matplotlib")]
)
def test_a_small_job_imports_little(words, unwanted):
    imported = set(re.findall(r"\| +(\w+)", process(*words, env={"PYTHONPROFILEIMPORTTIME": "1"}).err))
    assert "click" in imported
    assert not imported & set(unwanted.split())


@pytest.mark.parametrize(
    ("words", "header"),
    [
        (["solve"], "case,response,value"),
        (["solve", "--table", "redundants"], "case,redundant,response,value"),
        (["solve", "--table", "reactions"], "case,joint,Fx,Fy,Fz,Mx,My,Mz"),
        (["solve", "--table", "displacements"], "case,joint,ux,uy,uz,rx,ry,rz"),
        (["solve", "--table", "forces"], "case,span,x,N,Vy,Vz,T,My,Mz"),
        (["solve", "--table", "deflections"], "case,span,x,ux,uy,uz,rx,ry,rz"),
        (["solve", "--table", "joint-moments"], "case,joint,span,Mx,My,Mz,T,My_local,Mz_local"),
        (["solve", "--table", "extremes"], "case,span,component,max,x_max,min,x_min"),
        (["solve", "--table", "equilibrium"], "case,residual"),
        (["influence"], "span,response,0,0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1"),
        (["influence", "--areas"], "span,response,positive,negative,net"),
        (["envelope"], "case,span,x,component,extreme,value,N,Vy,Vz,T,My,Mz,at,facing,spacing,vehicle"),
        (
            ["envelope", "--response", "Fz@B"],
            "case,response,max,min,max_at,max_facing,max_spacing,max_vehicle,min_at,min_facing,min_spacing,min_vehicle",
        ),
        (["check"], "model,check,response,case,bound,limit,value,x,utilisation,result"),
    ],
)
def test_released_columns(words, header):
    """Columns may only be added, and only at the end."""
    written = cli(*words, SAMPLES / "floor_beam.yaml", "--format", "csv").out.splitlines()[0]
    assert f"{written},".startswith(f"{header},")


def test_csv_is_unscaled_with_ten_digits_and_clean_zeros(saved):
    path = saved(SIMPLE | {"influence": {"scale": 100}})
    assert cli("influence", path, *asking("Fz@B"), "--divisions", 3, "--format", "csv").out.endswith(
        "AB,Fz@B,0,0.3333333333,0.6666666667,1\n"
    )


def test_influence_text_is_never_a_table_of_zeros(saved):
    text = cli("influence", saved(beam([4], section={"EI": 1e9})), *asking("Fz@A", "uz@AB:50%"), "--divisions", 2).out
    assert re.search(r"member AB\n\n +0 +\.5 +1\.0\n.*\nFz@A +\+1\.0000 +\+0\.5000 +0\n", text)
    assert re.search(r"member AB \(x 10\^9\)\n\n +\.5 +1\.0\n.*\nuz@AB:50% +-1\.3333 +0\n", text)


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.csv", "case,"), ("a.JSON", "{"), ("a.md", "# Six"), ("a.tex", "\\expandafter"), ("a.out", "Six")],
)
def test_the_extension_chooses_the_format(tmp_path, name, start):
    assert cli("solve", KAMEL, "-o", tmp_path / name) == (0, "", "")
    assert (tmp_path / name).read_text().startswith(start)


def test_names_stay_text(saved):
    names = ["=1+1", "-2+3", "<b>*x*|y_$&%", 'a,"b"']
    path = saved(SIMPLE | {"title": "<script>\\input{x}", "loads": dict.fromkeys(names, SIMPLE["loads"]["dead"])})
    assert [row["case"] for row in cli("solve", path, *asking("Fz@A"), "--format", "csv").rows] == [
        "'=1+1",
        "'-2+3",
        *names[2:],
    ]
    markdown, latex = (cli("solve", path, "--format", form).out for form in ("markdown", "latex"))
    assert r"| &lt;b&gt;\*x\*\|y\_\$&amp;% " in markdown
    assert "<" not in markdown
    assert r"{*}x{*}$|$y\texttt{\char95}\texttt{\char36}\&\%" in latex
    assert "\\input" not in latex


def test_check_prints_utilisations_and_writes_junit(saved, tmp_path):
    model = SIMPLE | {"moving": {"crowd": {"uniform": 1}}, "combinations": {"both": {"dead": [1, 1.5], "crowd": 2}}}
    model["checks"] = [
        {"response": "Fz@A", "case": "dead", "max": 5, "min": 2},
        {"response": "My@AB", "case": "both", "min": -8, "name": "sag <1>"},
        {"response": "uz@AB:all", "case": "crowd", "min": -10},
    ]
    done = cli("check", saved(model), saved("x", "bad.yaml"), "--format", "json", "--junit", tmp_path / "out.xml")
    assert done.status == 2
    rows = done._replace(status=0).json["tables"]["checks"]
    assert [row["utilisation"] for row in rows] == pytest.approx([0.8, 0.5, 10 / 8, 1 / 3])
    assert [row["result"] for row in rows] == ["ok", "ok", "FAILED", "ok"]
    good, bad = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert [good.get(key) for key in ("tests", "failures", "errors")] == ["5", "1", "0"]
    assert "sag <1>" in good.find("testcase[failure]").get("name")
    assert "bad.yaml:1" in bad.find("testcase/error").get("message")
    assert "-10 is beyond the limit" in good.find("testcase/failure").text
    assert "bad.yaml:1" in bad.find("testcase/error").text
    assert process("check", saved(model)).status == 1


def test_checks_json_is_the_same_by_option_or_by_extension(saved, tmp_path):
    cli("check", saved(SIMPLE), "-o", tmp_path / "out.json")
    done = cli("check", saved(SIMPLE), "--format", "json")
    assert done.json["tables"]["checks"] == []
    assert (tmp_path / "out.json").read_text() == done.out


def test_a_deflection_limit_of_the_wrong_sign(saved):
    path = saved(SIMPLE | {"checks": [{"response": "uz@AB", "max": 0.5}]})
    assert "add `min: -0.5`" in cli("check", path).err
    assert cli("check", path, "--strict").status == 1


def test_check_and_run_take_a_case(saved, tmp_path):
    path = saved(SIMPLE | {"combinations": {"twice": {"dead": 2}}, "checks": [{"response": "Fz@A", "max": 5}]})
    assert [cli("check", path, *words).status for words in ([], ["--case", "dead"], ["--case", "x"])] == [1, 0, 2]
    assert cli("run", path, "--case", "dead", "--out-dir", tmp_path, "--format", "csv").rows[0]["result"] == "ok"
    assert "twice" not in (tmp_path / "model" / "forces.csv").read_text()


@pytest.mark.parametrize("jobs", [1, 2])
def test_run_carries_on_past_bad_models(saved, tmp_path, jobs):
    models = [
        saved("joints: 3", "bad.yaml"),
        saved(SIMPLE, "good.yaml"),
        saved(SIMPLE | {"supports": {}}, "loose.yaml"),
        KAMEL,
    ]
    done = process("run", *models, "--out-dir", tmp_path / "out", "-j", jobs)
    assert done.status == 3
    assert re.search(r"bad.yaml +2 +invalid\n.*good.yaml +0 +ok\n.*loose.yaml +3 +unstable\n", done.out)
    assert "2 succeeded, 2 failed" in done.out
    assert "\r" not in done.err
    files = contents(tmp_path / "out")
    assert {name.split(os.sep)[0] for name in files} == {"good", "kamel_girder"}
    assert (
        files[os.path.join("kamel_girder", "influence.csv")].decode() == cli("influence", KAMEL, "--format", "csv").out
    )
    assert b"M_hhz" in files[os.path.join("kamel_girder", "report.txt")]


def test_a_fault_of_our_own_does_not_stop_a_batch(saved, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(job, "only_checking", lambda model, _: model if model.title else {}["key"])
    with np.errstate():
        assert execute(["run", str(saved(SIMPLE)), str(KAMEL), "--out-dir", str(tmp_path)]) == 2
    assert "model.yaml: internal error (KeyError('key'))" in capsys.readouterr().err
    assert (tmp_path / "kamel_girder" / "report.txt").exists()


def test_run_keeps_models_apart_and_inside_the_folder(saved, tmp_path):
    names = ["a/deck.yaml", "b/deck.yaml", "b/deck.json", "b/Deck.yml", "...yaml", "a-deck.yaml"]
    models = [saved(SIMPLE | {"title": f"../{index}"}, f"in/{name}") for index, name in enumerate(names)]
    assert cli("run", *models, models[0], "--out-dir", tmp_path / "out").status == 0
    reports = {path.parent.name.lower(): path.read_text()[:4] for path in tmp_path.rglob("report.txt")}
    assert sorted(reports.values()) == [f"../{index}" for index in range(6)]
    assert len(list((tmp_path / "out").iterdir())) == 6
    assert {path.name for path in tmp_path.iterdir()} == {"in", "out"}


def test_run_removes_tables_that_are_no_longer_called_for(saved, tmp_path):
    cli("run", saved(SIMPLE | {"moving": {"crowd": {"uniform": 1}}}), "--out-dir", tmp_path)
    assert (tmp_path / "model" / "envelope-forces.csv").exists()
    saved("mine", "model/notes.csv")
    cli("run", saved(SIMPLE), "--out-dir", tmp_path)
    assert not list(tmp_path.glob("model/envelope*"))
    assert (tmp_path / "model" / "notes.csv").exists()


def test_the_same_model_gives_the_same_bytes(tmp_path):
    models = [SAMPLES / f"{name}.yaml" for name in ("grid", "kamel_girder", "floor_beam")]
    for seed in "12":
        process("run", *models, "--out-dir", tmp_path / seed, "-j", seed, env={"PYTHONHASHSEED": seed})
    assert len(contents(tmp_path / "1")) > 30
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_an_output_never_overwrites_its_model(saved, tmp_path):
    path = saved(SIMPLE)
    before = path.read_bytes()
    os.link(path, tmp_path / "link.yaml")
    for words in (
        ["solve", path, "-o", path],
        ["solve", path, "-o", tmp_path / "link.yaml"],
        ["check", path, "--junit", path],
    ):
        done = cli(*words)
        assert done.status == 2
        assert "would overwrite the model" in done.err
    with path.open() as stream:
        assert process("solve", "-", "-o", path, stdin=stream).status == 2
    assert path.read_bytes() == before


@posix
def test_a_failure_leaves_the_old_output_whole(saved, tmp_path):
    import resource

    old = saved("old", "out/result.csv")
    assert cli("solve", saved("x"), "-o", old).status == 2
    full = process(
        *LONG_JOB, "-o", old, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
    )
    assert full.status == 2
    assert "cannot write" in full.err
    assert contents(old.parent) == {"result.csv": b"old"}
    assert cli("solve", KAMEL, "-o", tmp_path / "absent" / "result.csv").status == 2


@posix
@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_the_old_output_whole(saved, interrupt):
    old = saved("old", "result.csv")
    words = [*COMMAND, *map(str, LONG_JOB), "-o", old]
    with subprocess.Popen(
        words, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as child:
        while len(os.listdir(old.parent)) == 1 and child.poll() is None:
            time.sleep(0.005)
        child.send_signal(interrupt)
        assert b"Traceback" not in child.communicate()[1]
    assert child.returncode == 128 + interrupt
    assert contents(old.parent) == {"result.csv": b"old"}


@posix
def test_devices_links_and_modes_are_kept(saved, tmp_path):
    assert process("solve", KAMEL, "-o", "/dev/stdout").out == cli("solve", KAMEL).out
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    assert cli("solve", saved(SIMPLE), "-o", pipe).status == 0
    assert os.read(reader, 6) == b"Units:"
    os.close(reader)
    assert pipe.is_fifo()
    assert process("solve", KAMEL, "-o", os.devnull) == (0, "", "")
    assert stat.S_ISCHR(os.stat(os.devnull).st_mode)
    target, link = saved("old", "target.csv"), tmp_path / "link.csv"
    target.chmod(0o640)
    link.symlink_to(target)
    cli("solve", KAMEL, "-o", link)
    assert (link.is_symlink(), target.read_text()[:4], target.stat().st_mode & 0o777) == (True, "case", 0o640)


@posix
def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*COMMAND, *map(str, LONG_JOB), "--format", "csv"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.read(10)
        child.stdout.close()
        assert child.stderr.read() == b""
    assert child.returncode == 0


@posix
def test_one_progress_bar_rises_through_the_whole_job(monkeypatch, tmp_path):
    seen, share = [], progress.share
    monkeypatch.setattr(arrays, "_VALUES_AT_ONCE", 100_000)  # as if the job were long
    monkeypatch.setattr(progress, "_scope", [0.0, 1.0])
    monkeypatch.setattr(progress, "share", lambda part: seen.append(progress.done()) or share(part))
    assert cli("run", SAMPLES / "floor_beam.yaml", SAMPLES / "monorail.yaml", "--out-dir", tmp_path).status == 0
    assert np.diff([0, *seen, 1]).min() > -1e-12
    assert np.diff([0, *seen, 1]).max() < 0.2


def test_a_terminal_gets_the_bar_and_ctrl_c_stops_a_step_that_python_cannot():
    ours, theirs = os.openpty()
    step = "import hashlib; hashlib.pbkdf2_hmac('sha256', b'', b'', 2**31 - 1)"
    code = f"from spacebeam_cli.cli import main; main.execute = lambda: exec({step!r}); main.main()"
    with subprocess.Popen([sys.executable, "-c", code], stderr=theirs) as child:
        try:
            assert b"] 0%" in os.read(ours, 1000)
            child.send_signal(signal.SIGINT)
            assert child.wait(30) == 130
        finally:
            child.kill()


def test_a_refusal_comes_before_the_work_and_its_advice_works(saved, monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 300_000)
    model = beam([10] * 5, vehicles={"v": {"worst_of": {f"v{k}": {"axles": [k + 1]} for k in range(30)}}})
    model |= {"moving": {name: {"vehicle": "v"} for name in "ab"}, "checks": [{"response": "My@AB", "max": 99}] * 9}
    path = saved(model)
    with monkeypatch.context() as patch:
        patch.setattr(Traffic, "extremes", None)
        for words in (["envelope"], ["envelope", "--table", "forces"], ["check"], ["run", "--out-dir", path.parent]):
            done = cli(*words, path)
            assert (done.status, "steps of search" in done.err, "--case" in done.err) == (2, True, True)
    assert cli("envelope", path, "--table", "forces", "--case", "a", "--divisions", 2).status == 0
    assert cli("check", path, "--case", "a").status == 0


def test_output_size_is_limited(saved):
    path = saved(beam([1] * 200, loads={"dead": []}))
    for words in (["solve", "--table", "forces"], ["influence"]):
        done = cli(*words, path, "--divisions", 10_000)
        assert (done.status, done.out) == (2, "")
        assert "more than the limit" in done.err


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_the_sample_makefile_rebuilds_only_what_changed(tmp_path):
    for name in ("Makefile", "arch.yaml", "two_span_beam.yaml"):
        shutil.copy(SAMPLES / name, tmp_path)

    def rebuilt():
        done = subprocess.run(
            ["make", f"SPACEBEAM={' '.join(COMMAND)}"], cwd=tmp_path, capture_output=True, text=True, check=True
        )
        return sorted(re.findall(r"run (\w+)\.yaml", done.stdout))

    assert rebuilt() == ["arch", "two_span_beam"]
    assert rebuilt() == []
    os.utime(tmp_path / "arch.yaml", (time.time() + 5,) * 2)
    assert rebuilt() == ["arch"]


def test_a_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    [wheel] = tmp_path.glob("*.whl")
    shutil.unpack_archive(wheel, tmp_path / "site", "zip")
    assert (tmp_path / "site" / "spacebeam_cli" / "output" / "report" / "report.css").exists()
    (tmp_path / "site" / "spacebeam_cli" / "samples" / "only_here.yaml").write_text("# marks the installed copy")
    options = {"cwd": tmp_path, "env": {"PYTHONPATH": str(tmp_path / "site")}}
    assert "only_here" in process("example", **options).out
    assert "HL-93" in process("vehicles", **options).out
    sample = process("example", "kamel_girder", **options).out
    assert "M_hhz  Mn@h    -0.0325" in process("influence", "-", input=sample.encode(), **options).out
