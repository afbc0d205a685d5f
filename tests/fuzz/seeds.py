"""Writes the inputs that the fuzzer starts from: seeds.py FOLDER."""

import json
import sys
from pathlib import Path

import cad_files as cad
from knotary_cli import ROOT, run

LINE = {"degree": 1, "knots": [0, 0, 1, 1]}
REQUEST = {**LINE, "points": [[2], [5]], "weights": [1, 2], "at": [0.25, 1], "derivative": 0}
IMPLIED = "'',2,(#1,#2,#3),$,$,$"


def shards(count, *options):
    return "".join(run("stability", *options, "--cases", 2, "--scheme", "de-boor", "--shard",
                       f"{k}/{count}").stdout for k in range(count))


SEEDS = {
    "number": ["-7.6e-400", "1/3", "0x1.8p-3", "1.0D0", " .5 ", "12345678901234567890123", "nan"],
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
    "iges": [cad.IGES, cad.IGES.replace("\n", ""), cad.iges_file(
        [(126, cad.IGES_CURVE, 3), (124, range(12), 5), (124, range(12), ""), (102, [1, 1], 5)])],
    "dxf": [cad.DXF, cad.dxf_file(cad.dxf_spline("A", "unless 1"), [
        (0, "BLOCK"), (2, "b"), *cad.dxf_spline("B", "in a block"), (0, "ENDBLK")])],
    "g2": [cad.G2, f"400 1 0 0\n1\n1 2 3\n{cad.G2_TRIMMED}100 1 0 0\n1 0\n1 1\n0 1\n5\n"],
    "table": [
        "x,y\r\n0.5,1e-3\r\n1,\r\n", "Title\n\n\"\";\"x\"\n\"1\";0,5\n\"2\";1.234,5\n",
        "# c\n 0.5   1.0D0 # d\n1\t-1.#INF\n", ",0,1\n0,1/3,0x1p-3\n1,NA,\u22121\n",
        "| u:v | z |\n|---|---|\n| 1:2 | 1.0-100 |\n", "[(np.float64(1), '2')]",
        "1,2\n".encode("utf-16"), "1.5 2\n" * 205],
    "options": [
        "arith=mpfr:100\nround=17\ninputs=f32\nscheme=de-boor\nderivative=1:2\nside=left",
        "outside=sum\nrequire=normwise\nmax-ulp=0.5\nseed=7\ncases=9\nthreads=2\nshard=1/3",
        "id=#3\nhomogeneous\ndecimal=comma\nformat=csv\nlimit=degree=9\narith=ball:64"],
    "expression": ["1+x^2", "exp(-2*x)/sqrt(abs(x))", "x**(-1/2)", "atan(pi*cosh(x))-log(e)^3"],
    "shards": [shards(1, "--degree", 1, "--search"), shards(2, "--degree", 1),
               shards(1, ROOT / "examples" / "cubic.json")],
    "case-shards": [
        run(command, "--format", "json", "--shard", "0/1", "--family", "ends", "--cases", 1, *rest,
            status=None).stdout
        for command, rest in [("vectors", []), ("audit", ["--", "true"]),
                              ("audit", ["--", "sed", "-u", "s/.*/skip/"])]],
    "reply": ["0.5 -1e-300", "skip", "nan -inf 0x1p-3", "[1.0D0, 2]", "1.#INF\r"],
    "requests": [REQUEST, f"{json.dumps(REQUEST)}\n" * 2, {"failures": [{"case": REQUEST}]},
                 {"cases": [{**cad.SURFACE, "at": [[0, 1]], "derivative": [0, 1]}]}],
    "fit": ["x,y\n0,1\n1,2\n2,0\n3,5\n4,1\n", {**LINE, "values": [1, 2], "sites": [0, 1]},
            {"degree": 1, "values": [[1, 2], [3, 4]], "sites": [0, 1]}, cad.CURVE,
            {"degree": [1, 1], "values": [[1, 2], [3, 4]], "sites": [[0, 1], [0, 2]]}],
}

for name, seeds in SEEDS.items():
    folder = Path(sys.argv[1], name)
    folder.mkdir(parents=True, exist_ok=True)
    for i, seed in enumerate(seeds):
        content = seed if isinstance(seed, (str, bytes)) else json.dumps(seed)
        encoded = content.encode() if isinstance(content, str) else content
        (folder / f"seed-{i}").write_bytes(encoded)
