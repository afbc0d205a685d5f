"""`knotary insert`."""

import json
from fractions import Fraction

import pytest
from knotary_cli import ROOT, exact_values, refusal, run, run_json, write
from operation_oracle import assert_same

SEMICIRCLE = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[1, 0], [0, 1], [-1, 0]],
              "weights": [1, 0, 1]}
UNCLAMPED = {"degree": 2, "knots": [0, 1, 2, 3, 4, 5, 6],
             "points": [[0, 0, 0], [1, 1, 0], [2, 1, 0], [3, 0, 0]]}
SADDLE = json.loads((ROOT / "examples" / "saddle.json").read_text())


def insert(spline, *options):
    return run_json("insert", "-", *options, stdin=spline)


def test_a_direction_becomes_two_points():
    assert insert(SEMICIRCLE, "--knot", "0.5") == {
        "degree": 2, "knots": [0, 0, 0, "1/2", 1, 1, 1],
        "points": [[1, 0], [1, 1], [-1, 1], [-1, 0]], "weights": [1, "1/2", "1/2", 1]}


def test_a_new_weight_of_zero_makes_a_direction():
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [3, 1], "weights": [1, -1]}
    refined = insert(line, "--knot", "1/2")
    assert (refined["points"], refined["weights"]) == ([[3], [1], [1]], [1, 0, -1])
    assert "ball around 0" in refusal("insert", "-", "--knot", "1/3", "--arith", "ball:64",
                                      stdin={**line, "weights": [1, -2]}, status=3)


def test_right_end_of_an_unclamped_domain(tmp_path):
    """NURBS-Python's issue 158: its insertion repeated a point, and so moved the curve's end."""
    right = insert(UNCLAMPED, "--knot", 4)
    assert right["knots"] == [0, 1, 2, 3, 4, 4, 5, 6] and right["points"][3] == ["5/2", "1/2", 0]
    original = write(tmp_path, "original.json", UNCLAMPED)
    assert run_json("compare", original, "-", stdin=right)["same"]
    faulty = {**right, "points": [[0, 0, 0], [1, 1, 0], [2, 1, 0], [2, 1, 0], [3, 0, 0]]}
    found = run_json("compare", original, "-", stdin=faulty, status=1)
    assert (found["at"], found["first"], found["second"]) == (
        "4", ["5/2", "1/2", "0"], ["2", "1", "0"])
    assert (found["differ_from"], found["differ_to"]) == ("3", "4")
    assert Fraction(found["distance_lower"])**2 < 0.5 < Fraction(found["distance_upper"])**2


def test_periodic_knots_wrap_into_the_period():
    loop = {"degree": 3, "periodic": True, "knots": [0, 1, 3], "points": [1, 5]}
    refined = insert(loop, "--knot", "-1,3")
    assert refined["periodic"] and refined["knots"] == [0, 0, 1, 2, 3]
    at = [Fraction(k, 3) for k in range(-3, 12)]
    assert exact_values(refined, at) == exact_values(loop, at)


def test_directions_on_a_surface():
    along_v = insert(SADDLE, "--along", "v", "--knot", "1/3", "--times", 2)
    assert along_v == insert(SADDLE, "--knot", ":1/3,:1/3")
    assert along_v["knots"] == [SADDLE["knots"][0], [0, 0, "1/3", "1/3", 1, 1]]
    both = insert(SADDLE, "--knot", "1/2:1/3,1/4:", "--bezier")
    assert both["knots"][0] == [0, 0, 0, "1/4", "1/4", "1/2", "1/2", 1, 1, 1]
    at = ["0:0", "1/3:1/7", "1:1/2", "0.9:1"]
    assert exact_values(both, at) == exact_values(SADDLE, at)


def test_subdivision_is_chaikins_corner_cutting():
    square = {"degree": 2, "periodic": True, "knots": [0, 2, 4, 6, 8], "points": [0, 4, 12, 8]}
    assert sorted(insert(square, "--subdivide", 1)["points"]) == [
        [1], [2], [3], [6], [6], [9], [10], [11]]
    assert insert(SADDLE, "--subdivide", 2, "--along", "v") == insert(
        SADDLE, "--knot", ":1/4,:1/2,:3/4")


def test_unit_weight_functions_insert_as_boehm_does():
    weighted = {"weight_functions": ["1"] * 3, "knots": UNCLAMPED["knots"],
                "points": UNCLAMPED["points"]}
    assert insert(weighted, "--knot", 2.5)["points"] == insert(UNCLAMPED, "--knot", 2.5)["points"]


def test_f64_is_the_hardware_result_and_round_the_true_one():
    line = {"degree": 1, "knots": [0, 0, 0.7, 0.7], "points": [0.1, 0.3]}
    for x in (0.1, 0.2, 0.3, 0.4, 0.5):
        computed = insert(line, "--knot", x, "--arith", "f64")["points"][1]
        assert computed == [(0.7 - x) / 0.7 * 0.1 + x / 0.7 * 0.3]
        true = Fraction(1, 10) + Fraction(str(x)) * Fraction(2, 7)
        assert insert(line, "--knot", x, "--round", "f64")["points"][1] == [float(true)]


def test_floats_leave_untouched_points_alone():
    assert 0.1 * 3 / 3 != 0.1
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0.1, 1], "weights": [3, 1]}
    assert insert(line, "--knot", 0.5, "--arith", "f64")["points"][0] == [0.1]


def test_balls_and_a_basis_alone():
    surface = {**SADDLE, "weights": [[1, 2], [3, 4], [5, 6]]}
    balls = insert(surface, "--knot", "1/3:", "--arith", "ball:40")
    assert balls["weights"][1][0].startswith("[1.666666") and len(balls["points"]) == 4
    assert insert({"degree": 1, "knots": [0, 0, 1, 1]}, "--knot", 1) == {
        "degree": 1, "knots": [0, 0, 1, 1, 1]}


def test_many_knots_take_linear_time():
    assert len(json.loads(run("insert", "-", "--knot", "2.5", "--times", 100000,
                              stdin=UNCLAMPED).stdout)["points"]) == 100004


@pytest.mark.parametrize("spline, options, words", [
    (UNCLAMPED, "", "--knot"),
    (UNCLAMPED, "--knot 1", "the knot 1 is outside the domain [2, 4]"),
    (UNCLAMPED, "--knot 3,", "number 2"),
    (UNCLAMPED, "--knot 3:3", "for a surface"),
    (UNCLAMPED, "--knot 3 --along v", "curve"),
    (UNCLAMPED, "--knot 3 --times 1e12", "limit"),
    (UNCLAMPED, "--subdivide 64", "limit"),
    (UNCLAMPED, "--knot 3 --format csv", "JSON"),
    (UNCLAMPED, "--knot 3 --round 5 --arith f64", "choose one"),
    (UNCLAMPED, "--knot 3.0001 --round 3", "would both become 3.00"),
    ({**SEMICIRCLE, "weights": [1, "1e-400", 1]}, "--knot 0 --round f64", "would become 0"),
    ({"degree": 1, "knots": [-1e308, -1e308, 1e308, 1e308], "points": [1, 2]},
     "--knot 0 --arith f64", "overflows"),
    (SADDLE, "--knot 0.5", "--along"),
    (SADDLE, "--knot :", "number 1"),
    (SADDLE, "--knot 0.5:2", "along v"),
])
def test_refusals(spline, options, words):
    assert words in refusal("insert", "-", *options.split(), stdin=spline)


@pytest.mark.parametrize("weights", [None, [[[1, 2], [3, 1]], [[2, 5], [1, 1]], [[4, 1], [2, 3]]]])
def test_a_volume_along_each_axis(weights):
    volume = {"degree": [2, 1, 2], "periodic": [False, False, True], "weights": weights,
              "knots": [[0, 0, 0, 1, 1, 1], [0, 0, 2, 2], [0, 1, 3]],
              "points": [[[[i * i - k, 7 * j + i * k] for k in range(2)] for j in range(2)]
                         for i in range(3)]}
    assert insert(volume, "--along", "w", "--knot", 2) == insert(volume, "--knot", "::2")
    refined = insert(volume, "--knot", "1/3:1:2,:1/2:")
    assert refined["knots"][1:] == [[0, 0, "1/2", 1, 2, 2], [0, 1, 2, 3]]
    assert_same(volume, refined)
    assert_same(volume, insert(volume, "--bezier"))
    assert "U:V:W" in refusal("insert", "-", "--knot", "1/2:1", stdin=volume)
