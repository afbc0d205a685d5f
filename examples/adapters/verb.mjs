// verb-nurbs, whose knots must be clamped. It takes knots within 1e-10 as one.
import { isClamped, serve } from "./protocol.mjs";

// Version 3.0.3 needs a window to load, and prints its number.
globalThis.window = globalThis;
console.log = console.error;
const verb = (await import("verb-nurbs")).default;
const { Analyze, Divide, Eval, Make, Modify } = verb.eval;

function reply({ controlPoints: net, ...s }) {
  const [points, weights] = s.knots ? [Eval.dehomogenize1d(net), Eval.weight1d(net)]
                                    : [Eval.dehomogenize2d(net), Eval.weight2d(net)];
  return { degree: s.degree ?? [s.degreeU, s.degreeV], knots: s.knots ?? [s.knotsU, s.knotsV],
           points, weights };
}

function onSurface(c, operation) {
  const s = new verb.core.NurbsSurfaceData(...c.degree, ...c.knots, Eval.homogenize2d(c.points, c.weights));
  const [k, l] = operation === "evaluate" ? c.derivative : [];
  const useV = c.along === "v";
  switch (operation) {
    case "evaluate": return c.at.map((x) => Eval.rationalSurfaceDerivatives(s, ...x, k + l)[k][l]);
    case "insert": return reply(Modify.surfaceKnotRefine(s, Array(c.times).fill(c.knot), useV));
    case "reverse": return reply(Modify.surfaceReverse(s, useV));
    case "slice": return reply(Make.surfaceIsocurve(s, c.value, useV));
  }
}

function onCurve(c, operation) {
  let s = new verb.core.NurbsCurveData(c.degree, c.knots, Eval.homogenize1d(c.points, c.weights));
  const [from, to] = c.interval ?? [];
  switch (operation) {
    case "evaluate": return c.at.map((x) => Eval.rationalCurveDerivatives(s, x, c.derivative).at(-1));
    case "insert": return reply(Modify.curveKnotRefine(s, Array(c.times).fill(c.knot)));
    case "elevate": return reply(Modify.curveElevateDegree(s, c.degree + c.by));
    case "reverse": return reply(Modify.curveReverse(s));
    case "bezier": return Modify.decomposeCurveIntoBeziers(s).map(reply);
    case "length": return from === c.knots[0] && [Analyze.rationalCurveArcLength(s, to)];
    case "restrict":
      if (from > c.knots[0]) s = Divide.curveSplit(s, from)[1];
      return reply(to < c.knots.at(-1) ? Divide.curveSplit(s, to)[0] : s);
    case "nearest": {
      if (c.point.length < 2) return;
      const x = Analyze.rationalCurveClosestParam(s, c.point);
      return [x, verb.core.Vec.dist(Eval.rationalCurvePoint(s, x), c.point)];
    }
  }
}

serve((c, operation) => {
  const isValid = (degree, knots) => degree >= 1 && isClamped(degree, knots);
  if (!c.points) return;
  if (!c.degree.length) return isValid(c.degree, c.knots) && onCurve(c, operation);
  return c.degree.every((degree, a) => isValid(degree, c.knots[a])) && onSurface(c, operation);
});
