"""geomdl, also called NURBS-Python. It has curves of degree 1 or more, in the plane or in space."""

from typing import Any

import numpy as np
from geomdl import BSpline, NURBS, operations

from protocol import Case, need, serve


def make(c: Case) -> Any:
    module = NURBS if c.rational else BSpline
    s = (module.Curve, module.Surface)[c.axes - 1](normalize_kv=False)
    net = np.insert(c.net, [c.dimension] * (3 - c.dimension), 0, -1)
    s.degree = c.degree
    s.set_ctrlpts(net.reshape(-1, net.shape[-1]).tolist(), *net.shape[:-1])
    s.knotvector = c.vectors if c.axes > 1 else c.vectors[0]
    return s


def reply(c: Case, s: Any) -> Any:
    net = s.ctrlptsw if c.rational else s.ctrlpts
    if c.axes == 1:
        return c.spline([s.degree], [s.knotvector], net)
    return c.spline(s.degree, s.knotvector, net)


def answer(c: Case, operation: str) -> Any:
    need(c.points and min(c.degrees) >= 1)
    s = make(c)
    if operation == "evaluate":
        orders = np.ravel(c.derivative).tolist()
        values = [np.array(s.derivatives(*np.ravel(x).tolist(), sum(orders)))[tuple(orders)]
                  if any(orders) else s.evaluate_single(x) for x in c.at]
        return np.array(values)[:, :c.dimension]
    if operation in ("insert", "remove"):
        copies = c.vectors[c.axis].count(c.knot) + (c.times if operation == "insert" else 0)
        need(copies <= c.degrees[c.axis])
        change = operations.insert_knot if operation == "insert" else operations.remove_knot
        return reply(c, change(s, [c.knot if a == c.axis else None for a in range(c.axes)],
                               [c.times * (a == c.axis) for a in range(c.axes)]))
    need(c.axes == 1)
    if operation == "extent":
        return np.transpose(s.bbox)[:c.dimension]
    if operation == "reverse":
        s.reverse()
    elif operation == "elevate" or (operation == "lower" and c.by == 1 and c.degree > 1):
        s = operations.degree_operations(s, [c.by if operation == "elevate" else -1])
    elif operation == "bezier":
        return [reply(c, piece) for piece in operations.decompose_curve(s)]
    elif operation == "restrict":  # one cut: the pieces get the domain [0, 1]
        left, right = np.equal(c.interval, s.domain)
        need(left != right)
        s = operations.split_curve(s, c.interval[int(left)])[int(right)]
    elif operation == "derive" and not c.rational and c.derivative == 1 < c.degree:
        s = operations.derivative_curve(s)
    else:
        return None
    return reply(c, s)


serve(answer)
