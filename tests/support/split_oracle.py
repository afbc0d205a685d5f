"""Bernstein forms in Python's fractions, by the defining formulas, and denominators to split."""

from fractions import Fraction
from math import comb

# Weights vanish exactly along the whole greedy chain, whose inner points have these polynomials.
TIGHT = [
    ([1, -12, 72, -162, 126], (0, 1), [None]),
    ([11262, -16919, -157668, 507570, -223440, -391020, -111720, 446880], (0, 1),
     [["-1", "0", "2"]]),
    ([1595887, 0, 104362376, 0, -214870960, 0, -33529856, 0, 268238848, 0, -100589568], (-1, 1),
     [["-1", "0", "8"]] * 2),
]


def times(*factors):
    """The product of polynomials, constant terms first."""
    product = [Fraction(1)]
    for factor in factors:
        terms = [Fraction(0)] * (len(product) + len(factor) - 1)
        for i, a in enumerate(product):
            for j, b in enumerate(factor):
                terms[i + j] += a * Fraction(b)
        product = terms
    return product


def value(polynomial, x):
    return sum(Fraction(c) * x**k for k, c in enumerate(polynomial))


def bernstein(polynomial, degree, a, b):
    taylor = [(b - a)**i * sum(comb(k, i) * Fraction(c) * a**(k - i)
                               for k, c in enumerate(polynomial) if k >= i)
              for i in range(degree + 1)]
    return [sum(Fraction(comb(j, i), comb(degree, i)) * taylor[i] for i in range(j + 1))
            for j in range(degree + 1)]


def function(denominator, numerators=([0, 1], [1]), interval=(0, 1)):
    return {"interval": list(interval), "numerators": list(numerators), "denominator": denominator}


def dip(centre, depth):
    """(x - centre)^2 + depth"""
    return [centre**2 + depth, -2 * centre, 1]


def positive_denominator(source, degree, deepest):
    """Positive on [0, 1], with complex roots over it and one dip to 10^-deepest."""
    depths = [deepest] + [source.randint(1, 5) for _ in range(degree // 2 - 1)]
    factors = [dip(Fraction(source.randint(1, 96), 97), Fraction(1, 10**e)) for e in depths]
    return times(*factors, *[[Fraction(source.randint(1, 9), 50), 1]] * (degree % 2))


def pieces_of(spline, number=Fraction):
    """(from, to, points, weights) for each piece of a spline in Bezier form."""
    def exact(numbers):
        return [Fraction(number(x)) for x in numbers]

    n, knots, weights = spline["degree"], exact(spline["knots"]), exact(spline["weights"])
    points = [exact(point) for point in spline.get("points", [[]] * len(weights))]
    return [(knots[i], knots[i + 1], points[i - n:i + 1], weights[i - n:i + 1])
            for i in range(n, len(weights)) if knots[i] < knots[i + 1]]


def piece_value(piece, x):
    a, b, points, weights = piece
    n, t = len(weights) - 1, (x - a) / (b - a)
    shares = [w * comb(n, j) * t**j * (1 - t)**(n - j) for j, w in enumerate(weights)]
    return [sum(s * c for s, c in zip(shares, column)) / sum(shares) for column in zip(*points)]


def function_value(given, x):
    return [value(numerator, x) / value(given["denominator"], x)
            for numerator in given["numerators"]]
