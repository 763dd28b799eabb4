/** @import { Solution } from "#wasm" */

/**
 * Both sets in the form that crosses between threads cheaply.
 * @typedef {object} Snapshot
 * @property {Solution} head The result, with `inner` and `outer` empty.
 * @property {Float64Array} x Points by variables, in rows.
 * @property {Float64Array} y Points by objectives, in rows.
 * @property {Float64Array} outer Vertices by objectives, in rows.
 */

/** @param {Float64Array} values @param {number} index @param {number} width @returns {number[]} */
function row(values, index, width) {
  // An array that grows by `push` keeps room for 17 numbers, which triples a large result's memory.
  const entries = new Array(width);
  for (let k = 0; k < width; k++) entries[k] = values[index * width + k];
  return entries;
}

/** @param {Snapshot} snapshot @returns {Solution} */
export function toSolution({ head, x, y, outer }) {
  const [n, p] = [head.variables.length, head.objectives.length];
  return {
    ...head,
    inner: Array.from({ length: y.length / p }, (_, i) => ({ x: row(x, i, n), y: row(y, i, p) })),
    outer: Array.from({ length: outer.length / p }, (_, i) => row(outer, i, p)),
  };
}
