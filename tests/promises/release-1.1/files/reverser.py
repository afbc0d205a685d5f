"""An adapter as written for release 1.1. It reverses the points, and forgets the knots."""

import json
import sys

for line in sys.stdin:
    case = json.loads(line)
    assert set(case) <= {"operation", "degree", "knots", "points", "weights"}, set(case)
    assert case.pop("operation") == "reverse"
    case["points"].reverse()
    print("skip" if "weights" in case else json.dumps(case), flush=True)
