"""`split --arith`: the verdicts, confirmed in Python's fractions."""

import random

import pytest

from knotary_cli import ROOT, run_json
from split_oracle import (bernstein, function, function_value, piece_value, pieces_of,
                          positive_denominator, times)

METHODS = ("fewest", "paper", "monotone")


def split(given, arith, *options, status=None):
    return run_json("split", "-", "--arith", arith, *options, stdin=given, status=status)


def fibonacci_lines(k):
    """Two lines whose roots are neighbouring quotients of Fibonacci numbers."""
    a, b, c = 0, 1, 1
    for _ in range(k):
        a, b, c = b, c, b + c
    return [-a, b], [-b, c]


def sum_of_squares(k):
    return [p + q for p, q in zip(*(times(line, line) for line in fibonacci_lines(k)))]


@pytest.mark.parametrize("method", METHODS)
def test_an_easy_case_is_right_and_mpfr_matches_the_hardware(method):
    given = function(positive_denominator(random.Random(1), 4, 2), interval=("1/10", 2))
    for native, twin, tolerance in (("f64", "mpfr:53", 1e-8), ("f32", "mpfr:24", 1e-1)):
        result = split(given, native, "--method", method, status=0)
        assert result["verdict"] == "right"
        other = split(given, twin, "--method", method, status=0)
        assert other["count"] == result["count"]
        if native == "f64":
            assert pieces_of(other["spline"], float) == pieces_of(result["spline"], float)
        for piece in pieces_of(result["spline"]):
            x = (piece[0] + piece[1]) / 2
            assert piece_value(piece, x) == pytest.approx(function_value(given, x), rel=tolerance)


def test_a_whole_curve_keeps_its_jump():
    curve = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1, 2, 3, 3, 3],
             "points": [1, 2, 3, 4, 5, 6, 7], "weights": [1, 0, 1, -2, 0.25, -3, -2]}
    result = split(curve, "f64", status=0)
    assert result["spline"]["knots"].count("1") == 3 and result["spline"]["knots"].count("2") == 2
    assert result["extra_pieces"] == 0


def test_a_plain_pole_is_found():
    result = split(function([-1, 3]), "f64", status=1)
    assert (result["outcome"], result["verdict"], len(result["poles"])) == ("pole", "right", 1)


def test_a_common_factor_makes_a_false_pole():
    result = split(function([-1, 3], [[-2, 6]]), "f64", status=1)
    assert result["false_pole"] and result["verdict"] == "false pole" and result["cancelled"]


def test_near_poles_defeat_double_and_the_verdicts_say_how():
    verdicts = set()
    for k in range(19, 31, 2):  # every coefficient is a double
        for has_pole in (False, True):
            denominator = times(*fibonacci_lines(k)) if has_pole else sum_of_squares(k)
            for method in METHODS:
                result = split(function(denominator, [[1]]), "f64", "--method", method)
                verdicts.add(result["verdict"])
                assert ("poles" in result) == has_pole
                assert result["false_pole"] == (result["outcome"] == "pole" and not has_pole)
                assert result["missed_pole"] == ("spline" in result and has_pole)
                if "spline" in result:
                    assert result["truly_not_positive"] == sum(
                        w <= 0 for a, b, _, _ in pieces_of(result["spline"], float)
                        for w in bernstein(denominator, 2, a, b))
    assert verdicts >= {"right", "false pole", "missed pole", "weights not positive"}
    assert split(function(sum_of_squares(30)), "mpfr:200", status=0)["extra_pieces"] == 0


def test_steps_that_stop_advancing_are_no_end():
    # The only good breakpoints are nearer to 1 than any float is.
    curve = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 2, 4],
             "weights": [1, "-0x1p-40", "0x1p-79"]}
    result = split(curve, "f32", "--method", "paper", status=1)
    assert result["verdict"] == "no end" and "spline" not in result


def test_overflow_is_an_outcome():
    assert split(function([1, 0, "1e30"], interval=(0, "1e10")), "f32")["verdict"] == "overflow"


def test_given_breakpoints_are_judged():
    result = run_json("split", ROOT / "examples" / "bajaj-xu.json", "--arith", "f32", "--at", "0.9",
                      status=1)
    assert result["truly_not_positive"] == result["computed_not_positive"] == 2
