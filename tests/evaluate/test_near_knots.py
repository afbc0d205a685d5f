"""Parameters that differ from a knot only in the last bits of a pair of doubles."""

from fractions import Fraction

import pytest
from knotary_cli import run_csv


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("scale", [Fraction(1), Fraction(1, 2**40)])
def test_a_distance_that_rounds_to_0_is_not_0(sign, scale):
    """Each parameter is a tie between two doubles, or beside one, and the knot is across it."""
    tie, hair = 1 + Fraction(3, 2**53), Fraction(1, 2**106)
    for knot, x in [(tie - hair, tie), (tie - 2 * hair, tie), (tie, tie + 2 * hair)]:
        knot, x, end = (sign * scale * number for number in (knot, x, 2))
        line = {
            "degree": 1,
            "knots": [str(k) for k in sorted([knot, knot, end, end])],
            "points": [0, 1][::sign],
        }
        [(_, value)] = run_csv("eval", "-", f"--at={x}", "--round", "f64", stdin=line)
        assert float(value) == float((x - knot) / (end - knot))
