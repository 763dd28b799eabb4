// A snapshot of a solve, with the inputs that it answers and what the panels derive from it.

import { toSolution } from "../engine/snapshot.js";
import { formatterFor } from "./ui/format.js";

/** @import { Point, Solution } from "#wasm" */
/** @import { Snapshot } from "../engine/snapshot.js" */
/** @import { Core, Inputs, Source } from "./state.js" */

/**
 * @typedef {Inputs & {text: string, source: Source}} Request
 * @typedef {(value: number) => string} Format
 * @typedef {{name: string, range: [number, number], at: (row: number) => number, format: Format, brief: Format}} Column
 */

/** A column that varies by less than this share of its size is constant but for rounding. */
const FLAT = 1e-7;
/** An objective is at its best within this share of its range, which is above a ray problem's error. */
const AT_BEST = 1e-6;

export class Shown {
  /** @type {Solution | undefined} */
  #solution;
  /** @type {{objectives: Column[], variables: Column[]} | undefined} */
  #columns;

  /** @param {Core} core @param {Snapshot} snapshot @param {Request} request @param {boolean} finished */
  constructor(core, snapshot, request, finished) {
    this.snapshot = snapshot;
    this.head = snapshot.head;
    this.request = request;
    this.finished = finished;
    this.count = snapshot.y.length / this.head.objectives.length;
    this.pictures = new core.Pictures(snapshot, request.text, request.params);
    this.kinds = this.pictures.kinds();
  }

  free() {
    try {
      this.pictures.free();
    } catch {
      // After a trap in a drawing, the instance refuses. It has been replaced, and goes as a whole.
    }
  }

  get solution() {
    this.#solution ??= toSolution(this.snapshot);
    return this.#solution;
  }

  get columns() {
    const { objectives, variables, bounds } = this.head;
    this.#columns ??= {
      objectives: objectives.map(({ name }, i) => this.#column(name, this.snapshot.y, i, objectives.length, 0)),
      variables: variables.map((name, j) =>
        this.#column(name, this.snapshot.x, j, variables.length, bounds[j][1] - bounds[j][0]),
      ),
    };
    return this.#columns;
  }

  /** @param {number} row @returns {Point} */
  point(row) {
    const { x, y } = this.snapshot;
    const [n, p] = [this.head.variables.length, this.head.objectives.length];
    return { x: [...x.subarray(row * n, (row + 1) * n)], y: [...y.subarray(row * p, (row + 1) * p)] };
  }

  /** The objectives in which a point is as good as any. @param {Point} point */
  bestAt({ y }) {
    const { objectives } = this.columns;
    return this.head.ideal.flatMap((best, i) => {
      const [low, high] = objectives[i].range;
      const scale = this.count > 1 ? high - low : this.head.direction[i];
      return Math.abs(y[i] - best) <= AT_BEST * scale ? [i] : [];
    });
  }

  /** The row of the inner point nearest to a decision. @param {number[]} decision */
  nearest(decision) {
    const { x } = this.snapshot;
    const widths = this.head.bounds.map(([low, high]) => high - low || 1);
    let [best, least] = [0, Infinity];
    for (let row = 0; row < this.count; row++) {
      let distance = 0;
      for (let j = 0; j < widths.length; j++) distance += ((x[row * widths.length + j] - decision[j]) / widths[j]) ** 2;
      if (distance < least) [best, least] = [row, distance];
    }
    return best;
  }

  /**
   * @param {string} name @param {Float64Array} values @param {number} offset @param {number} stride
   * @param {number} width The range that the values could take, if it is known.
   * @returns {Column}
   */
  #column(name, values, offset, stride, width) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = offset; at < values.length; at += stride) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
    const size = Math.max(Math.abs(low), Math.abs(high), width);
    const spread = high - low > FLAT * size ? high - low : size;
    // Enough digits to tell neighbours apart.
    const digits = Math.max(4, Math.ceil(Math.log10(this.count + 1)) + 1);
    const [format, brief] = [formatterFor(spread, digits), formatterFor(spread, 3)];
    return { name, range: [low, high], at: (row) => values[row * stride + offset], format, brief };
  }
}

/** Whether the sets on show answer the present inputs. @param {Inputs & {shown: Shown | undefined}} state */
export function isCurrent({ shown, text, params, tolerance, direction, method }) {
  const asked = shown?.request;
  return (
    asked !== undefined &&
    asked.text === text &&
    asked.params === params &&
    asked.tolerance === tolerance &&
    asked.direction === direction &&
    asked.method === method
  );
}
