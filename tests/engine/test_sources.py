"""The theses' examples, and some models of our own, against a separate solver and the printed figures."""

import csv
from collections import defaultdict

import numpy as np
import pytest
from support import ROOT, SAMPLES, analyse, asking, assert_close, cli

REFERENCE = ROOT / "tests" / "reference"
KAMEL = SAMPLES / "kamel_girder.yaml"


def rows_of(name, command):
    with (REFERENCE / f"{name}.csv").open() as stream:
        return [row for row in csv.DictReader(stream) if row["command"] == command]


def computed(name, command):
    """Our value for each row of the reference."""
    rows = rows_of(name, command)
    model = REFERENCE / f"{name}.yaml" if (REFERENCE / f"{name}.yaml").exists() else SAMPLES / f"{name}.yaml"
    options = [*asking(*dict.fromkeys(row["response"] for row in rows)), "--format", "csv"]
    if command == "equations":
        out = cli(command, model, "--format", "json").json
        names = out["redundants"]
        values = {("flexibility", a, b): v for a, row in zip(names, out["flexibility"]) for b, v in zip(names, row)}
        for key in ("load_terms", "values"):
            values |= {(case, a, key): v for case, row in out[key].items() for a, v in zip(names, row)}
    elif command in ("solve", "second-order"):
        options += [word for case in dict.fromkeys(row["case"] for row in rows) for word in ("--case", case)]
        table = cli("solve", model, *options, *["--second-order"] * (command != "solve")).rows
        values = {(row["case"], row["response"], ""): row["value"] for row in table}
    elif command in ("modes", "buckling"):
        table = cli(command, model, "--case", rows[0]["case"], "--count", len(rows), "--format", "csv").rows
        values = {(row["case"], rows[0]["response"], row["mode"]): row[rows[0]["response"]] for row in table}
    elif command == "envelope":
        table = cli(command, model, *options).rows
        values = {(row["case"], row["response"], key): row[key] for row in table for key in ("max", "min")}
    else:
        table = cli(command, model, *options, "--divisions", 20).rows
        values = {(*list(row.values())[:2], key): value for row in table for key, value in row.items()}
    return [(row, float(values[row["case"], row["response"], row["position"]])) for row in rows]


JOBS = [
    (path.stem, command)
    for path in sorted(REFERENCE.glob("*.csv"))
    for command in ("solve", "influence", "equations", "envelope", "modes", "buckling", "second-order")
    if rows_of(path.stem, command)
]


@pytest.mark.parametrize(("name", "command"), JOBS)
def test_exact_values(name, command, either_algebra):
    groups = defaultdict(list)
    for row, value in computed(name, command):
        kind = command != "equations" and {"u": 1, "r": 1, "B": 2, "s": 3, "p": 4}.get(row["response"][0])
        groups[row["case"], kind, row["position"] == "load_terms"].append((value, float(row["exact"])))
    # An envelope that was found by brute force says how close it is.
    tolerance = max(float(row.get("tolerance") or 1e-6) for row in rows_of(name, command))
    for pairs in groups.values():
        assert_close(*zip(*pairs), tolerance=tolerance)


def printed(name, command):
    return [(row, value, float(row["printed"])) for row, value in computed(name, command) if row["printed"]]


def test_all_of_kamels_printed_ordinates():
    errors = [abs(value - figure) * 100 for _, value, figure in printed("kamel_girder", "influence")]
    assert len(errors) == 234
    assert max(errors) <= 0.003


def test_kamels_axial_forces_follow_his_equation_4_57():
    # A span between two pins shares its axial load equally: 0.1 kip/ft along 40 ft.
    analysis = analyse(KAMEL)
    spans = ["1h", "hi", "ij", "jk", "kl"]
    assert_close(analysis.solve("dead").values([f"N@{span}:41%" for span in spans]), [0.1 * 40 * (0.41 - 0.5)] * 5)
    assert analysis.solve("eccentric").value("N@jk:41%") == 0


def test_kamels_layout():
    text = cli("influence", KAMEL).out
    assert (
        "Influence values for redundant moments, member 1h (x 10^2)\n\n"
        "                    .1       .2       .3       .4       .5       .6       .7       .8       .9   1.0\n"
        "------------- -------- -------- -------- -------- -------- -------- -------- -------- -------- -----\n"
        "M_hhz  Mn@h    -0.0325  -0.0629  -0.0895  -0.1102  -0.1229  -0.1259  -0.1170  -0.0944  -0.0561     0\n"
        "M_hix  T@hi:0  -0.2254  -0.4371  -0.6215  -0.7650  -0.8538  -0.8743  -0.8128  -0.6557  -0.3893     0\n"
    ) in text
    assert text.count("Influence values") == 6
    assert "hogging My are positive" in text


def matrices(table, key, columns):
    found = defaultdict(list)
    for row in cli("equations", KAMEL, "--table", table, "--format", "csv").rows:
        found[row[key]].append([float(row[column]) for column in columns])
    return found


TABLE_7_1 = {
    "1h": [[0, -1, 0], [0.9950, 0, -0.1], [0.1, 0, 0.9950]],
    "hi": [[0.3070, -0.9511, -0.0309], [0.9463, 0.3090, -0.0951], [0.1, 0, 0.9950]],
    "ij": [[0.5849, -0.8090, -0.0588], [0.8050, 0.5878, -0.0809], [0.1, 0, 0.9950]],
    "jk": [[0.8050, -0.5878, -0.0809], [0.5849, 0.8090, -0.0588], [0.1, 0, 0.9950]],
    "kl": [[0.9463, -0.3090, -0.0951], [0.3070, 0.9511, -0.0309], [0.1, 0, 0.9950]],
    "l2": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
}
TABLE_7_3 = {
    "h": [[0, 0.0158, 0.3070], [0.9950, 0.1000, 0.9463], [0.1, -0.9949, 0.1]],
    "i": [[0.3070, 0.0459, 0.5849], [0.9463, 0.0902, 0.8050], [0.1, -0.9949, 0.1]],
    "j": [[0.5849, 0.0716, 0.8050], [0.8050, 0.0716, 0.5849], [0.1, -0.9949, 0.1]],
    "k": [[0.8050, 0.0902, 0.9463], [0.5849, 0.0459, 0.3070], [0.1, -0.9949, 0.1]],
    "l": [[0.9463, 0, 1], [0.3070, 0.3097, 0], [0.1, -0.9508, 0]],
}


@pytest.mark.parametrize(
    ("table", "key", "columns", "expected", "transposed"),
    [
        ("transformations", "span", "xyz", TABLE_7_1, False),
        ("inverse-transformations", "span", "XYZ", TABLE_7_1, True),
        ("jointal", "joint", ("entering", "normal", "leaving"), TABLE_7_3, False),
        ("redundant-matrices", "joint", "XYZ", TABLE_7_3, True),
    ],
)
def test_kamels_tables_7_1_to_7_4(table, key, columns, expected, transposed):
    found = matrices(table, key, columns)
    assert list(found) == list(expected)
    for name, matrix in expected.items():
        np.testing.assert_allclose(found[name], np.transpose(matrix) if transposed else matrix, atol=0.001)


def test_kamels_seven_and_nine_moment_equations():
    out = cli("equations", KAMEL, "--format", "json").json
    assert out["redundants"] == ["Mn@h", "T@hi:0", "Mn@i", "T@ij:0", "Mn@j", "T@jk:0", "Mn@k", "T@kl:0", "Mn@l"]
    terms = dict(zip(out["redundants"], np.count_nonzero(out["flexibility"], axis=1)))
    # His nine-moment equation for span ij reaches the torsion in the end span, which is zero.
    assert (terms["Mn@j"], terms["T@ij:0"]) == (7, 8)


def test_mehtas_rotations_and_stiffness_matrix():
    errors = [abs(value - figure) for _, value, figure in printed("portal_frame_braced", "influence")]
    assert len(errors) == 24
    assert max(errors) <= 0.000101
    out = cli("equations", REFERENCE / "portal_frame_braced.yaml", "--method", "displacement", "--format", "json").json
    assert out["unknowns"] == ["ry@B", "ry@C"]
    assert_close(out["stiffness"], [[3 / 5, 1 / 6], [1 / 6, 3 / 5]], 1e-12)
    assert_close(out["load_vector"]["midspan"], [12 / 8, -12 / 8], 1e-12)


def test_sway_is_one_more_unknown():
    out = cli("equations", SAMPLES / "portal_frame.yaml", "--method", "displacement", "--format", "json").json
    sway, both = 24 / 15**3, -6 / 15**2
    assert out["unknowns"] == ["ux@B", "ry@B", "ry@C"]
    assert_close(out["stiffness"], [[sway, both, both], [both, 3 / 5, 1 / 6], [both, 1 / 6, 3 / 5]], 1e-12)


@pytest.mark.parametrize(("name", "tolerance"), [("hexagon_ring", 0.005), ("circular_beam", 0.002)])
def test_the_patels_printed_load_terms(name, tolerance):
    terms = [(value, figure) for row, value, figure in printed(name, "equations") if row["position"] == "load_terms"]
    assert len(terms) >= 6
    np.testing.assert_allclose(*zip(*terms), rtol=tolerance)
