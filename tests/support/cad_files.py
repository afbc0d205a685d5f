"""Small files in other programs' formats, written from their specifications.

Each format gets the same two splines, so that every reader can be held to one answer.
"""

import json
import struct
from decimal import Decimal
from fractions import Fraction

from knotary_cli import run

CURVE = {"degree": 2, "knots": ["0", "0", "0", "0.1", "1", "1", "1"],
         "points": [["1", "0", "2"], ["1.5", "1", "0"], ["0", "1", "-3"], ["-1", "0.7", "4"]],
         "weights": ["1", "0.5", "2", "1.25"]}
SURFACE = {"degree": [1, 2], "knots": [["0", "0", "2", "2"], ["0", "0", "0", "1", "1", "1"]],
           "points": [[["0", "0", "1"], ["0", "1", "2"], ["0", "2", "3.3"]],
                      [["1", "0", "4"], ["1", "1", "5"], ["1", "2", "6"]]],
           "weights": [["1", "2", "4"], ["0.5", "1", "5"]]}


def exact(value):
    """A spline file with fractions for its numbers."""
    if isinstance(value, dict):
        return {key: exact(item) for key, item in value.items()}
    if isinstance(value, list):
        return [exact(item) for item in value]
    return value if isinstance(value, bool) else Fraction(value)


def converted(content, *options):
    return exact(json.loads(run("convert", "-", *options, stdin=content).stdout))


def flat(value):
    return [x for item in value for x in flat(item)] if isinstance(value, list) else [value]


def transposed(rows):
    return [list(column) for column in zip(*rows)]


def homogeneous(points, weights):
    if isinstance(weights, list):
        return [homogeneous(*pair) for pair in zip(points, weights)]
    return [str(Decimal(c) * Decimal(weights)) for c in points] + [weights]


def step_file(data):
    return ("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('DATA; it''s #1=X();'),'2;1');\nENDSEC;\n"
            f"DATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n")


def step_points(first, points):
    return "".join(f"#{first + i}=CARTESIAN_POINT('',({','.join(map(str, point))}));\n"
                   for i, point in enumerate(points))


STEP = step_file(
    step_points(1, CURVE["points"]) + """
#10 = ( BOUNDED_CURVE ( ) B_SPLINE_CURVE ( 2, ( #1, #2, /* not #9; */ #3,
 #4 ), .UNSPECIFIED., .F., .F. ) B_SPLINE_CURVE_WITH_KNOTS ( ( 3, 1, 3 ), ( 0.E0, 1.E-0
01, 1. ), .UNSPECIFIED. ) CURVE ( ) GEOMETRIC_REPRESENTATION_ITEM ( )
 RATIONAL_B_SPLINE_CURVE ( ( 1., 0.5, 2., 1.25 ) ) REPRESENTATION_ITEM ( 'arc (#3); /*' ) ) ;
#11=(BOUNDED_SURFACE()B_SPLINE_SURFACE(1,2,((#21,#22,#23),(#24,#25,#26)),.UNSPECIFIED.,.F.,.F.,.U.)
B_SPLINE_SURFACE_WITH_KNOTS((2,2),(3,3),(0.,2.),(0.,1.),.UNSPECIFIED.)
RATIONAL_B_SPLINE_SURFACE(((1.,2.,4.),(0.5,1.,5.)))REPRESENTATION_ITEM('')SURFACE());
#12=LINE('B_SPLINE_CURVE(',#1,$);
""" + step_points(21, sum(SURFACE["points"], [])))


def iges_file(entities, delimiter=",", terminator=";"):
    """Entities are (type, parameters, pointer to a matrix or ""). Entity i has the id 2i + 1."""
    directory, parameters = [], []
    for i, (kind, values, matrix) in enumerate(entities):
        words = [f"{value}{delimiter}" for value in [kind, *values]]
        words[-1] = words[-1][:-1] + terminator
        lines = [""]
        for word in words:
            if len(lines[-1] + word) > 64:
                lines.append("")
            lines[-1] += word
        directory += [f"{kind:8}{len(parameters) + 1:8}{'':32}{matrix:>8}{'':8}00000000",
                      f"{kind:8}{'':16}{len(lines):8}"]
        parameters += [f"{line:64}{2 * i + 1:8}" for line in lines]
    heading = f"1H{delimiter}{delimiter}1H{terminator}{delimiter}70H{'a;,' * 23}z{terminator}"
    sections = {"S": ["{ a test"], "G": [heading[:72], heading[72:]], "D": directory,
                "P": parameters, "T": [""]}
    return "\n".join(f"{line:72}{letter}{n + 1:7}" for letter, lines in sections.items()
                     for n, line in enumerate(lines))


IGES_CURVE = [3, 2, 0, 0, 0, "", *CURVE["knots"], "1.0D0", *CURVE["weights"][1:],
              *flat(CURVE["points"]), 0, 1, 0, 0, 0]
IGES_SURFACE = [1, 2, 1, 2, 0, 0, 0, 0, 0, *flat(SURFACE["knots"]),
                *flat(transposed(SURFACE["weights"])), *flat(transposed(SURFACE["points"])),
                0, 2, 0, 1, 0, 1, 5]
IGES = iges_file([(126, IGES_CURVE, ""), (128, IGES_SURFACE, 0), (406, [1, "3H;,;"], "")])


def dxf_file(entities, blocks=()):
    """Both are lists of (code, value)."""
    groups = [(999, "a test"), (0, "SECTION"), (2, "BLOCKS"), *blocks, (0, "ENDSEC"),
              (0, "SECTION"), (2, "ENTITIES"), *entities, (0, "ENDSEC"), (0, "EOF")]
    return "".join(f"{code:3}\n{value}\n" for code, value in groups)


def dxf_spline(handle, weights="after each point"):
    groups = [(0, "SPLINE"), (5, handle), (100, "AcDbSpline"), (210, 0), (70, 6), (71, 2), (72, 7),
              (73, 4), (42, "1e-9"), *((40, knot) for knot in CURVE["knots"])]
    if weights == "in a block":
        groups += [(41, weight) for weight in CURVE["weights"]]
    for point, weight in zip(CURVE["points"], CURVE["weights"]):
        groups += zip((10, 20, 30), point)
        if weights == "after each point" or (weights == "unless 1" and weight != "1"):
            groups.append((41, weight))
    return groups + [(11, 9), (21, 9), (31, 9), (1001, "APP"), (1010, 7)]


DXF = dxf_file([(0, "LINE"), (10, 5), *dxf_spline("2F")])


def binary_dxf(ascii_dxf, code_bytes=2):
    """The same groups, after one of each type that a spline does not use."""
    lines = ascii_dxf.splitlines()
    groups = [(int(code), value) for code, value in zip(lines[2::2], lines[3::2])]
    groups[2:2] = [(90, b"\0" * 4), (160, b"\0" * 8), (290, b"\0"), (310, b"\3\0\0\0"),
                   (370, b"\0\0"), (1004, b"\1\0"), (1071, b"\0" * 4)]
    content = b"AutoCAD Binary DXF\r\n\x1a\0"
    for code, value in groups:
        content += (struct.pack("<H", code) if code_bytes == 2 else
                    bytes([code]) if code < 255 else struct.pack("<BH", 255, code))
        content += (value if isinstance(value, bytes) else
                    struct.pack("<h", int(value)) if 60 <= code < 80 else
                    struct.pack("<d", float(value)) if 10 <= code < 60 or code in (210, 1010) else
                    value.encode() + b"\0")
    return content


def ifc_points(first, points):
    return step_points(first, points).replace("CARTESIAN_POINT('',", "IFCCARTESIANPOINT(")


IFC_CURVE = "2,(#1,#2,#3,#4),.UNSPECIFIED.,.F.,.U.,(3,1,3),(0.,0.1,1.),.UNSPECIFIED."
IFC_SURFACE = ("1,2,((#21,#22,#23),(#24,#25,#26)),.UNSPECIFIED.,.F.,.F.,.U.,(2,2),(3,3),(0.,2.),"
               "(0.,1.),.UNSPECIFIED.")
IFC = step_file(
    ifc_points(1, CURVE["points"]) + ifc_points(21, sum(SURFACE["points"], [])) + f"""
#10=IFCRATIONALBSPLINECURVEWITHKNOTS({IFC_CURVE},(1.,0.5,2.,1.25));
#11=IFCRATIONALBSPLINESURFACEWITHKNOTS({IFC_SURFACE},((1.,2.,4.),(0.5,1.,5.)));
#12=IFCBSPLINECURVEWITHKNOTS({IFC_CURVE});
#13=IFCBSPLINESURFACEWITHKNOTS({IFC_SURFACE});
#14=IFCBEZIERCURVE(3,(#1,#2,#3,#4),.UNSPECIFIED.,.F.,.F.);
#15=IFCRATIONALBEZIERCURVE(3,(#1,#2,#3,#4),.UNSPECIFIED.,.F.,.F.,(1.,0.5,2.,1.25));
#16=IFCPOLYLINE((#1,#2));""")


def g2_lines(rows):
    return "".join(" ".join(row) + "\n" for row in rows)


G2_CURVE = "3 1\n4 3\n" + g2_lines(
    [CURVE["knots"], *homogeneous(CURVE["points"], CURVE["weights"])])
G2_SURFACE = "3 1\n2 2\n0 0 2 2\n3 3\n0 0 0 1 1 1\n" + g2_lines(
    sum(transposed(homogeneous(SURFACE["points"], SURFACE["weights"])), []))
G2 = f"100 1 0 4 255 0 0 255\n{G2_CURVE}\n200 1 0 0\n{G2_SURFACE}"
G2_TRIMMED = f"210 1 0 0\n200\n{G2_SURFACE}\n1\n1 1e-6\n0 100 0\n{G2_CURVE}\n"

GEOMDL = {"shape": {"type": "surface", "count": 1, "data": [{
    "type": "spline", "degree_u": 1, "degree_v": 2, "size_u": 2, "size_v": 3, "delta": [0.1, 0.1],
    "knotvector_u": SURFACE["knots"][0], "knotvector_v": SURFACE["knots"][1],
    "control_points": {"points": sum(SURFACE["points"], []),
                       "weights": flat(SURFACE["weights"])}}]}}
TINYSPLINE = {"degree": 2, "dimension": 4, "knots": CURVE["knots"],
              "control_points": flat(homogeneous(CURVE["points"], CURVE["weights"]))}
VERB = {"degreeU": 1, "degreeV": 2, "knotsU": SURFACE["knots"][0], "knotsV": SURFACE["knots"][1],
        "controlPoints": homogeneous(SURFACE["points"], SURFACE["weights"])}
