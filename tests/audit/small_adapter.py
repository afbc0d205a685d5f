"""Values on any count of axes, reversal and the control points' box; its arguments name faults."""

import json
import os
import sys
import zlib

FAULTS = sys.argv[1:]


def combine(s, a, t, b):
    if isinstance(a, list):
        return [combine(s, x, t, y) for x, y in zip(a, b)]
    return s * a + t * b


def de_boor(p, t, points, x, order):
    spans = [i for i in range(p, len(points)) if t[i] < t[i + 1]]
    span = max((i for i in spans if t[i] <= x), default=spans[0])
    row = points[span - p:span + 1]
    for r in range(1, p + 1):
        for j in range(p, r - 1, -1):
            a, b = t[span - p + j], t[span + j + 1 - r]
            left, right = (r - p - 1, p + 1 - r) if r <= order else (b - x, x - a)
            row[j] = combine(left / (b - a), row[j - 1], right / (b - a), row[j])
    return combine(order <= p, row[p], 0, row[p])


def evaluate(case):
    if "ignores-periods" not in FAULTS or "unwrapped" not in case:
        case.update(case.get("unwrapped", {}))
    else:
        case.update(case["unwrapped"], at=case["at"])
    curve = not isinstance(case["degree"], list)
    degrees, knots, orders = ([case[key]] if curve else case[key]
                              for key in ("degree", "knots", "derivative"))
    values = []
    for at in case["at"]:
        net = case["points"]
        for p, t, x, k in zip(degrees, knots, [at] if curve else at, orders):
            if x == t[len(net)] and "raises-at-end" in FAULTS:
                return "error IndexError: <span>"
            if x == t[len(net)] and "crashes-at-end" in FAULTS:
                os._exit(9)
            if "clamps" in FAULTS:
                x = min(max(x, t[p]), t[len(net)])
            net = de_boor(p, t, net, x, k)
        wrong = ("volumes" in FAULTS and len(degrees) == 3) or (
            "quadratics" in FAULTS and degrees == [2])
        values.append([1.5 * value for value in net] if wrong else net)
    return json.dumps(values)


def answer(case):
    operation = case.get("operation", "evaluate")
    if "weights" in case or ("rarely" in FAULTS and zlib.crc32(repr(case).encode()) % 200 > 0):
        return "skip weights"
    if operation == "evaluate":
        return evaluate(case)
    case.update(case.get("unwrapped", {}))
    if operation == "extent":
        columns = zip(*case["points"][:-1] if "box" in FAULTS else case["points"])
        return json.dumps([f(column) for column in columns for f in (min, max)])
    if operation == "reverse" and "along" not in case:
        knots = case["knots"] if "unmirrored" in FAULTS else [-t for t in case["knots"][::-1]]
        spline = {"degree": case["degree"], "knots": knots, "points": case["points"][::-1]}
        return json.dumps(spline)[:-1 if "cut-off" in FAULTS else None]
    return "skip"


for line in sys.stdin:
    print(answer(json.loads(line)), flush=True)
