"""Tables that must be refused."""

import pytest
from check_tables import (
    CURVE, check)
from knotary_cli import refusal, write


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
    rows = "0,1\n0.5,3.0\n1.0,4.0\n"
    assert "--header no" in refusal("check", write(tmp_path, "line.json", line), "-", stdin=rows)
    assert check(tmp_path, line, rows, "--header", "no", status=1)["count"] == 3
    assert check(tmp_path, line, rows, "--header", "yes")["count"] == 2


@pytest.mark.parametrize("cell", ["", "n/a", "#N/A", "NaN"])
def test_a_missing_parameter_is_not_quoted_in_another_spelling(tmp_path, cell):
    spline = write(tmp_path, "spline.json", {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1]})
    message = refusal("check", spline, "-", stdin=f"x,y\n0,0\n{cell},1\n")
    assert "line 3: column 1: the number is missing or NaN" in message
