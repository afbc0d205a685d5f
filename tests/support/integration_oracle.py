"""Bister and Prautzsch's Definition 1, word for word, on piecewise polynomials in fractions."""

from fractions import Fraction
from itertools import zip_longest


def plus(a, b, factor=1):
    return [x + factor * y for x, y in zip_longest(a, b, fillvalue=0)]


def times(a, b):
    product = [Fraction(0)] * (len(a) + len(b))
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            product[i + j] += x * y
    return product


def value(polynomial, x, derivative=0):
    for _ in range(derivative):
        polynomial = [j * c for j, c in enumerate(polynomial)][1:]
    return sum((c * x**j for j, c in enumerate(polynomial)), Fraction(0))


def written(polynomial):
    return "+".join(f"({c})*x^{j}" for j, c in enumerate(polynomial))


class Basis:
    """A weight is (inner breaks, polynomials, {place: mass}). A function is held as one polynomial
    for each interval between the knots, breaks and jumps."""

    def __init__(self, knots, weights):
        self.knots = knots
        events = {x for breaks, _, jumps in weights for x in [*breaks, *jumps]}
        self.grid = sorted({*knots, *(x for x in events if knots[0] < x < knots[-1])})
        starts = self.grid[:-1]
        pieces = [[polynomials[sum(b <= a for b in breaks)] for a in starts]
                  for breaks, polynomials, _ in weights]
        self.functions = [[w if t <= a < u else [] for a, w in zip(starts, pieces[0])]
                          for t, u in zip(knots, knots[1:])]
        for n in range(1, len(weights)):
            climbs = [self.climb(f, knots[i], weights[n][2]) for i, f in enumerate(self.functions)]
            self.functions = [[times(w, plus(f, g, -1)) for w, f, g in zip(pieces[n], *pair)]
                              for pair in zip(climbs, climbs[1:])]

    def integral(self, function, jumps):
        total, result = Fraction(0), []
        for a, b, piece in zip(self.grid, self.grid[1:], function):
            total += jumps.get(a, 0) * value(piece, a)
            primitive = [Fraction(0)] + [Fraction(c) / (j + 1) for j, c in enumerate(piece)]
            result.append(plus(primitive, [total - value(primitive, a)]))
            total = value(result[-1], b)
        return result, total

    def climb(self, function, first_knot, jumps):
        primitive, area = self.integral(function, jumps)
        if area == 0:
            return [[Fraction(a >= first_knot)] for a in self.grid[:-1]]
        return [[c / area for c in piece] for piece in primitive]

    def areas(self):
        return [self.integral(function, {})[1] for function in self.functions]

    def at(self, x, derivative=0, left=False):
        piece = sum(a < x if left else a <= x for a in self.grid) - 1
        return [value(function[piece], x, derivative) for function in self.functions]
