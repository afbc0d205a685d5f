"""`split`, judged by Bernstein forms that Python computes."""

import random
from fractions import Fraction as F

import pytest

from knotary_cli import ROOT, exact_values, refusal, run, run_csv, run_json, write
from split_oracle import (TIGHT, bernstein, dip, function, function_value, piece_value,
                          pieces_of, positive_denominator, times, value)

PAPER = ROOT / "examples" / "bajaj-xu.json"
METHODS = ("fewest", "paper", "monotone")


def split(given, *options, status=0):
    return run_json("split", "-", *options, stdin=given, status=status)


def assert_same_function(result, given, tolerance=0, number=F):
    for piece in pieces_of(result["spline"], number):
        assert min(piece[3]) > 0
        for x in (piece[0], (2 * piece[0] + piece[1]) / 3):
            pairs = zip(piece_value(piece, x), function_value(given, x))
            assert sum((a - b)**2 for a, b in pairs) <= F(tolerance)**2


def assert_certified(result, denominator):
    intervals = [(F(one["from"]), F(one["to"])) for one in result["certificate"]]
    ends = [F(result["breakpoints"][0]), *sum(intervals, ()), F(result["breakpoints"][-1])]
    assert ends == sorted(ends) and len(intervals) == len(result["breakpoints"]) - 2
    for a, b in intervals:
        assert min(bernstein(denominator, result["spline"]["degree"], a, b)) <= 0
    assert result["certificate_checked"]


def assert_same_curve(result, curve):
    for piece in pieces_of(result["spline"]):
        assert min(piece[3]) > 0
        at = [piece[0] + (piece[1] - piece[0]) * F(k, 97) for k in (13, 41, 89)]
        assert [piece_value(piece, x) for x in at] == exact_values(curve, at)


@pytest.mark.parametrize("degree, deepest", [(2, 40), (3, 2), (5, 40), (8, 9), (13, 3), (20, 40)])
def test_every_method_ends_with_positive_weights(degree, deepest, tmp_path):
    given = function(positive_denominator(random.Random(degree), degree, deepest))
    fewest, paper, monotone = (split(given, "--method", method) for method in METHODS)
    assert_same_function(fewest, given)
    assert_certified(fewest, given["denominator"])
    assert_same_function(paper, given)
    for result in (fewest, paper):
        run("compare", write(tmp_path, "given.json", given), "-", stdin=result)
    assert fewest["checked"] and paper["checked"]
    assert fewest["count"] <= min(paper["count"], monotone["count"])
    assert len(monotone["breakpoints"]) - 2 <= degree * (degree - 1) // 2
    for piece in pieces_of(monotone["spline"]):
        assert min(piece[3]) > 0 and piece[3] in (sorted(piece[3]), sorted(piece[3])[::-1])
    if degree < 10:
        assert_same_function(monotone, given, monotone.get("distance", 0))


@pytest.mark.parametrize("seed", range(4))
def test_fewest_keeps_weights_near_the_least_value(seed):
    denominator = positive_denominator(random.Random(seed), 4, 3)
    result = split(function(denominator))
    least_value = min(value(denominator, F(k, 97)) for k in range(98))
    assert min(map(F, result["spline"]["weights"])) > least_value / 20
    assert all(F(x).denominator < 2000 for x in result["breakpoints"])


def test_monotone_gives_the_papers_algebraic_breakpoints():
    result = run_json("split", PAPER, "--method", "monotone", "--round", "20")
    assert result["breakpoints"][1:3] == ["0.52296703857309919375", "0.64007229142080172543"]
    assert [one["minimal_polynomial"] for one in result["irrational_breakpoints"]] == [
        ["7", "-16", "5"], ["12", "-64", "126", "-96", "15"]]
    assert result["rounded"] and not result["checked"]


def test_monotone_keeps_rational_knots_and_zeros_exact():
    given = function([1, 0, -1, 0, 1], [[0, -1, 0, 2]], ("-4/3", 1))
    result = split(given, "--method", "monotone")
    assert result["spline"]["knots"][0] == "-4/3"
    assert result["spline"]["points"][4] == ["0"]  # 2x^3 - x at the breakpoint -1/sqrt(2)
    assert_same_function(result, given, result["distance"])


@pytest.mark.parametrize("denominator, interval, inner", TIGHT)
def test_a_tight_case_needs_one_more_piece(denominator, interval, inner):
    given = function(denominator, interval=interval)
    result = split(given)
    assert result["count"] == len(inner) + 2
    assert [one.get("to_exactly", {}).get("minimal_polynomial")
            for one in result["certificate"][:-1]] == inner
    assert result["certificate_checked"] == (inner == [None])
    assert_same_function(result, given)
    for sign in (1, -1):  # raising every weight by a hair saves the piece; lowering does not
        nudged = [denominator[0] + F(sign, 10**60), *denominator[1:]]
        result = split(function(nudged, interval=interval))
        assert result["count"] == len(inner) + (1 if sign > 0 else 2)
        assert_certified(result, nudged)


def test_a_case_too_tight_for_the_precision_is_undecided():
    denominator = [1 + F(1, 10**200), *TIGHT[0][0][1:]]
    assert "cannot decide" in refusal("split", "-", "--limit", "precision=300", status=3,
                                      stdin=function(denominator))


def test_poles_come_with_polynomial_interval_and_multiplicity():
    near = F(1, 10**30)
    denominator = times([0, 1], [-1, 3], [-1, 3], [-1, 0, 2], [-1 - near, 0, 2], [-1, 1], [-2, 1])
    poles = split(function(denominator, [[1]]), status=1)["poles"]
    assert [pole["multiplicity"] for pole in poles] == [1, 2, 1, 1, 1]
    assert [len(pole["minimal_polynomial"]) for pole in poles] == [2, 2, 3, 3, 2]
    assert len({pole["value"] for pole in poles}) == 5
    intervals = [list(map(F, pole["interval"])) for pole in poles]
    assert all(one[1] < two[0] for one, two in zip(intervals, intervals[1:]))
    for pole, (a, b) in zip(poles, intervals):
        assert value(pole["minimal_polynomial"], a) * value(pole["minimal_polynomial"], b) <= 0


def test_a_common_factor_is_no_pole():
    factor, rest = [-1, 0, 2], dip(F(1, 2), F(1, 100))
    result = split(function(times(factor, rest), [times(factor, [0, 1]), factor]))
    assert result["cancelled"] == [{"from": "0", "to": "1", "factor": ["-1", "0", "2"]}]
    assert_same_function(result, function(rest))
    poles = split(function(times(factor, factor, factor), [factor]), status=1)["poles"]
    assert [pole["multiplicity"] for pole in poles] == [2]
    split(function(times(factor, rest), [factor, [1]]), status=1)


@pytest.mark.parametrize("given", [
    function([-1, 3, -3]),
    function(dip(F(1, 3), F(1, 1000)), [[0, 0, 0, 0, 0, 1]], (-2, 5)),
    function([7], [[2]]),
    function([1, -2], [[0]]),
    function(dip(10**9 + F(1, 3), F(1, 10**6)), interval=(10**9, 10**9 + 1)),
], ids=["negative", "higher numerator", "constant", "zero", "far from the origin"])
@pytest.mark.parametrize("method", METHODS)
def test_odd_functions(given, method):
    assert_same_function(split(given, "--method", method), given)


CURVES = {
    "smooth": {"degree": 3, "knots": [0, 1, 2, 3, 4, 6, 7, 8, 9, 10],
               "points": [1, 4, 2, 8, 5, 7], "weights": [3, 3, "-1/2", 3, 0, 2]},
    "jump and sign change": {"degree": 2, "knots": [0, 0, 0, 1, 1, 1, 3, 3, 3],
                             "points": [1, 2, 3, 4, 5, 6], "weights": [1, 0, 1, -2, 1, -2]},
    "sign change without a jump": {"degree": 1, "knots": [0, 0, 1, 1, 2, 2],
                                   "points": [1, 2, 2, 5], "weights": [1, 2, -5, -1]},
    "periodic": {"degree": 2, "periodic": True, "knots": [0, 1, 2, 4, 5],
                 "points": [[1, 0], [0, 1], [-1, 0], [0, -1]], "weights": [4, "-1/2", 4, 1]},
    # On [0, 1] the factor 1 - 2x cancels; the next span has none, and negative weights.
    "cancelled on one span": {"degree": 2, "knots": [0, 0, 0, 1, 1, 2, 2, 2],
                              "points": [0, "1/2", 1, 7, 3], "weights": [1, 0, -1, 0, -3]},
    "steps": {"degree": 0, "knots": [0, 1, 2, 3], "points": [4, 4, 5], "weights": [1, -2, 3]},
    "polynomial": {"degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2], "points": [0, 1, 4, 2]},
}


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("method", METHODS[:2])
def test_whole_curves(name, method):
    result = split(CURVES[name], "--method", method)
    assert_same_curve(result, CURVES[name])
    degree, knots = result["spline"]["degree"], result["spline"]["knots"]
    jumps = [x for x in result["breakpoints"][1:-1] if knots.count(x) > degree]
    assert jumps == {"jump and sign change": ["1"], "steps": ["1", "2"]}.get(name, [])
    assert len(result["cancelled"]) >= (name == "cancelled on one span")


def test_a_pole_at_a_knot_or_a_seam_counts_once():
    curve = {"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [1, 2, 3], "weights": [1, 0, 1]}
    assert [pole["value"] for pole in split(curve, status=1)["poles"]] == ["1"]
    curve.update(periodic=True, knots=[0, 1, 2, 3], weights=[0, 1, 1])
    assert [pole["value"] for pole in split(curve, status=1)["poles"]] == ["0"]


def test_weights_alone_can_be_split():
    result = split({"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "weights": [1, "-1/2", 1]})
    assert result["spline"]["weights"] == ["1", "1/4", "1/4", "1/4", "1"]


def test_at_reports_the_signs():
    result = run_json("split", PAPER, "--at", "1,0.9,9/10", status=1)
    assert [piece["signs"] for piece in result["pieces"]] == ["+-++-+", "++++++"]
    weights = pieces_of(result["spline"])[0][3]
    assert weights == bernstein([1, -6, 16, -21, 12, -1.5], 5, 0, F(9, 10))
    assert run_json("split", PAPER, "--at", "0.640072")["positive"]
    result = split(function([2, -4, 4]), "--at", "1", "--round", "f32", status=1)
    assert result["pieces"][0]["signs"] == "+0+"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("deepest", [3, 40])
def test_rounding_keeps_weights_positive_and_states_the_distance(method, deepest):
    given = function(positive_denominator(random.Random(7), 6, deepest))
    result = split(given, "--method", method, "--round", "f64")
    for number in (F, float):
        assert_same_function(result, given, result["distance"], number)
    if deepest == 3:
        largest = max(abs(float(c)) for point in result["spline"]["points"] for c in point)
        assert 1e-18 * largest < float(result["distance"]) < 1e-14 * largest


def test_a_monotone_split_too_dear_is_refused_with_advice():
    source = random.Random(1)
    curve = {"degree": 100, "knots": [0] * 101 + [1] * 101, "points": list(range(101)),
             "weights": [source.randint(1, 9) for _ in range(101)]}
    assert "--method fewest" in refusal("split", "-", "--method", "monotone", stdin=curve)
    assert split(curve)["count"] == 1
    curve["weights"] = list(range(1, 102))  # a line, whose derivatives have no roots
    assert split(curve, "--method", "monotone")["count"] == 1


def test_weights_are_scaled_into_the_format_or_refused():
    curve = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 2, 7],
             "weights": ["1e-400", "-5e-401", "1e-400"]}
    assert min(map(float, split(curve, "--round", "f64")["spline"]["weights"])) > 0.01
    curve["weights"] = ["1e-400", 1, "1e400"]
    assert "more than f64 can hold" in refusal("split", "-", "--round", "f64", stdin=curve)


def test_inputs_rounds_the_power_coefficients():
    given = function(["0.01", "-0.2", 1], [[1]])  # (x - 0.1)^2, whose doubles have two roots
    assert len(split(given, status=1)["poles"]) == 1
    assert len(split(given, "--inputs", "f64", status=1)["poles"]) == 2


def test_every_format_holds_the_curve():
    expected = exact_values(PAPER.read_text(), ["1/7"])
    for name in ("text", "json"):
        assert exact_values(run("split", PAPER, "--format", name).stdout, ["1/7"]) == expected
    rows = run_csv("split", ROOT / "examples" / "semicircle.json")
    assert len(rows) == 6 and rows[1] == ["0", "1/2", "1", "1/2", "1", "1"]
    assert "tabular" in run("split", PAPER, "--format", "latex").stdout


def test_balls_enclose_the_weights():
    result = run_json("split", PAPER, "--arith", "ball:40")
    weights = [w for piece in pieces_of(result["spline"]) for w in piece[3]]
    assert len(result["balls"]) == len(weights)
    for ball, weight in zip(result["balls"], weights):
        middle, radius = map(F, ball["weight"][1:-1].split(" +/- "))
        assert abs(middle - weight) <= radius < 1e-8


@pytest.mark.parametrize("given, options, words", [
    (function([1], interval=(1, 1)), [], "a < b"),
    (function([0, 0]), [], "0 everywhere"),
    (function([]), [], "at least one coefficient"),
    (function([1], [1, 2]), [], "an array for each coordinate"),
    ({"numerators": [[1]], "denominator": [1]}, [], "interval"),
    (function([1] * 600), [], "--limit degree"),
    (function([1]), ["--at", "2"], "outside the domain"),
    (function([1]), ["--at", "1/2", "--method", "paper"], "does not go with"),
    (function([1]), ["--method", "fewer"], "fewest"),
    (function([1]), ["--arith", "f64", "--round", "f64"], "one of them"),
    (function(dip(F(1, 3), F(1, 10**900))), ["--method", "paper", "--limit", "work=30000"], "work"),
    ({"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2], "weights": [0, 0]}, [], "0 on all of"),
    ((ROOT / "examples" / "saddle.json").read_text(), [], "surface"),
])
def test_refusals(given, options, words):
    assert words in refusal("split", "-", *options, stdin=given)


@pytest.mark.parametrize("method", METHODS)
def test_the_stated_distance_is_close_above_what_compare_certifies(method, tmp_path):
    result = run_json("split", PAPER, "--method", method, "--round", "8")
    path = write(tmp_path, "rounded.json", result)
    run("compare", PAPER, path, "--tolerance", result["distance"])
    run("compare", PAPER, path, "--tolerance", F(result["distance"]) * 4 / 5, status=1)


def test_a_piece_whose_ends_round_alike_is_dropped_and_counted():
    curve = '{"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1], "weights": [1, 2]}'
    result = split(curve, "--at", "0.501,0.502", "--round", "2")
    assert (result["count"], result["dropped_pieces"]) == (3, 1)
    assert {F(knot) for knot in result["spline"]["knots"]} == {0, F(1, 2), 1}
