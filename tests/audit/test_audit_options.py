"""`audit` with operations, other shapes, errors, coverage and known findings."""

import json
import re
import xml.etree.ElementTree as ElementTree

import pytest

from knotary_cli import ROOT, refusal, run, run_json, write
from test_audit import FEW, PYTHON
from test_audit_merge import shards_of

TWO = ["--operations", "reverse,extent", "--cases", 32]


def small(*faults):
    return ["--", *PYTHON, ROOT / "tests/audit/small_adapter.py", *faults]


def findings(report, key="failures"):
    return [(f["operation"], f["cause"], ", ".join(f["trigger"])) for f in report[key]]


@pytest.mark.parametrize("options, family, fault, trigger", [
    (["--periodic"], "other-periods", "ignores-periods", "in another period, from 2 spans"),
    (["--outside", "extend"], "outside", "clamps", "outside the domain"),
    (["--volumes"], "volumes", "volumes", "from 3 axes"),
])
def test_other_shapes_are_sent_when_asked_for(tmp_path, options, family, fault, trigger):
    assert family not in {c["family"] for c in run_json("vectors", "--cases", 40)["cases"]}
    assert family in {c["family"] for c in run_json("vectors", "--cases", 40, *options)["cases"]}
    few = [*options, "--family", family, "--cases", 4]
    assert run_json("audit", *few, *small())["pass"]
    saved = tmp_path / "saved"
    report = run_json("audit", *few, "--save", saved, *small(fault), status=1)
    assert [found[2] for found in findings(report)] == [trigger]
    run("audit", *options, "--replay", saved, *small(fault), status=1)
    run("audit", *options, "--replay", saved, *small())


def test_operations_are_graded_shrunk_and_replayed(tmp_path):
    sound = run_json("audit", *TWO, "--periodic", *small())
    assert {"family": "extent", "note": "loose-box"} in sound["notes"]
    saved = tmp_path / "saved"
    report = run_json("audit", *TWO, "--save", saved, *small("unmirrored", "box"), status=1)
    by_operation = {f["operation"]: f for f in report["failures"]}
    assert by_operation["extent"]["cause"] == "box-too-small"
    reversal = by_operation["reverse"]
    assert reversal["cause"] == "knots-not-mirrored" and len(reversal["case"]["points"]) <= 3
    request = write(tmp_path, "request.json", reversal["case"])
    run("check", request, write(tmp_path, "got.json", reversal["got"]), status=1)
    run("check", request, write(tmp_path, "expected.json", reversal["expected"]))
    assert run_json("audit", "--replay", saved, *small())["count"] == len(report["failures"])


@pytest.mark.parametrize("middle, status", [(5, 0), (1, 1)])
def test_an_error_is_right_only_where_there_is_no_answer(middle, status):
    request = {"operation": "remove", "degree": 1, "knots": [0, 0, 1, 2, 2], "knot": 1,
               "points": [0, middle, 2]}
    run("audit", "--replay", "-", "--", "sed", "-u", "s/.*/error/", stdin=request, status=status)


@pytest.mark.parametrize("tolerance, status", [("1e-3", 0), ("1e-5", 1)])
def test_a_refusal_within_the_knot_tolerance_is_a_skip(tolerance, status):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1]}
    requests = [line | {"operation": "insert", "knot": 1e-4}, line | {"at": [1]}]
    run("audit", "--replay", "-", "--knot-tolerance", tolerance, "--", "sed", "-u",
        "s/.*insert.*/error/; s/^{.*/1/", stdin=json.dumps(requests), status=status)


@pytest.mark.parametrize("tolerance, answer, status", [("1e-3", 5, 0), ("1e-6", 5, 1),
                                                       ("1e-3", 5.1, 1)])
def test_the_knot_tolerance_holds_in_every_period(tolerance, answer, status):
    loop = {"degree": 1, "knots": [0, 1, 2], "points": [5, 7], "periodic": True, "at": [0, 4.0001]}
    run("audit", "--replay", "-", "--knot-tolerance", tolerance, "--", "sed", "-u",
        f"s/.*/5 {answer}/", stdin=loop, status=status)


def test_a_malformed_reply_is_named():
    report = run_json("audit", *TWO, "--no-shrink", *small("cut-off"), status=1)
    [failure] = report["failures"]
    assert failure["cause"] == "bad-reply" and "It answered '{" in failure["detail"]


def test_vectors_of_every_operation_pass_their_own_check(tmp_path):
    cases = run_json("vectors", "--operations", "-evaluate", "--periodic", "--cases", 36)["cases"]
    assert len({case["operation"] for case in cases}) == 18
    for case in cases[18:]:
        answer = write(tmp_path, "answer.json", json.dumps(case["expected"]["rounded"]))
        run("check", "-", answer, stdin=case)


@pytest.mark.parametrize("arguments, status", [
    (("vectors", "--operations", "all", "--periodic", "--family", "-mixed", "--cases", 60), 0),
    (("audit", "--operations", "-evaluate", "--cases", 144, *small()), 0)])
def test_shards_of_operations_merge_into_the_whole(tmp_path, arguments, status):
    shards = shards_of(tmp_path, *arguments, count=2, status=status)
    assert run("merge", *shards).stdout == run(*arguments).stdout


def test_an_error_is_a_finding_and_hides_no_other():
    report = run_json("audit", *FEW, "--cases", 12, *small("raises-at-end", "quadratics"), status=1)
    assert sorted(findings(report)) == [("evaluate", "raised", "at the right end"),
                                        ("evaluate", "unexplained", "at degree 2")]
    assert "IndexError: <span>" in "".join(f.get("detail", "") for f in report["failures"])


def test_too_little_coverage_is_no_pass():
    result = run("audit", "--family", "plain", "--cases", 400, *small("rarely"), status=3)
    assert "NOT VERIFIED, for too little coverage" in result.stdout
    named = run("audit", "--operations", "reverse,length", "--cases", 8, *small(), status=3)
    assert "skips every case: length." in named.stdout


def test_what_is_accepted_is_learnt_for_every_operation():
    adapter = ["--", "sed", "-u", r's/.*"degree": \[\?3.*/error/; s/^{.*/skip/']
    report = run_json("audit", "--operations", "all", "--cases", 208, "--no-shrink", *adapter,
                      status=1)
    assert len(report["coverage"]) == 19
    for row in report["coverage"]:
        assert row["accepts"] in (["at degree 3"], ["up to degree 3"]), row


def test_known_findings_pass_and_are_skipped_in_junit(tmp_path):
    known, junit = tmp_path / "known.txt", tmp_path / "junit.xml"
    run("audit", *TWO, "--write-known", known, *small("unmirrored", "box"), status=1)
    lines = re.findall(r"^\w.*", known.read_text(), re.M)
    options = [*TWO, "--seed", 7, "--known", known]
    report = run_json("audit", *options, "--junit", junit, *small("unmirrored"))
    assert report["failures"] == [] and report["known"][0]["operation"] == "reverse"
    assert report["gone"] == [line for line in lines if line.startswith("extent")] != []
    suite = ElementTree.parse(junit).find("testsuite")
    assert suite.get("failures") == "0" and int(suite.get("tests")) == len(suite)
    assert suite.find("testcase[@classname='knotary.known']/skipped") is not None
    shards = shards_of(tmp_path, "audit", *options, *small("unmirrored"), count=2)
    merged = run_json("merge", *shards)
    assert findings(merged, "known") == findings(report, "known")
    assert merged["gone"] == report["gone"]


def test_a_known_crash_is_avoided_and_hides_no_other_fault(tmp_path):
    known = write(tmp_path, "known.txt", "evaluate  crash :at the\tright end # see the tracker\n")
    options = ["--family", "ends", "--cases", 24, "--known", known]
    report = run_json("audit", *options, *small("crashes-at-end"))
    assert report["broken"] == 3 and report["count"] > 1000
    report = run_json("audit", *options, *small("crashes-at-end", "quadratics"), status=1)
    assert findings(report) == [("evaluate", "unexplained", "at degree 2")]


def test_the_manual_has_every_condition():
    manual = (ROOT / "docs/auditing-in-ci.md").read_text()
    table = (ROOT / "src/audit/traits.c").read_text()
    words = re.findall(r'(FLAG|FRAME|SCALE|COUNT)\(\s*"([^"]+)"', table)
    assert len(words) > 40
    for form, condition in words:
        prefix = {"SCALE": "when ", "COUNT": "from "}.get(form, "")
        assert f"`{prefix}{condition.replace('#', 'N')}`" in manual


@pytest.mark.parametrize("line, words", [
    ("evaluate unexplained", "a colon"),
    ("evalute crash: always", "evaluate"),
    ("evaluate crush: always", "crash"),
    ("evaluate crash:", "is no condition"),
    ("evaluate crash: when ratonal", "when rational"),
    ("evaluate crash: from degree -1", "is no condition"),
])
def test_a_bad_known_finding_is_refused_with_its_place(tmp_path, line, words):
    message = refusal("audit", "--known", write(tmp_path, "known.txt", f"# a\n{line}\n"), *small())
    assert "known.txt: line 2" in message and words in message


@pytest.mark.parametrize("arguments, words", [
    (["--operations", "insrt"], "insert"),
    (["--outside", "sum"], "extend"),
    (["--profile", "daily"], "everyday"),
    (["--knot-tolerance", "-1"], "--knot-tolerance"),
    (["--write-known", "known.txt", "--no-shrink"], "shrinking"),
])
def test_bad_options_are_refused(arguments, words):
    assert words in refusal("audit", *arguments, *small())
