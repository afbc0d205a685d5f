"""Operations, checks, audits and the helpers for test suites."""

import json
import os
import re
import signal
import threading
from fractions import Fraction

import knotary
import knotary.testing
import numpy as np
import pytest
from hypothesis import given, settings
from knotary.testing import assert_sound
from knotary_cli import ROOT
from scipy.interpolate import BSpline

PARABOLA = knotary.Spline(2, [0, 0, 0, 1, 1, 1], [0, 0, 1])
CURVE = BSpline([0, 0, 0, 0, 0.3, 0.7, 1, 1, 1, 1], np.random.default_rng(4).normal(size=(6, 2)), 3)
X = np.linspace(0, 1, 50)


def scipy(request):
    if "weights" in request or request["derivative"] > request["degree"]:
        return None
    return BSpline(request["knots"], request["points"], request["degree"])(
        request["at"], request["derivative"]
    )


def test_operations_on_the_parabola():
    third = Fraction(1, 3)
    for same in (
        PARABOLA.insert(third, 2),
        PARABOLA.elevate(by=2),
        PARABOLA.bezier(),
        PARABOLA.elevate().lower(),
        PARABOLA.insert(0.5).remove(0.5),
        PARABOLA.restrict((0.25, 0.5)),
        PARABOLA.antiderivative().derive(),
        knotary.interpolate([0, 1, 3], [0, 1, 9], degree=2),
        knotary.least_squares([0, 0.25, 0.5, 1], [0, 1 / 16, 0.25, 1], 2, PARABOLA.knots),
    ):
        assert same.exact(third) == third**2
    assert PARABOLA.elevate(by=2).degree == 4 and len(PARABOLA.insert(third, 2).knots) == 8
    assert PARABOLA.reverse().exact(third) == Fraction(4, 9)
    assert PARABOLA.integrate() == 1 / 3 and PARABOLA.integrate((1, 0), exact=True) == -third
    assert PARABOLA.roots(0.5).tolist() == [np.sqrt(0.5)] and PARABOLA.extent().tolist() == [0, 1]
    arc = knotary.spline(ROOT / "examples" / "arc.json")
    assert arc.length() == np.pi / 2 and arc.nearest((3, 4)) == (0.5, 4)
    saddle = knotary.Spline((1, 1), [[0, 0, 1, 1]] * 2, [[0, 0], [0, 1]])
    assert saddle.slice("v", third).exact(third) == third**2
    for impossible in PARABOLA.lower, lambda: knotary.spline(CURVE).remove(0.3):
        with pytest.raises(knotary.UndefinedError, match=r"\w+ \w+"):
            impossible()


def test_a_split_is_the_same_curve_with_positive_weights():
    semicircle = knotary.spline(ROOT / "examples" / "semicircle.json")
    assert (semicircle.split().weights > 0).all() and knotary.compare(
        semicircle.split(), semicircle
    )
    with pytest.raises(knotary.UndefinedError, match="pole"):
        knotary.spline(ROOT / "examples" / "poles.json").split()
    with pytest.raises(AssertionError):
        knotary.testing.assert_same(PARABOLA, PARABOLA.reverse(), tolerance=0.9)


def test_a_failure_shows_the_row_the_cause_and_the_true_value():
    assert assert_sound(CURVE, X, CURVE(X))
    with pytest.raises(
        AssertionError, match=r"(?s)zero-at-right-end.*Line 50.*true value is 1\.000"
    ):
        assert_sound(PARABOLA, X, np.where(X < 1, X * X, 0))
    report = knotary.check(PARABOLA, X, np.where(X < 1, X * X, np.nan))
    assert (report.status, report.causes) == (1, ["not-finite"]) and "FAIL" in str(report)
    assert "<svg" in report._repr_html_()


def test_exact_parameters_are_checked_too():
    assert knotary.check(PARABOLA, ["1/3", Fraction(1, 7)], [1 / 9, 1 / 49], inputs="written")
    assert not knotary.check(PARABOLA, ["1/3", Fraction(1, 7)], [1 / 9, 1 / 48])


def test_floats_are_graded_as_floats():
    far = BSpline(CURVE.t + 1000, CURVE.c, 3)
    narrow = BSpline(far.t.astype("f4"), far.c.astype("f4"), 3)
    x = X + 1000
    for sound in far(x).astype("f4"), narrow(x.astype("f4")).astype("f4"):
        assert knotary.check(far, x, sound) and not knotary.check(far, x, sound.astype("f8"))
        assert not knotary.check(far, x, sound * np.float32(1.001))


@pytest.mark.parametrize(
    "x, y",
    [(X, CURVE(X).T), (X, CURVE(X)[1:]), (X, X), ([], np.empty((0, 2))), ([np.nan], [[0, 0]])],
)
def test_misshapen_results_never_pass(x, y):
    with pytest.raises(knotary.InvalidError):
        knotary.check(CURVE, x, y)


def test_results_of_operations():
    assert knotary.check_operation(CURVE, "derive", CURVE.derivative(), {"derivative": 1})
    assert not knotary.check_operation(CURVE, "derive", CURVE.derivative(2), {"derivative": 1})
    part = {"interval": (0.1, 0.8)}
    assert knotary.testing.assert_operation(CURVE, "integrate", CURVE.integrate(0.1, 0.8), part)
    assert not knotary.check_operation(CURVE, "integrate", CURVE.integrate(0.1, 0.81), part)


def test_an_exception_is_a_finding_and_can_be_known(tmp_path):
    def raises(request):
        return 1 / 0 if request["degree"] == 2 else scipy(request)

    assert knotary.audit(scipy, cases=60)
    report = knotary.audit(raises, cases=60, write_known=tmp_path / "known")
    assert report.causes == ["raised"] and "ZeroDivisionError" in report.text
    assert knotary.testing.assert_audit(raises, cases=60, seed=2, known=tmp_path / "known")


@pytest.fixture
def terminal():
    """A job in the background ignores SIGINT, and so would the test."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_stops_a_function_and_the_library(terminal):
    def interrupted(request):
        os.kill(os.getpid(), signal.SIGINT)
        threading.Event().wait(60)

    with pytest.raises(KeyboardInterrupt):
        knotary.audit(interrupted)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        knotary.stability(ROOT / "examples" / "cubic.json", exhaustive=True, threads=1)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_studies_and_papers():
    study = knotary.stability(degree=[2, 3], cases=20, scheme="de-boor")
    assert "<svg" in study.svg() and "de-boor" in json.dumps(study.data)
    assert knotary.papers("joy") and "joy" in json.dumps(knotary.papers("joy").data).lower()


def test_a_function_is_a_scheme_of_a_study():
    line = knotary.Spline(1, [0, 0, 1, 1], [0, 1])
    threads = set()

    def scaled(factor):
        def function(request):
            threads.add(threading.get_ident())
            return np.array(request["at"]) * factor
        return function

    def study(function, **options):
        return knotary.stability(line, function, scheme="adapter", cases=600, **options)

    exact = study(scaled(1), threads=3, label="mine")
    assert exact and exact.data["results"][0]["ulps_max"] == 0 and ">mine<" in exact.svg()
    assert threads == {threading.get_ident()}
    assert study(scaled(2)).data["results"][0]["componentwise_max"] == 2**53
    assert study(lambda request: None).status == 3
    assert "ZeroDivisionError" in study(lambda request: 1 / 0).text
    with pytest.raises(knotary.InvalidError, match="should have"):
        study(lambda request: [1, 2, 3])
    parts = "".join(study(scaled(k + 1), shard=f"{k}/2").text for k in range(2))
    with pytest.raises(knotary.InvalidError, match="other answers"):
        knotary.run("merge", "parts", inputs={"parts": parts.encode()})


UNEVEN = {"degree": [2, 1], "knots": [[0, 0, 0, 0.3, 1, 1, 1], [0, 0, 0.6, 1, 1]],
          "points": np.arange(24.0).reshape(4, 3, 2) ** 0.5, "weights": [[1, 2, 3]] * 4}


@pytest.mark.parametrize("thing, options", [
    (UNEVEN, {"basis": True}), (UNEVEN, {"derivative": (1, 1)}),
    (ROOT / "examples" / "poles.json", {"derivative": 2}),
    (None, {"mixed_signs": True, "basis": True, "degree": 2})])
def test_a_study_sends_surfaces_and_weights_whole(thing, options):
    def rounded(request):
        at, order = request.pop("at"), request.pop("derivative")
        return knotary.spline(request)(at, tuple(order) if isinstance(order, list) else order)

    row, = knotary.stability(thing, rounded, scheme="adapter", cases=40, **options).data["results"]
    assert row["measured"] >= 38 and 0.3 < row["ulps_max"] <= 0.5


def test_text_stays_text_in_a_notebook():
    report = knotary.audit(lambda request: float("<script>"), cases=2)
    assert "<script>" in report.text and "<script>" not in report._repr_html_()


@pytest.mark.parametrize("case", knotary.testing.cases(6, family=["plain", "ends"]))
def test_cases_as_parameters(case, request):
    assert re.search(r"\[(plain|ends)-\d+\]", request.node.name)
    assert case.assert_sound(scipy(case))
    with pytest.raises(AssertionError):
        case.assert_sound(scipy(case) + 0.5)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(knotary.testing.splines())
def test_the_strategy(drawn):
    curve, x = drawn
    y = curve.to_scipy()(x)
    assert knotary.check(curve, x, y) and not knotary.check(curve, x, y + 1e7)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    names = {}
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S)
    for block in blocks:
        exec(block, names)
    for name, test in names.items():
        if name.startswith("test_"):
            for mark in getattr(test, "pytestmark", []):
                if mark.name == "parametrize":
                    list(map(test, mark.args[1]))
                    break
            else:
                test()
    assert blocks


def test_rounded_answers_are_the_binary_numbers_and_not_their_short_decimals():
    sites = [0.3, 0.4, 0.7, 1.1, 1.2345678901234567e17]
    line = knotary.interpolate(sites, sites, degree=1)
    assert line.exact(sites).tolist() == list(map(Fraction, sites))
    third = float(np.float32(1 / 3))
    assert PARABOLA.integrate(round="f32") == third
    assert PARABOLA.integrate(exact=True, round="f64") == Fraction(1 / 3)
    assert PARABOLA.exact("1/3", round="f64") == Fraction(1 / 9)
    assert PARABOLA.antiderivative(round="f32").exact(1) == Fraction(third)
    assert PARABOLA.antiderivative(round=3).exact(1) == Fraction("0.333")


class Column:
    """What pandas' objects show of themselves."""

    def __init__(self, numbers):
        self.numbers = numbers

    def __array__(self, *_, **__):
        return self.numbers


def test_anything_like_an_array_will_do():
    assert knotary.interpolate(Column(X), Column(X))(X[3]) == X[3]
    single = CURVE(X).astype(np.float32)
    for results in Column(single), list(single), [list(row) for row in single]:
        assert knotary.check(CURVE, X, results).data["arith"] == "f32"
    assert knotary.check(CURVE, X, [*single[:-1], CURVE(1.0)]).data["arith"] == "f64"
    cubic = {"degree": 3, "knots": [0] * 4 + [1] * 4, "points": [0, 0, Fraction(1, 3), 1]}
    assert knotary.check_operation(PARABOLA, "elevate", cubic)


def test_the_allowances_for_two_periods_add():
    knots = 1e4 + np.array([0, 0.1, 0.3, 0.4])
    torus = knotary.Spline((2, 2), (knots, knots), 1 + np.eye(3), periodic=True)
    at = 1e4 + np.array([[0.05, 0.45], [0.85, 0.35]])
    assert knotary.check(torus, at, torus(at - 0.4))
    assert not knotary.check(torus, at, torus(at) * (1 + 1e-7))
    turned = json.loads(torus.reverse(along="u").to_json(round="f64"))
    assert knotary.check_operation(torus, "reverse", turned, {"along": "u"})
    turned["points"] = np.array(turned["points"]) * (1 + 1e-6)
    assert not knotary.check_operation(torus, "reverse", turned, {"along": "u"})
