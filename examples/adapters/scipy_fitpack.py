"""FITPACK, through SciPy's splev and bisplev. It documents degrees 1 to 5, and has no weights."""

import json
import sys

import numpy as np
from scipy.interpolate import bisplev, splev

for line in sys.stdin:
    case = json.loads(line)
    degree, order, at = case["degree"], case["derivative"], case["at"]
    columns = np.moveaxis(np.array(case["points"], float), -1, 0)
    try:
        if "weights" in case or not 1 <= np.min(degree) <= np.max(degree) <= 5:
            raise ValueError
        if isinstance(degree, list):
            values = [bisplev(u, v, (*case["knots"], c.ravel(), *degree), *order)
                      for u, v in at for c in columns]
        else:
            padded = np.pad(columns, ((0, 0), (0, degree + 1)))
            values = np.ravel([splev(at, (case["knots"], c, degree), order) for c in padded],
                              order="F").tolist()
        print(*map(float, values), flush=True)
    except ValueError:
        print("skip", flush=True)
