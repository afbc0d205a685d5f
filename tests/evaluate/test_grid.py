"""Long grids, which threads compute in slices."""

from fractions import Fraction

import definition
import pytest
from knotary_cli import ROOT, refusal, run, run_csv

EXAMPLES = ROOT / "examples"


@pytest.mark.parametrize("arguments", [
    ["eval", EXAMPLES / "arc.json", "--grid", 2501],
    ["eval", EXAMPLES / "arc.json", "--grid", 2501, "--arith", "f64", "--format", "json"],
    ["eval", EXAMPLES / "saddle.json", "--grid", "70:41", "--round", 12, "--format", "csv"],
    ["basis", EXAMPLES / "cubic.json", "--grid", 2100, "--round", "f32", "--derivative", 1]])
def test_the_bytes_do_not_depend_on_the_threads(arguments):
    assert run(*arguments, "--threads", 1).stdout == run(*arguments, "--threads", 3).stdout


@pytest.mark.parametrize("count", [2501, 3000])
def test_a_grid_is_the_rounded_definition(count):
    spline = {"degree": 2, "knots": [0, 0, 0, "0.3", 1, 1, 1], "points": [[1], [-3], ["2.7"], [0]]}
    rows = run_csv("eval", "-", "--at", "1/7", "--grid", count, "--round", "f64", stdin=spline)
    assert [Fraction(x) for x, _ in rows[1:]] == [Fraction(i, count - 1) for i in range(count)]
    for x, y in rows[::25] + rows[1::50]:
        assert float(y) == float(definition.value(spline, [Fraction(x)])[0])


def test_the_first_pole_of_a_grid_is_named_and_nothing_is_printed():
    spline = {"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [1, 2, 3], "weights": [1, -1, 1]}
    assert "pole at x = 1/2" in refusal("eval", "-", "--grid", 8001, "--threads", 3, stdin=spline)
