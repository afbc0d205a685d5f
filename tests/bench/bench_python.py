"""What Python adds to the C library's time, and whether dropped splines give their memory back."""

import ctypes
import resource

import knotary
import numpy as np
from knotary._library import library
from measure import call_seconds, heading, in_turn, show
from scipy.interpolate import BSpline

random = np.random.default_rng(1)
knots = np.r_[[0.0] * 4, np.sort(random.random(99)), [1.0] * 4]
points = random.normal(size=103)
x = np.sort(random.random(10**6))
theirs, ours = BSpline(knots, points, 3), knotary.Spline(3, knots, points)


def ratio(label, first, second, **target):
    times = in_turn(lambda: call_seconds(first), lambda: call_seconds(second), 9)
    show(label, times[0] / times[1], f"{times[0]:.4f} s, {times[1]:.4f} s", **target)


def in_c():
    values = np.empty_like(x)
    addresses = [ctypes.c_void_p(array.ctypes.data) for array in (values, x)]
    assert library.kn_eval(addresses[0], ours._handle, addresses[1], ctypes.c_size_t(len(x)), None,
                           None) == 0


def made_and_dropped(count):
    for _ in range(count):
        knotary.Spline(3, knots, points)(0.5)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


heading("Python: a scalar cubic of 100 spans")
few, many = made_and_dropped(10**3), made_and_dropped(10**5)
show("memory after 10^5 splines over that after 10^3", many / few, f"{many:.0f} MB", at_most=1.02)
ratio("10^6 points: time over kn_eval's", lambda: ours(x), in_c, at_most=1.1)
places = random.random(10**4).tolist()
ratio("one point a call: time over SciPy's", lambda: list(map(ours, places)),
      lambda: list(map(theirs, places)), at_most=1)
