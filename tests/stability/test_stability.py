"""`stability` against errors worked out in Python's fractions from what `eval` prints."""

import csv
import json
import math
import re
import shlex
import struct
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from knotary_cli import ROOT, refusal, run, run_csv, run_json, write

CUBIC = ROOT / "examples" / "cubic.json"
METRICS = ("ulps", "componentwise", "normwise")


def exact(number):
    """A number of a spline file, hex floats of any length included."""
    written = str(number)
    if "0x" not in written:
        return Fraction(written)
    digits, exponent = written.split("p")
    whole, _, part = digits.partition(".")
    return int(whole + part, 16) * Fraction(2) ** (int(exponent) - 4 * len(part))


def binade(x):
    guess = abs(x.numerator).bit_length() - x.denominator.bit_length()
    return guess - (abs(x) < Fraction(2) ** guess)


class Format:
    def __init__(self, name):
        self.bits = {"f64": 53, "f32": 24}.get(name) or int(name[len("mpfr:"):])
        self.tiny = Fraction(2) ** {"f64": -1022, "f32": -126}[name] if ":" not in name else 0

    def ulp(self, x):
        size = max(abs(x), self.tiny)
        return Fraction(2) ** (binade(size) - self.bits + 1) if size else Fraction(0)

    def round(self, number):
        x = exact(number)
        return round(x / self.ulp(x)) * self.ulp(x) if x else x


def basis(knots, degree, x):
    """The defining recurrence, for every function."""
    end = knots[-degree - 1]
    values = [Fraction(a < x <= b if x == end else a <= x < b) for a, b in zip(knots, knots[1:])]
    for j in range(1, degree + 1):
        ratios = [(x - a) / (b - a) if b > a else 0 for a, b in zip(knots, knots[j:])]
        values = [ratios[i] * values[i] + (1 - ratios[i + 1]) * values[i + 1]
                  for i in range(len(values) - 1)]
    return values


def errors(spline, form, x, results):
    """The three errors of a value; `results` is a list, or for a basis a dict by function."""
    knots, degree = [form.round(t) for t in spline["knots"]], spline["degree"]
    values = basis(knots, degree, x)
    span = max(i for i in range(len(values)) if knots[i] <= x and knots[i] < knots[i + 1])
    alive = range(span - degree, span + 1)
    weights = [form.round(w) for w in spline.get("weights", [1] * len(values))]
    worst = [0, 0, 0]
    for c, result in results.items() if isinstance(results, dict) else enumerate(results):
        if isinstance(results, dict):
            terms = {i: (i == c) * weights[i] for i in alive}
        else:
            points = [p[c] if isinstance(p, list) else p for p in spline["points"]]
            terms = {i: form.round(points[i]) * weights[i] for i in alive}
        below = sum(weights[i] * values[i] for i in alive)
        true = sum(terms[i] * values[i] for i in alive) / below
        s, m = sum(abs(terms[i]) * values[i] for i in alive), max(map(abs, terms.values()))
        floor = form.tiny * (1 + m)
        if "weights" in spline:
            s = (s + abs(true) * sum(abs(weights[i]) * values[i] for i in alive)) / abs(below)
            m = (m + abs(true) * max(abs(weights[i]) for i in alive)) / abs(below)
            floor = floor / abs(below) + form.tiny
        error = abs(form.round(result) - true)
        units = form.ulp(true), (s + floor) / 2**form.bits, (m + floor) / 2**form.bits
        worst = [max(old, error and (error / unit if error < unit * 2**1024 else math.inf))
                 for old, unit in zip(worst, units)]
    return [float(size) for size in worst]


def replay(command, spline):
    """Runs the reported command, which may be a pipe, and returns the numbers that it prints."""
    *before, last = (shlex.split(stage)[1:] for stage in command.split(" | "))
    source = json.dumps(spline)
    for words in before:
        source = run(words[0], "-", *words[2:], stdin=source).stdout
    rows = run_csv(last[0], "-", *last[2:], stdin=source)
    return {int(i): value for _, i, value in rows} if last[0] == "basis" else rows[0][1:]


@pytest.mark.parametrize("options", [
    "--degree 4 --search",
    "--degree 3 --basis --weights 3 --arith f32",
    "--degree 2 --clustering 8 --weights 2 --arith mpfr:200 --objective ulps "
    "--scheme casciola-4,casciola-5",
    "--degree 3 --mixed-signs --scheme bajaj-xu,casciola-6,de-boor",
    "--degree 0,12 --clustering 0 --arith mpfr:11 --scheme de-boor-tau",
    f"{CUBIC} --arith f32,mpfr:113 --scheme de-boor,divided-differences --search",
])
def test_every_worst_case_replays_to_its_error(options):
    report = run_json("stability", *options.split(), "--cases", 120)
    for row in report["results"]:
        assert row["measured"] + row["failed"] + row["skipped"] == 120
        for name, worst in row["worst"].items():
            if name == "failure":
                continue
            spline = worst.get("spline") or report["spline"]
            found = errors(spline, Format(row["arith"]), exact(worst["at"]),
                           replay(worst["replay"], spline))
            assert found == pytest.approx([float(worst[m]) for m in METRICS], rel=1e-14, abs=0)
            metric = report["objective"] if name == "search" else name
            assert worst[metric] == row[f"{name}_max"]


def test_the_reported_command_gives_the_same_report():
    report = run_json("stability", "--degree", "1:3,5", "--arith", "mpfr:20:40:10", "--cases", 9,
                      "--weights", "none,2", "--seed", 5, "--scheme", "de-boor")
    assert len(report["results"]) == 4 * 3 * 2
    assert run_json(*shlex.split(report["command"])[1:]) == report
    assert run_json(*shlex.split(report["command"])[1:-1], 6)["results"] != report["results"]


def floats_from(start, count):
    first = struct.unpack("<I", struct.pack("<f", start))[0]
    return [Fraction(struct.unpack("<f", struct.pack("<I", first + i))[0]) for i in range(count)]


@pytest.mark.parametrize("start, weights", [
    (0.34999, None), (0, None), (0.79998, [1, 0.1, 3, 7, -0.3, 1, 2, 0.7])])
def test_exhaustive_agrees_with_brute_force_in_fractions(tmp_path, start, weights):
    spline = json.loads(CUBIC.read_text(), parse_float=str)
    spline.update({"weights": weights} if weights else {})
    parameters = floats_from(start, 600)
    path = write(tmp_path, "at", "\n".join(map(str, parameters)))
    rows = run_csv("eval", "-", "--arith", "f32", "--at-file", path, stdin=spline)
    found = [errors(spline, Format("f32"), x, row[1:]) for x, row in zip(parameters, rows)]
    report = run_json("stability", "-", "--exhaustive", "--range",
                      f"{parameters[0]}:{parameters[-1]}", stdin=spline)
    row = report["results"][0]
    assert report["count"] == row["measured"] == 600
    for metric, sizes in zip(METRICS, zip(*found)):
        assert row[f"{metric}_max"] == pytest.approx(max(sizes), rel=1e-14, abs=0)
        assert exact(row["worst"][metric]["at"]) == parameters[sizes.index(max(sizes))]
        for key, rank in ("median", 300), ("p99", 594):
            assert row[f"{metric}_{key}"] == pytest.approx(sorted(sizes)[rank - 1], 0.01, 0.001)


def test_an_exact_scheme_does_not_stall_the_exhaustive_mode():
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1]}
    row = run_json("stability", "-", "--exhaustive", "--range", "1/2:1", stdin=line)["results"][0]
    assert (row["measured"], row["ulps_max"]) == (2**23 + 1, 0)


def test_operations_are_those_of_the_recurrences():
    """A step of de Boor's: three differences, two quotients, two products and a sum."""
    def counts(scheme, *options):
        row = run_json("stability", "--degree", 5, "--cases", 3, "--scheme", scheme, *options)
        return [row["results"][0][key] for key in ("additions", "multiplications", "divisions")]

    steps = 5 * 6 // 2
    assert counts("de-boor") == [4 * steps, 2 * steps, 2 * steps]
    assert counts("de-boor-tau") == [4 * steps, 2 * steps, steps]
    assert counts("cox-de-boor", "--basis") == [4 * steps - 5, 2 * steps, 2 * steps]
    assert counts("cox-de-boor", "--basis", "--weights", 1) == [
        4 * steps, 2 * steps + 6, 2 * steps + 6]


def test_the_condition_number_of_a_line_beside_its_zero():
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [-1, 1]}
    row, *_ = run_json("stability", "-", "--range", "33/64:33/64", "--cases", 2,
                       stdin=line)["results"]
    assert row["condition_max"] == row["condition_median"] == 32


def test_the_search_beats_sampling_and_stays_within_the_proved_bounds():
    report = run_json("stability", "--degree", 5, "--basis", "--weights", 2, "--search",
                      "--scheme", "cox-de-boor,casciola-4,casciola-6", "--cases", 1500)
    for row in report["results"]:
        assert 1.1 * row["sampled_max"] < row["search_max"] < row["bound"]


def test_bounds_are_shown_only_where_they_are_proved():
    def bound(*options, **more):
        return run_json("stability", *options, "--scheme", "de-boor", "--cases", 2,
                        **more)["results"][0]["bound"]

    assert bound("--degree", 3, "--arith", "mpfr:8") == pytest.approx(15 / (1 - 15 / 256))
    assert bound("--degree", 3, "--arith", "mpfr:3") is None
    assert bound("--degree", 3, "--mixed-signs") is None
    rational_slope = ("--degree", 3, "--weights", 1, "--derivative", 1)
    assert bound(*rational_slope) == pytest.approx(64)
    assert bound(*rational_slope, "--arith", "mpfr:20") is None


def test_poles_are_skipped_and_breakdowns_are_failures():
    def row(weights, at):
        curve = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 2, 3], "weights": weights}
        return run_json("stability", "-", "--scheme", "casciola-6", "--range", f"{at}:{at}",
                        "--cases", 4, stdin=curve)["results"][0]

    pole, semicircle = row([1, -1, 1], "1/2"), row([1, 0, 1], 0)
    assert (pole["skipped"], pole["failed"], pole["ulps_max"]) == (4, 0, None)
    assert (semicircle["failed"], semicircle["worst"]["failure"]["at"]) == (4, "0x0p+0")


@pytest.mark.parametrize("name, scheme", [
    ("saddle", "de-boor"), ("tension", "bister-prautzsch"), ("bajaj-xu", "bajaj-xu")])
def test_other_kinds_of_spline(name, scheme):
    report = run_json("stability", ROOT / "examples" / f"{name}.json", "--cases", 40)
    row = next(row for row in report["results"] if row["scheme"] == scheme)
    assert row["measured"] == 40 and 0 < row["normwise_max"] < 1000


def test_worst_inputs_are_written_as_spline_files(tmp_path):
    row = run_json("stability", "--degree", 3, "--scheme", "de-boor", "--cases", 50, "--worst",
                   tmp_path / "worst")["results"][0]
    spline = json.loads((tmp_path / "worst" / "de-boor_f64_p3_c1_ulps.json").read_text())
    command = spline.pop("comment").split(": ")[1]
    assert spline == row["worst"]["ulps"]["spline"]
    rows = run_csv(*shlex.split(command)[1:], cwd=tmp_path / "worst")
    assert rows[0][1:] == replay(row["worst"]["ulps"]["replay"], spline)


def test_csv_has_the_figures_of_json():
    options = "stability", CUBIC, "--cases", 20, "--search"
    rows = list(csv.DictReader(run(*options, "--format", "csv").stdout.splitlines()))
    for shown, row in zip(rows, run_json(*options)["results"], strict=True):
        assert shown == {key: "" if value is None else shown[key] if isinstance(value, float)
                         else str(value) for key, value in row.items() if key != "worst"}
        assert float(shown["ulps_max"]) == row["ulps_max"]


@pytest.mark.parametrize("options, words", [
    ("--arith exact", "--arith: 'exact' is not one of f64, f32, mpfr:BITS"),
    ("--scheme de-bor", "did you mean de-boor?"),
    ("--degree 5:3", "--degree"),
    ("--degree 3,", "--degree"),
    ("--degree 1:400", "at most 128 values"),
    ("--degree 900", "--limit degree=N"),
    ("--degree 1:100 --clustering 1:50", "5000 combinations"),
    ("--weights 50 --arith f32", "do not fit in f32"),
    ("--exhaustive", "needs a spline"),
    ("--scheme bajaj-xu --basis", "it changes the basis"),
    ("--degree 81 --scheme bister-prautzsch", "degrees up to 80"),
    ("--svg /no/such/folder/a.svg", "cannot write to /no/such/folder/a.svg"),
    (f"{CUBIC} --degree 3", "describe a family"),
    (f"{CUBIC} --exhaustive --arith f64", "f32 only"),
    (f"{CUBIC} --range 0:2", "cubic.json: --range must lie in the domain, which is 0:1"),
    (f"{CUBIC} --range 1:0", "beyond its end"),
    (f"{ROOT}/examples/saddle.json --exhaustive", "is for curves"),
])
def test_refusals(options, words):
    assert words in refusal("stability", *options.split())


@pytest.mark.parametrize("options, axis", [
    ("--degree 2:4", "degree"), ("--degree 3", "degree"),
    ("--degree 3 --arith f32,f64,mpfr:3000", "precision, in bits"),
    (f"{CUBIC} --basis", "x"), (f"{CUBIC} --range 1/2:1/2", "x")])
def test_figures_have_an_axis_a_legend_and_the_bound(tmp_path, options, axis):
    run("stability", *options.split(), "--cases", 10, "--scheme", "de-boor,divided-differences",
        "--svg", tmp_path / "a.svg", "--html", tmp_path / "a.html")
    words = {element.text for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert {axis, "de-boor", "divided-differences", "proved bounds"} <= words
    page = (tmp_path / "a.html").read_text()
    assert "<svg" in page and "<table" in page and "To reproduce" in page
    assert not re.search(r"\b(nan|inf)\b", (tmp_path / "a.svg").read_text())


def test_a_file_name_stays_text(tmp_path):
    path = write(tmp_path, "<b> it's.json", CUBIC.read_text())
    report = run_json("stability", path, "--cases", 2, "--html", tmp_path / "a.html")
    assert shlex.split(report["command"])[2] == str(path)
    assert "<b>" not in (tmp_path / "a.html").read_text()
