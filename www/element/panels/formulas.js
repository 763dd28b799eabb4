// The model as it was read, with the verdict on each line and the witness against it.

import { Figure } from "../figure/figure.js";
import { afterFirstPicture } from "../first-picture.js";
import { loadMathFont } from "../font/index.js";
import { panelHead } from "../ui/controls.js";
import { fill, h, setText, trusted } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { explained } from "../ui/terms.js";
import { copyModelButton } from "./copying.js";

/** @import { Check, Line } from "#wasm" */
/** @import { Shown } from "../shown.js" */
/** @import { Context, State } from "../state.js" */

const VERDICTS = /** @type {const} */ ({
  proved: { mark: "check", word: "Proved" },
  unproved: { mark: "help", word: "Unproved" },
  refuted: { mark: "warning", word: "Refuted" },
  subdivided: { mark: "info", word: "Needed subdivision" },
});

/** A reason of no more letters than this, such as "linear", stands beside its formula. */
const LONGEST_BESIDE = 8;

const NUMBER = /(?<=<mn>)[^<]*/g;

/** @param {Context} context */
export function formulasPanel(context) {
  loadMathFont();
  const list = h("ol", { class: "formulas" });
  const notes = h("ul", { class: "notes" });
  const witness = witnessFigure(context);
  /** What each row shows but for its numbers, which are all that a slider changes. Setting a row is slow. @type {string[]} */
  const keys = [];
  /** @type {Shown | undefined} */
  let judged;

  /** @param {State} state */
  function typeset({ reading, readText, shown, problem, phase }) {
    // A slider's value waits for its picture, which spares the browser a frame.
    if (phase === "busy" && shown === judged && shown?.request.text === readText) return;
    judged = shown;
    const head = judgement({ shown, readText, problem });
    const lines = reading?.lines ?? [];
    for (const [at, line] of lines.entries()) {
      const check = head?.checks.find((check) => check.line === line.line && check.column === line.column);
      // Under a proof by subdivision, a line that no rule covers is no fault.
      const verdict =
        check && check.verdict !== "proved" && head?.provedBy === "subdivision" ? "subdivided" : check?.verdict;
      const key = JSON.stringify([line.keyword, line.mathml.replace(NUMBER, ""), verdict, check?.reason]);
      const fresh = () => formulaRow(line, check && verdict && verdictOn(verdict, check));
      if (keys[at] === key) renumber(list.children[at], line);
      else if (list.children[at]) list.children[at].replaceWith(fresh());
      else list.append(fresh());
      keys[at] = key;
    }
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
    const home = list.querySelector("[data-check=refuted]")?.closest("li") ?? root;
    if (witness.parentNode !== home) home.append(witness);
  }
  // The first layout of MathML takes as long as a picture.
  afterFirstPicture(context).then(() => context.watch(["reading", "shown", "problem", "phase"], typeset));

  const head = panelHead("", context.store.state.panels.has("download") ? copyModelButton(context) : undefined);
  const root = h("div", {}, head, list, notes, witness);
  context.watch(["problem", "reading"], ({ problem, reading, readText, text }) => {
    root.hidden = !reading;
    setText(head.children[0], problem && readText !== text ? "As it was last read" : "As it was read");
  });
  return root;
}

/**
 * The result whose verdicts apply to the text as read. They can turn on a slider's value, so those of an earlier value
 * go when this one is refused.
 * @param {Pick<State, "shown" | "readText" | "problem">} state
 */
const judgement = ({ shown, readText, problem }) =>
  shown?.request.text === readText && problem?.text !== readText ? shown?.head : undefined;

/** @param {Context} context */
function witnessFigure(context) {
  const root = h("div", { class: "witness", hidden: true });
  context.watch(["readText", "shown", "problem"], (state) => {
    root.hidden = !(judgement(state) && state.shown?.kinds.includes("witness"));
  });
  const figure = new Figure(context, {
    title: "Witness",
    keys: [],
    subject: (_, shown) => (shown.kinds.includes("witness") ? { kind: "witness" } : undefined),
  });
  root.append(figure.root);
  return root;
}

/** @param {Line} line @param {HTMLElement} [verdict] */
export function formulaRow({ kind, keyword, mathml }, verdict) {
  const formula = trusted(mathml, "formula");
  // A formula that has to scroll must be within the keyboard's reach.
  requestAnimationFrame(() => {
    if (formula.scrollWidth > formula.clientWidth) formula.tabIndex = 0;
  });
  return h("li", { class: kind }, h("span", { class: "keyword" }, keyword), formula, verdict);
}

/** @param {Element} row @param {Line} line */
function renumber(row, { mathml }) {
  const numbers = mathml.match(NUMBER) ?? [];
  for (const [at, holder] of row.querySelectorAll("mn").entries()) setText(holder, numbers[at]);
}

/** @param {keyof typeof VERDICTS} verdict @param {Check} check */
function verdictOn(verdict, check) {
  const { reason } = check;
  const { mark, word } = VERDICTS[verdict];
  const said = h("b", { class: verdict === "proved" ? "unseen" : undefined }, ...explained(`${word}: `));
  return h(
    "p",
    {
      class: reason.length <= LONGEST_BESIDE ? "verdict beside" : "verdict",
      "data-verdict": verdict,
      "data-check": check.verdict,
    },
    icon(mark),
    h("span", {}, said, ...explained(reason)),
  );
}
