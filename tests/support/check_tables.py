"""Sound and faulty programs, and their tables."""

import struct

import definition
from knotary_cli import run_json, write

KNOTS = [0.0, 0.0, 0.0, 0.0, 0.7, 1.3, 1.3, 2.1, 3.0, 3.0, 3.0, 3.0]
POINTS = [
    [0.3, 1.0],
    [1.1, -2.0],
    [1.9, 0.4],
    [2.2, 3.1],
    [3.5, -1.2],
    [4.1, 0.7],
    [5.3, 2.0],
    [6.1, -0.9],
]
WEIGHTS = [1.0, 0.6, 2.5, 1.2, 0.8, 3.0, 0.5, 1.5]
CURVE = {"degree": 3, "knots": KNOTS, "points": POINTS}
RATIONAL = {**CURVE, "weights": WEIGHTS}
PLACES = [3 * i / 61 for i in range(62)] + [0.7, 1.3, 2.1, 0.70003, 1.29998]


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def true(spline, x, order=0, side="right"):
    return [float(c) for c in definition.value(spline, (x,), (order, 0), side)]


def lifted(x, order):
    points = [[c * w for c in point] + [w] for point, w in zip(POINTS, WEIGHTS)]
    return true({**CURVE, "points": points}, x, order)


def snapped(x):
    return true(CURVE, next((t for t in KNOTS if abs(t - x) < 1e-4), x))


def in_single(x):
    rounded = {
        "degree": 3,
        "knots": list(map(single, KNOTS)),
        "points": [list(map(single, point)) for point in POINTS],
    }
    return list(map(single, true(rounded, single(x))))


def table(program, places=PLACES, form="{!r}", parameter_form=None):
    return "".join(
        ",".join([(parameter_form or form).format(x), *map(form.format, program(x))]) + "\n"
        for x in places
    )


def check(folder, spline, rows, *options, status=0):
    return run_json(
        "check", write(folder, "spline.json", spline), "-", *options, stdin=rows, status=status
    )


def causes(report):
    return [failure["cause"] for failure in report["failures"]]
