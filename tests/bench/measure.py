"""Timing and reporting for the benchmarks. Every figure is a ratio of two measured in one run."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from knotary_cli import KNOTARY

PROGRAMS = Path(KNOTARY).parent / "bench"


@contextmanager
def scratch():
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def call_seconds(function, repeats=3):
    """The least processor time of a Python call."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times)


def command_seconds(command, repeats=3, wall=False):
    """The least processor time, or elapsed time, of a command that must succeed."""
    def clock():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter() if wall else usage.ru_utime + usage.ru_stime

    times = []
    for _ in range(repeats):
        start = clock()
        subprocess.run(list(map(str, command)), check=True, stdin=subprocess.DEVNULL,
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(clock() - start)
    return min(times)


def in_turn(first, second, rounds=5):
    """Calls two timings in turn, and returns the pair of median ratio. On a shared machine the
    least of each would favour the shorter one, which more often falls wholly in a quiet moment."""
    pairs = sorted(((first(), second()) for _ in range(rounds)), key=lambda pair: pair[0] / pair[1])
    return pairs[rounds // 2]


def commands_in_turn(first, second, rounds=5, wall=False):
    return in_turn(lambda: command_seconds(first, 1, wall),
                   lambda: command_seconds(second, 1, wall), rounds)


def command_megabytes(command):
    """Peak resident memory. GNU time starts the command, lest it inherit Python's peak."""
    result = subprocess.run(["time", "-f", "%M", *map(str, command)], check=True, text=True,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(result.stderr.split()[-1]) / 1024


def program_figures(name, *arguments):
    """Runs tests/bench/NAME.c, which prints a line "label number" for each figure."""
    output = subprocess.run([PROGRAMS / name, *map(str, arguments)], check=True, text=True,
                            stdout=subprocess.PIPE).stdout
    return {label: float(value) for label, value in map(str.split, output.splitlines())}


def heading(title):
    print(f"{os.linesep}{title}", flush=True)


def show(label, ratio, detail="", at_least=None, at_most=None):
    """One line: the ratio, its target if it has one, and the measurements behind it."""
    verdict = ""
    if at_least is not None:
        verdict = f"{'meets' if ratio >= at_least else 'MISSES'} >= {at_least}"
    elif at_most is not None:
        verdict = f"{'meets' if ratio <= at_most else 'MISSES'} <= {at_most}"
    sys.stdout.write(f"  {label:<58}{ratio:>9.2f}  {verdict:<15}{detail}\n")
    sys.stdout.flush()
