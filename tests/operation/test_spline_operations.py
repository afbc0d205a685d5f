"""The operations that give a spline, against the definition of B-splines, and by round trips."""

import json
import random
from fractions import Fraction

import pytest
from knotary_cli import ROOT, refusal, run, run_json
from operation_oracle import assert_same, axes_of, breaks, random_spline, samples, sweep, value

CIRCLE = {"degree": 2, "knots": [0, 0, 0, 1, 1, 2, 2, 2], "weights": [2, 1, 2, 1, 2],
          "points": [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]]}
PARABOLA = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[0], [2], [0]]}


def apply(spline, operation, *options, **arguments):
    return run_json("apply", "-", *options, stdin={**spline, "operation": operation, **arguments})


def no_answer(spline, operation, status=1, **arguments):
    return refusal("apply", "-", stdin={**spline, "operation": operation, **arguments},
                   status=status)


def cases(count, weights=True):
    """Curves, surfaces and volumes, with an axis to go along, and a generator for arguments."""
    for seed in range(sweep(count)):
        axes = (1, 1, 2, 1, 1, 2, 1, 1, 3)[seed % 9]
        spline = random_spline(seed, axes, weights and seed % 2 == 1, (4, 3, 1)[axes - 1],
                               2 if axes == 1 else 1)
        yield spline, seed % axes, "uvw"[seed % axes], random.Random(seed)


def replaced(at, a, x):
    return at[:a] + [x] + at[a + 1:]


def somewhere(rng, spline, a):
    """At a knot or between two; if periodic, in any period."""
    t = breaks(spline, a)
    x = rng.choice(t) if rng.random() < 0.4 else t[0] + (t[-1] - t[0]) * rng.randint(0, 31) / 31
    return x + (t[-1] - t[0]) * rng.randint(-2, 2) * axes_of(spline)[a][2]


def test_elevation_keeps_function_and_smoothness_and_lowering_undoes_it():
    for spline, a, along, rng in cases(27):
        by = rng.randint(0, 3)
        higher = apply(spline, "elevate", by=by, along=along)
        (t, p, periodic), (raised, q, still) = axes_of(spline)[a], axes_of(higher)[a]
        assert (q, still, breaks(higher, a)) == (p + by, periodic, breaks(spline, a))
        assert all(raised.count(x) == t.count(x) + by for x in breaks(spline, a)[1:-1])
        assert_same(spline, higher)
        back = apply(higher, "lower", by=by, along=along)
        assert axes_of(back)[a][1] == p and breaks(back, a) == breaks(spline, a)
        assert_same(spline, back)


def test_removal_undoes_insertion():
    for spline, a, along, rng in cases(27):
        arguments = {"knot": somewhere(rng, spline, a), "times": rng.randint(1, 4), "along": along}
        refined = apply(spline, "insert", **arguments)
        back = apply(refined, "remove", **arguments)
        assert len(axes_of(back)[a][0]) == len(axes_of(spline)[a][0])
        assert_same(spline, refined)
        assert_same(spline, back)


def test_a_knot_goes_exactly_when_its_derivative_is_continuous():
    verdicts = set()
    for seed in range(sweep(30)):
        spline = random_spline(seed)
        (t, p, periodic), = axes_of(spline)
        for x in breaks(spline)[1:-1][:1]:
            order = p + 1 - t.count(x)
            smooth = all(value(spline, [x], [k], "left") == value(spline, [x], [k])
                         for k in range(order + 1))
            result = run("remove", "-", "--knot", x, stdin=spline, status=0 if smooth else 1)
            assert smooth or f"knot {x} cannot be removed" in result.stderr
            verdicts.add(smooth)
    assert verdicts == {True, False}


def test_a_period_that_loses_its_first_knot_begins_at_the_next():
    flat = {"degree": 1, "periodic": True, "knots": [0, 1, 2, 3], "points": [[1], [2], [0]]}
    fewer = apply(flat, "remove", knot=3)
    assert fewer["knots"] == [1, 2, 4]
    assert_same(flat, fewer)


def test_weights_may_change_when_the_function_allows():
    """A parabola times (1 + x)/(1 + x); and one arc whose halves have weights of two scales."""
    disguised = {"degree": 3, "knots": [0] * 4 + [1] * 4, "weights": [3, 4, 5, 6],
                 "points": [[0], [1], ["8/5"], [0]]}
    assert_same(PARABOLA, disguised)
    lowered = apply(disguised, "lower")
    assert lowered["degree"] == 2
    assert_same(PARABOLA, lowered)
    arc = json.loads((ROOT / "examples/arc.json").read_text())
    halves = apply(arc, "insert", knot="1/2", times=3)
    halves["weights"][3:] = [5 * Fraction(w) for w in halves["weights"][3:]]
    whole = apply(halves, "remove", knot="1/2", times=3)
    assert len(whole["points"]) == 3
    assert_same(halves, whole)


def test_no_smaller_form():
    assert "on [0, 1] the degree is truly 2, not 1" in no_answer(CIRCLE, "lower")
    assert "cannot fall by 3" in no_answer(CIRCLE, "lower", by=3)
    assert "derivative 1 of the homogeneous curve jumps" in no_answer(CIRCLE, "remove", knot=1)
    assert "the domain ends there" in no_answer(CIRCLE, "remove", knot=2)
    tube = {"degree": [1, 2], "knots": [[0, 0, 1, 1], CIRCLE["knots"]],
            "weights": [CIRCLE["weights"]] * 2,
            "points": [[[*p, z] for p in CIRCLE["points"]] for z in (0, 1)]}
    assert "along v: the knot 1 cannot" in no_answer(tube, "remove", knot=1, along="v")
    nearly = apply(PARABOLA, "insert", knot="1/2")
    nearly["points"][1] = [1 + Fraction(1, 10**60)]
    assert "derivative 2 jumps" in no_answer(nearly, "remove", knot="1/2")


def test_reversal():
    for spline, a, along, _ in cases(18):
        result = apply(spline, "reverse", along=along)
        t = breaks(spline, a)
        assert breaks(result, a) == [t[0] + t[-1] - x for x in reversed(t)]
        for at in samples(result):
            assert value(result, at) == value(spline, replaced(at, a, t[0] + t[-1] - at[a]))
        assert apply(result, "reverse", along=along) == run_json("convert", "-", stdin=spline)


def test_restriction_and_bezier_segments():
    for spline, a, along, rng in cases(27):
        low, high = sorted(somewhere(rng, spline, a) for _ in range(2))
        if low < high:
            part = apply(spline, "restrict", interval=[low, high], along=along)
            t, p, periodic = axes_of(part)[a]
            assert not periodic and t.count(low) == t.count(high) == p + 1 and t[0] == low
            assert_same(spline, part)
        segments = apply(spline, "bezier")
        assert all(t.count(x) >= p for t, p, _ in axes_of(segments) for x in t)
        assert_same(spline, segments)


def test_slices():
    for spline, a, along, rng in cases(36):
        if isinstance(spline["degree"], list):
            x = somewhere(rng, spline, a)
            result = apply(spline, "slice", along=along, value=x)
            for at in samples(result):
                assert value(result, at) == value(spline, at[:a] + [x] + at[a:])


def test_derivatives():
    for spline, a, along, rng in cases(27):
        axes = len(axes_of(spline))
        orders = [rng.randint(0, (5, 2, 1)[axes - 1]) for _ in range(axes)]
        if "weights" in spline:
            orders = [min(k, 2 if axes == 1 else 1) for k in orders]
        result = apply(spline, "derive", derivative=orders)
        assert ("weights" in result) == ("weights" in spline)
        assert [each[2] for each in axes_of(result)] == [each[2] for each in axes_of(spline)]
        for at in samples(result, 3):
            assert value(result, at) == value(spline, at, orders)


def test_antiderivatives_and_integrals_along_an_axis():
    for spline, a, along, rng in cases(27, weights=False):
        result = apply(spline, "antiderivative", along=along)
        t = breaks(spline, a)
        assert breaks(result, a) == t
        assert_same(spline, apply(result, "derive", along=along))
        at = samples(result)[0]
        assert not any(value(result, replaced(at, a, t[0])))
        for knot in (replaced(at, a, x) for x in t):
            assert value(result, knot, side="left") == value(result, knot)
        if len(at) > 1:
            whole = apply(spline, "integrate", along=along)
            assert value(whole, at[:a] + at[a + 1:]) == value(result, replaced(at, a, t[-1]))


def numbers_of(result):
    def flat(net):
        return [x for item in net for x in flat(item)] if isinstance(net, list) else [net]
    return flat(result.get("points", result.get("values")))


@pytest.mark.parametrize("operation, arguments", [
    ("remove", {"knot": 0.5}), ("elevate", {"by": 2}), ("lower", {}), ("reverse", {}),
    ("restrict", {"interval": [0.125, 0.875]}), ("derive", {}), ("antiderivative", {}),
    ("integrate", {"interval": [0.75, 0.125]}), ("basis", {"at": [0.375]})])
def test_linear_operations_in_every_arithmetic(operation, arguments):
    spline = {"degree": 3, "knots": [0, 0, 0, 0, 0.5, 1, 1, 1, 1], "points": [0, 2, 4, 2, 0]}
    true = list(map(Fraction, numbers_of(apply(spline, operation, **arguments))))
    rounded = numbers_of(apply(spline, operation, "--round", "f64", **arguments))
    assert list(map(float, rounded)) == list(map(float, true))
    for arith, error in (("f64", 1e-14), ("f32", 1e-5), ("mpfr:100", 1e-14)):
        computed = numbers_of(apply(spline, operation, "--arith", arith, **arguments))
        assert all(abs(Fraction(x) - t) < error for x, t in zip(computed, true, strict=True))
    balls = numbers_of(apply(spline, operation, "--arith", "ball:30", **arguments))
    for ball, t in zip(balls, true, strict=True):
        middle, _, radius = ball.strip("[]").partition("+/-")
        assert abs(Fraction(middle.strip() or 0) - t) <= Fraction(radius.strip() or 0) < 1e-6
