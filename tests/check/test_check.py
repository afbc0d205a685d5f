"""check: sound tables pass, faulty ones are caught with their cause."""

import math
import random
import shlex
from fractions import Fraction

import definition
import pytest
from check_tables import (
    KNOTS, PLACES, RATIONAL, causes, check, table, true)
from knotary_cli import refusal, run, run_csv, run_json, write


def test_the_grades_lie_where_they_are_defined(tmp_path):
    # At x = 2^-10: r = S = 1 - 2^-10 + 2^10, M = 2^20, K = 16.
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2**20]}
    x, u = 2.0**-10, 2.0**-53
    r = 1 - x + 2**10
    for error, grade in [
        (0, "rounded"),
        (14 * u * r, "componentwise"),
        (19 * u * r, "normwise"),
        (15.9 * u * 2**20, "normwise"),
        (16.1 * u * 2**20, "inaccurate"),
        (0.99 * u**0.5 * 2**20, "inaccurate"),
        (1.01 * u**0.5 * 2**20, "wrong"),
    ]:
        status = int(grade in ("inaccurate", "wrong"))
        assert (
            check(tmp_path, line, f"{x.hex()},{(r + error).hex()}\n", status=status)["grade"]
            == grade
        )
    row = f"{x.hex()},{(r + 3 * math.ulp(r)).hex()}\n"
    assert check(tmp_path, line, row, "--max-ulp", 3)["largest_ulps"] == 3
    assert causes(check(tmp_path, line, row, "--max-ulp", 2.9, status=1)) == ["unexplained"]
    assert not check(tmp_path, line, row, "--require", "rounded", status=1)["pass"]


def test_the_scales_of_a_rational_spline_and_of_a_derivative(tmp_path):
    u = 2.0**-53
    # At 1/2: W = 2, r = -1, S = (4 + 2)/2 = 3, M = (6 + 3)/2 = 4.5, K = 32.
    arc = {"degree": 1, "knots": [0, 0, 1, 1], "points": [2, -2], "weights": [1, 3]}
    # The slope is -1/4; as a sum of absolute values, S = M = 11/4; K = 16.
    line = {"degree": 1, "knots": [0, 0, 4, 4], "points": [6, 5]}
    for spline, order, value, units, grade in [
        (arc, 0, -1, 94, "componentwise"),
        (arc, 0, -1, 98, "normwise"),
        (arc, 0, -1, 142, "normwise"),
        (arc, 0, -1, 146, "inaccurate"),
        (line, 1, -0.25, 43, "componentwise"),
        (line, 1, -0.25, 45, "inaccurate"),
    ]:
        row = f"0.5,{(value + units * u).hex()}\n"
        assert check(tmp_path, spline, row, "--derivative", order, status=None)["grade"] == grade


def test_no_false_alarm_at_a_zero(tmp_path):
    # (2s - 1)^3 (s - 1) in Bernstein form, around its triple root.
    hard = {"degree": 4, "knots": [0] * 5 + [1] * 5, "points": [1, -0.75, 0.5, -0.25, 0]}

    def de_casteljau(s):
        row = hard["points"]
        while len(row) > 1:
            row = [(1 - s) * a + s * b for a, b in zip(row, row[1:])]
        return row

    places = [0.5 + k * 1001 * 2.0**-53 for k in range(-40, 41)] + [
        0.5 + 1e-7 * k for k in range(9)
    ]
    report = check(tmp_path, hard, table(de_casteljau, places))
    assert report["pass"] and report["largest_ulps"] > 1e12


@pytest.mark.parametrize("seed", range(24))
def test_the_stable_schemes_always_pass(tmp_path, seed):
    """In both formats, on curves, surfaces, periods and signed weights, and beyond the domain."""
    surface, periodic = seed % 4 == 1, seed % 4 == 2
    spline = definition.random_spline(
        seed, [None, range(1, 999), [-2, 5, 7, 0, 11]][seed % 3], surface, periodic
    )
    rng = random.Random(seed)
    path = write(tmp_path, "spline.json", spline)
    at = ",".join(
        ":".join(str(rng.uniform(-25, 25)) for _ in range(1 + surface)) for _ in range(10)
    )
    arith = ["f64", "f32"][seed // 12]
    order = ":".join(str(rng.randint(0, 2)) for _ in range(1 + surface))
    options = ["--derivative", order, "--outside", "extend", "--arith", arith]
    for command, flags in [("eval", []), ("basis", ["--basis"])]:
        scheme = rng.choice(["cox-de-boor", "cox-de-boor-rho", "de-boor", "de-boor-tau"])
        rows = run(
            command, path, "--at", at, "--grid", 6, "--scheme", scheme, *options, status=None
        )
        if rows.returncode == 0:
            run("check", path, "-", *flags, *options, stdin=rows.stdout)
        else:
            assert "pole" in rows.stderr and seed % 3 == 2


def test_tables_of_a_basis(tmp_path):
    bare = {"degree": 3, "knots": KNOTS}
    rows = [
        [x, i, float(value)]
        for x in PLACES
        for i, value in enumerate(definition.basis(KNOTS, 3, Fraction(x)))
    ]

    def graded(status):
        text = "".join(f"{x!r},{i},{value!r}\n" for x, i, value in rows)
        return check(tmp_path, bare, text, "--basis", status=status)

    assert graded(0)["count"] == 8 * len(PLACES)
    rows[61 * 8 + 7][2] = 0.0
    rows[7][2] = 0.125
    assert {(f["cause"], f["i"], f["at"]) for f in graded(1)["failures"]} == {
        ("zero-at-right-end", 7, "3"),
        ("unexplained", 7, "0"),
    }
    assert "counted from 0" in refusal(
        "check", tmp_path / "spline.json", "-", "--basis", stdin="1,8,0\n"
    )


def test_the_worst_row_replays(tmp_path):
    path = write(tmp_path, "it's a spline.json", RATIONAL)
    rows = table(lambda x: [c + (x == PLACES[9]) for c in true(RATIONAL, x, 1)])
    (failure,) = run_json("check", path, "-", "--derivative", 1, stdin=rows, status=1)["failures"]
    expected = true(RATIONAL, PLACES[9], 1)
    assert (failure["line"], float(failure["expected"])) == (10, expected[failure["coordinate"]])
    assert list(map(float, run_csv(*shlex.split(failure["replay"])[1:])[0][1:])) == expected


def test_inputs_as_written(tmp_path):
    steep = {"degree": 1, "knots": ["1000.1"] * 2 + ["1000.2"] * 2, "points": [0, 1]}
    assert check(tmp_path, steep, "1000.13,0.3\n", "--inputs", "written")["grade"] == "rounded"
    assert not check(tmp_path, steep, "1000.13,0.3\n", status=1)["pass"]
    report = check(tmp_path, steep, "3000.4/3,0.5\n", "--inputs", "written", status=1)
    assert (report["failures"][0]["at"], report["failures"][0]["true"]) == (
        "15002/15",
        "0." + "3" * 21,
    )


def test_more_failures_than_fit_in_memory(tmp_path):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1], "weights": [1, 2]}
    places = [i / 20001 for i in range(1, 20001)]
    report = check(tmp_path, line, table(lambda x: [x if x < 0.95 else -x], places), status=1)
    assert [(f["cause"], f["count"]) for f in report["failures"]] == [
        ("weights-ignored", 19000),
        ("unexplained", 1000),
    ]


def test_a_pole_is_refused(tmp_path):
    spline = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2], "weights": [1, -1]}
    assert "pole" in refusal("check", write(tmp_path, "spline.json", spline), "-", stdin="0.5,1\n")
