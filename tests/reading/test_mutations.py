"""Damaged sample files never give a traceback or a number that is not finite."""

import os
import random
import re

import pytest
from support import SAMPLES, cli

ROUNDS = int(os.environ.get("SPACEBEAM_MUTATIONS", "60"))
NUMBERS = [
    "0",
    "-1",
    "1e-30",
    "1e30",
    "1e-9",
    "1e9",
    "0.5",
    "3",
    "100",
    "360",
    "180",
    "1,5",
    ".nan",
    "50%",
    "100%",
    "2 ft",
]
ODDITIES = [
    "",
    "[]",
    "{}",
    "~",
    "all",
    "rigid",
    "[[]]",
    "*x",
    "&x",
    "true",
    "\t",
    ":",
    "- ",
    "é",
    '"',
    "<<",
    "!!binary",
]
COMMANDS = [
    ["solve"],
    ["solve", "--table", "deflections", "--table", "joint-moments"],
    ["influence"],
    ["influence", "--areas"],
    ["equations"],
    ["equations", "--method", "carry-over"],
    ["equations", "--method", "displacement"],
    ["envelope", "--table", "reactions"],
    ["check"],
]


def mutated(text, rng):
    lines = [line.partition("  #")[0] for line in text.splitlines() if line and not line.lstrip().startswith("#")]
    for _ in range(rng.choice([1, 1, 2, 3])):
        at, choice = rng.randrange(len(lines)), rng.random()
        tokens = list(
            re.finditer(r"(?<![\w@])-?[\d.]+(e-?\d+)?" if choice < 0.5 else r"[\w.%@-]+|\[[^\[\]]*\]", lines[at])
        )
        if choice > 0.88 or not tokens:
            lines[at : at + 1] = rng.choice([[], [lines[at]] * 2, [lines[at][: rng.randrange(len(lines[at]) + 1)]]])
            continue
        token = rng.choice(tokens)
        words = (
            NUMBERS
            if choice < 0.5
            else ODDITIES
            if choice < 0.65
            else re.findall(r"[\w%@]+", " ".join(lines[max(at - 3, 0) : at + 3]))
        )
        lines[at] = lines[at][: token.start()] + rng.choice(words) + lines[at][token.end() :]
    return "\n".join(lines)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_mutated_samples(saved, path):
    rng, statuses = random.Random(path.stem), set()
    for _ in range(ROUNDS):
        text, command = mutated(path.read_text(), rng), rng.choice(COMMANDS)
        done = cli(*command, saved(text))
        statuses.add(done.status)
        assert done.status in (0, 1, 2, 3), text
        assert done.status < 2 or done.err, text
        assert ".nan" in text or not re.search(r"\b(nan|inf)\b", done.out), text
    assert {0, 2} <= statuses
