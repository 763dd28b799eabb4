// Numbers as people read and type them.

/** Outside these sizes, a number is written with an exponent. */
const SMALLEST_PLAIN = 1e-5;
const LARGEST_PLAIN = 1e9;
/** A spread of 0.9999 is written like one of 1. */
const ALMOST = 1.01;

/** @param {string} text */
const typeset = (text) =>
  text
    .replace(/^-(?=[0.]*$)/, "")
    .replace("e+", "e")
    .replaceAll("-", "−");

/** @param {number} value @param {number} [digits] Significant ones. */
export function formatNumber(value, digits = 3) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : typeset(value < 0 ? "-∞" : "∞");
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= SMALLEST_PLAIN && Math.abs(rounded) < LARGEST_PLAIN);
  return typeset(plain ? String(rounded) : rounded.toExponential());
}

/** A bound to two digits. It is rounded up, so that it stays a bound. @param {number} value */
export function formatBound(value) {
  // Twelve digits leave out the dust of binary fractions, by which 0.07 × 100 would become 7.1.
  const exact = Number(value.toPrecision(12));
  const nearest = Number(exact.toPrecision(2));
  return formatNumber(nearest < exact ? nearest + 10 ** (Math.floor(Math.log10(exact)) - 1) : nearest, 2);
}

/**
 * Writes values with the decimals that give `spread` about so many digits.
 * @param {number} spread @param {number} digits @returns {(value: number) => string}
 */
export function formatterFor(spread, digits) {
  const size = spread > 0 && Number.isFinite(spread) ? spread : 1;
  if (size < SMALLEST_PLAIN || size >= LARGEST_PLAIN) return (value) => formatNumber(value, digits);
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(size * ALMOST)));
  return (value) => (Math.abs(value) < LARGEST_PLAIN ** 2 ? typeset(value.toFixed(decimals)) : formatNumber(value));
}

/** @param {string} tolerance */
export const isRelative = (tolerance) => tolerance.trimEnd().endsWith("%");

/** A gap in the form in which the tolerance was given. @param {number} gap @param {string} tolerance */
export const formatGap = (gap, tolerance) => (isRelative(tolerance) ? `${formatBound(100 * gap)}%` : formatBound(gap));

/** By hand, since the first use of a locale holds up the first picture. @param {number} count */
export const formatCount = (count) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} milliseconds */
export const formatTime = (milliseconds) =>
  milliseconds < 1000 ? `${Math.max(1, Math.round(milliseconds))} ms` : `${(milliseconds / 1000).toFixed(1)} s`;

/** "a, b and c". @param {string[]} items @param {string} [word] */
export const listed = (items, word = "and") =>
  items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;

/** Reads "1, 2", "(1; −2)" or "1/3 2/3". What is no number becomes NaN. @param {string} text */
export const parseNumbers = (text) =>
  text
    .replaceAll("−", "-")
    .split(/[\s,;()[\]]+/)
    .filter(Boolean)
    .map((word) => {
      const [top, bottom = "1", ...rest] = word.split("/");
      return top && rest.length === 0 ? Number(top) / Number(bottom) : NaN;
    });
