"""`knotary check REQUEST RESULT`: right answers, conventions, and wrong ones with their causes."""

import copy
import json
import xml.etree.ElementTree as ElementTree
from fractions import Fraction

import pytest
from check_tables import CURVE, KNOTS, POINTS, RATIONAL, WEIGHTS, causes, single
from knotary_cli import refusal, run, run_json, write

WAVE = {**CURVE, "points": [y for _, y in POINTS]}
LOOP = {"degree": 3, "knots": [0.1, 0.7, 1.3, 2.1, 3.3], "points": POINTS[:4], "periodic": True}
OPEN = {**CURVE, "knots": [0.1 * k * k for k in range(12)]}
SHEET = {"degree": [2, 2], "knots": [[0, 0, 0, 0.4, 2, 2, 2]] * 2,
         "points": [[[i + 0.1, j * j * 0.3, (i * j) % 3 - 0.7] for j in range(4)]
                    for i in range(4)]}
BLOCK = {"degree": [1, 2, 1], "knots": [[0, 0, 1, 1], [0, 0, 0, 3, 3, 3], [0, 0, 2, 2]],
         "points": [[[[i + 0.3 * j * j - k * j + 0.1] for k in range(2)] for j in range(3)]
                    for i in range(2)]}
SITES = [0.0, 0.4, 1.1, 1.7, 2.0, 2.9, 3.5]
DATA = {"degree": 3, "sites": SITES, "values": [1.3, -0.2, 2.4, 0.9, 1.1, -1.6, 1.3]}
SCATTER = {**DATA, "degree": 2, "knots": [0, 0, 0, 1.5, 3.5, 3.5, 3.5],
           "site_weights": [1, 2, 3, 1, 5, 1, 2]}
# x^2 - x/2 + 1/4 and its cubic form, on [0, 3].
RAISED = {"degree": 3, "knots": [0] * 4 + [3] * 4, "points": [0.25, -0.25, 2.25, 7.75]}
SPLIT = {"degree": 2, "knots": [0, 0, 0, 1, 4, 4, 4], "points": [1, 1.5, 2.25, 0]}


def ask(spline, operation, **arguments):
    return {**spline, "operation": operation, **arguments}


REQUESTS = [
    ask(RATIONAL, "basis", at=[0.3, 1.3, 3], derivative=1),
    ask(RATIONAL, "insert", knot=0.9, times=2), ask(LOOP, "insert", knot=0.2),
    ask(SHEET, "insert", knot=1.1, along="v"), ask(BLOCK, "insert", knot=0.3, along="w"),
    ask(SPLIT, "remove", knot=1), ask(RATIONAL, "elevate", by=2), ask(LOOP, "elevate", by=1),
    ask(RAISED, "lower", by=1), ask(RATIONAL, "reverse"), ask(LOOP, "reverse"),
    ask(OPEN, "restrict", interval=[1, 5.5]), ask(LOOP, "restrict", interval=[2.5, 4.4]),
    ask(OPEN, "bezier"), ask(LOOP, "bezier"), ask(SHEET, "slice", along="u", value=0.7),
    ask(BLOCK, "slice", along="v", value=0.7), ask(CURVE, "derive", derivative=2),
    ask(RATIONAL, "derive", derivative=1), ask(SHEET, "derive", derivative=1, along="v"),
    ask(OPEN, "antiderivative"), ask(LOOP, "antiderivative"),
    ask(SHEET, "antiderivative", along="v"), ask(CURVE, "integrate", interval=[2.5, 0.2]),
    ask(LOOP, "integrate", interval=[-7, 9.5]), ask(RATIONAL, "integrate", interval=[0, 3]),
    ask(SHEET, "integrate", interval=[0.1, 1], along="u"), ask(WAVE, "roots", level=0.2),
    ask(RATIONAL, "extent"), ask(RATIONAL, "length", interval=[0.5, 3]),
    ask(CURVE, "nearest", point=[2, 1]), ask(DATA, "interpolate"),
    ask(DATA, "interpolate", ends="natural"), ask(DATA, "interpolate", ends="periodic"),
    ask(DATA, "interpolate", ends={"left": [[1, 2]], "right": [[2, -1]]}),
    ask(SCATTER, "least-squares"),
]
ITERATED = ("roots", "length", "nearest")


def floats(value):
    if isinstance(value, dict):
        return {key: floats(item) if key in ("knots", "points", "weights", "values") else item
                for key, item in value.items()}
    return list(map(floats, value)) if isinstance(value, list) else float(Fraction(value))


def right(request):
    """The true answer in doubles, which the tests of operations hold against other oracles."""
    answer = floats(run_json("apply", "-", "--inputs", "f64", stdin=request))
    return answer.get("values", answer)


def changed(value, change):
    return [changed(item, change) for item in value] if isinstance(value, list) else change(value)


@pytest.fixture(name="grade")
def grader(tmp_path):
    def grade(request, result, *options, status, call=run_json):
        text = result if isinstance(result, str) else json.dumps(result)
        return call("check", write(tmp_path, "request.json", request), "-", *options, stdin=text,
                    status=status)
    return grade


def notes(report):
    return [note["cause"] for note in report["notes"]]


@pytest.mark.parametrize("request_", REQUESTS, ids=lambda request: request["operation"])
def test_the_right_answer_passes_and_one_slightly_wrong_number_fails(grade, request_):
    answer = right(request_)
    report = grade(request_, answer, status=0)
    assert (report["failures"], notes(report), report["unverified"]) == ([], [], 0)
    name = request_["operation"]
    rough = name in ITERATED or (name == "integrate" and "weights" in request_)
    wrong = copy.deepcopy(answer)
    numbers = wrong["points"] if isinstance(wrong, dict) else wrong
    while isinstance(numbers[len(numbers) // 2], list):
        numbers = numbers[len(numbers) // 2]
    numbers[len(numbers) // 2] += 1e-3 if rough else 1e-8 if name == "extent" else 1e-9
    assert not grade(request_, wrong, status=1)["pass"]
    zeros = ({**answer, "points": changed(answer["points"], lambda c: 0)}
             if isinstance(answer, dict) else [0] * len(answer))
    assert causes(grade(request_, zeros, status=1))[0] in (
        "unexplained", "false-root", "box-too-small", "local-minimum")
    assert "no answer" in grade(request_, "[]", status=1)["detail"] or name == "roots"


def segments(bezier, unit=False):
    p, knots = bezier["degree"], sorted(set(bezier["knots"]))
    return [{"degree": p, "knots": [0 if unit else a] * (p + 1) + [1 if unit else b] * (p + 1),
             **{key: bezier[key][p * i:p * i + p + 1] for key in ("points", "weights")
                if key in bezier}} for i, (a, b) in enumerate(zip(knots, knots[1:]))]


def test_conventions_are_notes(grade):
    request = ask(RATIONAL, "insert", knot=0.9)
    answer = right(request)
    for note, other in [
            ("domain-moved", {**answer, "knots": [t / 3 for t in answer["knots"]]}),
            ("domain-moved", {**answer, "knots": [t - 100 for t in answer["knots"]]}),
            ("weights-scaled", {**answer, "weights": [w / 7 for w in answer["weights"]]}),
            ("extra-knots", right(ask(answer, "insert", knot=2.5)))]:
        assert notes(grade(request, other, status=0)) == [note]
        grade(request, {**other, "points": changed(other["points"], lambda c: c + 1e-9)}, status=1)
    request = ask(WAVE, "antiderivative")
    answer = right(request)
    moved = {**answer, "points": changed(answer["points"], lambda c: c + 5)}
    assert notes(grade(request, moved, status=0)) == ["other-constant"]
    assert notes(grade(ask(CURVE, "extent"), [0.3, 6.1, -2, 3.1], status=0)) == ["loose-box"]


def test_a_periodic_answer_may_start_elsewhere(grade):
    request = ask(LOOP, "insert", knot=1)
    answer = right(request)
    turned = {**answer, "knots": answer["knots"][1:] + [answer["knots"][1] + 3.2],
              "points": answer["points"][1:] + answer["points"][:1]}
    assert notes(grade(request, turned, status=0)) == ["domain-moved"]
    grade(request, {**turned, "points": answer["points"][2:] + answer["points"][:2]}, status=1)


@pytest.mark.parametrize("unit", [False, True])
def test_segments(grade, unit):
    request = ask(RATIONAL, "bezier")
    pieces = segments(right(request), unit)
    assert notes(grade(request, pieces, status=0)) == ["domain-moved"] * unit
    assert not grade(request, pieces[:1] + pieces[2:], status=1)["pass"]
    pieces[-1]["points"] = [[9, 9]] + pieces[-1]["points"][1:]
    assert "part from 2.1 to 3;" in grade(request, pieces, status=1)["detail"]


def test_a_fit_in_segments_must_be_smooth(grade):
    request = ask(DATA, "interpolate", ends="periodic")
    pieces = segments(right(ask(right(request), "bezier")))
    grade(request, pieces, status=0)
    # The values and slopes still agree at every site.
    for piece, index, sign in (pieces[1], 2, -1), (pieces[2], 1, 1):
        piece["points"][index] = changed(piece["points"][index], lambda c: c + sign * 1e-6 * (
            piece["knots"][-1] - piece["knots"][0]))
    detail = grade(request, pieces, status=1)["detail"]
    assert "jump in the second derivative" in detail and "the curves part by" in detail


def unweighted(request):
    answer = right({key: item for key, item in request.items() if key != "weights"})
    weights = right({**request, "points": WEIGHTS, "weights": None})["points"]
    return {**answer, "weights": [w[0] if isinstance(w, list) else w for w in weights]}


def on_unit_domain(request):
    return right({**request, "knots": [t / 3 for t in KNOTS]})


@pytest.mark.parametrize("cause, request_, program", [
    ("input-unchanged", ask(RATIONAL, "reverse"), lambda r: RATIONAL),
    ("input-unchanged", ask(SPLIT, "remove", knot=1), lambda r: SPLIT),
    ("input-unchanged", ask(CURVE, "elevate", by=1), lambda r: CURVE),
    ("knots-not-mirrored", ask(CURVE, "reverse"), lambda r: {**CURVE, "points": POINTS[::-1]}),
    ("weights-ignored", ask(RATIONAL, "insert", knot=1), unweighted),
    ("weights-ignored", ask(RATIONAL, "length"), lambda r: right(ask(CURVE, "length"))),
    ("weights-ignored", ask(SCATTER, "least-squares"),
     lambda r: right({**r, "site_weights": [1] * 7})),
    ("weights-squared", ask(SCATTER, "least-squares"),
     lambda r: right({**r, "site_weights": [w * w for w in r["site_weights"]]})),
    ("weights-premultiplied", ask(RATIONAL, "bezier"),
     lambda r: right({**r, "points": [[c / w for c in p] for p, w in zip(POINTS, WEIGHTS)]})),
    ("homogeneous-derivative", ask(RATIONAL, "derive"),
     lambda r: right({**r, "weights": None,
                      "points": [[c * w for c in p] for p, w in zip(POINTS, WEIGHTS)]})),
    ("rescaled-without-factor", ask(CURVE, "derive"), on_unit_domain),
    ("rescaled-without-factor", ask(CURVE, "integrate"), on_unit_domain),
    ("knots-normalised", ask(WAVE, "roots"), on_unit_domain),
    ("wrong-axis", ask(SHEET, "elevate", by=1, along="v"), lambda r: right({**r, "along": "u"})),
    ("other-ends", ask(DATA, "interpolate"), lambda r: right({**r, "ends": "natural"})),
    ("other-ends", ask(DATA, "interpolate", ends={"left": [[1, 2]], "right": [[2, 0]]}),
     lambda r: right({**r, "ends": {"left": [[1, 0]], "right": [[2, 0]]}})),
    ("wrong-degree", ask(CURVE, "elevate", by=2), lambda r: right({**r, "by": 1})),
    ("wrong-knots", ask(CURVE, "insert", knot=1, times=2), lambda r: right({**r, "times": 1})),
    ("wrong-knots", ask(CURVE, "insert", knot=0.7000000000000001),
     lambda r: right({**r, "knot": 0.7})),
    ("wrong-knots", ask(OPEN, "bezier"), lambda r: right(ask(OPEN, "insert", times=2, knot=[
        OPEN["knots"][i] for i in range(4, 8)]))),
    ("malformed-spline", ask(CURVE, "reverse"), lambda r: {**CURVE, "knots": KNOTS[::-1]}),
    ("malformed-spline", ask(CURVE, "reverse"), lambda r: {**CURVE, "points": POINTS[3:]}),
    ("malformed-spline", ask(CURVE, "reverse"), lambda r: WAVE),
    ("malformed-spline", ask(WAVE, "reverse"), lambda r: {**WAVE, "points": [float("nan")] * 8}),
    ("missing-root", ask(WAVE, "roots"), lambda r: right(r)[1:]),
    ("false-root", ask(WAVE, "roots"), lambda r: right(r) + [3]),
    ("box-too-small", ask(CURVE, "extent"), lambda r: [0.3, 6.1, -0.9, 1]),
    ("local-minimum", ask(CURVE, "nearest", point=[2, 0]),
     lambda r: right(ask(right(ask(CURVE, "restrict", interval=[1.3, 3])), "nearest",
                         point=[2, 0]))),
    ("not-finite", ask(CURVE, "length"), lambda r: '["inf"]'),
    ("single-precision", ask(CURVE, "derive"),
     lambda r: {**right(r), "points": changed(right(r)["points"], single)}),
    ("printed-digits", ask(CURVE, "insert", knot=1),
     lambda r: {**right(r), "points": changed(right(r)["points"], lambda c: float(f"{c:.8g}"))}),
    ("unexplained", ask(RATIONAL, "derive"),
     lambda r: {**right(r), "points": changed(right(r)["points"], lambda c: c * 1.01)}),
])
def test_each_fault_is_named(grade, cause, request_, program):
    assert causes(grade(request_, program(request_), status=1)) == [cause]


def test_elevation_may_carry_errors_to_where_the_curve_is_zero(grade):
    request = ask({**CURVE, "points": [0] * 7 + [1]}, "elevate", by=1)
    answer = right(request)
    answer["points"][1] = changed(answer["points"][1], lambda c: 1e-17)
    assert notes(grade(request, answer, status=0)) == ["lost-digits"]
    answer["points"][1] = changed(answer["points"][1], lambda c: 1e-10)
    grade(request, answer, status=1)


def test_floats_pass_when_declared(grade):
    request = ask(RATIONAL, "insert", knot=0.9)
    answer = {**right(request), "points": changed(right(request)["points"], single)}
    grade(request, answer, "--inputs", "f32", status=0)
    answer["points"][3][0] += 1e-3
    grade(request, answer, "--inputs", "f32", status=1)


def test_roots_that_iteration_cannot_be_sure_of(grade):
    # (x - 1/2)^2 (x - 2) on [0, 3]
    request = {"degree": 3, "knots": [0] * 4 + [3] * 4, "points": [-0.5, 1.75, -5, 6.25],
               "operation": "roots"}
    assert notes(grade(request, "2.0000001", status=0)) == ["doubtful-roots"]
    assert notes(grade(request, "2 0.4999 0.5001", status=0)) == ["roots-unsorted"]
    assert causes(grade(request, "0.5", status=1)) == ["missing-root"]
    assert causes(grade(request, "0.5 2.001", status=1)) == ["false-root"]
    grade(request, "0.5 2.001", "--tolerance", "1e-3", status=0)
    grade({**request, "level": 100}, "[]", status=0)
    touching = {**request, "points": [3, -1, -1, 3]}  # 4/3 (x - 3/2)^2
    assert notes(grade(touching, "[]", status=0)) == ["doubtful-roots"]
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 1], "operation": "roots"}
    assert causes(grade(line, "[]", status=1)) == ["missing-root"]
    # An ulp in the level would move this root outside.
    line = {**line, "points": [0.1396, 0], "level": 0.1396}
    assert notes(grade(line, "[]", status=0)) == ["doubtful-roots"]
    assert causes(grade({**line, "level": 0.1395}, "[]", status=1)) == ["missing-root"]


def test_either_of_two_nearest_points(grade):
    vee = {"degree": 1, "knots": [0, 0, 1, 2, 2], "points": [[-1, 1], [0, 0], [1, 1]]}
    for at, status in (0.5, 0), (1.5, 0), (1.4, 1), (7, 1):
        grade(ask(vee, "nearest", point=[0, 1]), [at, 0.5**0.5], status=status)
    grade(ask(vee, "nearest", point=[0, 1]), [0.5, 0.5], status=1)


def test_a_knot_that_cannot_be_removed(grade):
    request = ask(right(ask(CURVE, "insert", knot=1)), "remove", knot=1)
    assert notes(grade(request, CURVE, status=0)) == ["no-exact-answer"]
    grade(request, "[]", status=0)
    request["points"][4][0] += 0.01
    assert "the curves part" in grade(request, CURVE, status=1)["detail"]


def test_a_tolerance_as_large_as_the_answer_verifies_nothing(grade):
    request = {"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1e16, 1e16 + 2, 1e16 + 8],
               "operation": "derive"}
    wrong = {"degree": 1, "knots": [0, 0, 1, 1], "points": [0, 0]}
    assert grade(request, wrong, status=3, call=run).stdout.startswith("NOT VERIFIED")
    grade(request, {**wrong, "points": [4, 12]}, status=0)
    grade(request, {**wrong, "points": [4, 1e6]}, status=1)
    odd = {"degree": 1, "knots": [0, 0, 1, 1], "points": [-1, 1 + 2**-52], "operation": "integrate"}
    grade(odd, "0", status=0)
    grade({**odd, "interval": [0.9, 0.9 + 2**-53]}, "0", status=3)
    pole = {"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 2], "weights": [1, -1]}
    assert "no answer" in grade(ask(pole, "integrate"), "1.5", status=3)["detail"]


@pytest.mark.parametrize("result", ["{0} {1}", "{0},\n{1}\n# done\n", '["{0}", {1}]', "({0}, {1})",
                                    '{{"values": ["{0}", "{1}"]}}'])
def test_forms_of_numbers(grade, result):
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [[0, 1], [1, 2]],
            "operation": "integrate"}
    grade(line, result.format(0.5, 1.5), status=0)
    grade(line, result.format(0.5, 1.25), status=1)


@pytest.mark.parametrize("request_", REQUESTS[:1] + REQUESTS[23:24] + REQUESTS[27:29])
@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_what_apply_prints_passes(grade, request_, form):
    printed = run("apply", "-", "--format", form, "--inputs", "f64", stdin=request_).stdout
    grade(request_, printed, status=0)


@pytest.mark.parametrize("result, options, words", [
    ("", "", "standard input: it holds no numbers"), ("1\n2x", "", "line 2: '2x'"),
    ("[1, 2", "", "brackets"), ("1 2 3", "", "count of numbers is 3, but must be 2"),
    ('{"degree": 1,', "", "standard input"), (CURVE, "", "numbers, not a spline"),
    ('{"values": [{}]}', "", '"values"'), ("1 2", "--tolerance 0", "between 0 and 1"),
    ("1 2", "--max-ulp 3", "for tables"),
])
def test_refusals(grade, result, options, words):
    assert words in grade(ask(CURVE, "integrate"), result, *options.split(), status=2, call=refusal)


@pytest.mark.parametrize("request_, result", [
    (ask(CURVE, "reverse"), {**CURVE, "points": POINTS[::-1]}),
    (ask(SHEET, "reverse", along="v"), SHEET),
    (ask(WAVE, "roots"), [0.5]), (ask(CURVE, "extent"), [0.3, 6.1, -0.9, 1]),
    (ask(CURVE, "nearest", point=[2, 1]), [3, 1])])
def test_the_picture_shows_both(grade, tmp_path, request_, result):
    grade(request_, result, "--svg", tmp_path / "both.svg", status=1)
    words = set(ElementTree.parse(tmp_path / "both.svg").getroot().itertext())
    assert {"true", "result"} <= words


@pytest.mark.parametrize("spoilt", [False, True])
def test_a_derivative_that_overflows_fails_no_fit(tmp_path, spoilt):
    request = write(tmp_path, "request.json", {
        "operation": "interpolate", "degree": 5, "sites": [k * 1e-77 for k in range(6)],
        "values": [0, 1, 0, 0, 0, 0], "ends": "periodic"})
    answer = json.loads(run("apply", request, "--inputs", "f64", "--round", "f64").stdout)
    answer["points"][0] = [9] if spoilt else answer["points"][0]
    run("check", request, "-", stdin=answer, status=int(spoilt))


@pytest.mark.parametrize("periodic, value, left", [(False, 1, 5), (True, 2, 7)])
def test_a_slice_at_a_jump_may_take_the_left_limit(grade, periodic, value, left):
    steps = {"degree": [0, 0], "knots": [[0, 1, 2], [0, 1]], "points": [[5], [7]],
             "periodic": [periodic, False]}
    request = ask(steps, "slice", along="u", value=value)
    answer = {"degree": 0, "knots": [0, 1], "points": [left]}
    assert notes(grade(request, answer, status=0)) == ["left-limit"]
    grade(request, answer, "--side", "right", status=1)
    grade(request, {**answer, "points": [6]}, status=1)
    grade({**request, "value": value + 0.5}, answer, status=1)
