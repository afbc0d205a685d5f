"""`knotary compare`, on pairs whose distance is known in closed form."""

import math
from fractions import Fraction

import definition
import pytest
from knotary_cli import ROOT, exact_values, refusal, run, run_csv, run_json, write

EXAMPLES = ROOT / "examples"


def bezier(points, start=0, end=1, **more):
    order = len(points)
    return {"degree": order - 1, "knots": [start] * order + [end] * order, "points": points, **more}


def steps(period, values):
    return {"degree": 0, "periodic": True, "points": values,
            "knots": [Fraction(period * k, len(values)) for k in range(len(values) + 1)]}


@pytest.fixture(name="compare")
def comparer(tmp_path):
    def compare(first, second, *options, status, call=run_json):
        return call("compare", write(tmp_path, "first.json", first), "-", *options, stdin=second,
                    status=status)
    return compare


def test_degree_elevation_and_common_factors(compare):
    assert "PASS: the same function on [0, 1]" in run(
        "compare", EXAMPLES / "arc.json", EXAMPLES / "arc_elevated.json").stdout
    # x (1 + x)/(1 + x)
    assert compare(bezier([0, 1]), bezier([0, "1/3", 1], weights=[1, "3/2", 2]), status=0)["same"]


def test_no_difference_is_too_small(compare):
    assert "tolerance" not in compare(bezier([0]), bezier([1]), status=1, call=run).stdout
    found = compare(bezier([0, 0, 0]), bezier([0, "1e-500", 0]), status=1)
    assert Fraction(found["distance"]) == Fraction(1, 2 * 10**500) and found["at"] == "1/2"
    assert Fraction(found["distance_lower"]) <= Fraction(found["distance"]) <= Fraction(
        found["distance_upper"])


@pytest.mark.parametrize("start", [0, 10**30, Fraction(-1, 3)])
def test_an_irrational_maximum(compare, start):
    """x - x^3 is largest at 1/sqrt(3), where its square is 4/27."""
    found = compare(bezier([0, "1/3", "2/3", 0], start, start + 1), bezier([0], start, start + 1),
                    status=1)
    lower, upper = Fraction(found["distance_lower"]), Fraction(found["distance_upper"])
    assert lower**2 < Fraction(4, 27) < upper**2 and upper - lower < 3e-17
    t = Fraction(found["at"]) - start
    assert t - t**3 >= lower and found["first"] == [str(t - t**3)] and "distance" not in found


def test_a_constant_distance_meets_its_tolerance_exactly(compare):
    arc = bezier([[1, 0], [1, 1], [0, 1]], weights=[1, 1, 2])
    assert compare(arc, bezier([[0, 0]]), "--tolerance", 1, status=0)["distance"] == "1"
    compare(arc, bezier([[0, 0]]), "--tolerance", "0." + "9" * 60, status=1)


@pytest.mark.parametrize("tolerance, located", [
    ("1/2", (4, "1", "6")), ("1", (2, "1", "3")), ("0", (6, "0", "6")), ("2", (6, "0", "6"))])
def test_the_pieces_past_the_tolerance_are_located(compare, tolerance, located):
    knots = [0, *range(7), 6]
    pair = ({"degree": 1, "knots": knots, "points": ["1e-9", 0, 2, "1e-9", 0, 1, 0]},
            bezier([0], 0, 6), "--tolerance", tolerance)
    found = compare(*pair, status=int(tolerance != "2"))
    assert (found["differing_pieces"], found["differ_from"], found["differ_to"]) == located
    words = compare(*pair, status=None, call=run).stdout
    assert ("pieces that exceed the tolerance" in words) == (tolerance != "2")


def test_a_supremum_at_a_jump_is_a_left_limit(compare):
    saw = {"degree": 1, "knots": [0, 0, 1, 1, 2, 2], "points": [0, 3, 1, 2]}
    found = compare(saw, bezier([0], 0, 2), status=1)
    assert (found["distance"], found["at"], found["side"]) == ("3", "1", "left")
    assert "from the left" in compare(saw, bezier([0], 0, 2), status=1, call=run).stdout


def test_different_domains(compare):
    short, long = bezier([0, 1]), bezier([0, 2], 0, 2)
    found = compare(short, long, "--tolerance", 9, status=1)
    assert found["domains_differ"] and not found["same"] and found["distance"] == "0"
    assert compare(short, long, "--on", "common", status=0)["to"] == "1"
    assert compare(short, bezier([0]), "--on", "0,1/4", status=1)["distance"] == "1/4"


def test_periods(compare):
    assert compare(steps(2, [0, 1]), steps(4, [0, 1, 0, 1]), status=0)["to"] == "4"
    found = compare(steps(2, [0, 1]), steps(3, [0, 1, 0]), status=1)
    assert (found["differ_from"], found["differ_to"]) == ("3", "6")
    shifted = {"degree": 0, "knots": [-7, -6, -5], "points": [1, 0]}
    assert compare(steps(2, [0, 1]), shifted, status=0)["same"]
    assert compare(steps(2, [0, 1]), bezier([0]), status=1)["domains_differ"]


def test_poles(compare):
    pole = bezier([1, 2, 4], weights=[1, -1, 1])
    assert compare(pole, pole, status=0)["has_poles"]
    found = compare(pole, bezier([0]), "--tolerance", "1e99", status=1)
    assert (found["distance_upper"], found["at"]) == ("inf", "1/2")
    assert compare(pole, {**pole, "points": [2, 3, 5]}, status=1)["distance"] == "1"
    assert compare(bezier([7, 7], weights=[1, -1]), bezier([7]), status=0)["has_poles"]


def test_inputs_are_read_as_asked(compare):
    pair = bezier(["1/3"]), bezier([1 / 3])
    compare(*pair, status=1)
    assert dict(compare(*pair, "--inputs", "f64", status=0, call=run_csv))["inputs"] == "f64"


def test_two_splines_of_one_file(tmp_path):
    path = write(tmp_path, "both.json", '[{"degree": 0, "knots": [0, 1], "points": [1]},'
                                        ' {"degree": 0, "knots": [0, 1], "points": [4]}]')
    assert run_json("compare", path, path, "--id", 1, "--second-id", 2, status=1)["distance"] == "3"


@pytest.mark.parametrize("second, options, words", [
    (bezier([[0, 0]]), "", "dimensions 1 and 2"),
    (bezier([0], 1, 2), "", "do not overlap"),
    (bezier([0]), "--on 0,2", "not inside"),
    (bezier([0]), "--on 1,0", "empty"),
    (bezier([0]), "--on 1", "two numbers"),
    (bezier([0]), "--tolerance=-1", "negative"),
    (bezier([0, 1], weights=[0, 0]), "", "in the second: the denominator is 0 on all of [0, 1]"),
    (steps(Fraction(1, 10**20), [0]), "", "--on"),
    ({"degree": 0, "knots": [0, 1]}, "", "no \"points\""),
    ({"degree": [0, 0], "knots": [[0, 1], [0, 1]], "points": [[0]]}, "", "surface"),
    ({"weight_functions": ["1"], "knots": [0, 1], "points": [0]}, "", "polynomial pieces"),
])
def test_refusals(compare, second, options, words):
    assert words in compare(bezier([0]), second, *options.split(), status=2, call=refusal)


def sheet(points, degree=(2, 2), ends=(1, 1), **more):
    return {"degree": list(degree), "points": points, **more,
            "knots": [[0] * (p + 1) + [end] * (p + 1) for p, end in zip(degree, ends)]}


FLAT = sheet([[0]], (0, 0))
BUMP = sheet([[0, 0, 0], [0, 4, 0], [0, 0, 0]])  # 16 u (1 - u) v (1 - v)


@pytest.mark.parametrize("seed", range(12))
def test_a_refined_surface_is_the_same_and_a_moved_point_is_enclosed(compare, seed):
    first = definition.random_spline(seed, [[1, 2, 5], None][seed % 2], surface=True,
                                     periodic=seed % 3 == 0, most_degree=3)
    second = run_json("bezier", "-", stdin=run_json("elevate", "-", "--by", 1, stdin=first))
    assert compare(first, second, status=0)["same"]
    second["points"][1][1][0] = Fraction(second["points"][1][1][0]) + 1
    found = compare(first, second, status=1)
    lower, upper = Fraction(found["distance_lower"]), Fraction(found["distance_upper"])
    assert 0 < lower <= upper <= lower * (1 + 1e-8) and found["differing_pieces"] <= 4

    def squared_distance(place, side="right"):
        values = (exact_values(spline, [place], "--side", side)[0] for spline in (first, second))
        return sum((a - b)**2 for a, b in zip(*values))
    assert lower**2 <= squared_distance(found["at"], found["side"]) <= upper**2


def test_the_tolerance_on_a_surface(compare):
    assert compare(BUMP, FLAT, "--tolerance", 1, status=0)["at"] == "1/2:1/2"
    compare(BUMP, FLAT, "--tolerance", "0.999999999999", status=1)
    assert compare(BUMP, FLAT, "--on", "0,1/4,0,1", status=1)["distance"] == "3/4"
    # u^2 (1 - u^2) is 1/4 at an irrational u, which no halving reaches.
    ridge = sheet([[c] for c in (0, 0, "1/6", "1/2", 0)], (4, 0))
    assert "UNDECIDED" in compare(ridge, FLAT, "--tolerance", "1/4", status=3, call=run).stdout
    compare(ridge, FLAT, "--tolerance", "0.25000000000000001", status=0)
    compare(ridge, FLAT, "--tolerance", "0.24999999999999999", status=1)


def test_a_surface_with_a_pole(compare):
    pole = sheet([[1], [2]], (1, 0), weights=[[1], [-2]])
    assert compare(pole, pole, status=0)["has_poles"]
    assert compare(pole, FLAT, "--tolerance", 1000, status=1)["distance_upper"] == "inf"
    tame = sheet([[1], [2], [1]], (2, 0), weights=[[1], ["-1/2"], [1]])
    assert not compare(tame, FLAT, "--tolerance", 1, status=0)["has_poles"]


def test_volumes(compare):
    """u v w^2, on 0 <= w <= 2."""
    block = sheet([[[0] * 3] * 2, [[0] * 3, [0, 0, 4]]], (1, 1, 2), (1, 1, 2))
    refined = run_json("elevate", "-", "--by", 1, stdin=block)
    assert compare(block, refined, status=0)["to"] == "1:1:2"
    found = compare(block, sheet([[[0]]], (0, 0, 0), (1, 1, 2)), status=1)
    assert (found["distance"], found["at"], found["first"]) == ("4", "1:1:2", ["4"])


def test_up_to_a_change_of_domain(compare):
    arch = {"degree": 2, "knots": [0, 0, 0, 1, 4, 4, 4], "points": [0, 3, 2, 7]}
    moved = {**arch, "knots": [t + 10 for t in arch["knots"]]}
    rescaled = {**arch, "knots": [t / 4 for t in arch["knots"]]}
    backwards = {"degree": 2, "knots": [0, 0, 0, 6, 8, 8, 8], "points": [7, 2, 3, 0]}
    changes = ["moved", "rescaled", "reversed"]
    for least, second in enumerate([moved, rescaled, backwards]):
        for n, change in enumerate(changes):
            found = compare(arch, second, "--up-to", change, status=int(n < least))
    assert (found["scale"], found["shift"]) == ("-2", "8")
    compare(arch, {**arch, "points": [7, 2, 3, 0]}, "--up-to", "reversed", status=1)
    twist = sheet([[0, 1], [2, 5]], (1, 1))
    found = compare(twist, sheet([[1, 0], [5, 2]], (1, 1), (3, 2)), "--up-to", "reversed", status=0)
    assert (found["scale"], found["shift"]) == ("3:-2", "0:2")


def test_a_high_degree(compare):
    """The Bernstein polynomial of index 100 is largest at 1/4."""
    spike = bezier([int(i == 100) for i in range(401)])
    found = compare(spike, bezier([0]), status=1)
    largest = math.comb(400, 100) * Fraction(3**300, 4**400)
    assert Fraction(found["distance_lower"]) <= largest <= Fraction(found["distance_upper"])
    assert float(found["distance_upper"]) == pytest.approx(largest, rel=1e-9)
    assert compare(bezier([Fraction(i, 400) for i in range(401)]), bezier([0, 1]), status=0)["same"]
    uneven = {**spike, "knots": [math.sqrt(i) for i in range(802)]}
    assert "--limit work=N" in compare(uneven, uneven, status=2, call=refusal)
