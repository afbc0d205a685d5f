"""An adapter for the values of curves that misbehaves as its argument says.

It appends its process number, and that of any child, to the file that a second argument names.
"""

import json
import os
import signal
import subprocess
import sys
import time

MODE = sys.argv[1]


def record(pid):
    if len(sys.argv) > 2:
        with open(sys.argv[2], "a") as pids:
            print(pid, file=pids)


def basis(i, p, t, x, last):
    """The defining recursion, which takes 2^p steps."""
    if p == 0:
        return float(i == last if x == t[last + 1] else t[i] <= x < t[i + 1])
    rising, falling = t[i + p] - t[i], t[i + p + 1] - t[i + 1]
    return ((rising and (x - t[i]) / rising * basis(i, p - 1, t, x, last))
            + (falling and (t[i + p + 1] - x) / falling * basis(i + 1, p - 1, t, x, last)))


def values(case):
    t, p, points = case["knots"], case["degree"], case["points"]
    last = max(i for i in range(len(points)) if t[i] < t[i + 1])
    for x in case["at"]:
        weights = [basis(i, p, t, x, last) for i in range(len(points))]
        yield from (sum(w * c for w, c in zip(weights, column)) for column in zip(*points))


def misbehave(case):
    at_right_end = case["knots"][len(case["points"])] in case["at"]
    if MODE == "signal" and at_right_end:
        os.kill(os.getpid(), signal.SIGTERM)
    if MODE == "exception" and case["degree"] == 2:
        raise IndexError("<no quadratics & such>")
    if MODE == "orphan" or (MODE == "hang" and at_right_end):
        if MODE == "orphan":
            record(subprocess.Popen(["sleep", "60"]).pid)
        time.sleep(60)
    while MODE in ("flood", "flood-lines"):
        sys.stdout.write("1 " * 999 + ("\n" if MODE == "flood-lines" else ""))
    if MODE == "chatty":
        sys.stderr.write("progress\n" * 20000)
    if MODE == "rubbish":
        print("<b>\x1b[2J", flush=True)


record(os.getpid())
spoilt = False
for line in sys.stdin.readlines() if MODE == "reads-all" else sys.stdin:
    case = json.loads(line)
    refused = case["derivative"] != 0 or "weights" in case or MODE == "skip"
    if refused or (case["degree"] > 5 and MODE != "naive"):
        print("skip", flush=True)
        continue
    misbehave(case)
    numbers = [("%g" if MODE == "short" else "%r") % value for value in values(case)]
    spoilt = spoilt or case["knots"][-1] == case["knots"][-case["degree"] - 2]
    if MODE == "nan-on-excess" and spoilt:
        numbers = ["nan"] * len(numbers)
    answer = " ".join(numbers + ["0"] * (MODE == "one-more"))
    ends = {"no-line-end": "", "two-lines": "\nok\n", "blank-lines": "\r\n\n"}
    print(answer + ends.get(MODE, "\n"), end="", flush=MODE != "buffered")
    if MODE == "once":
        break
