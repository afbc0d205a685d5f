"""An adapter that needs no library: de Boor's algorithm, for the values of curves."""

import json
import sys
from bisect import bisect_left, bisect_right


def de_boor(p: int, t: list[float], c: list[float], x: float) -> float:
    # The right end of the domain belongs to the last span that is not empty.
    span = (bisect_left(t, x) if x == t[len(c)] else bisect_right(t, x)) - 1
    d = c[span - p:span + 1]
    for r in range(1, p + 1):
        for j in range(p, r - 1, -1):
            left, right = t[span - p + j], t[span + 1 + j - r]
            alpha = (x - left) / (right - left)
            d[j] = (1 - alpha) * d[j - 1] + alpha * d[j]
    return d[p]


for line in sys.stdin:
    case = json.loads(line, parse_int=float)
    if case["derivative"] != 0 or "weights" in case:  # a surface's derivative is a pair
        print("skip", flush=True)
        continue
    columns = [list(column) for column in zip(*case["points"])]
    print(*(de_boor(int(case["degree"]), case["knots"], column, x)
            for x in case["at"] for column in columns), flush=True)
