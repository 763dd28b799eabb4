// The checks that must precede the journey to a worker. Rust checks the values of the solver's own options.

import { optionError } from "./error.js";

/** A batch holds no more rays than this, so further workers would have nothing to do. */
const MOST_WORKERS = 64;

export const JOB_OPTIONS = ["tolerance", "direction", "method", "params", "maxSubproblems", "timeLimit", "workers"];

/** @param {unknown} options @param {string[]} known */
export function checkNames(options, known) {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw optionError('The options must be an object, such as { tolerance: "1%" }.');
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw optionError(`There is no option “${unknown}”. The options are ${known.join(", ")}.`);
}

/** A copy, so that a solve which has to start again sees the same values. @param {string} name @param {unknown} value */
function copy(name, value) {
  try {
    return structuredClone(value);
  } catch {
    throw optionError(`The option “${name}” must be plain data: numbers, text, arrays or objects.`);
  }
}

/** @param {unknown} text @param {{ workers?: number }} options */
export function readTask(text, { workers, ...options }) {
  if (typeof text !== "string") throw optionError("The model must be a string. Decode a file's bytes first.");
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS)) {
    throw optionError(`The number of workers must be a whole number from 1 to ${MOST_WORKERS}.`);
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { text, workers, options: Object.fromEntries(given.map(([name, value]) => [name, copy(name, value)])) };
}
