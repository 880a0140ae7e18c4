"""Times spacebeam beside its peers and prints the median ratios. Name jobs to run only those."""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import girders
import structures

SPACEBEAM = str(Path(sys.executable).with_name("spacebeam"))
KAMEL = Path(__file__).parents[1] / "sample_inputs" / "kamel_girder.yaml"
RELEASED = [sys.executable, str(Path(sys.prefix) / "released")]  # `make bench` unpacks release 1.0 there
NUMPY = [sys.executable, "-c", "import numpy"]


def in_turn(ours: Callable[[], Any], theirs: Callable[[], Any], rounds: int) -> tuple[list[float], Any, Any]:
    """Our median time, theirs, and the median of their time over ours; then both sides' last results."""
    ours()
    times, results = [], {}
    for _ in range(rounds):
        for side in (ours, theirs):
            results.pop(side, None)
            start = time.perf_counter()
            results[side] = side()
            times.append(time.perf_counter() - start)
    mine, other = times[::2], times[1::2]
    medians = [statistics.median(values) for values in (mine, other, [b / a for a, b in zip(mine, other)])]
    return medians, results[ours], results[theirs]


def line(job: str, medians: list[float], result: str, target: str, met: bool) -> str:
    return f"| {job} | {medians[0]:.3g} s | {medians[1]:.3g} s | {result} | {target} | {'met' if met else 'MISSED'} |"


def command(*words: object) -> float:
    """Runs a process and returns its peak memory in MiB."""
    with subprocess.Popen([str(word) for word in words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, words
    return usage.ru_maxrss / 1024


def influence_array(count: int, divisions: int) -> Any:
    import spacebeam_cli as sb

    analysis = sb.Analysis(sb.load_model(girders.girder(count)))
    return analysis.influence(girders.reactions_and_end_moments(count), divisions).values


def against(peer: str, count: int, divisions: int, rounds: int, target: int) -> Iterator[str]:
    import peers

    theirs = partial(getattr(peers, peer.lower()), count, divisions)
    medians, mine, other = in_turn(partial(influence_array, count, divisions), theirs, rounds)
    difference = abs(mine - other).max() / abs(other).max()
    assert difference < 1e-8, difference
    result = f"{medians[2]:,.1f} times faster; agree to {difference:.0e}"
    yield line(
        f"G({count}), {divisions} divisions, against {peer}", medians, result, f"{target:,}", medians[2] >= target
    )


def envelopes(folder: Path) -> Iterator[str]:
    import numpy as np
    import peers

    import spacebeam_cli as sb

    def ours(**keys: str) -> Any:
        model = girders.five_spans()
        model["moving"]["traffic"] |= keys
        responses = [f"{name}@S{k}:{at}%" for name in ("My", "Vz") for k in range(5) for at in range(101)]
        return (
            np.array(sb.Analysis(sb.load_model(model)).envelope("traffic", responses)).reshape(2, 2, -1).swapaxes(0, 1)
        )

    medians, _, stepped = in_turn(ours, partial(peers.cba, 0.1), 7)
    exact = ours(travel="forward")
    short = (exact - stepped) * [[1], [-1]] / abs(exact).max(axis=(1, 2), keepdims=True)
    assert -1e-9 < short.min() <= short.max() < 0.01, (short.min(), short.max())
    result = f"{medians[2]:.1f} times faster; its steps fall short by up to {short.max():.2%}"
    yield line("Five-span envelopes, against PyCBA", medians, result, "100", medians[2] >= 100)


def start_up(folder: Path) -> Iterator[str]:
    jobs = [("Kamel's sample to CSV", ["influence", KAMEL, "-o", folder / "out.csv"], 2.2)]
    for name, words, target in [*jobs, ("`--help`", ["--help"], 1), ("`--version`", ["--version"], 1)]:
        medians, _, _ = in_turn(partial(command, SPACEBEAM, *words), partial(command, *NUMPY), 31)
        ratio = 1 / medians[2]
        yield line(
            f"{name}, against `import numpy`", medians, f"{ratio:.2f} times as long", f"{target}", ratio < target
        )


def small_job(folder: Path) -> Iterator[str]:
    jobs = (
        partial(command, *program, "influence", KAMEL, "-o", folder / "out.csv") for program in ([SPACEBEAM], RELEASED)
    )
    medians, _, _ = in_turn(*jobs, 41)
    ratio = 1 / medians[2]
    yield line("Kamel's sample to CSV, against release 1.0", medians, f"{ratio:.2f} times as long", "1", ratio <= 1)


def saved(folder: Path, name: str, model: structures.Model) -> Path:
    (path := folder / f"{name}.json").write_text(json.dumps(model))
    return path


def difference(first: Path, second: Path, columns: tuple[str, ...]) -> float:
    tables = (
        [float(row[name]) for row in csv.DictReader(path.read_text().splitlines()) for name in columns]
        for path in (first, second)
    )
    pairs = list(zip(*tables, strict=True))
    return max(abs(a - b) for a, b in pairs) / max(abs(b) for _, b in pairs)


def frame(folder: Path) -> Iterator[str]:
    path, mine, other = saved(folder, "building", structures.building()), folder / "ours.csv", folder / "theirs.csv"
    ours = partial(command, SPACEBEAM, "solve", path, "--table", "reactions", "-o", mine)
    theirs = partial(command, sys.executable, Path(__file__).with_name("opensees_frame.py"), path, other)
    medians, memory, _ = in_turn(ours, theirs, 7)
    assert difference(mine, other, ("Fx", "Fy", "Fz", "Mx", "My")) < 1e-8
    ratio = 1 / medians[2]
    result = f"{ratio:.1f} times as long; {memory:.0f} MiB"
    yield line(
        "Reactions of a frame of 2,992 members, against OpenSees",
        medians,
        result,
        "4; 400 MB",
        ratio <= 4 and memory < 381,
    )


def modes(folder: Path) -> Iterator[str]:
    path, mine, other = saved(folder, "building", structures.building()), folder / "ours.csv", folder / "theirs.csv"
    ours = partial(command, SPACEBEAM, "modes", path, "--case", "dead", "--count", "10", "--table", "modes", "-o", mine)
    theirs = partial(command, sys.executable, Path(__file__).with_name("opensees_frame.py"), path, other, "10")
    medians, memory, _ = in_turn(ours, theirs, 3)
    apart, ratio = difference(mine, other, ("frequency",)), 1 / medians[2]
    assert apart < 0.01  # it has one element to a member
    result = f"{ratio:.1f} times as long; agree to {apart:.0e}; {memory:.0f} MiB"
    yield line("Ten modes of that frame, against OpenSees", medians, result, "2", ratio <= 2)


def against_release(job: str, model: structures.Model, call: str, target: int, folder: Path) -> Iterator[str]:
    (name, *words), mine, other = call.split(), folder / "ours.csv", folder / "theirs.csv"
    words = [name, saved(folder, "model", model), *words, "-o"]
    medians, memory, _ = in_turn(
        partial(command, SPACEBEAM, *words, mine), partial(command, *RELEASED, *words, other), 3
    )
    # Release 1.0 applied HL-93's two trucks to fewer results of a grillage.
    assert difference(mine, other, ("max", "min") if "extremes" in words else ("value",)) < (
        0.01 if "rillage" in job else 1e-8
    )
    result = f"{medians[2]:.1f} times faster; {memory:.0f} MiB"
    yield line(f"{job}, against release 1.0", medians, result, str(target), medians[2] >= target and memory < 476)


def long_viaduct(folder: Path) -> Iterator[str]:
    paths = (saved(folder, str(count), structures.viaduct(count, "HL-93")) for count in (50, 5))
    medians, _, _ = in_turn(
        *(
            partial(command, SPACEBEAM, "envelope", path, "--case", "traffic", "-o", folder / "out.csv")
            for path in paths
        ),
        7,
    )
    ratio = 1 / medians[2]
    yield line("HL-93 forces on 50 curved spans, against 5", medians, f"{ratio:.1f} times as long", "12", ratio <= 12)


def carriageway(folder: Path) -> Iterator[str]:
    import yaml

    import spacebeam_cli as sb

    model = yaml.safe_load(KAMEL.with_name("curved_deck.yaml").read_text())
    model["lanes"], model["moving"]["fixed"] = {"G1": {"path": "G1"}}, {"lane": "G1", "vehicle": "HL-93"}
    tenths = [
        (start + length * k / 10) / 5.3 for start, length in ((0, 160), (160, 210), (370, 160)) for k in range(10)
    ]
    responses = [f"{name}@G{girder}:{at}%" for name in ("My", "Vz") for girder in range(1, 5) for at in (*tenths, 100)]
    loaded = sb.load_model(model)
    placed, fixed = (
        partial(lambda case: sb.Analysis(loaded).envelope(case, responses), case) for case in ("traffic", "fixed")
    )
    medians, _, _ = in_turn(placed, fixed, 7)
    ratio = 1 / medians[2]
    yield line(
        "Four girders: placed lanes, against one fixed lane", medians, f"{ratio:.1f} times as long", "10", ratio <= 10
    )


def saved_girder(folder: Path, count: int, name: str = "") -> Path:
    path = folder / f"{name or count}.yaml"
    path.write_text(json.dumps(girders.girder(count) | {"loads": {"dead": [{"span": "all", "line": [0, 0, -1]}]}}))
    return path


def scaling(folder: Path) -> Iterator[str]:
    large, small = saved_girder(folder, 10_000), saved_girder(folder, 1000)
    for words in (["solve"], ["influence", "--response", "My@S500:0"]):
        jobs = (partial(command, SPACEBEAM, *words, path, "-o", folder / "out.csv") for path in (large, small))
        medians, memory, _ = in_turn(*jobs, 5)
        ratio = 1 / medians[2]
        result = f"{ratio:.1f} times as long; {memory:.0f} MiB"
        yield line(
            f"`{words[0]}` on G(10,000), against G(1,000)", medians, result, "12; 1 GiB", ratio <= 12 and memory < 1024
        )


def streaming(folder: Path) -> Iterator[str]:
    start = time.perf_counter()
    memory = command(SPACEBEAM, "influence", saved_girder(folder, 1000), "-o", folder / "out.csv")
    seconds = time.perf_counter() - start
    with (folder / "out.csv").open() as stream:
        assert sum(1 for _ in stream) == 1 + 1000 * 1997
    verdict = "met" if memory < 500 else "MISSED"
    yield f"| Every redundant of G(1,000) to CSV | {seconds:.3g} s | | {memory:.0f} MiB | 500 MiB | {verdict} |"


def batch(folder: Path) -> Iterator[str]:
    paths = [saved_girder(folder, 2 + index % 5, f"model{index}") for index in range(200)]
    together = partial(command, SPACEBEAM, "run", *paths, "--out-dir", folder / "together")
    medians, _, _ = in_turn(
        together, lambda: [command(SPACEBEAM, "run", one, "--out-dir", folder / "apart") for one in paths], 3
    )
    for path in (folder / "apart").glob("*/*"):
        assert path.read_bytes() == (folder / "together" / path.parent.name / path.name).read_bytes()
    yield line(
        "`run` on 200 small models, against 200 calls",
        medians,
        f"{medians[2]:.1f} times faster",
        "15",
        medians[2] >= 15,
    )


def sweep(folder: Path) -> Iterator[str]:
    import yaml

    model = yaml.safe_load(KAMEL.with_name("curved_ramp.yaml").read_text()) | {"parameters": {"R": 80, "depth": 1.9}}
    model["sections"]["box"]["depth"] = "depth"
    model["joints"] = {name: joint | {"radius": "R"} for name, joint in model["joints"].items()}
    path, outputs = saved(folder, "ramp", model), [folder / f"{name}.csv" for name in ("one", "two", "loop")]
    words = "--vary", "R=61:100:1", "--vary", "depth=1.5:2.7:0.05", "--case", "dead", "--response", "My@BC:0", "-o"
    one, two = (partial(command, SPACEBEAM, "sweep", path, *words, outputs[j - 1], "-j", j) for j in (1, 2))
    loop = partial(command, sys.executable, Path(__file__).with_name("bare_loop.py"), path, outputs[2])
    medians, _, _ = in_turn(one, loop, 3)
    assert difference(outputs[0], outputs[2], ("max",)) < 1e-9
    ratio = 1 / medians[2]
    yield line("Sweep of 1,000, against a Python loop", medians, f"{ratio:.2f} times as long", "1.3", ratio <= 1.3)
    medians, _, _ = in_turn(two, one, 3)
    assert outputs[0].read_bytes() == outputs[1].read_bytes()
    yield line(
        "That sweep with `-j 2`, against one", medians, f"{medians[2]:.2f} times faster", "1.7", medians[2] >= 1.7
    )


def reports(folder: Path) -> Iterator[str]:
    page = folder / "report.html"

    def timed(path: Path) -> float:
        start = time.perf_counter()
        command(SPACEBEAM, "report", path, "-o", page)
        return time.perf_counter() - start

    jobs = {
        f"`{name}`": (KAMEL.with_name(f"{name}.yaml"), 30)
        for name in ("curved_deck", "staged_viaduct", "monorail", "arch_footbridge")
    }
    jobs["a frame of 320 members"] = saved(folder, "building", structures.building(3, 8)), 8
    for name, (path, target) in jobs.items():
        seconds, size = statistics.median(timed(path) for _ in range(3)), page.stat().st_size / 1e6
        verdict = "met" if seconds < target else "MISSED"
        yield f"| Report of {name} | {seconds:.3g} s | | {size:.1f} MB | {target} s | {verdict} |"


_EXTREMES = "envelope --case strength --table extremes"
JOBS: dict[str, Callable[[Path], Iterator[str]]] = {
    "opensees": lambda _: against("OpenSees", 200, 10, 15, 10),
    "opensees-100": lambda _: against("OpenSees", 200, 100, 3, 20),
    "pynite": lambda _: against("Pynite", 60, 10, 3, 1000),
    "pycba": envelopes,
    "start-up": start_up,
    "scaling": scaling,
    "streaming": streaming,
    "batch": batch,
    "sweep": sweep,
    "small": small_job,
    "frame": frame,
    "modes": modes,
    "grillage": partial(
        against_release, "Grillage: envelope of forces", structures.grillage(), "envelope --case traffic", 5
    ),
    "grillage-extremes": partial(against_release, "Grillage: extremes", structures.grillage(), _EXTREMES, 10),
    "combinations": partial(against_release, "48 combinations of six lanes", structures.combined(), "envelope", 12),
    "rail": partial(against_release, "Cooper E80: extremes", structures.viaduct(5, "Cooper-E80"), _EXTREMES, 6),
    "roof": lambda folder: against_release(
        "Roof of 5,000 bars: extremes", structures.roof(), "solve --table extremes", 6, folder
    ),
    "viaduct": long_viaduct,
    "carriageway": carriageway,
    "reports": reports,
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        with tempfile.TemporaryDirectory() as scratch:
            print(*JOBS[sys.argv[2]](Path(scratch)), sep="\n", flush=True)
    else:
        print("| job | spacebeam | the other | result | target | |\n|---|---|---|---|---|---|", flush=True)
        # A process for each job, so that one job's memory does not count against the next.
        for job in sys.argv[1:] or JOBS:
            subprocess.run([sys.executable, __file__, "--one", job], check=True)
