"""Volumes in the spline file, in g2 and as SciPy's NdBSpline."""

import itertools

import pytest

import cad_files as cad
from cad_files import converted, exact
from knotary_cli import refusal, run, run_json

SIZES = 2, 3, 4


def net(item):
    return [[[item(i, j, k) for k in range(4)] for j in range(3)] for i in range(2)]


def point(i, j, k):
    return [100 * i + 10 * j + k, i - j * k]


def weight(i, j, k):
    return 1 + i + 2 * j + 6 * k


POLYNOMIAL = {"degree": [1, 2, 1], "points": net(point),
              "knots": [[0, 0, 1, 1], [0, 0, 0, 2, 2, 2], [0, 0, 1, 3, 4, 4]]}
VOLUME = {**POLYNOMIAL, "weights": net(weight)}
G2 = "700 1 0 0\n2 1\n" + "".join(
    f"{size} {degree + 1}\n{' '.join(map(str, knots))}\n"
    for size, degree, knots in zip(SIZES, VOLUME["degree"], VOLUME["knots"])) + "".join(
    " ".join(str(x * weight(i, j, k)) for x in [*point(i, j, k), 1]) + "\n"
    for k, j, i in itertools.product(*map(range, reversed(SIZES))))


@pytest.mark.parametrize("content, expected", [
    (VOLUME, VOLUME),
    (G2, VOLUME),
    ({**VOLUME, "knots": [[0, 1], [0, 2], [0, 1, 3, 4]],
      "multiplicities": [[2, 2], [3, 3], [2, 1, 1, 2]]}, VOLUME),
    ({"t": VOLUME["knots"], "c": VOLUME["points"], "k": [1, 2, 1]}, POLYNOMIAL),
    ({"degree": 1, "periodic": [False, False, True], "knots": [[0, 0, 1, 1]] * 2 + [[0, 1, 2]]},
     {"degree": [1] * 3, "periodic": [False, False, True],
      "knots": [[0, 0, 1, 1]] * 2 + [[0, 1, 2]]})], ids=range(5))
def test_file_gives_its_volume(content, expected):
    assert converted(content) == exact(expected)


def test_info_describes_a_volume():
    listing = run_json("info", "-", stdin=G2)
    volume = listing["splines"][0]
    assert (listing["volumes"], volume["kind"], volume["points"]) == (1, "volume", list(SIZES))
    assert "0 surfaces, 1 volume" in run("info", "-", stdin=G2).stdout


def test_beside_one_other_spline_a_g2_volume_needs_its_id():
    both = f"{G2}100 1 0 0\n{cad.G2_CURVE}"
    assert converted(both) == exact(cad.CURVE)
    assert "needs --id" in run("convert", "-", stdin=both).stderr
    assert converted(both, "--id", 1) == exact(VOLUME)
    assert "--id: 1, 2" in refusal("convert", "-", stdin=G2 + G2)


def test_plot_draws_only_the_bases_of_a_volume():
    assert "volume cannot be drawn" in refusal("plot", "-", stdin=VOLUME)
    assert "The basis along w" in run("plot", "-", "--basis", stdin=VOLUME).stdout


@pytest.mark.parametrize("content, words", [
    ({**VOLUME, "degree": [1, 2]}, "three, for u, v and w"),
    ({**VOLUME, "knots": VOLUME["knots"] * 2}, "at most 3 axes"),
    ({**VOLUME, "weights": [[[1] * 3] * 3] * 2}, "weights along w"),
    (G2[:G2.rindex(" ")], "cut short")], ids=range(4))
def test_faults_are_named(content, words):
    assert words in refusal("convert", "-", stdin=content)
