"""Builds the C library and the command with make, and puts them into the wheel."""

import os
import shlex
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NEEDED = """Knotary is built on FLINT, and {problem}.
  Debian 13, Ubuntu 24.04:  apt install make gcc libflint-dev libyajl-dev
  Debian 12:                the same, and libflint-arb-dev libcalcium-dev
  elsewhere:                GNU make, a C compiler with OpenMP, FLINT 3 and YAJL 2
A wheel from `make wheel` needs none of these."""


def require_dependencies(root: str) -> None:
    compiler = [
        *shlex.split(os.environ.get("CC", "cc")),
        *shlex.split(os.environ.get("CPPFLAGS", "")),
    ]
    probe = '#define WITH_QQBAR\n#include "number/flint.h"\n#include <yajl/yajl_parse.h>\n'
    try:
        subprocess.run(["make", "--version"], capture_output=True)
        found = subprocess.run(
            [*compiler, "-Isrc", "-fsyntax-only", "-xc", "-"],
            input=probe,
            cwd=root,
            capture_output=True,
            text=True,
        )
    except FileNotFoundError as missing:
        raise SystemExit(NEEDED.format(problem=f"needs {missing.filename}")) from None
    if found.returncode != 0:
        said = [line.split("error: ")[-1] for line in found.stderr.splitlines() if "error" in line]
        raise SystemExit(NEEDED.format(problem=f"a header is missing ({' '.join(said[:1])})"))


class Hook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise SystemExit(
                "There is no editable install: run `make python`, and put build/python "
                "on PYTHONPATH."
            )
        require_dependencies(self.root)
        build = Path(self.root, os.environ.get("KNOTARY_BUILD", "build"))
        staged = build / "python" / "knotary"
        subprocess.run(
            ["make", f"BUILD={os.path.relpath(build, self.root)}", "python"],
            cwd=self.root,
            check=True,
        )
        build_data["pure_python"] = False
        # ctypes needs no interface of one Python's, so the wheel suits them all.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(
            ".", "_"
        )
        build_data["shared_scripts"] = {str(build / "knotary"): "knotary"}
        build_data["force_include"] = {str(staged / "libknotary.so"): "knotary/libknotary.so"}
        licences = os.environ.get("KNOTARY_LICENCES")
        if licences is not None:
            build_data["extra_metadata"] = {licences: "licenses"}
