"""Audits each library, confirms the findings, and prints the tables of docs/scoreboard.md.

    scoreboard.py KNOTARY FOLDER [LIBRARY...]

`make scoreboard` installs everything in FOLDER first, and runs this with the Python there. The JSON
reports are left in FOLDER. If libraries are named, the others' reports are used as they are.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

ADAPTERS = Path(__file__).parent / "adapters"
CONFIRM = Path(__file__).parent / "scoreboard-findings"
OCTAVE = ["octave", "--quiet", "--no-history"]
OPERATIONS = {"basis-functions": "basis", **{family: family for family in (
    "insert remove elevate lower reverse restrict bezier slice derive antiderivative integrate "
    "roots extent length nearest interpolate least-squares").split()}}
# These find lengths or nearest points by a fixed effort, and promise no accuracy.
ROUGH = ("Splipy", "verb-nurbs", "bezier-js")
THOROUGH = ("SciPy", "FITPACK", "three.js", "GSL", "Eigen", "SISL", "OCCT", "OCCT cached", "R",
            "Octave nurbs")


class Library(NamedTuple):
    version: str
    command: list[Any]
    options: str = ""


def debian(package: str) -> str:
    found = subprocess.run(["dpkg-query", "-W", "-f", "${source:Upstream-Version}", package],
                           capture_output=True, text=True, check=True).stdout
    return ".".join(found.split("+")[0].split(".")[:3])


def libraries(folder: Path) -> dict[str, Library]:
    def python(package: str, adapter: str, options: str = "") -> Library:
        return Library(version(package), [sys.executable, ADAPTERS / adapter], options)

    def npm(package: str, adapter: str, options: str = "") -> Library:
        about = json.loads((folder / "node_modules" / package / "package.json").read_text())
        return Library(about["version"], ["node", folder / adapter], options)

    def compiled(name: str) -> Library:
        return Library((folder / f"{name}.version").read_text().strip(), [folder / name])

    cascade, every_shape = debian("libocct-foundation-dev"), "--periodic --surfaces --volumes"
    return {
        "SciPy": python("scipy", "scipy_bspline.py", every_shape),
        "FITPACK": python("scipy", "scipy_fitpack.py", "--surfaces"),
        "scikit-learn": python("scikit-learn", "sklearn_transformer.py", "--periodic"),
        "geomdl": python("geomdl", "geomdl_shapes.py", "--surfaces"),
        "Splipy": python("splipy", "splipy_objects.py", every_shape + " --knot-tolerance 1e-10"),
        "splinepy": python("splinepy", "splinepy_splines.py", "--surfaces --volumes"),
        "ezdxf": python("ezdxf", "ezdxf_bspline.py"),
        "TinySpline": python("tinyspline", "tinyspline_bspline.py", "--knot-tolerance 1e-4"),
        "rhino3dm": python("rhino3dm", "rhino_nurbs.py", "--surfaces"),
        "three.js": npm("three", "three.mjs", "--surfaces --volumes"),
        "verb-nurbs": npm("verb-nurbs", "verb.mjs", "--surfaces --knot-tolerance 1e-10"),
        "npm nurbs": npm("nurbs", "npm_nurbs.mjs", every_shape),
        "bezier-js": npm("bezier-js", "bezier.mjs"),
        "kurbo": compiled("kurbo"),
        "Gonum": compiled("gonum"),
        "GSL": Library(debian("libgsl-dev"), [folder / "gsl"]),
        "Eigen": Library(debian("libeigen3-dev"), [folder / "eigen"]),
        "SISL": Library(debian("libsisl-dev"), [folder / "sisl"], "--surfaces"),
        "OCCT": Library(cascade, [folder / "opencascade"], "--surfaces"),
        "OCCT cached": Library(cascade, [folder / "opencascade", "cached"]),
        "R": Library(debian("r-base-core"), ["Rscript", ADAPTERS / "spline_design.R"]),
        "Octave nurbs": Library(debian("octave-nurbs"), [*OCTAVE, ADAPTERS / "octave_nurbs.m"],
                                "--surfaces --volumes --cases 600"),
    }


def audits(name: str) -> dict[str, str]:
    """The options of each audit that a library gets."""
    chosen = {"everyday": "--profile everyday --operations all"}
    if name in ROUGH:
        chosen = {"everyday": "--profile everyday --operations -length,-nearest",
                  "rough": "--profile everyday --operations length,nearest --tolerance 0.01"}
    return {**chosen, "thorough": ""} if name in THOROUGH else chosen


def report_path(folder: Path, name: str, kind: str) -> Path:
    return folder / f"{name} {kind}.json".lower().replace(" ", "-")


def audit(knotary: str, folder: Path, name: str, library: Library) -> None:
    for kind, options in audits(name).items():
        words = f"{options} {library.options} --threads 1 --time 600 --timeout 90 --format json"
        done = subprocess.run([knotary, "audit", *words.split(), "--output",
                               report_path(folder, name, kind), "--", *library.command],
                              stderr=subprocess.PIPE, text=True)
        if done.returncode not in (0, 1, 3):
            sys.exit(f"the audit of {name} could not run: {done.stderr}")
    print("audited", name, file=sys.stderr)


def verdicts(folder: Path, name: str) -> dict[str, bool]:
    """Whether each operation that was graded passed. The thorough audit counts as one."""
    passed = {}
    for kind in audits(name):
        report = json.loads(report_path(folder, name, kind).read_text())
        rows = [(OPERATIONS.get(row["family"], "evaluate"), True)
                for row in report["families"] if row["count"] > 0]
        for operation, outcome in rows + [(row["operation"], False) for row in report["failures"]]:
            passed["thorough" if kind == "thorough" else operation] = outcome
    return passed


def confirmed(folder: Path) -> list[list[str]]:
    """The lines that confirm.py describes, of the faults that the direct calls still show."""
    commands: list[list[Any]] = [
        [sys.executable, "-W", "ignore", CONFIRM / "confirm.py"], ["node", folder / "confirm.mjs"],
        [folder / "rust/target/debug/confirm"], [folder / "confirm"],
        ["Rscript", CONFIRM / "confirm.R"], [*OCTAVE, CONFIRM / "confirm.m"]]
    rows = [line.split("\t") for command in commands
            for line in subprocess.check_output(command, encoding="utf-8").splitlines()]
    return [row for row in rows if not agrees(*row[-2:])]


def agrees(got: str, true: str) -> bool:
    try:
        return abs(float(got) - float(true)) <= 1e-14 * abs(float(true))
    except ValueError:  # the name of an exception
        return False


def print_table(head: list[str], rows: list[list[str]]) -> None:
    for cells in [head, ["---"] * len(head), *rows]:
        print("|", " | ".join(cells), "|")
    print()


def main(knotary: str, folder: Path, names: list[str]) -> None:
    known = libraries(folder)
    if not set(names) <= set(known):
        sys.exit(f"the libraries are: {', '.join(known)}")
    with ThreadPoolExecutor(2 * len(os.sched_getaffinity(0))) as pool:
        list(pool.map(lambda name: audit(knotary, folder, name, known[name]), names or known))
    faults = confirmed(folder)
    overview, disputes = [], []
    for name, library in known.items():
        passed = verdicts(folder, name)
        own = [row for row in faults if row[0] == name]
        failed = {operation for operation in passed if not passed[operation]}
        shown = {operation for row in own for operation in row[1].split()}
        disputes += [f"{name}, {operation}" for operation in sorted(failed ^ shown)]
        thorough = {None: "", True: "passes", False: "**fails**"}[passed.pop("thorough", None)]
        overview.append([name, library.version, ", ".join(o for o in passed if passed[o]),
                         ", ".join(f"**{o}**" for o in passed if not passed[o]), thorough,
                         str(len(own))])
    print_table(["library", "version", "passes", "fails", "thorough", "faults"], overview)
    print_table(["library", "fault", "example", "gives", "true"],
                [[name, *row[2:]] for name in known for row in faults if row[0] == name])
    if disputes:
        sys.exit(f"the audit and the direct calls disagree on: {'; '.join(disputes)}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve(), sys.argv[3:])
