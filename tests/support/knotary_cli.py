"""Runs the command as a user would."""

import csv
import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
KNOTARY = os.environ.get("KNOTARY", str(ROOT / "build" / "knotary"))
SANITIZED = "KNOTARY_SANITIZED" in os.environ


def as_file(value):
    """The text of a JSON file, with fractions as strings."""
    return json.dumps(value, default=str)


def run(*arguments, stdin="", status=0, **options):
    """A dict as `stdin` is sent as JSON. Asserts the exit status, unless that is None."""
    result = subprocess.run(
        [KNOTARY, *map(str, arguments)], capture_output=True, text=True, timeout=120,
        input=as_file(stdin) if isinstance(stdin, dict) else stdin, **options)
    assert result.returncode in ((0, 1, 2, 3) if status is None else (status,)), (
        result.returncode, result.stdout[-3000:], result.stderr[-3000:])
    return result


def run_json(*arguments, **options):
    return json.loads(run(arguments[0], "--format", "json", *arguments[1:], **options).stdout)


def run_csv(*arguments, **options):
    """The rows after the header."""
    output = run(arguments[0], "--format", "csv", *arguments[1:], **options).stdout
    return list(csv.reader(output.splitlines()))[1:]


def refusal(*arguments, status=2, **options):
    """The message of a command that must fail and print no result."""
    result = run(*arguments, status=status, **options)
    assert result.stdout == ""
    return result.stderr


def exact_values(spline, parameters, *options):
    """The coordinates, as fractions, at each parameter of a curve or pair "u:v" of a surface."""
    rows = run_csv("eval", "-", "--at", ",".join(map(str, parameters)), *options, stdin=spline)
    skipped = 2 if ":" in str(parameters[0]) else 1
    return [[Fraction(cell) for cell in row[skipped:]] for row in rows]


def write(folder, name, content):
    """Writes text, or a dict as JSON, and returns the path."""
    path = folder / name
    path.write_text(content if isinstance(content, str) else as_file(content))
    return path
