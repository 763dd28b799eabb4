/** @import { Solution } from "#wasm" */

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. @param {string} name */
function textCell(name) {
  const text = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(name) ? `'${name}` : name;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * One row for each inner point: its objectives, then its variables, with every digit.
 * @param {Pick<Solution, "objectives" | "variables" | "inner">} solution
 */
export function toCsv({ objectives, variables, inner }) {
  const header = [...objectives.map(({ name }) => name), ...variables].map(textCell);
  return [header, ...inner.map(({ x, y }) => [...y, ...x])].map((cells) => `${cells.join(",")}\n`).join("");
}
