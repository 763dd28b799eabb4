// The calling thread's own instance, for reading models and drawing. Solves never run in it, so none can damage it.

import { instantiate } from "./instance.js";
import { compileModule } from "./module.js";

/** @typedef {import("./instance.js").Core} Core */

/** @type {Promise<Core> | undefined} */
let core;

export function loadCore() {
  return core ?? reloadCore();
}

/** A trap leaves an instance's memory in any state, so the only recovery is a new one. */
export function reloadCore() {
  core = compileModule().then(instantiate);
  return core;
}
