"""`knotary apply`, the operations' commands, and what they refuse."""

import pytest
from knotary_cli import refusal, run, run_csv, run_json

CURVE = {"degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2], "points": [[0, 0], [1, 2], [3, 2], [4, 0]]}
SURFACE = {"degree": [1, 1], "knots": [[0, 0, 1, 1]] * 2, "points": [[0, 1], [2, 7]]}
RATIONAL = {**CURVE, "weights": [1, 2, 1, 1]}
FIT = {"degree": 3, "sites": [0, 1, 2, 3], "values": [1, 2, 0, 4]}


@pytest.mark.parametrize("spline, options, arguments", [
    (CURVE, "elevate --by 2", {"by": 2}), (CURVE, "reverse", {}), (CURVE, "extent", {}),
    (CURVE, "integrate --interval 2:1/3", {"interval": [2, "1/3"]}),
    (CURVE, "nearest --point -1,3", {"point": [-1, 3]}),
    (SURFACE, "slice --along v --value 1/3", {"along": "v", "value": "1/3"}),
    (SURFACE, "derive --derivative 1:1", {"derivative": [1, 1]})])
def test_a_command_answers_as_its_request(spline, options, arguments):
    name, *rest = options.split()
    assert run(name, "-", *rest, stdin=spline).stdout == run(
        "apply", "-", stdin={**spline, "operation": name, **arguments}).stdout


def test_formats_of_numbers():
    assert run("extent", "-", stdin=CURVE).stdout == "0 4\n0 2\n"
    assert run_json("extent", "-", stdin=CURVE) == {"values": ["0", "4", "0", "2"]}
    assert run_csv("extent", "-", stdin=CURVE) == [["0"], ["4"], ["0"], ["2"]]


def test_inputs_round_the_arguments_too():
    request = {"degree": 0, "knots": [0, 1], "points": [1], "operation": "integrate",
               "interval": [0, 0.1]}
    assert run("apply", "-", stdin=request).stdout == "1/10\n"
    assert run("apply", "-", "--inputs", "f32", stdin=request).stdout == "13421773/134217728\n"


def test_without_an_answer_no_file_is_written(tmp_path):
    run("lower", "-", "--output", tmp_path / "lowered.json", stdin=CURVE, status=1)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("spline, arguments, options, words", [
    (CURVE, {}, "", 'needs "operation"'),
    (CURVE, {"operation": "elevat"}, "", "elevate"),
    (CURVE, {"operation": 3}, "", '"operation"'),
    (CURVE, {"operation": "elevate", "times": 1}, "", "times"),
    (CURVE, {"operation": "elevate", "by": 1.5}, "", "3/2 is not a whole number"),
    (CURVE, {"operation": "elevate", "by": 10**6}, "", "--limit degree"),
    (CURVE, {"operation": "remove"}, "", 'needs "knot"'),
    (CURVE, {"operation": "remove", "knot": 0.5}, "", "1/2 is not a knot"),
    (CURVE, {"operation": "remove", "knot": [1, 1]}, "", "multiplicity 1"),
    (CURVE, {"operation": "insert", "knot": 1, "times": 10**9}, "", "--limit count"),
    (CURVE, {"operation": "restrict", "interval": [1, 1]}, "", "must ascend"),
    (CURVE, {"operation": "restrict", "interval": [1]}, "", "two numbers"),
    (CURVE, {"operation": "length", "interval": [1, 3]}, "", "3 is outside the domain [0, 2]"),
    (CURVE, {"operation": "roots"}, "", "scalar"),
    (CURVE, {"operation": "nearest", "point": [1]}, "", "1 coordinate, but the curve has 2"),
    (CURVE, {"operation": "slice", "along": "u", "value": 1}, "", "this is a curve"),
    (CURVE, {"operation": "length"}, "--arith f64", "not linear"),
    (CURVE, {"operation": "reverse"}, "--format csv", "JSON"),
    ({**CURVE, "points": [1e308] * 4}, {"operation": "antiderivative"}, "--arith f64", "overflows"),
    ({**CURVE, "points": None}, {"operation": "extent"}, "", 'needs "points"'),
    ({"degree": 0, "periodic": True, "knots": [0, 1], "points": [1]},
     {"operation": "restrict", "interval": [0, 1e40]}, "", "--limit count"),
    ({"weight_functions": ["1", "1"], "knots": [0, 0, 1, 1], "points": [1, 2]},
     {"operation": "derive"}, "", "polynomial pieces"),
    (RATIONAL, {"operation": "antiderivative"}, "", "`integrate`"),
    (RATIONAL, {"operation": "derive"}, "--arith f64", "not linear"),
    (SURFACE, {"operation": "reverse"}, "", '"along"'),
    (SURFACE, {"operation": "reverse", "along": "w"}, "", "no axis w"),
    (SURFACE, {"operation": "derive"}, "", "one order for each axis"),
    (SURFACE, {"operation": "extent"}, "", "for a curve"),
    (SURFACE, {"operation": "basis", "at": [0.5]}, "", "has 2 numbers"),
    (FIT, {"operation": "interpolate", "values": [1, 2]}, "", "4 sites, but 2 values"),
    (FIT, {"operation": "interpolate", "values": [1, [2, 3]]}, "", "item 1"),
    (FIT, {"operation": "interpolate", "ends": "free"}, "", "natural"),
    (FIT, {"operation": "interpolate", "ends": "periodic"}, "", "that of the first"),
    (FIT, {"operation": "interpolate", "ends": {"left": [[4, 0]]}}, "", "from 1 to the degree"),
    (FIT, {"operation": "interpolate", "ends": {"left": [[1, 0], [1, 1]]}}, "", "twice"),
    (FIT, {"operation": "interpolate", "ends": {"right": [1, 0]}}, "", "an order and a value"),
    (FIT, {"operation": "interpolate", "ends": "natural", "knots": [0] * 4 + [3] * 4}, "",
     "need 10"),
    (FIT, {"operation": "least-squares"}, "", 'needs "knots"'),
    (FIT, {"operation": "least-squares", "knots": [0] * 4 + [3] * 4, "site_weights": [1, -1, 1, 1]},
     "", "negative"),
])
def test_malformed_requests(spline, arguments, options, words):
    assert words in refusal("apply", "-", *options.split(), stdin={**spline, **arguments})
