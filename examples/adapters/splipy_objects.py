"""Splipy's curves, surfaces and volumes. Audit it with --knot-tolerance 1e-10."""

from typing import Any

import numpy as np
from splipy import BSplineBasis, Curve, Surface, Volume, curve_factory

from protocol import Case, need, serve


def make(c: Case) -> Any:
    """A periodic basis has the unwrapped knots, and its points are not repeated."""
    bases = [BSplineBasis(p + 1, t, p - 1 if closed else -1)
             for p, t, closed in zip(c.degrees, c.vectors, c.closed)]
    net = c.net[tuple(slice(basis.num_functions()) for basis in bases)]
    return (Curve, Surface, Volume)[c.axes - 1](*bases, net, c.rational, raw=True)


def reply(c: Case, s: Any) -> Any:
    rows = [np.arange(len(b.knots) - b.order) % b.num_functions() for b in s.bases]
    return c.spline([b.order - 1 for b in s.bases], [b.knots for b in s.bases],
                    s.controlpoints[np.ix_(*rows)])


def fit(c: Case, operation: str) -> Any:
    if c.knots:
        need(not c.site_weights)
        method = "interpolate" if operation == "interpolate" else "least_square_fit"
        return getattr(curve_factory, method)(c.net, BSplineBasis(c.degree + 1, c.knots), c.sites)
    need(c.degree == 3 and isinstance(c.ends, str) and c.sites == sorted(c.sites))
    ends = {"not-a-knot": "FREE", "clamped": "TANGENT"}.get(c.ends, c.ends.upper())
    return curve_factory.cubic_curve(c.net, getattr(curve_factory.Boundary, ends), c.sites,
                                     np.zeros((2, c.dimension)) if ends == "TANGENT" else None)


def answer(c: Case, operation: str) -> Any:
    s = fit(c, operation) if c.sites else make(c)
    amounts = [(c.by or 0) * (a == c.axis) for a in range(c.axes)]
    if operation == "evaluate":
        at, order = np.reshape(c.at, (-1, c.axes)).T.tolist(), int(np.sum(c.derivative))
        need(not c.rational or order <= (3 if c.axes < 3 else 1))
        d = tuple(c.derivative) if c.axes > 1 else order
        pairs = {"tensor": False} if c.axes > 1 else {}
        return s.derivative(*at, d=d, **pairs) if order else s.evaluate(*at, **pairs)
    if operation == "basis" and not (c.rational or c.periodic or c.axes > 1):
        return s.bases[0].evaluate(c.at, c.derivative)
    if operation == "integrate" and not c.rational and c.axes == 1:
        need(s.start(0) <= c.interval[0] <= c.interval[1] <= s.end(0))
        return np.dot(s.bases[0].integrate(*c.interval), s.controlpoints)
    if operation == "length":
        return [s.length(*c.interval)]
    if operation == "extent" and not c.rational:
        return s.bounding_box()
    if operation == "insert":
        s.insert_knot([c.knot] * c.times, c.axis)
    elif operation == "elevate":
        s.raise_order(*amounts)
    elif operation == "lower" and min(np.subtract(c.degrees, amounts)) >= 1:
        s = s.lower_order(*amounts)
    elif operation == "reverse":
        s.reverse(c.axis)
    elif operation == "restrict" and c.closed[c.axis]:  # the pieces begin at the first cut
        need(c.interval[1] < s.end(c.axis))
        s = s.split(c.interval, c.axis)[0]
    elif operation == "restrict":
        cuts = [x for x in c.interval if s.start(c.axis) < x < s.end(c.axis)]
        need(cuts)
        s = s.split(cuts, c.axis)[c.interval[0] in cuts]
    elif operation == "slice" and c.axes == 2:
        s = s.const_par_curve(c.value, c.axis)
    elif operation == "derive" and not c.rational and c.derivative == 1:
        s = s.get_derivative_spline(c.axis)
    elif not c.sites:
        return None
    return reply(c, s)


serve(answer)
