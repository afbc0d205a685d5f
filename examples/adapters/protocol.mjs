// The audit's protocol, for adapters in JavaScript. Copy this file with the adapter.
import { createInterface } from "node:readline";

// `answer` gets a request and its operation, and returns numbers, splines, or nothing to skip.
export async function serve(answer) {
  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    try {
      const result = answer(request, request.operation ?? "evaluate");
      process.stdout.write(`${result ? JSON.stringify(result) : "skip"}\n`);
    } catch (error) {
      process.stdout.write(`error ${String(error).split("\n")[0]}\n`);
    }
  }
}

export const isClamped = (degree, knots) =>
  knots[0] === knots[degree] && knots.at(-1) === knots.at(-1 - degree);
