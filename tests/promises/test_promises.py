"""The two promises: programs written against a release keep working, and its files open whole.

record.py made each release's folder with that release's own command.
"""

import json
import re
from pathlib import Path

import pytest
from installed import CC, output
from knotary_cli import KNOTARY, SANITIZED, run
from signatures import signatures

RELEASES = sorted(Path(__file__).parent.glob("release-*"))
ANSWERS = [(release, json.loads(line)) for release in RELEASES
           for line in (release / "answers.jsonl").read_text().splitlines()]
# Words for people may change, and so does the version.
PROSE = {"message", "summary", "comment", "description", "knotary", "replay", "version"}


def assert_kept(old, new, values, place="output"):
    """Keys may be added; none goes, or changes its type or, if `values`, its value."""
    if isinstance(old, dict):
        assert isinstance(new, dict) and set(old) <= set(new), place
        for key in old:
            assert_kept(old[key], new[key], values and key not in PROSE, f"{place}.{key}")
    elif isinstance(old, list):
        assert isinstance(new, list) and (len(old) == len(new) or not values), place
        for i, (first, second) in enumerate(zip(old if values else old[:1], new)):
            assert_kept(first, second, values, f"{place}[{i}]")
    elif values:
        assert old == new, place
    elif old is not None and new is not None:
        assert isinstance(old, str) == isinstance(new, str), place


@pytest.mark.parametrize("release, answer", ANSWERS, ids=[a["command"] for _, a in ANSWERS])
def test_an_answer_stays(release, answer):
    shown = run(*answer["command"].split(), status=answer["status"], cwd=release / "files").stdout
    old = answer["output"]
    assert_kept(old, shown if isinstance(old, str) else json.loads(shown), answer["values"])


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_option_stays(release):
    for name, *options in map(str.split, (release / "options.txt").read_text().splitlines()):
        assert set(options) <= set(re.findall(r"^  (--\S+)", run(name, "--help").stdout, re.M))


@pytest.mark.skipif(SANITIZED, reason="a sanitized library needs sanitized programs")
@pytest.mark.parametrize("headers", ["its own", "today's"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_program_stays(tmp_path, release, headers):
    """With the release's headers this is a program that was built then, and is only run now."""
    library = Path(KNOTARY).parent
    include = release / "include" if headers == "its own" else Path(__file__).parents[2] / "include"
    needed = re.findall(r"NEEDED.*\[lib(flint\S*?|arb|mpfr|gmp)\.so",
                        output("readelf", "-d", library / "libknotary.so.1"))
    output(*CC, "-Wall", "-Wextra", "-Werror", f"-I{include}", release / "program.c",
           library / "libknotary.so.1", *(f"-l{name}" for name in needed), "-lm",
           f"-Wl,-rpath,{library}", "-o", tmp_path / "program")
    assert output(tmp_path / "program", cwd=release / "files") == "kept\n"
    source = "".join((each / "program.c").read_text() for each in RELEASES)
    declared = "".join(path.read_text() for path in (release / "include" / "knotary").iterdir())
    assert [name for name in re.findall(r"KN_PUBLIC[^(]*?(kn_\w+)\(", declared)
            if f"{name}(" not in source] == []


@pytest.mark.skipif(SANITIZED, reason="a sanitized library needs sanitized programs")
@pytest.mark.parametrize("pinned", sorted(Path(__file__).parent.glob("release-*/python.txt")),
                         ids=lambda path: path.parent.name)
def test_pythons_names_stay(pinned):
    today = signatures()
    for name, *parameters in map(str.split, pinned.read_text().splitlines()):
        assert [each for each in today[name] if each in parameters] == parameters, name
