"""Our own spline file: its spellings, its faults and its limits; and `info`."""

import json
import resource

import pytest

import cad_files as cad
from cad_files import converted
from knotary_cli import SANITIZED, refusal, run, run_csv, run_json

ARC = {"degree": 2, "knots": [0, 0, 0, "1/2", 1, 1, 1],
       "points": [[1, 0], [1, 1], [0, 1], [-1, "1/10"]], "weights": [1, "1/2", 1, 2]}
TYPED = """# an arc
{Degree: 2.0, 'KNOTS': [0, +0, 0., .5, 1, 1.0D0, 0x1p0,], /* "x": */
 "points": [[1, 0], [1, 1], [0, 1], [-1, 0.1]], // last
 "weights": [1, 1/2, 1, 2], "periodic": False, "version": 1, "comment": 'it\\'s "so"',}"""


def changed(**keys):
    return {key: value for key, value in {**ARC, **keys}.items() if value is not None}


@pytest.mark.parametrize("content", [
    TYPED,
    changed(degree=None, order=3),
    changed(knots=[0, 0.5, 1], multiplicities=[3, 1, 3]),
    changed(knots=[0, 0, 0.5, 1, 1]),
    changed(weights=None, shape_parameters=[2, "1/2", "1/2"]),
    changed(at=[0.5], derivative=0),
    {"breakpoints": [0, 1], "spline": ARC},
    json.dumps([ARC])], ids=range(8))
def test_spellings_of_one_spline(content):
    assert converted(content) == cad.exact(ARC)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32",
                                      "cp1252"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "arc"
    content = json.dumps(changed(comment="B\u00e9zier"), indent=1, ensure_ascii=False)
    path.write_bytes(content.replace("\n", "\r\n").encode(encoding))
    assert cad.exact(json.loads(run("convert", path).stdout)) == cad.exact(ARC)


def test_homogeneous_points_keep_their_directions():
    line = {"degree": 1, "knots": [0, 0, 1, 1], "points": [[6, 2], [5, 0]]}
    assert converted(line, "--homogeneous") == {**line, "points": [[3], [5]], "weights": [2, 0]}
    assert converted(ARC, "--homogeneous") == cad.exact(ARC)


def test_surfaces_periods_and_bare_bases_survive_conversion():
    for spline in (cad.SURFACE, {"degree": 1, "knots": [0, 1, 2, 3]},
                   {"degree": 3, "periodic": True, "knots": [0, 1, 3], "points": [[1], [2]]}):
        assert converted(spline) == cad.exact(spline)


def test_a_rational_function_is_a_bezier_curve():
    spline = converted({"interval": [0, 1], "numerators": [[1]], "denominator": [1, 1]})
    assert spline["points"] == cad.exact([[1], ["1/2"]])
    assert spline["weights"][1] == 2 * spline["weights"][0]


@pytest.mark.parametrize("content, words", [
    (changed(weights=None, wieghts=[1, 2, 3, 4]), 'unknown key "wieghts"; did you mean "weights"?'),
    (changed(weights=None, w=[1, 2, 3, 4]), 'unknown key "w"; the keys are'),
    (changed(Weights=[1, 1, 1, 1]), "duplicate key"),
    ('{"degree": 1,\n"degree": 2}', 'line 2: "degree": duplicate key: it is on line 1'),
    (changed(version=2, novelty=1), "version 2 needs a later one"),
    (changed(order=2), "must be the degree, 2, plus 1"),
    (changed(degree=None), '"degree" (or "order") is missing'),
    (changed(degree=1.5), "not a whole number"),
    (changed(degree=[2, 2]), "expected one value"),
    (changed(knots=[0, 0, 0, 1, 1, 1]), "need 7 knots"),
    (changed(weights=[1, 2]), "expected 4, but found 2"),
    (changed(weights=[]), "empty"),
    (changed(weights=[1, None, 1, 1]), "expected a number, but found null"),
    (changed(weights=[1, float("nan"), 1, 1]), "NaN"),
    (changed(points=[[1, 0], [1], [0, 1], [1, 1]]), "point 1 has 1 coordinate, but point 0 has 2"),
    (changed(knots=[0, 0.5, 1], multiplicities=[3, 0, 3]), "not a positive whole number"),
    (changed(weights=None, shape_parameters=[1, 0, 1]), "cannot be 0"),
    (changed(shape_parameters=[1, 1, 1]), 'in place of "weights"'),
    ({**cad.SURFACE, "weights": [[1, 2], [3, 4], [5, 6]]}, "weights along u"),
    ('{"degree": 1,\n\n "knots": [0 1]}', "line 3: invalid JSON near"),
    ('{"degree": 1,\n "knots": [0,\n', "line 2: invalid JSON: the '[' here is never closed"),
    ('{"knots": [0,, 1]}', "invalid JSON"),
    ("{} {}", "invalid JSON"),
    (" \n", "empty")], ids=range(24))
def test_faults_are_named(content, words):
    message = refusal("convert", "-", stdin=content)
    assert words in message and "standard input" in message


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


HUGE_POINTS = cad.step_file(
    f"#1=CARTESIAN_POINT('',(1.E9999));#2=UNIFORM_CURVE('',1,({'#1,' * 300000}#1),$,$,$);")


@pytest.mark.parametrize("content, limit", [
    (changed(knots=[0, 1], multiplicities=[10**18, 10**30]), "count"),
    (changed(degree=10**9), "degree"),
    (changed(weights=[1, "1e999999999", 1, 1]), "exponent"),
    (changed(weights=[1, "7" * 200000, 1, 1]), "digits"),
    ("[" * 100000, "nesting"),
    (cad.step_file(f"#1=BEZIER_CURVE({'(' * 100000}{')' * 100000});"), "nesting"),
    (cad.STEP.replace("( 3, 1, 3 )", "( 3, 99999999999, 3 )"), "count"),
    (HUGE_POINTS, "file-size")], ids=range(8))
def test_limits_refuse_before_memory_runs_out(content, limit):
    assert f"--limit {limit}=N" in refusal("info", "-", stdin=content,
                                           preexec_fn=cap_memory_and_time)


def test_counts_that_the_file_does_not_back_take_no_memory():
    for content in ("200 1 0 0\n3 0\n9999999999 4\n0 0 1",
                    cad.iges_file([(128, [99999999999, 99999999999, 3, 3, 0, 0, 0, 0, 0, 1], "")])):
        assert "line" in refusal("info", "-", stdin=content, preexec_fn=cap_memory_and_time)


def test_limits_can_be_changed():
    assert "file-size" in refusal("info", "-", "--limit", "file-size=50", stdin=ARC)
    tiny = changed(weights=[1, "1e-20000", 1, 1])
    assert run_json("info", "-", "--limit", "exponent=20000", stdin=tiny)["curves"] == 1


def test_unreadable_paths(tmp_path):
    assert "No such file" in refusal("info", tmp_path / "absent.json")
    assert "directory" in refusal("info", tmp_path)


def described(spline):
    return run_json("info", "-", stdin=spline)["splines"][0]


def test_info_describes_curves_and_surfaces():
    assert described(ARC) == {
        "id": "1", "kind": "curve", "name": None, "dimension": 2, "degree": 2, "points": 4,
        "domain": ["0", "1"], "pieces": 2, "smoothness": 1, "periodic": False, "clamped": True,
        "weights": "positive", "poles": [], "notes": []}
    assert run_csv("info", "-", stdin=cad.SURFACE) == [
        ["1", "surface", "3", "1 x 2", "2 x 3", "[0, 2] x [0, 1]", "one piece x one piece",
         "clamped x clamped", "positive", "none"]]


@pytest.mark.parametrize("spline, smoothness", [
    ({"degree": 1, "knots": [0, 0, 1, 1, 1, 2, 2]}, -1),
    ({"degree": 3, "knots": [0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 6]}, 1),
    ({"degree": 2, "knots": [0, 1, 2, 2, 3, 4, 4, 4]}, 1),
    ({"degree": 3, "periodic": True, "knots": [0, 0, 1, 2, 2]}, 0)])
def test_smoothness_counts_only_joins(spline, smoothness):
    assert described(spline)["smoothness"] == smoothness


def test_info_finds_poles_exactly():
    def poles(weights):
        return described({"degree": 2, "knots": [0, 0, 0, 1, 1, 1], "points": [1, 5, 2],
                          "weights": weights})["poles"]

    assert poles([1, -1, 1]) == ["1/2"]  # (1 - 2x)^2
    assert poles([1, 1, -1]) == ["0.70710678118654752"]  # 1 - 2x^2
    assert poles([1, "-1/2", 1]) == []  # 1 - 3x + 3x^2
    assert poles([0, 0, 0]) is None


def test_weight_functions_give_the_degree():
    spline = described({"weight_functions": ["1", "1+x^2"], "knots": [0, 0, 1, 1]})
    assert spline["degree"] == 1 and "1+x^2" in spline["notes"][0]
    negative = {"weight_functions": ["1", "x-1/2"], "knots": [0, 0, 1, 1]}
    assert "is negative" in refusal("info", "-", stdin=negative)


def test_a_message_lists_no_key_of_another_command():
    listed = refusal("convert", "-", stdin=changed(w=1)).split("the keys are ")[1]
    assert "weights" in listed and "derivative" not in listed and "sites" not in listed
    assert converted(changed(operation="insert", knot=1, times=2)) == cad.exact(ARC)
    assert 'unknown key "times"' in refusal("convert", "-", stdin=changed(times=2))
