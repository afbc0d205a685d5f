"""An adapter as written for release 1, which fails on any request that release did not send.

With the argument `faulty` it returns 0 at the right end of the domain.
"""

import json
import sys

for line in sys.stdin:
    case = json.loads(line)
    assert set(case) <= {"degree", "knots", "points", "weights", "at", "derivative"}, set(case)
    p, t, points = case["degree"], case["knots"], case["points"]
    assert len(t) == len(points) + p + 1 and all(t[p] <= x <= t[len(points)] for x in case["at"])
    if case["derivative"] or "weights" in case or p > 5:
        print("skip", flush=True)
        continue
    values = []
    for x in case["at"]:
        span = max(i for i in range(p, len(points)) if t[i] <= x and t[i] < t[i + 1])
        row = points[span - p:span + 1]
        for level in range(p, 0, -1):
            ends = [(t[span + 1 + j - level], t[span + 1 + j]) for j in range(level)]
            row = [[(b - x) / (b - a) * c + (x - a) / (b - a) * d for c, d in zip(left, right)]
                   for (a, b), left, right in zip(ends, row, row[1:])]
        values += [0.0 if "faulty" in sys.argv and x == t[len(points)] else c for c in row[0]]
    print(*map(repr, values), flush=True)
