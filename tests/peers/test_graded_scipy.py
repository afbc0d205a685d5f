"""Sound programs pass `check REQUEST RESULT`, on even and on ill-conditioned inputs, and their
answers fail once spoiled. GRADED_SEEDS=200 makes it a sweep."""

import json
import math
import os
import random

import numpy as np
import pytest
from knotary_cli import run_json, write
from scipy import interpolate

SEEDS = int(os.environ.get("GRADED_SEEDS", 3))


def places(rng, count, hard):
    """Ascending; hard ones have gaps of very different sizes, and may lie far from 0."""
    gaps = [10 ** rng.uniform(-6, 0) if hard else rng.uniform(0.3, 1) for _ in range(count)]
    return (rng.choice([0, -2, 1000]) * hard + np.cumsum(gaps)).tolist()


def values(rng, count, hard):
    offset, scale = rng.choice([(0, 1), (1e6, 1), (0, 1e-100), (0, 1e100)]) if hard else (0, 1)
    return [offset + scale * rng.uniform(-1, 1) for _ in range(count)]


def curve(rng, hard, clamped=False):
    p, count = rng.randint(2, 5), rng.randint(7, 12)
    t = places(rng, count + p + 1, hard)
    if clamped or rng.random() < 0.6:
        t[:p], t[count + 1:] = [t[p]] * p, [t[count]] * p
    return interpolate.BSpline(t, values(rng, count, hard), p)


def file_of(spline):
    return {"degree": spline.k, "knots": spline.t.tolist(),
            "points": spline.c[:len(spline.t) - spline.k - 1].tolist()}


def inside(rng, s):
    span = rng.randrange(s.k, len(s.c))
    return rng.uniform(s.t[span], s.t[span + 1])


def insert(rng, hard):
    s = curve(rng, hard)
    knot, times = inside(rng, s), rng.randint(1, s.k)
    padded = (s.t, np.r_[s.c, [0] * (s.k + 1)], s.k)
    return ({**file_of(s), "knot": knot, "times": times},
            file_of(interpolate.BSpline(*interpolate.insert(knot, padded, times))))


def derive(rng, hard):
    s = curve(rng, hard)
    order = rng.randint(1, s.k)
    return {**file_of(s), "derivative": order}, file_of(s.derivative(order))


def antiderivative(rng, hard):
    s = curve(rng, hard)
    return file_of(s), file_of(s.antiderivative())


def integrate(rng, hard):
    s = curve(rng, hard)
    ends = [inside(rng, s), inside(rng, s)]
    return {**file_of(s), "interval": ends}, [float(s.integrate(*ends, extrapolate=hard))]


def reverse(rng, hard):
    s = curve(rng, hard)
    mirrored = (s.t[s.k] + s.t[len(s.c)]) - s.t[::-1]
    return file_of(s), file_of(interpolate.BSpline(mirrored, s.c[::-1], s.k))


def roots(rng, hard):
    s = curve(rng, hard, clamped=True)
    level = float(s(inside(rng, s)))
    found = interpolate.PPoly.from_spline(s).solve(level, discontinuity=False, extrapolate=False)
    return {**file_of(s), "level": level}, found.tolist()


def interpolation(rng, hard):
    ends = rng.choice(["not-a-knot", "natural", "clamped", "periodic", "given"])
    p = rng.choice([1, 3, 5]) if ends in ("not-a-knot", "periodic") else 3
    x = places(rng, rng.randint(7, 14), hard)
    y = values(rng, len(x), hard)
    y[-1] = y[0]
    given = [(1, y[1])], [(2, y[2])]
    kind = {"given": given, "not-a-knot": None}.get(ends, ends)
    s = interpolate.make_interp_spline(x, y, p, bc_type=kind)
    ends = dict(zip(["left", "right"], given)) if ends == "given" else ends
    return {"degree": p, "sites": x, "values": y, "ends": ends}, file_of(s)


def least_squares(rng, hard):
    s = curve(rng, hard, clamped=True)
    x = sorted(rng.uniform(a, b) for a, b in zip(s.t, s.t[1:]) if a < b for _ in range(s.k + 2))
    y = values(rng, len(x), hard)
    w = np.array([2.0 ** (rng.randint(-8, 8) * hard) for _ in x])
    return ({"degree": s.k, "knots": s.t.tolist(), "sites": x, "values": y,
             "site_weights": (w * w).tolist()},
            file_of(interpolate.make_lsq_spline(x, y, s.t, s.k, w)))


def without_knot(t, c, p, knot):
    """Solves the equations of insertion from both ends, as Tiller does."""
    last = max(i for i, other in enumerate(t) if other == knot)
    i, j = last - p, last - t.count(knot)
    left, right = c[:i], c[j + 1:]
    while j > i:
        alpha = (knot - t[i]) / (t[i + p + 1] - t[i])
        left.append((c[i] - (1 - alpha) * left[-1]) / alpha)
        i += 1
        if j > i:
            alpha = (knot - t[j]) / (t[j + p + 1] - t[j])
            right.insert(0, (c[j] - alpha * right[0]) / (1 - alpha))
            j -= 1
    return t[:last] + t[last + 1:], left + right


def remove(rng, hard):
    request, refined = insert(rng, hard)
    t, c = refined["knots"], refined["points"]
    for _ in range(request["times"]):
        t, c = without_knot(t, c, refined["degree"], request["knot"])
    return {**request, **refined}, {**refined, "knots": t, "points": c}


def elevate(rng, hard):
    """By way of Bezier segments and the removal of knots, which is the least stable way."""
    s = curve(rng, hard, clamped=True)
    p, breaks = s.k, sorted(set(s.t.tolist()))
    tck = (s.t, np.r_[s.c, [0] * (p + 1)], p)
    for knot in breaks[1:-1]:
        tck = interpolate.insert(knot, tck, p - 1)
    b = tck[1].tolist()
    c = b[:1] + [i / (p + 1) * b[k * p + i - 1] + (1 - i / (p + 1)) * b[k * p + i]
                 for k in range(len(breaks) - 1) for i in range(1, p + 2)]
    t = [breaks[0]] + [knot for knot in breaks for _ in range(p + 1)] + [breaks[-1]]
    for knot in breaks[1:-1]:
        for _ in range(p - 1):
            t, c = without_knot(t, c, p + 1, knot)
    return {**file_of(s), "by": 1}, {"degree": p + 1, "knots": t, "points": c}


PROGRAMS = {"insert": insert, "derive": derive, "antiderivative": antiderivative,
            "integrate": integrate, "reverse": reverse, "roots": roots,
            "interpolate": interpolation, "least-squares": least_squares, "remove": remove,
            "elevate": elevate}


@pytest.mark.parametrize("hard", [False, True])
@pytest.mark.parametrize("name", PROGRAMS)
def test_sound_answers_pass_and_spoiled_ones_do_not(tmp_path, name, hard):
    error = 0.3 if hard else 1e-3 if name == "roots" else 1e-9
    for seed in range(SEEDS):
        request, answer = PROGRAMS[name](random.Random(seed), hard)
        path = write(tmp_path, "request.json", {**request, "operation": name})
        report = run_json("check", path, "-", stdin=json.dumps(answer), status=None)
        # This way of elevating can lose more than half of the digits.
        assert report["pass"] or (name, hard, report["verdict"]) == (
            "elevate", True, "NOT VERIFIED"), (seed, report)
        numbers = answer["points"] if isinstance(answer, dict) else answer
        size = max(map(abs, numbers))
        numbers[:] = [c + error * size * math.cos(i * i) for i, c in enumerate(numbers)]
        report = run_json("check", path, "-", stdin=json.dumps(answer), status=None)
        # Removing a knot many times, near an end, can lose as much.
        assert report["verdict"] == "FAIL" or (name == "remove" and request["times"] > 1 and (
            not report["pass"] or report["notes"][0]["cause"] == "lost-digits")), (seed, report)
