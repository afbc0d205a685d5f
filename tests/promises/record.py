"""Pins a release: record.py KNOTARY FOLDER, with that release's command.

FOLDER/files holds the inputs, and gains the files that the release writes. FOLDER/answers.jsonl
gets what it answered. A folder never changes once its release is out. The lists below hold what is
new in the latest release; its Python package must be on the path.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from signatures import signatures

ADAPTER = "-- python3 ../../adapter.py"
REVERSER = "-- python3 reverser.py"
STUDY = "stability --multiple-root --degree 3 --cases 10 --scheme de-boor"
AUDIT = "audit --operations reverse --profile everyday --cases 8 --format json"
VECTORS = "vectors --operations reverse --cases 3"
SCHEMES = ("bsplvb de-boor-fma compensated-de-boor compensated-de-boor-3 compensated-de-boor-4 "
           "horner bister-prautzsch-bernstein casciola-6-points").split()

WRITTEN = {
    "converted.json": "convert volume.json --round f16",
    "vectors.json": VECTORS,
    "known.txt": f"{AUDIT} --write-known known.txt {REVERSER}",
    "saved-cases.txt": f"{AUDIT} --save saved-cases.txt {REVERSER}",
    "subdivided.obj": "subdivide tetrahedron.obj --arith exact",
    **{f"study-{k}.json": f"{STUDY} --shard {k}/2 {ADAPTER}" for k in range(2)},
    **{f"audit-{k}.json": f"{AUDIT} --shard {k}/2 {REVERSER}" for k in range(2)},
}

# Every value of these stays, prose apart.
SAME = [
    "eval converted.json --at 1/2:1:1/3 --derivative 0:1:1 --format json",
    "eval arc.json --at 0.3 --arith bf16 --format json",
    *(f"eval multiple_root.json --at 0.3,0.7501 --scheme {scheme} --arith f32 --format csv"
      for scheme in SCHEMES),
    *(f"apply {name}.json" for name in ("natural", "fit", "reverse")),
    "remove refined.json --knot 1/2",
    "elevate arc.json --by 1",
    "lower arc_elevated.json --by 1",
    "restrict cubic.json --interval 1/4:1/2",
    "bezier wave.json",
    "slice volume.json --along w --value 1/3",
    "derive arc.json --derivative 1",
    "antiderivative cubic.json",
    "integrate wave.json --interval 7:1/2 --format json",
    "roots wave.json --level 1/2 --format json",
    "extent cubic.json --format json",
    "length arc.json --format json",
    "nearest arc.json --point 1,2 --format json",
    "critical-length --space trigonometric --degree 5 --format json",
    "subdivide subdivided.obj --times 0",
    "merge study-1.json study-0.json --format json",
    "merge audit-1.json audit-0.json --format json",
]
# Of these the exit status and the keys stay.
KEYS = [
    "check reverse.json reversed_wrongly.json --format json",
    "compare saddle.json saddle.json --format json",
    f"audit --replay saved-cases.txt --format json {REVERSER}",
    f"audit --replay saved-cases.txt --known known.txt --format json {REVERSER}",
    f"audit --replay vectors.json --format json {REVERSER}",
    "stability cubic.json --derivative 1 --cases 10 --scheme de-boor --format json",
]


def main(knotary, folder):
    def run(line):
        done = subprocess.run([knotary, *line.split()], cwd=folder / "files", capture_output=True,
                              text=True)
        assert done.returncode in (0, 1, 3), (line, done.stderr)
        return done

    for name, line in WRITTEN.items():
        output = run(line).stdout
        if name not in line:
            (folder / "files" / name).write_text(output)
    with open(folder / "answers.jsonl", "w") as answers:
        for line in SAME + KEYS:
            done = run(line)
            output = json.loads(done.stdout) if done.stdout.startswith("{") else done.stdout
            print(json.dumps({"command": line, "status": done.returncode, "values": line in SAME,
                              "output": output}), file=answers)
    with open(folder / "options.txt", "w") as options:
        for name in re.findall(r"^  (\S+) +\S", run("--help").stdout.split("Examples")[0], re.M):
            print(name, *re.findall(r"^  (--\S+)", run(f"{name} --help").stdout, re.M),
                  file=options)
    with open(folder / "python.txt", "w") as names:
        for name, parameters in signatures().items():
            print(name, *parameters, file=names)
    shutil.copytree(Path(__file__).parents[2] / "include", folder / "include", dirs_exist_ok=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
