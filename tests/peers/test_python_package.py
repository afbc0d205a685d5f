"""The package as users get it: installed by pip, beside today's libraries."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from installed import output
from knotary_cli import KNOTARY, ROOT

CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
LIBRARIES = ["scipy==1.17.1", "geomdl==5.4.0", "splipy==1.10.1", "pytest"]


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The environment's folder of programs. The build reuses the objects that are there."""
    folder = tmp_path_factory.mktemp("environment")
    output(sys.executable, "-m", "venv", folder)
    output(folder / "bin" / "pip", "install", "--quiet", ROOT, *LIBRARIES,
           env={**CLEAN, "KNOTARY_BUILD": str(Path(KNOTARY).parent)})
    return folder / "bin"


def test_the_readmes_example_and_the_command(programs, tmp_path):
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1]
    output(programs / "python", "-c", example, cwd=tmp_path, env=CLEAN)
    assert "4/5" in output(programs / "knotary", "eval", ROOT / "examples/arc.json", "--at", "1/3")


def test_other_libraries_objects(programs, tmp_path):
    output(programs / "pytest", "-q", "-p", "no:cacheprovider", "--noconftest",
           ROOT / "tests/peers/python_objects.py", ROOT / "tests/python/test_python_scipy.py",
           cwd=tmp_path, env=CLEAN)


def test_a_missing_flint_is_explained(programs, tmp_path):
    (tmp_path / "flint").mkdir()
    (tmp_path / "flint" / "flint.h").write_text("#error no FLINT here\n")
    done = subprocess.run([programs / "pip", "wheel", "--no-deps", "-w", tmp_path, ROOT], text=True,
                          env={**CLEAN, "CPPFLAGS": f"-I{tmp_path}"}, capture_output=True)
    assert done.returncode != 0 and "apt install make gcc libflint-dev" in done.stdout + done.stderr
