"""What SciPy and GSL really print passes `check`; exact values agree with SymPy's."""

import os
import subprocess
from fractions import Fraction
from pathlib import Path

import definition
import numpy as np
import pytest
import sympy
from knotary_cli import exact_values, run, run_json, write
from scipy.interpolate import BSpline, bisplev, splev

BREAKS = {
    "random": lambda rng: rng.random(9),
    "uniform": lambda rng: np.arange(9.0),
    "clustered": lambda rng: np.r_[0, 0.5 + 1e-12 * rng.random(7), 1],
    "geometric": lambda rng: 10.0 ** np.arange(-8, 9, 2),
    "offset": lambda rng: 1e9 + rng.random(9),
    "tiny": lambda rng: 1e-40 * rng.random(9),
    "repeated": lambda rng: np.r_[-3, np.repeat(-2 + rng.random(3), [1, 2, 3]), 0],
}


def hard_spline(family, degree):
    """Knots, coefficients of alternating sign, and parameters at and beside knots and zeros."""
    rng = np.random.default_rng([degree, list(BREAKS).index(family)])
    breaks = np.sort(BREAKS[family](rng))
    knots = np.r_[[breaks[0]] * degree, breaks, [breaks[-1]] * degree]
    count = len(knots) - degree - 1
    points = (-1.0) ** np.arange(count) * 10 ** rng.uniform(-2, 2, count)
    spline = BSpline(knots, points, degree)
    inner = np.sort(np.concatenate([rng.uniform(a, b, 12) for a, b in zip(breaks, breaks[1:])]))
    low, high = inner[:-1], inner[1:]
    for _ in range(70):
        middle = (low + high) / 2
        same = np.sign(spline(middle)) == np.sign(spline(low))
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    special = np.r_[breaks, low]
    at = np.r_[inner, special, np.nextafter(special, np.inf), np.nextafter(special, -np.inf)]
    return knots, points, np.clip(at, breaks[0], breaks[-1])


def assert_passes(folder, spline, columns, *options):
    path = write(folder, "spline.json", spline)
    rows = (
        columns
        if isinstance(columns, str)
        else "".join(
            " ".join(f"{number:.17g}" for number in row) + "\n" for row in np.column_stack(columns)
        )
    )
    report = run_json("check", path, "-", *options, stdin=rows)
    assert report["pass"] and report["count"] == rows.count("\n") > 0


def as_spline(knots, points, degree):
    return {"degree": degree, "knots": knots.tolist(), "points": points.tolist()}


@pytest.fixture(scope="module")
def gsl_table(tmp_path_factory):
    program = tmp_path_factory.mktemp("gsl") / "gsl_table"
    subprocess.run(
        [
            *os.environ.get("CC", "cc").split(),
            Path(__file__).with_name("gsl_table.c"),
            "-lgsl",
            "-lgslcblas",
            "-lm",
            "-o",
            program,
        ],
        check=True,
    )
    return program


@pytest.mark.parametrize("degree", [1, 3, 10, 20])
@pytest.mark.parametrize("family", BREAKS)
def test_scipy_and_gsl_pass(tmp_path, gsl_table, family, degree):
    knots, points, at = hard_spline(family, degree)
    spline = as_spline(knots, points, degree)
    for order in range(min(degree, 2) + 1):
        assert_passes(
            tmp_path, spline, [at, BSpline(knots, points, degree)(at, order)], "--derivative", order
        )
        numbers = " ".join(
            map(repr, [degree, order, len(points), *np.r_[knots, points, at].tolist()])
        )
        rows = subprocess.run(
            [gsl_table], input=numbers, capture_output=True, text=True, check=True
        ).stdout
        assert_passes(tmp_path, spline, rows, "--derivative", order)


def test_scipy_beyond_plain_curves(tmp_path):
    knots, points, at = hard_spline("random", 3)
    spline = as_spline(knots, points, 3)
    wide = np.linspace(-3, 4, 200)
    assert_passes(tmp_path, spline, [wide, splev(wide, (knots, points, 3))], "--outside", "extend")

    weights = 10 ** np.random.default_rng(1).uniform(-3, 3, len(points))
    above, below = BSpline(knots, points * weights, 3), BSpline(knots, weights, 3)
    rational = {**spline, "weights": weights.tolist()}
    assert_passes(tmp_path, rational, [at, above(at) / below(at)])
    slope = (above(at, 1) * below(at) - above(at) * below(at, 1)) / below(at) ** 2
    assert_passes(tmp_path, rational, [at, slope], "--derivative", 1)

    matrix = BSpline.design_matrix(at, knots, 3).tocoo()
    assert_passes(tmp_path, spline, [at[matrix.row], matrix.col, matrix.data], "--basis")

    breaks = knots[3:-3]
    period = breaks[-1] - breaks[0]
    unrolled = np.r_[breaks[-4:-1] - period, breaks, breaks[1:4] + period]
    closed = BSpline(unrolled, points[(np.arange(11) - 1) % 8], 3, extrapolate="periodic")
    assert_passes(
        tmp_path, {**as_spline(breaks, points[:8], 3), "periodic": True}, [wide, closed(wide)]
    )

    net = np.outer(points, points[::-1])
    grid = np.sort(at)[::17]
    u, v = np.meshgrid(grid, grid, indexing="ij")
    surface = {"degree": [3, 3], "knots": [knots.tolist()] * 2, "points": net.tolist()}
    for k, m in [(0, 0), (1, 2)]:
        values = bisplev(grid, grid, (knots, knots, net.ravel(), 3, 3), k, m)
        assert_passes(
            tmp_path, surface, [u.ravel(), v.ravel(), values.ravel()], "--derivative", f"{k}:{m}"
        )


def test_numpys_own_table_passes_and_a_short_one_is_told_so(tmp_path):
    knots, points, at = hard_spline("random", 3)
    path = write(tmp_path, "spline.json", as_spline(knots, points, 3))
    table = np.column_stack([at, BSpline(knots, points, 3)(at)])
    np.savetxt(tmp_path / "table.txt", table)
    run("check", path, tmp_path / "table.txt")
    for form in ["%g", "%.10f", "%.12e"]:
        np.savetxt(tmp_path / "table.txt", table, fmt=form)
        report = run_json("check", path, tmp_path / "table.txt", status=1)
        assert [failure["cause"] for failure in report["failures"]] == ["printed-digits"]


@pytest.mark.parametrize("seed", range(8))
def test_exact_values_are_sympys(seed):
    spline = definition.random_spline(900 + seed, range(1, 9), most_degree=3)
    degree, x = spline["degree"], sympy.Symbol("x")
    knots = tuple(map(sympy.Rational, spline["knots"]))
    basis = sympy.bspline_basis_set(degree, knots, x)
    terms = [sympy.Rational(w) * n for w, n in zip(spline["weights"], basis)]
    curve = sum(
        sympy.Rational(point[0]) * term for point, term in zip(spline["points"], terms)
    ) / sum(terms)
    # SymPy's pieces overlap at the knots, so it is asked between them.
    at = [t for t in definition.parameters(spline["knots"], degree) if t not in spline["knots"]]
    for order in (0, 2):
        expected = [Fraction(str(curve.diff(x, order).subs(x, sympy.Rational(t)))) for t in at]
        assert [value[0] for value in exact_values(spline, at, "--derivative", order)] == expected
