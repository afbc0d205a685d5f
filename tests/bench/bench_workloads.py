"""Correctly rounded values on ordinary workloads, beside the current SciPy and OpenCASCADE. Set-up
and the allocation of results are timed on both sides, and the two sides must agree."""

import sys

import library
import numpy as np
import scipy
from measure import call_seconds, heading, in_turn, program_figures, scratch, show
from scipy.interpolate import BivariateSpline, BSpline, NdBSpline, bisplev

RNG = np.random.default_rng(1)
MILLION = 10**6
SHUFFLED = RNG.random(MILLION)
SORTED = np.sort(SHUFFLED)
WORDS = sys.argv[1:]  # if any, only the rows that hold one


def random_spline(degree, spans, axes=1, dimension=1, rational=False):
    knots = [np.r_[[0.0] * (degree + 1), np.sort(RNG.random(spans - 1)), [1.0] * (degree + 1)]
             for _ in range(axes)]
    shape = (spans + degree,) * axes
    return (degree, knots, RNG.uniform(-1, 1, (*shape, dimension)),
            RNG.uniform(0.5, 2, shape) if rational else None)


def by_scipy(data, at, order=0):
    """A rational spline is evaluated homogeneously, and divided."""
    degree, knots, points, weights = data
    if weights is not None:
        points = np.concatenate([points * weights[..., None], weights[..., None]], axis=-1)
    if len(knots) == 1:
        spline = BSpline(knots[0], points, degree)
    else:
        spline = NdBSpline(tuple(knots), points, degree)
    if weights is None:
        return spline(at, nu=order) if order else spline(at)
    whole = spline(at)
    value = whole[:, :-1] / whole[:, -1:]
    if not order:
        return value
    slope = spline(at, nu=order)
    return (slope[:, :-1] - value * slope[:, -1:]) / whole[:, -1:]


def wanted(label):
    return not WORDS or any(word in label for word in WORDS)


def race(label, ours, peer, count, target=1, repeats=1, compare=True):
    if not wanted(label):
        return
    if compare:
        np.testing.assert_allclose(np.ravel(ours()), np.ravel(peer()), rtol=1e-6, atol=1e-6)

    def timing(function):
        return lambda: call_seconds(lambda: [function() for _ in range(repeats)], 1)

    theirs, own = (1e9 * t / count / repeats for t in in_turn(timing(peer), timing(ours)))
    show(label, theirs / own, f"{own:.1f} ns a point; SciPy {theirs:.1f}", at_least=target)


def values(label, data, at, target=1, order=0, repeats=1, **settings):
    derivative = ":".join(map(str, np.atleast_1d(order)))
    options = library.options_of(derivative=derivative, **settings)
    race(label, lambda: library.evaluate(data, at, options), lambda: by_scipy(data, at, order),
         len(at), target, repeats)


def curves():
    heading(f"Curves: speed over SciPy {scipy.__version__}")
    for degree, target in ((3, 10), (7, 12), (15, 27)):
        data = random_spline(degree, 100)
        values(f"degree {degree}, 100 spans, 10^6 sorted points", data, SORTED, target)
        values(f"degree {degree}, 100 spans, 10^6 shuffled points", data, SHUFFLED)
    cubic = random_spline(3, 100)
    values("cubic, first derivative", cubic, SORTED, order=1)
    values("cubic, 10^5 spans, 10^6 points", random_spline(3, 10**5), SORTED)
    values("cubic, 100 spans, 1,000 points", cubic, SORTED[::1000].copy(), repeats=200)
    values("cubic, arith f64", cubic, SORTED, arith="f64")
    values("cubic, arith f64, shuffled", cubic, SHUFFLED, arith="f64")
    race("basis of a cubic (design_matrix)", lambda: library.basis(cubic, SORTED),
         lambda: BSpline.design_matrix(SORTED, cubic[1][0], 3).data, MILLION)
    nurbs = random_spline(3, 100, dimension=3, rational=True)
    values("cubic NURBS in space", nurbs, SORTED, 2)
    values("cubic NURBS in space, shuffled", nurbs, SHUFFLED)
    nurbs[2][:, 2] = 2.5
    values("its tangent, in the plane z = 2.5", nurbs, SORTED, order=1)


def checks():
    heading("kn_check: speed over SciPy's evaluating the rows")
    cubic = random_spline(3, 100)
    for label, at, error, target in (("check of sound rows", SORTED, 0, 1),
                                     ("check, every row failing", SORTED[::10].copy(), 1e-3, 0.1)):
        results = by_scipy(cubic, at) + error

        def checked():
            assert library.check(cubic, at, results) == (error == 0)

        race(label, checked, lambda: by_scipy(cubic, at), len(at), target, compare=False)


def surfaces():
    heading("Surfaces and volumes: speed over SciPy")
    pairs, triples = RNG.random((MILLION // 4, 2)), RNG.random((MILLION // 10, 3))
    u, v = pairs.T.copy()
    line = np.linspace(0, 1, 1000)
    grid = np.stack(np.meshgrid(line, line, indexing="ij"), axis=-1).reshape(-1, 2)
    for spans in (10, 100):
        data = random_spline(3, spans, axes=2)
        tck = (*data[1], data[2].ravel(), 3, 3)
        race(f"bicubic, {spans}^2 spans, scattered (ev)", lambda: library.evaluate(data, pairs),
             lambda: BivariateSpline._from_tck(tck).ev(u, v), len(pairs))
        race(f"bicubic, {spans}^2 spans, 1000^2 grid (bisplev)",
             lambda: library.evaluate(data, grid), lambda: bisplev(line, line, tck), MILLION)
    nurbs = random_spline(3, 10, axes=2, dimension=3, rational=True)
    values("bicubic NURBS in space, scattered", nurbs, pairs)
    values("its derivative along u", nurbs, pairs, order=(1, 0))
    values("tricubic volume, scattered", random_spline(3, 10, axes=3), triples)
    values("triquadratic NURBS volume in space", random_spline(2, 10, 3, 3, True), triples)


def raw_files(folder, *arrays):
    for i, array in enumerate(arrays):
        array.tofile(folder / f"{i}.raw")
    return [folder / f"{i}.raw" for i in range(len(arrays))]


def beside_programs(folder):
    heading("One point a call, and OpenCASCADE: speed over the peer")
    for kind, axes, at in (("curve", 1, SORTED[::5]), ("surface", 2, RNG.random((10**5, 2)))):
        data = random_spline(3, 100 if axes == 1 else 10, axes, 3, rational=True)
        data[1][:] = [data[1][0]] * axes
        files = raw_files(folder, data[1][0], data[2], data[3], at)
        if not wanted(f"NURBS {kind} OpenCASCADE one point"):
            continue
        ns = program_figures("nurbs", axes, *files) | program_figures("nurbs_occt", axes, *files)
        spline = (BSpline(data[1][0], data[2], 3) if axes == 1
                  else NdBSpline(tuple(data[1]), data[2], 3))
        some = at[::100].tolist()
        ns["SciPy"] = 1e9 * call_seconds(lambda: [spline(x) for x in some]) / len(some)
        for label, ours, peer, target in (("all in one call", "batch", "OpenCASCADE", 1),
                                          ("a sampler, one a call", "sampler", "OpenCASCADE", None),
                                          ("a sampler, one a call", "sampler", "SciPy", 1),
                                          ("kn_eval, one a call", "single", "SciPy", 1)):
            show(f"NURBS {kind}, {label}: over {peer}", ns[peer] / ns[ours],
                 f"{ns[ours]:.0f} ns a point; {peer} {ns[peer]:.0f}", at_least=target)


curves()
checks()
surfaces()
with scratch() as here:
    beside_programs(here)
