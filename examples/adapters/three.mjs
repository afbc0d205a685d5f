// The NURBS add-on of three.js: npm install three && node three.mjs
import { Vector3, Vector4 } from "three";
import * as nurbs from "three/addons/curves/NURBSUtils.js";
import { serve } from "./protocol.mjs";

const net = (points, weights) =>
  Array.isArray(points[0])
    ? points.map((part, i) => net(part, weights?.[i]))
    : new Vector4(points[0], points[1] ?? 0, points[2] ?? 0, weights ?? 1);

serve(({ degree, knots, points, weights, derivative, at }, operation) => {
  if (operation !== "evaluate" || derivative.some?.((order) => order > 0)) return;
  const grid = net(points, weights);
  const dimension = points.flat(degree.length - 1 || 0)[0].length;
  return at.map((x) => {
    let value = new Vector3();
    if (degree.length === 3) nurbs.calcVolumePoint(...degree, ...knots, grid, ...x, value);
    else if (degree.length === 2) nurbs.calcSurfacePoint(...degree, ...knots, grid, ...x, value);
    else value = nurbs.calcNURBSDerivatives(degree, knots, grid, x, derivative)[derivative];
    return value.toArray().slice(0, dimension);
  });
});
