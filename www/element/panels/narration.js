// The replay in words: a sentence on each step.

import { counted, formatCount, formatGap, formatNumber, listed } from "../ui/format.js";

/** @import { BoxStep, Trace } from "#wasm" */
/** @import { Shown } from "../shown.js" */

/** More new vertices than this are counted, not listed, and of more variables no ranges are given. */
const MOST_LISTED = 3;

const METHODS = { default: "The default method", paper: "The paper’s method", convex: "The convex method" };
const FATES = { split: "is split in two", infeasible: "is discarded", dominated: "is discarded" };

/** A proof by subdivision has boxes in place of steps. @param {Trace} trace */
export const replayLength = ({ boxes = [], steps }) => boxes.length || steps.length;

/** @param {Shown} shown @param {Trace} trace */
export function invitation({ head, settings }, { steps, boxes = [] }) {
  if (boxes.length > 0) {
    return `Subdivision splits decision space into boxes, and discards those that hold nothing better than the points found. Press play to watch ${counted(boxes.length, "box", "boxes")}, from the first on.`;
  }
  const part = steps.length < head.subproblems ? `the first ${formatCount(steps.length)}` : "them one by one";
  const watch = steps.length > 0 ? ` Press play to watch ${part}.` : "";
  return `${METHODS[settings.method]} solved ${counted(head.subproblems, "subproblem")} to get here.${watch}`;
}

/** Without a proof the gap bounds nothing, and is left out. @param {Shown} shown @param {number} gap */
const gapAfter = ({ head, settings }, gap) =>
  head.guarantee === "proved" && Number.isFinite(gap) && head.tolerance > 0
    ? ` The gap is now ${formatGap(gap, settings.tolerance)}.`
    : "";

/** @param {Shown} shown @param {BoxStep} box */
function narrateBox(shown, { bounds, fate, reason, points, gap }) {
  const ranges = shown.columns.variables.map(({ name }, j) => {
    const [low, high] = bounds[j].map((end) => formatNumber(end, 4));
    return (low === high ? `${name} = ${low}` : `${low} ≤ ${name} ≤ ${high}`).replaceAll(" ", "\u00a0");
  });
  const box = ranges.length > MOST_LISTED ? "This box" : `The box ${ranges.join(", ")}`;
  const found =
    points.length > 0 ? ` ${counted(points.length, "new point")} ${points.length > 1 ? "were" : "was"} found.` : "";
  return `${box} ${FATES[fate]}. ${reason}${found}${gapAfter(shown, gap)}`;
}

/** @param {Shown} shown @param {Trace} trace @param {number} step */
export function narrate(shown, trace, step) {
  const { objectives } = shown.columns;
  const { boxes = [] } = trace;
  /** @param {number[]} y */
  const at = (y) => `(${y.map((value, i) => objectives[i].brief(value)).join(",\u00a0")})`;
  /** @param {number[][]} all @param {string} [kind] */
  const vertices = (all, kind = "") =>
    all.length > MOST_LISTED
      ? `${all.length} ${kind}vertices`
      : `the ${kind}${all.length === 1 ? "vertex" : "vertices"} ${listed(all.map(at))}`;
  if (step === 0) {
    const known = trace.inner.length > 0 ? counted(trace.inner.length, "point") : "nothing";
    const start =
      boxes.length > 0 ? "one box holds every feasible decision" : `the outer set has ${vertices(trace.outer)}`;
    return `At the start, ${start}, and ${known} ${trace.inner.length > 1 ? "are" : "is"} known to be attainable.`;
  }
  if (boxes.length > 0) return narrateBox(shown, boxes[step - 1]);
  const { vertex, origin, hit, point, cone, facet, added, closed, gap } = trace.steps[step - 1];
  const aimed = origin.some((value, i) => value !== vertex[i]);
  const ray = `The ray ${aimed ? `aimed from ${at(origin)} for` : "from"} the vertex v\u00a0=\u00a0${at(vertex)}`;
  const after = gapAfter(shown, gap);
  if (!point) return `${ray} could not be solved, so nothing is cut.${after}`;
  const meets = `${ray} meets the attainable set at w\u00a0=\u00a0${at(hit)}`;
  if (closed) return `${meets}, which is within the tolerance, so the vertex is closed.${after}`;
  if (cone.length === 0 && !facet) return `${meets}, and nothing is cut.${after}`;
  const left = added.length > 0 ? vertices(added, "new ") : "no new vertex";
  return `${meets}, and cutting off the ${facet ? "half-space" : "cone"} on its better side leaves ${left}.${after}`;
}
