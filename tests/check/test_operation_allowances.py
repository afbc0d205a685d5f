"""What `check` allows an operation: unclamped ends, singular fits and half precision."""

import json
import math

import pytest
from check_tables import CURVE
from knotary_cli import run, run_json, write
from test_check_operations import DATA, OPEN, REQUESTS, WAVE, ask, changed, floats, notes, right


@pytest.fixture(name="grade")
def grader(tmp_path):
    def grade(request, result, *options, status):
        return run_json("check", write(tmp_path, "request.json", request), "-", *options,
                        stdin=json.dumps(result), status=status)
    return grade


@pytest.mark.parametrize("side", [0, 1])
def test_restriction_may_leave_an_end_alone_that_it_does_not_cut(grade, side):
    knots, cut = OPEN["knots"], OPEN["knots"][5]
    refined = right(ask(OPEN, "insert", knot=cut, times=2))
    own, points = refined["knots"], refined["points"]
    piece = ({"degree": 3, "knots": own[:8] + [cut], "points": points[:5]},
             {"degree": 3, "knots": [cut] + own[5:], "points": points[4:]})[side]
    request = ask(OPEN, "restrict", interval=[[knots[3], cut], [cut, knots[8]]][side])
    assert notes(grade(request, piece, status=0)) == ["unclamped-end"]
    grade(request, {**piece, "points": changed(piece["points"], lambda c: c + 1e-9)}, status=1)
    # The same function, but not clamped where it was cut.
    uncut = ({**OPEN, "knots": knots[:9], "points": OPEN["points"][:5]},
             {**OPEN, "knots": knots[2:], "points": OPEN["points"][2:]})[side]
    assert grade(request, uncut, status=1)["cause"] == "wrong-knots"


def test_bezier_segments_must_still_be_clamped(grade):
    single = {"degree": 2, "knots": [0, 1, 2, 3, 4, 5], "points": [1, 0, 2]}
    grade(ask(single, "bezier"), single, status=1)


def test_segments_without_places_may_come_from_a_moved_domain(grade):
    request = ask({"degree": 2, "knots": [0, 0, 0, 1, 1.0001, 1.0002, 1.0002, 1.0002],
                   "points": [0, 0, 1, 1, 0]}, "bezier")
    points = right(request)["points"]
    for shift, placed, status in [(1e-12, False, 0), (1e-12, True, 1), (1e-8, False, 1)]:
        moved = points[:4] + [[points[4][0] + shift]] + points[5:]
        ends = [0, 1, 1.0001, 1.0002]
        pieces = [{"degree": 2, "points": moved[2 * k:2 * k + 3],
                   "knots": sorted((ends[k:k + 2] if placed else [0, 1]) * 3)} for k in range(3)]
        grade(request, pieces, status=status)


def test_errors_may_add_up_over_many_inserted_knots(grade):
    request = ask({"degree": 1, "knots": [0, 0, 1, 1], "points": [1.1, 1.7]}, "insert",
                  knot=[i / 5001 for i in range(1, 5001)])
    answer = json.loads(run("apply", "-", "--arith", "f64", stdin=request).stdout)
    grade(request, answer, status=0)
    answer["points"][2500][0] += 1e-10
    grade(request, answer, status=1)


@pytest.mark.parametrize("degree, ends", [(3, "not-a-knot"), (3, "periodic"), (4, "periodic")])
def test_a_fit_may_break_down_only_if_it_is_singular_to_working_precision(grade, degree, ends):
    for gap, status in [(2**-52, 3), (2**-30, 1)]:
        request = {"operation": "interpolate", "degree": degree, "ends": ends, "values": [1] * 6,
                   "sites": [0, 0.5, 1, 1 + gap, 1.5, 2]}
        answer = right(request)
        grade(request, {**answer, "points": changed(answer["points"], lambda c: math.nan)},
              status=status)
        wrong = {**answer, "points": changed(answer["points"], lambda c: 2)}
        assert not grade(request, wrong, status=None)["pass"]


def test_an_answer_may_overflow_only_where_the_true_one_does(grade):
    for width, status in [(2**-10, 3), (1, 1)]:
        line = {"degree": 1, "knots": [0, 0, width, width], "points": [0, 1000]}
        grade(ask(line, "derive", derivative=1),
              {"degree": 0, "knots": [0, width], "points": [math.inf]}, "--inputs", "f16",
              status=status)


ONE_OF_EACH = list({request["operation"]: request for request in REQUESTS[::-1]}.values())


@pytest.mark.parametrize("request_", ONE_OF_EACH, ids=lambda request: request["operation"])
def test_in_bf16_the_right_answer_passes_and_one_wrong_number_does_not(grade, request_):
    answer = floats(run_json("apply", "-", "--inputs", "bf16", stdin=request_))
    answer = answer.get("values", answer)
    assert notes(grade(request_, answer, "--inputs", "bf16", status=0)) == []
    numbers = answer["points"] if isinstance(answer, dict) else answer
    while isinstance(numbers[len(numbers) // 2], list):
        numbers = numbers[len(numbers) // 2]
    numbers[len(numbers) // 2] += 1 + abs(numbers[len(numbers) // 2]) / 2
    assert not grade(request_, answer, "--inputs", "bf16", status=None)["pass"]


@pytest.mark.parametrize("name", ["f16", "bf16"])
def test_half_arithmetic_passes_and_no_roots_do_not(grade, name):
    for request in (ask(CURVE, "insert", knot=0.9, times=2), ask(DATA, "interpolate")):
        answer = json.loads(run("apply", "-", "--arith", name, stdin=request).stdout)
        grade(request, answer, "--inputs", name, status=0)
    assert not grade(ask(WAVE, "roots"), [], "--inputs", name, status=None)["pass"]
