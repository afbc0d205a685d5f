"""splinepy's BSpline and NURBS, whose first axis runs fastest. Its knots are clamped."""

from typing import Any

import numpy as np
import splinepy

from protocol import Case, need, serve


def reply(c: Case, s: Any) -> Any:
    net = np.hstack([s.cps * s.weights, s.weights]) if c.rational else np.array(s.cps)
    knots = ([list(t) for t in s.kvs] if s.has_knot_vectors
             else [[0] * (p + 1) + [1] * (p + 1) for p in s.degrees])
    return c.spline(s.degrees, knots, net.reshape(*s.control_mesh_resolutions, -1, order="F"))


def answer(c: Case, operation: str) -> Any:
    need(c.points and c.clamped)
    points = np.array(c.points, float).reshape(-1, c.dimension, order="F").copy()
    s = (splinepy.NURBS(c.degrees, c.vectors, points, np.ravel(c.weights, "F").astype(float))
         if c.rational else splinepy.BSpline(c.degrees, c.vectors, points))
    if c.at:
        at, orders = np.reshape(c.at, (-1, c.axes)), np.ravel(c.derivative)
        if operation == "evaluate":
            return s.derivative(at, orders) if orders.any() else s.evaluate(at)
        rows = np.zeros((len(at), len(points)))
        values, columns = s.basis_derivative_and_support(at, orders)
        np.put_along_axis(rows, columns, values, 1)
        return rows.reshape(len(at), *c.net.shape[:-1], order="F")
    if operation == "bezier" and c.axes == 1:
        return [reply(c, piece) for piece in s.extract_bezier_patches()]
    tolerance = 1e-9 * (1 + abs(c.net).max())
    if operation == "insert":
        need(c.vectors[c.axis].count(c.knot) + c.times <= c.degrees[c.axis])
        s.insert_knots(c.axis, [c.knot] * c.times)
    elif operation == "remove":  # it promises only to try
        need(all(s.remove_knots(c.axis, [c.knot] * c.times, tolerance)))
    elif operation == "elevate":
        s.elevate_degrees([c.axis] * c.by)
    elif operation == "lower" and c.by < c.degrees[c.axis]:
        need(all(s.reduce_degrees([c.axis] * c.by, tolerance)))
    else:
        return None
    return reply(c, s)


serve(answer)
