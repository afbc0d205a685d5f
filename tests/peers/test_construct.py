"""Insertion and interpolation beside SciPy's, and `compare` as their judge."""

import numpy as np
import pytest
from knotary_cli import run, run_json, write
from scipy import interpolate


def as_spline(knots, points, degree):
    return {"degree": degree, "knots": knots.tolist(),
            "points": points[:len(knots) - degree - 1].tolist()}


def samples(seed):
    source = np.random.default_rng(seed)
    sites = np.cumsum(source.uniform(0.5, 2, 40))
    values = source.uniform(-1, 1, 40)
    values[-1] = values[0]
    return sites, values, "".join(f"{x!r},{y!r}\n" for x, y in zip(sites.tolist(), values.tolist()))


@pytest.mark.parametrize("degree", [1, 2, 3, 5, 7])
@pytest.mark.parametrize("option", ["--arith=f64", "--round=f64"])
def test_not_a_knot_interpolation(degree, option):
    sites, values, table = samples(degree)
    theirs = interpolate.make_interp_spline(sites, values, k=degree)
    ours = run_json("fit", "-", "--degree", degree, option, stdin=table)
    np.testing.assert_allclose(ours["knots"], theirs.t, rtol=1e-15)
    np.testing.assert_allclose(np.ravel(ours["points"]), theirs.c, rtol=1e-10, atol=1e-11)


@pytest.mark.parametrize("degree", [3, 5])
def test_periodic_interpolation(tmp_path, degree):
    sites, values, table = samples(degree)
    theirs = interpolate.make_interp_spline(sites, values, k=degree, bc_type="periodic")
    ours = run("fit", "-", "--degree", degree, "--periodic", "--arith", "f64", stdin=table).stdout
    run("compare", write(tmp_path, "ours.json", ours), "-", "--tolerance", "1e-10",
        stdin=as_spline(theirs.t, theirs.c, degree))


def test_fitpack_insertion_is_close_and_the_enclosure_holds_the_sampled_maximum(tmp_path):
    sites, values, _ = samples(0)
    tck = interpolate.splrep(sites, values)
    before = write(tmp_path, "before.json", as_spline(*tck))
    knots, points, degree = interpolate.insert(7.3, tck, m=2)
    run("compare", before, "-", "--inputs", "f64", "--tolerance", "1e-15",
        stdin=as_spline(knots, points, degree))
    points[9] += 0.25
    found = run_json("compare", before, "-", stdin=as_spline(knots, points, degree), status=1)
    x = np.linspace(sites[0], sites[-1], 10**6)
    gap = abs(interpolate.splev(x, tck) - interpolate.splev(x, (knots, points, degree)))
    assert float(found["distance_upper"]) == pytest.approx(gap.max(), rel=1e-8)
