"""Writes the inputs that the fuzzer starts from, those of every *_seeds.py: seeds.py FOLDER."""

import json
import runpy
import sys
from pathlib import Path

SEEDS = {name: seeds for path in Path(__file__).parent.glob("*_seeds.py")
         for name, seeds in runpy.run_path(str(path))["SEEDS"].items()}

for name, seeds in SEEDS.items():
    folder = Path(sys.argv[1], name)
    folder.mkdir(parents=True, exist_ok=True)
    for i, seed in enumerate(seeds):
        content = seed if isinstance(seed, (str, bytes)) else json.dumps(seed)
        encoded = content.encode() if isinstance(content, str) else content
        (folder / f"seed-{i}").write_bytes(encoded)
