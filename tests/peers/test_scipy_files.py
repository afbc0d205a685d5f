"""Objects that SciPy makes, dumped as its users would, have the values that SciPy gives them."""

import json

import numpy as np
import pytest
from knotary_cli import run, run_csv, write
from scipy import interpolate as si

SOURCE = np.random.default_rng(13)
X = np.cumsum(SOURCE.uniform(0.5, 2, 12))
Y = SOURCE.uniform(-1, 1, (12, 2, 9))
Y[-1] = Y[0]
INSIDE = SOURCE.uniform(X[0], X[-1], 20)
AROUND = np.r_[SOURCE.uniform(-40, 60, 20), X]


def dump(**keys):
    return json.dumps(keys, default=lambda value: value.tolist())


def attributes(thing, names):
    return {name: getattr(thing, name) for name in names.split()}


def assert_same(content, at, theirs, *options):
    rows = run_csv("eval", "-", "--at", ",".join(map(repr, at.tolist())), "--round", "f64",
                   *options, stdin=content)
    np.testing.assert_allclose(np.array(rows, float)[:, 1:], np.reshape(theirs, (len(at), -1)),
                               rtol=1e-10, atol=1e-11)


@pytest.mark.parametrize("k", range(1, 6))
@pytest.mark.parametrize("smoothing", [0, 1, 100])
def test_get_knots_and_tck(k, smoothing):
    spline = si.UnivariateSpline(X, Y[:, 0, 0], k=k, s=smoothing)
    assert_same(dump(t=spline.get_knots(), c=spline.get_coeffs(), k=k), INSIDE, spline(INSIDE))
    for periodic in 0, 1:
        tck = si.splrep(X, Y[:, 0, 0], k=k, s=smoothing, per=periodic)
        assert_same(dump(tck=tck), INSIDE, si.splev(INSIDE, tck))


@pytest.mark.parametrize("k, ends", [*((k, "periodic") for k in range(1, 6)), (1, None), (3, None)])
def test_periodic_extrapolation(k, ends):
    made = si.make_interp_spline(X, Y[:, 0], k=k, bc_type=ends)
    spline = si.BSpline(made.t, made.c, k, extrapolate="periodic")
    assert_same(dump(**attributes(spline, "t c k extrapolate")), AROUND, spline(AROUND))


@pytest.mark.parametrize("axis", [0, 1, 2, -1])
def test_axis_of_arguments_and_of_attributes(axis):
    y = np.moveaxis(Y, 0, axis)
    spline = si.make_interp_spline(X, y, axis=axis)
    theirs = np.moveaxis(spline(INSIDE), axis, 0)
    assert_same(dump(**attributes(spline, "t c k axis")), INSIDE, theirs)
    assert_same(dump(t=spline.t, c=np.moveaxis(spline.c, 0, axis), k=3, axis=axis), INSIDE, theirs)
    pieces = si.CubicSpline(X, y, axis=axis)
    assert_same(dump(**attributes(pieces, "x c axis")), INSIDE, theirs)
    argument = np.moveaxis(pieces.c, (0, 1), (pieces.axis, pieces.axis + 1))
    assert_same(dump(x=X, c=argument, axis=pieces.axis), INSIDE,
                np.moveaxis(si.PPoly(argument, X, axis=pieces.axis)(INSIDE), axis, 0))


CUBIC = si.CubicSpline(X, Y[:, 0], bc_type="periodic")


@pytest.mark.parametrize("pieces, is_continuous", [
    (CUBIC, True),
    (CUBIC.derivative(3), True),
    (si.BPoly.from_power_basis(CUBIC), True),
    (si.PchipInterpolator(X, Y[:, 0]), True),
    (si.PPoly.from_spline(si.splrep(X, Y[:, 0, 0])), True),
    (si.PPoly(Y[:11, 0, :4].T, X), False),
    (si.BPoly(Y[:11, 0, :4].T, X), False),
    (si.PPoly(Y[:11, 0, :4].T, X[::-1]), False),
    (si.BPoly(Y[:11, 0, :4].T, X[::-1], extrapolate="periodic"), False)], ids=range(9))
def test_piecewise_polynomials(pieces, is_continuous):
    keys = attributes(pieces, "x c extrapolate")
    named = dump(**keys, **{"class": type(pieces).__name__})
    # SciPy's period begins at x[0] and has a positive length only if x ascends.
    at = AROUND[:20] if pieces.x[0] < pieces.x[-1] else INSIDE
    assert_same(named, at, pieces(at), "--outside", "extend")
    unnamed = run("convert", "-", stdin=dump(**keys), status=0 if is_continuous else 2)
    assert unnamed.stdout == (run("convert", "-", stdin=named).stdout if is_continuous else "")


@pytest.mark.parametrize("knots", [[0, 1], [0, 1, 3], [0, 1, 1, 2], [0, 0, 0, 2, 5]])
def test_basis_element(knots):
    element = si.BSpline.basis_element(knots)
    at = np.linspace(knots[0], knots[-1], 9)[:-1]
    assert_same(dump(t=knots), at, element(at))
    assert_same(dump(**attributes(element, "t c k extrapolate")), at, element(at))


@pytest.mark.parametrize("offset", [0, 1e6])
@pytest.mark.parametrize("derivative", [0, 1, 2])
def test_check_passes_scipy_and_fails_a_spoilt_table(tmp_path, offset, derivative):
    x, at = X / 7 + offset, INSIDE / 7 + offset
    for thing, names in ((si.CubicSpline(x, Y[:, 0, 0]), "x c"),
                         (si.make_interp_spline(x, Y[:, 0, 0], bc_type="periodic"),
                          "t c k extrapolate")):
        path = write(tmp_path, "spline.json", dump(**attributes(thing, names)))
        for factor, status in (1, 0), (1.001, 1):
            table = zip(at.tolist(), (factor * thing(at, derivative)).tolist())
            run("check", path, "-", "--derivative", derivative, status=status,
                stdin="".join(f"{u!r},{y!r}\n" for u, y in table))
