"""kn_check, beside SciPy's evaluating the same rows."""

import ctypes
from pathlib import Path

import numpy as np
from knotary_cli import KNOTARY
from measure import call_seconds, heading, in_turn, show
from scipy.interpolate import BSpline

RNG = np.random.default_rng(1)
LIBRARY = ctypes.CDLL(str(Path(KNOTARY).parent / "libknotary.so"))
SPANS, DEGREE = 100, 3


def array(numbers):
    return numbers.ctypes.data_as(ctypes.c_void_p), ctypes.c_size_t(len(numbers))


def kn_check(knots, points, weights, order, at, results, expected_status):
    """Set-up included."""
    spline, report = ctypes.c_void_p(), ctypes.c_void_p()
    LIBRARY.kn_options_new.restype = ctypes.c_void_p
    options = ctypes.c_void_p(LIBRARY.kn_options_new())
    assert LIBRARY.kn_options_set(options, b"derivative", b"%d" % order, None) == 0
    assert LIBRARY.kn_spline_curve(
        ctypes.byref(spline), DEGREE, *array(knots), *array(points),
        ctypes.c_size_t(points[0].size), None if weights is None else array(weights)[0], None,
        None) == 0
    assert LIBRARY.kn_check(ctypes.byref(report), spline, array(at)[0], *array(results), options,
                            None) == 0
    assert LIBRARY.kn_report_status(report) == expected_status
    LIBRARY.kn_report_free(report)
    LIBRARY.kn_spline_free(spline)
    LIBRARY.kn_options_free(options)


def row(label, target=None, rows=10**6, spoil=None, shuffled=False, order=0, rational=False):
    knots = np.r_[[0.0] * (DEGREE + 1), np.sort(RNG.random(SPANS - 1)), [1.0] * (DEGREE + 1)]
    points = RNG.uniform(-1, 1, (SPANS + DEGREE, 3) if rational else SPANS + DEGREE)
    weights = RNG.uniform(0.5, 2, len(points)) if rational else None
    at = RNG.random(rows) if shuffled else np.sort(RNG.random(rows))

    def scipy():
        if not rational:
            return BSpline(knots, points, DEGREE)(at, order)
        lifted = BSpline(knots, np.c_[points * weights[:, None], weights], DEGREE)(at)
        return lifted[:, :3] / lifted[:, 3:]

    results = scipy() if spoil is None else spoil(scipy())
    theirs, ours = in_turn(
        lambda: call_seconds(scipy, 1),
        lambda: call_seconds(
            lambda: kn_check(knots, points, weights, order, at, results, spoil is not None), 1), 3)
    detail = f"{ours * 1e9 / rows:.0f} ns a row; SciPy {theirs * 1e9 / rows:.0f}"
    show(label, theirs / ours, detail, at_least=target)


heading("kn_check of a cubic with 100 spans: speed over SciPy's evaluating the rows")
row("sound rows", 1)
row("sound rows, shuffled", 1, shuffled=True)
row("sound first derivatives", order=1)
row("sound rows of a NURBS curve in space", rational=True)
row("every row fails, for no known cause", 0.1, spoil=lambda y: y + 1e-6)
row("every row fails, shuffled", 0.1, spoil=lambda y: y + 1e-6, shuffled=True)
row("every row is only as good as a float", 0.1, spoil=lambda y: y.astype("f4").astype("f8"))
