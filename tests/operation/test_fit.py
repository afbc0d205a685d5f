"""`knotary fit`."""

import math
from fractions import Fraction

import pytest
from knotary_cli import exact_values, refusal, run_csv, run_json

SPACE = {"degree": 3, "knots": [0, 0, 0, 0, 1, 2, 3, 3, 3, 3]}
GREVILLE = [Fraction(x) for x in "0 1/3 1 2 8/3 3".split()]
VALUES = [1, 5, -2, 0, 3, 7]


def fit(data, *options):
    return run_json("fit", "-", *options, stdin=data)


def scalars(spline, parameters, *options):
    return [value for (value,) in exact_values(spline, parameters, *options)]


def test_greville_abscissae_are_the_default_sites():
    assert run_csv("fit", "-", "--greville", stdin=SPACE) == [
        [str(i), str(x)] for i, x in enumerate(GREVILLE)]
    fitted = fit({**SPACE, "values": VALUES})
    assert scalars(fitted, GREVILLE) == VALUES
    assert fitted == fit({**SPACE, "points": VALUES})


def test_greville_abscissae_of_a_period_and_of_degree_zero():
    tube = {"degree": [2, 0], "periodic": [True, False], "knots": [[0, 1, 2, 4], [0, 1, 3]]}
    assert [row[0] + row[2] for row in run_csv("fit", "-", "--greville", stdin=tube)] == [
        "u1/2", "u3/2", "u3", "v1/2", "v2"]


@pytest.mark.parametrize("degree", range(1, 6))
def test_a_table_in_any_order_reproduces_a_polynomial(degree):
    table = "".join(f"{x} {x**degree} {1 - x}\n" for x in (3, 0, 1, 9, 4, 6, 7, 12))
    x = Fraction(11, 7)
    assert exact_values(fit(table, "--degree", degree), [x]) == [[x**degree, 1 - x]]


@pytest.mark.parametrize("degree", range(5))
def test_a_periodic_table_closes_with_its_first_value(degree):
    fitted = fit("0,1\n1,4\n3,2\n4,0\n6,1\n", "--periodic", "--degree", degree)
    assert scalars(fitted, [6, 7, -3, 4]) == [1, 4, 2, 0]


def test_a_periodic_determinant_that_the_quick_test_takes_for_zero():
    """Regularity is first tried modulo 2^61 - 1; these determinants are that and its reciprocal."""
    prime = 2**61 - 1
    for site in (Fraction(prime, 2**61), Fraction(1, prime)):
        fitted = fit({"degree": 1, "periodic": True, "knots": [0, 1, 2], "sites": [0, site],
                      "values": [3, 4]})
        assert scalars(fitted, [0, site]) == [3, 4]


def test_rounding_many_points_with_a_zero_among_them():
    table = "".join(f"{j},{j - 5}\n" for j in range(3000))
    fitted = fit(table, "--round", 5, "--limit", "work=1e6")
    assert fitted["points"][:7] == [[-5], [-4.3333], [-3.3333], [-2], [-1], [0], [1]]


def test_a_surface_from_sites_alone():
    us, vs = [0, 1, 3, 4], [0, 2, 5]
    fitted = fit({"degree": [2, 1], "sites": [us, vs],
                  "values": [[u * u * v for v in vs] for u in us]})
    assert scalars(fitted, ["1/2:3"]) == [Fraction(3, 4)]


def test_schoenberg_on_bezier_knots_is_bernstein():
    """B_n[x^2] = x^2 + x(1 - x)/n."""
    fitted = fit({"degree": 4, "knots": [0] * 5 + [1] * 5}, "--method", "schoenberg",
                 "--function", "x,x^2")
    x = Fraction(2, 7)
    assert exact_values(fitted, [x]) == [[x, x * x + x * (1 - x) / 4]]


@pytest.mark.parametrize("option", ["--round=f64", "--arith=f64", "--arith=mpfr:80"])
def test_irrational_values(option):
    fitted = fit(SPACE, "--function", "exp(x),sin(pi*x)", option)
    for x, (first, second) in zip(GREVILLE, exact_values(fitted, GREVILLE)):
        assert abs(first - Fraction(math.exp(x))) < 2e-14
        assert abs(second - Fraction(math.sin(math.pi * x))) < 2e-15


def test_rounding_settles_zeros_and_ties_exactly():
    points = [1, 0, "0.125", 0, "0.375", 2]
    values = scalars({**SPACE, "points": points}, GREVILLE)
    assert fit({**SPACE, "values": values}, "--round", 2)["points"] == [
        [1], [0], [0.12], [0], [0.38], [2]]
    assert "balls cannot tell" in refusal("fit", "-", "--function", "sin(pi*x)", "--round", 5,
                                          stdin=SPACE, status=3)


def test_sites_beyond_an_unclamped_domain():
    data = {"degree": 2, "knots": [0, 1, 2, 3, 4, 5], "values": [1, 2, 4]}
    assert "--outside sum" in refusal("fit", "-", stdin=data)
    fitted = fit(data, "--outside", "sum")
    assert scalars(fitted, [1.5, 2.5, 3.5], "--outside", "sum") == [1, 2, 4]


@pytest.mark.parametrize("arith", ["exact", "f64", "f32", "mpfr:70", "ball:70"])
def test_singular_systems_are_refused_in_every_arithmetic(arith):
    data = {**SPACE, "sites": [0, 0.25, 0.5, 0.75, 1, 3], "values": VALUES}
    assert "site 4, 1, breaks the Schoenberg-Whitney condition" in refusal(
        "fit", "-", "--arith", arith, stdin=data)
    # An even count of uniform quadratics, with alternating signs, vanishes at every knot.
    loop = {"degree": 2, "periodic": True, "knots": [0, 3, 6, 9, 12], "sites": [0, 3, 6, 9],
            "values": VALUES[:4]}
    assert "singular system" in refusal("fit", "-", "--arith", arith, stdin=loop)


@pytest.mark.parametrize("data, options, words", [
    (SPACE, "", "nothing to fit"),
    (SPACE, "--function exp(x)", "--round"),
    (SPACE, "--function 1/(x-1)", "at x = 1: the value is undefined"),
    (SPACE, "--function exp(exp(40+x)) --arith f64", "too large"),
    (SPACE, "--function x,", "--function"),
    ({**SPACE, "values": VALUES}, "--degree 2", "for a table"),
    ({**SPACE, "values": VALUES[:5]}, "", "10"),
    ({**SPACE, "values": VALUES, "points": VALUES}, "", "not both"),
    ({**SPACE, "values": VALUES, "sites": [0, 1]}, "", "2 sites, but 6 values"),
    ({**SPACE, "values": VALUES, "sites": []}, "", "empty"),
    ({**SPACE, "values": VALUES, "site": GREVILLE}, "", 'did you mean "sites"'),
    ({**SPACE, "value": VALUES}, "", 'did you mean "values"'),
    ({**SPACE, "values": VALUES, "sites": [0, 1, 1, 2, 2.5, 3]}, "", "repeats site 1"),
    ({**SPACE, "values": VALUES, "sites": [0, 0.5, 1, 2, 2.5, 3]}, "--method schoenberg",
     "site 1 is 1/2 and not 1/3"),
    ({"degree": 1, "values": [1, 2]}, "", "\"knots\", or \"sites\""),
    ({"degree": 1, "sites": [], "values": [1, 2]}, "", "empty"),
    ({"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "weights": [1, -1, 1], "values": [1, 2, 3]}, "",
     "site 1: pole at x = 1/2"),
    ({"weight_functions": ["1", "1"], "knots": [0, 0, 1, 1], "values": [1, 2]}, "",
     "polynomial pieces"),
    ("", "", "no rows"),
    ("1\n2\n", "", "line 1: a row needs a site"),
    ("0,1\n1,2\n", "", "at least 4 sites"),
    ("0,1\n1,nan\n", "--degree 1", "line 2, column 2"),
    ("0,1\n1,2\n2,3\n", "--periodic", "that of the first"),
    ("0,1\n1,2\n1.00000001,2\n2,3\n", "--arith f32", "rounded to f32"),
    ("0,1\n1,2\n", "--degree 1 --knots 0,0,1", "wrong count of knots"),
])
def test_refusals(data, options, words):
    assert words in refusal("fit", "-", *options.split(), stdin=data)
