"""scikit-learn's SplineTransformer: the values of a basis on distinct knots. Beyond the domain it
repeats the width of the outermost span, or the period."""

from typing import Any

import numpy as np
from sklearn.preprocessing import SplineTransformer

from protocol import Case, need, serve


def answer(c: Case, operation: str) -> Any:
    need(operation in ("evaluate", "basis") and c.derivative == 0 and not c.rational)
    p, n = c.degree, len(c.net)
    knots, widths = np.array(c.vectors[0]), np.diff(c.knots)
    need(widths.all() and (n >= 2 * p if c.periodic else
                           len({*widths[:p + 1]}) == len({*widths[n - 1:]}) == 1))
    at = np.array(c.at, float)[:, None]
    rows = SplineTransformer(degree=p, knots=knots[p:n + 1, None],
                             extrapolation="periodic" if c.periodic else "error").fit(
        knots[:, None]).transform(at)
    if operation == "evaluate":
        return rows @ c.net[:rows.shape[1]]
    return np.roll(rows, -(p // 2), 1) if c.periodic else rows


serve(answer)
