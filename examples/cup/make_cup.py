"""Subdivides two quadrilateral nets into a cup with a handle, and writes it as OBJ.

    python3 examples/cup/make_cup.py build/knotary > cup.obj

The weight functions are those of Bister and Prautzsch's section 4: w_0 = x(1 - x), with period 1,
and w_1 = w_2 = 1. The surface is C2, though of degree 2, and has flat points at the whole knots.
"""

import json
import subprocess
import sys
from typing import Any

WEIGHTS = [{"expr": "x*(1-x)", "period": 1}, "1", "1"]
HALVINGS = 3

Net = list[list[list[float]]]


def body() -> Net:
    """An octagon around the z axis, along a profile from the foot to the bottom inside."""
    octagon = [(1, 0.4), (0.4, 1), (-0.4, 1), (-1, 0.4), (-1, -0.4), (-0.4, -1), (0.4, -1),
               (1, -0.4)]
    profile = [(0, 0), (2.5, 0), (2, 0.5), (4, 1.5), (4, 5), (4.5, 7), (4, 7), (3.5, 5), (3.5, 2),
               (1.5, 1), (0, 1)]
    return [[[radius * x, radius * y, z] for radius, z in profile] for x, y in octagon]


def handle() -> Net:
    """A square along a path that starts and ends in the wall; (nx, nz) is the path's normal."""
    path = [(3.8, 5, 0, 1), (5, 5.8, 0, 1), (6.8, 5.6, 0.8, 0.8), (6.6, 3.2, 0.8, -0.6),
            (4.8, 2.6, 0.2, -1), (3.7, 2.6, 0, -1)]
    square = [(0.25, 0.5), (0.25, -0.5), (-0.25, -0.5), (-0.25, 0.5)]
    return [[[x + out * nx, y, z + out * nz] for x, z, nx, nz in path] for out, y in square]


def tube(net: Net) -> dict[str, Any]:
    """The spline file of a net that is closed along u, on whole knots."""
    spans = len(net[0]) - 2
    return {"weight_functions": [WEIGHTS, WEIGHTS], "periodic": [True, False],
            "knots": [list(range(len(net) + 1)), [0, 0, *range(spans + 1), spans, spans]],
            "points": net}


def subdivided(knotary: str, net: Net) -> Net:
    """Algorithm 8 at the middle of every span, again and again, exactly and then rounded."""
    command = [knotary, "insert", "-", "--subdivide", str(HALVINGS), "--round", "6"]
    result = subprocess.run(command, input=json.dumps(tube(net)), stdout=subprocess.PIPE,
                            text=True, check=True)
    points: Net = json.loads(result.stdout)["points"]
    return points


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    first = 1
    for name, coarse in (("body", body()), ("handle", handle())):
        net = subdivided(sys.argv[1], coarse)
        rows, columns = len(net), len(net[0])
        print("o", name)
        for row in net:
            for point in row:
                print("v", *point)
        for i in range(rows):
            this, after = first + i * columns, first + (i + 1) % rows * columns
            for j in range(columns - 1):
                print("f", this + j, after + j, after + j + 1, this + j + 1)
        first += rows * columns


if __name__ == "__main__":
    main()
