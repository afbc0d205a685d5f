"""Pins a release: record.py KNOTARY FOLDER, with that release's command.

FOLDER/files holds the inputs, and gains the files that the release writes. FOLDER/answers.jsonl
gets what it answered. A folder never changes once its release is out.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

ADAPTER = "-- python3 ../../adapter.py"
STUDY = "stability --degree 2,3 --cases 20 --scheme de-boor,cox-de-boor"
AUDIT = "audit --family ends,unclamped --cases 6 --format json"
VECTORS = "vectors --family ends,rational --cases 2 --parameters 3"
SCHEMES = ("cox-de-boor cox-de-boor-rho de-boor de-boor-tau divided-differences casciola-4 "
           "casciola-5 casciola-6").split()

WRITTEN = {
    "converted.json": "convert saddle.json --round f64",
    "converted-tension.json": "convert tension.json",
    "converted-round.json": "convert round.json",
    "inserted.json": "insert arc.json --knot 1/3,1/2",
    "inserted-f32.json": "insert cubic.json --bezier --arith f32",
    "inserted-tension.json": "insert tension.json --subdivide 1",
    "fitted.json": "fit samples.csv --round 12",
    "split.txt": "split semicircle.json",
    "split.json": "split bajaj-xu.json --format json",
    "vectors.json": VECTORS,
    "saved-cases.txt": f"{AUDIT} --save saved-cases.txt {ADAPTER} faulty",
    "audit-report.json": f"{AUDIT} {ADAPTER} faulty",
    **{f"study-{k}.json": f"{STUDY} --search --shard {k}/2" for k in range(2)},
    **{f"audit-{k}.json": f"{AUDIT} --shard {k}/2 {ADAPTER} faulty" for k in range(2)},
    **{f"vectors-{k}.json": f"{VECTORS} --shard {k}/2" for k in range(2)},
}
SPLINES = [name for name in WRITTEN if name.startswith(("conv", "ins", "fit", "split"))]

# Every value of these stays, prose apart.
SAME = [
    *(f"convert {name}" for name in SPLINES),
    *(f"eval {name}.json --grid 3 {how} --format json"
      for name in ("cubic", "arc", "round", "saddle", "tension")
      for how in ("", "--round f64", "--round 25", "--inputs f32 --round f32", "--arith f64")),
    *(f"{what} arc.json --at 0.3,0.7 --scheme {scheme} --arith {arith} --format csv"
      for scheme in SCHEMES for what, arith in (("eval", "f32"), ("basis", "f64"))),
    *(f"eval cubic.json --at 0.3,0.7 --derivative 1 --scheme {scheme} --arith f64 --format csv"
      for scheme in SCHEMES[:5] + ["bister-prautzsch"]),
    "eval cubic.json --at=-1,2 --outside extend --derivative 2 --side left --format json",
    "eval cubic.json --at-file scipy.csv --arith mpfr:80 --format csv",
    "eval saddle.json --at 1/2:1/4 --derivative 1:1 --format json",
    "eval arc.json --at 1/3 --tableau --format json",
    "basis saddle.json --at 1/3:1/4 --format json",
    "basis round.json --at 7/3 --derivative 1 --format csv",
    "basis tension.json --areas --format json",
    "insert saddle.json --along v --knot 1/2 --times 2",
    "insert round.json --knot 1/2 --arith f64",
    "fit interpolate.json --arith f64",
    "fit samples.csv --degree 2",
    "fit cubic.json --method schoenberg --function x^2",
    "fit cubic.json --greville --format json",
    "split bajaj-xu.json --method paper --format json",
    "split bajaj-xu.json --method paper --arith f32 --format json",
    "split poles.json --format json",
    "compare arc.json arc_elevated.json --format json",
    "compare cubic.json inserted-f32.json --format json",
    "info saddle.json --format json",
    "info poles.json --format json",
    "check cubic.json scipy.csv --format json",
    "check cubic.json textbook.csv --format json",
    "check cubic.json scipy.csv --max-ulp 1000 --format json",
    VECTORS,
    f"{VECTORS} --inputs f32 --format csv",
    "merge vectors-1.json vectors-0.json",
    "merge study-1.json study-0.json --format json",
    "merge audit-1.json audit-0.json --format json",
    f"{STUDY} --format json",
    "stability arc.json --arith f32 --cases 50 --scheme casciola-4 --format csv",
    f"audit --replay saved-cases.txt --format json {ADAPTER} faulty",
    f"audit --replay vectors.json --format json {ADAPTER}",
]
# Of these the exit status and the keys stay.
KEYS = [
    f"{AUDIT} {ADAPTER} faulty",
    f"audit --cases 60 --format json {ADAPTER}",
    f"audit --replay audit-report.json --format json {ADAPTER} faulty",
    "papers joy --format json",
    "vectors --list --format json",
]


def main(knotary, folder):
    def run(line):
        done = subprocess.run([knotary, *line.split()], cwd=folder / "files", capture_output=True,
                              text=True)
        assert done.returncode in (0, 1), (line, done.stderr)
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
        for name in re.findall(r"^  (\S+)  +\S", run("--help").stdout.split("Examples")[0], re.M):
            print(name, *re.findall(r"^  (--\S+)", run(f"{name} --help").stdout, re.M),
                  file=options)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
