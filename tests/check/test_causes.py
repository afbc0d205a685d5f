"""The causes that `check` names."""

import collections
import math
import os
import random

import pytest
from check_tables import (
    CURVE, KNOTS, PLACES, RATIONAL, causes, check, in_single, lifted, single, snapped, table, true)
from knotary_cli import exact_values, refusal, run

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


def test_zeros_are_blamed_on_the_right_end_only_if_they_are_nowhere_else(tmp_path):
    rows = table(lambda x: [0.0, 0.0] if x > 2.8 else true(CURVE, x))
    assert causes(check(tmp_path, CURVE, rows, status=1)) == ["unexplained"]
    rows = table(lambda x: [0.0, 0.0] if x == 3 else [c + 0.01 for c in true(CURVE, x)])
    assert causes(check(tmp_path, CURVE, rows, status=1)) == ["unexplained", "zero-at-right-end"]


def test_an_end_value_that_rounds_to_zero(tmp_path):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 1e-9]}
    assert causes(check(tmp_path, line, "0,1.0000\n1,0.0000\n", status=1)) == ["printed-digits"]
    assert causes(check(tmp_path, line, "1,0\n", status=1)) == ["zero-at-right-end"]
    line["points"][1] = 1e-30
    report = check(tmp_path, line, "1,0\n", "--require", "rounded", status=1)
    assert causes(report) == ["unexplained"]


def test_zeros_are_no_evidence_of_a_fault_that_would_give_them(tmp_path):
    # Past the degree, both the numerator's derivative and the unweighted spline's are 0.
    rows = table(lambda x: [0.0, 0.0])
    assert causes(check(tmp_path, RATIONAL, rows, "--derivative", 4, status=1)) == ["unexplained"]


@pytest.mark.parametrize("result", ["1000000", "0.5", "-1234567.125"])
def test_a_result_without_a_right_digit_is_not_single_precision(tmp_path, result):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1e-9, 1e13]}
    assert causes(check(tmp_path, line, f"0,{result}\n", status=1)) == ["unexplained"]
    rows = f"0.25,{single(2.5e12)!r}\n0,{result}\n"
    assert causes(check(tmp_path, line, rows, status=1)) == ["single-precision"]


def test_a_fault_that_fits_one_of_many_wrong_rows_is_a_coincidence(tmp_path):
    # The true slope at 0 is twice that without weights.
    arc = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[0], [1 / 3], [3]],
           "weights": [1, 2, 1]}
    rows = table(lambda x: [true(arc, x, 1)[0] / 2], [i / 8 for i in range(8)])
    assert causes(check(tmp_path, arc, rows, "--derivative", 1, status=1)) == ["unexplained"]
    # Each row has the value of the next, which once is that at a knot.
    places = [0.7 + i / 10000 for i in range(-9, 9)]
    rows = table(lambda x: true(CURVE, places[places.index(x) + 1]), places[:-1])
    assert causes(check(tmp_path, CURVE, rows, status=1)) == ["unexplained"]


KINK = {"degree": 1, "knots": [0, 0, 2.5001, 4, 4], "points": [[0], [1 / 3], [7]]}


@pytest.mark.parametrize("form", ["{!r}", "{:.6f}"])
def test_a_short_parameter_is_not_blamed_where_a_fault_fits(tmp_path, form):
    rows = table(lambda x: true(KINK, 2.5001, 1), [2.5], form, "{!r}")
    report = check(tmp_path, KINK, rows, "--derivative", 1, status=1)
    assert causes(report) == ["snapped-to-knot"]


def test_no_parameter_gives_a_value_from_inside_a_jump(tmp_path):
    kink = {**KINK, "knots": [0, 0, 2.5, 4, 4]}
    for rows in ("2.5,2.123456789012345\n", "2.50000,2.12346\n"):
        assert causes(check(tmp_path, kink, rows, "--derivative", 1, status=1)) == ["unexplained"]


def test_snapping_is_named_in_any_period(tmp_path):
    loop = {"degree": 1, "knots": [0, 0.375, 0.75, 1], "points": [[1 / 3], [5], [2]],
            "periodic": True}
    rows = table(lambda x: true(loop, 0), [-3 + 1e-7, 5 - 1e-7])
    assert causes(check(tmp_path, loop, rows, status=1)) == ["snapped-to-knot"]


def test_causes_in_a_volume(tmp_path):
    block = {"degree": [1, 1, 1], "knots": [[0, 0, 1, 1]] * 3,
             "points": [[[1 / 3, 1], [2, 3]], [[4, 5], [6, 8]]]}
    for cause, rows in [("zero-at-right-end", "0.3,0.2,1,0\n"),
                        ("snapped-to-knot", f"0,0,1e-7,{1 / 3!r}\n"),
                        ("printed-digits", "0,0,0.333333,0.555556\n")]:
        assert causes(check(tmp_path, block, rows, status=1)) == [cause]


def nameless_fault(rng, values):
    """Spoils all rows, or a few, in a way that is none of the known causes."""
    size = 10 ** rng.uniform(-11, 0)
    spoil = rng.choice([
        lambda n, c: 0.0, lambda n, c: -c, lambda n, c: 2 * c, lambda n, c: c * (1 + size),
        lambda n, c: c + size, lambda n, c: c + size * rng.uniform(-1, 1), lambda n, c: 1e6,
        lambda n, c: float(round(c) + 1), lambda n, c: values[n - 1][0]])
    part = rng.choice([1, 1, 0.3])
    return [[spoil(n, c) for c in row] if rng.random() < part else row
            for n, row in enumerate(values)]


def test_random_faults_are_seldom_given_a_name(tmp_path):
    """CAUSE_TRIALS=1500 with `pytest -s` prints the figure of docs/causes.md."""
    trials = int(os.environ.get("CAUSE_TRIALS", 60))
    failed = 0
    named = collections.Counter()
    for seed in range(trials):
        rng = random.Random(seed)
        degree, order = rng.randint(1, 4), rng.choice([0, 0, 1, 2])
        inner = sorted(rng.choice([rng.uniform(0, 4), rng.randint(1, 15) / 4]) for _ in range(3))
        spline = {"degree": degree, "knots": [0] * (degree + 1) + inner + [4] * (degree + 1),
                  "points": [rng.uniform(-9, 9) * 10 ** rng.choice([0, 0, 0, 6])
                             for _ in range(degree + 4)]}
        if seed % 2:
            spline["weights"] = [rng.choice([0.5, 1, 2, 3]) for _ in spline["points"]]
        places = sorted({0, 4, *inner, *(t + 1e-5 for t in inner), *(i / 4 for i in range(16))})
        places = sorted(rng.sample(places, rng.choice([1, 3, 17])))
        values = exact_values(spline, places, "--derivative", order, "--inputs", "f64")
        wrong = dict(zip(places, nameless_fault(rng, [[float(c) for c in v] for v in values])))
        report = check(tmp_path, spline, table(wrong.get, places), "--derivative", order,
                       "--side", "right", status=None)
        failed += bool(report["failures"])
        named.update(set(causes(report)) - {"unexplained"})
    print(f"of {failed} failing tables: {named}")
    # Whole numbers near a million are floats, and as good as floats are.
    assert failed > trials / 2 and named.pop("single-precision", 0) <= 0.08 * failed
    assert sum(named.values()) <= 0.025 * failed
