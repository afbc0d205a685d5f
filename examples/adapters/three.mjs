// The NURBS add-on of three.js: npm install three && node three.mjs
import { createInterface } from "node:readline";
import { Vector3, Vector4 } from "three";
import * as nurbs from "three/addons/curves/NURBSUtils.js";

const vector = ([x, y = 0, z = 0], weight = 1) => new Vector4(x, y, z, weight);

function evaluate({ degree, knots, points, weights, derivative }, at) {
  if (Array.isArray(degree)) {
    const net = points.map((row, i) => row.map((point, j) => vector(point, weights?.[i][j])));
    const value = new Vector3();
    nurbs.calcSurfacePoint(...degree, ...knots, net, ...at, value);
    return value.toArray().slice(0, points[0][0].length);
  }
  const net = points.map((point, i) => vector(point, weights?.[i]));
  const value = nurbs.calcNURBSDerivatives(degree, knots, net, at, derivative)[derivative];
  return value.toArray().slice(0, points[0].length);
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  const lacking = Array.isArray(request.derivative) && request.derivative.some((order) => order > 0);
  console.log(lacking ? "skip" : request.at.flatMap((at) => evaluate(request, at)).join(" "));
}
