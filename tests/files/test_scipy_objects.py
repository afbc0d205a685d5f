"""SciPy's objects, against their definitions. tests/peers has SciPy itself."""

from fractions import Fraction

import pytest

from cad_files import converted, exact
from knotary_cli import exact_values, refusal, run

HAT = {"degree": 1, "knots": [-1, 0, 1, 3, 4], "points": [[0], [1], [0]]}
LINE = {"t": [0, 0, 1, 2, 2], "k": 1}


@pytest.mark.parametrize("content, expected", [
    ({"t": [0, 1, 3]}, HAT),
    ({"t": [0, 1, 3], "k": 1}, HAT),
    ({"t": [0, 1, 3], "c": [1], "k": 1}, HAT),
    ({"t": HAT["knots"], "c": [0, 1, 0, 0, 0], "k": 1}, HAT),
    ({"t": HAT["knots"], "c": [0, 1, 0, 7, 7], "k": 1, "extrapolate": True}, HAT),
    ({"t": [0, 1, 2, 3], "c": [5, 6, 7, 8], "k": 1},
     {"degree": 1, "knots": [0, 0, 1, 2, 3, 3], "points": [[5], [6], [7], [8]]}),
    ({"t": [0, 1], "c": [5, 0, 0], "k": 2},
     {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [[5], [0], [0]]}),
    ({**LINE, "c": [[0, 1, 2, 9], [3, 4, 5, 9], [6, 7, 8, 9]], "axis": -1},
     {"degree": 1, "knots": LINE["t"], "points": [[0, 3, 6], [1, 4, 7], [2, 5, 8]]}),
    ({**LINE, "c": [[0, 1], [3, 4], [6, 7]], "axis": 1},
     {"degree": 1, "knots": LINE["t"], "points": [[0, 1], [3, 4], [6, 7]]}),
    ({"t": [-3, -2, -1, 0, 2, 3, 4, 5, 7, 8, 9], "c": [1, 2, 3, 4, 1, 2, 3], "k": 3,
      "extrapolate": " Periodic"},
     {"degree": 3, "periodic": True, "knots": [0, 2, 3, 4, 5], "points": [[2], [3], [4], [1]]}),
    ({"x": [0, 2, 3], "c": [[1, -1], [0, 2]]},
     {"degree": 1, "knots": [0, 0, 2, 2, 3, 3], "points": [[0], [2], [2], [1]]}),
    ({"x": [0, 2, 3], "c": [[0, 2], [2, 1]]},
     {"degree": 1, "knots": [0, 0, 2, 2, 3, 3], "points": [[0], [2], [2], [1]]}),
    ({"x": [3, 1, 1], "c": [[1, 9], [0, 9], [0, 9]], "class": "PPoly"},
     {"degree": 2, "knots": [1, 1, 1, 3, 3, 3], "points": [[4], [0], [0]]})], ids=range(13))
def test_object_gives_its_spline(content, expected):
    assert converted(content) == exact(expected)


@pytest.mark.parametrize("knots", [[0, 1, 3, 4, 6, 7, 9, 10, 14], [0, 1, 3, 3, 3, 7, 7, 7, 14],
                                   [0, 0, 0, 0, 1, 2, 2, 2, 2]])
@pytest.mark.parametrize("degree", [0, 1, 2, 3])
def test_any_curve_can_repeat(knots, degree):
    count = len(knots) - degree - 1
    plain = {"t": knots, "c": [[i * i, 1 - i] for i in range(count)], "k": degree}
    period = knots[count] - knots[degree]
    at = [knots[degree] + period * Fraction(i, 11) for i in range(11)]
    for turns in 0, 1, -3:
        assert exact_values({**plain, "extrapolate": "periodic"},
                            [x + turns * period for x in at]) == exact_values(plain, at)


def test_inputs_are_rounded_before_the_basis_changes():
    piece = {"x": [1000.1, 1000.2], "c": [[0.3], [0.7]], "class": "PPoly"}
    assert exact_values(piece, [1000.125], "--inputs", "f64") == [
        [Fraction(0.3) * (Fraction(1000.125) - Fraction(1000.1)) + Fraction(0.7)]]


def test_split_rounds_the_numbers_of_the_file():
    piece = {"x": [0, 3], "c": [[0.1], [0.7]], "class": "PPoly"}
    slope, start = Fraction(13421773, 2**27), Fraction(11744051, 2**24)  # 0.1f and 0.7f
    for command in "split", "convert":
        written = run(command, "-", "--inputs", "f32", stdin=piece).stdout
        assert converted(written)["points"] == [[start], [start + 3 * slope]]


def test_fit_takes_a_tck_list_and_names_its_own_keys():
    fitted = run("fit", "-", stdin="[[0, 0, 1, 2, 2], [5, 7, 6, 0, 0], 1]").stdout
    assert converted(fitted)["points"] == [[5], [7], [6]]
    message = refusal("fit", "-", stdin={"degree": 1, "knots": [0, 0, 1, 1], "zzz": [1, 2]})
    assert "values" in message and "sites" in message


@pytest.mark.parametrize("content, words", [
    ({"x": [0, 1], "c": [[1], [2]]}, '"class": "BPoly"'),
    ({"x": [0, 1, 2], "c": [[1, 5], [2, 9]]}, '"class": "BPoly"'),
    ({"x": [0, 1], "c": [[1]], "class": "Bpoly"}, "did you mean BPoly"),
    ({"x": [0, 2, 1, 3], "c": [[1, 2, 3]]}, "1 follows 2"),
    ({"x": [0, 1, 2], "c": [[1]]}, "need 2 pieces"),
    ({"x": [0, 1], "c": [[[1]]], "axis": 1}, '"axis": 0'),
    ({"x": [0, 1], "c": [[1]] * 502}, "--limit degree"),
    ({"t": list(range(6)), "c": [1, 2, 3, 0, 0, 0, 0], "k": 2}, "each end of t 3 times"),
    ({**LINE, "c": [[1, 2], [3], [4, 5]]}, "has 1 items"),
    ({"t": [0, 2, 1, 3], "c": [1, 2], "k": 1, "extrapolate": "periodic"}, "decreasing"),
    ({**LINE, "c": [1, 2, 3], "extrapolate": "cyclic"}, 'true, false or "periodic"'),
    ("[0, 1, 2]", '{"t": [...]}')], ids=range(12))
def test_faults_are_named(content, words):
    assert words in refusal("convert", "-", stdin=content)


def test_a_change_of_basis_is_bounded():
    piece = {"x": [0, "1e-900"], "c": [[1]] * 40, "class": "PPoly"}
    assert "--limit work" in refusal("convert", "-", "--limit", "work=1000", stdin=piece)


def test_what_is_assumed_is_said():
    assert "get_knots()" in run("convert", "-", stdin={"t": [0, 1], "c": [1, 2], "k": 1}).stderr
    assert "BPoly, since" in run("info", "-", stdin={"x": [0, 2, 3], "c": [[0, 2], [2, 1]]}).stdout
