"""SciPy's objects mean here what they mean there: the same values, in the same shapes."""

import json

import knotary
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import interpolate as si

RANDOM = np.random.default_rng(3)
SITES = np.linspace(0, 1, 9)
VALUES = RANDOM.normal(size=(9, 2, 3))
CLOSED = np.r_[VALUES[:-1], VALUES[:1]]
KNOTS = np.r_[0, 0, 0, 0, 0.3, 0.4, 0.4, 0.7, 0.9, 1, 1, 1, 1]
X = RANDOM.uniform(-0.3, 1.3, (4, 5))

CURVES = {
    "scalar": si.BSpline(KNOTS, VALUES[:, 0, 0], 3),
    "one coordinate": si.BSpline(KNOTS, VALUES[:, 0, :1], 3),
    "matrices": si.BSpline(KNOTS, VALUES, 3),
    "axis 1": si.BSpline(KNOTS, np.moveaxis(VALUES, 0, 1), 3, axis=1),
    "axis 2": si.BSpline(KNOTS, np.moveaxis(VALUES, 0, 2), 3, axis=2),
    "repeated": si.BSpline(KNOTS, VALUES, 3, "periodic"),
    "periodic": si.make_interp_spline(SITES, CLOSED[:, 0], bc_type="periodic"),
    "PPoly": si.CubicSpline(SITES, np.moveaxis(VALUES, 0, 1), axis=1),
    "periodic PPoly": si.CubicSpline(SITES, CLOSED[:, 0, 0], bc_type="periodic"),
    "Pchip": si.PchipInterpolator(SITES, VALUES[:, 0]),
    "BPoly": si.BPoly(RANDOM.normal(size=(4, 8)), SITES),
    "Univariate": si.InterpolatedUnivariateSpline(SITES, VALUES[:, 0, 0]),
    "zeros outside": si.InterpolatedUnivariateSpline(SITES, VALUES[:, 0, 0], ext=1),
}


def assert_close(got, expected):
    assert got.shape == np.shape(expected)
    assert_allclose(got, expected, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", CURVES)
def test_a_curve(name):
    theirs = CURVES[name]
    ours = knotary.spline(theirs)
    for x in X, X[0], 0.35, X[0, :0]:
        assert_close(ours(x), theirs(x))
    assert_close(ours(X, 2), theirs(X, 2))
    inside = X % 1
    assert_close(ours.to_scipy()(inside), theirs(inside))
    assert knotary.check(theirs, X, ours(X)).grade == "rounded"
    assert not knotary.check(theirs, X, ours(X) * 1.001)


def test_fitpacks_tuples():
    tck = si.splrep(SITES, VALUES[:, 0, 0])
    assert_close(knotary.spline(tck)(X), si.splev(X, tck))
    fitted = si.splprep(VALUES[:, 0].T, s=0)
    assert_close(knotary.spline(fitted)(X[0]), si.splev(X[0], fitted[0]))
    assert_close(knotary.spline(CURVES["matrices"].tck)(X), CURVES["matrices"](X))
    with pytest.raises(ValueError, match="points or coordinates"):
        knotary.spline(([0, 0, 1, 1], [[1, 2], [3, 4]], 1))


def test_surfaces():
    at = RANDOM.random((6, 2))
    sheet = si.RectBivariateSpline(SITES, SITES[::2], RANDOM.normal(size=(9, 5)), ky=2)
    assert_close(knotary.spline(sheet)(at, (1, 0)), sheet.ev(*at.T, dx=1))
    assert_close(knotary.spline([*sheet.tck, 3, 2])(at), sheet.ev(*at.T))
    if hasattr(si, "NdBSpline"):
        sheet = si.NdBSpline((KNOTS, np.array([0, 0, 1.0, 1])), VALUES, (3, 1))
        assert_close(knotary.spline(sheet)(at), sheet(at))
        assert_close(knotary.spline(sheet).to_scipy()(at), sheet(at))


@pytest.mark.parametrize("degree", range(5))
def test_a_periodic_curve_goes_to_scipy(degree):
    ours = knotary.Spline(degree, [0, 0.2, 0.7, 1], [1, 5, -2], periodic=True)
    assert_close(ours.to_scipy()(X), ours(X))


def test_the_design_matrix():
    x = X.ravel() % 1
    assert_close(knotary.spline(CURVES["scalar"]).basis(x).toarray(),
                 si.BSpline.design_matrix(x, KNOTS, 3).toarray())


def test_a_file_in_another_basis_is_rounded_as_scipy_holds_it(tmp_path):
    sites = 1e6 + np.array([0.1, 0.4, 0.7, 1.3, 1.9])
    pieces = si.CubicSpline(sites, VALUES[:5, 0, 0])
    held = {"class": "PPoly", "x": sites.tolist(), "c": pieces.c.tolist()}
    path = tmp_path / "pieces.json"
    x = np.linspace(sites[0], sites[-1], 30)
    other = {"degree": 0, "knots": [0, 1], "points": [1]}
    for content, options in (held, {}), ([other, held], {"id": 2}):
        path.write_text(json.dumps(content))
        read = knotary.spline(path, **options)
        assert knotary.check(read, x, pieces(x))
        assert not knotary.check(read, x, pieces(x) * (1 + 1e-12))
        assert np.array_equal(read(x, inputs="f64"), knotary.spline(pieces)(x))
    request = json.dumps({**held, "operation": "integrate"}).encode()
    for factor, status in (1, 0), (1 + 1e-11, 1):
        result = repr(factor * float(pieces.integrate(sites[0], sites[-1]))).encode()
        assert knotary.run("check", "a", "b", inputs={"a": request, "b": result}).status == status
    slopes = json.dumps({**held, "c": pieces.derivative().c.tolist()}).encode()
    request = json.dumps({**held, "operation": "derive"}).encode()
    assert knotary.run("check", "a", "b", inputs={"a": request, "b": slopes})


def test_results_as_scipy_returns_them():
    tck = si.splrep(SITES, VALUES[:, 0, 0])
    assert knotary.check_operation(tck, "insert", si.insert(0.3, tck), {"knot": 0.3})
    assert not knotary.check_operation(tck, "insert", si.insert(0.31, tck), {"knot": 0.3})
    matrix = si.BSpline.design_matrix(SITES, KNOTS, 3)
    assert knotary.check_operation(CURVES["scalar"], "basis", matrix, {"at": SITES})
