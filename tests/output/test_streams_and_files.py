"""Terminals, full devices, protected files, and Windows as it is documented."""

import concurrent.futures.process
import errno
import io
import json
import os
import re
import sys
from xml.etree import ElementTree

import pytest
from support import beam, cli, process

from spacebeam_cli.cli.main import execute

SIMPLE = beam([4], loads={"dead": [{"span": "AB", "line": [0, 0, -2]}]})
WARNED = SIMPLE | {"joints": SIMPLE["joints"] | {"X": [9, 0, 9]}}
full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


@pytest.mark.skipif(os.name != "posix", reason="needs any character in a file's name")
def test_no_escape_sequence_reaches_the_terminal(saved, tmp_path):
    name, escape = "\x1b[2J\x9b.yaml", "\x1b]0;x\x07"
    calls = [
        ["solve", saved(WARNED | {"title": escape}, name)],
        ["check", saved(WARNED, name)],
        ["run", saved(WARNED, name), "--out-dir", tmp_path, "--format", "markdown"],
        ["solve", saved(SIMPLE | {"plane": escape, escape: 1}, "other.yaml")],
        ["solve", tmp_path / name, "--response", escape],
        ["solve", tmp_path / name, escape],
        ["solve", escape],
    ]
    for words in calls:
        done = cli(*words)
        assert "\\u001b" in done.err
        assert not re.search("[\x1b\x07\x9b]", done.out + done.err)
    assert cli("check", tmp_path / name, "--format", "json").json["tables"]["models"][0]["model"].endswith(name)


def test_xml_stays_well_formed(saved, tmp_path):
    text = json.dumps(SIMPLE | {"title": "a\ufffe", "checks": [{"response": "Fz@A", "max": 1, "name": "\uffff"}]})
    path = saved(text.replace("dead", "dead\\ufffe").replace('"B"', '"B\\uffff"'))
    assert "a\\ufffe" in "".join(ElementTree.fromstring(cli("plot", path).out).itertext())
    cli("check", path, "--junit", tmp_path / "out.xml")
    assert ElementTree.parse(tmp_path / "out.xml").find(".//failure") is not None


@full_device
@pytest.mark.parametrize("command", ["solve", "check"])
def test_a_result_survives_an_unwritable_standard_error(saved, command):
    expected = process(command, saved(WARNED))
    with open("/dev/full", "wb") as full:
        assert process(command, saved(WARNED), stderr=full)[:2] == (0, expected.out)
        assert process(command, "absent.yaml", stderr=full).status == 2
    assert process(command, saved(WARNED), preexec_fn=lambda: os.close(2))[:2] == (0, expected.out)


@full_device
@pytest.mark.parametrize("words", [["--help"], ["solve", "-h"], ["--version"], ["example"]])
def test_a_full_or_closed_standard_output(words):
    with open("/dev/full", "wb") as full:
        for done in (process(*words, stdout=full), process(*words, preexec_fn=lambda: os.close(1))):
            assert (done.status, done.err.count("\n")) == (2, 1)
            assert "cannot write to standard output" in done.err


def test_a_read_only_output_is_kept(saved):
    old = saved("signed", "result.csv")
    old.chmod(0o444)
    done = cli("solve", saved(SIMPLE), "-o", old)
    assert (done.status, old.read_text()) == (2, "signed")
    assert "read-only" in done.err


def test_a_drive_with_no_inodes(saved, monkeypatch):
    model, old, real = saved(SIMPLE), saved("old", "result.csv"), os.stat
    monkeypatch.setattr(os, "stat", lambda *a, **k: os.stat_result((real(*a, **k)[0], 0, *real(*a, **k)[2:])))
    assert cli("solve", model, "-o", old).status == 0
    assert old.read_text().startswith("case,")
    assert "would overwrite the model" in cli("solve", model, "-o", model.parent / "." / model.name).err


def test_a_closed_pipe_on_windows(monkeypatch):
    class Closed(io.BytesIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Closed()))
    monkeypatch.setattr(sys, "platform", "linux")
    assert execute(["example"]) == 2
    monkeypatch.setattr(sys, "platform", "win32")
    assert execute(["example"]) == 0


def test_many_workers_on_windows(saved, tmp_path, monkeypatch):
    def pool(workers, initializer):
        if workers > 61:
            raise ValueError("max_workers must be <= 61")
        return concurrent.futures.ThreadPoolExecutor(1)

    models = [saved("x", f"{index}.yaml") for index in range(70)]
    cli("run", models[0], "--out-dir", tmp_path)
    monkeypatch.setattr(concurrent.futures.process, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(sys, "platform", "win32")
    assert "0 succeeded, 70 failed" in cli("run", *models, "--out-dir", tmp_path, "-j", 100).out


@pytest.mark.parametrize("locked", ["forces.csv", "report.txt", "envelope-forces.csv"])
def test_a_locked_file_leaves_the_whole_folder_as_it_was(saved, tmp_path, monkeypatch, locked):
    def contents():
        return {path.name: path.read_bytes() for path in (tmp_path / "model").iterdir()}

    def replace(source, target, real=os.replace):
        if locked in map(os.path.basename, (source, target)):
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        real(source, target)

    cli("run", saved(SIMPLE | {"moving": {"crowd": {"uniform": 1}}}), "--out-dir", tmp_path)
    before = contents()
    monkeypatch.setattr(os, "replace", replace)
    done = cli("run", saved(beam([5], loads=SIMPLE["loads"], influence={})), "--out-dir", tmp_path)
    assert (done.status, contents()) == (2, before)
    assert f"{locked}: cannot write" in done.err
    assert "close it" in done.err
