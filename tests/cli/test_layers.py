"""The source keeps to the layout that docs/architecture.md gives."""

import re

import pytest
from knotary_cli import ROOT

PAGE = (ROOT / "docs" / "architecture.md").read_text()
LAYERS = re.findall(r"^\| `(\w+)` \|", PAGE.split("## Folders")[1].split("\n## ")[0], re.M)
SOURCES = {path.relative_to(ROOT / "src"): path.read_text()
           for path in (ROOT / "src").rglob("*.[ch]")}


def test_the_page_lists_every_folder():
    assert sorted(LAYERS) == sorted(path.name for path in (ROOT / "src").iterdir() if path.is_dir())


def test_a_folder_uses_only_those_above_it():
    uses = [(str(path), used) for path, source in SOURCES.items()
            for used in re.findall(r'#include "(\w+)/', source)
            if LAYERS.index(used) > LAYERS.index(path.parts[0])]
    assert SOURCES and uses == []


def test_no_folder_holds_over_a_fifth():
    lines = {layer: sum(source.count("\n") for path, source in SOURCES.items()
                        if path.parts[0] == layer) for layer in LAYERS}
    assert 5 * max(lines.values()) <= sum(lines.values()), lines


@pytest.mark.parametrize("pattern, allowed", [
    (r"\blong double\b|_GNU_SOURCE", []),
    (r"\b(stdout|stderr|isatty|signal|exit)\b *[,(;)]", ["cli"]),
])
def test_the_library_is_portable_and_leaves_the_process_alone(pattern, allowed):
    code = {path: re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', "", source, flags=re.S)
            for path, source in SOURCES.items() if path.parts[0] not in allowed}
    assert [str(path) for path, source in code.items() if re.search(pattern, source)] == []
