"""SciPy's BSpline, PPoly's roots, and the fits that make a BSpline. It has no weights."""

from typing import Any

import numpy as np
import scipy.interpolate as si

from protocol import Case, need, serve


def fit(c: Case, operation: str) -> Any:
    order = np.argsort(c.sites, kind="stable")  # it documents that they ascend
    x, y, knots = np.array(c.sites, float)[order], c.net[order], c.knots and c.vectors[0]
    if operation == "least-squares":  # its weights multiply the residuals, not their squares
        weights = c.site_weights and np.sqrt(c.site_weights)[order]
        return si.make_lsq_spline(x, y, np.array(knots), c.degree, weights)
    ends = (c.ends["left"], c.ends["right"]) if isinstance(c.ends, dict) else c.ends
    return si.make_interp_spline(x, y, c.degree, knots, None if ends == "not-a-knot" else ends)


def answer(c: Case, operation: str) -> Any:
    need(not c.rational)
    if c.axes > 1:
        need(operation == "evaluate" and hasattr(si, "NdBSpline"))
        return si.NdBSpline(tuple(c.vectors), c.net, tuple(c.degrees))(c.at, nu=c.derivative)
    rule = "periodic" if c.periodic else True
    s = fit(c, operation) if c.sites else si.BSpline(c.vectors[0], c.net, c.degree, rule)
    if operation == "evaluate":
        return s(c.at, nu=c.derivative)
    if operation == "basis" and c.derivative == 0 and not c.periodic:
        return si.BSpline.design_matrix(c.at, s.t, s.k).toarray()
    if operation == "integrate":
        return s.integrate(*c.interval)
    if operation == "roots":
        pieces = si.PPoly.from_spline((s.t, s.c[:, 0], s.k))
        inner = slice(s.k, len(s.c))  # it also makes pieces of the spans outside the domain
        return si.PPoly(pieces.c[:, inner], s.t[s.k:len(s.c) + 1]).solve(c.level, False, False)
    if operation == "insert" and hasattr(s, "insert_knot"):
        inner = s.t[s.k + 1:len(s.c)]  # a period needs as many as the degree on one side
        need(not c.periodic or max(sum(inner <= c.knot), sum(inner >= c.knot)) >= s.k)
        s = s.insert_knot(c.knot, c.times)
    elif operation == "derive":
        s = s.derivative(c.derivative)
    elif operation == "antiderivative":
        s = s.antiderivative()
    elif not c.sites:
        return None
    return c.spline([s.k], [s.t], s.c[:len(s.t) - s.k - 1])


serve(answer)
