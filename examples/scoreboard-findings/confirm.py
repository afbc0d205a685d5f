"""Shows each finding in a Python library by calling that library directly.

A line has, between tabs: the library, the operations, the fault, the example, what the library
gives, and the true value, which comes from the definitions. The other files here print the same.
"""

import subprocess
import sys
from typing import Any, Callable

import numpy as np
import splinepy
from ezdxf.math import BSpline as DxfSpline
from geomdl import BSpline, helpers, operations
from scipy.interpolate import bisplev
from splipy import BSplineBasis, Curve, Surface


def show(library: str, audited: str, fault: str, example: str, call: Callable[[], Any],
         true: float) -> None:
    try:
        got = repr(float(call()))
    except Exception as error:
        got = type(error).__name__
    print(library, audited, fault, example, got, true, sep="\t")


def geomdl(degree: int, knots: list[float], points: list[float]) -> Any:
    s = BSpline.Curve()
    s.degree, s.ctrlpts, s.knotvector = degree, [[x, 0] for x in points], knots
    return s


def splipy(degree: int, knots: list[float], points: list[float], periodic: int = -1) -> Any:
    return Curve(BSplineBasis(degree + 1, knots, periodic), [[x] for x in points])


def after(s: Any, method: str, *arguments: Any) -> Any:
    getattr(s, method)(*arguments)
    return s


show("geomdl", "remove", "`remove_knot` gives another curve",
     "degree 2, knots 0 0 0 ½ 1 1 1, points 0 0 1 2, without ½, at ½",
     lambda: operations.remove_knot(geomdl(2, [0, 0, 0, .5, 1, 1, 1], [0, 0, 1, 2]), [.5], [1])
     .evaluate_single(.5)[0], 0.5)
show("geomdl", "elevate lower", "`degree_operations` gives another curve if there are inner knots",
     "degree 1, knots 0 0 ½ 1 1, points 0 1 0, raised by 1, at ½",
     lambda: operations.degree_operations(geomdl(1, [0, 0, .5, 1, 1], [0, 1, 0]), [1])
     .evaluate_single(.5)[0], 1)
show("geomdl", "lower", "`degree_reduction` is wrong from degree 5",
     "the line with points 0 4 8 12 16 20, lowered: the last point but one",
     lambda: helpers.degree_reduction(5, [[4 * i, 0] for i in range(6)])[3][0], 15)
show("geomdl", "bezier elevate lower", "`decompose_curve` leaves an unclamped end as it is",
     "degree 2, knots 0 0 ½ 1 1 1, points 1 0 0: the first Bézier point",
     lambda: operations.decompose_curve(geomdl(2, [0, 0, .5, 1, 1, 1], [1, 0, 0]))[0].ctrlpts[0][0],
     0.5)
show("geomdl", "insert", "`insert_knot` at an unclamped right end gives another curve",
     "degree 2, knots 0 0 0 ½ 1 1, points 0 1 0, with ½ again, at ¼",
     lambda: operations.insert_knot(geomdl(2, [0, 0, 0, .5, 1, 1], [0, 1, 0]), [.5], [1])
     .evaluate_single(.25)[0], 0.625)

show("Splipy", "reverse", "`reverse` shifts a periodic curve",
     "degree 1, period 0 1 2, values 0 1, reversed, at 0",
     lambda: splipy(1, [-1, 0, 1, 2, 3], [0, 1], 0).reverse()(0)[0], 0)
show("Splipy", "insert slice restrict",
     "`insert_knot`, and with it `split`, changes a periodic curve of few points",
     "degree 2, period 0 1 2 3, points 8 0 0, with 1½, at 2½",
     lambda: splipy(2, [-2, -1, 0, 1, 2, 3, 4, 5], [8, 0, 0], 1).insert_knot(1.5)(2.5)[0], 6)
show("Splipy", "restrict", "`split` of a periodic curve gives knots that descend",
     "degree 2, period 0 1 2 3, from 1.2 to 1.5: the last knot less the one before",
     lambda: np.diff(splipy(2, [-2, -1, 0, 1, 2, 3, 4, 5], [0, 0, 0], 1).split([1.2, 1.5])[0]
                     .knots(0, True))[-1], 0)
show("Splipy", "elevate lower", "`raise_order` and `lower_order` fail on unclamped knots",
     "degree 1, knots 0 1 2 2, points 1 0, raised by 1, at 1½",
     lambda: splipy(1, [0, 1, 2, 2], [1, 0]).raise_order(1)(1.5)[0], 0.5)
show("Splipy", "lower", "`lower_order` raises on a periodic curve",
     "degree 2, period 0 1 2 3, points 1 1 1, lowered, at 0",
     lambda: splipy(2, [-2, -1, 0, 1, 2, 3, 4, 5], [1, 1, 1], 1).lower_order(1)(0)[0], 1)
show("Splipy", "slice", "`const_par_curve` raises at the right end of a period",
     "degree 1, period 0 1 2, rows 0 1, at 2",
     lambda: Surface(BSplineBasis(2, [-1, 0, 1, 2, 3], 0), BSplineBasis(), [[0], [1], [0], [1]])
     .const_par_curve(2, 0)(0)[0], 0)
show("Splipy", "length", "`length` is far off where the speed varies",
     "degree 2, Bézier, points 0 1 0",
     lambda: splipy(2, [0, 0, 0, 1, 1, 1], [0, 1, 0]).length(), 1)
show("Splipy", "evaluate", "second derivatives of rational surfaces raise with `tensor=False`",
     "the unit square with weights 1, order (1, 1), at (½, ½)",
     lambda: np.ravel(Surface(rational=True).derivative([.5], [.5], (1, 1), tensor=False))[0], 0)

show("ezdxf", "elevate", "`degree_elevation` gives another curve, or raises, on unclamped knots",
     "degree 2, knots 0 0 1 2 2 2, points 1 0 0, raised by 1, at the left end",
     lambda: next(iter(DxfSpline([(1, 0), (0, 0), (0, 0)], 3, [0, 0, 1, 2, 2, 2])
                       .degree_elevation(1).approximate())).x, 0.5)

show("splinepy", "remove lower", "`remove_knots` and `reduce_degrees` can leave stray bytes in a "
     "surface's first point", "degrees 2 and 3, 8 × 6 points (1, 1, 1), without a double knot: "
     "the least first coordinate in 50 runs",
     lambda: min(after(splinepy.BSpline([2, 3], [[0, 0, 0, 2, 2, 3, 3, 4, 6, 6, 6],
                                                 [0, 0, 0, 0, 1, 1, 2, 2, 2, 2]], np.ones((48, 3))),
                       "remove_knots", 0, [3, 3]).cps[0, 0] for _ in range(50)), 1)
show("splinepy", "elevate lower", "`elevate_degrees` and `reduce_degrees` raise on some surfaces",
     "degrees 3 and 1, clamped knots 0 2 2½ 6, points 0 0 9 1 0 0 and six zeros, raised: the first",
     lambda: after(splinepy.BSpline([3, 1], [[0, 0, 0, 0, 2, 2.5, 6, 6, 6, 6], [0, 0, 1, 1]],
                                    [[x] for x in [0, 0, 9, 1] + [0] * 8]),
                   "elevate_degrees", [0]).cps[0, 0], 0)
show("splinepy", "elevate remove", "`elevate_degrees` crashes at degree 0, as `remove_knots` does",
     "degrees 0 and 1, two points, raised: the exit status, or minus the signal",
     lambda: subprocess.run([sys.executable, "-c", "import splinepy; splinepy.BSpline([0, 1], "
                             "[[0, 1], [0, 0, 1, 1]], [[0], [0]]).elevate_degrees([0])"],
                            stderr=subprocess.DEVNULL).returncode, 0)

show("FITPACK", "evaluate thorough", "`bisplev`'s second derivative is wrong past a triple knot",
     "degree 3, knots 0 0 0 0 1 1 1 2 2 2 2, rows 0 0 0 0 1 0 0, at 1¾",
     lambda: bisplev(1.75, .5, (np.repeat([0., 1, 2], [4, 3, 4]), np.array([0., 0, 1, 1]),
                                np.repeat([0., 0, 0, 0, 1, 0, 0], 2), 3, 1), 2, 0), 1.5)
