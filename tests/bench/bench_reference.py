"""True values and `check`, beside SciPy, GSL, plain GMP and awk."""

import shutil

import numpy as np
from knotary_cli import KNOTARY, write
from measure import (
    call_seconds,
    command_megabytes,
    commands_in_turn,
    heading,
    program_figures,
    scratch,
    show,
)
from scipy.interpolate import BSpline

POINTS = 10**6
EXACT_POINTS = {3: 250000, 7: 100000, 15: 50000}
EXACT_TARGETS = {3: 3, 7: 10, 15: 25}
AWK = shutil.which("mawk") or "awk"  # the fastest awk
RNG = np.random.default_rng(1)


def random_knots(degree, spans):
    return np.r_[[0.0] * (degree + 1), np.sort(RNG.random(spans - 1)), [1.0] * (degree + 1)]


def raw_files(folder, *arrays):
    for i, array in enumerate(arrays):
        array.tofile(folder / f"{i}.raw")
    return [folder / f"{i}.raw" for i in range(len(arrays))]


def spline_file(folder, knots, points, degree):
    return write(
        folder,
        "spline.json",
        {"degree": degree, "knots": knots.tolist(), "points": points.tolist()},
    )


def values(folder, degree, knots, points, at, order):
    exact = [EXACT_POINTS[degree]] if order == "sorted" else []
    ns = program_figures("curves", degree, *raw_files(folder, knots, points, at), *exact)
    scipy = call_seconds(lambda: BSpline(knots, points, degree)(at)) * 1e9 / POINTS
    show(
        f"correctly rounded, {order}: speed over the faster peer",
        min(scipy, ns["gsl"]) / ns["knotary"],
        f"{ns['knotary']:.1f} ns a point; SciPy {scipy:.0f}, GSL {ns['gsl']:.0f}",
        at_least=3 if order == "sorted" else 1.5,
    )
    if exact:
        show(
            "exact: speed over de Boor in mpq",
            ns["mpq"] / ns["exact"],
            f"{ns['exact']:.0f} ns a point; mpq {ns['mpq']:.0f}",
            at_least=EXACT_TARGETS[degree],
        )


def checking(folder, degree, knots, points, at):
    spline = spline_file(folder, knots, points, degree)
    rows = [
        f"{x:.17g},{y:.17g}\n"
        for x, y in zip(at.tolist(), BSpline(knots, points, degree)(at).tolist())
    ]
    table, tenth = write(folder, "all.csv", "".join(rows)), write(
        folder, "tenth.csv", "".join(rows[::10])
    )
    ours, awk = commands_in_turn(
        [KNOTARY, "check", spline, table],
        [AWK, "-F,", "{x += $1; y += $2} END {print x, y}", table],
    )
    show(
        "check of 10^6 rows: time over awk's",
        ours / awk,
        f"{ours:.2f} s; {AWK} {awk:.2f} s",
        at_most=3,
    )
    large, small = (command_megabytes([KNOTARY, "check", spline, t]) for t in (table, tenth))
    show(
        "check: memory for 10^6 rows over that for 10^5",
        large / small,
        f"{large:.1f} MB",
        at_most=1.1,
    )


def one_point(folder):
    spline = spline_file(folder, random_knots(3, 10**5), RNG.uniform(-1, 1, 10**5 + 3), 3)
    # A derivative that the spline refuses at once: all that is left is reading the file.
    refused = ["sh", "-c", '! "$@"', "sh", KNOTARY, "eval", spline, "--at", 0, "--derivative=0:1"]
    for options in ([], ["--round", "f64"], ["--inputs", "f64", "--round", "f64"]):
        command = [KNOTARY, "eval", spline, "--at", 0.5, *options]
        seconds, reading = commands_in_turn(command, refused, rounds=9)
        show(
            f"{' '.join(options) or 'exact'}: time over reading the file",
            seconds / reading,
            f"{1e3 * seconds:.0f} ms",
        )


def grid(folder):
    spline = spline_file(folder, random_knots(3, 100), RNG.uniform(-1, 1, 103), 3)
    command = [KNOTARY, "eval", spline, "--round", "f64", "--grid"]
    one, two = commands_in_turn(*([*command, POINTS, "--threads", n] for n in (1, 2)), 3, wall=True)
    show("elapsed time on one thread over that on two", one / two, f"{one:.2f} and {two:.2f} s")
    large, small = (command_megabytes([*command, count]) for count in (3 * POINTS, POINTS // 2))
    show("memory for six times the rows", large / small, f"{large:.1f} MB", at_most=1.2)


with scratch() as here:
    for p in (3, 7, 15):
        heading(f"A curve of degree {p} with 100 spans, at 10^6 random points")
        curve = (p, random_knots(p, 100), RNG.uniform(-1, 1, 100 + p))
        shuffled = RNG.random(POINTS)
        values(here, *curve, np.sort(shuffled), "sorted")
        values(here, *curve, shuffled, "shuffled")
        checking(here, *curve, np.sort(shuffled))
    heading("One point of a cubic with 10^5 spans")
    one_point(here)
    heading("eval --grid of a cubic, 10^6 rows")
    grid(here)
