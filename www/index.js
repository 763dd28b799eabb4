// The JavaScript API. Its types are in api.d.ts.

import { runSolve } from "./engine/run.js";
import { toSolution } from "./engine/snapshot.js";

export { SolveError } from "./engine/error.js";

/** @type {typeof import("./api.js").solve} */
export async function solve(text, options = {}) {
  return toSolution(await runSolve(text, options));
}
