"""Audits each adapter, and prints the scoreboard in Markdown: scoreboard.py KNOTARY FOLDER.

`make scoreboard` builds the adapters in FOLDER first. The JSON reports are left there.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ADAPTERS = Path(__file__).parent / "adapters"
LETTERS = {"rounded": "R", "componentwise": "C", "normwise": "N", "inaccurate": "**I**",
           "wrong": "**W**", None: "–"}


def debian_version(package: str) -> str:
    version = subprocess.run(["dpkg-query", "-W", "-f", "${source:Upstream-Version}", package],
                             capture_output=True, text=True, check=True).stdout
    return ".".join(version.split("+")[0].split(".")[:3])


def libraries(folder: Path) -> dict[str, tuple[str, list[str | Path]]]:
    """The version of each library, and the command that starts its adapter."""
    three = json.loads((folder / "node_modules/three/package.json").read_text())["version"]
    scipy, cascade = debian_version("python3-scipy"), debian_version("libocct-foundation-dev")
    return {
        "SciPy": (scipy, [sys.executable, ADAPTERS / "scipy_bspline.py"]),
        "FITPACK": (scipy, [sys.executable, ADAPTERS / "scipy_fitpack.py"]),
        "GSL": (debian_version("libgsl-dev"), [folder / "gsl"]),
        "Eigen": (debian_version("libeigen3-dev"), [folder / "eigen"]),
        "SISL": (debian_version("libsisl-dev"), [folder / "sisl"]),
        "OCCT": (cascade, [folder / "opencascade"]),
        "OCCT cached": (cascade, [folder / "opencascade", "cached"]),
        "R": (debian_version("r-base-core"), ["Rscript", ADAPTERS / "spline_design.R"]),
        "Octave nurbs": (debian_version("octave-nurbs"),
                         ["octave", "--quiet", "--no-history", ADAPTERS / "octave_nurbs.m"]),
        "three.js": (three, ["node", folder / "three.mjs"]),
    }


def audit(knotary: str, command: list[str | Path], path: Path) -> Any:
    options = ["--surfaces", "--time", "600", "--format", "json", "--output", str(path)]
    if subprocess.run([knotary, "audit", *options, "--", *command]).returncode > 1:
        sys.exit(f"the audit of {command} could not run")
    return json.loads(path.read_text())


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|")


def main(knotary: str, folder: Path) -> None:
    known = libraries(folder)
    reports = {name: audit(knotary, command, folder / (name.lower().replace(" ", "-") + ".json"))
               for name, (_, command) in known.items()}
    print_row("", *known)
    print_row(*["---"] * (len(known) + 1))
    print_row("version", *(version for version, _ in known.values()))
    print_row("verdict", *("pass" if r["pass"] else "**fail**" for r in reports.values()))
    rows: dict[str, dict[str, str]] = {}
    for name, report in reports.items():
        for family in report["families"]:
            letter = LETTERS[family["grade"]]
            rows.setdefault(family["family"], {})[name] = (
                f"({letter.strip('*')})" if family["outcome"] == "apart" else letter)
    for family, letters in rows.items():
        print_row(family, *(letters.get(name, "–") for name in known))
    for name, report in reports.items():
        for failure in report["failures"]:
            outcome = failure.get("detail") or f"got {failure['got']}, not {failure['expected']}"
            print(f"\n{name}, {failure['cause']}: {outcome}\n\n    {json.dumps(failure['case'])}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
