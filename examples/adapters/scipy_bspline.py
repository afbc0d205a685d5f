"""SciPy's BSpline, which has no weights."""

import json
import sys

from scipy.interpolate import BSpline

for line in sys.stdin:
    case = json.loads(line)
    if "weights" in case or isinstance(case["degree"], list):
        print("skip", flush=True)
        continue
    spline = BSpline(case["knots"], case["points"], case["degree"])
    print(*spline(case["at"], nu=case["derivative"]).ravel().tolist(), flush=True)
