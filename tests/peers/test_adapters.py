"""The adapters for SciPy and GSL, against the libraries that are installed."""

import json
import os
import shlex
import subprocess
import sys

import jsonschema
import pytest

from knotary_cli import ROOT, run_json

ADAPTERS = ROOT / "examples" / "adapters"


def assert_clean(report, least):
    assert report["pass"] and report["count"] >= least, report["failures"]


def test_scipy_passes():
    assert_clean(run_json("audit", "--", sys.executable, ADAPTERS / "scipy_bspline.py"), 50_000)


# Debian 12's SciPy makes no BSpline from repeated sites, so the fits here are FITPACK's.
@pytest.mark.parametrize("adapter, operations", [
    ("scipy_bspline.py", "basis,derive,antiderivative,integrate"),
    ("scipy_fitpack.py", "insert,integrate,interpolate,least-squares")])
def test_scipy_passes_in_its_operations(adapter, operations):
    assert_clean(run_json("audit", "--operations", operations, "--profile", "everyday", "--",
                          sys.executable, ADAPTERS / adapter), 300)


def test_fitpack_passes_with_surfaces():
    assert_clean(run_json("audit", "--surfaces", "--cases", 330, "--", sys.executable,
                          ADAPTERS / "scipy_fitpack.py"), 10_000)


def test_gsl_passes(tmp_path):
    subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-O2", ADAPTERS / "gsl.c", "-lgsl",
                    "-lgslcblas", "-lm", "-o", tmp_path / "gsl"], check=True)
    assert_clean(run_json("audit", "--operations", "evaluate,basis", "--", tmp_path / "gsl"),
                 50_000)


def test_vectors_follow_their_schema():
    schema = json.loads((ROOT / "docs" / "vectors.schema.json").read_text())
    vectors = run_json("vectors", "--surfaces", "--cases", 34)
    jsonschema.validate(vectors, schema)
    vectors["cases"][0]["values"][0]["exact"] = [0.5]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(vectors, schema)
