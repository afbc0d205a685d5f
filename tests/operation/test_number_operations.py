"""The operations that give numbers, against closed forms and the definition of B-splines."""

from decimal import Decimal, getcontext
from fractions import Fraction

import definition
import pytest
from knotary_cli import ROOT, refusal, run, run_json
from operation_oracle import axes_of, breaks, random_spline, samples, sweep, value

getcontext().prec = 120
PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628")
QUARTER = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[1, 0], [1, 1], [0, 1]],
           "weights": [1, 1, 2]}
CIRCLE = {"degree": 2, "knots": [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
          "points": [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]],
          "weights": [1, 1, 2, 1, 1, 1, 2, 1, 1]}
POLE = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 2, 3], "weights": [1, 1, -1]}
STEPS = {"degree": 1, "knots": [0, 0, 1, 1, 2, 2], "points": [-1, 0, 3, 0]}


def bezier(points, low=0, high=1, **more):
    return {"degree": len(points) - 1, "knots": [low] * len(points) + [high] * len(points),
            "points": points, **more}


def numbers(spline, operation, *options, **arguments):
    request = {**spline, "operation": operation, **arguments}
    return run_json("apply", "-", *options, stdin=request)["values"]


def no_answer(spline, operation, **arguments):
    return refusal("apply", "-", stdin={**spline, "operation": operation, **arguments}, status=1)


def assert_digits(shown, true, digits=30):
    assert Decimal(shown) == Decimal(f"{true:.{digits - 1}e}")


def test_the_basis_with_its_zeros():
    for seed in range(sweep(10)):
        spline = random_spline(seed)
        (t, p, periodic), = axes_of(spline)
        at = breaks(spline)[:-1] + samples(spline)[0]
        of = definition.periodic_basis if periodic else definition.basis
        assert list(map(Fraction, numbers(spline, "basis", at=at, derivative=seed % 3))) == [
            b for x in at for b in of(t, p, x, seed % 3, "right")]


def test_values_with_weight_functions_are_rounded():
    request = (ROOT / "examples/tension.json").read_text().replace("{", '{"at": ["1/3"], ', 1)
    row = run("eval", ROOT / "examples/tension.json", "--at", "1/3", "--format", "csv").stdout
    assert run("apply", "-", stdin=request).stdout.split() == row.split()[1].split(",")[1:]


def milne(spline, low, high):
    """Milne's open rule, which is exact for cubics."""
    rows = [value(spline, [low + (high - low) * k / 4]) for k in (1, 2, 3)]
    return [(high - low) * (2 * a - b + 2 * c) / 3 for a, b, c in zip(*rows)]


def test_integrals_in_either_order_and_over_periods():
    for seed in range(sweep(16)):
        spline = random_spline(seed, most_degree=3)
        t = breaks(spline)
        low, high = (3 * t[0] + t[1]) / 4, (t[-2] + 2 * t[-1]) / 3
        if spline["periodic"]:
            period = t[-1] - t[0]
            t = sorted({x + k * period for x in t for k in range(-1, 3)})
            low, high = high - period, low + (1 + seed % 2) * period
        cuts = [low] + [x for x in t if low < x < high] + [high]
        true = [sum(c) for c in zip(*(milne(spline, a, b) for a, b in zip(cuts, cuts[1:])))]
        assert list(map(Fraction, numbers(spline, "integrate", interval=[low, high]))) == true
        assert [-Fraction(x) for x in numbers(spline, "integrate", interval=[high, low])] == true


def test_integrals_with_weights():
    """The quarter circle is ((1 - x^2)/(1 + x^2), 2x/(1 + x^2))."""
    x, y = numbers(QUARTER, "integrate")
    assert_digits(x, PI / 2 - 1)
    assert_digits(y, Decimal(2).ln())
    assert_digits(numbers(QUARTER, "integrate", "--round", 70, interval=["1/2", 0])[1],
                  -Decimal("1.25").ln(), 70)
    slope = run_json("derive", "-", "--derivative", 2, stdin=QUARTER)
    assert numbers(slope, "integrate") == ["-1", "-2"]


def test_integrals_that_cancel_are_exact():
    assert numbers(CIRCLE, "integrate") == ["0", "0"]
    refined = run_json("insert", "-", "--knot", "0.3,0.4,2.9", stdin=CIRCLE)
    refined["points"] = [[Fraction(x) + 3, y] for x, y in refined["points"]]
    assert numbers(refined, "integrate") == ["12", "0"]
    loop = {"degree": 2, "periodic": True, "knots": [0, 1, 2, 3, 4], "weights": [1, 2, 1, 2],
            "points": [1, 5, -1, -5]}
    assert numbers(loop, "integrate", interval=["-1/3", "35/3"]) == ["0"]


def test_an_integral_that_cancels_for_another_reason():
    """1/(1 + x) on [0, 1] gives log 2, and 3/(2 + 6x) gives half of log 4."""
    spline = {"degree": 1, "knots": [0, 0, 1, 1, 2, 2], "weights": [1, 2, 2, 8],
              "points": [1, "1/2", "-3/2", "-3/8"]}
    assert "--round f64" in refusal("integrate", "-", stdin=spline, status=3)
    assert list(map(float, numbers(spline, "integrate", "--round", "f64"))) == [0]


def test_poles_are_named():
    """The denominator is 1 - 2x^2."""
    for operation in ("integrate", "length", "extent"):
        assert "pole at x = 0.70710678118654752" in no_answer(POLE, operation)
    assert len(numbers(POLE, "integrate", interval=[0, "0.7"])) == 1


def test_roots_that_are_rational_double_irrational_or_at_knots():
    assert numbers(bezier([1, -2, 4]), "roots") == ["1/3"]
    low, high = numbers(bezier([4, -4, 4], -2, 2), "roots", level=2)
    assert_digits(low, -Decimal(2).sqrt())
    assert_digits(high, Decimal(2).sqrt())
    tiny = Fraction(1, 10**80)
    assert numbers(bezier([1, -1, 1], -1, 1), "roots", level=tiny) == [
        f"-1/{10**40}", f"1/{10**40}"]
    assert numbers(bezier([1, -1, 1], -1, 1), "roots", level=-tiny) == []
    assert run("roots", ROOT / "examples/operations/wave.json").stdout.split() == ["0", "2"]
    assert numbers(STEPS, "roots") == ["2"]
    assert numbers(STEPS, "roots", level=3) == ["1"]
    assert "0 on the whole span [1, 2]" in no_answer({**STEPS, "points": [1, 2, 0, 0]}, "roots")


def test_roots_of_random_splines():
    for seed in range(sweep(20)):
        spline = random_spline(seed, weights=seed % 2, dimension=1)
        (x,), t = samples(spline)[0], breaks(spline)
        if not any(value(spline, [x], [1])):
            continue
        level, = value(spline, [x])
        roots = list(map(Fraction, numbers(spline, "roots", level=level)))
        assert x in roots and roots == sorted(set(roots))
        assert all(abs(value(spline, [r])[0] - level) < 1e-24 for r in roots)
        for a, b in zip(t, t[1:]):
            grid = [a + (b - a) * Fraction(k, 8) for k in range(8)]
            signs = [value(spline, [g])[0] > level for g in grid]
            assert all(any(g <= r <= h for r in roots)
                       for g, h, s, z in zip(grid, grid[1:], signs, signs[1:]) if s != z)


def test_extents():
    """(x^2 - 2)^2 is least at an irrational place, and x^3 - x at 1/sqrt(3)."""
    assert numbers(bezier([4, 4, "4/3", -4, 4], 0, 2), "extent") == ["0", "4"]
    low, high = numbers(bezier([0, "-1/3", "-2/3", 0]), "extent")
    assert_digits(low, -2 / Decimal(27).sqrt())
    assert high == "0"
    assert numbers(CIRCLE, "extent") == ["-1", "1", "-1", "1"]
    assert numbers({**STEPS, "points": [-1, 5, 3, 0]}, "extent") == ["-1", "5"]
    wave = {"degree": 3, "knots": [0] * 4 + [1] * 3 + [2] * 4, "points": [0, -1, -2, 0, -2, -1, 0]}
    assert_digits(numbers(wave, "extent")[0], -6 / Decimal(27).sqrt())


def test_lengths_in_closed_form():
    assert_digits(numbers(CIRCLE, "length", "--round", 70)[0], 2 * PI, 70)
    assert_digits(numbers(CIRCLE, "length", interval=[3, 1])[0], PI)
    root = Decimal(5).sqrt()
    assert_digits(numbers(bezier([[0, 0], [0.5, 0], [1, 1]]), "length")[0],
                  root / 2 + (2 + root).ln() / 4)
    cusp = bezier([[1, -1], ["-1/3", 1], ["-1/3", -1], [1, 1]], -1, 1)  # (x^2, x^3)
    assert_digits(numbers(cusp, "length")[0], 2 * (Decimal(13**3).sqrt() - 8) / 27)
    cusp["points"][1][1] = 1 + Fraction(1, 10**20)
    assert_digits(numbers(cusp, "length", "--round", 15)[0],
                  2 * (Decimal(13**3).sqrt() - 8) / 27, 15)
    assert_digits(numbers(bezier([0, "-1/3", "-2/3", 0]), "length")[0], 4 / Decimal(27).sqrt())


def test_lengths_that_are_rational():
    assert numbers(bezier([[0, 0], [3, 4]], weights=[1, 7]), "length") == ["5"]
    assert numbers(bezier([[0, 0], [3, 4], [0, 0]]), "length") == ["5"]
    assert numbers(bezier([[0, 0], [1, 0], [2, 1], [2, 3]]), "length") == ["4"]  # (3x - x^3, 3x^2)
    assert numbers(STEPS, "length") == ["4"]
    loop = {"degree": 1, "periodic": True, "knots": [0, 1, 2, 3],
            "points": [[0, 0], [3, 0], [3, 4]]}
    assert numbers(loop, "length", interval=[10**30 * 3 + 1, -1]) == [str(12 * 10**30 + 8)]


def test_nearest_points():
    assert numbers(QUARTER, "nearest", point=[6, 8]) == ["1/2", "9"]
    x, distance = numbers(QUARTER, "nearest", point=[1, 1])
    assert_digits(x, Decimal(2).sqrt() - 1)
    assert_digits(distance, Decimal(2).sqrt() - 1)
    assert numbers(QUARTER, "nearest", point=[1, -3]) == ["0", "3"]
    line = bezier([[1, 0], [0, 1]], weights=[1, -1])  # the line x + y = 1, through infinity
    assert numbers(line, "nearest", point=[2, -1]) == ["1/3", "0"]


def test_ties_for_the_nearest_point_are_decided_exactly():
    parabola = bezier([[-2, 4], [0, -4], [2, 4]], -2, 2)
    assert "x = -0.70710678118654752 and x = 0.70710678118654752" in no_answer(
        parabola, "nearest", point=[0, 1])
    for sign in (1, -1):
        x, _ = numbers(parabola, "nearest", point=[Fraction(sign, 10**200), 1])
        assert_digits(x, sign * Decimal("0.5").sqrt())
    assert "several points" in no_answer(CIRCLE, "nearest", point=[0, 0])
    assert "jumps away at x = 1" in no_answer(
        {**STEPS, "points": [-1, 0, 3, 4]}, "nearest", point=1)


@pytest.mark.parametrize("weights", [False, True])
def test_no_sample_is_nearer_or_outside_the_box(weights):
    for seed in range(sweep(8)):
        spline = random_spline(seed, weights=weights)
        points = [value(spline, at) for at in samples(spline, 20)]
        box = list(map(Fraction, numbers(spline, "extent")))
        assert all(box[2 * c] <= p[c] <= box[2 * c + 1] for p in points for c in range(2))
        result = run("nearest", "-", "--point", "1,2", stdin=spline, status=None)
        if result.returncode == 0:
            x, distance = map(Fraction, result.stdout.split())
            found, *others = [(a - 1)**2 + (b - 2)**2 for a, b in [value(spline, [x])] + points]
            assert abs(found - distance**2) < 1e-24 and found <= min(others)
        else:
            assert "nearest" in result.stderr and result.returncode == 1
