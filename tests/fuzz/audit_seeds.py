"""The audit's replies, saved requests, known findings and shards."""

import json

import cad_files as cad
from knotary_cli import run

LINE = {"degree": 1, "knots": [0, 0, 1, 1]}
REQUEST = {**LINE, "points": [[2], [5]], "weights": [1, 2], "at": [0.25, 1], "derivative": 0}

SEEDS = {
    "reply": ["0.5 -1e-300", "skip", "nan -inf 0x1p-3", "[1.0D0, 2]", "1.#INF\r",
              "error: no", *(json.dumps(reply).ljust(length) for length in (150, 151) for reply in (
                  {**LINE, "points": [1, 2]}, [{**LINE, "points": [[1], [2]]}] * 2, []))],
    "known": ["# a\nevaluate unexplained lost-digits: from degree 4, when rational\n",
              "insert raised: always", "derive crash: when the domain is longer than 2^20"],
    "requests": [REQUEST, f"{json.dumps(REQUEST)}\n" * 2, {"failures": [{"case": REQUEST}]},
                 {"cases": [{**cad.SURFACE, "at": [[0, 1]], "derivative": [0, 1]}]},
                 {**LINE, "operation": "insert", "points": [1, 2], "knot": 0.5},
                 {"operation": "integrate", "degree": 2, "knots": [0, 1], "periodic": True,
                  "points": [1], "interval": [3, -1]},
                 {"operation": "interpolate", "degree": 3, "sites": [0, 1], "values": [1, 2],
                  "ends": {"left": [[1, 0]], "right": [[2, 1]]}}],
    "case-shards": [
        run(command, "--format", "json", "--shard", "0/1", "--family", "ends", "--cases", 1, *rest,
            status=None).stdout
        for command, rest in [("vectors", []), ("audit", ["--", "true"]),
                              ("audit", ["--", "sed", "-u", "s/.*/skip/"]),
                              ("audit", ["--", "sed", "-u", "s/.*/error/"])]],
}
