"""Writes the demo's two tables for examples/cubic.json. Needs SciPy.

scipy.csv holds the values of SciPy's BSpline. textbook.csv holds those of the recurrence as
textbooks print it, whose half-open spans leave out the right end of the domain.
"""

import json
from pathlib import Path
from typing import Callable, Sequence

import numpy
import scipy
from scipy.interpolate import BSpline

HERE = Path(__file__).parent
SPLINE = json.loads((HERE.parent / "cubic.json").read_text())
KNOTS, POINTS, DEGREE = SPLINE["knots"], SPLINE["points"], SPLINE["degree"]


def basis(i: int, degree: int, x: float) -> float:
    if degree == 0:
        return float(KNOTS[i] <= x < KNOTS[i + 1])
    value = 0.0
    if KNOTS[i + degree] > KNOTS[i]:
        value += (x - KNOTS[i]) / (KNOTS[i + degree] - KNOTS[i]) * basis(i, degree - 1, x)
    end = KNOTS[i + degree + 1]
    if end > KNOTS[i + 1]:
        value += (end - x) / (end - KNOTS[i + 1]) * basis(i + 1, degree - 1, x)
    return value


def textbook(x: float) -> Sequence[float]:
    return [sum(point[c] * basis(i, DEGREE, x) for i, point in enumerate(POINTS)) for c in (0, 1)]


def write_table(name: str, comment: str, curve: Callable[[float], Sequence[float]]) -> None:
    rows = [",".join(f"{number:.17g}" for number in (x, *curve(x)))
            for x in numpy.linspace(0, 1, 201)]
    (HERE / name).write_text("\n".join([f"# {comment}", "t,x,y", *rows, ""]))


write_table("scipy.csv", f"SciPy {scipy.__version__}, BSpline", BSpline(KNOTS, POINTS, DEGREE))
write_table("textbook.csv", "The Cox-de Boor recurrence with half-open spans", textbook)
