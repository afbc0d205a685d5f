"""Poles against SymPy, tight certificates against SymPy, and splits in OpenCASCADE."""

import random
import subprocess
from collections import Counter
from fractions import Fraction as F
from pathlib import Path

import pytest
import sympy

from knotary_cli import exact_values, run_json
from split_oracle import TIGHT, function, positive_denominator, times

X = sympy.Symbol("x")
OCCT = Path("/usr/include/opencascade")


def polynomial(coefficients):
    return sympy.Poly([sympy.Rational(str(c)) for c in reversed(coefficients)], X)


@pytest.mark.parametrize("seed", range(25))
def test_poles_agree_with_sympy(seed):
    source = random.Random(seed)
    factors = [[source.randint(-9, 9) for _ in range(source.randint(1, 4))] + [source.randint(1, 9)]
               for _ in range(4)]
    denominator = times(*factors, factors[0])
    result = run_json("split", "-", stdin=function(denominator, [[1]], (-1, 1)), status=None)
    expected = [(root, times_found) for root, times_found
                in polynomial(denominator).real_roots(multiple=False, radicals=False)
                if -1 <= root <= 1]
    poles = result.get("poles", [])
    assert len(poles) == len(expected) == polynomial(denominator).sqf_part().count_roots(-1, 1)
    for pole, (root, multiplicity) in zip(poles, expected):
        assert pole["multiplicity"] == multiplicity
        assert polynomial(pole["minimal_polynomial"]).as_expr() == sympy.minimal_polynomial(root, X)
        assert sympy.Rational(pole["interval"][0]) <= root <= sympy.Rational(pole["interval"][1])


def end_of(interval, side):
    exactly = interval.get(side + "_exactly")
    if exactly is None:
        return sympy.Rational(interval[side])
    lower, upper = map(sympy.Rational, exactly["interval"])
    root, = (r for r in polynomial(exactly["minimal_polynomial"]).real_roots() if lower < r < upper)
    return root


@pytest.mark.parametrize("denominator, interval, inner", TIGHT)
def test_each_interval_of_a_tight_certificate_has_a_zero_weight(denominator, interval, inner):
    n = len(denominator) - 1
    result = run_json("split", "-", stdin=function(denominator, interval=interval))
    assert len(result["certificate"]) == len(inner) + 1
    for one in result["certificate"]:
        a, b = end_of(one, "from"), end_of(one, "to")
        # The coefficient of x^j here is C(n, j) times weight j.
        form = sum(c * (a + b * X)**k * (1 + X)**(n - k) for k, c in enumerate(denominator))
        assert min(sympy.expand(form).coeff(X, j) for j in range(n + 1)) == 0


@pytest.fixture(scope="module")
def occt(tmp_path_factory):
    if not OCCT.is_dir():
        pytest.skip("needs libocct-modeling-data-dev")
    program = tmp_path_factory.mktemp("occt") / "occt_curve"
    source = Path(__file__).with_name("occt_curve.cpp")
    subprocess.run(["c++", "-isystem", OCCT, source, "-o", program,
                    "-lTKG3d", "-lTKMath", "-lTKernel"], check=True)

    def points(spline, parameters):
        knots = Counter(map(F, spline["knots"]))
        words = [spline["degree"], len(knots)]
        for knot, multiplicity in knots.items():
            words += [float(knot), multiplicity]
        words.append(len(spline["weights"]))
        for point, weight in zip(spline["points"], spline["weights"]):
            words += [float(F(number)) for number in (*point, weight)]
        return subprocess.run([program], input=" ".join(map(str, words + parameters)), text=True,
                              check=True, capture_output=True).stdout.splitlines()
    return points


CURVES = [
    {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[1, 0, 0], [0, 1, 0], [-1, 0, 0]],
     "weights": [1, 0, 1]},
    {"degree": 3, "knots": [0, 0, 0, 0, "1/3", "1/2", 1, 1, 1, 1],
     "points": [[k, k * k % 5, 7 - k] for k in range(6)], "weights": [2, "-1/2", 3, 0, "-1/4", 2]},
    function(positive_denominator(random.Random(3), 9, 3), [[0, 1], [1], [0, 0, 0, 1]]),
]


@pytest.mark.parametrize("given", CURVES)
@pytest.mark.parametrize("method", ["fewest", "paper", "monotone"])
def test_opencascade_refuses_the_input_and_accepts_the_output(occt, given, method):
    parameters = [k / 64 for k in range(65)]
    as_spline = run_json("split", "-", "--at", "0", stdin=given, status=1)["spline"]
    refusal, = occt(given if "knots" in given else as_spline, parameters)
    assert refusal.startswith("refused") and "eight" in refusal
    result = run_json("split", "-", "--method", method, "--round", "f64", stdin=given)
    lines = occt(result["spline"], parameters)
    assert len(lines) == len(parameters)
    for line, truth in zip(lines, exact_values(given, parameters)):
        size = float(max(map(abs, truth)))
        assert list(map(float, line.split())) == pytest.approx(truth, abs=1e-13 * size, rel=0)
