"""FITPACK, through SciPy. It documents degrees 1 to 5, and has no weights."""

from typing import Any

import numpy as np
import scipy.interpolate as si

from protocol import Case, need, serve


def is_simple(c: Case) -> Any:
    """Its fits and its roots need inner knots that ascend strictly."""
    return np.diff(c.knots[c.degree:-c.degree]).all()


def fit(c: Case, operation: str, y: Any) -> Any:
    """splrep takes ascending sites and only the inner knots, and clamps at the outermost sites."""
    order = np.argsort(c.sites, kind="stable")
    x, p = np.array(c.sites, float)[order], c.degree
    if operation == "interpolate":
        need(c.ends in ("not-a-knot", "periodic") and not c.knots and len(x) > p)
        return si.splrep(x, y[order], k=p, s=0, per=c.ends == "periodic")
    need(c.clamped and is_simple(c))
    return si.splrep(x, y[order], c.site_weights and np.sqrt(c.site_weights)[order],
                     c.knots[0], c.knots[-1], p, task=-1, t=c.knots[p + 1:-p - 1])


def on_scalar(c: Case, operation: str, column: Any) -> Any:
    if c.sites:
        return fit(c, operation, column)
    if c.axes == 2:
        need(operation == "evaluate" and np.less(c.derivative, c.degrees).all())
        surface = (*map(np.array, c.vectors), column.ravel(), *c.degrees)
        return [si.bisplev(u, v, surface, *c.derivative) for u, v in c.at]
    tck = (np.array(c.vectors[0]), np.pad(column, (0, c.degree + 1)), c.degree)
    if operation == "evaluate":
        need(c.derivative <= c.degree)
        return si.splev(c.at, tck, c.derivative)
    if operation == "insert":
        return si.insert(c.knot, tck, c.times)
    if operation == "integrate":
        return si.splint(*c.interval, tck)
    need(operation == "roots" and c.degree == 3 and is_simple(c))
    return si.sproot((tck[0], tck[1] - c.level, 3), mest=3 * len(column))


def answer(c: Case, operation: str) -> Any:
    need(not c.rational and 1 <= min(c.degrees) <= max(c.degrees) <= 5)
    results = [on_scalar(c, operation, column) for column in np.moveaxis(c.net, -1, 0)]
    if c.sites or operation == "insert":
        knots, _, p = results[0]
        return c.spline([p], [knots], np.transpose([r[1][:len(knots) - p - 1] for r in results]))
    return np.transpose(results).ravel()


serve(answer)
