// Times the built package as a caller sees it: from the text to the result.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { StepError } from "../scripts/shell.js";
import { median } from "./report.js";

/** @typedef {NonNullable<Parameters<typeof solve>[1]>} Options */

/** @type {typeof import("../www/index.js")} */
const { solve } = await import(new URL("../dist/index.js", import.meta.url).href);

export { solve };

/** In processor time, since on a busy machine the thread that optimises hot WebAssembly has to wait its turn. */
const WARM_UP_MS = 1000;
const TIMING_MS = 1000;
const LEAST_ROUNDS = 21;
/** Solves that take this long are timed fewer times, since noise is a small share of them. */
const LONGEST_TIMING_MS = 5000;

const processorMilliseconds = () => process.cpuUsage().user / 1000;

/** On Linux, a new process's `maxRSS` starts from its parent's size. */
function peakMegabytes() {
  const own = process.platform === "linux" && readFileSync("/proc/self/status", "utf8").match(/VmHWM:\s*(\d+)/);
  return ((own ? Number(own[1]) : process.resourceUsage().maxRSS) * 1024) / 1e6;
}

/** A result that is not solved and proved must not be timed as if it were. @param {string} text @param {Options} options */
export async function certified(text, options) {
  const solution = await solve(text, options);
  if (solution.status === "solved" && solution.guarantee === "proved") return solution;
  throw new StepError(`A solve ended ${solution.status} and ${solution.guarantee}:\n${text.slice(0, 300)}`);
}

/**
 * For each way to solve: the result, the median and best times of warm solves, and the peak memory after the first.
 * They take turns, so that a change in the machine's speed touches all alike.
 * @param {(() => ReturnType<typeof solve>)[]} ways
 */
export async function timeInTurns(ways) {
  const warm = processorMilliseconds() + WARM_UP_MS * ways.length;
  const runs = [];
  for (const way of ways) {
    const solution = await way();
    runs.push({ way, solution, megabytes: peakMegabytes(), times: /** @type {number[]} */ ([]) });
  }
  while (processorMilliseconds() < warm) for (const way of ways) await way();

  const began = performance.now();
  const longest = LONGEST_TIMING_MS * ways.length;
  for (let round = 0; performance.now() - began < (round < LEAST_ROUNDS ? longest : TIMING_MS); round++) {
    for (const { way, times } of runs) {
      const start = performance.now();
      await way();
      times.push(performance.now() - start);
    }
  }
  return runs.map(({ solution, megabytes, times }) => ({
    solution,
    megabytes,
    milliseconds: median(times),
    best: Math.min(...times),
  }));
}

/** @param {string} text @param {Options} options */
export const timeSolve = async (text, options) => (await timeInTurns([() => certified(text, options)]))[0];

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
