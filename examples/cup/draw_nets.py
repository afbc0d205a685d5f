"""Draws OBJ nets side by side, as one SVG picture.

    python3 examples/cup/draw_nets.py coarse.obj fine.obj > nets.svg

It reads plain `v` and `f` lines, as `knotary subdivide` writes them. The nets are closed, their
faces run anticlockwise from outside, and z is up.
"""

import math
import sys

Point = tuple[float, float, float]

SIZE = 1200  # of one net's panel, in the picture's units
TURN, TILT = math.radians(-24), math.radians(24)
LIGHT = (-0.42, 0.50, 0.76)
SHADOW = (70, 105, 145)  # red, green and blue


def seen(x: float, y: float, z: float) -> Point:
    """To the right, upwards, and towards the eye."""
    right = x * math.cos(TURN) - y * math.sin(TURN)
    away = x * math.sin(TURN) + y * math.cos(TURN)
    return (right, z * math.cos(TILT) + away * math.sin(TILT),
            z * math.sin(TILT) - away * math.cos(TILT))


def read_faces(path: str) -> list[list[Point]]:
    with open(path, encoding="utf-8") as file:
        lines = [line.split() for line in file]
    points = [seen(*map(float, words[1:])) for words in lines if words[:1] == ["v"]]
    return [[points[int(i) - 1] for i in words[1:]] for words in lines if words[:1] == ["f"]]


def normal(face: list[Point]) -> list[float]:
    """Newell's, which suits a face that is not flat."""
    edges = list(zip(face, face[1:] + face[:1]))
    return [sum(a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for a, b in edges) for i in range(3)]


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    nets = [read_faces(path) for path in sys.argv[1:]]
    xs, ys, _ = zip(*(point for face in nets[0] for point in face))
    scale = 0.92 * SIZE / (max(xs) - min(xs))
    margin = SIZE // 25
    width, height = SIZE * len(nets), round(scale * (max(ys) - min(ys))) + 2 * margin
    print(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
          f'width="{width // 4}" height="{height // 4}" stroke="#234" stroke-linejoin="round">')
    print('<rect width="100%" height="100%" fill="#fff" stroke="none"/>')
    for place, faces in enumerate(nets):
        print(f'<g stroke-width="{min(3, 40 / math.sqrt(len(faces))):.1f}">')
        for face in sorted(faces, key=lambda face: sum(p[2] for p in face) / len(face)):
            outward = normal(face)
            if outward[2] > 0:
                lit = max(0, sum(n * c for n, c in zip(outward, LIGHT)) / math.hypot(*outward))
                colour = "".join(f"{round(c + lit * (250 - c)):02x}" for c in SHADOW)
                path = " ".join(f"{place * SIZE + margin + scale * (x - min(xs)):.0f} "
                                f"{margin + scale * (max(ys) - y):.0f}" for x, y, _ in face)
                print(f'<path d="M{path}z" fill="#{colour}"/>')
        print("</g>")
    print("</svg>")


if __name__ == "__main__":
    main()
