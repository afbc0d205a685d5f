"""`audit` as a process: adapters that misbehave, reports, and replays."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from knotary_cli import KNOTARY, ROOT, exact_values, refusal, run, run_json, write

PYTHON = [sys.executable, "-I", "-S"]
SOUND = ["--", *PYTHON, ROOT / "examples/adapters/de_boor.py"]
FEW = ["--family", "ends", "--cases", 6]
LINE = {"degree": 1, "knots": [0, 0, 1, 1], "points": [[2], [5]], "at": [0.25, 1], "derivative": 0}


def unruly(*arguments):
    return ["--", *PYTHON, ROOT / "tests/support/unruly_adapter.py", *arguments]


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_a_sound_adapter_passes_and_its_skips_are_counted():
    report = run_json("audit", "--cases", 34, "--surfaces", *SOUND)
    assert report["pass"] and report["failures"] == [] and report["count"] > 1500
    assert report["grade"] in ("componentwise", "normwise")
    outcomes = {row["family"]: row["outcome"] for row in report["families"]}
    assert (outcomes["jumps"], outcomes["rational"], outcomes["surfaces"]) == (
        "pass", "skipped", "skipped")


def test_requests_are_as_documented_and_follow_the_seed(tmp_path):
    def requests(*options):
        script = 'while read -r line; do echo "$line" >> "$0"; echo skip; done'
        log = write(tmp_path, "log", "")
        run("audit", "--cases", 31, *options, "--", "sh", "-c", script, log, status=1)
        return [json.loads(line) for line in log.read_text().splitlines()]

    first = requests()
    assert first == requests("--seed", 1) != requests("--seed", 2)
    for request in first:
        assert set(request) - {"weights"} == set(LINE)
        assert len(request["knots"]) == len(request["points"]) + request["degree"] + 1
    assert any(isinstance(r["degree"], list) for r in requests("--surfaces"))


@pytest.mark.parametrize("mode", ["chatty", "blank-lines"])
def test_noise_that_is_no_answer_does_no_harm(mode):
    assert run_json("audit", *FEW, *unruly(mode))["pass"]


@pytest.mark.parametrize("mode, cause, symptom, words", [
    ("signal", "crash", "crash", "signal 15"),
    ("exception", "crash", "crash", "status 1"),
    ("once", "crash", "crash", "line after line"),
    ("flood", "bad-reply", "flood", "floods"),
    ("flood-lines", "bad-reply", "flood", "floods"),
    ("rubbish", "bad-reply", "rubbish", "is no number"),
    ("one-more", "bad-reply", "rubbish", "should have"),
    ("two-lines", "bad-reply", "rubbish", "'ok"),
    ("buffered", "timeout", "not-flushed", "flush"),
    ("reads-all", "timeout", "not-flushed", "one line at a time"),
    ("no-line-end", "timeout", "not-flushed", "line end"),
    ("orphan", "timeout", "hang", "--timeout"),
])
def test_a_breakdown_is_named_and_leaves_no_process(tmp_path, mode, cause, symptom, words):
    pids = tmp_path / "pids"
    report = run_json("audit", "--family", "ends", "--cases", 12, "--no-shrink", "--timeout",
                      2 if cause == "timeout" else 20, *unruly(mode, pids), status=1)
    assert (report["pass"], report["grade"]) == (False, "wrong")
    assert any((f["cause"], f["symptom"]) == (cause, symptom) and words in f["detail"]
               for f in report["failures"]), report["failures"]
    assert not any(map(is_alive, pids.read_text().split()))


@pytest.mark.parametrize("mode, cause", [("signal", "crash"), ("hang", "timeout")])
def test_a_breakdown_is_shrunk(mode, cause):
    report = run_json("audit", *FEW, "--timeout", 3, "--time", 200, *unruly(mode), status=1)
    [failure] = report["failures"]
    case = failure["case"]
    assert failure["cause"] == cause and failure["reproduced"]
    assert (case["degree"], len(case["points"]), case["at"]) == (1, 2, case["knots"][-1:])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_an_interrupted_audit(tmp_path, number):
    pids = write(tmp_path, "pids", "")
    deadline = time.monotonic() + 30
    with subprocess.Popen([KNOTARY, "audit", *unruly("orphan", pids)],
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as audit:
        while len(pids.read_text().split()) < 2 and time.monotonic() < deadline:
            time.sleep(0.02)
        audit.send_signal(number)
    assert audit.returncode == -number
    while any(map(is_alive, pids.read_text().split())):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_the_adapter_does_not_inherit_ignored_signals():
    script = "grep SigIgn /proc/self/status >&2"
    report = run_json("audit", "--cases", 1, "--no-shrink", "--", "sh", "-c", script, status=1)
    ignored = int(report["failures"][0]["stderr"].split()[1], 16)
    assert ignored & (1 << signal.SIGPIPE - 1 | 1 << signal.SIGXFSZ - 1) == 0


def test_skipping_everything_does_not_pass(tmp_path):
    result = run("audit", "--junit", tmp_path / "j.xml", *FEW, *unruly("skip"), status=1)
    assert "skipped every case" in result.stdout
    assert ElementTree.parse(tmp_path / "j.xml").find(".//failure") is not None


def test_values_that_verify_nothing_are_not_counted():
    """Far from 0, the slope of a nearly constant line is lost in its points' rounding."""
    flat = LINE | {"points": [[1e16], [1e16 + 2]], "derivative": 1}
    adapter = ["--", "sed", "-u", "s/.*1e+16.*/0 0/; s/^{.*/2.75 5/"]
    report = run_json("audit", "--replay", "-", *adapter, stdin=flat, status=3)
    assert (report["pass"], report["count"], report["unverified"]) == (False, 0, 2)
    both = run_json("audit", "--replay", "-", *adapter, stdin=json.dumps([flat, LINE]))
    assert (both["count"], both["unverified"]) == (2, 2)


def test_the_naive_recursion_is_slow_and_not_hung():
    result = run("audit", "--family", "high-degree", "--cases", 12, "--timeout", 2, "--time", 4,
                 *unruly("naive"))
    assert "too slow" in result.stdout and "PASS" in result.stdout


def test_too_few_digits_are_named():
    report = run_json("audit", *FEW, *unruly("short"), status=1)
    assert [failure["cause"] for failure in report["failures"]] == ["printed-digits"]
    assert "\nNOT VERIFIED" in run("audit", *FEW, *unruly("short"), status=1).stdout


def test_disputed_inputs_are_reported_apart_and_spoil_no_later_case():
    options = ["--family", "plain,excess-multiplicity", "--cases", 16]
    report = run_json("audit", *options, *unruly("nan-on-excess"))
    assert report["failures"] == [] and report["apart"][0]["cause"] == "not-finite"
    strict = run_json("audit", *options, "--strict", *unruly("nan-on-excess"), status=1)
    assert strict["failures"][0]["cause"] == "not-finite"


def test_failures_are_saved_and_replayed(tmp_path):
    saved, whole = tmp_path / "saved.jsonl", tmp_path / "report.json"
    run("audit", *FEW, "--save", saved, "--format", "json", "-o", whole, *unruly("short"), status=1)
    [failure] = json.loads(whole.read_text())["failures"]
    assert json.loads(saved.read_text()) == failure["case"]
    [[exact]] = exact_values(failure["case"], failure["case"]["at"], "--inputs", "f64")
    assert float(failure["expected"]) == float(exact) != float(failure["got"])
    for path in saved, whole:
        again = run_json("audit", "--replay", path, *unruly("short"), status=1)
        assert again["failures"][0]["case"] == failure["case"]
        assert run_json("audit", "--replay", path, *SOUND)["count"] == 1


def test_junit_keeps_the_adapters_words_as_text(tmp_path):
    path = tmp_path / "junit.xml"
    result = run("audit", "--family", "plain,degree-zero,rational", "--cases", 24, "--no-shrink",
                 "--junit", path, *unruly("exception"), status=1)
    suite = ElementTree.parse(path).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["4", "2", "1"]
    assert suite.find("testcase[@name='narrowed']/failure") is not None
    assert "<no quadratics & such>" in suite.find("testcase[@name='plain']/failure").text
    assert "IndexError" in result.stdout
    assert "\x1b" not in run("audit", *FEW, "--no-shrink", *unruly("rubbish"), status=1).stdout


def test_junit_holds_only_characters_that_xml_allows(tmp_path):
    script = r"printf 'a\357\277\277b\357\277\276c\001d\355\240\200e' >&2"
    run("audit", "--cases", 1, "--no-shrink", "--junit", tmp_path / "j.xml", "--", "sh", "-c",
        script, "\uffff", status=1)
    assert re.search("a.b.c.d.+e", ElementTree.parse(tmp_path / "j.xml").find(".//failure").text)


def test_progress_shows_on_a_terminal_only():
    assert run("audit", *FEW, *SOUND).stderr == ""
    ours, theirs = pty.openpty()
    subprocess.run([KNOTARY, "audit", *map(str, FEW + SOUND)], stdout=subprocess.DEVNULL,
                   stderr=theirs, check=True)
    assert b"audit: 50%" in os.read(ours, 9999)
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("arguments, words", [
    (["--", "no-such-adapter"], "cannot start 'no-such-adapter'"),
    (["--", "python3 adapter.py"], "no shell"),
    (["--", ROOT / "examples/adapters/de_boor.py"], "interpreter"),
    ([], "name the adapter"),
    (["--family", "jump", *SOUND], "jumps"),
    (["--family", "ends,-ends", *SOUND], "no family"),
    (["--timeout", "0", *SOUND], "--timeout"),
    (["--inputs", "written", *SOUND], "f64 or f32"),
    (["--replay", "-", "--cases", 3, *SOUND], "--replay"),
    (["--cases", 1, "--junit", "/no/such/folder/j.xml", *SOUND], "/no/such/folder"),
])
def test_bad_usage_is_refused(arguments, words):
    assert words in refusal("audit", *arguments)


@pytest.mark.parametrize("change, words", [
    ({"at": [2]}, "outside the domain"),
    ({"at": []}, '"at"'),
    ({"knots": [0, 1, 1]}, "need 4 knots"),
    ({"knots": [0, 2, 1, 3]}, "knot"),
    ({"points": [[1], [1, 2]]}, "differ in dimension"),
    ({"points": [["1e400"], [1]]}, "overflows"),
    ({"weights": [1]}, "count of weights"),
    ({"periodic": True}, "periodic"),
    ({"derivative": -1}, "derivative"),
])
def test_a_bad_replay_file_is_refused_with_its_place(change, words):
    lines = f"{json.dumps(LINE)}\n# a comment [\n{json.dumps(LINE | change)}\n"
    message = refusal("audit", "--replay", "-", *SOUND, stdin=lines)
    assert words in message and "standard input" in message and "line 3" in message
