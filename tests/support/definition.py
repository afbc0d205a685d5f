"""B-splines from their definition, in fractions: an oracle that shares no code with the library.

The recurrence here runs on whole polynomials, and derivatives are those of the polynomials.
"""

import random
from fractions import Fraction
from functools import lru_cache
from math import comb, perm


def add(a, b):
    return [sum(p[k] for p in (a, b) if k < len(p)) for k in range(max(len(a), len(b)))]


def times_line(polynomial, constant, slope):
    return add([constant * a for a in polynomial], [0] + [slope * a for a in polynomial])


@lru_cache(maxsize=100000)
def piece(t, i, degree, span):
    """The polynomial that N(i, degree) is on [t[span], t[span + 1]]."""
    if not i <= span <= i + degree:
        return []
    if degree == 0:
        return [Fraction(1)]
    result = []
    for j, root, sign in ((i, t[i], 1), (i + 1, t[i + degree + 1], -1)):
        if t[j + degree] > t[j]:
            slope = sign / (t[j + degree] - t[j])
            result = add(result, times_line(piece(t, j, degree - 1, span), -root * slope, slope))
    return result


def basis(knots, degree, x, order=0, side="right"):
    """Every basis function's derivative at x. Beyond the domain, that of the end piece."""
    t = tuple(map(Fraction, knots))
    count = len(t) - degree - 1
    spans = [s for s in range(degree, count) if t[s] < t[s + 1]]
    begun = [s for s in spans if t[s] < x or (t[s] == x and side == "right")]
    span = begun[-1] if begun else spans[0]
    return [sum((a * perm(k, order) * x ** (k - order)
                 for k, a in enumerate(piece(t, i, degree, span)) if k >= order), Fraction(0))
            for i in range(count)]


def periodic_basis(knots, degree, x, order, side):
    """Point i's function starts at knot i - (degree + 1)//2 of the knots continued both ways."""
    t = list(map(Fraction, knots))
    count, period = len(t) - 1, t[-1] - t[0]
    x = (x - t[0]) % period + t[0]
    x = t[-1] if side == "left" and x == t[0] else x
    starts = range(-degree, count + degree + 1)
    unrolled = basis([t[k % count] + k // count * period for k in starts], degree, x, order, side)
    values = [Fraction(0)] * count
    for start, value in zip(starts, unrolled):
        values[(start + (degree + 1) // 2) % count] += value
    return values


def value(spline, at, order=(0, 0), side="right"):
    """The coordinates of a spline file's curve or surface. ZeroDivisionError at a pole."""
    surface = isinstance(spline["degree"], list)
    axes = [(spline["knots"][a], spline["degree"][a]) for a in (0, 1)] if surface else [
        (spline["knots"], spline["degree"])]
    net = spline["points"] if surface else [[point] for point in spline["points"]]
    weights = spline.get("weights")
    weights = weights if surface or not weights else [[w] for w in weights]
    of_axis = periodic_basis if spline.get("periodic") else basis

    @lru_cache(maxsize=None)
    def homogeneous(a, b):
        rows = of_axis(*axes[0], Fraction(at[0]), a, side)
        columns = of_axis(*axes[1], Fraction(at[1]), b, side) if surface else [1]
        total = [0] * (len(net[0][0]) + 1)
        for i, row in enumerate(rows):
            for j, column in enumerate(columns):
                w = Fraction(weights[i][j]) if weights else 1
                point = [Fraction(c) * (w or 1) for c in net[i][j]] + [w]
                total = [t + c * row * column for t, c in zip(total, point)]
        return total

    @lru_cache(maxsize=None)
    def quotient(a, b):
        rest = homogeneous(a, b)[:-1]
        for i in range(a + 1):
            for j in range(b + 1):
                if i or j:
                    factor = comb(a, i) * comb(b, j) * homogeneous(i, j)[-1]
                    rest = [r - factor * q for r, q in zip(rest, quotient(a - i, b - j))]
        return [r / homogeneous(0, 0)[-1] for r in rest]

    return quotient(*order) if weights else homogeneous(*order)[:-1]


def random_knots(rng, degree, periodic=False):
    """Clamped or not, with any multiplicities, and a domain that is not empty."""
    while True:
        count = rng.randint(2, 6) if periodic else 2 * degree + 2 + rng.randint(0, 4)
        pool = [Fraction(rng.randint(-20, 20), rng.randint(1, 5)) for _ in range(count)]
        knots = sorted(rng.choice(pool) for _ in range(count))
        ends = 0 if periodic else degree
        if rng.random() < 0.5:
            knots = [min(max(k, knots[ends]), knots[-1 - ends]) for k in knots]
        if knots[ends] < knots[-1 - ends]:
            return knots


def random_spline(seed, weights=None, surface=False, periodic=False, most_degree=5):
    """`weights` is None, or the integers to draw them from."""
    rng = random.Random(seed)
    degrees = [rng.randint(0, most_degree) for _ in range(1 + surface)]
    knots = [random_knots(rng, p, periodic) for p in degrees]
    counts = [len(t) - (1 if periodic else p + 1) for t, p in zip(knots, degrees)]

    def net(item):
        return [[item() for _ in range(counts[1])] if surface else item() for _ in range(counts[0])]

    spline = {"degree": degrees if surface else degrees[0], "knots": knots if surface else knots[0],
              "points": net(lambda: [Fraction(rng.randint(-9, 9), 7) for _ in range(2)])}
    if weights:
        spline["weights"] = net(lambda: Fraction(rng.choice(weights), 3))
    if periodic:
        spline["periodic"] = True
    return spline


def parameters(knots, degree):
    """Each knot of the domain, and a point of each span."""
    inside = sorted(set(knots[degree:len(knots) - degree]))
    return inside + [(2 * a + 5 * b) / 7 for a, b in zip(inside, inside[1:])]
