"""Every command that the README and --help show runs, and prints what they say."""

import os
import re
import shlex
import subprocess

import pytest
from knotary_cli import KNOTARY, ROOT, refusal, run

README = (ROOT / "README.md").read_text()
TRANSCRIPTS = [
    shown
    for block in re.findall(r"```console\n(.*?)```", README, re.S)
    for shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*)", block, re.M)
]
COMMANDS = re.findall(r"^  (\S+)  +\S", run("--help").stdout.split("Examples:")[0], re.M)


@pytest.fixture
def project(tmp_path):
    """A folder that looks like the project's, and takes what examples write."""
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "knotary").symlink_to(KNOTARY)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


def shell(line, folder):
    path = f"{folder / 'build'}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(
        ["bash", "-o", "pipefail", "-c", line],
        cwd=folder,
        text=True,
        timeout=300,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env={**os.environ, "PATH": path},
    )
    assert result.returncode in (0, 1) and "not found" not in result.stderr, (line, result.stderr)
    return result.stdout


@pytest.mark.parametrize("line, shown", TRANSCRIPTS, ids=[line for line, _ in TRANSCRIPTS])
def test_the_readme(project, line, shown):
    """Three dots stand for any text, and alone on a line for any lines."""
    pattern = "".join(
        r"(?:.*\n)+" if part == "..." else ".+".join(map(re.escape, part.split("..."))) + "\n"
        for part in shown.splitlines()
    )
    assert re.fullmatch(pattern, shell(line, project))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_in_help(project, name):
    examples = run(name, "--help").stdout.split("Examples:\n")[1].splitlines()
    assert examples and examples[0].strip() in run("--help").stdout
    for line in examples:
        shell(line, project)


def test_the_demo():
    result = subprocess.run(
        ["sh", "examples/demo/run", KNOTARY], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert "PASS" in result.stdout and "zero-at-right-end" in result.stdout


def test_links_lead_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("proofs/*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\((?!https?:|#)([\w./-]+)[)#]", page.read_text())
    ]
    assert (
        links
        and [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
    )
    assert all(f"docs/{page.name}" in README for page in ROOT.glob("docs/*.md"))


def test_completion(tmp_path):
    run("help", "completion", "--output", tmp_path / "complete.bash")

    def completed(line):
        words = shlex.split(line)
        script = (
            f"source complete.bash; COMP_WORDS=({shlex.join(words)}); COMP_CWORD={len(words) - 1}; "
            '_knotary; echo "${COMPREPLY[*]}"'
        )
        return subprocess.run(
            ["bash", "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout.split()

    assert completed("knotary ch") == ["check"]
    assert completed("knotary eval x --ar") == ["--arith"]
    assert completed("knotary eval --scheme de") == ["de-boor", "de-boor-tau", "de-boor-fma"]
    assert completed("knotary eval --arith m") == ["mpfr:"]


@pytest.mark.parametrize(
    "arguments, words",
    [
        ([], "Usage"),
        (["evl"], "did you mean eval"),
        (["eval"], "too few arguments"),
        (["eval", "a", "b"], "too many"),
        (["eval", "a", "--derivitive", "1"], "did you mean --derivative"),
        (["eval", "a", "--der", "1"], "no option --der"),
        (["eval", "a", "--at"], "--at needs a value"),
        (["eval", "a", "--tableau=1"], "takes no value"),
        (["eval", "a", "-x"], "no option -x"),
        (["audit", "python3", "-u", "adapter.py"], "put -- before"),
        (["eval", "a", "--grid", "1", "--grid", "2"], "twice"),
        (["eval", "missing.json", "--at", "0"], "missing.json"),
    ],
)
def test_bad_usage(arguments, words):
    assert words in refusal(*arguments)
