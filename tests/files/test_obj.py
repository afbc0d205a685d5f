"""OBJ nets as exporters write them, and bad ones."""

import pytest
from knotary_cli import refusal, run
from obj_nets import from_obj

NET = ([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, -0.5)], [[0, 1, 2], [0, 2, 3]])
POINTS = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 -0.5\n"
FACES = "f 1 2 3\nf 1 3 4\n"
EXPORTED = """# a path: C:\\models\\
mtllib my net.mtl
o Net

v  0.000000 -0.000000 0.000000 1.0
v\t1.0e+000 0 0 0.8 0.1 0.1
  v +1 1. \\
    0 # goes on
vt 0.5 0.5
vn 0 0 1
g one two
usemtl Material#25
s off
f -3/1/1 -2/-1/-1 -1/1/
v 0 1 -5E-1 255 0 0 255
f 1//1 3/1 \\\x20
  -1"""


@pytest.mark.parametrize("content", [
    EXPORTED.encode(), EXPORTED.replace("\n", "\r\n").encode("utf-8-sig"),
    EXPORTED.replace("\n", "\r").encode("utf-16"),
    ("o Caf\xe9\n" + FACES + POINTS).encode("cp1252")])
def test_what_exporters_write(tmp_path, content):
    path = tmp_path / "net.obj"
    path.write_bytes(content)
    result = run("subdivide", path, "--times", 0)
    assert from_obj(result.stdout) == NET and result.stderr == ""


def test_what_is_passed_over_is_noted():
    result = run("subdivide", "-", stdin=POINTS * 2 + "l 1 2\nf 1 2 3\nf 5 7 8\n")
    assert len(from_obj(result.stdout)[0]) == 6
    for note in ("lines and points passed over: 1", "in no face: 2", "no two faces share an edge"):
        assert note in result.stderr


@pytest.mark.parametrize("more, line, cause", [
    ("v 2 2 2\nf 3 1 5", 8, "not a manifold: this is the third face on the edge between vertices "
                            "1 and 3"),
    ("v 2 2 2\nv 3 3 3\nf 2 5 6", 5, "not a manifold: at vertex 2"),
    ("v 2 2 2\nv 3 3 3\nf 3 2 1 4\nf 1 5 6\nf 6 5 1", 5, "not a manifold: at vertex 1"),
    ("f 1 2 4 4", 7, "vertex 4 twice"), ("f 1 2", 7, "has 2"), ("f 0 1 2", 7, "counts from 1"),
    ("\nf 1 2 \\\n5", 8, "no vertex 5: the file has 4"), ("f 1 2 -5\nv 1 1 1", 7, "no vertex -5"),
    ("f 1 2 3.5", 7, "'3.5' is no corner"), ("f 1 2 /3", 7, "'/3' is no corner"),
    ("f 1 2 3/1/1/1", 7, "no corner"), ("f 1 2 " + "9" * 30, 7, "no corner"),
    ("v 1 2", 7, "has 2 numbers"), ("v 1 2 3 4 5", 7, "has 5 numbers"),
    ("v 1 2 3 0.5", 7, "weight"), ("v 1,5 2 3", 7, "1,5"), ("v nan 0 0", 7, "NaN"),
    ("v 1e99999 0 0", 7, "--limit exponent"), ("cstype bspline", 7, "free-form"),
    ("solid part", 7, "'solid' begins no statement"), ("f 1 2 \\", 7, "ends after a backslash"),
    ("g folder\\\nv 1 1 1", 8, "a backslash joins"), ("\0", 7, "NUL")])
def test_a_bad_file_is_refused_with_its_place(tmp_path, more, line, cause):
    path = tmp_path / "bad.obj"
    path.write_text(POINTS + FACES + more + "\n")
    message = refusal("subdivide", path)
    assert f"bad.obj: line {line}: " in message and cause in message


@pytest.mark.parametrize("content", ["", POINTS])
def test_a_net_needs_a_face(content):
    assert "standard input: there is no face" in refusal("subdivide", "-", stdin=content)
