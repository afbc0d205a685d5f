"""Operations against SciPy, SymPy and mpmath."""

import random
from fractions import Fraction

import definition
import mpmath
import numpy
import pytest
import sympy
from knotary_cli import run_json
from scipy import interpolate

X = sympy.Symbol("x")


def apply(request, operation, *options, **more):
    return run_json("apply", "-", *options, stdin={**request, "operation": operation, **more})


def assert_agrees(ours, theirs):
    assert numpy.allclose(ours["knots"], theirs.t, rtol=0, atol=1e-14)
    assert numpy.allclose(ours["points"], theirs.c[:len(ours["points"])], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("degree, ends", [
    (3, "natural"), (3, "clamped"), (5, "not-a-knot"), (2, {"left": [[1, [2, 3]]], "right": []}),
    (3, {"left": [[1, [2, 3]]], "right": [[2, [0, -1]]]}),
    (5, {"left": [[1, [2, 3]], [2, [1, 1]], [3, [0, 1]]], "right": [[1, [4, 5]]]})])
def test_interpolants_have_scipys_knots_and_points(degree, ends):
    rng = numpy.random.default_rng(degree)
    sites, values = numpy.arange(9) + rng.random(9) / 2, rng.random((9, 2))
    ours = apply({"degree": degree, "sites": sites.tolist(), "values": values.tolist()},
                 "interpolate", "--round", "f64", ends=ends)
    conditions = (ends["left"], ends["right"] or None) if isinstance(ends, dict) else ends
    assert_agrees(ours, interpolate.make_interp_spline(sites, values, degree, bc_type=conditions))


def test_scipy_weighs_the_residual_and_not_its_square():
    rng = numpy.random.default_rng(1)
    sites, values, weights = numpy.sort(rng.random(40)), rng.random((40, 2)), 1 + rng.random(40)
    knots = [0] * 4 + [0.3, 0.6] + [1] * 4
    ours = apply({"knots": knots, "sites": sites.tolist(), "values": values.tolist()},
                 "least-squares", "--round", "f64", site_weights=(weights**2).tolist())
    theirs = interpolate.make_lsq_spline(sites, values, numpy.array(knots, float), w=weights)
    assert_agrees(ours, theirs)
    assert_agrees(apply(ours, "derive", "--round", "f64"), theirs.derivative())
    assert_agrees(apply(ours, "antiderivative", "--round", "f64"), theirs.antiderivative())


def random_curve(seed, dimension):
    """The file, and each span's ends and coordinates as SymPy's rational functions."""
    rng = random.Random(seed)
    degree = 2 + seed % 2
    t = tuple(map(Fraction, [0] * (degree + 1) + [1, 3] + [4] * (degree + 1)))
    count = len(t) - degree - 1
    points = [[rng.randint(-20, 20) for _ in range(dimension)] for _ in range(count)]
    weights = [rng.randint(1, 1 + 4 * (seed // 2 % 2)) for _ in range(count)]

    def polynomial(coefficients, span):
        return sum(c * sympy.Rational(a) * X**k for i, c in enumerate(coefficients)
                   for k, a in enumerate(definition.piece(t, i, degree, span)))

    pieces = [(int(t[span]), int(t[span + 1]),
               [polynomial([w * p[c] for w, p in zip(weights, points)], span)
                / polynomial(weights, span) for c in range(dimension)])
              for span in range(degree, count)]
    return {"degree": degree, "knots": t, "points": points, "weights": weights}, pieces


def zeros(f, low, high):
    numerator = sympy.Poly(sympy.fraction(sympy.cancel(f))[0], X)
    return [r.evalf(50) for r in numerator.real_roots() if low <= r <= high]


def candidates(functions):
    return [(f.subs(X, x), x) for a, b, f in functions for x in [a, b] + zeros(f.diff(X), a, b)]


def assert_digits(result, true):
    for shown, wanted in zip(result["values"], true, strict=True):
        wanted = sympy.Float(str(sympy.N(wanted, 50)), 50)
        assert abs(sympy.Rational(shown) - wanted) <= abs(wanted) * 5e-30


@pytest.mark.parametrize("seed", range(4))
def test_thirty_digits_of_algebraic_answers(seed):
    scalar, pieces = random_curve(seed, 1)
    assert_digits(apply(scalar, "roots", level="1/7"),
                  [x for a, b, (f,) in pieces for x in zeros(f - sympy.Rational(1, 7), a, b)])
    curve, pieces = random_curve(seed, 2)
    assert_digits(apply(curve, "extent"), [
        best(candidates([(a, b, f[c]) for a, b, f in pieces]))[0]
        for c in range(2) for best in (min, max)])
    square, x = min(candidates([(a, b, (f - 1)**2 + (g - 2)**2) for a, b, (f, g) in pieces]))
    assert_digits(apply(curve, "nearest", point=[1, 2]), [x, sympy.sqrt(square)])


@pytest.mark.parametrize("seed", range(4))
def test_thirty_digits_of_integrals(seed):
    curve, pieces = random_curve(seed, 2)

    def integral(integrand):
        with mpmath.workdps(45):
            return sympy.Float(sum(mpmath.quad(sympy.lambdify(X, integrand(*f), "mpmath"),
                                               mpmath.linspace(a, b, 9), method="gauss-legendre")
                                   for a, b, f in pieces), 45)

    assert_digits(apply(curve, "integrate"), [integral(lambda f, g: f), integral(lambda f, g: g)])
    assert_digits(apply(curve, "length"),
                  [integral(lambda f, g: sympy.sqrt(f.diff(X)**2 + g.diff(X)**2))])
