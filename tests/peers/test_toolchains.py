"""Other people's tools take what Knotary gives them: C++, a foreign locale, LaTeX and man."""

import os
import subprocess

import pytest
from installed import build, make, output
from knotary_cli import ROOT, run, write

EXAMPLES = ROOT / "examples"


def test_cxx_with_fast_math_and_a_decimal_comma(tmp_path):
    make("install", f"PREFIX={tmp_path}")
    program = build(tmp_path, ["g++"], ROOT / "tests" / "peers" / "awkward_host.c", "-ffast-math")
    output("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    shown = output(program, env={**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"})
    assert shown == "0.1875,3e-310 rounded 0,5\n"


def assert_compiles(folder, document):
    write(folder, "document.tex", document)
    output("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "document.tex", cwd=folder)


@pytest.mark.parametrize(
    "arguments",
    [
        *(
            ["eval", EXAMPLES / "arc.json", "--at", "1/3", "--tableau", "--scheme", line.split()[0]]
            for line in run("help", "schemes").stdout.splitlines()
        ),
        ["basis", EXAMPLES / "cubic.json", "--at", "1e-9", "--tableau", "--arith", "ball:30"],
        ["eval", EXAMPLES / "saddle.json", "--grid", 9, "--round", 5],
        ["split", EXAMPLES / "poles.json"],
        ["info", EXAMPLES / "saddle.json"],
        ["papers"],
    ],
)
def test_latex_compiles(tmp_path, arguments):
    assert_compiles(tmp_path, run(*arguments, "--format", "latex", status=None).stdout)


def test_a_file_name_stays_text_in_latex(tmp_path):
    spline = write(tmp_path, "\\input{x}$&%#_^~é日.json", (EXAMPLES / "cubic.json").read_text())
    document = run(
        "check", spline, EXAMPLES / "demo" / "textbook.csv", "--format", "latex", status=1
    ).stdout
    assert "\\input" not in document
    assert_compiles(tmp_path, document)


def test_the_manual_page_is_clean():
    result = subprocess.run(
        ["groff", "-man", "-Tascii", "-ww", "-P-cbou"],
        input=run("help", "manual").stdout,
        capture_output=True,
        text=True,
        check=True,
    )
    assert result.stderr == "" and "--derivative K" in result.stdout
