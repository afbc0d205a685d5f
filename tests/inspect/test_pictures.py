"""plot, and the pictures of check."""

import math
import re
from xml.etree import ElementTree

import pytest
from knotary_cli import ROOT, run, write

EXAMPLES = ROOT / "examples"
SVG = "{http://www.w3.org/2000/svg}"


def picture(*arguments, **options):
    return ElementTree.fromstring(run("plot", *arguments, **options).stdout)


def words(svg):
    return [text.text for text in svg.iter(SVG + "text")]


def strokes(svg):
    """The unbroken runs of pixels of each heavy line inside a frame."""
    return [
        [
            [tuple(map(float, point.split())) for point in stroke.split("L")]
            for stroke in path.get("d").split("M")[1:]
        ]
        for frame in svg.iterfind(f"{SVG}g/{SVG}svg")
        for path in frame
        if path.get("stroke-width") == "1.9"
    ]


def test_a_circle_is_drawn_round():
    ((arc,),) = strokes(picture(EXAMPLES / "arc.json"))
    centre = (arc[-1][0], arc[0][1])
    radii = [math.dist(point, centre) for point in arc]
    assert len(arc) > 100 and 200 < min(radii) and max(radii) - min(radii) < 0.05


def test_the_drawn_basis_sums_to_one():
    svg = picture("-", stdin={"degree": 2, "knots": [0, 0, 0, 1, 1, 1]})
    first, second, third = (function[0] for function in strokes(svg))
    one, zero = first[0][1], first[-1][1]
    assert all(
        abs(3 * zero - a[1] - b[1] - c[1] - (zero - one)) < 0.05
        for a, b, c in zip(first, second, third)
    )
    assert {"N0", "N1", "N2"} <= set(words(svg))


@pytest.mark.parametrize(
    "spline, runs",
    [
        ({"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [0, 1, 0]}, 1),
        ({"degree": 1, "knots": [0, 0, 1, 1, 2, 2], "points": [0, 1, 3, 0]}, 2),
        (
            {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 2, -1], "weights": [1, -2, 1]},
            3,
        ),
    ],
)
def test_lines_break_at_jumps_and_poles(spline, runs):
    assert len(strokes(picture("-", stdin=spline))[0]) == runs


def test_surfaces_and_splittings():
    assert len(strokes(picture(EXAMPLES / "saddle.json"))[0]) == 26
    assert "The basis along v" in words(picture(EXAMPLES / "saddle.json", "--basis"))
    assert {"breakpoints", "weights", "control polygon"} <= set(
        words(picture(EXAMPLES / "bajaj-xu.json", "--split"))
    )
    assert "poles" in words(picture(EXAMPLES / "poles.json", "--split"))


@pytest.mark.parametrize("points", [[5, 5], ["1e308", "-1e308"], ["1e999", 0], ["1e-320", 0]])
def test_any_range_gives_a_picture(points):
    drawn = run("plot", "-", stdin={"degree": 1, "knots": [0, 0, 1, 1], "points": points}).stdout
    assert ElementTree.fromstring(drawn) is not None and not re.search("nan|inf", drawn)


def test_check_draws_its_errors_and_text_stays_text(tmp_path):
    name = '<script>&"a".csv'
    table = write(tmp_path, name, (EXAMPLES / "demo" / "textbook.csv").read_text())
    spline = write(tmp_path, "<b>.json", (EXAMPLES / "cubic.json").read_text())
    run(
        "check", spline, table, "--svg", tmp_path / "e.svg", "--html", tmp_path / "e.html", status=1
    )
    assert {"rows that pass", "rows that fail", "the normwise bound"} <= set(
        words(ElementTree.parse(tmp_path / "e.svg"))
    )
    page = (tmp_path / "e.html").read_text()
    assert "zero-at-right-end" in page and "<svg" in page
    assert not re.search("<script|<b>|src=|href=", page)
    assert name in words(picture(spline, "--title", name))
