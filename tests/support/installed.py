"""Installs the project into a folder, and builds programs against that alone."""

import os
import shlex
import subprocess

from knotary_cli import ROOT

CC = shlex.split(os.environ.get("CC", "cc"))


def output(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def make(*arguments):
    """Under `make test`, the environment carries that make's own variables."""
    output("make", "-C", ROOT, *arguments)


def build(prefix, compiler, source, *flags):
    """The path of the program."""
    found = output("pkg-config", "--cflags", "--libs", "knotary",
                   env={**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib" / "pkgconfig")})
    program = prefix / "program"
    output(*compiler, "-Wall", "-Werror", *flags, source, *shlex.split(found), "-o", program)
    return program
