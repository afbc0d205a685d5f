"""The allowances for underflow, from both sides."""

import pytest
from check_tables import check
from knotary_cli import run, write

FAIL = 1


@pytest.mark.parametrize("degree, allowed", [(6, 84), (22, 460), (62, 2520)])
def test_the_allowance_covers_the_proved_term_and_ends_where_the_manual_says(
        tmp_path, degree, allowed):
    """The true value x^p is far below the least subnormal number, in whose units the errors are.
    The allowance is K (2 + f)/2 of them, and the proved term (p + 1 + p (p + 3))/2."""
    power = {"degree": degree, "knots": [0] * (degree + 1) + [1] * (degree + 1),
             "points": [0] * degree + [1]}
    proved = (degree + 1 + degree * (degree + 3)) // 2
    for units, status in [(proved, 0), (allowed - 1, 0), (allowed + 1, FAIL)]:
        rows = f"1,1\n1e-200,{units * 5e-324!r}\n"
        check(tmp_path, power, rows, "--require", "componentwise", status=status)


KNOTS = [-1e20, -1e20, 0, 1e-20, 1e20, 1e20]
CURVE = {"degree": 2, "knots": KNOTS, "points": [1e-300, 3e-300, 2e-300]}
SURFACE = {"degree": [1, 1], "knots": [[0, 0, 1e20, 1e20], [0, 0, 1e-20, 1e-20]],
           "points": [[[0], [0]], [[1e-300], [3e-300]]]}


@pytest.mark.parametrize("spline, at, order", [(CURVE, "5e-21", "2"), (SURFACE, "1:5e-21", "1:1")])
def test_a_difference_may_underflow_before_a_narrow_span_magnifies_it(tmp_path, spline, at, order):
    table = run("eval", write(tmp_path, "spline.json", spline), "--at", at, "--derivative", order,
                "--arith", "f64", "--scheme", "de-boor", "--format", "csv").stdout
    report = check(tmp_path, spline, table, "--derivative", order, "--require", "componentwise")
    assert float(report["largest_ulps"]) > 1e9
    place, value = table.split()[-1].rsplit(",", 1)
    wrong = f"{place},{float(value) * 1.03!r}\n"
    check(tmp_path, spline, wrong, "--derivative", order, status=FAIL)


def test_a_basis_value_may_underflow_before_a_steep_slope_magnifies_it(tmp_path):
    """The slope is 3e130 times a basis value of 1e-320."""
    steep = {"degree": 3, "knots": [0] * 4 + [1e-100] * 4, "points": [0, 0, 0, 1e30]}
    options = ["--derivative", 1, "--require", "componentwise"]
    table = run("eval", write(tmp_path, "spline.json", steep), "--at", "1e-260,1e-100",
                "--derivative", 1, "--arith", "f64", "--scheme", "cox-de-boor").stdout
    assert float(check(tmp_path, steep, table, *options)["largest_ulps"]) > 1e9
    check(tmp_path, steep, "1e-260,3.1e-190\n1e-100,3e130\n", *options, status=FAIL)
