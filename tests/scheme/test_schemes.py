"""Schemes in floating point, against their published text run in Python, and against fractions."""

import random
from bisect import bisect_right
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import comb, prod

import definition
import pytest
from knotary_cli import refusal, run_csv

# The precision, and the exponent of the least normal number.
FORMATS = {"f64": (53, -1022), "f32": (24, -126), "f16": (11, -14), "bf16": (8, -126),
           "mpfr:70": (70, -10**6)}
FOLDS = {"compensated-de-boor": 2, "compensated-de-boor-3": 3, "compensated-de-boor-4": 4}
OTHERS = ["mpfr:70", "bf16", "f32"]


@lru_cache(maxsize=None)
def power_of_two(exponent):
    return Fraction(2)**exponent


def rounder(arith):
    bits, least = FORMATS[arith]

    def fl(x):
        x = Fraction(x)
        if arith == "f64" or x == 0:
            return Fraction(float(x))
        exponent = x.numerator.bit_length() - x.denominator.bit_length()
        exponent -= abs(x) < power_of_two(exponent)
        step = power_of_two(max(exponent, least) - bits + 1)
        return round(x / step) * step
    return fl


def computed(spline, places, scheme, arith, *options, command="eval"):
    """Each row's numbers. What is printed reads back to them."""
    rows = run_csv(command, "-", "--at", ",".join(map(str, places)), "--scheme", scheme,
                   "--arith", arith, *options, stdin=spline)
    return [rounder(arith)(row[-1]) for row in rows]


def bezier(points, start=0, end=1):
    return {"degree": len(points) - 1, "knots": [start] * len(points) + [end] * len(points),
            "points": [[c] for c in points]}


def drawn(arith, degree):
    """A scalar curve of numbers of the arithmetic, and parameters with their spans."""
    rng, fl = random.Random(degree), rounder(arith)
    knots = sorted(fl(Fraction(rng.randint(-999, 999), 333)) for _ in range(2 * degree + 4))
    knots = sorted(knots + knots[degree + 1:degree + 2])
    points = [fl(Fraction(rng.randint(-999, 999), 777)) for _ in range(degree + 4)]
    start, end = knots[degree], knots[degree + 4]
    places = [fl(start + (end - start) * Fraction(k, 17)) for k in range(17)] + [knots[degree + 1]]
    places = [x for x in places if x < end]
    spline = {"degree": degree, "knots": knots, "points": [[c] for c in points]}
    return spline, points, {x: bisect_right(knots, x) - 1 for x in places}


def basis_funs(i, u, p, U, fl):
    """Algorithm A2.2, in the book's letters."""
    N, left, right = [1] + [None] * p, {}, {}
    for j in range(1, p + 1):
        left[j] = fl(u - U[i + 1 - j])
        right[j] = fl(U[i + j] - u)
        saved = 0
        for r in range(j):
            temp = fl(N[r] / fl(right[r + 1] + left[j - r]))
            N[r] = fl(saved + fl(right[r + 1] * temp))
            saved = fl(left[j - r] * temp)
        N[j] = saved
    return N


@pytest.mark.parametrize("degree", [2, 7])
@pytest.mark.parametrize("arith", FORMATS)
def test_bsplvb_is_a2_2_bit_for_bit(arith, degree):
    spline, _, spans = drawn(arith, degree)
    expected = [value for x, i in spans.items()
                for value in basis_funs(i, x, degree, spline["knots"], rounder(arith))]
    assert computed(spline, spans, "bsplvb", arith, command="basis") == expected
    assert computed(spline, spans, "cox-de-boor", arith, command="basis") != expected


def test_bsplvb_breaks_down_where_its_distances_cancel():
    assert "bsplvb in f64 breaks down" in refusal(
        "eval", "-", "--at", "1e20", "--outside", "extend", "--scheme", "bsplvb", "--arith", "f64",
        stdin=bezier([0, 1]))


@pytest.mark.parametrize("arith", FORMATS)
def test_de_boor_fma_fuses_one_product_with_the_sum(arith):
    (spline, points, spans), fl, p = drawn(arith, 4), rounder(arith), 4
    t = spline["knots"]

    def value(x, span):
        c = dict(enumerate(points))
        for j in range(1, p + 1):
            ends = {i: (t[i], t[i + p + 1 - j]) for i in range(span - p + j, span + 1)}
            c = {i: fl(fl(fl(x - a) / fl(b - a)) * c[i] + fl(fl(fl(b - x) / fl(b - a)) * c[i - 1]))
                 for i, (a, b) in ends.items()}
        return c[span]

    expected = [value(*place) for place in spans.items()]
    assert computed(spline, spans, "de-boor-fma", arith) == expected
    assert computed(spline, spans, "de-boor", arith) != expected


@pytest.mark.parametrize("arith", ["f32", "bf16"])
@pytest.mark.parametrize("odd", [1, 3])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_fused_operation_rounds_once(arith, odd, sign):
    """3/4 of the second point is a tie. The first breaks it, by less than a double would keep."""
    fl, ulp = rounder(arith), Fraction(2)**(1 - FORMATS[arith][0])
    points = [sign * Fraction(2)**-100, 1 + odd * ulp]
    tie = points[1] * 3 / 4
    assert fl(tie + points[0]) != fl(tie - points[0])
    assert computed(bezier(points), ["3/4"], "de-boor-fma", arith) == [fl(tie + points[0] / 4)]


def de_casteljau_k(points, s, K, fl):
    """Hermes's Algorithm 4.2. Each error is found in fractions, by no floating-point trick."""
    def kept(x, errors):
        rounded = fl(x)
        errors.append(x - rounded)
        return rounded

    r = fl(1 - s)
    rho = 1 - s - r
    row = [[b] + [0] * (K - 1) for b in points]
    while len(row) > 1:
        above, row = row, []
        for a, b in zip(above, above[1:]):
            e = []
            new = [kept(kept(r * a[0], e) + kept(s * b[0], e), e)]
            for F in range(1, K):
                total, eta = e[0], []
                for term in e[1:]:
                    total = kept(total + term, eta)
                for term in (rho * a[F - 1], s * b[F], r * a[F]):
                    total = kept(total + kept(term, eta), eta)
                new.append(total)
                e = eta
            row.append(new)
    parts = row[0]
    for _ in range(K - 1):
        total, lost = parts[0], []
        for part in parts[1:]:
            total = kept(total + part, lost)
        parts = lost + [total]
    total = 0
    for part in parts:
        total = fl(total + part)
    return total


@pytest.mark.parametrize("scheme, arith", [*product(FOLDS, ["f64"]), *zip(FOLDS, OTHERS)])
def test_on_a_bezier_span_compensation_is_hermes_s_bit_for_bit(scheme, arith):
    """Beside the root of (4s - 1)^5, where 1 - s is rounded and the last correction matters."""
    fl, bits = rounder(arith), FORMATS[arith][0]
    points = [-(-3)**j for j in range(6)]
    places = [fl(Fraction(1, 4) + Fraction(k, 7) / 2**(bits * k // 11)) for k in range(1, 12)]
    places = [min(s, 1) for s in places]
    assert computed(bezier(points), places, scheme, arith) == [
        de_casteljau_k(points, s, FOLDS[scheme], fl) for s in places]


def marsden(knots, degree, root):
    """The coefficients of (root - x)^degree."""
    return [prod(root - t for t in knots[i + 1:i + degree + 1])
            for i in range(len(knots) - degree - 1)]


# Short enough that Marsden's coefficients are doubles. No ratio of them is, and x - t is rounded.
KNOTS = [Fraction(t, 8) for t in (-43, -31, -22, -22, -13, -6, 7, 12, 18, 29, 29, 37, 47)]
ROOT = Fraction(1, 8)
NEAR = [Fraction(float(ROOT) + (-1.37)**-k) for k in range(2, 118, 3)]
POWER = marsden(KNOTS, 5, ROOT)


def assert_as_in_k_times_the_precision(got, true, scales, K, least_condition):
    u = Fraction(2)**-53
    for value, exact, scale in zip(got, true, scales, strict=True):
        assert abs(value - exact) <= u * abs(exact) * (1 + 8 * u) + 4**K * u**K * scale
    assert max(scale / abs(exact) for exact, scale in zip(true, scales)) > least_condition


@pytest.mark.parametrize("scheme", FOLDS)
def test_compensation_holds_on_general_knots(scheme):
    """The error is u until the condition nears u^(1 - K), and one correction fewer will not do."""
    K, spline = FOLDS[scheme], {"degree": 5, "knots": KNOTS, "points": [[c] for c in POWER]}
    true = [(ROOT - x)**5 for x in NEAR]
    scales = [sum(abs(c) * n for c, n in zip(POWER, definition.basis(KNOTS, 5, x))) for x in NEAR]
    assert_as_in_k_times_the_precision(computed(spline, NEAR, scheme, "f64"), true, scales, K,
                                       2**(53 * K))
    fewer = computed(spline, NEAR, ["de-boor", *FOLDS][K - 2], "f64")
    with pytest.raises(AssertionError):
        assert_as_in_k_times_the_precision(fewer, true, scales, K, 0)


def variants():
    """Splines with a multiple root along u at ROOT, and the orders of a derivative."""
    curve = {"degree": 5, "knots": KNOTS, "points": [[c] for c in POWER]}
    yield curve, (2, 0)
    # Each product of a weight and a point needs more than 53 bits, and is `factor` times POWER's.
    long = [2**27 + 1, 2**26 + 3, 2**25 - 5]
    short = [Fraction(t, 2) for t in (-9, -5, -3, -2, 1, 2, 4, 7)]
    weights = [long[i % 2] * Fraction(2)**(i % 3) for i in range(4)]
    rational = {"degree": 3, "knots": short, "weights": [w * long[2] / 2**52 for w in weights],
                "points": [[c * long[0] * long[1] / w / 2**27]
                           for c, w in zip(marsden(short, 3, ROOT), weights)]}
    yield rational, (0, 0)
    yield rational, (2, 0)
    # The root is along v, so the values along u must pass on their corrections.
    surface = {"degree": [1, 5], "knots": [[0, 0, 3, 3], KNOTS],
               "points": [[[c * factor] for c in POWER] for factor in (3, 7)]}
    yield surface, (0, 0)
    yield surface, (1, 1)


@pytest.mark.parametrize("spline, order", variants())
@pytest.mark.parametrize("scheme", FOLDS)
def test_derivatives_weights_and_surfaces_are_compensated_too(scheme, spline, order):
    surface = isinstance(spline["degree"], list)
    near = NEAR[1::3]
    places = [(Fraction(0.7), x) if surface else (x,) for x in near]
    true = [definition.value(spline, at, order)[0] for at in places]
    options = ["--derivative", ":".join(map(str, order[:1 + surface]))]
    words = [":".join(map(str, at)) for at in places]
    scales = [100] * len(true)  # above every coefficient that matters
    assert_as_in_k_times_the_precision(computed(spline, words, scheme, "f64", *options), true,
                                       scales, FOLDS[scheme], 2**53)


def test_compensation_survives_a_denominator_that_cancels():
    """The weights are those of (1 - 4x/7)^3, so the plain denominator is all noise."""
    spline = {**bezier([1, 2, 5, 3], 0, 7), "weights": [1, -3, 9, -27]}
    x = Fraction(7 / 4 - 1e-8)
    [got] = computed(spline, [x], "compensated-de-boor-3", "f64")
    assert got == rounder("f64")(definition.value(spline, (x,))[0])


def test_the_error_of_a_sum_with_the_largest_number_is_found():
    """Knuth's TwoSum overflows on -48 + 65504 in binary16, though the sum does not."""
    assert computed(bezier([1, 2], -65504, -48), [-48], "compensated-de-boor", "f16") == [2]


def tableau(spline, x, *options):
    rows = run_csv("eval", "-", "--at", x, "--tableau", *options, stdin=spline)
    return {(name, int(level), int(i)): value for _, _, name, level, i, _, value in rows}


def test_every_correction_is_0_in_exact_arithmetic():
    entries = tableau(bezier(["1/3", "2/7", 5], -1, 2), "1/7", "--scheme", "compensated-de-boor-4")
    assert [value for key, value in entries.items() if key[0][0] == "e"] == ["0"] * 18


def test_horner_runs_on_the_powers_of_the_span_s_own_parameter():
    spline, x = {"degree": 5, "knots": KNOTS, "points": [[c] for c in POWER]}, Fraction(0.3)
    start, length, fl = KNOTS[5], KNOTS[6] - KNOTS[5], rounder("f64")
    exact = tableau(spline, x, "--scheme", "horner")
    assert [Fraction(exact["H", 0, k]) for k in range(6)] == [
        comb(5, k) * (ROOT - start)**(5 - k) * (-length)**k for k in range(6)]
    cached = tableau(spline, x, "--scheme", "horner", "--arith", "f64")
    value, s = 0, fl(fl(x - start) / length)
    for k in reversed(range(6)):
        value = fl(fl(value * s) + fl(cached["H", 0, k]))
    assert computed(spline, [x], "horner", "f64") == [value]


@pytest.mark.parametrize("scheme", ["bsplvb", "de-boor-fma", *FOLDS, "horner"])
def test_a_rational_volume_and_its_derivative(scheme):
    rng = random.Random(1)

    def net(item):
        return [[[item() for _ in range(3)] for _ in range(2)] for _ in range(4)]

    volume = {"degree": [2, 1, 2], "knots": [[0, 1, 3, 4, 6, 7, 9], [0, 0, 2, 2], list(range(6))],
              "points": net(lambda: [rng.randint(-9, 9), rng.randint(-9, 9)]),
              "weights": net(lambda: rng.randint(0, 5))}
    request = ["eval", "-", "--at", "7/2:1/3:5/2,5:1:2", "--derivative", "1:1:2"]
    assert run_csv(*request, "--scheme", scheme, stdin=volume) == run_csv(*request, stdin=volume)
