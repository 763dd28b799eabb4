// Times the built package as a caller sees it: from the text to the result.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { StepError } from "../scripts/shell.js";
import { median } from "./report.js";

/** @typedef {NonNullable<Parameters<typeof solve>[1]>} Options */

/** @type {typeof import("../www/index.js")} */
const { solve } = await import(new URL("../dist/index.js", import.meta.url).href);

export { solve };

/** Long enough for the engine to have optimised the hot WebAssembly functions. */
const WARM_UP_MS = 500;
const TIMING_MS = 1000;
const LEAST_RUNS = 3;
/** A solve that takes this long is timed only once more, since noise is then a small share of it. */
const LONG_SOLVE_MS = 3000;

/** A result that is not solved and proved must not be timed as if it were. @param {string} text @param {Options} options */
export async function certified(text, options) {
  const solution = await solve(text, options);
  if (solution.status === "solved" && solution.guarantee === "proved") return solution;
  throw new StepError(`A solve ended ${solution.status} and ${solution.guarantee}:\n${text.slice(0, 300)}`);
}

/** @param {() => Promise<unknown>} work @param {number} milliseconds @param {number} leastRuns */
async function repeat(work, milliseconds, leastRuns) {
  const times = [];
  for (const end = performance.now() + milliseconds; times.length < leastRuns || performance.now() < end; ) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times;
}

/** The median time of warm solves, and the peak memory of the process after the first. @param {string} text @param {Options} options */
export async function timeSolve(text, options) {
  const start = performance.now();
  const solution = await certified(text, options);
  const [first, megabytes] = [performance.now() - start, (process.resourceUsage().maxRSS * 1024) / 1e6];
  const work = () => certified(text, options);
  await repeat(work, WARM_UP_MS - first, 0);
  const milliseconds = median(await repeat(work, TIMING_MS, first > LONG_SOLVE_MS ? 1 : LEAST_RUNS));
  return { solution, milliseconds, megabytes };
}

/**
 * As `timeSolve`, in a fresh process, so that the peak memory is this solve's.
 * @param {string} text @param {Options} options
 * @returns {{ rays: number, vertices: number, milliseconds: number, megabytes: number }}
 */
export function timeApart(text, options) {
  const script = fileURLToPath(new URL("apart.js", import.meta.url));
  const input = JSON.stringify({ text, options });
  return JSON.parse(execFileSync(process.execPath, [script], { input, encoding: "utf8" }));
}
