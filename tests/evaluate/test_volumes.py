"""eval and basis on volumes, against the definition in fractions."""

import random
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import comb, prod

import definition
import pytest
from knotary_cli import refusal, run, run_csv, run_json

SCHEMES = ["cox-de-boor", "cox-de-boor-rho", "de-boor", "de-boor-tau", "divided-differences",
           "bister-prautzsch"]


def random_volume(rng, rational):
    degrees = [rng.randint(1, 3), rng.randint(0, 2), rng.randint(1, 2)]
    knots = [definition.random_knots(rng, p) for p in degrees]
    u, v, w = (range(len(t) - p - 1) for t, p in zip(knots, degrees))
    volume = {"degree": degrees, "knots": knots,
              "points": [[[[Fraction(rng.randint(-9, 9), 7)] for _ in w] for _ in v] for _ in u]}
    if rational:
        volume["weights"] = [[[rng.randint(1, 9) for _ in w] for _ in v] for _ in u]
    return volume, [rng.choice(definition.parameters(t, p)) for t, p in zip(knots, degrees)]


def terms(volume, at, order):
    """Each basis function's derivative, times its weight."""
    bases = map(definition.basis, volume["knots"], volume["degree"], at, order)
    return {(i, j, k): a * b * c * (volume["weights"][i][j][k] if "weights" in volume else 1)
            for (i, a), (j, b), (k, c) in product(*map(enumerate, bases))}


@pytest.mark.parametrize("seed", range(6))
def test_every_scheme_and_the_true_value_equal_the_definition(seed):
    rng = random.Random(seed)
    volume, at = random_volume(rng, rational=seed % 2)
    order = [(0, 0, 0), (1, 0, 2), (1, 1, 1)][seed // 2]

    @lru_cache(maxsize=None)
    def denominator(k):
        return sum(terms(volume, at, k).values())

    @lru_cache(maxsize=None)
    def value(n):
        points = volume["points"]
        rest = sum(t * points[i][j][k][0] for (i, j, k), t in terms(volume, at, n).items())
        for m in list(product(*(range(a + 1) for a in n)))[1:]:
            lower = tuple(a - b for a, b in zip(n, m))
            rest -= prod(map(comb, n, m)) * denominator(m) * value(lower)
        return rest / denominator((0, 0, 0))

    ask = ["eval", "-", "--at", ":".join(map(str, at)), "--derivative", ":".join(map(str, order))]
    for scheme in [[], *(["--scheme", name] for name in SCHEMES)]:
        assert Fraction(run_csv(*ask, *scheme, stdin=volume)[0][3]) == value(order)
    assert float(run_csv(*ask, "--round", "f64", stdin=volume)[0][3]) == float(value(order))


def test_the_basis_has_three_indices():
    volume, at = random_volume(random.Random(7), rational=True)
    ask = ["basis", "-", "--at", ":".join(map(str, at))]
    expected = terms(volume, at, (0, 0, 0))
    total = sum(expected.values())
    got = {tuple(map(int, row[3:6])): Fraction(row[6]) for row in run_csv(*ask, stdin=volume)}
    assert {key: got.get(key, 0) * total for key in expected} == expected
    report = run_json(*ask, stdin=volume)
    row = report["values"][0]
    assert list(zip(row["i"], row["j"], row["k"])) == sorted(got)
    assert (row["w"], report["derivative"]) == (str(at[2]), [0, 0, 0])
    assert "N along w" in run(*ask, "--tableau", stdin=volume).stdout


def test_what_a_volume_refuses():
    volume, at = random_volume(random.Random(8), rational=True)
    ask = ["eval", "-", "--at"]
    assert "U:V:W" in refusal(*ask, "0:0", stdin=volume)
    assert "U:V:W" in refusal(*ask, "0:0:0:0", stdin=volume)
    assert "along w" in refusal(*ask, f"{at[0]}:{at[1]}:99", stdin=volume)
    assert "for a volume use" in refusal(*ask, "0:0:0", "--scheme", "casciola-5", stdin=volume)
