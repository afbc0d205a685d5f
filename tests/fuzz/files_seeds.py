"""Spline files of every format, and OBJ nets."""

import json

import cad_files as cad
from knotary_cli import ROOT
from obj_nets import CUBE, as_obj

LINE = {"degree": 1, "knots": [0, 0, 1, 1]}
IMPLIED = "'',2,(#1,#2,#3),$,$,$"

SEEDS = {
    "json": [
        cad.CURVE, cad.SURFACE, cad.GEOMDL, cad.TINYSPLINE, cad.VERB, [cad.CURVE, {"spline": LINE}],
        {"t": [0, 0, 1, 1], "c": [[1, 2], [3, 4]], "k": 1, "axis": 1},
        [[0, 0, 1, 1], [1, 2, 0, 0], 1], [[0, 1], [0, 1], [5], 0, 0],
        {"order": 3, "knots": [0, 1], "multiplicities": [3, 3], "shape_parameters": [-1, 2]},
        {"degree": 2, "periodic": True, "knots": [0, 1, 2], "points": [1, 2], "weights": [1, -1]},
        {"interval": [0, 1], "numerators": [[1, 2]], "denominator": [1, 0, -2]},
        {"knots": [0, 0, 1, 1], "weight_functions": [
            {"expr": "1+x", "period": 1},
            {"breaks": [0, 0.5, 1], "exprs": ["1", "exp(x)"], "jumps": [[0.5, 1]]}]},
        "# typed\n{degree: 0, 'knots': [.5, 1/1,], /* c */ periodic: True} // end",
        json.dumps(LINE).encode("utf-16"),
        *(path.read_bytes() for path in sorted(ROOT.glob("examples/*.json")))],
    "step": [cad.STEP, cad.step_file(
        f"#4=BEZIER_CURVE({IMPLIED});#5=UNIFORM_CURVE({IMPLIED});#6=QSUNCR({IMPLIED});"
        + cad.step_points(1, [[0], [1], [2]]))],
    "obj": [as_obj(CUBE), as_obj((CUBE[0], [[0, i, i + 1] for i in range(1, 7)])),
            as_obj((CUBE[0], [[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)])),
            "# c\r\ng a\nv 0 0 0 1\nv 1e1 .5 \\\n1/3 1 1 1\nvn 0 0 1\nv 0 1 0\nl 1 2\n"
            "f -1/1/1 2//1 1/1\nf 1 2 3"],
    "ifc": [cad.IFC],
    "binary-dxf": [cad.binary_dxf(cad.DXF), cad.binary_dxf(cad.DXF, 1)],
    "scipy": [
        {"t": [0, 1, 2, 4]}, {"t": [0, 1, 2, 4], "c": [[1, 2]], "k": 2},
        {"t": [0, 1, 3], "c": [1, 2, 3, 4], "k": 2},
        {"t": [0, 1, 2, 2, 4, 5, 7], "c": [1, 2, 3, 4], "k": 2, "extrapolate": "periodic"},
        {"t": [0, 1, 2, 3, 4], "c": [[[1, 2, 1]]], "k": 1, "axis": -1, "extrapolate": "periodic"},
        {"t": [[0, 1], [0, 1], [0, 0, 1, 1]], "c": [[[1, 2]]], "k": [0, 0, 1]},
        {"x": [2, 1, 1, 0], "c": [[1, 2, 3], [4, 5, 6]], "class": "BPoly",
         "extrapolate": "periodic"},
        {"x": [0, 1, 2], "c": [[[1, 2], [0, 1]]], "axis": 1}],
    "iges": [cad.IGES, cad.IGES.replace("\n", ""), cad.iges_file(
        [(126, cad.IGES_CURVE, 3), (124, range(12), 5), (124, range(12), ""), (102, [1, 1], 5)])],
    "dxf": [cad.DXF, cad.dxf_file(cad.dxf_spline("A", "unless 1"), [
        (0, "BLOCK"), (2, "b"), *cad.dxf_spline("B", "in a block"), (0, "ENDBLK")])],
    "g2": [cad.G2, "700 1 0 0\n1 1\n1 1\n0 1\n2 1\n0 1 2\n1 1\n0 1\n3 1 4 2\n",
           f"400 1 0 0\n1\n1 2 3\n{cad.G2_TRIMMED}100 1 0 0\n1 0\n1 1\n0 1\n5\n"],
}
