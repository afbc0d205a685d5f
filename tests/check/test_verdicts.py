"""Each widening of the tolerance, from both sides: the sound program that needs it passes, and a
wrong table on the same input does not."""

import math
import random
from fractions import Fraction

import definition
import pytest
from check_tables import CURVE, KNOTS, causes, check, single, table
from knotary_cli import run, write

PASS, FAIL, NOT_VERIFIED = 0, 1, 3
ARC = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[1, 0], [1, 1], [0, 1]],
       "weights": [1, 1, 2]}
F32 = ("--inputs", "f32")


def true(spline, x, order=0, side="right"):
    points = [point if isinstance(point, list) else [point] for point in spline["points"]]
    return list(map(float, definition.value({**spline, "points": points}, (x,), (order, 0), side)))


def doubts(report):
    return {group["cause"]: group["count"] for group in report["doubts"]}


def notes(report):
    return {note["cause"]: note["count"] for note in report["notes"]}


def computed(folder, spline, at, *options, arith="f64", scheme="de-boor"):
    """The table of a sound program."""
    return run("eval", write(folder, "spline.json", spline), "--at", ",".join(map(str, at)),
               "--arith", arith, "--scheme", scheme, *options).stdout


@pytest.mark.parametrize("arith, order, shift", [
    ("f32", 7, 0), ("f32", 12, 0), ("f64", 16, 0), ("f64", 40, 0), ("f32", 3, 1000),
    ("f64", 9, 10**9)])
def test_high_derivatives_of_a_quotient(tmp_path, arith, order, shift):
    arc = {**ARC, "points": [[c + shift for c in point] for point in ARC["points"]]}
    options = ["--derivative", order]
    check(tmp_path, arc, computed(tmp_path, arc, [0, 0.3, 0.5, 1], *options, arith=arith),
          *options, "--inputs", arith)
    for factor in (0, 1.3):
        rows = table(lambda x: [factor * c for c in true(arc, x, order)], [0.5])
        check(tmp_path, arc, rows, *options, "--inputs", arith, status=FAIL)


def test_the_scale_of_a_quotient_is_the_first_order_one(tmp_path):
    # At 1/2: W = 2, W' = 2, q = 1/2, q' = -1/2, r = -1, r' = -3, rq = -1/2, (rq)' = -1.
    # M(A) = 6 and 8, M(W) = 3 and 4. So M = (6/2 + 3) + ((8 + 2)/2 + 4/2) = 13, and K = 32.
    arc = {"degree": 1, "knots": [0, 0, 1, 1], "points": [2, -2], "weights": [1, 3]}
    for units, status in [(412, PASS), (420, FAIL)]:
        row = f"0.5,{(-3 + units * 2.0**-53).hex()}\n"
        check(tmp_path, arc, row, "--derivative", 1, status=status)


def test_a_tolerance_above_the_values_verifies_nothing(tmp_path):
    smooth = {"degree": 5, "knots": [i / 64 for i in range(13)],
              "points": [single(1 + math.sin(i / 16)) for i in range(6)] + [1000]}
    options = ["--derivative", 4, *F32]
    x, steep = 5.5 / 64, 6.5 / 64
    report = check(tmp_path, smooth, f"{x},0\n", *options, status=NOT_VERIFIED)
    assert (report["verdict"], report["pass"], report["failed"]) == ("not verified", False, 0)
    assert doubts(report) == {"ill-conditioned": 1}
    said = run("check", tmp_path / "spline.json", "-", *options, stdin=f"{x},0\n", status=3).stdout
    assert said.startswith("NOT VERIFIED") and "wider format" in said
    # A row that does verify something decides, and the other is counted.
    rows = f"{x},0\n" + table(lambda x: true(smooth, x, 4), [steep])
    assert check(tmp_path, smooth, rows, *options)["unverified"] == 1
    # The true value itself needs no tolerance, and a limit in ulps leaves no doubt.
    assert check(tmp_path, smooth, table(lambda x: true(smooth, x, 4), [x]), *options)["pass"]
    check(tmp_path, smooth, f"{x},0\n", *options, "--max-ulp", 100, status=FAIL)
    check(tmp_path, smooth, f"{x},1e6\n", *options, status=FAIL)
    check(tmp_path, smooth, f"{x},0\n", "--derivative", 4, status=FAIL)


def test_rows_that_are_truly_zero_do_not_vouch_for_others(tmp_path):
    bump = {"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [1, 1, 1 + 2**-23]}
    check(tmp_path, bump, "0.5,0\n", "--derivative", 1, *F32)
    check(tmp_path, bump, "0.5,0\n1.5,0\n", "--derivative", 1, *F32, status=NOT_VERIFIED)


def test_a_table_of_faint_values(tmp_path):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [-1, 2]}
    root, beside = 1 / 3, math.nextafter(1 / 3, 1)
    check(tmp_path, line, f"{root!r},0\n")
    check(tmp_path, line, f"{root!r},0\n{beside!r},2e-16\n")
    report = check(tmp_path, line, f"{root!r},0\n{beside!r},0\n", status=NOT_VERIFIED)
    assert doubts(report) == {"faint-values": 2}
    # The form c + alpha (d - c) gives 0 at the right end.
    peak = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 1e9, 3]}
    check(tmp_path, peak, "0.5,5e8\n1,0\n", *F32)
    for rows in ("1,0\n", "0,1\n1,4\n"):
        assert doubts(check(tmp_path, peak, rows, *F32, status=NOT_VERIFIED)) == {"faint-values": 1}


def test_a_coordinate_that_hardly_moves_is_no_cause_for_doubt(tmp_path):
    flat = {**CURVE, "points": [[i * i, 2.5 + i % 2 * 2**-51] for i in range(8)]}
    rows = computed(tmp_path, flat, [0.1, 1, 2], "--derivative", 1, scheme="cox-de-boor")
    assert check(tmp_path, flat, rows, "--derivative", 1)["unverified"] == 0


def test_weights_of_one(tmp_path):
    lifted = {**CURVE, "weights": [3] * 8}
    for order in (2, 3, 4, 7):
        options = ["--derivative", order]
        rows = computed(tmp_path, lifted, [0.1, 0.9, 1.7, 2.9], *options, scheme="cox-de-boor")
        assert check(tmp_path, CURVE, rows, *options)["unverified"] == 0
    # Past the degree: noise, but neither the derivative before nor a small number.
    check(tmp_path, CURVE, "1,1e-13,0\n", "--derivative", 4)
    check(tmp_path, CURVE, "1,1e-4,0\n", "--derivative", 7, status=FAIL)
    check(tmp_path, CURVE, table(lambda x: true(CURVE, x, 3), [1]), "--derivative", 4, *F32,
          status=FAIL)
    # On a narrow span the noise may be anything, so anything but 0 is in doubt.
    narrow = {"degree": 2, "knots": [0, 0, 0, 1, 1 + 2**-52, 2, 2, 2], "points": [0, 1, 2, 3, 5]}
    check(tmp_path, narrow, "1,0\n", "--derivative", 3, "--side", "right")
    check(tmp_path, narrow, "1,50\n", "--derivative", 3, "--side", "right", status=NOT_VERIFIED)


def test_heavy_weights(tmp_path):
    def heavy(weight):
        return {**ARC, "points": [1, 2, 3], "weights": [1, weight, 1]}

    report = check(tmp_path, heavy(1e6), "0,0\n1,0\n", *F32, status=NOT_VERIFIED)
    assert doubts(report) == {"lost-denominator": 2}
    check(tmp_path, heavy(1e6), "0,1\n1,3.0000002\n", *F32)
    check(tmp_path, heavy(1e6), "0.5,0\n", *F32, status=FAIL)
    check(tmp_path, heavy(1e6), "0,0\n1,0\n", status=FAIL)
    # The form c + alpha (d - c) gives 0/0 at the right end.
    report = check(tmp_path, heavy(1e9), "0.5,2\n1,nan\n", *F32, status=NOT_VERIFIED)
    assert doubts(report) == {"divided-by-zero": 1}


def test_beside_a_pole(tmp_path):
    spline = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2], "weights": [1, -2]}
    near, far = 1 / 3, 1 / 3 + 1e-9
    rows = table(lambda x: [(1 - x - 4 * x) / (1 - x - 2 * x)], [near + 2e-16, far])
    assert check(tmp_path, spline, rows)["unverified"] == 1
    assert doubts(check(tmp_path, spline, f"{near!r},7\n", status=NOT_VERIFIED)) == {
        "lost-denominator": 1}
    check(tmp_path, spline, rows + f"{near!r},inf\n", status=NOT_VERIFIED)
    check(tmp_path, spline, f"{near!r},7\n", "--require", "rounded", status=FAIL)
    for wrong in (lambda x: [1.001 * true(spline, x)[0]], lambda x: [math.nan]):
        check(tmp_path, spline, table(wrong, [far]), status=FAIL)


def test_beyond_the_domain(tmp_path):
    cubic = {"degree": 3, "knots": [0] * 4 + [1] * 4, "points": [1, 2, 4, 3]}
    line, lifted = {**cubic, "points": [1, 2, 3, 4]}, {**cubic, "weights": [1] * 4}
    extend = ["--outside", "extend"]
    for spline in (cubic, lifted):
        rows = computed(tmp_path, spline, [-3.3, 7.1], *extend, arith="f32")
        assert check(tmp_path, spline, rows, *extend, *F32)["unverified"] == 0
    for spline, row, status in [
        (cubic, "50,0", FAIL), (cubic, "50,nan", FAIL), (lifted, "50,nan", NOT_VERIFIED),
        (lifted, "5,nan", FAIL), (line, "500,4", NOT_VERIFIED), (line, "5,4", FAIL),
    ]:
        check(tmp_path, spline, row + "\n", *extend, *F32, status=status)


def test_a_scale_beyond_every_range(tmp_path):
    tiny = {"degree": 20, "knots": [0] * 21 + [1e-300] * 21, "points": [1] * 21}
    check(tmp_path, tiny, "5e-301,0\n", "--derivative", 20)
    check(tmp_path, tiny, "5e-301,nan\n", "--derivative", 20, status=FAIL)
    sloped = {**tiny, "points": [1] * 20 + [2]}
    check(tmp_path, sloped, "5e-301,inf\n", "--derivative", 20)
    check(tmp_path, sloped, "5e-301,1\n", "--derivative", 20, status=FAIL)


def test_underflow(tmp_path):
    faint = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1e-310, 3e-310]}
    check(tmp_path, faint, f"0.5,{2e-310 + 1e-323!r}\n")
    check(tmp_path, faint, "0.5,0\n", status=FAIL)
    check(tmp_path, {**faint, "points": [1e-323, 3e-323]}, "0.5,0\n", status=NOT_VERIFIED)


@pytest.mark.parametrize("points", [[0, 1, 2, 3, 5], [1, 1, 1, 1, 5]])
def test_no_row_borrows_the_tolerance_of_a_narrow_span(tmp_path, points):
    knot = math.nextafter(0.5, 1)
    spline = {"degree": 2, "knots": [0, 0, 0, 0.5, knot, 1, 1, 1], "points": points}
    sound = table(lambda x: true(spline, x, 2), [0.2, 0.7])
    options = ["--derivative", 2]
    left = table(lambda x: true(spline, x, 2, "left"), [knot])
    assert check(tmp_path, spline, sound + left, *options)["unverified"] == 0
    report = check(tmp_path, spline, sound + f"{knot!r},-50\n", *options, status=NOT_VERIFIED)
    assert doubts(report) == {"other-piece": 1} and not notes(report)
    check(tmp_path, spline, sound + f"{knot!r},-50\n", *options, "--side", "right", status=FAIL)


def test_no_row_borrows_the_tolerance_of_large_neighbours(tmp_path):
    spline = {"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [1e20, 1, 2]}
    check(tmp_path, spline, "1.5,1.5\n1,-50\n", status=NOT_VERIFIED)
    modest = {**spline, "points": [1e3, 1, 2]}
    assert notes(check(tmp_path, modest, f"1,{1 + 1e-13!r}\n")) == {"left-limit": 1}
    check(tmp_path, modest, "1,1.001\n", status=FAIL)


SAW = {"degree": 1, "knots": [0.1, 0.4, 0.7, 1.3], "points": [1, 5, 2], "periodic": True}


def wrapping(spline, order):
    """A program that moves x into the first period in doubles."""
    start, end = spline["knots"][0], spline["knots"][-1]
    return lambda x: true(spline, start + (x - start) % (end - start), order)


@pytest.mark.parametrize("side", [[], ["--side", "right"]])
@pytest.mark.parametrize("degree, order", [(0, 0), (1, 1), (1, 0), (2, 2)])
def test_wrapping_may_cross_a_knot(tmp_path, degree, order, side):
    spline = {**SAW, "degree": degree}
    options = ["--derivative", order, *side]
    places = [t + 1.2 * n for t in SAW["knots"] for n in range(-20, 21)]
    report = check(tmp_path, spline, table(wrapping(spline, order), places), *options)
    assert report["unverified"] == 0
    assert ("wrapped-across-knot" in notes(report)) == (order == degree)
    if order == degree:
        rows = table(lambda x: true(spline, x + 2e-12, order), [2.5 - 1e-12])
        check(tmp_path, spline, rows, *options, status=FAIL)
        check(tmp_path, spline, "2.5,77\n", *options, status=FAIL)


def test_wrapping_by_exact_steps_crosses_no_knot(tmp_path):
    spline = {**SAW, "knots": [0, 1, 2, 4]}
    rows = table(lambda x: true(spline, x, 1, "left"), [9.0])
    assert notes(check(tmp_path, spline, rows, "--derivative", 1)) == {"left-limit": 1}
    report = check(tmp_path, spline, rows, "--derivative", 1, "--side", "right", status=FAIL)
    assert report["failed"] == 1


def test_the_allowance_for_periods(tmp_path):
    knots = [-1000.1, -3, -2, -1, 0, 1e-12, 1, 2, 3, 4, 5]
    spline = {"degree": 3, "knots": knots, "periodic": True,
              "points": [3, 1, 4, 1, 5, 9, 2, 6, 5, 3]}
    places = [5e-13, 0.3, 0.7, 1.1, 1e6 + 0.5]
    assert check(tmp_path, spline, table(wrapping(spline, 0), places))["unverified"] == 0
    for x in places:
        rows = table(lambda x: [1.0001 * true(spline, x)[0]], [x])
        check(tmp_path, spline, rows, status=FAIL)
    assert doubts(check(tmp_path, SAW, "1e15,0\n", status=NOT_VERIFIED)) == {"ill-conditioned": 1}
    assert doubts(check(tmp_path, SAW, "1e20,0\n", status=NOT_VERIFIED)) == {"lost-period": 1}
    assert causes(check(tmp_path, SAW, "1e20,nan\n", status=FAIL)) == ["not-finite"]


def test_under_tension(tmp_path):
    spline = {"weight_functions": {"space": "hyperbolic", "degree": 2, "tension": 50},
              "knots": [0, 0, 0, 1, 2, 3, 3, 3], "points": [0, 2, -3, 1, 0]}
    # On the last span the slope is -50 cosh(50 (x - 2))/sinh(50), but for terms below 1e-19.
    slope = -50 * math.exp(50 * (2.9 - 3))
    check(tmp_path, spline, f"2.9,{slope!r}\n", "--derivative", 1)
    for wrong in (1e6, 0, slope * 1.001):
        check(tmp_path, spline, f"2.9,{wrong!r}\n", "--derivative", 1, status=FAIL)


@pytest.mark.parametrize("seed", range(3))
def test_a_basis_that_leaves_out_entries(tmp_path, seed):
    bare = {"degree": 3, "knots": KNOTS}
    rows = {(x, i): float(value) for x in [0.0, 0.7] + [k / 40 for k in range(30, 121)]
            for i, value in enumerate(definition.basis(KNOTS, 3, Fraction(x))) if value or seed}

    def graded():
        lines = [f"{x!r},{i},{value!r}\n" for (x, i), value in rows.items()]
        random.Random(seed).shuffle(lines)
        return check(tmp_path, bare, "".join(lines), "--basis")

    assert graded()["absent"] == [] and not notes(graded())
    lost = {key: rows.pop(key) for key in [(0.7, 2), (2.5, 7)]}
    report = graded()
    assert notes(report) == {"absent-entries": 2}
    assert {(float(e["at"]), e["i"]): float(e["expected"]) for e in report["absent"]} == lost


def test_absent_entries_of_a_long_table(tmp_path):
    hats = {"degree": 1, "knots": [0, 0, 1, 1]}
    count = 2**16
    rows = [f"{k / count!r},{i},{value / count!r}\n" for k in range(1, count)
            for i, value in enumerate([count - k, k])]
    report = check(tmp_path, hats, "".join(rows[1:-1]), "--basis")
    assert [e["i"] for e in report["absent"]] == [0, 1] and report["absent_all_counted"]
    report = check(tmp_path, hats, "".join(rows[::2] + rows[1::2]), "--basis")
    assert report["absent"] == [] and not report["absent_all_counted"]


def test_a_volume(tmp_path):
    # u v w^2, and its basis of products of Bernstein polynomials.
    volume = {"degree": [1, 1, 2], "knots": [[0, 0, 1, 1]] * 2 + [[0, 0, 0, 1, 1, 1]],
              "points": [[[0, 0, i * j] for j in range(2)] for i in range(2)]}
    u, v, w = 0.3, 0.6, 0.9
    for spline in (volume, {**volume, "weights": [[[2] * 3] * 2] * 2}):
        check(tmp_path, spline, f"{u},{v},{w},{u * v * w * w!r}\n")
        check(tmp_path, spline, f"{u},{v},{w},{2 * v * w!r}\n", "--derivative", "1:0:1")
        report = check(tmp_path, spline, f"{u},{v},{w},{2 * u * w!r}\n", "--derivative", "1:0:1",
                       "--svg", tmp_path / "errors.svg", status=FAIL)
        assert "--at 0.3:0.6:0.9 --derivative 1:0:1" in report["failures"][0]["replay"]
    rows = f"{u},{v},{w},1,0,2,{u * (1 - v) * w * w!r}\n"
    assert notes(check(tmp_path, volume, rows, "--basis")) == {"absent-entries": 11}
    (failure,) = check(tmp_path, volume, rows.replace("1,0,2", "0,1,2"), "--basis",
                       status=FAIL)["failures"]
    assert (failure["i"], failure["j"], failure["k"]) == (0, 1, 2)
