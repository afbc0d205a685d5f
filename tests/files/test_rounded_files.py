"""Rounding a spline file changes last digits, or is refused."""

from xml.etree import ElementTree

import pytest

from cad_files import converted
from knotary_cli import refusal, run

LINE = {"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [1, 2, 3], "weights": [1, 2, 3]}


@pytest.mark.parametrize("change, refused, words, allowed", [
    ({"weights": [1, "1e-50", 1]}, "f32", "would become 0", "f64"),
    ({"weights": [1, "-1e-400", 1]}, "f64", "would become 0", "3"),
    ({"weights": [1, "1e39", 1]}, "f32", "weight 1000", "f64"),
    ({"points": [1, "-1e309", 1]}, "f64", "overflows f64", "17"),
    ({"knots": [0, 0, 1, "1e39", "1e39"]}, "f32", "overflows f32", "f64"),
    ({"knots": [0, 0, 1, 1.04, 1.04]}, "2", "would both become 1.0", "3"),
    ({"knots": [0, 0, 1, 2, 2.00000001]}, "f32", "would both become 2", "f64"),
    ({"knots": [-1, "-1e-50", "1e-50", 1, 1]}, "f32", "would both become 0", "f64"),
    ({"periodic": True, "knots": [0, 1, 2, 2.1]}, "1", "would both become 2", "2")], ids=range(9))
def test_rounding_that_changes_the_kind_of_spline_is_refused(change, refused, words, allowed):
    spline = {**LINE, **change}
    assert words in refusal("convert", "-", "--round", refused, stdin=spline)
    written = run("convert", "-", "--round", allowed, stdin=spline).stdout
    assert converted(written) == converted(spline)


@pytest.mark.parametrize("low, high, target", [
    ("1.05001", "1.14999", "2"), ("-1.14999", "-1.05001", "2"),
    ("1.00000006", "1.00000017", "f32"), ("1.00000000000000012", "1.00000000000000033", "f64")])
def test_knots_merge_from_both_ends_of_a_rounding_interval(low, high, target):
    spline = {**LINE, "knots": [-2, -2, low, high, 2]}
    assert "would both become" in refusal("convert", "-", "--round", target, stdin=spline)


def test_harmless_zeros_pass():
    spline = {**LINE, "points": [1, "1e-50", 3], "weights": [1, 1, 0]}
    assert converted(spline, "--round", "f32")["points"] == [[1], [0], [3]]


def test_knots_stay_exact_beside_the_breaks_of_weight_functions():
    spline = {"knots": [0, 0, "2/3", "2/3"], "points": ["1/3", 1],
              "weight_functions": ["1", {"breaks": [0, "2/3"], "exprs": ["1+x"]}]}
    written = run("convert", "-", "--round", 2, stdin=spline).stdout
    assert '"2/3", "2/3"' in written and "0.33" in written
    assert run("info", "-", stdin=written).returncode == 0


def test_xml_holds_no_character_that_it_forbids():
    title = "a\uffff\ufffe\x01\x0b\ufffd\U0001ffffz"
    picture = run("plot", "-", "--title", title, stdin=LINE).stdout
    assert "a\ufffd\ufffd??\ufffd\U0001ffffz" in "".join(ElementTree.fromstring(picture).itertext())
