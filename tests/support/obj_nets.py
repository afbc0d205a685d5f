"""Control nets as a pair: points, and faces that count them from 0."""

from fractions import Fraction

from knotary_cli import run

CUBE = ([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)],
        [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])


def as_obj(net):
    points, faces = net
    return "".join([*(f"v {x} {y} {z}\n" for x, y, z in points),
                    *(f"f {' '.join(str(i + 1) for i in face)}\n" for face in faces)])


def from_obj(text):
    lines = [line.split() for line in text.splitlines()]
    return ([tuple(map(Fraction, words[1:])) for words in lines if words[:1] == ["v"]],
            [[int(i) - 1 for i in words[1:]] for words in lines if words[:1] == ["f"]])


def subdivided(net, times, *options):
    return from_obj(run("subdivide", "-", "--times", times, "--arith", "exact", *options,
                        stdin=as_obj(net)).stdout)
