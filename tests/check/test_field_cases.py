"""Inputs on which published spline libraries went wrong; each names the public report.

A case is the spline, the parameter, options, the true value, and, where the report has it, what the
library returned, with the cause that `check` should give for that.
"""

from fractions import Fraction

import pytest
from knotary_cli import exact_values, run_json, write


def curve(degree, knots, points, weights=None, **more):
    spline = {"degree": degree, "knots": knots.split(),
              "points": [point.split(",") for point in points.split()], **more}
    return {**spline, "weights": weights.split()} if weights else spline


QUARTIC = curve(4, "0 0 0 0 0 .2 .4 .6 .8 1 1 1 1 1", "0 1/8 2/8 3/8 4/8 5/8 6/8 7/8 1")
CASES = {
    "scipy-20888": (curve(3, "0 0 0 0 1 2 3 4 4 4 4", "0 0 0 0 0 0 1"), "4", "", "1",
                    "0", "zero-at-right-end"),
    "scipy-16448": (curve(2, "0 1 2 3 4 5 6", "-1 2 0 -1"), "1.25", "--outside sum", "-5/8",
                    "-3.15625", "unexplained"),
    "scipy-26164": (curve(1, "0 1 2 3 4 5", "1 1.5 2.5 2 .5", periodic=True), "7", "", "5/2",
                    "2", "unexplained"),
    "sympy-17687": (curve(3, "0 0 0 0 1 2 2 2 2", "0 0 1 0 0"), "0.5", "", "1/4",
                    "0.15625", "unexplained"),
    "geomdl-117": (curve(2, "0 0 0 1 2 3 4 5 5 5", "0 0 0 0 0 0 1"), "5", "--derivative 1", "2",
                   "0", "zero-at-right-end"),
    "geomdl-158": (curve(2, "0 1 2 3 4 5 6", "0,0,0 1,1,0 2,1,0 3,0,0"), "4", "", "5/2,1/2,0",
                   "2,1,0", "unexplained"),
    "geomdl-67": (curve(2, "0 0 0 .25 .25 .5 .5 .75 .75 1 1 1",
                        "1,0 1,1 0,1 -1,1 -1,0 -1,-1 0,-1 1,-1 1,0", "1 .7071 " * 4 + "1"),
                  "0.125", "--derivative 1", "-80000/17071,80000/17071", None, None),
    "geomdl-34": (curve(2, "0 0 0 1 1 1", "0,0 1,1 2,0", "1 1 2"), "0", "--derivative 1", "2,2",
                  None, None),
    "tinyspline-220": (QUARTIC, "0.2", "--derivative 4 --side right", "-625/24",
                       "-729.167", "left-limit"),
    "tinyspline-220-left": (QUARTIC, "0.2", "--derivative 4 --side left", "-4375/6", None, None),
    "tinyspline-252": (curve(3, "0 0 0 0 .5 1 1 1 1", "0,0 1,2 3,3 4,0 6,1"), "0.50005", "",
                       "11000899970007/4000000000000,3999699940007/2000000000000",
                       "2.75,2", "snapped-to-knot"),
    "tinyspline-245": (curve(2, "0 0 0 1 1 1", "0,0 3,0 3,3", "1 .707 1"), "0.25", "--derivative 1",
                       "224712000/50708641,88968000/50708641",
                       "-12.358362,-5.119454", "homogeneous-derivative"),
    "splines2-5": (curve(3, "0 0 0 0 1 1 1 1 1", "0 0 0 1 0"), "1", "", "1", "NaN", "not-finite"),
    "x3dom-1059": (curve(2, "0 0 0 1 1 1", "1,0 1,1 0,1", "1 1 2"), "0.5", "", "3/5,4/5",
                   "0.6,0.6", "weights-premultiplied"),
}


@pytest.mark.parametrize("name", CASES)
def test_the_true_value_and_the_cause(name, tmp_path):
    spline, at, options, true, returned, cause = CASES[name]
    assert exact_values(spline, [at], *options.split()) == [list(map(Fraction, true.split(",")))]
    if returned is not None:
        table = write(tmp_path, "table.csv", f"{at},{returned}\n")
        report = run_json("check", "-", table, *options.split(), stdin=spline, status=1)
        assert [failure["cause"] for failure in report["failures"]] == [cause]
