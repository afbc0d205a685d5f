"""Derivatives, and error against condition, checked in Python's fractions; and the pictures."""

import json
import math
import re
from fractions import Fraction
from xml.etree import ElementTree

import mpmath
import pytest
from test_stability import CUBIC, Format, basis, exact, replay

from knotary_cli import ROOT, refusal, run, run_json

ROOTED = ROOT / "examples" / "multiple_root.json"


def derivative(spline, form, x, order, sign):
    """With sign 1 and the points' sizes, the scale S."""
    p, t = spline["degree"], [form.round(knot) for knot in spline["knots"]]
    c = [form.round(point) if sign < 0 else abs(form.round(point)) for point in spline["points"]]
    for _ in range(order):
        c = [p * (b + sign * a) / (t[i + p + 1] - t[i + 1])
             for i, (a, b) in enumerate(zip(c, c[1:]))]
        p, t = p - 1, t[1:-1]
    return sum(a * n for a, n in zip(c, basis(t, p, x)))


@pytest.mark.parametrize("options", [
    "--degree 5 --derivative 2 --clustering 3 --scheme de-boor --search",
    "--degree 3 --derivative 1 --arith f32 --scheme cox-de-boor",
    "--degree 6 --derivative 3 --multiple-root --arith mpfr:90 --scheme de-boor"])
def test_the_errors_of_derivatives(options):
    report = run_json("stability", *options.split(), "--cases", 50)
    (row,), (order,) = report["results"], report["derivative"]
    form = Format(row["arith"])
    for worst in row["worst"].values():
        spline, x = worst["spline"], exact(worst["at"])
        true, scale = (derivative(spline, form, x, order, sign) for sign in (-1, 1))
        error = abs(form.round(replay(worst["replay"], spline)[0]) - true)
        assert worst["ulps"] == pytest.approx(error / form.ulp(true), rel=1e-14)
        assert worst["componentwise"] == pytest.approx(error / scale * 2**form.bits, rel=1e-12)
        assert worst["condition"] == pytest.approx(scale / abs(true), rel=1e-6)


def test_the_derivative_of_a_quotient_and_past_the_degree():
    """x/(1 + x) has the derivative 4/9 at 1/2; the nearest double is 4/9 ulp from that."""
    curve = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 0.5], "weights": [1, 2]}
    options = "stability", "-", "--scheme", "de-boor", "--cases", 1, "--range", "1/2:1/2"
    row, = run_json(*options, "--derivative", 1, stdin=curve)["results"]
    computed = float(replay(row["worst"]["ulps"]["replay"], curve)[0])
    assert row["ulps_max"] == pytest.approx(abs(Fraction(computed) - Fraction(4, 9)) * 2**54)
    row, = run_json(*options, "--derivative", 1, stdin={**curve, "weights": [1, -1]})["results"]
    assert row["skipped"] == 1
    row, = run_json(*options, "--derivative", 4, stdin=CUBIC.read_text())["results"]
    assert (row["ulps_max"], row["componentwise_max"], row["condition_max"]) == (0, 0, 1)


@pytest.mark.parametrize("options", [f"{ROOTED} --near 3/4", "--multiple-root --degree 7"])
def test_a_point_is_the_relative_error_and_the_condition_of_its_sample(options):
    report = run_json("stability", *options.split(), "--scheme", "de-boor", "--cases", 1)
    row, = report["results"]
    worst, form = row["worst"]["ulps"], Format("f64")
    spline, x = worst.get("spline") or json.loads(ROOTED.read_text()), exact(worst["at"])
    true, scale = (derivative(spline, form, x, 0, sign) for sign in (-1, 1))
    if "--near" in options:
        assert true == (x - 1) * (x - Fraction(3, 4))**7
    else:
        ratio = exact(spline["points"][1]) / exact(spline["points"][0])
        assert true == (x - 1 / (1 - ratio))**7
    error = abs(form.round(replay(worst["replay"], spline)[0]) / true - 1)
    assert row["by_condition"] == [pytest.approx([scale / abs(true), error], rel=1e-6)]


def test_the_conditions_are_spread_and_the_errors_follow_the_proved_line():
    row, = run_json("stability", "--multiple-root", "--scheme", "de-boor",
                    "--cases", 500)["results"]
    assert {int(math.log10(cond) / 8) for cond, _ in row["by_condition"]} >= set(range(8))
    ratios = [error / cond * 2**53 for cond, error in row["by_condition"]]
    assert 0.3 < max(ratios) <= row["bound"]


@pytest.mark.parametrize("options", [
    "--degree 4 --derivative 2", f"{ROOT}/examples/saddle.json --derivative 1:0"])
def test_derivatives_stay_within_the_theorems_that_are_cited(options):
    words = "stability", *options.split(), "--cases", 100, "--scheme", "de-boor,bsplvb", "--search"
    proofs = "".join(path.read_text() for path in (ROOT / "proofs").glob("*.v"))
    shown = run(*words).stdout
    for row in run_json(*words)["results"]:
        assert 0.5 < max(row["componentwise_max"], row["search_max"]) < row["bound"]
        assert row["theorem"] in shown and f"Theorem {row['theorem']}" in proofs


def test_a_value_that_underflows_gives_no_point():
    def points(at):
        line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 0.1]}
        return run_json("stability", "-", "--arith", "f16", "--scheme", "de-boor", "--cases", 3,
                        "--range", f"0:{at}", "--near", at,
                        stdin=line)["results"][0]["by_condition"]

    assert points(0.0001) == [] != points(0.5)


def legend(path):
    """Each name, with the colour and the dashes of the line before it."""
    found, line = {}, None
    for element in ElementTree.parse(path).iter():
        if element.get("stroke-dasharray"):
            line = element.get("stroke"), element.get("stroke-dasharray")
        elif element.tag.endswith("text"):
            found[element.text] = line
    return found


def test_a_scheme_keeps_its_look_and_only_proved_bounds_are_called_so(tmp_path):
    def drawn(*options):
        run("stability", "--cases", 30, "--svg", tmp_path / "a.svg", *options)
        assert not re.search(r"\b(nan|inf)\b", (tmp_path / "a.svg").read_text())
        return legend(tmp_path / "a.svg")

    every = drawn("--degree", 2, "--mixed-signs")
    root = drawn("--multiple-root", "--scheme", "de-boor,divided-differences,de-boor-tau",
                 "--label", "<mine>", "--", "sed", "-u", "s/.*/1/")
    profile = drawn(CUBIC, "--scheme", "de-boor-tau")
    assert every["de-boor-tau"] == root["de-boor-tau"] == profile["de-boor-tau"]
    assert every["de-boor"] == root["de-boor"]
    names = [name for name in every if name.startswith(("cox", "de-", "div", "casc", "bis", "baj"))]
    assert len({every[name][0] for name in names} | {root["<mine>"][0]}) == len(names) + 1 == 11
    assert [name for name in root if "cond" in name] == [
        "condition number, S / |true value|",
        "proved for de-boor: 40 u·cond (de_boor_curve_error)"]


def test_the_published_bound_is_drawn_only_where_it_was_published(tmp_path):
    def published(*options):
        report = run_json("stability", *options, "--scheme", "compensated-de-boor", "--cases", 200,
                          "--svg", tmp_path / "a.svg")
        return report["results"][0], [name for name in legend(tmp_path / "a.svg") if "Herm" in name]

    row, names = published("--multiple-root")
    q = 3 * 8 * (3 * 8 + 7) // 2
    assert names == [f"published, to leading order: u + {q} u²·cond (Hermes)"]
    assert all(error <= 2**-53 + q * 2**-106 * cond for cond, error in row["by_condition"])
    assert published(CUBIC, "--near", 0.8)[1] == []
    assert published("--multiple-root", "--derivative", 1)[1] == []


@pytest.mark.parametrize("options, words", [
    ("--derivative 1:1", "give the derivative as K"),
    ("--derivative 1:0:0", "give K, or K:L"),
    ("--derivative 1 --scheme casciola-4", "it gives no derivatives"),
    (f"{ROOT}/examples/saddle.json --derivative 1", "such as 1:0"),
    ("--multiple-root --degree 2 --derivative 2", "a degree above 2"),
    ("--multiple-root --weights 2", "leave out"),
    (f"{CUBIC} --multiple-root", "give --near X"),
    (f"{CUBIC} --near 2", "must lie in the domain"),
    ("--near 1", "needs a spline"),
])
def test_refusals(options, words):
    assert words in refusal("stability", *options.split())


def test_a_scheme_without_error_still_has_its_line(tmp_path):
    steps = {"degree": 0, "knots": [0, 1, 2], "points": [1, 2]}
    run("stability", "-", "--scheme", "de-boor", "--cases", 50, "--svg", tmp_path / "errors.svg",
        stdin=steps)
    line = re.search(r'<path fill="none"[^>]* d="([^"]*)"', (tmp_path / "errors.svg").read_text())
    assert line[1].count("L") > 10


def test_the_truth_outlasts_the_cancellation_of_high_tension():
    """The value is (cosh 700x - 1)/(cosh 700 - 1), and integration loses 1000 bits on the way."""
    taut = {"weight_functions": {"space": "hyperbolic", "degree": 2, "tension": 700},
            "knots": [0, 0, 0, 1, 1, 1], "points": [0, 0, 1]}
    scheme = "--scheme", "bister-prautzsch-bernstein"
    row, = run_json("stability", "-", *scheme, "--range", "0.1:0.9", "--cases", 8,
                    stdin=taut)["results"]
    at = row["worst"]["ulps"]["at"]
    shown = run_json("eval", "-", *scheme, "--arith", "f64", "--at", at, stdin=taut)
    computed = float(shown["values"][0]["value"][0])
    with mpmath.workdps(50):
        true = (mpmath.cosh(700 * mpmath.mpf(float.fromhex(at))) - 1) / (mpmath.cosh(700) - 1)
        assert row["ulps_max"] == pytest.approx(float(abs(computed - true) / math.ulp(computed)))
    assert row["measured"] == 8 and row["ulps_max"] > 0
