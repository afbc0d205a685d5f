"""The scheme bister-prautzsch-bernstein."""

import random
from fractions import Fraction as F

import pytest
from integration_oracle import Basis
from knotary_cli import exact_values, refusal, run_csv, run_json
from test_tchebycheff import random_case

SCHEME = "bister-prautzsch-bernstein"
U = F(1, 2**53)


def basis(spline, parameters, *options):
    rows = run_csv("basis", "-", "--at", ",".join(map(str, parameters)), *options, stdin=spline)
    return [row[2] for row in rows]


def uneven_knots(source, degree):
    """Doubles, with gaps from 1e-3 to 1."""
    knots = [0.0]
    while len(knots) < 2 * degree + 6:
        knots.append(knots[-1] + 10**source.uniform(-3, 0))
    return knots


def inside(source, knots, degree):
    spans = zip(knots[degree:-degree - 1], knots[degree + 1:])
    return [a + (b - a) * t for a, b in spans for t in (0.001, source.random(), 0.999)]


def error_in_u(spline, parameters, scheme, *options):
    """The largest error in doubles, beside the largest true value at the same parameter."""
    truth = basis(spline, parameters, "--inputs", "f64", "--round", 25, *options)
    got = basis(spline, parameters, "--arith", "f64", "--scheme", scheme, *options)
    if {"nan", "inf", "-inf"} & set(got):
        return float("inf")
    width = len(truth) // len(parameters)
    sizes = [max(abs(F(true)) for true in truth[i:i + width]) for i in range(0, len(truth), width)]
    return float(max(abs(F(float(cell)) - F(true)) / max(sizes[i // width], F(1e-290))
                     for i, (cell, true) in enumerate(zip(got, truth))) / U)


@pytest.mark.parametrize("degree", range(6))
def test_in_rationals_it_is_the_definition(degree):
    source = random.Random(degree)
    knots = sorted([F(0), *(F(source.randint(0, 9), 3) for _ in range(2 * degree + 5)), F(4)])
    oracle = Basis(knots, [([], [[1]], {})] * (degree + 1))
    count = len(knots) - degree - 1
    spline = {"degree": degree, "knots": knots,
              "points": [[int(i == j) for j in range(count)] for i in range(count)]}
    at = [x + d for x in oracle.grid[:-1] for d in (0, F(1, 7)) if x + d != knots[count]]
    order = degree % 3
    rows = run_csv("eval", "-", "--at", ",".join(map(str, at)), "--outside", "sum", "--scheme",
                   SCHEME, "--derivative", order, stdin=spline)
    assert [list(map(F, row[1:])) for row in rows] == [oracle.at(x, order) for x in at]


def test_its_tableau_is_that_of_cox_de_boor():
    spline = {"degree": 3, "knots": [0, 1, 1, 2, 4, 5, 5, 9]}
    ours, theirs = (run_csv("basis", "-", "--at", 3, "--tableau", "--scheme", scheme, stdin=spline)
                    for scheme in (SCHEME, "cox-de-boor"))
    assert ours == theirs and len(ours) >= 10


def test_degree_20_on_uneven_knots_errs_by_under_50_u():
    rows = run_json("stability", "--cases", 30, "--basis", "--degree", 20, "--clustering", 3,
                    "--threads", 1, "--scheme", f"bister-prautzsch,{SCHEME}")
    power, bernstein = (row["normwise_max"] for row in rows["results"])
    assert bernstein < 50 and power > 1e4


def hyperbolic(degree, tension):
    return {"space": "hyperbolic", "degree": degree, "tension": tension}


@pytest.mark.parametrize("degree, functions, order", [
    (3, hyperbolic(3, 1000), 0), (8, hyperbolic(8, 100), 0), (4, hyperbolic(4, "1e-6"), 2),
    (3, hyperbolic(3, 1000), 2), (3, hyperbolic(3, 100), 4),
    (4, {"space": "exponential", "rates": [0, 90, -90, 200, -200]}, 0),
    (3, ["1+x^2", "exp(300*x)", "2+x", "exp(-x)"], 0)])
def test_tension_costs_no_digits(degree, functions, order):
    source = random.Random(degree)
    knots = uneven_knots(source, degree)
    spline = {"weight_functions": functions, "knots": knots}
    assert error_in_u(spline, inside(source, knots, degree), SCHEME, "--derivative", order) < 20


def test_the_power_basis_loses_them():
    spline = {"weight_functions": hyperbolic(3, 30), "knots": list(range(8))}
    assert error_in_u(spline, [3.5], "bister-prautzsch") > 1e3


@pytest.mark.parametrize("seed", range(10))
def test_with_breaks_and_jumps_it_is_the_definition(seed):
    spline, oracle, _ = random_case(seed, units=seed // 5 * 2)
    at = [(2 * a + b) / 3 for a, b in zip(oracle.grid, oracle.grid[1:])]
    order = seed // 3
    got = exact_values(spline, at, "--scheme", SCHEME, "--arith", "mpfr:200", "--outside", "sum",
                       "--derivative", order)
    for x, row in zip(at, got):
        assert max(abs(a - b) for a, b in zip(row, oracle.at(x, order))) < 1e-45


def test_the_degree_has_a_limit():
    assert "degrees up to 80" in refusal("basis", "-", "--at", 81, "--scheme", SCHEME,
                                         stdin={"degree": 81, "knots": list(range(164))})
