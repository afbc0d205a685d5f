"""eval and basis, against the definition in fractions and against published values."""

import re
from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction
from math import comb, factorial

import definition
import pytest
from knotary_cli import exact_values, refusal, run, run_csv, run_json, write

POLYNOMIAL = ["cox-de-boor", "cox-de-boor-rho", "de-boor", "de-boor-tau", "divided-differences"]
CASCIOLA = ["casciola-4", "casciola-5", "casciola-6"]
POSITIVE = range(1, 9)
SIGNED = [0, -1, -4, 2, 3, 5, 7, 8]


def bezier(weights, points=None):
    count = len(weights)
    return {
        "degree": count - 1,
        "knots": [0] * count + [1] * count,
        "weights": weights,
        "points": points or list(range(count)),
    }


def defined(spline, places, order=(0, 0), side="right"):
    """The places that are no poles, as the command spells them, and the values there."""
    found = {}
    for at in places:
        try:
            found[":".join(map(str, at))] = definition.value(spline, at, order, side)
        except ZeroDivisionError:
            pass
    return list(found), list(found.values())


def curve_places(spline):
    return [(x,) for x in definition.parameters(spline["knots"], spline["degree"])]


def basis_at(spline, at, *options):
    return {
        int(i): Fraction(value)
        for _, i, value in run_csv("basis", "-", "--at", at, *options, stdin=spline)
    }


@pytest.mark.parametrize("seed", range(18))
def test_every_scheme_equals_the_definition(seed):
    spline = definition.random_spline(seed, [None, POSITIVE, SIGNED][seed % 3])
    order, side = seed % 4, ["right", "left"][seed // 9]
    at, expected = defined(spline, curve_places(spline), (order, 0), side)
    for scheme in [[], *(["--scheme", name] for name in POLYNOMIAL)]:
        # Five times over, so that the polynomial pieces are used too.
        assert (
            exact_values(spline, at * 5, "--derivative", order, "--side", side, *scheme)
            == expected * 5
        )


@pytest.mark.parametrize("seed", range(12))
def test_casciolas_schemes_equal_the_quotient(seed):
    spline = definition.random_spline(100 + seed, POSITIVE if seed % 4 else [5])
    at, expected = defined(spline, curve_places(spline))
    plain = definition.basis(spline["knots"], spline["degree"], Fraction(at[-1]))
    terms = [w * n for w, n in zip(spline["weights"], plain)]
    for scheme in CASCIOLA:
        assert exact_values(spline, at, "--scheme", scheme) == expected
        got = basis_at(spline, at[-1], "--scheme", scheme)
        assert [got.get(i, 0) for i in range(len(terms))] == [t / sum(terms) for t in terms]
        assert seed % 4 or all(plain[i] == value for i, value in got.items())


@pytest.mark.parametrize("seed", range(10))
def test_with_signs_casciolas_schemes_are_right_or_say_why_not(seed):
    spline = definition.random_spline(200 + seed, SIGNED, most_degree=3)
    at, expected = defined(spline, curve_places(spline))
    assert not at or exact_values(spline, at, "--scheme", "casciola-4") == expected
    for x, value in list(zip(at, expected))[-3:]:
        for scheme in CASCIOLA[1:]:
            result = run(
                "eval",
                "-",
                "--at",
                x,
                "--scheme",
                scheme,
                "--format",
                "csv",
                stdin=spline,
                status=None,
            )
            if result.returncode == 0:
                assert list(map(Fraction, result.stdout.split()[1].split(",")[1:])) == value
            else:
                assert re.search(r"breaks down at .*level \d", result.stderr)


@pytest.mark.parametrize(
    "weights, at, true_basis",
    [
        ([1, 0, 1], "0", "1 0 0"),
        ([1, 1, 0, 0], "1/2", "1/4 3/4 3/4 1/4"),
        ([1, "-1/2", 1], "1/3", "4/3 -2/3 1/3"),
    ],
)
def test_scheme_6_breaks_down_where_the_spline_is_defined(weights, at, true_basis):
    for scheme in ["cox-de-boor", "casciola-4"]:
        got = basis_at(bezier(weights), at, "--scheme", scheme)
        assert list(got.values()) == list(map(Fraction, true_basis.split()))
    message = refusal("basis", "-", "--at", at, "--scheme", "casciola-6", stdin=bezier(weights))
    assert "level 1" in message and "the spline is defined" in message


@pytest.mark.parametrize("scheme", POLYNOMIAL + CASCIOLA)
def test_no_scheme_returns_a_number_at_a_pole(scheme):
    for arith in ["exact", "f64", "f32", "mpfr:80", "ball:80"]:
        assert "pole at x = 1/2" in refusal(
            "eval",
            "-",
            "--at",
            "1/2",
            "--scheme",
            scheme,
            "--arith",
            arith,
            stdin=bezier([1, -1, 1]),
        )
    # The denominator is 2 - 2x, and rounding hides its zero.
    hidden = {
        "degree": 2,
        "knots": [0, 0, 0, 7, 7, 7],
        "weights": [2, -5, -12],
        "points": [1, 2, 3],
    }
    assert "pole" in refusal(
        "eval", "-", "--at", 1, "--scheme", scheme, "--arith", "f64", stdin=hidden
    )


@pytest.mark.parametrize("seed", range(12))
def test_surfaces_and_mixed_partials(seed):
    spline = definition.random_spline(
        300 + seed, [None, POSITIVE, SIGNED][seed % 3], surface=True, most_degree=3
    )
    us, vs = (definition.parameters(spline["knots"][a], spline["degree"][a]) for a in (0, 1))
    order = (seed % 2, seed // 4)
    at, expected = defined(spline, [(u, v) for u in us[-3:] for v in vs[-3:]], order)
    options = ["--derivative", f"{order[0]}:{order[1]}"]
    assert exact_values(spline, at, *options) == expected
    assert exact_values(spline, at, *options, "--scheme", POLYNOMIAL[seed % 5]) == expected


@pytest.mark.parametrize("seed", range(12))
def test_periodic_splines_wrap(seed):
    spline = definition.random_spline(400 + seed, [None, POSITIVE][seed % 2], periodic=True)
    knots = spline["knots"]
    places = [
        (x + turns * (knots[-1] - knots[0]),)
        for x in definition.parameters(knots, 0)
        for turns in (0, -2, 5)
    ]
    side = ["right", "left"][seed // 6]
    at, expected = defined(spline, places, (seed % 3, 0), side)
    assert exact_values(spline, at, "--derivative", seed % 3, "--side", side) == expected
    del spline["points"]
    spline.pop("weights", None)
    values = definition.periodic_basis(knots, spline["degree"], places[-1][0], 0, "right")
    got = basis_at(spline, places[-1][0])
    assert [got.get(i, 0) for i in range(len(values))] == values and list(got) == sorted(got)


def test_outside_the_domain():
    spline = definition.random_spline(7, POSITIVE)
    places = [(spline["knots"][0] - 2,), (spline["knots"][-1] + Fraction(1, 3),)]
    at, expected = defined(spline, places)
    assert exact_values(spline, at, "--outside", "extend") == expected
    assert "outside the domain" in refusal("eval", "-", "--at", at[0], stdin=spline)
    hat = {"degree": 1, "knots": [0, 1, 2, 3], "points": [4, 8]}
    assert exact_values(hat, [-1, 0, "1/4", "5/2", 3, 9], "--outside", "sum") == [
        [0],
        [0],
        [1],
        [4],
        [0],
        [0],
    ]
    assert basis_at(hat, "5/2", "--outside", "sum") == {1: Fraction(1, 2)}


def test_published_values():
    # Piegl and Tiller, The NURBS Book.
    book = {"degree": 2, "knots": [0, 0, 0, 1, 2, 3, 4, 4, 5, 5, 5]}
    for order, values in enumerate(["1/8 3/4 1/8", "-1/2 0 1/2", "1 -2 1"]):
        assert basis_at(book, "5/2", "--derivative", order) == dict(
            zip((2, 3, 4), map(Fraction, values.split()))
        )
    # The cardinal B-spline at the integers is an Eulerian number over n!.
    eulerian = sum((-1) ** j * comb(22, j) * (11 - j) ** 21 for j in range(11))
    assert eulerian == 14950368791471452636
    for scheme in POLYNOMIAL:
        got = basis_at({"degree": 21, "knots": list(range(45))}, 22, "--scheme", scheme)
        assert got[11] == Fraction(eulerian, factorial(21))


@pytest.mark.parametrize("seed", range(6))
def test_rounding_and_balls(seed):
    spline = definition.random_spline(500 + seed, [None, SIGNED][seed % 2])
    at, expected = defined(spline, curve_places(spline))
    true = [c for value in expected for c in value]

    def cells(*options):
        rows = run_csv("eval", "-", "--at", ",".join(at), *options, stdin=spline)
        return [cell for row in rows for cell in row[1:]]

    assert list(map(float, cells("--round", "f64"))) == list(map(float, true))
    for digits in (1, 17, 200):
        context = Context(prec=digits, rounding=ROUND_HALF_EVEN)
        assert list(map(Fraction, cells("--round", digits))) == [
            Fraction(context.divide(c.numerator, c.denominator)) for c in true
        ]
    for ball, c in zip(cells("--arith", "ball:70"), true):
        middle, radius = map(Fraction, re.fullmatch(r"\[(\S+) \+/- (\S+)\]", ball).groups())
        assert abs(middle - c) <= radius < 1e-12


def test_floating_schemes_do_the_operations_as_written():
    a, b, x = 0.1, 0.7, 0.3
    line = {"degree": 1, "knots": [a, a, b, b], "points": [1.1, 2.3]}
    tau = (x - a) / (b - a)
    for scheme, first in [("de-boor", (b - x) / (b - a)), ("de-boor-tau", 1 - tau)]:
        (row,) = run_csv("eval", "-", "--at", x, "--arith", "f64", "--scheme", scheme, stdin=line)
        assert float(row[1]) == first * 1.1 + tau * 2.3


def test_inputs_can_be_read_as_doubles():
    identity = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1]}
    assert exact_values(identity, ["0.1"]) == [[Fraction(1, 10)]]
    assert exact_values(identity, ["0.1"], "--inputs", "f64") == [[Fraction(0.1)]]
    assert exact_values(identity, ["0.1"], "--inputs", "f32") == [[Fraction(13421773, 2**27)]]
    assert exact_values(identity, ["1e-400"]) == [[Fraction(1, 10**400)]]
    assert run_json("eval", "-", "--at", 0, "--arith", "f32", stdin=identity)["inputs"] == "f32"


def test_a_ball_that_is_too_wide_is_undecided():
    near_pole = bezier([1, -1, 1])
    options = ["eval", "-", "--at", "0.5000001", "--arith"]
    assert "raise the precision" in refusal(*options, "ball:20", stdin=near_pole, status=3)
    assert "too wide" in refusal(*options, "ball:80", "--round", 30, stdin=near_pole, status=3)


def test_grids_and_files_of_parameters(tmp_path):
    line = {"degree": 1, "knots": [1, 1, 3, 3], "points": [0, 1]}
    assert run_csv("eval", "-", "--grid", 4, stdin=line) == [
        ["1", "0"],
        ["5/3", "1/3"],
        ["7/3", "2/3"],
        ["3", "1"],
    ]
    table = write(tmp_path, "at.csv", "x\n1.5\n5/2\n")
    assert run_csv("eval", "-", "--at-file", table, stdin=line) == [["3/2", "1/4"], ["5/2", "3/4"]]
    table = write(tmp_path, "at.csv", "x\n1.5\n4\n")
    assert "at.csv, line 3" in refusal("eval", "-", "--at-file", table, stdin=line)


def test_the_tableau_of_shainis_second_example():
    closed = {"degree": 3, "periodic": True, "knots": list(range(14)), "points": list(range(13))}
    options = ["eval", "-", "--at", "7.6", "--tableau", "--scheme", "de-boor-tau"]
    entries = run_json(*options, stdin=closed)["values"][0]["tableau"]
    ratios = {(e["level"], e["i"]): e["value"][0] for e in entries if e["name"] == "tau"}
    assert ratios == {
        (3, 9): "3/5",
        (2, 9): "3/10",
        (2, 8): "4/5",
        (1, 9): "1/5",
        (1, 8): "8/15",
        (1, 7): "13/15",
    }
    assert ["38/5", "x", "tau", "1", "7", "0", "13/15"] in run_csv(*options, stdin=closed)
    assert re.search(r"\n9 +1/5 +3/10 +3/5\n", run(*options, stdin=closed).stdout)


@pytest.mark.parametrize(
    "spline, options, words",
    [
        (
            {"degree": 1, "knots": [0, 2, 1, 3], "points": [1, 2]},
            [],
            "decreasing knots: knots[2] = 1",
        ),
        ({"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2, 3]}, [], "need 5 knots"),
        ({"degree": 1, "knots": [0, 0, 1, "1/0"], "points": [1, 2]}, [], "division by zero"),
        ({"degree": 1, "knots": [0, 0, 1, 1], "points": [1, "NaN"]}, [], "NaN"),
        ({"degree": 1, "knots": [0, 1, 1, 2], "points": [1, 2]}, [], "domain is empty"),
        ({"degree": 1, "knots": [0, 0, 1, 1]}, [], 'no "points"'),
        (bezier([1, 1]), ["--at", "nan"], "NaN"),
        (bezier([1, 1]), ["--at", "1/0"], "division by zero"),
        (bezier([1, 1]), ["--at", "1.0000000000000000000001"], "outside the domain [0, 1]"),
        (bezier([1, 1]), ["--at", "0:1"], "one parameter"),
        (bezier([1, 1]), ["--round", "f64", "--arith", "f64"], "one of them"),
        (bezier([1, 1]), ["--scheme", "deboor"], "did you mean de-boor"),
        (bezier([1, 1]), ["--scheme", "casciola-4", "--derivative", 1], "for derivatives use"),
        (bezier([1, 1], ["1e39", 0]), ["--arith", "f32"], "overflows"),
    ],
)
def test_bad_input_names_its_cause(spline, options, words):
    assert words in refusal("eval", "-", "--at", 0, *options, stdin=spline)


@pytest.mark.parametrize("count, words", [(1, "to 1 digit;"), (2, "to 2 digits;")])
def test_the_heading_counts_the_digits(count, words):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1]}
    assert words in run("eval", "-", "--at", "1/3", "--round", count, stdin=line).stdout
