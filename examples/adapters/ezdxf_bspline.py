"""ezdxf's BSpline, and its boxes of Bezier curves. It documents parameters from 0."""

from typing import Any

import numpy as np
from ezdxf.math import (Bezier3P, Bezier4P, BSpline, Vec3, cubic_bezier_bbox,
                        quadratic_bezier_bbox)

from protocol import Case, need, serve


def reply(c: Case, s: Any) -> Any:
    weights = {"weights": s.weights()} if s.is_rational else {}
    return {"degree": s.degree, "knots": s.knots(), **weights,
            "points": [point.xyz[:c.dimension] for point in s.control_points]}


def answer(c: Case, operation: str) -> Any:
    need(c.points and c.axes == 1 and c.degree >= 1)
    need(c.knots[0] == 0 or operation in ("elevate", "reverse", "bezier"))
    points = [Vec3(*point, *[0] * (3 - c.dimension)) for point in c.points]
    s: Any = BSpline(points, c.degree + 1, c.vectors[0], c.weights)
    if operation == "evaluate" and c.derivative <= c.degree:
        return [(s.derivative(x, c.derivative)[-1] if c.derivative else s.point(x))
                .xyz[:c.dimension] for x in c.at]
    if operation == "extent" and c.clamped and not c.rational:
        need(len(points) == c.degree + 1 and c.degree in (2, 3))
        box = (cubic_bezier_bbox(Bezier4P(points)) if c.degree == 3
               else quadratic_bezier_bbox(Bezier3P(points)))
        return np.transpose([box.extmin.xyz, box.extmax.xyz])[:c.dimension]
    if operation == "bezier" and c.clamped and not c.rational:
        return [reply(c, BSpline(piece, c.degree + 1)) for piece in s.bezier_decomposition()]
    if operation == "insert" and 0 < c.knot < s.max_t:
        return reply(c, s.knot_refinement([c.knot] * c.times))
    if operation == "restrict":  # the left piece keeps its parameters, so that cut comes first
        start, end = c.interval
        s = s.split(end)[0] if end < c.knots[len(points)] else s
        return reply(c, s.split(start)[1] if start > c.knots[c.degree] else s)
    if operation == "elevate":
        return reply(c, s.degree_elevation(c.by))
    return reply(c, s.reverse()) if operation == "reverse" else None


serve(answer)
