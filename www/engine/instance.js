import { createGlue } from "#build/glue.js";

/** @typedef {ReturnType<typeof createGlue>} Core The bindings of one WebAssembly instance. */

/** @param {WebAssembly.Module} module @returns {Promise<Core>} */
export async function instantiate(module) {
  const glue = createGlue();
  await glue.default({ module_or_path: module });
  return glue;
}
