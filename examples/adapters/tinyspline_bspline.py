"""TinySpline, whose rational splines are homogeneous. Audit it with --knot-tolerance 1e-4."""

import json
from typing import Any

import numpy as np
from tinyspline import BSpline

from protocol import Case, need, serve


def answer(c: Case, operation: str) -> Any:
    need(c.points and c.axes == 1)
    s = BSpline.parse_json(json.dumps({"degree": c.degree, "dimension": c.net.shape[1],
                                       "control_points": c.net.ravel().tolist(), "knots": c.knots}))
    if operation in ("evaluate", "derive") and c.derivative > 0:
        need(not c.rational)
        # It refuses to derive what jumps.
        inner = c.knots[c.degree + 1:len(c.net)]
        need(max(map(inner.count, inner), default=0) + c.derivative <= c.degree + 1)
        s = s.derive(c.derivative)
    if operation == "evaluate":
        values = np.array([s.eval(x).result[:c.net.shape[1]] for x in c.at])
        return values[:, :-1] / values[:, -1:] if c.rational else values
    if operation == "insert":
        need(all(t == c.knot or abs(t - c.knot) >= 1e-4 for t in c.knots))
        s = s.insert_knot(c.knot, c.times)
    elif operation == "elevate":
        s = s.elevate_degree(c.by)
    elif operation == "bezier":
        s = s.to_beziers()
    elif operation == "restrict":
        s = s.sub_spline(*c.interval)
    elif operation != "derive":
        return None
    return c.spline([s.degree], [s.knots], s.control_points)


serve(answer)
