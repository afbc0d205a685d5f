// Shows each finding in a JavaScript library by calling it directly; see confirm.py.
import { Bezier } from "bezier-js";
import nurbs from "nurbs";
import { Vector4 } from "three";
import { calcNURBSDerivatives } from "three/addons/curves/NURBSUtils.js";

const show = (...cells) => process.stdout.write(`${cells.join("\t")}\n`);
globalThis.window = globalThis;
console.log = () => {};
const verb = (await import("verb-nurbs")).default;
const { NurbsCurve, NurbsSurface } = verb.geom;
const onAxis = (...xs) => xs.map((x) => [x, 0]);
const bezier = (...xs) => new Bezier(onAxis(...xs).flat());

const quartic = NurbsCurve.byKnotsControlPointsWeights(4, [0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2], onAxis(0, 0, 1, 0, 0, 0));
show("verb-nurbs", "elevate", "`curveElevateDegree` gives another curve, or too few points, from degree 3",
  "degree 4, clamped knots 0 1 2, points 0 0 1 0 0 0, raised by 1, at 1",
  verb.eval.Eval.rationalCurvePoint(verb.eval.Modify.curveElevateDegree(quartic.asNurbs(), 5), 1)[0], 0.375);
show("verb-nurbs", "slice", "`isocurve` at a double knot takes the wrong row",
  "degree 2, knots 0 0 0 1 1 2 2 2, rows 0 1 2 3 4, at 1",
  NurbsSurface.byKnotsControlPointsWeights(2, 1, [0, 0, 0, 1, 1, 2, 2, 2], [0, 0, 1, 1],
    [0, 1, 2, 3, 4].map((x) => [[x, 0, 0], [x, 1, 0]])).isocurve(1, false).point(0)[0], 2);
show("verb-nurbs", "nearest", "`closestPoint` misses a point that is on the curve",
  "the line from 2 to 0 with weights 2 ½, nearest to 1",
  NurbsCurve.byKnotsControlPointsWeights(1, [0, 0, 1, 1], onAxis(2, 0), [2, 0.5]).closestPoint([1, 0])[0], 1);

show("npm nurbs", "evaluate", "partial derivatives of rational surfaces are wrong",
  "bilinear, points 1 0, 0 0, weights 2 1, 1 1, along v, at (½, ½)",
  nurbs({ degree: 1, knots: [[0, 0, 1, 1], [0, 0, 1, 1]], points: [[[1], [0]], [[0], [0]]], weights: [[2, 1], [1, 1]] })
    .evaluator([0, 1])([], 0.5, 0.5)[0], -0.64);
show("npm nurbs", "basis", "second derivatives of the basis lose two digits in a short span",
  "degree 3, knots 0 0.04 0.04 0.083 0.0835 0.104 1 1 1, the third function, at 0.08345519",
  nurbs({ degree: 3, size: [5], knots: [[0, 0.04, 0.04, 0.083, 0.0835, 0.104, 1, 1, 1]] })
    .evaluator(2, true)(0.08345519, 2), -4154.701535984144);

show("bezier-js", "extent", "`bbox` misses the extreme of a cubic that is nearly a quadratic",
  "points 0 0.7 0.8 0.3: the greatest value", bezier(0, 0.7, 0.8, 0.3).bbox().x.max, 0.6125);
show("bezier-js", "nearest", "`project` gives the distance to a point beyond the curve's end",
  "points 0 10 3, from −10", bezier(0, 10, 3).project({ x: -10, y: 0 }).d, 10);
show("bezier-js", "elevate", "`raise`, which its manual does not list, mixes up the coordinates in space",
  "points (0, 0, 0), (1, 0, 0), (2, 0, 1), raised: x at ½",
  new Bezier(0, 0, 0, 1, 0, 0, 2, 0, 1).raise().get(0.5).x, 1);

show("three.js", "thorough", "`calcNURBSDerivatives` is wrong past the degree",
  "degree 1, Bézier, points 0 1, order 2, at 1",
  calcNURBSDerivatives(1, [0, 0, 1, 1], [new Vector4(0, 0, 0, 1), new Vector4(1, 0, 0, 1)], 1, 2)[2].x, 0);
