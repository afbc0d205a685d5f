"""`vectors` against the defining formulas, in fractions."""

import json
import struct
import sys
from fractions import Fraction
from functools import lru_cache
from math import comb

import pytest

from knotary_cli import ROOT, refusal, run, run_csv, run_json

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


def basis_row(p, knots, x, order, left):
    """Every basis function's derivative, by the two recursions that define them."""
    t = [Fraction(knot) for knot in knots]
    count = len(t) - p - 1
    left = x == t[count] or (left and x != t[p])

    @lru_cache(maxsize=None)
    def basis(i, degree, k):
        if degree == 0:
            return Fraction(k == 0 and (t[i] < x <= t[i + 1] if left else t[i] <= x < t[i + 1]))
        factors = (degree, -degree) if k > 0 else (x - t[i], t[i + degree + 1] - x)
        return sum(factor * basis(j, degree - 1, max(k - 1, 0)) / (t[j + degree] - t[j])
                   for j, factor in zip((i, i + 1), factors) if t[j + degree] > t[j])

    return [basis(i, p, order) for i in range(count)]


def true_value(case, at, left=False):
    if "surface" not in case["flags"]:
        weights = {"weights": [[w] for w in case["weights"]]} if "weights" in case else {}
        case = {"degree": [case["degree"], 0], "knots": [case["knots"], [0, 1]], **weights,
                "points": [[p] for p in case["points"]], "derivative": [case["derivative"], 0]}
        at = [at, 0]
    points = [[*map(Fraction, point), 1] for row in case["points"] for point in row]
    weights = [Fraction(w) for row in case.get("weights", []) for w in row] or [1] * len(points)

    @lru_cache(maxsize=None)
    def homogeneous(*orders):
        u, v = (basis_row(p, t, Fraction(x), k, left)
                for p, t, x, k in zip(case["degree"], case["knots"], at, orders))
        products = [a * b for a in u for b in v]
        return [sum(n * w * c for n, w, c in zip(products, weights, column))
                for column in zip(*points)]

    def quotient(k, m, c):
        rest = sum(comb(k, i) * comb(m, j) * homogeneous(i, j)[-1] * quotient(k - i, m - j, c)
                   for i in range(k + 1) for j in range(m + 1) if i + j > 0 and "weights" in case)
        return (homogeneous(k, m)[c] - rest) / homogeneous(0, 0)[-1]

    return [quotient(*case["derivative"], c) for c in range(len(points[0]) - 1)]


@pytest.fixture(scope="module")
def vectors():
    return run_json("vectors", "--surfaces", "--cases", 34, "--parameters", 5)


def test_values_are_exact_and_correctly_rounded(vectors):
    lefts = 0
    for case in vectors["cases"]:
        assert len(case["at"]) == len(case["values"]) == 5
        for at, value in zip(case["at"], case["values"]):
            exact = true_value(case, at)
            assert list(map(Fraction, value["exact"])) == exact, case["family"]
            assert list(map(float, value["rounded"])) == list(map(float, exact))
            if "at-knot" in value["flags"]:
                assert list(map(Fraction, value.get("left", value)["exact"])) == true_value(
                    case, at, left=True)
                lefts += "left" in value
    assert lefts > 0


def test_flags_say_what_a_case_holds(vectors):
    for case in vectors["cases"]:
        if "surface" in case["flags"]:
            continue
        t, p = case["knots"], case["degree"]
        start, end = t[p], t[-p - 1]
        assert ("rational" in case["flags"]) == ("weights" in case)
        assert ("unclamped" in case["flags"]) == (t[0] < start or end < t[-1])
        assert ("jump" in case["flags"]) == any(t.count(x) > p for x in t if start < x < end)
        for x, value in zip(case["at"], case["values"]):
            assert ("right-end" in value["flags"]) == (x == end)
            assert ("at-knot" in value["flags"]) == (x in t and start < x < end)


def test_the_tolerance_is_the_normwise_bound():
    for case in run_json("vectors", "--family", "plain", "--cases", 5)["cases"]:
        t, p = case["knots"], case["degree"]
        for x, value in zip(case["at"], case["values"]):
            span = max(i for i in range(len(case["points"])) if t[i] <= x)
            largest = max(abs(point[0]) for point in case["points"][span - p:span + 1])
            assert 1 <= value["tolerance"][0] / (8 * (p + 1) * 2.0 ** -53 * largest) <= 1.1


def test_single_precision_vectors_hold_floats():
    for case in run_json("vectors", "--inputs", "f32", "--cases", 31)["cases"]:
        numbers = case["knots"] + case["at"] + [v["rounded"][0] for v in case["values"]]
        assert all(struct.unpack("f", struct.pack("f", x))[0] == x for x in numbers)


def test_the_csv_holds_the_same_values():
    options = ["--family", "rational", "--cases", 2]
    cases = run_json("vectors", *options)["cases"]
    assert [row[-1] for row in run_csv("vectors", *options)] == [
        exact for case in cases for value in case["values"] for exact in value["exact"]]


def test_a_case_depends_on_its_seed_family_and_round_alone(vectors):
    [alone] = run_json("vectors", "--family", "jumps", "--cases", 1, "--parameters", 5)["cases"]
    assert alone | {"index": 5} == vectors["cases"][5]
    assert run("vectors", "--cases", 14, "--threads", 3).stdout == run(
        "vectors", "--cases", 14).stdout


def test_vectors_replay_in_an_audit(vectors):
    adapter = [sys.executable, ROOT / "examples/adapters/de_boor.py"]
    report = run_json("audit", "--replay", "-", "--", *adapter, stdin=json.dumps(vectors))
    assert report["pass"] and report["cases"] == 34


def test_the_manual_lists_every_family():
    manual = (ROOT / "docs/auditing.md").read_text()
    for name, _, summary in run_csv("vectors", "--list"):
        assert f"| `{name}` | {summary} |" in manual


def test_forms_that_cannot_hold_the_cases_are_refused():
    assert "curves only" in refusal("vectors", "--surfaces", "--format", "csv")
    assert "JSON" in refusal("vectors", "--format", "latex")
