"""Tchebycheffian bases: growth with the knots, and the same work in SymPy and mpmath."""

from fractions import Fraction

import mpmath as mp
import sympy
from knotary_cli import KNOTARY, run_csv, write
from measure import (
    call_seconds,
    command_megabytes,
    command_seconds,
    commands_in_turn,
    heading,
    scratch,
    show,
)

POLYNOMIALS = ["1+x^2", "2+x", "1+x/3", "1"]
HYPERBOLIC = ["exp(-2*x)", "exp(x)", "1"]


def clamped(spans, degree):
    return [0] * degree + [Fraction(i, spans) for i in range(spans + 1)] + [1] * degree


def sympy_basis(knots):
    """Definition 1, with one polynomial for each span of a function's support."""
    x = sympy.Symbol("x")
    knots = [sympy.Rational(t) for t in knots]
    weights = [sympy.sympify(w) for w in POLYNOMIALS]
    spans = [j for j in range(len(knots) - 1) if knots[j] < knots[j + 1]]

    def climb(function):
        area, pieces = 0, {}
        for j, piece in function.items():
            pieces[j] = area + sympy.integrate(piece, (x, knots[j], x))
            area = pieces[j].subs(x, knots[j + 1])
        return {j: piece / area for j, piece in pieces.items()}

    functions = [{i: weights[0]} if i in spans else {} for i in range(len(knots) - 1)]
    for n in range(1, len(weights)):
        climbs = [climb(function) for function in functions]
        functions = [{j: sympy.expand(weights[n] * (climbs[i].get(j, 1) - climbs[i + 1].get(j, 0)))
                      for j in spans if i <= j <= i + n} for i in range(len(climbs) - 1)]
    return lambda i, j, at: functions[i][j].subs(x, sympy.Rational(at))


def mpmath_basis(knots):
    """The functions alive at x by nested quadrature, with the areas computed beforehand."""
    def quad(f, a, b):
        return mp.quad(f, [a, b], method="gauss-legendre")

    def first(x):
        return mp.exp(-2 * x)

    def hat(i):
        def value(x):
            if x < knots[i + 1]:
                return mp.exp(x) * quad(first, knots[i], x) / areas[i]
            return mp.exp(x) * (1 - quad(first, knots[i + 1], x) / areas[i + 1])
        return value

    areas = [quad(first, a, b) for a, b in zip(knots, knots[1:])]
    halves = {i: [quad(hat(i), knots[i + s], knots[i + s + 1]) for s in (0, 1)] for i in (1, 2)}

    def basis(x):
        second = (halves[1][0] + quad(hat(1), knots[2], x)) / sum(halves[1])
        third = quad(hat(2), knots[2], x) / sum(halves[2])
        return [1 - second, second - third, third]
    return basis


def growth(folder):
    for name, weights in (("polynomial, exact", POLYNOMIALS), ("hyperbolic", HYPERBOLIC)):
        commands = [[KNOTARY, "basis", write(folder, f"{spans}.json", {
            "weight_functions": weights, "knots": clamped(spans, len(weights) - 1)}),
            "--grid", spans + 1, "--threads", 1] for spans in (1000, 10000)]
        few, many = commands_in_turn(*commands)
        show(f"{name}: time for 10,000 spans over 1,000", many / few, f"{many:.2f} s", at_most=15)
        few, many = map(command_megabytes, commands)
        show(f"{name}: memory for 10,000 spans over 1,000", many / few, f"{many:.0f} MB",
             at_most=15)


def against_sympy(folder):
    spans = 100
    knots = clamped(spans, 3)
    path = write(folder, "cubic.json", {"weight_functions": POLYNOMIALS, "knots": knots})
    middles = ",".join(str(Fraction(2 * i + 1, 2 * spans)) for i in range(spans))
    built = []
    theirs = call_seconds(lambda: built.append(sympy_basis(knots)), repeats=1)
    for x, i, value in run_csv("basis", path, "--at", middles):
        assert built[0](int(i), 3 + int(Fraction(x) * spans), x) == sympy.Rational(value)
    ours = command_seconds([KNOTARY, "basis", path, "--at", middles])
    show("SymPy over ours: exact cubic basis on 100 spans", theirs / ours,
         f"{theirs:.1f} s against {ours * 1e3:.1f} ms", at_least=100)


def against_mpmath(folder):
    path = write(folder, "quadratic.json", {"weight_functions": HYPERBOLIC, "knots": [*range(6)]})
    mp.mp.dps = 33
    basis = mpmath_basis([mp.mpf(t) for t in range(6)])
    at = [2 + mp.mpf(i) / 16 for i in range(1, 16)]
    theirs = call_seconds(lambda: [basis(x) for x in at]) / len(at) * 1000
    for row, value in zip(run_csv("basis", path, "--at", 2.25, "--round", 30), basis(at[3])):
        assert abs(mp.mpf(row[2]) / value - 1) < 1e-29
    ours = command_seconds([KNOTARY, "basis", path, "--grid", 1000, "--round", 30])
    show("mpmath over ours: hyperbolic quadratic, 1,000 points", theirs / ours,
         f"{theirs:.1f} s, from 15 points, against {ours * 1e3:.1f} ms", at_least=100)


heading("Tchebycheffian bases")
with scratch() as place:
    growth(place)
    against_sympy(place)
    against_mpmath(place)
