// bezier-js, which documents quadratic and cubic Bezier curves on [0, 1], in the plane or in space.
import { Bezier } from "bezier-js";
import { isClamped, serve } from "./protocol.mjs";

const vector = ([x, y = 0, z]) => (z === undefined ? { x, y } : { x, y, z });

serve((c, operation) => {
  if (!c.points || c.weights || ![2, 3].includes(c.degree) || c.points.length > c.degree + 1) return;
  if (!isClamped(c.degree, c.knots) || c.knots[0] !== 0 || c.knots.at(-1) !== 1) return;
  const s = new Bezier(c.points.map(vector));
  const names = ["x", "y", "z"].slice(0, c.points[0].length);
  const list = (point) => names.map((name) => point[name] ?? 0);
  const reply = ({ points }) => ({ degree: points.length - 1, points: points.map(list),
                                   knots: [...points.map(() => 0), ...points.map(() => 1)] });
  switch (operation) {
    case "evaluate": {
      const method = ["get", "derivative", "dderivative"][c.derivative];
      return method && c.at.map((x) => list(s[method](x)));
    }
    case "elevate": return c.by === 1 && reply(s.raise());
    case "restrict": return reply(s.split(...c.interval));
    case "extent": return list(s.bbox()).map(({ min, max }) => [min, max]);
    case "length": return c.interval[0] === 0 && c.interval[1] === 1 && [s.length()];
    case "nearest": {
      const { t, d } = s.project(vector(c.point));
      return [t, d];
    }
    case "roots": { // where the graph, over x from 0 to the degree, meets a level line
      const graph = new Bezier(c.points.map(([y], x) => ({ x, y })));
      return graph.intersects({ p1: { x: -1, y: c.level }, p2: { x: 4, y: c.level } }).sort();
    }
  }
});
