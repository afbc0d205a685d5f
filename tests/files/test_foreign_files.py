"""Other programs' files give exactly the spline that was put into them."""

import json
import struct

import pytest

import cad_files as cad
from cad_files import CURVE, SURFACE, converted, exact
from knotary_cli import refusal, run, run_json


def without_weights(spline):
    return {key: value for key, value in spline.items() if key != "weights"}


def skipped(content):
    return {row["what"]: row["count"] for row in run_json("info", "-", stdin=content)["skipped"]}


ODD_IGES = cad.iges_file([(126, cad.IGES_CURVE, "")], delimiter="|", terminator="#")
GEOMDL_CURVE = {"shape": {"type": "curve", "data": [{
    "degree": 2, "knotvector": CURVE["knots"],
    "control_points": {"points": CURVE["points"], "weights": CURVE["weights"]}}]}}
BEZIER = {**CURVE, "degree": 3, "knots": [0, 0, 0, 0, 1, 1, 1, 1]}
FILES = {
    "ifc rational curve": (cad.IFC, ["--id", "10"], CURVE),
    "ifc rational surface": (cad.IFC, ["--id", "11"], SURFACE),
    "ifc curve": (cad.IFC, ["--id", "12"], without_weights(CURVE)),
    "ifc surface": (cad.IFC, ["--id", "13"], without_weights(SURFACE)),
    "ifc bezier": (cad.IFC, ["--id", "14"], without_weights(BEZIER)),
    "ifc rational bezier": (cad.IFC, ["--id", "15"], BEZIER),
    "step curve": (cad.STEP, ["--id", "10"], CURVE),
    "step surface": (cad.STEP.replace("\n", "\r\n"), ["--id", "#11"], SURFACE),
    "iges curve": (cad.IGES, ["--id", "1"], CURVE),
    "iges surface": (cad.IGES, ["--id", "3"], SURFACE),
    "iges without line ends": (cad.IGES.replace("\n", ""), ["--id", "3"], SURFACE),
    "iges delimiters": (ODD_IGES, [], CURVE),
    "iges name in utf-8": (ODD_IGES.replace("a test", "\u00e4 t\u00e9st"), [], CURVE),
    "dxf": (cad.DXF, [], CURVE),
    "dxf block of weights": (cad.dxf_file(cad.dxf_spline("A", "in a block")), [], CURVE),
    "dxf sparse weights": (cad.dxf_file(cad.dxf_spline("A", "unless 1")), ["--id", "a"], CURVE),
    "dxf polynomial": (cad.dxf_file(cad.dxf_spline("A", None)), [], without_weights(CURVE)),
    "dxf in a block": (cad.dxf_file([], [(0, "BLOCK"), (2, "b"), (10, 3), *cad.dxf_spline("A"),
                                         (0, "ENDBLK")]), [], CURVE),
    "dxf equal handles": (cad.dxf_file(cad.dxf_spline("A", None) + cad.dxf_spline("A")),
                          ["--id", "2"], CURVE),
    "g2 curve": (cad.G2, ["--id", "1"], CURVE),
    "g2 surface": (cad.G2, ["--id", "2"], SURFACE),
    "g2 trimmed": (cad.G2_TRIMMED, [], SURFACE),
    "g2 old trimmed": (cad.G2_TRIMMED.replace("1 0 0\n200\n", "0 1 0\n"), [], SURFACE),
    "g2 after others": (f"400 1 0 0\n1\n100 1 0\n{cad.G2_TRIMMED}100 1 0 0\n{cad.G2_CURVE}",
                        ["--id", "3"], CURVE),
    "geomdl curve": (GEOMDL_CURVE, [], CURVE),
    "geomdl surface": (cad.GEOMDL, [], SURFACE),
    "tinyspline": (cad.TINYSPLINE, ["--homogeneous"], CURVE),
    "verb surface": (cad.VERB, [], SURFACE),
    "verb curve": ({"_data": {
        "degree": 2, "knots": CURVE["knots"],
        "controlPoints": cad.homogeneous(CURVE["points"], CURVE["weights"])}}, [], CURVE),
    "verb with weights": ({"degree": 2, "knots": CURVE["knots"], "controlPoints": CURVE["points"],
                           "weights": CURVE["weights"]}, [], CURVE),
    "BSpline": ({"t": CURVE["knots"], "c": CURVE["points"], "k": 2}, [], without_weights(CURVE)),
    "splprep": (json.dumps([[CURVE["knots"], cad.transposed(CURVE["points"]), 2], [0, 0.5, 1]]), [],
                without_weights(CURVE)),
    "splrep": (json.dumps([CURVE["knots"], [5, 6, 7, 8, 0, 0, 0], 2]), [],
               {**without_weights(CURVE), "points": [[5], [6], [7], [8]]}),
    "bisplrep": (json.dumps([*SURFACE["knots"], [1, 2, 3, 4, 5, 6], 1, 2]), [],
                 {**without_weights(SURFACE), "points": [[[1], [2], [3]], [[4], [5], [6]]]}),
    "NdBSpline": ({"t": SURFACE["knots"], "c": SURFACE["points"], "k": [1, 2]}, [],
                  without_weights(SURFACE)),
}


@pytest.mark.parametrize("name", FILES)
def test_file_gives_its_spline(name):
    content, options, expected = FILES[name]
    assert converted(content, *options) == exact(expected)


@pytest.mark.parametrize("entity, knots", [
    ("UNIFORM_CURVE", [-2, -1, 0, 1, 2, 3, 4, 5]),
    ("QUASI_UNIFORM_CURVE", [0, 0, 0, 1, 2, 3, 3, 3]),
    ("BEZIER_CURVE", [0, 0, 0, 1, 1, 2, 2, 2])])
def test_step_forms_imply_their_knots(entity, knots):
    points = [[i, i * i] for i in range(5)]
    attributes = "2,(#1,#2,#3,#4,#5),.UNSPECIFIED.,.F.,.F."
    for body in f"{entity}('',{attributes})", f"(B_SPLINE_CURVE({attributes}){entity}())":
        content = cad.step_file(f"#9={body};" + cad.step_points(1, points))
        assert converted(content) == {"degree": 2, "knots": knots, "points": points}


def test_step_surface_in_one_record():
    net = "'',1,2,((#1,#2,#3),(#4,#5,#6)),.UNSPECIFIED.,.F.,.F.,.F."
    content = cad.step_file(
        f"#8=B_SPLINE_SURFACE_WITH_KNOTS({net},(2,2),(3,3),(0.,2.),(0.,1.),.UNSPECIFIED.);"
        f"#9=BEZIER_SURFACE({net});" + cad.step_points(1, sum(SURFACE["points"], [])))
    assert converted(content, "--id", 8) == exact(without_weights(SURFACE))
    assert converted(content, "--id", 9)["knots"] == [[0, 0, 1, 1], [0, 0, 0, 1, 1, 1]]


def test_iges_matrices_apply_in_order():
    turn = [0, -1, 0, 10, 1, 0, 0, 0, 0, 0, 1, 0]
    shift = [1, 0, 0, 0, 0, 1, 0, "0.1", 0, 0, 1, 0]
    content = cad.iges_file([(126, cad.IGES_CURVE, 3), (124, turn, 5), (124, shift, "")])
    assert converted(content)["points"] == [
        [10 - y, x + exact("0.1"), z] for x, y, z in exact(CURVE["points"])]
    circle = cad.iges_file([(126, cad.IGES_CURVE, 3), (124, turn, 3)])
    assert "circle" in refusal("convert", "-", stdin=circle)


def test_iges_flag_and_range():
    line = [1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 3, 3, 0, 0, 0, 1, 1, 1, "0.25", 1]
    content = cad.iges_file([(126, line, "")])
    assert "weights" not in converted(content)
    assert "from 1/4 to 1" in run("convert", "-", stdin=content).stderr


def test_a_point_of_weight_zero_counts_for_nothing_in_other_formats():
    spline = converted(cad.STEP.replace("( 1., 0.5,", "( 1., 0.,"), "--id", 10)
    assert spline["points"][1] == [0, 0, 0]


def test_what_is_skipped_is_counted_and_named():
    assert skipped(cad.STEP) == {"LINE": 1}
    assert skipped(cad.IGES) == {"property (entity 406)": 1}
    assert skipped(f"290 1 0 0\n3 0\n{cad.G2_TRIMMED}") == {
        "Torus": 1, "boundary of a BoundedSurface": 1}
    assert "skipped 1 LINE" in run("convert", "-", stdin=cad.DXF).stderr
    fitted = cad.dxf_file([(0, "SPLINE"), (71, 3), (11, 0), (21, 0), (11, 1), (21, 1)])
    assert "fit points alone" in refusal("convert", "-", stdin=fitted)


def test_one_faulty_spline_spoils_no_other():
    content = cad.STEP.replace("#24,", "#99,")
    listing = run_json("info", "-", stdin=content)
    assert [spline["id"] for spline in listing["splines"]] == ["10"]
    assert "'#99' is not in the file" in listing["unreadable"][0]["cause"]
    assert converted(content, "--id", 10) == exact(CURVE)
    assert "spline 11: line 15" in refusal("convert", "-", "--id", 11, stdin=content)


def test_several_splines_need_an_id():
    assert "--id: 10, 11" in refusal("convert", "-", stdin=cad.STEP)
    assert "no spline has the id '12'" in refusal("convert", "-", "--id", 12, stdin=cad.STEP)


@pytest.mark.parametrize("content", [cad.STEP, cad.IGES, cad.DXF, cad.G2], ids=range(4))
def test_a_file_cut_short_is_refused(content):
    assert "cut short" in refusal("info", "-", stdin=content[:len(content) * 3 // 4])


@pytest.mark.parametrize("content, words", [
    (cad.STEP.replace("#12=", "#1="), "#1 is defined twice"),
    (cad.DXF.replace(" 73\n4", " 73\n5"), "announces 5 control points"),
    (cad.iges_file([(126, cad.IGES_CURVE[:20], "")]), "too few"),
    (cad.G2.replace("\n200 1", "7\n200 1"), "expected a header"),
    ("AutoCAD Binary DXF\r\n\x1a\0", "ASCII DXF"),
    ("[[0, 0, 1, 1], [[1, 2], [3, 4]], 1]", "ambiguous"),
    ({"degree": 1, "knots": [0, 0, 1, 1], "controlPoints": [[1, 2, 0], [3, 4, 0]]}, "ambiguous"),
    ({"t": [0, 0, 1, 1], "c": [1], "k": 1}, "need 2"),
    ({**cad.VERB, "weigths": SURFACE["weights"]}, 'did you mean "weights"'),
    ("x,y\n1,2\n", "not a spline file")], ids=range(10))
def test_faults_are_named(content, words):
    assert words in refusal("convert", "-", stdin=content)


def test_tinyspline_is_polynomial_unless_the_user_says():
    result = run("convert", "-", stdin=cad.TINYSPLINE)
    assert len(json.loads(result.stdout)["points"][0]) == 4 and "--homogeneous" in result.stderr


def test_scipy_axis_settles_square_coefficients():
    square = {"t": [0, 0, 1, 1], "c": [[1, 2], [3, 4]], "k": 1}
    assert converted(square)["points"] == [[1, 2], [3, 4]]
    assert converted({**square, "axis": 1})["points"] == [[1, 3], [2, 4]]


def test_an_ifc_file_is_called_one():
    assert run_json("info", "-", stdin=cad.IFC)["format"] == "IFC"
    assert skipped(cad.IFC) == {"IFCPOLYLINE": 1}
    short = cad.IFC.replace(",(1.,0.5,2.,1.25));", ");")
    assert "weights is missing" in refusal("convert", "-", "--id", 10, stdin=short)


@pytest.mark.parametrize("code_bytes", [1, 2])
def test_binary_dxf_gives_its_doubles_exactly(tmp_path, code_bytes):
    path = tmp_path / "part.dxf"
    path.write_bytes(cad.binary_dxf(cad.DXF, code_bytes))
    expected = exact(CURVE)
    expected["knots"][3], expected["points"][3][1] = exact(0.1), exact(0.7)
    assert exact(json.loads(run("convert", path, "--id", "2f").stdout)) == expected


def test_fit_takes_binary_dxf(tmp_path):
    path = tmp_path / "part.dxf"
    path.write_bytes(cad.binary_dxf(cad.DXF))
    spline = run("convert", path, "--id", "2f").stdout
    assert run("fit", path, "--id", "2f").stdout == run("fit", "-", stdin=spline).stdout


def test_faults_of_binary_dxf_are_named(tmp_path):
    whole = cad.binary_dxf(cad.DXF)
    faults = [(whole[:length], "cut short") for length in range(22, len(whole), 17)] + [
        (whole[:-1], "cut short"),
        (whole.replace(b"\r\n", b"\n"), "copied as text"),
        (whole.replace(struct.pack("<d", 0.7), struct.pack("<d", float("nan"))), "not finite"),
        (whole.replace(struct.pack("<Hh", 71, 2), struct.pack("<Hh", 71, -2)), "negative"),
        (whole.replace(struct.pack("<Hh", 71, 2), struct.pack("<Hh", 5000, 2)), "no group code")]
    for content, words in faults:
        (tmp_path / "part.dxf").write_bytes(content)
        assert words in refusal("convert", tmp_path / "part.dxf")
