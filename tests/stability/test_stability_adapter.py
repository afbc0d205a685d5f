"""An adapter is a scheme like any other; and whatever goes wrong with it is reported."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from knotary_cli import ROOT, refusal, run, run_json, write

CUBIC = ROOT / "examples" / "cubic.json"
PYTHON = sys.executable, "-S"
TEXTBOOK = "--", *PYTHON, ROOT / "examples" / "adapters" / "de_boor.py"
TRIAL = "--", *PYTHON, Path(__file__).with_name("trial_adapter.py")
ALONE = "--scheme", "adapter", "--threads", 1
LINE = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, "1/3"]}


def figures(row):
    return {key: value for key, value in row.items()
            if key.endswith(("_max", "_median", "_p99", "_at")) or key == "measured"}


@pytest.mark.parametrize("options", [
    "--degree 2,5 --search", "--degree 3 --basis", f"{CUBIC} --search", f"{CUBIC} --basis"])
def test_the_textbook_adapter_has_the_errors_of_the_scheme_that_it_spells(options):
    rows = run_json("stability", *options.split(), "--cases", 60, "--scheme", "de-boor-tau",
                    *TEXTBOOK)["results"]
    for scheme, adapter in zip(rows[::2], rows[1::2], strict=True):
        assert figures(adapter) == figures(scheme) and adapter["ulps_max"] > 0.5
        assert (adapter["scheme"], adapter["bound"], adapter["additions"]) == (
            "adapter", None, None)


@pytest.mark.parametrize("options", [
    "--degree 4 --derivative 2 --cases 40", f"{CUBIC} --basis --derivative 1 --cases 20",
    "--degree 2 --arith f32,bf16 --cases 20", f"{CUBIC} --exhaustive --range 0.5:0.50001",
    f"{CUBIC} --exhaustive --range 0.5:0.50001 --derivative 1"])
def test_true_values_are_within_half_an_ulp(options):
    report = run_json("stability", *options.split(), *ALONE, *TRIAL)
    for row in report["results"]:
        assert 0.3 < row["ulps_max"] <= 0.5 and row["measured"] == report["count"]


def test_an_error_that_is_put_in_comes_out_and_its_worst_case_replays():
    row, = run_json("stability", "--degree", 2, "--cases", 20, *ALONE, *TRIAL, "off")["results"]
    assert 2**12 - 1 < row["ulps_median"] <= row["ulps_max"] < 2**13 + 1
    worst = row["worst"]["ulps"]
    again = subprocess.run(worst["replay"], shell=True, capture_output=True, check=True).stdout
    true = run_json("eval", "-", "--at", worst["at"], "--round", "f64", stdin=worst["spline"])
    assert worst["request"]["at"] == [float.fromhex(worst["at"])]
    assert float(again) == float(true["values"][0]["value"][0]) * (1 + 2**-40)


def test_a_periodic_curve_goes_as_a_plain_one_and_either_limit_at_a_jump_is_fair():
    zigzag = {"degree": 1, "knots": [0, 1, 2], "points": [1, 3], "periodic": True}
    row, = run_json("stability", "-", "--derivative", 1, "--cases", 400, *ALONE, *TRIAL,
                    stdin=zigzag)["results"]
    assert row["ulps_max"] == 0 and 0 < row["skipped"] < 20


def test_the_rounding_of_shifted_knots_is_pointed_out():
    """0.1 + 2.9 is a double, but 1 + 2.9 is not."""
    loop = {"degree": 2, "knots": [0.1, 1, 2.5, 3], "points": [1, 2, -3], "periodic": True}
    for spline, noted in (loop, True), (LINE, False):
        shown = run("stability", "-", "--cases", 2, *ALONE, *TRIAL, stdin=spline).stdout
        assert ("shifted by the period" in shown) == noted


def test_parameters_go_many_to_a_request(tmp_path):
    run("stability", "-", "--cases", 300, *ALONE, *TRIAL, stdin=LINE,
        env={**os.environ, "TRIAL_LOG": str(tmp_path / "log")})
    assert (tmp_path / "log").read_text().split() == ["256", "44"]


def test_a_skip_or_an_error_costs_only_its_own_parameter():
    def study(mode, *options):
        return "stability", "-", "--exhaustive", "--range", (
            f"{0.75 - 9 * 2**-24}:{0.75 + 4 * 2**-24}"), *options, *ALONE, *TRIAL, mode

    row, = run_json(*study("skip"), stdin=LINE)["results"]
    assert (row["measured"], row["failed"], row["skipped"]) == (10, 0, 4)
    row, = run_json(*study("error"), stdin=LINE)["results"]
    assert (row["measured"], row["failed"], row["skipped"]) == (10, 4, 0)
    assert row["worst"]["failure"]["request"]["at"] == [0.75 + 2**-24]
    part = run(*study("error", "--shard", "0/1"), stdin=LINE).stdout
    assert "refused this valid request: too <far>" in run("merge", "-", stdin=part).stdout


def test_an_adapter_without_one_value_is_not_measured():
    shown = run("stability", "--degree", 1, "--cases", 3, *ALONE, *TRIAL, "nan", status=3).stdout
    assert "NOT MEASURED" in shown and "NaN" in shown


def test_short_digits_get_a_note():
    options = "stability", "--degree", 1, "--cases", 9, *ALONE, *TRIAL
    assert "at most 6 digits" in run(*options, "short").stderr
    assert run(*options).stderr == ""


def test_a_crash_is_narrowed_to_one_parameter():
    message = refusal("stability", "-", "--range", "0.7:1", "--cases", 4, *ALONE, *TRIAL, "crash",
                      stdin=LINE)
    assert "KeyError: 'crash'" in message and "exited with status 1" in message
    at, = json.loads(message.splitlines()[0].split("request: ")[1])["at"]
    assert at > 0.75


@pytest.mark.parametrize("options, words", [
    ("--timeout 0.05 -- sleep 9", "It hangs"),
    ("-- cat", "is no number"),
    ("-- no-such-program", "cannot start 'no-such-program'"),
    (f"-- {TRIAL[-1]}", "name its interpreter"),
    ("--timeout 0 -- cat", "--timeout"),
    ("--arith mpfr:80 -- cat", "its requests hold doubles"),
    ("--scheme adapter", "none is given"),
    ("--label mine", "--label names an adapter"),
    (f"{ROOT}/examples/tension.json -- cat", "it needs polynomial pieces"),
    (f"{CUBIC} cat", "too many arguments"),
])
def test_refusals(options, words):
    assert words in refusal("stability", *options.split())


def test_dashes_may_still_just_end_the_options(tmp_path):
    path = write(tmp_path, "line.json", LINE)
    expected = run("stability", "--cases", 3, path).stdout
    assert run("stability", "--cases", 3, "--", path).stdout == expected
    path.chmod(0o755)
    assert run("stability", "--cases", 3, "--", path).stdout == expected


@pytest.mark.parametrize("options", [
    ["--multiple-root", "--degree", 3, "--cases", 50, "--search"], [CUBIC, "--cases", 600]])
def test_threads_and_shards_change_no_byte(options):
    def study(*more):
        return run("stability", *options, "--scheme", "de-boor", *more, *TEXTBOOK).stdout

    single = study("--threads", 1, "--format", "json")
    assert study("--threads", 2, "--format", "json") == single
    parts = "".join(study("--shard", f"{k}/2", "--threads", 1) for k in (1, 0))
    assert run("merge", "-", "--format", "json", stdin=parts).stdout == single


def test_shards_of_different_adapters_do_not_merge(tmp_path):
    def shard(number, *words, mode="", status=0):
        return run("stability", "--degree", 1, "--cases", 20, "--scheme", "de-boor", "--shard",
                   f"{number}/2", *words, env={**os.environ, "TRIAL_MODE": mode}, status=status)

    first = shard(0, *TRIAL).stdout
    for other, words in [(shard(1, *TEXTBOOK), "the adapter is another: "),
                         (shard(1), "not given here"),
                         (shard(1, *TRIAL, mode="off"), "gave other answers")]:
        assert words in refusal("merge", "-", stdin=first + other.stdout)
    write(tmp_path, "shard-0-of-2.json", first)
    assert "finished already" in shard(0, "--shard-dir", tmp_path, *TRIAL).stderr
    assert "another run" in shard(0, "--shard-dir", tmp_path, *TRIAL, mode="off", status=2).stderr
