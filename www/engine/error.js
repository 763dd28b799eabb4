/** @import { ErrorKind } from "#wasm" */

/** @typedef {ErrorKind | "crash" | "unsupported"} FailureKind */
/** @typedef {{ kind: FailureKind, message: string, line?: number, column?: number, length?: number }} Failure */

/** Why a model was not solved. */
export class SolveError extends Error {
  /** @param {Failure} failure */
  constructor({ kind, message, line, column, length }) {
    super(message);
    this.name = "SolveError";
    this.kind = kind;
    this.line = line;
    this.column = column;
    this.length = length;
  }

  /** @returns {Failure} */
  toJSON() {
    const { kind, message, line, column, length } = this;
    return { kind, message, line, column, length };
  }
}

/**
 * Failures cross from Rust, workers and other copies of this code as plain objects.
 * @param {unknown} thrown @returns {thrown is Failure}
 */
export function isFailure(thrown) {
  return typeof thrown === "object" && thrown !== null && "kind" in thrown && "message" in thrown;
}

/** @param {string} message */
export const optionError = (message) => new SolveError({ kind: "option", message });
