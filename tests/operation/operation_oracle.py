"""Curves, surfaces and volumes from the definition of B-splines, in fractions."""

import os
import random
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import comb, prod

import definition

BASES = {False: definition.basis, True: definition.periodic_basis}


def sweep(count):
    """KNOTARY_SWEEP=N makes the seeded tests N times as long."""
    return count * int(os.environ.get("KNOTARY_SWEEP", 1))


def axes_of(spline):
    """The knots, the degree and whether it is periodic, for each axis."""
    if not isinstance(spline["degree"], list):
        spline = {key: [spline.get(key)] for key in ("knots", "degree", "periodic")}
    periodic = spline.get("periodic") or [False] * 3
    return [([Fraction(k) for k in t], p, bool(loop))
            for t, p, loop in zip(spline["knots"], spline["degree"], periodic)]


def breaks(spline, a=0):
    """The distinct knots of the domain."""
    t, p, periodic = axes_of(spline)[a]
    return sorted(set(t if periodic else t[p:len(t) - p]))


def item(net, index):
    return item(net[index[0]], index[1:]) if index else net


def value(spline, at, orders=None, side="right"):
    """ZeroDivisionError at a pole."""
    axes = axes_of(spline)

    @lru_cache(maxsize=None)
    def homogeneous(order):
        bases = [BASES[periodic](t, p, Fraction(x), k, side)
                 for (t, p, periodic), x, k in zip(axes, at, order)]
        total = [Fraction(0)] * (len(item(spline["points"], [0] * len(axes))) + 1)
        for index in product(*([i for i, b in enumerate(basis) if b] for basis in bases)):
            w = Fraction(item(spline["weights"], index)) if spline.get("weights") else 1
            point = [Fraction(c) * (w or 1) for c in item(spline["points"], index)] + [w]
            factor = prod(basis[i] for basis, i in zip(bases, index))
            total = [t + factor * c for t, c in zip(total, point)]
        return total

    @lru_cache(maxsize=None)
    def quotient(order):
        rest = homogeneous(order)[:-1]
        for part in list(product(*(range(k + 1) for k in order)))[1:]:
            factor = prod(map(comb, order, part)) * homogeneous(part)[-1]
            lower = quotient(tuple(k - j for k, j in zip(order, part)))
            rest = [r - factor * q for r, q in zip(rest, lower)]
        return [r / homogeneous((0,) * len(axes))[-1] for r in rest]

    return quotient(tuple(orders or [0] * len(axes)))


def random_spline(seed, axes=1, weights=False, most_degree=4, dimension=2):
    """Each axis is periodic, clamped or neither, with any multiplicities."""
    rng = random.Random(seed)
    degrees = [rng.randint(0, most_degree) for _ in range(axes)]
    periodic = [rng.random() < 0.35 for _ in degrees]
    knots = [definition.random_knots(rng, p, loop) for p, loop in zip(degrees, periodic)]
    counts = [len(t) - (1 if loop else p + 1) for t, p, loop in zip(knots, degrees, periodic)]

    def net(make, a=0):
        return [net(make, a + 1) for _ in range(counts[a])] if a < axes else make()

    spline = {key: each if axes > 1 else each[0]
              for key, each in (("degree", degrees), ("knots", knots), ("periodic", periodic))}
    spline["points"] = net(lambda: [Fraction(rng.randint(-99, 99), 7) for _ in range(dimension)])
    if weights:
        spline["weights"] = net(lambda: Fraction(rng.randint(1, 30), 3))
    return spline


def samples(spline, least=6):
    """Parameters inside the spans, some in each span of each axis."""
    rng = random.Random(1)
    spans = [list(zip(t, t[1:])) for t in (breaks(spline, a) for a in range(len(axes_of(spline))))]
    return [[a + (b - a) * Fraction(rng.randint(1, 96), 97)
             for a, b in (each[i % len(each)] for each in spans)]
            for i in range(max(least, *map(len, spans)))]


def assert_same(first, second):
    for at in samples(second):
        assert value(first, at) == value(second, at), at
