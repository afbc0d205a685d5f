"""`subdivide`, against knot insertion on grids, and topology and worked values elsewhere."""

import json
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction as F
from itertools import permutations

import pytest
from knotary_cli import ROOT, refusal, run
from obj_nets import CUBE, as_obj, from_obj, subdivided

CUP = ROOT / "examples" / "cup"


def grid_faces(rows, columns, closed):
    return [[(i + di) % rows * columns + (j + dj) % columns
             for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1))]
            for i in range(rows - 1 + closed[0]) for j in range(columns - 1 + closed[1])]


def edges_of(face):
    return zip(face, face[1:] + face[:1])


def shape(net):
    """Whatever the order of vertices, faces and corners."""
    points, faces = net
    return sorted(points), sorted(sorted(sorted((points[a], points[b])) for a, b in edges_of(face))
                                  for face in faces)


def scrambled(net, draw):
    points, faces = net
    order = draw.sample(range(len(points)), len(points))
    turned = [(face * 2)[draw.randrange(len(face)):][:len(face)][::draw.choice((1, -1))]
              for face in draw.sample(faces, len(faces))]
    return [points[i] for i in order], [[order.index(i) for i in face] for face in turned]


def scattered(faces, seed=1):
    draw = random.Random(seed)
    count = 1 + max(map(max, faces))
    return [tuple(F(draw.randint(-999, 999), 10) for _ in "xyz") for _ in range(count)], faces


@pytest.mark.parametrize("weight", [None, "1", "1/9+(2*x-1)^8"])
@pytest.mark.parametrize("closed, rows, columns, times", [
    ((True, True), 3, 4, 3), ((True, False), 3, 3, 4), ((False, False), 4, 5, 3)])
def test_a_grid_equals_knot_insertion(weight, closed, rows, columns, times):
    net = scattered(grid_faces(rows, columns, closed))
    spline = {"periodic": closed,
              "knots": [list(range(n + 1)) if loop else [0, 0, *range(n - 1), n - 2, n - 2]
                        for n, loop in zip((rows, columns), closed)],
              "points": [net[0][i * columns:(i + 1) * columns] for i in range(rows)]}
    if weight == "1":
        spline["degree"] = [2, 2]
    else:
        spline["weight_functions"] = [[{"expr": weight or "x*(1-x)", "period": 1}, "1", "1"]] * 2
    fine = json.loads(run("insert", "-", "--subdivide", times, stdin=spline).stdout)["points"]
    expected = ([tuple(map(F, point)) for row in fine for point in row],
                grid_faces(len(fine), len(fine[0]), closed))
    options = ["--weight-function", weight] if weight else []
    assert shape(subdivided(scrambled(net, random.Random(2)), times, *options)) == shape(expected)


def test_worked_values():
    """The paper's weights cut 3/16 in the first step, and a quadratic spline 1/4."""
    points, faces = subdivided(CUBE, 1)
    low, high = F(3, 16), F(13, 16)
    assert set(points) == {point for side in (0, 1) for a in (low, high) for b in (low, high)
                           for point in permutations((side, a, b))}
    assert Counter(map(len, faces)) == {4: 18, 3: 8}
    # (V + two midpoints + centre)/4 gives a triangle's corners the shares 7/12, 5/24 and 5/24.
    tetrahedron = ([(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 0)],
                   [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]])
    assert set(subdivided(tetrahedron, 1, "--weight-function", "1")[0]) == {
        shares[:3] for shares in permutations((F(7, 12), F(5, 24), F(5, 24), 0))}


def test_a_boundary_is_cut_as_a_polygon_and_rounded_where_it_turns_inwards():
    """An L of three squares. Its inner corner, at (1, 1), has three faces."""
    points = [(x, y, 0) for x in range(3) for y in range(3)][:8]
    fine = subdivided((points, [[0, 3, 4, 1], [1, 4, 5, 2], [3, 6, 7, 4]]), 1,
                      "--weight-function", "1")
    rim = {fine[0][i][:2] for edge in boundary(fine[1]) for i in edge}
    half = [(0, 0), (F(1, 2), 0), (F(3, 2), 0), (2, 0), (2, 1), (F(3, 2), 1),
            (1 + F(2, 9), 1 + F(1, 18))]
    assert rim == {*half, *((y, x) for x, y in half)}


def boundary(faces):
    counts = Counter(frozenset(edge) for face in faces for edge in edges_of(face))
    assert max(counts.values()) <= 2
    return [edge for edge, count in counts.items() if count == 1]


def topology(net):
    """The Euler characteristic, the count of boundary loops, and whether faces run alike."""
    points, faces = net
    edges = [edge for face in faces for edge in edges_of(face)]
    loops = []
    for edge in boundary(faces):
        loops = [loop for loop in loops if not loop & edge] + [
            edge.union(*(loop for loop in loops if loop & edge))]
    return (len(points) - len(set(map(frozenset, edges))) + len(faces), len(loops),
            len(set(edges)) == len(edges))


NETS = {
    "cup": (from_obj((CUP / "cup.obj").read_text())[1], (0, 0, True)),
    "one triangle": ([[0, 1, 2]], (1, 1, True)),
    "pillow": ([[0, 1, 2], [2, 1, 0]], (2, 0, True)),
    "open fan": ([[0, i, i + 1] for i in range(1, 7)], (1, 1, True)),
    "closed fan": ([[0, 1 + i, 1 + (i + 1) % 7] for i in range(7)], (1, 1, True)),
    "vertex of two faces": ([[0, 1, 2, 3], [2, 1, 0, 4, 5]], (1, 1, True)),
    "triangulated ring": ([part for a, b, c, d in grid_faces(4, 3, (True, False))
                           for part in ([a, b, c], [a, c, d])], (0, 2, True)),
    "moebius strip": ([[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)], (0, 1, False)),
    "projective plane": ([part for i in range(5) for part in (
        [5, i, (i + 1) % 5], [i, (i + 1) % 5, (i + 3) % 5])], (1, 0, False)),
    "two parts": (CUBE[1] + [[8, 9, 10, 11, 12]], (3, 1, True))}


@pytest.mark.parametrize("name", NETS)
def test_topology_stays_and_numbering_does_not_count(name):
    faces, expected = NETS[name]
    net = scattered(faces)
    times = 2 if name == "cup" else 3
    fine = subdivided(net, times)
    assert topology(net) == topology(fine) == expected
    assert len(set(fine[0])) == len(fine[0]) or name == "pillow"
    assert shape(subdivided(scrambled(net, random.Random(3)), times)) == shape(fine)


def test_a_symmetric_net_stays_symmetric():
    """Two squares that share two edges, so that their middle vertex has two faces."""
    points = [(0, -1, 0), (0, 0, 1), (0, 1, 0), (-1, 0, 0), (1, 0, 0)]
    fine = set(subdivided((points, [[0, 1, 2, 3], [2, 1, 0, 4]]), 4)[0])
    assert fine == {(-x, y, z) for x, y, z in fine} == {(x, -y, z) for x, y, z in fine}


@pytest.mark.parametrize("weight", ["x*(1-x)", "1+99*x*(1-x)", "(2*x-1)^10"])
def test_new_points_are_convex_combinations(weight):
    """Each coordinate is one vertex's share, or 1 for the sum of all. Vertex 0 lies between two on
    the boundary, where the last weight cuts over 9/10 of an edge."""
    faces = [list(range(11)), [1, 0, 10, 11]]
    points = [(int(i == 0), int(i == 1), 1) for i in range(12)]
    fine, _ = subdivided((points, faces), 3, "--weight-function", weight)
    assert all(x >= 0 and y >= 0 and x + y <= 1 == z for x, y, z in fine)


def test_output_is_decimal_unless_fractions_are_asked_for():
    exact, faces = subdivided(CUBE, 2)
    shown = run("subdivide", "-", "--times", 2, stdin=as_obj(CUBE)).stdout
    assert "/" not in shown and from_obj(shown)[1] == faces and from_obj(shown)[0] != exact
    assert all(abs(a - b) <= F(5, 10 ** 18) for pair in zip(from_obj(shown)[0], exact)
               for a, b in zip(*pair))
    doubles = from_obj(run("subdivide", "-", "--times", 2, "--round", "f64",
                           stdin=as_obj(CUBE)).stdout)[0]
    assert [list(map(float, p)) for p in doubles] == [list(map(float, p)) for p in exact]
    assert "overflows" in refusal("subdivide", "-", "--round", "f32",
                                  stdin="v 1e50 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n")


@pytest.mark.parametrize("options, words", [
    ("--times 40", "--limit count"), (f"--times {2 ** 63 - 1}", "--limit count"),
    ("--times 3 --limit count=1151", "is 1152, past the limit of 1151"),
    ("--times 9", "--limit work"), ("--times -1", "--times"), ("--arith f64", "--round"),
    ("--weight-function x", "same at x and 1 - x"), ("--weight-function sin(pi*x)", "polynomial"),
    ("--weight-function x*(1-x)-1/9", "w_0"), ("--weight-function 0", "w_0")])
def test_refusals(options, words):
    assert words in refusal("subdivide", "-", *options.split(), stdin=as_obj(CUBE), status=None)


def test_the_picture_is_of_the_cup(tmp_path):
    paths = [CUP / "cup.obj", tmp_path / "1.obj", tmp_path / "3.obj"]
    for path in paths[1:]:
        run("subdivide", paths[0], "--times", path.stem, "--output", path)
    drawn = subprocess.run([sys.executable, CUP / "draw_nets.py", *paths], text=True, check=True,
                           capture_output=True).stdout.splitlines()
    kept = (ROOT / "docs" / "images" / "cup.svg").read_text().splitlines()
    assert len(set(kept) - set(drawn)) < len(kept) // 100  # a tie may round otherwise elsewhere
