"""Trigonometric spans of pi/frequency and more, and the critical length, against mpmath."""

import json
from decimal import Decimal
from fractions import Fraction as F
from functools import cache

import pytest
from knotary_cli import exact_values, refusal, run, run_csv, run_json, write
from mpmath import mp, mpf


@pytest.fixture(autouse=True)
def many_digits():
    with mp.workdps(120):
        yield


def real(x):
    return mpf(F(x).numerator) / F(x).denominator


def assert_rounded(cell, truth, digits):
    expected = 0 if abs(truth) < 1e-90 else mp.nstr(truth, digits)
    assert Decimal(cell) == Decimal(expected)


def monomials(degree, omega, y, order):
    """A derivative of 1, y, .., y^(degree-2), cos and sin."""
    turn = omega * y + order * mp.pi / 2
    return [*(mp.ff(k, order) * y**max(k - order, 0) for k in range(degree - 1)),
            omega**order * mp.cos(turn), omega**order * mp.sin(turn)]


class Basis:
    """On clamped knots: each function is the smooth spline on its knots, and together they sum to
    1. A function is held as its coefficients on each span, about the span's start."""

    def __init__(self, degree, omega, knots):
        self.degree, self.omega, self.knots = degree, omega, [F(t) for t in knots]
        self.functions = [self.solve(self.knots[i:i + degree + 2])
                          for i in range(len(knots) - degree - 1)]
        scales = {}
        for start in set(self.knots[:-degree - 1]):
            alive = [i for i, pieces in enumerate(self.functions) if start in pieces]
            matrix = mp.matrix([list(self.functions[i][start]) for i in alive]).T
            scales.update(zip(alive, mp.lu_solve(matrix, [1] + [0] * degree)))
        self.functions = [{start: [scales[i] * c for c in piece] for start, piece in pieces.items()}
                          for i, pieces in enumerate(self.functions)]

    def solve(self, knots):
        size, breaks = self.degree + 1, sorted(set(knots))

        def jump(k, order):
            row = [0] * (size * (len(breaks) - 1))
            for span, sign in ((k, 1), (k - 1, -1)):
                if 0 <= span < len(breaks) - 1:
                    terms = monomials(size - 1, self.omega, real(breaks[k] - breaks[span]), order)
                    row[span * size:(span + 1) * size] = [sign * term for term in terms]
            return row

        rows = [jump(k, d) for k, t in enumerate(breaks) for d in range(size - knots.count(t))]
        solution = list(mp.lu_solve([*rows, jump(0, size - knots.count(knots[0]))],
                                    [0] * len(rows) + [1]))
        return {t: solution[k * size:(k + 1) * size] for k, t in enumerate(breaks[:-1])}

    def at(self, x, order=0):
        start = max(t for t in self.knots if t <= F(x) and t < self.knots[-1])
        terms = monomials(self.degree, self.omega, real(F(x) - start), order)
        return [mp.fdot(pieces.get(start, []), terms) for pieces in self.functions]

    def areas(self):
        def integrals(start):
            h, omega = real(min(t for t in self.knots if t > start) - start), self.omega
            return [*(h**k / k for k in range(1, self.degree)),
                    mp.sin(omega * h) / omega, (1 - mp.cos(omega * h)) / omega]

        return [sum(mp.fdot(piece, integrals(start)) for start, piece in pieces.items())
                for pieces in self.functions]


def clamped(degree, breaks):
    return [breaks[0]] * degree + breaks + [breaks[-1]] * degree


def spline_on(degree, frequency, knots, **more):
    return {"weight_functions": {"space": "trigonometric", "degree": degree,
                                 "frequency": frequency}, "knots": knots, **more}


@cache
def case(degree, frequency, *breaks):
    """A curve whose coordinates are its basis, the oracle, and parameters."""
    knots = clamped(degree, [F(t) for t in breaks])
    count = len(knots) - degree - 1
    unit = [[int(i == j) for j in range(count)] for i in range(count)]
    ends = sorted(set(knots))
    at = ends + [a + (b - a) * t for a, b in zip(ends, ends[1:]) for t in (F(1, 999), F(5, 7))]
    oracle = Basis(degree, mp.pi if frequency == "pi" else real(frequency), knots)
    return spline_on(degree, frequency, knots, points=unit), oracle, at


# Spans of just pi and 2 pi, where lower degrees have no basis, are among them.
CASES = [(3, 1, 0, "6.28"), (3, "pi", 0, 1), (4, 2, -1, 2), (5, "pi", 0, 2),
         (6, 1, 0, "8.9868189158"), (9, 1, 100, "113.9"), (3, 1, 0, 1, 5, 6),
         (3, "pi", 0, 1, "1.5", "2.5", "2.5", "2.5", 4), (4, 1, 0, 4, 4, 4, "4.00001", 6),
         (5, 1, 0, 2, 7, 9), (3, 1, 0, 5, 5, 5, 5, 11)]


@pytest.mark.parametrize("number", range(len(CASES)))
def test_values_derivatives_and_areas_have_true_digits(number):
    spline, oracle, at = case(*CASES[number])
    for order in (0, 1 + number % 7):
        rows = run_csv("eval", "-", "--at", ",".join(map(str, at)), "--derivative", order,
                       "--round", "f64" if order else 40, stdin=spline)
        for x, row in zip(at, rows):
            for cell, truth in zip(row[1:], oracle.at(x, order), strict=True):
                if order:
                    assert float(cell) == (0 if abs(truth) < 1e-80 else float(truth))
                else:
                    assert_rounded(cell, truth, 40)
                    assert truth > -1e-90
    for (_, cell), truth in zip(run_csv("basis", "-", "--areas", stdin=spline), oracle.areas()):
        assert_rounded(cell, truth, 30)


@pytest.mark.parametrize("number, options, tolerance", [
    (0, ["--knot", "1,1,6"], 1e-28), (3, ["--subdivide", 2], 1e-28), (5, ["--knot", 101], 1e-28),
    (7, ["--bezier", "--round", 50], 1e-48), (9, ["--knot", "1,3,9", "--arith", "f64"], 1e-14)])
def test_insertion_keeps_the_function(number, options, tolerance):
    spline, oracle, at = case(*CASES[number])
    finer = json.loads(run("insert", "-", *options, stdin=spline).stdout, parse_float=str)
    assert len(finer["knots"]) > len(spline["knots"])
    for x, row in zip(at, exact_values(finer, at, "--arith", "mpfr:250")):
        assert max(abs(real(a) - b) for a, b in zip(row, oracle.at(x))) < tolerance


def test_floats_and_balls_come_near_the_truth():
    spline, oracle, _ = case(*CASES[9])
    for arith, tolerance in (("f32", 1e-7), ("f64", 1e-16), ("ball:64", 1e-17)):
        cells = run_csv("eval", "-", "--at", 3, "--arith", arith, stdin=spline)[0][1:]
        for cell, truth in zip(cells, oracle.at(3)):
            middle, _, radius = cell.strip("[]").partition("+/-")
            assert abs(real(middle.strip() or 0) - truth) <= float(radius or tolerance) <= tolerance
    assert "not rational" in refusal("eval", "-", "--at", 3, "--arith", "exact", stdin=spline)
    assert "no lower levels" in refusal("eval", "-", "--at", 3, "--tableau", stdin=spline)


@pytest.mark.parametrize("order", [0, 1, 4])
def test_check_passes_sound_doubles_and_no_others(tmp_path, order):
    spline, oracle, _ = case(*CASES[6])
    points = [1, -2, 0, 3, 1, 5]
    spline = {**spline, "points": points}
    for status, slip in ((0, 0), (1, 1e-11)):
        rows = [(x, sum(c * float(v) for c, v in zip(points, oracle.at(x, order))) + slip)
                for x in (i * 0.375 for i in range(17))]
        table = write(tmp_path, "table", "".join(f"{x} {y!r}\n" for x, y in rows))
        report = run_json("check", "-", table, "--derivative", order, stdin=spline, status=status)
        assert report["pass"] == (status == 0)


def test_uniform_long_spans_have_a_positive_basis_that_a_knot_can_spoil():
    spline = spline_on(3, 4, [0, 1, 2, 3], periodic=True, points=[1, 0, 0])
    edge = (4 - mp.sin(4)) / (8 * (1 - mp.cos(4)))
    cells = [row[1] for row in run_csv("eval", "-", "--at", "0,1,2", stdin=spline)]
    for cell, truth in zip(cells, [1 - 2 * edge, edge, edge]):
        assert_rounded(cell, truth, 30)
    assert "after the insertion" in refusal("insert", "-", "--knot", "0.1", stdin=spline)


@pytest.mark.parametrize("degree, breaks", [(3, [0, 4, 8]), (3, [0, 3, "6.2832"]),
                                            (5, [0, 6, 12]), (4, [0, 1, 6, 11, 12])])
def test_a_function_that_is_negative_is_refused_with_the_place(degree, breaks):
    spline, oracle, _ = case(degree, 1, *breaks)
    message = refusal("eval", "-", "--at", 0, stdin=spline)
    place = F(message.split("is negative near x = ")[1].split(". ")[0])
    near = [x for x in (place - F(1, 1000), place + F(1, 1000)) if 0 < x < F(breaks[-1])]
    assert min(value for x in near for value in oracle.at(x)) < -1e-50


def test_the_border_between_positive_and_not():
    # Two spans of a cubic have a positive basis while they are shorter than 2 pi together.
    tiny = F(1, 10**200)
    for end, words in ((2 - tiny, None), (2, "is degenerate"), (2 + tiny, "is negative")):
        spline = spline_on(3, "pi", clamped(3, [0, F(3, 2), end]))
        result = run("basis", "-", "--at", 1, stdin=spline, status=2 if words else 0)
        assert (words or "") in result.stderr
    assert "is degenerate" in refusal("basis", "-", "--at", 3,
                                      stdin=spline_on(3, "pi", list(range(8))))


@cache
def bessel_length(degree):
    if degree == 2:
        return +mp.pi
    order = mpf((degree + 1) // 2) - 1.5
    with mp.workdps(15):
        rough = mp.besseljzero(order, 1)
    return 2 * mp.findroot(lambda x: mp.besselj(order, x), rough)


def critical_length(degree, *options):
    return run_json("critical-length", "--space", "trigonometric", "--degree", degree,
                    *options)["critical_length"]


@pytest.mark.parametrize("degree", [2, 3, 6, 7, 10, 41])
def test_the_critical_length_is_twice_a_zero_of_a_bessel_function(degree):
    assert_rounded(critical_length(degree, "--round", 100), bessel_length(degree), 100)


@pytest.mark.parametrize("degree", range(2, 9))
def test_the_critical_length_is_the_first_zero_of_the_wronskians(degree):
    def wronskians(h):
        """Of h^p/p! - h^(p+2)/(p+2)! + ..., for p = degree - 1."""
        jet = [h**p / mp.factorial(p) * mp.hyp1f2(1, mpf(p + 1) / 2, mpf(p + 2) / 2, -h * h / 4)
               for p in range(degree - 1, -1, -1)]
        return [(-1)**(k // 2) * mp.det([jet[i:i + k] for i in range(k)])
                for k in range(1, degree // 2 + 1)]

    length = mpf(critical_length(degree, "--round", 50))
    assert all(w > 0 for i in range(1, 13) for w in wronskians(length * i / mpf("12.00001")))
    assert abs(wronskians(length)[-1]) < 1e-40
    # The closed form that shows the last Wronskian to vanish first.
    half = mpf(degree) / 2
    for k, (near, far) in enumerate(zip(wronskians(mpf(1)), wronskians(mpf(3))), 1):
        forms = [mp.hyp2f3(k, degree - k, degree - 1, half, half + 0.5, -h * h / 4) for h in (1, 3)]
        assert abs(far / near / 3**(k * (degree - k)) - forms[1] / forms[0]) < 1e-80


@pytest.mark.parametrize("degree", [3, 5, 8])
def test_a_span_is_taken_up_to_the_critical_length(degree):
    below = F(int(bessel_length(degree) * 10**100), 10**100)
    run("basis", "-", "--at", 1, stdin=spline_on(degree, 2, clamped(degree, [0, below / 2])))
    message = refusal("basis", "-", "--at", 1, stdin=spline_on(
        degree, 2, clamped(degree, [0, (below + F(1, 10**100)) / 2])))
    assert "too long" in message and mp.nstr(bessel_length(degree) / 2, 15) in message


def test_a_span_of_just_the_critical_length_is_refused():
    assert "= 2, the critical length" in refusal("basis", "-", "--at", 1,
                                                 stdin=spline_on(4, "pi", clamped(4, [0, 2])))


def test_other_spaces_and_bad_requests():
    assert run("critical-length", "--space", "trigonometric", "--degree", 2, "--round",
               "f64").stdout == "3.141592653589793\n"
    assert "no finite" in run("critical-length", "--space", "hyperbolic", "--degree", 3).stdout
    for options, words in ((["--degree", 3], "give the space"),
                           (["--space", "trigonometric", "--degree", 1], "--degree"),
                           (["--space", "trigonometrik", "--degree", 3], "trigonometric")):
        assert words in refusal("critical-length", *options)
