// The point under the pointer or the chosen one, and the efficiency test.

import { inBrief, readDecision } from "../decisions.js";
import { isSamePoint, pointInView } from "../probing.js";
import { bestWeights, tradeOff } from "../tradeoff.js";
import { button, iconButton, panelHead, textField } from "../ui/controls.js";
import { fill, h, present, setText, uniqueId } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { explained } from "../ui/terms.js";
import { NO_CHOICE } from "../view.js";

/** @import { Detail, Point, Trial } from "#wasm" */
/** @import { Column, Shown } from "../shown.js" */
/** @import { Context, Focus, State } from "../state.js" */

/** Longer lists of binding constraints end in a count. */
const MOST_BINDING = 8;
/** Longer lists of variables scroll. */
const MOST_UNSCROLLED = 12;

/** @type {Record<Trial["standing"], [string, string]>} */
const STANDINGS = {
  efficient: ["Efficient", "no objective can be improved without worsening another."],
  weak: [
    "Weakly efficient",
    "nothing is better in every objective, but the arrow leads to a decision that is better in one and no worse in any.",
  ],
  beaten: ["Dominated", "the arrow leads to a decision that is better in every objective."],
  infeasible: ["Infeasible", "it misses"],
  unknown: ["Undecided", "nothing better was found, but that could not be proved."],
};
/** What may be said in their place without a proof. @type {Partial<typeof STANDINGS>} */
const UNPROVED_STANDINGS = {
  weak: ["Dominated", "the arrow leads to a decision that is better in one objective and no worse in any."],
  efficient: ["Undecided", "nothing better was found, but for this model that proves nothing."],
  unknown: ["Undecided", "nothing better was found, but for this model that proves nothing."],
};

/** @param {Context} context */
export function pointPanel(context) {
  const { store, watch } = context;
  const clear = iconButton("close", "Clear the choice", () => store.set(NO_CHOICE));
  const finding = h("p", { class: "prose finding", role: "status" });
  const values = h("div", { class: "values" });
  const detail = h("div", { class: "detail" });

  watch(["shown", "hover", "focus"], (state) => {
    const { shown, hover, focus } = state;
    const trial = hover === undefined ? focus.trial : undefined;
    const point = trial?.point ?? pointInView(state);
    clear.hidden = !focus.point && !focus.trial;
    const said = h(
      "p",
      {},
      ...(!shown ? [] : trial ? judgement(shown, trial, focus.strict) : introduction(state, shown, point)),
    );
    if (said.textContent !== finding.textContent) fill(finding, ...said.childNodes);
    fill(values, shown && point && valueTable(shown, point, trial?.better));
  });
  watch(["shown", "hover", "focus", "inspected"], (state) => {
    const { shown, inspected } = state;
    const point = pointInView(state);
    // The answer for a new point is a moment away. Until then the old one keeps its room, unseen.
    detail.style.visibility = isSamePoint(point, inspected?.point) ? "" : "hidden";
    fill(detail, ...(shown && point && inspected ? details(shown, inspected.point, inspected.detail) : []));
  });
  const root = h("div", { class: "point" }, panelHead("Point", clear), finding, values, detail, testField(context));
  watch(["shown"], ({ shown }) => Object.assign(root, { hidden: !shown }));
  return root;
}

/** @param {State} state @param {Shown} shown @param {Point | undefined} point */
function introduction({ hover, aspiration, choice, panels }, shown, point) {
  const { head } = shown;
  if (!point) {
    const click =
      panels.has("outcome") && head.objectives.length > 1 ? ", or click the outcome that you would like to have" : "";
    return [h("span", { class: "invitation" }, `Choose a point in any view${click}.`)];
  }
  const chosen = hover === undefined && head.choices?.[choice ?? -1];
  if (chosen) return ["The model’s choice for ", h("code", {}, chosen.name), "."];
  const letter = shown.exact && shown.letter(shown.rowOf(point));
  if (hover !== undefined || !aspiration) return letter ? explained(`Corner ${letter}.`) : [];
  const wish = `(${aspiration.map((value, i) => shown.columns.objectives[i].brief(value)).join(", ")})`;
  const met = head.objectives.every(({ sense }, i) => (point.y[i] - aspiration[i]) * (sense === "min" ? 1 : -1) <= 0);
  // The point on a ray of a model that needs subdivision is only the best that was found.
  const sure = head.provedBy === "rules" || shown.exact;
  const beyond = sure ? "is out of reach" : "was not reached";
  const kind = sure ? "the efficient point" : "the best point found";
  return explained(`The aspiration ${wish} ${met ? "can be met" : beyond}. The arrow leads from it to ${kind}.`);
}

/** @param {Shown} shown @param {Trial} trial @param {Focus["strict"]} strict */
export function judgement({ head }, { standing, broken, point }, strict) {
  if (standing !== "infeasible" && !point.y.every(Number.isFinite)) {
    return [h("b", {}, "Undefined:"), " an objective has no finite value here."];
  }
  const [word, rest] = (head.guarantee !== "proved" && UNPROVED_STANDINGS[standing]) || STANDINGS[standing];
  const lead = h("b", {}, ...explained(`${word}${strict ? ", to the digits typed" : ""}:`));
  if (standing === "infeasible") return [lead, ` ${rest} `, ...misses(broken), "."];
  if (!strict) return [lead, ` ${rest}`];
  const fault = strict.standing === "infeasible" ? ["misses ", ...misses(strict.broken)] : ["is just off the front"];
  return [lead, ` ${rest}`, ...(strict.standing === "unknown" ? [] : [" Taken exactly, it ", ...fault, "."])];
}

/** @param {Trial["broken"]} broken */
const misses = (broken) =>
  shortList(
    broken.map(({ label, by }) => [h("code", {}, label), Number.isFinite(by) ? ` by ${formatNumber(by)}` : ""]),
  );

/** @param {(Node | string)[][]} constraints */
function shortList(constraints) {
  const named = constraints.slice(0, MOST_BINDING).flatMap((parts, at) => present([at > 0 && ", ", ...parts]));
  const more = constraints.length - MOST_BINDING;
  return constraints.length === 0 ? ["a constraint"] : more > 0 ? [...named, ` and ${more} more`] : named;
}

/** @param {Shown} shown @param {Point} point @param {Point} [better] */
export function valueTable({ columns }, point, better) {
  /** @param {Column[]} group @param {"x" | "y"} part @param {string} kind */
  function list(group, part, kind) {
    const entries = group.map(({ name, format }, at) => {
      const improved = better && h("span", { class: "better" }, ` → ${format(better[part][at])}`);
      return h("div", {}, h("dt", { title: name }, name), h("dd", {}, format(point[part][at]), improved));
    });
    const root = h("dl", { class: kind, tabindex: group.length > MOST_UNSCROLLED && 0 }, ...entries);
    root.style.setProperty("--longest", String(Math.max(...group.map(({ name }) => name.length))));
    return root;
  }
  return h(
    "div",
    { class: better ? "compared" : undefined },
    list(columns.objectives, "y", "outcome-values"),
    list(columns.variables, "x", "decision-values"),
  );
}

/** @param {Shown} shown @param {Point} point @param {Detail} detail */
function details(shown, point, detail) {
  const several = shown.head.objectives.length > 1;
  const rate = several && tradeOff(shown, point, detail);
  const weights = several && bestWeights(shown, point, detail);
  const binding =
    detail.binding.length > 0 ? shortList(detail.binding.map((label) => [h("code", {}, label)])) : ["none"];
  return [
    rate && h("p", { class: "rate" }, h("b", {}, ...explained("Trade-off: ")), rate),
    weights && h("p", { class: "best-for" }, h("b", {}, "Weights: "), ...explained(weights)),
    h("p", { class: "binding" }, h("b", {}, ...explained("Binding inequalities: ")), ...binding, "."),
  ];
}

/** @param {Context} context */
function testField({ store, watch }) {
  const complaint = h("p", { class: "complaint", role: "alert" });
  /** The decision that the field's text stands for, if it was typed. @type {number[] | undefined} */
  let typed;
  const test = () => {
    const { shown } = store.state;
    const read = shown && field.value.trim() ? readDecision(field.value, shown.columns.variables) : { complaint: "" };
    setText(complaint, "complaint" in read ? read.complaint : "");
    if ("complaint" in read) return;
    typed = read.x;
    store.set({ ...NO_CHOICE, tested: typed, rounding: read.rounding.some(Boolean) ? read.rounding : undefined });
  };
  const field = textField({ id: uniqueId() }, test);
  // A verdict belongs to the text that was tested.
  field.addEventListener("input", () => {
    typed = undefined;
    setText(complaint, "");
    if (store.state.tested) store.set(NO_CHOICE);
  });
  watch(["shown"], ({ shown }) => Object.assign(field, { placeholder: inBrief(shown?.head.variables ?? []) }));
  watch(["tested", "source"], ({ tested }) => {
    if (tested ? tested === typed : field.matches(":focus")) return;
    field.value = tested?.map((value) => formatNumber(value, 6)).join(", ") ?? "";
    setText(complaint, "");
  });
  const label = h("label", { for: field.id }, "Test a decision");
  return h("div", { class: "test" }, label, h("div", { class: "row" }, field, button("Test", test)), complaint);
}
