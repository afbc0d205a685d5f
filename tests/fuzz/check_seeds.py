"""A request on one line, and then a program's answer."""

import json

ARCH = {"degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2], "points": [0, 3, -2, 1]}
LOOP = {"degree": 2, "knots": [0, 1, 2, 4], "points": [[0, 1], [2, 3], [1, 1]], "periodic": True,
        "weights": [1, 2, 1]}
LINE = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 3]}
SHEET = {"degree": [1, 1], "knots": [[0, 0, 1, 1]] * 2, "points": [[0, 1], [2, 5]]}
DATA = {"degree": 2, "sites": [0, 0.5, 1.5, 2], "values": [0, 1, 2, 0], "knots": ARCH["knots"]}

PAIRS = [
    (ARCH, "reverse", {}, ARCH), (LOOP, "insert", {"knot": 3}, LOOP),
    (ARCH, "bezier", {}, [LINE, LINE]),
    (ARCH, "derive", {}, [LINE, {**LINE, "knots": [1, 1, 2, 2]}]),
    (ARCH, "remove", {"knot": 1}, ARCH), (LOOP, "lower", {"by": 1}, LOOP),
    (LINE, "antiderivative", {}, ARCH), (SHEET, "slice", {"along": "v", "value": 1}, LINE),
    (SHEET, "elevate", {"by": 1}, [SHEET, {**SHEET, "knots": [[0, 0, 1, 1], [1, 1, 2, 2]]}]),
    (SHEET, "integrate", {"along": "u"}, LINE), (LOOP, "integrate", {"interval": [9, 1]}, [1, 2]),
    (ARCH, "roots", {}, [0, 1.1]), (LOOP, "extent", {}, {"values": ["0", "2", "1", "inf"]}),
    (LINE, "length", {}, [3]), (LOOP, "nearest", {"point": [0, 0]}, [0.5, 1]),
    (LINE, "basis", {"at": [0.5]}, [0.5, 0.5]), (DATA, "interpolate", {}, ARCH),
    (DATA, "least-squares", {"site_weights": [1, 2, 1, 1]}, ARCH),
]

SEEDS = {"answer": [json.dumps({**given, "operation": name, **more}) + "\n" + json.dumps(answer)
                    for given, name, more, answer in PAIRS]}
