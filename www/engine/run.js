// A solve from start to end, for the library and the command line.

import { nodeModule } from "./environment.js";
import { optionError } from "./error.js";
import { Job } from "./job.js";
import { checkNames, JOB_OPTIONS } from "./options.js";

/** @import { Snapshot } from "./snapshot.js" */

/** @param {string} text @param {import("../api.js").SolveOptions} options @returns {Promise<Snapshot>} */
export async function runSolve(text, options) {
  checkNames(options, [...JOB_OPTIONS, "signal", "onProgress"]);
  const { signal, onProgress, ...jobOptions } = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw optionError("The signal must be an AbortSignal.");
  if (onProgress !== undefined && typeof onProgress !== "function") throw optionError("onProgress must be a function.");

  // Node has no page to keep responsive, and most solves are over before a worker could start.
  const job = new Job(text, jobOptions, { onProgress, inThread: Boolean(nodeModule), stopped: signal?.aborted });
  const stop = () => job.stop();
  signal?.addEventListener("abort", stop);
  try {
    return /** @type {Snapshot} */ (await job.result);
  } finally {
    signal?.removeEventListener("abort", stop);
    job.dispose();
  }
}
