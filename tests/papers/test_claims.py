"""docs/claims.md, `papers` and the commands that the page gives all show the same figures."""

import re
import shlex

import pytest

from knotary_cli import ROOT, run

PAGE = (ROOT / "docs" / "claims.md").read_text()
ENTRY = re.compile(r"\*\*([\w ]+)\*\* \(.*?\)\. (.*?)\nMeasured: (.*?)\.\n\n```sh\n(.*?)```", re.S)
ENTRIES = [[" ".join(part.split()) for part in entry[:3]] + [entry[3].splitlines()]
           for entry in ENTRY.findall(PAGE)]


def test_papers_computes_the_page(findings):
    claims = {(f["verdict"], f["subject"], f["computed"])
              for f in findings}
    assert len(ENTRIES) == PAGE.count("Measured:") > 0
    for verdict, subject, measured, _ in ENTRIES:
        assert (verdict.lower(), subject, measured) in claims


@pytest.mark.parametrize("measured, commands", [entry[2:] for entry in ENTRIES])
def test_the_commands_print_the_figures(measured, commands):
    output = "".join(run(*shlex.split(command)[1:], cwd=ROOT).stdout for command in commands)
    shown = set(re.split(r"[\s,\[\]]+", output))
    for line in output.splitlines():  # operations are quoted as a sum
        if all(cell.isdigit() for cell in line.split()[-3:]):
            shown.add(str(sum(map(int, line.split()[-3:]))))
    figures = re.sub(r"gaps \S+ to 1:", "", measured.split(": ", 1)[1])
    figures = re.findall(r"(?<![(\w])\d[\d.e+]*", figures)
    assert figures and set(figures) <= shown
