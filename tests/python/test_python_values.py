"""Arrays in, true values out. The arc is ((1 - x^2), 2x)/(1 + x^2), and the parabola x^2."""

import gc
import pickle
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import knotary
import numpy as np
import pytest
from knotary_cli import ROOT

ARC = knotary.Spline(2, [0, 0, 0, 1, 1, 1], [[1, 0], [1, 1], [0, 1]], [1, 1, 2])
PARABOLA = knotary.Spline(2, [0, 0, 0, 1, 1, 1], [0, 0, 1])
X = np.random.default_rng(1).random(24)


def arc(x):
    x = Fraction(x)
    return [(1 - x * x) / (1 + x * x), 2 * x / (1 + x * x)]


def unaligned(array):
    return np.frombuffer(b"." + array.tobytes(), offset=1)


@pytest.mark.parametrize("x", [
    X, X[::3], X[::-1], X.reshape(2, 3, 4), X.reshape(4, 6).T, X.astype(">f8"), X.astype("f4"),
    X.astype(">f2"), unaligned(X), np.broadcast_to(X[0], 5), X[:0], np.empty((3, 0)), X[0],
    np.array(X[1]), X.tolist(), 1, True, np.arange(2), np.ma.array(X), float(X[2]),
], ids=lambda x: f"{type(x).__name__}-{np.shape(x)}-{np.asarray(x).dtype}")
def test_any_array_gives_correctly_rounded_values(x):
    expected = np.array([list(map(float, arc(t))) for t in np.ravel(x).tolist()])
    got = ARC(x)
    assert got.shape == np.shape(x) + (2,) and got.dtype == np.float64
    assert np.array_equal(got.ravel(), expected.ravel())


@pytest.mark.parametrize("x, exactly", [
    (Fraction(1, 3), Fraction(1, 3)), ("1/3", Fraction(1, 3)), (Decimal("0.1"), Fraction(1, 10)),
    ("0.1", Fraction(1, 10)), (0.1, Fraction(0.1)), (Fraction(1, 3**5000), Fraction(1, 3**5000)),
    (np.longdouble(1) / 3, Fraction(*(np.longdouble(1) / 3).as_integer_ratio())),
], ids=range(7))
def test_numbers_are_exact(x, exactly):
    assert ARC.exact(x).tolist() == arc(exactly) and PARABOLA.exact(x) == exactly**2
    assert ARC([x, 0.5]).tolist() == [list(map(float, arc(exactly))), [0.6, 0.8]]


def test_data_are_exact():
    line = knotary.Spline(1, [0, 0, "1/3", "1/3"], [Decimal("0.1"), 2**60 + 1])
    assert line.exact(["0", "1/3"]).tolist() == [Fraction(1, 10), 2**60 + 1]
    assert knotary.Spline(0, [0, 1, 2], [0.5, 2**60 + 1]).exact(1) == 2**60 + 1
    assert pickle.loads(pickle.dumps(line)).exact("1/3") == 2**60 + 1


def test_options():
    assert PARABOLA(0.25, 1) == 0.5 and PARABOLA([3.0], outside="extend") == [9]
    assert PARABOLA(0.1, round="f32") == PARABOLA(Fraction(0.1), round="f32") == np.float32(0.1**2)
    assert float(PARABOLA(0.1, round="f16")) == float(np.float16(0.1**2))
    assert PARABOLA.exact("1/3", round=3) == Fraction(111, 1000)
    step = knotary.Spline(0, [0, 1, 2], [5, 7])
    assert step(1.0) == 7 and step(1.0, side="left") == 5


def test_a_volume_and_its_basis():
    product = np.zeros((2, 2, 2))
    product[1, 1, 1] = 1
    volume = knotary.Spline((1, 1, 1), [[0, 0, 1, 1]] * 3, product)
    at = np.array([[0.5, 0.25, 0.75], [1, 1, 0.5]])
    assert volume(at).tolist() == [3 / 32, 0.5] and volume(at, (1, 0, 1)).tolist() == [0.25, 1]
    assert volume.exact(("1/3", "1/5", 1)) == Fraction(1, 15)
    assert (volume.basis(at) @ product.ravel()).tolist() == [3 / 32, 0.5]
    assert PARABOLA.basis([0.5, 1]).toarray().tolist() == [[0.25, 0.5, 0.25], [0, 0, 1]]
    assert PARABOLA.basis([]).shape == (0, 3)


SURFACE = knotary.Spline((1, 1), [[0, 0, 1, 1]] * 2, [[0, 1], [2, 3]])


@pytest.mark.parametrize("work, kind, words", [
    (lambda: ARC(np.nan), knotary.InvalidError, "NaN"),
    (lambda: ARC([0.5, np.inf]), ValueError, "infinite"),
    (lambda: ARC([0.5, 2]), knotary.UndefinedError, "outside the domain"),
    (lambda: ARC(0.5j), TypeError, "real"),
    (lambda: ARC(None), TypeError, "real"),
    (lambda: ARC("0,1"), ValueError, "one number"),
    (lambda: ARC("half"), ValueError, "half"),
    (lambda: ARC(np.ma.array([0.5, 1], mask=[0, 1])), ValueError, "masked"),
    (lambda: ARC(0.5, -1), ValueError, "derivative"),
    (lambda: ARC(0.5, sid="left"), ValueError, "no option"),
    (lambda: SURFACE([0.1, 0.2, 0.3]), ValueError, "end in 2"),
    (lambda: SURFACE(0.5), ValueError, "end in 2"),
    (lambda: knotary.Spline(1, [0, 0, 1], [0, 1]), ValueError, "count of knots"),
    (lambda: knotary.Spline(1, [0, 0, 1, 1], [0, np.nan]), ValueError, "NaN"),
    (lambda: knotary.Spline(1, [0, 0, 1, 1], []), ValueError, "net"),
    (lambda: knotary.Spline(1, [], [0, 1]), ValueError, "knots"),
    (lambda: knotary.Spline(1, [0, 0, 1, 1], [0, 1], [1]), ValueError, "weights"),
    (lambda: knotary.Spline(1.5, [0, 0, 1, 1], [0, 1]), ValueError, "whole"),
    (lambda: knotary.Spline([0] * 4, [[0, 1]] * 4, np.ones([1] * 4)), ValueError, "axes"),
    (lambda: knotary.Spline(1, [0, 0, 1, 1], [0, 1], [1, -1])(0.5), ArithmeticError, "pole"),
    (lambda: knotary.Spline(600, [0] * 601 + [1] * 601, [0] * 601), knotary.LimitError, "limit"),
    (lambda: knotary.spline("no such file"), OSError, "no such file"),
    (lambda: knotary.spline(object()), TypeError, "no spline"),
    (lambda: knotary.spline({"degree": 0, "knots": [0, 1]})(0.5), ValueError, "points"),
    (lambda: knotary.spline(ROOT / "examples/tension.json").exact(0.3), ValueError, "rational"),
])
def test_bad_input_gets_a_fitting_exception(work, kind, words):
    with pytest.raises(kind, match=words):
        work()


def test_threads_share_a_spline():
    x = np.random.default_rng(2).random((8, 2000))
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(PARABOLA, x)), x * x)


def test_splines_in_a_cycle_are_collected():
    dropped = []
    for _ in range(20):
        cycle = knotary.Spline(2, [0, 0, 0, 1, 1, 1], [0, 0, "1"])
        cycle.itself = cycle
        assert cycle(0.1) == 0.1 * 0.1
        dropped.append(weakref.ref(cycle))
    gc.collect()
    assert [spline() for spline in dropped[:-1]] == [None] * 19


def test_a_spline_draws_itself():
    assert "<svg" in ARC._repr_svg_() and "rational curve of degree 2" in repr(ARC)


def test_no_other_library_is_imported():
    names = subprocess.check_output(
        [sys.executable, "-c", "import sys, knotary.testing; print(*sys.modules)"], text=True)
    assert not {"scipy", "pytest", "hypothesis"} & set(names.split())
