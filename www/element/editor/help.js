// The language on one card.

import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";

/** @import { Context } from "../state.js" */

const CRIB = [
  ["minimize x^2 + 3y", "An objective. Any new name is a variable."],
  ["maximize rate: log(1 + p) / (p + 1)", "An objective with a name. Ratios are welcome."],
  ["x + y <= 4", "A constraint, with <=, >= or =."],
  ["0 <= x, y <= 1", "Bounds. The feasible set has to be bounded."],
  ["param cap = 0.6 in [0.3, 1]", "A parameter. A range gives it a slider."],
  ["var w[3]", "A vector of variables. w[1] is its first element."],
  ["param mu = [0.05, 0.09, 0.12]", "Data: a vector, or a matrix as a list of rows."],
  ["let gain = dot(mu, w)", "A name for an expression."],
  ["# a remark", "A comment."],
];

/** @param {Context} context @param {Element} near */
export function openHelp({ store }, near) {
  const functions = store.state.core?.vocabulary().filter(({ kind }) => kind === "function") ?? [];
  /** @param {string[][]} rows */
  const list = (rows) =>
    h(
      "dl",
      { class: "crib" },
      ...rows.flatMap(([code, words]) => [h("dt", {}, h("code", {}, code)), h("dd", {}, words)]),
    );
  openDialog(
    near,
    "How to write a model",
    "help",
    h("p", { class: "prose" }, "Write one statement a line, as on a blackboard. It is solved as you type."),
    list(CRIB),
    h("h3", {}, "Functions"),
    list(functions.map(({ label, detail, info }) => [label + detail, info])),
  );
}
