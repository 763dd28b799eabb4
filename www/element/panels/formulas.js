// The model as it was read, with the verdict on each line and the witness against it.

import { Figure } from "../figure/figure.js";
import { panelHead } from "../ui/controls.js";
import { fill, h, setText, trusted } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { icon } from "../ui/icons.js";

/** @import { Check, Line } from "#wasm" */
/** @import { Context } from "../state.js" */

const VERDICTS = /** @type {const} */ ({
  proved: { mark: "check", word: "Proved" },
  unproved: { mark: "help", word: "Unproved" },
  refuted: { mark: "warning", word: "Refuted" },
});

/** A reason of no more letters than this, such as "linear", stands beside its formula. */
const LONGEST_BESIDE = 8;

/** @param {Context} context */
export function formulasPanel(context) {
  const list = h("ol", { class: "formulas" });
  const notes = h("ul", { class: "notes" });
  const witness = h("div", { class: "witness", hidden: true });
  /** What each row shows. A slider changes few of them, and setting formulas is slow. @type {string[]} */
  const keys = [];

  context.watch(["reading", "shown", "problem"], ({ reading, readText, shown, problem }) => {
    // Verdicts can turn on a slider's value, so those of an earlier value go when this one is refused.
    const head = shown?.request.text === readText && problem?.text !== readText ? shown?.head : undefined;
    const lines = reading?.lines ?? [];
    lines.forEach((line, at) => {
      const check = head?.checks.find((check) => check.line === line.line && check.column === line.column);
      const key = JSON.stringify([line.keyword, line.mathml, check?.verdict, check?.reason]);
      if (keys[at] === key) return;
      keys[at] = key;
      if (list.children[at]) list.children[at].replaceWith(row(line, check));
      else list.append(row(line, check));
    });
    while (list.children.length > lines.length) list.lastElementChild?.remove();
    keys.length = lines.length;

    const verdicts = head?.checks.filter(
      ({ verdict, line }) => verdict !== "proved" && lines.some((set) => set.line === line),
    );
    const remarks = ((head ?? reading)?.notes ?? [])
      .filter(({ message }) => !verdicts?.some(({ reason }) => message.includes(reason)))
      .map(({ line, message }) => `Line ${line}: ${message}`);
    if (reading?.omitted) remarks.unshift(`${counted(reading.omitted, "more statement")} are not set here.`);
    fill(notes, ...remarks.map((remark) => h("li", {}, icon("info"), h("span", {}, remark))));
    witness.hidden = !(head && shown?.kinds.includes("witness"));
    const home = list.querySelector("li:has([data-verdict=refuted])") ?? root;
    if (witness.parentNode !== home) home.append(witness);
  });

  const figure = new Figure(context, {
    title: "Witness",
    keys: [],
    subject: (_, shown) => (shown.kinds.includes("witness") ? { kind: "witness" } : undefined),
  });
  witness.append(figure.root);
  const head = panelHead("");
  const root = h("div", {}, head, list, notes, witness);
  context.watch(["problem", "reading"], ({ problem, reading, readText, text }) => {
    root.hidden = !reading;
    setText(head.children[0], problem && readText !== text ? "As it was last read" : "As it was read");
  });
  return root;
}

/** @param {Line} line @param {Check | undefined} check */
function row({ kind, keyword, mathml }, check) {
  const formula = trusted(mathml, "formula");
  // A formula that has to scroll must be within the keyboard's reach.
  requestAnimationFrame(() => {
    if (formula.scrollWidth > formula.clientWidth) formula.tabIndex = 0;
  });
  return h("li", { class: kind }, h("span", { class: "keyword" }, keyword), formula, check && verdictOn(check));
}

/** @param {Check} check */
function verdictOn({ verdict, reason }) {
  const { mark, word } = VERDICTS[verdict];
  const said = h("b", { class: verdict === "proved" ? "unseen" : undefined }, `${word}: `);
  return h(
    "p",
    { class: reason.length <= LONGEST_BESIDE ? "verdict beside" : "verdict", "data-verdict": verdict },
    icon(mark),
    h("span", {}, said, reason),
  );
}
