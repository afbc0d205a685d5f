"""The inputs of operations."""

import cad_files as cad

LINE = {"degree": 1, "knots": [0, 0, 1, 1]}

SEEDS = {
    "fit": ["x,y\n0,1\n1,2\n2,0\n3,5\n4,1\n", {**LINE, "values": [1, 2], "sites": [0, 1]},
            {"degree": 1, "values": [[1, 2], [3, 4]], "sites": [0, 1]}, cad.CURVE,
            {"degree": [1, 1], "values": [[1, 2], [3, 4]], "sites": [[0, 1], [0, 2]]}],
}
