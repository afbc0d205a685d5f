"""Weight functions that are piecewise polynomials, against the definition in fractions."""

import json
import random
from collections import Counter
from fractions import Fraction as F

import pytest
from integration_oracle import Basis, plus, times, written
from knotary_cli import exact_values, refusal, run, run_csv, run_json, write

CUP = [{"expr": "x*(1-x)", "period": 1}, "1", "1"]


def random_knots(source, degree):
    while True:
        steps = [F(source.choice([0, 0, 1, 2, 3, 5]), 3) for _ in range(2 * degree + 4)]
        knots = [sum(steps[:i], F(-1)) for i in range(len(steps) + 1)]
        if knots[degree] < knots[-degree - 1]:
            return knots


def random_weight(source, smooth, jumps):
    def polynomial():
        line = [F(source.randint(-9, 9), 7), F(source.randint(1, 3))]
        return plus(times(line, line)[:3], [F(source.randint(0 if not smooth else 1, 2))])

    def places():
        return sorted({F(source.randint(-6, 30), 6) for _ in range(source.randint(0, 4))})

    breaks = [] if smooth else places()
    masses = {x: F(source.randint(1, 5), 2) for x in places()} if jumps and not smooth else {}
    return breaks, [polynomial() for _ in range(len(breaks) + 1)], masses


def random_case(seed, smooth=False, units=0):
    """A spline whose points are unit vectors, so that its coordinates are its basis. Its last
    `units` weights are 1."""
    source = random.Random(seed)
    degree = seed % 5
    knots = random_knots(source, degree)
    weights = [random_weight(source, smooth, k > 0) for k in range(degree + 1)]
    weights = [([], [[1]], w[2]) if k + units > degree else w for k, w in enumerate(weights)]
    count = len(knots) - degree - 1
    spline = {"knots": knots, "points": [[int(i == j) for j in range(count)] for i in range(count)],
              "weight_functions": [
                  {"breaks": breaks, "exprs": list(map(written, polynomials)),
                   "jumps": list(masses.items())} for breaks, polynomials, masses in weights]}
    return spline, Basis(knots, weights), degree


def inner_parameters(oracle, degree):
    start, end = oracle.knots[degree], oracle.knots[-degree - 1]
    grid = [x for x in oracle.grid if start <= x <= end]
    return grid[1:-1] + [(2 * a + b) / 3 for a, b in zip(grid, grid[1:])], start, end


@pytest.mark.parametrize("seed", range(20))
def test_values_derivatives_and_areas_are_those_of_the_definition(seed):
    spline, oracle, degree = random_case(seed)
    inner, start, end = inner_parameters(oracle, degree)
    for order, side in ((0, "right"), (seed % 4, "left"), (1 + seed % 6, "right")):
        got = exact_values(spline, [start, end, *inner], "--derivative", order, "--side", side)
        assert got == [oracle.at(start, order), oracle.at(end, order, True),
                       *(oracle.at(x, order, side == "left") for x in inner)]
    assert [F(area) for _, area in run_csv("basis", "-", "--areas", stdin=spline)] == oracle.areas()


@pytest.mark.parametrize("seed", range(10))
def test_support_positivity_smoothness_and_independence(seed):
    spline, oracle, degree = random_case(seed, smooth=True)
    knots = oracle.knots
    middles = [(a + b) / 2 for a, b in zip(oracle.grid, oracle.grid[1:])]
    for x, basis in zip(middles, exact_values(spline, middles, "--outside", "sum")):
        assert [(v > 0) - (v < 0) for v in basis] == [
            knots[i] < x < knots[i + degree + 1] for i in range(len(basis))]
    inner = [x for x in oracle.grid if knots[degree] < x < knots[-degree - 1]]
    derivatives = []
    for order in range(degree + 1):
        right, left = (exact_values(spline, [knots[degree], *inner], "--derivative", order,
                                    "--side", side) for side in ("right", "left"))
        derivatives.append(right[0])
        for x, a, b in zip(inner, right[1:], left[1:]):
            assert (a == b) == (order <= degree - knots.count(x))
    for _ in range(degree + 1):
        pivot = derivatives.pop()
        column = next(c for c, v in enumerate(pivot) if v != 0)
        derivatives = [plus(row, pivot, -row[column] / pivot[column]) for row in derivatives]


@pytest.mark.parametrize("seed", range(20, 35))
def test_insertion_keeps_the_function(seed):
    spline, oracle, degree = random_case(seed)
    inner, start, end = inner_parameters(oracle, degree)
    added = random.Random(seed).choices([start, end, *inner], k=5)
    finer = json.loads(run("insert", "-", "--knot", ",".join(map(str, added)), stdin=spline).stdout)
    assert Counter(map(F, finer["knots"])) == Counter(oracle.knots + added)
    assert exact_values(finer, [start, *inner]) == [oracle.at(x) for x in [start, *inner]]


@pytest.mark.parametrize("seed", range(12))
def test_unit_weights_are_cox_de_boor_for_any_multiplicity(seed):
    knots = random_knots(random.Random(seed), seed % 6)
    plain = {"degree": seed % 6, "knots": knots}
    unit = {"weight_functions": [1] * (seed % 6 + 1), "knots": knots}
    options = ["--at", ",".join(str(x + d) for x in set(knots) for d in (0, F(1, 7))),
               "--outside", "sum", "--derivative", seed % 3]
    expected = run_csv("basis", "-", *options, "--scheme", "cox-de-boor", stdin=plain)
    assert run_csv("basis", "-", *options, stdin=unit) == expected
    assert run_csv("basis", "-", *options, "--scheme", "bister-prautzsch", stdin=plain) == expected


@pytest.mark.parametrize("arith, tolerance", [("f64", 1e-11), ("f32", 1e-3), ("mpfr:200", 1e-55),
                                              ("ball:200", 1e-50)])
def test_every_arithmetic(arith, tolerance):
    spline, oracle, degree = random_case(8, smooth=True)
    x = F(round(32 * (oracle.knots[degree] + oracle.knots[-degree - 1])) + 1, 64)
    cells = run_csv("eval", "-", "--at", x, "--arith", arith, stdin=spline)[0][1:]
    for cell, truth in zip(cells, oracle.at(x)):
        middle, _, radius = cell.strip("[]").partition("+/-")
        error = abs(F(middle.strip() or 0) - truth)
        assert error <= (F(radius.strip()) if radius else tolerance * max(oracle.at(x)))
        assert float(radius or 0) < tolerance


def test_mpfr_with_53_bits_is_f64():
    spline = {"weight_functions": ["1+x^2", "2+x", "1"], "knots": [0, 0, 0, 0.3, 1, 1, 1]}
    f64, mpfr = ([float(row[2]) for row in run_csv("basis", "-", "--at", "0.1,0.7", "--arith",
                                                   arith, stdin=spline)]
                 for arith in ("f64", "mpfr:53"))
    assert f64 == mpfr


def test_periodic_weights_and_jumps_equal_their_pieces():
    knots = [F(i, 3) for i in (-5, -3, -1, 2, 3, 7, 8)]
    breaks = [F(i) for i in range(-1, 3)]
    oracle = Basis(knots, [(breaks, [times([-b, 1], [b + 1, -1]) for b in [-2, *breaks]], {}),
                           ([], [[1]], {F(2 * i + 1, 2): 3 for i in range(-2, 3)}),
                           ([], [[1]], {})])
    spline = {"knots": knots, "points": [[int(i == j) for j in range(4)] for i in range(4)],
              "weight_functions": [CUP[0], {"expr": 1, "period": 1, "jumps": [[0.5, 3]]}, 1]}
    at = [F(i, 6) for i in range(-1, 6)]
    for side in ("right", "left"):
        assert exact_values(spline, at, "--derivative", 1, "--side", side) == [
            oracle.at(x, 1, side == "left") for x in at]


@pytest.mark.parametrize("periodic", [False, True])
def test_a_surface_is_a_tensor_product_and_survives_subdivision(periodic):
    source = random.Random(5)
    u = {"weight_functions": CUP, "periodic": periodic,
         "knots": [0, 1, F(5, 2), 3] if periodic else [0, 0, 0, 3, 3, 3]}
    v = {"degree": 1, "knots": [0, 0, F(1, 3), 1, 1]}
    points = [[[source.randint(-9, 9)] for _ in range(3)] for _ in range(3)]
    surface = {"weight_functions": [CUP, None], "degree": [2, 1], "periodic": [periodic, False],
               "knots": [u["knots"], v["knots"]], "points": points}
    rows = [exact_values({**v, "points": row}, ["3/4"])[0] for row in points]
    expected = exact_values({**u, "points": rows}, ["0", "1/5", "2.9"], "--derivative", 1)
    finer = json.loads(run("insert", "-", "--subdivide", 2, stdin=surface).stdout)
    assert len(finer["points"]) == (12 if periodic else 6)
    for spline in (surface, finer):
        assert exact_values(spline, ["0:3/4", "1/5:3/4", "2.9:3/4"], "--derivative",
                            "1:0") == expected


def test_a_volume_is_a_tensor_product_in_every_command(tmp_path):
    curves = [{"weight_functions": CUP, "knots": [0, 0, 0, 3, 3, 3], "points": [1, -2, 4]},
              {"degree": 1, "knots": [0, 0, F(1, 3), 1, 1], "points": [2, 3, -1]},
              {"weight_functions": ["1+x", 1], "knots": [0, 0, 1, 1], "points": [5, 7]}]
    a, b, c = (curve["points"] for curve in curves)
    volume = {"weight_functions": [curve.get("weight_functions") for curve in curves],
              "degree": [2, 1, 1], "knots": [curve["knots"] for curve in curves],
              "points": [[[[i * j * k] for k in c] for j in b] for i in a]}
    at, orders = ["1.25", "0.75", "0.5"], ["1", "0", "1"]
    a, b, c = (exact_values(curve, [x], "--derivative", order)[0][0]
               for curve, x, order in zip(curves, at, orders))
    options = ["--derivative", ":".join(orders)]
    finer = json.loads(run("insert", "-", "--subdivide", 1, stdin=volume).stdout)
    assert len(finer["points"][0][0]) == 3
    for spline in (volume, finer):
        row = run_csv("eval", "-", "--at", ":".join(at), *options, stdin=spline)[0]
        assert F(row[3]) == a * b * c
    basis = run_csv("basis", "-", "--at", ":".join(at), stdin=volume)
    assert len(basis) == 12 and sum(F(row[-1]) for row in basis) == 1
    for status, factor in ((0, 1), (1, 1.0001)):
        table = write(tmp_path, "table", ",".join([*at, str(float(a * b * c * factor))]))
        run("check", "-", table, *options, stdin=volume, status=status)
    assert "a study takes a curve or a surface" in refusal("stability", "-", stdin=volume)


def test_the_tableau_holds_every_level():
    spline = {"weight_functions": CUP, "knots": list(range(6))}
    shown = run("basis", "-", "--at", "9/4", "--tableau", stdin=spline).stdout
    assert all(value in shown for value in ("27/32", "5/32", "135/512", "185/256"))


def test_check_grades_against_the_weight_functions(tmp_path):
    spline = {"weight_functions": CUP, "knots": list(range(6)), "points": [0, 0, 1]}
    table = write(tmp_path, "table.csv", f"2.5,{3 / 32}\n2.25,{7 / 512}\n")
    assert run_json("check", "-", table, stdin=spline)["grade"] == "rounded"
    table = write(tmp_path, "table.csv", "2.5,0.125\n")
    assert run_json("check", "-", table, stdin=spline, status=1)["grade"] == "wrong"


@pytest.mark.parametrize("functions, words", [
    ([], "a list of one function or more"),
    (["1", True], "expected an expression"),
    (["2x", "1"], "'2x', character 2: expected an operator"),
    ([{"exprs": ["1"]}, "1"], 'either "expr", or "breaks" and "exprs"'),
    ([{"exprs": [1, 2], "breaks": [0, 1]}, 1], "2 expressions need 3 breaks, or 1"),
    ([{"exprs": [1, 2], "breaks": [0, 1, 1]}, 1], "they must increase"),
    ([{"exprs": [1, 2], "breaks": [0, 1, 2]}, 1], "must cover the knots"),
    ([{"exprs": [1, 2], "breaks": [2], "period": 1}, 1], "must divide one period"),
    ([{"expr": 1, "period": 0}, 1], "must be positive"),
    ([{"expr": 1, "jumps": [[1, 1]]}, 1], "put them beside w_1"),
    ([1, {"expr": 1, "jumps": [[1, -1]]}], "the mass at x = 1 must be positive"),
    ([1, {"expr": 1, "jumps": [[1, 1], [1, 2]]}], "two at x = 1"),
    ([{"expr": 1, "periode": 1}, 1], "period"),
    ({"space": "hyperbolical"}, "hyperbolic"),
    ({"space": "hyperbolic", "tension": 1}, '"degree" of 2 or more'),
    ({"space": "exponential", "rates": []}, "the list is empty"),
    ([{"expr": "1+x", "period": 1e-9}, 1], "--limit count"),
])
def test_bad_files(functions, words):
    spline = {"weight_functions": functions, "knots": [0, 0, 4, 4]}
    assert words in refusal("basis", "-", "--at", 1, "--limit", "count=100000", stdin=spline)


def test_what_does_not_go_with_weight_functions():
    spline = {"weight_functions": ["1+x", 1], "knots": [0, 0, 1, 1], "points": [0, 1]}
    assert "only bister-prautzsch" in refusal("eval", "-", "--at", 0, "--scheme", "de-boor",
                                              stdin=spline)
    assert "outside the domain" in refusal("eval", "-", "--at", 2, "--outside", "extend",
                                           stdin=spline)
    assert "not both" in refusal("eval", "-", "--at", 0, stdin={**spline, "weights": [1, 2]})
    assert "must repeat too" in refusal("eval", "-", "--at", 0,
                                        stdin={**spline, "periodic": True, "knots": [0, 1, 2]})
