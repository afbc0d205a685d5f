"""End conditions and least squares, by the equations that define them."""

import random
from fractions import Fraction

import pytest
from knotary_cli import refusal, run_json
from operation_oracle import BASES, axes_of, sweep, value

TABLE = "0,1\n1,3\n2,2\n4,0\n5,1\n"
SAMPLES = {"degree": 3, "sites": [0, 1, 2, 4, 5], "values": [1, 3, 2, 0, 1]}


def apply(request, *options, **more):
    return run_json("apply", "-", *options, stdin={**request, **more})


def assert_rounds_alike(request, exact):
    assert apply(request, "--round", "f64")["points"] == [
        [float(Fraction(c)) for c in point] for point in exact["points"]]


@pytest.mark.parametrize("degree", range(1, 6))
@pytest.mark.parametrize("ends", ["not-a-knot", "natural", "clamped", "periodic", "given"])
def test_interpolants_meet_their_conditions(degree, ends):
    rng = random.Random(degree)
    sites = [Fraction(x, 7) for x in rng.sample(range(60), 8)]
    values = [[Fraction(rng.randint(-9, 9), 3), Fraction(x)] for x in sites]
    first, last = sites.index(min(sites)), sites.index(max(sites))
    half, zero = degree // 2, [0, 0]
    left = right = {"natural": [[k, zero] for k in range(half + 1, 2 * half + 1)],
                    "clamped": [[k, zero] for k in range(1, half + 1)]}.get(ends, [])
    if ends == "given":
        left, right = [[k, [k, 5]] for k in range(1, degree - 1)], [[degree, [2, 3]]][:degree - 1]
        ends = {"left": left, "right": right}
    if ends == "periodic":
        values[last] = values[first]
    request = {"operation": "interpolate", "degree": degree, "sites": sites, "values": values,
               "ends": ends}
    fitted = apply(request)
    assert [value(fitted, [x]) for x in sites] == values
    assert fitted.get("periodic", False) == (ends == "periodic")
    for x, conditions in ((min(sites), left), (max(sites), right)):
        assert all(value(fitted, [x], [k]) == wanted for k, wanted in conditions)
    assert_rounds_alike(request, fitted)


def test_the_natural_cubic_through_three_points():
    """It is 3x/2 - x^3/2 on [0, 1]."""
    fitted = run_json("fit", "-", "--ends", "natural", stdin="0,0\n1,1\n2,0\n")
    assert fitted["knots"] == [0] * 4 + [1] + [2] * 4
    assert value(fitted, ["1/2"]) == [Fraction(11, 16)]


def test_residuals_of_least_squares_are_orthogonal_to_the_basis():
    for seed in range(sweep(10)):
        rng = random.Random(seed)
        degree, periodic = seed % 5, seed % 3 == 0
        knots = [0, 2, 3, 7, 9] if periodic else [0] * degree + [0, 2, 3, 7, 9] + [9] * degree
        sites = [Fraction(k, 3) for k in range(28)] + [2, 2, 5]
        rng.shuffle(sites)
        values = [Fraction(rng.randint(-9, 9), 7) for _ in sites]
        weights = [0] + [rng.randint(1, 5) for _ in sites[1:]]
        request = {"operation": "least-squares", "degree": degree, "knots": knots, "sites": sites,
                   "values": values, "site_weights": weights,
                   "ends": "periodic" if periodic else None}
        fitted = apply(request)
        rows = [[w * (value(fitted, [x])[0] - y) * b
                 for b in BASES[periodic](knots, degree, Fraction(x), 0, "right")]
                for x, y, w in zip(sites, values, weights)]
        assert axes_of(fitted) == [(knots, degree, periodic)]
        assert not any(map(sum, zip(*rows)))
        assert_rounds_alike(request, fitted)
        computed = apply(request, "--arith", "f64")["points"]
        assert all(abs(x - Fraction(t)) < 1e-11 for (x,), (t,) in zip(computed, fitted["points"]))


@pytest.mark.parametrize("options", [
    "--degree 7", "--ends natural --degree 5", "--method least-squares --degree 3 --knots KNOTS"])
def test_long_fits_need_no_more_bits_than_short_ones(options):
    """The data lie on a line, so each control point is its Greville abscissa."""
    knots = ",".join(map(str, [0] * 3 + list(range(0, 901, 3)) + [900] * 3))
    fitted = run_json("fit", "-", *options.replace("KNOTS", knots).split(), "--round", "f64",
                      "--limit", "precision=128", "--limit", "work=3e5",
                      stdin="".join(f"{j},{j + 1}\n" for j in range(901)))
    t, p = fitted["knots"], fitted["degree"]
    assert fitted["points"] == [[float(1 + Fraction(int(sum(t[i + 1:i + p + 1])), p))]
                                for i in range(len(t) - p - 1)]


def test_fit_reads_tables_files_and_requests_alike():
    slope = {"left": [[1, 2]]}
    true = apply(SAMPLES, operation="interpolate", ends=slope)
    assert run_json("fit", "-", "--ends", '{"left": [[1, 2]]}', stdin=TABLE) == true
    assert run_json("fit", "-", stdin={**SAMPLES, "ends": slope}) == true
    assert run_json("fit", "-", "--ends", "periodic", stdin=SAMPLES) == run_json(
        "fit", "-", "--periodic", stdin=TABLE)
    mean = run_json("fit", "-", "--method", "least-squares", "--degree", 0, "--knots", "0,1",
                    "--site-weights", stdin="0,1,1\n1,5,3\n1,7,0\n")
    assert mean["points"] == [[4]]


@pytest.mark.parametrize("more, words", [
    ({"operation": "interpolate", "sites": [0, 1, 1, 4, 5]}, "site 2, 1, repeats site 1"),
    ({"operation": "interpolate", "sites": [0, 1], "values": [1, 2],
      "ends": {"left": [[3, 0]], "right": [[3, 1]]}}, "with the derivatives that the ends name"),
    ({"operation": "least-squares", "degree": 1, "knots": [0, 0, 2, 3, 4, 5, 5]},
     "basis function 2, which lives on (2, 4)"),
    ({"operation": "least-squares", "degree": 0, "knots": [0, 3, 5],
      "site_weights": [1, 1, 1, 0, 0]}, "basis function 1"),
    ({"operation": "least-squares", "degree": 1, "knots": [0, 2, 3, 4, 6], "ends": "periodic"},
     "vanishes at all the sites")])
@pytest.mark.parametrize("arith", ["exact", "f64"])
def test_singular_fits_have_no_answer(more, words, arith):
    assert words in refusal("apply", "-", "--arith", arith, stdin={**SAMPLES, **more}, status=1)
    assert words in refusal("fit", "-", "--arith", arith, stdin={**SAMPLES, **more})


def test_too_much_exact_work_is_foreseen_unless_the_solution_is_short():
    rng = random.Random(1)
    table = "".join(f"{j + rng.random() / 2},{rng.random()}\n" for j in range(10**4))
    assert "--round f64" in refusal("fit", "-", stdin=table)
    line = run_json("fit", "-", "--limit", "work=1e6",
                    stdin="".join(f"{j},{j - 5}\n" for j in range(3000)))
    assert line["points"][:4] == [[-5], ["-13/3"], ["-10/3"], [-2]]


@pytest.mark.parametrize("operation", ["interpolate", "least-squares"])
def test_control_points_beside_a_tie(operation):
    """Each lies 2^-200 from the middle of two doubles, so rounding it takes a true bound."""
    knots = [0] * 4 + [2, 3, 7, 8] + [11] * 4
    signs = [1, -1, -1, 1, 1, 1, -1, -1]
    points = [[2**53 + 2 * k + 1 + Fraction(sign, 2**200)] for k, sign in enumerate(signs)]
    sites = [Fraction(x, 3) for x in (0, 2, 5, 11, 19, 25, 31, 33)]
    values = [value({"degree": 3, "knots": knots, "points": points}, [x]) for x in sites]
    request = {"operation": operation, "knots": knots, "sites": sites, "values": values}
    assert_rounds_alike(request, {"points": points})
