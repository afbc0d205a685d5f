"""f16 and bf16, against rounding done in fractions and by Python's own binary16."""

import math
import random
import struct
from fractions import Fraction

import definition
import pytest
from check_tables import CURVE, KNOTS, POINTS, RATIONAL, check, single, table, true
from knotary_cli import refusal, run, run_csv, run_json, write

FORMATS = {"f16": (11, 15), "bf16": (8, 127)}
each_format = pytest.mark.parametrize("name", FORMATS)


def rounded(x, name):
    bits, most = FORMATS[name]
    x = Fraction(x)
    exponent = most
    while exponent > 1 - most and abs(x) < Fraction(2)**exponent:
        exponent -= 1
    step = Fraction(2)**(exponent - bits + 1)
    result = round(x / step) * step
    return float(result) if abs(result) < 2**(most + 1) else math.copysign(math.inf, x)


def seen_as(spline, name):
    def each(item):
        return list(map(each, item)) if isinstance(item, list) else rounded(item, name)

    return {key: value if key == "degree" else each(value) for key, value in spline.items()}


def numbers(rows):
    return [[single(float(cell)) for cell in row[1:]] for row in rows]


def test_the_oracle_is_binary16():
    for x in (0.1, -1e-7, 3e-8, 2049, 2051, 65519):
        assert rounded(x, "f16") == struct.unpack("e", struct.pack("e", x))[0]


@each_format
def test_rounding_happens_once(name):
    bits, most = FORMATS[name]
    rng = random.Random(bits)
    ties = [Fraction(2 * rng.randrange(2**bits) + 1) * Fraction(2)**rng.randint(
        1 - most - bits, most - bits) for _ in range(60)]
    ties += [Fraction(2)**(1 - most - bits), (2**(bits + 1) - 1) * Fraction(2)**(most - bits)]
    values = [sign * tie * (1 + Fraction(side, 2**90)) for tie in ties for side in (-1, 0, 1)
              for sign in (1, -1)]
    steps = {"degree": 0, "knots": list(range(len(values) + 1)), "points": values}
    at = ",".join(map(str, range(len(values))))
    got = numbers(run_csv("eval", "-", "--at", at, "--round", name, stdin=steps))
    assert got == [[rounded(value, name)] for value in values]


@each_format
def test_true_values_of_rounded_inputs(tmp_path, name):
    places = [rounded(k / 17, name) for k in range(52)]
    got = numbers(run_csv("eval", "-", "--at", ",".join(str(k / 17) for k in range(52)), "--inputs",
                          name, "--round", name, stdin=RATIONAL))
    spline = seen_as(RATIONAL, name)
    assert got == [[rounded(c, name) for c in definition.value(spline, (x,))] for x in places]
    # A table's cell, just above a tie, is rounded once too.
    line = {"degree": 0, "knots": [0, 1], "points": [1 + 2**(1 - FORMATS[name][0])]}
    cell = f"{1 + 2**-FORMATS[name][0]:.30f}1"
    assert check(tmp_path, line, f"0,{cell}\n", "--inputs", name)["grade"] == "rounded"


@each_format
def test_the_arithmetic_is_that_of_its_precision(name):
    # In the middle of the range it is MPFR's.
    common = ["eval", "-", "--at", "0.3,1.1,1.9,2.6", "--derivative", 1]
    for scheme in ("de-boor", "de-boor-tau", "cox-de-boor"):
        ours, theirs = (run_csv(*common, "--scheme", scheme, "--arith", arith, stdin=RATIONAL)
                        for arith in (name, f"mpfr:{FORMATS[name][0]}"))
        assert numbers(ours) == [[rounded(c, name) for c in row[1:]] for row in theirs]


def test_overflow():
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [-60000, 60000]}
    assert run_csv("eval", "-", "--at", 0.5, "--derivative", 1, "--round", "f16",
                   stdin=line)[0][1] == "inf"
    assert "f16" in refusal("eval", "-", "--at", 0, "--inputs", "f16",
                            stdin={**line, "points": [0, 70000]})


@each_format
@pytest.mark.parametrize("spline", [CURVE, RATIONAL])
def test_sound_tables_pass_and_wrong_ones_do_not(tmp_path, name, spline):
    path = write(tmp_path, "spline.json", spline)
    places = [rounded(k / 17, name) for k in range(52)]
    for order in (0, 1):
        options = ["--derivative", order]
        rows = run("eval", path, "--grid", 50, "--arith", name, *options).stdout
        report = check(tmp_path, spline, rows, "--inputs", name, *options)
        assert report["arith"] == name and report["unverified"] < 10
        for factor in (0, -1, 1.3):
            seen = seen_as(spline, name)
            rows = table(lambda x: [factor * c for c in true(seen, x, order)], places)
            report = check(tmp_path, spline, rows, "--inputs", name, *options, status=None)
            assert report["verdict"] in (["fail"] if name == "f16" else ["fail", "not verified"])


@each_format
def test_other_commands(name):
    refined = run_json("insert", "-", "--knot", 0.5, "--arith", name, stdin=CURVE)
    assert [single(c) for c in refined["points"][0]] == [rounded(c, name) for c in POINTS[0]]
    assert all(single(c) == rounded(c, name) for point in refined["points"] for c in point)
    written = run_json("convert", "-", "--round", name, stdin=CURVE)
    assert list(map(single, written["knots"])) == [rounded(t, name) for t in KNOTS]
    study = run_json("stability", "--arith", name, "--degree", 3, "--cases", 50)
    assert name in str(study)


@each_format
@pytest.mark.parametrize("operation", [{"operation": "elevate", "by": 1},
                                       {"operation": "insert", "knot": 0.5, "times": 1}])
def test_an_operation(tmp_path, name, operation):
    request = write(tmp_path, "request.json", {**CURVE, **operation})
    answer = run_json("apply", request, "--arith", name)
    run("check", request, write(tmp_path, "sound.json", answer), "--inputs", name)
    answer["points"] = [[0, 0]] * len(answer["points"])
    wrong = write(tmp_path, "wrong.json", answer)
    run("check", request, wrong, "--inputs", name, status=1)


@pytest.mark.parametrize("change, words", [
    ({"points": [0, 1, 100000]}, "overflows"),
    ({"weights": [1, 1, 1e-9]}, "would become 0"),
    ({"knots": [0, 0, 1e-9, 1, 1]}, "would both become"),
])
def test_a_rounding_past_the_range_of_a_half_is_refused(change, words):
    spline = {"degree": 1, "knots": [0, 0, 0.5, 1, 1], "points": [0, 1, 2], **change}
    assert words in refusal("convert", "-", "--round", "f16", stdin=spline)
    assert refusal("reverse", "-", "--round", "f16", stdin={**spline, "points": [0, 1, 1e5]}).count(
        "--round") == 1
    run("convert", "-", "--round", "f32", stdin=spline)
