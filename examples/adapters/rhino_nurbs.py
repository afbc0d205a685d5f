"""rhino3dm's NurbsCurve and NurbsSurface, from openNURBS. It leaves out the first and the last
knot, and allows no knot more often than the degree."""

from typing import Any

import numpy as np
import rhino3dm

from protocol import Case, need, serve


def knot_lists(s: Any) -> list[Any]:
    return [s.Knots] if isinstance(s, rhino3dm.NurbsCurve) else [s.KnotsU, s.KnotsV]


def make(c: Case) -> Any:
    create: Any = rhino3dm.NurbsCurve if c.axes == 1 else rhino3dm.NurbsSurface.Create
    s = create(3, c.rational, *[p + 1 for p in c.degrees], *c.net.shape[:-1])
    for index in np.ndindex(c.net.shape[:-1]):
        row = c.net[index].tolist()
        padded = row[:c.dimension] + [0] * (3 - c.dimension) + (row[c.dimension:] or [1])
        s.Points[index if c.axes > 1 else index[0]] = rhino3dm.Point4d(*padded)
    for own, knots in zip(knot_lists(s), c.vectors):
        for i, knot in enumerate(knots[1:-1]):
            own[i] = knot
    need(s.IsValid)
    return s


def reply(c: Case, s: Any) -> Any:
    vectors = [[own[0], *own.ToList(), own[len(own) - 1]] for own in knot_lists(s)]
    if len(vectors) == 1:
        degrees, net = [s.Degree], [s.Points[i] for i in range(len(s.Points))]
    else:
        degrees = [s.OrderU - 1, s.OrderV - 1]
        net = [s.Points[index] for index in np.ndindex(s.Points.CountU, s.Points.CountV)]
    return c.spline(degrees, vectors, [[v.X, v.Y, v.Z, v.W] for v in net])


def answer(c: Case, operation: str) -> Any:
    need(c.points and c.axes <= 2 and min(c.degrees) >= 1)
    s, p, knots = make(c), c.degrees[c.axis], c.vectors[c.axis]
    if operation == "evaluate":
        need(c.axes == 1 or not any(c.derivative))
        values = [s.DerivativeAt(x, c.derivative)[-1] if np.any(c.derivative)
                  else s.PointAt(*np.ravel(x)) for x in c.at]
        return [[v.X, v.Y, v.Z][:c.dimension] for v in values]
    if operation == "extent":
        box = s.GetTightBoundingBox()
        return [[getattr(box.Min, x), getattr(box.Max, x)] for x in "XYZ"[:c.dimension]]
    if operation == "insert":  # it takes the multiplicity to reach
        need(knots.count(c.knot) + c.times <= p and knots[p] < c.knot < knots[-p - 1])
        done = knot_lists(s)[c.axis].InsertKnot(c.knot, knots.count(c.knot) + c.times)
    elif operation == "elevate":
        done = getattr(s, "IncreaseDegree" + ("" if c.axes == 1 else "UV"[c.axis]))(p + c.by)
    elif operation == "slice":  # it takes the direction that varies
        done = s = s.IsoCurve(1 - c.axis, c.value)
    elif operation == "reverse" and c.axes == 1:
        done = s.Reverse()
    elif operation == "bezier" and c.axes == 1:
        done = s.MakePiecewiseBezier(False)
    elif operation == "restrict" and c.axes == 1:
        done = s = s.Trim(*c.interval)
    else:
        return None
    if not done:
        raise RuntimeError("it reports failure")
    return reply(c, s)


serve(answer)
