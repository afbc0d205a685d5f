"""The tolerances for derivatives from both sides, and roundings that must not be guessed."""

import json
import random
from fractions import Fraction as F

import mpmath
import numpy
import pytest
from knotary_cli import ROOT, refusal, run, run_json, write

POINTS = [0.5, 2, -3]


def hyperbolic(m, rate, near, far, order):
    """A derivative of (cosh(rate near) - 1)/(cosh(rate (near + far)) - 1), without overflow."""
    other = m.expm1(-2 * rate * near)
    return (m.exp(-rate * far) * (-other if order % 2 else 2 + other)
            / m.expm1(-rate * (near + far)) ** 2 * rate ** order)


def trigonometric(m, rate, near, far, order):
    wave = (m.sin if order % 2 else m.cos)(rate * near) * (1 if order % 4 in (1, 2) else -1)
    return wave / (2 * m.sin(rate * (near + far) / 2) ** 2) * rate ** order


def derivative(m, number, case, x, order):
    """In the closed form that a careful program would use."""
    kind, rate, start, end = case
    rate, near, far = number(rate), number(x) - number(start), number(end) - number(x)
    if kind == "singular":  # the weights x^(-1/2) and 1 give sqrt(x/h)
        value = number(POINTS[1] - POINTS[0]) * m.sqrt(near / number(end))
        for k in range(order):
            value = value * number(0.5 - k) / near
        return value
    shape = hyperbolic if kind == "hyperbolic" else trigonometric
    return (number((POINTS[0] - POINTS[1]) * (-1) ** order) * shape(m, rate, far, near, order)
            + number(POINTS[2] - POINTS[1]) * shape(m, rate, near, far, order))


def spline_of(case):
    kind, rate, start, end = case
    if kind == "singular":
        return {"weight_functions": ["x^(-1/2)", 1], "knots": [0, 0, end, end],
                "points": POINTS[:2]}
    key = "tension" if kind == "hyperbolic" else "frequency"
    return {"weight_functions": {"space": kind, "degree": 2, key: rate},
            "knots": [start] * 3 + [end] * 3, "points": POINTS}


def failures(folder, spline, rows, *options):
    table = write(folder, "table", "".join(f"{x!r},{float(y)!r}\n" for x, y in rows))
    return run_json("check", "-", table, *options, stdin=spline, status=None)["failed"]


@pytest.mark.parametrize("inputs, number", [("f64", numpy.float64), ("f32", numpy.float32)])
@pytest.mark.parametrize("case, orders", [
    (("hyperbolic", 1, 0, 1), (1, 30)), (("hyperbolic", 50, 2, 3), (1, 2, 9)),
    (("hyperbolic", 1500, 0, 1), (1, 3)), (("hyperbolic", 3, 1, 1 + 2**-18), (2, 5)),
    (("trigonometric", 3, 0, 1), (1, 20)), (("singular", 0, 0, 2), (1, 3))])
def test_sound_derivatives_pass_and_spoiled_ones_fail(tmp_path, case, orders, inputs, number):
    source = random.Random(1)
    start, end = case[2:]
    places = [source.random() for _ in range(6)] + [0.97, 0.99, 0.48] + [
        2 ** -source.uniform(4, 24 if inputs == "f32" else 200) for _ in range(4)]
    at = [float(number(start + (end - start) * t)) for t in places]
    for order in orders:
        options = ["--derivative", order, "--inputs", inputs]
        with numpy.errstate(under="ignore"):
            rows = [(x, derivative(numpy, number, case, x, order)) for x in at]
        assert failures(tmp_path, spline_of(case), rows, *options) == 0
        with mpmath.workdps(60):
            good = [(x, y) for x, y in rows if abs(y) > 1e-18 and abs(
                float(y) / derivative(mpmath, mpmath.mpf, case, x, order) - 1) < 1e-5]
        spoiled = [(x, y * factor) for x, y in good for factor in (0, 0.7)]
        assert len(good) > 2
        assert failures(tmp_path, spline_of(case), spoiled, *options) == len(spoiled)


@pytest.mark.parametrize("seed", range(6))
def test_de_boor_is_sound_for_unit_weights_on_clustered_knots(tmp_path, seed):
    source = random.Random(seed)
    degree, order = 2 + seed, 1 + seed % 2
    knots = sorted(source.choice([-1, 1]) * 10 ** source.uniform(-9, 0)
                   for _ in range(2 * degree + 2))
    points = [source.uniform(-1, 1) for _ in range(degree + 1)]
    rows = []
    for t in (1e-9, 1e-4, 0.3, 0.8, 1 - 1e-4, 1 - 1e-9):
        x, c = knots[degree] + t * (knots[degree + 1] - knots[degree]), points[:]
        for level in range(1, degree + 1):
            for i in range(degree, level - 1, -1):
                width = knots[i + degree + 1 - level] - knots[i]
                alpha = (x - knots[i]) / width
                c[i] = ((degree + 1 - level) * (c[i] - c[i - 1]) / width if level <= order
                        else (1 - alpha) * c[i - 1] + alpha * c[i])
        rows.append((x, c[degree]))
    spline = {"weight_functions": [1] * (degree + 1), "knots": knots, "points": points}
    assert failures(tmp_path, spline, rows, "--derivative", order) == 0
    assert failures(tmp_path, spline, [(x, 1.3 * y) for x, y in rows], "--derivative", order) == 6


def test_a_million_fails_under_tension_even_for_a_constant(tmp_path):
    spline = {"weight_functions": {"space": "hyperbolic", "degree": 2, "tension": 50},
              "knots": [0, 0, 0, 1, 2, 3, 3, 3]}
    for points in ([0, 2, -3, 1, 0], [1] * 5):
        assert failures(tmp_path, {**spline, "points": points}, [(2.9, 1e6), (1.5, 1e-9)],
                        "--derivative", 1) == 2


def test_a_derivative_that_vanishes_by_cancellation_may_be_noise(tmp_path):
    spline = {"weight_functions": ["(1+x)^-2", "1+x"], "knots": [0, 0, 1, 1], "points": [1, 3]}
    assert failures(tmp_path, spline, [(0.3, 4e-16)], "--derivative", 2) == 0
    assert failures(tmp_path, spline, [(0.3, 1e-10)], "--derivative", 2) == 1


CUBIC = {"weight_functions": {"space": "hyperbolic", "degree": 3, "tension": 2},
         "knots": [0, 0, 0, 0, 1, 1, 1, 1]}


def inserted(spline, *options):
    made = json.loads(run("insert", "-", *options, stdin=spline).stdout, parse_float=str)
    return [F(x) for x in numpy.ravel(made["points"])]


@pytest.mark.parametrize("level, even", [("0.35", "0.4"), ("0.15", "0.2"), ("-0.25", "-0.2"),
                                         ("0.35" + "0" * 70 + "1", "0.4"),
                                         ("0.34" + "9" * 70, "0.3")])
def test_equal_points_round_once(level, even):
    assert set(inserted({**CUBIC, "points": [level] * 4}, "--knot", "0.3,0.5,0.5",
                        "--round", 1)) == {F(even)}


def test_kept_and_mirrored_points_round_once():
    points = inserted({**CUBIC, "points": ["0.15", "0.1", "0.6", "0.55"]}, "--knot", "0.5",
                      "--round", 1)
    assert points[::2] == [F("0.2"), F("0.4"), F("0.6")]
    circle = json.loads((ROOT / "examples/round.json").read_text())
    assert inserted(circle, "--bezier", "--round", 20).count(0) >= 4


def test_a_tiny_coordinate_is_not_taken_for_zero():
    steep = {"weight_functions": {"space": "hyperbolic", "degree": 2, "tension": 400},
             "knots": [0, 0, 0, 1, 1, 1], "points": [0, 0, 1]}
    middle = inserted(steep, "--knot", "0.5,0.5", "--round", 3)[2]
    assert middle == F(mpmath.nstr((mpmath.cosh(200) - 1) / (mpmath.cosh(400) - 1), 3))


def test_a_zero_without_proof_is_undecided():
    """The straight line x - 1/4, on knots that are symmetric about another place."""
    line = {**CUBIC, "knots": list(range(-3, 5)), "points": [F(4 * i - 5, 4) for i in range(4)]}
    options = ["--knot", "1/4,1/4,1/4"]
    assert "may be exactly 0" in refusal("insert", "-", *options, "--round", 5, stdin=line,
                                         status=3)
    assert 0 in inserted(line, *options, "--round", "f64")
