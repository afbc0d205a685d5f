"""check: sound tables pass, faulty ones are caught with their cause."""

import math
import random
import shlex
import struct
from fractions import Fraction

import definition
import pytest
from knotary_cli import refusal, run, run_csv, run_json, write

KNOTS = [0.0, 0.0, 0.0, 0.0, 0.7, 1.3, 1.3, 2.1, 3.0, 3.0, 3.0, 3.0]
POINTS = [
    [0.3, 1.0],
    [1.1, -2.0],
    [1.9, 0.4],
    [2.2, 3.1],
    [3.5, -1.2],
    [4.1, 0.7],
    [5.3, 2.0],
    [6.1, -0.9],
]
WEIGHTS = [1.0, 0.6, 2.5, 1.2, 0.8, 3.0, 0.5, 1.5]
CURVE = {"degree": 3, "knots": KNOTS, "points": POINTS}
RATIONAL = {**CURVE, "weights": WEIGHTS}
PLACES = [3 * i / 61 for i in range(62)] + [0.7, 1.3, 2.1, 0.70003, 1.29998]


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def true(spline, x, order=0, side="right"):
    return [float(c) for c in definition.value(spline, (x,), (order, 0), side)]


def lifted(x, order):
    points = [[c * w for c in point] + [w] for point, w in zip(POINTS, WEIGHTS)]
    return true({**CURVE, "points": points}, x, order)


def snapped(x):
    return true(CURVE, next((t for t in KNOTS if abs(t - x) < 1e-4), x))


def in_single(x):
    rounded = {
        "degree": 3,
        "knots": list(map(single, KNOTS)),
        "points": [list(map(single, point)) for point in POINTS],
    }
    return list(map(single, true(rounded, single(x))))


def table(program, places=PLACES, form="{!r}", parameter_form=None):
    return "".join(
        ",".join([(parameter_form or form).format(x), *map(form.format, program(x))]) + "\n"
        for x in places
    )


def check(folder, spline, rows, *options, status=0):
    return run_json(
        "check", write(folder, "spline.json", spline), "-", *options, stdin=rows, status=status
    )


def causes(report):
    return [failure["cause"] for failure in report["failures"]]


UNIT = {**CURVE, "knots": [t / 3 for t in KNOTS]}
FAULTS = [
    ("zero-at-right-end", CURVE, 0, lambda x: [0.0, 0.0] if x == 3 else true(CURVE, x)),
    ("zero-at-right-end", RATIONAL, 0, lambda x: [math.nan] * 2 if x == 3 else true(RATIONAL, x)),
    ("left-limit", CURVE, 3, lambda x: true(CURVE, x, 3, "left")),
    ("snapped-to-knot", CURVE, 0, snapped),
    ("knots-normalised", CURVE, 0, lambda x: true(UNIT, x)),
    ("knots-normalised", CURVE, 1, lambda x: true(UNIT, x / 3, 1)),
    ("weights-ignored", RATIONAL, 0, lambda x: true(CURVE, x)),
    ("weights-premultiplied", RATIONAL, 0, lambda x: [c / lifted(x, 0)[2] for c in true(CURVE, x)]),
    (
        "homogeneous-derivative",
        RATIONAL,
        1,
        lambda x: [c / lifted(x, 1)[2] for c in lifted(x, 1)[:2]],
    ),
    (
        "homogeneous-derivative",
        RATIONAL,
        1,
        lambda x: [c / lifted(x, 0)[2] for c in lifted(x, 1)[:2]],
    ),
    ("homogeneous-derivative", RATIONAL, 2, lambda x: lifted(x, 2)[:2]),
    ("single-precision", CURVE, 0, in_single),
    ("single-precision", CURVE, 0, lambda x: true(CURVE, single(x))),
    ("not-finite", CURVE, 0, lambda x: [1.0, math.inf] if 1 < x < 2 else true(CURVE, x)),
    ("unexplained", CURVE, 0, lambda x: [c * (1 + 1e-11) for c in true(CURVE, x)]),
    ("unexplained", CURVE, 0, lambda x: [c + 0.01 for c in true(CURVE, x)]),
]


@pytest.mark.parametrize("cause, spline, order, program", FAULTS)
def test_each_fault_is_named(tmp_path, cause, spline, order, program):
    options = ["--derivative", order, "--side", "right"]
    report = check(tmp_path, spline, table(program), *options, status=1)
    assert (report["pass"], report["count"], causes(report)) == (False, len(PLACES), [cause])
    sound = check(tmp_path, spline, table(lambda x: true(spline, x, order)), *options)
    assert (sound["pass"], sound["grade"], sound["failures"]) == (True, "rounded", [])


@pytest.mark.parametrize("form", ["{:g}", "{:.6f}", "{:.10e}", "{:.13g}", "{:.3f}", "{:.8g}"])
def test_too_few_digits_are_not_called_a_bug(tmp_path, form):
    rows = table(lambda x: true(RATIONAL, x), form=form)
    assert causes(check(tmp_path, RATIONAL, rows, status=1)) == ["printed-digits"]
    words = run("check", tmp_path / "spline.json", "-", stdin=rows, status=1).stdout
    assert "too few digits" in words and "FAIL" not in words


def test_short_parameters_beside_long_values(tmp_path):
    rows = table(lambda x: true(CURVE, x), parameter_form="{:.6f}")
    assert causes(check(tmp_path, CURVE, rows, status=1)) == ["printed-digits"]
    # These parameters are short because they are exact, so they excuse nothing.
    rows = table(lambda x: [c + 1e-9 for c in true(CURVE, x)], [i / 100 for i in range(300)])
    assert causes(check(tmp_path, CURVE, rows, status=1)) == ["unexplained"]


SEVENTHS = {
    "degree": 1,
    "knots": [0, *(i / 7 for i in range(8)), 1],
    "points": [[c] for c in (4, -1, 0, 8, 3, 3, -5, 2)],
}
OFFSET = {**CURVE, "knots": [1000 + t / 300 for t in KNOTS]}
CROWDED = {
    "degree": 2,
    "knots": [1000, 1000, *(1000 + i / 20000 for i in range(201)), 1000.01, 1000.01],
    "points": [[i * i % 17] for i in range(202)],
}


@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize("form", ["{:g}", "{:.4f}", "{:.10e}", "{!r}"])
def test_a_knot_that_is_printed_short_was_not_snapped_to(tmp_path, form, order):
    rows = table(lambda x: true(SEVENTHS, x, order), SEVENTHS["knots"], form, "{:.6f}")
    report = check(tmp_path, SEVENTHS, rows, "--derivative", order, status=1)
    assert causes(report) == ["printed-digits"]


def test_snapping_is_named_though_a_knots_value_is_short(tmp_path):
    rows = f"{1 / 7 + 1e-6!r},-1\n{3 / 7 - 1e-7!r},8\n"
    assert causes(check(tmp_path, SEVENTHS, rows, status=1)) == ["snapped-to-knot"]


@pytest.mark.parametrize("order", [0, 1, 2])
@pytest.mark.parametrize("spline", [OFFSET, CROWDED])
def test_a_printed_parameter_that_stands_for_several_spans(tmp_path, spline, order):
    places = [1000 + i / 4100 for i in range(41)]
    rows = table(lambda x: true(spline, x, order), places, "{:g}")
    report = check(tmp_path, spline, rows, "--derivative", order, status=1)
    assert causes(report) == ["printed-digits"]


def test_a_decimal_that_the_program_missed_by_an_ulp(tmp_path):
    places = [math.nextafter(1000 + i / 1000, 0) for i in range(1, 10)]
    rows = table(lambda x: true(OFFSET, x), places, parameter_form="{:.3f}")
    assert causes(check(tmp_path, OFFSET, rows, status=1)) == ["printed-digits"]


def test_one_flat_place_does_not_make_short_parameters_the_cause(tmp_path):
    # At 0.5 this error is what rounding the parameter would cause; elsewhere it is far less.
    arch = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[0], [2], [0]]}
    rows = table(lambda x: [true(arch, x)[0] - 1e-6 / 3], [i / 10 for i in range(1, 10)])
    assert causes(check(tmp_path, arch, rows, status=1)) == ["unexplained"]
    words = run("check", tmp_path / "spline.json", "-", stdin=rows, status=1).stdout
    assert "The parameters are short" in words


def test_a_fault_shows_through_few_digits(tmp_path):
    for cause, spline, _, program in (FAULTS[0], FAULTS[6], FAULTS[7], FAULTS[-1]):
        assert cause in causes(check(tmp_path, spline, table(program, form="{:g}"), status=1))
    assert (
        causes(check(tmp_path, CURVE, table(in_single, form="{:.9g}"), status=1))[0]
        == "single-precision"
    )


def test_an_end_that_printing_moved_outside_is_still_the_end(tmp_path):
    line = {"degree": 1, "knots": [0, 0, math.tau, math.tau], "points": [1, 2]}
    assert check(tmp_path, line, "0,1\n6.28319,2\n")["pass"]
    assert "outside the domain" in refusal(
        "check", tmp_path / "spline.json", "-", stdin="6.2833,2\n"
    )


def test_a_left_limit_is_a_convention(tmp_path):
    report = check(tmp_path, CURVE, table(FAULTS[2][3]), "--derivative", 3)
    assert report["notes"] == [{"cause": "left-limit", "count": 3}]
    rows = table(FAULTS[2][3], form="{:g}")
    assert causes(check(tmp_path, CURVE, rows, "--derivative", 3, status=1)) == ["printed-digits"]
    rows = table(lambda x: true(CURVE, x, 3))
    assert causes(check(tmp_path, CURVE, rows, "--derivative", 3, "--side", "left", status=1)) == [
        "right-limit"
    ]


def test_single_precision_passes_when_declared(tmp_path):
    rows = table(in_single, map(single, PLACES), form="{:.9g}")
    assert check(tmp_path, CURVE, rows, "--inputs", "f32")["grade"] == "rounded"


def shortest_float(x):
    return next(form for n in range(1, 10) if single(float(form := f"{x:.{n}g}")) == x)


def test_floats_in_their_shortest_form_are_single_precision(tmp_path):
    rows = table(lambda x: map(shortest_float, in_single(x)), form="{}")
    assert causes(check(tmp_path, CURVE, rows, status=1)) == ["single-precision"]
    assert check(tmp_path, CURVE, rows, "--inputs", "f32")["pass"]


def test_knots_held_in_floats_were_not_snapped_to(tmp_path):
    rows = "".join(f"{single(i / 7)!r},{c}\n" for i, [c] in enumerate(SEVENTHS["points"]))
    assert causes(check(tmp_path, SEVENTHS, rows, status=1)) == ["single-precision"]


def test_nine_digits_of_a_double_may_read_back_as_the_next_float(tmp_path):
    line = {"degree": 1, "knots": [100, 100, 101, 101], "points": [[0], [1]]}
    x = 100 + 2**-18 + 1e-9  # just above the middle of two floats; nine digits may round it down
    places = [x + i * 2**-17 for i in range(40)]
    rows = table(lambda x: [single(x) - 100], places, "{:.9g}")
    report = check(tmp_path, line, rows, "--inputs", "f32", status=1)
    assert causes(report) == ["printed-digits"]


def test_the_grades_lie_where_they_are_defined(tmp_path):
    # At x = 2^-10: r = S = 1 - 2^-10 + 2^10, M = 2^20, K = 16.
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2**20]}
    x, u = 2.0**-10, 2.0**-53
    r = 1 - x + 2**10
    for error, grade in [
        (0, "rounded"),
        (14 * u * r, "componentwise"),
        (19 * u * r, "normwise"),
        (15.9 * u * 2**20, "normwise"),
        (16.1 * u * 2**20, "inaccurate"),
        (0.99 * u**0.5 * 2**20, "inaccurate"),
        (1.01 * u**0.5 * 2**20, "wrong"),
    ]:
        status = int(grade in ("inaccurate", "wrong"))
        assert (
            check(tmp_path, line, f"{x.hex()},{(r + error).hex()}\n", status=status)["grade"]
            == grade
        )
    row = f"{x.hex()},{(r + 3 * math.ulp(r)).hex()}\n"
    assert check(tmp_path, line, row, "--max-ulp", 3)["largest_ulps"] == 3
    assert causes(check(tmp_path, line, row, "--max-ulp", 2.9, status=1)) == ["unexplained"]
    assert not check(tmp_path, line, row, "--require", "rounded", status=1)["pass"]


def test_the_scales_of_a_rational_spline_and_of_a_derivative(tmp_path):
    u = 2.0**-53
    # At 1/2: W = 2, r = -1, S = (4 + 2)/2 = 3, M = (6 + 3)/2 = 4.5, K = 32.
    arc = {"degree": 1, "knots": [0, 0, 1, 1], "points": [2, -2], "weights": [1, 3]}
    # The slope is -1/4; as a sum of absolute values, S = M = 11/4; K = 16.
    line = {"degree": 1, "knots": [0, 0, 4, 4], "points": [6, 5]}
    for spline, order, value, units, grade in [
        (arc, 0, -1, 94, "componentwise"),
        (arc, 0, -1, 98, "normwise"),
        (arc, 0, -1, 142, "normwise"),
        (arc, 0, -1, 146, "inaccurate"),
        (line, 1, -0.25, 43, "componentwise"),
        (line, 1, -0.25, 45, "inaccurate"),
    ]:
        row = f"0.5,{(value + units * u).hex()}\n"
        assert check(tmp_path, spline, row, "--derivative", order, status=None)["grade"] == grade


def test_no_false_alarm_at_a_zero(tmp_path):
    # (2s - 1)^3 (s - 1) in Bernstein form, around its triple root.
    hard = {"degree": 4, "knots": [0] * 5 + [1] * 5, "points": [1, -0.75, 0.5, -0.25, 0]}

    def de_casteljau(s):
        row = hard["points"]
        while len(row) > 1:
            row = [(1 - s) * a + s * b for a, b in zip(row, row[1:])]
        return row

    places = [0.5 + k * 1001 * 2.0**-53 for k in range(-40, 41)] + [
        0.5 + 1e-7 * k for k in range(9)
    ]
    report = check(tmp_path, hard, table(de_casteljau, places))
    assert report["pass"] and report["largest_ulps"] > 1e12


@pytest.mark.parametrize("seed", range(24))
def test_the_stable_schemes_always_pass(tmp_path, seed):
    """In both formats, on curves, surfaces, periods and signed weights, and beyond the domain."""
    surface, periodic = seed % 4 == 1, seed % 4 == 2
    spline = definition.random_spline(
        seed, [None, range(1, 999), [-2, 5, 7, 0, 11]][seed % 3], surface, periodic
    )
    rng = random.Random(seed)
    path = write(tmp_path, "spline.json", spline)
    at = ",".join(
        ":".join(str(rng.uniform(-25, 25)) for _ in range(1 + surface)) for _ in range(10)
    )
    arith = ["f64", "f32"][seed // 12]
    order = ":".join(str(rng.randint(0, 2)) for _ in range(1 + surface))
    options = ["--derivative", order, "--outside", "extend", "--arith", arith]
    for command, flags in [("eval", []), ("basis", ["--basis"])]:
        scheme = rng.choice(["cox-de-boor", "cox-de-boor-rho", "de-boor", "de-boor-tau"])
        rows = run(
            command, path, "--at", at, "--grid", 6, "--scheme", scheme, *options, status=None
        )
        if rows.returncode == 0:
            run("check", path, "-", *flags, *options, stdin=rows.stdout)
        else:
            assert "pole" in rows.stderr and seed % 3 == 2


def test_tables_of_a_basis(tmp_path):
    bare = {"degree": 3, "knots": KNOTS}
    rows = [
        [x, i, float(value)]
        for x in PLACES
        for i, value in enumerate(definition.basis(KNOTS, 3, Fraction(x)))
    ]

    def graded(status):
        text = "".join(f"{x!r},{i},{value!r}\n" for x, i, value in rows)
        return check(tmp_path, bare, text, "--basis", status=status)

    assert graded(0)["count"] == 8 * len(PLACES)
    rows[61 * 8 + 7][2] = 0.0
    rows[7][2] = 0.125
    assert {(f["cause"], f["i"], f["at"]) for f in graded(1)["failures"]} == {
        ("zero-at-right-end", 7, "3"),
        ("unexplained", 7, "0"),
    }
    assert "counted from 0" in refusal(
        "check", tmp_path / "spline.json", "-", "--basis", stdin="1,8,0\n"
    )


def test_the_worst_row_replays(tmp_path):
    path = write(tmp_path, "it's a spline.json", RATIONAL)
    rows = table(lambda x: [c + (x == PLACES[9]) for c in true(RATIONAL, x, 1)])
    (failure,) = run_json("check", path, "-", "--derivative", 1, stdin=rows, status=1)["failures"]
    expected = true(RATIONAL, PLACES[9], 1)
    assert (failure["line"], float(failure["expected"])) == (10, expected[failure["coordinate"]])
    assert list(map(float, run_csv(*shlex.split(failure["replay"])[1:])[0][1:])) == expected


def test_inputs_as_written(tmp_path):
    steep = {"degree": 1, "knots": ["1000.1"] * 2 + ["1000.2"] * 2, "points": [0, 1]}
    assert check(tmp_path, steep, "1000.13,0.3\n", "--inputs", "written")["grade"] == "rounded"
    assert not check(tmp_path, steep, "1000.13,0.3\n", status=1)["pass"]
    report = check(tmp_path, steep, "3000.4/3,0.5\n", "--inputs", "written", status=1)
    assert (report["failures"][0]["at"], report["failures"][0]["true"]) == (
        "15002/15",
        "0." + "3" * 21,
    )


def test_more_failures_than_fit_in_memory(tmp_path):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1], "weights": [1, 2]}
    places = [i / 20001 for i in range(1, 20001)]
    report = check(tmp_path, line, table(lambda x: [x if x < 0.95 else -x], places), status=1)
    assert [(f["cause"], f["count"]) for f in report["failures"]] == [
        ("weights-ignored", 19000),
        ("unexplained", 1000),
    ]


@pytest.mark.parametrize(
    "rows, words",
    [
        ("", "empty"),
        ("x,y,z\n", "empty"),
        ("0,0.3,1\n4,1,1\n", "line 2: the parameter 4 is outside"),
        ("0,0.3,1\nnan,1,1\n", "NaN"),
        ("0,0.3,1\n1,1\n", "line 2"),
        ("0,0.3,1\n1,1,1/0\n", "division by zero"),
        ("0,0.3,1\n1,1,1.5x\n", "1.5x"),
    ],
)
def test_bad_tables_never_pass(tmp_path, rows, words):
    assert words in refusal("check", write(tmp_path, "spline.json", CURVE), "-", stdin=rows)


def test_pandas_numbered_header_is_no_row_but_a_row_like_it_is(tmp_path):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [2, 4]}
    assert check(tmp_path, line, "0,1\n0.0,2.0\n0.5,3.0\n")["count"] == 2
    assert check(tmp_path, line, "0,1\n0.5,3.0\n1.0,4.0\n", status=1)["count"] == 3


def test_a_pole_is_refused(tmp_path):
    spline = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2], "weights": [1, -1]}
    assert "pole" in refusal("check", write(tmp_path, "spline.json", spline), "-", stdin="0.5,1\n")


@pytest.mark.parametrize("cell", ["", "n/a", "#N/A", "NaN"])
def test_a_missing_parameter_is_not_quoted_in_another_spelling(tmp_path, cell):
    spline = write(tmp_path, "spline.json", SEVENTHS)
    message = refusal("check", spline, "-", stdin=f"x,y\n0,0\n{cell},1\n")
    assert "line 3: column 1: the number is missing or NaN" in message
