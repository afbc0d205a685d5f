"""Limits, exhausted memory, and output that cannot be written."""

import os
import resource
import subprocess

import pytest
from knotary_cli import KNOTARY, ROOT, SANITIZED, exact_values, refusal, run, write

LINE = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1]}
CUBIC = ROOT / "examples" / "cubic.json"


def capped(megabytes=400, seconds=20):
    """ASan reserves far more address space than any cap allows."""

    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        if not SANITIZED:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    return {"preexec_fn": apply}


@pytest.mark.parametrize(
    "limit, spline, options",
    [
        ("exponent", {**LINE, "points": [0, "1e999999999"]}, []),
        ("exponent", LINE, ["--at", "0x1p-99999999999"]),
        ("digits", {**LINE, "points": [0, "7" * 200000]}, []),
        ("digits", LINE, ["--round", 10**12]),
        ("degree", {**LINE, "degree": 10**9}, []),
        ("degree", LINE, ["--derivative", 10**12]),
        ("precision", LINE, ["--arith", "mpfr:99999999999"]),
        ("count", LINE, ["--grid", 10**15]),
        ("nesting", '{"degree": 1, "knots": ' + "[" * 100000, []),
        ("file-size", LINE, ["--limit", "file-size=20"]),
        (
            "work",
            {"degree": 40, "knots": [1.01**i for i in range(82)], "points": [1] * 41},
            ["--at", 1.5, "--outside", "extend", "--limit", "work=100000"],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_past_a_limit_comes_a_refusal(limit, spline, options):
    assert f"--limit {limit}=N" in refusal(
        "eval", "-", "--at", 0, *options, stdin=spline, **capped()
    )


def test_a_limit_can_be_raised():
    refusal("eval", "-", "--at", "1e-10001", stdin=LINE)
    shown = run(
        "eval", "-", "--at", "1e-10001", "--limit", "exponent=20000", "--round", 1, stdin=LINE
    ).stdout
    assert shown.split()[-1] == "1e-10001"
    high = {"degree": 600, "knots": [0] * 601 + [1] * 601, "points": list(range(601))}
    assert exact_values(high, [1], "--limit", "degree=600") == [[600]]


@pytest.mark.skipif(SANITIZED, reason="needs a cap on memory")
def test_exhausted_memory_is_no_abort():
    bulky = {"degree": 0, "knots": list(range(50001)), "points": ["1e9999"] * 50000}
    assert "out of memory" in refusal("eval", "-", "--at", 0, stdin=bulky, **capped(120))


def test_a_full_disk_and_a_closed_pipe_are_errors():
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "w") as full, open(writer, "w") as closed:
        for target, words in [(full, "No space left"), (closed, "Broken pipe")]:
            result = subprocess.run(
                [KNOTARY, "eval", CUBIC, "--at", "0"],
                stdout=target,
                stderr=subprocess.PIPE,
                text=True,
            )
            assert result.returncode == 2 and words in result.stderr


def test_an_output_file_is_whole_or_untouched(tmp_path):
    path = write(tmp_path, "values.csv", "before")

    def small_disk():
        # Clang's OpenMP needs a file of 1,024 bytes.
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    assert "values.csv" in refusal(
        "eval", CUBIC, "--grid", 500, "--output", path, preexec_fn=small_disk
    )
    assert "outside" in refusal("eval", CUBIC, "--at", "0,1,2", "--output", path)
    assert path.read_text() == "before" and os.listdir(tmp_path) == ["values.csv"]
    run("eval", CUBIC, "--at", 1, "--format", "csv", "--output", path)
    assert path.read_text() == "x,value0,value1\n1,6,1/2\n"
