"""`merge` on the shards of `audit` and of `vectors`."""

import json

import pytest

from knotary_cli import refusal, run, run_json, write
from test_audit import SOUND, unruly


def shards_of(folder, *arguments, count=3, status=0):
    return [write(folder, f"{k}.json", run(arguments[0], "--format", "json", "--shard",
                                           f"{k}/{count}", *arguments[1:], status=status).stdout)
            for k in range(count)]


@pytest.mark.parametrize("arguments", [("audit", "--cases", 20, *SOUND), ("vectors", "--cases", 9)])
def test_merged_shards_are_the_whole_run(tmp_path, arguments):
    a, b, c = shards_of(tmp_path, *arguments)
    whole = run(*arguments).stdout
    assert run("merge", c, a, b).stdout == whole
    assert run("merge", "-", stdin=a.read_text() + c.read_text() + b.read_text()).stdout == whole
    assert "shard 1 of 3 is missing" in refusal("merge", a, c)
    assert "twice" in refusal("merge", a, b, c, b)
    b.write_text(b.read_text().replace('"seed": "1"', '"seed": "2"'))
    assert "1.json" in refusal("merge", a, b, c)


@pytest.mark.parametrize("mode, cause", [("short", "printed-digits"), ("signal", "crash")])
def test_merged_failures_are_grouped_and_replay(tmp_path, mode, cause):
    shards = shards_of(tmp_path, "audit", "--family", "ends", "--cases", 2, "--no-shrink",
                       *unruly(mode), count=2, status=1)
    merged = run_json("merge", *shards, status=1)
    parts = [json.loads(path.read_text())["failures"][0] for path in shards]
    [failure] = merged["failures"]
    assert (failure["cause"], failure["count"]) == (cause, sum(part["count"] for part in parts))
    assert any(failure == part | {"count": failure["count"]} for part in parts)
