"""How the time of every operation grows with the spans or sites, under --round f64."""

import json
import random

from knotary_cli import KNOTARY
from measure import command_seconds, heading, in_turn, scratch, show


def knots(spans, degree=3, times=1):
    source = random.Random(1)
    inner = [j + source.random() / 2 for j in range(1, spans)]
    return [0] * (degree + 1) + sorted(inner * times) + [spans] * (degree + 1)


def curve(spans, dimension=2, rational=False):
    source = random.Random(2)
    spline = {"degree": 3, "knots": knots(spans),
              "points": [[source.uniform(-1, 1) for _ in range(dimension)]
                         for _ in range(spans + 3)]}
    if rational:
        spline["weights"] = [source.uniform(1, 2) for _ in range(spans + 3)]
    return spline


def removable(spans):
    """A point repeated makes no difference at a knot past full multiplicity."""
    spline = curve(spans)
    return {**spline, "knots": [0] + spline["knots"], "points": [[0, 0]] + spline["points"],
            "knot": 0}


def lowerable(spans):
    """A polygon, as quadratics."""
    source = random.Random(2)
    corners = [2 * source.randrange(10**9) for _ in range(spans + 1)]
    points = [x for a, b in zip(corners, corners[1:]) for x in (a, (a + b) // 2)] + corners[-1:]
    return {"degree": 2, "knots": knots(spans, 2, 2), "points": points}


def surface(spans):
    return {"degree": [3, 3], "knots": [knots(spans), knots(1)], "along": "v", "value": 0.3,
            "points": curve(spans, 4)["points"]}


def samples(count, **more):
    source = random.Random(3)
    values = [source.random() for _ in range(count)]
    return {"degree": 3, "sites": [j + source.random() / 2 for j in range(count)],
            "values": values[:-1] + values[:1], **more}


def scattered(count):
    return samples(count, knots=[4 * t for t in knots(count // 4)])


# The operation and a remark, the smaller size, and the request of a size.
ROWS = [
    ("evaluate", 1000, lambda n: {**curve(n), "at": [j + 0.1 for j in range(n)]}),
    ("basis", 4000, lambda n: {**curve(n), "at": [0.1, 1.7, 2.9]}),
    ("insert", 2000, lambda n: {**curve(n), "knot": [j + 0.7 for j in range(n)]}),
    ("remove", 2000, removable),
    ("elevate", 300, curve),
    ("lower", 1000, lowerable),
    ("reverse", 2000, curve),
    ("restrict", 2000, lambda n: {**curve(n), "interval": [0.3, n - 0.3]}),
    ("bezier", 1000, curve),
    ("slice", 2000, surface),
    ("derive", 2000, curve),
    ("derive, with weights", 50, lambda n: curve(n, rational=True)),
    ("antiderivative", 2000, curve),
    ("integrate", 2000, curve),
    ("integrate, with weights", 50, lambda n: curve(n, rational=True)),
    ("roots", 300, lambda n: curve(n, 1)),
    ("extent", 100, curve),
    ("length", 50, curve),
    ("nearest", 200, lambda n: {**curve(n), "point": [0.3, 0.1]}),
    ("interpolate", 1000, samples),
    ("interpolate, natural, degree 7", 500, lambda n: samples(n, degree=7, ends="natural")),
    ("interpolate, periodic", 500, lambda n: samples(n, ends="periodic")),
    ("least-squares", 2000, scattered),
]


def timing(path, label, request):
    path.write_text(json.dumps({**request, "operation": label.split(",")[0]}))
    return lambda: command_seconds([KNOTARY, "apply", path, "--round", "f64"], 1)


heading("Operations under --round f64: time for ten times the spans or sites")
with scratch() as folder:
    for label, size, make in ROWS:
        small, large = in_turn(timing(folder / "small.json", label, make(size)),
                               timing(folder / "large.json", label, make(10 * size)), rounds=3)
        show(f"{label}, {10 * size:,} / {size:,}", large / small,
             f"{large:.3g} s / {small:.3g} s", at_most=15)
