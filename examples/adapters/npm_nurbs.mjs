// The package nurbs, of npm. With weights it documents only first derivatives.
import nurbs from "nurbs";
import { serve } from "./protocol.mjs";

serve((request, operation) => {
  if (operation !== "evaluate" && operation !== "basis") return;
  // A closed curve has the knots of one period. Its function i starts at knot i.
  const c = request.degree.length ? { ...request, ...request.unwrapped } : request;
  const closed = c.periodic === true;
  const turn = (list) => list?.map((_, i) => list[(i + (closed ? (c.degree + 1) >> 1 : 0)) % list.length]);
  const orders = [c.derivative].flat();
  const total = orders.reduce((sum, order) => sum + order);
  if ((c.weights && total > 1) || (closed && c.degree >= c.points.length)) return;
  const s = nurbs({ degree: c.degree, knots: c.degree.length ? c.knots : [c.knots],
                    points: turn(c.points), weights: turn(c.weights),
                    boundary: closed ? "closed" : "open" });
  const evaluate = s.evaluator(total ? orders : undefined, operation === "basis");
  const at = request.unwrapped?.at ?? c.at;
  if (operation === "evaluate") return at.map((x) => evaluate([], ...[x].flat()));
  if (!closed && !c.degree.length) return at.map((x) => c.points.map((_, i) => evaluate(x, i)));
});
