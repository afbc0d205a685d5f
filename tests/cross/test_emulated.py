"""Under an emulator the unit tests pass, and true values and grades are the same bytes as here."""

import os
import shlex
import subprocess

import pytest
from knotary_cli import ROOT, run, run_csv, run_json, write

EMULATOR = shlex.split(os.environ["CROSS_EMULATOR"])
OTHER, ONE_TEST = ([*EMULATOR, f"{os.environ['CROSS_BUILD']}/{name}"]
                   for name in ("knotary", "one-test"))
CASES = [(inputs, case) for inputs in ("f64", "f32")
         for case in run_json("vectors", "--surfaces", "--cases", 60, "--parameters", 12,
                              "--inputs", inputs)["cases"]]


@pytest.mark.parametrize("name", subprocess.check_output(ONE_TEST, text=True).split())
def test_a_unit_test(name):
    subprocess.run([*ONE_TEST, name], check=True)


def assert_same(*arguments):
    there = subprocess.run([*OTHER, *map(str, arguments)], capture_output=True, text=True)
    here = run(*arguments, status=there.returncode)
    assert there.stdout == here.stdout != ""


@pytest.mark.parametrize("inputs, case", CASES, ids=[f"{i}-{c['family']}" for i, c in CASES])
def test_values_and_grades(tmp_path, inputs, case):
    keys = ("degree", "knots", "points", "weights")
    spline = write(tmp_path, "spline.json", {key: case[key] for key in keys if key in case})

    def joined(numbers):
        return ":".join(map(str, numbers if isinstance(numbers, list) else [numbers]))

    asked = ["--inputs", inputs, "--derivative", joined(case["derivative"])]
    at = "--at=" + ",".join(map(joined, case["at"]))
    assert_same("eval", spline, at, *asked, "--round", inputs)
    rows = run_csv("eval", spline, at, *asked, "--arith", inputs, "--scheme", "de-boor-tau")
    table = write(tmp_path, "table.csv", "".join(",".join(row) + "\n" for row in rows))
    assert_same("check", spline, table, *asked, "--format", "json")


@pytest.mark.parametrize("line", [
    "vectors --surfaces --cases 60 --parameters 12",
    "eval examples/tension.json --grid 9 --derivative 2 --round f64",
    "check examples/cubic.json examples/demo/textbook.csv --format json",
    "stability --degree 3,7 --cases 50 --format json",
])
def test_a_command(monkeypatch, line):
    monkeypatch.chdir(ROOT)
    assert_same(*line.split())
