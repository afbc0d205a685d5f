"""An adapter for the tests: correctly rounded values of polynomial curves, or some misbehaviour."""

import json
import os
import sys
from bisect import bisect_left, bisect_right
from fractions import Fraction

MODE = sys.argv[1] if len(sys.argv) > 1 else os.environ.get("TRIAL_MODE", "")


def value(p, knots, points, x, order):
    """At an inner knot it takes the left limit, as it may."""
    t, x = list(map(Fraction, knots)), Fraction(x)
    span = (bisect_right(t, x) if x == t[p] else bisect_left(t, x)) - 1
    d = list(map(Fraction, points[span - p:span + 1]))
    for r in range(1, p + 1):
        for j in range(p, r - 1, -1):
            a, b = t[span - p + j], t[span + 1 + j - r]
            d[j] = ((p - r + 1) * (d[j] - d[j - 1]) if r <= order else
                    (b - x) * d[j - 1] + (x - a) * d[j]) / (b - a)
    return float(d[p])


for line in sys.stdin:
    case = json.loads(line)
    assert set(case) == {"degree", "knots", "points", "at", "derivative"}
    if "TRIAL_LOG" in os.environ:
        with open(os.environ["TRIAL_LOG"], "a") as log:
            print(len(case["at"]), file=log)
    if MODE in ("skip", "error", "crash") and max(case["at"]) > 0.75:
        print({"skip": "skip", "error": "error too <far>"}[MODE], flush=True)
        continue
    values = [value(case["degree"], case["knots"], column, x, case["derivative"])
              for x in case["at"] for column in zip(*case["points"])]
    spoil = {"off": lambda v: v * (1 + 2**-40), "nan": lambda v: "nan", "short": "{:.6g}".format}
    print(*map(spoil.get(MODE, repr), values), flush=True)
