"""The inputs of operations."""

import cad_files as cad

LINE = {"degree": 1, "knots": [0, 0, 1, 1]}
OPEN = {"degree": 2, "knots": [0, 0, 0, 1, 1, 2, 2, 2], "points": [1, 2, 3, 4, 1]}
CURVES = [OPEN, {**OPEN, "weights": [1, 2, 0, -1, 1]},
          {"degree": 3, "periodic": True, "knots": [0, 1, 1, 2], "points": [1, 1, 1]}]
SURFACE = {"degree": [1, 1], "knots": [[0, 0, 2, 2], [0, 0, 1, 2, 2]], "along": "v",
           "points": [[0, 1, 2], [2, 3, 4]], "weights": [[1, 2, 1], [1, 1, 3]]}
ARGUMENTS = {
    "basis": {"at": [1], "derivative": 1}, "insert": {"knot": 1, "times": 2}, "remove": {"knot": 1},
    "elevate": {"by": 2}, "lower": {"by": 1}, "reverse": {}, "restrict": {"interval": [1, 2]},
    "bezier": {}, "slice": {"value": 1}, "derive": {"derivative": 2}, "antiderivative": {},
    "integrate": {"interval": [2, 0]}, "roots": {"level": 2}, "extent": {},
    "length": {"interval": [0, 1]}, "nearest": {"point": [2]}}
SAMPLES = {"degree": 3, "sites": [0, 1, 3, 2], "values": [1, 2, 1, 0]}

SEEDS = {
    "request": [{**spline, "operation": name, **arguments}
                for spline in CURVES + [SURFACE] for name, arguments in ARGUMENTS.items()]
    + [{**SAMPLES, "operation": "interpolate", "ends": ends}
       for ends in ("natural", "periodic", {"left": [[1, 2]], "right": [[2, [0]]]})]
    + [{**SAMPLES, "operation": "least-squares", "degree": 1, "knots": [0, 0, 1, 3, 3],
        "site_weights": [1, 0, 2, 1], "ends": ends} for ends in (None, "periodic")],
    "fit": ["x,y\n0,1\n1,2\n2,0\n3,5\n4,1\n", {**LINE, "values": [1, 2], "sites": [0, 1]},
            {"degree": 1, "values": [[1, 2], [3, 4]], "sites": [0, 1]}, cad.CURVE,
            {"degree": [1, 1], "values": [[1, 2], [3, 4]], "sites": [[0, 1], [0, 2]]}],
}
