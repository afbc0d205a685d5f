"""rhino3dm's NurbsCurve, from openNURBS. It leaves out the first and the last knot, and allows no
knot more often than the degree."""

from typing import Any

import rhino3dm

from protocol import Case, need, serve


def make(c: Case) -> Any:
    s: Any = rhino3dm.NurbsCurve(3, c.rational, c.degree + 1, len(c.net))
    for i, row in enumerate(c.net.tolist()):
        padded = row[:c.dimension] + [0] * (3 - c.dimension)
        s.Points[i] = rhino3dm.Point4d(*padded, *(row[c.dimension:] or [1]))
    for i, knot in enumerate(c.knots[1:-1]):
        s.Knots[i] = knot
    need(s.IsValid)
    return s


def answer(c: Case, operation: str) -> Any:
    need(c.points and c.axes == 1 and c.degree >= 1)
    s = make(c)
    if operation == "evaluate":
        values = [s.DerivativeAt(x, c.derivative)[-1] if c.derivative else s.PointAt(x)
                  for x in c.at]
        return [[v.X, v.Y, v.Z][:c.dimension] for v in values]
    if operation == "extent":
        box = s.GetTightBoundingBox()
        return [[getattr(box.Min, x), getattr(box.Max, x)] for x in "XYZ"[:c.dimension]]
    if operation == "insert":  # it takes the multiplicity to reach
        need(c.knots.count(c.knot) + c.times <= c.degree and s.Domain.T0 < c.knot < s.Domain.T1)
        done = s.Knots.InsertKnot(c.knot, c.knots.count(c.knot) + c.times)
    elif operation == "elevate":
        done = s.IncreaseDegree(c.degree + c.by)
    elif operation == "reverse":
        done = s.Reverse()
    elif operation == "bezier":
        done = s.MakePiecewiseBezier(False)
    elif operation == "restrict" and c.clamped:
        done = s = s.Trim(*c.interval)
    else:
        return None
    if not done:
        raise RuntimeError("it reports failure")
    knots, net = list(s.Knots.ToList()), [s.Points[i] for i in range(len(s.Points))]
    return c.spline([s.Degree], [knots[:1] + knots + knots[-1:]],
                    [[v.X, v.Y, v.Z, v.W] for v in net])


serve(answer)
