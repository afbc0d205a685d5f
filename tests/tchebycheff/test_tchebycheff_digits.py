"""Weight functions with irrational integrals, against closed forms in Python's decimals."""

import json
from decimal import Decimal as D, localcontext
from fractions import Fraction as F

import pytest
from knotary_cli import ROOT, exact_values, refusal, run, run_csv, run_json, write

BEZIER = [0, 0, 0, 1, 1, 1]


@pytest.fixture(autouse=True)
def many_digits():
    with localcontext() as context:
        context.prec = 250
        yield


def rounded(x, digits):
    with localcontext() as context:
        context.prec = digits
        return +x


def cosh(x):
    return (x.exp() + (-x).exp()) / 2


def sinh(x):
    return (x.exp() - (-x).exp()) / 2


def cos(x):
    term = total = D(1)
    for k in range(2, 300, 2):
        term *= -x * x / (k * (k - 1))
        total += term
    return total


def basis(functions, knots, x, *options):
    spline = {"weight_functions": functions, "knots": knots}
    return [row[2] for row in run_csv("basis", "-", "--at", x, *options, stdin=spline)]


def assert_digits(got, expected, digits):
    assert [D(cell) for cell in got] == [rounded(value, digits) for value in expected]


def named(space, degree, parameter):
    key = "tension" if space == "hyperbolic" else "frequency"
    return {"space": space, "degree": degree, key: parameter}


@pytest.mark.parametrize("functions, f", [
    (["exp(-2*x)", "exp(x)", 1], cosh), (["sech(x)^2", "cosh(x)", 1], cosh),
    (named("hyperbolic", 2, 1), cosh), (named("hyperbolic", 2, "pi/pi"), cosh),
    ({"space": "exponential", "rates": [1, 0, -1]}, cosh),
    (["1/cos(x)^2", "cos(x)", 1], cos), (["1+tan(x)^2", "cos(x)", 1], cos),
    (named("trigonometric", 2, 1), cos)])
def test_hyperbolic_and_trigonometric_to_100_digits(functions, f):
    first, last = ((f(x) - 1) / (f(D(1)) - 1) for x in (D("0.7"), D("0.3")))
    assert_digits(basis(functions, BEZIER, "0.3", "--round", 100),
                  [first, 1 - first - last, last], 100)


@pytest.mark.parametrize("weight, mirror", [("x^(-1/2)", False), ("pi/sqrt(2*x)", False),
                                            ("(1-x)^(-1/2)", True), ("e/sqrt(1-x)", True)])
def test_the_singular_example_to_100_digits(weight, mirror):
    # The integrals of x^(-1/2) times (1-x)^2, 2x(1-x) and x^2, each brought to 1 at 1.
    x = D("0.3")
    climbs = [1, x.sqrt() * (15 - 10 * x + 3 * x * x) / 8, x.sqrt() * x * (5 - 3 * x) / 2,
              x.sqrt() * x * x, 0]
    got = basis([1, 1, weight, 1], [0] * 4 + [1] * 4, 1 - x if mirror else x, "--round", 100)
    assert_digits(got[::-1] if mirror else got, [a - b for a, b in zip(climbs, climbs[1:])], 100)


@pytest.mark.parametrize("weight, integral", [
    ("1/(1+x)", lambda x: (1 + x).ln()), ("log(2+x)", lambda x: (2 + x) * ((2 + x).ln() - 1)),
    ("exp(sqrt(x))/sqrt(x)", lambda x: x.sqrt().exp()), ("2^x", lambda x: 2**x),
    ("x/sqrt(1-x^2)", lambda x: (1 - x * x).sqrt()), ("tanh(x)", lambda x: cosh(x).ln()),
    ("x*exp(-x^2)", lambda x: (-x * x).exp()), ("x^2*exp(x)", lambda x: (x*x - 2*x + 2) * x.exp()),
    ("abs(x-1/2)^(-1/2)", lambda x: abs(x - D("0.5")).sqrt().copy_sign(x - D("0.5"))),
    ("x^0.123456789", lambda x: x**D("1.123456789")), ("x^(-2/3)+1", lambda x: 3*x**(D(1)/3) + x),
    ("(x*cosh(x)-sinh(x))/x^2", lambda x: sinh(x) / x if x else D(1))])
def test_integrals_of_one_weight(weight, integral):
    for x in (D("0.001"), D("0.9")):
        climb = (integral(x) - integral(D(0))) / (integral(D(1)) - integral(D(0)))
        assert_digits(basis([weight, 1], [0, 0, 1, 1], x, "--round", 60), [1 - climb, climb], 60)


@pytest.mark.parametrize("tension", ["1e-8", "1e-4", "0.1", "1", "30", "710", "1000"])
def test_tension_gives_true_digits(tension):
    rho, x = D(tension), D("0.25")
    last, first = ((sinh(rho * t) - rho * t) / (2 * rho * (cosh(rho) - 1)) for t in (x, 1 - x))
    for functions in (named("hyperbolic", 3, tension),
                      [f"exp(-2*{tension}*x)", f"exp({tension}*x)", 1, 1]):
        got = basis(functions, list(range(100, 108)), 103 + x, "--round", 50)
        assert_digits([got[0], got[3]], [first, last], 50)


def test_steep_quotients():
    last = (cosh(D(30)) - 1) / (cosh(D(60)) - 1)
    assert_digits(basis(["1/cosh(60*x)^2", "cosh(60*x)", 1], BEZIER, "1/2"),
                  [last, 1 - 2 * last, last], 30)


@pytest.mark.parametrize("functions", [
    named("hyperbolic", 3, 2), named("trigonometric", 3, 2), [1, 1, "(x-1000)^(-1/2)", 1],
    ["exp(-(x-1000)^2)", "2+sin(x)", "1/x", "sqrt(x)"]])
def test_floats_and_balls_come_near_the_truth(functions):
    knots = [1000] * 4 + [1000.5, 1001.25] + [1002] * 4
    for order in (0, 2):
        options = ["1000.75", "--derivative", order]
        truth = [F(cell) for cell in basis(functions, knots, *options, "--round", 80)]
        size = max(map(abs, truth))
        for arith, tolerance in (("f32", 1e-4), ("f64", 1e-12), ("mpfr:200", 1e-55)):
            got = basis(functions, knots, *options, "--arith", arith)
            assert max(abs(F(cell) - true) for cell, true in zip(got, truth)) < tolerance * size
        for bits in (30, 64, 150):
            for cell, true in zip(basis(functions, knots, *options, "--arith", f"ball:{bits}"),
                                  truth):
                middle, radius = (F(part.strip() or 0) for part in cell.strip("[]").split("+/-"))
                assert abs(middle - true) <= radius < size * F(2)**(22 - bits)


def test_repeated_and_missing_rates():
    e, x = D(1).exp(), D("0.5")
    assert_digits(basis({"space": "exponential", "rates": [1, 1]}, [0, 0, 1, 1], x),
                  [(1 - x) * x.exp(), x * x.exp()], 30)
    assert_digits(basis({"space": "exponential", "rates": [1, 0, 1]}, BEZIER, x)[2:],
                  [(x - 1) * e**x + 1], 30)


def test_a_periodic_trigonometric_spline_is_a_circle():
    rows = run_csv("eval", ROOT / "examples/round.json", "--grid", 13, "--round", 50)
    assert all(abs(D(x)**2 + D(y)**2 - 1) < D("1e-49") for _, x, y in rows)
    assert [D(cell) for cell in rows[1][1:]] == [D("0.5"), rounded(-D(3).sqrt() / 2, 50)]
    assert [F(cell) for cell in rows[3][1:]] == [1, 0]


def test_exact_where_the_value_is_rational_and_advice_where_not():
    singular = [1, 1, "x^(-1/2)", 1], [0] * 4 + [1] * 4
    assert basis(*singular, "1/9", "--arith", "exact")[3] == "1/243"
    assert basis(named("hyperbolic", 2, 3), BEZIER, 1, "--arith", "exact") == ["0", "0", "1"]
    message = refusal("basis", "-", "--at", "1/3", "--arith", "exact",
                      stdin={"weight_functions": singular[0], "knots": singular[1]})
    assert "not rational" in message and "--round" in message


def test_zeros_and_ties_that_structure_decides():
    line = {"weight_functions": named("hyperbolic", 3, 2), "knots": list(range(-5, 6)),
            "points": [[i, "0.15", abs(i)] for i in range(-3, 4)]}
    assert exact_values(line, [0], "--round", 1)[0][:2] == [0, F("0.2")]
    assert exact_values(line, [0], "--derivative", 1)[0][1:] == [0, 0]
    assert exact_values(line, ["0.3"], "--derivative", 2)[0][:2] == [0, 0]
    bell = {"weight_functions": ["exp(-x^2)", "cosh(x)", 1], "knots": [-1, -1, -1, 1, 1, 1],
            "points": [-1, 0, 1]}
    assert exact_values(bell, [0], "--arith", "exact") == [[0]]
    for change in ({"knots": [-1, -1, -1, 2, 2, 2]}, {"points": [-1, "1e-60", 1]},
                   {"weight_functions": ["exp(-x^2)", "exp(x/1e60)", 1]}):
        assert exact_values({**bell, **change}, [0]) != [[0]]


def test_a_zero_that_nothing_proves_is_undecided():
    # The weight is 1, but does not look it.
    spline = {"weight_functions": ["exp(log(2+x))-1-x", 1], "knots": [0, 0, 1, 1],
              "points": [-1, 2]}
    options = ["eval", "-", "--at", "1/3", "--limit", "precision=4000"]
    assert "cannot decide" in refusal(*options, "--round", 10, stdin=spline, status=3)
    assert "+/-" in run_csv(*options, stdin=spline)[0][1]
    assert float(run_csv(*options, "--round", "f32", stdin=spline)[0][1]) == 0


@pytest.mark.parametrize("weight", ["sin(x)^2", "1+cos(x)", "x-sin(x)", "(x^2-2)^2*exp(x)",
                                    "sqrt(x*(4-x))", "1e-80+(x-1/3)^2", "(1-cos(x))/x^2"])
def test_isolated_zeros_are_allowed(weight):
    assert 0 < float(F(basis([weight, 1], [0, 0, 4, 4], 1)[1])) < 1


@pytest.mark.parametrize("weight, words", [
    ("sin(x)", "changes sign near x = 3.14159265"), ("1/3-x", "negative just after x = 1/3"),
    ("(x-1)^2-1e-20", "x = 0.9999999999"), ("-1", "negative just after x = 0"),
    ("1-1.000001*exp(-(1000*x-2001)^2)", "changes sign near x = 2.000999"),
    ("0.999+cos(x)", "changes sign near x = 3.09"), ("x-x", "is 0 from x = 0 to 4"),
    ("1/x", "diverges at x = 0"), ("x^(-1/2)*x^(-1/2)", "diverges at x = 0"),
    ("exp(x)/(x-3/7)^2", "diverges at x = 3/7"), ("1/cos(x)^2", "no bound near x = 1.5707963"),
    ("sqrt(1-x)", "not real just after x = 1")])
def test_a_weight_that_is_not_integral_positive_is_refused_with_the_place(weight, words):
    spline = {"weight_functions": [1, weight, 1], "knots": [0, 0, 0, 4, 4, 4]}
    message = refusal("basis", "-", "--at", 0, stdin=spline)
    assert "w_1" in message and words in message


@pytest.mark.parametrize("weight", ["sin(0*tan(x))", "sin(x)^2+cos(x)^2-1"])
def test_a_sign_that_cannot_be_proved_is_undecided(weight):
    assert "x = 0" in refusal("basis", "-", "--at", 0, status=3,
                              stdin={"weight_functions": [weight, 1, 1], "knots": BEZIER})


@pytest.mark.parametrize("functions, options, words", [
    (["x^(-1/2)", {"expr": 1, "jumps": [[0, 1]]}, 1], [], "diverges at a jump"),
    ([1, "x^(-1/2)", 1], ["--derivative", 1], "w_1 is infinite at x = 0"),
    (named("trigonometric", 2, "pi"), [], "shorter than pi/frequency = 1"),
    (named("hyperbolic", 2, "log(0)"), [], "must be a real number")])
def test_other_refusals(functions, options, words):
    assert words in refusal("basis", "-", "--at", 0, *options,
                            stdin={"weight_functions": functions, "knots": BEZIER})


@pytest.mark.parametrize("name", ["tension", "round"])
def test_insertion_keeps_the_curve_to_its_digits(name):
    spline = json.loads((ROOT / "examples" / f"{name}.json").read_text())
    at = ["0", "0.2", "1", "1.7", "2.9"]
    expected = exact_values(spline, at, "--round", 60)
    for options, tolerance in ((["--knot", "1/3,1,0"], 1e-28), (["--bezier", "--round", 50], 1e-48),
                               (["--subdivide", 2, "--arith", "f64"], 1e-11)):
        finer = json.loads(run("insert", "-", *options, stdin=spline).stdout, parse_float=str)
        for row, true in zip(exact_values(finer, at, "--arith", "mpfr:250"), expected):
            assert max(abs(a - b) for a, b in zip(row, true)) < tolerance


def test_check_tells_a_cancelled_closed_form_from_a_sound_one(tmp_path):
    from math import cosh, sinh
    spline = {"weight_functions": named("hyperbolic", 2, 2**-20), "knots": BEZIER,
              "points": [0, 0, 1]}
    forms = {0: lambda x: (sinh(x / 2**21) / sinh(2**-21))**2,
             1: lambda x: (cosh(x / 2**20) - 1) / (cosh(2**-20) - 1)}
    for status, form in forms.items():
        table = write(tmp_path, "table", "".join(f"{i / 9} {form(i / 9)}\n" for i in range(10)))
        assert run_json("check", "-", table, stdin=spline, status=status)["pass"] == (status == 0)


def test_too_many_knots_by_series_are_refused_with_advice():
    assert "insert fewer knots" in refusal("insert", ROOT / "examples/round.json",
                                           "--subdivide", 12)


def test_a_very_high_derivative_of_sines_is_refused_with_advice():
    assert "two orders less" in refusal("eval", ROOT / "examples/round.json", "--at", 0.5,
                                        "--derivative", 500)
