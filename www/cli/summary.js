// A result in words and small tables.

import { counted, printable, rounded, table } from "./terminal.js";

/** @import { Solution, Status } from "../api.js" */

const SAMPLE_ROWS = 9;
const SAMPLE_VARIABLES = 6;

/** A column shows this many digits of the range that its values span. */
const COLUMN_DIGITS = 4;

/** @type {Record<Status, string | undefined>} */
const ENDINGS = {
  solved: undefined,
  limit: "Not finished: a limit was reached. Raise --time-limit or --max-subproblems, or choose a coarser tolerance.",
  stopped: "Not finished: it was stopped.",
  stalled: "Not finished: rounding errors keep the gap above the tolerance. Choose a coarser tolerance.",
};

const DOUBTS = {
  proved: undefined,
  unproved: "Not proved: the points are feasible, but better ones may exist, and the gap is no bound.",
  refuted: "Refuted: the model is not quasiconvex. The points are feasible, but parts of the front may be missing.",
};

/** @type {Record<Status, string>} */
const STATUS_WORDS = { solved: "solved", limit: "ended at a limit", stopped: "stopped", stalled: "stalled" };

/** Everything that weakens or qualifies a result, a line each. @param {Solution} solution @param {string} file */
export function caveats({ status, guarantee, checks, notes }, file) {
  const failed = checks.filter(({ verdict }) => verdict !== "proved");
  const remarks = notes.filter(({ message }) => !failed.some(({ reason }) => message.includes(reason)));
  const lines = [
    ENDINGS[status],
    DOUBTS[guarantee],
    ...failed.map(({ line, column, verdict, reason }) => `${file}:${line}:${column}: ${verdict}: ${reason}`),
    ...remarks.map(({ line, column, message }) => `${file}:${line}:${column}: note: ${message}`),
  ];
  return lines.filter((line) => line !== undefined).map(printable);
}

/** @param {number[]} values */
const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

/** One format for a column. @param {number} span The range of its values. @returns {(value: number) => string} */
function formatFor(span) {
  const decimals = COLUMN_DIGITS - 1 - Math.floor(Math.log10(span || 1));
  if (decimals > 9 || decimals < -6) return (value) => rounded(value, COLUMN_DIGITS + 2);
  return (value) => value.toFixed(Math.max(0, decimals)).replace(/^-(?=[0.]+$)/, "");
}

/** A bound is rounded up, so that it stays one. @param {number} value */
function upperBound(value) {
  const nearest = Number(value.toPrecision(3));
  return rounded(nearest >= value ? nearest : nearest + 10 ** (Math.floor(Math.log10(value)) - 2), 3);
}

/** @param {Solution} solution */
function tables({ objectives, variables, bounds, guarantee, direction, gap, ideal, inner }) {
  const extents = objectives.map((_, i) => extent(inner.map(({ y }) => y[i])));
  const formats = extents.map(([low, high], i) => formatFor(Math.max(high - low, direction[i] / 1000)));
  // Without a proof, nothing bounds what the points miss.
  const proved = guarantee === "proved";
  const ranges = objectives.map(({ name, sense }, i) => [
    `${sense}imize ${name}`,
    formats[i](ideal[i]),
    formats[i](extents[i][sense === "min" ? 1 : 0]),
    ...(proved ? [upperBound(gap * direction[i])] : []),
  ]);

  const names = variables.slice(0, SAMPLE_VARIABLES);
  const variableFormats = names.map((_, j) => formatFor(bounds[j][1] - bounds[j][0]));
  const count = Math.min(SAMPLE_ROWS, inner.length);
  const sample = Array.from({ length: count }, (_, k) => {
    const { x, y } = inner[Math.round((k * (inner.length - 1)) / Math.max(1, count - 1))];
    return [...formats.map((format, i) => format(y[i])), ...variableFormats.map((format, j) => format(x[j]))];
  });
  const omissions = [
    count < inner.length && `${count} of ${counted(inner.length, "point")}`,
    names.length < variables.length && `${names.length} of ${counted(variables.length, "variable")}`,
  ].filter(Boolean);
  return [
    table([proved ? ["", "ideal", "worst point", "margin"] : ["", "best point", "worst point"], ...ranges], 1),
    table([[...objectives.map(({ name }) => name), ...names], ...sample], 0),
    ...(omissions.length > 0 ? [`Shown: ${omissions.join(" and ")}. Use --csv or --json for all.`] : []),
  ];
}

/**
 * In the form in which the tolerance was given.
 * @param {{ gap: number, tolerance: number }} reached @param {boolean} isShare
 */
export function gapWords({ gap, tolerance }, isShare) {
  const shown = (/** @type {number} */ value) => (isShare ? `${rounded(100 * value, 3)}%` : rounded(value, 3));
  return `gap ${shown(gap)}, tolerance ${shown(tolerance)}`;
}

/** @param {Solution} solution @param {string} file @param {boolean} isShare Whether the tolerance is relative. */
export function summary(solution, file, isShare) {
  const { status, guarantee, inner, outer, subproblems, milliseconds } = solution;
  const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const vertices = outer.length === 1 ? "1 outer vertex" : `${outer.length.toLocaleString("en")} outer vertices`;
  const heading = [
    `${file}: ${STATUS_WORDS[status]}, ${guarantee === "proved" ? "proved" : "not proved"} (${gapWords(solution, isShare)})`,
    `${counted(inner.length, "point")} and ${vertices}, from ${counted(subproblems, "ray problem")} in ${time}.`,
    ...(guarantee === "proved" ? ["Every attainable outcome is matched by a point to within the margins below."] : []),
  ];
  const parts = [heading.map(printable).join("\n"), caveats(solution, file).join("\n")];
  return [...parts, ...(inner.length > 0 ? tables(solution) : [])].filter(Boolean).join("\n\n");
}
