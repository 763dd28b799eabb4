// Reading models and writing results.

import { createReadStream, existsSync, realpathSync, writeFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { loadCore } from "../engine/core.js";
import { optionError } from "../engine/error.js";
import { textFlag } from "./arguments.js";

/** @import { Flags } from "./arguments.js" */

/** @typedef {{ name: string, text: string }} ModelFile */

/** Well past the limit on a model, even in UTF-16. Reading stops here, and decoding then names that limit. */
const MOST_BYTES = 20_000_000;

/** @param {unknown} thrown */
export function systemCause(thrown) {
  const { errno = 0, message } = /** @type {NodeJS.ErrnoException} */ (thrown);
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** @param {string} path `-` is standard input. @returns {Promise<ModelFile>} */
export async function readModelFile(path) {
  const chunks = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MOST_BYTES) break;
    }
  } catch (thrown) {
    throw optionError(`“${path}” cannot be read: ${systemCause(thrown)}.`);
  }
  return { name: path === "-" ? "<stdin>" : path, text: (await loadCore()).decodeModel(Buffer.concat(chunks)) };
}

/**
 * Checks the destination before any work is done.
 * @param {ModelFile} source @param {Flags} flags @param {"svg" | "html"} format
 * @returns {(contents: string) => void}
 */
export function outputWriter(source, flags, format) {
  const path = textFlag(flags, "output");
  if (!path) throw optionError(`Name the file to write, as in -o front.${format}`);
  if (path === "-") return (contents) => void process.stdout.write(contents);
  if (existsSync(path) && existsSync(source.name) && realpathSync(path) === realpathSync(source.name)) {
    throw optionError(`Writing “${path}” would destroy the model. Name another file, as in -o front.${format}`);
  }
  if (/\.(png|jpe?g|pdf|eps|pareto)$/i.test(path)) {
    throw optionError(`This command writes ${format.toUpperCase()}. Name a file that ends in .${format}`);
  }
  return (contents) => {
    try {
      writeFileSync(path, contents);
    } catch (thrown) {
      throw optionError(`“${path}” cannot be written: ${systemCause(thrown)}.`);
    }
    console.error(`Wrote ${path}`);
  };
}
