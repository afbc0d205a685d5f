"""The audit's replies, saved requests and shards."""

import json

import cad_files as cad
from knotary_cli import run

LINE = {"degree": 1, "knots": [0, 0, 1, 1]}
REQUEST = {**LINE, "points": [[2], [5]], "weights": [1, 2], "at": [0.25, 1], "derivative": 0}

SEEDS = {
    "reply": ["0.5 -1e-300", "skip", "nan -inf 0x1p-3", "[1.0D0, 2]", "1.#INF\r"],
    "requests": [REQUEST, f"{json.dumps(REQUEST)}\n" * 2, {"failures": [{"case": REQUEST}]},
                 {"cases": [{**cad.SURFACE, "at": [[0, 1]], "derivative": [0, 1]}]}],
    "case-shards": [
        run(command, "--format", "json", "--shard", "0/1", "--family", "ends", "--cases", 1, *rest,
            status=None).stdout
        for command, rest in [("vectors", []), ("audit", ["--", "true"]),
                              ("audit", ["--", "sed", "-u", "s/.*/skip/"])]],
}
