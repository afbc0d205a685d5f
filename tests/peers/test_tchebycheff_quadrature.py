"""Definition 1 by mpmath's quadrature, for weights with no elementary integral."""

import mpmath as mp
import pytest
from knotary_cli import run_csv


def quadratic_basis(weight, knots, x):
    """With w_1 = w_2 = 1. Exchanging the two integrals leaves one quadrature for each span."""
    def hat_integral(i, end):
        def ramp(j):
            a, b = knots[j], knots[j + 1]
            if end <= a:
                return 0
            return mp.quad(lambda s: weight(s) * (end - s), [a, min(b, end)]) / mp.quad(
                weight, [a, b])
        return ramp(i) - ramp(i + 1)

    climbs = [hat_integral(i, x) / hat_integral(i, knots[-1]) for i in range(4)]
    return [a - b for a, b in zip(climbs, climbs[1:])]


@pytest.mark.parametrize("written, weight", [
    ("exp(-x^2)", lambda x: mp.exp(-x * x)), ("sin(x)/x", mp.sinc),
    ("sqrt(1+x^3)*atan(x)", lambda x: mp.sqrt(1 + x**3) * mp.atan(x)),
    ("exp(x)*x^(1/3)", lambda x: mp.exp(x) * mp.cbrt(x))])
def test_100_digits(written, weight):
    knots = ["0", "0.5", "1", "1.75", "2", "3"]
    rows = run_csv("basis", "-", "--at", "1.3", "--round", 100,
                   stdin={"weight_functions": [written, 1, 1], "knots": knots})
    with mp.workdps(120):
        expected = quadratic_basis(weight, list(map(mp.mpf, knots)), mp.mpf("1.3"))
        assert [row[2] for row in rows] == [mp.nstr(v, 100, strip_zeros=False) for v in expected]
