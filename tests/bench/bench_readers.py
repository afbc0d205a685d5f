"""Ten times the file should take about ten times the time, in every format."""

import json
import random

import cad_files as cad
from knotary_cli import KNOTARY, write
from measure import commands_in_turn, heading, scratch, show


def curve(count):
    """The knots and points of a cubic, as decimals."""
    source = random.Random(count)
    knots = [0.0] * 3 + [i / (count - 3) for i in range(count - 2)] + [1.0] * 3
    return knots, [[source.uniform(-9, 9) for _ in range(3)] for _ in range(count)]


def own(count):
    knots, points = curve(count)
    return json.dumps({"degree": 3, "knots": knots, "points": points})


def step(count):
    """Many short curves, as in a solid model."""
    curves = (f"#{count + i + 1}=BEZIER_CURVE('',3,(#{i + 1},#{i + 2},#{i + 3},#{i + 4}),$,$,$);\n"
              for i in range(0, count, 4))
    return cad.step_file(cad.step_points(1, curve(count)[1]) + "".join(curves))


def iges(count):
    return cad.iges_file([(126, cad.IGES_CURVE, "")] * (count // 4))


def dxf(count):
    return cad.dxf_file([group for i in range(count // 4) for group in cad.dxf_spline(f"{i:X}")])


def g2(count):
    knots, points = curve(count)
    return f"100 1 0 0\n3 0\n{count} 4\n" + cad.g2_lines(map(str, row) for row in [knots, *points])


heading("Reading: time of `info` on 200,000 points over that on 20,000")
with scratch() as folder:
    for name, make in {"JSON": own, "STEP": step, "IGES": iges, "DXF": dxf, "g2": g2}.items():
        small, large = (write(folder, str(count), make(count)) for count in (20000, 200000))
        few, many = commands_in_turn([KNOTARY, "info", small], [KNOTARY, "info", large])
        show(name, many / few, f"{large.stat().st_size / 1e6:.0f} MB in {many:.2f} s", at_most=15)
